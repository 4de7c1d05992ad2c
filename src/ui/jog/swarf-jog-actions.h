/* swarf-jog-actions.h: jogging in one window. Its actions: "press" and "release" (axis, sign); "end"; "step" (a state:
 * in the units on show, 0 for continuous), "next-step" and "previous-step"; "faster", "slower" and "speed" (percent);
 * "crawl-first" (a state); "select" (a state: an axis's letter, or ""). */
#pragma once

#include "ui/control/swarf-jog-input.h"
#include "ui/control/swarf-station.h"
#include "ui/jog/swarf-jog-layout.h"
#include "ui/jog/swarf-jog-pad.h"

#define SWARF_TYPE_JOG_ACTIONS (swarf_jog_actions_get_type ())
G_DECLARE_FINAL_TYPE (SwarfJogActions, swarf_jog_actions, SWARF, JOG_ACTIONS, GSimpleActionGroup)

/* A widget of this style class, and all inside it, keeps the arrow keys for itself while it has the focus. */
#define SWARF_CLASS_KEEPS_KEYS "keeps-keys"

/* Where the ids of each source of presses begin. A key's is its code. */
enum {
  SWARF_IDS_MODIFIERS = 0x10000,
  SWARF_IDS_SCREEN = 0x20000,
  SWARF_IDS_REMOTE = 0x30000,
  SWARF_IDS_GAMEPADS = 0x40000,
};

/* Borrows the window and the pad: run g_object_run_dispose () before they go. */
SwarfJogActions *swarf_jog_actions_new (SwarfStation *station, GtkWindow *window, SwarfJogPad *pad);
/* For releasing, steering and the pace. Whatever starts a jog goes through the three below. */
SwarfJogInput *swarf_jog_actions_get_input (SwarfJogActions *self);

/* `direction` is one of swarf-jog-layout.h, or "selected+" or "selected-". */
gboolean swarf_jog_actions_press (SwarfJogActions *self, guint id, const char *direction, GError **error);
/* As swarf_jog_input_push (). */
gboolean swarf_jog_actions_push (SwarfJogActions *self, guint id, SwarfAxis axis, double amount, gboolean never_steps,
                                 GError **error);
/* One step of any length, at the speed shown. */
gboolean swarf_jog_actions_step (SwarfJogActions *self, SwarfAxis axis, double distance, GError **error);

/* Ends the jog until a fresh press. */
void swarf_jog_actions_interrupt (SwarfJogActions *self);
/* Whether the focus is in text, or in something else that needs the plain keys. */
gboolean swarf_jog_actions_is_typing (SwarfJogActions *self);
/* Takes the focus out of any text, so that the keys jog again. */
void swarf_jog_actions_take_keys (SwarfJogActions *self);
/* For the pad to show. */
void swarf_jog_actions_set_shifted (SwarfJogActions *self, gboolean is_shifted);
