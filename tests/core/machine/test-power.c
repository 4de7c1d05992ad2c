/* Switching the machine, its drives and its outputs on and off, and home switches as an emergency stop. */
#include "core/machine/swarf-shop.h"
#include "devices/sim/swarf-sim.h"

#define ESTOP "[machine]\nhome-is-estop=true\n[axis.x]\nmin=-5\nmax=20\nhome-switch=low\nhome-position=-5\n"

static SwarfSwitches get_switches (const SwarfShop *shop) {
  return shop->emulator != NULL ? shop->emulator->switches : swarf_sim_get_switches (shop->device);
}

static void ask (SwarfShop *shop, SwarfRequest request) {
  swarf_shop_request (shop, request);
  swarf_shop_pass (shop, 0.5);
}

static void step_x (SwarfShop *shop, double distance_mm) {
  ask (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_X, distance_mm, 20 } });
}

static void test_off_in_a_job (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S1000\nG1 X50 F1200\nM2");
  swarf_shop_wait_for_x (shop, 5);
  swarf_shop_ask (shop, SWARF_REQUEST_SWITCH_OFF);
  while (!get_switches (shop).drives_are_off) {
    g_assert_cmpuint (shop->motors->len, <, 5000);
    swarf_shop_pass (shop, 0.001);
  }
  swarf_shop_assert_still (shop);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_OFF);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
  step_x (shop, 1);
  swarf_assert_contains (shop->log->str, "until the machine is switched on");
  swarf_shop_ask (shop, SWARF_REQUEST_SWITCH_ON);
  swarf_shop_assert_still (shop);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_IDLE);
  g_assert_false (get_switches (shop).drives_are_off);
  g_assert_false (shop->status->position_trusted);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
}

static void test_off_outlasts_a_reset (SwarfShop *shop) {
  ask (shop, (SwarfRequest){ SWARF_REQUEST_SWITCH_OFF });
  if (shop->emulator != NULL)
    swarf_emulator_inject (shop->emulator, SWARF_EMULATOR_RESET);
  else
    swarf_shop_break_link (shop);
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_pass (shop, 3);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_OFF);
  g_assert_true (get_switches (shop).drives_are_off);
}

static void test_drives (SwarfShop *shop) {
  swarf_shop_ask (shop, SWARF_REQUEST_HOME_HERE);
  g_assert_cmphex (shop->status->homed_axes, ==, 7);
  ask (shop, (SwarfRequest){ SWARF_REQUEST_SPINDLE, .spindle = { SWARF_SPINDLE_CLOCKWISE, 1000 } });
  ask (shop, (SwarfRequest){ SWARF_REQUEST_DRIVES, .is_on = FALSE });
  swarf_assert_contains (shop->log->str, "Stop the spindle first");
  g_assert_false (get_switches (shop).drives_are_off);
  ask (shop, (SwarfRequest){ SWARF_REQUEST_STOP });
  ask (shop, (SwarfRequest){ SWARF_REQUEST_DRIVES, .is_on = FALSE });
  g_assert_true (get_switches (shop).drives_are_off);
  g_assert_cmphex (shop->status->homed_axes, ==, 0);
  swarf_shop_ask (shop, SWARF_REQUEST_CONFIRM_POSITION);
  step_x (shop, 1);
  ask (shop, (SwarfRequest){ SWARF_REQUEST_DRIVES, .is_on = TRUE });
  swarf_shop_assert_at (shop, 0, 0, 0);
  g_assert_false (get_switches (shop).drives_are_off);
  g_assert_false (shop->status->position_trusted);
  g_assert_true (shop->status->work->position_is_lost);
}

static void test_brakes_hold (SwarfShop *shop) {
  ask (shop, (SwarfRequest){ SWARF_REQUEST_SWITCH_OFF });
  g_assert_true (get_switches (shop).drives_are_off);
  ask (shop, (SwarfRequest){ SWARF_REQUEST_SWITCH_ON });
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X1");
}

static void test_outputs (SwarfShop *shop) {
  guint number = g_bit_nth_lsf (~shop->status->device.missing_pins.digital_out, -1);
  ask (shop, (SwarfRequest){ SWARF_REQUEST_OUTPUT, .output = { number, TRUE } });
  ask (shop, (SwarfRequest){ SWARF_REQUEST_OUTPUT, .output = { 64, TRUE } });
  swarf_assert_contains (shop->log->str, "no free output 64");
  ask (shop, (SwarfRequest){ SWARF_REQUEST_STOP });
  g_assert_cmphex (get_switches (shop).digital, ==, 1U << number);
  ask (shop, (SwarfRequest){ SWARF_REQUEST_SWITCH_OFF });
  g_assert_cmphex (get_switches (shop).digital, ==, 0);
}

/* The switch's edge is at -6, so only a machine that is wrong about its position gets there. */
static void test_home_is_estop (SwarfShop *shop) {
  swarf_world_init (swarf_shop_get_world (shop), shop->status->profile);
  swarf_shop_ask (shop, SWARF_REQUEST_HOME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FINISHED);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X5");
  swarf_world_displace (swarf_shop_get_world (shop), SWARF_AXIS_X, -3 * 400L);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X-5 F300\nM2");
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  swarf_assert_contains (shop->status->alarm, "X has run into its home switch");
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  double stuck_mm = swarf_shop_get_motors (shop).axis[SWARF_AXIS_X];
  g_assert_cmpfloat_with_epsilon (stuck_mm, -3, 0.5);

  swarf_shop_ask (shop, SWARF_REQUEST_CONFIRM_POSITION);
  g_assert_false (swarf_status_accepts (shop->status, SWARF_REQUEST_RUN, NULL));
  step_x (shop, -0.5);
  ask (shop, (SwarfRequest){ SWARF_REQUEST_JOG, .jog = { { { -10 } }, 1 } });
  swarf_assert_contains (shop->log->str, "X stands on its home switch");
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[SWARF_AXIS_X], ==, stuck_mm);
  step_x (shop, 1);
  g_assert_true (swarf_status_accepts (shop->status, SWARF_REQUEST_RUN, NULL));
  step_x (shop, -2);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_ALARM);
}

static const SwarfShopCase cases[] = {
  { "off/in-a-job", test_off_in_a_job },
  { "off/outlasts-a-reset", test_off_outlasts_a_reset },
  { "drives/lose-the-position", test_drives },
  { "drives/brakes-hold", test_brakes_hold, "[machine]\nholds-without-drives=true\n" },
  { "outputs", test_outputs, "[programs]\nkeep-outputs-on-stop=true\n" },
  { "home-is-estop", test_home_is_estop, ESTOP },
};

int main (int argc, char **argv) {
  return swarf_shop_main (argc, argv, cases, G_N_ELEMENTS (cases));
}
