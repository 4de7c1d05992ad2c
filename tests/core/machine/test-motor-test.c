#include <math.h>

#include "core/machine/swarf-shop.h"
#include "devices/sim/swarf-sim.h"

#define STALLS "[simulator]\nstall-speed=100\n"
#define HOMES_DOWN                                                                                                     \
  STALLS "[axis.x]\nmin=-5\nmax=200\nmax-velocity=50\nhome-switch=low\nhome-position=-5\nhome-speed=30\n"
#define HOMES_UP                                                                                                       \
  STALLS "[axis.x]\nmin=-200\nmax=5\nmax-velocity=50\nhome-switch=low\nhome-position=5\nhome-upwards=true\nreversed="  \
         "true\n"

static void start (SwarfShop *shop, double speed_mm_s, double acceleration_mm_s2) {
  swarf_shop_request (
      shop, (SwarfRequest){ SWARF_REQUEST_MOTOR_TEST, .motor_test = { SWARF_AXIS_X, speed_mm_s, acceleration_mm_s2 } });
}

static void fit_motors (SwarfShop *shop) {
  SwarfProfile *profile = swarf_profile_ref (shop->status->profile);
  shop->device = swarf_sim_new_for_profile (profile);
  swarf_shop_request (
      shop, (SwarfRequest){ SWARF_REQUEST_CONNECT,
                            .connect = { shop->device, profile, swarf_work_state_ref (shop->status->work) } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
}

static double measure_loss_mm (SwarfShop *shop, double speed_mm_s, double acceleration_mm_s2) {
  guint n_before = shop->status->motor_test.number;
  start (shop, speed_mm_s, acceleration_mm_s2);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpuint (shop->status->motor_test.number, ==, n_before + 1);
  g_assert_true (shop->status->position_trusted);
  return shop->status->motor_test.lost_distance;
}

/* At 125 mm/s the 25 mm take 0.2 s, in which 25 mm/s are lost; each ramp of 1000 mm/s² loses 25² / 2000 mm more. */
static void test_counts_lost_steps (SwarfShop *shop) {
  fit_motors (shop);
  g_assert_cmpfloat_with_epsilon (measure_loss_mm (shop, 90.0, 1000.0), 0.0, 2 * SWARF_SHOP_STEP_MM);
  g_assert_cmpfloat_with_epsilon (measure_loss_mm (shop, 125.0, 1000.0), 5.625, 0.05);
  g_assert_cmpfloat_with_epsilon (measure_loss_mm (shop, 90.0, 1000.0), 0.0, 2 * SWARF_SHOP_STEP_MM);
}

static void test_stop_distrusts_position (SwarfShop *shop) {
  fit_motors (shop);
  start (shop, 125.0, 1000.0);
  swarf_shop_wait_for_x (shop, 15.0);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_true (!shop->status->position_trusted && shop->status->motor_test.number == 0);
  swarf_shop_ask (shop, SWARF_REQUEST_CONFIRM_POSITION);
  swarf_shop_start (shop, SWARF_REQUEST_MDI, "G0 X190");
  swarf_shop_pass (shop, 1.0);
  g_assert_cmpfloat_with_epsilon (shop->status->speed_mm_s, 50.0, 1.0);
}

static void test_refusals (SwarfShop *shop) {
  start (shop, 200.0, 200.0);
  start (shop, NAN, 200.0);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_MOTOR_TEST, .motor_test = { SWARF_AXIS_Y, 10, 100 } });
  swarf_shop_assert_still (shop);
  swarf_assert_contains (shop->log->str, "travel of X is too short");
  swarf_assert_contains (shop->log->str, "above zero");
  swarf_assert_contains (shop->log->str, "needs a home switch on Y");
}

/* Even where the door only slows the machine: the test is made at its own speed. */
static void test_open_door (SwarfShop *shop) {
  fit_motors (shop);
  swarf_sim_get_world (shop->device)->inputs.digital = 1U << 3;
  swarf_shop_pass (shop, 0.1);
  start (shop, 90.0, 1000.0);
  swarf_shop_assert_still (shop);
  swarf_assert_contains (shop->log->str, "while the door is open");
}

int main (int argc, char **argv) {
  static const SwarfShopCase cases[] = {
    { "counts-lost-steps", test_counts_lost_steps, HOMES_DOWN },
    { "counts-lost-steps-downwards", test_counts_lost_steps, HOMES_UP },
    { "stop-distrusts-position", test_stop_distrusts_position, HOMES_DOWN },
    { "open-door", test_open_door, HOMES_DOWN "[safety]\ndoor-level=high\n" },
    { "open-door-that-slows", test_open_door, HOMES_DOWN "[safety]\ndoor-level=high\ndoor-open=slow\n" },
    { "refusals", test_refusals, HOMES_DOWN },
  };
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
