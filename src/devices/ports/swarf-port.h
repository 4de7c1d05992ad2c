/* swarf-port.h: the ports of this computer that a card could be on, and the way from a port's name to a transport. */
#pragma once

#include "devices/card/swarf-card.h"

/* The texts are valid UTF-8, and never NULL. */
typedef struct {
  char *path;
  char *description; /* The USB maker and product, or "". */
  char *stable_path; /* One that lasts through replugging and restarts, if udev made one; otherwise `path`. */
  char *serial_number;
  gboolean is_hid;
  SwarfUsbId usb_id; /* Zeros if it is not on USB. */
} SwarfPort;

SwarfPort *swarf_port_copy (const SwarfPort *self);
void swarf_port_free (SwarfPort *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfPort, swarf_port_free)

/* SwarfPort: the serial ports, then the HID devices, that are there now. Opens none, but may wait for the kernel. */
GPtrArray *swarf_port_list (void);
/* The one of `ports` that the path leads to, or NULL. */
const SwarfPort *swarf_port_find (const GPtrArray *ports, const char *path);
/* Whether the port has one of the card's own USB ids. */
gboolean swarf_port_belongs_to (const SwarfPort *self, const SwarfCard *card);
/* Whether the card could be on a port of this kind. */
gboolean swarf_port_suits (const SwarfPort *self, const SwarfCard *card, const SwarfProfile *profile);

/* Of a port's name: a path, or tcp://HOST:PORT. */
gboolean swarf_port_is_network (const char *name);
gboolean swarf_port_is_pseudo_terminal (const char *name);
gboolean swarf_port_is_same (const char *name, const char *other_name);
SwarfTransport *swarf_port_create_transport (const char *name, SwarfWiring wiring);
