#include "core/motion/swarf-backlash.h"

#include <math.h>

/* A turn this near to either end of what is left of a move is at that end, but for rounding. */
#define SAME_SHARE 1e-9

void swarf_backlash_init (SwarfBacklash *self, const SwarfJoints *joints, const SwarfPoint *start,
                          const SwarfPoint *slack) {
  *self = (SwarfBacklash){ joints, *slack };
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    self->pushed.axis[axis] = swarf_joints_correct (joints, start, axis);
}

/* At the angle t, the axis has gone r cos (t - phase) + t rise / sweep. It stands where sin (t - phase) is
 * rise / (r sweep). */
static double find_turn_on_arc (const SwarfArc *arc, int axis, double after) {
  double reach_mm = hypot (arc->u[axis], arc->v[axis]) * 0.5 * (arc->start_radius_mm + arc->end_radius_mm);
  if (fabs (arc->rise[axis]) >= reach_mm * arc->sweep_rad)
    return 1.0;
  double phase_rad = atan2 (arc->v[axis], arc->u[axis]), lead_rad = asin (arc->rise[axis] / reach_mm / arc->sweep_rad);
  const double turns_rad[] = { phase_rad + lead_rad, phase_rad + G_PI - lead_rad };
  double share = 1.0;
  for (int i = 0; i < 2; i++) {
    double n_laps = ceil ((after * arc->sweep_rad - turns_rad[i]) / (2.0 * G_PI));
    share = MIN (share, (turns_rad[i] + 2.0 * G_PI * n_laps) / arc->sweep_rad);
  }
  return share;
}

/* On a line, only a cross table can turn a motor back. */
static double find_turn_on_line (const SwarfJoints *joints, const SwarfMove *move, int axis, double after) {
  double from = move->from.axis[joints->cross_axis[axis]], to = move->to.axis[joints->cross_axis[axis]];
  double point = swarf_correction_find_point (joints->cross[axis], from + after * (to - from), to);
  return point != to && from != to ? (point - from) / (to - from) : 1.0;
}

double swarf_backlash_find_turn (const SwarfBacklash *self, const SwarfMove *move, double share) {
  double turn = 1.0, after = share + SAME_SHARE;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    if (self->joints->backlash[axis] == 0.0)
      continue;
    if (!swarf_move_is_arc (move))
      turn = fmin (turn, find_turn_on_line (self->joints, move, axis, after));
    else if (axis < SWARF_N_LINEAR_AXES)
      turn = fmin (turn, find_turn_on_arc (&move->arc, axis, after));
  }
  return turn < 1.0 - SAME_SHARE ? MAX (turn, after) : 1.0;
}

gboolean swarf_backlash_go (SwarfBacklash *self, const SwarfPoint *to) {
  gboolean has_changed = FALSE;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    if (self->joints->backlash[axis] == 0.0)
      continue;
    double joint = swarf_joints_correct (self->joints, to, axis), distance = joint - self->pushed.axis[axis];
    double slack = distance > 0.0 ? 0.0 : -self->joints->backlash[axis];
    if (slack != self->slack.axis[axis] && fabs (distance * self->joints->steps_per_unit[axis]) < 0.5)
      continue;
    has_changed |= slack != self->slack.axis[axis];
    self->slack.axis[axis] = slack;
    self->pushed.axis[axis] = joint;
  }
  return has_changed;
}
