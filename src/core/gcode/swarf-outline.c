#include "core/gcode/swarf-outline.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-system-parameter.h"

/* About as long as it takes to run one long block. */
#define BYTES_PER_SLICE 256

#define KIND(name) (1U << SWARF_STATEMENT_##name)

typedef struct {
  guint head, last_branch;
} Open;

/* For each kind that belongs to a head, the kinds that this may be. */
static const struct {
  guint heads;
  gboolean closes, branches;
} roles[SWARF_STATEMENT_CONTINUE + 1] = {
  [SWARF_STATEMENT_ENDSUB] = { KIND (SUB), .closes = TRUE },
  [SWARF_STATEMENT_ELSEIF] = { KIND (IF), .branches = TRUE },
  [SWARF_STATEMENT_ELSE] = { KIND (IF), .branches = TRUE },
  [SWARF_STATEMENT_ENDIF] = { KIND (IF), .closes = TRUE, .branches = TRUE },
  [SWARF_STATEMENT_WHILE] = { KIND (DO), .closes = TRUE },
  [SWARF_STATEMENT_ENDWHILE] = { KIND (WHILE), .closes = TRUE },
  [SWARF_STATEMENT_ENDREPEAT] = { KIND (REPEAT), .closes = TRUE },
  [SWARF_STATEMENT_BREAK] = { KIND (WHILE) | KIND (DO) | KIND (REPEAT) },
  [SWARF_STATEMENT_CONTINUE] = { KIND (WHILE) | KIND (DO) | KIND (REPEAT) },
};

#define HEADS (KIND (SUB) | KIND (IF) | KIND (WHILE) | KIND (DO) | KIND (REPEAT))

SwarfOutline *swarf_outline_new (SwarfSource *source, gboolean block_delete) {
  SwarfOutline *self = g_new (SwarfOutline, 1);
  *self = (SwarfOutline){
    .source = swarf_source_ref (source),
    .marks = g_array_new (FALSE, FALSE, sizeof (SwarfMark)),
    .block_delete = block_delete,
    .labels = g_string_chunk_new (SWARF_NAME_SIZE),
    .subroutines = g_hash_table_new (g_str_hash, g_str_equal),
    .open = g_array_new (FALSE, FALSE, sizeof (Open)),
  };
  return self;
}

void swarf_outline_free (SwarfOutline *self) {
  swarf_source_unref (self->source);
  g_array_unref (self->marks);
  g_string_chunk_free (self->labels);
  g_hash_table_unref (self->subroutines);
  g_array_unref (self->open);
  g_free (self);
}

guint swarf_outline_find (const SwarfOutline *self, const char *label) {
  gpointer index = NULL;
  return g_hash_table_lookup_extended (self->subroutines, label, NULL, &index) ? GPOINTER_TO_UINT (index)
                                                                               : SWARF_NO_MARK;
}

static void add_subroutine (SwarfOutline *self, const SwarfMark *mark, guint index) {
  guint first = swarf_outline_find (self, mark->label);
  if (first == SWARF_NO_MARK)
    g_hash_table_insert (self->subroutines, (gpointer)mark->label, GUINT_TO_POINTER (index));
  else
    swarf_outline_get_mark (self, first)->branch = MIN (swarf_outline_get_mark (self, first)->branch, index);
}

/* An O word finds its head by its label. Eding CNC's words have none, so they nest strictly. Nothing reaches out of a
 * subroutine. Returns an index into `open`, or -1. */
static int find_head (const SwarfOutline *self, const SwarfMark *mark) {
  for (int i = (int)self->open->len - 1; i >= 0; i--) {
    const SwarfMark *head = swarf_outline_get_mark (self, g_array_index (self->open, Open, i).head);
    gboolean is_same_form = mark->is_o_word ? head->label == mark->label : !head->is_o_word;
    if (is_same_form && (roles[mark->kind].heads & (1U << head->kind)) != 0)
      return i;
    if (head->kind == SWARF_STATEMENT_SUB || (!mark->is_o_word && is_same_form && mark->kind != SWARF_STATEMENT_ENDSUB))
      break;
  }
  return -1;
}

static void join_head (SwarfOutline *self, SwarfMark *mark, guint index) {
  int depth = roles[mark->kind].heads != 0 ? find_head (self, mark) : -1;
  if (depth < 0)
    return;
  Open *open = &g_array_index (self->open, Open, depth);
  mark->head = open->head;
  if (roles[mark->kind].branches) {
    swarf_outline_get_mark (self, open->last_branch)->branch = index;
    open->last_branch = index;
  }
  if (roles[mark->kind].closes)
    swarf_outline_get_mark (self, mark->head)->end = index;
  if (mark->kind == SWARF_STATEMENT_ENDSUB)
    g_array_set_size (self->open, (guint)depth);
  else if (roles[mark->kind].closes)
    g_array_remove_index (self->open, (guint)depth);
}

static gboolean open_head (SwarfOutline *self, SwarfMark *mark, guint index, GError **error) {
  /* Subroutines do not nest, so one that is still open here has lost its end. */
  for (guint i = 0; mark->kind == SWARF_STATEMENT_SUB && i < self->open->len; i++)
    if (swarf_outline_get_mark (self, g_array_index (self->open, Open, i).head)->kind == SWARF_STATEMENT_SUB)
      g_array_set_size (self->open, i);
  if (self->open->len == SWARF_MAX_NESTING)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("More than %d loops and conditions are open here"),
                       SWARF_MAX_NESTING);
  mark->head = index;
  g_array_append_vals (self->open, &(Open){ index, index }, 1);
  return TRUE;
}

gboolean swarf_outline_refuse_o_word (GError **error) {
  return swarf_fail (error, SWARF_ERROR_PROGRAM,
                     _ ("An O word is a whole number or a <name>, and then a word such as sub, call, if or while"));
}

static gboolean add_statement (SwarfOutline *self, const SwarfStatement *statement, GError **error) {
  /* It may be a misspelt else, which a jump would pass in silence. */
  if (statement->kind == SWARF_STATEMENT_FAULTY && self->open->len > 0)
    return swarf_outline_refuse_o_word (error);
  guint index = self->marks->len;
  g_array_set_size (self->marks, index + 1);
  SwarfMark *mark = swarf_outline_get_mark (self, index);
  *mark = (SwarfMark){
    .line = self->n_read_lines,
    .kind = statement->kind,
    .is_o_word = statement->is_o_word,
    .label = g_string_chunk_insert_const (self->labels, statement->label.text),
    .computed = statement->computed,
    .rest = statement->rest,
    .head = SWARF_NO_MARK,
    .end = SWARF_NO_MARK,
    .branch = SWARF_NO_MARK,
  };
  if (mark->kind == SWARF_STATEMENT_SUB || mark->kind == SWARF_STATEMENT_PROGRAM_NUMBER)
    add_subroutine (self, mark, index);
  if (mark->kind != SWARF_STATEMENT_PROGRAM_NUMBER && mark->kind != SWARF_STATEMENT_FAULTY)
    swarf_clues_add (&self->clues, mark->is_o_word ? SWARF_IN_LINUXCNC : SWARF_IN_EDING);
  join_head (self, mark, index);
  return mark->head != SWARF_NO_MARK || (HEADS & (1U << mark->kind)) == 0 || open_head (self, mark, index, error);
}

SwarfDeclaredUnits swarf_read_declared_units (const char *at, const char **rest) {
  if ((*rest = swarf_skip_text (at, "@unitmm")) != NULL)
    return SWARF_UNITS_MM;
  return (*rest = swarf_skip_text (at, "@unitinch")) != NULL ? SWARF_UNITS_INCHES : SWARF_UNITS_UNDECLARED;
}

static gboolean read_line (SwarfOutline *self, const char *line, GError **error) {
  if (self->block_delete && *swarf_skip_blanks (line) == '/')
    return TRUE;
  const char *at = swarf_skip_line_start (line);
  const char *rest = NULL;
  if (self->n_read_lines == 1)
    self->units = swarf_read_declared_units (*at == ';' ? swarf_skip_blanks (at + 1) : at, &rest);
  SwarfStatement statement;
  if (swarf_statement_read (&statement, at))
    return add_statement (self, &statement, error);
  swarf_clues_read_line (&self->clues, at);
  return TRUE;
}

gboolean swarf_outline_read_on (SwarfOutline *self, GError **error) {
  for (gsize n_bytes = 0; n_bytes < BYTES_PER_SLICE && !swarf_outline_is_whole (self);) {
    gsize length = swarf_source_measure_line (self->source, ++self->n_read_lines);
    if (length > SWARF_MAX_LINE_BYTES)
      return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The line is too long: it may have %d characters"),
                         SWARF_MAX_LINE_BYTES);
    if (!read_line (self, swarf_source_get_line (self->source, self->n_read_lines), error))
      return FALSE;
    n_bytes += length + 1;
  }
  return TRUE;
}
