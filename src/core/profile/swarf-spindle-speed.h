/* swarf-spindle-speed.h: what a profile makes of the speed that a spindle is asked for. */
#pragma once

#include "core/profile/swarf-profile.h"

/* An element of the profile's `spindle.table`. The speeds go up, and the table is straight between its points. */
typedef struct {
  double rpm, pwm_percent;
} SwarfSpeedPoint;

/* The table must reach `max_rpm`. The caller unrefs it. */
GArray *swarf_speed_table_load (const char *path, double max_rpm, GError **error);

/* The nearest speed at which it can turn. 0 stays 0. */
double swarf_spindle_fit_rpm (const SwarfProfile *profile, double rpm);
/* From 0 to 100: by the table, or else in proportion to the top speed. */
double swarf_spindle_get_pwm_percent (const SwarfProfile *profile, double rpm);
/* How long it takes from one speed to another. Anticlockwise is negative. */
double swarf_spindle_get_ramp_s (const SwarfProfile *profile, double from_rpm, double to_rpm);

/* Where a spindle's speed has got to after `time_s` at those rates. Speeds are signed. */
double swarf_spindle_ramp (double from_rpm, double to_rpm, double up_rpm_s, double down_rpm_s, double time_s);
/* The profile's rates of speeding up and of slowing down. INFINITY if it has no ramp. */
double swarf_spindle_get_up_rpm_s (const SwarfProfile *profile);
double swarf_spindle_get_down_rpm_s (const SwarfProfile *profile);

/* With no sensor, the steps of a stepper spindle stand in for an encoder. */
SwarfSensorSettings swarf_spindle_get_sensor (const SwarfProfile *profile);
/* The motor output that turns the spindle, or -1. */
int swarf_spindle_get_port (const SwarfProfile *profile);
