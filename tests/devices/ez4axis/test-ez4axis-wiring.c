/* What the settings say is plugged into the card: motors, switches, outputs, inputs and encoders. */
#include "devices/ez4axis/swarf-ez4axis-card.h"
#include "devices/ez4axis/swarf-ez4axis-trial.h"
#include "devices/transport/swarf-emulator-link.h"

static void test_refusals (void) {
  static const char *const cases[][2] = {
    { "second-board=true\nsecond-address=1", "different addresses" },
    { "framing=dt\n[axis.b]\nenabled=true", "need OEM" },
    { "spindle-output=3", "second-board" },
    { "estop-input=5", "second-board" },
    { "coolant-output=1", "different outputs" },
    { "x-index-counts=100", "needs an encoder" },
    { "y-encoder=count\n[axis.y]\nhome-switch=low\nhome-upwards=true", "low counts" },
    { "[axis.x]\ntandem-motor=b", "two motors of X" },
    { "[axis.z]\nmax-acceleration=3", "acceleration of Z" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *text = g_strconcat ("[ez4axis]\n", cases[i][0], NULL);
    g_autoptr (SwarfProfile) profile = swarf_test_profile_new (text);
    g_autoptr (SwarfEmulator) emulator = swarf_ez4axis_card.new_emulator (profile);
    g_autoptr (GError) error = NULL;
    g_assert_null (swarf_ez4axis_card.new_driver (swarf_emulator_link_new (emulator), profile, &error));
    swarf_assert_contains (error->message, cases[i][1]);
  }
}

static void expect_no_connection (SwarfTrial *trial, const char *words) {
  swarf_trial_request (
      trial, (SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { trial->device, swarf_profile_ref (trial->profile),
                                                                 swarf_work_state_new () } });
  swarf_trial_wait (trial, SWARF_STATE_ALARM);
  swarf_assert_contains (trial->log->str, words);
}

static void test_wrong_card (void) {
  g_autoptr (SwarfTrial) old = swarf_ez4axis_trial_new ("");
  swarf_ez4axis_emulator_get_quirks (old->emulator)->identity = "EZController AllMotion V7.50h5 12-18-12";
  expect_no_connection (old, "7.60 or later");
  g_autoptr (SwarfTrial) silent = swarf_ez4axis_trial_new ("");
  swarf_emulator_inject (silent->emulator, SWARF_EMULATOR_SILENCE);
  expect_no_connection (silent, "No EZ4AXIS card answers");
}

/* The last axis to be set up stays selected, so each machine here ends in the one that is asked about. */
static void test_currents (void) {
  for (guint axis = 0; axis < SWARF_N_AXES; axis++) {
    g_autoptr (GString) text = g_string_new (NULL);
    g_string_printf (text, "%c-move-current=61\n%c-hold-current=23\n", "xyzabc"[axis], "xyzabc"[axis]);
    for (guint i = 0; i < SWARF_N_AXES; i++)
      g_string_append_printf (text, "[axis.%c]\nenabled=%s\n", "xyzabc"[i], i <= axis ? "true" : "false");
    g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected (text->str);
    g_assert_cmpstr (swarf_ez4axis_trial_do (trial, "send", axis < 4 ? "/1?m" : "/2?m"), ==, "61");
    g_assert_cmpstr (swarf_ez4axis_trial_do (trial, "send", axis < 4 ? "/1?h" : "/2?h"), ==, "23");
  }
}

static void test_outputs (void) {
  g_autoptr (SwarfTrial) trial =
      swarf_ez4axis_trial_new_connected ("second-board=true\nspindle-output=4\ncoolant-output=1");
  swarf_ez4axis_trial_type (trial, "M3 S100\nM8\nM64 P3");
  g_assert_cmpuint (swarf_ez4axis_trial_count_sent (trial, "/1J1R"), ==, 1);
  g_assert_cmpuint (swarf_ez4axis_trial_count_sent (trial, "/2J2R"), ==, 1);
  g_assert_cmpuint (swarf_ez4axis_trial_count_sent (trial, "/2J3R"), ==, 1);

  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G1 X5 F600\nM62 P2\nX10");
  while ((trial->emulator->switches.digital & 1 << 2) == 0)
    swarf_trial_wait (trial, SWARF_STATE_RUNNING);
  g_assert_cmpfloat (swarf_trial_get_motors (trial).axis[SWARF_AXIS_X], ==, 5.0);
  swarf_trial_finish (trial);

  /* Closing the connection leaves no time for replies. */
  swarf_machine_free (trial->machine);
  trial->machine = swarf_machine_new ();
  swarf_emulator_advance (trial->emulator, (trial->now_ms + 100) * 1000);
  g_assert_true (swarf_trial_is_switched_off (trial));
}

static void test_no_outputs (void) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected ("spindle-output=0\ncoolant-output=0");
  g_assert_cmphex (trial->status->device.abilities & (SWARF_CAN_SPINDLE | SWARF_CAN_FLOOD), ==, 0);
  g_assert_cmphex (~trial->status->device.missing_pins.digital_out, ==, 1 << 1 | 1 << 2);
}

static void test_inputs (void) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected (
      "second-board=true\ninput-1-threshold=0.5\ninput-2-threshold=2.5\ninput-3-threshold=0.7\ninput-4-threshold=3");
  static const double volts[] = { 0, 0.6, 2.4, 0.8, 2.9, 0.4, 2.6, 0.65, 3.1 };
  memcpy (trial->world->inputs.analog, volts, sizeof volts);
  swarf_trial_pass (trial, 500);
  const SwarfInputs *inputs = &trial->device->status.inputs;
  g_assert_cmphex (inputs->digital, ==, 1 << 1 | 1 << 3 | 1 << 6 | 1 << 8);
  for (gsize i = 1; i < G_N_ELEMENTS (volts); i++)
    g_assert_cmpfloat_with_epsilon (inputs->analog[i], volts[i], 0.001);
}

/* 2 V are 9920 on the card's scale. */
static void test_switch_threshold (void) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected ("switch-threshold=2");
  g_assert_cmpstr (swarf_ez4axis_trial_do (trial, "send", "?aat"), ==, "9920,9920,9920,9920,9920,9920,6144,6144");
}

static void test_estop (void) {
  g_autoptr (SwarfTrial) trial =
      swarf_ez4axis_trial_new_connected ("second-board=true\nestop-input=6\nestop-high=false");
  g_assert_cmpstr (swarf_ez4axis_trial_do (trial, "send", "/2?4"), ==, "2");
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "M3 S100\nG1 X50 F600");
  swarf_trial_pass (trial, 500);
  swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_ESTOP);
  g_assert_cmpint (swarf_trial_wait_for_rest (trial, 200), <, 70);
  swarf_ez4axis_trial_expect_alarm (trial, "emergency stop");
  g_assert_true (swarf_trial_is_switched_off (trial));
}

/* Returns how far X ran past its switch, at 20 mm/s.  */
static double hit_limit (const char *more, gint64 limit_steps) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected (more);
  trial->world->motor[SWARF_AXIS_X].high_limit_steps = limit_steps;
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G1 X30 F1200");
  swarf_ez4axis_trial_expect_alarm (trial, "limit switch of motor X");
  swarf_trial_wait_for_rest (trial, 200);
  gint64 stop_steps = trial->emulator->motors.motor[0];

  swarf_ez4axis_trial_reset (trial);
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G0 X30 Y5");
  swarf_ez4axis_trial_expect_alarm (trial, "limit switch of motor X");
  g_assert_cmpint (trial->emulator->motors.motor[0], ==, stop_steps);
  swarf_ez4axis_trial_reset (trial);
  swarf_ez4axis_trial_type (trial, "G0 X0\nX1");
  return (double)(stop_steps - limit_steps) * SWARF_TRIAL_STEP_MM;
}

static void test_limits (void) {
  double watched_mm = 0.0, braked_mm = 0.0;
  for (gint64 steps = 1000; steps < 1500; steps += 40) {
    double run_mm = hit_limit ("limit-switches=low", steps);
    watched_mm = MAX (watched_mm, run_mm);
    run_mm = hit_limit ("limit-switches=high\ncard-brakes-at-limits=true\n[axis.x]\nhome-switch=none", steps);
    braked_mm = MAX (braked_mm, run_mm);
  }
  g_test_message ("Past a limit at 20 mm/s: %.2f mm, or %.2f mm if the card brakes", watched_mm, braked_mm);
  g_assert_cmpfloat (watched_mm, <, 3.0);
  /* L65 stops V4000 in 81 steps. The emulator adds up to two ticks of a step each, and rounds twice. */
  g_assert_cmpfloat (braked_mm, <=, 85 * SWARF_TRIAL_STEP_MM);
}

/* Homing */

static void home_x (SwarfTrial *trial) {
  swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_HOME, .axes = 1 << SWARF_AXIS_X });
}

static void assert_homed_at (SwarfTrial *trial, gint64 steps) {
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  swarf_trial_assert (trial, trial->status->outcome == SWARF_OUTCOME_FINISHED && trial->emulator->violations->len == 0);
  g_assert_cmpint (trial->emulator->motors.motor[0], ==, steps);
}

/* The switch is at -2200 steps, and the axis pulls off by 200. The emulator's index is a third of a turn above it. */
static void test_home_to_index (void) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected (
      "x-encoder=report\nx-encoder-ratio=2\nx-index-counts=600\nlimit-switches=low\ncard-brakes-at-limits=true");
  home_x (trial);
  assert_homed_at (trial, -2200 + 600 / 3 + 200);
  swarf_ez4axis_trial_type (trial, "G0 X0");
}

static void watch_gantry (const SwarfEmulator *emulator, gpointer data) {
  gint64 *worst_steps = data;
  *worst_steps = MAX (*worst_steps, ABS (emulator->motors.motor[0] - emulator->motors.motor[3]));
}

/* The second motor's switch is 100 steps further. At 10 mm/s a motor brakes in 20 steps. */
static void test_home_gantry (void) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected ("[axis.x]\ntandem-motor=a\nhome-switch=high");
  gint64 worst_steps = 0;
  swarf_world_displace (trial->world, 3, 100);
  trial->emulator->observer = watch_gantry;
  trial->emulator->observer_data = &worst_steps;
  home_x (trial);
  assert_homed_at (trial, -2000);
  trial->emulator->observer = NULL;
  g_assert_cmpint (trial->emulator->motors.motor[3], ==, -2100);
  g_assert_cmpint (worst_steps, <=, 100 + 25);
}

static void drop_errors (SwarfWireDirection direction, GByteArray *bytes, gpointer data) {
  if (direction == SWARF_WIRE_TO_HOST && (bytes->data[3] & 0x0F) != 0)
    g_byte_array_set_size (bytes, 0);
}

static void test_late_error (void) {
  for (guint is_lost = 0; is_lost < 2; is_lost++) {
    g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected ("[axis.x]\nhome-speed=50");
    trial->world->motor[SWARF_AXIS_X] = (SwarfWorldMotor){ 0 };
    trial->emulator->tap = is_lost ? drop_errors : NULL;
    home_x (trial);
    swarf_trial_wait (trial, SWARF_STATE_ALARM);
    swarf_assert_contains (trial->log->str, is_lost ? "X did not find its home switch" : "error 1, after “aM1");
  }
}

/* Encoders */

/* At four microsteps a count, 500 mm/s² of 200 counts are L262. The speed stays in counts. */
static void test_encoder_counts (void) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected ("x-encoder=count\ny-encoder=count\n"
                                                                    "y-encoder-ratio=4\n[axis.y]\nhome-switch=none");
  swarf_trial_start_judged (trial, "G1 Y20 F1200\nX15 Y3\nM2");
  swarf_trial_finish (trial);
  g_assert_cmpuint (swarf_ez4axis_trial_count_sent (trial, "V,4000,,L,262,,"), ==, 1);
  swarf_ez4axis_emulator_slip (trial->emulator, SWARF_AXIS_X, -300);
  swarf_trial_pass (trial, 500);
  g_assert_cmpint (trial->status->state, ==, SWARF_STATE_IDLE);
  g_assert_cmphex (trial->device->status.encoder_motors, ==, 3);
  g_assert_cmpint (trial->device->status.encoders.motor[0], ==, 2700);
  g_assert_cmpint (trial->device->status.encoders.motor[1], ==, -600);
}

static void test_overload_report (void) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected ("x-encoder=report\nencoder-deadband=10");
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G1 X30 Y10 F600");
  swarf_trial_pass (trial, 300);
  swarf_ez4axis_emulator_slip (trial->emulator, SWARF_AXIS_X, -10);
  swarf_trial_pass (trial, 300);
  g_assert_cmpint (trial->status->state, ==, SWARF_STATE_RUNNING);
  swarf_ez4axis_emulator_slip (trial->emulator, SWARF_AXIS_X, -1);
  swarf_ez4axis_trial_expect_alarm (trial, "overloaded");
  swarf_ez4axis_trial_reset (trial);
  swarf_ez4axis_trial_type (trial, "G0 X1");
  g_assert_cmpint (trial->emulator->motors.motor[0], ==, 200);
}

static void test_correction (void) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected ("x-encoder=correct\nencoder-retries=2");
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G1 X10 F600");
  swarf_trial_pass (trial, 500);
  swarf_ez4axis_emulator_slip (trial->emulator, SWARF_AXIS_X, -80);
  swarf_trial_wait (trial, SWARF_STATE_IDLE);
  g_assert_cmpint (trial->emulator->motors.motor[0], ==, 2000);
  for (int n_retries = 0; n_retries < 2; n_retries++) {
    swarf_ez4axis_emulator_slip (trial->emulator, SWARF_AXIS_X, 300);
    swarf_trial_pass (trial, 1000);
    g_assert_cmpint (trial->emulator->motors.motor[0], ==, 2000);
    g_assert_cmpint (trial->status->state, ==, SWARF_STATE_IDLE);
  }
  swarf_ez4axis_emulator_slip (trial->emulator, SWARF_AXIS_X, 300);
  swarf_ez4axis_trial_expect_alarm (trial, "overloaded");

  swarf_ez4axis_trial_reset (trial);
  swarf_ez4axis_emulator_get_quirks (trial->emulator)->jammed_motors = 1;
  swarf_trial_start (trial, SWARF_REQUEST_MDI, "G1 X30 F600");
  swarf_ez4axis_trial_expect_alarm (trial, "overloaded");
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/ez4axis/wiring/refusals", test_refusals);
  g_test_add_func ("/ez4axis/wiring/wrong-card", test_wrong_card);
  g_test_add_func ("/ez4axis/wiring/currents", test_currents);
  g_test_add_func ("/ez4axis/wiring/outputs", test_outputs);
  g_test_add_func ("/ez4axis/wiring/no-outputs", test_no_outputs);
  g_test_add_func ("/ez4axis/wiring/inputs", test_inputs);
  g_test_add_func ("/ez4axis/wiring/switch-threshold", test_switch_threshold);
  g_test_add_func ("/ez4axis/wiring/estop", test_estop);
  g_test_add_func ("/ez4axis/wiring/limits", test_limits);
  g_test_add_func ("/ez4axis/wiring/home-to-index", test_home_to_index);
  g_test_add_func ("/ez4axis/wiring/home-gantry", test_home_gantry);
  g_test_add_func ("/ez4axis/wiring/late-error", test_late_error);
  g_test_add_func ("/ez4axis/wiring/encoder-counts", test_encoder_counts);
  g_test_add_func ("/ez4axis/wiring/overload-report", test_overload_report);
  g_test_add_func ("/ez4axis/wiring/correction", test_correction);
  return g_test_run ();
}
