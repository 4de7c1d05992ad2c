/* A line goes from the cursor through the lexer to a block, is checked, runs code by code in the context, and only
 * then reaches the sink. */
#include "core/gcode/swarf-interp.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-cursor.h"
#include "core/gcode/swarf-keyword.h"
#include "core/gcode/swarf-lexer.h"

struct _SwarfInterp {
  SwarfContext context;
  SwarfCursor cursor;
  SwarfSink *sink;
  SwarfDialect dialect;
  gboolean has_run_a_code;
  gboolean began_with_percent;
};

SwarfInterp *swarf_interp_new (const SwarfJob *job, SwarfSink *sink) {
  SwarfInterp *self = g_new0 (SwarfInterp, 1);
  swarf_context_init (&self->context, job);
  self->cursor = (SwarfCursor){ job->source };
  self->sink = sink;
  self->dialect = job->dialect == SWARF_DIALECT_AUTO ? SWARF_DIALECT_LINUXCNC : job->dialect;
  return self;
}

void swarf_interp_free (SwarfInterp *self) {
  swarf_context_clear (&self->context);
  g_free (self);
}

static gboolean only_blanks_follow (SwarfCursor cursor) {
  const char *rest = swarf_cursor_read_line (&cursor);
  return rest == NULL || rest[strspn (rest, " \t\n")] == '\0';
}

/* Before the first code, a percent sign opens the program; after it, it ends the program. */
static gboolean run_percent (SwarfInterp *self, GError **error) {
  if (!self->has_run_a_code) {
    self->began_with_percent = TRUE;
    return TRUE;
  }
  self->context.has_ended = TRUE;
  if (only_blanks_follow (self->cursor))
    return TRUE;
  if (!self->began_with_percent)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("“%%” may stand only at the start and the end of a program"));
  swarf_context_queue_message (&self->context, SWARF_SEVERITY_WARNING,
                               _ ("“%%” ends the program here, so the lines after it do not run"));
  return TRUE;
}

static gboolean run_line (SwarfInterp *self, const char *line, GError **error) {
  SwarfContext *context = &self->context;
  const SwarfBlock *block = &context->block;
  context->place = swarf_cursor_get_place (&self->cursor);
  if (!swarf_lexer_read_line (context, line, error) ||
      !swarf_check_block (block, &context->modes, self->dialect, &context->commands, error))
    return FALSE;

  for (guint i = 0; i < block->assignments->len; i++) {
    const SwarfAssignment *assignment = &g_array_index (block->assignments, SwarfAssignment, i);
    if (!swarf_context_set_parameter (context, &assignment->parameter, assignment->value, error))
      return FALSE;
  }
  for (guint i = 0; i < block->remarks->len; i++)
    if (!swarf_context_run_remark (context, &g_array_index (block->remarks, SwarfRemark, i), error))
      return FALSE;
  if (block->keyword != NULL) {
    SwarfScanner arguments = { block->arguments, context, error };
    return block->keyword->run (context, block->keyword, &arguments, error) && swarf_scanner_expect_end (&arguments);
  }
  for (guint64 rest = context->commands.groups; rest != 0; rest &= rest - 1) {
    const SwarfCode *code = context->commands.codes[__builtin_ctzll (rest)];
    if (code->run != NULL && !code->run (context, code, error))
      return FALSE;
    self->has_run_a_code = TRUE;
  }
  return !block->is_percent || run_percent (self, error);
}

static void run_out_of_lines (SwarfContext *context) {
  context->has_ended = TRUE;
  if (!context->job.is_mdi)
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                 _ ("The program has no end (M2 or M30), so the file may have been cut short"));
}

static void end_job (SwarfContext *context) {
  if (!context->job.is_mdi && !context->modes.leaves_outputs_on) {
    swarf_context_set_spindle (context, SWARF_SPINDLE_OFF);
    swarf_context_set_coolant (context, (SwarfCoolant){ 0 });
  }
  context->state_changed = TRUE;
}

static gboolean run_next_block (SwarfInterp *self, GError **error) {
  SwarfContext *context = &self->context;
  SwarfCursor before = self->cursor;
  const char *line = swarf_cursor_read_line (&self->cursor);
  context->n_blocks++;
  if (line == NULL)
    run_out_of_lines (context);
  else if (swarf_context_rest_before (context, line))
    self->cursor = before;
  else if (!run_line (self, line, error))
    return FALSE;
  if (context->has_ended)
    end_job (context);
  swarf_context_hand_over_parameters (context);
  return TRUE;
}

SwarfStep swarf_interp_step (SwarfInterp *self, GError **error) {
  SwarfContext *context = &self->context;
  if (!swarf_context_has_queued_ops (context) && !context->has_ended && !run_next_block (self, error))
    return SWARF_STEP_FAILED;
  if (!swarf_context_send (context, self->sink, error))
    return SWARF_STEP_FAILED;
  if (context->asking.is_waiting && context->job.run_mode != SWARF_RUN_PREVIEW)
    return SWARF_STEP_WAITING;
  if (context->asking.is_waiting)
    return swarf_context_guess_answer (context, error) ? SWARF_STEP_MORE : SWARF_STEP_FAILED;
  return context->has_ended && !swarf_context_has_queued_ops (context) ? SWARF_STEP_DONE : SWARF_STEP_MORE;
}

gboolean swarf_interp_answer (SwarfInterp *self, const SwarfAnswer *answer, GError **error) {
  return swarf_context_take_answer (&self->context, answer, error);
}

SwarfPlace swarf_interp_get_place (const SwarfInterp *self) {
  return self->context.place;
}

SwarfDialect swarf_interp_get_dialect (const SwarfInterp *self) {
  return self->dialect;
}
