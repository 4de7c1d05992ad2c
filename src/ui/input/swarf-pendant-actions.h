/* swarf-pendant-actions.h: actions for a single button, which take the rest of their meaning from the machine's state:
 * "start", "start-or-hold", "spindle" ("cw" or "ccw"), "toggle-spindle",
 * "toggle-flood" and "toggle-mist". A refusal is reported as a message. */
#pragma once

#include "ui/control/swarf-machine-actions.h"
#include "ui/outputs/swarf-outputs-bar.h"

/* Borrows the bar, for the spindle speed that it shows. */
GSimpleActionGroup *swarf_pendant_actions_new (SwarfStation *station, SwarfMachineActions *actions,
                                               SwarfOutputsBar *bar);
