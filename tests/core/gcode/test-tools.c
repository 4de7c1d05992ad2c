/* The tool table, tool offsets and their parameters. Expectations are calculated. */
#include <string.h>

#include "core/gcode/swarf-test-cases.h"

static const SwarfTestRun runs[] = {
  { "/table/set", "G10 L1 P7 X1 Z2|G43 H7 X0 Z0", "rapid X1 Z2", SWARF_DIALECT_LINUXCNC },
  { "/table/keeps-the-rest", "G20 G10 L1 P2 Z1|G43 H2 X0 Z0", "rapid X1 Z25.4" },
  { "/table/radius-and-tip", "G10 L1 P1 R2 Q3 I4 J5|M61 Q1|X#5410 Y#5411 Z#5412 A#5413", "rapid X4 Y4 Z5 A3",
    SWARF_DIALECT_LINUXCNC },
  { "/table/x-is-the-radius", "G10 L1 P1 X2 A0.5 Z3|G43 H1 X0 Z0 A0|M61 Q1|G43 Z0", "rapid Z3", SWARF_DIALECT_MACH3 },
  { "/table/acts-at-the-next-g43", "T1 M6 G43|G10 L1 P1 Z5|Z0|G43 Z0", "tool 1|rapid Z10|rapid Z5",
    SWARF_DIALECT_LINUXCNC },
  { "/table/touch-off", "X5 Z3|G92 X1|G10 L2 P1 Z1|G10 L10 P2 X-1 Z1|G43 H2|X0 Z0", "rapid X5 Z3|rapid X6 Z2" },
  { "/table/touch-off-turned", "G10 L2 P1 X1 R90|X5 Y3|G10 L10 P3 X1 Y0|G43 H3|X0 Y0", "rapid X-2 Y5|rapid X-2 Y4" },
  { "/table/touch-off-on-fixture", "X5 Z3|G92 X1|G10 L2 P9 Z2|G10 L11 P1 X1 Z-1|G92.1|G43 H1 X0 Z0",
    "rapid X5 Z3|rapid X4 Z2" },

  { "/length/g44", "G44 H1 Z0|G44 H0 Z0", "rapid Z-10|rapid", SWARF_DIALECT_MACH3 },
  { "/length/i-and-k", "G43.1 I1 K2|X0 Z0", "rapid X1 Z2" },
  { "/length/added", "G43 H1|G43.2 H2|X0 Z0|G43.2 Z1|Z0", "rapid X1 Z7.5|rapid X1 Z8.5" },
  { "/length/follows-the-tool", "T1 M6|G43 Z0|T2 M6|Z0|#5402=4|Z0", "tool 1|rapid Z10|tool 2|rapid Z-2.5|rapid Z4",
    SWARF_DIALECT_EDING },
  { "/length/h-does-not-follow", "G43 H1|T2 M6|Z0", "tool 2|rapid Z10", SWARF_DIALECT_EDING },
  { "/length/stays-in-linuxcnc", "T1 M6 G43|T2 M6|Z0", "tool 1|tool 2|rapid Z10", SWARF_DIALECT_LINUXCNC },
  { "/length/guessed", "T1 M6 G43|T2 M6 G43|T1 M6",
    "tool 1|tool 2|tool 1|" SWARF_TEST_GUESS ("G43 with no H, once the tool changes,") },
  { "/length/with-wear", "#5901=-0.5 #5801=0.25|G43 H1 X0 Z0|G10 L1 P1 Z4|G43 H1 X0 Z0",
    "rapid X0.25 Z9.5|rapid X0.25 Z4", SWARF_DIALECT_EDING },
  { "/m61/changes-nothing-else", "M3 S1|M61 Q1 S2|G43 Z0", "spindle cw 1|spindle cw 2|rapid Z10" },

  { "/parameter/eding-spindle", "#5502=6 #5902=1|M61 Q2|X#5008 Y#5009 Z#5010 A#5012", "rapid X2 Y3 Z-1.5 A1",
    SWARF_DIALECT_EDING },
  { "/parameter/eding-applied", "G43 H2|G53 X#5013 Y#5014", "rapid X-2.5 Y1", SWARF_DIALECT_EDING },
  { "/parameter/eding-table", "#5699=1 #5799=9|X#5401 Y#5699 Z#5799 A#5450", "rapid X10 Y1 Z9", SWARF_DIALECT_EDING },
  { "/parameter/fitted", "T2 M6|X#5400 Y#5401 Z#5403 A#<_current_pocket>", "tool 2|rapid X2 Y1 Z-2.5 A2",
    SWARF_DIALECT_LINUXCNC },
  { "/parameter/selected", "X#<_selected_tool>|T3|G43 H1|G53 X#<_selected_tool> Y#<_selected_pocket> A#<_tool_offset>",
    "rapid X-1|rapid X3 Y3 A1" },
};

static const SwarfTestRefusal refusals[] = {
  { "/refuse/no-p", "G10 L1 Z1", "the number of the tool" },
  { "/refuse/tool-0", "G10 L1 P0 Z1", "P0 must be a whole number from 1 to 99999" },
  { "/refuse/huge-length", "G10 L1 P1 Z2000000", "Tool 1 cannot be stored: Z must be from" },
  { "/refuse/orientation", "G10 L1 P1 Q10", "Q10 must be a whole number from 0 to 9" },
  { "/refuse/orientation-parameter", "#5701=1.5", "whole number from 0 to 9", SWARF_DIALECT_EDING },
  { "/refuse/g44-without-h", "G44", "G44 needs the word H" },
  { "/refuse/h-fraction", "G43 H1.5", "H1.5 must be a whole number" },
  { "/refuse/two-length-codes", "G43 G49", "G43 and G49 cannot" },
  { "/refuse/both-forms", "G43.1 Z1 K1", "or else I or K" },
  { "/refuse/add-nothing", "G43.2", "either a tool (H) or axis words" },
  { "/refuse/add-both", "G43.2 H1 Z1", "either a tool (H) or axis words" },
  { "/refuse/follow-unknown-tool", "G43|T9 M6", "length of tool 9", SWARF_DIALECT_EDING },
  { "/refuse/m61-alone", "M61", "M61 needs the word Q" },
  { "/refuse/negative-tool", "T-1", "T-1 must be a whole number" },
  { "/refuse/set-tool-number", "#5008=1", "cannot be set", SWARF_DIALECT_EDING },
};

static void test_mach3_radius (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("G10 L1 P1 X2");
  recorder->job.dialect = SWARF_DIALECT_MACH3;
  swarf_test_recorder_run (recorder);
  g_assert_cmpfloat (swarf_tool_table_find (&swarf_test_get_last_work (recorder)->tools, 1)->diameter_mm, ==, 4.0);
}

static void test_full (void) {
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("G10 L1 P256 Z1|G10 L1 P257 Z1");
  for (guint number = 1; number < SWARF_MAX_TOOLS; number++)
    swarf_tool_table_ensure (&recorder->job.work->tools, number);
  swarf_test_recorder_run (recorder);
  g_assert_cmpstr (recorder->error->message, ==, "The table holds at most 256 tools");
  g_assert_cmpuint (recorder->place.line, ==, 2);
}

static void test_extras (void) {
  const char *line = "T4 P4 Z1 D6 ; blue {swarf: shape=bull corner-radius=0.5 z-wear=-0.25 diameter-wear=-0.5}";
  g_autofree SwarfToolTable *table = g_new0 (SwarfToolTable, 1);
  g_assert_true (swarf_tool_table_parse (table, line, "tools", NULL));
  const SwarfTool *tool = &table->tools[0];
  g_assert_cmpstr (tool->description, ==, "blue");
  g_assert_cmpint (tool->shape, ==, SWARF_TOOL_BULL);
  g_assert_cmpfloat (swarf_tool_get_offset (tool).axis[SWARF_AXIS_Z], ==, 0.75);
  g_assert_cmpfloat (swarf_tool_get_radius_mm (tool), ==, 2.75);
  g_autofree char *written = swarf_tool_to_string (tool);
  g_assert_cmpstr (written, ==, line);

  g_autoptr (GError) error = NULL;
  g_assert_false (swarf_tool_table_parse (table, "T1 ; {swarf: shape=round}", "tools", &error));
  g_assert_nonnull (strstr (error->message, "“shape=round”"));
}

static void test_description_stays_text (void) {
  g_autofree SwarfToolTable *table = g_new0 (SwarfToolTable, 1);
  g_autofree char *line = swarf_tool_to_string (&(SwarfTool){ 1, .description = "a\nT2 {swarf: z-wear=9}" });
  g_assert_true (swarf_tool_table_parse (table, line, "tools", NULL));
  g_assert_cmpuint (table->n_tools, ==, 1);
  g_assert_cmpstr (table->tools[0].description, ==, "a T2 {swarf: z-wear=9}");
  g_assert_cmpfloat (table->tools[0].wear.axis[SWARF_AXIS_Z], ==, 0.0);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  swarf_test_add_runs (runs, G_N_ELEMENTS (runs));
  swarf_test_add_refusals (refusals, G_N_ELEMENTS (refusals));
  g_test_add_func ("/table/mach3-radius", test_mach3_radius);
  g_test_add_func ("/table/full", test_full);
  g_test_add_func ("/file/extras", test_extras);
  g_test_add_func ("/file/description-stays-text", test_description_stays_text);
  return g_test_run ();
}
