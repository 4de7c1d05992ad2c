#include "devices/emulator/swarf-world.h"

#include <math.h>

#include "core/profile/swarf-motors.h"
#include "core/profile/swarf-roles.h"

/* In mm or degrees. */
#define LIMIT_BEYOND_TRAVEL 1.0
#define LIMIT_BEYOND_HOME_SWITCH 5.0

static SwarfWorldMotor make_motor (const SwarfAxisProfile *axis) {
  const SwarfHoming *homing = &axis->homing;
  double per_unit = axis->reversed ? -axis->steps_per_unit : axis->steps_per_unit;
  double low = axis->min - LIMIT_BEYOND_TRAVEL, high = axis->max + LIMIT_BEYOND_TRAVEL;
  SwarfWorldMotor motor = { .has_limits = axis->role != SWARF_ROLE_EXTRUDER };
  if (homing->level != SWARF_SWITCH_NONE) {
    double edge = homing->position + (homing->goes_up ? homing->pull_off : -homing->pull_off);
    low = fmin (low, edge - LIMIT_BEYOND_HOME_SWITCH);
    high = fmax (high, edge + LIMIT_BEYOND_HOME_SWITCH);
    motor.home_side = homing->goes_up != axis->reversed ? 1 : -1;
    motor.home_steps = llround (edge * per_unit);
    motor.trips_high = homing->level == SWARF_SWITCH_HIGH;
  }
  motor.low_limit_steps = llround (fmin (low * per_unit, high * per_unit));
  motor.high_limit_steps = llround (fmax (low * per_unit, high * per_unit));
  return motor;
}

void swarf_world_init (SwarfWorld *self, const SwarfProfile *profile) {
  g_autoptr (SwarfProfile) motors = swarf_motors_dup_card_profile (profile);
  *self = (SwarfWorld){ 0 };
  const SwarfWiredPin wired[] = { profile->safety.estop, profile->safety.fault, profile->safety.door,
                                  profile->spindle.ready };
  for (gsize i = 0; i < G_N_ELEMENTS (wired); i++)
    self->inputs.digital |= swarf_wired_pin_get_level (wired[i], FALSE);
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    if (motors->axes[motor].enabled)
      self->motor[motor] = make_motor (&motors->axes[motor]);
  swarf_world_lay_surface (self, profile, SWARF_AXIS_Z);
}

void swarf_world_lay_surface (SwarfWorld *self, const SwarfProfile *profile, int motor) {
  const SwarfAxisProfile *z = &profile->axes[motor];
  self->surface_motor = motor;
  if (profile->has_simulated_surface) {
    self->surface_side = z->reversed ? 1 : -1;
    self->surface_steps = -self->surface_side * llround (profile->simulated_surface_mm * z->steps_per_unit);
  }
}

void swarf_world_displace (SwarfWorld *self, int motor, gint64 n_steps) {
  self->motor[motor].home_steps -= n_steps;
  self->motor[motor].low_limit_steps -= n_steps;
  self->motor[motor].high_limit_steps -= n_steps;
  if (motor == self->surface_motor)
    self->surface_steps -= n_steps;
}

static gboolean has_reached (gint64 steps, gint64 edge, int side) {
  return side != 0 && (steps - edge) * side >= 0;
}

guint swarf_world_get_home_switches (const SwarfWorld *self, const SwarfSteps *motors) {
  guint tripped = self->inputs.home_switches;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    if (has_reached (motors->motor[motor], self->motor[motor].home_steps, self->motor[motor].home_side))
      tripped |= 1U << motor;
  return tripped;
}

guint swarf_world_get_home_levels (const SwarfWorld *self, const SwarfSteps *motors) {
  guint levels = swarf_world_get_home_switches (self, motors);
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    if (!self->motor[motor].trips_high)
      levels ^= 1U << motor;
  return levels;
}

guint swarf_world_get_limits (const SwarfWorld *self, const SwarfSteps *motors, int side) {
  guint tripped = 0;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++) {
    const SwarfWorldMotor *own = &self->motor[motor];
    if (own->has_limits &&
        has_reached (motors->motor[motor], side > 0 ? own->high_limit_steps : own->low_limit_steps, side))
      tripped |= 1U << motor;
  }
  return tripped;
}

gboolean swarf_world_probe_touches (const SwarfWorld *self, const SwarfSteps *motors) {
  return self->inputs.probe ||
         has_reached (motors->motor[self->surface_motor], self->surface_steps, self->surface_side);
}
