/* Tool changes by hand. Each job dips to Z-1, so whatever the tool, its tip must get 1 mm below the block's top. */
#include <math.h>

#include "core/preview/swarf-preview.h"
#include "core/probing/swarf-workshop-test.h"
#include "devices/sim/swarf-sim.h"

#define CUT_MM (-16.0)
#define POSITION "[tool-change]\ngo-to-position=true\nx=-5\ny=-20\nz=50\n"
#define MEASURING SWARF_SETTER_PROFILE POSITION "measure=true\n"

#define DIP "M3 S1000\nG0 X10 Y10\nG0 Z5\nG1 Z-1 F1200\nM0\nG0 Z5\n"
#define PLAIN_JOB "G21 G90 G49\nT1 M6\n" DIP "T2 M6\n" DIP "M2\n"
#define G43_JOB "G21 G90 G49\nT1 M6 G43 H1\n" DIP "G49\nT2 M6\nG43 H2\n" DIP "G49\nM2\n"

static void zero_on_top (SwarfShop *shop) {
  swarf_shop_type (shop, "G53 G0 Z60\nG53 X30 Y30\nProbe plate thickness=0 distance=80\nG10 L2 P1 X20 Y20");
}

static SwarfWorkshop *enter (SwarfShop *shop, const char *profile, const char *typed) {
  SwarfWorkshop *workshop = swarf_shop_enter_workshop (shop, profile);
  workshop->tool_length_mm = 40.0;
  swarf_shop_type (shop, "%s", typed);
  zero_on_top (shop);
  return workshop;
}

static void wait_for_change (SwarfShop *shop, guint tool) {
  swarf_shop_settle (shop);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_HOLDING);
  g_assert_cmpint (shop->status->pause, ==, SWARF_PAUSE_TOOL_CHANGE);
  g_assert_cmpuint (shop->status->wanted_tool, ==, tool);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
}

static void resume_to_cut (SwarfShop *shop) {
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_settle (shop);
  g_assert_cmpint (shop->status->pause, ==, SWARF_PAUSE_PROGRAM);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_tip_z (shop), CUT_MM, 2.0 * SWARF_TOUCH_ERROR_MM);
  swarf_assert_near (swarf_shop_get_motors (shop).axis[0], 30.0);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
}

static void change_to (SwarfShop *shop, guint tool, double length_mm) {
  wait_for_change (shop, tool);
  swarf_shop_assert_at (shop, -5, -20, 50);
  swarf_sim_get_workshop (shop->device)->tool_length_mm = length_mm;
  resume_to_cut (shop);
}

static void finish (SwarfShop *shop) {
  swarf_shop_settle (shop);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FINISHED);
}

static void run_two_tools (SwarfShop *shop, const char *job, double first_mm, double second_mm) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, job);
  change_to (shop, 1, first_mm);
  change_to (shop, 2, second_mm);
  finish (shop);
}

static void test_without_g43 (SwarfShop *shop) {
  enter (shop, MEASURING, "G49");
  run_two_tools (shop, PLAIN_JOB, 40.0, 55.0);
  run_two_tools (shop, PLAIN_JOB, 38.0, 22.0);
  g_assert_false (shop->status->work->tool_offset_is_on);
  g_assert_cmpuint (shop->status->work->tools.n_tools, ==, 0);
}

static void test_with_g43 (SwarfShop *shop) {
  SwarfWorkshop *workshop = enter (shop, MEASURING, "G49");
  run_two_tools (shop, G43_JOB, 40.0, 55.0);
  swarf_assert_near (swarf_tool_table_find (&shop->status->work->tools, 2)->offset.axis[2], 55.0);
  run_two_tools (shop, PLAIN_JOB, 33.0, 47.0);
  /* Another tool is put in unannounced, and zeroed under the old one's length. */
  workshop->tool_length_mm = 25.0;
  swarf_shop_type (shop, "G43");
  zero_on_top (shop);
  run_two_tools (shop, G43_JOB, 25.0, 50.0);
}

static void test_true_table_keeps_origin (SwarfShop *shop) {
  enter (shop, MEASURING, "G10 L1 P1 Z40\nM61 Q1\nG43");
  swarf_shop_type (shop, "G49");
  run_two_tools (shop, G43_JOB, 40.0, 55.0);
  swarf_assert_near (shop->status->work->systems[0].origin.axis[2], -15.0);
}

static void test_given_origin (SwarfShop *shop) {
  enter (shop, MEASURING, "G10 L1 P1 Z40");
  swarf_shop_type (shop, "G10 L2 P1 Z-15");
  run_two_tools (shop, G43_JOB, 40.0, 55.0);
}

static void test_other_system (SwarfShop *shop) {
  enter (shop, MEASURING, "G49");
  swarf_shop_type (shop, "G55\nG10 L2 P2 X20 Y20\nProbe plate thickness=0 distance=80");
  run_two_tools (shop, "T1 M6\nG54\n" DIP "T2 M6\nG55\n" DIP "M2\n", 30.0, 55.0);
}

static void test_zeroed_with_lost_tool (SwarfShop *shop) {
  enter (shop, MEASURING, "M61 Q7");
  swarf_shop_type (shop, "M61 Q8");
  swarf_shop_fail (shop, PLAIN_JOB, "Z of G54 was zeroed with tool 7");
  swarf_shop_assert_at (shop, 30, 30, 60);
}

static void start_at (SwarfShop *shop, const char *job, guint line) {
  SwarfSource *source = swarf_source_new ("job.nc", job);
  SwarfRestart restart = swarf_status_make_restart (shop->status, source, line, 1);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_RUN, .program = { source, .restart = restart } });
}

static void test_setter_fails (SwarfShop *shop) {
  SwarfWorkshop *workshop = enter (shop, MEASURING, "G49");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, PLAIN_JOB);
  wait_for_change (shop, 1);
  workshop->inputs.probe = TRUE;
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_settle (shop);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FAILED);
  swarf_assert_contains (shop->log->str, "job.nc:2: error: The probe already touches");
  swarf_assert_near (swarf_shop_get_zero (shop).axis[2], 25.0);
  /* The tool is not measured, so the job can start again only at its change. */
  workshop->inputs.probe = FALSE;
  start_at (shop, PLAIN_JOB, 4);
  swarf_shop_settle (shop);
  swarf_assert_contains (shop->log->str, "start at the tool change");
  start_at (shop, PLAIN_JOB, 2);
  change_to (shop, 1, 47.0);
}

static void test_restart_guesses_no_length (SwarfShop *shop) {
  enter (shop, MEASURING, "G10 L1 P9 Z40\nM61 Q1");
  start_at (shop, G43_JOB, 4);
  swarf_shop_settle (shop);
  swarf_assert_contains (shop->log->str, "G43 needs the length of tool 1");
}

/* With no measuring in the settings, the operator does it in the pause. */
static void do_it_in_pause (SwarfShop *shop, const char *job, const char *first, const char *in_pause) {
  SwarfWorkshop *workshop = enter (shop, SWARF_SETTER_PROFILE POSITION, "G10 L1 P1 Z0\nG10 L1 P2 Z9\nM61 Q1");
  swarf_shop_type (shop, "%s", first);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, job);
  wait_for_change (shop, 2);
  workshop->tool_length_mm = 55.0;
  swarf_shop_type_aside (shop, in_pause);
  resume_to_cut (shop);
  finish (shop);
}

#define PLATE "G53 G0 Z60\nG53 X30 Y30\nProbe plate thickness=0 distance=80"

static void test_plate_in_pause (SwarfShop *shop) {
  do_it_in_pause (shop, "T2 M6\n" DIP "M2\n", "G49", PLATE);
}

static void test_plate_in_pause_with_g43 (SwarfShop *shop) {
  do_it_in_pause (shop, "T2 M6\nG43 H2\n" DIP "M2\n", "G49", PLATE);
}

static void test_setter_in_pause (SwarfShop *shop) {
  do_it_in_pause (shop, "T2 M6\n" DIP "M2\n", "Probe tool", "Probe tool number=2");
}

static void test_setter_in_pause_with_g43 (SwarfShop *shop) {
  do_it_in_pause (shop, "T2 M6\nG43 H2\n" DIP "M2\n", "Probe tool move-zero", "Probe tool number=2 move-zero");
}

static void test_plate_in_pause_then_measured (SwarfShop *shop) {
  SwarfWorkshop *workshop = enter (shop, MEASURING, "G49");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, G43_JOB);
  wait_for_change (shop, 1);
  workshop->tool_length_mm = 33.0;
  swarf_shop_type_aside (shop, PLATE);
  resume_to_cut (shop);
  change_to (shop, 2, 55.0);
}

static void test_move_zero_between_jobs (SwarfShop *shop) {
  SwarfWorkshop *workshop = enter (shop, SWARF_SETTER_PROFILE, "G49");
  swarf_shop_type (shop, "Probe tool move-zero");
  workshop->tool_length_mm = 28.0;
  swarf_shop_type (shop, "Probe tool move-zero");
  swarf_assert_near (swarf_shop_get_zero (shop).axis[2], -15.0 + 28.0);
}

/* Tool 2 breaks off short. The job is started again at its change, and later after it. */
static void restart (SwarfShop *shop, const char *job, guint change_line, guint later_line) {
  SwarfWorkshop *workshop = enter (shop, MEASURING, "G49");
  run_two_tools (shop, job, 40.0, 55.0);
  workshop->tool_length_mm = 20.0;
  start_at (shop, job, change_line);
  change_to (shop, 2, 51.0);
  finish (shop);
  start_at (shop, job, later_line);
  swarf_shop_settle (shop);
  g_assert_cmpint (shop->status->pause, ==, SWARF_PAUSE_PROGRAM);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_tip_z (shop), CUT_MM, 2.0 * SWARF_TOUCH_ERROR_MM);
}

static void test_restart (SwarfShop *shop) {
  restart (shop, PLAIN_JOB, 9, 13);
}

static void test_restart_with_g43 (SwarfShop *shop) {
  restart (shop, G43_JOB, 10, 15);
}

static void test_m1_then_change (SwarfShop *shop) {
  enter (shop, MEASURING, "G49");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S1000 M8\nM1\nT2 M6\n" DIP "M2\n");
  swarf_shop_settle (shop);
  g_assert_cmpint (shop->status->pause, ==, SWARF_PAUSE_PROGRAM);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  wait_for_change (shop, 2);
  g_assert_false (swarf_shop_get_outputs (shop).coolant.flood);
  swarf_shop_assert_still (shop);
  resume_to_cut (shop);
  g_assert_true (swarf_shop_get_outputs (shop).coolant.flood);
}

static void test_position_in_guarded_area (SwarfShop *shop) {
  enter (shop, POSITION "[tool-change-area]\nenabled=true\nx-min=-20\nx-max=-1\ny-min=-30\ny-max=-5\nz-max=55\n",
         "G49");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "T1 M6\n" DIP "M2\n");
  wait_for_change (shop, 1);
  swarf_shop_type_aside (shop, "G53 G0 X10");
  resume_to_cut (shop);
  finish (shop);
  swarf_shop_fail (shop, "T2 M6\nG53 G0 X-5 Y-20 Z50\nM2\n", "tool-change area");
}

static void test_preview (SwarfShop *shop) {
  swarf_shop_enter_workshop (shop, MEASURING);
  swarf_shop_type (shop, "G10 L1 P1 Z5");
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", "T2 M6 G43 H2\nG0 X3\nM2\n");
  SwarfJob job = swarf_status_make_job (shop->status, source, SWARF_DIALECT_AUTO);
  g_autoptr (SwarfPreview) preview = swarf_preview_new (&job, 0, NULL);
  g_assert_true (preview->ok);
  g_assert_cmpfloat (preview->rapid_length_mm, ==, 3.0);
  job.missing_abilities = SWARF_CAN_PROBE;
  g_autoptr (SwarfPreview) refused = swarf_preview_new (&job, 0, NULL);
  g_assert_false (refused->ok);
}

static void test_default_macro (SwarfShop *shop) {
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "..", "data", "macro.cnc", NULL);
  g_autofree char *profile = g_strconcat (MEASURING "[gcode]\nmacro-file=", path, "\n", NULL);
  enter (shop, profile, "G49");
  run_two_tools (shop, G43_JOB, 40.0, 55.0);
  run_two_tools (shop, PLAIN_JOB, 38.0, 22.0);
  g_assert_null (strstr (shop->log->str, "warning"));
}

static const SwarfShopCase cases[] = {
  { "without-g43", test_without_g43 },
  { "with-g43", test_with_g43 },
  { "true-table-keeps-origin", test_true_table_keeps_origin },
  { "given-origin", test_given_origin },
  { "other-system", test_other_system },
  { "zeroed-with-lost-tool", test_zeroed_with_lost_tool },
  { "setter-fails", test_setter_fails },
  { "restart-guesses-no-length", test_restart_guesses_no_length },
  { "plate-in-pause", test_plate_in_pause },
  { "plate-in-pause-with-g43", test_plate_in_pause_with_g43 },
  { "setter-in-pause", test_setter_in_pause },
  { "setter-in-pause-with-g43", test_setter_in_pause_with_g43 },
  { "plate-in-pause-then-measured", test_plate_in_pause_then_measured },
  { "move-zero-between-jobs", test_move_zero_between_jobs },
  { "restart", test_restart },
  { "restart-with-g43", test_restart_with_g43 },
  { "m1-then-change", test_m1_then_change },
  { "position-in-guarded-area", test_position_in_guarded_area },
  { "preview", test_preview },
  { "default-macro", test_default_macro },
};

int main (int argc, char **argv) {
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
