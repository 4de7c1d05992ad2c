/* swarf-grbl-settings.h: the part of a profile that only a Grbl board uses. */
#pragma once

#include <glib.h>

typedef struct {
  int unused;
} SwarfGrblSettings;
