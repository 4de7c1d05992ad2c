/* swarf-stock-export.h: writes the finished part as STL. */
#pragma once

#include <gtk/gtk.h>

#include "core/stock/swarf-surface.h"
#include "ui/control/swarf-station.h"

/* Asks for a file, and gives it to the widget's action "simulation.save-stock". `program_path` may be NULL. */
void swarf_stock_export_ask (GtkWidget *widget, const char *program_path);
/* In the background. The station tells the operator how it went. */
void swarf_stock_export_save (SwarfStation *station, SwarfSurface *surface, const SwarfPoint *origin, const char *path);
