/* swarf-machine-actions.h: the table of what an operator can ask of the machine, by name. Buttons, keys, menus and
 * swarf-cli remote all go through it, so they agree on what is allowed. An argument is always text.
 * As a GActionGroup, it enables each action from the station's snapshot and reports a refusal as a message.
 * Signal "stopped": the operator asked for a stop. */
#pragma once

#include "ui/run/swarf-restarter.h"
#include "ui/simulation/swarf-gate.h"

#define SWARF_TYPE_MACHINE_ACTIONS (swarf_machine_actions_get_type ())
G_DECLARE_FINAL_TYPE (SwarfMachineActions, swarf_machine_actions, SWARF, MACHINE_ACTIONS, GSimpleActionGroup)

SwarfMachineActions *swarf_machine_actions_new (SwarfStation *station, SwarfDocument *document);
/* `argument` is NULL for an action that takes none. A bad name or argument is SWARF_ERROR_USAGE. */
gboolean swarf_machine_actions_perform (SwarfMachineActions *self, const char *name, const char *argument,
                                        GError **error);
gboolean swarf_machine_actions_is_allowed (SwarfMachineActions *self, const char *name);
/* Once the machine has taken its request: whether the effect is complete. It has failed if an error is set as well. */
gboolean swarf_machine_actions_is_done (SwarfMachineActions *self, const char *name, GError **error);
SwarfInspector *swarf_machine_actions_get_inspector (SwarfMachineActions *self);
SwarfGate *swarf_machine_actions_get_gate (SwarfMachineActions *self);
SwarfRestarter *swarf_machine_actions_get_restarter (SwarfMachineActions *self);
