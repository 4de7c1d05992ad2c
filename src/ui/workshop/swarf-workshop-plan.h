/* swarf-workshop-plan.h: the simulator's workpiece from above, with the tool. */
#pragma once

#include <gtk/gtk.h>

#include "devices/sim/swarf-workshop.h"

void swarf_workshop_draw_plan (GtkWidget *widget, cairo_t *cr, int width, int height, const SwarfWorkshop *workshop,
                               const SwarfPoint *position, gboolean touches);
