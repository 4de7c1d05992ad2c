/* swarf-compensator.h: cutter compensation. It turns each move along a contour into the moves of the tool beside it.
 *
 * The context has one from G41 or G42 until the tool is back on the programmed path, and its `position` stays on the
 * contour. Where a move ends depends on the next, so the last one and all after it are held in the context's queue. */
#pragma once

#include "core/gcode/swarf-code.h"
#include "core/gcode/swarf-dialect.h"
#include "core/path/swarf-move.h"

typedef enum {
  SWARF_SIDE_NONE,
  SWARF_SIDE_LEFT,
  SWARF_SIDE_RIGHT,
} SwarfSide;

typedef struct _SwarfCompensator SwarfCompensator;

/* `radius_mm` may be negative, for the other side. `tip` leads from the centre of a lathe tool's nose to the point that
 * its offsets were measured to, in machine coordinates. `rules` are for the entry and the exit; NULL stands for the
 * program's. */
void swarf_compensator_start (SwarfContext *context, SwarfSide side, double radius_mm, SwarfPoint tip,
                              const SwarfRules *rules);
void swarf_compensator_stop (SwarfContext *context);
/* As programmed. */
SwarfSide swarf_compensator_get_side (const SwarfContext *context);

/* The rest is for a context that has one. */
void swarf_compensator_free (SwarfCompensator *self);
/* Queues the tool's moves for a programmed move that has its feed and modes. */
gboolean swarf_compensator_queue_move (SwarfContext *context, const SwarfMove *move, GError **error);
/* After each block: refuses what cannot be done while it is on, and holds nothing back at the end of the job. */
gboolean swarf_compensator_end_block (SwarfContext *context, GError **error);
