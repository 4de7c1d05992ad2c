#include "core/motion/swarf-patch.h"

#include "core/profile/swarf-motors.h"

SwarfPatch swarf_patch_from_profile (const SwarfProfile *profile) {
  SwarfPatch self;
  guint taken = 0;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++) {
    self.port[motor] = swarf_motors_get_port (profile, motor);
    taken |= self.port[motor] >= 0 ? 1U << self.port[motor] : 0;
  }
  /* An idle motor keeps its own output if it can, so the spare ones are those of the motors that have moved away. */
  guint spare = 0;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    spare |= self.port[motor] >= 0 ? 1U << motor & ~taken : 0;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++) {
    if (self.port[motor] >= 0)
      continue;
    self.port[motor] = taken >> motor & 1 ? g_bit_nth_lsf (spare, -1) : motor;
    spare &= taken >> motor & 1 ? spare - 1 : spare;
  }
  return self;
}

SwarfPatch swarf_patch_invert (const SwarfPatch *self) {
  SwarfPatch inverse = { 0 };
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    inverse.port[self->port[motor]] = motor;
  return inverse;
}

guint swarf_patch_get_code (const SwarfPatch *self) {
  guint code = 0;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    code = code * SWARF_N_MOTORS + (guint)(self->port[motor] + SWARF_N_MOTORS - motor) % SWARF_N_MOTORS;
  return code;
}

SwarfSteps swarf_patch_map_steps (const SwarfPatch *self, const SwarfSteps *steps) {
  SwarfSteps mapped = { 0 };
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    mapped.motor[self->port[motor]] = steps->motor[motor];
  return mapped;
}

guint swarf_patch_map_bits (const SwarfPatch *self, guint motors) {
  guint mapped = 0;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    mapped |= (motors >> motor & 1) << self->port[motor];
  return mapped;
}

SwarfJoints swarf_patch_map_joints (const SwarfPatch *self, const SwarfJoints *joints) {
  SwarfJoints mapped = { .zero = swarf_patch_map_steps (self, &joints->zero),
                         .seen = swarf_patch_map_steps (self, &joints->seen) };
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++) {
    int port = self->port[motor];
    mapped.axis[port] = self->port[joints->axis[motor]];
    mapped.steps_per_unit[port] = joints->steps_per_unit[motor];
    mapped.backlash[port] = joints->backlash[motor];
    mapped.pitch[port] = joints->pitch[motor];
    mapped.cross[port] = joints->cross[motor];
    mapped.cross_axis[port] = self->port[joints->cross_axis[motor]];
    mapped.slack.axis[port] = joints->slack.axis[motor];
  }
  return mapped;
}

SwarfProfile *swarf_patch_dup_profile (const SwarfPatch *self, const SwarfProfile *profile) {
  return swarf_motors_dup_renamed_profile (profile, self->port);
}
