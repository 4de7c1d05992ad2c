/* The operator's changes to offsets and tools. Each is proved by where the motors then go. */
#include "core/setup/swarf-setup-test.h"
#include "core/setup/swarf-tool-file.h"

#define edit swarf_shop_edit
#define refuse swarf_shop_refuse_edit

static void type (SwarfShop *shop, const char *lines) {
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, lines);
}

static void assert_reads (const SwarfShop *shop, double x, double y, double z) {
  const double expected[] = { x, y, z };
  for (gsize axis = 0; axis < G_N_ELEMENTS (expected); axis++)
    g_assert_cmpfloat_with_epsilon (shop->status->work_position.axis[axis], expected[axis], 1e-9);
}

static void assert_row (const SwarfShop *shop, guint number, const char *expected) {
  const SwarfTool *tool = swarf_tool_table_find (&shop->status->work->tools, number);
  g_autofree char *row = tool != NULL ? swarf_tool_to_string (tool) : NULL;
  g_assert_cmpstr (row, ==, expected);
}

static void switch_length (SwarfShop *shop, gboolean is_on) {
  SwarfRequest request;
  swarf_edit_tool_length (&request, is_on);
  swarf_shop_request (shop, request);
}

/* ---- Offsets ---- */

static void test_systems (SwarfShop *shop) {
  edit (shop, swarf_edit_set_offset, "g55 X10 y=2,5 R90");
  assert_reads (shop, 0, 0, 0);
  edit (shop, swarf_edit_work_system, "G55");
  type (shop, "G0 X3 Y0");
  swarf_shop_assert_at (shop, 10, 5.5, 0);
  edit (shop, swarf_edit_offset_here, "G59 P200 X");
  edit (shop, swarf_edit_work_system, "P200");
  assert_reads (shop, 0, 5.5, 0);
  edit (shop, swarf_edit_offset_here, "G59.3");
  edit (shop, swarf_edit_clear_offset, "G55");
  type (shop, "G55 G0 X1 Y0");
  swarf_shop_assert_at (shop, 1, 0, 0);
  type (shop, "G59.3 G0 X0 Y0");
  swarf_shop_assert_at (shop, 10, 5.5, 0);
}

static void test_g92_and_transforms (SwarfShop *shop) {
  type (shop, "G92 X-7\nG92.2");
  edit (shop, swarf_edit_set_offset, "G92 Y4");
  assert_reads (shop, 0, -4, 0);
  type (shop, "G0 X2");
  edit (shop, swarf_edit_offset_here, "G92 X");
  assert_reads (shop, 0, -4, 0);
  edit (shop, swarf_edit_clear_offset, "G92");
  type (shop, "G92.3\nG68 R90 X0 Y0\nG51 P2");
  assert_reads (shop, 0, -1, 0);
  edit (shop, swarf_edit_clear_offset, "G68");
  assert_reads (shop, 1, 0, 0);
  edit (shop, swarf_edit_clear_offset, "G51");
  assert_reads (shop, 2, 0, 0);
  swarf_shop_undo (shop);
  swarf_shop_undo (shop);
  assert_reads (shop, 0, -1, 0);
}

static void test_parks (SwarfShop *shop) {
  edit (shop, swarf_edit_set_offset, "G54 X1");
  type (shop, "G0 X3 Y5 Z6");
  edit (shop, swarf_edit_offset_here, "G28");
  edit (shop, swarf_edit_set_offset, "G30 X-2 Z1");
  type (shop, "G30");
  swarf_shop_assert_at (shop, -2, 0, 1);
  type (shop, "G28");
  swarf_shop_assert_at (shop, 4, 5, 6);
}

static void test_untrusted_park (SwarfShop *shop) {
  refuse (shop, swarf_edit_offset_here, "G28", "not trusted");
}

static void test_refusals (SwarfShop *shop) {
  static const struct {
    SwarfEditReader *read;
    const char *text, *cause;
  } cases[] = {
    { swarf_edit_work_system, "", "G54 to G59.3" },
    { swarf_edit_work_system, "G92", "G54 to G59.3" },
    { swarf_edit_work_system, "P256", "P255" },
    { swarf_edit_work_system, "G54 G55", "one word too many" },
    { swarf_edit_set_offset, "G54", "Give the values" },
    { swarf_edit_set_offset, "G68 X1", "G92, G28, G30" },
    { swarf_edit_set_offset, "G54 X1 Ynan", "“Ynan” needs a number" },
    { swarf_edit_set_offset, "G54 X1 000", "Cannot use “000”" },
    { swarf_edit_set_offset, "G54 X1 X2", "given twice" },
    { swarf_edit_set_offset, "G54 X9999999", "too large" },
    { swarf_edit_set_offset, "G54 A1", "A" },
    { swarf_edit_set_offset, "G92 R1", "Cannot use “R1”" },
    { swarf_edit_set_offset, "G28 Z200.1", "Z goes from -200 to 200" },
    { swarf_edit_offset_here, "G54 XQ", "letters of axes" },
    { swarf_edit_touch, "gauge=1", "Give an axis" },
    { swarf_edit_touch, "X0 Y0", "Cannot use “Y0”" },
    { swarf_edit_touch, "X0 diameter=6", "which side" },
    { swarf_edit_touch, "X0 diameter=-6 from=+", "negative" },
    { swarf_edit_touch, "A0 gauge=1 from=+", "rotary" },
    { swarf_edit_touch_tool, "Z0", "No tool is named" },
    { swarf_edit_add_tool, "0", "no tool number" },
    { swarf_edit_add_tool, "1", "already has a tool 1" },
    { swarf_edit_set_tool, "9 Z1", "Tool 9 is not in" },
    { swarf_edit_set_tool, "1 T2", "already has a tool 2" },
    { swarf_edit_set_tool, "1 Z5 Q1.5", "whole number from 0 to 9" },
    { swarf_edit_set_tool, "1 shape=round", "no shape" },
    { swarf_edit_set_tool, "1 flutes=2", "no value “flutes”" },
    { swarf_edit_remove_tool, "9", "Tool 9 is not in" },
    { swarf_edit_tool_in_spindle, "-1", "no tool number" },
    { swarf_edit_import_tools, "/", "plain file" },
  };
  edit (shop, swarf_edit_add_tool, "1");
  edit (shop, swarf_edit_add_tool, "2");
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    refuse (shop, cases[i].read, cases[i].text, cases[i].cause);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G4 P5\nM2\n");
  refuse (shop, swarf_edit_set_offset, "G54 X1", "while a job is running");
}

/* ---- Touching off ---- */

static void test_finder_and_gauge (SwarfShop *shop) {
  type (shop, "G0 X20 Y30 Z15");
  edit (shop, swarf_edit_touch, "X0 diameter=6 from=-");
  edit (shop, swarf_edit_touch, "from=+ Y50 diameter=6 gauge=1");
  edit (shop, swarf_edit_touch, "Z0 gauge=10");
  assert_reads (shop, -3, 54, 10);
  type (shop, "G0 X0 Y50 Z0");
  swarf_shop_assert_at (shop, 23, 26, 5);
}

/* Work X points along machine Y here, and the finder is 6 mm wide whatever the scale. */
static void test_finder_in_turned_work (SwarfShop *shop) {
  type (shop, "G0 X20 Y30\nG10 L2 P1 R90\nG51 P2");
  edit (shop, swarf_edit_touch, "X0 diameter=6 from=-");
  type (shop, "G0 X0");
  swarf_shop_assert_at (shop, 20, 33, 0);
}

/* Work zero is at machine Z-20. The spindle is at Z25 with its tip 10 above that, so the tool is 35 long. */
static void test_touch_tool (SwarfShop *shop) {
  edit (shop, swarf_edit_add_tool, "4 X1 Z7 z-wear=0.5");
  edit (shop, swarf_edit_tool_in_spindle, "T4");
  type (shop, "G10 L2 P1 Z-20\nG53 G0 Z25");
  edit (shop, swarf_edit_touch_tool, "Z0 gauge=10");
  assert_row (shop, 4, "T4 P4 X1 Z35");
  assert_reads (shop, -1, 0, 10);
  swarf_shop_undo (shop);
  assert_row (shop, 4, "T4 P4 X1 Z7 ; {swarf: z-wear=0.5}");
  assert_reads (shop, 0, 0, 45);
}

static void test_touch_new_tool_in_a_change (SwarfShop *shop) {
  edit (shop, swarf_edit_add_tool, "1 Z10");
  edit (shop, swarf_edit_add_tool, "2 Z1");
  type (shop, "M61 Q1\nG43");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G0 Z20\nT2 M6\nG43 H2\nG0 X1 Z0\nM2\n");
  swarf_shop_wait_until_lent (shop);
  edit (shop, swarf_edit_touch_tool, "Z0 gauge=8");
  assert_row (shop, 1, "T1 P1 Z10");
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 1, 0, 22);
}

/* ---- Tools ---- */

static void test_rows (SwarfShop *shop) {
  edit (shop, swarf_edit_add_tool, "7 D6 shape=ball description= <b>6</b> mm; D=6 \"ø\" ");
  edit (shop, swarf_edit_add_tool, "2");
  g_assert_cmpuint (shop->status->work->tools.tools[0].number, ==, 2);
  edit (shop, swarf_edit_tool_in_spindle, "7");
  edit (shop, swarf_edit_set_tool, "7 T1 P=9 Z-1,5");
  assert_row (shop, 7, NULL);
  assert_row (shop, 1, "T1 P9 Z-1.5 D6 ; <b>6</b> mm; D=6 \"ø\" {swarf: shape=ball}");
  refuse (shop, swarf_edit_remove_tool, "1", "in the spindle");
  edit (shop, swarf_edit_remove_tool, "2");
  assert_row (shop, 2, NULL);
  swarf_shop_undo (shop);
  swarf_shop_undo (shop);
  assert_row (shop, 1, NULL);
  assert_row (shop, 2, "T2 P2");
  g_assert_cmpuint (shop->status->work->tool_in_spindle, ==, 7);
}

static void test_applied_length_follows (SwarfShop *shop) {
  static const struct {
    const char *lines, *change;
    double z_mm; /* At which Z0 then is. */
    const char *said;
  } cases[] = {
    { "G43", "1 Z12", 12, "applied is now Z12" },
    { "G43 H1", "1 z-wear=-0.5", 9.5, "applied is now Z9.5" },
    { "G43 H1", "3 Z12", 10, "" },
    { "G43 H2", "2 Z6", 6, "applied is now Z6" },
    { "G44 H2", "2 Z6", -6, "applied is now Z-6" },
    { "G43 H2", "1 Z12", 5, "warning: Tool 1 has the offset Z12, but Z5 is applied" },
    { "G43.1 Z7", "1 Z12", 7, "warning: Tool 1 has the offset Z12, but Z7 is applied" },
    { "G49", "1 Z12", 0, "warning: Tool 1 has the offset Z12, but Z0 is applied" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    type (shop, "G10 L1 P1 Z10\nG10 L1 P2 Z5\nG10 L1 P3 Z10\nM61 Q1");
    type (shop, cases[i].lines);
    edit (shop, swarf_edit_set_tool, cases[i].change);
    swarf_assert_contains (shop->log->str, cases[i].said);
    g_assert_cmpint (shop->log->len > 0, ==, cases[i].said[0] != '\0');
    type (shop, "G0 Z0");
    swarf_shop_assert_at (shop, 0, 0, cases[i].z_mm);
  }
}

static void test_naming_a_tool (SwarfShop *shop) {
  edit (shop, swarf_edit_tool_in_spindle, "9");
  type (shop, "G10 L1 P1 Z10\nG10 L1 P2 Z5");
  edit (shop, swarf_edit_tool_in_spindle, "1");
  edit (shop, swarf_edit_touch, "Z-1");
  swarf_assert_contains (shop->log->str, "warning: Tool 1 has the offset Z10");
  swarf_shop_undo (shop);
  switch_length (shop, TRUE);
  assert_reads (shop, 0, 0, -10);
  edit (shop, swarf_edit_tool_in_spindle, "2");
  assert_reads (shop, 0, 0, -5);
  refuse (shop, swarf_edit_tool_in_spindle, "9", "would not hold that tool");
  type (shop, "G43 H1");
  refuse (shop, swarf_edit_remove_tool, "1", "would not hold that tool");
  switch_length (shop, FALSE);
  assert_reads (shop, 0, 0, 0);
}

static void test_length_changed_in_a_hold (SwarfShop *shop) {
  type (shop, "G10 L1 P1 Z10\nM61 Q1");
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "G43 H1\nG0 X0 Y0 Z2\nG1 Z0 F1200\nX20\nM2\n");
  swarf_shop_wait_for_x (shop, 5);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  swarf_shop_wait_until_lent (shop);
  edit (shop, swarf_edit_set_tool, "1 z-wear=-0.25");
  edit (shop, swarf_edit_set_offset, "G54 Y3");
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 20, 3, 9.75);
}

static void test_files (SwarfShop *shop) {
  g_autofree char *path = swarf_test_write_file ("tool.tbl", "T2 P1 Z1 A3 D0.25 I30 ;drill\r\nT1 P2 Z-2\r\n", -1);
  g_autofree char *program = swarf_test_write_file ("part.nc", "G0 X1\n", -1);
  g_autofree char *empty = swarf_test_write_file ("empty.tbl", "; none\n", -1);
  type (shop, "G10 L1 P1 Z10\nG10 L1 P5 Z5\nM61 Q1\nG43");
  refuse (shop, swarf_edit_import_tools, program, "part.nc:1: error:");
  refuse (shop, swarf_edit_import_tools, empty, "lists no tools");
  edit (shop, swarf_edit_import_inch_tools, path);
  assert_row (shop, 5, NULL);
  assert_reads (shop, 0, 0, 50.8);

  g_autofree char *text = NULL;
  g_assert_false (swarf_tool_file_write (&shop->status->work->tools, program, NULL));
  g_assert_true (swarf_tool_file_write (&shop->status->work->tools, path, NULL));
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, "T1 P2 Z-50.8\nT2 P1 Z25.4 A3 D6.35 I30 ; drill\n");
  swarf_shop_undo (shop);
  assert_row (shop, 5, "T5 P5 Z5");
  assert_row (shop, 2, NULL);
  assert_reads (shop, 0, 0, -10);
}

/* ---- Undoing ---- */

static void test_undo_leaves_later_work (SwarfShop *shop) {
  swarf_shop_undo (shop);
  swarf_assert_contains (shop->log->str, "no change");
  swarf_shop_request (shop, (SwarfRequest){ SWARF_REQUEST_TOUCH_OFF, .touch_off = { SWARF_AXIS_X, 5 } });
  edit (shop, swarf_edit_set_offset, "G55 Z1");
  type (shop, "G10 L2 P1 Y7\nG10 L2 P2 Z2");
  swarf_shop_undo (shop);
  swarf_assert_contains (shop->log->str, "The change to G55 cannot be undone");
  g_assert_cmpfloat (shop->status->work->systems[1].origin.axis[SWARF_AXIS_Z], ==, 2);
  g_assert_cmpstr (shop->status->undoable, ==, "G54");
  swarf_shop_undo (shop);
  assert_reads (shop, 0, -7, 0);
  g_assert_null (shop->status->undoable);
}

static void test_undo_of_a_length_applied_since (SwarfShop *shop) {
  type (shop, "G10 L1 P1 Z10\nM61 Q1");
  edit (shop, swarf_edit_set_tool, "1 Z12");
  type (shop, "G43");
  swarf_shop_undo (shop);
  assert_reads (shop, 0, 0, -10);
}

static void test_undo_ends_with_the_connection (SwarfShop *shop) {
  edit (shop, swarf_edit_set_offset, "G54 X1");
  swarf_shop_connect (shop, NULL);
  g_assert_null (shop->status->undoable);
}

int main (int argc, char **argv) {
  static const SwarfShopCase cases[] = {
    { "offsets/systems", test_systems },
    { "offsets/g92-and-transforms", test_g92_and_transforms },
    { "offsets/parks", test_parks },
    { "offsets/untrusted-park", test_untrusted_park, "[machine]\nhoming-required=true\n" },
    { "refusals", test_refusals },
    { "touch/finder-and-gauge", test_finder_and_gauge },
    { "touch/turned-work", test_finder_in_turned_work },
    { "touch/tool", test_touch_tool },
    { "touch/new-tool-in-a-change", test_touch_new_tool_in_a_change },
    { "tools/rows", test_rows },
    { "tools/applied-length", test_applied_length_follows },
    { "tools/naming", test_naming_a_tool },
    { "tools/in-a-hold", test_length_changed_in_a_hold },
    { "tools/files", test_files },
    { "undo/later-work", test_undo_leaves_later_work },
    { "undo/length-applied-since", test_undo_of_a_length_applied_since },
    { "undo/connection", test_undo_ends_with_the_connection },
  };
  return swarf_shop_main_on_simulator (argc, argv, cases, G_N_ELEMENTS (cases));
}
