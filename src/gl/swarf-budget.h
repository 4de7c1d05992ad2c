/* swarf-budget.h: how much of a path one frame may paint without holding up the window. Pure arithmetic.
 * Work is counted in pixels filled. */
#pragma once

#include "gl/swarf-scene.h"

/* Of finding where a stroke is, even if it is then not painted. */
#define SWARF_BUDGET_VISIT 3.0
#define SWARF_BUDGET_SETUP 110.0

/* The work of painting so many strokes of a width, which are that long in all. In the screen's own pixels. */
static inline double swarf_budget_weigh (double n_strokes, double length_px, double width_px) {
  return n_strokes * SWARF_BUDGET_SETUP + (length_px + n_strokes * width_px) * (width_px + 4.0);
}

double swarf_budget_get_frame (gboolean is_software);
/* The share of a chunk's extent that is in the picture; 0 only if none of it is. */
double swarf_budget_measure_share (const SwarfScene *scene, const SwarfProjection *projection, const SwarfChunk *chunk);
/* The finest of the figure's details that fits in a budget, or the coarsest. */
guint swarf_budget_choose_detail (const SwarfScene *scene, double budget);
