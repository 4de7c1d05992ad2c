/* swarf-ez4axis-settings.h: the part of a profile that only an AllMotion EZ4AXIS uses. */
#pragma once

#include <glib.h>

typedef struct {
  int unused;
} SwarfEz4axisSettings;
