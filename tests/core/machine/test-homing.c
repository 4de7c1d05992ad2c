/* Homing that the machine does itself. What every device must do is in the conformance suite. */
#include "core/machine/swarf-shop.h"
#include "devices/sim/swarf-sim.h"

#define X_SWITCH "[axis.x]\nmin=-5\nmax=20\nhome-switch=low\nhome-position=-5\n"
#define Y_SWITCH "[axis.y]\nmin=-20\nmax=3\nhome-switch=high\nhome-upwards=true\nhome-position=3\nhome-pull-off=2\n"
#define Z_SWITCH "[axis.z]\nmin=-20\nmax=2\nhome-switch=low\nhome-position=2\n"
#define MUST_HOME "[machine]\nhoming-required=true\n"
#define ALL MUST_HOME X_SWITCH Y_SWITCH Z_SWITCH
#define GANTRY MUST_HOME X_SWITCH "tandem-motor=a\ntandem-reversed=true\n"
/* The edge is found in samples of 1 ms at 1 mm/s, to the next whole step. */
#define TOLERANCE_MM (2 * SWARF_SHOP_STEP_MM)

static SwarfWorld *fit_switches (SwarfShop *shop) {
  SwarfWorld *world = swarf_sim_get_world (shop->device);
  swarf_world_init (world, shop->status->profile);
  return world;
}

static void home (SwarfShop *shop, guint axes, SwarfOutcome outcome) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_HOME, .axes = axes });
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_HOMING);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpint (shop->status->outcome, ==, outcome);
}

static void assert_motor (const SwarfShop *shop, int motor, double expected_mm) {
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_motors (shop).axis[motor], expected_mm, TOLERANCE_MM);
}

static guint find_first_step (const SwarfShop *shop, int motor) {
  guint ms = 0;
  while (g_array_index (shop->motors, SwarfPoint, ms).axis[motor] == 0.0)
    ms++;
  return ms;
}

static void test_order (SwarfShop *shop) {
  fit_switches (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_CONFIRM_POSITION);
  g_assert_false (shop->status->position_trusted);
  home (shop, 0, SWARF_OUTCOME_FINISHED);
  g_assert_true (shop->status->position_trusted);
  assert_motor (shop, SWARF_AXIS_X, -5);
  assert_motor (shop, SWARF_AXIS_Y, 3);
  assert_motor (shop, SWARF_AXIS_Z, 2);
  guint x_ms = find_first_step (shop, SWARF_AXIS_X);
  g_assert_cmpuint (x_ms, <, find_first_step (shop, SWARF_AXIS_Y));
  g_assert_cmpfloat_with_epsilon (g_array_index (shop->motors, SwarfPoint, x_ms).axis[SWARF_AXIS_Z], 2, TOLERANCE_MM);
}

static void test_one_by_one (SwarfShop *shop) {
  fit_switches (shop);
  home (shop, 1U << SWARF_AXIS_X, SWARF_OUTCOME_FINISHED);
  home (shop, 1U << SWARF_AXIS_Z, SWARF_OUTCOME_FINISHED);
  g_assert_cmphex (shop->status->homed_axes, ==, 1U << SWARF_AXIS_X | 1U << SWARF_AXIS_Z);
  g_assert_false (shop->status->position_trusted);
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[SWARF_AXIS_Y], ==, 0.0);
  home (shop, 1U << SWARF_AXIS_Y, SWARF_OUTCOME_FINISHED);
  g_assert_true (shop->status->position_trusted);
}

static void test_some_by_hand (SwarfShop *shop) {
  fit_switches (shop);
  home (shop, 0, SWARF_OUTCOME_FINISHED);
  g_assert_false (shop->status->position_trusted);
  swarf_assert_contains (shop->log->str, "Y has no home switch");
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_HOME_HERE, .axes = 1U << SWARF_AXIS_Y });
  g_assert_true (shop->status->position_trusted);
  g_assert_true (swarf_point_equal (&shop->status->machine_position, &(SwarfPoint){ { -5, 7, 2 } }));
}

static void test_no_switches (SwarfShop *shop) {
  swarf_shop_ask (shop, SWARF_REQUEST_HOME);
  swarf_shop_assert_still (shop);
  swarf_assert_contains (shop->log->str, "No axis has a home switch");
}

static void test_start_on_switch (SwarfShop *shop) {
  swarf_world_displace (fit_switches (shop), SWARF_AXIS_X, -8 * 400L);
  home (shop, 1U << SWARF_AXIS_X, SWARF_OUTCOME_FINISHED);
  assert_motor (shop, SWARF_AXIS_X, 3);
}

/* As with a wrong level in the settings. For Z, away from the switch is down into the work. */
static void test_stuck_switch (SwarfShop *shop) {
  fit_switches (shop)->inputs.home_switches = 1U << SWARF_AXIS_Z;
  home (shop, 0, SWARF_OUTCOME_FAILED);
  swarf_assert_contains (shop->log->str, "The home switch of Z stays tripped");
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[SWARF_AXIS_Z], >=, -5.001);
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[SWARF_AXIS_X], ==, 0.0);
}

/* The second motor, which counts the other way, stood 1.5 mm ahead. */
static void test_squaring (SwarfShop *shop) {
  swarf_world_displace (fit_switches (shop), SWARF_AXIS_A, -600);
  home (shop, 0, SWARF_OUTCOME_FINISHED);
  assert_motor (shop, SWARF_AXIS_X, -5);
  assert_motor (shop, SWARF_AXIS_A, 6.5);
  g_assert_cmpfloat (shop->status->machine_position.axis[SWARF_AXIS_A], ==, 0.0);
  swarf_shop_ask (shop, SWARF_REQUEST_CONFIRM_POSITION);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X5");
  assert_motor (shop, SWARF_AXIS_X, 5);
  assert_motor (shop, SWARF_AXIS_A, -3.5);
}

static void test_gantry_with_dead_switch (SwarfShop *shop) {
  /* Nor has it a limit switch, which would stop it first. */
  fit_switches (shop)->motor[SWARF_AXIS_A] = (SwarfWorldMotor){ 0 };
  home (shop, 0, SWARF_OUTCOME_FAILED);
  swarf_assert_contains (shop->log->str, "Only one of the two motors of X");
  SwarfPoint motors = swarf_shop_get_motors (shop);
  g_assert_cmpfloat (motors.axis[SWARF_AXIS_A] + motors.axis[SWARF_AXIS_X], <, 10.1);
}

static void test_backlash (SwarfShop *shop) {
  fit_switches (shop);
  home (shop, 0, SWARF_OUTCOME_FINISHED);
  swarf_shop_ask (shop, SWARF_REQUEST_CONFIRM_POSITION);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X0");
  assert_motor (shop, SWARF_AXIS_X, 0);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X-1");
  assert_motor (shop, SWARF_AXIS_X, -1.25);
}

/* The zero that homing finds must outlast the states that the program hands over afterwards. */
static void test_in_program (SwarfShop *shop) {
  swarf_world_displace (fit_switches (shop), SWARF_AXIS_X, 2 * 400L);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "HomeIsEstop on\nhome x\nG10 L2 P1 X1\nG0 X0\nM2");
  assert_motor (shop, SWARF_AXIS_X, -1);
  g_assert_cmpfloat_with_epsilon (shop->status->work->home_steps[SWARF_AXIS_X], -800, 2.5);
}

static void test_program_stopped (SwarfShop *shop) {
  fit_switches (shop);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S100\nhome x\nG0 X9\nM2");
  swarf_shop_pass (shop, 0.3);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_STOPPED);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_motors (shop).axis[SWARF_AXIS_X], -3.4, 0.3);
  swarf_shop_assert_at (shop, swarf_shop_get_motors (shop).axis[SWARF_AXIS_X], 0, 0);
}

static void test_program_misses (SwarfShop *shop) {
  swarf_shop_fail (shop, "home x\nG0 X9\nM2", "job.nc:1: error: X has not found its home switch");
  g_assert_false (shop->status->position_trusted);
}

static const SwarfShopCase cases[] = {
  { "homing/order", test_order, ALL },
  { "homing/one-by-one", test_one_by_one, ALL },
  { "homing/some-by-hand", test_some_by_hand, MUST_HOME X_SWITCH Z_SWITCH "[axis.y]\nhome-position=7\n" },
  { "homing/no-switches", test_no_switches },
  { "homing/start-on-switch", test_start_on_switch, ALL },
  { "homing/stuck-switch", test_stuck_switch, ALL },
  { "homing/squaring", test_squaring, GANTRY },
  { "homing/gantry-with-dead-switch", test_gantry_with_dead_switch, GANTRY },
  { "homing/backlash", test_backlash, X_SWITCH "backlash=0.25\n" },
  { "homing/in-program", test_in_program, X_SWITCH },
  { "homing/program-stopped", test_program_stopped, X_SWITCH },
  { "homing/program-misses", test_program_misses, X_SWITCH },
};

int main (int argc, char **argv) {
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
