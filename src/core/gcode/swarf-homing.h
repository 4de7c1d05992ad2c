/* swarf-homing.h: taking axes to their home switches, for Eding CNC's `home` and Mach3's G28.1. */
#pragma once

#include "core/gcode/swarf-code.h"

/* `axes` has a bit for each. They end at their home positions, in the profile's order. */
gboolean swarf_context_home (SwarfContext *self, guint axes, GError **error);
