/* swarf-toad4-settings.h: the part of a profile that only a TOAD4 uses. */
#pragma once

#include <glib.h>

typedef struct {
  int unused;
} SwarfToad4Settings;
