/* swarf-surface-speed.h: G96, under which the spindle turns faster as the tool nears work X zero. */
#pragma once

#include "core/gcode/swarf-context.h"

/* The speed for the tool where it is now. */
double swarf_surface_speed_get_rpm (SwarfContext *context);
/* Queues a completed feed move, in parts if need be, each after its spindle speed. */
gboolean swarf_surface_speed_queue_move (SwarfContext *context, const SwarfMove *move, GError **error);
