#include "core/machine/swarf-heater.h"

#include <math.h>

/* The steps of a converter would otherwise make the derivative jump. */
#define RISE_SMOOTHING_S 1.0
#define LEAST_GAIN_C 2.0
/* A fan that starts takes a heater this far below its window, with no fault. */
#define SAG_C 10.0

void swarf_heater_set (SwarfHeater *self, double target_c, double manual_percent) {
  if (target_c == self->target_c && manual_percent == self->manual_percent)
    return;
  /* A job that keeps changing the target must not keep the watch from running out. */
  if (self->target_c == 0.0) {
    self->integral_percent = self->stalled_s = 0.0;
    self->mark_c = self->measured_c;
  }
  self->target_c = target_c;
  self->manual_percent = manual_percent;
  self->has_reached = FALSE;
  if (!swarf_heater_is_on (self))
    self->power_percent = 0.0;
}

gboolean swarf_heater_is_on (const SwarfHeater *self) {
  return self->target_c > 0.0 || self->manual_percent > 0.0;
}

gboolean swarf_heater_is_at_target (const SwarfHeater *self, const SwarfHeaterSettings *settings) {
  return self->target_c > 0.0 && self->is_measured && fabs (self->measured_c - self->target_c) <= settings->window_c;
}

/* The derivative is that of the temperature, so a new target gives no kick. The integral rests while the output is at
 * an end of its range, or it would overshoot after a long climb. */
static double control (SwarfHeater *self, const SwarfHeaterSettings *settings, double time_s) {
  double error_c = self->target_c - self->measured_c;
  double percent = settings->kp * error_c - settings->kd * self->rise_c_s + self->integral_percent;
  if (error_c > 0.0 ? percent < settings->max_percent : percent > 0.0)
    self->integral_percent =
        CLAMP (self->integral_percent + settings->ki * error_c * time_s, 0.0, settings->max_integral_percent);
  return percent;
}

static gboolean has_stalled (SwarfHeater *self, const SwarfHeaterSettings *settings, double time_s) {
  double enough_c = self->target_c - settings->window_c - (self->has_reached ? SAG_C : 0.0);
  if (self->measured_c >= MIN (enough_c, self->mark_c + LEAST_GAIN_C)) {
    self->mark_c = self->measured_c;
    self->stalled_s = 0.0;
  }
  self->mark_c = MIN (self->mark_c, self->measured_c);
  self->stalled_s += time_s;
  return self->stalled_s > settings->watch_s;
}

SwarfHeaterFault swarf_heater_step (SwarfHeater *self, const SwarfHeaterSettings *settings, double max_c,
                                    double measured_c, double time_s) {
  gboolean has_both = self->is_measured && !isnan (measured_c);
  double smoothed_c = self->rise_c_s * RISE_SMOOTHING_S + measured_c - self->measured_c;
  self->rise_c_s = has_both ? smoothed_c / (RISE_SMOOTHING_S + time_s) : 0.0;
  self->is_measured = !isnan (measured_c);
  self->measured_c = self->is_measured ? measured_c : 0.0;
  self->power_percent = 0.0;
  /* Also while it is off: its switch may have stuck. */
  if (self->measured_c > max_c)
    return SWARF_HEATER_TOO_HOT;
  if (!swarf_heater_is_on (self))
    return SWARF_HEATER_SOUND;
  if (!self->is_measured)
    return SWARF_HEATER_LOST_SENSOR;
  self->has_reached |= swarf_heater_is_at_target (self, settings);
  if (self->target_c > 0.0 && has_stalled (self, settings, time_s))
    return SWARF_HEATER_NOT_HEATING;
  double percent = self->target_c > 0.0 ? control (self, settings, time_s) : self->manual_percent;
  self->power_percent = CLAMP (percent, 0.0, settings->max_percent);
  return SWARF_HEATER_SOUND;
}
