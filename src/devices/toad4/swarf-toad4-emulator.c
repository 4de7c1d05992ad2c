#include "devices/toad4/swarf-toad4-emulator.h"

#include "core/profile/swarf-motors.h"

#define BOOT_US 100000

gpointer swarf_toad4_emulator_alloc (const SwarfEmulatorClass *class, gsize n_bytes, const SwarfProfile *profile,
                                     guint baud) {
  SwarfToad4Emulator *self = swarf_emulator_alloc (class, n_bytes, profile, baud);
  self->settings = profile->toad4;
  self->spindle_max_rpm = profile->spindle_max_rpm;
  for (int motor = 0; motor < SWARF_TOAD4_MAX_MOTORS; motor++)
    self->used_motors |= (guint)(swarf_motors_get_axis (profile, motor) >= 0) << motor;
  class->restart (&self->emulator);
  self->booting_until_us = 0;
  return self;
}

void swarf_toad4_emulator_boot (SwarfToad4Emulator *self) {
  self->booting_until_us = self->emulator.time_us + BOOT_US;
  self->emulator.outputs = (SwarfOutputs){ 0 };
  self->emulator.switches = (SwarfSwitches){ 0 };
  swarf_toad4_emulator_set_drives (self, 0, 0);
}

gboolean swarf_toad4_emulator_is_up (const SwarfToad4Emulator *self) {
  return self->emulator.time_us >= self->booting_until_us && !self->is_in_bootloader;
}

static gboolean get_estop_level (const SwarfToad4Emulator *self) {
  return swarf_emulator_has_fault (&self->emulator, SWARF_EMULATOR_ESTOP) == self->settings.estop_is_high;
}

/* Where home switches are limits, the switches at both ends of the travel are wired to the same input. */
guint swarf_toad4_emulator_get_home_levels (const SwarfToad4Emulator *self) {
  const SwarfEmulator *emulator = &self->emulator;
  guint tripped = swarf_world_get_home_switches (&emulator->world, &emulator->motors), levels = 0;
  if (self->settings.home_is_limit)
    tripped |= swarf_emulator_get_limits (emulator, 1) | swarf_emulator_get_limits (emulator, -1);
  for (guint motor = 0; motor < self->n_motors; motor++) {
    gboolean is_high = (gboolean)(tripped >> motor & 1) == emulator->world.motor[motor].trips_high;
    if (self->settings.estop_input == SWARF_TOAD4_INPUT_HOME + motor)
      is_high = get_estop_level (self);
    levels |= (guint)is_high << motor;
  }
  return levels;
}

gboolean swarf_toad4_emulator_get_probe_level (const SwarfToad4Emulator *self) {
  if (self->settings.estop_input == SWARF_TOAD4_INPUT_PROBE)
    return get_estop_level (self);
  gboolean touches = swarf_world_probe_touches (&self->emulator.world, &self->emulator.motors);
  return touches == (self->settings.probe_level == SWARF_SWITCH_HIGH);
}

void swarf_toad4_emulator_set_spindle (SwarfToad4Emulator *self, gboolean forward, gboolean reverse, double duty) {
  SwarfSpindle *spindle = &self->emulator.outputs.spindle;
  double min_rpm = self->settings.spindle_min_rpm;
  if (forward && reverse)
    swarf_emulator_add_violation (&self->emulator, "spindle forward and reverse at once");
  *spindle = (SwarfSpindle){ 0 };
  if (forward || reverse) {
    spindle->direction = forward ? SWARF_SPINDLE_CLOCKWISE : SWARF_SPINDLE_ANTICLOCKWISE;
    spindle->rpm = min_rpm + duty * (self->spindle_max_rpm - min_rpm);
  }
}

void swarf_toad4_emulator_set_drives (SwarfToad4Emulator *self, guint enabled, guint full_current) {
  self->enabled = enabled;
  self->full_current = full_current;
  self->emulator.switches.drives_are_off = (enabled & self->used_motors) == 0;
}

void swarf_toad4_emulator_step (SwarfToad4Emulator *self, int motor, int n_steps) {
  if ((self->enabled >> motor & 1) != 0)
    self->emulator.motors.motor[motor] += n_steps;
}
