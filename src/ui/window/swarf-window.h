/* swarf-window.h: lays out the panels, gives them the actions, and shows them each snapshot. */
#pragma once

#include "ui/control/swarf-machine-actions.h"
#include "ui/input/swarf-controls.h"

#define SWARF_TYPE_WINDOW (swarf_window_get_type ())
G_DECLARE_FINAL_TYPE (SwarfWindow, swarf_window, SWARF, WINDOW, AdwApplicationWindow)

SwarfWindow *swarf_window_new (GtkApplication *application, SwarfStation *station);
/* Asks first if there is unsaved text. */
void swarf_window_open (SwarfWindow *self, const char *path);
SwarfDocument *swarf_window_get_document (SwarfWindow *self);
SwarfMachineActions *swarf_window_get_machine_actions (SwarfWindow *self);
SwarfControls *swarf_window_get_controls (SwarfWindow *self);
