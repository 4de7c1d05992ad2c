#include "core/motion/swarf-joints.h"

#include <math.h>

void swarf_joints_init (SwarfJoints *self, const SwarfProfile *profile) {
  *self = (SwarfJoints){ 0 };
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++) {
    const SwarfAxisProfile *axis = &profile->axes[motor];
    if (axis->enabled)
      self->steps_per_unit[motor] = axis->reversed ? -axis->steps_per_unit : axis->steps_per_unit;
  }
}

static gint64 count_steps_from_zero (const SwarfJoints *self, const SwarfPoint *position, int motor) {
  return llround (position->axis[motor] * self->steps_per_unit[motor]);
}

SwarfSteps swarf_joints_to_steps (const SwarfJoints *self, const SwarfPoint *position) {
  SwarfSteps steps;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    steps.motor[motor] = self->zero.motor[motor] + count_steps_from_zero (self, position, motor);
  return steps;
}

SwarfPoint swarf_joints_to_position (const SwarfJoints *self, const SwarfSteps *steps) {
  SwarfPoint position = { 0 };
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++) {
    gint64 from_zero = steps->motor[motor] - self->zero.motor[motor];
    /* Leaving zero alone keeps a reversed motor from reading -0. */
    if (from_zero != 0 && self->steps_per_unit[motor] != 0.0)
      position.axis[motor] = (double)from_zero / self->steps_per_unit[motor];
  }
  return position;
}

void swarf_joints_set_position (SwarfJoints *self, const SwarfSteps *steps, const SwarfPoint *position) {
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    self->zero.motor[motor] = steps->motor[motor] - count_steps_from_zero (self, position, motor);
}
