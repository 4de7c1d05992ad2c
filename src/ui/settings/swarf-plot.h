/* swarf-plot.h: one curve in a frame, with a title and the ends of both scales. */
#pragma once

#include <gtk/gtk.h>

#define SWARF_TYPE_PLOT (swarf_plot_get_type ())
G_DECLARE_FINAL_TYPE (SwarfPlot, swarf_plot, SWARF, PLOT, GtkDrawingArea)

#define SWARF_PLOT_N_VALUES 256

/* The values are evenly spaced from one x to the other. */
void swarf_plot_show (SwarfPlot *self, const char *title, double first_x, double last_x,
                      const double values[SWARF_PLOT_N_VALUES]);
/* After that: a second, dashed curve on the same scales. */
void swarf_plot_add_guide (SwarfPlot *self, const double values[SWARF_PLOT_N_VALUES]);
/* Shows why there is no curve in its place; with NULL, hides the plot until the next curve. */
void swarf_plot_set_problem (SwarfPlot *self, const GError *problem);
