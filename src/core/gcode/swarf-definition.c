#include "core/gcode/swarf-definition.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-dialect.h"
#include "core/gcode/swarf-shelf.h"
#include "core/gcode/swarf-token.h"

typedef struct {
  SwarfShelf shelf;
  SwarfOutline *caller;
  SwarfPlace *place;
  GError **error;
} Search;

/* A fault in a file only hides what comes after it. */
static void read_whole (SwarfOutline *file) {
  while (!swarf_outline_is_whole (file) && swarf_outline_read_on (file, NULL))
    continue;
}

static gboolean point_at (Search *self, SwarfOutline *file, guint mark) {
  if (file != NULL)
    *self->place = (SwarfPlace){ swarf_source_get_name (file->source),
                                 mark != SWARF_NO_MARK ? swarf_outline_get_mark (file, mark)->line : 1 };
  return file != NULL;
}

static gboolean find_on_shelf (Search *self, const char *label) {
  SwarfSubroutine found = swarf_shelf_find (&self->shelf, self->caller, label);
  return point_at (self, found.file, found.mark);
}

static gboolean find_in_file (Search *self, const char *name, const char *label) {
  SwarfOutline *file = swarf_shelf_open (&self->shelf, name, self->caller, NULL);
  if (file != NULL)
    read_whole (file);
  return file != NULL && point_at (self, file, swarf_outline_find (file, label));
}

static gboolean find_label (Search *self, const SwarfLabel *label, gboolean may_have_file) {
  g_autofree char *name = swarf_label_dup_file_name (label);
  return find_on_shelf (self, label->text) || (may_have_file && find_in_file (self, name, label->text)) ||
         swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The subroutine “%s” was not found"), label->text);
}

static gboolean find_m98 (Search *self, const char *line) {
  SwarfLabel label = { "" };
  g_autofree char *comment = NULL;
  for (SwarfToken token; swarf_token_read (&token, &line);) {
    if (g_str_equal (token.name, "P") && token.value >= 0.0 && token.value <= G_MAXINT)
      label = swarf_label_for_program ((guint)token.value);
    else if (*token.start == '(' && token.end[-1] == ')' && comment == NULL)
      comment = g_strstrip (g_strndup (token.start + 1, token.end - token.start - 2));
  }
  if (comment != NULL && swarf_dialect_get_rules (self->caller->dialect)->m98_names_files &&
      find_in_file (self, comment, label.text))
    return TRUE;
  if (label.text[0] == '\0')
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("This M98 names no subroutine or file that is there"));
  return find_label (self, &label, TRUE);
}

static gboolean find_call (Search *self, const char *line) {
  SwarfStatement statement;
  if (swarf_statement_read (&statement, swarf_skip_line_start (line)) && statement.kind == SWARF_STATEMENT_CALL)
    return find_label (self, &statement.label, statement.is_o_word);
  const char *at = line;
  for (SwarfToken token; swarf_token_read (&token, &at);) {
    if (token.name[0] == 'M' && find_on_shelf (self, swarf_label_for_sub (token.name, strlen (token.name)).text))
      return TRUE;
    if (g_str_equal (token.name, "M6") && find_on_shelf (self, "SUB change_tool"))
      return TRUE;
    if (g_str_equal (token.name, "M98"))
      return find_m98 (self, line);
  }
  return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("This line calls no subroutine"));
}

gboolean swarf_definition_find (const SwarfJob *job, SwarfSource *caller, const char *line, SwarfPlace *place,
                                GError **error) {
  Search self = { .caller = swarf_outline_new (caller, job->block_delete), .place = place, .error = error };
  gboolean is_good = TRUE;
  swarf_shelf_init (&self.shelf, job);
  while (is_good && !swarf_shelf_is_ready (&self.shelf))
    is_good = swarf_shelf_prepare (&self.shelf, place, error);
  read_whole (self.caller);
  self.caller->dialect = swarf_clues_get_dialect (&self.caller->clues, swarf_shelf_get_program (&self.shelf)->dialect,
                                                  &self.caller->dialect_is_guess);
  is_good = is_good && find_call (&self, line);
  swarf_outline_free (self.caller);
  swarf_shelf_clear (&self.shelf);
  return is_good;
}
