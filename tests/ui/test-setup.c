/* The Offsets and Tools pages and the touch-off popover, worked through their own widgets. */
#include "ui/dro/swarf-dro.h"
#include "ui/setup/swarf-rows.h"
#include "ui/setup/swarf-tools-page.h"
#include "ui/swarf-desk.h"

#define shows(desk, text) swarf_widget_test_shows ((desk)->window, text)
#define find_button swarf_desk_find_button
#define press_in swarf_desk_press_in
#define press swarf_desk_press
#define get_focus swarf_desk_get_focus
#define get_popover swarf_desk_get_popover
#define enter swarf_desk_enter
#define turn_to swarf_desk_turn_to

static double get_reading (SwarfDesk *desk, SwarfAxis axis) {
  return swarf_desk_get_status (desk)->work_position.axis[axis];
}

static void test_offsets (SwarfDesk *desk, gconstpointer data) {
  turn_to (desk, "offsets");
  GtkWidget *pad = get_focus (desk);
  press (desk, "Y of G56, in mm");
  enter (desk, "1 X2");
  g_assert_true (shows (desk, "Give a number, such as 12.5"));
  static const char *const keys[] = { "C", "−", "4", "9", "Delete the last character", ".", "5", "Set" };
  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    press_in (desk, get_popover (desk), keys[i]);
  g_assert_true (get_focus (desk) == pad);
  press (desk, "G56");
  g_assert_cmpfloat (get_reading (desk, SWARF_AXIS_Y), ==, 4.5);
  press (desk, "Clear G56");
  g_assert_cmpfloat (get_reading (desk, SWARF_AXIS_Y), ==, 0.0);
  press (desk, "Undo G56");
  g_assert_true (shows (desk, "-4.500"));

  g_assert_false (shows (desk, "G59 P12"));
  press (desk, "Other…");
  enter (desk, "12");
  g_assert_true (shows (desk, "G59 P12"));
}

/* An arrow that left the table would make the next one jog. */
static void test_arrows_stay_in_the_table (SwarfDesk *desk, gconstpointer data) {
  turn_to (desk, "offsets");
  gtk_widget_grab_focus (find_button (GTK_WIDGET (desk->window), "X of G54, in mm"));
  static const GtkDirectionType moves[] = { GTK_DIR_UP, GTK_DIR_LEFT, GTK_DIR_LEFT, GTK_DIR_DOWN, GTK_DIR_RIGHT };
  for (gsize i = 0; i < G_N_ELEMENTS (moves); i++)
    g_signal_emit_by_name (desk->window, "move-focus", moves[i]);
  g_assert_cmpstr (gtk_widget_get_tooltip_text (get_focus (desk)), ==, "X of G55, in mm");
  g_signal_emit_by_name (desk->window, "move-focus", GTK_DIR_TAB_FORWARD);
  g_assert_null (gtk_widget_get_ancestor (get_focus (desk), SWARF_TYPE_TABLE));
}

static void test_tools (SwarfDesk *desk, gconstpointer data) {
  turn_to (desk, "tools");
  press (desk, "Add…");
  enter (desk, "3");
  press (desk, "Tool 3: Description");
  enter (desk, "<b>ball</b> & co");
  g_assert_true (shows (desk, "<b>ball</b> & co"));
  press (desk, "Tool 3: Name it as the tool in the spindle. Nothing moves");
  press (desk, "Tool 3: Length, in mm");
  enter (desk, "12,5");
  g_assert_true (shows (desk, "Its offset is not applied"));
  g_assert_true (shows (desk, "Tool 3 has the offset Z12.5, but Z0 is applied. G43 applies the tool’s own"));
  press (desk, "Apply");
  g_assert_true (shows (desk, "Applied: Z12.5"));
  press (desk, "Tool 3: Remove it from the table");
  g_assert_true (shows (desk, "Tool 3 is in the spindle, so it cannot be removed"));
  press (desk, "Shape");
  press (desk, "Flat");
  g_assert_true (shows (desk, "Ball"));
  press (desk, "No Offset");
  swarf_desk_perform (desk, "tool-in-spindle", "0");
  swarf_desk_refresh (desk);
  press (desk, "Tool 3: Remove it from the table");
  g_assert_false (shows (desk, "T3"));
}

static void test_lathe_columns (SwarfDesk *desk, gconstpointer data) {
  g_autoptr (SwarfStatus) status = swarf_status_copy (swarf_desk_get_status (desk));
  swarf_profile_unref (status->profile);
  status->profile = swarf_test_profile_new ("[gcode]\nlathe=true\n");
  g_assert_true (swarf_tool_table_parse (&swarf_work_state_edit (&status->work)->tools, "T1 X12.5 Q3 I80", "", NULL));
  SwarfTable *table = g_object_new (SWARF_TYPE_TABLE, NULL);
  GtkWindow *window = swarf_widget_test_show (GTK_WIDGET (table));
  swarf_rows_fill_tools (table, status, "size");
  g_assert_true (
      swarf_widget_test_shows (find_button (GTK_WIDGET (table), "Tool 1: X offset, as a radius in mm"), "12.500"));
  swarf_rows_fill_tools (table, status, "shape");
  g_assert_true (
      swarf_widget_test_shows (find_button (GTK_WIDGET (table), "Tool 1: Orientation of the tip, from 0 to 9"), "3"));
  gtk_window_destroy (window);
}

static void test_import (SwarfDesk *desk, gconstpointer data) {
  g_autofree char *path = swarf_desk_dup_path (desk, "tool.tbl");
  g_autoptr (GString) text = g_string_new (NULL);
  for (guint i = 1; i <= 20; i++)
    g_string_append_printf (text, "T%u P%u D0.%02u\n", i, i, i);
  swarf_desk_write (desk, "tool.tbl", text->str);
  turn_to (desk, "tools");
  swarf_tools_page_offer_import (swarf_widget_test_find (desk->window, SWARF_TYPE_TOOLS_PAGE, NULL), path);
  g_autoptr (GList) windows = gtk_window_list_toplevels ();
  for (GList *link = windows; link != NULL; link = link->next)
    if (ADW_IS_MESSAGE_DIALOG (link->data))
      press_in (desk, link->data, "Inches");
  wait_for (shows (desk, "5.080"));
}

static void test_watches (SwarfDesk *desk, gconstpointer data) {
  turn_to (desk, "offsets");
  press (desk, "Parameters");
  press (desk, "Watch…");
  enter (desk, "_Cut Depth");
  g_assert_true (shows (desk, "Not set"));
  press (desk, "Value of #<_cutdepth>");
  enter (desk, "-1.25");
  g_assert_true (shows (desk, "-1.25"));

  swarf_desk_restart (desk);
  turn_to (desk, "offsets");
  press (desk, "Parameters");
  g_assert_true (shows (desk, "#<_cutdepth>"));
  swarf_desk_perform (desk, "mdi", "#<_cutdepth>=7.75\nG4 P1000");
  wait_for (shows (desk, "7.75"));
  g_assert_true (shows (desk, "Read-only"));
  press (desk, "Watch…");
  g_assert_false (gtk_popover_get_autohide (GTK_POPOVER (get_popover (desk)))); /* It would take a click on Stop. */
  swarf_desk_perform (desk, "stop", NULL);
}

static void open_touch_off (SwarfDesk *desk, const char *letter) {
  gtk_widget_activate_action (swarf_widget_test_find (desk->window, SWARF_TYPE_DRO, NULL), "dro.touch-off", "s",
                              letter);
}

static void test_touch_off (SwarfDesk *desk, gconstpointer data) {
  turn_to (desk, "job");
  open_touch_off (desk, "X");
  press (desk, "Edge Finder");
  enter (desk, "6");
  g_assert_true (shows (desk, "Choose the side that the tool is on"));
  press (desk, "Tool on X− side");
  g_assert_true (shows (desk, "X will read -3.000"));
  press (desk, "Set");
  g_assert_cmpfloat (get_reading (desk, SWARF_AXIS_X), ==, -3.0);

  open_touch_off (desk, "Y");
  enter (desk, "8");
  g_assert_cmpfloat (get_reading (desk, SWARF_AXIS_Y), ==, 8.0);
  open_touch_off (desk, "Y");
  press (desk, "Edge Finder");
  press (desk, "Tool on Y+ side");
  press (desk, "Set");
  g_assert_cmpfloat (get_reading (desk, SWARF_AXIS_Y), ==, 3.0);

  swarf_desk_perform (desk, "set-offset", "G54 Z-50");
  swarf_desk_perform (desk, "tool-in-spindle", "9");
  swarf_desk_refresh (desk);
  open_touch_off (desk, "Z");
  press (desk, "Set tool 9");
  press (desk, "Gauge");
  enter (desk, "10");
  g_assert_cmpfloat (swarf_tool_table_find (&swarf_desk_get_status (desk)->work->tools, 9)->offset.axis[SWARF_AXIS_Z],
                     ==, 40.0);
}

/* Each case starts with no offsets and no tools. */
static void run_case (SwarfDesk *desk, gconstpointer test) {
  g_autofree char *profile = swarf_profile_dup_default_path ();
  g_autofree char *state = swarf_work_state_dup_path (profile, TRUE);
  (*(const SwarfDeskTest *)test) (desk, NULL);
  swarf_station_shut_down (desk->station);
  remove (state);
}

int main (int argc, char **argv) {
  static const struct {
    const char *path;
    SwarfDeskTest test;
  } cases[] = {
    { "/setup/offsets", test_offsets },
    { "/setup/arrows", test_arrows_stay_in_the_table },
    { "/setup/tools", test_tools },
    { "/setup/import", test_import },
    { "/setup/lathe-columns", test_lathe_columns },
    { "/setup/watches", test_watches },
    { "/setup/touch-off", test_touch_off },
  };
  swarf_widget_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    swarf_desk_add_test (cases[i].path, run_case, &cases[i].test);
  return g_test_run ();
}
