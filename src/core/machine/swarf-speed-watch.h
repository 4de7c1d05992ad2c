/* swarf-speed-watch.h: holds a spindle's measured speed against the one that it was given. */
#pragma once

#include "core/machine/swarf-tacho.h"

typedef struct {
  SwarfTacho tacho;
  double set_rpm;       /* Signed, as is the next. */
  double expected_rpm;  /* On its way to the set speed, by the profile's ramps. */
  double reached_rpm;   /* The most of the set speed that it has had. 0 until it has once been up to speed. */
  gboolean is_at_speed; /* It has been, since the set speed last changed. A cut may slow it again. */
  const char *fault;    /* Static and translated: the cause of an alarm, which the machine takes. */
} SwarfSpeedWatch;

/* With no sensor for a device that cannot read one. */
void swarf_speed_watch_init (SwarfSpeedWatch *self, const SwarfProfile *profile, const SwarfDeviceInfo *device);
void swarf_speed_watch_poll (SwarfSpeedWatch *self, const SwarfProfile *profile, SwarfSpindlePulse pulse,
                             gint64 now_us);
/* As a new speed goes to the device. */
void swarf_speed_watch_set (SwarfSpeedWatch *self, SwarfSpindle spindle);

static inline gboolean swarf_speed_watch_has_sensor (const SwarfSpeedWatch *self) {
  return self->tacho.settings.kind != SWARF_SENSOR_NONE;
}

static inline gboolean swarf_speed_watch_is_ramping (const SwarfSpeedWatch *self) {
  return swarf_speed_watch_has_sensor (self) && self->expected_rpm != self->set_rpm;
}

/* Which way the sensor counts while the spindle turns as it is set to. */
static inline double swarf_speed_watch_get_sign (const SwarfSpeedWatch *self) {
  return self->tacho.settings.kind == SWARF_SENSOR_ENCODER && self->set_rpm < 0.0 ? -1.0 : 1.0;
}

/* Never below 0. With no sensor, the set speed. */
double swarf_speed_watch_get_rpm (const SwarfSpeedWatch *self);
