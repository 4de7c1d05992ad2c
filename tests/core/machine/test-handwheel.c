/* The handwheel: 400 counts and 1 mm a turn, and X follows at up to 75 mm/s and 1000 mm/s². */
#include "core/machine/swarf-shop.h"

#define WHEEL "[conqueror]\nencoders=true\n"
#define TIMES_10 2
#define TIMES_100 3

static double get_x (const SwarfShop *shop) {
  return swarf_shop_get_motors (shop).axis[SWARF_AXIS_X];
}

static void turn (SwarfShop *shop, int n_clicks, int ms_per_click) {
  for (int i = 0; i < ABS (n_clicks); i++) {
    swarf_shop_get_world (shop)->inputs.handwheel += n_clicks > 0 ? 4 : -4;
    swarf_shop_pass (shop, (ms_per_click - 0.5) / 1000);
  }
}

/* The simulator passes the counts on, but does not claim a wheel. */
static void fit_wheel (SwarfShop *shop) {
  if (shop->emulator == NULL)
    ((SwarfStatus *)shop->status)->device.abilities |= SWARF_CAN_READ_HANDWHEEL;
}

static void ask (SwarfShop *shop, SwarfRequest request) {
  fit_wheel (shop);
  swarf_shop_request (shop, request);
  swarf_shop_pass (shop, 0.25);
}

static void arm (SwarfShop *shop, SwarfAxis axis, guint gear) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_HANDWHEEL_GEAR, .gear = gear });
  ask (shop, (SwarfRequest){ SWARF_REQUEST_HANDWHEEL, .handwheel = { SWARF_WHEEL_AXIS, axis } });
}

static void settle (SwarfShop *shop) {
  swarf_shop_pass (shop, 0.1);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
}

static void test_position_mode (SwarfShop *shop) {
  arm (shop, SWARF_AXIS_X, TIMES_10);
  turn (shop, 130, 3);
  turn (shop, -30, 3);
  settle (shop);
  arm (shop, SWARF_AXIS_Y, 1);
  turn (shop, -25, 10);
  settle (shop);
  /* A click is less than a motor's step. */
  arm (shop, SWARF_AXIS_Z, 0);
  turn (shop, 10, 150);
  settle (shop);
  swarf_shop_assert_at (shop, 10, -0.25, 0.01);
  g_assert_cmpstr (shop->log->str, ==, "");
}

/* The wheel asks for 500 mm/s. What is left when it stops is 0.1 s at 75 mm/s, 75² / 2000 mm of braking, and up to
 * 0.05 s in the device's queue: 14 mm. */
static void test_velocity_mode (SwarfShop *shop) {
  arm (shop, SWARF_AXIS_X, TIMES_100);
  turn (shop, 400, 2);
  double x = get_x (shop);
  g_assert_cmpfloat (x, >, 10);
  swarf_shop_pass (shop, 0.5);
  swarf_shop_assert_still (shop);
  g_assert_cmpfloat (get_x (shop) - x, <, 14.2);
  g_assert_cmpstr (shop->log->str, ==, "");
}

static void test_position_mode_catches_up (SwarfShop *shop) {
  arm (shop, SWARF_AXIS_X, TIMES_100);
  ask (shop, (SwarfRequest){ SWARF_REQUEST_HANDWHEEL_MODE, .is_on = FALSE });
  turn (shop, 60, 2);
  settle (shop);
  swarf_shop_assert_at (shop, 60, 0, 0);
  turn (shop, -250, 2);
  double x = get_x (shop);
  settle (shop);
  g_assert_cmpfloat (x - get_x (shop), <, 75 + 7);
  g_assert_cmpstr (shop->log->str, ==, "warning: X cannot keep up with the handwheel, and leaves some turns out\n");
}

static void test_unarmed_turns (SwarfShop *shop) {
  turn (shop, 50, 2);
  fit_wheel (shop);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_HANDWHEEL, .handwheel = { SWARF_WHEEL_AXIS } });
  turn (shop, 50, 10);
  swarf_shop_assert_still (shop);
  swarf_shop_assert_at (shop, 0, 0, 0);
  turn (shop, 1, 10);
  settle (shop);
  swarf_shop_assert_at (shop, 0.01, 0, 0);
}

static void test_job_disarms (SwarfShop *shop) {
  arm (shop, SWARF_AXIS_Y, TIMES_10);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X2 F600\nM2");
  turn (shop, 5, 10);
  ask (shop, (SwarfRequest){ SWARF_REQUEST_HANDWHEEL, .handwheel = { SWARF_WHEEL_AXIS, SWARF_AXIS_Y } });
  turn (shop, 150, 10);
  settle (shop);
  swarf_shop_assert_at (shop, 2, 0, 0);
  g_assert_cmpint (shop->status->handwheel.use, ==, SWARF_WHEEL_OFF);
}

static void test_stop_disarms (SwarfShop *shop) {
  arm (shop, SWARF_AXIS_X, TIMES_10);
  turn (shop, 50, 5);
  ask (shop, (SwarfRequest){ SWARF_REQUEST_STOP });
  swarf_shop_pass (shop, 0.3);
  double x = get_x (shop);
  turn (shop, 50, 5);
  g_assert_cmpfloat (get_x (shop), ==, x);
  arm (shop, SWARF_AXIS_X, TIMES_10);
  swarf_shop_break_link (shop);
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  g_assert_cmpint (shop->status->handwheel.use, ==, SWARF_WHEEL_OFF);
}

static void test_in_a_hold (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X10 F600\nM2");
  swarf_shop_wait_for_x (shop, 2);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_pass (shop, 1);
  arm (shop, SWARF_AXIS_Z, TIMES_10);
  turn (shop, 30, 5);
  swarf_shop_pass (shop, 1);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_motors (shop).axis[SWARF_AXIS_Z], 3, 1e-9);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  turn (shop, 30, 5);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 10, 0, 0);
}

/* Turns beyond an edge are not owed: the first click back moves the axis. */
static void test_edges (SwarfShop *shop) {
  arm (shop, SWARF_AXIS_X, TIMES_10);
  turn (shop, -80, 5);
  settle (shop);
  swarf_shop_assert_at (shop, -2, 0, 0);
  g_assert_cmpstr (shop->log->str, ==, "warning: X is at the end of its travel\n");
  turn (shop, 120, 5);
  turn (shop, -1, 50);
  settle (shop);
  g_assert_cmpfloat_with_epsilon (get_x (shop), 2.9, 0.11);
  for (guint i = 0; i < shop->motors->len; i++)
    g_assert_cmpfloat_with_epsilon (g_array_index (shop->motors, SwarfPoint, i).axis[SWARF_AXIS_X], 0.5, 2.5001);
}

static void test_feed_override (SwarfShop *shop) {
  ask (shop, (SwarfRequest){ SWARF_REQUEST_HANDWHEEL, .handwheel = { SWARF_WHEEL_FEED } });
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X10 F600\nM2");
  turn (shop, -50, 2);
  swarf_shop_pass (shop, 0.1);
  g_assert_cmpfloat_with_epsilon (shop->status->feed_override, 0.5, 1e-9);
  turn (shop, 400, 2);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  turn (shop, 10, 2);
  settle (shop);
  g_assert_cmpfloat (shop->status->feed_override, ==, 3);
  swarf_shop_assert_at (shop, 10, 0, 0);
}

/* 10 mm from rest to rest at a tenth of the acceleration takes 2 √(10 / 100) = 0.63 s. */
static void test_settings (SwarfShop *shop) {
  arm (shop, SWARF_AXIS_X, TIMES_100);
  turn (shop, 1, 550);
  if (shop->emulator == NULL)
    g_assert_cmpfloat_with_epsilon (get_x (shop), -9.65, 0.1);
  settle (shop);
  swarf_shop_assert_at (shop, -10, 0, 0);
}

static const SwarfShopCase cases[] = {
  { "position-mode", test_position_mode, WHEEL },
  { "velocity-mode", test_velocity_mode, WHEEL },
  { "position-mode-catches-up", test_position_mode_catches_up, WHEEL },
  { "unarmed-turns", test_unarmed_turns, WHEEL },
  { "job-disarms", test_job_disarms, WHEEL },
  { "stop-disarms", test_stop_disarms, WHEEL },
  { "in-a-hold", test_in_a_hold, WHEEL },
  { "edges", test_edges,
    WHEEL
    "[axis.x]\nmin=-2\n[tool-change-area]\nenabled=true\nx-min=3\nx-max=9\ny-min=-1\ny-max=1\nz-min=-1\nz-max=1\n" },
  { "feed-override", test_feed_override, WHEEL },
  { "settings", test_settings,
    WHEEL "[handwheel]\ncounts-per-turn=200\nturn-distance=5\nreversed=true\nacceleration-factor=0.1\n"
          "velocity-from=never\n" },
};

int main (int argc, char **argv) {
  return swarf_shop_main (argc, argv, cases, G_N_ELEMENTS (cases));
}
