/* swarf-grid.h: lays out the grid, which passes through the work origin and covers the travel. Pure arithmetic. */
#pragma once

#include "gl/swarf-scene.h"

typedef void (*SwarfGridLineFunc) (const vec3 start_mm, const vec3 end_mm, gboolean is_major, gpointer user_data);

/* The smallest of 1, 2 and 5 times a power of ten, of millimetres or inches, that keeps the lines well apart at this
 * zoom. */
double swarf_grid_get_spacing_mm (const SwarfCamera *camera, gboolean in_inches);
/* Gives the lines that are in the picture. They lie level, or upright where that is seen nearly edge on. */
void swarf_grid_foreach_line (const SwarfScene *scene, SwarfGridLineFunc func, gpointer user_data);
