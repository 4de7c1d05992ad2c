/* The emulators against the firmware's arithmetic, with bytes that no codec has made. */
#include "devices/toad4/swarf-toad4-emulator.h"
#include "support/swarf-test-support.h"

#define BYTES(text) (const guint8 *)(text), sizeof (text) - 1

typedef struct {
  guint8 bytes[64];
} Report;

static SwarfEmulator *start (SwarfEmulator *(*create) (const SwarfProfile *profile)) {
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (NULL);
  SwarfEmulator *emulator = create (profile);
  swarf_emulator_advance (emulator, 0);
  return emulator;
}

static void pass (SwarfEmulator *emulator, gint64 ms) {
  swarf_emulator_advance (emulator, emulator->time_us + 1000 * ms);
}

static void assert_violation (SwarfEmulator *emulator, const char *part) {
  g_assert_cmpuint (emulator->violations->len, >, 0);
  swarf_assert_contains ((char *)emulator->violations->pdata[0], part);
  g_ptr_array_set_size (emulator->violations, 0);
}

/* Firmware 1.5 */

static void expect (SwarfEmulator *emulator, const guint8 *request, gsize n_request, const guint8 *reply,
                    gsize n_reply) {
  guint8 bytes[64];
  swarf_emulator_write (emulator, request, n_request);
  pass (emulator, 2);
  gsize n_bytes = swarf_emulator_read (emulator, bytes, sizeof bytes);
  g_assert_cmpmem (bytes, n_bytes, reply, n_reply);
}

static void command (SwarfEmulator *emulator, const guint8 *payload, gsize n_bytes) {
  guint8 frame[64] = { 0x81 + n_bytes };
  frame[1 + n_bytes] = 0x55;
  for (gsize i = 0; i < n_bytes; i++)
    frame[1 + n_bytes] += frame[1 + i] = payload[i];
  swarf_emulator_write (emulator, frame, n_bytes + 2);
  pass (emulator, 2);
  g_assert_cmpuint (swarf_emulator_read (emulator, frame, sizeof frame), >, 2);
}

static void test_serial_frames (void) {
  g_autoptr (SwarfEmulator) emulator = start (swarf_toad4_serial_emulator_new);
  expect (emulator, BYTES ("\x82\x88\xDD"), BYTES ("\x92\x00\x31\x2E\x35\x2E\x37\x2D\x34\0\0\0\0\0\0\0\0\0\xAF"));
  expect (emulator, BYTES ("\x86\x09\xFF\x9C\x10\x00\x09"), BYTES ("\x82\x00\x55"));
  command (emulator, BYTES ("\x78\x00\x00\x03\xE8"));
  expect (emulator, BYTES ("\x82\x80\xD6"), BYTES (""));
  expect (emulator, BYTES ("\x86\x09"), BYTES (""));
  pass (emulator, 25);
  expect (emulator, BYTES ("\x01\x80\x82\x80\xD5"), BYTES ("\x86\x00\x00\x00\x03\xE8\x40"));
  pass (emulator, 300);
  expect (emulator, BYTES ("\x82\x80\xD5"), BYTES (""));
  expect (emulator, BYTES ("\x82\x80\xD5"), BYTES ("\x86\x00\x00\x00\x03\xE8\x40"));
  g_assert_cmpuint (emulator->violations->len, ==, 0);
}

/* 100 steps at speed 4096 take 1600 ticks, or 136.5 ms. */
static void test_serial_group (void) {
  g_autoptr (SwarfEmulator) emulator = start (swarf_toad4_serial_emulator_new);
  command (emulator, BYTES ("\x60\1\1\1\1\0\x61\1\1\1\0\0\x62\0\0\0\0\0\x63\0\0\0\0\0\x48\x49"));
  command (emulator, BYTES ("\x08\x00\x64\x10\x00"));
  pass (emulator, 50);
  g_assert_cmpint (emulator->motors.motor[0], ==, 0);
  command (emulator, BYTES ("\x09\x00\x0A\x10\x00"));
  pass (emulator, 134);
  g_assert_cmpint (emulator->motors.motor[0], ==, 99);
  pass (emulator, 1);
  g_assert_cmpint (emulator->motors.motor[0], ==, 100);
  g_assert_cmpint (emulator->motors.motor[1], ==, -10); /* Its DIR is low for a positive move. */
}

static void test_serial_rules (void) {
  g_autoptr (SwarfEmulator) emulator = start (swarf_toad4_serial_emulator_new);
  for (int i = 0; i < 16; i++)
    expect (emulator, BYTES ("\x86\x09\xFF\x9C\x10\x00\x09"), BYTES ("\x82\x00\x55"));
  expect (emulator, BYTES ("\x86\x09\xFF\x9C\x10\x00\x09"), BYTES ("\x82\x01\x56"));
  assert_violation (emulator, "full queue");
  command (emulator, BYTES ("\x08\x00\x01\x7F\x01"));
  assert_violation (emulator, "speed");
  command (emulator, BYTES ("\x84"));
  assert_violation (emulator, "motor");
  command (emulator, BYTES ("\x80\x80\x80\x80\x80\x80"));
  assert_violation (emulator, "packet");
  command (emulator, BYTES ("\xA8\0\1\xA8\1\1"));
  assert_violation (emulator, "forward and reverse");
  expect (emulator, BYTES ("\x82\x20\x75"), BYTES ("\x83\x0B\x04\x64"));
  assert_violation (emulator, "unknown");
}

/* Firmware 2.0 */

static void send (SwarfEmulator *emulator, Report report) {
  swarf_emulator_write (emulator, report.bytes, sizeof report.bytes);
}

static Report look (SwarfEmulator *emulator, gint64 after_ms) {
  Report report = { 0 };
  for (gint64 ms = 0; ms < after_ms; ms++) {
    pass (emulator, 1);
    g_assert_cmpuint (swarf_emulator_read (emulator, report.bytes, sizeof report.bytes), ==, 64);
  }
  return report;
}

/* X is alone in its group. 100 steps at speed 1311 take 4999 ticks. */
static const Report x_move = { { 1, 0x10, 100, 0, 0x1F, 0x05, [9] = 1, [17] = 2, [25] = 3, [63] = 7 } };

static void test_hid_lead (void) {
  g_autoptr (SwarfEmulator) emulator = start (swarf_toad4_hid_emulator_new);
  for (int i = 0; i < 3; i++)
    send (emulator, x_move);
  Report status = look (emulator, 26);
  g_assert_cmpint (emulator->motors.motor[0], ==, 49);
  g_assert_true (status.bytes[0] == 200 && status.bytes[4] == 0x82 && status.bytes[63] == 7);
  g_assert_true (status.bytes[61] == 1 && status.bytes[62] == 0xFE);
  look (emulator, 125);
  g_assert_cmpint (emulator->motors.motor[0], ==, 299);
  status = look (emulator, 3);
  g_assert_cmpint (emulator->motors.motor[0], ==, 300);
  g_assert_true (status.bytes[4] == 0x80 && status.bytes[61] == 0 && status.bytes[62] == 0xFF);
}

static void test_hid_abort (void) {
  g_autoptr (SwarfEmulator) emulator = start (swarf_toad4_hid_emulator_new);
  send (emulator, x_move);
  send (emulator, x_move);
  look (emulator, 10);
  send (emulator, (Report){ { 4, 0x10, [9] = 1, [17] = 2, [25] = 3 } });
  Report status = look (emulator, 20);
  g_assert_cmpint (emulator->motors.motor[0], ==, 19);
  g_assert_true (status.bytes[0] == 200 && status.bytes[62] == 0xFE);
  send (emulator, (Report){ { 0, 0x10, [9] = 1, [17] = 2, [25] = 3 } });
  g_assert_cmpuint (look (emulator, 3).bytes[62], ==, 0xFF);
  g_assert_cmpint (emulator->motors.motor[0], ==, 19);
}

static void test_hid_probe (void) {
  g_autoptr (SwarfEmulator) emulator = start (swarf_toad4_hid_emulator_new);
  Report armed = x_move;
  armed.bytes[49] = 2;
  for (int i = 0; i < 3; i++)
    send (emulator, armed);
  look (emulator, 10);
  emulator->world.inputs.probe = TRUE;
  Report status = look (emulator, 200);
  g_assert_true (status.bytes[0] == 200 && status.bytes[49] == 0x0A && emulator->motors.motor[0] == 300);
  send (emulator, (Report){ { [9] = 1, [17] = 2, [25] = 3 } });
  g_assert_cmpuint (look (emulator, 3).bytes[0], ==, 300 - 256);
}

static void test_hid_identity (void) {
  g_autoptr (SwarfEmulator) emulator = start (swarf_toad4_hid_emulator_new);
  send (emulator, (Report){ { 0xFE, 1, [63] = 9 } });
  Report identity = look (emulator, 2);
  g_assert_cmpmem (identity.bytes, 8, "\x02\x00\x0A\x04\xA0\x86\x01\x00", 8);
  g_assert_true (identity.bytes[63] == 9 && (identity.bytes[62] & 2) == 0);
  g_assert_cmphex (look (emulator, 1).bytes[62], ==, 0x1F);
}

static void test_hid_rules (void) {
  static const struct {
    Report report;
    const char *violation;
  } cases[] = {
    { { { 1, 0, 1, 0, 0x56, 0x55 } }, "speed" },
    { { { 1, 0, 0, 1, 1, 0 } }, "255 steps" },
    { { { 0, 4 } }, "group" },
    { { { [50] = 3 } }, "forward and reverse" },
    { { { 0x73 } }, "hangs" },
  };
  g_autoptr (SwarfEmulator) emulator = start (swarf_toad4_hid_emulator_new);
  for (int i = 0; i < 10; i++)
    send (emulator, x_move);
  look (emulator, 12);
  g_assert_cmpuint (emulator->violations->len, ==, 0);
  send (emulator, x_move);
  look (emulator, 2);
  assert_violation (emulator, "full queue");
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (SwarfEmulator) fresh = start (swarf_toad4_hid_emulator_new);
    send (fresh, cases[i].report);
    pass (fresh, 3);
    assert_violation (fresh, cases[i].violation);
  }
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/toad4/emulator/serial/frames", test_serial_frames);
  g_test_add_func ("/toad4/emulator/serial/group", test_serial_group);
  g_test_add_func ("/toad4/emulator/serial/rules", test_serial_rules);
  g_test_add_func ("/toad4/emulator/hid/lead", test_hid_lead);
  g_test_add_func ("/toad4/emulator/hid/abort", test_hid_abort);
  g_test_add_func ("/toad4/emulator/hid/probe", test_hid_probe);
  g_test_add_func ("/toad4/emulator/hid/identity", test_hid_identity);
  g_test_add_func ("/toad4/emulator/hid/rules", test_hid_rules);
  return g_test_run ();
}
