/* swarf-surface-speed.h: G96, under which the spindle turns faster as the tool nears work X zero. */
#pragma once

#include "core/gcode/swarf-context.h"

/* What S1 stands for: a foot or a metre a minute. */
static inline double swarf_surface_speed_get_unit_mm_s (gboolean inches) {
  return (inches ? 12.0 * SWARF_MM_PER_INCH : 1000.0) / 60.0;
}

/* The speed for the tool where it is now. */
double swarf_surface_speed_get_rpm (SwarfContext *context);
/* Queues a completed feed move, in parts if need be, each after its spindle speed. */
gboolean swarf_surface_speed_queue_move (SwarfContext *context, const SwarfMove *move, GError **error);
