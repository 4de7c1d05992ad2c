/* The subroutines behind Home and Reset, and those of the default macro file. */
#include "core/probing/swarf-workshop-test.h"
#include "devices/sim/swarf-sim.h"

#define SWITCHES                                                                                                       \
  "[axis.x]\nhome-switch=low\nhome-position=-3\n[axis.y]\nhome-switch=low\nhome-position=-4\n"                         \
  "[axis.z]\nhome-switch=low\nhome-position=5\n[machine]\nhoming-required=true\n"

static SwarfWorkshop *enter_with_file (SwarfShop *shop, const char *more, const char *path) {
  g_autofree char *profile = g_strconcat (more, "[gcode]\nmacro-file=", path, "\n", NULL);
  return swarf_shop_enter_workshop (shop, profile);
}

static SwarfWorkshop *enter (SwarfShop *shop, const char *more, const char *macros) {
  g_autofree char *path = swarf_test_write_file ("macro.cnc", macros, -1);
  return enter_with_file (shop, more, path);
}

static void home (SwarfShop *shop, guint axes, SwarfOutcome outcome) {
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_HOME, .axes = axes });
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_HOMING);
  swarf_shop_settle (shop);
  g_assert_cmpint (shop->status->outcome, ==, outcome);
}

static void test_home_all (SwarfShop *shop) {
  enter (shop, SWITCHES, "SUB home_all\nhome z\nG53 G0 Z2\nhome y\nhomeTandem x\nG53 G1 X7 F3000\nENDSUB\n");
  home (shop, 0, SWARF_OUTCOME_FINISHED);
  g_assert_true (shop->status->position_trusted);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_motors (shop).axis[0], 7.0, 0.01);
  swarf_shop_type (shop, "G20 G91");
  home (shop, 0, SWARF_OUTCOME_FINISHED);
  g_assert_cmpfloat (shop->status->machine_position.axis[0], ==, 7.0);
  g_assert_true (shop->status->modes.inches && shop->status->modes.incremental);
}

static void test_home_by_axis (SwarfShop *shop) {
  enter (shop, SWITCHES, "SUB home_x\nhome x\nG53 G0 X9\nENDSUB\n");
  home (shop, 1U << SWARF_AXIS_X, SWARF_OUTCOME_FINISHED);
  g_assert_cmpuint (shop->status->doubted_axes, ==, 6);
  home (shop, 0, SWARF_OUTCOME_FINISHED);
  g_assert_true (shop->status->position_trusted);
  g_assert_cmpfloat (shop->status->machine_position.axis[0], ==, 9.0);
  g_assert_cmpfloat (shop->status->machine_position.axis[1], ==, -4.0);
}

static void test_nothing_moves_unhomed (SwarfShop *shop) {
  static const char *const rows[][2] = {
    { "SUB home_all\nhome z\nG53 G0 X9\nENDSUB\n", "macro.cnc:3: error: A macro cannot move X" },
    { "SUB home_all\nG91 G0 Z1\nENDSUB\n", "cannot move Z" },
    { "SUB home_all\nIF [#5397 == 0]\nG2 I5 F100\nENDIF\nENDSUB\n", "cannot move X" },
    { "SUB home_all\nM3 S100\nENDSUB\n", "cannot start the spindle" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    enter (shop, SWITCHES, rows[i][0]);
    g_string_truncate (shop->log, 0);
    home (shop, 0, SWARF_OUTCOME_FAILED);
    swarf_assert_contains (shop->log->str, rows[i][1]);
    swarf_shop_assert_at (shop, 0, 0, 0);
  }
}

static void test_axis_without_switch (SwarfShop *shop) {
  enter (shop, SWITCHES "[axis.y]\nhome-switch=none\n", "SUB home_all\nhome y\nhome x\nENDSUB\n");
  home (shop, 0, SWARF_OUTCOME_FINISHED);
  swarf_assert_contains (shop->log->str, "Y has no home switch");
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[1], ==, 0.0);
  g_assert_cmpuint (shop->status->doubted_axes, ==, 6);
}

static void test_unreadable_file (SwarfShop *shop) {
  enter_with_file (shop, SWITCHES, "missing.cnc");
  swarf_shop_ask (shop, SWARF_REQUEST_HOME);
  swarf_shop_assert_still (shop);
  swarf_assert_contains (shop->log->str, "macro file cannot be read");
}

static void reset (SwarfShop *shop) {
  swarf_shop_break_link (shop);
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
}

static void test_user_reset (SwarfShop *shop) {
  enter (shop, "", "SUB user_reset\nM54 P2\nENDSUB\n");
  g_assert_cmpuint (swarf_sim_get_switches (shop->device).digital, ==, 0);
  reset (shop);
  g_assert_cmpuint (swarf_sim_get_switches (shop->device).digital, ==, 4);
  g_assert_false (shop->status->position_trusted);
  enter (shop, "", "SUB user_reset\nG0 X5\nENDSUB\n");
  reset (shop);
  swarf_shop_assert_at (shop, 0, 0, 0);
}

/* The check of a typed line cannot know what a dialog or a probe will give; that of a job must be whole. */
static void test_fault_of_a_guess (SwarfShop *shop) {
  enter (shop, "", "SUB set\nIF [#5397 == 1]\nErrMsg \"not in a job\"\nENDIF\n#1=5\nENDSUB\n");
  swarf_shop_type (shop, "GOSUB set");
  g_assert_cmpfloat (swarf_shop_get_parameter (shop, 1), ==, 5.0);
  swarf_shop_fail (shop, "GOSUB set\nM2\n", "not in a job");
}

static void test_atan_of_slope (SwarfShop *shop) {
  shop->dialect = SWARF_DIALECT_EDING;
  swarf_shop_type (shop, "#1=ATAN[-1]");
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_parameter (shop, 1), -45.0, 1e-9);
  swarf_shop_fail (shop, "#1=[ATAN[1]/#2]\nM2\n", "ATAN needs two");
}

static void press (SwarfShop *shop, const char *line, guint n_dialogs) {
  swarf_shop_start (shop, SWARF_REQUEST_MDI, line);
  g_assert_cmpuint (swarf_shop_confirm_dialogs (shop), ==, n_dialogs);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FINISHED);
}

static void test_default_file (SwarfShop *shop) {
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "..", "data", "macro.cnc", NULL);
  SwarfWorkshop *workshop = enter_with_file (shop, SWITCHES SWARF_SETTER_PROFILE, path);
  workshop->tool_length_mm = 12.0;
  workshop->has_plate = TRUE;
  home (shop, 0, SWARF_OUTCOME_FINISHED);
  swarf_shop_type (shop, "G53 G0 Z20\nG53 X70 Y50\n#4900=10\n#4904=0.01\nM61 Q3\nG20");
  /* Homing finds each switch to 0.01 mm. */
  press (shop, "GOSUB user_1", 1);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_zero (shop).axis[2], -15.0 + 12.0, 0.01);
  press (shop, "GOSUB user_2", 1);
  g_assert_cmpfloat_with_epsilon (swarf_tool_table_find (&shop->status->work->tools, 3)->offset.axis[2], 12.0, 0.01);
  swarf_shop_type (shop, "G21 G53 G0 X47 Y48\nG53 Z-8");
  press (shop, "GOSUB user_3", 1);
  swarf_shop_type (shop, "G53 G0 Z20\nG53 X0");
  press (shop, "GOSUB user_4", 0);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_motors (shop).axis[0], 45.0, 0.01);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_motors (shop).axis[1], 50.0, 0.01);
  press (shop, "GOSUB user_5", 1);
  g_assert_cmpfloat (shop->status->modes.spindle.rpm, ==, 12000.0);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
  reset (shop);
  swarf_assert_contains (shop->log->str, "The alarm is reset");
}

static const SwarfShopCase cases[] = {
  { "home-all", test_home_all },
  { "home-by-axis", test_home_by_axis },
  { "nothing-moves-unhomed", test_nothing_moves_unhomed },
  { "axis-without-switch", test_axis_without_switch },
  { "unreadable-file", test_unreadable_file },
  { "user-reset", test_user_reset },
  { "fault-of-a-guess", test_fault_of_a_guess },
  { "atan-of-slope", test_atan_of_slope },
  { "default-file", test_default_file },
};

int main (int argc, char **argv) {
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
