/* swarf-budget.h: how much of a path one frame may paint without holding up the window. Pure arithmetic. */
#pragma once

#include "gl/swarf-camera.h"

/* Segments for each frame, at least one. Fewer if they are long in this picture, or if the GPU is software.
 * `path` is SwarfVertex, or NULL. */
guint swarf_budget_count_segments (const GArray *path, const SwarfCamera *camera, int scale, gboolean is_software);
