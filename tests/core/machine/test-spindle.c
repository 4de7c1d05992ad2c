/* The spindle's lowest speed, ramps, ready input and PWM table, and the settings that are refused. */
#include "core/machine/swarf-shop.h"
#include "devices/sim/swarf-sim.h"
#include "devices/swarf-devices.h"

#define LOWEST "[spindle]\nmin-speed=6000\n"
#define READY "[spindle]\nready-level=high\nready-input=4\nready-timeout=3\n"
#define READY_PIN (1 << 4)

static double get_rpm (const SwarfShop *shop) {
  return swarf_shop_get_outputs (shop).spindle.rpm;
}

static double time_line (SwarfShop *shop, const char *line) {
  gint64 start_us = shop->now_us;
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, line);
  return (double)(shop->now_us - start_us) / G_USEC_PER_SEC;
}

static void test_lowest_speed (SwarfShop *shop) {
  time_line (shop, "M3 S1000");
  g_assert_cmpfloat (get_rpm (shop), ==, 6000);
  swarf_assert_contains (shop->log->str, "cannot go as low as 1000 rpm");
  /* 0.1 mm a turn at 6000 rpm is 10 mm/s. */
  g_assert_cmpfloat_with_epsilon (time_line (shop, "G95 G1 X10 F0.1"), 1, 0.05);
  time_line (shop, "S8000");
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_SPINDLE_OVERRIDE, .factor = 0.5 });
  swarf_shop_pass (shop, 0.01);
  g_assert_cmpfloat (get_rpm (shop), ==, 6000);
  time_line (shop, "S0");
  g_assert_cmpfloat (get_rpm (shop), ==, 0);
  swarf_shop_fail (shop, "M3 S500\nG33 Z-5 K1\nM2", "its lowest speed is 6000");
}

/* 24000 rpm takes 2 s up and 8 s down. */
static void test_ramps (SwarfShop *shop) {
  g_assert_cmpfloat_with_epsilon (time_line (shop, "M3 S12000"), 1, 0.02);
  g_assert_cmpfloat_with_epsilon (time_line (shop, "S6000"), 2, 0.02);
  g_assert_cmpfloat_with_epsilon (time_line (shop, "M4"), 2 + 0.5, 0.02);
  g_assert_cmpfloat_with_epsilon (time_line (shop, "M5"), 2, 0.02);
}

static void test_ready (SwarfShop *shop) {
  guint64 *levels = &swarf_shop_get_world (shop)->inputs.digital;
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S9000\nG0 X1\nS12000\nG0 X2\nM2");
  swarf_shop_pass (shop, 2);
  swarf_shop_assert_at (shop, 0, 0, 0);
  *levels = READY_PIN;
  for (int ms = 0; get_rpm (shop) != 12000; ms++, swarf_shop_pass (shop, 0.001))
    g_assert_cmpint (ms, <, 1000);
  /* The drive takes a moment to notice the new speed. */
  swarf_shop_pass (shop, 0.1);
  *levels = 0;
  swarf_shop_pass (shop, 2);
  swarf_shop_assert_at (shop, 1, 0, 0);
  *levels = READY_PIN;
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 2, 0, 0);
  g_assert_cmpstr (shop->log->str, ==, "");
}

static void assert_times_out (SwarfShop *shop) {
  swarf_shop_pass (shop, 2.9);
  g_assert_cmpfloat (get_rpm (shop), ==, 9000);
  swarf_shop_pass (shop, 0.2);
  g_assert_cmpfloat (get_rpm (shop), ==, 0);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_IDLE);
  swarf_assert_contains (shop->log->str, "not ready after 3 s");
  swarf_shop_assert_at (shop, 0, 0, 0);
}

static void test_timeout (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G21\nM3 S9000\nG0 X1\nM2");
  assert_times_out (shop);
  swarf_assert_contains (shop->log->str, "job.nc:2: error");
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_STOPPED);
}

static void test_timeout_by_hand (SwarfShop *shop) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_SPINDLE, .spindle = { SWARF_SPINDLE_CLOCKWISE, 9000 } });
  assert_times_out (shop);
}

static void test_simulator_rests_untripped (SwarfShop *shop) {
  SwarfProfile *profile =
      swarf_test_profile_new ("[safety]\nestop-level=low\ndoor-level=low\n[spindle]\nready-level=low\n");
  shop->device = swarf_sim_new_for_profile (profile);
  swarf_shop_request (
      shop, (SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { shop->device, profile, swarf_work_state_new () } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "M3 S9000\nG0 X1\nM2");
  swarf_sim_get_workshop (shop->device)->inputs.digital = 1 << 2;
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
}

static char *dup_profile_with_table (const char *table) {
  g_autofree char *path = swarf_test_write_file ("pwm.txt", table, -1);
  return g_strdup_printf ("[spindle]\npwm-table=%s\n", path);
}

static void test_table (SwarfShop *shop) {
  static const struct {
    const char *line;
    double rpm, percent;
  } speeds[] = {
    { "M3 S3000", 3000, 20 }, { "S7500", 7500, 37.75 }, { "S24000", 24000, 100 }, { "S1500", 1500, 10 }, { "S0", 0, 0 },
  };
  g_autofree char *profile = dup_profile_with_table ("; rpm  %\r\n3000 20\r\n12000\t55,5\r\n\r\n24000 100");
  swarf_shop_connect (shop, profile);
  for (gsize i = 0; i < G_N_ELEMENTS (speeds); i++) {
    time_line (shop, speeds[i].line);
    g_assert_cmpfloat_with_epsilon (100 * get_rpm (shop) / 24000, speeds[i].percent, 1e-9);
    g_assert_cmpfloat (shop->status->outputs.spindle.rpm, ==, speeds[i].rpm);
  }
}

static void assert_refused (const char *text, const char *message) {
  g_autoptr (GError) error = NULL;
  g_assert_null (swarf_profile_parse (text, "test.ini", &error));
  swarf_assert_contains (error->message, message);
}

static void test_bad_tables (SwarfShop *shop) {
  static const char *const tables[][2] = {
    { "0 0\n24000 101\n", "pwm.txt:2: error: A line must hold a speed, and then a percentage" },
    { "-1 0\n24000 100\n", "pwm.txt:1: error: A line must hold a speed" },
    { "100 5\n100 6\n", "pwm.txt:2: error: The speeds must go up" },
    { "100 5\n24000 4\n", "pwm.txt:2: error: The speeds must go up" },
    { "fast 5\n", "pwm.txt:1: error: “fast” is no usable number" },
    { "18000 100\n", "ends at 18000 rpm, below the spindle’s top speed of 24000" },
    { "", "ends at 0 rpm" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++) {
    g_autofree char *profile = dup_profile_with_table (tables[i][0]);
    assert_refused (profile, tables[i][1]);
  }
}

static void test_table_on_toad4 (SwarfShop *shop) {
  g_autoptr (GError) error = NULL;
  g_autofree char *spindle = dup_profile_with_table ("24000 100");
  g_autofree char *text = g_strconcat (spindle, "[toad4]\nspindle-min-speed=10\n", NULL);
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (text);
  g_assert_null (swarf_devices_create ("toad4:/dev/null", profile, &error));
  swarf_assert_contains (error->message, "takes the place of the TOAD4");
}

static void test_conflicts (SwarfShop *shop) {
  static const char *const profiles[][2] = {
    { "[safety]\nestop-level=low\nestop-input=3\ndoor-level=high\n", "“Emergency stop input” and “Door input”" },
    { "[safety]\nestop-level=low\nestop-input=1\n[panel]\npause-level=low\n", "“Pause input” cannot both be number 1" },
    { "[safety]\nfault-level=low\n[spindle]\nready-level=low\nready-input=4\n", "“Ready input”" },
    { "[signals]\nflood-level=low\nflood-output=4\nmist-level=high\n", "test.ini:3: " },
    { "[signals]\nspindle-level=low\n", "test.ini:2: " },
    { "[signals]\nbeam-level=low\n", "test.ini:2: " },
    { "[spindle]\nmin-speed=24001\n", "cannot be above its top speed" },
    { LOWEST "[safety]\ndoor-level=low\ndoor-open=slow\n", "safe spindle speed cannot be below" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (profiles); i++)
    assert_refused (profiles[i][0], profiles[i][1]);
}

static const SwarfShopCase cases[] = {
  { "lowest-speed", test_lowest_speed, LOWEST },
  { "ramps", test_ramps, "[spindle]\nramp-time=2\nramp-down-time=8\n" },
  { "ready", test_ready, READY },
  { "ready/timeout", test_timeout, READY },
  { "ready/timeout-by-hand", test_timeout_by_hand, READY },
  { "rests-untripped", test_simulator_rests_untripped, "" },
  { "table", test_table, "" },
  { "table/bad", test_bad_tables, "" },
  { "table/toad4", test_table_on_toad4, "" },
  { "conflicts", test_conflicts, "" },
};

int main (int argc, char **argv) {
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
