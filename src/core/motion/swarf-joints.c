#include "core/motion/swarf-joints.h"

#include <math.h>

#include "core/profile/swarf-motors.h"

/* The two tables of an axis have a slope of at most a half together, so each round of undoing them halves the error. */
#define MAX_ROUNDS 64
#define SAME_PLACE 1e-10
/* How far a straight piece may stray from the tables. */
#define PIECE_ERROR_MM 0.001
#define MAX_PIECES 1e6

void swarf_joints_init (SwarfJoints *self, const SwarfProfile *profile) {
  *self = (SwarfJoints){ 0 };
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++) {
    int index = swarf_motors_get_axis (profile, motor);
    self->axis[motor] = self->cross_axis[motor] = motor;
    if (index < 0)
      continue;
    const SwarfAxisProfile *axis = &profile->axes[index];
    gboolean is_reversed = index == motor ? axis->reversed : axis->tandem_reversed;
    self->axis[motor] = index;
    self->steps_per_unit[motor] = is_reversed ? -axis->steps_per_unit : axis->steps_per_unit;
    if (index != motor)
      continue;
    self->backlash[index] = round (axis->backlash * axis->steps_per_unit) / axis->steps_per_unit;
    self->pitch[index] = axis->pitch;
    self->cross[index] = axis->cross;
    self->cross_axis[index] = swarf_motors_get_cross_axis (profile, index);
  }
}

static gboolean is_first_motor (const SwarfJoints *self, int motor) {
  return self->axis[motor] == motor && self->steps_per_unit[motor] != 0.0;
}

static double get_correction (const SwarfJoints *self, const SwarfPoint *position, int axis) {
  return swarf_correction_get (self->pitch[axis], position->axis[axis]) +
         swarf_correction_get (self->cross[axis], position->axis[self->cross_axis[axis]]);
}

double swarf_joints_correct (const SwarfJoints *self, const SwarfPoint *position, int axis) {
  return position->axis[axis] + get_correction (self, position, axis);
}

SwarfSteps swarf_joints_to_steps (const SwarfJoints *self, const SwarfPoint *position, const SwarfPoint *slack) {
  SwarfSteps steps = self->zero;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++) {
    int axis = self->axis[motor];
    steps.motor[motor] += llround (swarf_joints_correct (self, position, axis) * self->steps_per_unit[motor]);
    if (slack != NULL)
      steps.motor[motor] += llround (slack->axis[axis] * self->steps_per_unit[motor]);
  }
  return steps;
}

/* A motor that turns back crosses its backlash before its axis moves. */
static SwarfPoint get_slack_at (const SwarfJoints *self, const SwarfSteps *steps) {
  SwarfPoint slack = { 0 };
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    if (self->backlash[axis] == 0.0)
      continue;
    double per_unit = self->steps_per_unit[axis];
    double n_steps = round (self->slack.axis[axis] * per_unit) + (double)(steps->motor[axis] - self->seen.motor[axis]);
    slack.axis[axis] = CLAMP (n_steps / per_unit, -self->backlash[axis], 0.0);
  }
  return slack;
}

static SwarfPoint find_position (const SwarfJoints *self, const SwarfSteps *steps, const SwarfPoint *slack) {
  SwarfPoint joint = { 0 };
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double per_unit = self->steps_per_unit[axis];
    gint64 from_zero = steps->motor[axis] - self->zero.motor[axis] - llround (slack->axis[axis] * per_unit);
    /* Leaving zero alone keeps a reversed motor from reading -0. */
    if (from_zero != 0 && is_first_motor (self, axis))
      joint.axis[axis] = (double)from_zero / per_unit;
  }
  SwarfPoint position = joint;
  double change = INFINITY;
  for (int round = 0; round < MAX_ROUNDS && change > SAME_PLACE; round++) {
    change = 0.0;
    for (int axis = 0; axis < SWARF_N_AXES; axis++) {
      double better = joint.axis[axis] - get_correction (self, &position, axis);
      change = MAX (change, fabs (better - position.axis[axis]));
      position.axis[axis] = better;
    }
  }
  return position;
}

SwarfPoint swarf_joints_to_position (const SwarfJoints *self, const SwarfSteps *steps) {
  SwarfPoint slack = get_slack_at (self, steps);
  return find_position (self, steps, &slack);
}

SwarfPoint swarf_joints_locate (const SwarfJoints *self, const SwarfSteps *steps, const SwarfPoint *near) {
  SwarfSteps near_steps = swarf_joints_to_steps (self, near, &self->slack);
  SwarfPoint position = find_position (self, steps, &self->slack);
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    int other = self->cross_axis[axis];
    if (near_steps.motor[axis] == steps->motor[axis] && near_steps.motor[other] == steps->motor[other])
      position.axis[axis] = near->axis[axis];
  }
  return position;
}

/* A chord of the length l strays by l² / 8 times the second derivative. */
guint swarf_joints_count_pieces (const SwarfJoints *self, double distance) {
  double bend = 0.0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    bend = MAX (bend, swarf_correction_get_bounds (self->pitch[axis]).bend +
                          swarf_correction_get_bounds (self->cross[axis]).bend);
  return (guint)CLAMP (ceil (distance * sqrt (bend / (8.0 * PIECE_ERROR_MM))), 1.0, MAX_PIECES);
}

void swarf_joints_follow (SwarfJoints *self, const SwarfSteps *steps) {
  self->slack = get_slack_at (self, steps);
  self->seen = *steps;
}

void swarf_joints_set_position (SwarfJoints *self, const SwarfPoint *position) {
  SwarfSteps steps = swarf_joints_to_steps (self, position, &self->slack);
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    self->zero.motor[motor] += self->seen.motor[motor] - steps.motor[motor];
}

void swarf_joints_set_axis (SwarfJoints *self, int axis, double position) {
  double joint = position + swarf_correction_get (self->pitch[axis], position);
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    if (self->axis[motor] == axis)
      self->zero.motor[motor] = self->seen.motor[motor] - llround (joint * self->steps_per_unit[motor]) -
                                llround (self->slack.axis[axis] * self->steps_per_unit[motor]);
}

void swarf_joints_level_tandems (SwarfJoints *self) {
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++) {
    int first = self->axis[motor];
    gint64 sign = self->steps_per_unit[motor] == self->steps_per_unit[first] ? 1 : -1;
    self->zero.motor[motor] = self->seen.motor[motor] - sign * (self->seen.motor[first] - self->zero.motor[first]);
  }
}
