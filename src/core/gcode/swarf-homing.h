/* swarf-homing.h: taking axes to their home switches, for Eding CNC's `home` and Mach3's G28.1. */
#pragma once

#include "core/gcode/swarf-code.h"

/* `axes` has a bit for each. They end at machine zero, Z first. */
gboolean swarf_context_home (SwarfContext *self, guint axes, GError **error);
