#include <math.h>

#include "core/commission/swarf-presets.h"
#include "core/machine/swarf-shop.h"
#include "core/stock/swarf-blank.h"
#include "devices/sim/swarf-sim.h"

#define NOZZLE SWARF_HEAT_NOZZLE
#define BED SWARF_HEAT_BED
#define EXTRUDER                                                                                                       \
  "[axis.a]\nenabled=true\nrole=extruder\nsteps-per-unit=400\nmin=-10\nmax=10\nmax-velocity=50\nmax-acceleration="     \
  "2000\n"
#define PRINTER                                                                                                        \
  EXTRUDER "[nozzle]\nsensor=thermistor\nanalog-output=0\n[bed]\nsensor=linear\nswitch-level=high\nswitch-output=1\n"  \
           "[fan]\nanalog-output=2\n"
/* The simulated nozzle gets there in ten seconds. */
#define WARM PRINTER "[printer]\nmin-extrusion-temperature=35\n"
#define PASTE EXTRUDER "[printer]\nmin-extrusion-temperature=0\n"

static void connect_with (SwarfShop *shop, SwarfProfile *profile) {
  shop->device = swarf_sim_new_for_profile (profile);
  g_assert_true (swarf_sim_take_period (shop->device, profile, NULL));
  swarf_shop_request (
      shop, (SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { shop->device, profile, swarf_work_state_new () } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_pass (shop, 0.2);
}

static void enter (SwarfShop *shop, const char *profile) {
  connect_with (shop, swarf_test_profile_new (profile));
}

static void set (SwarfShop *shop, SwarfHeatItem item, double value) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_HEAT, .heat = { item, value } });
}

static double get_c (const SwarfShop *shop, SwarfHeatItem heater) {
  return shop->status->heat.heaters[heater].measured_c;
}

static double get_fed_mm (const SwarfShop *shop) {
  return swarf_shop_get_motors (shop).axis[SWARF_AXIS_A];
}

static void assert_fed (const SwarfShop *shop, double length_mm) {
  g_assert_cmpfloat_with_epsilon (get_fed_mm (shop), length_mm, 2 * SWARF_SHOP_STEP_MM);
}

static gboolean are_outputs_off (const SwarfShop *shop) {
  SwarfSwitches switches = swarf_sim_get_switches (shop->device);
  return swarf_switches_equal (&switches, &(SwarfSwitches){ 0 });
}

/* For longer than a period of the switched outputs. */
static void assert_stays_off (SwarfShop *shop) {
  swarf_shop_pass (shop, 0.1);
  for (int i = 0; i < 60; i++, swarf_shop_pass (shop, 0.01))
    g_assert_true (are_outputs_off (shop));
}

static void heat_all (SwarfShop *shop) {
  set (shop, NOZZLE, 200);
  set (shop, BED, 60);
  set (shop, SWARF_HEAT_FAN, 40);
  swarf_shop_pass (shop, 0.3);
  SwarfSwitches switches = swarf_sim_get_switches (shop->device);
  g_assert_cmpfloat (switches.analog[0], ==, 1000);
  g_assert_cmpfloat (switches.analog[2], ==, 400);
  g_assert_cmpuint (switches.digital, ==, 1 << 1);
}

/* The E axis */

static void test_e_words (SwarfShop *shop) {
  static const struct {
    const char *program;
    double fed_mm;
  } cases[] = {
    { "G1 E30 F3000\nE25", 25 }, /* Past the travel in the profile. */
    { "G1 E5 F3000\nG92 E0\nG1 E2\nG92 E10\nG1 E11", 8 },
    { "M83\nG1 E2 F3000\nE2\nM82\nG1 E5", 5 },
    { "G91 G1 E2 F3000\nE-3", -1 },
    { "G20 G1 E0.5 F100", 12.7 },
    { "G1 E2 F3000\nM100 P1.5\nG1 E4\nM221 S50\nG1 E6", 6 },
    { "G1 E5 F3000\nG92 X1 E0\nG92.1\nG55\nG1 E1\nG28\nG30", 6 },
    { "G2 X0 Y0 I2 E3 F3000", 3 },
    { "M68 E5 Q7\nG1 A2 F3000", 2 },
  };
  enter (shop, PASTE);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    double before_mm = get_fed_mm (shop);
    swarf_shop_finish (shop, SWARF_REQUEST_RUN, cases[i].program);
    assert_fed (shop, before_mm + cases[i].fed_mm);
  }
  double before_mm = get_fed_mm (shop);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_PARK, .park = SWARF_PARK_G28 });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  assert_fed (shop, before_mm);
}

static void test_feed (SwarfShop *shop) {
  enter (shop, PASTE);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G1 X6 Y8 E20 F600");
  g_assert_cmpfloat_with_epsilon (shop->status->elapsed_s, 1.0, 0.05);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G1 E20 F600");
  g_assert_cmpfloat_with_epsilon (shop->status->elapsed_s, 2.0, 0.05);
  /* 50 mm at 50 mm/s, and 1 s more for the two ramps at 50 mm/s². */
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "M204 S50\nG1 X56 F3000");
  g_assert_cmpfloat_with_epsilon (shop->status->elapsed_s, 2.0, 0.05);
}

static void test_refusals (SwarfShop *shop) {
  static const char *const cases[][3] = {
    { "", "M104 S200", "M104 is not supported. Take it out" },
    { "", "G1 E1 F100", "No code on this line uses the word E1" },
    { PASTE, "M140 S60", "no heated bed" },
    { PASTE, "M106", "no fan" },
    { EXTRUDER, "G1 E1 F100", "no heated nozzle" },
    { PRINTER, "M104 S273", "from 0 to 272 °C" },
    { PRINTER, "M104 S-1", "from 0 to 272 °C" },
    { PRINTER, "M143 S200\nM109 S199", "cut off at 200 °C" },
    { PRINTER, "M143 S300", "cut-off of 275 °C" },
    { PRINTER, "M104", "M104 needs the word S" },
    { PRINTER, "M104 S200 T1", "only one nozzle" },
    { PRINTER, "M106 S256", "from 0 to 255" },
    { PRINTER, "M100 P0", "The flow" },
    { PRINTER, "G1 E1 A1 F100", "axis twice" },
    { PRINTER, "G10 L2 P1 E1", "only in G0 to G3" },
    { PRINTER, "M68 E0 Q1000", "analogue output 0" },
    { PRINTER, "M64 P1", "no free output 1" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    enter (shop, cases[i][0]);
    swarf_shop_fail (shop, cases[i][1], cases[i][2]);
  }
}

static void test_bad_profiles (SwarfShop *shop) {
  static const char *const cases[][2] = {
    { EXTRUDER "[nozzle]\nsensor=linear\n", "either an analogue output or a switched one" },
    { PRINTER "[fan]\nanalog-output=0\n", "cannot both be number 0" },
    { PRINTER "[bed]\nsensor-input=0\n", "a sensor of their own" },
    { PRINTER "[bed]\nstandby=130\n", "cut off at 120" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_autofree char *text = swarf_test_profile_dup_text (cases[i][0]);
    g_assert_null (swarf_profile_parse (text, "test.ini", &error));
    swarf_assert_contains (error->message, cases[i][1]);
  }
}

static void test_device_without_signals (SwarfShop *shop) {
  static const struct {
    SwarfPins missing;
    SwarfIntake intake;
    const char *reason;
  } cases[] = {
    { { .analog_in = 1 << 1 }, SWARF_INTAKE_TIMED, "analogue inputs" },
    { { .analog_out = 1 << 0 }, SWARF_INTAKE_TIMED, "lacks the outputs" },
    { { .digital_out = 1 << 1 }, SWARF_INTAKE_TIMED, "lacks the outputs" },
    { { 0 }, SWARF_INTAKE_MOVES, "only between moves" },
  };
  enter (shop, PRINTER);
  for (gsize i = 0; i < 2 * G_N_ELEMENTS (cases); i++) {
    g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", i % 2 ? "M104 S200" : "G1 E1 F100");
    SwarfJob job = swarf_status_make_job (shop->status, source, SWARF_DIALECT_AUTO);
    SwarfDeviceInfo device = shop->device->info;
    device.missing_pins = cases[i / 2].missing;
    device.intake = cases[i / 2].intake;
    swarf_device_info_limit_job (&device, &job);
    g_autoptr (SwarfPreview) preview = swarf_preview_new (&job, 0, NULL);
    g_assert_false (preview->ok);
    const SwarfDiagnostic *last = preview->diagnostics->pdata[preview->diagnostics->len - 1];
    swarf_assert_contains (last->message, cases[i / 2].reason);
  }
}

/* Heaters */

/* At 100 °C the thermistor has 100000 exp (3950 (1/373.15 - 1/298.15)) = 6975 Ω. */
static void test_thermometers (SwarfShop *shop) {
  SwarfThermometer sensor = { SWARF_THERMOMETER_THERMISTOR, 0, 100000, 3950, 4700, -50, 450 };
  g_assert_cmpfloat_with_epsilon (swarf_thermometer_get_c (&sensor, 100000.0 / 104700), 25, 1e-6);
  g_assert_cmpfloat_with_epsilon (swarf_thermometer_get_c (&sensor, 6975.0 / 11675), 100, 0.02);
  g_assert_true (isnan (swarf_thermometer_get_c (&sensor, 0)) && isnan (swarf_thermometer_get_c (&sensor, 0.999)));
  sensor.kind = SWARF_THERMOMETER_LINEAR;
  g_assert_cmpfloat (swarf_thermometer_get_c (&sensor, 0.5), ==, 200);
}

static void test_pid_terms (SwarfShop *shop) {
  SwarfHeaterSettings settings = {
    .kp = 2, .ki = 0.5, .kd = 4, .max_integral_percent = 8, .max_percent = 30, .window_c = 1, .watch_s = 99
  };
  SwarfHeater heater = { 0 };
  swarf_heater_set (&heater, 100, 0);
  /* The last but one rises by 2 °C in a second, of which the smoothing shows half. */
  static const double steps[][2] = { { 90, 20 }, { 90, 20 + 5 }, { 90, 20 + 8 }, { 92, 16 + 8 - 4 }, { 50, 30 } };
  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++) {
    g_assert_cmpint (swarf_heater_step (&heater, &settings, 200, steps[i][0], 1.0), ==, SWARF_HEATER_SOUND);
    g_assert_cmpfloat_with_epsilon (heater.power_percent, steps[i][1], 1e-9);
  }
}

/* 180 K above the room, the nozzle loses 18 W of its 40, and 23.4 W with the fan. */
static void test_control (SwarfShop *shop) {
  enter (shop, PRINTER);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "M104 S200\nM190 S40\nM109");
  g_assert_cmpfloat_with_epsilon (get_c (shop, NOZZLE), 197, 0.5);
  for (int i = 0; i < 60; i++, swarf_shop_pass (shop, 1))
    g_assert_cmpfloat_with_epsilon (get_c (shop, NOZZLE), 200, 3);
  g_assert_cmpfloat_with_epsilon (swarf_sim_get_switches (shop->device).analog[0], 450, 10);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "M106");
  swarf_shop_pass (shop, 60);
  g_assert_cmpfloat_with_epsilon (swarf_sim_get_switches (shop->device).analog[0], 585, 10);
  g_assert_cmpfloat_with_epsilon (get_c (shop, BED), 40, 1);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "M109 S190");
  g_assert_cmpfloat (get_c (shop, NOZZLE), >, 199);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "M109 R190");
  g_assert_cmpfloat (get_c (shop, NOZZLE), <=, 193);
}

static void test_fixed_power (SwarfShop *shop) {
  enter (shop, PRINTER);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_HEAT, .heat = { BED, 30, TRUE } });
  swarf_shop_pass (shop, 0.2);
  int n_high_ms = 0;
  for (int ms = 0; ms < 2000; ms++, swarf_shop_pass (shop, 0.001))
    n_high_ms += swarf_sim_get_switches (shop->device).digital != 0;
  g_assert_cmpfloat_with_epsilon (n_high_ms, 600, 5);
}

static void test_codes_do_not_stop_motion (SwarfShop *shop) {
  enter (shop, PRINTER);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G1 X50 F6000\nX100");
  double plain_s = shop->status->elapsed_s;
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G1 X50\nM106 S51\nM104 S100\nG1 X0");
  g_assert_cmpfloat_with_epsilon (shop->status->elapsed_s, plain_s, 0.01);
  g_assert_cmpfloat_with_epsilon (swarf_sim_get_switches (shop->device).analog[2], 200, 1e-9);
  g_assert_cmpfloat (shop->status->modes.spindle.rpm, ==, 0);
}

static void test_off (SwarfShop *shop) {
  enter (shop, PRINTER);
  assert_stays_off (shop);
  heat_all (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  assert_stays_off (shop);
  static const char *const programs[] = { "G1 X1 F600", "M2", "M30" };
  for (gsize i = 0; i < G_N_ELEMENTS (programs); i++) {
    heat_all (shop);
    swarf_shop_finish (shop, i == 0 ? SWARF_REQUEST_RUN : SWARF_REQUEST_MDI, programs[i]);
    assert_stays_off (shop);
  }
  heat_all (shop);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M1\nG1 X0 F600\nM104 S200\nM140 S60\nG1 X-100");
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  assert_stays_off (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_pass (shop, 0.06);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  assert_stays_off (shop);
  heat_all (shop);
  swarf_shop_break_link (shop);
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  assert_stays_off (shop);
  heat_all (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_DISCONNECT);
  g_assert_true (are_outputs_off (shop));
}

static void test_cut_off (SwarfShop *shop) {
  static const struct {
    SwarfHeatItem heater;
    SwarfHeaterTrouble trouble;
    double within_s;
    const char *alarm;
  } cases[] = {
    { NOZZLE, { .has_no_sensor = TRUE }, 0.5, "The nozzle’s sensor is lost" },
    { BED, { .has_no_sensor = TRUE }, 0.5, "The bed’s sensor is lost" },
    { NOZZLE, { .is_dead = TRUE }, 24, "The nozzle does not heat" },
    { BED, { .is_dead = TRUE }, 61, "The bed does not heat" },
    { NOZZLE, { .is_stuck_on = TRUE }, 30, "The nozzle is too hot" }, /* 80 K takes 120 ln (400/320) + 2 s. */
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    enter (shop, PRINTER);
    swarf_shop_start (shop, SWARF_REQUEST_RUN, "M143 S100\nM104 S80\nM140 S60\nM106\nM107\nG1 X900 F60");
    swarf_shop_pass (shop, 0.5);
    swarf_sim_get_workshop (shop->device)->heaters[cases[i].heater] = cases[i].trouble;
    swarf_shop_pass (shop, cases[i].within_s);
    g_assert_cmpint (shop->status->state, ==, SWARF_STATE_ALARM);
    swarf_assert_contains (shop->status->alarm, cases[i].alarm);
    swarf_sim_get_workshop (shop->device)->heaters[cases[i].heater] = (SwarfHeaterTrouble){ 0 };
    set (shop, NOZZLE, 50);
    assert_stays_off (shop);
    g_assert_cmpint (shop->status->state, ==, SWARF_STATE_ALARM);
    swarf_shop_ask (shop, SWARF_REQUEST_RESET);
    assert_stays_off (shop);
    g_assert_cmpint (shop->status->state, ==, SWARF_STATE_IDLE);
    g_assert_true (shop->status->position_trusted);
  }
}

static void test_stuck_while_off (SwarfShop *shop) {
  enter (shop, PRINTER "[nozzle]\nmax-temperature=30\nstandby=0\n");
  swarf_sim_get_workshop (shop->device)->heaters[NOZZLE].is_stuck_on = TRUE;
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_pass (shop, 0.2);
  swarf_assert_contains (shop->status->alarm, "too hot");
}

static void test_no_cold_extrusion (SwarfShop *shop) {
  enter (shop, WARM);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_A, 1, 10 } });
  swarf_shop_assert_still (shop);
  swarf_assert_contains (shop->log->str, "too cold");
  swarf_shop_start (shop, SWARF_REQUEST_MDI, "G1 E1 F600");
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X1 F600\nG1 X2 E1\nG1 X3 E100 F0.3");
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  swarf_assert_contains (shop->log->str, "job.nc:2:");
  set (shop, NOZZLE, 45);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  for (; get_c (shop, NOZZLE) < 42; swarf_shop_pass (shop, 0.01))
    assert_fed (shop, 0);
  swarf_shop_wait_for_x (shop, 2.01);

  set (shop, NOZZLE, 0);
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  g_assert_cmpfloat_with_epsilon (get_c (shop, NOZZLE), 35, 0.1);
}

/* Interruptions */

#define PRINT "M140 S25\nM109 S45\nG92 E0\nG1 X10 Z0 E20 F600\nG92 E0\nG1 X20 E5\nG1 X30 E7\n"

static void test_purge_in_hold (SwarfShop *shop) {
  enter (shop, WARM);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, PRINT "M0\nG1 X40 E8");
  swarf_shop_wait_for_x (shop, 15);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  for (int i = 0; i < 2; i++) {
    swarf_shop_wait (shop, SWARF_STATE_HOLDING);
    swarf_shop_pass (shop, 0.5);
    swarf_shop_ask (shop, SWARF_REQUEST_REVERSE);
    swarf_shop_pass (shop, 0.01);
    swarf_assert_contains (shop->log->str, "cannot go backwards");
    swarf_shop_start (shop, SWARF_REQUEST_MDI, "G1 Y5 E3 F600");
    swarf_shop_wait (shop, SWARF_STATE_HOLDING);
    swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_A, 1, 10 } });
    swarf_shop_wait (shop, SWARF_STATE_HOLDING);
    swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
    swarf_shop_wait (shop, SWARF_STATE_RUNNING);
    swarf_shop_pass (shop, 0.1);
    g_assert_cmpfloat (shop->status->heat.heaters[NOZZLE].target_c, ==, 45);
  }
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FINISHED);
  assert_fed (shop, 28 + 2 * 4);
}

static void test_new_zero_in_hold (SwarfShop *shop) {
  enter (shop, WARM);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, PRINT);
  for (int i = 1; i <= 2; i++) {
    swarf_shop_wait_for_x (shop, 10 + 3 * i);
    swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
    swarf_shop_pass (shop, 0.5);
    swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_TOUCH_OFF, .touch_off = { SWARF_AXIS_Z, -0.1 } });
    swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  }
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 30, 0, 0.2);
  assert_fed (shop, 27);
}

static void test_no_stock (SwarfShop *shop) {
  enter (shop, PRINTER);
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", "G1 X10 Z-1 F600");
  SwarfJob job = swarf_status_make_job (shop->status, source, SWARF_DIALECT_AUTO);
  g_autoptr (SwarfPreview) preview = swarf_preview_new (&job, 0, NULL);
  g_autoptr (GError) error = NULL;
  g_assert_false (swarf_blank_check_job (preview, job.profile, &error));
  swarf_assert_contains (error->message, "no stock");
}

static void test_restart (SwarfShop *shop) {
  enter (shop, WARM);
  SwarfSource *source = swarf_source_new ("job.nc", PRINT);
  SwarfRestart restart = swarf_status_make_restart (shop->status, source, 7, 1);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_RUN, .program = { source, SWARF_DIALECT_AUTO, restart } });
  for (int i = 0; get_c (shop, NOZZLE) < 42 || get_c (shop, BED) < 23; i++, swarf_shop_pass (shop, 0.1)) {
    g_assert_cmpint (i, <, 600);
    g_assert_cmpstr (shop->log->str, ==, "");
    swarf_shop_assert_at (shop, 0, 0, 0);
  }
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 30, 0, 0);
  assert_fed (shop, 2);
}

static void test_log (SwarfShop *shop) {
  enter (shop, PRINTER "[printer]\nlog=true\n");
  swarf_shop_pass (shop, 1);
  set (shop, BED, 60);
  swarf_shop_pass (shop, 1);
  set (shop, BED, 0);
  swarf_shop_pass (shop, 3);
  g_assert_cmpuint (shop->status->heat.n_samples, ==, 5);
  g_assert_cmpint (shop->status->heat.samples[1].target[BED], ==, 600);
  g_autofree char *folder = swarf_profile_dup_data_folder (shop->status->profile);
  g_autofree char *path = g_build_filename (folder, "temperatures.csv", NULL);
  g_autofree char *text = NULL;
  for (int i = 0; text == NULL || strstr (text, "\n1,") == NULL; i++, g_usleep (1000)) {
    g_assert_cmpint (i, <, 60000);
    g_clear_pointer (&text, g_free);
    g_file_get_contents (path, &text, NULL, NULL);
  }
  g_assert_true (g_pattern_match_simple ("seconds,*\n0,20.0,0.0,0,20.?,60.0,100,0\n1,20.0,0.0,0,20.?,0.0,0,0\n", text));
}

/* A slicer's file */

/* From the text alone: every E is absolute, and every G92 sets it to 0. */
static double add_up_filament_mm (const char *text) {
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  double before_mm = 0.0, last_mm = 0.0;
  for (char **line = lines; *line != NULL; line++) {
    const char *word = **line == 'G' ? strstr (*line, " E") : NULL;
    before_mm += g_str_has_prefix (*line, "G92") ? last_mm : 0.0;
    last_mm = word != NULL ? g_ascii_strtod (word + 2, NULL) : last_mm;
  }
  return before_mm + last_mm;
}

static void test_slic3r (SwarfShop *shop) {
  g_autofree char *beside = g_test_build_filename (G_TEST_DIST, "..", "..", "shared", NULL);
  const char *shared = g_getenv ("SWARF_SHARED") != NULL ? g_getenv ("SWARF_SHARED") : beside;
  g_autofree char *path = g_build_filename (shared, "corpus", "cam", "slic3r_print.gcode", NULL);
  g_autofree char *text = NULL;
  if (!g_file_get_contents (path, &text, NULL, NULL)) {
    g_test_skip ("The slicer's file is not there");
    return;
  }
  SwarfProfile *profile = swarf_preset_dup_profile (&swarf_presets[SWARF_N_PRESETS - 1]);
  profile->update_period_s = 0.04;
  connect_with (shop, profile);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, text);
  for (gint64 end_us = shop->now_us + 7200 * G_TIME_SPAN_SECOND;
       shop->status->state == SWARF_STATE_RUNNING && shop->now_us < end_us; swarf_shop_pass (shop, 0.001))
    shop->now_us += 39000;
  g_test_message ("%.0f s. %s", shop->status->elapsed_s, shop->log->str);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FINISHED);
  assert_fed (shop, add_up_filament_mm (text));
  assert_stays_off (shop);
}

int main (int argc, char **argv) {
  static const SwarfShopCase cases[] = {
    { "e-words", test_e_words },
    { "feed", test_feed },
    { "refusals", test_refusals },
    { "bad-profiles", test_bad_profiles },
    { "device-without-signals", test_device_without_signals },
    { "thermometers", test_thermometers },
    { "pid-terms", test_pid_terms },
    { "control", test_control },
    { "fixed-power", test_fixed_power },
    { "codes-do-not-stop-motion", test_codes_do_not_stop_motion },
    { "off", test_off },
    { "cut-off", test_cut_off },
    { "stuck-while-off", test_stuck_while_off },
    { "no-cold-extrusion", test_no_cold_extrusion },
    { "purge-in-hold", test_purge_in_hold },
    { "new-zero-in-hold", test_new_zero_in_hold },
    { "no-stock", test_no_stock },
    { "restart", test_restart },
    { "log", test_log },
    { "slic3r", test_slic3r },
  };
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
