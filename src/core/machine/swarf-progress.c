#include "core/machine/swarf-progress.h"

#include <math.h>

typedef struct {
  guint64 block;
  double end_s;
  double moving_s, length; /* Of its moves; the length as get_length () gives it. */
} Span;

void swarf_progress_init (SwarfProgress *self, const SwarfPoint *start) {
  *self = (SwarfProgress){ .position = *start };
}

void swarf_progress_clear (SwarfProgress *self) {
  g_queue_clear_full (&self->spans, g_free);
}

/* Millimetres and degrees alike, which serves to tell what share of a move is done. */
static double get_length (const SwarfMove *move) {
  double length = swarf_move_get_length_mm (move);
  for (int axis = SWARF_N_LINEAR_AXES; axis < SWARF_N_AXES; axis++)
    length += fabs (move->to.axis[axis] - move->from.axis[axis]);
  return length;
}

static double get_time_s (const SwarfProfile *profile, const SwarfOp *op) {
  if (op->kind != SWARF_OP_MOVE)
    return op->kind == SWARF_OP_DWELL ? op->dwell.time_s : 0.0;
  const SwarfMove *move = &op->move;
  double time_s = move->kind == SWARF_MOVE_RAPID ? 0.0 : swarf_move_get_feed_length (move) / swarf_move_get_feed (move);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    time_s = fmax (time_s, fabs (move->to.axis[axis] - move->from.axis[axis]) / profile->axes[axis].max_velocity);
  return move->kind == SWARF_MOVE_RAPID ? time_s / profile->rapid_speed_factor : time_s;
}

void swarf_progress_count (SwarfProgress *self, const SwarfProfile *profile, const SwarfOp *op) {
  self->total_s += get_time_s (profile, op);
}

void swarf_progress_queue (SwarfProgress *self, const SwarfProfile *profile, const SwarfOp *op) {
  double time_s = get_time_s (profile, op);
  if (time_s == 0.0)
    return;
  Span *span = g_queue_peek_tail (&self->spans);
  if (span == NULL || span->block != op->block) {
    span = g_new0 (Span, 1);
    span->block = op->block;
    g_queue_push_tail (&self->spans, span);
  }
  self->queued_s += time_s;
  span->end_s = self->queued_s;
  if (op->kind == SWARF_OP_MOVE) {
    span->moving_s += time_s;
    span->length += get_length (&op->move);
  }
}

double swarf_progress_update (SwarfProgress *self, guint64 block, const SwarfPoint *position, double dwelt_s) {
  double moved = get_length (&(SwarfMove){ .from = self->position, .to = *position });
  self->position = *position;
  Span *span = g_queue_peek_head (&self->spans);
  for (; span != NULL && span->block < block; span = g_queue_peek_head (&self->spans)) {
    self->done_s = span->end_s;
    moved = 0.0;
    g_free (g_queue_pop_head (&self->spans));
  }
  if (span != NULL && span->block == block) {
    double moved_s = span->length > 0.0 ? span->moving_s * moved / span->length : 0.0;
    self->done_s = fmin (self->done_s + moved_s + dwelt_s, span->end_s);
  }
  return self->total_s > 0.0 ? fmin (self->done_s / self->total_s, 1.0) : 0.0;
}
