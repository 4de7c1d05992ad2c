/* swarf-service-settings.h: when a machine wants service, and its oil pump, as part of a profile. */
#pragma once

#include "core/profile/swarf-signal-settings.h"

typedef struct {
  gboolean shows_counters;
  int interval_h, interval_m; /* Of jobs. 0: there is no such reminder. */
  SwarfWiredPin pump;
  double pump_interval_s, pump_pulse_s;
} SwarfServiceSettings;
