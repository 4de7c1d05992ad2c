#include "core/gcode/swarf-asking.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-feed.h"
#include "core/gcode/swarf-hand-change.h"
#include "core/gcode/swarf-knife-keywords.h"
#include "core/gcode/swarf-sync.h"

/* The parameters of Eding CNC that show an input as it is now. */
#define PROBE_PARAMETER "#5068"
#define SPEED_PARAMETER "#5070"

static gboolean (*const takers[]) (SwarfContext *context, const SwarfOp *op, const SwarfAnswer *answer,
                                   GError **error) = {
  [SWARF_QUESTION_REST] = NULL,
  [SWARF_QUESTION_PROBE] = swarf_take_standing_probe_answer,
  [SWARF_QUESTION_SIGNAL] = swarf_take_signal_answer,
  [SWARF_QUESTION_DIALOG] = swarf_take_dialog_answer,
  [SWARF_QUESTION_EXEC] = swarf_take_exec_answer,
  [SWARF_QUESTION_HOME] = swarf_take_home_answer,
  [SWARF_QUESTION_SERVICE] = swarf_take_service_answer,
  [SWARF_QUESTION_HEAT] = NULL,
};

void swarf_asking_clear (SwarfAsking *self) {
  swarf_op_clear (&self->question);
  g_clear_pointer (&self->work_at_miss, swarf_work_state_unref);
}

gboolean swarf_context_check_may_wait (const SwarfContext *self, GError **error) {
  return swarf_compensator_get_side (self) == SWARF_SIDE_NONE ||
         swarf_fail (
             error, SWARF_ERROR_PROGRAM,
             _ ("This line waits for the machine, which it cannot do under cutter compensation. Put G40 first"));
}

SwarfQuestion *swarf_context_ask (SwarfContext *self, SwarfQuestionKind kind, GError **error) {
  if (!swarf_context_check_may_wait (self, error))
    return NULL;
  SwarfOp *op = swarf_context_queue (self, SWARF_OP_QUESTION);
  op->question = swarf_question_new (kind);
  return op->question;
}

/* The operator may change kept parameters in the pause, so the machine must have them all by then. */
SwarfOp *swarf_context_queue_pause (SwarfContext *self, SwarfOpKind kind) {
  swarf_context_hand_over_kept (self);
  SwarfOp *op = swarf_context_queue (self, kind);
  op->waits = self->asking.breaks_line = self->compensator == NULL;
  return op;
}

static void take_pause_answer (SwarfContext *self, const SwarfOp *op, const SwarfAnswer *answer) {
  self->asking.breaks_line = FALSE;
  g_autoptr (SwarfWorkState) before = answer->work != NULL ? self->work : NULL;
  if (answer->work != NULL) {
    self->work = swarf_work_state_ref (answer->work);
    swarf_parameters_take_kept (&self->parameters, swarf_context_edit_work (self));
    swarf_context_stand_at (self, answer->position);
  }
  if (op->kind == SWARF_OP_TOOL_CHANGE)
    swarf_context_end_hand_change (self, op->tool, before);
}

gboolean swarf_context_push (SwarfContext *self, SwarfSink *sink, const SwarfOp *op, GError **error) {
  if ((self->asking.work_at_miss != NULL && !swarf_context_check_miss (self, op, error)) ||
      !swarf_sink_push (sink, op, error))
    return FALSE;
  self->asking.is_waiting = swarf_op_is_question (op);
  if (self->asking.is_waiting)
    swarf_op_copy (&self->asking.question, op);
  return TRUE;
}

static gboolean reads_live_input (const SwarfContext *self, const char *line) {
  gssize length = (gssize)strcspn (line, ";\n");
  return g_strstr_len (line, length, PROBE_PARAMETER) != NULL ||
         (swarf_sync_has_sensor (self) && g_strstr_len (line, length, SPEED_PARAMETER) != NULL);
}

/* A preview does the same, so that it counts blocks and stops as the job will. */
gboolean swarf_context_rest_before (SwarfContext *self, const char *line) {
  if (G_LIKELY (self->dialect != SWARF_DIALECT_EDING))
    return FALSE;
  gboolean rests = !self->asking.has_rested_for_line && reads_live_input (self, line) &&
                   swarf_context_ask (self, SWARF_QUESTION_REST, NULL) != NULL;
  self->asking.is_fresh = self->asking.has_rested_for_line;
  self->asking.has_rested_for_line = rests;
  return rests;
}

gboolean swarf_context_take_answer (SwarfContext *self, const SwarfAnswer *answer, GError **error) {
  SwarfAsking *asking = &self->asking;
  const SwarfOp *op = &asking->question;
  g_return_val_if_fail (asking->is_waiting, TRUE);
  asking->is_waiting = FALSE;
  asking->probe_touches = answer->probe_touches;
  asking->spindle_rpm = answer->spindle_rpm;
  gboolean is_good = TRUE, ends_pause = op->waits;
  if (op->kind == SWARF_OP_MOVE && self->routine.stage != NULL)
    swarf_context_take_routine_answer (self, answer);
  else if (op->kind == SWARF_OP_MOVE)
    is_good = swarf_take_probe_answer (self, op, answer, error);
  else if (ends_pause)
    take_pause_answer (self, op, answer);
  else if (takers[op->question->kind] != NULL)
    is_good = takers[op->question->kind](self, op, answer, error);
  swarf_op_clear (&asking->question);
  swarf_context_hand_over_parameters (self);
  self->state_changed |= self->has_ended;
  if (ends_pause)
    swarf_context_queue_state (self);
  return is_good;
}

gboolean swarf_context_guess_answer (SwarfContext *self, GError **error) {
  const SwarfOp *op = &self->asking.question;
  SwarfAnswer answer = { SWARF_REPLY_YES, .position = swarf_context_get_machine_position (self),
                         .probe_touches = self->asking.probe_touches };
  answer.spindle_rpm = self->modes.spindle.direction != SWARF_SPINDLE_OFF ? swarf_feed_get_rpm (self) : 0.0;
  self->asking.has_guessed |= op->kind == SWARF_OP_MOVE || op->waits || op->question->kind == SWARF_QUESTION_DIALOG;
  if (op->kind == SWARF_OP_MOVE)
    answer.position = answer.contact = swarf_context_to_machine (self, &op->move.to);
  else if (!op->waits)
    swarf_question_guess (op->question, &answer);
  return swarf_context_take_answer (self, &answer, error);
}
