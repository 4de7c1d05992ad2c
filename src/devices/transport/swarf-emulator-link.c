#include "devices/transport/swarf-emulator-link.h"

#include <glib/gi18n-lib.h>

typedef struct {
  SwarfTransport transport;
  SwarfEmulator *emulator;
} SwarfEmulatorLink;

static SwarfEmulator *get_emulator (SwarfTransport *transport) {
  return ((SwarfEmulatorLink *)transport)->emulator;
}

static gboolean check_plugged (SwarfTransport *transport, GError **error) {
  if (!swarf_emulator_has_fault (get_emulator (transport), SWARF_EMULATOR_UNPLUG))
    return TRUE;
  swarf_transport_fail_lost (transport, NULL, error);
  return FALSE;
}

static SwarfTransportState link_open (SwarfTransport *transport, gint64 now_us, GError **error) {
  swarf_emulator_open (get_emulator (transport), transport->baud);
  return check_plugged (transport, error) ? SWARF_TRANSPORT_OPEN : SWARF_TRANSPORT_CLOSED;
}

static gssize link_read (SwarfTransport *transport, gint64 now_us, guint8 *bytes, gsize n_bytes, GError **error) {
  swarf_emulator_advance (get_emulator (transport), now_us);
  return check_plugged (transport, error) ? (gssize)swarf_emulator_read (get_emulator (transport), bytes, n_bytes) : -1;
}

static gssize link_write (SwarfTransport *transport, const guint8 *bytes, gsize n_bytes, GError **error) {
  if (!check_plugged (transport, error))
    return -1;
  swarf_emulator_write (get_emulator (transport), bytes, n_bytes);
  return (gssize)n_bytes;
}

static const SwarfTransportClass link_class = { link_open, link_read, link_write, NULL };

SwarfTransport *swarf_emulator_link_new (SwarfEmulator *emulator) {
  SwarfEmulatorLink *self = swarf_transport_alloc (&link_class, sizeof (SwarfEmulatorLink), _ ("the emulator"));
  self->emulator = emulator;
  self->transport.is_hid = emulator->is_hid;
  self->transport.baud = emulator->baud;
  return &self->transport;
}
