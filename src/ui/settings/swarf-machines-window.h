/* swarf-machines-window.h: lists the user's profiles, to switch between, copy, export, import and set up anew. */
#pragma once

#include <adwaita.h>

#include "ui/control/swarf-station.h"

#define SWARF_TYPE_MACHINES_WINDOW (swarf_machines_window_get_type ())
G_DECLARE_FINAL_TYPE (SwarfMachinesWindow, swarf_machines_window, SWARF, MACHINES_WINDOW, AdwWindow)

/* Its actions "machines.use", ".copy" and ".import-file" take a path. It starts the parent's action "win.set-up". */
SwarfMachinesWindow *swarf_machines_window_new (GtkWindow *parent, SwarfStation *station);
