/* The settings of the spindle's sensor, of a stepper spindle, and of the simulator's spindle. */
#include <glib/gi18n-lib.h>

#include "core/profile/swarf-motors.h"
#include "core/profile/swarf-settings.h"
#include "core/profile/swarf-spindle-speed.h"

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, spindle.field)
/* With fewer, the place at which a tap turns round would be known too roughly. */
#define MIN_ENCODER_PULSES 100

static const char *const sensors[] = { "none", "pulses", "encoder", NULL };
static const char *const outputs[] = { "none", "spindle", "x", "y", "z", "a", "b", "c", NULL };

/* clang-format off */
static const SwarfSetting rows[] = {
  { "spindle", "sensor", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (sensor.kind), .choices = sensors,
    .defaults = { "none" },
    N_("Speed sensor"), N_("Threads follow either kind. Only an encoder tells the direction, as a rigid tap needs") },
  { "spindle", "sensor-pulses", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (sensor.pulses_per_turn), 1, 100000,
    .defaults = { "1" }, N_("Pulses a turn"), N_("Of an encoder, the counts: four for each of its lines") },
  { "spindle", "sensor-averaging", SWARF_SETTING_NUMBER, SWARF_UNIT_SECONDS, AT (sensor.averaging_s), 0.02, 5,
    .defaults = { "0.25" }, N_("Averaging time"), N_("Longer steadies the measured speed, but shows a change later") },
  { "spindle", "sensor-tolerance", SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (sensor.tolerance), 0.005, 0.3,
    .defaults = { "0.05" },
    N_("Speed tolerance"), N_("A job waits until the measured speed is within this share of the set speed") },
  { "spindle", "sensor-stall-factor", SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (sensor.stall_factor), 0.1, 0.95,
    .defaults = { "0.5" }, N_("Stall limit"), N_("A spindle that falls below this share of its speed is an alarm") },

  { "spindle", "stepper-output", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (stepper.output), .choices = outputs,
    .defaults = { "none" },
    N_("Step output"), N_("For a stepper or servo: the device’s own output for a spindle, or that of a free motor") },
  { "spindle", "stepper-steps", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (stepper.steps_per_turn), 100, 100000,
    .defaults = { "1600" }, N_("Steps a turn"), N_("Of the spindle itself, with microsteps and gearing") },

  { "simulator", "spindle-run-up", SWARF_SETTING_NUMBER, SWARF_UNIT_SECONDS, AT (simulated.run_up_s), 0, 600,
    .defaults = { "0" },
    N_("Spindle run-up"), N_("How long the simulated spindle truly takes to top speed. 0 is the ramp time") },
  { "simulator", "spindle-drift", SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (simulated.drift), 0, 0.5,
    .defaults = { "0" }, N_("Spindle drift"), N_("The share by which its speed wanders up and down") },
  { "simulator", "spindle-drift-period", SWARF_SETTING_NUMBER, SWARF_UNIT_SECONDS, AT (simulated.drift_period_s), 0.1,
    600, .defaults = { "3" }, N_("Drift period"), N_("How long it takes to wander up, down and back") },
};
/* clang-format on */

const SwarfSettingTable swarf_spindle_settings = { rows, G_N_ELEMENTS (rows) };

static gboolean check_stepper (const SwarfProfile *profile, GError **error) {
  int port = swarf_spindle_get_port (profile);
  for (int motor = 0; motor < SWARF_N_AXES && port >= 0; motor++)
    if (swarf_motors_get_port (profile, motor) == port)
      return swarf_fail (error, SWARF_ERROR_USAGE,
                         _ ("Output %c cannot turn the spindle, as it drives axis %c. Choose a free output"),
                         SWARF_AXIS_LETTERS[port], SWARF_AXIS_LETTERS[swarf_motors_get_axis (profile, motor)]);
  if (profile->spindle_ramp_s == 0.0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("A stepper spindle needs a ramp time above zero"));
  return profile->spindle.table_file[0] == '\0' ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("A stepper spindle has no PWM, so it cannot have a PWM table"));
}

gboolean swarf_spindle_settings_check (const SwarfProfile *profile, const char **key, GError **error) {
  const SwarfSpindleSettings *spindle = &profile->spindle;
  *key = "sensor";
  if (spindle->sensor.kind == SWARF_SENSOR_ENCODER && spindle->sensor.pulses_per_turn < MIN_ENCODER_PULSES)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("A spindle’s encoder needs at least %d pulses a turn"),
                       MIN_ENCODER_PULSES);
  *key = "stepper-output";
  return spindle->stepper.output == SWARF_STEPPER_NONE || check_stepper (profile, error);
}
