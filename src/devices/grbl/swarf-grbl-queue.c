#include "devices/grbl/swarf-grbl-queue.h"

#include "core/motion/swarf-vector.h"

void swarf_grbl_queue_init (SwarfGrblQueue *self, const SwarfProfile *profile) {
  *self = (SwarfGrblQueue){ g_array_new (FALSE, FALSE, sizeof (SwarfGrblStroke)) };
  swarf_merger_init (&self->merger, profile);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    self->steps_per_mm.axis[axis] = profile->axes[axis].enabled ? profile->axes[axis].steps_per_unit : 0.0;
}

void swarf_grbl_queue_clear (SwarfGrblQueue *self) {
  g_array_unref (self->strokes);
}

SwarfPoint swarf_grbl_queue_to_mm (const SwarfGrblQueue *self, const SwarfSteps *steps) {
  SwarfPoint position_mm = { 0 };
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (self->steps_per_mm.axis[axis] > 0.0)
      position_mm.axis[axis] = (double)steps->motor[axis] / self->steps_per_mm.axis[axis];
  return position_mm;
}

SwarfSteps swarf_grbl_queue_to_steps (const SwarfGrblQueue *self, const SwarfPoint *position_mm) {
  SwarfSteps steps;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    steps.motor[axis] = llround (position_mm->axis[axis] * self->steps_per_mm.axis[axis]);
  return steps;
}

static void end_merging (SwarfGrblQueue *self) {
  if (!self->is_merging)
    return;
  SwarfGrblStroke *stroke = &self->merging;
  stroke->move = self->merger.move;
  stroke->to = swarf_grbl_queue_to_mm (self, &stroke->move.steps);
  double length_mm = swarf_vector_distance (&stroke->from, &stroke->to);
  stroke->speed_mm_s = length_mm / stroke->move.time_s;
  stroke->top_speed_mm_s = length_mm / stroke->move.min_time_s;
  g_array_append_val (self->strokes, *stroke);
  self->is_merging = FALSE;
}

void swarf_grbl_queue_add (SwarfGrblQueue *self, const SwarfSteps *position, const SwarfCardMove *move,
                           SwarfGrblMotion motion, gboolean has_beam) {
  SwarfSteps from = swarf_grbl_queue_is_empty (self) ? *position : self->end;
  self->end = move->steps;
  self->last_tag = move->tag;
  if (self->is_merging && self->merging.motion == motion && self->merging.has_beam == has_beam &&
      swarf_merger_extend (&self->merger, move, SWARF_GRBL_SHORT_S))
    return;
  end_merging (self);
  swarf_merger_begin (&self->merger, &from, move);
  self->merging = (SwarfGrblStroke){ swarf_grbl_queue_to_mm (self, &from), .ends_move = TRUE, .motion = motion,
                                     .has_beam = has_beam };
  self->is_merging = TRUE;
}

gboolean swarf_grbl_queue_is_empty (const SwarfGrblQueue *self) {
  return self->strokes->len == 0 && !self->is_merging;
}

void swarf_grbl_queue_drop (SwarfGrblQueue *self) {
  g_array_set_size (self->strokes, 0);
  self->n_sent = self->n_passed = 0;
  self->done_mm = 0.0;
  self->is_merging = FALSE;
}

void swarf_grbl_queue_skip (SwarfGrblQueue *self) {
  swarf_grbl_queue_drop (self);
  self->finished_tag = self->last_tag;
}

SwarfGrblStroke *swarf_grbl_queue_peek (SwarfGrblQueue *self) {
  if (self->n_sent == self->strokes->len)
    end_merging (self);
  return self->n_sent < self->strokes->len ? swarf_grbl_queue_get (self, self->n_sent) : NULL;
}

SwarfGrblStroke *swarf_grbl_queue_cut (SwarfGrblQueue *self, double max_length_mm) {
  SwarfGrblStroke *rest = swarf_grbl_queue_peek (self);
  double n_parts = ceil (swarf_vector_distance (&rest->from, &rest->to) / max_length_mm - 1e-6);
  if (n_parts <= 1.0)
    return rest;
  SwarfGrblStroke part = *rest;
  SwarfPoint step = swarf_vector_slope (&rest->from, &rest->to, n_parts);
  part.to = rest->from = swarf_vector_add (&part.from, 1.0, &step);
  part.ends_move = FALSE;
  g_array_insert_val (self->strokes, self->n_sent, part);
  return swarf_grbl_queue_peek (self);
}

/* The shares of the stroke at which one axis is within its tolerance are a range, and all the ranges must overlap.
 * Returns how far along the nearest such point is, or -1 if there is none from `from_mm` on. */
static double locate (const SwarfGrblStroke *stroke, double from_mm, const SwarfPoint *position,
                      const SwarfPoint *tolerance_mm) {
  double length_mm = fmax (swarf_vector_distance (&stroke->from, &stroke->to), 1e-9);
  double first_mm = fmin (from_mm, length_mm), last_mm = length_mm, nearest_mm = 0.0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double slope = (stroke->to.axis[axis] - stroke->from.axis[axis]) / length_mm;
    double gone_mm = position->axis[axis] - stroke->from.axis[axis], slack_mm = tolerance_mm->axis[axis];
    if (slope == 0.0 && fabs (gone_mm) > slack_mm)
      return -1.0;
    if (slope == 0.0)
      continue;
    first_mm = fmax (first_mm, (gone_mm - copysign (slack_mm, slope)) / slope);
    last_mm = fmin (last_mm, (gone_mm + copysign (slack_mm, slope)) / slope);
    nearest_mm += gone_mm * slope;
  }
  return first_mm <= last_mm ? CLAMP (nearest_mm, first_mm, last_mm) : -1.0;
}

static void retire (SwarfGrblQueue *self, guint n_strokes) {
  for (guint i = 0; i < n_strokes; i++)
    if (swarf_grbl_queue_get (self, i)->ends_move)
      self->finished_tag = swarf_grbl_queue_get (self, i)->move.tag;
  if (n_strokes > 0)
    g_array_remove_range (self->strokes, 0, n_strokes);
  self->n_sent -= n_strokes;
}

/* Where the path passes a point twice, the earlier is taken: it is safe to think the board behind. */
static gboolean follow_from (SwarfGrblQueue *self, guint first, double from_mm, const SwarfPoint *position,
                             const SwarfPoint *tolerance_mm) {
  for (guint index = first; index < self->n_sent; index++) {
    double done_mm =
        locate (swarf_grbl_queue_get (self, index), index == first ? from_mm : 0.0, position, tolerance_mm);
    if (done_mm < 0.0)
      continue;
    guint n_behind = MIN (index, self->n_passed);
    retire (self, n_behind);
    self->n_passed = index - n_behind;
    self->done_mm = done_mm;
    return TRUE;
  }
  return FALSE;
}

/* A damaged digit can name a point further along the path, so the report after it may go back. */
gboolean swarf_grbl_queue_follow (SwarfGrblQueue *self, const SwarfPoint *position, const SwarfPoint *tolerance_mm) {
  return follow_from (self, self->n_passed, self->done_mm, position, tolerance_mm) ||
         follow_from (self, 0, 0.0, position, tolerance_mm);
}

void swarf_grbl_queue_finish (SwarfGrblQueue *self) {
  retire (self, self->n_sent);
  self->n_passed = 0;
  self->done_mm = 0.0;
}

void swarf_grbl_queue_rewind (SwarfGrblQueue *self, const SwarfPoint *position) {
  self->n_sent = self->n_passed;
  swarf_grbl_queue_finish (self);
  for (int axis = 0; axis < SWARF_N_AXES && self->strokes->len > 0; axis++)
    if (self->steps_per_mm.axis[axis] > 0.0)
      swarf_grbl_queue_get (self, 0)->from.axis[axis] = position->axis[axis];
}
