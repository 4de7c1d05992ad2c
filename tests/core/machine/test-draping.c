/* Height maps, the wrap and the clamp on the simulator, whose warped surface has a formula. */
#include <math.h>

#include "core/machine/swarf-shop.h"
#include "devices/sim/swarf-sim.h"

#define WARPED "[simulator]\nhas-surface=true\nsurface-height=-3\nsurface-warp=0.5\nsurface-wave-length=80\n"
#define ROTARY "[axis.a]\nenabled=true\nsteps-per-unit=400\n"
#define STEP_MM SWARF_SHOP_STEP_MM

static double get_surface_mm (const SwarfPoint *at) {
  return -3.0 + 0.5 * sin (at->axis[0] * 2.0 * G_PI / 80.0) * cos (at->axis[1] * 2.0 * G_PI / 80.0);
}

/* The shop's own simulator has nothing on its table. */
static void lay_surface (SwarfShop *shop) {
  SwarfProfile *profile = swarf_profile_ref (shop->status->profile);
  shop->device = swarf_sim_new_for_profile (profile);
  swarf_shop_request (
      shop, (SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { shop->device, profile, swarf_work_state_new () } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
}

static void type (SwarfShop *shop, const char *line) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, line);
}

static void wait_until_lent (SwarfShop *shop) {
  swarf_shop_pass (shop, 0.001);
  for (int ms = 0; !shop->status->is_lent; ms++, swarf_shop_pass (shop, 0.001))
    g_assert_cmpint (ms, <, 100000);
}

static void step (SwarfShop *shop, SwarfAxis axis, double distance) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { axis, distance, 40.0 } });
}

static void restart (SwarfShop *shop, const char *program, guint line) {
  SwarfSource *source = swarf_source_new ("job.nc", program);
  SwarfRestart place = swarf_status_make_restart (shop->status, source, line, 1);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_RUN, .program = { source, .restart = place } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
}

/* Chords of 5 mm leave these waves by up to 0.5 (2 pi / 80)² 5² / 8 = 0.01 mm along each axis. */
static void test_wizard (SwarfShop *shop) {
  lay_surface (shop);
  type (shop, "G0 Z-2\nProbeMap 0 0 20 10 5 3 4");
  swarf_assert_contains (shop->log->str, "between 0.000 mm and 0.");
  type (shop, "G10 L2 P1 Z-3\nZHC on\nG0 X0 Y0\nG1 Z-0.1 F600");
  guint start_ms = shop->motors->len;
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G1 X20 Y5 F1200\nG3 I-5\nM2");
  for (guint ms = start_ms; ms < shop->motors->len; ms++) {
    const SwarfPoint *at = &g_array_index (shop->motors, SwarfPoint, ms);
    g_assert_cmpfloat_with_epsilon (at->axis[2], get_surface_mm (at) - 0.1, 0.03);
  }
  g_assert_cmpfloat_with_epsilon (shop->status->work_position.axis[2], -0.1, STEP_MM);
  g_assert_cmpfloat (shop->status->machine_position.axis[2], >, -2.7);
}

static void test_failed_wizard_keeps_map (SwarfShop *shop) {
  lay_surface (shop);
  type (shop, "G0 Z-2\nProbeMap 0 0 20 20 2 2 4");
  const SwarfHeightMap *map = shop->status->work->laid_map.map;
  swarf_shop_fail (shop, "ProbeMap 0 0 60 20 2 2 1.2\nM2", "found nothing");
  swarf_shop_fail (shop, "ZHC on\nM2", "incomplete");
  type (shop, "ZHC clear\nZHC on");
  g_assert_true (shop->status->work->laid_map.map == map);
}

/* The crest is 0.5 mm above the first point, and the row at Y20 is level. */
static void test_commands (SwarfShop *shop) {
  lay_surface (shop);
  type (shop, "ZHCINITEX 20 10 2 3");
  for (int i = 0; i < 6; i++) {
    g_autofree char *line = g_strdup_printf ("G0 Z-2\nX%d Y%d\nG38.2 Z-5 F60\nZHCADDPOINT", i / 3 * 20, i % 3 * 10);
    type (shop, line);
  }
  type (shop, "ZHCS board.csv\nZHC clear");
  shop->dialect = SWARF_DIALECT_EDING;
  type (shop, "ZHCL board.csv\n#1=#5151\nZHC ON\n#2=#5151\nG0 X20 Y0 Z0");
  swarf_shop_assert_at (shop, 20.0, 0.0, 0.5);
  swarf_shop_assert_file (shop, "board.csv", "x,y,z\n0,0,0\n20,0,0.5\n0,10,0\n20,10,0.3525\n0,20,0\n20,20,0\n");
  g_assert_true (swarf_shop_get_parameter (shop, 1) == 0.0 && swarf_shop_get_parameter (shop, 2) == 1.0);
}

/* The map rises by 0.5 mm over 20 mm of X. */
static void assert_cuts_slope (SwarfShop *shop, guint start_ms, double zero_mm) {
  guint n_deep = 0;
  for (guint ms = start_ms; ms < shop->motors->len; ms++) {
    const SwarfPoint *at = &g_array_index (shop->motors, SwarfPoint, ms);
    double depth_mm = zero_mm + at->axis[0] / 40.0 - at->axis[2];
    g_assert_cmpfloat (depth_mm, <, 1.03);
    n_deep += depth_mm > 0.97 && at->axis[0] > 15.0;
  }
  g_assert_cmpuint (n_deep, >, 400);
}

static void test_holds_and_restarts (SwarfShop *shop) {
  static const char job[] = "G0 X0 Y0 Z2\nG1 Z-1 F600\nX20\nG0 Z2\nZHC off\nM2";
  lay_surface (shop);
  type (shop, "G0 Z-2\nProbeMap 0 0 20 20 2 2 4\nG0 X0 Z2\nZHC on");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, job);
  swarf_shop_wait_for_x (shop, 8.0);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  wait_until_lent (shop);
  step (shop, SWARF_AXIS_Z, 3.0);
  wait_until_lent (shop);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_TOUCH_OFF, .touch_off = { SWARF_AXIS_Z, 1.0 } });
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait_for_x (shop, 10.0);
  guint start_ms = shop->motors->len;
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  assert_cuts_slope (shop, start_ms, 1.0);

  g_assert_false (shop->status->work->follows_map);
  start_ms = shop->motors->len;
  restart (shop, job, 3);
  assert_cuts_slope (shop, start_ms, 1.0);
}

static void test_restart_keeps_probed_map (SwarfShop *shop) {
  static const char job[] = "G0 Z-2\nProbeMap 0 0 20 20 2 2 4\nZHC on\nG0 X0 Y0 Z2\nG1 Z-1 F600\nX20\nG0 Z2\nM2";
  lay_surface (shop);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, job);
  guint start_ms = shop->motors->len;
  restart (shop, job, 6);
  assert_cuts_slope (shop, start_ms, 0.0);
}

/* A quarter turn is 10 pi mm, and there the bar is 0.4 mm lower. */
static void test_wrapped_map (SwarfShop *shop) {
  lay_surface (shop);
  type (shop, "G0 Z-2\nWrap on 20\nProbeMap 0 0 10 31.41593 2 2 4\nZHC on\nG0 X0 Y0 Z0");
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G1 Y31.41593 F1884.96\nM2");
  SwarfPoint motors = swarf_shop_get_motors (shop);
  g_assert_cmpfloat_with_epsilon (motors.axis[SWARF_AXIS_A], -90.0, STEP_MM);
  g_assert_cmpfloat_with_epsilon (motors.axis[SWARF_AXIS_Z], -0.4, 2.01 * STEP_MM);
  g_assert_cmpfloat (motors.axis[SWARF_AXIS_Y], ==, 0.0);
  /* One second at the feed, and 90 / 1000 s for the two ramps. */
  g_assert_cmpfloat_with_epsilon (shop->status->elapsed_s, 1.09, 0.05);
  g_assert_cmpfloat_with_epsilon (shop->status->work_position.axis[SWARF_AXIS_Y], 31.416, 0.002);
  g_assert_cmpfloat_with_epsilon (shop->status->work_position.axis[SWARF_AXIS_A], -90.0, STEP_MM);
}

static void test_wrap_heeds_settings (SwarfShop *shop) {
  type (shop, "Wrap on 20");
  swarf_shop_connect (shop, ROTARY "role=linear\n");
  swarf_shop_fail (shop, "G0 Y5\nM2", "The settings of A have changed");
  swarf_shop_connect (shop, ROTARY "[rotary]\ncentre-y=3\n");
  swarf_shop_fail (shop, "G0 Y5\nM2", "The settings of A have changed");
  type (shop, "Wrap off\nG0 Y5");
}

static void assert_clamp_refuses (SwarfShop *shop, SwarfRequest request) {
  g_string_truncate (shop->log, 0);
  swarf_shop_request (shop, request);
  swarf_shop_assert_still (shop);
  swarf_assert_contains (shop->log->str, "A is clamped");
}

static void test_clamp (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G0 A10.001\nM26 P3\nG1 X50 F600\nM27\nM2");
  swarf_shop_wait_for_x (shop, 2.0);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmphex (shop->status->switches.digital, ==, 1 << 3);
  assert_clamp_refuses (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_A, 1.0, 40.0 } });
  assert_clamp_refuses (shop, (SwarfRequest){ SWARF_REQUEST_JOG, .jog = { { { 0, 0, 0, 5.0 } }, 1 } });
  assert_clamp_refuses (shop, (SwarfRequest){ SWARF_REQUEST_HOME, .axes = 1U << SWARF_AXIS_A });
  swarf_shop_fail (shop, "G0 X0\nG0 A20\nM2", "job.nc:2: error: A is clamped");
  type (shop, "G0 X0 A10.001");
  type (shop, "M27");
  g_assert_cmphex (shop->status->switches.digital, ==, 0);
  type (shop, "G0 A20");
}

int main (int argc, char **argv) {
  static const SwarfShopCase cases[] = {
    { "map-wizard", test_wizard, WARPED },
    { "map-failed-wizard", test_failed_wizard_keeps_map, WARPED },
    { "map-commands", test_commands, WARPED },
    { "map-holds-and-restarts", test_holds_and_restarts, WARPED },
    { "map-restart-after-probing", test_restart_keeps_probed_map, WARPED },
    { "wrapped-map", test_wrapped_map,
      ROTARY "[simulator]\nhas-surface=true\nsurface-height=-3\nsurface-runout=0.4\n" },
    { "wrap-heeds-settings", test_wrap_heeds_settings, ROTARY },
    { "clamp", test_clamp, ROTARY "home-switch=high\n" },
  };
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
