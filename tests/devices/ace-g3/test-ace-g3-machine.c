/* All but streaming: connecting, the spindle, pins, switches, encoders and tasks. */
#include "devices/ace-g3/swarf-ace-bench.h"
#include "devices/ace-g3/swarf-ace-g3-card.h"
#include "devices/transport/swarf-emulator-link.h"

#define REPORT_BYTES 64

/* Behind the driver's back. It lets the reply go, as that of a doubled report. */
static void tell_card (SwarfTrial *trial, const char *command) {
  char report[REPORT_BYTES] = "";
  g_strlcpy (report, command, sizeof report);
  swarf_emulator_write (trial->emulator, report, sizeof report);
  swarf_trial_pass (trial, 2);
}

static const char *do_task (SwarfTrial *trial, const char *id, const char *argument, SwarfOutcome outcome) {
  swarf_trial_request (trial,
                       (SwarfRequest){ SWARF_REQUEST_CARD_TASK, .task = { g_strdup (id), g_strdup (argument) } });
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  swarf_trial_assert (trial, trial->status->outcome == outcome);
  return trial->status->answer;
}

static void home (SwarfTrial *trial) {
  swarf_trial_ask (trial, SWARF_REQUEST_HOME);
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  swarf_trial_assert (trial, trial->status->outcome == SWARF_OUTCOME_FINISHED);
}

static void step_x (SwarfTrial *trial, double distance_mm) {
  swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_X, distance_mm, 10.0 } });
}

/* Connecting */

static void note_commands (SwarfWireDirection direction, GByteArray *bytes, gpointer commands) {
  if (direction == SWARF_WIRE_TO_CARD)
    g_string_append_printf (commands, "%s ", (const char *)bytes->data);
}

static void test_handshake (void) {
  g_autoptr (GString) commands = g_string_new (NULL);
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_new (NULL);
  trial->emulator->tap = note_commands;
  trial->emulator->tap_data = commands;
  swarf_trial_connect (trial);
  g_assert_true (g_str_has_prefix (commands->str, "M291 M409 "));
  g_assert_null (strstr (commands->str, "M300"));
  g_assert_cmpstr (trial->status->identity, ==, "ACE-G3 V1.00 (emulated)");
}

typedef struct {
  SwarfEmulator emulator;
  const char *answer;
  char report[REPORT_BYTES];
  guint n_bytes;
} Stranger;

static void stranger_receive (SwarfEmulator *emulator, guint8 byte) {
  Stranger *self = (Stranger *)emulator;
  self->report[self->n_bytes++ % REPORT_BYTES] = (char)byte;
  if (self->n_bytes % REPORT_BYTES != 0)
    return;
  g_assert_true (g_str_equal (self->report, "M291") || g_str_equal (self->report, "M409"));
  if (self->answer != NULL) {
    g_strlcpy (self->report, self->answer, REPORT_BYTES);
    swarf_emulator_reply (emulator, self->report, REPORT_BYTES);
  }
}

static void stranger_rest (SwarfEmulator *emulator) {
}

/* Another HID device hears nothing but the two queries. */
static void test_stranger (void) {
  static const SwarfEmulatorClass class = { stranger_receive, stranger_rest, stranger_rest, stranger_rest };
  static const char *const answers[] = { NULL, "", "?Unknown", "OK", "7", "\x01\xFE" };
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (answers); i++) {
    g_autoptr (SwarfEmulator) emulator = swarf_emulator_alloc (&class, sizeof (Stranger), profile, SWARF_EMULATOR_HID);
    ((Stranger *)emulator)->answer = answers[i];
    g_autoptr (SwarfDevice) device = swarf_ace_g3_card.new_driver (swarf_emulator_link_new (emulator), profile, NULL);
    for (gint64 now_us = 0; now_us < G_USEC_PER_SEC; now_us += 1000)
      device->class->poll (device, now_us);
    g_assert_cmpint (device->status.link, ==, SWARF_LINK_FAULT);
    swarf_assert_contains (device->status.fault,
                           answers[i] == NULL ? "No Arcus ACE-G3 card answers" : "it is no Arcus");
  }
}

/* Another program has left it in other modes, with a move in its buffer and an output on. */
static void test_card_left_untidy (void) {
  static const char *const commands[] = { "G0F1000A0", "G52X0.0001", "G20",    "G91",     "M8",
                                          "M401",      "M400",       "G1X1F1", "M160=10", "M311=1" };
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_new (NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    tell_card (trial, commands[i]);
  swarf_trial_connect (trial);
  swarf_trial_assert (trial, trial->judge.moved_ms == 0 && swarf_trial_is_switched_off (trial));
  g_assert_cmpstr (do_task (trial, "send", "M194", SWARF_OUTCOME_FINISHED), ==, "0");
  g_assert_cmpfloat_with_epsilon (swarf_ace_bench_run (trial, "G1 X10 F600\nM2"), 1.1, 0.1);
}

static void test_restart (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect (NULL);
  swarf_ace_bench_run (trial, "G0 X5\nM2");
  swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_UNPLUG);
  swarf_ace_bench_assert_alarm (trial, "was lost");
  swarf_emulator_mend (trial->emulator);
  swarf_ace_bench_reset (trial);
  g_assert_null (strstr (trial->log->str, "switched off"));
  swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_RESET);
  swarf_ace_bench_assert_alarm (trial, "restarted");
  swarf_ace_bench_reset (trial);
  swarf_assert_contains (trial->log->str, "switched off");
}

static void test_bad_profiles (void) {
  static const char *const cases[][2] = {
    { "[axis.a]\nenabled=true\n", "uses motor A" },
    { "[axis.y]\ntandem-motor=b\n", "uses motor B" },
    { "[ace-g3]\nspindle-output=2\n", "DO2 to both spindle and coolant" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (SwarfProfile) profile = swarf_test_profile_new (cases[i][0]);
    g_autoptr (SwarfEmulator) emulator = swarf_ace_g3_emulator_new (profile);
    g_autoptr (GError) error = NULL;
    g_assert_null (swarf_ace_g3_card.new_driver (swarf_emulator_link_new (emulator), profile, &error));
    swarf_assert_contains (error->message, cases[i][1]);
  }
}

/* Outputs */

/* The card objects to an M3 or M4 before the spindle has run down. At each move it must be up to speed again. */
static void test_spindle (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect ("[spindle]\nmax-speed=10000\nramp-time=1\n");
  static const char *const cases[][2] = {
    { "M3 S8000", "8000" }, { "S9000", "9000" }, { "S4000", "4000" }, { "M4", "4000" }, { "S0", "0" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    swarf_ace_bench_type (trial, cases[i][0]);
    swarf_trial_pass (trial, i + 1 == G_N_ELEMENTS (cases) ? 400 : 0);
    g_assert_cmpstr (do_task (trial, "send", "M214", SWARF_OUTCOME_FINISHED), ==, cases[i][1]);
  }
}

static void test_stepper_spindle (void) {
  g_autoptr (SwarfTrial) trial =
      swarf_ace_bench_connect ("[spindle]\nramp-time=1\nstepper-output=spindle\nstepper-steps=3200\n");
  g_assert_cmpfloat (g_ascii_strtod (do_task (trial, "send", "M310", SWARF_OUTCOME_FINISHED), NULL), ==, 3200);
  g_assert_cmpfloat (*swarf_ace_g3_emulator_get_flash (trial->emulator, 310), ==, 200);
}

static void test_spindle_without_ratio (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_new (NULL);
  swarf_ace_bench_flash (trial, 310, 0);
  swarf_trial_connect (trial);
  swarf_trial_start (trial, SWARF_REQUEST_RUN, "M3 S1000\nG1 X5 F600\nM2");
  swarf_ace_bench_assert_alarm (trial, "M310");
  g_assert_cmpint (trial->judge.moved_ms, ==, 0);
}

/* M100 gives DO1 as 1, DO2 as 2, DO3 as 4 and DO4 as 8. */
static void test_pins (void) {
  static const char *const cases[][3] = {
    { "", "M7", "1" },
    { "", "M8", "2" },
    { "", "M64 P3", "4" },
    { "[ace-g3]\nflood-output=4\n", "M8", "8" },
    { "[ace-g3]\nmist-output=3\n", "M7", "4" },
    { "[ace-g3]\nmist-output=0\n", "M64 P1", "1" },
    { "[ace-g3]\nspindle-output=3\n", "M3 S100", "4" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect (cases[i][0]);
    swarf_ace_bench_type (trial, cases[i][1]);
    g_assert_cmpstr (do_task (trial, "send", "M100", SWARF_OUTCOME_FINISHED), ==, cases[i][2]);
  }
}

/* To within a segment and a few exchanges, at 20 mm/s. */
static void test_output_in_motion (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect (NULL);
  swarf_trial_start_judged (trial, "G1 X10 F1200\nM62 P4\nG1 X20\nM2");
  while (swarf_trial_get_switches (trial).digital != 1 << 4)
    swarf_trial_wait (trial, SWARF_STATE_RUNNING);
  g_assert_cmpfloat_with_epsilon (swarf_trial_get_motors (trial).axis[0], 10.0, 0.3);
  swarf_trial_finish (trial);
}

/* Inputs */

static void test_estop (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect ("[ace-g3]\nestop-input=2\n");
  trial->world->inputs.digital = 1 << 1 | 1 << 3;
  swarf_ace_bench_type (trial, "M3 S100 M8\nG0 X1");
  trial->world->inputs.digital = 1 << 2;
  swarf_ace_bench_assert_alarm (trial, "emergency stop");
  swarf_trial_ask (trial, SWARF_REQUEST_RESET);
  swarf_trial_assert (trial, swarf_ace_bench_wait (trial) == SWARF_STATE_ALARM);
}

static void test_way_off_limit (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect (NULL);
  trial->world->motor[0].high_limit_steps = 400;
  step_x (trial, 5);
  swarf_ace_bench_assert_alarm (trial, "imit");
  swarf_ace_bench_reset (trial);
  swarf_assert_contains (trial->log->str, "X is on a limit switch. Jog off it");
  gint64 steps = trial->emulator->motors.motor[0];
  step_x (trial, 1);
  swarf_ace_bench_assert_alarm (trial, "jog the other way");
  swarf_ace_bench_reset (trial);
  step_x (trial, -1);
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  g_assert_cmpint (trial->emulator->motors.motor[0], ==, steps - 200);
}

static void test_encoders (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect ("[ace-g3]\nencoder-x=2.5\nencoder-y=-4\nencoder-z=1\n");
  swarf_ace_bench_run (trial, "G0 X10 Y5 Z-2\nM2");
  g_assert_cmphex (trial->status->encoder_motors, ==, 7);
  g_assert_cmpmem (&trial->status->encoders, sizeof (SwarfSteps), &((SwarfSteps){ { 5000, 4000, -400 } }),
                   sizeof (SwarfSteps));
  home (trial);

  /* A motor that stalls is caught long before the end of the move. */
  swarf_ace_g3_emulator_get_traits (trial->emulator)->stalled_motors = 1 << SWARF_AXIS_Y;
  swarf_trial_start (trial, SWARF_REQUEST_RUN, "G1 X50 Y50 F1200\nM2");
  swarf_ace_bench_assert_alarm (trial, "encoder shows that Y");
  g_assert_cmpfloat (swarf_trial_get_motors (trial).axis[0], <, -6.0);
}

static void test_encoder_tolerance (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect ("[ace-g3]\nencoder-x=1\nencoder-tolerance=0.3\n");
  swarf_ace_g3_emulator_get_traits (trial->emulator)->stalled_motors = 1 << SWARF_AXIS_X;
  step_x (trial, 0.25);
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  step_x (trial, 0.1);
  swarf_ace_bench_assert_alarm (trial, "X is 0.35 mm from");
}

/* Homing and soft limits */

static void test_home_switches (void) {
  static const char *const profiles[] = { "[axis.x]\nhome-switch=high\n", "[ace-g3]\nhomes-on-limits=true\n",
                                          "[axis.x]\nbacklash=0.2\n" };
  for (gsize i = 0; i < G_N_ELEMENTS (profiles); i++) {
    g_autoptr (SwarfTrial) trial = swarf_ace_bench_new (profiles[i]);
    /* X starts half a millimetre into its switch, so home is 1.5 mm up. */
    swarf_world_displace (trial->world, SWARF_AXIS_X, -2300);
    swarf_trial_connect (trial);
    g_assert_cmphex (trial->status->inputs.home_switches, ==, 1);
    home (trial);
    g_assert_cmpfloat_with_epsilon (swarf_trial_get_motors (trial).axis[0], 1.5,
                                    0.001 + trial->profile->axes[0].backlash);
    g_assert_cmpstr (do_task (trial, "send", "M318", SWARF_OUTCOME_FINISHED), ==, i == 1 ? "0" : "1");
  }
}

/* X counts from its switch at -11, so its travel ends at the card's 71. */
static void test_soft_limits (void) {
  for (int is_on = 0; is_on < 2; is_on++) {
    g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect (is_on ? NULL : "[ace-g3]\nsoft-limits=false\n");
    trial->world->motor[0].has_limits = FALSE;
    home (trial);
    swarf_ace_bench_run (trial, "G0 X60 Y60 Z-30\nX-10 Y-10 Z5\nM2");
    swarf_trial_request (
        trial, (SwarfRequest){ SWARF_REQUEST_CARD_TASK, .task = { g_strdup ("send"), g_strdup ("G0X73F50") } });
    if (is_on)
      swarf_ace_bench_assert_alarm (trial, "Soft limit");
    else
      swarf_trial_wait (trial, SWARF_STATE_IDLE);
    g_assert_cmpfloat_with_epsilon (swarf_trial_get_motors (trial).axis[0], is_on ? -10.0 : 62.0, 1e-9);
  }
}

/* Tasks */

static void test_raw_commands (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect (NULL);
  swarf_ace_bench_type (trial, "M3 S500 M8");
  static const char *const commands[] = { "G20", "G91", "M160=5", "M5", "M9", "M402", "M403", "M2", "M302=1", "M410" };
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++) {
    do_task (trial, "send", commands[i], SWARF_OUTCOME_FINISHED);
    SwarfOutputs outputs = swarf_trial_get_outputs (trial);
    swarf_trial_assert (trial, outputs.spindle.rpm == 500 && outputs.coolant.flood);
    swarf_ace_bench_type (trial, i % 2 == 0 ? "G0 X1" : "G0 X2");
  }
  swarf_assert_contains (do_task (trial, "send", "G18", SWARF_OUTCOME_FAILED), "?49-Unknown G-code number");
  static const char *const bad[] = { "", "M8\nM9", "M8\n", "Ø",
                                     "G1X1111111111111111111111111111111111111111111111111111111111111" };
  for (gsize i = 0; i < G_N_ELEMENTS (bad); i++)
    swarf_assert_contains (do_task (trial, "send", bad[i], SWARF_OUTCOME_FAILED), "1 to 63 plain characters");
  do_task (trial, "send", "G0Z-2F20", SWARF_OUTCOME_FINISHED);
  g_assert_cmpfloat_with_epsilon (trial->status->machine_position.axis[2], -2.0, 1e-9);
}

static void test_parameters (void) {
  g_autoptr (SwarfTrial) trial = swarf_ace_bench_connect (NULL);
  const double *flash = swarf_ace_g3_emulator_get_flash (trial->emulator, 302);
  g_assert_cmpstr (do_task (trial, "set-parameter", "m302 = 2540,5", SWARF_OUTCOME_FINISHED), ==,
                   "M302=2540.500\tX steps per unit\n");
  do_task (trial, "set-parameter", "M302=2540", SWARF_OUTCOME_FINISHED);
  do_task (trial, "set-parameter", "M301=1", SWARF_OUTCOME_FINISHED);
  swarf_ace_bench_run (trial, "G0 X3 Y2\nM2");
  swarf_assert_contains (do_task (trial, "parameters", "", SWARF_OUTCOME_FINISHED),
                         "\nM302=2540\tX steps per unit\nM303=200\t");
  g_autoptr (SwarfProfile) profile =
      swarf_profile_parse (do_task (trial, "profile", "", SWARF_OUTCOME_FINISHED), "card", NULL);
  g_assert_cmpfloat (profile->axes[0].steps_per_unit, ==, 100);
  g_assert_cmpfloat (*flash, ==, 200);
  do_task (trial, "store", "", SWARF_OUTCOME_FINISHED);
  g_assert_cmpfloat (*flash, ==, 2540);

  static const char *const bad[][2] = {
    { "", "as in M302=400" },         { "=1", "as in M302=400" },       { "M402=1", "as in M302=400" },
    { "M302=0", "from 0.001 to" },    { "M302=x", "from 0.001 to" },    { "M305=1.5", "whole number" },
    { "M311=1", "from the profile" }, { "M306=1", "from the profile" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (bad); i++)
    swarf_assert_contains (do_task (trial, "set-parameter", bad[i][0], SWARF_OUTCOME_FAILED), bad[i][1]);
  swarf_trial_assert_sound (trial);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/ace-g3/connect/handshake", test_handshake);
  g_test_add_func ("/ace-g3/connect/stranger", test_stranger);
  g_test_add_func ("/ace-g3/connect/card-left-untidy", test_card_left_untidy);
  g_test_add_func ("/ace-g3/connect/restart", test_restart);
  g_test_add_func ("/ace-g3/connect/bad-profiles", test_bad_profiles);
  g_test_add_func ("/ace-g3/outputs/spindle", test_spindle);
  g_test_add_func ("/ace-g3/outputs/stepper-spindle", test_stepper_spindle);
  g_test_add_func ("/ace-g3/outputs/spindle-without-ratio", test_spindle_without_ratio);
  g_test_add_func ("/ace-g3/outputs/pins", test_pins);
  g_test_add_func ("/ace-g3/outputs/in-motion", test_output_in_motion);
  g_test_add_func ("/ace-g3/inputs/estop", test_estop);
  g_test_add_func ("/ace-g3/inputs/way-off-limit", test_way_off_limit);
  g_test_add_func ("/ace-g3/inputs/encoders", test_encoders);
  g_test_add_func ("/ace-g3/inputs/encoder-tolerance", test_encoder_tolerance);
  g_test_add_func ("/ace-g3/homing/switches", test_home_switches);
  g_test_add_func ("/ace-g3/homing/soft-limits", test_soft_limits);
  g_test_add_func ("/ace-g3/tasks/raw-commands", test_raw_commands);
  g_test_add_func ("/ace-g3/tasks/parameters", test_parameters);
  return g_test_run ();
}
