/* What an operator does with a job that is held: jogs away and returns, goes back, steps, and changes offsets. */
#include <math.h>

#include "core/machine/swarf-shop.h"

#define TOLERANCE_MM 0.05

/* An L, cut 1 mm deep at 20 mm/s. */
static const char slot[] = "M3 S6000\nM8\nG0 Z10\nX5 Y5\nZ2\nG1 Z-1 F600\nX45 F1200\nY25\nG0 Z10\nM2";

static SwarfPoint get_motors_at (const SwarfShop *shop, guint ms) {
  return g_array_index (shop->motors, SwarfPoint, ms);
}

static void wait_until_lent (SwarfShop *shop) {
  swarf_shop_pass (shop, 0.001);
  for (int ms = 0; !shop->status->is_lent; ms++, swarf_shop_pass (shop, 0.001))
    if (ms > 100000)
      g_error ("The machine is not lent. The log: %s", shop->log->str);
}

static SwarfPoint hold (SwarfShop *shop) {
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  wait_until_lent (shop);
  return swarf_shop_get_motors (shop);
}

static SwarfPoint hold_in_slot (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, slot);
  swarf_shop_wait_for_x (shop, 20.0);
  return hold (shop);
}

static void step (SwarfShop *shop, SwarfAxis axis, double distance) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { axis, distance, 40.0 } });
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_JOGGING);
  wait_until_lent (shop);
}

static void type (SwarfShop *shop, const char *line) {
  swarf_shop_start (shop, SWARF_REQUEST_MDI, line);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_RUNNING);
  wait_until_lent (shop);
}

static void set_option (SwarfShop *shop, SwarfOption option, gboolean is_on) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_OPTION, .option = { option, is_on } });
}

static gboolean spindle_turns (const SwarfShop *shop) {
  return swarf_shop_get_outputs (shop).spindle.direction != SWARF_SPINDLE_OFF;
}

static void finish (SwarfShop *shop) {
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_test_message ("%s", shop->log->str);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FINISHED);
  g_assert_false (shop->status->has_held_job);
}

static void resume_to_end (SwarfShop *shop) {
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  finish (shop);
}

/* Below Z0 the tool has been only in the slot, and it has cut every millimetre of that. */
static void assert_slot_is_cut (const SwarfShop *shop) {
  guint64 cut = 0;
  for (guint ms = 0; ms < shop->motors->len; ms++) {
    SwarfPoint at = get_motors_at (shop, ms);
    double x = at.axis[0], y = at.axis[1], z = at.axis[2];
    if (z >= 0.0)
      continue;
    g_assert_true ((fabs (y - 5.0) < TOLERANCE_MM && x > 5.0 - TOLERANCE_MM && x < 45.0 + TOLERANCE_MM) ||
                   (fabs (x - 45.0) < TOLERANCE_MM && y > 5.0 - TOLERANCE_MM && y < 25.0 + TOLERANCE_MM));
    g_assert_cmpfloat (z, >, -1.0 - TOLERANCE_MM);
    if (z < -1.0 + TOLERANCE_MM)
      cut |= G_GUINT64_CONSTANT (1) << lround (x + y - 10.0);
  }
  g_assert_cmphex (cut, ==, (G_GUINT64_CONSTANT (1) << 61) - 1);
}

/* Across only at the clear height, and down only with the spindle on; the last 5 mm at the approach speed. */
static void assert_returns_to (SwarfShop *shop, SwarfPoint to, double clear_mm) {
  guint feed_ms = 0;
  for (SwarfPoint at = swarf_shop_get_motors (shop); at.axis[2] > to.axis[2] + 0.01 || feed_ms == 0;) {
    SwarfPoint before = at;
    swarf_shop_pass (shop, 0.001);
    at = swarf_shop_get_motors (shop);
    gboolean goes_across = at.axis[0] != before.axis[0] || at.axis[1] != before.axis[1];
    gboolean is_over = hypot (at.axis[0] - to.axis[0], at.axis[1] - to.axis[1]) < TOLERANCE_MM;
    g_assert_true (!goes_across || is_over || at.axis[2] > clear_mm - TOLERANCE_MM);
    g_assert_true ((!goes_across && at.axis[2] >= before.axis[2]) || spindle_turns (shop));
    g_assert_cmpint (shop->status->state, ==, SWARF_STATE_RUNNING);
    feed_ms += is_over && at.axis[2] < to.axis[2] + 5.0;
  }
  g_assert_cmpuint (feed_ms, >=, 980);
}

static void test_jog_away (SwarfShop *shop) {
  SwarfPoint held = hold_in_slot (shop);
  step (shop, SWARF_AXIS_Z, 3.0);
  step (shop, SWARF_AXIS_Y, -30.0);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_SPINDLE });
  swarf_shop_assert_still (shop);
  g_assert_false (spindle_turns (shop));
  g_assert_true (shop->status->has_held_job && shop->status->place.line == 7);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  assert_returns_to (shop, held, 10.0);
  finish (shop);
  assert_slot_is_cut (shop);
  swarf_shop_assert_at (shop, 45, 25, 10);
}

static void test_typed_line_leaves_job_alone (SwarfShop *shop) {
  hold_in_slot (shop);
  type (shop, "G20 G91 G0 Z1\nX-1 Y-1\nM5 M9 F1");
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait_for_x (shop, 40.0);
  g_assert_true (spindle_turns (shop) && swarf_shop_get_outputs (shop).coolant.flood);
  g_assert_cmpfloat_with_epsilon (shop->status->speed_mm_s, 20.0, 2.0);
  finish (shop);
  assert_slot_is_cut (shop);
}

static void test_bad_typed_line_keeps_job (SwarfShop *shop) {
  hold_in_slot (shop);
  type (shop, "G0 X5000");
  swarf_assert_contains (shop->log->str, "travel");
  resume_to_end (shop);
  assert_slot_is_cut (shop);
}

static void test_every_moment (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, slot);
  for (guint i = 0; shop->status->state != SWARF_STATE_IDLE; i++) {
    g_assert_cmpuint (i, <, 200);
    swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
    while (!shop->status->is_lent && shop->status->state != SWARF_STATE_IDLE)
      swarf_shop_pass (shop, 0.001);
    if (shop->status->is_lent)
      step (shop, SWARF_AXIS_Z, 0.5);
    swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
    while (shop->status->has_held_job)
      swarf_shop_pass (shop, 0.001);
    swarf_shop_pass (shop, 0.09 + 0.013 * (i % 5));
  }
  finish (shop);
  assert_slot_is_cut (shop);
  swarf_shop_assert_at (shop, 45, 25, 10);
}

static void test_hold_during_return (SwarfShop *shop) {
  SwarfPoint held = hold_in_slot (shop);
  type (shop, "G0 Z20\nX-40");
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait_for_x (shop, -30.0);
  hold (shop);
  swarf_shop_assert_still (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  assert_returns_to (shop, held, 10.0);
  finish (shop);
  assert_slot_is_cut (shop);
}

#define HABITS "[job]\nlift-on-hold=4\nhold-stops-spindle=true\nhold-stops-coolant=true"

static void test_lift (SwarfShop *shop) {
  SwarfPoint lifted = hold_in_slot (shop), held = lifted;
  g_assert_cmpfloat_with_epsilon (lifted.axis[SWARF_AXIS_Z], 3.0, 0.01);
  g_assert_false (spindle_turns (shop) || swarf_shop_get_outputs (shop).coolant.flood);
  step (shop, SWARF_AXIS_Z, 5.0);
  held.axis[SWARF_AXIS_Z] = -1.0;
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  assert_returns_to (shop, held, 10.0);
  g_assert_true (swarf_shop_get_outputs (shop).coolant.flood);
  finish (shop);
  assert_slot_is_cut (shop);
}

static void test_stop_in_hold_keeps_spindle_off (SwarfShop *shop) {
  hold_in_slot (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  for (int ms = 0; ms < 2000; ms++, swarf_shop_pass (shop, 0.001))
    g_assert_false (spindle_turns (shop));
  g_assert_true (shop->status->state == SWARF_STATE_IDLE && shop->status->outcome == SWARF_OUTCOME_STOPPED);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_motors (shop).axis[SWARF_AXIS_Z], 3.0, 0.01);
  g_assert_cmpuint (shop->status->restart.line, ==, 7);
}

static void test_lost_link_in_hold (SwarfShop *shop) {
  hold_in_slot (shop);
  step (shop, SWARF_AXIS_Z, 3.0);
  swarf_shop_break_link (shop);
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  g_assert_false (shop->status->has_held_job || shop->status->position_trusted);
  g_assert_cmpuint (shop->status->restart.line, ==, 7);
}

static void test_reverse (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, slot);
  while (swarf_shop_get_motors (shop).axis[SWARF_AXIS_Y] < 12.0)
    swarf_shop_pass (shop, 0.001);
  hold (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_REVERSE);
  for (int ms = 0; swarf_shop_get_motors (shop).axis[SWARF_AXIS_X] > 30.0; ms++, swarf_shop_pass (shop, 0.001))
    g_assert_true (ms < 5000 && spindle_turns (shop));
  hold (shop);
  g_assert_true (shop->status->place.line == 7 && shop->status->restart.line == 7);
  guint resumed_ms = shop->motors->len;
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait_for_x (shop, 44.0);
  for (guint ms = resumed_ms; ms < shop->motors->len; ms++)
    g_assert_cmpfloat_with_epsilon (get_motors_at (shop, ms).axis[SWARF_AXIS_Z], -1.0, 0.01);
  finish (shop);
  assert_slot_is_cut (shop);
}

static void test_reverse_to_spindle_start (SwarfShop *shop) {
  hold_in_slot (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_REVERSE);
  wait_until_lent (shop);
  swarf_shop_assert_at (shop, 0, 0, 0);
  swarf_shop_ask (shop, SWARF_REQUEST_REVERSE);
  swarf_shop_assert_still (shop);
  swarf_assert_contains (shop->log->str, "cannot go back");
  resume_to_end (shop);
  assert_slot_is_cut (shop);
}

static void test_reverse_arc (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G2 X0 Y0 I10 F1200\nM2");
  while (swarf_shop_get_motors (shop).axis[SWARF_AXIS_Y] > -5.0)
    swarf_shop_pass (shop, 0.001);
  hold (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_REVERSE);
  while (swarf_shop_get_motors (shop).axis[SWARF_AXIS_X] > 8.0)
    swarf_shop_pass (shop, 0.001);
  g_assert_cmpfloat (hold (shop).axis[SWARF_AXIS_Y], >, 0.0);
  resume_to_end (shop);
  guint n_crossings = 0;
  for (guint ms = 1; ms < shop->motors->len; ms++) {
    SwarfPoint at = get_motors_at (shop, ms);
    g_assert_cmpfloat_with_epsilon (hypot (at.axis[0] - 10.0, at.axis[1]), 10.0, TOLERANCE_MM);
    n_crossings += at.axis[0] > 10.0 && (at.axis[1] > 0.0) != (get_motors_at (shop, ms - 1).axis[1] > 0.0);
  }
  g_assert_cmpuint (n_crossings, ==, 3);
}

static void test_single_step (SwarfShop *shop) {
  static const double ends[][3] = { { 0, 0, 0 }, { 0, 0, 0 },  { 0, 0, 10 },  { 5, 5, 10 },
                                    { 5, 5, 2 }, { 5, 5, -1 }, { 45, 5, -1 }, { 45, 25, -1 } };
  set_option (shop, SWARF_OPTION_SINGLE_STEP, TRUE);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, slot);
  for (guint i = 0; i < G_N_ELEMENTS (ends); i++) {
    if (i > 0)
      swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
    wait_until_lent (shop);
    g_assert_cmpint (shop->status->pause, ==, SWARF_PAUSE_STEP);
    g_assert_cmpuint (shop->status->place.line, ==, i + 1);
    swarf_shop_assert_at (shop, ends[i][0], ends[i][1], ends[i][2]);
  }
  set_option (shop, SWARF_OPTION_SINGLE_STEP, FALSE);
  swarf_shop_assert_still (shop);
  resume_to_end (shop);
  assert_slot_is_cut (shop);
}

static void test_single_step_from_speed (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, slot);
  swarf_shop_wait_for_x (shop, 20.0);
  set_option (shop, SWARF_OPTION_SINGLE_STEP, TRUE);
  wait_until_lent (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  wait_until_lent (shop);
  swarf_shop_assert_at (shop, 45, 5, -1);
}

static void test_optional_stop_then_tool_change (SwarfShop *shop) {
  static const char program[] = "M3 S1000\nG0 X1\nM1\nT2 M6\nM3\nG0 X2\nM2";
  swarf_shop_start (shop, SWARF_REQUEST_RUN, program);
  wait_until_lent (shop);
  g_assert_cmpint (shop->status->pause, ==, SWARF_PAUSE_PROGRAM);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  wait_until_lent (shop);
  swarf_shop_assert_still (shop);
  g_assert_true (shop->status->pause == SWARF_PAUSE_TOOL_CHANGE && !spindle_turns (shop));
  resume_to_end (shop);

  set_option (shop, SWARF_OPTION_OPTIONAL_STOP, FALSE);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, program);
  wait_until_lent (shop);
  g_assert_cmpint (shop->status->pause, ==, SWARF_PAUSE_TOOL_CHANGE);
}

static void test_block_delete (SwarfShop *shop) {
  set_option (shop, SWARF_OPTION_BLOCK_DELETE, TRUE);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X1\n/Y2\nM2");
  swarf_shop_assert_at (shop, 1, 0, 0);
}

static void touch_off (SwarfShop *shop, SwarfAxis axis, double value) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_TOUCH_OFF, .touch_off = { axis, value } });
}

static double find_lowest_z_mm (const SwarfShop *shop, guint from_ms) {
  double lowest_mm = INFINITY;
  for (guint ms = from_ms; ms < shop->motors->len; ms++)
    lowest_mm = fmin (lowest_mm, get_motors_at (shop, ms).axis[SWARF_AXIS_Z]);
  return lowest_mm;
}

/* The new tool is 7 mm longer, and the operator zeroes it on the work. */
static void test_zero_at_tool_change (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G0 X5 Y5 Z10\nT2 M6\nM3 S1000\nG0 X8\nG1 Z-1 F600\nG0 Z10\nM2");
  wait_until_lent (shop);
  step (shop, SWARF_AXIS_Y, 20.0);
  step (shop, SWARF_AXIS_Z, -3.0);
  touch_off (shop, SWARF_AXIS_Z, 0.0);
  guint resumed_ms = shop->motors->len;
  resume_to_end (shop);
  g_assert_cmpfloat_with_epsilon (find_lowest_z_mm (shop, resumed_ms), 6.0, 0.03);
  swarf_shop_assert_at (shop, 8, 5, 17);
  g_assert_cmpuint (shop->status->work->tool_in_spindle, ==, 2);
}

/* A tool has broken, and its replacement is 7 mm longer. */
static void test_zero_in_cut (SwarfShop *shop) {
  SwarfPoint held = hold_in_slot (shop);
  type (shop, "G0 Z7\nY-20");
  touch_off (shop, SWARF_AXIS_Z, 0.0);
  guint resumed_ms = shop->motors->len;
  held.axis[SWARF_AXIS_Z] = 6.0;
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  assert_returns_to (shop, held, 17.0);
  finish (shop);
  g_assert_cmpfloat_with_epsilon (find_lowest_z_mm (shop, resumed_ms), 6.0, 0.03);
  swarf_shop_assert_at (shop, 45, 25, 17);
}

static void run_from (SwarfShop *shop, const char *program, guint line) {
  SwarfSource *source = swarf_source_new ("job.nc", program);
  SwarfRestart restart = swarf_status_make_restart (shop->status, source, line, 1);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_RUN, .program = { source, .restart = restart } });
}

/* Z0 is the bottom of stock that is half an inch thick. */
static void test_inch_job_half_way (SwarfShop *shop) {
  static const char program[] = "G20 G18\nM3 S5000\nG0 Z0.75\nX1 Y1\nG1 Z0.4 F30\nX1.5\nG2 X2.5 Z0.4 R1\nG0 Z0.75\nM2";
  run_from (shop, program, 7);
  assert_returns_to (shop, (SwarfPoint){ { 38.1, 25.4, 10.16 } }, 19.05);
  swarf_shop_wait_for_x (shop, 50.8);
  g_assert_cmpfloat_with_epsilon (shop->status->speed_mm_s, 12.7, 2.0);
  /* The sagitta of a chord as long as its radius. */
  g_assert_cmpfloat_with_epsilon (fabs (swarf_shop_get_motors (shop).axis[2] - 10.16), 25.4 * (1.0 - sqrt (0.75)),
                                  0.05);
  finish (shop);
  swarf_shop_assert_at (shop, 63.5, 25.4, 19.05);
}

static void test_restart_forgets_later_shift (SwarfShop *shop) {
  static const char program[] = "M3 S1000\nG0 X0 Y0 Z5\nG1 Z-1 F900\nX10\nG0 Z5\nG52 X30\nG0 X0\nG1 X20\nG52 X0\nM2";
  swarf_shop_start (shop, SWARF_REQUEST_RUN, program);
  swarf_shop_wait_for_x (shop, 35.0);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  run_from (shop, program, 4);
  assert_returns_to (shop, (SwarfPoint){ { 0, 0, -1 } }, 5.0);
  finish (shop);
  swarf_shop_assert_at (shop, 50, 0, 5);
}

static void test_restart_counts_once (SwarfShop *shop) {
  static const char program[] = "#4000=[#4000+1]\n#4001=7\nG0 X0 Y0 Z5\nG1 X20 F900\nM2";
  swarf_shop_start (shop, SWARF_REQUEST_RUN, program);
  swarf_shop_wait_for_x (shop, 5.0);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  run_from (shop, program, 4);
  finish (shop);
  g_assert_true (shop->status->work->kept_parameters[0] == 1.0 && shop->status->work->kept_parameters[1] == 7.0);
}

static void test_spindle_override (SwarfShop *shop) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_SPINDLE_OVERRIDE, .factor = 0.5 });
  swarf_shop_start (shop, SWARF_REQUEST_RUN, slot);
  swarf_shop_wait_for_x (shop, 20.0);
  g_assert_cmpfloat (shop->status->outputs.spindle.rpm, ==, 3000.0);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_SPINDLE_OVERRIDE, .factor = 1.2 });
  hold (shop);
  g_assert_cmpfloat (shop->status->outputs.spindle.rpm, ==, 7200.0);
  resume_to_end (shop);
  g_assert_false (spindle_turns (shop));
}

static void test_park_at_end (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X-10 Y30 Z25\nG30.1\nG0 X0 Y0");
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X20 Y0 Z1\nM2");
  swarf_shop_assert_at (shop, -10, 30, 25);
  for (guint ms = shop->motors->len - 1; get_motors_at (shop, ms).axis[SWARF_AXIS_X] < 20.0; ms--)
    g_assert_cmpfloat (get_motors_at (shop, ms).axis[SWARF_AXIS_Z], ==, 25.0);
}

static void test_outline (SwarfShop *shop) {
  swarf_shop_request (shop,
                      (SwarfRequest){ SWARF_REQUEST_OUTLINE, .outline = { { { 2, 3, -9 } }, { { 12, 8 } }, 50 } });
  finish (shop);
  guint corners = 0;
  for (guint ms = 0; ms < shop->motors->len; ms++) {
    SwarfPoint at = get_motors_at (shop, ms);
    g_assert_cmpfloat (at.axis[SWARF_AXIS_Z], ==, 0.0);
    if (fabs (fabs (at.axis[0] - 7.0) - 5.0) < 0.01 && fabs (fabs (at.axis[1] - 5.5) - 2.5) < 0.01)
      corners |= 1U << (2 * (at.axis[0] > 7.0) + (at.axis[1] > 5.5));
  }
  g_assert_cmphex (corners, ==, 0xF);
  swarf_shop_assert_at (shop, 0, 0, 0);
}

int main (int argc, char **argv) {
  static const SwarfShopCase cases[] = {
    { "jog-away", test_jog_away },
    { "typed-line-leaves-job-alone", test_typed_line_leaves_job_alone },
    { "bad-typed-line-keeps-job", test_bad_typed_line_keeps_job },
    { "every-moment", test_every_moment },
    { "hold-during-return", test_hold_during_return },
    { "lift", test_lift, HABITS },
    { "stop-in-hold-keeps-spindle-off", test_stop_in_hold_keeps_spindle_off, HABITS },
    { "lost-link-in-hold", test_lost_link_in_hold },
    { "reverse", test_reverse },
    { "reverse-to-spindle-start", test_reverse_to_spindle_start },
    { "reverse-arc", test_reverse_arc },
    { "single-step", test_single_step },
    { "single-step-from-speed", test_single_step_from_speed },
    { "optional-stop-then-tool-change", test_optional_stop_then_tool_change },
    { "block-delete", test_block_delete },
    { "zero-at-tool-change", test_zero_at_tool_change },
    { "zero-in-cut", test_zero_in_cut },
    { "inch-job-half-way", test_inch_job_half_way },
    { "restart-forgets-later-shift", test_restart_forgets_later_shift },
    { "restart-counts-once", test_restart_counts_once },
    { "spindle-override", test_spindle_override },
    { "park-at-end", test_park_at_end, "[job]\npark-at-end=g30" },
    { "outline", test_outline },
  };
  return swarf_shop_main (argc, argv, cases, G_N_ELEMENTS (cases));
}
