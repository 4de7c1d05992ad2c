#include "core/gcode/swarf-flow.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-expression.h"

typedef struct {
  SwarfContext *context;
  SwarfLevel *level;
  SwarfCursor *cursor;
  guint index;
  const SwarfMark *mark;
  const SwarfMark *head; /* Of the kinds that have one. */
  SwarfScanner rest;
  GError **error;
} Flow;

/* The kinds that must be paired, and with what. */
static const SwarfStatementKind partners[SWARF_STATEMENT_CONTINUE + 1] = {
  [SWARF_STATEMENT_SUB] = SWARF_STATEMENT_ENDSUB,       [SWARF_STATEMENT_ENDSUB] = SWARF_STATEMENT_SUB,
  [SWARF_STATEMENT_IF] = SWARF_STATEMENT_ENDIF,         [SWARF_STATEMENT_ELSEIF] = SWARF_STATEMENT_IF,
  [SWARF_STATEMENT_ELSE] = SWARF_STATEMENT_IF,          [SWARF_STATEMENT_ENDIF] = SWARF_STATEMENT_IF,
  [SWARF_STATEMENT_WHILE] = SWARF_STATEMENT_ENDWHILE,   [SWARF_STATEMENT_ENDWHILE] = SWARF_STATEMENT_WHILE,
  [SWARF_STATEMENT_DO] = SWARF_STATEMENT_WHILE,         [SWARF_STATEMENT_REPEAT] = SWARF_STATEMENT_ENDREPEAT,
  [SWARF_STATEMENT_ENDREPEAT] = SWARF_STATEMENT_REPEAT, [SWARF_STATEMENT_BREAK] = SWARF_STATEMENT_WHILE,
  [SWARF_STATEMENT_CONTINUE] = SWARF_STATEMENT_WHILE,
};

static gboolean check_pairing (Flow *self) {
  SwarfStatementKind partner = partners[self->mark->kind];
  if (partner == SWARF_STATEMENT_FAULTY || (self->head != NULL && self->head->end != SWARF_NO_MARK))
    return TRUE;
  const char *kind_name = swarf_statement_kind_to_string (self->mark->kind);
  const char *partner_name = swarf_statement_kind_to_string (partner);
  if (self->mark->is_o_word)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("This “%s %s” has no “%s %s”"), self->mark->label,
                       kind_name, self->mark->label, partner_name);
  return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("This “%s” has no “%s”"), kind_name, partner_name);
}

/* Eding CNC's macros often have THEN, or a bracket too many, after a condition. */
static gboolean read_condition (Flow *self, double *value) {
  SwarfScanner *rest = &self->rest;
  const char *subject = swarf_statement_kind_to_string (self->mark->kind);
  if (*rest->at != '[')
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("“%s” needs a value in square brackets"), subject);
  if (!swarf_scanner_read_value (rest, subject, value))
    return FALSE;
  while (!self->mark->is_o_word && *rest->at == ']')
    swarf_scanner_advance (rest, 1);
  if (!self->mark->is_o_word)
    swarf_scanner_accept (rest, "then");
  if (swarf_skip_text (rest->at, "goto") != NULL || swarf_skip_text (rest->at, "do") != NULL || *rest->at == '#')
    return swarf_fail (
        self->error, SWARF_ERROR_PROGRAM,
        _ ("Fanuc’s macros are not supported. Write the steps on their own lines, up to ENDIF or ENDWHILE"));
  return swarf_scanner_expect_end (rest) && check_pairing (self);
}

static gboolean read_nothing (Flow *self) {
  return swarf_scanner_expect_end (&self->rest) && check_pairing (self);
}

static gboolean run_faulty (Flow *self) {
  return swarf_outline_refuse_o_word (self->error);
}

static gboolean run_if (Flow *self) {
  double value = 0.0;
  if (!read_condition (self, &value))
    return FALSE;
  self->level->seeks_branch = value == 0.0;
  if (self->level->seeks_branch)
    swarf_cursor_go_before (self->cursor, self->mark->branch);
  return TRUE;
}

static gboolean leave_condition (Flow *self) {
  if (!check_pairing (self))
    return FALSE;
  swarf_cursor_go_before (self->cursor, self->head->end);
  return TRUE;
}

static gboolean run_elseif (Flow *self) {
  return self->level->seeks_branch ? run_if (self) : leave_condition (self);
}

static gboolean run_else (Flow *self) {
  if (!self->mark->is_o_word && *self->rest.at == ':')
    self->rest.at = "";
  if (!read_nothing (self))
    return FALSE;
  if (self->mark->branch != self->head->end)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("This “else” is not the last branch of its “if”"));
  gboolean is_taken = self->level->seeks_branch;
  self->level->seeks_branch = FALSE;
  return is_taken || leave_condition (self);
}

static gboolean run_endif (Flow *self) {
  self->level->seeks_branch = FALSE;
  return read_nothing (self);
}

/* It either opens a loop or closes that of a do. */
static gboolean run_while (Flow *self) {
  double value = 0.0;
  if (!read_condition (self, &value))
    return FALSE;
  if (self->head == self->mark && value == 0.0)
    swarf_cursor_go_after (self->cursor, self->head->end);
  else if (self->head != self->mark && value != 0.0)
    swarf_cursor_go_after (self->cursor, self->mark->head);
  return TRUE;
}

static gboolean run_endwhile (Flow *self) {
  if (!read_nothing (self))
    return FALSE;
  swarf_cursor_go_before (self->cursor, self->mark->head);
  return TRUE;
}

static void start_pass (Flow *self, gsize n_passes) {
  if (self->level->repeats == NULL)
    self->level->repeats = g_hash_table_new (NULL, NULL);
  if (n_passes > 0)
    g_hash_table_insert (self->level->repeats, (gpointer)self->head, GSIZE_TO_POINTER (n_passes - 1));
  swarf_cursor_go_after (self->cursor, n_passes > 0 ? self->mark->head : self->head->end);
}

/* As in LinuxCNC, a half goes to the even number. */
static gboolean run_repeat (Flow *self) {
  double value = 0.0;
  if (!read_condition (self, &value))
    return FALSE;
  start_pass (self, (gsize)CLAMP (rint (value), 0.0, G_MAXUINT32));
  return TRUE;
}

static gboolean run_endrepeat (Flow *self) {
  if (!read_nothing (self))
    return FALSE;
  GHashTable *repeats = self->level->repeats;
  start_pass (self, repeats != NULL ? GPOINTER_TO_SIZE (g_hash_table_lookup (repeats, self->head)) : 0);
  return TRUE;
}

static gboolean run_break (Flow *self) {
  if (!read_nothing (self))
    return FALSE;
  swarf_cursor_go_after (self->cursor, self->head->end);
  return TRUE;
}

static gboolean run_continue (Flow *self) {
  if (!read_nothing (self))
    return FALSE;
  swarf_cursor_go_before (self->cursor, self->head->end);
  return TRUE;
}

static gboolean read_label (Flow *self, SwarfLabel *label) {
  if (self->mark->label[0] == '\0')
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("SUB and GOSUB need a name of up to %d characters"),
                       SWARF_NAME_SIZE - 1);
  g_strlcpy (label->text, self->mark->label, sizeof label->text);
  if (self->mark->computed == NULL)
    return TRUE;
  guint number = 0;
  SwarfScanner scanner = { self->mark->computed, self->context, self->error };
  if (!swarf_scanner_read_whole (&scanner, "O", 0, G_MAXINT, &number))
    return FALSE;
  *label = swarf_label_for_o_word (number);
  return TRUE;
}

/* A definition is passed over. One with a computed number gets its label only now. */
static gboolean run_sub (Flow *self) {
  SwarfLabel label;
  if (!read_label (self, &label) || !read_nothing (self))
    return FALSE;
  GHashTable *computed = self->context->calls.computed;
  if (self->mark->computed != NULL && g_hash_table_size (computed) >= SWARF_MAX_NAMED_PARAMETERS)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The program defines more than %d subroutines"),
                       SWARF_MAX_NAMED_PARAMETERS);
  if (self->mark->computed != NULL) {
    SwarfSubroutine subroutine = { self->cursor->file, self->index };
    g_hash_table_insert (computed, g_strdup (label.text), g_memdup2 (&subroutine, sizeof subroutine));
  }
  swarf_cursor_go_after (self->cursor, self->head->end);
  return TRUE;
}

static gboolean run_call (Flow *self) {
  SwarfCall call = { self->mark->is_o_word ? SWARF_CALL_O_WORD : SWARF_CALL_SUB };
  if (!read_label (self, &call.label))
    return FALSE;
  for (guint i = 0; self->mark->is_o_word && !swarf_scanner_is_at_end (&self->rest) && *self->rest.at == '['; i++) {
    if (i == SWARF_MAX_ARGUMENTS)
      return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("A call may pass up to %d values"), SWARF_MAX_ARGUMENTS);
    if (!swarf_scanner_read_value (&self->rest, "call", &call.arguments[i]))
      return FALSE;
  }
  call.n_arguments = self->mark->is_o_word ? SWARF_MAX_ARGUMENTS : 0;
  return read_nothing (self) && swarf_context_find_and_call (self->context, &call, self->error);
}

static gboolean run_return (Flow *self) {
  SwarfCalls *calls = &self->context->calls;
  if (self->level->call.kind != (self->mark->is_o_word ? SWARF_CALL_O_WORD : SWARF_CALL_SUB))
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("“%s” stands outside any subroutine that was called"),
                       swarf_statement_kind_to_string (self->mark->kind));
  if (self->mark->is_o_word) {
    double value = 0.0;
    gboolean has_value = *self->rest.at == '[';
    if (has_value && !swarf_scanner_read_value (&self->rest, "return", &value))
      return FALSE;
    calls->value = value;
    calls->has_value = has_value;
  }
  return read_nothing (self) && swarf_context_return (self->context, self->error);
}

static gboolean (*const runners[]) (Flow *self) = {
  [SWARF_STATEMENT_FAULTY] = run_faulty,
  [SWARF_STATEMENT_PROGRAM_NUMBER] = read_nothing,
  [SWARF_STATEMENT_SUB] = run_sub,
  [SWARF_STATEMENT_ENDSUB] = run_return,
  [SWARF_STATEMENT_CALL] = run_call,
  [SWARF_STATEMENT_RETURN] = run_return,
  [SWARF_STATEMENT_IF] = run_if,
  [SWARF_STATEMENT_ELSEIF] = run_elseif,
  [SWARF_STATEMENT_ELSE] = run_else,
  [SWARF_STATEMENT_ENDIF] = run_endif,
  [SWARF_STATEMENT_WHILE] = run_while,
  [SWARF_STATEMENT_ENDWHILE] = run_endwhile,
  [SWARF_STATEMENT_DO] = read_nothing,
  [SWARF_STATEMENT_REPEAT] = run_repeat,
  [SWARF_STATEMENT_ENDREPEAT] = run_endrepeat,
  [SWARF_STATEMENT_BREAK] = run_break,
  [SWARF_STATEMENT_CONTINUE] = run_continue,
};

gboolean swarf_context_run_statement (SwarfContext *self, guint mark, GError **error) {
  SwarfLevel *level = self->calls.level;
  const SwarfOutline *file = level->cursor.file;
  Flow flow = { self, level, &level->cursor, mark, swarf_outline_get_mark (file, mark), .error = error };
  flow.head = flow.mark->head != SWARF_NO_MARK ? swarf_outline_get_mark (file, flow.mark->head) : NULL;
  flow.rest = (SwarfScanner){ flow.mark->rest, self, error };
  return runners[flow.mark->kind](&flow);
}
