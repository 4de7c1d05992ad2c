/* swarf-probe-settings.h: the profile's groups [probe], [tool-setter] and [tool-change]. Places are machine positions.
 */
#pragma once

#include <glib.h>

typedef struct {
  double fast_mm_s, slow_mm_s;
  double positioning_mm_s;
  double back_off_mm;
} SwarfProbeSettings;

typedef struct {
  gboolean enabled;
  double x_mm, y_mm;
  double height_mm; /* At which a tool of no length would trip it. */
  double longest_tool_mm;
} SwarfSetterSettings;

typedef struct {
  gboolean has_position;
  double position_mm[3];
  gboolean measures;
} SwarfToolChangeSettings;
