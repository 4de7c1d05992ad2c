#include "core/machine/swarf-progress.h"

#include <math.h>

typedef struct {
  guint64 block;
  double end_s;
  double moving_s, length; /* Of its moves; the length as swarf_move_get_extent () gives it. */
  double feed_mm_s;        /* 0 if it has no feed move. */
} Span;

void swarf_progress_init (SwarfProgress *self, const SwarfPoint *start) {
  *self = (SwarfProgress){ .position = *start };
}

void swarf_progress_clear (SwarfProgress *self) {
  g_queue_clear_full (&self->spans, g_free);
}

void swarf_progress_count (SwarfProgress *self, const SwarfProfile *profile, const SwarfOp *op) {
  double time_s = swarf_op_get_nominal_s (op, profile);
  self->total_s += time_s;
  self->total_rapid_s += op->kind == SWARF_OP_MOVE && op->move.kind == SWARF_MOVE_RAPID ? time_s : 0.0;
  self->total_dwell_s += op->kind == SWARF_OP_DWELL ? op->dwell.time_s : 0.0;
}

void swarf_progress_queue (SwarfProgress *self, const SwarfProfile *profile, const SwarfOp *op) {
  double time_s = swarf_op_get_nominal_s (op, profile);
  if (time_s == 0.0 || (op->kind == SWARF_OP_MOVE && op->move.serves_tool))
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
    span->length += swarf_move_get_extent (&op->move);
    if (op->move.kind == SWARF_MOVE_FEED)
      span->feed_mm_s = op->move.feed;
  }
}

double swarf_progress_update (SwarfProgress *self, guint64 block, const SwarfPoint *position, double dwelt_s) {
  double moved = swarf_move_get_extent (&(SwarfMove){ .from = self->position, .to = *position });
  self->position = *position;
  self->dwelt_s += dwelt_s;
  Span *span = g_queue_peek_head (&self->spans);
  for (; span != NULL && span->block < block; span = g_queue_peek_head (&self->spans)) {
    self->done_s = span->end_s;
    moved = 0.0;
    g_free (g_queue_pop_head (&self->spans));
  }
  if (span != NULL && span->block == block) {
    double moved_s = span->length > 0.0 ? span->moving_s * moved / span->length : 0.0;
    self->done_s = fmin (self->done_s + moved_s + dwelt_s, span->end_s);
    if (span->feed_mm_s > 0.0)
      self->feed_mm_s = span->feed_mm_s;
  }
  return self->total_s > 0.0 ? fmin (self->done_s / self->total_s, 1.0) : 0.0;
}

SwarfTimeLeft swarf_progress_get_time_left (const SwarfProgress *self) {
  double moving_s = self->total_s - self->total_dwell_s;
  return (SwarfTimeLeft){
    .moving_share = moving_s > 0.0 ? CLAMP (1.0 - (self->done_s - self->dwelt_s) / moving_s, 0.0, 1.0) : 0.0,
    .dwell_s = fmax (self->total_dwell_s - self->dwelt_s, 0.0),
    .total_dwell_s = self->total_dwell_s,
    .total_feed_s = fmax (moving_s - self->total_rapid_s, 0.0),
    .total_rapid_s = self->total_rapid_s,
    .feed_mm_s = self->feed_mm_s,
  };
}

/* A move at speed v takes L/v + v/a, so a factor on v divides the first part and multiplies the second. Where the
 * second would be the larger the move never gets to v, and takes twice the root of their product. The job is taken as a
 * series of like moves. */
static double scale_time_s (double cruise_s, double whole_s, double factor) {
  double ramp_s = whole_s <= 2.0 * cruise_s ? fmax (whole_s - cruise_s, 0.0) : whole_s * whole_s / (4.0 * cruise_s);
  cruise_s = fmin (cruise_s, whole_s);
  return ramp_s * factor <= cruise_s / factor ? cruise_s / factor + ramp_s * factor : 2.0 * sqrt (cruise_s * ramp_s);
}

static double divide_time_s (double time_s, double factor) {
  return time_s > 0.0 ? time_s / factor : 0.0;
}

double swarf_time_left_get_s (const SwarfTimeLeft *self, double estimate_s, double feed_override,
                              double rapid_override) {
  double whole_s = fmax (estimate_s - self->total_dwell_s, 0.0), cruise_s = self->total_feed_s + self->total_rapid_s;
  if (self->moving_share == 0.0 || whole_s == 0.0)
    return self->dwell_s;
  if (cruise_s == 0.0)
    return self->dwell_s + self->moving_share * whole_s / feed_override;
  double slowed_s = divide_time_s (self->total_feed_s, feed_override) +
                    divide_time_s (self->total_rapid_s, fmin (feed_override, rapid_override));
  return self->dwell_s + self->moving_share * scale_time_s (cruise_s, whole_s, cruise_s / slowed_s);
}
