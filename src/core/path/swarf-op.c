#include "core/path/swarf-op.h"

void swarf_op_copy (SwarfOp *copy, const SwarfOp *op) {
  *copy = *op;
  copy->text = g_strdup (op->text);
  if (op->work != NULL)
    swarf_work_state_ref (op->work);
  if (op->question != NULL)
    swarf_question_ref (op->question);
}

void swarf_op_clear (SwarfOp *self) {
  g_clear_pointer (&self->text, g_free);
  g_clear_pointer (&self->work, swarf_work_state_unref);
  g_clear_pointer (&self->question, swarf_question_unref);
}

gboolean swarf_op_needs_rest (const SwarfOp *self) {
  if (self->kind == SWARF_OP_SPINDLE)
    return !self->spindle_is_trimmed;
  if (self->kind == SWARF_OP_SWITCH)
    return !self->switching.with_motion;
  return self->kind != SWARF_OP_MOVE && self->kind != SWARF_OP_MESSAGE && self->kind != SWARF_OP_STATE &&
         self->kind != SWARF_OP_WRITE;
}
