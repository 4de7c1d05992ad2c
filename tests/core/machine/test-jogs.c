/* Jogging: the lease, the travel and steps. */
#include "core/machine/swarf-shop.h"

#define SHORT_X "[axis.x]\nmin=-20\nmax=20\n"

static double get_x (const SwarfShop *shop) {
  return swarf_shop_get_motors (shop).axis[SWARF_AXIS_X];
}

static void hold_key (SwarfShop *shop, guint press, double x_mm_s, double y_mm_s, double time_s) {
  for (int ms = 0; ms < time_s * 1000; ms += 50) {
    swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG, .jog = { { { x_mm_s, y_mm_s } }, press } });
    swarf_shop_pass (shop, 0.05);
  }
}

static void step (SwarfShop *shop, SwarfAxis axis, double distance_mm) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { axis, distance_mm, 20 } });
}

static void test_release (SwarfShop *shop) {
  hold_key (shop, 1, 10, 0, 1);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_JOGGING);
  g_assert_cmpfloat_with_epsilon (get_x (shop), 9, 1);
  swarf_shop_ask (shop, SWARF_REQUEST_JOG_END);
  swarf_shop_pass (shop, 0.25);
  swarf_shop_assert_still (shop);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, get_x (shop), 0, 0);
}

static void test_lease_runs_out (SwarfShop *shop) {
  hold_key (shop, 1, 10, 0, 0.5);
  swarf_shop_pass (shop, 0.4);
  swarf_shop_assert_still (shop);
  double x = get_x (shop);
  hold_key (shop, 1, 10, 0, 0.5);
  g_assert_cmpfloat (get_x (shop), ==, x);
  hold_key (shop, 2, 10, 0, 0.5);
  g_assert_cmpfloat (get_x (shop), >, x + 3);
}

static void test_stop_ends_a_held_key (SwarfShop *shop) {
  hold_key (shop, 1, 10, 0, 0.5);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  hold_key (shop, 1, 10, 0, 0.25);
  double x = get_x (shop);
  hold_key (shop, 1, 10, 0, 1);
  g_assert_cmpfloat (get_x (shop), ==, x);
}

static void test_key_held_through_a_job (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G4 P0.2\nM2\n");
  hold_key (shop, 1, 10, 0, 2);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 0, 0, 0);
  g_assert_cmpstr (shop->log->str, ==, "error: That cannot be done while a job is running\n");
}

static void test_brakes_at_the_edge (SwarfShop *shop) {
  hold_key (shop, 1, 500, 0, 2);
  swarf_shop_assert_at (shop, 20, 0, 0);
  hold_key (shop, 2, 10, 0, 0.5);
  swarf_assert_contains (shop->log->str, "X is at the end of its travel");
  /* The other axis goes on along the edge. */
  hold_key (shop, 3, -40, 10, 2.5);
  g_assert_cmpfloat (get_x (shop), ==, -20);
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[SWARF_AXIS_Y], >, 15);
  for (guint i = 0; i < shop->motors->len; i++)
    g_assert_cmpfloat (ABS (g_array_index (shop->motors, SwarfPoint, i).axis[SWARF_AXIS_X]), <=, 20);
}

static void test_reverses (SwarfShop *shop) {
  hold_key (shop, 1, 20, 0, 0.5);
  hold_key (shop, 2, -20, 0, 1.5);
  g_assert_cmpfloat (get_x (shop), <, -5);
}

/* A fifth of 150 mm/s. */
static void test_safe_speed (SwarfShop *shop) {
  hold_key (shop, 1, 150, 0, 1);
  g_assert_cmpfloat (get_x (shop), <=, 30);
  g_assert_cmpfloat (get_x (shop), >, 20);
}

static void test_steps_add_up (SwarfShop *shop) {
  for (int i = 0; i < 3; i++) {
    step (shop, SWARF_AXIS_X, 5);
    swarf_shop_pass (shop, 0.1);
  }
  step (shop, SWARF_AXIS_Z, -0.1);
  step (shop, SWARF_AXIS_X, -9);
  swarf_shop_ask (shop, SWARF_REQUEST_JOG_END);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 6, 0, -0.1);
  for (int i = 0; i < 10; i++) {
    step (shop, SWARF_AXIS_Y, 0.001);
    swarf_shop_wait (shop, SWARF_STATE_IDLE);
  }
  swarf_shop_assert_at (shop, 6, 0.01, -0.1);
}

static void test_bad_steps (SwarfShop *shop) {
  step (shop, SWARF_AXIS_X, 21);
  step (shop, SWARF_AXIS_A, 1);
  swarf_shop_assert_still (shop);
  swarf_assert_contains (shop->log->str, "past the end of its travel");
  swarf_assert_contains (shop->log->str, "no A axis");
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_IDLE);
}

static const SwarfShopCase cases[] = {
  { "release", test_release },
  { "lease-runs-out", test_lease_runs_out },
  { "stop-ends-a-held-key", test_stop_ends_a_held_key },
  { "key-held-through-a-job", test_key_held_through_a_job },
  { "brakes-at-the-edge", test_brakes_at_the_edge, SHORT_X },
  { "reverses", test_reverses },
  { "safe-speed", test_safe_speed, "[machine]\nhoming-required=true\n" },
  { "steps-add-up", test_steps_add_up },
  { "bad-steps", test_bad_steps, SHORT_X },
};

int main (int argc, char **argv) {
  return swarf_shop_main (argc, argv, cases, G_N_ELEMENTS (cases));
}
