/* The Probing page, the workshop's window and the default macros, in the whole window. */
#include "core/probing/swarf-wizard-memory.h"
#include "ui/probing/swarf-probing-page.h"
#include "ui/swarf-desk.h"
#include "ui/workshop/swarf-workshop-window.h"

static gpointer get_part (SwarfDesk *desk, const char *id) {
  return swarf_desk_get_part (desk, SWARF_TYPE_PROBING_PAGE, id);
}

static void turn_to_page (SwarfDesk *desk) {
  gtk_widget_activate_action (GTK_WIDGET (desk->window), "win.page", "s", "probing");
  swarf_desk_refresh (desk);
}

static GtkEditable *get_thickness (SwarfDesk *desk) {
  return swarf_widget_test_find (get_part (desk, "field_grid"), GTK_TYPE_ENTRY, NULL);
}

static const char *get_result (SwarfDesk *desk) {
  return gtk_label_get_text (get_part (desk, "result"));
}

static void wait_until_idle (SwarfDesk *desk) {
  swarf_desk_refresh (desk);
  wait_for (swarf_desk_get_status (desk)->state == SWARF_STATE_IDLE);
  swarf_desk_refresh (desk);
}

static void change_workshop (SwarfDesk *desk, double tool_length_mm, gboolean probe_is_pressed) {
  SwarfWorkshop workshop = swarf_workshop_get_usual ();
  workshop.tool_length_mm = tool_length_mm;
  workshop.inputs.probe = probe_is_pressed;
  swarf_shared_workshop_set (swarf_station_get_workshop (desk->station), &workshop);
}

/* The surface is at -10, so a tool of 9.75 touches it at -0.25, and a plate of 2.5 puts Z0 at -2.75. */
static void test_plate (SwarfDesk *desk, gconstpointer unused) {
  change_workshop (desk, 9.75, FALSE);
  turn_to_page (desk);
  gtk_editable_set_text (get_thickness (desk), "2,5");
  g_signal_emit_by_name (get_part (desk, "start_button"), "clicked");
  wait_until_idle (desk);
  swarf_assert_contains (get_result (desk), "Z-2.750, which is now the zero of G54");
  g_assert_cmpfloat_with_epsilon (swarf_desk_get_status (desk)->work_position.axis[SWARF_AXIS_Z], 2.75, 0.003);

  swarf_desk_restart (desk);
  g_assert_cmpstr (gtk_editable_get_text (get_thickness (desk)), ==, "2.5");
  change_workshop (desk, 0.0, TRUE);
  wait_for (swarf_desk_get_status (desk)->inputs.probe);
  turn_to_page (desk);
  swarf_desk_perform (desk, "probe", "plate");
  wait_until_idle (desk);
  swarf_assert_contains (desk->messages->str, "Probe plate mm thickness=2.5");
  swarf_assert_contains (get_result (desk), "already touches");
}

static void test_bad_value (SwarfDesk *desk, gconstpointer unused) {
  turn_to_page (desk);
  gtk_editable_set_text (get_thickness (desk), "-1");
  swarf_desk_refresh (desk);
  g_assert_false (gtk_widget_get_sensitive (get_part (desk, "start_button")));
  swarf_assert_contains (get_result (desk), "“Plate thickness” must be from 0 to 500 mm");
}

static void test_damaged_memory (SwarfDesk *desk, gconstpointer unused) {
  g_autofree char *path = swarf_wizard_memory_dup_path (swarf_station_get_profile_path (desk->station));
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GError) error = NULL;
  g_mkdir_with_parents (folder, 0700);
  g_assert_true (g_file_set_contents (path, "[probing]\nthickness=thick\n", -1, NULL));
  g_assert_false (swarf_machine_actions_perform (desk->actions, "probe", "plate", &error));
  swarf_assert_contains (error->message, "probing.ini:2");
  swarf_desk_restart (desk);
  turn_to_page (desk);
  swarf_assert_contains (get_result (desk), "yours could not be read");
  g_assert_cmpint (remove (path), ==, 0);
}

static void test_workshop_window (SwarfDesk *desk, gconstpointer unused) {
  swarf_desk_activate (desk, "win.workshop");
  GListModel *windows = gtk_window_get_toplevels ();
  g_autoptr (GObject) window = g_list_model_get_item (windows, g_list_model_get_n_items (windows) - 1);
  g_assert_true (SWARF_IS_WORKSHOP_WINDOW (window));
  GObject *grid = gtk_widget_get_template_child (GTK_WIDGET (window), SWARF_TYPE_WORKSHOP_WINDOW, "switch_grid");
  gtk_toggle_button_set_active (swarf_widget_test_find (grid, GTK_TYPE_TOGGLE_BUTTON, NULL), TRUE);
  wait_for (swarf_desk_get_status (desk)->state == SWARF_STATE_ALARM);
  swarf_assert_contains (swarf_desk_get_status (desk)->alarm, "emergency stop");
}

static void test_default_macros (SwarfDesk *desk, gconstpointer unused) {
  g_autofree char *taken = swarf_profile_resolve_path (swarf_desk_get_status (desk)->profile, "macro.cnc");
  g_autofree char *folder = g_path_get_dirname (taken), *text = NULL;
  g_mkdir_with_parents (folder, 0700);
  g_assert_true (g_file_set_contents (taken, "; mine", -1, NULL));
  swarf_desk_perform (desk, "adopt-macros", NULL);
  wait_until_idle (desk);
  g_assert_cmpstr (swarf_desk_get_status (desk)->profile->macro_file, ==, "macro-2.cnc");
  g_assert_true (g_file_get_contents (taken, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, "; mine");
  g_assert_false (swarf_machine_actions_is_allowed (desk->actions, "adopt-macros"));

  swarf_desk_show (desk);
  swarf_desk_perform (desk, "mdi", "G10 L1 P2 R3\nT2 M6");
  wait_for (swarf_widget_test_shows (desk->window,
                                     "Fit tool 2 (Ø6 mm), then press Resume. You may jog, zero and use MDI first."));
  swarf_desk_perform (desk, "stop", NULL);
  wait_until_idle (desk);
  swarf_desk_perform (desk, "mdi", "GOSUB user_1");
  wait_for (swarf_widget_test_shows (desk->window, "Plate thickness in mm"));
  swarf_desk_perform (desk, "stop", NULL);
  wait_until_idle (desk);

  g_autofree char *adopted = swarf_profile_resolve_path (swarf_desk_get_status (desk)->profile, "macro-2.cnc");
  g_assert_true (g_file_set_contents (adopted, "SUB zero_set_rotation\nG68 R7\nENDSUB\n", -1, NULL));
  swarf_desk_perform (desk, "zero-rotation", NULL);
  wait_until_idle (desk);
  g_assert_cmpfloat (swarf_desk_get_status (desk)->work->rotation.angle_deg, ==, 7.0);
}

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  swarf_desk_add_test ("/probing-page/plate", test_plate, NULL);
  swarf_desk_add_test ("/probing-page/bad-value", test_bad_value, NULL);
  swarf_desk_add_test ("/probing-page/damaged-memory", test_damaged_memory, NULL);
  swarf_desk_add_test ("/probing-page/workshop-window", test_workshop_window, NULL);
  swarf_desk_add_test ("/probing-page/default-macros", test_default_macros, NULL);
  return g_test_run ();
}
