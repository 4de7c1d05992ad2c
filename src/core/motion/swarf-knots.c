#include "core/motion/swarf-knots.h"

#include "core/motion/swarf-vector.h"

/* A turn that is spread over this much travel at top speed needs no more smoothing. */
#define WIDEST_SPAN_S 0.02
/* Nor does one that is spread over this many moves, and the window stays small. */
#define MAX_LEGS_PER_SPAN 64
/* By how much a span may outgrow its neighbour. Uneven spans put ripples into the curvature. */
#define GRADE 0.75
/* The shares of the tolerance to aim at. A corner with a knot on it is predicted exactly; a run of short lines only
 * roughly. An arc is cut small, and its curvature eased in, only if its feed calls for that. */
#define CORNER_SHARE 0.985
#define CURVE_SHARE 0.8
#define ARC_SHARE 0.1
#define FAST_ARC_SHARE 0.5
/* A corner that is too tight for its feed has its control point moved outwards by up to this many tolerances. The
 * spline then swings wide by half a tolerance, and so can take a radius that is 60% greater. */
#define SWING 1.5
/* A corner is distinct if this share of its turn is left a span later. */
#define LASTING_SHARE 0.6
/* Spans this short, in tolerances, cannot stray whatever the course does. */
#define SAFE_SPACING 0.25
#define WIDEST_ARC_SPAN_RAD 0.4

void swarf_knots_init (SwarfKnots *self, SwarfCourse *course) {
  *self = (SwarfKnots){ .course = course };
  swarf_ring_init (&self->knots, sizeof (SwarfKnot));
  swarf_knots_restart (self, 0, 0.0, 0);
}

void swarf_knots_clear (SwarfKnots *self) {
  swarf_ring_clear (&self->knots);
}

void swarf_knots_restart (SwarfKnots *self, gint64 index, double at_mm, gint64 leg) {
  self->knots.first = self->knots.end = self->start = index;
  self->start_mm = at_mm;
  self->stop_leg = leg;
  *(SwarfKnot *)swarf_ring_append (&self->knots) = (SwarfKnot){ .at_mm = at_mm, .leg = leg, .step_mm = INFINITY };
}

/* The widest spacing at the end of a leg, and so how far the course must be known to choose it. */
static double get_reach_mm (const SwarfKnots *self, const SwarfLeg *leg) {
  const double *velocity = self->course->limits->velocity;
  return MAX (WIDEST_SPAN_S * MAX (velocity[SWARF_AXIS_X], velocity[SWARF_AXIS_Y]), 20.0 * leg->tolerance_mm);
}

/* The distance to which the course is known to run without a stop, having looked as far as `wanted_mm`. */
static double look_ahead (SwarfKnots *self, double wanted_mm, gboolean *stops) {
  const SwarfLeg *leg = swarf_course_get_leg (self->course, self->stop_leg);
  while (!leg->stops && leg->end_mm <= wanted_mm && self->stop_leg + 1 < self->course->legs.end)
    leg = swarf_course_get_leg (self->course, ++self->stop_leg);
  *stops = leg->stops;
  return leg->end_mm;
}

static SwarfPoint get_point (const SwarfKnots *self, double at_mm, gint64 near) {
  return swarf_leg_get_point (swarf_course_get_leg (self->course, swarf_course_find (self->course, at_mm, near)),
                              at_mm);
}

/* Knots h apart leave the spline a sixth of the course's second difference over h away from it. */
static double predict_error_mm (const SwarfKnots *self, gint64 index, double spacing_mm, double last_mm) {
  const SwarfLeg *leg = swarf_course_get_leg (self->course, index);
  double back_mm = MIN (spacing_mm, leg->end_mm - self->start_mm), on_mm = MIN (spacing_mm, last_mm - leg->end_mm);
  SwarfPoint before = get_point (self, leg->end_mm - back_mm, index);
  SwarfPoint after = get_point (self, leg->end_mm + on_mm, index);
  SwarfPoint in = swarf_vector_slope (&before, &leg->to, back_mm), out = swarf_vector_slope (&leg->to, &after, on_mm);
  return spacing_mm * swarf_vector_distance (&in, &out) / 6.0;
}

/* Whether turning at that curvature, reached over `ramp_mm`, would hold a leg's feed back. */
static gboolean is_too_tight (const SwarfKnots *self, const SwarfLeg *leg, double curvature, double ramp_mm) {
  const SwarfLimits *limits = self->course->limits;
  double speed = leg->pace.feed / leg->pace.feed_share, acceleration = speed * speed * curvature;
  for (int i = 0; i < SWARF_N_LINEAR_AXES; i++)
    if (acceleration > limits->acceleration[i] || acceleration * speed > limits->jerk[i] * ramp_mm)
      return TRUE;
  return FALSE;
}

static void measure_end (const SwarfKnots *self, gint64 index, double last_mm) {
  SwarfLeg *leg = swarf_course_get_leg (self->course, index);
  const SwarfLeg *next = swarf_course_get_leg (self->course, index + 1);
  double tolerance_mm = MIN (leg->tolerance_mm, next->tolerance_mm), widest_mm = get_reach_mm (self, leg);
  if (index + MAX_LEGS_PER_SPAN <= self->stop_leg) {
    double crowd_mm = swarf_course_get_leg (self->course, index + MAX_LEGS_PER_SPAN)->end_mm - leg->end_mm;
    widest_mm = CLAMP (crowd_mm, 0.05 * widest_mm, widest_mm);
  }
  double alone_mm = 6.0 * CORNER_SHARE * tolerance_mm / leg->turn;
  double spacing_mm = MIN (alone_mm, widest_mm);
  double room_mm = MIN (leg->end_mm - leg->start_mm, next->end_mm - next->start_mm);
  if (spacing_mm > room_mm && leg->start_mm > self->start_mm && index > self->course->legs.first)
    spacing_mm = MIN (swarf_course_get_leg (self->course, index - 1)->end_spacing_mm, widest_mm);

  for (int round = 0; round < 8; round++) {
    double share = spacing_mm > 0.6 * alone_mm ? CORNER_SHARE : CURVE_SHARE;
    double room = MIN (share * tolerance_mm / predict_error_mm (self, index, spacing_mm, last_mm), 16.0);
    if (room >= 0.995 && (room < 1.05 || spacing_mm == widest_mm))
      break;
    /* The error goes with the spacing at a corner, and with its square on a curve. */
    spacing_mm = MIN (spacing_mm * sqrt (room * cbrt (room)), widest_mm);
  }
  leg->end_spacing_mm = spacing_mm;
  /* A corner that the next ones undo is only noise, and a knot on each of those would make the spline follow it. */
  leg->is_pinned = spacing_mm > 0.6 * alone_mm && spacing_mm < 2.0 * alone_mm &&
                   predict_error_mm (self, index, spacing_mm, last_mm) > LASTING_SHARE * spacing_mm * leg->turn / 6.0;

  double wide_mm = MIN (spacing_mm * (1.0 + SWING * 2.0 / 3.0), widest_mm);
  leg->swings = !self->course->limits->has_backlash && leg->is_pinned && leg->corner == SWARF_CORNER_BLEND &&
                2.0 * wide_mm <= room_mm && is_too_tight (self, leg, leg->turn / spacing_mm, spacing_mm);
  if (leg->swings)
    leg->end_spacing_mm = wide_mm;
}

static double get_arc_spacing_mm (const SwarfKnots *self, const SwarfLeg *leg) {
  if (leg->spin_rad_mm == 0.0)
    return INFINITY;
  double curvature = swarf_leg_bound_derivative (leg, 2), whole_mm = sqrt (6.0 * leg->tolerance_mm / curvature);
  gboolean is_fast =
      leg->corner != SWARF_CORNER_BLEND || is_too_tight (self, leg, curvature, whole_mm * sqrt (ARC_SHARE));
  return MIN (whole_mm * sqrt (is_fast ? FAST_ARC_SHARE : ARC_SHARE), WIDEST_ARC_SPAN_RAD / leg->spin_rad_mm);
}

/* NULL if more course is needed to give the leg its spacings. */
static const SwarfLeg *get_measured_leg (SwarfKnots *self, gint64 index) {
  for (; self->n_measured <= index; self->n_measured++) {
    if (self->n_measured == self->course->legs.end)
      return NULL;
    SwarfLeg *leg = swarf_course_get_leg (self->course, self->n_measured);
    gboolean stops;
    double wanted_mm = leg->end_mm + get_reach_mm (self, leg);
    double last_mm = look_ahead (self, wanted_mm, &stops);
    if (!stops && last_mm <= wanted_mm)
      return NULL;
    leg->arc_spacing_mm = get_arc_spacing_mm (self, leg);
    leg->end_spacing_mm = INFINITY;
    if (!leg->stops)
      measure_end (self, self->n_measured, last_mm);
  }
  return swarf_course_get_leg (self->course, index);
}

/* The widest span that is graded down to `spacing_mm` by the time that it has gone `ahead_mm`. */
static double grade (double spacing_mm, double ahead_mm) {
  return spacing_mm + MAX (ahead_mm - spacing_mm, 0.0) * (GRADE / (1.0 + GRADE));
}

/* Along a line the spline is the line, whatever the knots, so one span covers all but two spans at each end. */
static gboolean leap (const SwarfKnots *self, const SwarfLeg *leg, SwarfKnot *knot) {
  if (leg->spin_rad_mm > 0.0 || swarf_knots_get (self, self->knots.end - 3)->at_mm < leg->start_mm)
    return FALSE;
  double goal_mm = leg->stops ? leg->end_mm : leg->end_mm - 2.0 * leg->end_spacing_mm;
  if (!leg->stops && goal_mm < knot->at_mm + leg->end_spacing_mm)
    return FALSE;
  knot->at_mm = goal_mm;
  knot->step_mm = leg->end_spacing_mm;
  return TRUE;
}

/* Takes the widest step that the legs ahead allow, shortened so that even steps land on the next corner or stop. */
static gboolean step (SwarfKnots *self, SwarfKnot *knot) {
  const SwarfLeg *pin = NULL;
  double step_mm = knot->step_mm;
  for (gint64 i = knot->leg;; i++) {
    const SwarfLeg *leg = get_measured_leg (self, i);
    if (leg == NULL)
      return FALSE;
    double ahead_mm = leg->end_mm - knot->at_mm;
    if (leg->spin_rad_mm > 0.0)
      step_mm = fmin (step_mm, grade (leg->arc_spacing_mm, leg->start_mm - knot->at_mm));
    if (!leg->stops)
      step_mm = fmin (step_mm, grade (leg->end_spacing_mm, ahead_mm - leg->end_spacing_mm));
    if (pin == NULL && (leg->stops || leg->is_pinned))
      pin = leg;
    if (leg->stops || grade (0.0, ahead_mm) > step_mm)
      break;
  }

  double from_mm = knot->at_mm;
  step_mm = MAX (step_mm, 1e-14 * from_mm); /* Or rounding would swallow it. */
  knot->at_mm += step_mm;
  knot->step_mm = step_mm * (1.0 + GRADE);
  if (pin != NULL) {
    gboolean is_last_step = pin->end_mm - from_mm < 1.3 * pin->end_spacing_mm;
    double goal_mm = is_last_step ? pin->end_mm : pin->end_mm - pin->end_spacing_mm;
    double n_steps = ceil ((goal_mm - from_mm) / step_mm - 0.001);
    if (n_steps <= 6.0)
      knot->at_mm = n_steps <= 1.0 ? goal_mm : from_mm + (goal_mm - from_mm) / n_steps;
    /* Equal spans on both sides put a control point on the corner itself. */
    if (knot->at_mm == pin->end_mm)
      knot->step_mm = knot->at_mm - from_mm;
  }
  return TRUE;
}

gboolean swarf_knots_extend (SwarfKnots *self) {
  SwarfKnot knot = *swarf_knots_get (self, self->knots.end - 1);
  const SwarfLeg *leg = knot.stops ? NULL : get_measured_leg (self, knot.leg);
  if (leg == NULL || !(leap (self, leg, &knot) || step (self, &knot)))
    return FALSE;
  knot.swings = FALSE;
  while (knot.at_mm >= leg->end_mm && !leg->stops) {
    knot.swings = leg->swings && knot.at_mm == leg->end_mm;
    leg = swarf_course_get_leg (self->course, ++knot.leg);
  }
  knot.stops = knot.at_mm >= leg->end_mm;
  knot.at_mm = MIN (knot.at_mm, leg->end_mm);
  *(SwarfKnot *)swarf_ring_append (&self->knots) = knot;
  return TRUE;
}

static double shrink (double spacing_mm, double factor, double widest_mm, double safe_mm) {
  return MIN (spacing_mm, MAX (factor * MIN (spacing_mm, widest_mm), safe_mm));
}

void swarf_knots_tighten (SwarfKnots *self, gint64 index, double factor, gboolean arcs_too) {
  const SwarfKnot *from = swarf_knots_get (self, index - 1), *to = swarf_knots_get (self, index + 2);
  double widest_mm = 0.0;
  for (gint64 i = index - 1; i <= index + 1; i++)
    widest_mm = MAX (widest_mm, swarf_knots_get (self, i + 1)->at_mm - swarf_knots_get (self, i)->at_mm);
  gint64 first = swarf_course_find (self->course, from->at_mm, from->leg);
  for (gint64 i = first; i <= to->leg && i < self->n_measured; i++) {
    SwarfLeg *leg = swarf_course_get_leg (self->course, i);
    double safe_mm = SAFE_SPACING * leg->tolerance_mm;
    if (leg->end_mm <= to->at_mm && !leg->stops) {
      safe_mm = MIN (safe_mm, SAFE_SPACING * swarf_course_get_leg (self->course, i + 1)->tolerance_mm);
      leg->end_spacing_mm = shrink (leg->end_spacing_mm, factor, widest_mm, safe_mm);
    }
    if (leg->spin_rad_mm > 0.0 && (arcs_too || first == to->leg))
      leg->arc_spacing_mm = shrink (leg->arc_spacing_mm, factor, widest_mm, safe_mm);
  }
}

/* Moving a control point by d moves the spline at its knot by 2d / 3, which pays for spacing wider than the tolerance
 * would allow. It stays inside the travel, and so the spline does. */
static void swing_wide (const SwarfKnots *self, gint64 corner, double spacing_mm, SwarfPoint *control) {
  const SwarfLeg *leg = swarf_course_get_leg (self->course, corner),
                 *next = swarf_course_get_leg (self->course, corner + 1);
  const SwarfLimits *limits = self->course->limits;
  double tolerance_mm = MIN (leg->tolerance_mm, next->tolerance_mm);
  double excess_mm = spacing_mm * leg->turn / 6.0 - CORNER_SHARE * tolerance_mm;
  double factor = MAX (1.5 * excess_mm, 0.0) / leg->turn;
  SwarfPoint in = swarf_leg_get_tangent (leg, leg->end_mm), out = swarf_leg_get_tangent (next, leg->end_mm);
  for (int i = 0; i < SWARF_N_AXES; i++) {
    double on_track = control->axis[i], wide = on_track + factor * (in.axis[i] - out.axis[i]);
    control->axis[i] = CLAMP (wide, MIN (limits->min[i], on_track), MAX (limits->max[i], on_track));
  }
}

SwarfPoint swarf_knots_get_control (const SwarfKnots *self, gint64 index) {
  const SwarfKnot *knot = swarf_knots_get (self, index);
  double back_mm = knot->at_mm - swarf_knots_get (self, index - 1)->at_mm;
  double on_mm = swarf_knots_get (self, index + 1)->at_mm - knot->at_mm;
  SwarfPoint control = get_point (self, knot->at_mm + (on_mm - back_mm) / 3.0, knot->leg);
  if (knot->swings && back_mm > 0.0)
    swing_wide (self, knot->leg - 1, MIN (back_mm, on_mm), &control);
  return control;
}
