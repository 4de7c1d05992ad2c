/* Inputs, outputs, the beam and the guards on the simulator. */
#include <math.h>

#include "core/machine/swarf-shop.h"
#include "core/preview/swarf-preview.h"
#include "devices/sim/swarf-sim.h"

#define TOOL_AREA "[tool-change-area]\nenabled=true\nx-min=10\nx-max=20\ny-min=-5\ny-max=5\nz-min=-9\nz-max=9\n"

static SwarfSwitches get_switches (const SwarfShop *shop) {
  return swarf_sim_get_switches (shop->device);
}

static double get_x (const SwarfShop *shop) {
  return swarf_shop_get_motors (shop).axis[SWARF_AXIS_X];
}

static void test_at_once (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "M64 P0\nM54 P3\nM64 P63\nM65 P0\nM68 E1 Q-2.5\nM54 E2 Q500\nM2");
  g_assert_cmphex (get_switches (shop).digital, ==, 0x8000000000000008);
  g_assert_true (get_switches (shop).analog[1] == -2.5 && get_switches (shop).analog[2] == 500.0);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI,
                     "M57 E2\n#1=#5399\nM57 P3\n#2=#5399\nM55 P3\nM57 P3\n#3=#5399\nM8\nM57 P61\n#4=#5399\nM4 S9\n"
                     "M57 P63\n#5=#5399\nM57 P64\n#6=#5399");
  static const double expected[] = { 500.0, 1.0, 0.0, 1.0, 1.0, 0.0 };
  for (guint i = 0; i < G_N_ELEMENTS (expected); i++)
    g_assert_cmpfloat (swarf_shop_get_parameter (shop, i + 1), ==, expected[i]);
}

/* At 20 mm/s, a sample is 0.02 mm. */
static void test_with_motion (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X10 F1200\nM11\nM67 E0 Q7\nX20\nM62 P1 X25\nM10 X30\nM63 P1\nX40\nM2");
  swarf_shop_wait_for_x (shop, 1.0);
  while (get_x (shop) < 39.0) {
    double before = get_x (shop);
    swarf_shop_pass (shop, 0.001);
    double x = get_x (shop);
    g_assert_cmpfloat_with_epsilon (x - before, 0.02, 0.003);
    SwarfSwitches switches = get_switches (shop);
    if (ABS (remainder (x, 5.0)) < 0.045)
      continue;
    g_assert_cmpint (switches.beam, ==, x > 10.0 && x < 25.0);
    g_assert_cmpint (switches.digital, ==, x > 20.0 && x < 30.0 ? 2 : 0);
    g_assert_cmpfloat (switches.analog[0], ==, x > 10.0 ? 7.0 : 0.0);
  }
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpfloat (get_switches (shop).analog[0], ==, 0.0);
}

static void test_waits_for_a_move (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X1 F600\nM62 P0\nM0\nX9\nM2");
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  g_assert_cmpint (get_switches (shop).digital, ==, 0);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait_for_x (shop, 1.001);
  g_assert_cmpint (get_switches (shop).digital, ==, 1);
}

static void start_burning (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X0");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M64 P0\nM62 P2\nM11 P1\nM11\nG1 X50 F600\nM2");
  swarf_shop_wait_for_x (shop, 5.0);
  g_assert_true (get_switches (shop).beam && get_switches (shop).digital == 7);
}

static void test_beam_never_burns_at_rest (SwarfShop *shop) {
  start_burning (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_pass (shop, 0.2);
  g_assert_true (!get_switches (shop).beam && get_switches (shop).digital == 5);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait_for_x (shop, get_x (shop) + 0.001);
  g_assert_true (get_switches (shop).beam && get_switches (shop).digital == 7);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_FEED_OVERRIDE, .factor = 0.0 });
  swarf_shop_pass (shop, 0.2);
  g_assert_false (get_switches (shop).beam);
}

static void test_typed_beam_lights_no_jog_or_job (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "M11\nG1 X1 F600");
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_X, 2.0, 10.0 } });
  swarf_shop_wait_for_x (shop, 2.0);
  g_assert_false (get_switches (shop).beam);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G0 X20\nM2");
  swarf_shop_wait_for_x (shop, 10.0);
  g_assert_false (get_switches (shop).beam);
}

static void test_stop_and_alarm (SwarfShop *shop) {
  start_burning (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_false (get_switches (shop).beam);
  g_assert_cmpint (get_switches (shop).digital, ==, shop->status->profile->keeps_outputs_on_stop ? 1 : 0);
  start_burning (shop);
  swarf_shop_break_link (shop);
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_ask (shop, SWARF_REQUEST_CONFIRM_POSITION);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X0\nM64 P4");
  g_assert_true (!get_switches (shop).beam && get_switches (shop).digital == 1 << 4);
}

static void test_reads (SwarfShop *shop) {
  swarf_sim_set_inputs (shop->device, &(SwarfInputs){ 1 << 3, { [3] = 2.5 }, 1 << SWARF_AXIS_Y, TRUE });
  static const struct {
    const char *line;
    double value;
  } reads[] = { { "M56 P3", 1 },       { "M56 P4", 0 },        { "M56 E3", 2.5 },     { "M56 P51", 0 },
                { "M56 P52", 1 },      { "M66 E3", 2.5 },      { "M56 P61", 1 },      { "M66 P3 L4 Q1", -1 },
                { "M66 P3 L3 Q1", 1 }, { "M66 P3 L1 Q1", -1 }, { "M56 P3 L1 Q1", 1 }, { "M56 P3 L2 Q1", -1 },
                { "M56 P4 L2 Q1", 0 }, { "M66 P4 L2 Q1", -1 } };
  for (gsize i = 0; i < G_N_ELEMENTS (reads); i++) {
    gint64 start_us = shop->now_us;
    swarf_shop_finish (shop, SWARF_REQUEST_MDI, reads[i].line);
    g_assert_cmpfloat (swarf_shop_get_parameter (shop, 5399), ==, reads[i].value);
    g_assert_cmpfloat_with_epsilon ((double)(shop->now_us - start_us) / 1e6, reads[i].value < 0 ? 1.0 : 0.0, 0.02);
  }
}

static void test_wait_hold_and_stop (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M66 P0 L1 Q2\nG0 X[2 + #5399]\nM66 P1 L3 Q600\nG0 X9\nM2");
  swarf_shop_assert_still (shop);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_pass (shop, 5.0);
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_pass (shop, 0.5);
  swarf_sim_set_inputs (shop->device, &(SwarfInputs){ .digital = 1 });
  swarf_shop_pass (shop, 1.0);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_pass (shop, 0.01);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_STOPPED);
  swarf_shop_assert_at (shop, 3.0, 0.0, 0.0);
}

static void test_drives (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "M81");
  g_assert_true (get_switches (shop).drives_are_off);
  swarf_shop_fail (shop, "\nG0 X1\nM2", "job.nc:2: error: Nothing can move while the drives are off");
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_X, 2.0, 10.0 } });
  swarf_shop_assert_still (shop);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "M80\nG0 X1\nM2");
  g_assert_false (get_switches (shop).drives_are_off);
}

/* 10 mm from rest to rest at a takes 2 √(10 / a): 1 s at 40 mm/s², and 0.2 s at the profile's 1000. */
static void test_set_acceleration (SwarfShop *shop) {
  const char *program = "SetAcc X 40\nG0 X10\nSetAcc X 5000\nG0 X0\nM2";
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", program);
  SwarfJob job = swarf_status_make_job (shop->status, source, SWARF_DIALECT_EDING);
  g_autoptr (SwarfPreview) preview = swarf_preview_new (&job, SWARF_PREVIEW_TIME, NULL);
  g_assert_cmpfloat_with_epsilon (preview->time_s, 1.2, 0.005);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, program);
  g_assert_cmpfloat_with_epsilon (shop->status->elapsed_s, 1.2, 0.02);
  swarf_assert_contains (shop->log->str, "job.nc:3: warning: SetAcc cannot go above");
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "SetAcc X 40");
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X10");
  g_assert_cmpfloat_with_epsilon (shop->status->elapsed_s, 1.0, 0.02);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 X0\nM2");
  g_assert_cmpfloat_with_epsilon (shop->status->elapsed_s, 0.2, 0.02);
}

static void test_tool_area (SwarfShop *shop) {
  swarf_shop_fail (shop, "G0 X1\nX30\nM2", "job.nc:2: error: The move goes into the tool-change area");
  swarf_shop_fail (shop, "TCAGuard off\nM70\nTCAGuard on\nM72\nG0 X30\nM2", "job.nc:5: error: The move goes into");
  swarf_shop_fail (shop, "G2 X0 I6 F600\nM2", "job.nc:1: error: The move goes into");
  swarf_shop_assert_at (shop, 0.0, 0.0, 0.0);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 Y5\nX30\nTCAGuard off\nX15 Y0\nM2");
  swarf_shop_fail (shop, "G0 X16\nM2", "job.nc:1: error: The move goes into");
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 Z1\nX0\nM2");
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "TCAGuard off");
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X25");
  swarf_shop_fail (shop, "G0 X0\nM2", "job.nc:1: error: The move goes into");
}

static void test_empty_tool_area (SwarfShop *shop) {
  g_autoptr (GError) error = NULL;
  g_assert_null (swarf_profile_parse (TOOL_AREA "y-max=-5\n", "p.ini", &error));
  swarf_assert_contains (error->message, "In Y, the tool-change area must end above where it starts");
}

static void test_travel_is_always_checked (SwarfShop *shop) {
  swarf_shop_fail (shop, "MCAGuard off\nG0 X1\nZ201\nM2", "job.nc:3: error: The move takes Z");
  swarf_assert_contains (shop->log->str, "job.nc:1: warning: After MCAGuard off");
  swarf_shop_assert_at (shop, 1.0, 0.0, 0.0);
  swarf_shop_fail (shop, "MCAGuard off\nMCAGuard on\nG0 X2\nZ201\nM2", "job.nc:4: error: The move takes Z");
  swarf_shop_assert_at (shop, 1.0, 0.0, 0.0);
}

static void test_home (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G10 L2 P1 X3\nG0 X1 Y2 Z-3\nhome x\nM2");
  swarf_shop_assert_at (shop, 0.0, 2.0, -3.0);
  shop->dialect = SWARF_DIALECT_MACH3;
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G28.1 Z-1");
  swarf_shop_assert_at (shop, 0.0, 2.0, 0.0);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G28.1");
  swarf_shop_assert_at (shop, 0.0, 0.0, 0.0);
}

static void test_home_is_estop (SwarfShop *shop) {
  swarf_sim_set_inputs (shop->device, &(SwarfInputs){ .home_switches = 1 });
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 X1");
  swarf_sim_set_inputs (shop->device, &(SwarfInputs){ 0 });
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "HomeIsEstop on\nM2");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G1 X50 F600\nM2");
  swarf_shop_wait_for_x (shop, 5.0);
  swarf_sim_set_inputs (shop->device, &(SwarfInputs){ .home_switches = 1 });
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  g_assert_cmpfloat (get_x (shop), <, 5.1);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
}

static const SwarfShopCase cases[] = {
  { "outputs/at-once", test_at_once },
  { "outputs/with-motion", test_with_motion },
  { "outputs/waits-for-a-move", test_waits_for_a_move },
  { "outputs/beam-never-burns-at-rest", test_beam_never_burns_at_rest },
  { "outputs/typed-beam-lights-no-jog-or-job", test_typed_beam_lights_no_jog_or_job },
  { "outputs/stop-and-alarm", test_stop_and_alarm },
  { "outputs/kept-on-stop", test_stop_and_alarm, "[programs]\nkeep-outputs-on-stop=true\n" },
  { "outputs/drives", test_drives },
  { "inputs/reads", test_reads },
  { "inputs/wait-hold-and-stop", test_wait_hold_and_stop },
  { "restraints/set-acceleration", test_set_acceleration },
  { "restraints/tool-area", test_tool_area, TOOL_AREA },
  { "restraints/empty-tool-area", test_empty_tool_area },
  { "restraints/travel-is-always-checked", test_travel_is_always_checked },
  { "restraints/home", test_home },
  { "restraints/home-is-estop", test_home_is_estop },
};

int main (int argc, char **argv) {
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
