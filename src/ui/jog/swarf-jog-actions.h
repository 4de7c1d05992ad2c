/* swarf-jog-actions.h: jogging in one window, by its keys and by these actions:
 * "press" and "release" (axis, sign); "step" (a state: mm or degrees, 0 for continuous); "faster", "slower". */
#pragma once

#include "ui/control/swarf-station.h"
#include "ui/jog/swarf-jog-pad.h"

#define SWARF_TYPE_JOG_ACTIONS (swarf_jog_actions_get_type ())
G_DECLARE_FINAL_TYPE (SwarfJogActions, swarf_jog_actions, SWARF, JOG_ACTIONS, GSimpleActionGroup)

/* A widget of this style class, and all inside it, keeps the arrow keys for itself while it has the focus. */
#define SWARF_CLASS_KEEPS_KEYS "keeps-keys"

/* Borrows the window and the pad: run g_object_run_dispose () before they go. */
SwarfJogActions *swarf_jog_actions_new (SwarfStation *station, GtkWindow *window, SwarfJogPad *pad);
/* Ends the jog until a fresh press. */
void swarf_jog_actions_interrupt (SwarfJogActions *self);
/* Takes the focus out of any text, so that the keys jog again. */
void swarf_jog_actions_take_keys (SwarfJogActions *self);
