/* Backlash, tandems and tables, judged by the true motors. */
#include <glib/gstdio.h>
#include <math.h>

#include "core/machine/swarf-shop.h"
#include "devices/swarf-devices.h"

#define STEP_MM SWARF_SHOP_STEP_MM
#define BACKLASH "[axis.x]\nbacklash=0.1\n[axis.y]\nbacklash=0.05\n"
#define TANDEM "[axis.y]\ntandem-motor=a\ntandem-reversed=true\nbacklash=0.05\n"

static const double backlash_mm[] = { 0.1, 0.05 };

/* Where the table was at each millisecond: a nut with play is pushed only at either end of it. */
static GArray *dup_table_path (const SwarfShop *shop) {
  GArray *path = g_array_copy (shop->motors);
  SwarfPoint table = { 0 };
  for (guint ms = 0; ms < path->len; ms++) {
    SwarfPoint *point = &g_array_index (path, SwarfPoint, ms);
    for (int axis = 0; axis < 2; axis++)
      point->axis[axis] = table.axis[axis] =
          fmin (fmax (table.axis[axis], point->axis[axis]), point->axis[axis] + backlash_mm[axis]);
  }
  return path;
}

static void assert_shown (const SwarfShop *shop, double x, double y) {
  g_assert_cmpfloat_with_epsilon (shop->status->machine_position.axis[SWARF_AXIS_X], x, 0.51 * STEP_MM);
  g_assert_cmpfloat_with_epsilon (shop->status->machine_position.axis[SWARF_AXIS_Y], y, 0.51 * STEP_MM);
}

static void assert_motors (const SwarfShop *shop, double x, double y) {
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_motors (shop).axis[SWARF_AXIS_X], x, 0.75 * STEP_MM);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_motors (shop).axis[SWARF_AXIS_Y], y, 0.75 * STEP_MM);
}

static void assert_table_at (const SwarfShop *shop, double x, double y) {
  g_autoptr (GArray) path = dup_table_path (shop);
  const SwarfPoint *end = &g_array_index (path, SwarfPoint, path->len - 1);
  g_assert_cmpfloat_with_epsilon (end->axis[SWARF_AXIS_X], x, 0.51 * STEP_MM);
  g_assert_cmpfloat_with_epsilon (end->axis[SWARF_AXIS_Y], y, 0.51 * STEP_MM);
  assert_shown (shop, x, y);
}

/* Over 10 ms, so that rounding to steps adds at most 5% of the acceleration. The emulator judges a card by itself. */
static void assert_limits (const SwarfShop *shop) {
  for (guint ms = 20; ms < shop->motors->len && shop->emulator == NULL; ms++) {
    const SwarfPoint *now = &g_array_index (shop->motors, SwarfPoint, ms);
    for (int axis = 0; axis < 2; axis++) {
      g_assert_cmpfloat (fabs (now->axis[axis] - now[-10].axis[axis]), <=, 150.0 * 0.01 + 1.01 * STEP_MM);
      g_assert_cmpfloat (fabs (now->axis[axis] - 2.0 * now[-10].axis[axis] + now[-20].axis[axis]), <=,
                         1000.0 * 0.01 * 0.01 + 2.01 * STEP_MM);
    }
  }
}

static void step (SwarfShop *shop, SwarfAxis axis, double distance) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { axis, distance, 1000.0 } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
}

static void test_backlash_in_lines (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X10 Y10\nX5\nM2");
  assert_motors (shop, 4.9, 10.0);
  assert_table_at (shop, 5.0, 10.0);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X4 Y9.99");
  assert_table_at (shop, 4.0, 9.99);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X4.005");
  assert_table_at (shop, 4.005, 9.99);
  assert_limits (shop);
}

static void test_backlash_in_circle (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G2 X0 Y0 I6 J8 F6000\nM2");
  g_autoptr (GArray) path = dup_table_path (shop);
  double reach_mm = 0.0;
  for (guint ms = 0; ms < path->len; ms++) {
    const double *at = g_array_index (path, SwarfPoint, ms).axis;
    g_assert_cmpfloat_with_epsilon (hypot (at[0] - 6.0, at[1] - 8.0), 10.0, 0.02);
    reach_mm = fmax (reach_mm, at[0]);
  }
  g_assert_cmpfloat_with_epsilon (reach_mm, 16.0, 0.02);
  assert_table_at (shop, 0.0, 0.0);
  assert_limits (shop);
}

static void test_rounding_is_no_turn (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G1 X1.0015 F600\nX1.0005 Y1\nX1.0015 Y2\nX1.0005 Y3\nM2");
  assert_motors (shop, 1.0, 3.0);
  g_assert_cmpfloat (shop->status->machine_position.axis[SWARF_AXIS_X], ==, 1.0005);
}

/* Whenever the stop comes, and so in the middle of a take-up too, the readout and the next move are right. */
static void test_stop_in_backlash (SwarfShop *shop) {
  for (int ms = 0; ms < 240; ms += 7) {
    swarf_shop_start (shop, SWARF_REQUEST_RUN, "G0 X1 Y1\nX0 Y0\nX1 Y1\nM2");
    swarf_shop_pass (shop, 0.001 * ms);
    swarf_shop_ask (shop, SWARF_REQUEST_STOP);
    swarf_shop_wait (shop, SWARF_STATE_IDLE);
    assert_table_at (shop, shop->status->machine_position.axis[0], shop->status->machine_position.axis[1]);
    swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X0.5 Y1.5");
    assert_table_at (shop, 0.5, 1.5);
  }
  assert_limits (shop);
}

static void test_backlash_in_jogs (SwarfShop *shop) {
  step (shop, SWARF_AXIS_X, 1.0);
  step (shop, SWARF_AXIS_X, -0.01);
  assert_motors (shop, 0.89, 0.0);
  assert_table_at (shop, 0.99, 0.0);

  /* At 0.2 mm/s for the 0.2 s of one lease, a timed device stops inside the backlash. */
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG, .jog = { { { 0.2 } }, 1 } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  double x = shop->status->machine_position.axis[SWARF_AXIS_X];
  assert_table_at (shop, x, 0.0);
  step (shop, SWARF_AXIS_X, -0.1);
  assert_table_at (shop, x - 0.1, 0.0);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X2");
  assert_table_at (shop, 2.0, 0.0);
  assert_limits (shop);
}

static void test_slack_outlives_connection (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X-1");
  swarf_shop_connect (shop, BACKLASH);
  assert_shown (shop, -1.0, 0.0);
  double before_mm = swarf_shop_get_motors (shop).axis[SWARF_AXIS_X];
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X-2");
  assert_motors (shop, before_mm - 1.0, 0.0);
}

static void test_tandem (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X20 Y30\nG2 I5 F3000\nG0 Y10\nM2");
  step (shop, SWARF_AXIS_Y, -1.0);
  assert_motors (shop, 20.0, 8.95);
  for (guint ms = 0; ms < shop->motors->len; ms++) {
    const double *motors = g_array_index (shop->motors, SwarfPoint, ms).axis;
    g_assert_cmpfloat_with_epsilon (motors[SWARF_AXIS_A], -motors[SWARF_AXIS_Y], 1.01 * STEP_MM);
  }
  g_assert_cmpfloat (shop->status->machine_position.axis[SWARF_AXIS_A], ==, 0.0);
  swarf_shop_start (shop, SWARF_REQUEST_MDI, "G0 A5");
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FAILED);
}

/* The card's counts of the two motors are 5 mm apart when they become a pair, and must stay so. */
static void test_tandem_is_never_twisted (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 A5");
  swarf_shop_connect (shop, "[axis.y]\ntandem-motor=a\n");
  swarf_shop_ask (shop, SWARF_REQUEST_CONFIRM_POSITION);
  double before_mm = swarf_shop_get_motors (shop).axis[SWARF_AXIS_A];
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 Y2");
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_motors (shop).axis[SWARF_AXIS_A], before_mm + 2.0, 0.1 * STEP_MM);
}

static void test_card_lacks_motor (SwarfShop *shop) {
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new ("[conqueror]\nmodel=m100\n[axis.y]\ntandem-motor=b\n");
  g_autoptr (GError) error = NULL;
  g_assert_null (swarf_devices_create ("conqueror:/dev/null", profile, &error));
  swarf_assert_contains (error->message, "no motor B to be the second motor of Y");
}

static void connect_with_table (SwarfShop *shop, const char *settings, const char *table) {
  g_autofree char *path = NULL;
  g_close (g_file_open_tmp ("swarf-table-XXXXXX", &path, NULL), NULL);
  g_assert_true (g_file_set_contents (path, table, -1, NULL));
  g_autofree char *profile = g_strconcat (settings, path, "\n", NULL);
  swarf_shop_connect (shop, profile);
  g_unlink (path);
}

/* Sent to 110, the axis is measured at 100: so the motor needs a tenth more travel, and speed. */
static void test_pitch (SwarfShop *shop) {
  connect_with_table (shop, "[axis.x]\npitch-table=", "-110 -100\n0 0\n110 100\n205 200\n");
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X150");
  assert_motors (shop, 157.5, 0.0);
  assert_shown (shop, 150.0, 0.0);
  step (shop, SWARF_AXIS_X, -100.0);
  assert_motors (shop, 55.0, 0.0);
  assert_shown (shop, 50.0, 0.0);
  swarf_shop_start (shop, SWARF_REQUEST_MDI, "G0 X-50");
  swarf_shop_pass (shop, 0.3);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  assert_motors (shop, 1.1 * shop->status->machine_position.axis[SWARF_AXIS_X], 0.0);
  assert_limits (shop);
}

static void test_cross (SwarfShop *shop) {
  connect_with_table (shop, "[axis.x]\nbacklash=0.1\ncross-axis=y\ncross-table=", "-50 -0.2\n50 0.2\n100 0\n");
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "Crosscomp on\nG0 Y75\nM2");
  g_autoptr (GArray) path = dup_table_path (shop);
  for (guint ms = 0; ms < path->len; ms++) {
    const double *at = g_array_index (path, SwarfPoint, ms).axis;
    g_assert_cmpfloat_with_epsilon (at[0], 0.2 - 0.004 * fabs (at[1] - 50.0), 2.5 * STEP_MM);
  }
  assert_motors (shop, 0.1 - 0.1, 75.0);
  assert_shown (shop, 0.0, 75.0);
  step (shop, SWARF_AXIS_Y, 25.0);
  assert_motors (shop, -0.1, 100.0);
  assert_shown (shop, 0.0, 100.0);
  swarf_shop_start (shop, SWARF_REQUEST_MDI, "Crosscomp off");
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_assert_contains (shop->log->str, "cannot switch off the cross table of X");
  assert_limits (shop);
}

static const SwarfShopCase cases[] = {
  { "backlash/lines", test_backlash_in_lines, BACKLASH },
  { "backlash/circle", test_backlash_in_circle, BACKLASH },
  { "backlash/rounding", test_rounding_is_no_turn, BACKLASH },
  { "backlash/stop", test_stop_in_backlash, BACKLASH },
  { "backlash/jogs", test_backlash_in_jogs, BACKLASH },
  { "backlash/reconnect", test_slack_outlives_connection, BACKLASH },
  { "tandem/follows", test_tandem, TANDEM },
  { "tandem/never-twisted", test_tandem_is_never_twisted, "[axis.a]\nsteps-per-unit=400\n" },
  { "tandem/no-motor", test_card_lacks_motor },
  { "tables/pitch", test_pitch },
  { "tables/cross", test_cross },
};

int main (int argc, char **argv) {
  return swarf_shop_main (argc, argv, cases, G_N_ELEMENTS (cases));
}
