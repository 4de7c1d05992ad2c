#include <math.h>

#include "devices/ace-g3/swarf-ace-g3-codec.h"
#include "support/swarf-test-support.h"

static SwarfAceReply decode (const char *text) {
  guint8 report[SWARF_ACE_REPORT_BYTES] = { 0 };
  for (gsize i = 0; i < sizeof report && text[i] != '\0'; i++)
    report[i] = (guint8)text[i];
  return swarf_ace_decode (report);
}

static void test_shapes (void) {
  static const struct {
    const char *text;
    SwarfAceShape shape;
    double first;
  } cases[] = {
    /* From sections 7.3 and 8.2 of the manual. */
    { "OK", SWARF_ACE_OK },
    { "?49-Unknown G-code number", SWARF_ACE_ERROR },
    { "?Buffer Full", SWARF_ACE_ERROR },
    { "2.000", SWARF_ACE_ONE, 2.0 },
    { " OK\r\n", SWARF_ACE_OK },
    { "-17", SWARF_ACE_ONE, -17 },
    { "2,0,4", SWARF_ACE_THREE, 2 },
    { "12, 9, 996, 1", SWARF_ACE_FOUR, 12 },
    { "12 9 996 1", SWARF_ACE_FOUR, 12 },
    { "1.500,-2.000,0.000,600,-800,0", SWARF_ACE_SIX, 1.5 },
    { "", SWARF_ACE_TEXT },
    { "V1.02", SWARF_ACE_TEXT },
    { "1,x,3", SWARF_ACE_TEXT },
    { "1,2,3,4,5,6,7", SWARF_ACE_TEXT },
    { "nan", SWARF_ACE_TEXT },
    { "1e300", SWARF_ACE_TEXT },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    SwarfAceReply reply = decode (cases[i].text);
    g_assert_cmpint (reply.shape, ==, cases[i].shape);
    g_assert_false (reply.is_cut);
    if (reply.shape != SWARF_ACE_TEXT)
      g_assert_cmpfloat (reply.numbers[0], ==, cases[i].first);
  }
  g_assert_cmpstr (decode ("V\xFF\x01!").text, ==, "V__!");
}

static void test_cut_reply (void) {
  SwarfAceReply reply = decode ("-100000.000000,-100000.000000,-100000.000000,-40000000,-40000000,-40000000");
  g_assert_true (reply.is_cut);
  g_assert_cmpint (reply.shape, ==, SWARF_ACE_SIX);
  g_assert_cmpfloat (reply.numbers[2], ==, -100000);
}

static void test_buffer (void) {
  SwarfAceBuffer buffer;
  SwarfAceReply reply = decode ("2,999,996,3");
  g_assert_true (swarf_ace_decode_buffer (&reply, &buffer));
  g_assert_cmpint (buffer.state, ==, SWARF_ACE_ERRORED);
  g_assert_cmpuint (swarf_ace_count_lines (buffer.tail, buffer.head), ==, 3);
  static const char *const bad[] = { "0,1,999,0", "1,1001,999,0", "1,1,999,2", "1,1,999" };
  for (gsize i = 0; i < G_N_ELEMENTS (bad); i++) {
    reply = decode (bad[i]);
    g_assert_false (swarf_ace_decode_buffer (&reply, &buffer));
  }
}

/* With the ratios of section 9.2, 600 and 400 pulses are 0.3 and 0.4 inch: half an inch, in a hundredth of a second. */
static void test_line (void) {
  SwarfAceScale scale = { TRUE, { 2000, 1000, 500 } };
  SwarfSteps from = { { 0, 0, 0 } }, to = { { 600, -400, 0 } };
  g_assert_cmpstr (swarf_ace_encode_line (&scale, &from, &to, 10000).text, ==, "G1X0.300125Y-0.40025Z0F50");
  g_assert_cmpstr (swarf_ace_encode_line (&scale, &to, &to, 30000).text, ==, "G4P30");
  g_assert_cmpstr (swarf_ace_encode_position (&scale, &to).text, ==, "G68X0.300125Y-0.40025Z0");
}

static void test_coordinates (void) {
  static const double ratios[] = { 0.001, 0.37, 1, 78.7402, 400, 10160, 1e6 };
  static const gint64 counts[] = { 1, -1, 2, 12345, -7654321, SWARF_ACE_MAX_STEPS, -SWARF_ACE_MAX_STEPS };
  for (gsize i = 0; i < G_N_ELEMENTS (ratios) * G_N_ELEMENTS (counts); i++) {
    double ratio = ratios[i / G_N_ELEMENTS (counts)];
    gint64 count = counts[i % G_N_ELEMENTS (counts)];
    SwarfAceScale scale = { FALSE, { ratio, ratio, ratio } };
    double steps = g_ascii_strtod (swarf_ace_encode_coordinate (&scale, 0, count).text, NULL) * ratio;
    g_assert_cmpint (llround (steps), ==, count);
    g_assert_cmpint ((gint64)steps, ==, count);
    SwarfSteps to = { { count, count, count } }, from = { { count, count, count - 1 } };
    g_assert_true (g_str_has_prefix (swarf_ace_encode_line (&scale, &from, &to, 30000).text, "G1X"));
  }
}

static void test_long_command (void) {
  g_assert_cmpuint (strlen (swarf_ace_format ("%063d", 1).text), ==, 63);
  g_assert_cmpstr (swarf_ace_format ("%064d", 1).text, ==, "");
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/ace-g3/codec/shapes", test_shapes);
  g_test_add_func ("/ace-g3/codec/cut-reply", test_cut_reply);
  g_test_add_func ("/ace-g3/codec/buffer", test_buffer);
  g_test_add_func ("/ace-g3/codec/line", test_line);
  g_test_add_func ("/ace-g3/codec/coordinates", test_coordinates);
  g_test_add_func ("/ace-g3/codec/long-command", test_long_command);
  return g_test_run ();
}
