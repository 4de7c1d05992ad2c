/* Operators' own macro files for Eding CNC, on the simulator. They are not part of the project: the tests take them
 * from the folder that SWARF_SHARED names, or ../shared, and are skipped without it. */
#include <math.h>

#include "core/probing/swarf-workshop-test.h"

#define MACHINE                                                                                                        \
  SWARF_SETTER_PROFILE "[axis.x]\nhome-switch=low\n[axis.y]\nhome-switch=low\n"                                        \
                       "[axis.z]\nhome-switch=low\nhome-position=55\nhome-speed=30\n[gcode]\nmacro-file="
/* Both files keep their set-up in the same parameters: speeds, the setter, the plate, the change, and the probe. */
#define SET_UP                                                                                                         \
  "#4504=900\n#4505=120\n#4512=900\n#4513=120\n#4548=600\n#4549=120\n"                                                 \
  "#4503=45\n#4506=50\n#4507=-30\n#4508=-10\n#4509=-60\n#4519=4\n#4510=10\n"                                           \
  "#4521=-5\n#4522=-20\n#4523=50\n#4631=3\n#4632=4\n#4633=45\n#4546=1\n"

#define HOMING_ERROR_MM 0.01

typedef struct {
  const char *name, *zero_z, *measure_tool;
} MacroFile;

static const MacroFile schallbert = { "schallbert_macro.cnc", "GOSUB user_1", "GOSUB user_2" };
static const MacroFile phobia = { "phobia943_macro.cnc", "GOSUB user_2", "GOSUB user_1" };

static SwarfWorkshop *enter (SwarfShop *shop, const MacroFile *file) {
  g_autofree char *beside = g_test_build_filename (G_TEST_DIST, "..", "..", "shared", NULL);
  const char *shared = g_getenv ("SWARF_SHARED") != NULL ? g_getenv ("SWARF_SHARED") : beside;
  g_autofree char *path = g_build_filename (shared, "corpus", "eding", file->name, NULL);
  if (!g_file_test (path, G_FILE_TEST_EXISTS)) {
    g_test_skip ("The macro file is not there");
    return NULL;
  }
  g_autofree char *profile = g_strconcat (MACHINE, path, "\n", NULL);
  SwarfWorkshop *workshop = swarf_shop_enter_workshop (shop, profile);
  workshop->tool_length_mm = 40.0;
  swarf_shop_type (shop, SET_UP "M61 Q1\nG53 G0 Z50");
  return workshop;
}

static void finish (SwarfShop *shop) {
  swarf_shop_confirm_dialogs (shop);
  g_assert_cmpint (shop->status->state, ==, SWARF_STATE_IDLE);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FINISHED);
}

static void press (SwarfShop *shop, const char *line) {
  swarf_shop_start (shop, SWARF_REQUEST_MDI, line);
  finish (shop);
}

static void home_from_wrong_position (SwarfShop *shop) {
  swarf_shop_type (shop, "G53 G0 X6 Y7");
  swarf_shop_ask (shop, SWARF_REQUEST_HOME_HERE);
  swarf_shop_break_link (shop);
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  swarf_shop_ask (shop, SWARF_REQUEST_RESET);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_ask (shop, SWARF_REQUEST_HOME);
  finish (shop);
  g_assert_true (shop->status->position_trusted);
  const double expected[] = { 3, 4, 45 };
  for (int axis = 0; axis < 3; axis++)
    g_assert_cmpfloat_with_epsilon (swarf_shop_get_motors (shop).axis[axis], expected[axis], HOMING_ERROR_MM);
}

static void change_in_job (SwarfShop *shop, SwarfWorkshop *workshop) {
  swarf_shop_type (shop, "#4520=2");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "T2 M6\nG0 X30 Y30\nG1 Z-1 F2000\nM2\n");
  swarf_shop_settle (shop);
  g_assert_nonnull (shop->status->dialog);
  g_assert_cmpfloat (shop->status->machine_position.axis[1], ==, -20.0);
  workshop->tool_length_mm = 31.5;
  finish (shop);
  g_assert_cmpuint (shop->status->work->tool_in_spindle, ==, 2);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_tip_z (shop), -16.0, HOMING_ERROR_MM);
}

static void turn_by_two_points (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_MDI, "GOSUB zero_set_rotation");
  swarf_shop_settle (shop);
  swarf_shop_type_aside (shop, "G53 G0 Z50\nG53 X10 Y10");
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_settle (shop);
  swarf_shop_type_aside (shop, "G53 G0 X50 Y13");
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  finish (shop);
  g_assert_cmpfloat_with_epsilon (shop->status->work->rotation.angle_deg, atan (3.0 / 40.0) * 180.0 / G_PI, 1e-6);
}

static void work_a_day (SwarfShop *shop, const MacroFile *file) {
  SwarfWorkshop *workshop = enter (shop, file);
  if (workshop == NULL)
    return;
  home_from_wrong_position (shop);
  press (shop, file->measure_tool);
  g_assert_cmpfloat_with_epsilon (shop->status->work->kept_parameters[501], 40.0, HOMING_ERROR_MM);
  workshop->has_plate = TRUE;
  swarf_shop_type (shop, "G53 G0 X70 Y50");
  press (shop, file->zero_z);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_zero (shop).axis[2], -15.0 + 40.0, HOMING_ERROR_MM);
  change_in_job (shop, workshop);
  turn_by_two_points (shop);
  press (shop, "GOSUB config");
}

static void test_schallbert (SwarfShop *shop) {
  work_a_day (shop, &schallbert);
}

static void test_phobia (SwarfShop *shop) {
  work_a_day (shop, &phobia);
}

/* The routine zeroes where the machine has come to rest, which at 2 mm/s is up to 0.03 mm past the release. */
static void test_phobia_edge (SwarfShop *shop) {
  if (enter (shop, &phobia) == NULL)
    return;
  swarf_shop_type (shop, "#1200=1\n#1201=1\nG53 G0 X12 Y40\nG53 Z22");
  press (shop, "GOSUB user_5");
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_zero (shop).axis[0], 20.0, 0.03);
}

static void test_schallbert_edge (SwarfShop *shop) {
  if (enter (shop, &schallbert) == NULL)
    return;
  swarf_shop_type (shop, "#4550=1\n#4551=-1\nG53 G0 X12 Y40\nG53 Z22");
  press (shop, "GOSUB user_8");
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_zero (shop).axis[0], 20.0, 0.03);
}

/* It takes the tip's radius off a half chord that has none in it, so it is right only if told a radius of 0. It too
 * zeroes at rest: from 2 mm/s, as above. */
static void test_phobia_hole (SwarfShop *shop) {
  if (enter (shop, &phobia) == NULL)
    return;
  swarf_shop_type (shop, "#1=20\n#4546=0\n#4548=120\nG53 G0 X47 Y49\nG53 Z22");
  press (shop, "GOSUB user_7");
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_zero (shop).axis[0], 45.0, 0.03);
  g_assert_cmpfloat_with_epsilon (swarf_shop_get_zero (shop).axis[1], 50.0, 0.03);
}

static const SwarfShopCase cases[] = {
  { "schallbert", test_schallbert },           { "phobia", test_phobia },           { "phobia-edge", test_phobia_edge },
  { "schallbert-edge", test_schallbert_edge }, { "phobia-hole", test_phobia_hole },
};

int main (int argc, char **argv) {
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
