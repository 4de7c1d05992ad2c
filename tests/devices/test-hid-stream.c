/* HID reports in frames, and over a pseudo-terminal to a card that echoes what it is sent or talks unasked. */
#include "devices/emulator/swarf-pty.h"
#include "devices/transport/swarf-hid-frame.h"
#include "devices/transport/swarf-hid-stream.h"
#include "devices/transport/swarf-serial.h"
#include "support/swarf-test-support.h"

static void append_frame (GByteArray *stream, guint8 first) {
  guint8 report[SWARF_HID_REPORT_BYTES];
  for (guint i = 0; i < sizeof report; i++)
    report[i] = (guint8)(first + i);
  swarf_hid_frame_append (stream, report);
}

static void test_frame_bytes (void) {
  g_autoptr (GByteArray) stream = g_byte_array_new ();
  append_frame (stream, 0);
  g_assert_cmpuint (stream->len, ==, 70);
  g_assert_cmpmem (stream->data, 4, "\xA5\x5A\x00\x01", 4);
  g_assert_cmpmem (stream->data + 66, 4, "\x8C\xCE\x0E\x10", 4); /* By zlib's crc32 (). */
}

/* Each byte of the middle frame is in turn inverted and dropped, and the rest arrives a byte at a time. */
static void test_frame_damage (void) {
  for (guint damage = 0; damage < 2 * SWARF_HID_FRAME_BYTES; damage++) {
    g_autoptr (GByteArray) sent = g_byte_array_new (), stream = g_byte_array_new (), firsts = g_byte_array_new ();
    for (guint8 first = 1; first <= 3; first++)
      append_frame (sent, first);
    guint index = SWARF_HID_FRAME_BYTES + damage / 2;
    sent->data[index] ^= 0xFF;
    if (damage % 2 == 1)
      g_byte_array_remove_index (sent, index);
    for (guint i = 0; i < sent->len; i++) {
      guint8 report[SWARF_HID_REPORT_BYTES];
      if (swarf_hid_frame_take (g_byte_array_append (stream, sent->data + i, 1), report))
        g_byte_array_append (firsts, report, 1);
    }
    g_assert_cmpmem (firsts->data, firsts->len, "\1\3", 2);
  }
}

typedef struct {
  SwarfEmulator emulator;
  gboolean talks; /* Sends the time in each millisecond. */
  guint8 report[SWARF_HID_REPORT_BYTES];
  guint n_received, n_openings;
} Card;

static void card_receive (SwarfEmulator *emulator, guint8 byte) {
  Card *self = (Card *)emulator;
  self->report[self->n_received++ % sizeof self->report] = byte;
  if (self->n_received % sizeof self->report == 0)
    swarf_emulator_reply (emulator, self->report, sizeof self->report);
}

static void card_tick (SwarfEmulator *emulator) {
  gint64 report[SWARF_HID_REPORT_BYTES / sizeof (gint64)] = { emulator->time_us };
  if (((Card *)emulator)->talks && emulator->time_us % G_TIME_SPAN_MILLISECOND == 0)
    swarf_emulator_reply (emulator, report, sizeof report);
}

static void card_keeps_nothing (SwarfEmulator *emulator) {
}

static void card_opened (SwarfEmulator *emulator) {
  ((Card *)emulator)->n_openings++;
}

typedef struct {
  Card *card;
  SwarfPty *pty;
  SwarfTransport *transport;
  GByteArray *received;
  gint64 now_us;
} Bench;

static void set_up (Bench *self, gconstpointer data) {
  static const SwarfEmulatorClass class = { card_receive, card_tick, card_keeps_nothing, card_keeps_nothing,
                                            card_opened };
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (NULL);
  self->card = swarf_emulator_alloc (&class, sizeof (Card), profile, SWARF_EMULATOR_HID);
  self->pty = swarf_pty_new (NULL);
  self->transport = swarf_hid_stream_new (swarf_serial_new (self->pty->path, 0));
  self->received = g_byte_array_new ();
}

static void tear_down (Bench *self, gconstpointer data) {
  swarf_transport_free (self->transport);
  swarf_pty_free (self->pty);
  swarf_emulator_free (&self->card->emulator);
  g_byte_array_unref (self->received);
}

static void turn (Bench *self) {
  self->now_us += G_TIME_SPAN_MILLISECOND;
  g_assert_true (swarf_transport_receive (self->transport, self->now_us, self->received, NULL));
  g_assert_true (swarf_transport_flush (self->transport, NULL));
  g_assert_true (swarf_pty_serve (self->pty, &self->card->emulator, self->now_us, NULL));
  g_assert_cmpuint (self->received->len % SWARF_HID_REPORT_BYTES, ==, 0);
}

/* Far more than a terminal takes in one write. Short reports arrive padded. */
static void test_burst (Bench *self, gconstpointer data) {
  const guint n_reports = 2000;
  swarf_transport_open (self->transport);
  for (guint i = 0; i < n_reports; i++)
    swarf_transport_send (self->transport, &i, sizeof i);
  for (guint i = 0; i < n_reports; i++) {
    guint expected[SWARF_HID_REPORT_BYTES / sizeof i] = { i };
    while (self->received->len == 0) {
      turn (self);
      g_poll (&(GPollFD){ self->pty->held_fd, G_IO_IN, 0 }, 1, 1);
    }
    g_assert_cmpmem (self->received->data, SWARF_HID_REPORT_BYTES, expected, sizeof expected);
    g_byte_array_remove_range (self->received, 0, SWARF_HID_REPORT_BYTES);
  }
}

static void test_late_client (Bench *self, gconstpointer data) {
  self->card->talks = TRUE;
  for (guint opening = 1; opening <= 2; opening++) {
    for (guint i = 0; i < 3000; i++)
      turn (self);
    gint64 opened_us = self->card->emulator.time_us, sent_us = 0;
    g_byte_array_set_size (self->received, 0);
    swarf_transport_open (self->transport);
    while (self->received->len == 0)
      turn (self);
    memcpy (&sent_us, self->received->data, sizeof sent_us);
    g_assert_cmpint (sent_us, >=, opened_us);

    g_autoptr (SwarfTransport) rival = swarf_serial_new (self->pty->path, 0);
    swarf_transport_open (rival);
    g_assert_false (swarf_transport_receive (rival, 0, self->received, NULL));
    turn (self);
    g_assert_cmpuint (self->card->n_openings, ==, opening);
    swarf_transport_close (self->transport);
  }
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/hid-stream/frame/bytes", test_frame_bytes);
  g_test_add_func ("/hid-stream/frame/damage", test_frame_damage);
  g_test_add ("/hid-stream/burst", Bench, NULL, set_up, test_burst, tear_down);
  g_test_add ("/hid-stream/late-client", Bench, NULL, set_up, test_late_client, tear_down);
  return g_test_run ();
}
