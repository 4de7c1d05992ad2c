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

static const SwarfShopCase cases[] = {
  { "jog-limits", test_jog_limits, JOGS },
  { "period", test_period, "[motion]\nupdate-period=0.02\n" },
  { "linear-in-inches", test_linear_in_inches, "[axis.a]\nrole=linear\n[axis.b]\n" },
};

int main (int argc, char **argv) {
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
