/* A line that steers the flow moves the cursor. Any other goes through the lexer to a block, is checked, runs code by
 * code in the context, and only then reaches the sink. */
#include "core/gcode/swarf-interp.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-flow.h"
#include "core/gcode/swarf-keyword.h"
#include "core/gcode/swarf-lexer.h"
#include "core/path/swarf-knife-stage.h"

struct _SwarfInterp {
  SwarfContext context;
  /* Or NULL. It stands here and not in the pipeline, as the position and a restart's rehearsal depend on it. */
  SwarfKnifeStage *knife;
  gboolean has_started;
  gboolean has_run_a_code;
  gboolean began_with_percent;
  guint64 tool_change_visit;
  guint tool;
};

SwarfInterp *swarf_interp_new (const SwarfJob *job, SwarfSink *sink) {
  SwarfInterp *self = g_new0 (SwarfInterp, 1);
  swarf_context_init (&self->context, job);
  self->knife = swarf_knife_stage_new (job->profile, self->context.work, sink);
  swarf_meter_init (&self->context.meter, job, self->knife != NULL ? swarf_knife_stage_get_sink (self->knife) : sink);
  return self;
}

void swarf_interp_free (SwarfInterp *self) {
  g_clear_pointer (&self->knife, swarf_knife_stage_free);
  swarf_context_clear (&self->context);
  g_free (self);
}

static gboolean only_blanks_follow (SwarfCursor cursor) {
  const char *rest = swarf_cursor_read_line (&cursor);
  return rest == NULL || rest[strspn (rest, " \t\n")] == '\0';
}

/* Before the first code, a percent sign opens the program; after it, it ends the program. A file that is called may
 * have them too, but only the end of its subroutine counts. */
static gboolean run_percent (SwarfInterp *self, GError **error) {
  SwarfContext *context = &self->context;
  if (context->calls.depth > 0)
    return TRUE;
  if (!self->has_run_a_code && !self->began_with_percent) {
    self->began_with_percent = TRUE;
    return TRUE;
  }
  gboolean is_last = only_blanks_follow (context->calls.level->cursor);
  context->has_ended = is_last || self->has_run_a_code;
  if (is_last || !context->has_ended)
    return TRUE;
  if (!self->began_with_percent)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("“%%” may stand only at the start and the end of a program"));
  swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                               _ ("“%%” ends the program here, so the lines after it do not run"));
  return TRUE;
}

static gboolean change_tool (SwarfInterp *self, const SwarfCode *m6, GError **error) {
  SwarfContext *context = &self->context;
  if (context->skipping.visit != 0 && !context->tool_macro.awaits_change) {
    self->tool_change_visit = context->skipping.visit;
    self->tool = context->modes.next_tool;
  }
  return swarf_context_change_tool (context, m6, error);
}

/* A code that calls a subroutine puts the rest aside until that returns. */
static gboolean run_codes (SwarfInterp *self, GError **error) {
  SwarfContext *context = &self->context;
  while (context->groups_left != 0 && !context->asking.breaks_line) {
    const SwarfCode *code = context->commands.codes[__builtin_ctzll (context->groups_left)];
    context->groups_left &= context->groups_left - 1;
    self->has_run_a_code = TRUE;
    context->motion_is_cancelled &= code->group != SWARF_GROUP_MOTION;
    gboolean is_done = code->letter == 'M' && code->tenths == SWARF_M6
                           ? change_tool (self, code, error)
                           : code->run == NULL || code->run (context, code, error);
    if (!is_done || !swarf_context_follow_drape (context, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean run_assignments_and_remarks (SwarfContext *context, GError **error) {
  const SwarfBlock *block = &context->block;
  for (guint i = 0; i < block->assignments->len; i++) {
    const SwarfAssignment *assignment = &g_array_index (block->assignments, SwarfAssignment, i);
    if (!swarf_context_set_parameter (context, &assignment->parameter, assignment->value, error))
      return FALSE;
  }
  for (guint i = 0; i < block->remarks->len; i++)
    if (!swarf_context_run_remark (context, &g_array_index (block->remarks, SwarfRemark, i), error))
      return FALSE;
  return TRUE;
}

static gboolean run_keyword (SwarfContext *context, GError **error) {
  const SwarfKeyword *keyword = context->block.keyword;
  SwarfScanner arguments = { context->block.arguments, context, error };
  return keyword->run (context, keyword, &arguments, error) && swarf_scanner_expect_end (&arguments);
}

static gboolean run_block (SwarfInterp *self, GError **error) {
  SwarfContext *context = &self->context;
  const SwarfBlock *block = &context->block;
  SwarfCall user_code;
  if (!swarf_context_take_user_code (context, &user_code, error) ||
      !swarf_context_fold_extruder_word (context, error) ||
      !swarf_check_block (block, &context->modes, &context->commands, error) ||
      !swarf_context_check_printer_words (context, error) || !swarf_context_check_wrapped_words (context, error) ||
      !run_assignments_and_remarks (context, error) || !swarf_context_follow_drape (context, error))
    return FALSE;
  if (user_code.label.text[0] != '\0')
    return swarf_context_push_call (context, &user_code, error);
  if (block->keyword != NULL)
    return run_keyword (context, error);
  if (block->is_percent)
    return run_percent (self, error);
  context->groups_left = context->commands.groups;
  return run_codes (self, error);
}

/* Nobody has asked for the set-up of a macro file, so it must not move or switch anything. */
static gboolean run_set_up_line (SwarfInterp *self, const char *line, GError **error) {
  SwarfContext *context = &self->context;
  const SwarfBlock *block = &context->block;
  const char *rest = NULL;
  if (swarf_read_declared_units (swarf_skip_blanks (line), &rest) != SWARF_UNITS_UNDECLARED)
    return TRUE;
  if (swarf_lexer_read_line (context, line, NULL) && block->words == 0 && block->n_code_words == 0 &&
      (block->keyword == NULL || block->keyword == swarf_keyword_find ("Msg", strlen ("Msg"))))
    return run_block (self, error);
  swarf_context_queue_message (
      context, SWARF_SEVERITY_WARNING,
      _ ("This line does not run: outside its subroutines, a macro file can only set parameters"));
  return TRUE;
}

static gboolean run_line (SwarfInterp *self, const char *line, GError **error) {
  SwarfContext *context = &self->context;
  SwarfCursor *cursor = &context->calls.level->cursor;
  context->place = swarf_cursor_get_place (cursor);
  if (!swarf_meter_count_line (&context->meter, swarf_source_measure_line (cursor->file->source, cursor->line), error))
    return FALSE;
  if (!swarf_context_visit_line (context, error))
    return FALSE;
  guint mark = swarf_cursor_take_mark (cursor);
  if (mark != SWARF_NO_MARK)
    return swarf_context_run_statement (context, mark, error);
  if (swarf_calls_is_setting_up (&context->calls))
    return run_set_up_line (self, line, error);
  return swarf_lexer_read_line (context, line, error) && run_block (self, error);
}

static gboolean run_out_of_lines (SwarfContext *context, GError **error) {
  const SwarfLevel *level = context->calls.level;
  context->place = swarf_cursor_get_place (&level->cursor);
  if (level->call.kind == SWARF_CALL_SET_UP)
    return swarf_context_return (context, error);
  if (level->call.kind != SWARF_CALL_PROGRAM)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The file ends inside a subroutine, which needs an M99"));
  context->has_ended = TRUE;
  /* No slicer writes an end. */
  if (!context->job.is_mdi && context->extruder.axis < 0)
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                 _ ("The program has no end (M2 or M30), so the file may have been cut short"));
  return TRUE;
}

static void end_job (SwarfContext *context) {
  swarf_context_drop_calls (context);
  if (!context->job.is_mdi && !context->modes.leaves_outputs_on) {
    swarf_context_set_spindle (context, SWARF_SPINDLE_OFF);
    swarf_context_set_coolant (context, (SwarfCoolant){ 0 });
  }
  context->state_changed = TRUE;
}

static gboolean go_on (SwarfInterp *self, GError **error) {
  SwarfContext *context = &self->context;
  SwarfCursor *cursor = &context->calls.level->cursor;
  if (G_UNLIKELY (context->routine.stage != NULL))
    return swarf_context_run_routine (context, error);
  if (!swarf_calls_is_ready (&context->calls))
    return swarf_context_prepare_call (context, error);
  if (context->calls.depth == 0 && cursor->line == 0) {
    self->has_run_a_code = FALSE; /* Those of a macro do not make an opening percent sign the end. */
    if (!self->has_started) {
      self->has_started = TRUE;
      return swarf_context_call_start_macro (context, error);
    }
  }
  context->n_blocks++;
  if (context->groups_left != 0) {
    context->place = swarf_cursor_get_place (cursor);
    return run_codes (self, error);
  }
  const char *line = swarf_cursor_read_line (cursor);
  if (line == NULL)
    return run_out_of_lines (context, error);
  if (!swarf_context_rest_before (context, line))
    return run_line (self, line, error);
  cursor->line--;
  return TRUE;
}

static gboolean run_next_block (SwarfInterp *self, GError **error) {
  SwarfContext *context = &self->context;
  if (!go_on (self, error) || !swarf_context_follow_drape (context, error) ||
      (context->has_ended && !swarf_context_check_restart_reached (context, error)))
    return FALSE;
  if (context->has_ended)
    end_job (context);
  swarf_context_hand_over_parameters (context);
  return TRUE;
}

/* Macros for buttons are written for a control that never previews them. Past a guess, a fault in one may be the
 * guess's, so the check of a typed line ends there and the run itself judges the rest. */
static SwarfStep fail (const SwarfContext *context, GError **error) {
  if (!context->job.is_mdi || !context->asking.has_guessed || context->skipping.visit != 0)
    return SWARF_STEP_FAILED;
  g_clear_error (error);
  return SWARF_STEP_DONE;
}

static gboolean send_ops (SwarfInterp *self, GError **error) {
  SwarfContext *context = &self->context;
  gboolean is_sent = swarf_context_send (context, &context->draping.stage.sink, error);
  if (G_LIKELY (self->knife == NULL))
    return is_sent;
  if (is_sent && context->has_ended && !swarf_context_has_queued_ops (context))
    is_sent = swarf_knife_stage_flush (self->knife, error);
  swarf_knife_stage_tell_angles (self->knife, &context->position);
  swarf_knife_stage_tell_fault (self->knife, &context->place);
  return is_sent;
}

SwarfStep swarf_interp_step (SwarfInterp *self, GError **error) {
  SwarfContext *context = &self->context;
  if (!swarf_context_has_queued_ops (context) && !context->has_ended && !run_next_block (self, error))
    return fail (context, error);
  if (!send_ops (self, error))
    return fail (context, error);
  if (context->asking.is_waiting && context->job.run_mode != SWARF_RUN_PREVIEW)
    return SWARF_STEP_WAITING;
  if (context->asking.is_waiting)
    return swarf_context_guess_answer (context, error) ? SWARF_STEP_MORE : fail (context, error);
  return context->has_ended && !swarf_context_has_queued_ops (context) ? SWARF_STEP_DONE : SWARF_STEP_MORE;
}

gboolean swarf_interp_answer (SwarfInterp *self, const SwarfAnswer *answer, GError **error) {
  return swarf_context_take_answer (&self->context, answer, error);
}

const SwarfEntry *swarf_interp_get_entry (const SwarfInterp *self) {
  return &self->context.skipping.entry;
}

SwarfTally swarf_interp_get_tally (const SwarfInterp *self) {
  return (SwarfTally){ self->context.skipping.n_visits, self->tool_change_visit, self->tool };
}

SwarfPlace swarf_interp_get_place (const SwarfInterp *self) {
  return self->context.place;
}

SwarfGlimpse *swarf_interp_take_glimpse (SwarfInterp *self, const SwarfGlimpse *last) {
  return swarf_context_take_glimpse (&self->context, last);
}

SwarfDialect swarf_interp_get_dialect (const SwarfInterp *self) {
  return swarf_shelf_get_program (&self->context.calls.shelf)->dialect;
}
