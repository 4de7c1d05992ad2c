/* swarf-thinning.h: makes the levels of detail of a figure. Each has a size of cell, and is made from the last in two
 * steps: runs of strokes are straightened to within half a cell, and a stroke is dropped if earlier ones have been
 * through its cells. So close passes are thinned out, but a move that strays from the rest stays. */
#pragma once

#include "gl/swarf-figure.h"

/* To a figure that is being made, and has its chunks, its box and the detail of the path itself. */
void swarf_thinning_add_details (SwarfFigure *figure, GCancellable *cancellable);
void swarf_detail_clear (SwarfDetail *self);
