/* swarf-controls.h: carries out the catalogue's commands in one window, for its keys, gamepads and remote. It keeps the
 * bindings and the shift layer. As a GActionGroup it has "shift-lock" (a state).
 * Signal "changed": the bindings have. Signal "pad-pressed" (guint code) -> gboolean: TRUE keeps the button from doing
 * anything but halt. */
#pragma once

#include "ui/control/swarf-machine-actions.h"
#include "ui/input/swarf-bindings.h"
#include "ui/jog/swarf-jog-actions.h"

#define SWARF_TYPE_CONTROLS (swarf_controls_get_type ())
G_DECLARE_FINAL_TYPE (SwarfControls, swarf_controls, SWARF, CONTROLS, GSimpleActionGroup)

/* Borrows the window: run g_object_run_dispose () before it goes. */
SwarfControls *swarf_controls_new (GtkWindow *window, SwarfStation *station, SwarfMachineActions *machine_actions,
                                   SwarfJogActions *jog_actions);
/* NULL once it is disposed of. */
GtkWindow *swarf_controls_get_window (SwarfControls *self);
SwarfStation *swarf_controls_get_station (SwarfControls *self);
SwarfJogActions *swarf_controls_get_jog_actions (SwarfControls *self);

/* Lent until they change. */
const SwarfBindings *swarf_controls_get_bindings (SwarfControls *self);
/* Why nothing is bound, or NULL. */
const char *swarf_controls_get_problem (SwarfControls *self);
/* Reads keys.ini, and tells the operator what is wrong with it. */
void swarf_controls_reload (SwarfControls *self);
/* To edit the bindings, take a draft, which is the file as it is now. Saving takes it over, and puts it to use. */
SwarfBindings *swarf_controls_dup_draft (SwarfControls *self, GError **error);
gboolean swarf_controls_save_draft (SwarfControls *self, SwarfBindings *draft, GError **error);

/* In the layer that is in use. */
const SwarfUiCommand *swarf_controls_look_up (SwarfControls *self, SwarfTrigger trigger);
/* `id` names the key or button, as in swarf-jog-actions.h. */
gboolean swarf_controls_press (SwarfControls *self, guint id, const SwarfUiCommand *command, GError **error);
/* The same for a key or a button: the operator is told of a refusal. */
void swarf_controls_press_and_tell (SwarfControls *self, guint id, const SwarfUiCommand *command);
void swarf_controls_release (SwarfControls *self, guint id);
/* Emits "pad-pressed". */
gboolean swarf_controls_offer_pad_button (SwarfControls *self, guint code);

/* The name of the command's action in swarf-machine-actions.h, or NULL if it is none of those. `argument` is static. */
const char *swarf_ui_command_get_machine_action (const SwarfUiCommand *command, const char **argument);
