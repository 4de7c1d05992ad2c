/* What the operator is told before a job starts part of the way through, and as it runs. */
#include "core/machine/swarf-briefing.h"
#include "core/machine/swarf-shop.h"
#include "core/machine/swarf-wording.h"
#include "core/preview/swarf-landmarks.h"

static const char two_tools[] = "G21 T1 M6\n"     /* 1 */
                                "M3 S9000 M8\n"   /* 2 */
                                "G0 Z15\n"        /* 3 */
                                "G0 X10 Y5 Z8\n"  /* 4 */
                                "G1 Z-2 F600\n"   /* 5 */
                                "G1 X20\n"        /* 6 */
                                "G0 Z15\n"        /* 7 */
                                "o1 repeat [3]\n" /* 8 */
                                "T2 M6\n"         /* 9 */
                                "G91 G1 Y4\n"     /* 10 */
                                "o1 endrepeat\n"  /* 11 */
                                "M2\n";

static SwarfBriefing *brief (SwarfShop *shop, const char *text, const char *where, const SwarfBookmark *bookmark) {
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", text);
  SwarfRestart place;
  g_assert_true (swarf_briefing_parse_place (where, &place, NULL));
  return swarf_briefing_new (shop->status, source, SWARF_DIALECT_AUTO, &place, bookmark, NULL);
}

static void assert_row (const SwarfBriefing *briefing, SwarfSubject subject, const char *machine, const char *job) {
  g_assert_cmpstr (briefing->comparisons[subject].machine, ==, machine);
  g_assert_cmpstr (briefing->comparisons[subject].job, ==, job);
  g_assert_cmpint (briefing->comparisons[subject].differs, ==, !g_str_equal (machine, job));
}

static void assert_lines (const GPtrArray *lines, const char *expected) {
  g_autoptr (GString) text = g_string_new (NULL);
  for (guint i = 0; i < lines->len; i++)
    g_string_append_printf (text, "%s\n", (char *)lines->pdata[i]);
  g_assert_cmpstr (text->str, ==, expected);
}

static void touch_off (SwarfShop *shop, SwarfAxis axis, double value) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_TOUCH_OFF, .touch_off = { axis, value } });
}

static void test_differences_and_way (SwarfShop *shop) {
  touch_off (shop, SWARF_AXIS_X, -100.0);
  g_autoptr (SwarfBriefing) briefing = brief (shop, two_tools, "6", NULL);
  assert_row (briefing, SWARF_SUBJECT_TOOL, "None", "T1");
  assert_row (briefing, SWARF_SUBJECT_SPINDLE, "Off", "CW, 9000 rpm");
  assert_row (briefing, SWARF_SUBJECT_COOLANT, "Off", "Flood");
  assert_row (briefing, SWARF_SUBJECT_POSITION, "X-100.000 Y0.000 Z0.000", "X10.000 Y5.000 Z-2.000");
  assert_row (briefing, SWARF_SUBJECT_OFFSETS, "G54 G49", "G54 G49");
  /* Across at the job's greatest height, down to that of its last rapid, and on at the profile's 5 mm/s. */
  assert_lines (briefing->steps, "Rapid up to Z15.000\nSpindle: CW, 9000 rpm\nCoolant: Flood\nRapid to X10.000 Y5.000\n"
                                 "Rapid down to Z8.000\nFeed to Z-2.000 at 300 mm/min\n");
  g_assert_true (briefing->needs_tool && briefing->fault == NULL);
  g_assert_false (swarf_briefing_can_start (briefing, NULL));

  g_autoptr (SwarfStatus) before = swarf_status_copy (shop->status);
  g_assert_true (swarf_briefing_outlasts (before, shop->status));
  swarf_shop_request (shop, swarf_briefing_make_tool_change (briefing));
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  g_assert_cmpuint (shop->status->wanted_tool, ==, 1);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_false (swarf_briefing_outlasts (before, shop->status));
  g_autoptr (SwarfBriefing) fitted = brief (shop, two_tools, "6", NULL);
  assert_row (fitted, SWARF_SUBJECT_TOOL, "T1", "T1");
  g_assert_true (swarf_briefing_can_start (fitted, NULL));
}

static void test_tool_change_in_a_loop (SwarfShop *shop) {
  g_autoptr (SwarfBriefing) briefing = brief (shop, two_tools, "9:3", NULL);
  assert_row (briefing, SWARF_SUBJECT_POSITION, "X0.000 Y0.000 Z0.000", "X20.000 Y13.000 Z15.000");
  g_assert_true (swarf_briefing_can_start (briefing, NULL));
  g_assert_cmpstr (briefing->steps->pdata[0], ==, "Wait for you to fit tool 2");
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", two_tools);
  swarf_shop_request (shop, swarf_briefing_make_start (briefing, source));
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 20, 17, 15);
}

static void test_faults (SwarfShop *shop) {
  static const char *const cases[][3] = {
    { two_tools, "10:4", "only 3 times" },
    { two_tools, "99", "without getting to line 99" },
    { "G21 G38.2 Z-5 F100\nG0 Z5\nG0 X1\nM2\n", "3", "probe" },
    { "G21 T1 M6\nG0 X1\nG0 X5000\nM2\n", "2", "job.nc:3: error: " },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (SwarfBriefing) briefing = brief (shop, cases[i][0], cases[i][1], NULL);
    g_autoptr (GError) error = NULL;
    g_assert_false (swarf_briefing_can_start (briefing, &error));
    swarf_assert_contains (error->message, cases[i][2]);
  }
  static const char *const bad_places[] = { "", "0", "-1", "1.5", "3:", "3:0", "3:1:1", "N10", "99999999999" };
  for (gsize i = 0; i < G_N_ELEMENTS (bad_places); i++)
    g_assert_false (swarf_briefing_parse_place (bad_places[i], &(SwarfRestart){ 0 }, NULL));
}

/* Scripts still get millimetres. 15 mm is 0.5906 inch, and 300 mm/min is 11.8 in/min. */
static void test_inches (SwarfShop *shop) {
  g_autoptr (SwarfBookmark) bookmark = swarf_bookmark_new (&(SwarfBookmark){ .work = shop->status->work });
  touch_off (shop, SWARF_AXIS_X, -25.4);
  g_autoptr (SwarfBriefing) briefing = brief (shop, two_tools, "6", bookmark);
  const SwarfComparison *position = &briefing->comparisons[SWARF_SUBJECT_POSITION];
  assert_row (briefing, SWARF_SUBJECT_POSITION, "X-25.400 Y0.000 Z0.000", "X10.000 Y5.000 Z-2.000");
  g_assert_cmpstr (position->shown_machine, ==, "X-1.0000″ Y0.0000″ Z0.0000″");
  g_assert_cmpstr (position->shown_job, ==, "X0.3937″ Y0.1969″ Z-0.0787″");
  assert_lines (briefing->shown_steps,
                "Rapid up to Z0.5906″\nSpindle: CW, 9000 rpm\nCoolant: Flood\n"
                "Rapid to X0.3937″ Y0.1969″\nRapid down to Z0.3150″\nFeed to Z-0.0787″ at 11.8 in/min\n");
  g_assert_cmpstr (briefing->steps->pdata[5], ==, "Feed to Z-2.000 at 300 mm/min");
  swarf_assert_contains ((char *)briefing->shown_warnings->pdata[0], "moved by X1.0000″");
  swarf_assert_contains ((char *)briefing->warnings->pdata[0], "moved by X25.400");
}

static void test_moved_zero (SwarfShop *shop) {
  touch_off (shop, SWARF_AXIS_Z, 4.0);
  g_autoptr (SwarfBookmark) bookmark =
      swarf_bookmark_new (&(SwarfBookmark){ .work = shop->status->work, .block_delete = TRUE });
  touch_off (shop, SWARF_AXIS_Z, 5.5);
  g_autoptr (SwarfBriefing) briefing = brief (shop, two_tools, "1", bookmark);
  assert_lines (briefing->warnings, "The zero of G54 has moved by Z-1.500 since the job last ran.\n"
                                    "Block delete was on when the job last ran.\n");
  g_assert_true (briefing->zero_has_moved);
  swarf_shop_request (shop, swarf_briefing_make_zero_change (bookmark));
  g_assert_cmpfloat (shop->status->work_position.axis[SWARF_AXIS_Z], ==, 4.0);
}

static void assert_tool_changes (SwarfShop *shop, const char *text, const char *expected) {
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", text);
  SwarfJob job = swarf_status_make_job (shop->status, source, SWARF_DIALECT_AUTO);
  g_autoptr (SwarfLandmarks) landmarks = swarf_landmarks_new (&job, 0, NULL);
  g_autoptr (GString) found = g_string_new (NULL);
  for (guint i = 0; i < landmarks->tool_changes->len; i++) {
    const SwarfToolChange *change = &g_array_index (landmarks->tool_changes, SwarfToolChange, i);
    g_string_append_printf (found, "T%u at %u:%u of %u;", change->tool, change->place.line, change->place.pass,
                            swarf_landmarks_count_passes (landmarks, change->place.line));
  }
  g_assert_cmpstr (found->str, ==, expected);
}

static void test_landmarks (SwarfShop *shop) {
  assert_tool_changes (shop, two_tools, "T1 at 1:1 of 1;T2 at 9:1 of 3;T2 at 9:2 of 3;T2 at 9:3 of 3;");
  /* The M6 inside the macro is not one more. */
  assert_tool_changes (shop, "T4\nM6\nT4 M6\nM30\nsub change_tool\nG0 Z5\nM6 T#5011\nendsub\n",
                       "T4 at 2:1 of 1;T4 at 3:1 of 1;");
}

static void assert_modes (SwarfShop *shop, const char *expected) {
  g_autofree char *modes = swarf_word_modes (shop->status);
  g_assert_cmpstr (modes, ==, expected);
}

static void test_modes (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G18 G91 F250 S800 M61 Q4");
  assert_modes (shop, "T4 F250 S800  G18 G21 G91 G94 G64 G54 G49");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G20 G55 G61 M3 S5000\nG1 X0.2 F40\nX0.4 F25\nM2\n");
  swarf_shop_wait_for_x (shop, 2.0);
  assert_modes (shop, "T4 F40 S5000  G17 G20 G90 G94 G61 G55 G49");
  swarf_shop_wait_for_x (shop, 8.0);
  assert_modes (shop, "T4 F25 S5000  G17 G20 G90 G94 G61 G55 G49");
}

/* Three cuts of 2 s and a dwell of 1 s. From the start of the last cut, that leaves 3 s. */
static void test_time_left_of_a_part (SwarfShop *shop) {
  static const char text[] = "G21 G0 Z5\nG1 Z2.5 F600\nX20\nY20\nX0\nG4 P1\nM2\n";
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", text);
  SwarfJob job = swarf_status_make_job (shop->status, source, SWARF_DIALECT_AUTO);
  g_autoptr (SwarfPreview) whole = swarf_preview_new (&job, SWARF_PREVIEW_TIME, NULL);
  g_assert_true (swarf_point_equal (&whole->cut_min, &(SwarfPoint){ { 0, 0, 2.5 } }));
  g_assert_true (swarf_point_equal (&whole->cut_max, &(SwarfPoint){ { 20, 20, 5 } }));
  g_autoptr (SwarfBriefing) briefing = brief (shop, text, "4", NULL);
  swarf_shop_request (shop, swarf_briefing_make_start (briefing, source));
  while (shop->status->machine_position.axis[SWARF_AXIS_Y] < 20.0 ||
         shop->status->machine_position.axis[SWARF_AXIS_X] > 19.9)
    swarf_shop_pass (shop, 0.001);
  double estimate_s = swarf_status_get_estimate_s (shop->status, whole, whole->time_s);
  g_assert_cmpfloat_with_epsilon (swarf_status_get_remaining_s (shop->status, estimate_s), 3.0, 0.1);
}

static const SwarfShopCase cases[] = {
  { "differences-and-way", test_differences_and_way },
  { "tool-change-in-a-loop", test_tool_change_in_a_loop },
  { "faults", test_faults },
  { "moved-zero", test_moved_zero },
  { "inches", test_inches, "[interface]\nunits=inch\n" },
  { "landmarks", test_landmarks },
  { "modes", test_modes },
  { "time-left-of-a-part", test_time_left_of_a_part },
};

int main (int argc, char **argv) {
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
