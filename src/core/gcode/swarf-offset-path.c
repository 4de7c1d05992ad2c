#include "core/gcode/swarf-offset-path.h"

#include <math.h>

#define FULL_TURN_RAD (2.0 * G_PI)
/* A tool that fits exactly must not be refused for rounding. */
#define FIT_SLACK_MM 1e-6

static double dot (double complex a, double complex b) {
  return creal (a * conj (b));
}

static double complex to_unit (double complex step) {
  return step / cabs (step);
}

SwarfPiece swarf_piece_from_ends (double complex from, double complex to) {
  return (SwarfPiece){ from, to, to_unit (to - from) };
}

double complex swarf_piece_get_direction (const SwarfPiece *self, double complex point) {
  return self->sense == 0 ? self->direction : self->sense * I * to_unit (point - self->centre);
}

double swarf_piece_get_curvature (const SwarfPiece *self, double complex point) {
  return self->sense == 0 ? 0.0 : self->sense / cabs (point - self->centre);
}

double swarf_piece_get_length_mm (const SwarfPiece *self) {
  if (self->sense == 0)
    return dot (self->to - self->from, self->direction);
  return self->sweep_rad * cabs (self->to - self->centre);
}

/* From one point of an arc to another, the short way round: positive in the arc's own sense. */
static double get_angle_rad (const SwarfPiece *self, double complex from, double complex to) {
  return self->sense * carg ((to - self->centre) * conj (from - self->centre));
}

double swarf_piece_restart (SwarfPiece *self, double complex from) {
  double complex old_from = self->from;
  self->from = from;
  if (self->sense == 0)
    return dot (from - old_from, self->direction);
  double angle_rad = get_angle_rad (self, old_from, from);
  self->sweep_rad = MAX (self->sweep_rad - angle_rad, 0.0);
  return angle_rad * cabs (self->to - self->centre);
}

gboolean swarf_piece_offset (const SwarfPiece *self, double radius_mm, SwarfPiece *offset) {
  *offset = *self;
  offset->from += I * radius_mm * swarf_piece_get_direction (self, self->from);
  offset->to += I * radius_mm * swarf_piece_get_direction (self, self->to);
  return self->sense <= 0 ||
         MIN (cabs (self->from - self->centre), cabs (self->to - self->centre)) > radius_mm + FIT_SLACK_MM;
}

/* The centre stays on the spoke of the end, where both points are equally far: r = chord² / (2 chord · inward). */
gboolean swarf_piece_bend_from (SwarfPiece *self, double complex from) {
  double complex inward = to_unit (self->centre - self->to);
  double complex chord = from - self->to;
  if (dot (chord, inward) < FIT_SLACK_MM)
    return FALSE;
  double n_whole_turns = ceil (self->sweep_rad / FULL_TURN_RAD) - 1.0;
  self->from = from;
  self->centre = self->to + inward * dot (chord, chord) / (2.0 * dot (chord, inward));
  double angle_rad = get_angle_rad (self, from, self->to);
  self->sweep_rad = angle_rad + FULL_TURN_RAD * (n_whole_turns + (angle_rad < 0.0 ? 1.0 : 0.0));
  return TRUE;
}

/* The whole line or circle of a piece. Rounding may give an arc two radii, so it is the circle through `end`. */
typedef struct {
  const SwarfPiece *piece;
  double complex end;
} Curve;

static double get_radius_mm (Curve curve) {
  return cabs (curve.end - curve.piece->centre);
}

/* The ends of the chord of a circle that has its middle `distance_mm` from the centre. */
static guint find_chord_ends (double complex middle, double complex direction, double radius_mm, double distance_mm,
                              double complex ends[2]) {
  if (fabs (distance_mm) > radius_mm + FIT_SLACK_MM)
    return 0;
  double half_mm = sqrt (MAX ((radius_mm - distance_mm) * (radius_mm + distance_mm), 0.0));
  ends[0] = middle - half_mm * direction;
  ends[1] = middle + half_mm * direction;
  return 2;
}

static guint find_crossings (Curve a, Curve b, double complex crossings[2]) {
  if (a.piece->sense != 0 && b.piece->sense == 0)
    return find_crossings (b, a, crossings);
  if (b.piece->sense == 0) {
    double complex across = I * b.piece->direction;
    crossings[0] = a.end + a.piece->direction * dot (b.end - a.end, across) / dot (a.piece->direction, across);
    return 1;
  }
  if (a.piece->sense == 0) {
    double complex foot = a.end + a.piece->direction * dot (b.piece->centre - a.end, a.piece->direction);
    return find_chord_ends (foot, a.piece->direction, get_radius_mm (b), cabs (foot - b.piece->centre), crossings);
  }
  double complex between = b.piece->centre - a.piece->centre;
  double apart_mm = cabs (between);
  if (apart_mm < FIT_SLACK_MM)
    return 0;
  double a_mm = get_radius_mm (a);
  double b_mm = get_radius_mm (b);
  double along_mm = (apart_mm + (a_mm - b_mm) * (a_mm + b_mm) / apart_mm) / 2.0;
  return find_chord_ends (a.piece->centre + along_mm * to_unit (between), I * to_unit (between), a_mm, along_mm,
                          crossings);
}

/* Forwards from one point of a curve to another. Negative only if it is a line and the second is behind. */
static double get_way_mm (Curve curve, double complex from, double complex to) {
  if (curve.piece->sense == 0)
    return dot (to - from, curve.piece->direction);
  double way_mm = get_angle_rad (curve.piece, from, to) * get_radius_mm (curve);
  return way_mm < -FIT_SLACK_MM ? way_mm + FULL_TURN_RAD * get_radius_mm (curve) : way_mm;
}

/* Returns whether that much was there. */
static gboolean shorten (SwarfPiece *piece, Curve curve, double by_mm) {
  if (piece->sense == 0)
    return swarf_piece_get_length_mm (piece) > -FIT_SLACK_MM;
  double left_mm = piece->sweep_rad * get_radius_mm (curve) - by_mm;
  piece->sweep_rad = MAX (left_mm, 0.0) / get_radius_mm (curve);
  return left_mm > -FIT_SLACK_MM;
}

SwarfFit swarf_piece_trim (SwarfPiece *first, SwarfPiece *second) {
  Curve a = { first, first->to };
  Curve b = { second, second->from };
  double complex crossings[2];
  SwarfPiece new_first = *first;
  SwarfPiece new_second = *second;
  double back_mm = INFINITY;
  double on_mm = INFINITY;
  for (guint i = find_crossings (a, b, crossings); i-- > 0;) {
    double this_back_mm = get_way_mm (a, crossings[i], a.end);
    double this_on_mm = get_way_mm (b, b.end, crossings[i]);
    if (MIN (this_back_mm, this_on_mm) >= -FIT_SLACK_MM && this_back_mm + this_on_mm < back_mm + on_mm) {
      new_first.to = new_second.from = crossings[i];
      back_mm = this_back_mm;
      on_mm = this_on_mm;
    }
  }
  if (isinf (on_mm) || !shorten (&new_second, b, on_mm))
    return SWARF_FIT_SECOND_TOO_SHORT;
  if (!shorten (&new_first, a, back_mm))
    return SWARF_FIT_FIRST_TOO_SHORT;
  *first = new_first;
  *second = new_second;
  return SWARF_FIT_GOOD;
}
