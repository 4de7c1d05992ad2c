/* swarf-card.h: all that the rest of Swarf knows of one kind of card. Each card's folder defines one. */
#pragma once

#include "devices/emulator/swarf-emulator.h"
#include "devices/transport/swarf-transport.h"

/* How a card's port is opened. */
typedef struct {
  gboolean is_hid;
  guint baud; /* Of a serial port. */
} SwarfWiring;

typedef struct {
  guint16 vendor, product; /* A product of 0 stands for any. */
} SwarfUsbId;

/* How to find out whether this card is on a serial port. The query moves and changes nothing, on any of the cards. */
typedef struct {
  const guint *bauds; /* Ends in 0. */
  const char *query;
  gsize n_query_bytes;
  gboolean needs_usb_id; /* The query could upset another card, so it goes only to a port with one of `usb_ids`. */
  /* Given all that has arrived so far. */
  gboolean (*recognises) (const guint8 *bytes, gsize n_bytes);
} SwarfGreeting;

typedef struct {
  const char *id;    /* As in a SPEC: "sim", "conqueror". */
  const char *label; /* Marked with N_(). */
  /* `port` is NULL for the emulator. NULL for a device that has no port. */
  SwarfWiring (*get_wiring) (const SwarfProfile *profile, const char *port);
  /* Takes over the transport, even if it fails. Fails only on a profile that the card cannot drive, and does no I/O. */
  SwarfDevice *(*new_driver) (SwarfTransport *transport, const SwarfProfile *profile, GError **error);
  /* Set up as the profile says that the real card is. */
  SwarfEmulator *(*new_emulator) (const SwarfProfile *profile);
  const SwarfUsbId *usb_ids;     /* That are the card's alone. Ends in a vendor of 0. May be NULL. */
  const SwarfGreeting *greeting; /* May be NULL. */
} SwarfCard;

static inline gboolean swarf_card_needs_port (const SwarfCard *self) {
  return self->get_wiring != NULL;
}
