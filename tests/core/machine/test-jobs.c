/* Jobs and MDI lines: running, holding, pausing and stopping. */
#include <math.h>

#include "core/machine/swarf-shop.h"

static double get_x (const SwarfShop *shop) {
  return swarf_shop_get_motors (shop).axis[SWARF_AXIS_X];
}

static gboolean spindle_turns (const SwarfShop *shop) {
  return swarf_shop_get_outputs (shop).spindle.direction != SWARF_SPINDLE_OFF;
}

static void set_override (SwarfShop *shop, double factor) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_FEED_OVERRIDE, .factor = factor });
}

static void test_follows_a_circle (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G2 I10 Z-1 F1200\nM2\n");
  swarf_shop_assert_at (shop, 0, 0, -1);
  double farthest_x = 0;
  for (guint i = 0; i < shop->motors->len; i++) {
    const double *at = g_array_index (shop->motors, SwarfPoint, i).axis;
    g_assert_cmpfloat_with_epsilon (hypot (at[0] - 10, at[1]), 10, 0.02 + SWARF_SHOP_STEP_MM);
    farthest_x = fmax (farthest_x, at[0]);
  }
  g_assert_cmpfloat (farthest_x, >, 19.97);
}

static void test_bad_job_moves_nothing (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S1000\nG1 X10 F600\nG0 X1001\nM2\n");
  swarf_shop_assert_still (shop);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FAILED);
  g_assert_false (spindle_turns (shop));
  swarf_assert_contains (shop->log->str, "job.nc:3: error:");
}

static void test_outputs_follow_the_motors (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X5 F600\nM3 S9000 M8\nX10\n(MSG,half)\nX15\nM5\nX20\nM2\n");
  while (shop->status->state == SWARF_STATE_RUNNING) {
    swarf_shop_pass (shop, 0.001);
    double x = get_x (shop);
    if (x != 5 && x != 15)
      g_assert_cmpint (spindle_turns (shop), ==, x > 5 && x < 15);
    if (x < 9.9)
      g_assert_cmpuint (shop->status->place.line, <=, 3);
  }
  swarf_shop_assert_at (shop, 20, 0, 0);
  g_assert_cmpstr (shop->log->str, ==, "job.nc:4: info: half\n");
  g_assert_false (swarf_shop_get_outputs (shop).coolant.flood);
}

static void test_hold_and_resume (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S9000\nG1 X60 Y30 F1200\nM2\n");
  swarf_shop_wait_for_x (shop, 10);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_HOLDING);
  swarf_shop_pass (shop, 0.5);
  swarf_shop_assert_still (shop);
  g_assert_true (spindle_turns (shop));
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_COOLANT, .coolant.flood = TRUE });
  swarf_shop_assert_still (shop);
  g_assert_true (swarf_shop_get_outputs (shop).coolant.flood);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 60, 30, 0);
  g_assert_false (swarf_shop_get_outputs (shop).coolant.flood);
  for (guint i = 0; i < shop->motors->len; i++) {
    const double *at = g_array_index (shop->motors, SwarfPoint, i).axis;
    g_assert_cmpfloat_with_epsilon (at[1], at[0] / 2, 2 * SWARF_SHOP_STEP_MM);
  }
}

static void test_stop_forgets_the_rest (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G20 M3 S9000 M8\nG1 X2 F60\nG92 X0\nG91 X1\nM2\n");
  swarf_shop_wait_for_x (shop, 10);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_still (shop);
  g_assert_cmpfloat (get_x (shop), <, 20);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_STOPPED);
  g_assert_false (spindle_turns (shop) || swarf_shop_get_outputs (shop).coolant.flood);
  g_assert_true (shop->status->position_trusted);
  /* In millimetres, absolute and without the G92. */
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X1");
  swarf_shop_assert_at (shop, 1, 0, 0);
}

/* Whatever a stop interrupts, the machine comes to rest, knows where, and can go on from there. */
static void test_stop_at_any_moment (SwarfShop *shop) {
  for (int ms = 0; ms < 1500; ms += 53) {
    swarf_shop_start (shop, SWARF_REQUEST_RUN, "G0 X1\nM3 S9000\nG4 P0.1\nG2 I2 F1500\nM8\nG1 Y1\nM2\n");
    swarf_shop_pass (shop, ms / 1000.0);
    if (ms % 2 == 1 && shop->status->state == SWARF_STATE_RUNNING)
      swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
    swarf_shop_ask (shop, SWARF_REQUEST_STOP);
    swarf_shop_wait (shop, SWARF_STATE_IDLE);
    g_assert_false (spindle_turns (shop));
    swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X0 Y0");
    swarf_shop_assert_at (shop, 0, 0, 0);
  }
  g_assert_cmpstr (shop->log->str, ==, "");
}

static void test_pause_then_tool_change (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S9000\nG1 X1 F600\nM1\nT2 M6\nM3\nX2\nM2\n");
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  g_assert_cmpint (shop->status->pause, ==, SWARF_PAUSE_PROGRAM);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  g_assert_cmpint (shop->status->pause, ==, SWARF_PAUSE_TOOL_CHANGE);
  g_assert_cmpuint (shop->status->wanted_tool, ==, 2);
  g_assert_cmpuint (shop->status->place.line, ==, 4);
  g_assert_false (spindle_turns (shop));
  swarf_shop_assert_still (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  for (int ms = 0; ms < 1000; ms++) {
    swarf_shop_pass (shop, 0.001);
    g_assert_false (spindle_turns (shop));
  }
  g_assert_cmpuint (shop->status->work->tool_in_spindle, ==, 0);
  swarf_shop_assert_at (shop, 1, 0, 0);
}

static void test_override (SwarfShop *shop) {
  set_override (shop, 0.5);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X60 F1200\nM2\n");
  swarf_shop_wait_for_x (shop, 5);
  swarf_shop_pass (shop, 2);
  /* A card that stops between the pieces of a move is a little slower, and never faster. */
  g_assert_cmpfloat (get_x (shop), <=, 25.1);
  g_assert_cmpfloat (get_x (shop), >=, shop->emulator != NULL ? 22 : 24.9);
  set_override (shop, 0);
  swarf_shop_pass (shop, 0.5);
  swarf_shop_assert_still (shop);
  set_override (shop, 3.5);
  swarf_shop_assert_still (shop);
  swarf_assert_contains (shop->log->str, "0 to 300%");
  set_override (shop, 2);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 60, 0, 0);
}

/* A second of feed, two of dwell and another of feed. */
static void test_progress_and_dwell (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X10 F600\nG4 P2\nX20\nM2\n");
  swarf_shop_wait_for_x (shop, 5);
  g_assert_cmpfloat_with_epsilon (shop->status->progress, 0.125, 0.05);
  swarf_shop_wait_for_x (shop, 10);
  swarf_shop_pass (shop, 1);
  g_assert_cmpfloat_with_epsilon (shop->status->progress, 0.5, 0.05);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_pass (shop, 5);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_assert_still (shop);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpfloat (shop->status->progress, ==, 1);
  g_assert_cmpfloat_with_epsilon (shop->status->elapsed_s, 4.4, 0.4);
}

static void test_waits_for_the_spindle (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S12000\nG1 X1 F600\nM2\n");
  swarf_shop_pass (shop, 1.99);
  g_assert_true (spindle_turns (shop));
  g_assert_cmpfloat (get_x (shop), ==, 0);
  swarf_shop_pass (shop, 0.5);
  g_assert_cmpfloat (get_x (shop), >, 0);
}

static void test_mdi_keeps_its_modes (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G91 G1 F600 M3 S9000");
  /* Each is 0.4 of a step. */
  for (int i = 0; i < 20; i++)
    swarf_shop_finish (shop, SWARF_REQUEST_MDI, "X0.001");
  swarf_shop_assert_at (shop, 0.02, 0, 0);
  g_assert_true (spindle_turns (shop));
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X1\nM2\n");
  swarf_shop_assert_at (shop, 1, 0, 0);
  g_assert_false (spindle_turns (shop));
}

static void test_touch_off (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X10");
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_TOUCH_OFF, .touch_off = { SWARF_AXIS_X, 3 } });
  g_assert_cmpfloat (shop->status->work_position.axis[SWARF_AXIS_X], ==, 3);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X0\nM2\n");
  swarf_shop_assert_at (shop, 7, 0, 0);
}

/* The interpreter is busy for longer than the planner can see, so the machine must brake and not run dry. */
static void test_long_silence_in_a_job (SwarfShop *shop) {
  g_autoptr (GString) program = g_string_new ("G1 X5 F6000\n");
  for (int i = 0; i < 600000; i++)
    g_string_append (program, "G17\n");
  g_string_append (program, "X10\nM2\n");
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, program->str);
  swarf_shop_assert_at (shop, 10, 0, 0);
  const SwarfPoint *at = (SwarfPoint *)shop->motors->data;
  /* Over 10 ms, 1000 mm/s² changes the distance by 0.1 mm. */
  for (guint i = 20; shop->emulator == NULL && i < shop->motors->len; i++)
    g_assert_cmpfloat (fabs (at[i].axis[0] - 2 * at[i - 10].axis[0] + at[i - 20].axis[0]), <=,
                       0.1 + 2 * SWARF_SHOP_STEP_MM);
}

/* 100 m/min is 15915 rpm at a radius of 1 mm. Only the simulator can change speed on the way. */
static void test_surface_speed (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G10 L2 P1 X20\nG96 S100 M3\nG1 X-5 F600\nM2\n");
  swarf_shop_wait_for_x (shop, 1);
  while (get_x (shop) < 14) {
    double x = get_x (shop);
    double rpm = 15915.5 / (shop->emulator == NULL ? 20 - x : 20);
    g_assert_cmpfloat_with_epsilon (swarf_shop_get_outputs (shop).spindle.rpm, rpm, 0.07 * rpm);
    swarf_shop_pass (shop, 0.01);
    g_assert_cmpfloat (get_x (shop) - x, >, 0.09);
  }
}

static void test_m60_leaves_the_spindle_on (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "Msg \"Eding\"\nM3 S9000\nM60\n");
  g_assert_true (spindle_turns (shop));
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X1\n");
  g_assert_false (spindle_turns (shop));
}

static const SwarfShopCase cases[] = {
  { "follows-a-circle", test_follows_a_circle },
  { "bad-job-moves-nothing", test_bad_job_moves_nothing },
  { "outputs-follow-the-motors", test_outputs_follow_the_motors },
  { "hold-and-resume", test_hold_and_resume },
  { "stop-forgets-the-rest", test_stop_forgets_the_rest },
  { "stop-at-any-moment", test_stop_at_any_moment },
  { "pause-then-tool-change", test_pause_then_tool_change },
  { "override", test_override },
  { "progress-and-dwell", test_progress_and_dwell },
  { "waits-for-the-spindle", test_waits_for_the_spindle, "[spindle]\nmax-speed=24000\nramp-time=4\n" },
  { "mdi-keeps-its-modes", test_mdi_keeps_its_modes },
  { "touch-off", test_touch_off },
  { "surface-speed", test_surface_speed },
  { "m60-leaves-the-spindle-on", test_m60_leaves_the_spindle_on },
  { "long-silence-in-a-job", test_long_silence_in_a_job },
};

int main (int argc, char **argv) {
  return swarf_shop_main (argc, argv, cases, G_N_ELEMENTS (cases));
}
