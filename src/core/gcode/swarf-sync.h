/* swarf-sync.h: moves that keep step with the spindle, for threading and rigid tapping. */
#pragma once

#include "core/gcode/swarf-context.h"

/* Queues a straight feed that advances `pitch_mm` along its path for each turn. Fails if the spindle stands, or if it
 * or an axis cannot go as fast as that takes. */
gboolean swarf_sync_queue_move (SwarfContext *context, const SwarfMove *move, double pitch_mm, GError **error);
/* By way of a stop. The spindle must be turning. */
void swarf_sync_reverse_spindle (SwarfContext *context);
/* Whether the job's device measures the spindle. */
gboolean swarf_sync_has_sensor (const SwarfContext *context);
