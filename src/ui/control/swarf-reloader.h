/* swarf-reloader.h: what happens unasked when another program writes the open file. It has two switches:
 * "reload", which is remembered, and "run", which also reloads, and which is never on until the operator arms it.
 * The action "disarm" can only switch that off. */
#pragma once

#include "ui/control/swarf-machine-actions.h"

#define SWARF_TYPE_RELOADER (swarf_reloader_get_type ())
G_DECLARE_FINAL_TYPE (SwarfReloader, swarf_reloader, SWARF, RELOADER, GSimpleActionGroup)

/* g_object_run_dispose () ends its work, whoever still holds it. */
SwarfReloader *swarf_reloader_new (SwarfStation *station, SwarfDocument *document, SwarfMachineActions *actions);
gboolean swarf_reloader_is_armed (SwarfReloader *self);
