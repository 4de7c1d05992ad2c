/* swarf-conqueror-settings.h: the part of a profile that only a Conqueror card uses. */
#pragma once

#include <glib.h>

typedef struct {
  int unused;
} SwarfConquerorSettings;
