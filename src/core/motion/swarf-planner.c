/* Moves become the course, the course cells, and the cells steps, each only when the stage after it runs out. This file
 * plays the steps and gives out the other operations as the tool passes them. docs/motion.md has the method. */
#include "core/motion/swarf-planner.h"

#include "core/motion/swarf-backlash.h"
#include "core/motion/swarf-ramp.h"
#include "core/motion/swarf-scout.h"
#include "core/motion/swarf-shape.h"
#include "core/motion/swarf-sweep.h"
#include "core/motion/swarf-vector.h"
#include "core/profile/swarf-motors.h"

/* With this many operations waiting and still too little path to go on, it stops at their end instead. */
#define MAX_WAITING_OPS 65536
#define MIN_CELLS_PER_REFILL 4
#define SPANS_PER_PREPARATION 4

typedef struct {
  double at_mm;
  SwarfOp op; /* One with the kind of a move is the planner's own: the motors take up the slack `move.to`. */
} Event;

struct _SwarfPlanner {
  SwarfProfile *profile;
  SwarfLimits limits, rapid_limits;
  SwarfJoints joints;
  SwarfBacklash backlash;
  SwarfCourse course;
  SwarfShape shape;
  SwarfWindow window;
  SwarfSweep sweep;
  SwarfScout scout;
  SwarfRing events;
  SwarfStopwatch *stopwatch; /* Or NULL. */
  gboolean flushed;
  gboolean cannot_wait;
  gint64 wanted_cell; /* The timing waits for this cell, or for a stop. -1 if it does not wait. */

  gboolean is_stepping;
  SwarfStep step;
  double elapsed_s; /* Of the step. */
  double passed_mm; /* On the course, when the step began. */
  gint64 leg;       /* That the tool was then on. */
  SwarfPoint rest;  /* Where it last stopped. */

  SwarfRamp take_ups[SWARF_N_AXES]; /* The last way of each motor's slack. */
  double take_up_s, taken_up_s;     /* How long the longest lasts, and how much of that has passed. */
};

SwarfPlanner *swarf_planner_new (const SwarfProfile *profile, const SwarfPoint *start) {
  SwarfPlanner *self = g_new0 (SwarfPlanner, 1);
  self->profile = swarf_motors_dup_planning_profile (profile);
  swarf_limits_init (&self->limits, self->profile);
  swarf_limits_init_for_rapids (&self->rapid_limits, self->profile);
  swarf_joints_init (&self->joints, self->profile);
  swarf_backlash_init (&self->backlash, &self->joints, start, &(SwarfPoint){ 0 });
  swarf_course_init (&self->course, &self->limits, &self->rapid_limits, start);
  swarf_shape_init (&self->shape, &self->course);
  self->window = (SwarfWindow){ .limits = &self->limits, .factors = { 1.0, 1.0, 1.0 } };
  swarf_ring_init (&self->window.cells, sizeof (SwarfCell));
  swarf_scout_init (&self->scout, &self->limits);
  swarf_ring_init (&self->events, sizeof (Event));
  self->wanted_cell = -1;
  self->rest = *start;
  return self;
}

void swarf_planner_set_slack (SwarfPlanner *self, const SwarfPoint *slack) {
  self->backlash.slack = *slack;
  for (int i = 0; i < SWARF_N_AXES; i++)
    self->take_ups[i].end.position = slack->axis[i];
}

void swarf_planner_set_stopwatch (SwarfPlanner *self, SwarfStopwatch *stopwatch) {
  self->stopwatch = stopwatch;
}

void swarf_planner_free (SwarfPlanner *self) {
  for (gint64 i = self->events.first; i < self->events.end; i++)
    swarf_op_clear (&((Event *)swarf_ring_get (&self->events, i))->op);
  swarf_ring_clear (&self->events);
  swarf_scout_clear (&self->scout);
  swarf_ring_clear (&self->window.cells);
  swarf_shape_clear (&self->shape);
  swarf_course_clear (&self->course);
  swarf_profile_unref (self->profile);
  g_free (self);
}

static gboolean needs_rest (const SwarfOp *event) {
  return event->kind == SWARF_OP_MOVE || swarf_op_needs_rest (event);
}

static void add_event (SwarfPlanner *self, const SwarfOp *op) {
  Event *event = swarf_ring_append (&self->events);
  event->at_mm = self->course.end_mm;
  swarf_op_copy (&event->op, op);
  if (needs_rest (op))
    swarf_course_add_stop (&self->course);
}

/* An axis stands while its motor crosses the backlash, so the others must stand too, or leave the path. */
static void add_move_with_backlash (SwarfPlanner *self, const SwarfOp *op) {
  SwarfOp part = *op;
  for (double start = 0.0; start < 1.0;) {
    double end = swarf_backlash_find_turn (&self->backlash, &op->move, start);
    part.move = swarf_move_get_joined_part (&op->move, start, end);
    if (swarf_backlash_go (&self->backlash, &part.move.to))
      add_event (self, &(SwarfOp){ SWARF_OP_MOVE, .move.to = self->backlash.slack });
    swarf_course_add_move (&self->course, &part);
    start = end;
  }
}

void swarf_planner_push (SwarfPlanner *self, const SwarfOp *op) {
  double start_mm = self->course.end_mm;
  self->flushed = FALSE;
  if (op->kind != SWARF_OP_MOVE)
    add_event (self, op);
  else if (self->limits.has_backlash)
    add_move_with_backlash (self, op);
  else
    swarf_course_add_move (&self->course, op);
  if (self->stopwatch != NULL && op->kind == SWARF_OP_MOVE)
    swarf_stopwatch_mark_move (self->stopwatch, start_mm, self->course.end_mm);
}

void swarf_planner_flush (SwarfPlanner *self) {
  self->flushed = TRUE;
  swarf_course_add_stop (&self->course);
}

static const SwarfCell *get_cell (const SwarfPlanner *self) {
  return swarf_window_get_cell (&self->window, self->window.cells.first);
}

static double to_track_mm (const SwarfCell *cell, double position) {
  return MIN (cell->start_mm + position, cell->end_mm);
}

/* Forgets the legs that neither the tool nor the shape needs any more. */
static void pass (SwarfPlanner *self, double at_mm) {
  self->passed_mm = at_mm;
  self->leg = swarf_course_find (&self->course, at_mm, self->leg);
  const SwarfKnots *knots = &self->shape.knots;
  double needed_mm = MIN (at_mm, swarf_knots_get (knots, knots->knots.first)->at_mm);
  for (SwarfRing *legs = &self->course.legs; legs->first < self->leg; legs->first++)
    if (swarf_course_get_leg (&self->course, legs->first)->end_mm >= needed_mm)
      break;
}

static void finish_step (SwarfPlanner *self) {
  const SwarfCell *cell = get_cell (self);
  self->is_stepping = FALSE;
  self->window.motion = self->step.end;
  pass (self, self->step.leaves_cell ? cell->end_mm : to_track_mm (cell, self->step.end.position));
  if (self->stopwatch != NULL)
    swarf_stopwatch_pass_stride (self->stopwatch, &self->step.stride, cell->start_mm, self->passed_mm);
  if (self->step.leaves_cell) {
    const SwarfLeg *leg = swarf_course_get_leg (&self->course, self->leg);
    gboolean ends_move = leg->stops && leg->end_mm == cell->end_mm;
    self->rest = ends_move ? leg->to : swarf_cubic_get_point (&cell->cubic, cell->length_mm);
    self->window.motion.position = 0.0;
    self->window.cells.first++;
    if (swarf_ring_count (&self->window.cells) == 0)
      self->window.motion = (SwarfMotion){ 0 };
  }
}

static gboolean has_room_for_ops (const SwarfPlanner *self) {
  return self->course.legs.end - self->leg + swarf_ring_count (&self->events) < MAX_WAITING_OPS;
}

SwarfPrepared swarf_planner_prepare (SwarfPlanner *self) {
  SwarfRing *cells = &self->window.cells;
  self->cannot_wait = TRUE;
  self->wanted_cell = -1; /* The timing may find that these cells are enough. */
  for (int i = 0; i < SPANS_PER_PREPARATION; i++) {
    if (!swarf_window_can_grow (&self->window))
      return SWARF_PREPARED_ALL;
    if (!swarf_shape_make_cells (&self->shape, cells))
      return !self->flushed && has_room_for_ops (self) ? SWARF_PREPARED_HUNGRY : SWARF_PREPARED_ALL;
  }
  return SWARF_PREPARED_SOME;
}

gboolean swarf_planner_is_moving (const SwarfPlanner *self) {
  const SwarfMotion *motion = &self->window.motion;
  return self->is_stepping || motion->velocity > 0.0 || motion->acceleration != 0.0 ||
         self->taken_up_s < self->take_up_s;
}

/* Makes the cells that the timing waits for. FALSE if that needs more operations. */
static gboolean refill (SwarfPlanner *self) {
  SwarfRing *cells = &self->window.cells;
  while (cells->end <= self->wanted_cell) {
    if (!swarf_shape_make_cells (&self->shape, cells)) {
      if (has_room_for_ops (self))
        return FALSE;
      swarf_course_add_stop (&self->course);
      if (!swarf_shape_make_cells (&self->shape, cells))
        return FALSE;
    }
    if (swarf_ring_count (cells) > 0 && swarf_window_get_cell (&self->window, cells->end - 1)->stops)
      break;
  }
  self->wanted_cell = -1;
  return TRUE;
}

/* SWARF_PLAN_MOVED if there is now a step under way. */
static SwarfPlan begin_step (SwarfPlanner *self) {
  SwarfWindow *window = &self->window;
  for (;;) {
    gboolean is_starved = !refill (self);
    if (is_starved && !(self->cannot_wait && swarf_planner_is_moving (self)))
      return self->flushed ? SWARF_PLAN_EMPTY : window->hold ? SWARF_PLAN_HELD : SWARF_PLAN_HUNGRY;
    gint64 n_cells = swarf_ring_count (&window->cells);
    SwarfTiming timing = SWARF_TIMING_SHORT;
    window->is_starved = is_starved;
    if (n_cells > 0)
      timing = self->limits.limits_jerk ? swarf_scout_get_step (&self->scout, window, &self->step)
                                        : swarf_sweep_get_step (&self->sweep, window, &self->step);
    window->is_starved = FALSE;
    if (timing == SWARF_TIMING_HELD)
      return SWARF_PLAN_HELD;
    if (timing == SWARF_TIMING_STEP)
      break;
    /* Growing by a share keeps the work of looking again in proportion to the cells. */
    self->wanted_cell = window->cells.end + MAX (n_cells / 2, MIN_CELLS_PER_REFILL);
  }
  self->is_stepping = TRUE;
  self->wanted_cell = -1;
  self->elapsed_s = 0.0;
  return SWARF_PLAN_MOVED;
}

/* When in the step under way the tool passes an event. Infinite if not before its end. */
static double get_event_time_s (const SwarfPlanner *self, const Event *event) {
  const SwarfCell *cell = get_cell (self);
  if (event->at_mm >= to_track_mm (cell, self->step.end.position))
    return INFINITY;
  return swarf_stride_find_time (&self->step.stride, event->at_mm - cell->start_mm);
}

/* An event that needs rest is at a stop. Only leaving the cell before it gets there; rounding does not. */
static gboolean has_reached (const SwarfPlanner *self, const Event *event) {
  if (event == NULL || event->at_mm > self->passed_mm)
    return FALSE;
  return !needs_rest (&event->op) || self->window.motion.position == 0.0;
}

static SwarfPlan give_event (SwarfPlanner *self, const Event *next, SwarfOp *event) {
  if (self->window.hold && needs_rest (&next->op))
    return SWARF_PLAN_HELD;
  *event = next->op;
  self->events.first++;
  return SWARF_PLAN_EVENT;
}

static SwarfPlan follow_path (SwarfPlanner *self, double *time_s, SwarfOp *event) {
  const Event *next = swarf_ring_count (&self->events) > 0 ? swarf_ring_get (&self->events, self->events.first) : NULL;
  for (;;) {
    if (!self->is_stepping) {
      if (has_reached (self, next))
        return give_event (self, next, event);
      SwarfPlan plan = begin_step (self);
      if (plan != SWARF_PLAN_MOVED)
        return plan;
    }
    double event_s = next != NULL ? get_event_time_s (self, next) : INFINITY;
    double left_s = MAX (MIN (event_s, self->step.stride.time_s) - self->elapsed_s, 0.0);
    if (*time_s < left_s) {
      self->elapsed_s += *time_s;
      *time_s = 0.0;
      return SWARF_PLAN_MOVED;
    }
    self->elapsed_s += left_s;
    *time_s -= left_s;
    if (next != NULL && isfinite (event_s))
      return give_event (self, next, event);
    finish_step (self);
  }
}

static void begin_take_up (SwarfPlanner *self, const SwarfPoint *slack) {
  self->take_up_s = self->taken_up_s = 0.0;
  for (int i = 0; i < SWARF_N_AXES; i++) {
    const SwarfAxisProfile *axis = &self->profile->axes[i];
    SwarfRamp *ramp = &self->take_ups[i];
    if (ramp->end.position == slack->axis[i])
      *ramp = (SwarfRamp){ .end = ramp->end };
    else
      *ramp = swarf_ramp_to_target (axis, ramp->end, slack->axis[i], axis->max_velocity);
    self->take_up_s = MAX (self->take_up_s, ramp->time_s);
  }
  if (self->stopwatch != NULL)
    swarf_stopwatch_pass_evenly (self->stopwatch, self->passed_mm, self->stopwatch->moving_s + self->take_up_s);
}

SwarfPlan swarf_planner_advance (SwarfPlanner *self, double *time_s, SwarfOp *event) {
  for (;;) {
    double left_s = self->take_up_s - self->taken_up_s;
    if (*time_s < left_s) {
      self->taken_up_s += *time_s;
      *time_s = 0.0;
      return SWARF_PLAN_MOVED;
    }
    self->taken_up_s = self->take_up_s;
    *time_s -= left_s;
    SwarfPlan plan = follow_path (self, time_s, event);
    if (plan != SWARF_PLAN_EVENT || event->kind != SWARF_OP_MOVE)
      return plan;
    begin_take_up (self, &event->move.to);
  }
}

static SwarfMotion get_motion (const SwarfPlanner *self) {
  return self->is_stepping ? swarf_stride_get_motion (&self->step.stride, self->elapsed_s) : self->window.motion;
}

SwarfPlanPoint swarf_planner_get_point (const SwarfPlanner *self) {
  SwarfPlanPoint point = { .position = self->rest };
  SwarfMotion motion = get_motion (self);
  double at_mm = self->passed_mm;
  for (int i = 0; i < SWARF_N_AXES && self->limits.has_backlash; i++)
    point.slack.axis[i] = swarf_ramp_get_motion (&self->take_ups[i], self->taken_up_s).position;
  if (motion.position > 0.0 || motion.velocity > 0.0) {
    const SwarfCell *cell = get_cell (self);
    SwarfPoint tangent = swarf_cubic_get_tangent (&cell->cubic, motion.position);
    point.position = swarf_cubic_get_point (&cell->cubic, motion.position);
    point.speed_mm_s = MAX (motion.velocity, 0.0) * swarf_vector_length_mm (&tangent);
    at_mm = to_track_mm (cell, motion.position);
  }
  if (at_mm > 0.0) {
    const SwarfLeg *leg = swarf_course_get_leg (&self->course, swarf_course_find (&self->course, at_mm, self->leg));
    point.place = leg->place;
    point.block = leg->block;
  }
  return point;
}

/* Cuts the step under way short, so that the timing decides again from this instant. */
static void interrupt (SwarfPlanner *self) {
  if (self->is_stepping) {
    SwarfMotion now = get_motion (self);
    now.position = MIN (now.position, get_cell (self)->length_mm);
    now.velocity = MAX (now.velocity, 0.0);
    self->window.motion = self->step.stride.start = now;
    self->step.stride.time_s -= self->elapsed_s;
    pass (self, to_track_mm (get_cell (self), now.position));
  }
  if (self->limits.limits_jerk)
    swarf_scout_interrupt (&self->scout, self->is_stepping ? &self->step : NULL);
  else
    swarf_sweep_interrupt (&self->sweep);
  self->is_stepping = FALSE;
  self->wanted_cell = -1;
}

void swarf_planner_set_hold (SwarfPlanner *self, gboolean hold) {
  if (!hold == !self->window.hold)
    return;
  self->window.hold = hold;
  interrupt (self);
}

void swarf_planner_set_overrides (SwarfPlanner *self, double feed_factor, double rapid_factor) {
  g_return_if_fail (feed_factor >= 0.0 && rapid_factor >= 0.0);
  double *factors = self->window.factors;
  if (feed_factor == factors[SWARF_OVERRIDE_FEED] && rapid_factor == factors[SWARF_OVERRIDE_RAPID])
    return;
  factors[SWARF_OVERRIDE_FEED] = feed_factor;
  factors[SWARF_OVERRIDE_RAPID] = rapid_factor;
  interrupt (self);
}
