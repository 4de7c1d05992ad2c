#include "core/motion/swarf-course.h"

#include "core/motion/swarf-vector.h"

/* What "on the path" means under G61: well below a step. */
#define EXACT_TOLERANCE_MM 0.0005
#define LEAST_TOLERANCE_MM 0.00001
/* Moves that meet at less than this angle were tangent before their numbers were rounded. */
#define TANGENT_RAD 0.002
/* With a jerk limit, stopping at a corner that turns more than this is quicker than rounding it. */
#define SHARP_TURN 1.0
/* An arc whose radius is less than this share of the tolerance is taken as a line. */
#define POINT_ARC_SHARE 0.002

void swarf_course_init (SwarfCourse *self, const SwarfLimits *limits, const SwarfLimits *rapid_limits,
                        const SwarfPoint *start) {
  *self = (SwarfCourse){ .limits = limits, .rapid_limits = rapid_limits, .end = *start };
  swarf_ring_init (&self->legs, sizeof (SwarfLeg));
}

void swarf_course_clear (SwarfCourse *self) {
  swarf_ring_clear (&self->legs);
}

SwarfPoint swarf_leg_get_point (const SwarfLeg *self, double at_mm) {
  if (at_mm >= self->end_mm)
    return self->to;
  double into_mm = at_mm - self->start_mm;
  SwarfPoint point = swarf_vector_add (&self->base, into_mm, &self->drift);
  if (self->spin_rad_mm > 0.0) {
    double radius_mm = self->radius_mm + into_mm * self->growth;
    double cosine = cos (into_mm * self->spin_rad_mm), sine = sin (into_mm * self->spin_rad_mm);
    for (int i = 0; i < SWARF_N_LINEAR_AXES; i++)
      point.axis[i] += radius_mm * (cosine * self->u[i] + sine * self->v[i]);
  }
  return point;
}

SwarfPoint swarf_leg_get_tangent (const SwarfLeg *self, double at_mm) {
  SwarfPoint tangent = self->drift;
  if (self->spin_rad_mm > 0.0) {
    double into_mm = at_mm - self->start_mm;
    double around = (self->radius_mm + into_mm * self->growth) * self->spin_rad_mm;
    double cosine = cos (into_mm * self->spin_rad_mm), sine = sin (into_mm * self->spin_rad_mm);
    for (int i = 0; i < SWARF_N_LINEAR_AXES; i++)
      tangent.axis[i] +=
          (self->growth * cosine - around * sine) * self->u[i] + (self->growth * sine + around * cosine) * self->v[i];
  }
  return tangent;
}

double swarf_leg_bound_derivative (const SwarfLeg *self, int order) {
  double radius_mm = self->radius_mm + MAX (self->growth, 0.0) * (self->end_mm - self->start_mm);
  double bound = radius_mm * self->spin_rad_mm + order * fabs (self->growth);
  for (int i = 1; i < order; i++)
    bound *= self->spin_rad_mm;
  return bound;
}

static double get_tolerance_mm (const SwarfCourse *self, const SwarfMove *move) {
  double tolerance_mm = move->tolerance_mm > 0.0 ? move->tolerance_mm : self->limits->tolerance_mm;
  if (move->corner != SWARF_CORNER_BLEND)
    tolerance_mm = MIN (self->limits->tolerance_mm, EXACT_TOLERANCE_MM);
  return MAX (tolerance_mm, LEAST_TOLERANCE_MM);
}

static SwarfPace get_pace (const SwarfMove *move, double length_mm, double feed_length, double leg_length_mm) {
  if (move->kind == SWARF_MOVE_RAPID)
    return (SwarfPace){ .override = SWARF_OVERRIDE_RAPID, .feed = INFINITY, .feed_share = 1.0 };
  double share = feed_length / leg_length_mm;
  return (SwarfPace){ .override = move->ignores_override ? SWARF_OVERRIDE_NONE : SWARF_OVERRIDE_FEED,
                      .feed = swarf_move_get_feed (move),
                      .feed_share = share > 0.0 && share < 1.0 - 1e-6 ? share : 1.0,
                      .is_rotary = feed_length != length_mm };
}

/* The drift is whatever leads from one end to the other, so the course has no gaps. */
static void set_geometry (SwarfLeg *leg, const SwarfPoint *from, const SwarfArc *arc) {
  double length_mm = leg->end_mm - leg->start_mm;
  SwarfPoint top = leg->to;
  leg->base = *from;
  if (arc != NULL) {
    leg->spin_rad_mm = arc->sweep_rad / length_mm;
    leg->radius_mm = arc->start_radius_mm;
    leg->growth = (arc->end_radius_mm - arc->start_radius_mm) / length_mm;
    double cosine = cos (arc->sweep_rad), sine = sin (arc->sweep_rad);
    for (int i = 0; i < SWARF_N_LINEAR_AXES; i++) {
      leg->u[i] = arc->u[i];
      leg->v[i] = arc->v[i];
      leg->base.axis[i] -= arc->start_radius_mm * arc->u[i];
      top.axis[i] -= arc->end_radius_mm * (cosine * arc->u[i] + sine * arc->v[i]);
    }
  }
  leg->drift = swarf_vector_slope (&leg->base, &top, length_mm);
}

static void join (const SwarfCourse *self, SwarfLeg *before, const SwarfLeg *after) {
  SwarfPoint in = swarf_leg_get_tangent (before, before->end_mm);
  SwarfPoint out = swarf_leg_get_tangent (after, after->start_mm);
  before->turn = swarf_vector_distance (&in, &out);
  double shorter_mm = MIN (before->end_mm - before->start_mm, after->end_mm - after->start_mm);
  gboolean is_sharp = before->turn > SHARP_TURN && shorter_mm > 4.0 * before->tolerance_mm;
  if ((before->corner == SWARF_CORNER_EXACT_PATH && before->turn > TANGENT_RAD) ||
      (self->limits->limits_jerk && is_sharp))
    before->stops = TRUE;
}

void swarf_course_add_move (SwarfCourse *self, const SwarfOp *op) {
  const SwarfMove *move = &op->move;
  double tolerance_mm = get_tolerance_mm (self, move);
  gboolean is_arc = swarf_move_is_arc (move) &&
                    MAX (move->arc.start_radius_mm, move->arc.end_radius_mm) > POINT_ARC_SHARE * tolerance_mm;
  double move_mm = swarf_move_get_length_mm (move);
  double length_mm = swarf_vector_distance (&self->end, &move->to);
  if (is_arc) {
    double square = move_mm * move_mm;
    for (int i = SWARF_AXIS_A; i < SWARF_N_AXES; i++)
      square += (move->to.axis[i] - self->end.axis[i]) * (move->to.axis[i] - self->end.axis[i]);
    length_mm = MAX (length_mm, sqrt (square));
  }

  if (length_mm > 1e-8 + 1e-13 * self->end_mm) {
    SwarfLeg *leg = swarf_ring_append (&self->legs);
    *leg = (SwarfLeg){ .start_mm = self->end_mm,
                       .end_mm = self->end_mm + length_mm,
                       .to = move->to,
                       .tolerance_mm = tolerance_mm,
                       .corner = move->corner,
                       .pace = get_pace (move, move_mm, swarf_move_get_feed_length (move), length_mm),
                       .place = op->place,
                       .block = op->block };
    set_geometry (leg, &self->end, is_arc ? &move->arc : NULL);
    if (swarf_ring_count (&self->legs) > 1)
      join (self, swarf_course_get_leg (self, self->legs.end - 2), leg);
    self->end = leg->to;
    self->end_mm = leg->end_mm;
  }
  if (move->corner == SWARF_CORNER_EXACT_STOP)
    swarf_course_add_stop (self);
}

void swarf_course_add_stop (SwarfCourse *self) {
  if (swarf_ring_count (&self->legs) > 0)
    swarf_course_get_leg (self, self->legs.end - 1)->stops = TRUE;
}

gint64 swarf_course_find (const SwarfCourse *self, double at_mm, gint64 near) {
  gint64 first = self->legs.first, last = self->legs.end - 1;
  gint64 low = CLAMP (near, first, last), high = low;
  for (gint64 leap = 1; low > first && swarf_course_get_leg (self, low)->start_mm >= at_mm; leap *= 2) {
    high = low - 1;
    low = MAX (low - leap, first);
  }
  for (gint64 leap = 1; high < last && swarf_course_get_leg (self, high)->end_mm < at_mm; leap *= 2) {
    low = high + 1;
    high = MIN (high + leap, last);
  }
  while (low < high) {
    gint64 middle = low + (high - low) / 2;
    if (swarf_course_get_leg (self, middle)->end_mm < at_mm)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}
