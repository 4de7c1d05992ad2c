/* Each axis's jog limits and role, and the simulator's update period. */
#include <math.h>

#include "core/machine/swarf-shop.h"
#include "devices/sim/swarf-sim.h"
#include "devices/swarf-devices.h"

#define JOGS "[axis.x]\njog-speed=20\njog-acceleration=100\n"

static double time_s (SwarfShop *shop, SwarfRequest request) {
  gint64 start_us = shop->now_us;
  swarf_shop_request (shop, request);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  return (double)(shop->now_us - start_us) / G_USEC_PER_SEC;
}

static double time_step_s (SwarfShop *shop, SwarfAxis axis) {
  return time_s (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { axis, 40.0, 100.0 } });
}

/* A move of the length d at the speed v and the acceleration a takes d / v + v / a. */
static void test_jog_limits (SwarfShop *shop) {
  g_assert_cmpfloat_with_epsilon (time_step_s (shop, SWARF_AXIS_X), 40.0 / 20 + 20.0 / 100, 0.01);
  g_assert_cmpfloat_with_epsilon (time_step_s (shop, SWARF_AXIS_Y), 40.0 / 100 + 100.0 / 1000, 0.01);
  SwarfRequest rapid = { SWARF_REQUEST_MDI, .program = { swarf_source_new ("mdi", "G0 X190") } };
  g_assert_cmpfloat_with_epsilon (time_s (shop, rapid), 150.0 / 150 + 150.0 / 1000, 0.02);
}

static void test_period (SwarfShop *shop) {
  SwarfProfile *profile = swarf_profile_ref (shop->status->profile);
  shop->device = swarf_devices_create ("sim", profile, NULL);
  swarf_shop_request (
      shop, (SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { shop->device, profile, swarf_work_state_new () } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G1 X10 F600");
  guint n_changes = 0;
  for (guint ms = 1; ms < shop->motors->len; ms++)
    n_changes += !swarf_point_equal (&g_array_index (shop->motors, SwarfPoint, ms),
                                     &g_array_index (shop->motors, SwarfPoint, ms - 1));
  g_assert_cmpuint (n_changes, ==, (guint)ceil ((10.0 / 10 + 10.0 / 1000) / 0.02));
  swarf_shop_assert_at (shop, 10, 0, 0);
}

static void test_linear_in_inches (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G20\nG10 L2 P1 A1 B1\nG0 A2 B2\n#100=#<_a>\n#101=#<_b>\nM2");
  g_assert_cmpfloat_with_epsilon (shop->status->machine_position.axis[SWARF_AXIS_A], 76.2, 1e-9);
  g_assert_cmpfloat_with_epsilon (shop->status->machine_position.axis[SWARF_AXIS_B], 3.0, 1e-9);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_parameter (shop, 100), 2.0, 1e-9);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_parameter (shop, 101), 2.0, 1e-9);
  swarf_shop_fail (shop, "ResetModulo A\nM2", "A is linear");
}

#define SECOND_Z "[axis.a]\nrole=second-z\nsteps-per-unit=400\nmin=-50\nmax=20\n"
#define FOAM "[axis.a]\nrole=foam\nsteps-per-unit=400\n"
#define LIFT "[job]\nlift-on-hold=3\n"

/* Over all that the motors have done since the last call. */
static double take_lowest_while_crossing (SwarfShop *shop, SwarfAxis axis) {
  const SwarfPoint *motors = (SwarfPoint *)shop->motors->data;
  double lowest_mm = INFINITY;
  for (guint ms = 1; ms < shop->motors->len; ms++)
    if (motors[ms].axis[SWARF_AXIS_X] != motors[ms - 1].axis[SWARF_AXIS_X])
      lowest_mm = fmin (lowest_mm, motors[ms].axis[axis]);
  g_array_set_size (shop->motors, 0);
  return lowest_mm;
}

static SwarfPoint hold_in_cut (SwarfShop *shop, const char *program) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, program);
  swarf_shop_wait_for_x (shop, 5.0);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_pass (shop, 1.0);
  return swarf_shop_get_motors (shop);
}

static void test_second_z_in_hold (SwarfShop *shop) {
  SwarfPoint held = hold_in_cut (shop, "G0 A8\nG1 A-4 F600\nX10\nM2");
  g_assert_true (held.axis[SWARF_AXIS_A] == -4.0 + 3.0 && held.axis[SWARF_AXIS_Z] == 3.0);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_X, 30.0, 50.0 } });
  swarf_shop_pass (shop, 2.0);
  g_array_set_size (shop->motors, 0);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  for (int ms = 0; swarf_shop_get_motors (shop).axis[SWARF_AXIS_X] > held.axis[SWARF_AXIS_X]; ms++) {
    g_assert_cmpint (ms, <, 10000);
    swarf_shop_pass (shop, 0.001);
  }
  g_assert_cmpfloat (take_lowest_while_crossing (shop, SWARF_AXIS_A), ==, 8.0);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpfloat (take_lowest_while_crossing (shop, SWARF_AXIS_A), ==, -4.0);
  swarf_shop_assert_at (shop, 10, 0, 0);
}

/* One head has to rise and the other to fall, and neither may cross low. */
static void assert_crosses_high (SwarfShop *shop, const SwarfRequest *request) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X20 Z6 A-9");
  g_array_set_size (shop->motors, 0);
  swarf_shop_request (shop, *request);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_autoptr (GArray) motors = g_array_copy (shop->motors);
  g_assert_cmpfloat_with_epsilon (take_lowest_while_crossing (shop, SWARF_AXIS_A), 0.0, 0.01);
  g_array_append_vals (shop->motors, motors->data, motors->len);
  g_assert_cmpfloat_with_epsilon (take_lowest_while_crossing (shop, SWARF_AXIS_Z), 6.0, 0.01);
  swarf_shop_assert_at (shop, 0, 0, 0);
}

static void test_second_z_parks (SwarfShop *shop) {
  assert_crosses_high (shop, &(SwarfRequest){ SWARF_REQUEST_PARK, .park = SWARF_PARK_G28 });
  assert_crosses_high (
      shop, &(SwarfRequest){ SWARF_REQUEST_MDI, .program = { swarf_source_new ("mdi", "G28"), SWARF_DIALECT_EDING } });
}

static void test_second_z_in_tool_change (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G0 A-9\nT1 M6\nM2");
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  g_assert_cmpfloat (take_lowest_while_crossing (shop, SWARF_AXIS_A), ==, 20.0);
}

static void test_second_z_homes_first (SwarfShop *shop) {
  swarf_world_init (swarf_sim_get_world (shop->device), shop->status->profile);
  swarf_shop_ask (shop, SWARF_REQUEST_HOME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpfloat_with_epsilon (take_lowest_while_crossing (shop, SWARF_AXIS_A), 20.0, 0.01);
}

static void test_second_z_probes (SwarfShop *shop) {
  shop->dialect = SWARF_DIALECT_EDING;
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G20\nG38.2 A-1 F10\n#100=#5064\nM2");
  while (swarf_shop_get_motors (shop).axis[SWARF_AXIS_A] > -2.54 && shop->status->state == SWARF_STATE_RUNNING)
    swarf_shop_pass (shop, 0.001);
  swarf_sim_get_world (shop->device)->inputs.probe = TRUE;
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_parameter (shop, 100), -0.1, 0.001);
}

/* Z alone would tilt the wire through the foam. */
static void test_wire_stays_in_hold (SwarfShop *shop) {
  SwarfPoint held = hold_in_cut (shop, "G1 X10 U20 F600\nM2");
  g_assert_true (held.axis[SWARF_AXIS_Y] == 0.0 && held.axis[SWARF_AXIS_Z] == 0.0);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_true (swarf_point_equal (&shop->status->machine_position, &(SwarfPoint){ { 10, 0, 0, 20 } }));
  swarf_shop_fail (shop, "G0 A1 U2\nM2", "U stands for A");
}

static const SwarfShopCase cases[] = {
  { "jog-limits", test_jog_limits, JOGS },
  { "period", test_period, "[motion]\nupdate-period=0.02\n" },
  { "linear-in-inches", test_linear_in_inches, "[axis.a]\nrole=linear\n[axis.b]\n" },
  { "second-z/hold", test_second_z_in_hold, SECOND_Z LIFT },
  { "second-z/parking", test_second_z_parks, SECOND_Z },
  { "second-z/tool-change", test_second_z_in_tool_change, SECOND_Z "[tool-change]\ngo-to-position=true\nx=5\nz=10\n" },
  { "second-z/homing", test_second_z_homes_first,
    SECOND_Z
    "home-switch=low\nhome-upwards=true\nhome-position=20\n[axis.x]\nmin=-5\nhome-switch=low\nhome-position=-5\n" },
  { "second-z/probing", test_second_z_probes, SECOND_Z },
  { "foam/hold", test_wire_stays_in_hold, FOAM LIFT },
};

int main (int argc, char **argv) {
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
