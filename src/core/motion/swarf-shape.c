#include "core/motion/swarf-shape.h"

#include "core/motion/swarf-vector.h"

/* Spans held back, so that the knots of a later one can still be moved. */
#define N_HELD_SPANS 14
#define MAX_TIGHTENINGS 100
/* The rest of the tolerance covers rounding, and arcs that the course takes as lines. */
#define PROVED_SHARE 0.995
/* A span is cut into cells whose tangent changes by about this much. With no jerk limit the acceleration can change
 * only from one cell to the next, so they must be finer. */
#define CELL_TURN 0.03
#define JERK_CELL_TURN 0.1
#define MAX_CELLS_PER_SPAN 32

void swarf_shape_init (SwarfShape *self, SwarfCourse *course) {
  *self = (SwarfShape){ .end = course->end };
  swarf_knots_init (&self->knots, course);
  swarf_ring_init (&self->spans, sizeof (SwarfCubic));
}

void swarf_shape_clear (SwarfShape *self) {
  swarf_knots_clear (&self->knots);
  swarf_ring_clear (&self->spans);
}

/* The span from knot `index` depends on the six knots t from two before it. The differences of its four control points
 * give the derivatives. */
static SwarfCubic fit_span (const SwarfShape *self, gint64 index) {
  double t[6];
  for (int i = 0; i < 6; i++)
    t[i] = swarf_knots_get (&self->knots, index - 2 + i)->at_mm;
  SwarfPoint controls[4], slopes[3], bends[2];
  for (int i = 0; i < 4; i++)
    controls[i] = swarf_knots_get_control (&self->knots, index - 1 + i);
  for (int i = 0; i < 3; i++)
    slopes[i] = swarf_vector_slope (&controls[i], &controls[i + 1], (t[i + 3] - t[i]) / 3.0);
  for (int i = 0; i < 2; i++)
    bends[i] = swarf_vector_slope (&slopes[i], &slopes[i + 1], (t[i + 3] - t[i + 1]) / 2.0);

  double before_mm = t[2] - t[1], length_mm = t[3] - t[2];
  SwarfCubic span = { .first = swarf_vector_add (&slopes[0], 0.5 * before_mm, &bends[0]),
                      .second = bends[0],
                      .third = swarf_vector_slope (&bends[0], &bends[1], length_mm) };
  span.point = swarf_vector_add (&controls[1], (before_mm - length_mm) / 3.0, &span.first);
  span.point = swarf_vector_add (&span.point, before_mm * length_mm / 6.0, &span.second);
  return span;
}

/* Along a line the gap between span and course is a cubic, which lies between its Bézier points. Along an arc it is
 * within  length⁴ / 384  times the fourth derivative of the cubic with the same ends and end slopes. */
static double bound_gap_mm (const SwarfCubic *span, double span_mm, const SwarfLeg *leg, double from_mm, double to_mm) {
  double length_mm = to_mm - from_mm, square = 0.0;
  for (int side = 0; side < 2; side++) {
    double at_mm = side == 0 ? from_mm : to_mm;
    SwarfPoint point = swarf_cubic_get_point (span, at_mm - span_mm), on_leg = swarf_leg_get_point (leg, at_mm);
    SwarfPoint tangent = swarf_cubic_get_tangent (span, at_mm - span_mm), along = swarf_leg_get_tangent (leg, at_mm);
    SwarfPoint gap = swarf_vector_add (&point, -1.0, &on_leg), slope = swarf_vector_add (&tangent, -1.0, &along);
    SwarfPoint inner = swarf_vector_add (&gap, (side == 0 ? length_mm : -length_mm) / 3.0, &slope);
    double outer_square = swarf_vector_square (&gap), inner_square = swarf_vector_square (&inner);
    square = MAX (square, MAX (outer_square, inner_square));
  }
  if (leg->spin_rad_mm == 0.0)
    return sqrt (square);
  return sqrt (square) + length_mm * length_mm * length_mm * length_mm / 384.0 * swarf_leg_bound_derivative (leg, 4);
}

/* The greatest share of the tolerance that a span may use. It compares points at the same distance, so the spline
 * also passes every point of the course, and in order. */
static double bound_error (const SwarfShape *self, gint64 index, const SwarfCubic *span) {
  const SwarfKnot *from = swarf_knots_get (&self->knots, index), *to = swarf_knots_get (&self->knots, index + 1);
  double worst = 0.0;
  for (gint64 i = from->leg; i <= to->leg; i++) {
    const SwarfLeg *leg = swarf_course_get_leg (self->knots.course, i);
    double gap_mm =
        bound_gap_mm (span, from->at_mm, leg, MAX (from->at_mm, leg->start_mm), MIN (to->at_mm, leg->end_mm));
    worst = MAX (worst, gap_mm / leg->tolerance_mm);
  }
  return worst;
}

static SwarfCell *add_cell (const SwarfShape *self, SwarfRing *cells, const SwarfCubic *cubic, double length_mm,
                            const SwarfPace *pace) {
  SwarfCell *cell = swarf_ring_append (cells);
  *cell = (SwarfCell){ .cubic = *cubic, .length_mm = length_mm };
  const SwarfCourse *course = self->knots.course;
  swarf_cell_set_limits (cell, pace->override == SWARF_OVERRIDE_RAPID ? course->rapid_limits : course->limits, pace);
  return cell;
}

static void add_cells (const SwarfShape *self, SwarfRing *cells, const SwarfCubic *span, double span_mm, double from_mm,
                       double to_mm, const SwarfPace *pace) {
  SwarfPoint last = swarf_vector_add (&span->second, to_mm - span_mm, &span->third);
  double bend = sqrt (MAX (swarf_vector_square (&span->second), swarf_vector_square (&last)));
  double turn = self->knots.course->limits->limits_jerk ? JERK_CELL_TURN : CELL_TURN;
  int n_cells = (int)MIN (1.0 + bend * (to_mm - from_mm) / turn, MAX_CELLS_PER_SPAN);
  for (; from_mm < to_mm; n_cells--) {
    double end_mm = n_cells > 1 ? from_mm + (to_mm - from_mm) / n_cells : to_mm;
    SwarfCubic cubic = swarf_cubic_shift (span, from_mm - span_mm);
    SwarfCell *cell = add_cell (self, cells, &cubic, end_mm - from_mm, pace);
    cell->start_mm = from_mm;
    cell->end_mm = from_mm = end_mm;
  }
}

static gboolean is_same_pace (const SwarfPace *a, const SwarfPace *b) {
  return a->override == b->override && a->feed == b->feed && a->feed_share == b->feed_share &&
         a->is_rotary == b->is_rotary;
}

static void stop_after (SwarfRing *cells) {
  if (swarf_ring_count (cells) > 0)
    ((SwarfCell *)swarf_ring_get (cells, cells->end - 1))->stops = TRUE;
}

static void restart (SwarfShape *self, double at_mm, gint64 leg) {
  self->spans.end = self->spans.first;
  swarf_knots_restart (&self->knots, self->spans.first, at_mm, leg);
}

static void give_span (SwarfShape *self, SwarfRing *cells) {
  const SwarfCourse *course = self->knots.course;
  gint64 index = self->spans.first++;
  const SwarfCubic *span = swarf_ring_get (&self->spans, index);
  SwarfKnot from = *swarf_knots_get (&self->knots, index), to = *swarf_knots_get (&self->knots, index + 1);
  double at_mm = from.at_mm;
  for (gint64 i = from.leg; at_mm < to.at_mm; i++) {
    const SwarfLeg *leg = swarf_course_get_leg (course, i);
    if (leg->end_mm < to.at_mm && is_same_pace (&leg->pace, &swarf_course_get_leg (course, i + 1)->pace))
      continue;
    add_cells (self, cells, span, from.at_mm, at_mm, MIN (leg->end_mm, to.at_mm), &leg->pace);
    at_mm = leg->end_mm;
  }
  self->end = swarf_cubic_get_point (span, to.at_mm - from.at_mm);
  self->n_tightenings = 0;
  self->knots.knots.first = MAX (self->knots.start, index - 1);
  if (to.stops) {
    stop_after (cells);
    restart (self, to.at_mm, to.leg + 1);
  }
}

/* The last resort, if spans already given out leave no way on inside the tolerance: stop, step back onto the course,
 * and start again. */
static void return_to_track (SwarfShape *self, SwarfRing *cells) {
  SwarfKnot knot = *swarf_knots_get (&self->knots, self->spans.first);
  const SwarfLeg *leg = swarf_course_get_leg (self->knots.course, knot.leg);
  SwarfPoint point = swarf_leg_get_point (leg, knot.at_mm);
  double length_mm = swarf_vector_distance (&self->end, &point);
  stop_after (cells);
  if (length_mm > 0.0) {
    SwarfCubic line = { .point = self->end, .first = swarf_vector_slope (&self->end, &point, length_mm) };
    SwarfCell *cell = add_cell (self, cells, &line, length_mm, &leg->pace);
    cell->start_mm = cell->end_mm = knot.at_mm;
    cell->stops = TRUE;
  }
  self->end = point;
  self->n_tightenings = 0;
  restart (self, knot.at_mm, knot.leg);
}

/* Lays the knots about a span that strays again, closer. Those that a span given out depends on must stay. */
static void tighten (SwarfShape *self, gint64 index, double error) {
  double factor = CLAMP (0.98 / sqrt (error), 0.5, 0.98);
  swarf_knots_tighten (&self->knots, index, factor, self->n_tightenings > MAX_TIGHTENINGS / 4);
  self->n_tightenings++;
  gint64 last_fixed = self->spans.first == self->knots.start ? self->spans.first : self->spans.first + 2;
  gint64 last_kept = MAX (index - 3, last_fixed);
  self->knots.knots.end = MIN (self->knots.knots.end, last_kept + 1);
  self->spans.end = MAX (last_kept - 2, self->spans.first);
}

gboolean swarf_shape_make_cells (SwarfShape *self, SwarfRing *cells) {
  SwarfKnots *knots = &self->knots;
  while (swarf_ring_count (&self->spans) <= N_HELD_SPANS && !swarf_knots_get (knots, self->spans.end)->stops) {
    gint64 index = self->spans.end;
    while (knots->knots.end <= index + 3 && !swarf_knots_get (knots, index + 3)->stops)
      if (!swarf_knots_extend (knots))
        return FALSE;
    SwarfCubic span = fit_span (self, index);
    double error = bound_error (self, index, &span);
    if (error <= PROVED_SHARE) {
      *(SwarfCubic *)swarf_ring_append (&self->spans) = span;
    } else if (self->n_tightenings < MAX_TIGHTENINGS || self->spans.first == knots->start) {
      tighten (self, index, error);
    } else {
      return_to_track (self, cells);
      return TRUE;
    }
  }
  give_span (self, cells);
  return TRUE;
}
