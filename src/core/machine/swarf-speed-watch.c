#include "core/machine/swarf-speed-watch.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/profile/swarf-spindle-speed.h"

void swarf_speed_watch_init (SwarfSpeedWatch *self, const SwarfProfile *profile, const SwarfDeviceInfo *device) {
  *self = (SwarfSpeedWatch){ .is_at_speed = TRUE };
  if (device->abilities & SWARF_CAN_SENSE_SPINDLE)
    self->tacho.settings = swarf_spindle_get_sensor (profile);
}

void swarf_speed_watch_set (SwarfSpeedWatch *self, SwarfSpindle spindle) {
  double rpm = swarf_spindle_get_signed_rpm (spindle);
  self->reached_rpm = rpm * self->set_rpm > 0.0 ? fmin (self->reached_rpm, fabs (rpm)) : 0.0;
  self->is_at_speed &= rpm == self->set_rpm || !swarf_speed_watch_has_sensor (self);
  self->set_rpm = rpm;
}

static void watch_for_stall (SwarfSpeedWatch *self, double rpm) {
  if (self->is_at_speed || self->reached_rpm > 0.0)
    self->reached_rpm = fmin (fmax (self->reached_rpm, rpm), fabs (self->set_rpm));
  if (self->reached_rpm == 0.0 || rpm >= self->tacho.settings.stall_factor * self->reached_rpm)
    return;
  self->reached_rpm = 0.0;
  self->fault =
      self->tacho.is_overdue
          ? _ ("The spindle’s pulses have stopped: its sensor is lost, or it has jammed. Check both, then reset")
          : _ ("The spindle has stalled. Free the tool and check the drive, then reset");
}

/* A sensor with one channel reads the right speed just as a reversal begins, so the ramp must have had its time too. */
void swarf_speed_watch_poll (SwarfSpeedWatch *self, const SwarfProfile *profile, SwarfSpindlePulse pulse,
                             gint64 now_us) {
  SwarfTacho *tacho = &self->tacho;
  if (!swarf_speed_watch_has_sensor (self))
    return;
  self->expected_rpm =
      swarf_spindle_ramp (self->expected_rpm, self->set_rpm, swarf_spindle_get_up_rpm_s (profile),
                          swarf_spindle_get_down_rpm_s (profile), (double)(now_us - tacho->now_us) / G_USEC_PER_SEC);
  swarf_tacho_poll (tacho, pulse, now_us);
  double wanted_rpm = fabs (self->set_rpm);
  double sign = swarf_speed_watch_get_sign (self), rpm = sign * tacho->rpm;
  self->is_at_speed |= wanted_rpm == 0.0 || (!swarf_speed_watch_is_ramping (self) &&
                                             fabs (rpm - wanted_rpm) <= tacho->settings.tolerance * wanted_rpm);
  watch_for_stall (self, sign * tacho->most_rpm);
}

double swarf_speed_watch_get_rpm (const SwarfSpeedWatch *self) {
  return fabs (swarf_speed_watch_has_sensor (self) ? self->tacho.rpm : self->set_rpm);
}
