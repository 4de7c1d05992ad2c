/* swarf-wizard-drawing.h: the picture of each wizard: where to put the probe, its way, and what the values mean. */
#pragma once

#include <gtk/gtk.h>

#include "core/probing/swarf-wizard.h"

/* In the widget's font and colours. */
void swarf_wizard_draw (GtkWidget *widget, cairo_t *cr, int width, int height, SwarfWizardKind kind, int side);
