#include "devices/toad4/swarf-toad4-inputs.h"

#include <glib/gi18n-lib.h>

/* A switch bounces as the motor leaves it. */
#define BOUNCE_US 100000

static guint get_estop_home_input (const SwarfToad4Inputs *self) {
  SwarfToad4Input input = self->settings.estop_input;
  return input == SWARF_TOAD4_INPUT_NONE || input == SWARF_TOAD4_INPUT_PROBE ? 0
                                                                             : 1U << (input - SWARF_TOAD4_INPUT_HOME);
}

gboolean swarf_toad4_inputs_init (SwarfToad4Inputs *self, const SwarfProfile *motors, guint n_motors, GError **error) {
  *self = (SwarfToad4Inputs){ motors->toad4 };
  for (guint motor = 0; motor < n_motors; motor++) {
    SwarfSwitchLevel level = motors->axes[motor].enabled ? motors->axes[motor].homing.level : SWARF_SWITCH_NONE;
    self->switches |= (guint)(level != SWARF_SWITCH_NONE) << motor;
    self->high_switches |= (guint)(level == SWARF_SWITCH_HIGH) << motor;
  }
  guint estop = get_estop_home_input (self);
  if ((estop & self->switches) != 0 || estop >> n_motors != 0)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("The TOAD4 has no spare home input %c for the emergency stop. Choose another estop-input"),
                       SWARF_AXIS_LETTERS[g_bit_nth_lsf (estop, -1)]);
  if (self->settings.home_is_limit && self->switches == 0)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("The TOAD4’s home switches are to be limits, but no axis has one. Set home-switch"));
  return TRUE;
}

gboolean swarf_toad4_inputs_has_probe (const SwarfToad4Inputs *self) {
  return self->settings.probe_level != SWARF_SWITCH_NONE && self->settings.estop_input != SWARF_TOAD4_INPUT_PROBE;
}

guint swarf_toad4_inputs_get_used (const SwarfToad4Inputs *self) {
  return self->switches | get_estop_home_input (self);
}

void swarf_toad4_inputs_read (const SwarfToad4Inputs *self, SwarfToad4Levels levels, SwarfInputs *inputs) {
  inputs->home_switches = ~(levels.home ^ self->high_switches) & self->switches;
  inputs->probe =
      swarf_toad4_inputs_has_probe (self) && levels.probe == (self->settings.probe_level == SWARF_SWITCH_HIGH);
}

gboolean swarf_toad4_inputs_shows_estop (const SwarfToad4Inputs *self, SwarfToad4Levels levels) {
  SwarfToad4Input input = self->settings.estop_input;
  gboolean is_high = input == SWARF_TOAD4_INPUT_PROBE ? levels.probe : (levels.home & get_estop_home_input (self)) != 0;
  return input != SWARF_TOAD4_INPUT_NONE && is_high == self->settings.estop_is_high;
}

/* One input may serve both ends of the travel, so only the motion shows which was hit. A switch that was tripped from
 * the first can be left either way. */
gboolean swarf_toad4_inputs_watch_limit (SwarfToad4Inputs *self, int motor, gboolean is_tripped, int heading,
                                         gint64 now_us) {
  gboolean is_armed = self->limits[motor].is_seen && now_us >= self->limits[motor].armed_from_us;
  gboolean was_tripped = self->limits[motor].armed_from_us == G_MAXINT64;
  self->limits[motor].is_seen = TRUE;
  if (is_tripped || was_tripped)
    self->limits[motor].armed_from_us = is_tripped ? G_MAXINT64 : now_us + BOUNCE_US;
  if (is_armed)
    self->limits[motor].side = heading;
  return self->settings.home_is_limit && is_tripped && (is_armed || heading * self->limits[motor].side > 0);
}
