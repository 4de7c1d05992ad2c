/* The bytes are worked out from the layout of the firmware's frames and reports. */
#include "devices/toad4/swarf-toad4-card.h"
#include "devices/toad4/swarf-toad4-hid-codec.h"
#include "devices/toad4/swarf-toad4-serial-codec.h"
#include "support/swarf-test-support.h"

#define BYTES(text) (const guint8 *)(text), sizeof (text) - 1
#define VERSION_REPLY "\x92\x00\x31\x2E\x35\x2E\x37\x2D\x34\0\0\0\0\0\0\0\0\0\xAF"

static void assert_frame (const SwarfToad4Request *request, const guint8 *expected, gsize n_expected) {
  guint8 frame[SWARF_TOAD4_MAX_REQUEST_BYTES + SWARF_TOAD4_FRAMING_BYTES];
  gsize n_bytes = swarf_toad4_request_frame (request, frame);
  g_assert_cmpmem (frame, n_bytes, expected, n_expected);
}

static void test_version (void) {
  SwarfToad4Request request = { 0 };
  swarf_toad4_request_add (&request, SWARF_TOAD4_GET_VERSION, 0, NULL);
  assert_frame (&request, BYTES ("\x82\x88\xDD"));
  SwarfToad4Reply reply = swarf_toad4_reply_decode (&request, (const guint8 *)VERSION_REPLY + 1);
  SwarfToad4Version version;
  g_assert_cmpstr (reply.version, ==, "1.5.7-4");
  g_assert_true (swarf_toad4_version_parse (reply.version, &version));
  g_assert_true (version.major == 1 && version.minor == 5 && version.fix == 7);
  g_assert_false (swarf_toad4_version_parse ("1.5", &version));
  g_assert_false (swarf_toad4_version_parse ("1.-5.7-4", &version));
  g_assert_true (swarf_toad4_card.greeting->recognises (BYTES ("junk" VERSION_REPLY)));
  g_assert_false (swarf_toad4_card.greeting->recognises (BYTES ("\x82\x88\xDD")));
}

/* At speed 4096 a step takes 16 ticks. */
static void test_move (void) {
  SwarfToad4Request request = { 0 };
  swarf_toad4_request_add_move (&request, 1, -100, 1600.001 / 11718.75);
  assert_frame (&request, BYTES ("\x86\x09\xFF\x9C\x10\x00\x09"));
}

static void test_reply (void) {
  SwarfToad4Request request;
  g_assert_true (swarf_toad4_request_parse (&request, BYTES ("\x80\x81\x52\xB0\x02\xB0\x10")));
  g_assert_cmpuint (request.n_reply_bytes, ==, 18);
  guint8 payload[] = { 0, 0, 0, 0x03, 0xE8, 0, 0xFF, 0xFF, 0xFF, 0x9C, 0, 0x83, 5, 16, 0, 1, 0, 1 };
  SwarfToad4Reply reply = swarf_toad4_reply_decode (&request, payload);
  g_assert_true (reply.failure == 0 && reply.position[0] == 1000 && reply.position[1] == -100);
  g_assert_true (reply.state[2] == 3 && reply.n_queued[2] == 5 && reply.probe_has_triggered);
  g_assert_true (reply.home_levels == 4 && reply.probe_is_high);
  payload[5] = 2;
  reply = swarf_toad4_reply_decode (&request, payload);
  g_assert_true (reply.failure == 2 && reply.position[1] == 0);
}

static void test_framing (void) {
  guint n_bytes = 0;
  g_assert_cmpint (swarf_toad4_find_frame (BYTES ("\x86\0\0\0\x03\xE8\x40"), &n_bytes), ==, SWARF_TOAD4_FRAME_WHOLE);
  g_assert_cmpuint (n_bytes, ==, 5);
  g_assert_cmpint (swarf_toad4_find_frame (BYTES ("\x86\0\0\0\x03\xE8"), &n_bytes), ==, SWARF_TOAD4_FRAME_CUT_SHORT);
  g_assert_cmpint (swarf_toad4_find_frame (BYTES ("\x86\0\0\0\x03\xE8\x41"), &n_bytes), ==, SWARF_TOAD4_FRAME_NONE);
  g_assert_cmpint (swarf_toad4_find_frame (BYTES ("\x80\x55"), &n_bytes), ==, SWARF_TOAD4_FRAME_NONE);
  g_assert_cmpint (swarf_toad4_find_frame (BYTES ("\xB2"), &n_bytes), ==, SWARF_TOAD4_FRAME_NONE);
}

static void test_own_requests (void) {
  SwarfToad4Request request;
  g_assert_true (swarf_toad4_request_parse (&request, BYTES ("\x82\x80\xD5")));
  assert_frame (&request, BYTES ("\x82\x80\xD5"));
  g_assert_false (swarf_toad4_request_parse (&request, BYTES ("\x84")));             /* Motor 4. */
  g_assert_false (swarf_toad4_request_parse (&request, BYTES ("\x08\x00\x01\x10"))); /* Cut short. */
  g_assert_false (swarf_toad4_request_parse (&request, BYTES ("\x20")));             /* Command 4. */
  g_assert_false (swarf_toad4_request_parse (&request, BYTES ("\x88\x88\x88")));     /* 51 bytes of reply. */
}

static void test_order (void) {
  SwarfToad4Order order = { .triggers_on_low = TRUE, .reverse = TRUE, .coolant = TRUE, .arc = TRUE, .pwm = 200 };
  order.motor[4].command = SWARF_TOAD4_HID_MOVE;
  order.motor[4].group = 2;
  order.motor[4].is_enabled = TRUE;
  order.motor[4].n_steps = -100;
  order.motor[4].speed = 0x1234;
  const guint8 expected[64] = { [32] = 1, 0x12, 0x9C, 0xFF, 0x34, 0x12, [49] = 2, 0x0E, 0, 200 };
  SwarfToad4Report report = swarf_toad4_report_order (&order);
  g_assert_cmpmem (report.bytes, sizeof report.bytes, expected, sizeof expected);
}

static void test_status (void) {
  const SwarfToad4Report report = { { [8] = 0x9C, 0xFF, 0xFF, 0xFF, 0x89, 1, [49] = 3, 1, [61] = 2, 0xFD } };
  SwarfToad4Status status = swarf_toad4_status_decode (&report);
  g_assert_true (status.position[1] == -100 && status.n_queued[1] == 8 && status.n_queued[0] == 0);
  g_assert_true (status.busy == 2 && status.staged == 2 && status.home_levels == 2);
  g_assert_true (status.probe_is_high && status.probe_has_triggered && status.arc_has_transferred);
}

static void test_identity (void) {
  SwarfToad4Report report = { { 2, 0, 10, 5, 0xA0, 0x86, 0x01, [62] = 0x1F } };
  SwarfToad4Identity identity = swarf_toad4_identity_decode (&report);
  g_assert_true (identity.major == 2 && identity.fix == 10 && identity.n_motors == 5 && identity.tick_hz == 100000);
  g_assert_false (identity.shows_reset);
  report.bytes[62] = 0x17;
  identity = swarf_toad4_identity_decode (&report);
  g_assert_true (identity.shows_reset && identity.shows_watchdog);
}

static void test_arithmetic (void) {
  g_assert_cmpuint (swarf_toad4_get_hid_speed (-100, 1202), ==, 5462); /* 6553600 / 1200 = 5461.3 */
  g_assert_cmpuint (swarf_toad4_get_hid_speed (255, 600), ==, 21845);
  g_assert_cmpuint (swarf_toad4_get_hid_pwm (0.0, 10), ==, 0);
  g_assert_cmpuint (swarf_toad4_get_hid_pwm (531 / 1024.0, 10), ==, 128);
  g_assert_cmpuint (swarf_toad4_get_hid_pwm (440 / 1024.0, 9), ==, 128);
  g_assert_cmpuint (swarf_toad4_get_hid_pwm (0.5, 5), ==, 128);
  g_assert_cmpuint (swarf_toad4_get_hid_pwm (1.0, 8), ==, 255);
}

static void test_wiring (void) {
  g_autoptr (SwarfProfile) automatic = swarf_test_profile_new (NULL);
  g_autoptr (SwarfProfile) old = swarf_test_profile_new ("[toad4]\nfirmware=1.5");
  g_autoptr (SwarfProfile) new = swarf_test_profile_new ("[toad4]\nfirmware=2.0");
  g_assert_true (swarf_toad4_card.get_wiring (automatic, "/dev/hidraw99").is_hid);
  g_assert_false (swarf_toad4_card.get_wiring (automatic, "/dev/ttyACM99").is_hid);
  g_assert_false (swarf_toad4_card.get_wiring (automatic, NULL).is_hid);
  g_assert_false (swarf_toad4_card.get_wiring (old, "/dev/hidraw99").is_hid);
  g_assert_true (swarf_toad4_card.get_wiring (new, NULL).is_hid);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/toad4/codec/serial/version", test_version);
  g_test_add_func ("/toad4/codec/serial/move", test_move);
  g_test_add_func ("/toad4/codec/serial/reply", test_reply);
  g_test_add_func ("/toad4/codec/serial/framing", test_framing);
  g_test_add_func ("/toad4/codec/serial/own-requests", test_own_requests);
  g_test_add_func ("/toad4/codec/hid/order", test_order);
  g_test_add_func ("/toad4/codec/hid/status", test_status);
  g_test_add_func ("/toad4/codec/hid/identity", test_identity);
  g_test_add_func ("/toad4/codec/hid/arithmetic", test_arithmetic);
  g_test_add_func ("/toad4/codec/wiring", test_wiring);
  return g_test_run ();
}
