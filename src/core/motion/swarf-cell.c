#include "core/motion/swarf-cell.h"

#include "core/motion/swarf-vector.h"

/* A tangent that changes by less than this is constant but for rounding. */
#define STRAIGHT_TURN 1e-7
/* Where the path doubles back its tangent vanishes. Counting at least this much keeps the limits finite. */
#define LEAST_TANGENT 0.01
#define ROUNDING 1e-6
#define N_JERK_POINTS 7

SwarfPoint swarf_cubic_get_point (const SwarfCubic *self, double at_mm) {
  SwarfPoint point;
  double half = at_mm * 0.5, third = at_mm * (1.0 / 3);
  for (int i = 0; i < SWARF_N_AXES; i++)
    point.axis[i] = self->point.axis[i] +
                    at_mm * (self->first.axis[i] + half * (self->second.axis[i] + third * self->third.axis[i]));
  return point;
}

SwarfPoint swarf_cubic_get_tangent (const SwarfCubic *self, double at_mm) {
  SwarfPoint mean_second = swarf_vector_add (&self->second, 0.5 * at_mm, &self->third);
  return swarf_vector_add (&self->first, at_mm, &mean_second);
}

SwarfCubic swarf_cubic_shift (const SwarfCubic *self, double at_mm) {
  return (SwarfCubic){ swarf_cubic_get_point (self, at_mm), swarf_cubic_get_tangent (self, at_mm),
                       swarf_vector_add (&self->second, at_mm, &self->third), self->third };
}

static double get_programmed_speed (const SwarfCell *self, const SwarfPace *pace, const SwarfPoint tangents[3]) {
  if (pace->override == SWARF_OVERRIDE_RAPID)
    return self->max_speed * self->limits->rapid_share;
  double share = pace->feed_share;
  for (int k = 0; k < 3 && !pace->is_rotary; k++) {
    double length = swarf_vector_length_mm (&tangents[k]);
    if (length > share * (1.0 + STRAIGHT_TURN))
      share = length;
  }
  return pace->feed / share;
}

void swarf_cell_set_limits (SwarfCell *self, const SwarfLimits *limits, const SwarfPace *pace) {
  const SwarfCubic *cubic = &self->cubic;
  /* The tangent is a parabola, which lies between these three: its Bézier points. */
  SwarfPoint tangents[3] = { cubic->first, swarf_vector_add (&cubic->first, 0.5 * self->length_mm, &cubic->second),
                             swarf_cubic_get_tangent (cubic, self->length_mm) };
  double per_speed = 0.0, per_acceleration = 0.0, per_jerk = 0.0, per_square = 0.0, per_cube = 0.0;
  self->limits = limits;
  self->is_straight = TRUE;
  self->n_axes = 0;
  for (int i = 0; i < SWARF_N_AXES; i++) {
    double first = MAX (fabs (tangents[0].axis[i]), MAX (fabs (tangents[1].axis[i]), fabs (tangents[2].axis[i])));
    if (first == 0.0)
      continue;
    double second =
        MAX (fabs (cubic->second.axis[i]), fabs (cubic->second.axis[i] + self->length_mm * cubic->third.axis[i]));
    self->n_axes = i + 1;
    self->is_straight &= second * self->length_mm < STRAIGHT_TURN;
    per_speed = MAX (per_speed, first / limits->velocity[i]);
    per_acceleration = MAX (per_acceleration, first / limits->acceleration[i]);
    per_jerk = MAX (per_jerk, first / limits->jerk[i]);
    per_square = MAX (per_square, second / limits->acceleration[i]);
    per_cube = MAX (per_cube, fabs (cubic->third.axis[i]) / limits->jerk[i]);
  }
  if (swarf_vector_square (&tangents[0]) + swarf_vector_square (&tangents[2]) < LEAST_TANGENT * LEAST_TANGENT) {
    per_speed = MAX (per_speed, LEAST_TANGENT / limits->velocity[SWARF_AXIS_X]);
    per_acceleration = MAX (per_acceleration, LEAST_TANGENT / limits->acceleration[SWARF_AXIS_X]);
    per_jerk = MAX (per_jerk, LEAST_TANGENT / limits->jerk[SWARF_AXIS_X]);
  }
  self->max_speed = 1.0 / per_speed;
  self->max_acceleration = 1.0 / per_acceleration;
  self->max_jerk = 1.0 / per_jerk;
  double slowness = MAX (per_speed, sqrt (per_square));
  self->steady_speed = 1.0 / (per_cube > slowness * slowness * slowness ? cbrt (per_cube) : slowness);
  self->override = pace->override;
  self->programmed_speed = get_programmed_speed (self, pace, tangents);
}

/* Turns the coefficients of a polynomial in t into its Bézier points for t up to `time_s`. */
static void to_bezier (double points[N_JERK_POINTS], double time_s) {
  static const double per_binomial[N_JERK_POINTS] = { 1.0, 1.0 / 6, 1.0 / 15, 1.0 / 20, 1.0 / 15, 1.0 / 6, 1.0 };
  double power = 1.0;
  for (int k = 0; k < N_JERK_POINTS; k++) {
    points[k] *= power * per_binomial[k];
    power *= time_s;
  }
  for (int round = 1; round < N_JERK_POINTS; round++)
    for (int k = N_JERK_POINTS - 1; k >= round; k--)
      points[k] += points[k - 1];
}

/* Having gone d = v t + a t² / 2 + j t³ / 6, an axis has moved q' d + q'' d² / 2 + q''' d³ / 6. So its jerk is a
 * polynomial of the sixth degree, and lies between its Bézier points; those of its acceleration are their sums. */
gboolean swarf_cell_allows_stride (const SwarfCell *self, const SwarfStride *stride) {
  const SwarfLimits *limits = self->limits;
  double at_mm = stride->start.position, v = stride->start.velocity, a = stride->start.acceleration, j = stride->jerk;
  /* The third derivatives of d² / 2 and of d³ / 6. */
  double of_square[N_JERK_POINTS] = { 3.0 * v * a, 3.0 * a * a + 4.0 * v * j, 5.0 * a * j, 5.0 / 3 * j * j };
  double of_cube[N_JERK_POINTS] = { v * v * v,
                                    6.0 * v * v * a,
                                    v * (7.5 * a * a + 5.0 * v * j),
                                    a * (2.5 * a * a + 10.0 * v * j),
                                    j * (35.0 / 8 * a * a + 35.0 / 12 * v * j),
                                    7.0 / 3 * a * j * j,
                                    7.0 / 18 * j * j * j };
  to_bezier (of_square, stride->time_s);
  to_bezier (of_cube, stride->time_s);
  for (int i = 0; i < self->n_axes; i++) {
    double third = self->cubic.third.axis[i], second = self->cubic.second.axis[i] + at_mm * third;
    double first = self->cubic.first.axis[i] + 0.5 * at_mm * (self->cubic.second.axis[i] + second);
    double acceleration = second * v * v + first * a;
    double max_acceleration = limits->acceleration[i] * (1.0 + ROUNDING), max_jerk = limits->jerk[i] * (1.0 + ROUNDING);
    if (!(fabs (acceleration) <= max_acceleration))
      return FALSE;
    for (int k = 0; k < N_JERK_POINTS; k++) {
      double jerk = first * j + second * of_square[k] + third * of_cube[k];
      acceleration += jerk * stride->time_s * (1.0 / N_JERK_POINTS);
      if (!(fabs (jerk) <= max_jerk && fabs (acceleration) <= max_acceleration))
        return FALSE;
    }
  }
  return TRUE;
}
