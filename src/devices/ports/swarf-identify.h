/* swarf-identify.h: finds out which card is on one port, by its USB ids and by the cards' greetings. Nothing moves, but
 * opening a serial port restarts some boards, so this is for the operator to ask for. */
#pragma once

#include <gio/gio.h>

#include "devices/ports/swarf-port.h"

typedef struct {
  const SwarfCard *card;
  gboolean has_answered; /* Otherwise only the USB ids tell. */
  guint baud;            /* At which it answered; 0 on a port that has none. */
} SwarfFinding;

typedef struct _SwarfIdentify SwarfIdentify;

/* Takes over the transport, and leaves its baud rate alone if that is 0. `owner` is the card that the port's USB ids
 * stand for, or NULL; no other is then asked. */
SwarfIdentify *swarf_identify_new (SwarfTransport *transport, const SwarfCard *owner);
void swarf_identify_free (SwarfIdentify *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfIdentify, swarf_identify_free)

/* Never waits. Returns TRUE once it is over, with either the finding or an error: G_IO_ERROR_NOT_FOUND if the port
 * worked, and SWARF_ERROR_DEVICE if it did not. */
gboolean swarf_identify_poll (SwarfIdentify *self, gint64 now_us, SwarfFinding *finding, GError **error);

/* All of it, in real time: some seconds for each baud rate that is tried. */
gboolean swarf_identify_port (const char *name, SwarfFinding *finding, GCancellable *cancellable, GError **error);
/* A sentence for the operator. */
char *swarf_finding_describe (const SwarfFinding *self);
