#include <math.h>

#include "devices/conformance/swarf-trial.h"
#include "devices/transport/swarf-emulator-link.h"

#define ESTIMATE_SHARE 0.05
#define HOME_TOLERANCE_MM 0.05

/* A subroutine, a loop, cutter compensation, a helix and a pecking cycle. */
static const char job[] = "o100 sub\nG1 X[#1] Y[#2]\no100 endsub\n"
                          "M3 S6000\nM8\nG0 X-4 Y-4 Z1\nG1 Z-1 F600\nG42.1 D3\no100 call [0] [0]\nF1500\n"
                          "o100 call [14] [0]\nG3 X18 Y4 R4\no100 call [18] [11]\no100 call [0] [9]\nG40\nG0 Z1\n"
                          "X8 Y5\nG2 Z-2 I2 F900\nG0 Z1\n#3=0\no101 while [#3 LT 2]\n"
                          "G83 X[3+#3*5] Y2 Z-3 R0.5 Q1.5 F480\n#3=[#3+1]\no101 endwhile\nG80\n"
                          "G0 X1.2345 Y-2.3456 Z2\nM2";

static gboolean is_at (const SwarfTrial *trial, double x, double y, double z) {
  SwarfPoint motors = swarf_trial_get_motors (trial);
  return swarf_judge_get_distance_mm (&motors, &(SwarfPoint){ { x, y, z } }) <= SWARF_TRIAL_STEP_MM;
}

static double run (SwarfTrial *trial, const char *program) {
  swarf_trial_start_judged (trial, program);
  return swarf_trial_finish (trial);
}

static void type (SwarfTrial *trial, const char *line) {
  swarf_trial_start (trial, SWARF_REQUEST_MDI, line);
  swarf_trial_finish (trial);
}

static double get_parameter (const SwarfTrial *trial, guint number) {
  const SwarfMemory *memory = trial->status->work->memory;
  return memory != NULL ? memory->numbered[number] : 0.0;
}

static void assert_refused (SwarfTrial *trial, const char *line) {
  gint64 moved_ms = trial->judge.moved_ms;
  g_string_truncate (trial->log, 0);
  swarf_trial_start (trial, SWARF_REQUEST_MDI, line);
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  swarf_trial_assert (trial, trial->status->outcome == SWARF_OUTCOME_FAILED && trial->judge.moved_ms == moved_ms);
  swarf_assert_contains (trial->log->str, "This device");
}

/* Whether the candidate claims an ability. If not, the line that needs it must be refused. */
static gboolean can (SwarfTrial *trial, SwarfAbilities ability, const char *line) {
  if (!(trial->candidate->abilities & ability))
    assert_refused (trial, line);
  return (trial->candidate->abilities & ability) != 0;
}

static void test_connect (SwarfTrial *trial) {
  swarf_trial_pass (trial, 3000);
  swarf_trial_assert (trial, trial->status->state == SWARF_STATE_IDLE && trial->judge.moved_ms == 0);
  swarf_trial_assert (trial, swarf_trial_is_switched_off (trial));
  swarf_trial_assert_sound (trial);
  g_assert_cmphex (trial->status->device.abilities, ==, trial->candidate->abilities);
  swarf_trial_assert (trial, trial->emulator == NULL || trial->status->identity != NULL);
}

/* `swarf-cli check` opens no port, and must not refuse a job that the card can run. */
static void test_unconnected (SwarfTrial *trial) {
  g_autoptr (SwarfTrial) other = swarf_trial_new (trial->candidate, trial->profile);
  g_autoptr (SwarfDevice) device = g_steal_pointer (&other->device);
  g_assert_cmphex (trial->candidate->abilities & ~device->info.abilities, ==, 0);
}

static void test_job (SwarfTrial *trial) {
  swarf_trial_start_judged (trial, job);
  while (trial->judge.moved_ms == 0)
    swarf_trial_wait (trial, SWARF_STATE_RUNNING);
  SwarfOutputs outputs = swarf_trial_get_outputs (trial);
  swarf_trial_assert (trial, outputs.spindle.direction == SWARF_SPINDLE_CLOCKWISE && outputs.coolant.flood);
  swarf_trial_finish (trial);
  swarf_trial_assert (trial, is_at (trial, 1.2345, -2.3456, 2) && swarf_trial_is_switched_off (trial));
}

static void test_estimate (SwarfTrial *trial) {
  g_autofree char *segments = swarf_conformance_dup_segments (0.1);
  g_autofree char *there_and_back = g_strconcat ("G0 X50 Y50\nX0 Y0\n", segments, NULL);
  const char *programs[] = { job, there_and_back, "G1 X21 Y5 F15000\nG4 P0.5\nG1 X22 F20\nG0 X0 Z-20\nM2" };
  for (gsize i = 0; i < G_N_ELEMENTS (programs); i++) {
    double estimate_s = swarf_trial_estimate_s (trial, programs[i]);
    double time_s = run (trial, programs[i]);
    g_test_message ("Estimated %.2f s, took %.2f s", estimate_s, time_s);
    swarf_trial_assert (trial, fabs (estimate_s - time_s) <= ESTIMATE_SHARE * time_s);
  }
}

/* Forty steps a second, and then four: most of a card's periods see no step. */
static void test_slow_feed (SwarfTrial *trial) {
  g_assert_cmpfloat_with_epsilon (run (trial, "G1 X1 F12\nM2"), 5.0, 0.5);
  g_assert_cmpfloat_with_epsilon (run (trial, "G1 X1.1 F1.2\nM2"), 5.0, 0.75);
}

/* 20 mm at 50 mm/s² never reach the top speed, and take 2 √(20 / 50) s. At the profile's rate they take 0.5 s. */
static void test_acceleration (SwarfTrial *trial) {
  if (can (trial, SWARF_CAN_SET_ACCELERATION, "SetAcc X 50"))
    g_assert_cmpfloat_with_epsilon (run (trial, "SetAcc X 50\nG0 X20\nM2"), 1.265, 0.1);
}

static void test_override (SwarfTrial *trial) {
  swarf_trial_start_judged (trial, "G1 X60 F600\nM2");
  swarf_trial_pass (trial, 500);
  static const double factors[] = { 0.5, 1.5, 0.0, 1.0 };
  for (gsize i = 0; i < G_N_ELEMENTS (factors); i++) {
    swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_FEED_OVERRIDE, .factor = factors[i] });
    swarf_trial_pass (trial, 600);
    double from_mm = swarf_trial_get_motors (trial).axis[SWARF_AXIS_X];
    swarf_trial_pass (trial, 1000);
    double speed_mm_s = swarf_trial_get_motors (trial).axis[SWARF_AXIS_X] - from_mm;
    /* A card that stops between pieces loses some of its speed. */
    swarf_trial_assert (trial, speed_mm_s <= 10.5 * factors[i] && speed_mm_s >= 7.0 * factors[i]);
  }
  swarf_trial_finish (trial);
}

static void test_hold (SwarfTrial *trial) {
  swarf_trial_start_judged (trial, job);
  for (gint64 i = 0; swarf_trial_pass (trial, 230 + 37 * (i % 7)), trial->status->state == SWARF_STATE_RUNNING; i++) {
    swarf_trial_ask (trial, SWARF_REQUEST_HOLD);
    /* From the top speed, braking takes 60 ms more than from 20 mm/s. */
    swarf_trial_assert (trial, swarf_trial_wait_for_rest (trial, 400) <= 1000.0 * trial->candidate->max_stop_s + 150);
    swarf_trial_assert_sound (trial);
    if (trial->status->state == SWARF_STATE_HOLDING)
      swarf_trial_ask (trial, SWARF_REQUEST_RESUME);
  }
  swarf_trial_finish (trial);
}

static void wait_until_lent (SwarfTrial *trial) {
  for (gint64 until_ms = trial->now_ms + 10000; swarf_trial_tick (trial), !trial->status->is_lent;)
    swarf_trial_assert (trial, trial->now_ms < until_ms && trial->status->state != SWARF_STATE_IDLE);
}

/* Each hold makes the driver drop what it has queued. The judge looks away until the tool is back where it was held. */
static void test_jog_in_hold (SwarfTrial *trial) {
  swarf_trial_start_judged (trial, job);
  for (gint64 i = 0; i < 10; i++) {
    swarf_trial_pass (trial, 430 + 37 * (i % 7));
    swarf_trial_ask (trial, SWARF_REQUEST_HOLD);
    wait_until_lent (trial);
    swarf_trial_assert_sound (trial);
    SwarfPoint held = swarf_trial_get_motors (trial);
    GArray *path = g_steal_pointer (&trial->judge.path);
    swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_Z, 1.0, 10.0 } });
    wait_until_lent (trial);
    swarf_trial_assert (trial, is_at (trial, held.axis[0], held.axis[1], held.axis[2] + 1.0));
    swarf_trial_ask (trial, SWARF_REQUEST_RESUME);
    for (gint64 until_ms = trial->now_ms + 10000; trial->status->has_held_job; swarf_trial_tick (trial))
      swarf_trial_assert (trial, trial->now_ms < until_ms);
    trial->judge.path = path;
  }
  swarf_trial_finish (trial);
  swarf_trial_assert (trial, is_at (trial, 1.2345, -2.3456, 2));
}

static void test_reverse (SwarfTrial *trial) {
  swarf_trial_start (trial, SWARF_REQUEST_RUN, "G1 X10 F900\nY20\nM2");
  while (swarf_trial_get_motors (trial).axis[SWARF_AXIS_Y] < 3.0)
    swarf_trial_wait (trial, SWARF_STATE_RUNNING);
  swarf_trial_ask (trial, SWARF_REQUEST_HOLD);
  wait_until_lent (trial);
  swarf_trial_ask (trial, SWARF_REQUEST_REVERSE);
  while (swarf_trial_get_motors (trial).axis[SWARF_AXIS_X] > 8.0)
    swarf_trial_wait (trial, SWARF_STATE_RUNNING);
  swarf_trial_ask (trial, SWARF_REQUEST_HOLD);
  wait_until_lent (trial);
  swarf_trial_ask (trial, SWARF_REQUEST_RESUME);
  for (SwarfPoint at; at = swarf_trial_get_motors (trial), at.axis[SWARF_AXIS_Y] < 19.0;
       swarf_trial_wait (trial, SWARF_STATE_RUNNING))
    swarf_trial_assert (trial, fmin (10.0 - at.axis[SWARF_AXIS_X], at.axis[SWARF_AXIS_Y]) <= SWARF_JUDGE_TOLERANCE_MM);
  swarf_trial_finish (trial);
  swarf_trial_assert (trial, is_at (trial, 10, 20, 0));
}

static void test_stop (SwarfTrial *trial) {
  for (gint64 ms = 5; ms < 3000; ms += 333) {
    swarf_trial_start_judged (trial, job);
    swarf_trial_pass (trial, ms);
    swarf_trial_ask (trial, SWARF_REQUEST_STOP);
    swarf_trial_wait (trial, SWARF_STATE_IDLE);
    swarf_trial_assert (trial, trial->status->outcome == SWARF_OUTCOME_STOPPED && trial->status->position_trusted);
    swarf_trial_assert (trial, swarf_trial_is_switched_off (trial) && swarf_trial_wait_for_rest (trial, 300) == 0);
    swarf_trial_assert_sound (trial);
  }
  run (trial, "G0 X1 Y2 Z3\nM2");
}

static void hold_key (SwarfTrial *trial, guint press, SwarfPoint velocity, gint64 ms) {
  for (gint64 until_ms = trial->now_ms + ms; trial->now_ms < until_ms; swarf_trial_pass (trial, 50))
    swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_JOG, .jog = { velocity, press } });
}

static void test_jog (SwarfTrial *trial) {
  double max_stop_ms = 1000.0 * trial->candidate->max_stop_s;
  for (guint press = 1; press <= 8; press++) {
    double speed_mm_s = press % 2 == 1 ? 20.0 : -20.0, from_mm = swarf_trial_get_motors (trial).axis[SWARF_AXIS_X];
    hold_key (trial, press, (SwarfPoint){ { speed_mm_s } }, 400);
    swarf_trial_pass (trial, 7 * (gint64)press);
    swarf_trial_ask (trial, SWARF_REQUEST_JOG_END);
    swarf_trial_assert (trial, swarf_trial_wait_for_rest (trial, 400) <= max_stop_ms);
    swarf_trial_assert (trial, trial->status->state == SWARF_STATE_IDLE);
    swarf_trial_assert (trial, (swarf_trial_get_motors (trial).axis[SWARF_AXIS_X] - from_mm) / speed_mm_s > 0.2);
    swarf_trial_assert_sound (trial);
  }
  /* A key that is let go before anything has moved; then a window that freezes. */
  swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_JOG, .jog = { { { 0, 20 } }, 9 } });
  swarf_trial_pass (trial, 2);
  swarf_trial_ask (trial, SWARF_REQUEST_JOG_END);
  swarf_trial_assert (trial, swarf_trial_wait_for_rest (trial, 400) <= max_stop_ms);
  hold_key (trial, 10, (SwarfPoint){ { 10, 10, -10 } }, 500);
  swarf_trial_assert (trial, swarf_trial_wait_for_rest (trial, 400) <= max_stop_ms + SWARF_JOG_LEASE_US / 1000.0);
  swarf_trial_assert_sound (trial);
}

static void test_jog_to_edge (SwarfTrial *trial) {
  swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_Y, -0.01, 10.0 } });
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  hold_key (trial, 1, (SwarfPoint){ { 0, 0, 30 } }, 1500);
  swarf_trial_assert (trial, is_at (trial, 0, -0.01, 5));
  swarf_trial_assert_sound (trial);
}

/* A computer that dies with a key down must not leave the axis running to the end of its travel. */
static void test_jog_of_dead_host (SwarfTrial *trial) {
  hold_key (trial, 1, (SwarfPoint){ { 10 } }, 500);
  trial->is_frozen = TRUE;
  swarf_trial_assert (trial, swarf_trial_wait_for_rest (trial, 400) <= 1000);
}

static void test_outputs (SwarfTrial *trial) {
  type (trial, "M3 S12000 M8");
  swarf_trial_assert (trial, swarf_trial_get_outputs (trial).spindle.direction == SWARF_SPINDLE_CLOCKWISE);
  if (can (trial, SWARF_CAN_REVERSE_SPINDLE, "M4")) {
    type (trial, "M4");
    swarf_trial_assert (trial, swarf_trial_get_outputs (trial).spindle.direction == SWARF_SPINDLE_ANTICLOCKWISE);
  }
  if (can (trial, SWARF_CAN_MIST, "M7")) {
    type (trial, "M7");
    swarf_trial_assert (trial, swarf_trial_get_outputs (trial).coolant.mist);
  }
  swarf_trial_assert (trial, swarf_trial_get_outputs (trial).coolant.flood);
  type (trial, "M5 M9");
  swarf_trial_assert (trial, swarf_trial_is_switched_off (trial));
  if (can (trial, SWARF_CAN_SWITCH_DRIVES, "M81")) {
    type (trial, "M81");
    swarf_trial_assert (trial, swarf_trial_get_switches (trial).drives_are_off);
    type (trial, "M80");
    swarf_trial_assert (trial, !swarf_trial_get_switches (trial).drives_are_off);
  }
  run (trial, "G0 X1\nM2");
}

static void test_off_and_on (SwarfTrial *trial) {
  gboolean has_drives = (trial->candidate->abilities & SWARF_CAN_SWITCH_DRIVES) != 0;
  swarf_trial_start (trial, SWARF_REQUEST_RUN, "M3 S1000\nG1 X50 F600\nM2");
  swarf_trial_pass (trial, 1500);
  swarf_trial_ask (trial, SWARF_REQUEST_SWITCH_OFF);
  swarf_trial_wait (trial, SWARF_STATE_OFF);
  gint64 moved_ms = trial->judge.moved_ms;
  swarf_trial_pass (trial, 500);
  swarf_trial_assert (trial, swarf_trial_get_outputs (trial).spindle.direction == SWARF_SPINDLE_OFF);
  swarf_trial_assert (trial, swarf_trial_get_switches (trial).drives_are_off == has_drives);
  swarf_trial_ask (trial, SWARF_REQUEST_SWITCH_ON);
  swarf_trial_pass (trial, 500);
  swarf_trial_assert (trial, trial->judge.moved_ms == moved_ms && trial->status->position_trusted == !has_drives);
  swarf_trial_ask (trial, SWARF_REQUEST_CONFIRM_POSITION);
  run (trial, "G0 X1\nM2");
}

/* No card has 64 of either, so each must have declared which it lacks. */
static void test_numbered_signals (SwarfTrial *trial) {
  const SwarfPins *missing = &trial->status->device.missing_pins;
  int output = g_bit_nth_lsf (~missing->digital_out, -1), input = g_bit_nth_lsf (~missing->digital_in, -1);
  if (can (trial, SWARF_CAN_SWITCH_OUTPUTS, "M64 P0") && output >= 0) {
    g_autofree char *line = g_strdup_printf ("M64 P%d", output);
    type (trial, line);
    g_assert_cmphex (swarf_trial_get_switches (trial).digital, ==, 1U << output);
    swarf_trial_ask (trial, SWARF_REQUEST_STOP);
    swarf_trial_pass (trial, 500);
    swarf_trial_assert (trial, swarf_trial_is_switched_off (trial));
  }
  for (guint level = 0; level < 2 && can (trial, SWARF_CAN_READ_INPUTS, "M66 P0") && input >= 0; level++) {
    g_autofree char *line = g_strdup_printf ("M66 P%d L%d Q1\n#100=#5399", input, level == 1 ? 3 : 4);
    trial->world->inputs.digital = (guint64)level << input;
    type (trial, line);
    g_assert_cmpfloat (get_parameter (trial, 100), ==, level);
  }
  if (trial->emulator != NULL) {
    assert_refused (trial, "M64 P63");
    assert_refused (trial, "M66 P63");
  }
}

static void test_probe (SwarfTrial *trial) {
  if (!can (trial, SWARF_CAN_PROBE, "G38.2 Z-12 F100"))
    return;
  type (trial, "G0 Z-8\nG38.2 Z-12 F120\n#100=#5063\nG0 Z-7\nG38.3 Z-8\n#101=#5070");
  g_assert_cmpfloat_with_epsilon (get_parameter (trial, 100), -10.0, 2.01 * SWARF_TRIAL_STEP_MM);
  g_assert_cmpfloat (get_parameter (trial, 101), ==, 0.0);
  swarf_trial_assert (trial, is_at (trial, 0, 0, -8));
}

/* The machine was switched on at X3 Y2 Z-4, so home is at X-13 Y-12 Z9 for the judge. */
static void displace (SwarfTrial *trial) {
  swarf_world_displace (trial->world, SWARF_AXIS_X, 600);
  swarf_world_displace (trial->world, SWARF_AXIS_Y, -400);
  swarf_world_displace (trial->world, SWARF_AXIS_Z, -800);
}

static void assert_homed (SwarfTrial *trial) {
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  SwarfPoint motors = swarf_trial_get_motors (trial);
  swarf_trial_assert (trial, trial->status->outcome == SWARF_OUTCOME_FINISHED && trial->status->position_trusted);
  swarf_trial_assert (trial,
                      swarf_judge_get_distance_mm (&motors, &(SwarfPoint){ { -13, -12, 9 } }) <= HOME_TOLERANCE_MM);
  swarf_trial_assert (trial, swarf_point_equal (&trial->status->machine_position, &(SwarfPoint){ { -10, -10, 5 } }));
}

static void test_home (SwarfTrial *trial) {
  if (!can (trial, SWARF_CAN_HOME, "home x"))
    return;
  displace (trial);
  swarf_trial_ask (trial, SWARF_REQUEST_HOME);
  swarf_trial_assert (trial, trial->status->state == SWARF_STATE_HOMING);
  assert_homed (trial);

  SwarfPoint expected = swarf_trial_get_motors (trial);
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G0 X-7 Y-8 Z4");
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  swarf_trial_assert (trial, is_at (trial, expected.axis[0] + 3, expected.axis[1] + 2, expected.axis[2] - 1));
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "home z\nhome x\nhome y");
  assert_homed (trial);
  swarf_trial_assert (trial, trial->emulator == NULL || trial->emulator->violations->len == 0);
}

static void test_home_stopped (SwarfTrial *trial) {
  if (!can (trial, SWARF_CAN_HOME, "home x"))
    return;
  displace (trial);
  swarf_trial_ask (trial, SWARF_REQUEST_HOME);
  swarf_trial_pass (trial, 400);
  swarf_trial_ask (trial, SWARF_REQUEST_STOP);
  swarf_trial_assert (trial, swarf_trial_wait_for_rest (trial, 3000) <= 1000.0 * trial->candidate->max_stop_s);
  swarf_trial_assert (trial, trial->status->outcome != SWARF_OUTCOME_FINISHED);
  if (trial->status->state == SWARF_STATE_ALARM)
    swarf_trial_ask (trial, SWARF_REQUEST_RESET);
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  swarf_trial_ask (trial, SWARF_REQUEST_HOME);
  assert_homed (trial);
}

static void test_home_without_switch (SwarfTrial *trial) {
  if (!can (trial, SWARF_CAN_HOME, "home x"))
    return;
  trial->world->motor[SWARF_AXIS_Z] = (SwarfWorldMotor){ 0 };
  swarf_trial_ask (trial, SWARF_REQUEST_HOME);
  swarf_trial_wait_for_rest (trial, 3000);
  swarf_trial_assert (trial, trial->status->outcome == SWARF_OUTCOME_FAILED && !trial->status->position_trusted);
  swarf_trial_assert (trial, swarf_trial_get_motors (trial).axis[SWARF_AXIS_X] == 0.0);
}

/* A raw command that the card rejects must leave the driver in step with it. */
static void test_console (SwarfTrial *trial) {
  swarf_trial_request (
      trial, (SwarfRequest){ SWARF_REQUEST_CARD_TASK, .task = { g_strdup (SWARF_TASK_SEND), g_strdup ("Q77") } });
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  if (trial->emulator == NULL) {
    swarf_assert_contains (trial->log->str, "no task");
    return;
  }
  g_autoptr (GArray) lines = swarf_traffic_dup_lines (trial->status->traffic, 0, TRUE);
  swarf_trial_assert (trial, trial->status->n_answers == 1 && lines->len > 0);
  g_ptr_array_set_size (trial->emulator->violations, 0);
  run (trial, "M3 S1000\nG1 X2 Y1 F1000\nM2");
}

typedef struct {
  const char *name;
  void (*test) (SwarfTrial *trial);
  const SwarfCandidate *candidate;
} Case;

static const Case cases[] = {
  { "connect", test_connect },
  { "unconnected", test_unconnected },
  { "job", test_job },
  { "estimate", test_estimate },
  { "slow-feed", test_slow_feed },
  { "acceleration", test_acceleration },
  { "override", test_override },
  { "hold", test_hold },
  { "jog-in-hold", test_jog_in_hold },
  { "reverse", test_reverse },
  { "stop", test_stop },
  { "jog", test_jog },
  { "jog-to-edge", test_jog_to_edge },
  { "jog-of-dead-host", test_jog_of_dead_host },
  { "outputs", test_outputs },
  { "numbered-signals", test_numbered_signals },
  { "probe", test_probe },
  { "home", test_home },
  { "home-stopped", test_home_stopped },
  { "home-without-switch", test_home_without_switch },
  { "console", test_console },
  { "off-and-on", test_off_and_on },
};

static void run_case (gconstpointer data) {
  const Case *c = data;
  g_autoptr (SwarfProfile) profile = swarf_trial_dup_profile (c->candidate, NULL);
  g_autoptr (SwarfTrial) trial = swarf_trial_new (c->candidate, profile);
  swarf_trial_connect (trial);
  c->test (trial);
}

/* All that is sent and stored in a job that sets an offset. */
static char *dup_transcript (const SwarfCandidate *candidate) {
  g_autoptr (SwarfProfile) profile = swarf_trial_dup_profile (candidate, "[motion]\npath-tolerance=0.015");
  g_autoptr (SwarfTrial) trial = swarf_trial_new (candidate, profile);
  swarf_trial_connect (trial);
  run (trial, "G10 L2 P1 X0.25\nM3 S1000.5\nG1 X1.5 Y0.75 F600.5\nG4 P0.05\nM2");
  g_autofree char *path = swarf_test_write_file ("work.ini", "", 0);
  g_autofree char *stored = NULL;
  g_assert_true (swarf_work_state_save (trial->status->work, path, NULL) &&
                 g_file_get_contents (path, &stored, NULL, NULL));
  swarf_assert_contains (stored, "0.25");
  GString *text = g_string_new (stored);
  g_autoptr (GArray) lines = swarf_traffic_dup_lines (trial->status->traffic, 0, TRUE);
  for (guint i = 0; i < lines->len; i++)
    g_string_append_printf (text, "%s\n", g_array_index (lines, SwarfTrafficLine, i).text);
  return g_string_free (text, FALSE);
}

/* Not every card drives an axis with two motors. */
static void test_one_motor (gconstpointer data) {
  const SwarfCandidate *candidate = data;
  g_autoptr (SwarfProfile) profile = swarf_trial_dup_profile (candidate, "[axis.x]\ntandem-motor=a");
  g_autoptr (SwarfEmulator) emulator = candidate->card != NULL ? candidate->card->new_emulator (profile) : NULL;
  g_autoptr (GError) refusal = NULL;
  g_autoptr (SwarfDevice) device =
      emulator != NULL ? candidate->card->new_driver (swarf_emulator_link_new (emulator), profile, &refusal) : NULL;
  if (refusal != NULL) {
    g_test_skip (refusal->message);
    return;
  }
  g_autoptr (SwarfTrial) trial = swarf_trial_new (candidate, profile);
  swarf_trial_connect (trial);
  swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_MOTOR_STEP, .step = { SWARF_AXIS_A, 0.5 } });
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_X, 2.0, 10.0 } });
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  SwarfPoint motors = swarf_trial_get_motors (trial);
  g_assert_cmpfloat_with_epsilon (motors.axis[SWARF_AXIS_X], 2.0, 1e-9);
  g_assert_cmpfloat_with_epsilon (motors.axis[SWARF_AXIS_A], 2.5, 1e-9);
}

static void test_decimal_commas (gconstpointer candidate) {
  g_autofree char *plain = dup_transcript (candidate);
  swarf_test_use_decimal_commas (TRUE);
  g_autofree char *german = dup_transcript (candidate);
  swarf_test_use_decimal_commas (FALSE);
  g_assert_cmpstr (german, ==, plain);
}

static void add_test (const SwarfCandidate *candidate, const char *name, gconstpointer data, GTestDataFunc test) {
  g_autofree char *path = g_strdup_printf ("/%s/%s", candidate->name, name);
  g_test_add_data_func (path, data, test);
}

int swarf_conformance_main (int argc, char **argv, const SwarfCandidate *candidates, gsize n_candidates) {
  swarf_test_init_isolated (&argc, &argv);
  g_autofree Case *all = g_new (Case, n_candidates * G_N_ELEMENTS (cases));
  Case *next = all;
  for (const SwarfCandidate *candidate = candidates; candidate < candidates + n_candidates; candidate++) {
    for (gsize i = 0; i < G_N_ELEMENTS (cases); i++, next++) {
      *next = (Case){ cases[i].name, cases[i].test, candidate };
      add_test (candidate, next->name, next, run_case);
    }
    add_test (candidate, "one-motor", candidate, test_one_motor);
    add_test (candidate, "decimal-commas", candidate, test_decimal_commas);
    add_test (candidate, "figures", candidate, swarf_conformance_print_figures);
    if (candidate->n_faults > 0)
      add_test (candidate, "faults", candidate, swarf_conformance_test_faults);
  }
  return g_test_run ();
}
