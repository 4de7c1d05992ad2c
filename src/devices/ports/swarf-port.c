#include "devices/ports/swarf-port.h"

#include <sys/stat.h>

#include "devices/transport/swarf-hid-stream.h"
#include "devices/transport/swarf-hid.h"
#include "devices/transport/swarf-serial.h"
#include "devices/transport/swarf-tcp.h"

SwarfPort *swarf_port_copy (const SwarfPort *self) {
  SwarfPort *copy = g_memdup2 (self, sizeof *self);
  copy->path = g_strdup (self->path);
  copy->description = g_strdup (self->description);
  copy->stable_path = g_strdup (self->stable_path);
  copy->serial_number = g_strdup (self->serial_number);
  return copy;
}

void swarf_port_free (SwarfPort *self) {
  g_free (self->path);
  g_free (self->description);
  g_free (self->stable_path);
  g_free (self->serial_number);
  g_free (self);
}

const SwarfPort *swarf_port_find (const GPtrArray *ports, const char *path) {
  for (guint i = 0; i < ports->len; i++) {
    const SwarfPort *port = ports->pdata[i];
    if (swarf_port_is_same (port->path, path))
      return port;
  }
  return NULL;
}

gboolean swarf_port_belongs_to (const SwarfPort *self, const SwarfCard *card) {
  for (const SwarfUsbId *id = card->usb_ids; id != NULL && id->vendor != 0; id++)
    if (id->vendor == self->usb_id.vendor && (id->product == 0 || id->product == self->usb_id.product))
      return TRUE;
  return FALSE;
}

gboolean swarf_port_suits (const SwarfPort *self, const SwarfCard *card, const SwarfProfile *profile) {
  return swarf_card_needs_port (card) &&
         (swarf_port_belongs_to (self, card) || card->get_wiring (profile, self->path).is_hid == self->is_hid);
}

gboolean swarf_port_is_network (const char *name) {
  return g_str_has_prefix (name, SWARF_TCP_PREFIX);
}

gboolean swarf_port_is_pseudo_terminal (const char *name) {
  char real_path[PATH_MAX];
  return !g_str_has_prefix (name, "/dev/hidraw") && realpath (name, real_path) != NULL &&
         g_str_has_prefix (real_path, "/dev/pts/");
}

gboolean swarf_port_is_same (const char *name, const char *other_name) {
  struct stat file, other_file;
  return g_str_equal (name, other_name) || (stat (name, &file) == 0 && stat (other_name, &other_file) == 0 &&
                                            file.st_dev == other_file.st_dev && file.st_ino == other_file.st_ino);
}

SwarfTransport *swarf_port_create_transport (const char *name, SwarfWiring wiring) {
  gboolean is_network = swarf_port_is_network (name);
  if (wiring.is_hid && !is_network && !swarf_port_is_pseudo_terminal (name))
    return swarf_hid_new (name);
  SwarfTransport *stream = is_network ? swarf_tcp_new (name) : swarf_serial_new (name, wiring.baud);
  return wiring.is_hid ? swarf_hid_stream_new (stream) : stream;
}
