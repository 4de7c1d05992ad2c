#include "devices/sim/swarf-sim-spindle.h"

#include <math.h>

#include "core/profile/swarf-spindle-speed.h"

#define STEP_US 1000
#define N_BISECTIONS 40

static gboolean is_stepper (const SwarfProfile *profile) {
  return profile->spindle.stepper.output != SWARF_STEPPER_NONE;
}

/* The simulated drive is as crooked as the PWM table says. */
static double get_driven_rpm (const SwarfProfile *profile, double told_rpm) {
  double low_rpm = 0.0, high_rpm = profile->spindle_max_rpm, percent = 100.0 * told_rpm / high_rpm;
  if (profile->spindle.table == NULL || told_rpm == 0.0)
    return told_rpm;
  for (int i = 0; i < N_BISECTIONS; i++) {
    double middle_rpm = 0.5 * (low_rpm + high_rpm);
    *(swarf_spindle_get_pwm_percent (profile, middle_rpm) < percent ? &low_rpm : &high_rpm) = middle_rpm;
  }
  return high_rpm;
}

/* A counter goes by the edges that it sees, so those that pass an unplugged sensor are lost for good. */
static void count_pulses (SwarfSimSpindle *self, const SwarfProfile *profile, double before_turns, gint64 step_us) {
  SwarfSensorSettings sensor = swarf_spindle_get_sensor (profile);
  double from = before_turns * sensor.pulses_per_turn, to = self->turns * sensor.pulses_per_turn;
  gint64 n_edges = (gint64)(floor (to) - floor (from));
  if (n_edges == 0 || sensor.kind == SWARF_SENSOR_NONE)
    return;
  gboolean counts_down = n_edges < 0 && sensor.kind == SWARF_SENSOR_ENCODER;
  double edge = floor (to) + (n_edges < 0);
  self->count += counts_down ? n_edges : ABS (n_edges);
  self->pulse = (SwarfSpindlePulse){ self->count + counts_down,
                                     self->now_us - llround ((double)step_us * (to - edge) / (to - from)) };
}

void swarf_sim_spindle_advance (SwarfSimSpindle *self, const SwarfProfile *profile, const SwarfWorkshop *workshop,
                                SwarfSpindle order, gint64 now_us) {
  SwarfSimulatedSpindle model = is_stepper (profile) ? (SwarfSimulatedSpindle){ 0 } : profile->spindle.simulated;
  double up_rpm_s = swarf_spindle_get_up_rpm_s (profile), down_rpm_s = swarf_spindle_get_down_rpm_s (profile);
  if (model.run_up_s > 0.0)
    up_rpm_s = down_rpm_s = profile->spindle_max_rpm / model.run_up_s;
  order.rpm = get_driven_rpm (profile, order.rpm);
  double load = is_stepper (profile) ? 0.0 : workshop->spindle_load_percent / 100.0;
  double target_rpm = swarf_spindle_get_signed_rpm (order) * (1.0 - load);
  while (self->now_us < now_us && (self->driven_rpm != 0.0 || target_rpm != 0.0)) {
    gint64 step_us = MIN (now_us - self->now_us, STEP_US);
    double step_s = (double)step_us / G_USEC_PER_SEC, before_rpm = self->rpm, before_turns = self->turns;
    self->now_us += step_us;
    self->rpm = self->driven_rpm = swarf_spindle_ramp (self->driven_rpm, target_rpm, up_rpm_s, down_rpm_s, step_s);
    if (model.drift > 0.0)
      self->rpm *= 1.0 + model.drift * sin (2.0 * G_PI * (double)self->now_us / G_USEC_PER_SEC / model.drift_period_s);
    self->turns += 0.5 * (before_rpm + self->rpm) * step_s / SWARF_SECONDS_PER_MINUTE;
    if (!workshop->sensor_is_unplugged || profile->spindle.sensor.kind == SWARF_SENSOR_NONE)
      count_pulses (self, profile, before_turns, step_us);
  }
  self->now_us = now_us;
}

void swarf_sim_spindle_abort (SwarfSimSpindle *self, const SwarfProfile *profile) {
  if (is_stepper (profile))
    self->rpm = self->driven_rpm = 0.0;
}

gint64 swarf_sim_spindle_count_steps (const SwarfSimSpindle *self, const SwarfProfile *profile) {
  return (gint64)floor (self->turns * profile->spindle.stepper.steps_per_turn);
}

/* With no sensor, only a spindle that never drifts can be followed. */
SwarfAbilities swarf_sim_spindle_get_abilities (const SwarfProfile *profile) {
  if (swarf_spindle_get_sensor (profile).kind == SWARF_SENSOR_NONE)
    return profile->spindle.simulated.drift == 0.0 ? SWARF_CAN_SYNC_SPINDLE : 0;
  return SWARF_CAN_SYNC_SPINDLE | SWARF_CAN_SENSE_SPINDLE | (is_stepper (profile) ? SWARF_CAN_STEP_SPINDLE : 0);
}
