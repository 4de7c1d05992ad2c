/* Connecting, alarms and trust in the position. */
#include "core/machine/swarf-shop.h"

#define MUST_HOME "[machine]\nhoming-required=true\n"

static void test_connecting_does_nothing (SwarfShop *shop) {
  swarf_shop_assert_still (shop);
  swarf_shop_assert_at (shop, 0, 0, 0);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
  g_assert_true (shop->status->position_trusted);
}

static void test_homing_required (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_MDI, "G0 X1");
  swarf_shop_assert_still (shop);
  swarf_assert_contains (shop->log->str, "not trusted");
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_X, 2, 10 } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_ask (shop, SWARF_REQUEST_HOME_HERE);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X1");
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[SWARF_AXIS_X], ==, 3);

  swarf_shop_connect (shop, MUST_HOME);
  g_assert_cmpfloat (shop->status->machine_position.axis[SWARF_AXIS_X], ==, 1);
  g_assert_false (shop->status->position_trusted);
}

static void test_lost_link (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S9000\nG1 X5 F600\nX50\nY50\nM2\n");
  swarf_shop_wait_for_x (shop, 10);
  swarf_shop_break_link (shop);
  swarf_shop_pass (shop, 2);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_ALARM);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FAILED);
  g_assert_cmpuint (shop->status->place.line, ==, 3);
  swarf_assert_contains (shop->log->str, shop->status->alarm);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);

  if (shop->emulator != NULL)
    swarf_emulator_mend (shop->emulator);
  swarf_shop_assert_still (shop);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_ALARM);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_still (shop);
  g_assert_false (shop->status->position_trusted);
  swarf_shop_connect (shop, NULL);
  g_assert_false (shop->status->position_trusted);
  swarf_shop_ask (shop, SWARF_REQUEST_CONFIRM_POSITION);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X1");
  g_assert_cmpfloat (shop->status->machine_position.axis[SWARF_AXIS_X], ==, 1);
}

static void test_new_connection_stops_the_spindle (SwarfShop *shop) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_SPINDLE, .spindle = { SWARF_SPINDLE_CLOCKWISE, 1e6 } });
  swarf_shop_pass (shop, 0.5);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_CLOCKWISE);
  g_assert_cmpfloat (shop->status->outputs.spindle.rpm, ==, 24000);
  swarf_shop_connect (shop, NULL);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
  g_assert_cmpint (shop->status->modes.spindle.direction, ==, SWARF_SPINDLE_OFF);
}

/* A card's counts mean another place once an axis is reversed. The simulator is simply put back where it was. */
static void test_new_scale (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X1");
  swarf_shop_connect (shop, "[axis.x]\nreversed=true\n");
  g_assert_cmpint (shop->status->position_trusted, ==, shop->emulator == NULL);
  double before = swarf_shop_get_motors (shop).axis[SWARF_AXIS_X];
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_X, 2, 10 } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[SWARF_AXIS_X], ==, before - 2);
}

/* The simulator cannot restart, so it stands in with a lost link. */
static void test_restart (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X5");
  if (shop->emulator != NULL)
    swarf_emulator_inject (shop->emulator, SWARF_EMULATOR_RESET);
  else
    swarf_shop_break_link (shop);
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_false (shop->status->position_trusted);
  g_assert_true (shop->status->work->position_is_lost);
  swarf_shop_assert_at (shop, 5, 0, 0);
  swarf_shop_ask (shop, SWARF_REQUEST_CONFIRM_POSITION);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X1");
  swarf_shop_assert_at (shop, 1, 0, 0);
}

static void test_switched_off_overnight (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X5\nG10 L20 P1 X0");
  swarf_shop_ask (shop, SWARF_REQUEST_DISCONNECT);
  while (!swarf_machine_is_closed (shop->machine))
    swarf_machine_tick (shop->machine, shop->now_us += 1000);
  if (shop->emulator != NULL)
    swarf_emulator_inject (shop->emulator, SWARF_EMULATOR_RESET);
  swarf_shop_connect (shop, NULL);
  g_assert_cmpint (shop->status->position_trusted, ==, shop->emulator == NULL);
}

static const SwarfShopCase cases[] = {
  { "connecting-does-nothing", test_connecting_does_nothing },
  { "homing-required", test_homing_required, MUST_HOME },
  { "lost-link", test_lost_link },
  { "new-connection-stops-the-spindle", test_new_connection_stops_the_spindle },
  { "restart", test_restart },
  { "switched-off-overnight", test_switched_off_overnight },
  { "new-scale", test_new_scale },
};

int main (int argc, char **argv) {
  return swarf_shop_main (argc, argv, cases, G_N_ELEMENTS (cases));
}
