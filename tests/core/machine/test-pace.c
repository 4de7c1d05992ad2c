/* How fast the true motors go: overrides, rapids, and jobs that outrun the planner. */
#include <math.h>

#include "core/machine/swarf-shop.h"
#include "core/preview/swarf-preview.h"
#include "devices/sim/swarf-sim.h"

#define STEP_MM SWARF_SHOP_STEP_MM
#define JERK "[axis.x]\nmax-jerk=50000\n[axis.y]\nmax-jerk=50000\n"

static double get_x (const SwarfShop *shop, guint ms) {
  return g_array_index (shop->motors, SwarfPoint, ms).axis[SWARF_AXIS_X];
}

static double get_speed_mm_s (const SwarfShop *shop, guint window_ms) {
  guint now = shop->motors->len - 1;
  return (get_x (shop, now) - get_x (shop, now - window_ms)) * 1000.0 / window_ms;
}

static void assert_settles_at (SwarfShop *shop, double speed_mm_s) {
  swarf_shop_pass (shop, 1.2);
  g_assert_cmpfloat_with_epsilon (get_speed_mm_s (shop, 500), speed_mm_s, 0.02 * speed_mm_s + 0.01);
}

static void set_override (SwarfShop *shop, SwarfRequestKind kind, double factor) {
  swarf_shop_request (shop, (SwarfRequest){ kind, .factor = factor });
}

static void test_rapid_override (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G0 X500\nG1 X900 F1200\nM2");
  assert_settles_at (shop, 150.0 * 0.5);
  set_override (shop, SWARF_REQUEST_RAPID_OVERRIDE, 0.4);
  assert_settles_at (shop, 75.0 * 0.4);
  set_override (shop, SWARF_REQUEST_FEED_OVERRIDE, 0.2);
  assert_settles_at (shop, 75.0 * 0.2);
  set_override (shop, SWARF_REQUEST_FEED_OVERRIDE, 2.0);
  assert_settles_at (shop, 75.0 * 0.4);
  set_override (shop, SWARF_REQUEST_RAPID_OVERRIDE, 0.0);
  assert_settles_at (shop, 0.0);
  set_override (shop, SWARF_REQUEST_RAPID_OVERRIDE, 1.5);
  g_assert_cmpfloat (shop->status->rapid_override, ==, 0.0);
  set_override (shop, SWARF_REQUEST_RAPID_OVERRIDE, 0.8);
  swarf_shop_wait_for_x (shop, 500.0);
  assert_settles_at (shop, 40.0);
}

/* After 100 ms the speed has changed by more than 5 mm/s, which is ten times what a step in 5 ms could seem. */
static void assert_acts_soon (SwarfShop *shop, SwarfRequest request, double sign) {
  double before_mm_s = get_speed_mm_s (shop, 5);
  swarf_shop_request (shop, request);
  swarf_shop_pass (shop, 0.1);
  g_assert_cmpfloat (sign * (get_speed_mm_s (shop, 5) - before_mm_s), >, 5.0);
  swarf_shop_pass (shop, 0.4);
}

static gboolean is_skipped_on_card (const SwarfShop *shop) {
  if (shop->emulator != NULL)
    g_test_skip ("This is about devices that the planner times");
  return shop->emulator != NULL;
}

static void test_acts_within_100_ms (SwarfShop *shop) {
  if (is_skipped_on_card (shop))
    return;
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X200 F3000\nG0 X900\nM2");
  swarf_shop_wait_for_x (shop, 10.0);
  assert_acts_soon (shop, (SwarfRequest){ SWARF_REQUEST_HOLD }, -1.0);
  assert_acts_soon (shop, (SwarfRequest){ SWARF_REQUEST_RESUME }, 1.0);
  assert_acts_soon (shop, (SwarfRequest){ SWARF_REQUEST_FEED_OVERRIDE, .factor = 2.0 }, 1.0);
  assert_acts_soon (shop, (SwarfRequest){ SWARF_REQUEST_FEED_OVERRIDE, .factor = 0.0 }, -1.0);
  assert_acts_soon (shop, (SwarfRequest){ SWARF_REQUEST_FEED_OVERRIDE, .factor = 1.0 }, 1.0);
  swarf_shop_wait_for_x (shop, 250.0);
  assert_acts_soon (shop, (SwarfRequest){ SWARF_REQUEST_RAPID_OVERRIDE, .factor = 0.25 }, -1.0);
  assert_acts_soon (shop, (SwarfRequest){ SWARF_REQUEST_RAPID_OVERRIDE, .factor = 1.0 }, 1.0);
}

static void test_outputs_in_passing (SwarfShop *shop) {
  if (is_skipped_on_card (shop))
    return;
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X20 F3000\nM62 P1\nX40\nM63 P1\nX60\nM2");
  guint n_ms_on = 0;
  for (swarf_shop_wait_for_x (shop, 10.0); swarf_shop_get_motors (shop).axis[SWARF_AXIS_X] < 50.0;) {
    swarf_shop_pass (shop, 0.001);
    n_ms_on += swarf_sim_get_switches (shop->device).digital != 0;
    g_assert_cmpfloat_with_epsilon (get_speed_mm_s (shop, 5), 50.0, 0.6);
  }
  g_assert_cmpfloat_with_epsilon (n_ms_on, 20.0 / 50.0 * 1000.0, 2.5);
}

/* A queue that ran dry would stop the motor dead, which shows as a huge acceleration. */
static void assert_never_dry (const SwarfShop *shop) {
  for (guint ms = 10; ms < shop->motors->len; ms++)
    g_assert_cmpfloat (fabs (get_x (shop, ms) - 2.0 * get_x (shop, ms - 5) + get_x (shop, ms - 10)), <=,
                       1000.0 * 0.005 * 0.005 + 2.01 * STEP_MM);
}

/* Micron moves with a feed each, so that none merge; and then moves that come more slowly than the tool takes them. */
static void test_never_runs_dry (SwarfShop *shop) {
  if (is_skipped_on_card (shop))
    return;
  swarf_shop_finish (shop, SWARF_REQUEST_RUN,
                     "G91\no1 repeat [20000]\nG1 X0.001 F9000\nX0.001 F8999\no1 endrepeat\n"
                     "o2 repeat [2000]\nX0.05\no3 repeat [300]\n#1=1\no3 endrepeat\no2 endrepeat\n"
                     "X20\no4 repeat [120000]\nX0.0002\no4 endrepeat\nM2");
  swarf_shop_assert_at (shop, 184.0, 0.0, 0.0);
  assert_never_dry (shop);
}

/* Moves of 2 mm that never get near their feed, slow ones that do, and dwells, which no override shortens. */
static void test_time_left (SwarfShop *shop) {
  static const char program[] = "G61.1\no1 repeat [20]\nG1 X2 F6000\nX0\nX3 F600\nX0\nG4 P0.3\no1 endrepeat\nM2";
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", program);
  SwarfJob job = swarf_status_make_job (shop->status, source, SWARF_DIALECT_AUTO);
  g_autoptr (SwarfPreview) preview = swarf_preview_new (&job, SWARF_PREVIEW_TIME, NULL);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, program);
  swarf_shop_pass (shop, 5.0);
  set_override (shop, SWARF_REQUEST_FEED_OVERRIDE, 0.5);
  guint changed_ms = shop->motors->len;
  g_autoptr (GArray) forecasts = g_array_new (FALSE, FALSE, sizeof (double));
  for (; shop->status->state == SWARF_STATE_RUNNING; swarf_shop_pass (shop, 0.1)) {
    double end_s =
        (shop->motors->len - changed_ms) / 1000.0 + swarf_status_get_remaining_s (shop->status, preview->time_s);
    g_array_append_val (forecasts, end_s);
  }
  double end_s = (shop->motors->len - changed_ms) / 1000.0;
  for (guint i = 0; i < forecasts->len; i++)
    g_assert_cmpfloat_with_epsilon (g_array_index (forecasts, double, i), end_s, 0.05 * end_s);
  g_assert_cmpfloat (swarf_status_get_remaining_s (shop->status, preview->time_s), ==, 0.0);
}

static const SwarfShopCase cases[] = {
  { "time-left", test_time_left },
  { "rapid-override", test_rapid_override, "[motion]\nrapid-speed-factor=0.5\n" },
  { "acts-within-100-ms", test_acts_within_100_ms },
  { "acts-within-100-ms-with-jerk", test_acts_within_100_ms, JERK },
  { "outputs-in-passing", test_outputs_in_passing },
  { "never-runs-dry", test_never_runs_dry },
  { "never-runs-dry-with-jerk", test_never_runs_dry, JERK },
};

int main (int argc, char **argv) {
  return swarf_shop_main (argc, argv, cases, G_N_ELEMENTS (cases));
}
