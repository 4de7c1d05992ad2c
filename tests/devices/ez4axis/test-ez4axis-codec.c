/* The frames are those of the user guide's appendices 4 and 8, or have a checksum that was worked out by XOR. */
#include "devices/ez4axis/swarf-ez4axis-card.h"
#include "devices/ez4axis/swarf-ez4axis-codec.h"
#include "support/swarf-test-support.h"

#define OEM SWARF_EZ4AXIS_OEM
#define DT SWARF_EZ4AXIS_DT

static void test_encode (void) {
  static const struct {
    SwarfEz4axisFraming framing;
    gboolean is_repeat;
    const char *text, *frame;
  } cases[] = {
    { DT, FALSE, "A12345R", "/1A12345R\r" },
    { OEM, FALSE, "A12345R", "\00211A12345R\003#" },
    { OEM, FALSE, "gA1000M500A0M500G10R", "\00211gA1000M500A0M500G10R\003C" },
    { OEM, FALSE, "Q", "\00211Q\003\x50" },
    { OEM, TRUE, "Q", "\00219Q\003\x58" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    guint8 frame[SWARF_EZ4AXIS_MAX_FRAME];
    gsize n_bytes = swarf_ez4axis_encode (cases[i].framing, '1', 1, cases[i].is_repeat, cases[i].text, frame);
    g_assert_cmpmem (frame, n_bytes, cases[i].frame, strlen (cases[i].frame));
  }
}

static void test_addresses (void) {
  for (int board = 1; board <= 16; board++) {
    g_assert_true (swarf_ez4axis_encode_address (board) == "123456789:;<=>?@"[board - 1]);
    g_assert_true (swarf_ez4axis_encode_bank (board) == "AACCEEGGIIKKMMOO"[board - 1]);
  }
}

static const struct {
  SwarfEz4axisFraming framing;
  const char *bytes;
  SwarfEz4axisReply reply;
} replies[] = {
  { DT, "\xFF/0`11\003", { TRUE, 0, SWARF_EZ4AXIS_ONE_NUMBER, "11", { 11 } } },
  { DT, "\r\n\xFF\xFF/0@\003", { FALSE, 0, SWARF_EZ4AXIS_EMPTY } },
  { DT, "/0O\003", { FALSE, 15, SWARF_EZ4AXIS_EMPTY } },
  { DT, "/0i\003", { TRUE, 9, SWARF_EZ4AXIS_EMPTY } },
  { DT, "/0`15648,526\003", { TRUE, 0, SWARF_EZ4AXIS_TWO_NUMBERS, "15648,526", { 15648, 526 } } },
  { DT, "/0`1/0@1,-2,3,4\003", { FALSE, 0, SWARF_EZ4AXIS_FOUR_NUMBERS, "1,-2,3,4", { 1, -2, 3, 4 } } },
  { DT, "/0`1,2,3,4,5\003", { TRUE, 0, SWARF_EZ4AXIS_TEXT, "1,2,3,4,5" } },
  { DT, "/0`1,,3,4\003", { TRUE, 0, SWARF_EZ4AXIS_TEXT, "1,,3,4" } },
  { DT, "/0`99999999999\003", { TRUE, 0, SWARF_EZ4AXIS_TEXT, "99999999999" } },
  { OEM, "\xFF\0020`\003Q", { TRUE, 0, SWARF_EZ4AXIS_EMPTY } },
  { OEM, "\0020`\003R\0020b\003S", { TRUE, 2, SWARF_EZ4AXIS_EMPTY } },
  /* Checksums that look like the start and the end of a frame. */
  { OEM, "\0020`S\003\002", { TRUE, 0, SWARF_EZ4AXIS_TEXT, "S" } },
  { OEM, "\0020`R\003\003", { TRUE, 0, SWARF_EZ4AXIS_TEXT, "R" } },
};

/* A byte at a time, so that each is also tried in all its unfinished forms. */
static void test_decode (void) {
  for (gsize i = 0; i < G_N_ELEMENTS (replies); i++) {
    const SwarfEz4axisReply *expected = &replies[i].reply;
    SwarfEz4axisReply reply = { 0 };
    gsize n_bytes = strlen (replies[i].bytes), first = 0, n_used = 0;
    for (gsize end = 1; end <= n_bytes; end++, first += n_used)
      g_assert_cmpint (swarf_ez4axis_decode (replies[i].framing, (const guint8 *)replies[i].bytes + first, end - first,
                                             &reply, &n_used),
                       ==, end == n_bytes);
    g_assert_cmpuint (first, ==, n_bytes);
    g_assert_cmpint (reply.is_ready, ==, expected->is_ready);
    g_assert_cmpint (reply.error, ==, expected->error);
    g_assert_cmpint (reply.shape, ==, expected->shape);
    g_assert_cmpstr (reply.text, ==, expected->text);
    if (reply.shape != SWARF_EZ4AXIS_TEXT)
      g_assert_cmpmem (reply.numbers, sizeof reply.numbers, expected->numbers, sizeof expected->numbers);
  }
}

static void test_endless_reply (void) {
  g_autofree char *digits = g_strnfill (300, '1'), *bytes = g_strconcat ("/0`", digits, NULL);
  SwarfEz4axisReply reply;
  gsize n_used = 0;
  g_assert_false (swarf_ez4axis_decode (DT, (const guint8 *)bytes, strlen (bytes), &reply, &n_used));
  g_assert_cmpuint (n_used, ==, strlen (bytes));
}

static void test_commands (void) {
  g_autoptr (GString) text = g_string_new (NULL);
  swarf_ez4axis_append_command (text, 'P', (const gint64[]){ 1000, 0, 1000, 0 }, 0x5, 4);
  swarf_ez4axis_append_command (text, 'A', (const gint64[]){ 0, -2000 }, 0x3, 2);
  g_assert_cmpstr (text->str, ==, "P1000,,1000,A0,-2000");
  g_assert_cmpuint (swarf_ez4axis_count_commands ("aM2z0aC50h40m40au100aE2000L100n8"), ==, 9);
}

static void test_identity (void) {
  static const char reply[] = "\xFF/0`EZController AllMotion V7.50h5 12-18-12\003\r\n";
  g_assert_cmpuint (swarf_ez4axis_parse_version (reply), ==, 750);
  g_assert_cmpuint (swarf_ez4axis_parse_version ("EZController AllMotion V7.60E1"), ==, 760);
  g_assert_cmpuint (swarf_ez4axis_parse_version ("Grbl V1.1"), ==, 0);
  g_assert_true (swarf_ez4axis_card.greeting->recognises ((const guint8 *)reply, sizeof reply - 1));
  g_assert_false (swarf_ez4axis_card.greeting->recognises ((const guint8 *)"/0`\003ok\r\n", 8));
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/ez4axis/codec/encode", test_encode);
  g_test_add_func ("/ez4axis/codec/addresses", test_addresses);
  g_test_add_func ("/ez4axis/codec/decode", test_decode);
  g_test_add_func ("/ez4axis/codec/endless-reply", test_endless_reply);
  g_test_add_func ("/ez4axis/codec/commands", test_commands);
  g_test_add_func ("/ez4axis/codec/identity", test_identity);
  return g_test_run ();
}
