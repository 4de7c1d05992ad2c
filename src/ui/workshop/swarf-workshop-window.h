/* swarf-workshop-window.h: a small window that arranges the simulator's workshop and works its switches. */
#pragma once

#include <adwaita.h>

#include "ui/control/swarf-station.h"

#define SWARF_TYPE_WORKSHOP_WINDOW (swarf_workshop_window_get_type ())
G_DECLARE_FINAL_TYPE (SwarfWorkshopWindow, swarf_workshop_window, SWARF, WORKSHOP_WINDOW, AdwWindow)

/* Gives the main window the action "workshop", which is enabled only on the simulator. */
void swarf_workshop_window_offer (GtkApplicationWindow *main_window, SwarfStation *station);
