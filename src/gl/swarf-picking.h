/* swarf-picking.h: from a pixel to a move of a figure, and from a line of the program to its moves. Pure arithmetic. */
#pragma once

#include "gl/swarf-figure.h"

/* The vertex that ends the segment nearest to a pixel, or 0 if none is within reach. Of those that lie over each other
 * it is the last, which is painted on top. It may go through the whole path, so call it off the main thread. */
guint swarf_picking_find_move (const SwarfFigure *figure, const SwarfCamera *camera, const vec2 point_px,
                               gboolean with_rapids);
/* SwarfStroke: the runs of segments that come from a line, each time that it is run, up to a few thousand segments. */
GArray *swarf_picking_list_line (const SwarfFigure *figure, SwarfPlace place);
