/* What is special to the TOAD4, on the conformance suite's machine. */
#include <math.h>

#include "devices/conformance/swarf-trial.h"
#include "devices/toad4/swarf-toad4-card.h"
#include "devices/toad4/swarf-toad4-emulator.h"
#include "devices/transport/swarf-emulator-link.h"

#define CURVE "G1 X10 Y3 F1500\nG3 X15 Y12 R7\nM2"

static const SwarfCandidate serial = { "serial", &swarf_toad4_card, "[toad4]\nfirmware=1.5" };
static const SwarfCandidate hid = { "hid", &swarf_toad4_card, "[toad4]\nfirmware=2.0" };

/* `more` starts in the group [toad4]. */
static SwarfTrial *prepare (gconstpointer candidate, const char *more) {
  g_autoptr (SwarfProfile) profile = swarf_trial_dup_profile (candidate, more);
  return swarf_trial_new (candidate, profile);
}

static SwarfTrial *connect_to (gconstpointer candidate, const char *more) {
  SwarfTrial *trial = prepare (candidate, more);
  swarf_trial_connect (trial);
  return trial;
}

static SwarfToad4Emulator *get_board (const SwarfTrial *trial) {
  return (SwarfToad4Emulator *)trial->emulator;
}

static void type (SwarfTrial *trial, const char *line) {
  swarf_trial_start (trial, SWARF_REQUEST_MDI, line);
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  swarf_trial_assert (trial, trial->status->outcome == SWARF_OUTCOME_FINISHED);
}

static void await_alarm (SwarfTrial *trial, const char *cause) {
  swarf_trial_wait (trial, SWARF_STATE_ALARM);
  swarf_assert_contains (trial->status->alarm, cause);
}

static void assert_turned_away (SwarfTrial *trial, const char *cause) {
  swarf_trial_request (
      trial, (SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { trial->device, swarf_profile_ref (trial->profile),
                                                                 swarf_work_state_new () } });
  await_alarm (trial, cause);
  swarf_trial_pass (trial, 200);
  swarf_trial_assert (trial, get_board (trial)->enabled == 0 && trial->emulator->violations->len == 0);
}

static void reset (SwarfTrial *trial) {
  swarf_trial_pass (trial, 200);
  swarf_trial_ask (trial, SWARF_REQUEST_RESET);
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
}

/* Connecting */

static void test_old_firmware (gconstpointer candidate) {
  g_autoptr (SwarfTrial) old = prepare (candidate, NULL);
  get_board (old)->fix = candidate == &hid ? 4 : 3;
  assert_turned_away (old, candidate == &hid ? "2.0.4, which cannot be told to stop" : "1.5.3");
  g_autoptr (SwarfTrial) good = prepare (candidate, NULL);
  get_board (good)->fix = get_board (old)->fix + 1;
  swarf_trial_connect (good);
  g_assert_cmpstr (good->status->identity, ==, candidate == &hid ? "TOAD4+ 2.0.5" : "TOAD4 1.5.4-4");
}

static void test_bootloader (gconstpointer candidate) {
  g_autoptr (SwarfTrial) trial = prepare (candidate, NULL);
  get_board (trial)->is_in_bootloader = TRUE;
  assert_turned_away (trial, "bootloader");
}

static void test_bad_profiles (gconstpointer candidate) {
  const char *const cases[][2] = {
    { "[axis.c]\nenabled=true", "no motor C" },
    { "estop-input=x", "no spare home input X" },
    { "spindle-min-speed=24000", "spindle-min-speed" },
    { "home-is-limit=true\n[axis.x]\nhome-switch=none\n[axis.y]\nhome-switch=none\n[axis.z]\nhome-switch=none",
      "no axis" },
    { candidate == &serial ? "[axis.b]\nenabled=true" : NULL, "no motor B" },
    { "estop-input=b", "no spare home input B" },
    { "torch=true", "TOAD5" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases) && cases[i][0] != NULL; i++) {
    g_autoptr (GError) error = NULL;
    g_autoptr (SwarfProfile) profile = swarf_trial_dup_profile (candidate, cases[i][0]);
    g_autoptr (SwarfEmulator) emulator = swarf_toad4_card.new_emulator (profile);
    g_assert_null (swarf_toad4_card.new_driver (swarf_emulator_link_new (emulator), profile, &error));
    swarf_assert_contains (error->message, cases[i][1]);
  }
}

static void test_restart (gconstpointer candidate) {
  g_autoptr (SwarfTrial) trial = connect_to (candidate, NULL);
  type (trial, "G0 X5\nM3 S1000");
  swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_RESET);
  while (trial->status->state != SWARF_STATE_ALARM && trial->now_ms < 5000) {
    swarf_trial_tick (trial);
    swarf_trial_assert (trial, swarf_trial_is_switched_off (trial));
  }
  await_alarm (trial, "restarted");
  reset (trial);
  swarf_assert_contains (trial->log->str, "switched off");
  swarf_trial_assert_sound (trial);

  /* A pulled cable is no restart. */
  g_string_truncate (trial->log, 0);
  swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_UNPLUG);
  await_alarm (trial, "lost");
  swarf_emulator_mend (trial->emulator);
  reset (trial);
  g_assert_null (strstr (trial->log->str, "switched off"));
}

/* Motors */

static void test_five_motors (gconstpointer candidate) {
  static const char five[] = "[axis.a]\nenabled=true\n[axis.b]\nenabled=true";
  g_autoptr (SwarfTrial) trial = connect_to (candidate, five);
  g_assert_cmpstr (trial->status->identity, ==, "TOAD5 2.0.10");
  type (trial, "G0 X1 Y2 Z3 A40 B-50");
  g_assert_cmpmem (&trial->emulator->motors, sizeof (SwarfSteps), &((SwarfSteps){ { 200, -400, 600, 4000, -5000 } }),
                   sizeof (SwarfSteps));
  g_autoptr (SwarfTrial) four = prepare (candidate, five);
  get_board (four)->n_motors = 4;
  assert_turned_away (four, "need a TOAD5");
}

static void test_pair (gconstpointer candidate) {
  g_autoptr (SwarfTrial) trial = connect_to (candidate, "[axis.x]\ntandem-motor=a\ntandem-reversed=true");
  const gint64 *motors = trial->emulator->motors.motor;
  swarf_trial_start_judged (trial, CURVE);
  while (trial->status->state == SWARF_STATE_RUNNING) {
    swarf_trial_tick (trial);
    g_assert_cmpint (motors[SWARF_AXIS_X], ==, -motors[SWARF_AXIS_A]);
  }
  swarf_trial_finish (trial);

  /* The gantry stands 1 mm out of square. */
  swarf_world_displace (trial->world, SWARF_AXIS_A, 200);
  swarf_trial_ask (trial, SWARF_REQUEST_HOME);
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  swarf_trial_assert (trial, ABS (motors[SWARF_AXIS_X] + 2000) <= 2 && ABS (motors[SWARF_AXIS_A] - 1800) <= 2);
}

static void test_currents (gconstpointer candidate) {
  g_autoptr (SwarfTrial) trial = connect_to (candidate, "current-x=auto-off\ncurrent-y=auto-hold\ncurrent-z=low\n"
                                                        "current-a=high\n[axis.a]\nenabled=true");
  const SwarfToad4Emulator *board = get_board (trial);
  swarf_trial_pass (trial, 2000);
  g_assert_cmphex (board->enabled, ==, 0xE);
  if (candidate == &serial)
    g_assert_cmphex (board->full_current & board->enabled, ==, 0x8);
  else
    swarf_assert_contains (trial->log->str, "motor Y stays at high");
  swarf_trial_start_judged (trial, CURVE);
  swarf_trial_finish (trial);
  type (trial, "M3 S1000");
  swarf_trial_pass (trial, 2000);
  g_assert_cmphex (board->enabled, ==, 0xF);
  g_assert_cmphex (board->full_current, ==, candidate == &serial ? 0xB : 0xF);
}

/* The board counts in 32 bits. */
static void test_wrapping_counts (gconstpointer candidate) {
  g_autoptr (SwarfTrial) trial = connect_to (candidate, NULL);
  const char *bytes = candidate == &hid ? "02 10 00 00 F0 FF FF 7F" : "78 7F FF FF F0";
  swarf_trial_request (trial,
                       (SwarfRequest){ SWARF_REQUEST_CARD_TASK, .task = { g_strdup ("send"), g_strdup (bytes) } });
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  swarf_trial_ask (trial, SWARF_REQUEST_HOME_HERE);
  type (trial, "G91 G0 X1");
  g_assert_cmpint (trial->device->status.position.motor[0], ==, G_GINT64_CONSTANT (0x7FFFFFF0) + 200);
  g_assert_cmpint (trial->emulator->motors.motor[0], ==, 200);
}

static void test_high_acceleration (gconstpointer candidate) {
  g_autoptr (SwarfTrial) trial = connect_to (candidate, "[axis.x]\nmax-acceleration=20000");
  swarf_trial_pass (trial, 10);
  swarf_assert_contains (trial->log->str, "by a further 0.09 mm"); /* 20000 x 0.006² / 8 */
  type (trial, "G0 X30\nX0\nX10");
  g_assert_cmpint (trial->emulator->motors.motor[0], ==, 2000);
}

/* Outputs */

static void test_spindle_speed (gconstpointer candidate) {
  static const guint8 fixes[] = { 7, 8, 10 };
  for (gsize i = 0; i < G_N_ELEMENTS (fixes); i++) {
    g_autoptr (SwarfTrial) trial = prepare (candidate, "spindle-min-speed=4000");
    get_board (trial)->fix = fixes[i];
    swarf_trial_connect (trial);
    /* Half a count of the PWM is 40 rpm. */
    type (trial, "M3 S9000");
    g_assert_cmpfloat_with_epsilon (trial->emulator->outputs.spindle.rpm, 9000, 60);
    type (trial, "M4 S20000");
    g_assert_cmpfloat_with_epsilon (trial->emulator->outputs.spindle.rpm, 20000, 60);
    type (trial, "M3 S100");
    g_assert_cmpfloat (trial->emulator->outputs.spindle.rpm, ==, 4000);
    swarf_trial_assert_sound (trial);
  }
}

static void test_torch (gconstpointer candidate) {
  g_autoptr (SwarfTrial) trial = connect_to (candidate, "torch=true");
  type (trial, "M3 S1");
  g_assert_cmphex (trial->emulator->switches.digital, ==, 1);
  type (trial, "M5");
  g_assert_cmphex (trial->emulator->switches.digital, ==, 0);
}

/* Inputs */

static double probe (SwarfTrial *trial, const char *code, int feed) {
  g_autofree char *line = g_strdup_printf ("%s F%d\n#100=#5063", code, feed);
  type (trial, line);
  return trial->status->work->memory->numbered[100] / SWARF_TRIAL_STEP_MM;
}

static void test_probe (gconstpointer candidate) {
  static const int feeds[] = { 6, 30, 100, 300, 600 };
  g_autoptr (SwarfTrial) trial = connect_to (candidate, "probe=high");
  for (gsize i = 0; i < G_N_ELEMENTS (feeds); i++) {
    double worst_steps = 0.0, worst_mm = 0.0;
    for (int try = 0; try < 29; try++) {
      gint64 surface = trial->world->surface_steps = -feeds[i] - try;
      type (trial, "G0 Z0");
      worst_steps = fmax (worst_steps, fabs (probe (trial, "G38.2 Z-9", feeds[i]) - (double)surface));
      worst_mm = fmax (worst_mm, (double)(surface - trial->emulator->motors.motor[2]) * SWARF_TRIAL_STEP_MM);
    }
    g_test_message ("F%d: within %.0f steps, and runs on for %.2f mm", feeds[i], worst_steps, worst_mm);
    g_assert_cmpfloat (worst_steps, <, candidate == &hid ? 2.01 : 0.01);
  }
  g_assert_cmpfloat_with_epsilon (probe (trial, "G38.4 Z0", 60), (double)trial->world->surface_steps + 1, 1.01);
}

static void test_no_probe (gconstpointer candidate) {
  g_autoptr (SwarfTrial) trial = connect_to (candidate, "probe=none");
  g_assert_cmphex (trial->status->device.abilities & SWARF_CAN_PROBE, ==, 0);
  g_assert_false (trial->status->inputs.probe);
}

/* Whenever replies go missing near the contact, it is right or there is an alarm. */
static void test_probe_in_silence (gconstpointer candidate) {
  guint n_right = 0;
  for (int start_ms = 140; start_ms < 260; start_ms += 3) {
    g_autoptr (SwarfTrial) trial = connect_to (candidate, NULL);
    trial->world->surface_steps = -200;
    swarf_trial_start (trial, SWARF_REQUEST_MDI, "G38.2 Z-3 F300\n#100=#5063");
    swarf_trial_pass (trial, start_ms);
    swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_SILENCE);
    swarf_trial_pass (trial, 4 + start_ms % 23);
    swarf_emulator_mend (trial->emulator);
    swarf_trial_pass (trial, 600);
    if (trial->status->state == SWARF_STATE_ALARM)
      continue;
    g_assert_cmpfloat_with_epsilon (trial->status->work->memory->numbered[100], -1.0, 3.01 * SWARF_TRIAL_STEP_MM);
    n_right++;
  }
  g_assert_cmpuint (n_right, >, 0);
}

static void step (SwarfTrial *trial, double distance_mm) {
  swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_X, distance_mm, 5.0 } });
}

static void test_limit (gconstpointer candidate) {
  g_autoptr (SwarfTrial) trial = connect_to (candidate, "home-is-limit=true");
  const gint64 *x = &trial->emulator->motors.motor[0];
  trial->world->motor[0].high_limit_steps = 400;
  step (trial, 10);
  await_alarm (trial, "Motor X has hit its limit");
  reset (trial);
  gint64 stood = *x;
  g_assert_cmpint (stood, <, 420);
  step (trial, 1);
  await_alarm (trial, "limit");
  reset (trial);
  g_assert_cmpint (*x, ==, stood);
  step (trial, -1);
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  g_assert_cmpint (*x, ==, stood - 200);

  g_autoptr (SwarfTrial) unguarded = connect_to (candidate, NULL);
  unguarded->world->motor[0].home_steps = -100;
  type (unguarded, "G0 X-2");
  g_assert_cmphex (unguarded->status->inputs.home_switches, ==, 1);
}

static void test_estop (gconstpointer candidate) {
  g_autoptr (SwarfTrial) trial = connect_to (candidate, "estop-input=probe\nestop-level=low");
  g_assert_cmphex (trial->status->device.abilities & SWARF_CAN_PROBE, ==, 0);
  type (trial, "M3 S1000 M8");
  swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_ESTOP);
  g_assert_false (swarf_toad4_emulator_get_probe_level (get_board (trial)));
  await_alarm (trial, "emergency stop");
  swarf_trial_pass (trial, 10);
  swarf_trial_assert (trial, swarf_trial_is_switched_off (trial));
  swarf_trial_ask (trial, SWARF_REQUEST_RESET);
  await_alarm (trial, "emergency stop");
  swarf_emulator_mend (trial->emulator);
  reset (trial);
}

/* The queue */

static void stall (SwarfTrial *trial, gint64 ms) {
  trial->is_frozen = TRUE;
  swarf_trial_pass (trial, ms);
  trial->is_frozen = FALSE;
}

static void test_short_stalls (gconstpointer candidate) {
  g_autoptr (SwarfTrial) trial = connect_to (candidate, NULL);
  swarf_trial_start_judged (trial, "G1 X60 F1500\nY60\nX0 Y0\nM2");
  for (int i = 0; i < 25; i++) {
    swarf_trial_pass (trial, 150 + i);
    stall (trial, 100);
  }
  swarf_trial_finish (trial);
}

/* Each stall is either bridged or ends the job, wherever it falls: there is no length in between. */
static void test_running_dry (gconstpointer candidate) {
  gint64 longest_ms = 0;
  for (gint64 ms = 95; ms < 175; ms++) {
    g_autoptr (SwarfTrial) trial = connect_to (candidate, NULL);
    swarf_trial_start_judged (trial, "G1 X15 F1500\nM2");
    swarf_trial_pass (trial, 150 + ms * 5 % 13);
    stall (trial, ms);
    swarf_trial_wait_for_rest (trial, 50);
    if (trial->status->state != SWARF_STATE_ALARM) {
      swarf_trial_finish (trial);
      longest_ms = longest_ms == 0 || longest_ms == ms - 1 ? ms : longest_ms;
      continue;
    }
    swarf_assert_contains (trial->status->alarm, "ran out of moves");
    swarf_trial_assert (trial, trial->judge.lurched_ms == 0);
  }
  g_test_message ("Every stall of up to %d ms was bridged", (int)longest_ms);
  g_assert_cmpint (longest_ms, >=, 100);
  g_assert_cmpint (longest_ms, <, 174);
}

/* The system keeps only the oldest reports, so one of a full queue is followed at once by one of an empty queue. */
static void test_gap_in_reports (gconstpointer candidate) {
  for (gint64 ms = 300; ms < 330; ms++) {
    g_autoptr (SwarfTrial) trial = connect_to (candidate, NULL);
    swarf_trial_start_judged (trial, "G1 X40 F1500\nM2");
    swarf_trial_pass (trial, 150 + ms * 5 % 13);
    swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_DELAY);
    swarf_trial_pass (trial, ms);
    gint64 moved_ms = trial->judge.moved_ms;
    swarf_emulator_mend (trial->emulator);
    await_alarm (trial, "ran out of moves");
    swarf_trial_pass (trial, 50);
    swarf_trial_assert (trial, trial->judge.moved_ms == moved_ms);
  }
}

static void test_running_dry_slowly (gconstpointer candidate) {
  g_autoptr (SwarfTrial) trial = connect_to (candidate, NULL);
  swarf_trial_start_judged (trial, "G1 X8 F120\nM2");
  for (int i = 0; i < 13; i++) {
    swarf_trial_pass (trial, 200 + i);
    /* The reports of that time are lost, too. */
    swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_SILENCE);
    stall (trial, 700);
    swarf_emulator_mend (trial->emulator);
  }
  swarf_trial_finish (trial);
}

typedef struct {
  SwarfWireDirection direction;
  guint n_copies;
  int n_moves_before;
} Mishap;

/* It strikes a message with a move for X, or the reply that follows. */
static void tap (SwarfWireDirection direction, GByteArray *bytes, gpointer data) {
  Mishap *self = data;
  if (direction == SWARF_WIRE_TO_CARD && self->n_moves_before > 0)
    self->n_moves_before -= bytes->len == 64 ? bytes->data[0] == 1 : bytes->data[1] == 0x08;
  if (self->n_moves_before != 0 || direction != self->direction)
    return;
  self->n_moves_before = -1;
  g_autofree guint8 *copy = g_memdup2 (bytes->data, bytes->len);
  guint n_bytes = bytes->len;
  g_byte_array_set_size (bytes, 0);
  for (guint i = 0; i < self->n_copies; i++)
    g_byte_array_append (bytes, copy, n_bytes);
}

/* At a steady speed all moves are alike, so only the counts show one too many or too few. */
static void test_mishaps (gconstpointer candidate) {
  for (int kind = 0; kind < 4; kind++) {
    for (int n_moves = 1; n_moves < 45; n_moves++) {
      g_autoptr (SwarfTrial) trial = connect_to (candidate, NULL);
      Mishap mishap = { kind % 2 == 0 ? SWARF_WIRE_TO_CARD : SWARF_WIRE_TO_HOST, kind & 2, n_moves };
      trial->emulator->tap = tap;
      trial->emulator->tap_data = &mishap;
      swarf_trial_start_judged (trial, "G1 X6 Y1 F1200\nX0 Y0\nM2");
      swarf_trial_wait_for_rest (trial, 300);
      trial->emulator->tap = NULL;
      g_assert_cmpint (mishap.n_moves_before, ==, -1);
      gboolean is_doubled = mishap.direction == SWARF_WIRE_TO_CARD && mishap.n_copies == 2;
      gboolean is_lost_in_burst = candidate == &hid && kind == 0 && n_moves <= 10;
      swarf_trial_assert (trial, trial->judge.strayed_ms == 0);
      if (is_doubled || (is_lost_in_burst && trial->status->state == SWARF_STATE_ALARM))
        await_alarm (trial, "does not hold the moves");
      else
        swarf_trial_finish (trial);
    }
  }
}

/* The task */

static const char *send (SwarfTrial *trial, const char *text, SwarfOutcome outcome) {
  swarf_trial_request (trial,
                       (SwarfRequest){ SWARF_REQUEST_CARD_TASK, .task = { g_strdup ("send"), g_strdup (text) } });
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  swarf_trial_assert (trial, trial->status->outcome == outcome);
  return trial->status->answer;
}

static void test_send (gconstpointer candidate) {
  g_autoptr (SwarfTrial) trial = connect_to (candidate, NULL);
  type (trial, "M3 S1000");
  swarf_assert_contains (send (trial, "8", SWARF_OUTCOME_FAILED), "hexadecimal");
  if (candidate == &hid) {
    swarf_assert_contains (send (trial, "fe01", SWARF_OUTCOME_FINISHED), "02 00 0A 04 A0 86 01 00");
    swarf_assert_contains (send (trial, "FE ED C0 DE", SWARF_OUTCOME_FAILED), "bootloader");
    swarf_assert_contains (send (trial, "73", SWARF_OUTCOME_FAILED), "hang");
    swarf_assert_contains (send (trial, "00 05", SWARF_OUTCOME_FAILED), "memory");
    send (trial, "01 13 C8 00 00 01", SWARF_OUTCOME_FINISHED);
  } else {
    swarf_assert_contains (send (trial, "88", SWARF_OUTCOME_FINISHED), "00 31 2E 35 2E 37");
    swarf_assert_contains (send (trial, "84", SWARF_OUTCOME_FAILED), "motors 0 to 3");
    send (trial, "A8 00 00  08 00C8 1000  09 0000 0001  0A 0000 0001", SWARF_OUTCOME_FINISHED);
  }
  g_assert_cmpint (trial->emulator->motors.motor[0], ==, 200);
  g_assert_cmpint (trial->emulator->outputs.spindle.direction, ==, SWARF_SPINDLE_CLOCKWISE);
  swarf_trial_ask (trial, SWARF_REQUEST_CONFIRM_POSITION);
  type (trial, "G0 X2 Y1");
  swarf_trial_assert_sound (trial);
}

int main (int argc, char **argv) {
  static const struct {
    const char *name;
    GTestDataFunc test;
    gboolean needs_hid;
  } cases[] = {
    { "old-firmware", test_old_firmware },
    { "bootloader", test_bootloader, TRUE },
    { "bad-profiles", test_bad_profiles },
    { "restart", test_restart },
    { "five-motors", test_five_motors, TRUE },
    { "pair", test_pair },
    { "currents", test_currents },
    { "wrapping-counts", test_wrapping_counts },
    { "high-acceleration", test_high_acceleration },
    { "spindle-speed", test_spindle_speed },
    { "torch", test_torch, TRUE },
    { "probe", test_probe },
    { "no-probe", test_no_probe },
    { "probe-in-silence", test_probe_in_silence },
    { "limit", test_limit },
    { "estop", test_estop },
    { "short-stalls", test_short_stalls },
    { "running-dry", test_running_dry },
    { "gap-in-reports", test_gap_in_reports },
    { "running-dry-slowly", test_running_dry_slowly },
    { "mishaps", test_mishaps },
    { "send", test_send },
  };
  swarf_test_init_isolated (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *hid_path = g_strconcat ("/toad4/hid/", cases[i].name, NULL);
    g_autofree char *serial_path = g_strconcat ("/toad4/serial/", cases[i].name, NULL);
    g_test_add_data_func (hid_path, &hid, cases[i].test);
    if (!cases[i].needs_hid)
      g_test_add_data_func (serial_path, &serial, cases[i].test);
  }
  return g_test_run ();
}
