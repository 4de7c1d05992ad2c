/* The emulator, spoken to as from a terminal. The driver's tests mean something only if it objects when it should. */
#include "devices/conqueror/swarf-conqueror-emulator.h"
#include "support/swarf-test-support.h"

#define READY                                                                                                          \
  "\x0e"                                                                                                               \
  "EC\r"
#define M100 "[conqueror]\nmodel=m100\n"
#define QUEUED READY "G5 P1\r"

/* The text is sent first, and the query a second later. */
typedef struct {
  const char *path, *text, *query, *reply, *profile;
} ReplyCase;

/* clang-format off */
static const ReplyCase reply_cases[] = {
  { "/emulator/reply/power-on", "\x0e", "@", "#000000000000000000000000FF03\r" },
  { "/emulator/reply/echo", "\x05", "\x03", "\x03&0300\r" },
  { "/emulator/reply/ignores-during-error", "\x0eG0 X1\r", "@", "#000000000000000000000000FF03\r" },
  { "/emulator/reply/position", READY "G0 X10 Y0.5 Z-2\r", "@", "#000FA00000C8FFFCE0000000FF00\r" },
  { "/emulator/reply/modal-move", READY "G0 X10\rX1\r", "@", "#000190000000000000000000FF00\r" },
  { "/emulator/reply/datum", READY "G92 X1\r", "@", "#000190000000000000000000FF00\r" },
  { "/emulator/reply/outputs", READY "M3 S24000\rM8\r", "\x02", "#000000000000000000000000FF8AFF00\r" },
  { "/emulator/reply/busy", READY "G1 X10 F60\r", "\x03", "&1000\r" },
  { "/emulator/reply/in-buffer", READY "G1 X10 F60\rX20\r", "\x03", "&9001\r" },
  { "/emulator/reply/half-a-line", READY "G1 X", "\x03", "&8000\r" },
  { "/emulator/reply/queued", QUEUED "G1 X10 F60\rX20\r", "\x03", "&3001\r" },
  { "/emulator/reply/escape", QUEUED "G1 X10 F60\rX20\r", "\x1b\x03", "&0100\r" },
  { "/emulator/reply/error-status", "\x0e", "ES\r", "3\r" },
  { "/emulator/reply/relays", READY "M90 P5\rM90 P8\rM99\r", "\x02", "#0000000000000000000000000014FF00\r" },
  { "/emulator/reply/manual", READY "MA\r", "\x03", "&4000\r" },
  { "/emulator/reply/set-axis", READY "SY4.5\r", "@", "#000000000708000000000000FF00\r" },
  { "/emulator/reply/parameter", READY "P5 R600\r", "P5\r", "600\r" },
  { "/emulator/reply/steps", READY "G1 X10 F100\r", "@", "#00000A000000000000000000FF00\r", M100 },
  { "/emulator/reply/home", READY "G54 X105\rG29 X0\r", "@", "#00A410000000000000000000FF00\r",
    "[axis.x]\nhome-switch=low\nhome-position=0\n" },
};
/* clang-format on */

static SwarfEmulator *switch_on (const char *more) {
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (more);
  SwarfEmulator *card = swarf_conqueror_emulator_new (profile);
  swarf_emulator_advance (card, 0);
  return card;
}

static char *talk (SwarfEmulator *card, const char *text, gint64 time_ms) {
  guint8 bytes[256];
  swarf_emulator_write (card, text, strlen (text));
  swarf_emulator_advance (card, card->time_us + time_ms * G_TIME_SPAN_MILLISECOND);
  return g_strndup ((char *)bytes, swarf_emulator_read (card, bytes, sizeof bytes));
}

static void test_reply (gconstpointer data) {
  const ReplyCase *c = data;
  g_autoptr (SwarfEmulator) card = switch_on (c->profile);
  g_autofree char *unasked = talk (card, c->text, 1000);
  g_autofree char *reply = talk (card, c->query, 20);
  g_assert_cmpstr (unasked, ==, ">");
  g_assert_cmpstr (reply, ==, c->reply);
  g_assert_cmpuint (card->violations->len, ==, 0);
}

typedef struct {
  const char *path, *text, *violation, *profile;
} RuleCase;

static const RuleCase rule_cases[] = {
  { "/emulator/rule/overwritten", READY "G1 X1 F600\rX2\rX3\r", "overwritten" },
  { "/emulator/rule/long-token", READY "G1 X1.00000000000000\r", "longer than 16" },
  { "/emulator/rule/no-spaces", READY "G1X1\r", "not letters and a number" },
  { "/emulator/rule/comment", READY "G1 X1 (cut)\r", "not letters and a number" },
  { "/emulator/rule/unknown-token", READY "Q1\r", "token is undefined" },
  { "/emulator/rule/arc", READY "G2 X1\r", "command is undefined" },
  { "/emulator/rule/during-error", READY "\x1bG1 X1\r", "during error 1" },
  { "/emulator/rule/beyond-counter", READY "G1 X30000\r", "24 bits" },
  { "/emulator/rule/motors-off", READY "M99\rG1 X1\r", "motors off" },
  { "/emulator/rule/too-fast", READY "G1 Z10 F4900\r", "too fast" },
  { "/emulator/rule/reversal", QUEUED "G1 X1 F60\rX0\r", "reversal of X" },
  { "/emulator/rule/corner-at-speed", QUEUED "G1 X10 F3000\rY10\r", "between queued moves" },
  { "/emulator/rule/no-room-to-brake", QUEUED "G1 X10 F3000\rX10.1\r", "too short to brake" },
  { "/emulator/rule/fifth-axis", READY "G1 V1\r", "four axes" },
  { "/emulator/rule/no-spindle-sensor", READY "M3 S100\rG33 Z1 P1\r", "no spindle synchronisation" },
  { "/emulator/rule/move-in-manual-mode", READY "MA\rG1 X1\r", "manual mode" },
  { "/emulator/rule/m100/part-of-a-step", READY "G1 X1.5\r", "whole number of steps", M100 },
  { "/emulator/rule/m100/step-rate", READY "G1 X9000 F2800\r", "too fast", M100 },
  { "/emulator/rule/m100/spindle", READY "M3 S256\r", "0 to 255", M100 },
};

static void test_rule (gconstpointer data) {
  const RuleCase *c = data;
  g_autoptr (SwarfEmulator) card = switch_on (c->profile);
  g_free (talk (card, c->text, 3000));
  g_assert_cmpuint (card->violations->len, >, 0);
  swarf_assert_contains ((char *)card->violations->pdata[0], c->violation);
}

static void check_query_rate (const char *profile, gint64 allowed_period_ms) {
  g_autoptr (SwarfEmulator) card = switch_on (profile);
  for (guint i = 0; i < 400; i++)
    g_free (talk (card, "\x03", allowed_period_ms));
  g_assert_cmpuint (card->violations->len, ==, 0);
  for (guint i = 0; i < 400; i++)
    g_free (talk (card, "\x03", allowed_period_ms - 1));
  g_assert_cmpuint (card->violations->len, >, 0);
}

static void test_query_rate (void) {
  check_query_rate (NULL, 4);
  check_query_rate (M100, 10);
}

/* The bytes before the checksum add up to 0x2BE. */
static void test_packet (void) {
  static const guint8 expected[] = { 15, 0xA0, 0x0F, [14] = 0x02, 0xFF, 0x00, 0xFF, 0x42 };
  guint8 bytes[64];
  g_autoptr (SwarfEmulator) card = switch_on (NULL);
  g_free (talk (card, READY "G0 X10\r", 1000));
  swarf_emulator_write (card, "\x04", 1);
  swarf_emulator_advance (card, card->time_us + 10000);
  gsize n_bytes = swarf_emulator_read (card, bytes, sizeof bytes);
  g_assert_cmpmem (bytes, n_bytes, expected, sizeof expected);
}

/* After 1 s at 10 mm/s, less v² / 2a = 0.05 mm for the ramp and 0.02 mm for the line to cross the cable. */
static void test_feed_of_longest_axis (void) {
  g_autoptr (SwarfEmulator) card = switch_on (NULL);
  g_free (talk (card, READY "G1 X40 Y-20 F600\r", 1000));
  g_assert_cmpfloat_with_epsilon ((double)card->motors.motor[0], 9.93 * 400, 4.0);
  g_assert_cmpfloat_with_epsilon ((double)card->motors.motor[1], -9.93 * 200, 4.0);
}

static void test_limit_switch (void) {
  g_autoptr (SwarfEmulator) card = switch_on ("[axis.x]\nmax=5\n");
  g_free (talk (card, READY "G1 X20 F600\r", 2000));
  g_autofree char *reply = talk (card, "EC\r\x03", 10);
  g_assert_cmpfloat_with_epsilon ((double)card->motors.motor[0], 6.0 * 400, 4.0);
  g_assert_cmpstr (reply, ==, "&0200\r");
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/emulator/rule/query-rate", test_query_rate);
  g_test_add_func ("/emulator/feed-of-longest-axis", test_feed_of_longest_axis);
  g_test_add_func ("/emulator/reply/packet", test_packet);
  g_test_add_func ("/emulator/limit-switch", test_limit_switch);
  for (gsize i = 0; i < G_N_ELEMENTS (reply_cases); i++)
    g_test_add_data_func (reply_cases[i].path, &reply_cases[i], test_reply);
  for (gsize i = 0; i < G_N_ELEMENTS (rule_cases); i++)
    g_test_add_data_func (rule_cases[i].path, &rule_cases[i], test_rule);
  return g_test_run ();
}
