/* swarf-path-painter.h: lays out the strokes of a scene's figure. Call this after swarf_painter_begin (). */
#pragma once

#include "gl/swarf-painter.h"
#include "gl/swarf-scene.h"

typedef enum {
  SWARF_PHASE_REMAINING,
  SWARF_PHASE_CUT,
  SWARF_PHASE_UNDER_WAY,
  SWARF_PHASE_SELECTED,
} SwarfPathPhase;

/* Paints the segments from `first` and below `end`, at one of the figure's details. It takes its work out of the
 * budget, and stops when that is spent. Returns the segment to go on from. */
guint swarf_path_paint (SwarfPainter *painter, const SwarfScene *scene, SwarfPathPhase phase, guint detail, guint first,
                        guint end, double *budget);
