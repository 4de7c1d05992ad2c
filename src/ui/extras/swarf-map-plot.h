/* swarf-map-plot.h: a height map from above, in colours, with its points and the tool. */
#pragma once

#include <gtk/gtk.h>

#include "core/profile/swarf-height-map.h"

#define SWARF_TYPE_MAP_PLOT (swarf_map_plot_get_type ())
G_DECLARE_FINAL_TYPE (SwarfMapPlot, swarf_map_plot, SWARF, MAP_PLOT, GtkDrawingArea)

/* The map may be NULL, or still being measured. */
void swarf_map_plot_show (SwarfMapPlot *self, SwarfHeightMap *map, const double tool_mm[2]);
