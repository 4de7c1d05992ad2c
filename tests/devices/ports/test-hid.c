/* The HID transport, through the real hidapi to a device of umockdev's. Descriptors are written from HID 1.11. */
#include <glib/gstdio.h>
#include <sys/fsuid.h>
#include <unistd.h>

#include "core/base/swarf-error.h"
#include "devices/ports/swarf-fake-usb.h"
#include "devices/transport/swarf-hid-layout.h"
#include "devices/transport/swarf-hid.h"
#include "support/swarf-test-support.h"

#define BYTES(text) (const guint8 *)(text), sizeof (text) - 1
#define VENDOR_PAGE "\x06\x00\xFF\x09\x01\xA1\x01\x75\x08"
#define PLAIN VENDOR_PAGE "\x95\x40\x81\x02\x91\x02\xC0"
/* Input 1 of 4 bytes, input 2 of 32 and output 3 of 16. */
#define NUMBERED VENDOR_PAGE "\x85\x01\x95\x04\x81\x02\x85\x02\x95\x20\x81\x02\x85\x03\x95\x10\x91\x02\xC0"
#define NOBODY 65534

static const struct {
  const guint8 *bytes;
  gsize n_bytes;
  SwarfHidLayout expected;
} layouts[] = {
  { BYTES (PLAIN), { { 0, 64 }, { 0, 64 } } },
  { BYTES (NUMBERED), { { 2, 32 }, { 3, 16 } } },
  /* A boot keyboard: 8 + 8 + 48 bits in, 5 + 3 bits out. */
  { BYTES ("\x75\x01\x95\x08\x81\x02\x95\x01\x75\x08\x81\x01\x95\x05\x75\x01\x91\x02\x95\x01\x75\x03\x91\x01"
           "\x95\x06\x75\x08\x81\x00"),
    { { 0, 8 }, { 0, 1 } } },
  { BYTES ("\x75\x08\x96\x00\x02\xA4\x95\x07\x81\x02\xB4\x91\x02"), { { 0, 7 }, { 0, 512 } } },
  { BYTES ("\x85\x04\x75\x08\x95\x07\x81\x02\xB1\x02"), { { 4, 7 }, { 0, 64 } } },
  /* None of these can be read: empty, cut short, a pop with no push, pushes with no end, 2^32 bits. */
  { BYTES (""), { { 0, 64 }, { 0, 64 } } },
  { BYTES ("\x75\x08\x95\x07\x81\x02\x96\x01"), { { 0, 64 }, { 0, 64 } } },
  { BYTES ("\x75\x08\x95\x07\x81\x02\xB4\x81\x02"), { { 0, 64 }, { 0, 64 } } },
  { BYTES ("\x75\x08\x95\x07\xA4\xA4\xA4\xA4\xA4\xA4\xA4\xA4\xA4\x81\x02"), { { 0, 64 }, { 0, 64 } } },
  { BYTES ("\x77\x00\x00\x01\x00\x97\x01\x00\x01\x00\x81\x02"), { { 0, 64 }, { 0, 64 } } },
};

static void test_layouts (void) {
  for (gsize i = 0; i < G_N_ELEMENTS (layouts); i++) {
    SwarfHidLayout found = swarf_hid_layout_parse (layouts[i].bytes, layouts[i].n_bytes);
    g_assert_cmpuint (found.input.id, ==, layouts[i].expected.input.id);
    g_assert_cmpuint (found.input.n_bytes, ==, layouts[i].expected.input.n_bytes);
    g_assert_cmpuint (found.output.id, ==, layouts[i].expected.output.id);
    g_assert_cmpuint (found.output.n_bytes, ==, layouts[i].expected.output.n_bytes);
  }
}

static const SwarfFakeUsbModel plain = { "hidraw0", 0x1234, 1, "", "", "", NULL, BYTES (PLAIN) };
static const SwarfFakeUsbModel undescribed = { "hidraw0", 0x1234, 1, "", "", "" };
static const SwarfFakeUsbModel numbered = { "hidraw0", 0x1234, 1, "", "", "", NULL, BYTES (NUMBERED) };

typedef struct {
  UMockdevTestbed *testbed;
  SwarfFakeUsb *usb;
  SwarfTransport *transport;
  GByteArray *received;
} Fixture;

static gboolean open_transport (SwarfTransport *transport, GError **error) {
  g_autoptr (GByteArray) received = g_byte_array_new ();
  swarf_transport_open (transport);
  while (transport->state == SWARF_TRANSPORT_OPENING && swarf_transport_receive (transport, 0, received, error))
    g_usleep (100);
  return transport->state == SWARF_TRANSPORT_OPEN;
}

static void set_up (Fixture *f, gconstpointer model) {
  g_autoptr (GError) error = NULL;
  f->testbed = umockdev_testbed_new ();
  f->usb = swarf_fake_usb_plug (f->testbed, model);
  f->transport = swarf_hid_new (f->usb->node_path);
  f->received = g_byte_array_new ();
  open_transport (f->transport, &error);
  g_assert_no_error (error);
}

static void tear_down (Fixture *f, gconstpointer data) {
  g_clear_pointer (&f->transport, swarf_transport_free);
  g_clear_pointer (&f->usb, swarf_fake_usb_unplug);
  g_byte_array_unref (f->received);
  g_object_unref (f->testbed);
}

static void send_text (Fixture *f, const char *text) {
  swarf_transport_send (f->transport, text, strlen (text));
  g_assert_true (swarf_transport_flush (f->transport, NULL));
}

static void assert_card_gets (Fixture *f, guint8 id, const char *text, gsize n_bytes) {
  guint8 expected[1 + SWARF_HID_REPORT_BYTES] = { id }, found[sizeof expected];
  g_strlcpy ((char *)expected + 1, text, SWARF_HID_REPORT_BYTES);
  swarf_fake_usb_read (f->usb->card_fd, found, 1 + n_bytes);
  g_assert_cmpmem (found, 1 + n_bytes, expected, 1 + n_bytes);
}

static void assert_host_gets (Fixture *f, const char *text) {
  char expected[SWARF_HID_REPORT_BYTES] = "";
  g_strlcpy (expected, text, sizeof expected);
  g_byte_array_set_size (f->received, 0);
  while (f->received->len == 0) {
    g_assert_true (swarf_transport_receive (f->transport, 0, f->received, NULL));
    g_usleep (100);
  }
  g_assert_cmpmem (f->received->data, f->received->len, expected, sizeof expected);
}

static void reply (Fixture *f, const char *text, gsize n_bytes) {
  char report[SWARF_HID_REPORT_BYTES] = "";
  g_strlcpy (report, text, sizeof report);
  g_assert_cmpint (write (f->usb->card_fd, report, n_bytes), ==, n_bytes);
}

static void test_plain (Fixture *f, gconstpointer data) {
  send_text (f, "first");
  send_text (f, "second");
  assert_card_gets (f, 0, "first", 64);
  assert_card_gets (f, 0, "second", 64);
  reply (f, "ok", 64);
  assert_host_gets (f, "ok");
}

static void test_numbered (Fixture *f, gconstpointer data) {
  send_text (f, "sixteen letters.");
  assert_card_gets (f, 3, "sixteen letters.", 16);
  reply (f, "\1other", 33);
  reply (f, "\2ok", 33);
  assert_host_gets (f, "ok");

  g_autoptr (GError) error = NULL;
  swarf_transport_send (f->transport, "seventeen letters", 17);
  g_assert_false (swarf_transport_flush (f->transport, &error));
  swarf_assert_contains (error->message, "too short");
}

/* The fake takes a few thousand bytes and then makes its writer wait, as a card that has hung would. */
static void test_card_is_slow (Fixture *f, gconstpointer data) {
  guint n_sent = 0;
  while (f->transport->unsent->len < 4000 * SWARF_HID_REPORT_BYTES) {
    g_autofree char *text = g_strdup_printf ("%u", n_sent++);
    send_text (f, text);
    g_assert_true (swarf_transport_receive (f->transport, 0, f->received, NULL));
  }
  for (guint i = 0; i < n_sent; i++) {
    g_autofree char *text = g_strdup_printf ("%u", i);
    g_assert_true (swarf_transport_flush (f->transport, NULL));
    assert_card_gets (f, 0, text, 64);
  }
}

static void test_last_words (Fixture *f, gconstpointer data) {
  send_text (f, "stop");
  send_text (f, "spindle off");
  g_clear_pointer (&f->transport, swarf_transport_free);
  assert_card_gets (f, 0, "stop", 64);
  assert_card_gets (f, 0, "spindle off", 64);
}

static void assert_cannot_open (const char *path, const char *cause) {
  g_autoptr (SwarfTransport) transport = swarf_hid_new (path);
  g_autoptr (GError) error = NULL;
  g_assert_false (open_transport (transport, &error));
  g_assert_error (error, SWARF_ERROR, SWARF_ERROR_DEVICE);
  swarf_assert_contains (error->message, cause);
  swarf_assert_contains (error->message, path);
}

static void test_busy (Fixture *f, gconstpointer data) {
  assert_cannot_open (f->usb->node_path, "is busy");
  for (guint i = 0; i < 3; i++)
    g_assert_true (open_transport (f->transport, NULL));
  test_plain (f, data);
}

static void test_unplug (Fixture *f, gconstpointer data) {
  g_autoptr (GError) error = NULL;
  g_clear_pointer (&f->usb, swarf_fake_usb_unplug);
  while (swarf_transport_receive (f->transport, 0, f->received, &error))
    g_usleep (100);
  swarf_assert_contains (error->message, "was lost");
  assert_cannot_open ("/dev/hidraw0-gone", "There is no port");
}

static void test_wrong_paths (void) {
  g_autofree char *path = swarf_test_write_file ("port", "", 0);
  assert_cannot_open (path, "not a HID device");
  assert_cannot_open (g_get_user_cache_dir (), "not a HID device");
  g_assert_no_errno (g_chmod (path, 0));
  setfsuid (NOBODY); /* Root may open anything. For anyone else this does nothing. */
  assert_cannot_open (path, "70-swarf.rules");
  setfsuid (geteuid ());
}

static const struct {
  const char *path;
  void (*run) (Fixture *f, gconstpointer data);
  const SwarfFakeUsbModel *model;
} tests[] = {
  { "/hid/plain", test_plain, &plain },           { "/hid/no-descriptor", test_plain, &undescribed },
  { "/hid/numbered", test_numbered, &numbered },  { "/hid/card-is-slow", test_card_is_slow, &plain },
  { "/hid/last-words", test_last_words, &plain }, { "/hid/busy", test_busy, &plain },
  { "/hid/unplug", test_unplug, &plain },
};

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/hid/layouts", test_layouts);
  g_test_add_func ("/hid/wrong-paths", test_wrong_paths);
  for (gsize i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Fixture, tests[i].model, set_up, tests[i].run, tear_down);
  return g_test_run ();
}
