#include "core/profile/swarf-spindle-speed.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-number.h"
#include "core/profile/swarf-pairs.h"

static SwarfSpeedPoint get_last (const GArray *table) {
  return table->len > 0 ? g_array_index (table, SwarfSpeedPoint, table->len - 1) : (SwarfSpeedPoint){ 0 };
}

static gboolean add_point (const double pair[2], gpointer data, GError **error) {
  GArray *table = data;
  SwarfSpeedPoint point = { pair[0], pair[1] }, before = get_last (table);
  if (point.rpm < 0.0 || point.pwm_percent < 0.0 || point.pwm_percent > 100.0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("A line must hold a speed, and then a percentage from 0 to 100"));
  if (table->len > 0 && (point.rpm <= before.rpm || point.pwm_percent < before.pwm_percent))
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("The speeds must go up from line to line, and the percentages must not go down"));
  g_array_append_val (table, point);
  return TRUE;
}

GArray *swarf_speed_table_load (const char *path, double max_rpm, GError **error) {
  g_autoptr (GArray) table = g_array_new (FALSE, FALSE, sizeof (SwarfSpeedPoint));
  g_autofree char *text = swarf_pairs_load_text (path, error);
  if (text == NULL || !swarf_pairs_parse (text, path, add_point, table, error))
    return NULL;
  if (get_last (table).rpm >= max_rpm)
    return g_steal_pointer (&table);
  swarf_fail_in_file (error, path, 0, _ ("The PWM table ends at %s rpm, below the spindle’s top speed of %s"),
                      swarf_number_short (get_last (table).rpm, 1).text, swarf_number_short (max_rpm, 1).text);
  return NULL;
}

double swarf_spindle_fit_rpm (const SwarfProfile *profile, double rpm) {
  return rpm > 0.0 ? CLAMP (rpm, profile->spindle.min_rpm, profile->spindle_max_rpm) : 0.0;
}

/* Below its first point a table leads to rest, so that no slow speed is ever raised by it. */
double swarf_spindle_get_pwm_percent (const SwarfProfile *profile, double rpm) {
  const GArray *table = profile->spindle.table;
  SwarfSpeedPoint below = { 0 };
  if (table == NULL || rpm <= 0.0)
    return 100.0 * rpm / profile->spindle_max_rpm;
  for (guint i = 0; i < table->len; i++) {
    SwarfSpeedPoint above = g_array_index (table, SwarfSpeedPoint, i);
    if (rpm <= above.rpm)
      return below.pwm_percent + (above.pwm_percent - below.pwm_percent) * (rpm - below.rpm) / (above.rpm - below.rpm);
    below = above;
  }
  return below.pwm_percent;
}

/* It slows to the speed that both ends have in common, which is rest if it reverses, and speeds up from there. */
double swarf_spindle_get_ramp_s (const SwarfProfile *profile, double from_rpm, double to_rpm) {
  double up_s = profile->spindle_ramp_s;
  double down_s = profile->spindle.ramp_down_s > 0.0 ? profile->spindle.ramp_down_s : up_s;
  double common_rpm = from_rpm * to_rpm > 0.0 ? fmin (fabs (from_rpm), fabs (to_rpm)) : 0.0;
  return (down_s * (fabs (from_rpm) - common_rpm) + up_s * (fabs (to_rpm) - common_rpm)) / profile->spindle_max_rpm;
}

double swarf_spindle_ramp (double from_rpm, double to_rpm, double up_rpm_s, double down_rpm_s, double time_s) {
  double common_rpm = from_rpm * to_rpm > 0.0 ? fmin (fabs (from_rpm), fabs (to_rpm)) : 0.0;
  double down_s = (fabs (from_rpm) - common_rpm) / down_rpm_s, up_s = (fabs (to_rpm) - common_rpm) / up_rpm_s;
  if (time_s >= down_s + up_s)
    return to_rpm;
  return time_s < down_s ? from_rpm - copysign (down_rpm_s * time_s, from_rpm)
                         : copysign (common_rpm + up_rpm_s * (time_s - down_s), to_rpm);
}

double swarf_spindle_get_up_rpm_s (const SwarfProfile *profile) {
  return profile->spindle_ramp_s > 0.0 ? profile->spindle_max_rpm / profile->spindle_ramp_s : INFINITY;
}

double swarf_spindle_get_down_rpm_s (const SwarfProfile *profile) {
  return profile->spindle.ramp_down_s > 0.0 ? profile->spindle_max_rpm / profile->spindle.ramp_down_s
                                            : swarf_spindle_get_up_rpm_s (profile);
}

SwarfSensorSettings swarf_spindle_get_sensor (const SwarfProfile *profile) {
  SwarfSensorSettings sensor = profile->spindle.sensor;
  if (sensor.kind == SWARF_SENSOR_NONE && profile->spindle.stepper.output != SWARF_STEPPER_NONE) {
    sensor.kind = SWARF_SENSOR_ENCODER;
    sensor.pulses_per_turn = profile->spindle.stepper.steps_per_turn;
  }
  return sensor;
}

int swarf_spindle_get_port (const SwarfProfile *profile) {
  return MAX ((int)profile->spindle.stepper.output - SWARF_STEPPER_FIRST_MOTOR, -1);
}
