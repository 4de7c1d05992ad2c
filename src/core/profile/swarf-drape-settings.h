/* swarf-drape-settings.h: the panels for uneven and round work, and such work in the simulator, as part of a profile.
 */
#pragma once

#include <glib.h>

typedef struct {
  gboolean has_map_panel, has_wrap_panel;
  double warp_mm, wave_length_mm, runout_mm; /* Of the simulator's surface. */
} SwarfDrapeSettings;
