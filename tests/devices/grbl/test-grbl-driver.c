/* What is special to Grbl, on the conformance suite's machine. */
#include <math.h>

#include "devices/conformance/swarf-trial.h"
#include "devices/grbl/swarf-grbl-card.h"
#include "devices/transport/swarf-emulator-link.h"

#define LASER "[grbl]\nlaser=spindle"

static const SwarfCandidate candidate = { "grbl", &swarf_grbl_card };
static const char job[] = "M3 S1000\nG0 X3 Y2\nG1 Z-1 F900\nG3 X7 Y6 R4\nG0 Z1\nX1.235 Y-2\nM2";

static double get_x (const SwarfTrial *trial) {
  return swarf_trial_get_motors (trial).axis[SWARF_AXIS_X];
}

static void tell_board (SwarfTrial *trial, const char *text) {
  swarf_emulator_write (trial->emulator, text, strlen (text));
  swarf_trial_pass (trial, 60);
}

static void run (SwarfTrial *trial, const char *program) {
  swarf_trial_start_judged (trial, program);
  swarf_trial_finish (trial);
}

static const char *do_task (SwarfTrial *trial, const char *id, const char *argument, gboolean succeeds) {
  swarf_trial_request (trial,
                       (SwarfRequest){ SWARF_REQUEST_CARD_TASK, .task = { g_strdup (id), g_strdup (argument) } });
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  swarf_trial_assert (trial, trial->device->status.task_has_failed == !succeeds);
  return trial->status->answer;
}

static void assert_alarm (SwarfTrial *trial, gint64 within_ms, const char *cause) {
  swarf_trial_pass (trial, within_ms);
  swarf_trial_assert (trial, trial->status->state == SWARF_STATE_ALARM);
  swarf_assert_contains (trial->status->alarm, cause);
}

static double measure_mm_s (SwarfTrial *trial, gint64 ms) {
  double from_mm = get_x (trial);
  swarf_trial_pass (trial, ms);
  return fabs (get_x (trial) - from_mm) * 1000.0 / (double)ms;
}

/* Replaces the first `old` that goes one way with `new`. */
typedef struct {
  SwarfWireDirection direction;
  const char *old, *new;
  gboolean has_struck;
} Damage;

static void damage (SwarfWireDirection direction, GByteArray *bytes, gpointer data) {
  Damage *self = data;
  if (self->has_struck || direction != self->direction)
    return;
  g_autoptr (GString) text = g_string_new_len ((const char *)bytes->data, bytes->len);
  self->has_struck = g_string_replace (text, self->old, self->new, 1) > 0;
  g_byte_array_append (g_byte_array_set_size (bytes, 0), (const guint8 *)text->str, (guint)text->len);
}

static void lay (SwarfTrial *trial, SwarfWireDirection direction, const char *old, const char *new) {
  static Damage only;
  only = (Damage){ direction, old, new };
  trial->emulator->tap = damage;
  trial->emulator->tap_data = &only;
}

static void assert_struck (const SwarfTrial *trial) {
  g_assert_true (((Damage *)trial->emulator->tap_data)->has_struck);
}

/* The board as its last owner left it */

static void test_offsets_and_inches (SwarfTrial *trial) {
  run (trial, "G0 X2 Y1\nM2");
  do_task (trial, SWARF_TASK_SEND, "G55 G20", TRUE);
  do_task (trial, SWARF_TASK_SEND, "G92 X1 Z-0.3", TRUE);
  run (trial, job);
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G0 Z-9\nG38.2 Z-12 F120\n#100=#5063");
  swarf_trial_finish (trial);
  g_assert_cmpfloat_with_epsilon (trial->status->work->memory->numbered[100], -10.0, 1.01 * SWARF_TRIAL_STEP_MM);
}

/* The board has 80 steps a millimetre, and the judge counts 200. */
static void test_other_steps (SwarfTrial *trial) {
  swarf_assert_contains (trial->log->str, "(X 80)");
  swarf_trial_start (trial, SWARF_REQUEST_RUN, "G1 X10 F900\nG2 X10.005 Y5 R4\nM2");
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  swarf_trial_assert (trial, trial->status->outcome == SWARF_OUTCOME_FINISHED);
  g_assert_cmpint (trial->emulator->motors.motor[SWARF_AXIS_X], ==, 800);
}

static void test_slower_board (SwarfTrial *trial) {
  swarf_assert_contains (trial->log->str, "top speed is below the profile’s (X)");
  run (trial, job);
}

static void test_start_in_alarm (SwarfTrial *trial) {
  swarf_assert_contains (trial->log->str, "locked");
  swarf_assert_contains (do_task (trial, SWARF_TASK_SEND, "?", TRUE), "<Alarm|");
  run (trial, job);
  g_autoptr (GArray) lines = swarf_traffic_dup_lines (trial->status->traffic, 0, FALSE);
  for (guint i = 0; i < lines->len; i++) {
    const SwarfTrafficLine *line = &g_array_index (lines, SwarfTrafficLine, i);
    gboolean stores = g_regex_match_simple ("^\\$[^J]*=|G10|G28|G30", line->text, 0, 0);
    g_assert_true ((line->flags & SWARF_TRAFFIC_FROM_CARD) != 0 || !stores);
  }
}

static void test_board_still_running (SwarfTrial *trial) {
  swarf_trial_assert (trial, get_x (trial) > 0.0 && get_x (trial) < 5.0 && swarf_trial_is_switched_off (trial));
  swarf_trial_assert_sound (trial);
}

static void test_homing_disputed (SwarfTrial *trial) {
  swarf_trial_ask (trial, SWARF_REQUEST_HOME);
  assert_alarm (trial, 500, "home switch of Z at different ends");
  g_assert_cmpint (trial->judge.moved_ms, ==, 0);
}

/* The board pulls off 3 mm, and the profile's home is 1 mm from the switch. */
static void test_other_pull_off (SwarfTrial *trial) {
  swarf_trial_ask (trial, SWARF_REQUEST_HOME);
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  g_assert_cmpfloat_with_epsilon (get_x (trial), -10.0, 1.01 * SWARF_TRIAL_STEP_MM);
  g_assert_cmpfloat (trial->status->machine_position.axis[SWARF_AXIS_X], ==, -10.0);
}

static void test_soft_limit (SwarfTrial *trial) {
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G0 X5");
  assert_alarm (trial, 100, "soft limits");
}

static void test_start_on_limit (SwarfTrial *trial) {
  swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_LIMIT);
  swarf_trial_pass (trial, 300);
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G1 X5 F60");
  assert_alarm (trial, 200, "limit switch");
}

/* Moving */

static void test_overrides (SwarfTrial *trial) {
  swarf_trial_start_judged (trial, "G1 X40 F600\nG0 X-10\nM2");
  swarf_trial_pass (trial, 300);
  swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_FEED_OVERRIDE, .factor = 0.37 });
  swarf_trial_pass (trial, 120);
  g_assert_cmpfloat_with_epsilon (measure_mm_s (trial, 200), 3.7, 0.05);
  swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_FEED_OVERRIDE, .factor = 3.0 });
  swarf_trial_pass (trial, 700);
  g_assert_cmpfloat_with_epsilon (measure_mm_s (trial, 200), 30.0, 0.3);
  while (get_x (trial) < 40.0)
    swarf_trial_wait (trial, SWARF_STATE_RUNNING);
  for (int i = 0; i < 30; i++)
    g_assert_cmpfloat (measure_mm_s (trial, 10), <=, 51.0);
  swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_RAPID_OVERRIDE, .factor = 0.3 });
  swarf_trial_pass (trial, 250);
  g_assert_cmpfloat_with_epsilon (measure_mm_s (trial, 500), 15.0, 0.2);
  swarf_trial_finish (trial);

  swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_FEED_OVERRIDE, .factor = 0.02 });
  swarf_trial_start_judged (trial, "G1 X-9 F3000\nM2");
  swarf_trial_pass (trial, 400);
  g_assert_cmpfloat_with_epsilon (measure_mm_s (trial, 500), 1.0, 0.02);
  swarf_trial_finish (trial);
}

static void test_dead_host (SwarfTrial *trial) {
  swarf_trial_start_judged (trial, "G1 X60 F60\nM2");
  swarf_trial_pass (trial, 2000);
  trial->is_frozen = TRUE;
  g_assert_cmpint (swarf_trial_wait_for_rest (trial, 500), <, 800);
  g_assert_cmpint (trial->judge.jolted_ms, ==, 0);
}

static void test_outputs_in_hold (SwarfTrial *trial) {
  swarf_trial_start_judged (trial, job);
  swarf_trial_pass (trial, 500);
  swarf_trial_ask (trial, SWARF_REQUEST_HOLD);
  swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_COOLANT, .coolant = { .flood = TRUE } });
  gboolean was_reset = FALSE;
  for (int ms = 0; ms < 1500; ms++) {
    swarf_trial_tick (trial);
    was_reset |= swarf_trial_get_outputs (trial).spindle.direction == SWARF_SPINDLE_OFF;
  }
  swarf_trial_assert (trial, was_reset == (trial->emulator->tap != NULL));
  SwarfOutputs outputs = swarf_trial_get_outputs (trial);
  swarf_trial_assert (trial, outputs.coolant.flood && outputs.spindle.rpm == 1000.0);
  swarf_trial_ask (trial, SWARF_REQUEST_RESUME);
  swarf_trial_finish (trial);
}

static void test_lost_toggle (SwarfTrial *trial) {
  lay (trial, SWARF_WIRE_TO_CARD, "\xA0", "");
  test_outputs_in_hold (trial);
}

/* Whenever the key is let go, and whichever line is then on its way. The spindle shows that there is no reset. */
static void test_jog_release (SwarfTrial *trial) {
  swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_SPINDLE, .spindle = { SWARF_SPINDLE_CLOCKWISE, 700 } });
  swarf_trial_pass (trial, 200);
  for (guint press = 1; press < 130; press += press < 30 ? 1 : 3) {
    swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_JOG, .jog = { { { press % 2 ? 20 : -20 } }, press } });
    swarf_trial_pass (trial, press);
    swarf_trial_ask (trial, SWARF_REQUEST_JOG_END);
    g_assert_cmpint (swarf_trial_wait_for_rest (trial, 400), <=, 50);
    swarf_trial_assert (trial, trial->status->state == SWARF_STATE_IDLE);
    swarf_trial_assert_sound (trial);
  }
  g_autoptr (GArray) lines = swarf_traffic_dup_lines (trial->status->traffic, 0, FALSE);
  g_assert_cmpstr (g_array_index (lines, SwarfTrafficLine, lines->len - 1).text, ==, "85");
}

static void test_lost_cancel (SwarfTrial *trial) {
  lay (trial, SWARF_WIRE_TO_CARD, "\x85", "");
  swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_JOG, .jog = { { { 20 } }, 1 } });
  swarf_trial_pass (trial, 150);
  swarf_trial_ask (trial, SWARF_REQUEST_JOG_END);
  g_assert_cmpint (swarf_trial_wait_for_rest (trial, 400), <=, 160);
  assert_struck (trial);
  swarf_trial_assert_sound (trial);
}

/* At 4000 mm a float is good to 0.0002 mm, and 0.2 is rounded the same way at each of these 1500 steps. */
static void test_drift (SwarfTrial *trial) {
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G0 X4100");
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G91 F3000\no1 repeat [750]\nG1 X0.2 Y0.2\nX0.2 Y-0.2\no1 endrepeat");
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  g_assert_cmpfloat_with_epsilon (get_x (trial), 4400.0, 1e-6);
}

static void test_hold_button (SwarfTrial *trial) {
  swarf_trial_start_judged (trial, job);
  swarf_trial_pass (trial, 400);
  tell_board (trial, "!");
  if (!trial->profile->grbl.has_buttons) {
    assert_alarm (trial, 200, "paused by itself");
    return;
  }
  swarf_trial_wait_for_rest (trial, 2000);
  tell_board (trial, "~");
  swarf_trial_finish (trial);
}

/* The board brakes by itself, and a reset meanwhile would lose steps. The door opens at each moment of a poll. */
static void test_door (SwarfTrial *trial) {
  for (gint64 ms = 300; ms < 410; ms += 10) {
    swarf_trial_start_judged (trial, "G0 X50\nX0\nM2");
    swarf_trial_pass (trial, ms);
    tell_board (trial, "\x84");
    assert_alarm (trial, 500, "safety door");
    swarf_trial_assert (trial, trial->judge.jolted_ms == 0 && swarf_trial_is_switched_off (trial));
    swarf_trial_ask (trial, SWARF_REQUEST_RESET);
    swarf_trial_wait (trial, SWARF_STATE_IDLE);
    swarf_trial_ask (trial, SWARF_REQUEST_CONFIRM_POSITION);
    run (trial, "G0 X0\nM2");
  }
}

/* Damage */

/* Were the lines absolute, this slip of 0.1 mm would be over in 10 ms, and no report would show it. */
static void test_slip (SwarfTrial *trial) {
  lay (trial, SWARF_WIRE_TO_CARD, "Y-0.3", "Y-0.4");
  swarf_trial_start_judged (trial, "G1 X5 F3000\nX5.1 Y0.3\nX5.2 Y0\nX60\nM2");
  while (trial->judge.strayed_ms == 0)
    swarf_trial_wait (trial, SWARF_STATE_RUNNING);
  assert_alarm (trial, 150, "left the path");
}

static void test_slip_within_tolerance (SwarfTrial *trial) {
  lay (trial, SWARF_WIRE_TO_CARD, "Y-0.31", "Y-0.3");
  run (trial, "G1 X5 F3000\nX5.1 Y0.31\nX9\nM2");
  assert_struck (trial);
}

/* The lines behind it are run all the same, so the board must be held before it gets there. */
static void test_refused_line (SwarfTrial *trial) {
  lay (trial, SWARF_WIRE_TO_CARD, "G1Y-1", "G1Q-1");
  swarf_trial_start_judged (trial, "G1 X20 F1200\nY5\nX0\nM2");
  assert_alarm (trial, 1500, "does not know that G or M code (error:20)");
  swarf_trial_assert (trial, trial->judge.strayed_ms == 0 && trial->judge.jolted_ms == 0);
}

static void test_damaged_feed (SwarfTrial *trial) {
  lay (trial, SWARF_WIRE_TO_CARD, "F120", "F1200");
  swarf_trial_start_judged (trial, "G1 X20 F120\nM2");
  gint64 n_fast_ms = 0;
  while (trial->status->state == SWARF_STATE_RUNNING)
    n_fast_ms += measure_mm_s (trial, 10) > 3.0 ? 10 : 0;
  assert_struck (trial);
  g_assert_cmpint (n_fast_ms, <=, 60);
}

static void test_damaged_speed (SwarfTrial *trial) {
  lay (trial, SWARF_WIRE_TO_CARD, "S1200", "S12000");
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "M3 S1200");
  swarf_trial_finish (trial);
  assert_struck (trial);
  g_assert_cmpfloat (swarf_trial_get_outputs (trial).spindle.rpm, ==, 1200.0);
}

/* No answer comes, just as none does while a board waits for its spindle. */
static void test_lost_spindle_stop (SwarfTrial *trial) {
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "M3 S1200");
  swarf_trial_finish (trial);
  lay (trial, SWARF_WIRE_TO_CARD, "M5\n$G\n", "");
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "M5");
  swarf_trial_pass (trial, 1000);
  assert_struck (trial);
  swarf_trial_assert (trial, trial->status->state == SWARF_STATE_IDLE && swarf_trial_is_switched_off (trial));
}

/* The dwell stands for a spindle that takes its time. The coolant must not be switched again meanwhile. */
static void test_slow_spindle (SwarfTrial *trial) {
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "M8");
  swarf_trial_finish (trial);
  lay (trial, SWARF_WIRE_TO_CARD, "S1200", "S1200G4P12");
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "M3 S1200\nG1 X1 F600");
  gint64 start_ms = trial->now_ms;
  while (trial->judge.moved_ms == 0 && trial->status->state == SWARF_STATE_RUNNING) {
    swarf_trial_tick (trial);
    swarf_trial_assert (trial, swarf_trial_get_outputs (trial).coolant.flood);
  }
  g_assert_cmpint (trial->now_ms - start_ms, >=, 12000);
  swarf_trial_finish (trial);
}

static void test_damaged_contact (SwarfTrial *trial) {
  lay (trial, SWARF_WIRE_TO_HOST, "-10.000:1", "-10.200:1");
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G0 Z-9\nG38.2 Z-12 F120");
  assert_alarm (trial, 1500, "probe’s result");
}

static void test_reply_timeout (SwarfTrial *trial) {
  swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_SILENCE);
  swarf_trial_pass (trial, 1900);
  swarf_trial_assert (trial, trial->status->state == SWARF_STATE_IDLE);
  assert_alarm (trial, 400, "stopped answering");
}

/* Lasers */

/* Runs to the end, and checks that the beam is on between X10 and X20 and nowhere else. */
static void watch_beam (SwarfTrial *trial) {
  while (trial->status->state == SWARF_STATE_RUNNING) {
    swarf_trial_tick (trial);
    double x = get_x (trial);
    if (fabs (x - 10.0) > 0.05 && fabs (x - 20.0) > 0.05 && trial->judge.moved_ms == trial->now_ms)
      swarf_trial_assert (trial, swarf_trial_get_outputs (trial).spindle.rpm == (x > 10.0 && x < 20.0 ? 500.0 : 0.0));
  }
  swarf_trial_assert (trial, get_x (trial) == 30.0 && swarf_trial_is_switched_off (trial));
}

static void test_laser (SwarfTrial *trial) {
  swarf_trial_start_judged (trial, "M3 S500\nG0 X10\nG1 X15 F600\nG4 P0.5\nX20\nG0 X30\nM2");
  while (get_x (trial) < 12.0)
    swarf_trial_wait (trial, SWARF_STATE_RUNNING);
  swarf_trial_assert (trial, swarf_trial_get_switches (trial).beam);
  swarf_trial_ask (trial, SWARF_REQUEST_HOLD);
  swarf_trial_pass (trial, 30);
  swarf_trial_assert (trial, !swarf_trial_get_switches (trial).beam);
  swarf_trial_ask (trial, SWARF_REQUEST_RESUME);
  while (get_x (trial) < 15.0)
    swarf_trial_wait (trial, SWARF_STATE_RUNNING);
  swarf_trial_pass (trial, 10);
  swarf_trial_assert (trial, !swarf_trial_get_switches (trial).beam);
  watch_beam (trial);
}

static void test_beam (SwarfTrial *trial) {
  g_autoptr (SwarfDevice) unconnected =
      swarf_grbl_card.new_driver (swarf_emulator_link_new (trial->emulator), trial->profile, NULL);
  g_assert_true (unconnected->info.abilities & SWARF_CAN_FIRE_BEAM);
  swarf_trial_start_judged (trial, "M4 S500\nG1 X10 F1200\nM11\nX20\nM10\nX30\nM2");
  watch_beam (trial);
  swarf_trial_assert_sound (trial);
}

static void test_trim (SwarfTrial *trial) {
  swarf_trial_start_judged (trial, "M3 S500\nG1 X30 F600\nM2");
  swarf_trial_pass (trial, 500);
  trial->device->class->set_outputs (trial->device, &(SwarfOutputs){ { SWARF_SPINDLE_CLOCKWISE, 300 } });
  g_assert_cmpfloat_with_epsilon (measure_mm_s (trial, 800), 10.0, 0.02);
  g_assert_cmpfloat (swarf_trial_get_outputs (trial).spindle.rpm, ==, 300.0);
  swarf_trial_finish (trial);
}

static void test_not_in_laser_mode (SwarfTrial *trial) {
  swarf_assert_contains (trial->log->str, "Set $32 to 1");
  g_assert_false (trial->status->device.abilities & SWARF_CAN_SPINDLE);
  do_task (trial, SWARF_TASK_SET_PARAMETER, "32=1", TRUE);
  g_assert_true (trial->status->device.abilities & SWARF_CAN_SPINDLE);
}

/* Tasks */

static void test_parameters (SwarfTrial *trial) {
  swarf_assert_contains (do_task (trial, SWARF_TASK_PARAMETERS, "", TRUE), "\n$111=3000.000\tY: Top speed, mm/min\n");
  g_assert_cmpstr (do_task (trial, SWARF_TASK_SET_PARAMETER, "$111 = 2500,5", TRUE), ==, "$111=2500.5");
  swarf_assert_contains (do_task (trial, SWARF_TASK_SET_PARAMETER, "$1=300", FALSE), "stored $1=255 instead");
  swarf_assert_contains (do_task (trial, SWARF_TASK_SET_PARAMETER, "$RST=*", FALSE), "number and its value");
  do_task (trial, SWARF_TASK_SET_PARAMETER, "$13=1", TRUE);
  run (trial, job);
}

static void test_read_only (SwarfTrial *trial) {
  swarf_assert_contains (do_task (trial, SWARF_TASK_SET_PARAMETER, "$100=80", FALSE), "configuration file");
}

static void test_profile (SwarfTrial *trial) {
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfProfile) made = swarf_profile_parse (do_task (trial, SWARF_TASK_PROFILE, "", TRUE), "made", &error);
  g_assert_no_error (error);
  const SwarfAxisProfile *x = &made->axes[SWARF_AXIS_X], *z = &made->axes[SWARF_AXIS_Z];
  g_assert_true (made->warnings->len == 0 && made->homing_required && made->grbl.firmware == SWARF_GRBL_HAL);
  g_assert_true (x->steps_per_unit == 200.0 && x->max_velocity == 50.0 && x->max_acceleration == 500.0);
  g_assert_true (!x->homing.goes_up && x->homing.position == -69.0 && x->min == -69.0 && x->max == 0.0);
  g_assert_true (z->homing.goes_up && z->homing.position == -1.0 && z->min == -35.0 && z->max == -1.0);
}

static void test_send (SwarfTrial *trial) {
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "M8\nG1 X1 F600\nY1");
  swarf_trial_finish (trial);
  do_task (trial, SWARF_TASK_SEND, "G0 X4 M3 S900 M9", TRUE);
  SwarfOutputs outputs = swarf_trial_get_outputs (trial);
  swarf_trial_assert (trial, get_x (trial) == 4.0 && outputs.coolant.flood && outputs.spindle.rpm == 0.0);
  swarf_assert_contains (do_task (trial, SWARF_TASK_SEND, "$G", TRUE), "[GC:G0 G54");
  swarf_assert_contains (do_task (trial, SWARF_TASK_SEND, "G0 X9 (go!)", FALSE), "none of");
  swarf_trial_assert (trial, !trial->status->position_trusted);
  swarf_trial_ask (trial, SWARF_REQUEST_CONFIRM_POSITION);
  run (trial, job);
}

typedef struct {
  const char *name;
  void (*test) (SwarfTrial *trial);
  const char *profile;
  const char *told[5]; /* To the board, before Swarf connects. */
} Case;

static const Case cases[] = {
  { "offsets-and-inches",
    test_offsets_and_inches,
    NULL,
    { "$X\n", "G10L2P1X5Y-7Z3\n", "G10L2P2X9\n", "$13=1\n", "$10=0\n" } },
  { "work-positions-of-grblhal",
    test_offsets_and_inches,
    "[grbl]\nfirmware=grblhal",
    { "$X\n", "G10L2P1X5\n", "$10=0\n" } },
  { "other-steps", test_other_steps, NULL, { "$100=80\n" } },
  { "slower-board", test_slower_board, NULL, { "$110=500\n", "$120=10\n" } },
  { "start-in-alarm", test_start_in_alarm },
  { "board-still-running", test_board_still_running, "[grbl]\nfirmware=grblhal", { "$X\nM3S100\nG1X50F1200\n" } },
  { "homing-disputed", test_homing_disputed, NULL, { "$23=5\n" } },
  { "other-pull-off", test_other_pull_off, NULL, { "$27=3\n" } },
  { "soft-limit", test_soft_limit, NULL, { "$20=1\n" } },
  { "start-on-limit", test_start_on_limit },
  { "overrides", test_overrides, NULL, { "$110=9000\n" } },
  { "dead-host", test_dead_host },
  { "outputs-in-hold", test_outputs_in_hold },
  { "lost-toggle", test_lost_toggle },
  { "jog-release", test_jog_release },
  { "jog-release-of-grblhal", test_jog_release, "[grbl]\nfirmware=grblhal" },
  { "lost-cancel", test_lost_cancel },
  { "drift", test_drift, "[axis.x]\nmax=5000\nmax-velocity=2000\nmax-acceleration=5000" },
  { "hold-by-noise", test_hold_button },
  { "hold-button", test_hold_button, "[grbl]\nbuttons=true" },
  { "door", test_door },
  { "slip", test_slip },
  { "slip-within-tolerance", test_slip_within_tolerance },
  { "refused-line", test_refused_line },
  { "damaged-feed", test_damaged_feed },
  { "damaged-speed", test_damaged_speed },
  { "lost-spindle-stop", test_lost_spindle_stop, "[grbl]\nfirmware=grblhal" },
  { "slow-spindle", test_slow_spindle, "[grbl]\nfirmware=fluidnc" },
  { "damaged-contact", test_damaged_contact },
  { "reply-timeout", test_reply_timeout, "[grbl]\nreply-timeout=2" },
  { "laser", test_laser, LASER },
  { "laser-mode-unasked", test_laser, NULL, { "$32=1\n" } },
  { "beam", test_beam, "[grbl]\nlaser=beam" },
  { "trim", test_trim, LASER },
  { "not-in-laser-mode", test_not_in_laser_mode, LASER, { "$32=0\n" } },
  { "parameters", test_parameters },
  { "read-only", test_read_only, "[grbl]\nfirmware=fluidnc" },
  { "profile", test_profile, "[grbl]\nfirmware=grblhal" },
  { "send", test_send },
};

static SwarfTrial *new_trial (const char *more) {
  g_autoptr (SwarfProfile) profile = swarf_trial_dup_profile (&candidate, more);
  return swarf_trial_new (&candidate, profile);
}

static void run_case (gconstpointer data) {
  const Case *c = data;
  g_autoptr (SwarfTrial) trial = new_trial (c->profile);
  swarf_trial_pass (trial, 5);
  for (gsize i = 0; i < G_N_ELEMENTS (c->told) && c->told[i] != NULL; i++)
    tell_board (trial, c->told[i]);
  swarf_trial_connect (trial);
  c->test (trial);
}

static void test_damaged_settings (void) {
  g_autoptr (SwarfTrial) trial = new_trial (NULL);
  lay (trial, SWARF_WIRE_TO_HOST, "$13=0", "$13=1");
  swarf_trial_connect (trial);
  assert_struck (trial);
  run (trial, job);
}

/* Returns why a driver with one profile does not connect to a board with another. */
static char *dup_refusal (const char *ours, const char *theirs) {
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (ours), board_profile = swarf_test_profile_new (theirs);
  g_autoptr (SwarfEmulator) board = swarf_grbl_card.new_emulator (board_profile);
  g_autoptr (GError) error = NULL;
  SwarfTransport *link = swarf_emulator_link_new (board);
  link->baud = swarf_grbl_card.get_wiring (profile, NULL).baud;
  g_autoptr (SwarfDevice) device = swarf_grbl_card.new_driver (link, profile, &error);
  for (gint64 now_us = 0; device != NULL && device->status.link == SWARF_LINK_CONNECTING; now_us += 1000)
    device->class->poll (device, now_us);
  return g_strdup (device != NULL ? device->status.fault : error->message);
}

static void test_refusals (void) {
  g_autofree char *axes = dup_refusal ("[axis.a]\nenabled=true", NULL);
  g_autofree char *tandem = dup_refusal ("[axis.y]\ntandem-motor=a", NULL);
  g_autofree char *baud = dup_refusal (NULL, "[grbl]\nbaud=230400");
  swarf_assert_contains (axes, "3 axes, and so no A");
  swarf_assert_contains (tandem, "second motor of Y");
  swarf_assert_contains (baud, "Grbl");
  g_assert_null (dup_refusal ("[grbl]\nbaud=230400", "[grbl]\nbaud=230400"));
  g_assert_null (dup_refusal ("[axis.c]\nenabled=true", "[axis.c]\nenabled=true"));
}

/* The estimate follows the board's cornering, and how far its firmware looks ahead. */
static void test_estimates (void) {
  static const char *const profiles[] = { "[grbl]\njunction-deviation=0.002", "[grbl]\njunction-deviation=0.2",
                                          "[grbl]\njunction-deviation=0.2\nfirmware=grblhal" };
  static const char program[] = "G91 F3000\no1 repeat [50]\nG1 X0.5 Y0.3\nX0.5 Y-0.3\no1 endrepeat\nG90 G0 X0\nM2";
  for (gsize i = 0; i < G_N_ELEMENTS (profiles); i++) {
    g_autoptr (SwarfTrial) trial = new_trial (profiles[i]);
    swarf_trial_connect (trial);
    double estimate_s = swarf_trial_estimate_s (trial, program);
    swarf_trial_start (trial, SWARF_REQUEST_RUN, program);
    gint64 start_ms = trial->now_ms;
    swarf_trial_wait (trial, SWARF_STATE_IDLE);
    g_assert_cmpfloat_with_epsilon ((double)(trial->now_ms - start_ms) / 1000.0, estimate_s, 0.05 * estimate_s);
  }
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = g_strconcat ("/grbl/driver/", cases[i].name, NULL);
    g_test_add_data_func (path, &cases[i], run_case);
  }
  g_test_add_func ("/grbl/driver/damaged-settings", test_damaged_settings);
  g_test_add_func ("/grbl/driver/refusals", test_refusals);
  g_test_add_func ("/grbl/driver/estimates", test_estimates);
  return g_test_run ();
}
