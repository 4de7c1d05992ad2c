/* Probing on the simulator, against shapes whose faces are known. */
#include <math.h>

#include "core/machine/swarf-shop.h"
#include "devices/sim/swarf-sim.h"

#define STEP_MM SWARF_SHOP_STEP_MM
#define assert_near(value, expected) g_assert_cmpfloat_with_epsilon (value, expected, 1.01 * STEP_MM)

static double get_z (const SwarfShop *shop) {
  return swarf_shop_get_motors (shop).axis[SWARF_AXIS_Z];
}

/* At 10 mm/s the simulator's 10 ms of samples are 0.1 mm, and braking at 600 mm/s² takes 0.083 mm more. */
static void test_brakes_and_goes_on (SwarfShop *shop) {
  swarf_sim_set_surface (shop->device, -5.0);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G38.2 Z-20 F600");
  double stop_mm = get_z (shop);
  g_assert_cmpfloat (stop_mm, <, -5.08);
  g_assert_cmpfloat (stop_mm, >, -5.22);
  assert_near (swarf_shop_get_parameter (shop, 5063), -5.0);
  g_assert_cmpfloat (swarf_shop_get_parameter (shop, 5070), ==, 1.0);

  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 Z0\nG38.2 Z-20 F600\nG91 G0 Z1\nG90 X#5063\nM2");
  swarf_shop_assert_at (shop, -5.0, 0.0, stop_mm + 1.0);
  for (guint ms = 20; ms < shop->motors->len; ms++) {
    const SwarfPoint *at = &g_array_index (shop->motors, SwarfPoint, ms);
    double acceleration = (at[0].axis[2] - 2.0 * at[-10].axis[2] + at[-20].axis[2]) / (0.01 * 0.01);
    g_assert_cmpfloat (fabs (acceleration), <=, 600.0 + 2.0 * STEP_MM / (0.01 * 0.01));
  }
}

static void test_offsets_and_inches (SwarfShop *shop) {
  swarf_sim_set_surface (shop->device, -12.7);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G20 G10 L2 P1 X1 Z-2\nG38.2 Z1 F10\nM2");
  assert_near (swarf_shop_get_parameter (shop, 5063) * 25.4, 1.5 * 25.4);
  assert_near (swarf_shop_get_parameter (shop, 5061), -1.0);
  assert_near (swarf_shop_get_parameter (shop, 5053) * 25.4, -12.7);
}

static void test_away_and_modal (SwarfShop *shop) {
  swarf_sim_set_surface (shop->device, -1.0);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G38.3 Z-0.5 F600\n#1=#5070 #2=#5063\nZ-3\n#3=#5070\nG38.4 Z5 F60 M2");
  g_assert_cmpfloat (swarf_shop_get_parameter (shop, 1), ==, 0.0);
  g_assert_cmpfloat (swarf_shop_get_parameter (shop, 2), ==, -0.5);
  g_assert_cmpfloat (swarf_shop_get_parameter (shop, 3), ==, 1.0);
  assert_near (swarf_shop_get_parameter (shop, 5063), -1.0);
  g_assert_cmpfloat (get_z (shop), >, -1.0);
}

static void test_linuxcnc_faults (SwarfShop *shop) {
  shop->dialect = SWARF_DIALECT_LINUXCNC;
  swarf_sim_set_surface (shop->device, -5.0);
  swarf_shop_fail (shop, "M3 S100\nG38.2 Z-1 F600\nG0 X9\nM2", "job.nc:2: error: G38.2 got to its end");
  swarf_shop_assert_at (shop, 0.0, 0.0, -1.0);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
  swarf_shop_fail (shop, "G38.4 Z3 F600\nM2", "job.nc:1: error: The probe is already clear");
  swarf_shop_fail (shop, "G0 Z-6\nG38.2 Z-9 F600\nM2", "job.nc:2: error: The probe already touches");
  swarf_shop_assert_at (shop, 0.0, 0.0, -6.0);
  swarf_shop_fail (shop, "G38.4 Z-5.5 F600\nM2", "job.nc:1: error: G38.4 got to its end");
}

static void test_eding_seeks_a_change (SwarfShop *shop) {
  shop->dialect = SWARF_DIALECT_EDING;
  swarf_sim_set_surface (shop->device, -7.0);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN,
                     "G10 L2 P1 Z30\nG53 G38.2 Z-20 F600\n#1=#5067 #2=#5068\nG91 G38.2 Z20 F30\nG90 G0 Z#5063\n"
                     "G92 Z43\nG0 Z48\n#3=#5068\nM30");
  g_assert_cmpfloat (swarf_shop_get_parameter (shop, 1) + swarf_shop_get_parameter (shop, 2), ==, 2.0);
  g_assert_cmpfloat (swarf_shop_get_parameter (shop, 3), ==, 0.0);
  assert_near (swarf_shop_get_parameter (shop, 5053), -7.0);
  assert_near (get_z (shop), -2.0);
  assert_near (shop->status->work_position.axis[SWARF_AXIS_Z], 48.0);
}

static void test_eding_miss (SwarfShop *shop) {
  shop->dialect = SWARF_DIALECT_EDING;
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G38.2 Z-1 F600\nG0 Z0\n#1=[#5067 + 2]\nG1 X#1\nM30");
  swarf_shop_assert_at (shop, 2.0, 0.0, 0.0);
  swarf_shop_fail (shop, "G38.2 Z-1 F600\nG92 Z43\nM30", "job.nc:2: error: The probe of line 1 found nothing");
  g_assert_cmpfloat (shop->status->work_position.axis[SWARF_AXIS_Z], ==, -1.0);
  swarf_shop_fail (shop, "G38.2 Z-2 F600\nG1 X9\nM30", "job.nc:2: error: The probe of line 1 found nothing");
  swarf_shop_fail (shop, "G38.2 Z-3 F600\nM30", "job.nc:2: error: The probe of line 1 found nothing");
  swarf_shop_assert_at (shop, 2.0, 0.0, -3.0);
}

static gboolean is_outside_hole (const SwarfPoint *at, gpointer data) {
  return at->axis[SWARF_AXIS_Z] < -1.0 && hypot (at->axis[SWARF_AXIS_X] - 21.0, at->axis[SWARF_AXIS_Y] - 8.5) >= 6.0;
}

/* A chord's middle is level with the centre, so two chords find it and the second is a diameter. */
static void test_finds_a_hole (SwarfShop *shop) {
  shop->dialect = SWARF_DIALECT_EDING;
  swarf_sim_set_shape (shop->device, is_outside_hole, NULL);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN,
                     "G0 X20 Y10\nZ-3\nF300\nG38.2 X30\n#1=#5061\nG0 X20\nG38.2 X10\nG0 X[[#1+#5061]/2]\n"
                     "G38.2 Y20\n#2=#5062\nG0 Y10\nG38.2 Y0\n#3=[#2-#5062]\nG0 Y[[#2+#5062]/2]\nM30");
  assert_near (swarf_shop_get_motors (shop).axis[SWARF_AXIS_X], 21.0);
  assert_near (swarf_shop_get_motors (shop).axis[SWARF_AXIS_Y], 8.5);
  assert_near (swarf_shop_get_parameter (shop, 3) / 2.0, 6.0);
}

static void test_g31_and_records (SwarfShop *shop) {
  swarf_sim_set_surface (shop->device, -2.0);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN,
                     "M40\nG0 X1\nG31 Z-5 F300\n#1=#2002\nZ0\nG31 Z-1\n#2=#2002\nM41\n(PROBEOPEN p.txt) (Why not)\n"
                     "G38.2 Z-5\n(PROBECLOSE)\nG38.4 Z0\nM30");
  assert_near (swarf_shop_get_parameter (shop, 1), -2.0);
  g_assert_cmpfloat (swarf_shop_get_parameter (shop, 2), ==, -1.0);
  swarf_assert_contains (shop->log->str, "job.nc:6: warning: G31 got to its end");
  swarf_shop_assert_file (shop, "probe-points.csv", "1.000000,0.000000,-2.000000\n");
  swarf_shop_assert_file (shop, "p.txt",
                          "1.000000 0.000000 -2.000000 0.000000 0.000000 0.000000 0.000000 0.000000 0.000000\n");
}

/* With the probe at its end point, the last move would leave the travel. */
static void test_needs_true_result (SwarfShop *shop) {
  shop->dialect = SWARF_DIALECT_EDING;
  swarf_sim_set_surface (shop->device, -3.0);
  swarf_shop_fail (shop, "G38.2 Z-199 F600\nG0 Z[#5063 - 2]\nM30", "skip what needs the true result while #5397 is 1");
  swarf_shop_assert_at (shop, 0.0, 0.0, 0.0);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G38.2 Z-199 F600\nG0 Z[#5063 - 2 * [1 - #5397]] X#5380\nM30");
  swarf_shop_assert_at (shop, 1.0, 0.0, -5.0);
}

static void test_checked_again (SwarfShop *shop) {
  swarf_sim_set_surface (shop->device, -3.0);
  swarf_shop_fail (shop, "G38.2 Z-100 F600\nG91 G0 Z250\nM2", "job.nc:2: error: The move takes Z");
  g_assert_cmpfloat (get_z (shop), <, -3.0);
}

static void start_slow_probe (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G38.2 X50 F600\nG0 Y#5061\nM2");
  swarf_shop_wait_for_x (shop, 5.0);
}

static gboolean is_past_ten (const SwarfPoint *at, gpointer data) {
  return at->axis[SWARF_AXIS_X] >= 10.0;
}

static gboolean is_in_step (const SwarfPoint *at, gpointer data) {
  return at->axis[SWARF_AXIS_X] >= 2.0 && at->axis[SWARF_AXIS_Z] <= 1.0;
}

/* It starts clear, so the first G38.5 finds what it seeks at once. The second climbs the step. */
static void test_feels_its_way (SwarfShop *shop) {
  swarf_sim_set_shape (shop->device, is_in_step, NULL);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN,
                     "F300\no1 do\nG38.5 Z5\n#1=[#1+#5070]\nG38.3 X4\no1 while [#5070]\n#2=#5063\n"
                     "G91 G38.5 Z0\n#3=#5070\nG38.3 Z0\nM2");
  g_assert_cmpfloat (swarf_shop_get_parameter (shop, 1), ==, 2.0);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_parameter (shop, 2), 1.05, 0.05);
  g_assert_true (swarf_shop_get_parameter (shop, 3) == 1.0 && swarf_shop_get_parameter (shop, 5070) == 0.0);
  assert_near (swarf_shop_get_motors (shop).axis[SWARF_AXIS_X], 4.0);
}

static void test_hold (SwarfShop *shop) {
  swarf_sim_set_shape (shop->device, is_past_ten, NULL);
  start_slow_probe (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_pass (shop, 0.2);
  swarf_shop_assert_still (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  assert_near (swarf_shop_get_motors (shop).axis[SWARF_AXIS_Y], 10.0);
}

static void test_stop_and_alarm (SwarfShop *shop) {
  start_slow_probe (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_STOPPED);
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[SWARF_AXIS_X], <, 5.3);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X0");
  start_slow_probe (shop);
  swarf_shop_break_link (shop);
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  swarf_shop_assert_still (shop);
}

/* The surface is in the same place from above and from below, though the motor is not. */
static void test_backlash (SwarfShop *shop) {
  swarf_sim_set_surface (shop->device, -5.0);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G38.2 Z-20 F600\n#1=#5063\nG38.4 Z0 F60\n#2=#5063\nG0 Z-3\nZ-4 M2");
  assert_near (swarf_shop_get_parameter (shop, 1), -5.0);
  assert_near (swarf_shop_get_parameter (shop, 2), -5.0);
  assert_near (get_z (shop), -4.0 - 0.1);
}

static const SwarfShopCase cases[] = {
  { "probe/backlash", test_backlash, "[axis.z]\nbacklash=0.1\n" },
  { "probe/brakes-and-goes-on", test_brakes_and_goes_on },
  { "probe/offsets-and-inches", test_offsets_and_inches },
  { "probe/away-and-modal", test_away_and_modal },
  { "probe/linuxcnc-faults", test_linuxcnc_faults },
  { "probe/eding-seeks-a-change", test_eding_seeks_a_change },
  { "probe/eding-miss", test_eding_miss },
  { "probe/finds-a-hole", test_finds_a_hole },
  { "probe/finds-a-hole-with-jerk", test_finds_a_hole, "[axis.x]\nmax-jerk=5000\n[axis.y]\nmax-jerk=5000\n" },
  { "probe/g31-and-records", test_g31_and_records },
  { "probe/needs-true-result", test_needs_true_result },
  { "probe/checked-again", test_checked_again },
  { "probe/feels-its-way", test_feels_its_way },
  { "probe/hold", test_hold },
  { "probe/stop-and-alarm", test_stop_and_alarm },
};

int main (int argc, char **argv) {
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
