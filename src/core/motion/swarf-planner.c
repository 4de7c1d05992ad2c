/* Runs each move from rest to rest, exactly on the path. */
#include "core/motion/swarf-planner.h"

#include <math.h>

#include "core/motion/swarf-ramp.h"

struct _SwarfPlanner {
  SwarfAxisProfile axes[SWARF_N_AXES];
  GQueue ops;
  gboolean flushed, hold, must_replan;
  double feed_factor, rapid_factor;
  SwarfPlanPoint point;
  SwarfRamp ramp; /* Of the share of the first move. */
  double elapsed_s;
};

SwarfPlanner *swarf_planner_new (const SwarfProfile *profile, const SwarfPoint *start) {
  SwarfPlanner *self = g_new0 (SwarfPlanner, 1);
  for (int i = 0; i < SWARF_N_AXES; i++)
    self->axes[i] = profile->axes[i];
  self->feed_factor = self->rapid_factor = 1.0;
  self->point.position = *start;
  self->must_replan = TRUE;
  return self;
}

static void free_op (gpointer op) {
  swarf_op_clear (op);
  g_free (op);
}

void swarf_planner_free (SwarfPlanner *self) {
  g_queue_clear_full (&self->ops, free_op);
  g_free (self);
}

void swarf_planner_push (SwarfPlanner *self, const SwarfOp *op) {
  self->flushed = FALSE;
  if (op->kind == SWARF_OP_MOVE && swarf_move_get_feed_length (&op->move) == 0.0)
    return;
  SwarfOp *copy = g_new (SwarfOp, 1);
  swarf_op_copy (copy, op);
  g_queue_push_tail (&self->ops, copy);
}

void swarf_planner_flush (SwarfPlanner *self) {
  self->flushed = TRUE;
}

/* An arc gives half of the acceleration and two thirds of the jerk to turning. */
static SwarfAxisProfile get_share_limits (const SwarfPlanner *self, const SwarfMove *move) {
  double velocity = INFINITY, acceleration = INFINITY, jerk = INFINITY, sweep = move->arc.sweep_rad;
  for (int i = 0; i < SWARF_N_AXES; i++) {
    gboolean turns = swarf_move_is_arc (move) && i < SWARF_N_LINEAR_AXES;
    double reach = turns ? swarf_move_get_length_mm (move) : fabs (move->to.axis[i] - move->from.axis[i]);
    if (reach == 0.0)
      continue;
    velocity = fmin (velocity, self->axes[i].max_velocity / reach);
    acceleration = fmin (acceleration, self->axes[i].max_acceleration / reach / (turns ? 2.0 : 1.0));
    if (self->axes[i].max_jerk > 0.0)
      jerk = fmin (jerk, self->axes[i].max_jerk / reach / (turns ? 3.0 : 1.0));
  }
  if (sweep > 0.0) {
    velocity = fmin (velocity, fmin (sqrt (acceleration / sweep), cbrt (jerk / (sweep * sweep))));
    velocity = fmin (velocity, jerk / (3.0 * sweep * acceleration));
  }
  return (SwarfAxisProfile){ .max_velocity = velocity,
                             .max_acceleration = acceleration,
                             .max_jerk = isinf (jerk) ? 0.0 : jerk };
}

static void replan (SwarfPlanner *self, const SwarfMove *move) {
  SwarfAxisProfile limits = get_share_limits (self, move);
  SwarfMotion now = swarf_ramp_get_motion (&self->ramp, self->elapsed_s);
  double speed = limits.max_velocity * self->rapid_factor;
  if (move->kind == SWARF_MOVE_FEED)
    speed = move->feed / swarf_move_get_feed_length (move) * (move->ignores_override ? 1.0 : self->feed_factor);
  if (self->hold || speed <= 0.0)
    self->ramp = swarf_ramp_to_rest (&limits, now);
  else
    self->ramp = swarf_ramp_to_target (&limits, now, 1.0, fmin (speed, limits.max_velocity));
  self->elapsed_s = 0.0;
  self->must_replan = FALSE;
}

static void run_move (SwarfPlanner *self, const SwarfOp *op, double *time_s) {
  if (self->must_replan)
    replan (self, &op->move);
  double left_s = self->ramp.time_s - self->elapsed_s;
  self->elapsed_s = *time_s < left_s ? self->elapsed_s + *time_s : self->ramp.time_s;
  *time_s -= fmin (*time_s, left_s);
  SwarfMotion now = swarf_ramp_get_motion (&self->ramp, self->elapsed_s);
  self->point = (SwarfPlanPoint){ swarf_move_get_point (&op->move, CLAMP (now.position, 0.0, 1.0)),
                                  now.velocity * swarf_move_get_length_mm (&op->move), op->place, op->block };
}

SwarfPlan swarf_planner_advance (SwarfPlanner *self, double *time_s, SwarfOp *event) {
  for (SwarfOp *op; (op = g_queue_peek_head (&self->ops)) != NULL;) {
    if (op->kind != SWARF_OP_MOVE) {
      if (self->hold && swarf_op_needs_rest (op))
        return SWARF_PLAN_HELD;
      *event = *op;
      g_free (g_queue_pop_head (&self->ops));
      return SWARF_PLAN_EVENT;
    }
    run_move (self, op, time_s);
    if (self->elapsed_s < self->ramp.time_s)
      return SWARF_PLAN_MOVED;
    if (self->ramp.end.position < 1.0)
      return SWARF_PLAN_HELD;
    free_op (g_queue_pop_head (&self->ops));
    self->ramp = (SwarfRamp){ 0 };
    self->must_replan = TRUE;
  }
  if (self->flushed)
    return SWARF_PLAN_EMPTY;
  return self->hold ? SWARF_PLAN_HELD : SWARF_PLAN_HUNGRY;
}

SwarfPlanPoint swarf_planner_get_point (const SwarfPlanner *self) {
  return self->point;
}

void swarf_planner_set_hold (SwarfPlanner *self, gboolean hold) {
  self->must_replan |= hold != self->hold;
  self->hold = hold;
}

void swarf_planner_set_overrides (SwarfPlanner *self, double feed_factor, double rapid_factor) {
  self->must_replan |= feed_factor != self->feed_factor || rapid_factor != self->rapid_factor;
  self->feed_factor = feed_factor;
  self->rapid_factor = rapid_factor;
}
