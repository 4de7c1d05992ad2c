/* swarf-walls.h: makes the walls of a box sheer again. Pure arithmetic.
 * A cell that a wall runs through may hold the mean of the heights on either side, which would be drawn as a spike. */
#pragma once

#include "gl/swarf-mesh.h"

/* Copies one tile into `sheer`, which has the same cells. A cell on a wall goes to the nearer of its top and foot. */
void swarf_walls_sharpen (const SwarfSurface *surface, int tile_x, int tile_y, SwarfSurface *sheer);
