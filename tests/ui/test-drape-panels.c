/* The panels and gauges of the height map, the wrap and the clamp. */
#include "ui/extras/swarf-extras-page.h"
#include "ui/swarf-hands.h"
#include "ui/widgets/swarf-widgets.h"

#define PROBING                                                                                                        \
  "[interface]\nheight-map=true\n[probe]\nfast-speed=10\nslow-speed=5\nback-off=0.3\npositioning-speed=40\n"           \
  "[simulator]\nsurface-height=-0.8\nsurface-warp=0.25\nsurface-wave-length=8\n"

static GtkWidget *open_panel (SwarfDesk *desk, const char *settings, const char *id) {
  swarf_hands_set_up (desk, settings, NULL);
  swarf_desk_show (desk);
  swarf_desk_refresh (desk);
  return swarf_extras_page_turn_to (swarf_widget_test_find (desk->window, SWARF_TYPE_EXTRAS_PAGE, NULL), id);
}

static void type (GtkWidget *panel, const char *name, const char *text) {
  gtk_editable_set_text (swarf_widget_test_find (panel, GTK_TYPE_ENTRY, name), text);
}

static void settle (SwarfDesk *desk) {
  swarf_hands_settle (desk);
  swarf_desk_refresh (desk);
}

static void press (SwarfDesk *desk, GtkWidget *panel, const char *name) {
  g_signal_emit_by_name (swarf_widget_test_find (panel, GTK_TYPE_BUTTON, name), "clicked");
  settle (desk);
}

static void perform (SwarfDesk *desk, const char *action, const char *argument) {
  swarf_desk_perform (desk, action, argument);
  settle (desk);
}

static const char *read_label (gpointer root, const char *name) {
  return gtk_label_get_text (swarf_widget_test_find (root, GTK_TYPE_LABEL, name));
}

/* The job cuts from X0 Y0 to X2 Y4, which is from a node of the waves to a crest, and on to a trough. */
static void test_probes_job (SwarfDesk *desk, gconstpointer data) {
  GtkWidget *panel = open_panel (desk, PROBING, "height-map");
  swarf_desk_open (desk, "job.nc", "G1 X2 Y4 F100\nM2\n");
  type (panel, "points-x", "2");
  type (panel, "points-y", "two");
  press (desk, panel, "probe-job");
  swarf_assert_contains (desk->messages->str, "“Points along Y” needs a number");
  type (panel, "points-y", "2");
  press (desk, panel, "probe-job");
  swarf_assert_contains (desk->messages->str, "ProbeMap mm 0 0 2 4 2 2 5");
  swarf_assert_contains (read_label (panel, "summary"), " at X2.000 Y0.000\nLowest (blue) -0.2");
  g_assert_cmpstr (read_label (desk->window, "height-map-gauge"), ==, "⚠ Height map off");
  press (desk, panel, "start");
  g_assert_cmpfloat (swarf_hands_get_position (desk, SWARF_AXIS_Y), ==, 0.0);
  press (desk, panel, "switch");
  g_assert_cmpstr (read_label (desk->window, "height-map-gauge"), ==, "Height map on: +0.000 mm");
  press (desk, panel, "forget");
  g_autoptr (AdwMessageDialog) question =
      g_object_ref (swarf_window_find_dialog (GTK_WINDOW (desk->window), ADW_TYPE_MESSAGE_DIALOG));
  adw_message_dialog_response (question, "forget");
  gtk_window_destroy (GTK_WINDOW (question));
  settle (desk);
  g_assert_cmpstr (read_label (desk->window, "height-map-gauge"), ==, "");
}

/* The gauge needs no panel, and the map outlives the program. */
static void test_files (SwarfDesk *desk, gconstpointer data) {
  static const char csv[] = "x,y,z\n0,0,0.254\n9,0,1\n0,9,0\n9,9,0\n";
  g_autofree char *path = swarf_desk_dup_path (desk, "in.csv"), *copy = swarf_desk_dup_path (desk, "out.csv");
  swarf_hands_set_up (desk, "[interface]\nunits=inch\n", NULL);
  swarf_desk_write (desk, "in.csv", csv);
  perform (desk, "load-height-map", path);
  perform (desk, "height-map", "on");
  swarf_desk_restart (desk);
  swarf_desk_refresh (desk);
  g_assert_cmpstr (read_label (desk->window, "height-map-gauge"), ==, "Height map on: +0.0100 in");
  perform (desk, "save-height-map", copy);
  swarf_desk_assert_file (desk, "out.csv", csv);
  perform (desk, "height-map", "clear");
}

static void test_wrap (SwarfDesk *desk, gconstpointer data) {
  GtkWidget *panel = open_panel (desk, "[interface]\nwrap=true\n[axis.a]\nenabled=true\n", "wrap");
  perform (desk, "mdi", "G0 Y1 Z-1");
  press (desk, panel, "centre");
  wait_for (swarf_desk_get_status (desk)->profile->rotary.centre_y_mm == 1.0);
  settle (desk);
  perform (desk, "mdi", "G0 Y0 Z2");
  press (desk, panel, "touch-radius");
  press (desk, panel, "switch");
  g_assert_cmpstr (read_label (desk->window, "wrap-gauge"), ==, "⚠ Y wrapped, off centre");
  press (desk, panel, "align");
  g_assert_cmpstr (read_label (desk->window, "wrap-gauge"), ==, "Y wrapped: R 3.000 mm");
  type (panel, "radius", "12,5");
  press (desk, panel, "set-radius");
  g_assert_cmpstr (read_label (desk->window, "wrap-gauge"), ==, "Y wrapped: R 12.500 mm");
  perform (desk, "mdi", "M26 P2");
  g_assert_cmpstr (read_label (desk->window, "clamp-gauge"), ==, "A clamped");
}

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  swarf_desk_add_test ("/drape-panels/probes-job", test_probes_job, NULL);
  swarf_desk_add_test ("/drape-panels/files", test_files, NULL);
  swarf_desk_add_test ("/drape-panels/wrap", test_wrap, NULL);
  return g_test_run ();
}
