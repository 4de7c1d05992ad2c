#include "devices/ez4axis/swarf-ez4axis-trial.h"

static void test_send (gconstpointer framing) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected (framing);
  swarf_ez4axis_trial_type (trial, "M3 S100");
  swarf_ez4axis_trial_do (trial, "send", "/1aM1V2000P400J0m99F1R");
  g_assert_cmpfloat (trial->status->machine_position.axis[SWARF_AXIS_X], ==, 2.0);
  g_assert_cmpint (trial->emulator->outputs.spindle.direction, ==, SWARF_SPINDLE_CLOCKWISE);
  g_assert_cmpstr (swarf_ez4axis_trial_do (trial, "send", "?aA"), ==, "400,0,0,0");
  swarf_ez4axis_trial_do (trial, "send", "/_P200,,,R");
  swarf_trial_ask (trial, SWARF_REQUEST_CONFIRM_POSITION);
  swarf_trial_start_judged (trial, "G0 X5 Y1\nM2");
  swarf_trial_finish (trial);
}

static void test_errors (gconstpointer framing) {
  static const char *const cases[][3] = {
    { "send", "Y1R", "did not understand" },
    { "send", "V70000R", "out of range" },
    { "send", "aM1f1Z100R", "did not find" },
    { "send", "/5Q", "No reply" },
    { "send", "", "Give a command" },
    { "send", "Q/2P0R", "second slash" },
    { "send", "Q\rP0R", "plain ASCII" },
    { "baud", "12345", "must be 9600" },
    { "store-program", "16 A0", "from 0 to 15" },
    { "store-program", "1 A0RA1", "R is none" },
    { "store-program", "1 5A0", "commands" },
    { "store-program", "1 M1M1M1M1M1M1M1M1M1M1M1M1M1M1M1M1M1M1M1M1M1M1M1M1M1M1", "at most 25" },
    { "run-program", "1 2", "slot" },
    { "read-program", "-1", "slot" },
  };
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected (framing);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    swarf_assert_contains (swarf_ez4axis_trial_fail_to (trial, cases[i][0], cases[i][1]), cases[i][2]);
  g_ptr_array_set_size (trial->emulator->violations, 0);
  swarf_trial_ask (trial, SWARF_REQUEST_CONFIRM_POSITION);
  swarf_trial_start_judged (trial, "G0 X5 Y1\nM2");
  swarf_trial_finish (trial);
}

static void test_programs (gconstpointer framing) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected (framing);
  swarf_ez4axis_trial_do (trial, "store-program", "13 aM1gP100M20G4R");
  swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_RESET);
  swarf_trial_wait (trial, SWARF_STATE_ALARM);
  swarf_ez4axis_trial_reset (trial);
  g_assert_cmpstr (swarf_ez4axis_trial_do (trial, "read-program", "13"), ==, "aM1gP100M20G4");
  g_assert_cmpint (trial->judge.moved_ms, ==, 0);
  swarf_ez4axis_trial_do (trial, "run-program", "13");
  g_assert_cmpint (trial->emulator->motors.motor[0], ==, 400);
  g_assert_cmpfloat (trial->status->machine_position.axis[SWARF_AXIS_X], ==, 2.0);
  swarf_ez4axis_trial_do (trial, "store-program", "13");
  g_assert_cmpstr (swarf_ez4axis_trial_do (trial, "read-program", "13"), ==, "");
}

static void test_endless_program (gconstpointer framing) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected (framing);
  swarf_ez4axis_trial_do (trial, "store-program", "1 J3gP100D100G0");
  swarf_trial_request (trial,
                       (SwarfRequest){ SWARF_REQUEST_CARD_TASK, .task = { g_strdup ("run-program"), g_strdup ("1") } });
  swarf_trial_pass (trial, 3000);
  swarf_trial_assert (trial, trial->judge.moved_ms > trial->now_ms - 100);
  swarf_trial_ask (trial, SWARF_REQUEST_STOP);
  g_assert_cmpint (swarf_trial_wait_for_rest (trial, 1000), <, 100);
  g_assert_true (swarf_trial_is_switched_off (trial));
}

static void test_baud (gconstpointer framing) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected (framing);
  g_assert_cmpuint (trial->emulator->baud, ==, 115200);
  swarf_ez4axis_trial_do (trial, "baud", "38400");
  g_assert_cmpuint (trial->emulator->baud, ==, 38400);
  swarf_trial_start_judged (trial, "G0 X15 Y1\nM2");
  swarf_trial_finish (trial);
  swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_UNPLUG);
  swarf_ez4axis_trial_expect_alarm (trial, "lost");
  swarf_emulator_mend (trial->emulator);
  swarf_ez4axis_trial_reset (trial);
  g_assert_cmpuint (trial->emulator->baud, ==, 115200);
  g_assert_cmpfloat (trial->status->machine_position.axis[SWARF_AXIS_X], ==, 15.0);
}

static void test_boards (void) {
  g_autoptr (SwarfTrial) trial = swarf_ez4axis_trial_new_connected ("address=3\nsecond-board=true\nsecond-address=16");
  swarf_ez4axis_emulator_get_quirks (trial->emulator)->identity = "AllMotion V7.99";
  g_assert_cmpstr (swarf_ez4axis_trial_do (trial, "boards", ""), ==, "3\tAllMotion V7.99\n16\tAllMotion V7.99");
  swarf_trial_assert_sound (trial);
}

int main (int argc, char **argv) {
  static const struct {
    const char *name;
    GTestDataFunc test;
  } tests[] = {
    { "send", test_send },         { "errors", test_errors },
    { "programs", test_programs }, { "endless-program", test_endless_program },
    { "baud", test_baud },
  };
  swarf_test_init_isolated (&argc, &argv);
  for (gsize i = 0; i < 2 * G_N_ELEMENTS (tests); i++) {
    g_autofree char *path = g_strdup_printf ("/ez4axis/tasks/%s/%s", i % 2 ? "dt" : "oem", tests[i / 2].name);
    g_test_add_data_func (path, i % 2 ? "framing=dt" : "framing=oem", tests[i / 2].test);
  }
  g_test_add_func ("/ez4axis/tasks/boards", test_boards);
  return g_test_run ();
}
