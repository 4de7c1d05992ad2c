#include "core/path/swarf-move.h"

#include <math.h>

/* Ends nearer than this in the plane of an arc are the same point: far below a step, far above rounding. */
#define SAME_POINT_MM 1e-7

static double dot (const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

void swarf_move_set_arc (SwarfMove *self, const double centre[3], const double normal[3], guint extra_turns) {
  SwarfArc *arc = &self->arc;
  double start[3];
  double end[3];
  for (int i = 0; i < 3; i++) {
    start[i] = self->from.axis[i] - centre[i];
    end[i] = self->to.axis[i] - centre[i];
  }
  double start_height = dot (start, normal);
  double end_height = dot (end, normal);
  for (int i = 0; i < 3; i++) {
    start[i] -= start_height * normal[i];
    end[i] -= end_height * normal[i];
    arc->centre[i] = centre[i] + start_height * normal[i];
    arc->rise[i] = (end_height - start_height) * normal[i];
  }
  arc->start_radius_mm = sqrt (dot (start, start));
  arc->end_radius_mm = sqrt (dot (end, end));
  for (int i = 0; i < 3; i++)
    arc->u[i] = start[i] / arc->start_radius_mm;
  for (int i = 0; i < 3; i++)
    arc->v[i] = normal[(i + 1) % 3] * arc->u[(i + 2) % 3] - normal[(i + 2) % 3] * arc->u[(i + 1) % 3];

  double along = dot (end, arc->u);
  double across = dot (end, arc->v);
  double angle_rad = atan2 (across, along);
  if (angle_rad <= 0.0 || (along > 0.0 && across < SAME_POINT_MM))
    angle_rad += 2.0 * G_PI;
  arc->sweep_rad = angle_rad + 2.0 * G_PI * extra_turns;
}

SwarfPoint swarf_move_get_point (const SwarfMove *self, double share) {
  if (share <= 0.0 || share >= 1.0)
    return share <= 0.0 ? self->from : self->to;
  SwarfPoint point;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    point.axis[axis] = self->from.axis[axis] + share * (self->to.axis[axis] - self->from.axis[axis]);
  if (swarf_move_is_arc (self)) {
    const SwarfArc *arc = &self->arc;
    double radius_mm = arc->start_radius_mm + share * (arc->end_radius_mm - arc->start_radius_mm);
    double along = radius_mm * cos (share * arc->sweep_rad);
    double across = radius_mm * sin (share * arc->sweep_rad);
    for (int i = 0; i < 3; i++)
      point.axis[i] = arc->centre[i] + along * arc->u[i] + across * arc->v[i] + share * arc->rise[i];
  }
  return point;
}

SwarfMove swarf_move_get_part (const SwarfMove *self, double start, double end) {
  SwarfMove part = *self;
  part.from = swarf_move_get_point (self, start);
  part.to = swarf_move_get_point (self, end);
  if (!swarf_move_is_arc (self))
    return part;
  const SwarfArc *arc = &self->arc;
  double cosine = cos (start * arc->sweep_rad);
  double sine = sin (start * arc->sweep_rad);
  for (int i = 0; i < 3; i++) {
    part.arc.centre[i] += start * arc->rise[i];
    part.arc.u[i] = cosine * arc->u[i] + sine * arc->v[i];
    part.arc.v[i] = cosine * arc->v[i] - sine * arc->u[i];
    part.arc.rise[i] *= end - start;
  }
  part.arc.sweep_rad *= end - start;
  part.arc.start_radius_mm = arc->start_radius_mm + start * (arc->end_radius_mm - arc->start_radius_mm);
  part.arc.end_radius_mm = arc->start_radius_mm + end * (arc->end_radius_mm - arc->start_radius_mm);
  return part;
}

SwarfMove swarf_move_get_joined_part (const SwarfMove *self, double start, double end) {
  SwarfMove part = swarf_move_get_part (self, start, end);
  if (end < 1.0 && part.corner == SWARF_CORNER_EXACT_STOP)
    part.corner = SWARF_CORNER_EXACT_PATH;
  return part;
}

/* Over the three axes from `first`. */
static double get_distance (const SwarfMove *self, SwarfAxis first) {
  double step[3];
  for (guint i = 0; i < 3; i++)
    step[i] = self->to.axis[first + i] - self->from.axis[first + i];
  return sqrt (dot (step, step));
}

double swarf_move_get_length_mm (const SwarfMove *self) {
  if (!swarf_move_is_arc (self))
    return get_distance (self, SWARF_AXIS_X);
  const SwarfArc *arc = &self->arc;
  double around = arc->sweep_rad * (arc->start_radius_mm + arc->end_radius_mm) / 2.0;
  double outward = arc->end_radius_mm - arc->start_radius_mm;
  return sqrt (around * around + outward * outward + dot (arc->rise, arc->rise));
}

/* Of two heads, or the two ends of a wire, the one that goes further goes at the feed. */
static double get_longest_way_mm (const SwarfMove *self) {
  double length_mm = swarf_move_get_length_mm (self);
  int other = self->measure.second_z != 0 ? self->measure.second_z : self->measure.far_end;
  if (other == 0)
    return length_mm;
  double z_mm = self->to.axis[SWARF_AXIS_Z] - self->from.axis[SWARF_AXIS_Z];
  double other_mm = self->to.axis[other] - self->from.axis[other];
  double xy_mm = sqrt (fmax (length_mm * length_mm - z_mm * z_mm, 0.0));
  if (self->measure.far_end != 0)
    return fmax (xy_mm, hypot (other_mm, z_mm));
  return fabs (other_mm) > fabs (z_mm) ? hypot (xy_mm, other_mm) : length_mm;
}

static double get_linear_feed_length_mm (const SwarfMove *self) {
  double length_mm = get_longest_way_mm (self);
  if (length_mm > SAME_POINT_MM)
    return length_mm;
  for (int axis = SWARF_AXIS_A; axis < SWARF_N_AXES; axis++)
    if (self->measure.linear_axes >> axis & 1)
      length_mm = hypot (length_mm, self->to.axis[axis] - self->from.axis[axis]);
  return length_mm;
}

gboolean swarf_move_only_turns (const SwarfMove *self) {
  return swarf_move_get_feed_length (self) > get_linear_feed_length_mm (self);
}

double swarf_move_get_feed_length (const SwarfMove *self) {
  double length_mm = get_linear_feed_length_mm (self);
  return length_mm > SAME_POINT_MM ? length_mm : MAX (length_mm, get_distance (self, SWARF_AXIS_A));
}

static void extend_box (const SwarfPoint *point, SwarfPoint *min, SwarfPoint *max) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    min->axis[axis] = MIN (min->axis[axis], point->axis[axis]);
    max->axis[axis] = MAX (max->axis[axis], point->axis[axis]);
  }
}

/* The radius and the height change evenly, so of all the turns only the first and the last can hold an extreme. */
static void extend_box_at_angle (const SwarfMove *self, double angle_rad, SwarfPoint *min, SwarfPoint *max) {
  double sweep_rad = self->arc.sweep_rad;
  double first_rad = angle_rad - 2.0 * G_PI * floor (angle_rad / (2.0 * G_PI));
  if (first_rad >= sweep_rad)
    return;
  double last_rad = first_rad + 2.0 * G_PI * floor ((sweep_rad - first_rad) / (2.0 * G_PI));
  SwarfPoint first = swarf_move_get_point (self, first_rad / sweep_rad);
  SwarfPoint last = swarf_move_get_point (self, last_rad / sweep_rad);
  extend_box (&first, min, max);
  extend_box (&last, min, max);
}

void swarf_move_extend_box (const SwarfMove *self, SwarfPoint *min, SwarfPoint *max) {
  extend_box (&self->from, min, max);
  extend_box (&self->to, min, max);
  const SwarfArc *arc = &self->arc;
  for (int i = 0; swarf_move_is_arc (self) && i < 3; i++) {
    /* The axis goes as  reach cos (angle - phase) + slope angle,  which turns back where
     * sin (angle - phase) = slope / reach. */
    double reach = arc->start_radius_mm * hypot (arc->u[i], arc->v[i]);
    double slope = arc->rise[i] / arc->sweep_rad;
    if (reach <= fabs (slope))
      continue;
    double phase_rad = atan2 (arc->v[i], arc->u[i]);
    extend_box_at_angle (self, phase_rad + asin (slope / reach), min, max);
    extend_box_at_angle (self, phase_rad + G_PI - asin (slope / reach), min, max);
  }
}

guint swarf_move_count_chords (const SwarfMove *self, double error_mm) {
  if (!swarf_move_is_arc (self))
    return 1;
  /* A chord over the angle a misses the arc by r (1 - cos (a / 2)), which is below r a² / 8. */
  double radius_mm = MAX (self->arc.start_radius_mm, self->arc.end_radius_mm);
  double angle_rad = MIN (sqrt (8.0 * error_mm / radius_mm), G_PI / 2.0);
  return (guint)CLAMP (ceil (self->arc.sweep_rad / angle_rad), 1.0, (double)G_MAXINT);
}

SwarfMove swarf_move_get_reverse (const SwarfMove *self) {
  const SwarfArc *arc = &self->arc;
  SwarfMove reverse = *self;
  reverse.from = self->to;
  reverse.to = self->from;
  reverse.arc.start_radius_mm = arc->end_radius_mm;
  reverse.arc.end_radius_mm = arc->start_radius_mm;
  for (int i = 0; i < 3; i++) {
    reverse.arc.centre[i] = arc->centre[i] + arc->rise[i];
    reverse.arc.u[i] = arc->u[i] * cos (arc->sweep_rad) + arc->v[i] * sin (arc->sweep_rad);
    reverse.arc.v[i] = arc->u[i] * sin (arc->sweep_rad) - arc->v[i] * cos (arc->sweep_rad);
    reverse.arc.rise[i] = -arc->rise[i];
  }
  return reverse;
}

static double measure_distance (const SwarfMove *self, double share, const SwarfPoint *point) {
  SwarfPoint on_move = swarf_move_get_point (self, share);
  double squares = 0.0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    squares += (on_move.axis[axis] - point->axis[axis]) * (on_move.axis[axis] - point->axis[axis]);
  return sqrt (squares);
}

/* Over a quarter of a turn or less the distance has one minimum, so thirds can be ruled out until it is found. */
double swarf_move_find_share (const SwarfMove *self, const SwarfPoint *point, double *distance) {
  const guint n_rounds = 80, max_parts = 4096;
  guint n_parts = (guint)CLAMP (ceil (self->arc.sweep_rad / G_PI_2), 1, max_parts);
  double best = 0.0;
  *distance = measure_distance (self, 0.0, point);
  for (guint part = 0; part < n_parts; part++) {
    double low = (double)part / n_parts, high = (double)(part + 1) / n_parts;
    for (guint i = 0; i < n_rounds; i++) {
      double third = (high - low) / 3.0;
      if (measure_distance (self, low + third, point) <= measure_distance (self, high - third, point))
        high -= third;
      else
        low += third;
    }
    if (measure_distance (self, high, point) < *distance - 1e-9) {
      best = high;
      *distance = measure_distance (self, high, point);
    }
  }
  return best;
}

double swarf_move_get_extent (const SwarfMove *self) {
  double extent = swarf_move_get_length_mm (self);
  for (int axis = SWARF_N_LINEAR_AXES; axis < SWARF_N_AXES; axis++)
    extent += fabs (self->to.axis[axis] - self->from.axis[axis]);
  return extent;
}
