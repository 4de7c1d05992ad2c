/* The service counters, the oil pump and the vacuum bed. */
#include "core/machine/swarf-shop.h"
#include "devices/sim/swarf-sim.h"

#define PUMP "[service]\npump-level=high\npump-output=3\npump-interval=10\npump-pulse=2\n"
/* Six sections of 100 by 100 mm. Outputs 10 to 15 are their valves, and each row has a pump. */
#define BED                                                                                                            \
  "[vacuum]\ncolumns=3\nrows=2\nmax-x=300\nmax-y=200\nvalve-outputs=10 11 12, 13 14 15\npump-outputs=1 1 1 2 2 2\n"

static guint64 get_pins (const SwarfShop *shop) {
  return swarf_sim_get_switches (shop->device).digital;
}

static double ask (SwarfShop *shop, const char *item) {
  g_autofree char *line = g_strconcat ("Service ", item, NULL);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, line);
  return swarf_shop_get_parameter (shop, 5399);
}

/* 50 mm out and a circle of 20 mm across, at 10 mm/s. Typed lines, holds and jobs that are refused do not count. */
static void test_counters (SwarfShop *shop) {
  double length_mm = 50 + 20 * G_PI;
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X30 Y40 F600\nG2 I10\nM2");
  swarf_shop_wait_for_x (shop, 10);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_pass (shop, 5);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X0 Y0");
  swarf_shop_fail (shop, "G0 X9999\nM2", "X");
  g_assert_cmpfloat_with_epsilon (ask (shop, "TD_TOT") * 1000, length_mm, 0.2);
  g_assert_cmpfloat_with_epsilon (ask (shop, "MT_SLS") * 3600, length_mm / 10, 0.2);
  g_assert_cmpfloat (ask (shop, "NJ_SLS"), ==, 1);

  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "Service R_SERVICE\nG0 X20\nService JOBP\nG0 X[#5399 * 2000]\nM2");
  swarf_shop_assert_at (shop, 40, 0, 0);
  g_assert_cmpfloat_with_epsilon (ask (shop, "TD_SLS"), 0.04, 1e-4);
  g_assert_cmpfloat (ask (shop, "NJ_TOT"), ==, 2);
  swarf_shop_fail (shop, "Service oil\nM2", "Service needs one of these");
}

static void test_reminder (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X300\nX0\nM2");
  g_assert_null (strstr (shop->log->str, "due for service"));
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X300\nX0\nM2");
  swarf_assert_contains (shop->log->str, "due for service");
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_SERVICE, .service = SWARF_SERVICE_DONE });
  g_assert_false (swarf_service_is_due (&shop->status->service, &shop->status->profile->service));
}

static void assert_pump_after (SwarfShop *shop, double time_s, gboolean is_on) {
  swarf_shop_pass (shop, time_s);
  g_assert_cmphex (get_pins (shop), ==, is_on ? 8 : 0);
}

static void test_pump (SwarfShop *shop) {
  assert_pump_after (shop, 11, FALSE);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X300 F600\nM2");
  assert_pump_after (shop, 9.8, FALSE);
  assert_pump_after (shop, 0.4, TRUE);
  assert_pump_after (shop, 1.6, TRUE);
  assert_pump_after (shop, 0.4, FALSE);
  assert_pump_after (shop, 8, TRUE);
  swarf_shop_get_world (shop)->inputs.digital = 1 << 2;
  assert_pump_after (shop, 0.1, FALSE);
}

static void test_pump_by_hand (SwarfShop *shop) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_SERVICE, .service = SWARF_SERVICE_PUMP_NOW });
  assert_pump_after (shop, 0.1, TRUE);
  g_assert_cmpfloat (ask (shop, "TTG_PUMP"), ==, 10);
  ask (shop, "R_TTG_PUMP");
  g_assert_cmpfloat (ask (shop, "TTG_PUMP"), ==, 5);
  assert_pump_after (shop, 0.1, TRUE);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  assert_pump_after (shop, 0.1, FALSE);
}

static void connect_with_logbook (SwarfShop *shop, const char *path) {
  shop->device = swarf_sim_new ();
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_CONNECT,
                                            .connect = { shop->device, swarf_profile_ref (shop->status->profile),
                                                         swarf_work_state_new (), NULL, swarf_logbook_new (path) } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
}

/* A file of format 1, as it was released. */
static void test_logbook (SwarfShop *shop) {
  g_autofree char *path =
      swarf_test_write_file ("service.ini",
                             "[service]\nformat=1\n# Greased\nseconds=7200\nmillimetres=5000\njobs=7\n"
                             "seconds-at-service=1800\nmillimetres-at-service=1000\n"
                             "jobs-at-service=2\nseconds-unoiled=4\n",
                             -1);
  connect_with_logbook (shop, path);
  g_assert_cmpfloat (ask (shop, "MT_SLS"), ==, 1.5);
  g_assert_cmpfloat (ask (shop, "TD_SLS"), ==, 4);
  g_assert_cmpfloat (ask (shop, "TTG_PUMP"), ==, 6);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X10\nM2");
  swarf_shop_connect (shop, PUMP);
  g_autofree char *text = NULL;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  swarf_assert_contains (text, "# Greased");
  connect_with_logbook (shop, path);
  g_assert_cmpfloat (ask (shop, "NJ_SLS"), ==, 6);
  swarf_shop_connect (shop, PUMP);
}

static void test_newer_logbook (SwarfShop *shop) {
  g_autofree char *path = swarf_test_write_file ("service.ini", "[service]\nformat=2\n", -1);
  connect_with_logbook (shop, path);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X10\nM2");
  swarf_assert_contains (shop->log->str, "The service counters are not being kept");
  swarf_shop_connect (shop, "");
  g_autofree char *text = NULL;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, "[service]\nformat=2\n");
}

/* The circle's top reaches the second row. The rapid over the third column cuts nothing. */
static void test_vacuum (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN,
                    "Vacuum on\nG0 X250 Y50\nX50\nG1 X130 F6000\nG1 Y90\nG2 I15\nVacuum off\nM2");
  swarf_shop_wait_for_x (shop, 0.01);
  g_assert_cmphex (get_pins (shop), ==, 1 << 10 | 1 << 11 | 1 << 14 | 1 << 1 | 1 << 2);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmphex (get_pins (shop), ==, 0);

  swarf_shop_start (shop, SWARF_REQUEST_RUN,
                    "G0 X250 Y50\nVacuum clear\nVacuum add\nVacuum on\nM64 P5\nG1 X10 F60\nM2");
  swarf_shop_pass (shop, 5);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmphex (get_pins (shop), ==, 1 << 12 | 1 << 1);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "Vacuum on");
  g_assert_cmphex (get_pins (shop), ==, 0xFC06);
  swarf_shop_fail (shop, "G0 X-5\nVacuum add\nM2", "not above the vacuum bed");
}

static void test_no_bed (SwarfShop *shop) {
  static const char *const cases[][2] = {
    { "[vacuum]\ncolumns=2\nvalve-outputs=1\n", "2 in all" },
    { "[vacuum]\ncolumns=2\nvalve-outputs=1 x\n", "2 in all" },
    { "[vacuum]\ncolumns=2\nvalve-outputs=1 2\npump-outputs=2\n", "both a valve and a pump" },
    { "[vacuum]\ncolumns=9\nrows=8\n", "64 sections at most" },
    { PUMP "[vacuum]\ncolumns=1\nvalve-outputs=3\n", "which is “Oil pump output”" },
  };
  swarf_shop_fail (shop, "Vacuum on\nM2", "no vacuum bed");
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (swarf_profile_parse (cases[i][0], "mill.ini", &error));
    swarf_assert_contains (error->message, cases[i][1]);
  }
}

int main (int argc, char **argv) {
  static const SwarfShopCase cases[] = {
    { "counters", test_counters },
    { "reminder", test_reminder, "[service]\nmetres=1\n" },
    { "pump", test_pump, PUMP "[safety]\nestop-level=high\n" },
    { "pump-by-hand", test_pump_by_hand, PUMP },
    { "logbook", test_logbook, PUMP },
    { "newer-logbook", test_newer_logbook },
    { "vacuum", test_vacuum, BED },
    { "no-bed", test_no_bed },
  };
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
