/* swarf-light-settings.h: the traffic light on top of the machine, as part of a profile. */
#pragma once

#include "core/profile/swarf-signal-settings.h"

typedef struct {
  SwarfWiredPin red, yellow, green;
} SwarfLightSettings;
