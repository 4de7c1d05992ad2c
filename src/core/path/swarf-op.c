#include "core/path/swarf-op.h"

#include <math.h>

#include "core/profile/swarf-roles.h"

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

guint64 swarf_op_find_vacuum_sections (const SwarfOp *self, const SwarfProfile *profile) {
  if (profile->vacuum.n_columns == 0 || self->kind != SWARF_OP_MOVE || self->move.kind != SWARF_MOVE_FEED ||
      self->move.seek != SWARF_SEEK_NOTHING)
    return 0;
  SwarfPoint min = self->move.from, max = self->move.from;
  swarf_move_extend_box (&self->move, &min, &max);
  return swarf_vacuum_find_sections (&profile->vacuum, &min, &max);
}

gboolean swarf_op_needs_rest (const SwarfOp *self) {
  if (self->kind == SWARF_OP_SPINDLE)
    return !self->spindle_is_trimmed;
  if (self->kind == SWARF_OP_SWITCH)
    return !self->switching.with_motion && self->switching.signal.kind != SWARF_SIGNAL_HEAT;
  return self->kind != SWARF_OP_MOVE && self->kind != SWARF_OP_MESSAGE && self->kind != SWARF_OP_STATE &&
         self->kind != SWARF_OP_WRITE;
}

gboolean swarf_op_extrudes (const SwarfOp *self, const SwarfProfile *profile) {
  int axis = self->kind == SWARF_OP_MOVE ? swarf_roles_find_axis (profile, SWARF_ROLE_EXTRUDER) : -1;
  return axis >= 0 && self->move.from.axis[axis] != self->move.to.axis[axis];
}

GArray *swarf_ops_new (void) {
  GArray *ops = g_array_new (FALSE, FALSE, sizeof (SwarfOp));
  g_array_set_clear_func (ops, (GDestroyNotify)swarf_op_clear);
  return ops;
}

void swarf_ops_forget_switch (GArray *ops, SwarfSignal signal) {
  for (guint i = ops->len; i-- > 0;) {
    const SwarfOp *op = &g_array_index (ops, SwarfOp, i);
    if (op->kind == SWARF_OP_SWITCH && op->switching.signal.kind == signal.kind &&
        op->switching.signal.number == signal.number)
      g_array_remove_index (ops, i);
  }
}

double swarf_op_get_nominal_s (const SwarfOp *self, const SwarfProfile *profile) {
  if (self->kind != SWARF_OP_MOVE)
    return self->kind == SWARF_OP_DWELL ? self->dwell.time_s : 0.0;
  const SwarfMove *move = &self->move;
  double time_s = move->kind == SWARF_MOVE_RAPID ? 0.0 : swarf_move_get_feed_length (move) / swarf_move_get_feed (move);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    time_s = fmax (time_s, fabs (move->to.axis[axis] - move->from.axis[axis]) / profile->axes[axis].max_velocity);
  return move->kind == SWARF_MOVE_RAPID ? time_s / profile->rapid_speed_factor : time_s;
}
