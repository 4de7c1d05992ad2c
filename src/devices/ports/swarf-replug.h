/* swarf-replug.h: tells which port a card is on, from lists of the ports taken while the operator plugs it in. */
#pragma once

#include "devices/ports/swarf-port.h"

/* How often to take a list. udev has that long to make a new port's links and set its permissions. */
#define SWARF_REPLUG_PERIOD_MS 300

typedef struct _SwarfReplug SwarfReplug;

SwarfReplug *swarf_replug_new (void);
void swarf_replug_free (SwarfReplug *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfReplug, swarf_replug_free)

/* Takes the next list, and keeps a reference. Returns those of its ports, borrowed, that were new in the list before:
 * by now they are ready for use. */
GPtrArray *swarf_replug_dup_arrivals (SwarfReplug *self, GPtrArray *ports);
