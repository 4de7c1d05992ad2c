/* swarf-machine.h: the state machine. It has no thread and no clock: the worker, or a test, gives it requests and the
 * time. One thread at a time. */
#pragma once

#include "core/machine/swarf-status.h"

typedef struct _SwarfMachine SwarfMachine;

/* Starts in SWARF_STATE_OFF. */
SwarfMachine *swarf_machine_new (void);
/* Stops a moving device dead. To stop it properly, ask for that and tick until it is done. */
void swarf_machine_free (SwarfMachine *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfMachine, swarf_machine_free)

/* Takes over what the request owns. A refusal becomes a message. */
void swarf_machine_request (SwarfMachine *self, const SwarfRequest *request);
/* Polls the device and does a bounded slice of work. Call it every millisecond or two. */
void swarf_machine_tick (SwarfMachine *self, gint64 now_us);
/* Not counted, and changed by the calls above: copy it to keep it. */
const SwarfStatus *swarf_machine_get_status (const SwarfMachine *self);
SwarfDiagnostic *swarf_machine_pop_message (SwarfMachine *self);
/* Whether every device that it was given has been closed. */
gboolean swarf_machine_is_closed (const SwarfMachine *self);
