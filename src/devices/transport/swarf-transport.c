#include "devices/transport/swarf-transport.h"

#include <errno.h>
#include <glib/gi18n-lib.h>

#include "config.h"
#include "core/base/swarf-error.h"

/* One read for each receive, so that a port that never stops talking cannot hold up the thread. */
#define READ_BYTES 4096

gpointer swarf_transport_alloc (const SwarfTransportClass *class, gsize n_bytes, const char *name) {
  SwarfTransport *self = g_malloc0 (n_bytes);
  self->class = class;
  self->name = g_utf8_make_valid (name, -1);
  self->unsent = g_byte_array_new ();
  return self;
}

gboolean swarf_transport_fail_to_open (const SwarfTransport *self, int code, GError **error) {
  const char *name = self->name;
  switch (code) {
  case ENOENT:
  case ENODEV:
  case ENXIO:
    return swarf_fail (error, SWARF_ERROR_DEVICE,
                       _ ("There is no port %s. Check that the card is plugged in and switched on"), name);
  case EACCES:
  case EPERM:
    return swarf_fail (error, SWARF_ERROR_DEVICE,
                       self->is_hid ? _ ("You have no permission to use %s. Install the udev rules in %s, with a line "
                                         "for this card, and plug it in again")
                                    : _ ("You have no permission to use %s. Join the group that owns it, usually "
                                         "“dialout”, and log in again, or give it a line in the udev rules in %s"),
                       name, SWARF_UDEV_RULES);
  case EBUSY:
  case EWOULDBLOCK:
    return swarf_fail (error, SWARF_ERROR_DEVICE, _ ("The port %s is busy. Close the program that is using it"), name);
  case EISDIR:
  case ENOTTY:
    return swarf_fail (
        error, SWARF_ERROR_DEVICE,
        self->is_hid ? _ ("%s is not a HID device, such as /dev/hidraw0") : _ ("%s is not a serial port"), name);
  default:
    return swarf_fail (error, SWARF_ERROR_DEVICE, _ ("The port %s cannot be opened: %s"), name, g_strerror (code));
  }
}

gssize swarf_transport_fail_lost (const SwarfTransport *self, const char *reason, GError **error) {
  swarf_fail (error, SWARF_ERROR_DEVICE, _ ("The connection to %s was lost (%s). Check the cable and the card’s power"),
              self->name, reason != NULL ? reason : _ ("the other end hung up"));
  return -1;
}

void swarf_transport_free (SwarfTransport *self) {
  swarf_transport_close (self);
  if (self->class->clear != NULL)
    self->class->clear (self);
  g_byte_array_unref (self->unsent);
  g_free (self->name);
  g_free (self);
}

void swarf_transport_open (SwarfTransport *self) {
  swarf_transport_close (self);
  self->state = SWARF_TRANSPORT_OPENING;
  self->has_heard = FALSE;
}

void swarf_transport_close (SwarfTransport *self) {
  if (self->state != SWARF_TRANSPORT_CLOSED && self->class->close != NULL)
    self->class->close (self);
  self->state = SWARF_TRANSPORT_CLOSED;
  g_byte_array_set_size (self->unsent, 0);
}

static gboolean close_after_failure (SwarfTransport *self) {
  swarf_transport_close (self);
  return FALSE;
}

gboolean swarf_transport_receive (SwarfTransport *self, gint64 now_us, GByteArray *received, GError **error) {
  if (self->state == SWARF_TRANSPORT_OPENING) {
    SwarfTransportState state = self->class->open (self, now_us, error);
    if (state == SWARF_TRANSPORT_CLOSED)
      return close_after_failure (self);
    self->state = state;
  }
  if (self->state != SWARF_TRANSPORT_OPEN)
    return TRUE;

  guint8 bytes[READ_BYTES];
  gssize n_read = self->class->read (self, now_us, bytes, sizeof bytes, error);
  if (n_read < 0)
    return close_after_failure (self);
  g_byte_array_append (received, bytes, (guint)n_read);
  self->has_heard |= n_read > 0;
  return TRUE;
}

void swarf_transport_send (SwarfTransport *self, gconstpointer bytes, gsize n_bytes) {
  static const guint8 padding[SWARF_HID_REPORT_BYTES];
  if (self->state == SWARF_TRANSPORT_CLOSED)
    return;
  g_byte_array_append (self->unsent, bytes, (guint)n_bytes);
  if (self->is_hid && n_bytes % sizeof padding != 0)
    g_byte_array_append (self->unsent, padding, sizeof padding - n_bytes % sizeof padding);
}

gboolean swarf_transport_flush (SwarfTransport *self, GError **error) {
  if (self->state != SWARF_TRANSPORT_OPEN || self->unsent->len == 0)
    return TRUE;
  gssize n_written = self->class->write (self, self->unsent->data, self->unsent->len, error);
  if (n_written < 0)
    return close_after_failure (self);
  g_byte_array_remove_range (self->unsent, 0, (guint)n_written);
  return TRUE;
}

char *swarf_transport_dup_silence_cause (const SwarfTransport *self, const char *card_name) {
  if (self->has_heard)
    return g_strdup_printf (_ ("Something answers on %s, but it is no %s card. Check the choice of card and port"),
                            self->name, card_name);
  return g_strdup_printf (_ ("No %s card answers on %s. Check the port, the cable and the card’s power, then reset"),
                          card_name, self->name);
}
