/* Jogs near the tool-change area, steps that shift the work offset, and one motor of a gantry alone. */
#include <math.h>

#include "core/machine/swarf-shop.h"

#define BOX "[tool-change-area]\nenabled=true\nx-min=10\nx-max=30\ny-min=-10\ny-max=10\nz-min=-20\nz-max=5\n"
#define SMALL "[axis.x]\nmin=-5\nmax=45\nmax-jerk=20000\n[axis.y]\nmin=-20\nmax=20\n[axis.z]\nmin=-8\nmax=12\n"
#define GANTRY "[axis.x]\ntandem-motor=a\ntandem-reversed=true\n"

static double get_motor (const SwarfShop *shop, int motor) {
  return swarf_shop_get_motors (shop).axis[motor];
}

static void hold_keys (SwarfShop *shop, SwarfPoint velocity, double time_s) {
  static guint press;
  press++;
  for (int ms = 0; ms < time_s * 1000; ms += 50) {
    swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG, .jog = { velocity, press } });
    swarf_shop_pass (shop, 0.05);
  }
}

static void jog (SwarfShop *shop, double x_mm_s, double y_mm_s, double z_mm_s, double time_s) {
  hold_keys (shop, (SwarfPoint){ { x_mm_s, y_mm_s, z_mm_s } }, time_s);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
}

static void step (SwarfShop *shop, SwarfRequestKind kind, int axis, double distance_mm) {
  SwarfState before = shop->status->state;
  swarf_shop_request (shop, (SwarfRequest){ kind, .step = { axis, distance_mm, 50 } });
  swarf_shop_wait (shop, before);
}

static void assert_never_in_box (const SwarfShop *shop) {
  for (guint i = 0; i < shop->motors->len; i++) {
    const double *at = g_array_index (shop->motors, SwarfPoint, i).axis;
    if (at[0] > 10.001 && at[0] < 29.999 && fabs (at[1]) < 9.999 && at[2] < 4.999)
      g_error ("In the box at %u ms: %g %g %g", i, at[0], at[1], at[2]);
  }
}

static void test_stops_at_the_face (SwarfShop *shop) {
  jog (shop, 150, 0, 0, 1);
  swarf_shop_assert_at (shop, 10, 0, 0);
  jog (shop, 10, 0, 0, 0.2);
  swarf_assert_contains (shop->log->str, "X into the tool-change area");
  step (shop, SWARF_REQUEST_JOG_STEP, SWARF_AXIS_X, 40);
  step (shop, SWARF_REQUEST_JOG_STEP, SWARF_AXIS_X, 0.001);
  swarf_shop_assert_at (shop, 10, 0, 0);
  /* Along the face. X goes on from the corner, unless the card has been sent one straight leg. */
  jog (shop, 20, 20, 0, 1.5);
  g_assert_cmpfloat (get_motor (shop, SWARF_AXIS_Y), >, 25);
  g_assert_cmpint (get_motor (shop, SWARF_AXIS_X) > 15, ==, shop->emulator == NULL);
  assert_never_in_box (shop);
}

static void test_passes_above (SwarfShop *shop) {
  step (shop, SWARF_REQUEST_JOG_STEP, SWARF_AXIS_Z, 8);
  step (shop, SWARF_REQUEST_JOG_STEP, SWARF_AXIS_X, 20);
  jog (shop, 0, 0, -40, 0.6);
  swarf_shop_assert_at (shop, 20, 0, 5);
}

static void test_random_keys (SwarfShop *shop) {
  g_autoptr (GRand) rand = g_rand_new_with_seed (6);
  double most_x_mm = 0.0;
  for (int i = 0; i < 120; i++) {
    SwarfPoint velocity = { 0 };
    for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
      velocity.axis[axis] = g_rand_int_range (rand, -1, 2) * g_rand_double_range (rand, 10, 150);
    hold_keys (shop, velocity, g_rand_double_range (rand, 0.04, 0.4));
    most_x_mm = fmax (most_x_mm, get_motor (shop, SWARF_AXIS_X));
  }
  g_assert_cmpfloat (most_x_mm, >, 30);
  assert_never_in_box (shop);
}

/* The safe speed is a fifth of 150 mm/s. */
static void test_way_out (SwarfShop *shop) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_TOOL_AREA_GUARD, .is_on = FALSE });
  step (shop, SWARF_REQUEST_JOG_STEP, SWARF_AXIS_X, 20);
  swarf_shop_fail (shop, "G0 Z-1\nM2", "tool-change area");
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_TOOL_AREA_GUARD, .is_on = TRUE });
  jog (shop, 0, 0, -10, 0.2);
  swarf_shop_assert_at (shop, 20, 0, 0);
  hold_keys (shop, (SwarfPoint){ { -150 } }, 0.3);
  g_assert_cmpfloat (get_motor (shop, SWARF_AXIS_X), >=, 20 - 30 * 0.3);
  jog (shop, -30, 0, 0, 0.6);
  g_assert_cmpfloat (get_motor (shop, SWARF_AXIS_X), <, 10);
  jog (shop, 150, 0, 0, 1);
  swarf_shop_assert_at (shop, 10, 0, 0);
}

/* Engraving the same job again, 0.1 mm deeper. */
static void test_shift (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G10 L2 P1 X0 R30");
  step (shop, SWARF_REQUEST_SHIFT, SWARF_AXIS_Z, -0.1);
  step (shop, SWARF_REQUEST_SHIFT, SWARF_AXIS_X, 1);
  swarf_shop_assert_at (shop, 1, 0, -0.1);
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    g_assert_cmpfloat_with_epsilon (shop->status->work_position.axis[axis], 0, 1e-9);
  g_assert_cmpfloat_with_epsilon (shop->status->shift.axis[SWARF_AXIS_Z], -0.1, 1e-9);
  swarf_shop_ask (shop, SWARF_REQUEST_CLEAR_SHIFT);
  g_assert_cmpfloat (shop->status->shift.axis[SWARF_AXIS_Z], ==, 0);
  for (int i = 0; i < 2; i++)
    swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X0 Y0 Z-1\nM2");
  swarf_shop_assert_at (shop, 1, 0, -1.1);
}

static void test_shift_cut_short (SwarfShop *shop) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_SHIFT, .step = { SWARF_AXIS_X, 10 } });
  swarf_shop_wait_for_x (shop, 1);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_Y, 1, 10 } });
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_assert_contains (shop->log->str, "Another control");
  g_assert_cmpfloat (get_motor (shop, SWARF_AXIS_X), <, 3);
  g_assert_cmpfloat (get_motor (shop, SWARF_AXIS_Y), ==, 0);
  g_assert_cmpfloat_with_epsilon (shop->status->work_position.axis[SWARF_AXIS_X], 0, 1e-9);
}

static void test_shift_in_a_hold (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G0 Z2\nG1 Z-1 F1200\nX20\nM2");
  swarf_shop_wait_for_x (shop, 5);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_SHIFT, .step = { SWARF_AXIS_Z, -5 } });
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_pass (shop, 1);
  swarf_assert_contains (shop->log->str, "while a job is running");
  step (shop, SWARF_REQUEST_SHIFT, SWARF_AXIS_Z, -0.2);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 20, 0, -1.2);
}

/* The second motor counts the other way. */
static void test_one_motor (SwarfShop *shop) {
  step (shop, SWARF_REQUEST_MOTOR_STEP, SWARF_AXIS_A, 0.5);
  swarf_shop_assert_at (shop, 0, 0, 0);
  g_assert_cmpfloat_with_epsilon (get_motor (shop, SWARF_AXIS_A), -0.5, 1e-9);
  g_assert_cmphex (shop->status->doubted_axes, ==, 1U << SWARF_AXIS_X);
  step (shop, SWARF_REQUEST_MOTOR_STEP, SWARF_AXIS_X, 0.2);
  g_assert_cmpfloat_with_epsilon (shop->status->skew.axis[SWARF_AXIS_X], 0.3, 1e-9);
  swarf_shop_ask (shop, SWARF_REQUEST_CONFIRM_POSITION);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X5");
  swarf_shop_assert_at (shop, 5, 0, 0);
  g_assert_cmpfloat_with_epsilon (get_motor (shop, SWARF_AXIS_A), -5.3, 1e-9);
}

static void test_one_motor_limits (SwarfShop *shop) {
  step (shop, SWARF_REQUEST_MOTOR_STEP, SWARF_AXIS_Y, 1);
  step (shop, SWARF_REQUEST_MOTOR_STEP, SWARF_AXIS_X, 1.5);
  g_assert_true (shop->status->position_trusted);
  for (int i = 0; i < 12; i++)
    step (shop, SWARF_REQUEST_MOTOR_STEP, SWARF_AXIS_X, 1);
  swarf_shop_assert_at (shop, 10, 0, 0);
  g_assert_cmpfloat (get_motor (shop, SWARF_AXIS_A), ==, 0);
  swarf_assert_contains (shop->log->str, "Motor Y is not one of two");
  swarf_assert_contains (shop->log->str, "no more than 1 at a time");
  swarf_assert_contains (shop->log->str, "more than 10 apart");
}

static void test_park (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X3 Y4 Z5\nG30.1\nG0 X0 Y0 Z-2");
  g_array_set_size (shop->motors, 0);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_PARK, .park = SWARF_PARK_G30 });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 3, 4, 5);
  for (guint i = 0; i < shop->motors->len; i++) {
    const double *at = g_array_index (shop->motors, SwarfPoint, i).axis;
    g_assert_true (at[SWARF_AXIS_X] < 0.2 || at[SWARF_AXIS_Z] > 4.8);
  }
}

static const SwarfShopCase cases[] = {
  { "tool-area/stops-at-the-face", test_stops_at_the_face, BOX },
  { "tool-area/passes-above", test_passes_above, BOX },
  { "tool-area/random-keys", test_random_keys, BOX SMALL },
  { "tool-area/way-out", test_way_out, BOX },
  { "shift/deeper", test_shift },
  { "shift/cut-short", test_shift_cut_short },
  { "shift/in-a-hold", test_shift_in_a_hold },
  { "one-motor/steps", test_one_motor, GANTRY },
  { "one-motor/limits", test_one_motor_limits, GANTRY },
  { "park", test_park },
};

int main (int argc, char **argv) {
  return swarf_shop_main (argc, argv, cases, G_N_ELEMENTS (cases));
}
