#include "core/machine/swarf-traffic.h"

static void add (SwarfTraffic *traffic, SwarfTrafficFlags flags, const char *text) {
  swarf_traffic_add (traffic, flags, text, strlen (text));
}

static const char *get_text (const GArray *lines, guint index) {
  return g_array_index (lines, SwarfTrafficLine, index).text;
}

static void test_text (void) {
  g_autoptr (SwarfTraffic) traffic = swarf_traffic_new ();
  g_autofree char *long_text = g_strnfill (5000, 'x');
  add (traffic, SWARF_TRAFFIC_TO_CARD, "G1\tX\xFF\r\n");
  add (traffic, SWARF_TRAFFIC_BINARY, "\x82\n");
  add (traffic, SWARF_TRAFFIC_FROM_CARD, long_text);
  g_autoptr (GArray) lines = swarf_traffic_dup_lines (traffic, 0, FALSE);
  g_assert_cmpstr (get_text (lines, 0), ==, "G1\\x09X\\xFF");
  g_assert_cmpstr (get_text (lines, 1), ==, "82 0A");
  g_assert_true (g_str_has_suffix (get_text (lines, 2), "x..."));
}

static void test_polls_push_out_nothing (void) {
  g_autoptr (SwarfTraffic) traffic = swarf_traffic_new ();
  add (traffic, SWARF_TRAFFIC_TO_CARD, "first");
  for (int i = 0; i < 10000; i++)
    add (traffic, SWARF_TRAFFIC_ROUTINE, "?");
  add (traffic, SWARF_TRAFFIC_TO_CARD, "last");
  g_autoptr (GArray) notable = swarf_traffic_dup_lines (traffic, 0, FALSE);
  g_assert_cmpuint (notable->len, ==, 2);
  g_assert_cmpstr (get_text (notable, 0), ==, "first");
  g_autoptr (GArray) newest = swarf_traffic_dup_lines (traffic, 10000, TRUE);
  g_assert_cmpuint (newest->len, ==, 2);
  g_assert_cmpstr (get_text (newest, 0), ==, "?");
  g_assert_cmpstr (get_text (newest, 1), ==, "last");
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/traffic/text", test_text);
  g_test_add_func ("/traffic/polls-push-out-nothing", test_polls_push_out_nothing);
  return g_test_run ();
}
