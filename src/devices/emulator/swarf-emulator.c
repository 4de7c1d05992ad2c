#include "devices/emulator/swarf-emulator.h"

#define BITS_PER_BYTE 10 /* With the start and stop bits. */
#define OBSERVER_PERIOD_US 1000
#define HID_PERIOD_US 1000
#define REPORT_BYTES 64
/* As many as Linux keeps for a program that does not read them. */
#define MAX_UNREAD_REPORTS 64
#define GARBLED_BYTE 0xF8

gpointer swarf_emulator_alloc (const SwarfEmulatorClass *class, gsize n_bytes, const SwarfProfile *profile,
                               guint baud) {
  SwarfEmulator *self = g_malloc0 (n_bytes);
  self->class = class;
  self->violations = g_ptr_array_new_with_free_func (g_free);
  self->is_hid = baud == SWARF_EMULATOR_HID;
  self->baud = baud;
  swarf_world_init (&self->world, profile);
  self->to_card.bytes = g_byte_array_new ();
  self->to_host.bytes = g_byte_array_new ();
  self->arrived = g_byte_array_new ();
  return self;
}

void swarf_emulator_free (SwarfEmulator *self) {
  self->class->clear (self);
  g_ptr_array_unref (self->violations);
  g_byte_array_unref (self->to_card.bytes);
  g_byte_array_unref (self->to_host.bytes);
  g_byte_array_unref (self->arrived);
  g_free (self);
}

/* How many bytes reach the far end in this tick. A wire that stands idle saves up no time. */
static guint count_crossing (const SwarfEmulator *self, SwarfWire *wire) {
  if (self->is_hid)
    return self->time_us % HID_PERIOD_US == 0 && wire->bytes->len >= REPORT_BYTES ? REPORT_BYTES : 0;
  double bytes_per_tick = (double)self->baud / BITS_PER_BYTE * SWARF_EMULATOR_TICK_US / G_USEC_PER_SEC;
  wire->n_due = MIN (wire->n_due + bytes_per_tick, wire->bytes->len);
  guint n_crossing = (guint)wire->n_due;
  wire->n_due -= n_crossing;
  if (n_crossing > 0 && self->host_baud != 0 && self->host_baud != self->baud)
    memset (wire->bytes->data, GARBLED_BYTE, n_crossing);
  return n_crossing;
}

static void carry_bytes (SwarfEmulator *self) {
  guint n_bytes = count_crossing (self, &self->to_card);
  for (guint i = 0; i < n_bytes; i++)
    self->class->receive (self, self->to_card.bytes->data[i]);
  if (n_bytes > 0)
    g_byte_array_remove_range (self->to_card.bytes, 0, n_bytes);

  n_bytes = count_crossing (self, &self->to_host);
  if (n_bytes == 0)
    return;
  if (!self->is_hid || self->arrived->len < MAX_UNREAD_REPORTS * REPORT_BYTES)
    g_byte_array_append (self->arrived, self->to_host.bytes->data, n_bytes);
  g_byte_array_remove_range (self->to_host.bytes, 0, n_bytes);
}

void swarf_emulator_advance (SwarfEmulator *self, gint64 now_us) {
  if (!self->has_started) {
    self->has_started = TRUE;
    self->start_us = now_us;
  }
  while (self->start_us + self->time_us + SWARF_EMULATOR_TICK_US <= now_us) {
    self->time_us += SWARF_EMULATOR_TICK_US;
    self->class->tick (self);
    carry_bytes (self);
    if (self->observer != NULL && self->time_us % OBSERVER_PERIOD_US == 0)
      self->observer (self, self->observer_data);
  }
}

static gboolean holds_only (const GByteArray *message, gconstpointer report) {
  for (guint i = 0; i < message->len; i += REPORT_BYTES)
    if (message->len - i < REPORT_BYTES || memcmp (message->data + i, report, REPORT_BYTES) != 0)
      return FALSE;
  return TRUE;
}

static void put_message (SwarfEmulator *self, SwarfWireDirection direction, gconstpointer bytes, gsize n_bytes) {
  g_autoptr (GByteArray) message = g_byte_array_append (g_byte_array_new (), bytes, (guint)n_bytes);
  if (self->tap != NULL)
    self->tap (direction, message, self->tap_data);
  if (direction == SWARF_WIRE_TO_HOST && message->len > 0 &&
      swarf_emulator_has_fault (self, SWARF_EMULATOR_CORRUPT_REPLY)) {
    message->data[message->len / 2] ^= 0xFF;
    self->faults &= ~(1U << SWARF_EMULATOR_CORRUPT_REPLY);
  }
  SwarfWire *wire = direction == SWARF_WIRE_TO_CARD ? &self->to_card : &self->to_host;
  if (!swarf_emulator_has_fault (self, SWARF_EMULATOR_UNPLUG) && (!self->is_hid || holds_only (message, bytes)))
    g_byte_array_append (wire->bytes, message->data, message->len);
}

static void put_on_wire (SwarfEmulator *self, SwarfWireDirection direction, gconstpointer bytes, gsize n_bytes) {
  g_return_if_fail (!self->is_hid || n_bytes % REPORT_BYTES == 0);
  gsize n_message_bytes = self->is_hid ? REPORT_BYTES : n_bytes;
  for (gsize i = 0; i < n_bytes; i += n_message_bytes)
    put_message (self, direction, (const guint8 *)bytes + i, n_message_bytes);
}

void swarf_emulator_open (SwarfEmulator *self, guint baud) {
  self->host_baud = baud;
  g_byte_array_set_size (self->arrived, 0);
  if (self->class->opened != NULL && !swarf_emulator_has_fault (self, SWARF_EMULATOR_UNPLUG))
    self->class->opened (self);
}

void swarf_emulator_write (SwarfEmulator *self, gconstpointer bytes, gsize n_bytes) {
  put_on_wire (self, SWARF_WIRE_TO_CARD, bytes, n_bytes);
}

void swarf_emulator_reply (SwarfEmulator *self, gconstpointer bytes, gsize n_bytes) {
  if (!swarf_emulator_has_fault (self, SWARF_EMULATOR_SILENCE))
    put_on_wire (self, SWARF_WIRE_TO_HOST, bytes, n_bytes);
}

gsize swarf_emulator_read (SwarfEmulator *self, guint8 *bytes, gsize n_bytes) {
  guint n_read = (guint)MIN (n_bytes, self->arrived->len);
  if (n_read == 0 || swarf_emulator_has_fault (self, SWARF_EMULATOR_DELAY))
    return 0;
  memcpy (bytes, self->arrived->data, n_read);
  g_byte_array_remove_range (self->arrived, 0, n_read);
  return n_read;
}

void swarf_emulator_inject (SwarfEmulator *self, SwarfEmulatorFault fault) {
  if (fault == SWARF_EMULATOR_RESET) {
    g_byte_array_set_size (self->to_host.bytes, 0);
    self->class->restart (self);
    return;
  }
  if (fault == SWARF_EMULATOR_UNPLUG) {
    g_byte_array_set_size (self->to_card.bytes, 0);
    g_byte_array_set_size (self->to_host.bytes, 0);
    g_byte_array_set_size (self->arrived, 0);
  }
  self->faults |= 1U << fault;
}

gboolean swarf_emulator_has_fault (const SwarfEmulator *self, SwarfEmulatorFault fault) {
  return (self->faults & (1U << fault)) != 0;
}

void swarf_emulator_mend (SwarfEmulator *self) {
  self->faults = 0;
}

void swarf_emulator_add_violation (SwarfEmulator *self, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_ptr_array_add (self->violations, g_strdup_vprintf (format, arguments));
  va_end (arguments);
}

guint swarf_emulator_get_limits (const SwarfEmulator *self, int side) {
  gboolean is_forced = side > 0 && swarf_emulator_has_fault (self, SWARF_EMULATOR_LIMIT);
  return swarf_world_get_limits (&self->world, &self->motors, side) | (is_forced ? 1U : 0U);
}

gboolean swarf_emulator_is_drained (const SwarfEmulator *self) {
  return self->to_host.bytes->len == 0;
}
