/* swarf-machine-safety.h: how the machine answers its safety inputs. Only the machine's own files use this. */
#pragma once

#include "core/machine/swarf-machine.h"

/* swarf-machine-safety.c */

/* After the device's poll. The cause of an alarm that must stop the machine dead, or NULL. */
const char *swarf_machine_watch_safety (SwarfMachine *self);
/* As the device becomes ready. Says which of the profile's signals it cannot carry out. */
void swarf_machine_open_signals (SwarfMachine *self);

/* swarf-machine-door.c */

void swarf_machine_watch_door (SwarfMachine *self, gboolean is_open);
/* After each request that it has carried out. Only the operator ends what a door has begun. */
void swarf_machine_pass_door (SwarfMachine *self, SwarfRequestKind kind);
/* Only Swarf's own ramps can be held to the safe speed. */
gboolean swarf_machine_door_slows (const SwarfMachine *self);
