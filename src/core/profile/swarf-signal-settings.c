#include <glib/gi18n-lib.h>

#include "core/profile/swarf-wiring.h"

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, field)
#define OUTPUT(signal) signal_map.outputs[SWARF_MAPPED_##signal]

static const char *const fault_actions[] = { "abort", "brake", NULL };
static const char *const door_rules[] = { "refuse", "slow", NULL };

/* clang-format off */
#define LEVEL SWARF_PIN_LEVEL_ROW
#define NUMBER SWARF_PIN_NUMBER_ROW

static const SwarfSetting rows[] = {
  LEVEL ("safety", "estop-level", safety.estop, swarf_pin_levels,
         N_("Emergency stop"), N_("The level of its input while it is pressed. It must also cut the power by wire")),
  NUMBER ("safety", "estop-input", safety.estop, "2",
          N_("Emergency stop input"), N_("The number of the input that stops the machine dead")),
  LEVEL ("safety", "fault-level", safety.fault, swarf_pin_levels,
         N_("Drive fault"), N_("The level of its input while a drive has a fault")),
  NUMBER ("safety", "fault-input", safety.fault, "4",
          N_("Drive fault input"), N_("The number of the input that the drives’ alarm contacts are wired to")),
  { "safety", "fault-action", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (safety.on_fault), .choices = fault_actions,
    .defaults = { "abort" },
    N_("On a drive fault"), N_("Braking keeps the position, so use it only for a warning that loses no steps") },
  LEVEL ("safety", "door-level", safety.door, swarf_pin_levels,
         N_("Door switch"), N_("The level of its input while the door is open")),
  NUMBER ("safety", "door-input", safety.door, "3",
          N_("Door input"), N_("The number of the input that holds a job and stops the spindle")),
  { "safety", "door-open", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (safety.door_rule), .choices = door_rules,
    .defaults = { "refuse" },
    N_("While it is open"), N_("Whether jobs and the spindle may be started again, at the safe speeds") },
  { "safety", "door-spindle-speed", SWARF_SETTING_NUMBER, SWARF_UNIT_RPM, AT (safety.door_rpm), 1, 1e6,
    .defaults = { "500" },
    N_("Safe spindle speed"), N_("The most at which it turns with the door open. It needs speed control") },

  { "spindle", "min-speed", SWARF_SETTING_NUMBER, SWARF_UNIT_RPM, AT (spindle.min_rpm), 0, 1e6, .defaults = { "0" },
    N_("Lowest speed"), N_("A program that asks for less, but not for S0, gets this speed, and a warning") },
  { "spindle", "ramp-down-time", SWARF_SETTING_NUMBER, SWARF_UNIT_SECONDS, AT (spindle.ramp_down_s), 0, 600,
    .defaults = { "0" }, N_("Ramp-down time"), N_("From top speed to rest. 0 is the same as the ramp time") },
  { "spindle", "pwm-table", SWARF_SETTING_TEXT, SWARF_UNIT_NONE, AT (spindle.table_file), .defaults = { "" },
    N_("PWM table"), N_("A file of speeds and the percentage for each. A path may start at the profile’s folder") },
  LEVEL ("spindle", "ready-level", spindle.ready, swarf_pin_levels,
         N_("Ready signal"), N_("The level of its input while the spindle is up to speed")),
  NUMBER ("spindle", "ready-input", spindle.ready, "5",
          N_("Ready input"), N_("The number of the input that a job waits for after each change of speed")),
  { "spindle", "ready-timeout", SWARF_SETTING_NUMBER, SWARF_UNIT_SECONDS, AT (spindle.ready_timeout_s), 0.5, 600,
    .defaults = { "10" }, N_("Ready timeout"), N_("A spindle that is not ready by then is stopped, and the job too") },

  LEVEL ("signals", "spindle-level", OUTPUT (SPINDLE), swarf_pin_high_only,
         N_("Spindle on"), N_("The level of its output while the spindle turns")),
  NUMBER ("signals", "spindle-output", OUTPUT (SPINDLE), "1",
          N_("Spindle output"), N_("The number of the output that M3 and M4 switch")),
  LEVEL ("signals", "reverse-level", OUTPUT (REVERSE), swarf_pin_levels,
         N_("Spindle direction"), N_("The level of its output while the spindle turns anticlockwise")),
  NUMBER ("signals", "reverse-output", OUTPUT (REVERSE), "2",
          N_("Direction output"), N_("The number of the output that M4 switches")),
  LEVEL ("signals", "flood-level", OUTPUT (FLOOD), swarf_pin_levels,
         N_("Flood"), N_("The level of its output while the flood coolant is on")),
  NUMBER ("signals", "flood-output", OUTPUT (FLOOD), "3",
          N_("Flood output"), N_("The number of the output that M8 switches")),
  LEVEL ("signals", "mist-level", OUTPUT (MIST), swarf_pin_levels,
         N_("Mist"), N_("The level of its output while the mist coolant is on")),
  NUMBER ("signals", "mist-output", OUTPUT (MIST), "4",
          N_("Mist output"), N_("The number of the output that M7 switches")),
  LEVEL ("signals", "drives-level", OUTPUT (DRIVES), swarf_pin_levels,
         N_("Drive enable"), N_("The level of its output while the drives are on. If high, connecting drops them")),
  NUMBER ("signals", "drives-output", OUTPUT (DRIVES), "5",
          N_("Drive enable output"), N_("The number of the output that switches the drives")),
  LEVEL ("signals", "beam-level", OUTPUT (BEAM), swarf_pin_high_only,
         N_("Laser beam"), N_("The level of its output while the laser burns")),
  NUMBER ("signals", "beam-output", OUTPUT (BEAM), "6",
          N_("Laser output"), N_("The number of the output that M11 switches on, and M10 off")),
};
/* clang-format on */

static gboolean check_speeds (const SwarfProfile *profile, const char **group, const char **key, GError **error) {
  const SwarfSafetySettings *safety = &profile->safety;
  *group = "spindle";
  *key = "min-speed";
  if (profile->spindle.min_rpm > profile->spindle_max_rpm)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The spindle’s lowest speed cannot be above its top speed"));
  if (!swarf_spindle_settings_check (profile, key, error))
    return FALSE;
  *group = "safety";
  *key = "door-open";
  if (safety->door.level != SWARF_PIN_NONE && safety->door_rule == SWARF_DOOR_SLOWS &&
      safety->door_rpm < profile->spindle.min_rpm)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("The safe spindle speed cannot be below the spindle’s lowest speed"));
  return TRUE;
}

static gboolean check (const SwarfProfile *profile, const char **group, const char **key, GError **error) {
  return swarf_wiring_check (profile, group, key, error) && check_speeds (profile, group, key, error);
}

const SwarfSettingTable swarf_signal_settings = { rows, G_N_ELEMENTS (rows), check };
