/* The wizards on the simulator, against the block's own dimensions. */
#include <math.h>

#include "core/probing/swarf-workshop-test.h"
#include "devices/sim/swarf-sim.h"
#include "devices/swarf-devices.h"
#include "devices/transport/swarf-emulator-link.h"

#define LENGTH_MM 30.0
#define TOP_MM (-15.0)

typedef struct {
  double x, y;
} Place;

/* A place on the block, on the machine. */
static Place locate (const SwarfWorkshop *workshop, Place place) {
  double angle = workshop->workpiece.angle_deg * G_PI / 180.0;
  return (Place){ 20.0 + place.x * cos (angle) - place.y * sin (angle),
                  20.0 + place.x * sin (angle) + place.y * cos (angle) };
}

static void put_tip (SwarfShop *shop, const SwarfWorkshop *workshop, Place place, double above_top_mm) {
  Place at = locate (workshop, place);
  swarf_shop_type (shop, "M70\nG21 G90 G53 G0 Z40\nG53 X%f Y%f\nG53 Z%f\nM72", at.x, at.y,
                   TOP_MM + above_top_mm + workshop->tool_length_mm);
}

static SwarfWorkshop *enter (SwarfShop *shop) {
  SwarfWorkshop *workshop = swarf_shop_enter_workshop (shop, SWARF_SETTER_PROFILE);
  workshop->tool_length_mm = LENGTH_MM;
  workshop->tip_diameter_mm = 3.0;
  return workshop;
}

/* clang-format off */
static const struct {
  const char *line;
  Place start;
  double above_top_mm;
  Place zero; /* NAN on an axis that keeps its reading. */
  double diameter_mm;
} features[] = {
  { "Probe edge x+ mm tip=3 distance=10", { -6, 30 }, -3, { 0, NAN } },
  { "Probe edge x- mm tip=3 distance=10", { 104, 30 }, -3, { 100, NAN } },
  { "Probe edge y+ mm tip=3 distance=10", { 50, -5 }, -3, { NAN, 0 } },
  { "Probe edge y- mm tip=3 distance=10", { 50, 62 }, -3, { NAN, 60 } },
  { "Probe corner front-left mm tip=3 clearance=5 depth=5", { 2, -1 }, 2, { 0, 0 } },
  { "Probe corner front-right mm tip=3 clearance=5 depth=5", { 97, 3 }, 2, { 100, 0 } },
  { "Probe corner back-left mm tip=3 clearance=5 depth=5", { -2, 62 }, 2, { 0, 60 } },
  { "Probe corner back-right mm tip=3 clearance=5 depth=5", { 101, 57 }, 2, { 100, 60 } },
  { "Probe hole mm tip=3 diameter=18", { 28, 26 }, -4, { 25, 30 }, 20 },
  { "Probe boss mm tip=3 diameter=21 clearance=4 depth=6", { 73, 32 }, 12, { 75, 30 }, 20 },
};
/* clang-format on */

/* The work system is turned as the block is, so its axes are the block's. */
static void probe_all (SwarfShop *shop, double angle_deg, const char *typed) {
  SwarfWorkshop *workshop = enter (shop);
  workshop->workpiece.angle_deg = angle_deg;
  swarf_shop_type (shop, "%s", typed);
  double unit_mm = shop->status->modes.inches ? 25.4 : 1.0;
  for (gsize i = 0; i < G_N_ELEMENTS (features); i++) {
    put_tip (shop, workshop, features[i].start, features[i].above_top_mm);
    Place zero = features[i].zero;
    Place at = locate (workshop, (Place){ isnan (zero.x) ? 0.0 : zero.x, isnan (zero.y) ? 0.0 : zero.y });
    SwarfPoint feature = { { at.x, at.y } };
    SwarfPoint before = swarf_work_state_to_work (shop->status->work, &feature);
    swarf_shop_type (shop, "%s", features[i].line);
    SwarfPoint after = swarf_work_state_to_work (shop->status->work, &feature);
    swarf_assert_near (after.axis[0], isnan (zero.x) ? before.axis[0] : 0.0);
    swarf_assert_near (after.axis[1], isnan (zero.y) ? before.axis[1] : 0.0);
    swarf_assert_near (after.axis[2], before.axis[2]);
    g_assert_cmpfloat_with_epsilon (swarf_shop_get_named (shop, "_probed_diameter") * unit_mm, features[i].diameter_mm,
                                    2.0 * SWARF_TOUCH_ERROR_MM);
    g_assert_false (shop->status->inputs.probe);
  }
  workshop->has_plate = TRUE;
  put_tip (shop, workshop, (Place){ 50, 30 }, 14.0);
  swarf_shop_type (shop, "Probe plate mm thickness=10 distance=8");
  swarf_assert_near (swarf_shop_get_zero (shop).axis[2], TOP_MM + LENGTH_MM);
  swarf_assert_near (shop->status->work_position.axis[2], 14.0);
}

static void test_plain (SwarfShop *shop) {
  probe_all (shop, 0.0, "G54");
}

static void test_turned_with_offsets_in_inches (SwarfShop *shop) {
  probe_all (shop, 20.0, "G55\nG10 L2 P2 X7 Y-3 Z2 R20\nG92 X5 Y6 Z7\nG43.1 X1 Z12\nG20 G91 G1 F3");
  g_assert_true (shop->status->modes.inches && shop->status->modes.incremental);
  g_assert_cmpfloat (shop->status->modes.feed_word, ==, 3.0);
  g_assert_cmpfloat (shop->status->work->systems[0].origin.axis[0], ==, 0.0);
}

static void test_turned_by_g68 (SwarfShop *shop) {
  shop->dialect = SWARF_DIALECT_EDING;
  probe_all (shop, -10.0, "G68 X4 Y9 R-10");
}

static gboolean is_in_pocket_wall (const SwarfPoint *at, gpointer unused) {
  return at->axis[0] - 1.5 <= -7.0 || at->axis[1] + 1.5 >= 4.0;
}

static void test_inside_corner (SwarfShop *shop) {
  enter (shop);
  swarf_sim_set_shape (shop->device, is_in_pocket_wall, NULL);
  swarf_shop_type (shop, "Probe inside-corner back-left tip=3 distance=10");
  swarf_assert_near (swarf_shop_get_zero (shop).axis[0], -7.0);
  swarf_assert_near (swarf_shop_get_zero (shop).axis[1], 4.0);
}

static void test_values_in_inches (SwarfShop *shop) {
  SwarfWorkshop *workshop = enter (shop);
  put_tip (shop, workshop, (Place){ 10, 10 }, 20.0);
  swarf_shop_type (shop, "G20\n#1=0.5\nProbe plate thickness=#1 distance=[2 * #1]");
  swarf_assert_near (swarf_shop_get_zero (shop).axis[2], TOP_MM + LENGTH_MM - 12.7);
}

/* Two touches 40 mm apart, each to a step, give the angle to 0.01 degrees. */
static void test_rotation (SwarfShop *shop) {
  static const struct {
    const char *way;
    Place start;
  } edges[] = { { "y+", { 20, -8 } }, { "y-", { 20, 68 } }, { "x+", { -8, 10 } }, { "x-", { 108, 10 } } };
  SwarfWorkshop *workshop = enter (shop);
  workshop->workpiece.angle_deg = 3.5;
  for (gsize i = 0; i < G_N_ELEMENTS (edges); i++) {
    swarf_shop_type (shop, "G10 L2 P1 X3 Y4 R-1\nG92 X1 Y2");
    put_tip (shop, workshop, edges[i].start, -3.0);
    SwarfPoint zero = swarf_shop_get_zero (shop);
    swarf_shop_type (shop, "Probe rotation %s distance=15 spacing=40", edges[i].way);
    g_assert_cmpfloat_with_epsilon (shop->status->work->systems[0].rotation_deg, 3.5, 0.01);
    g_assert_cmpfloat_with_epsilon (swarf_shop_get_named (shop, "_probed_angle"), 4.5, 0.01);
    for (int axis = 0; axis < 3; axis++)
      g_assert_cmpfloat_with_epsilon (swarf_shop_get_zero (shop).axis[axis], zero.axis[axis], 1e-9);
  }
}

static void test_only_measuring (SwarfShop *shop) {
  put_tip (shop, enter (shop), (Place){ 26, 31 }, -4.0);
  swarf_shop_type (shop, "Probe hole tip=3 diameter=20 measure");
  swarf_assert_near (swarf_shop_get_named (shop, "_probed_x"), 45.0);
  swarf_assert_near (swarf_shop_get_named (shop, "_probed_y"), 50.0);
  g_assert_false (swarf_work_state_has_places (shop->status->work));
}

/* The touch that counts is the second, at the slow speed of 4 mm/s. */
static void test_fast_then_slow (SwarfShop *shop) {
  put_tip (shop, enter (shop), (Place){ 10, 10 }, 8.0);
  g_array_set_size (shop->motors, 0);
  swarf_shop_type (shop, "Probe plate thickness=0 distance=20");
  const SwarfPoint *at = (SwarfPoint *)shop->motors->data;
  double speeds_mm_s[3] = { 0 };
  guint n_touches = 0;
  for (guint i = 10; i < shop->motors->len && n_touches < 3; i++)
    if (at[i].axis[2] <= TOP_MM + LENGTH_MM && at[i - 1].axis[2] > TOP_MM + LENGTH_MM)
      speeds_mm_s[n_touches++] = (at[i - 10].axis[2] - at[i].axis[2]) * 100.0;
  g_assert_cmpuint (n_touches, ==, 2);
  g_assert_cmpfloat_with_epsilon (speeds_mm_s[0], 20.0, 0.5);
  g_assert_cmpfloat_with_epsilon (speeds_mm_s[1], 4.0, 0.5);
}

static void assert_refused (SwarfShop *shop, const char *line, const char *message) {
  g_autoptr (SwarfWorkState) before = swarf_work_state_ref (shop->status->work);
  g_string_truncate (shop->log, 0);
  swarf_shop_start (shop, SWARF_REQUEST_MDI, line);
  swarf_shop_settle (shop);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FAILED);
  swarf_assert_contains (shop->log->str, message);
  g_assert_true (swarf_work_state_is_set_up_alike (before, shop->status->work));
}

static void test_faults (SwarfShop *shop) {
  SwarfWorkshop *workshop = enter (shop);
  put_tip (shop, workshop, (Place){ 10, 10 }, 8.0);
  assert_refused (shop, "Probe plate thickness=0 distance=5", "found nothing within 5 mm. No offset was changed");
  /* X is found, and Y is not. */
  put_tip (shop, workshop, (Place){ 0, 20 }, 2.0);
  assert_refused (shop, "Probe corner front-left tip=3 clearance=5 depth=5", "touched something on its way");
  /* At 40 mm/s it runs on for 10 ms and brakes at 600 mm/s²: 0.4 + 1.33 mm. */
  g_assert_cmpfloat (swarf_shop_get_tip_z (shop), >, TOP_MM - 1.9);
  SwarfPoint stuck = shop->status->machine_position;
  assert_refused (shop, "Probe hole tip=3 diameter=20", "already touches");
  g_assert_true (swarf_point_equal (&stuck, &shop->status->machine_position));
  put_tip (shop, workshop, (Place){ 10, 10 }, 8.0);
  assert_refused (shop, "M3 S1000\nProbe plate thickness=0 distance=20", "Stop the spindle");
  assert_refused (shop, "Probe plate distance=20", "needs a value for “thickness”");
  assert_refused (shop, "Probe plate thickness=0 distance=20 =3", "means nothing");
  assert_refused (shop, "Probe edge tip=3 distance=20", "needs one of x+");
}

static void test_search_ends_with_travel (SwarfShop *shop) {
  swarf_shop_enter_workshop (shop, "[axis.x]\nmin=-4\n");
  assert_refused (shop, "Probe edge x- tip=2 distance=50", "in the 4 mm to the end of the travel");
  swarf_shop_assert_at (shop, -4, 0, 0);
  assert_refused (shop, "Probe tool", "no tool setter");
}

static void test_stop_changes_nothing (SwarfShop *shop) {
  put_tip (shop, enter (shop), (Place){ 26, 31 }, -4.0);
  swarf_shop_start (shop, SWARF_REQUEST_MDI, "Probe hole tip=3 diameter=20");
  swarf_shop_wait_for_x (shop, 50.0);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_still (shop);
  g_assert_false (swarf_work_state_has_places (shop->status->work));
}

static void test_tool_length (SwarfShop *shop) {
  SwarfWorkshop *workshop = enter (shop);
  swarf_shop_type (shop, "G10 L2 P1 Z-15\nM61 Q4\nG20 G91");
  for (int tool = 4; tool <= 5; tool++) {
    workshop->tool_length_mm = 10.0 * tool + 0.25;
    swarf_shop_type (shop, tool == 4 ? "Probe tool" : "Probe tool number=5");
    swarf_assert_near (swarf_tool_table_find (&shop->status->work->tools, tool)->offset.axis[2], 10.0 * tool + 0.25);
    swarf_shop_assert_at (shop, 0, 0, 60);
  }
  g_assert_cmpfloat (swarf_shop_get_zero (shop).axis[2], ==, -15.0);
  workshop->tool_length_mm = 70.0;
  assert_refused (shop, "Probe tool", "touched something on its way");
}

static void test_switches (SwarfShop *shop) {
  SwarfWorkshop *workshop = swarf_shop_enter_workshop (shop, "[axis.x]\nmax=5\n");
  workshop->inputs = (SwarfInputs){ 1 << 2, { [1] = 3.5 } };
  swarf_shop_type (shop, "M66 P2 L0\n#1=#5399\nM66 E1 L0\n#2=#5399");
  g_assert_cmpfloat (swarf_shop_get_parameter (shop, 1) + swarf_shop_get_parameter (shop, 2), ==, 4.5);
  gboolean *switches[] = { &workshop->estop_is_pressed, &workshop->limit_is_pressed };
  for (gsize i = 0; i < G_N_ELEMENTS (switches); i++) {
    *switches[i] = TRUE;
    swarf_shop_wait (shop, SWARF_STATE_ALARM);
    swarf_shop_ask (shop, SWARF_REQUEST_RESET);
    swarf_shop_pass (shop, 0.05);
    swarf_assert_contains (shop->status->alarm, i == 0 ? "emergency stop" : "limit switch");
    *switches[i] = FALSE;
    swarf_shop_ask (shop, SWARF_REQUEST_RESET);
    swarf_shop_wait (shop, SWARF_STATE_IDLE);
  }
  /* An untrusted jog ignores the travel, 1 mm beyond which the switch is. */
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_X, 20.0, 10.0 } });
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  swarf_assert_contains (shop->status->alarm, "X has run into its limit switch");
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_motors (shop).axis[0], 6.0, 0.02);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_X, -3.0, 10.0 } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_motors (shop).axis[0], 3.0, 0.02);
}

/* An emulator's world has only the level surface. The tool wizard makes a guarded move that finds nothing, too. */
static void probe_on_card (SwarfShop *shop, const char *spec) {
  const char *port = NULL;
  const SwarfCard *card = swarf_devices_parse_spec (spec, &port, NULL);
  SwarfProfile *profile = swarf_test_profile_new ("[simulator]\nsurface-height=-3\n[axis.z]\nmax=5\n"
                                                  "[tool-setter]\nenabled=true\nheight=-7\nlongest-tool=6\n");
  g_autoptr (SwarfEmulator) emulator = shop->emulator = card->new_emulator (profile);
  shop->device = card->new_driver (swarf_emulator_link_new (emulator), profile, NULL);
  swarf_shop_request (
      shop, (SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { shop->device, profile, swarf_work_state_new () } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_ask (shop, SWARF_REQUEST_CONFIRM_POSITION);
  swarf_shop_type (shop, "Probe plate thickness=1 distance=10\nProbe tool");
  swarf_assert_near (swarf_shop_get_zero (shop).axis[2], -4.0);
  swarf_assert_near (swarf_shop_get_named (shop, "_probed_length"), 4.0);
  assert_refused (shop, "Probe plate thickness=1 distance=2", "found nothing");
  g_assert_cmpuint (emulator->violations->len, ==, 0);
  swarf_shop_ask (shop, SWARF_REQUEST_DISCONNECT);
  while (!swarf_machine_is_closed (shop->machine))
    swarf_shop_pass (shop, 0.01);
  shop->emulator = NULL;
}

static void test_on_grbl (SwarfShop *shop) {
  probe_on_card (shop, "grbl:emulated");
}

static void test_on_toad4 (SwarfShop *shop) {
  probe_on_card (shop, "toad4:emulated");
}

static const SwarfShopCase cases[] = {
  { "plain", test_plain },
  { "turned-with-offsets-in-inches", test_turned_with_offsets_in_inches },
  { "turned-by-g68", test_turned_by_g68 },
  { "inside-corner", test_inside_corner },
  { "values-in-inches", test_values_in_inches },
  { "rotation", test_rotation },
  { "only-measuring", test_only_measuring },
  { "fast-then-slow", test_fast_then_slow },
  { "faults", test_faults },
  { "search-ends-with-travel", test_search_ends_with_travel },
  { "stop-changes-nothing", test_stop_changes_nothing },
  { "tool-length", test_tool_length },
  { "switches", test_switches },
  { "on-grbl", test_on_grbl },
  { "on-toad4", test_on_toad4 },
};

int main (int argc, char **argv) {
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
