#include "core/base/swarf-text.h"
#include "core/profile/swarf-work-state.h"
#include "support/swarf-test-support.h"

/* Every later Swarf must read this as it stands. */
static const char format_1[] = "[state]\nformat=1\nsystem=2\ng92-applied=1\ntool=7\ng92-offset=1 0 0 0 0 0\n"
                               "g28-position=0 0 5 0 0 0\ng30-position=0 6 0 0 0 0\ntool-offset=0 0 -12.5 0 0 0\n"
                               "home-steps=400 -800 0 0 0 0\nlater=kept\n"
                               "[system.2]\norigin=10 20 30 0 0 0\nrotation=90\n"
                               "[tools]\n7=T7 P3 Z-12.5 D6.35 ; Ball; Ø6\n";

static void assert_point (SwarfPoint point, double x, double y, double z) {
  g_assert_cmpfloat_with_epsilon (point.axis[SWARF_AXIS_X], x, 1e-9);
  g_assert_cmpfloat_with_epsilon (point.axis[SWARF_AXIS_Y], y, 1e-9);
  g_assert_cmpfloat_with_epsilon (point.axis[SWARF_AXIS_Z], z, 1e-9);
}

static SwarfWorkState *load (const char *text, GError **error) {
  g_autofree char *path = swarf_test_write_file ("state.ini", text, -1);
  return swarf_work_state_load (path, error);
}

static void assert_is_format_1 (const SwarfWorkState *work) {
  /* (2, 3) plus G92 is (3, 3), which a quarter turn takes to (-3, 3). */
  assert_point (swarf_work_state_to_machine (work, &(SwarfPoint){ { 2, 3, 4 } }), 7, 23, 21.5);
  assert_point (swarf_work_state_to_work (work, &(SwarfPoint){ { 7, 23, 21.5 } }), 2, 3, 4);
  assert_point (work->g28_position, 0, 0, 5);
  assert_point (work->g30_position, 0, 6, 0);
  g_assert_cmpfloat (work->home_steps[1], ==, -800);
  const SwarfTool *tool = swarf_tool_table_find (&work->tools, work->tool_in_spindle);
  g_assert_cmpuint (tool->pocket, ==, 3);
  g_assert_cmpfloat (tool->diameter_mm, ==, 6.35);
  g_assert_cmpstr (tool->description, ==, "Ball; Ø6");
}

static void test_round_trip (void) {
  g_autoptr (SwarfWorkState) work = load (format_1, NULL);
  assert_is_format_1 (work);
  g_autofree char *path = swarf_work_state_dup_path ("mill.ini", FALSE);
  g_assert_true (swarf_work_state_save (work, path, NULL));
  g_autoptr (SwarfWorkState) again = swarf_work_state_load (path, NULL);
  assert_is_format_1 (again);
  g_autofree char *text = swarf_text_load (path, NULL, NULL, NULL);
  swarf_assert_contains (text, "later=kept");
}

static void test_transform_is_kept (void) {
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  work->scaling = (SwarfScaling){ .is_on = TRUE, .factors = { { -2, 1, 1, 1, 1, 1 } }, .centre = { { 1 } } };
  work->rotation = (SwarfRotation){ .is_on = TRUE, .axis = SWARF_AXIS_Y, .angle_deg = 90, .centre = { { 0, 0, 1 } } };
  g_autofree char *path = swarf_work_state_dup_path ("turned.ini", FALSE);
  g_assert_true (swarf_work_state_save (work, path, NULL));
  g_autoptr (SwarfWorkState) again = swarf_work_state_load (path, NULL);
  /* X2 is scaled to X-1. A quarter turn about Y takes Z to X and X to -Z. */
  assert_point (swarf_work_state_to_machine (again, &(SwarfPoint){ { 2, 3, 4 } }), 3, 3, 2);
}

static void test_damaged (void) {
  static const char *const cases[][2] = {
    { "", "damaged" },
    { "[state]\nformat=9\nsystem=1\n", "state.ini:2: error" },
    { "[state]\nsystem=1\nscale-on=1\nscale-factors=0 1 1 1 1 1\n", "state.ini:4: error" },
    { "[state]\nsystem=256\n", "state.ini:2: error" },
    { "[state]\nsystem=1\n[system.1]\norigin=1 2\n", "state.ini:4: error" },
    { "[state]\nsystem=1\n[tools]\n\n1=T1 Dx\n", "state.ini:5: error" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (load (cases[i][0], &error));
    swarf_assert_contains (error->message, cases[i][1]);
  }
}

static void test_touch_off_copies (void) {
  g_autoptr (SwarfWorkState) before = load (format_1, NULL);
  g_autoptr (SwarfWorkState) after = swarf_work_state_ref (before);
  const SwarfPoint machine = { { 7, 23, 21.5 } };
  swarf_work_state_touch_off (swarf_work_state_edit (&after), 1, &machine, SWARF_AXIS_X, -5);
  assert_point (swarf_work_state_to_work (after, &machine), -5, 3, 4);
  assert_is_format_1 (before);
}

static void test_paths_differ (void) {
  g_autofree char *card = swarf_work_state_dup_path ("/a/mill.ini", FALSE);
  g_autofree char *simulator = swarf_work_state_dup_path ("/a/mill.ini", TRUE);
  g_autofree char *namesake = swarf_work_state_dup_path ("/b/mill.ini", FALSE);
  g_assert_cmpstr (card, !=, simulator);
  g_assert_cmpstr (card, !=, namesake);
}

static void test_bad_tool_tables (void) {
  static const char *const cases[][2] = {
    { "T1 D3\nT1 D4\n", "t.tbl:2: error: Tool 1 is listed twice" },
    { "T1 D3,5\n", "t.tbl:1: error: Cannot read “D3,5”" },
    { ";\nP1 D3\n", "t.tbl:2: error: The line has no T word" },
    { "T1.5\n", "t.tbl:1: error: T must be a whole number" },
    { "T1 Z1 Z2\n", "t.tbl:1: error: Z is given twice" },
  };
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  g_assert_true (swarf_tool_table_parse (&work->tools, "t9 p9\tz+1.5 U0 ;drill\n\n", "t.tbl", NULL));
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_false (swarf_tool_table_parse (&work->tools, cases[i][0], "t.tbl", &error));
    swarf_assert_contains (error->message, cases[i][1]);
  }
  g_assert_cmpuint (work->tools.n_tools, ==, 1);
  assert_point (swarf_tool_table_find (&work->tools, 9)->offset, 0, 0, 1.5);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/work-state/format-1-round-trip", test_round_trip);
  g_test_add_func ("/work-state/damaged", test_damaged);
  g_test_add_func ("/work-state/touch-off-changes-a-copy", test_touch_off_copies);
  g_test_add_func ("/work-state/paths-differ", test_paths_differ);
  g_test_add_func ("/tools/bad-tables-change-nothing", test_bad_tool_tables);
  g_test_add_func ("/work-state/transform-is-kept", test_transform_is_kept);
  return g_test_run ();
}
