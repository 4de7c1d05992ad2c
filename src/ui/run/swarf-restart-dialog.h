/* swarf-restart-dialog.h: shows the restarter's plan for as long as there is one, and lets the operator choose its
 * place. While the machine changes a tool it steps out of the way of Stop and the notices. */
#pragma once

#include <adwaita.h>

#include "ui/control/swarf-machine-actions.h"

#define SWARF_TYPE_RESTART_DIALOG (swarf_restart_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SwarfRestartDialog, swarf_restart_dialog, SWARF, RESTART_DIALOG, AdwWindow)

/* Call it at each snapshot. *dialog is a weak pointer that it sets, and NULL while there is no plan. */
void swarf_restart_dialog_follow (SwarfRestartDialog **dialog, GtkWindow *parent, const SwarfStatus *status,
                                  SwarfDocument *document, SwarfMachineActions *actions);
