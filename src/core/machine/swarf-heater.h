/* swarf-heater.h: the PID control of one heater, and the watch over it. A plain value; all zeros is off. No I/O, and no
 * clock. */
#pragma once

#include "core/profile/swarf-printer-settings.h"

typedef enum {
  SWARF_HEATER_SOUND,
  SWARF_HEATER_TOO_HOT,
  SWARF_HEATER_LOST_SENSOR,
  SWARF_HEATER_NOT_HEATING,
} SwarfHeaterFault;

typedef struct {
  double target_c;       /* 0: no control. */
  double manual_percent; /* With no target: a fixed power, for a test. */
  gboolean is_measured;
  double measured_c;
  double power_percent;
  gboolean has_reached; /* Its target, since that was set. */

  /* Private. */
  double integral_percent, rise_c_s;
  double mark_c, stalled_s; /* The lowest temperature since it last gained, and how long ago that gain was. */
} SwarfHeater;

/* At most one of the two is above 0. */
void swarf_heater_set (SwarfHeater *self, double target_c, double manual_percent);
gboolean swarf_heater_is_on (const SwarfHeater *self);
/* Whether it has a target and is within the window of it now. */
gboolean swarf_heater_is_at_target (const SwarfHeater *self, const SwarfHeaterSettings *settings);
/* Takes a reading, which is NAN if the sensor is lost, and sets the power. The caller acts on a fault. */
SwarfHeaterFault swarf_heater_step (SwarfHeater *self, const SwarfHeaterSettings *settings, double max_c,
                                    double measured_c, double time_s);
