/* The spindle's sensor: the measured speed, the wait for it, the alarms, feeds that follow it; and a stepper spindle.
 */
#include <math.h>

#include "core/machine/swarf-lathe.h"

#define STEPPER SWARF_LATHE "stepper-output=c\nstepper-steps=800\n"

static double get_true_rpm (const SwarfShop *shop) {
  return swarf_lathe_get_spindle (shop)->rpm;
}

static void set_load (SwarfShop *shop, double percent) {
  swarf_sim_get_workshop (shop->device)->spindle_load_percent = percent;
}

static void test_measures (SwarfShop *shop) {
  static const char *const profiles[] = { SWARF_LATHE SWARF_ONE_PULSE, SWARF_LATHE SWARF_ONE_PULSE "sensor-pulses=6\n",
                                          SWARF_LATHE SWARF_ENCODER };
  for (gsize i = 0; i < G_N_ELEMENTS (profiles); i++) {
    swarf_lathe_connect (shop, profiles[i]);
    swarf_shop_finish (shop, SWARF_REQUEST_MDI, "M4 S1000");
    set_load (shop, 10);
    swarf_shop_pass (shop, 1);
    g_assert_true (shop->status->measures_spindle);
    g_assert_cmpfloat_with_epsilon (shop->status->measured_rpm, 900, 0.1);
    shop->dialect = SWARF_DIALECT_EDING;
    swarf_shop_finish (shop, SWARF_REQUEST_MDI, "#100=#5070");
    g_assert_cmpfloat_with_epsilon (swarf_shop_get_parameter (shop, 100), 15, 0.01);
    swarf_shop_finish (shop, SWARF_REQUEST_MDI, "M5");
    swarf_shop_pass (shop, 3);
    g_assert_cmpfloat (shop->status->measured_rpm, ==, 0);
  }
}

/* The mean over the time T of a sine of the period P has the amplitude sin (πT/P) / (πT/P). */
static void test_averages (SwarfShop *shop) {
  static const double times_s[] = { 0.1, 1.5, 3 };
  for (gsize i = 0; i < G_N_ELEMENTS (times_s); i++) {
    g_autofree char *profile =
        g_strdup_printf (SWARF_LATHE SWARF_ENCODER "sensor-averaging=%g\n" SWARF_DRIFT, times_s[i]);
    swarf_lathe_connect (shop, profile);
    swarf_shop_finish (shop, SWARF_REQUEST_MDI, "M3 S1000");
    swarf_shop_pass (shop, 3);
    double most_rpm = 0.0, phase = G_PI * times_s[i] / 3;
    for (int ms = 0; ms < 3000; ms++, swarf_shop_pass (shop, 0.001))
      most_rpm = fmax (most_rpm, shop->status->measured_rpm);
    g_assert_cmpfloat_with_epsilon (most_rpm, 1000 + 40 * sin (phase) / phase, 0.5);
  }
}

/* The profile expects 1 s, and the spindle takes 4. The reading lags by half of its 0.25 s, which is 31 rpm. */
static void test_waits (SwarfShop *shop) {
  swarf_lathe_connect (shop, SWARF_LATHE SWARF_ENCODER "sensor-tolerance=0.2\n[simulator]\nspindle-run-up=8\n");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S1000\nG0 X1\nM2");
  swarf_shop_wait_for_x (shop, SWARF_SHOP_STEP_MM);
  g_assert_cmpfloat_with_epsilon (get_true_rpm (shop), 831, 5);
}

static void test_waits_through_reversal (SwarfShop *shop) {
  swarf_lathe_connect (shop, SWARF_LATHE SWARF_ONE_PULSE);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S1000\nM4\nG0 X1\nM2");
  swarf_shop_wait_for_x (shop, SWARF_SHOP_STEP_MM);
  g_assert_cmpfloat (get_true_rpm (shop), ==, -1000);
}

static void test_never_ready (SwarfShop *shop) {
  swarf_lathe_connect (shop, SWARF_LATHE SWARF_ONE_PULSE "ready-timeout=2\n");
  set_load (shop, 20);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S1000\nG0 X1\nM2");
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_assert_contains (shop->log->str, "sensor read 800 rpm, not 1000, after 2 s");
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
  swarf_shop_assert_at (shop, 0, 0, 0);
}

static void start_cut (SwarfShop *shop, const char *profile) {
  swarf_lathe_connect (shop, profile);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S1200\nG1 X50 F300\nM2");
  swarf_shop_wait_for_x (shop, 5);
}

static void assert_alarm (SwarfShop *shop, const char *cause, double within_mm) {
  double x_mm = swarf_shop_get_motors (shop).axis[SWARF_AXIS_X];
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  swarf_assert_contains (shop->status->alarm, cause);
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[SWARF_AXIS_X], <, x_mm + within_mm);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
  g_assert_true (shop->status->position_trusted);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_pass (shop, 2);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_IDLE);
}

static void test_stall (SwarfShop *shop) {
  start_cut (shop, SWARF_LATHE SWARF_ENCODER "sensor-stall-factor=0.8\n");
  set_load (shop, 15);
  swarf_shop_pass (shop, 1);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_RUNNING);
  set_load (shop, 25);
  assert_alarm (shop, "has stalled", 2);
}

/* Two turns at 1200 rpm, the queue and the braking are 0.1 + 0.05 + 0.0125 s at 5 mm/s. */
static void test_lost (SwarfShop *shop) {
  start_cut (shop, SWARF_LATHE SWARF_ONE_PULSE);
  swarf_sim_get_workshop (shop->device)->sensor_is_unplugged = TRUE;
  assert_alarm (shop, "sensor is lost", 0.85);
}

static void test_changes_are_no_stalls (SwarfShop *shop) {
  static const char *const profiles[] = { SWARF_LATHE SWARF_ONE_PULSE, SWARF_LATHE SWARF_ENCODER,
                                          "[spindle]\n" SWARF_ONE_PULSE "sensor-averaging=2\n" };
  for (gsize i = 0; i < G_N_ELEMENTS (profiles); i++) {
    swarf_lathe_connect (shop, profiles[i]);
    swarf_shop_finish (shop, SWARF_REQUEST_RUN, "M3 S2000\nS100\nS1500\nM5\nM4 S300\nS0\nS500\nG0 X1\nM2");
    swarf_shop_finish (shop, SWARF_REQUEST_MDI, "M3 S1000");
    for (int j = 0; j < 2; j++) {
      swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_SPINDLE_OVERRIDE, .factor = j == 0 ? 0.1 : 1.0 });
      swarf_shop_pass (shop, 4);
    }
    g_assert_cmpstr (shop->log->str, ==, "");
  }
}

static double measure_mm_per_turn (SwarfShop *shop, double time_s) {
  double x_mm = swarf_shop_get_motors (shop).axis[SWARF_AXIS_X], turns = swarf_lathe_get_spindle (shop)->turns;
  swarf_shop_pass (shop, time_s);
  return fabs (swarf_shop_get_motors (shop).axis[SWARF_AXIS_X] - x_mm) /
         (swarf_lathe_get_spindle (shop)->turns - turns);
}

static void test_feed_per_turn (SwarfShop *shop) {
  swarf_lathe_connect (shop, SWARF_LATHE SWARF_ONE_PULSE);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S1000\nG95 G1 X30 F0.2\nG94 X60 F300\nM2");
  swarf_shop_wait_for_x (shop, 1);
  set_load (shop, 30);
  swarf_shop_pass (shop, 1);
  g_assert_cmpfloat_with_epsilon (measure_mm_per_turn (shop, 1), 0.2, 0.001);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_SPINDLE_OVERRIDE, .factor = 1.5 });
  swarf_shop_pass (shop, 1);
  g_assert_cmpfloat_with_epsilon (get_true_rpm (shop), 1050, 0.1);
  g_assert_cmpfloat_with_epsilon (measure_mm_per_turn (shop, 1), 0.2, 0.001);
  swarf_shop_wait_for_x (shop, 32);
  g_assert_cmpfloat_with_epsilon (measure_mm_per_turn (shop, 1), 300.0 / 1050, 0.001);
}

/* A facing cut at 100 m/min, up to 1500 rpm, which is reached at a radius of 10.6 mm. */
static void test_surface_speed (SwarfShop *shop) {
  swarf_lathe_connect (shop, SWARF_LATHE SWARF_ENCODER);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X40");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G96 S100 D1500 M3\nG95 G1 X0 F0.2\nM2");
  for (int radius_mm = 38; radius_mm > 2; radius_mm -= 3) {
    for (int ms = 0; swarf_shop_get_motors (shop).axis[SWARF_AXIS_X] > radius_mm; ms++, swarf_shop_pass (shop, 0.001))
      g_assert_cmpint (ms, <, 5000);
    double rpm = fmin (100000 / (2 * G_PI * radius_mm), 1500);
    g_assert_cmpfloat_with_epsilon (get_true_rpm (shop), rpm, 0.02 * rpm);
    g_assert_cmpfloat_with_epsilon (measure_mm_per_turn (shop, 0.2), 0.2, 0.015);
  }
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FINISHED);
}

static void test_device_without (SwarfShop *shop) {
  swarf_assert_contains (shop->log->str, "does not report a spindle’s sensor");
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "M3 S1000\nG0 X1\nM2");
  g_assert_false (shop->status->measures_spindle);
}

static gint64 get_steps (const SwarfShop *shop) {
  return shop->device->status.position.motor[SWARF_AXIS_C];
}

/* 600 rpm is 8000 steps a second. Its ramp takes 0.6 s, and so 2400 steps. */
static void test_stepper (SwarfShop *shop) {
  swarf_lathe_connect (shop, STEPPER SWARF_DRIFT);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_SPINDLE, .spindle = { SWARF_SPINDLE_CLOCKWISE, 600 } });
  swarf_shop_pass (shop, 0.3);
  g_assert_cmpfloat_with_epsilon ((double)get_steps (shop), 600, 5);
  swarf_shop_pass (shop, 0.3);
  g_assert_cmpfloat_with_epsilon ((double)get_steps (shop), 2400, 10);
  gint64 before = get_steps (shop);
  swarf_shop_start (shop, SWARF_REQUEST_MDI, "G1 X1 F120");
  swarf_shop_pass (shop, 1);
  g_assert_cmpfloat_with_epsilon ((double)(get_steps (shop) - before), 8000, 1.5);
  g_assert_cmpfloat_with_epsilon (shop->status->measured_rpm, 600, 0.1);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "M4");
  before = get_steps (shop);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "M5");
  g_assert_cmpfloat_with_epsilon ((double)(get_steps (shop) - before), -2400, 30);
  swarf_shop_assert_at (shop, 1, 0, 0);
  swarf_shop_assert_still (shop);
}

static void test_refusals (SwarfShop *shop) {
  static const char *const profiles[][2] = {
    { "[spindle]\nsensor=encoder\n", "at least 100 pulses" },
    { "[spindle]\nramp-time=1\nstepper-output=z\n", "test.ini:3: " },
    { "[spindle]\nramp-time=1\nstepper-output=a\n[axis.y]\ntandem-motor=a\n", "as it drives axis Y" },
    { "[spindle]\nramp-time=1\nstepper-output=b\n[axis.x]\nport=b\n", "as it drives axis X" },
    { "[spindle]\nstepper-output=spindle\n", "needs a ramp time" },
    { "[spindle]\nramp-time=1\nstepper-output=spindle\npwm-table=t.txt\n", "cannot have a PWM table" },
  };
  static const char *const devices[][2] = {
    { "conqueror:no-port", "as a stepper spindle needs" }, { "grbl:no-port", "as a stepper spindle needs" },
    { "toad4:no-port", "as a stepper spindle needs" },     { "ez4axis:no-port", "as a stepper spindle needs" },
    { "ace-g3:no-port", "Choose that, not output C" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (profiles); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (swarf_profile_parse (profiles[i][0], "test.ini", &error));
    swarf_assert_contains (error->message, profiles[i][1]);
  }
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (STEPPER);
  for (gsize i = 0; i < G_N_ELEMENTS (devices); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (swarf_devices_create (devices[i][0], profile, &error));
    swarf_assert_contains (error->message, devices[i][1]);
  }
}

static const SwarfShopCase cases[] = {
  { "measures", test_measures, "" },
  { "averages", test_averages, "" },
  { "waits", test_waits, "" },
  { "waits/reversal", test_waits_through_reversal, "" },
  { "waits/in-vain", test_never_ready, "" },
  { "stall", test_stall, "" },
  { "stall/lost", test_lost, "" },
  { "stall/not-by-changes", test_changes_are_no_stalls, "" },
  { "feed-per-turn", test_feed_per_turn, "" },
  { "surface-speed", test_surface_speed, "" },
  { "device-without", test_device_without, "[spindle]\n" SWARF_ONE_PULSE },
  { "stepper", test_stepper, "" },
  { "refusals", test_refusals, "" },
};

int main (int argc, char **argv) {
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
