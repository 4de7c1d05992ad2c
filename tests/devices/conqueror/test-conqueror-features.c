/* What the Conqueror driver does beside moving: finding out about the card, homing, switching, inputs and tasks. */
#include <math.h>

#include "devices/conqueror/swarf-conqueror-card.h"
#include "devices/conqueror/swarf-conqueror-emulator.h"
#include "devices/conqueror/swarf-testbed.h"
#include "devices/transport/swarf-emulator-link.h"
#include "support/swarf-test-support.h"

#define AT(...) ((SwarfPoint){ { __VA_ARGS__ } })
#define SIX_AXES "[axis.a]\nenabled=true\n[axis.b]\nenabled=true\n[axis.c]\nenabled=true\n"
#define ENCODERS "[conqueror]\nencoders=true\n"
/* Its switch is at -22 mm. */
#define HOMED_X "[axis.x]\nmin=-20\nmax=20\nhome-switch=low\nhome-position=-20\nhome-pull-off=2\n"

static SwarfConquerorFirmware *get_firmware (SwarfTestbed *bed) {
  return swarf_conqueror_emulator_get_firmware (bed->emulator);
}

static const char *run_task (SwarfTestbed *bed, const char *id, const char *argument, gboolean succeeds) {
  bed->device->class->start_task (bed->device, id, argument);
  swarf_testbed_wait_for_rest (bed);
  g_assert_cmpint (bed->device->status.task_has_failed, ==, !succeeds);
  swarf_testbed_begin_path (bed);
  return bed->device->status.answer;
}

static void go_to (SwarfTestbed *bed, SwarfPoint to) {
  swarf_testbed_add_move (bed, to, 50.0);
  swarf_testbed_finish (bed);
}

static void expect_notice (SwarfTestbed *bed, const char *text) {
  g_autofree char *notice = g_queue_pop_head (&bed->device->status.notices);
  swarf_assert_contains (notice, text);
}

/* As when Swarf is closed and started again, with the card left on. */
static void replace_driver (SwarfTestbed *bed, const char *more) {
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (more);
  swarf_device_free (bed->device);
  bed->device = swarf_conqueror_card.new_driver (swarf_emulator_link_new (bed->emulator), profile, NULL);
}

typedef struct {
  const char *path, *profile;
  gboolean is_big_endian;
  guint n_wide_bytes;
  const char *found;
} SurveyCase;

static const SurveyCase survey_cases[] = {
  { "/conqueror/survey/little", NULL, FALSE, 0, "packet-bytes=19\nbyte-order=little" },
  { "/conqueror/survey/big", NULL, TRUE, 0, "packet-bytes=19\nbyte-order=big" },
  { "/conqueror/survey/wide-little", SIX_AXES, FALSE, 26, "packet-bytes=26\nbyte-order=little" },
  { "/conqueror/survey/wide-big", SIX_AXES, TRUE, 26, "packet-bytes=26\nbyte-order=big" },
  { "/conqueror/survey/long-little", SIX_AXES, FALSE, 59, "packet-bytes=59\nbyte-order=little" },
  { "/conqueror/survey/long-big", SIX_AXES, TRUE, 59, "packet-bytes=59\nbyte-order=big" },
  { "/conqueror/survey/no-wide-reply", ENCODERS, TRUE, 0, "packet-bytes=19\nbyte-order=big" },
};

/* First from zero, where the order cannot be seen, and then from where it can. */
static void test_survey (gconstpointer data) {
  const SurveyCase *c = data;
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (c->profile);
  get_firmware (bed)->is_big_endian = c->is_big_endian;
  get_firmware (bed)->n_wide_bytes = c->n_wide_bytes;
  swarf_testbed_connect (bed);
  go_to (bed, c->n_wide_bytes > 0 ? AT (0.0, 0.0, 0.0, 0.0, 3.0, -4.0) : AT (-1.0));
  swarf_assert_contains (run_task (bed, "status", "", TRUE), c->found);
  go_to (bed, AT (3.0, -2.0));

  replace_driver (bed, c->profile);
  swarf_testbed_connect (bed);
  g_assert_cmpint (bed->device->status.position.motor[0], ==, 1200);
  g_assert_cmpint (bed->device->status.position.motor[1], ==, -800);
  swarf_assert_contains (run_task (bed, "status", "", TRUE), c->found);
}

/* With only V away from zero, no hexadecimal reply helps. Guessing could send it 65536 times too far. */
static void test_order_cannot_be_found (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (SIX_AXES);
  go_to (bed, AT (0.0, 0.0, 0.0, 0.0, 1.0));
  replace_driver (bed, SIX_AXES);
  swarf_testbed_expect_fault (bed, "Byte order", 1.0);
  replace_driver (bed, SIX_AXES "[conqueror]\nbyte-order=little-endian\n");
  swarf_testbed_connect (bed);
  g_assert_cmpint (bed->device->status.position.motor[4], ==, bed->emulator->motors.motor[4]);
}

static void test_too_few_axes (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (SIX_AXES);
  get_firmware (bed)->n_wide_bytes = 0;
  swarf_testbed_expect_fault (bed, "only four axes", 1.0);
}

static void test_plain_card (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (NULL);
  get_firmware (bed)->lacks_binary = get_firmware (bed)->lacks_echo = TRUE;
  swarf_emulator_inject (bed->emulator, SWARF_EMULATOR_RESET);
  g_assert_cmpfloat (swarf_testbed_connect (bed), <, 1.0);
  expect_notice (bed, "no checksum");
  expect_notice (bed, "does not echo");
  go_to (bed, AT (3.0, -2.0));
}

static void test_wrong_model (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new ("[conqueror]\nmodel=m100\n");
  g_autoptr (SwarfProfile) standard = swarf_test_profile_new (NULL);
  SwarfTransport *link = swarf_emulator_link_new (bed->emulator);
  g_assert_cmpuint (swarf_conqueror_card.get_wiring (bed->profile, NULL).baud, ==, 38400);
  link->baud = swarf_conqueror_card.get_wiring (standard, NULL).baud;
  swarf_device_free (bed->device);
  bed->device = swarf_conqueror_card.new_driver (link, standard, NULL);
  swarf_testbed_expect_fault (bed, "Conqueror", 1.0);
}

/* 20 mm at 400 steps a millimetre and 2750 steps a second. */
static void test_m100_step_rate (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected ("[conqueror]\nmodel=m100\n");
  swarf_testbed_switch (bed, &(SwarfOutputs){ { SWARF_SPINDLE_CLOCKWISE, 8000.0 } });
  g_assert_cmpfloat (bed->emulator->outputs.spindle.rpm, ==, 8000.0);
  swarf_testbed_add_move (bed, AT (20.0, 5.0), 100.0);
  g_assert_cmpfloat_with_epsilon (swarf_testbed_finish (bed), 2.91, 0.06);
}

static void test_greeting (void) {
  const SwarfGreeting *greeting = swarf_conqueror_card.greeting;
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new (NULL);
  guint8 bytes[64];
  swarf_emulator_write (bed->emulator, greeting->query, greeting->n_query_bytes);
  swarf_testbed_freeze (bed, 0.1);
  gsize n_bytes = swarf_emulator_read (bed->emulator, bytes, sizeof bytes);
  g_assert_true (greeting->recognises (bytes, n_bytes));
  g_assert_false (greeting->recognises (bytes, n_bytes - 1));
  g_assert_false (greeting->recognises ((const guint8 *)"error:1\r\n", 9));
}

static void home (SwarfTestbed *bed, guint motors, int side) {
  SwarfHomeOrder order = { motors };
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    order.motor[i].side = side;
    order.motor[i].max_steps = 50 * (gint64)400;
  }
  bed->device->class->home (bed->device, &order);
}

static void test_home (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (HOMED_X "tandem-motor=a\n");
  const SwarfDeviceStatus *status = &bed->device->status;
  swarf_world_displace (&bed->emulator->world, SWARF_AXIS_A, 100);
  run_task (bed, SWARF_TASK_SEND, "G54 X1 U2", TRUE);
  for (guint i = 0; i < 2; i++) { /* The second time, from on the switches. */
    home (bed, 0x9, -1);
    swarf_testbed_wait_for_rest (bed);
    g_assert_cmpint (bed->emulator->motors.motor[0], ==, -8800);
    g_assert_cmpint (bed->emulator->motors.motor[3], ==, -8900);
    g_assert_cmpint (status->home_steps.motor[0], ==, 400);
    g_assert_cmpint (status->home_steps.motor[3], ==, 800);
  }
  swarf_testbed_assert_no_violations (bed);
}

static void test_home_switch_state (gconstpointer profile) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (profile);
  g_assert_true (bed->device->info.abilities & SWARF_CAN_READ_HOME_SWITCHES);
  g_assert_cmpuint (bed->device->status.inputs.home_switches, ==, 0);
  go_to (bed, AT (-22.5));
  g_assert_cmpuint (bed->device->status.inputs.home_switches, ==, 1);
  swarf_testbed_add_move (bed, AT (-40.0), 50.0);
  swarf_testbed_expect_fault (bed, "limit switch X- has", 1.0);
}

static void test_home_fails (void) {
  g_autoptr (SwarfTestbed) lacking = swarf_testbed_new_connected (HOMED_X);
  get_firmware (lacking)->lacks_homing = TRUE;
  home (lacking, 1, -1);
  swarf_testbed_expect_fault (lacking, "did not home", 1.0);

  g_autoptr (SwarfTestbed) backwards = swarf_testbed_new_connected (HOMED_X);
  home (backwards, 1, 1);
  swarf_testbed_expect_fault (backwards, "the other way", 5.0);

  g_autoptr (SwarfTestbed) broken = swarf_testbed_new_connected (HOMED_X);
  broken->emulator->world.motor[0] = (SwarfWorldMotor){ 0 };
  home (broken, 1, -1);
  swarf_testbed_expect_fault (broken, "found no switch", 20.0);
  swarf_testbed_pass (broken, 0.5);
  g_assert_cmpfloat_with_epsilon (swarf_testbed_get_motors_mm (broken).axis[0], -50.0, 1.0);
}

static void send_switches (SwarfTestbed *bed, SwarfSwitches switches) {
  bed->device->class->send_switches (bed->device, &switches);
}

static void test_relays_and_drives (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected ("[conqueror]\nfirst-relay=1\n");
  for (guint digital = 0; digital < 16; digital++) {
    send_switches (bed, (SwarfSwitches){ .digital = digital, .drives_are_off = digital % 3 == 0 });
    swarf_testbed_wait_for_rest (bed);
    g_assert_cmpuint (bed->emulator->switches.digital, ==, digital);
    g_assert_cmpint (bed->emulator->switches.drives_are_off, ==, digital % 3 == 0);
  }
  bed->device->class->abort (bed->device);
  swarf_testbed_wait_for_rest (bed);
  g_assert_cmpuint (bed->emulator->switches.digital, ==, 0);

  get_firmware (bed)->first_relay = 5;
  send_switches (bed, (SwarfSwitches){ .digital = 1 });
  swarf_testbed_expect_fault (bed, "First relay", 1.0);
}

static void test_relay_between_moves (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  SwarfCardMove move = { 1, { { 2000 } }, 0.5, 0.1, SWARF_MOVE_FEED };
  bed->device->class->send_move (bed->device, &move);
  send_switches (bed, (SwarfSwitches){ .digital = 4 });
  move = (SwarfCardMove){ 2, { { 4000 } }, 0.5, 0.1, SWARF_MOVE_FEED, .stops = TRUE };
  bed->device->class->send_move (bed->device, &move);
  while (bed->emulator->switches.digital != 4 && !bed->device->status.at_rest)
    swarf_testbed_step (bed);
  g_assert_cmpint (bed->emulator->motors.motor[0], ==, 2000);
  swarf_testbed_wait_for_rest (bed);
  g_assert_cmpint (bed->emulator->motors.motor[0], ==, 4000);
  swarf_testbed_assert_no_violations (bed);
}

static void test_panel (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (ENCODERS "jog-keys=14=X+, 3=z-\n");
  const SwarfDeviceStatus *status = &bed->device->status;
  SwarfInputs *panel = &bed->emulator->world.inputs;
  g_assert_true (bed->device->info.abilities & SWARF_CAN_READ_HANDWHEEL);
  *panel = (SwarfInputs){ .keys = SWARF_KEY_DOWN (SWARF_AXIS_Z) | SWARF_KEY_FUNCTION (1), .handwheel = -70000 };
  swarf_testbed_pass (bed, 0.05);
  g_assert_cmpuint (status->inputs.keys, ==, panel->keys);
  g_assert_cmpint (status->inputs.handwheel, ==, -70000);
  swarf_assert_contains (run_task (bed, "status", "", TRUE), "key-code=3\n");
  go_to (bed, AT (1.0, -2.0));
  g_assert_cmpuint (status->encoder_motors, ==, 0x7);
  g_assert_cmpint (status->encoders.motor[1], ==, -800);
  get_firmware (bed)->override_percent = 120;
  swarf_testbed_pass (bed, 0.05);
  expect_notice (bed, "feed override");

  /* A restart zeroes the card's count, and that is no turn of the wheel. */
  panel->handwheel = 20;
  swarf_testbed_pass (bed, 0.05);
  swarf_emulator_inject (bed->emulator, SWARF_EMULATOR_RESET);
  swarf_testbed_expect_fault (bed, "restarted", 1.0);
  bed->device->class->reset (bed->device);
  swarf_testbed_connect (bed);
  g_assert_cmpint (status->inputs.handwheel, ==, 20);
}

/* The card's own key moves X, and Swarf carries on from there. */
static void test_manual_mode (gconstpointer ends_by_stop) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected ("[conqueror]\njog-keys=14=X+\n");
  const SwarfDeviceStatus *status = &bed->device->status;
  bed->device->class->start_task (bed->device, "manual", "");
  swarf_testbed_pass (bed, 2.0);
  bed->emulator->world.inputs.keys = SWARF_KEY_UP (SWARF_AXIS_X);
  swarf_testbed_pass (bed, 1.0);
  g_assert_false (status->at_rest);
  g_assert_cmpuint (status->inputs.keys, ==, 0);
  bed->emulator->world.inputs.keys = ends_by_stop != NULL ? 0 : SWARF_KEY_FUNCTION (0);
  if (ends_by_stop != NULL)
    bed->device->class->abort (bed->device);
  swarf_testbed_connect (bed);
  g_assert_cmpint (status->position.motor[0], >, 100);
  g_assert_cmpint (status->position.motor[0], ==, bed->emulator->motors.motor[0]);
  bed->strayed = FALSE;
  go_to (bed, AT (-1.0));
}

/* 8 turns at 240 rpm take 2 s, whatever the override, the hold and the move's own time say. */
static void test_thread (void) {
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected ("[conqueror]\nspindle-sync=true\n");
  g_assert_true (bed->device->info.abilities & SWARF_CAN_SYNC_SPINDLE);
  swarf_testbed_switch (bed, &(SwarfOutputs){ { SWARF_SPINDLE_CLOCKWISE, 240.0 } });
  bed->device->class->set_overrides (bed->device, 2.0, 1.0);
  swarf_testbed_add_move (bed, AT (1.0, 0.0, -10.0), 6.0)->turns = 8.0;
  while (bed->moved_us == 0)
    swarf_testbed_step (bed);
  gint64 started_us = bed->moved_us;
  g_assert_cmpint (started_us % 250000, <, 5000);
  bed->device->class->set_hold (bed->device, TRUE);
  swarf_testbed_finish (bed);
  g_assert_cmpfloat_with_epsilon ((double)(bed->moved_us - started_us) / G_USEC_PER_SEC, 2.0, 0.015);
}

static void test_send (void) {
  static const char *const upsets[] = { "M5", "M8", "M90 P6", "M99", "G5 P0", "D1", "G1 X-3 F100" };
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  swarf_testbed_switch (bed, &(SwarfOutputs){ { SWARF_SPINDLE_CLOCKWISE, 9000.0 } });
  g_assert_cmpstr (run_task (bed, SWARF_TASK_SEND, " I2 ", TRUE), ==, "24/04/2014");
  for (gsize i = 0; i < G_N_ELEMENTS (upsets); i++) {
    run_task (bed, SWARF_TASK_SEND, upsets[i], TRUE);
    g_assert_cmpint (bed->emulator->outputs.spindle.direction, ==, SWARF_SPINDLE_CLOCKWISE);
    g_assert_false (bed->emulator->outputs.coolant.flood);
    g_assert_true (swarf_switches_equal (&bed->emulator->switches, &(SwarfSwitches){ 0 }));
  }
  g_assert_cmpint (bed->device->status.position.motor[0], ==, -1200);
  bed->strayed = FALSE;
  swarf_testbed_add_move (bed, AT (47.0), 50.0);
  g_assert_cmpfloat (swarf_testbed_finish (bed), <, 1.1); /* Only in queued mode. */

  swarf_assert_contains (run_task (bed, SWARF_TASK_SEND, "G0 X1\rG0 X2", FALSE), "one line");
  swarf_assert_contains (run_task (bed, SWARF_TASK_SEND, "", FALSE), "one line");
  swarf_assert_contains (run_task (bed, SWARF_TASK_SEND, "Q7", FALSE), "did not understand");
  g_ptr_array_set_size (bed->emulator->violations, 0);
  go_to (bed, AT (0.0));
}

static void test_parameters (void) {
  static const char *const bad[] = { "", "P5", "P99=1", "P5=65536", "P5=-1", "P5=1 G0 X9", "=1" };
  g_autoptr (SwarfTestbed) bed = swarf_testbed_new_connected (NULL);
  g_assert_cmpstr (run_task (bed, SWARF_TASK_SET_PARAMETER, "P5=600", TRUE), ==, "P5=600");
  g_assert_cmpstr (run_task (bed, SWARF_TASK_SET_PARAMETER, "59 = 7", TRUE), ==, "P59=7");
  for (gsize i = 0; i < G_N_ELEMENTS (bad); i++)
    swarf_assert_contains (run_task (bed, SWARF_TASK_SET_PARAMETER, bad[i], FALSE), "as in P5=600");
  const char *list = run_task (bed, SWARF_TASK_PARAMETERS, "", TRUE);
  swarf_assert_contains (list, "P4=0\nP5=600\nP6=0\n");
  g_assert_true (g_str_has_prefix (list, "P0=0\n") && g_str_has_suffix (list, "\nP59=7"));
  swarf_testbed_assert_no_violations (bed);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (survey_cases); i++)
    g_test_add_data_func (survey_cases[i].path, &survey_cases[i], test_survey);
  g_test_add_func ("/conqueror/survey/order-cannot-be-found", test_order_cannot_be_found);
  g_test_add_func ("/conqueror/survey/too-few-axes", test_too_few_axes);
  g_test_add_func ("/conqueror/survey/plain-card", test_plain_card);
  g_test_add_func ("/conqueror/model/wrong", test_wrong_model);
  g_test_add_func ("/conqueror/model/m100-step-rate", test_m100_step_rate);
  g_test_add_func ("/conqueror/greeting", test_greeting);
  g_test_add_func ("/conqueror/home/tandem", test_home);
  g_test_add_func ("/conqueror/home/fails", test_home_fails);
  g_test_add_data_func ("/conqueror/limits/low", HOMED_X, test_home_switch_state);
  g_test_add_data_func ("/conqueror/limits/reversed", HOMED_X "reversed=true\n", test_home_switch_state);
  g_test_add_data_func ("/conqueror/limits/high", HOMED_X "[conqueror]\nlimits-trip-high=true\n",
                        test_home_switch_state);
  g_test_add_func ("/conqueror/switches/at-rest", test_relays_and_drives);
  g_test_add_func ("/conqueror/switches/between-moves", test_relay_between_moves);
  g_test_add_func ("/conqueror/panel", test_panel);
  g_test_add_data_func ("/conqueror/manual/ended-on-card", NULL, test_manual_mode);
  g_test_add_data_func ("/conqueror/manual/stopped", "stop", test_manual_mode);
  g_test_add_func ("/conqueror/thread", test_thread);
  g_test_add_func ("/conqueror/task/send", test_send);
  g_test_add_func ("/conqueror/task/parameters", test_parameters);
  return g_test_run ();
}
