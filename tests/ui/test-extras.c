/* The Extras page, with its feed calculator, vacuum bed and service counters. */
#include "ui/extras/swarf-extras-page.h"
#include "ui/swarf-hands.h"
#include "ui/widgets/swarf-widgets.h"

static SwarfExtrasPage *get_page (SwarfDesk *desk) {
  return swarf_widget_test_find (desk->window, SWARF_TYPE_EXTRAS_PAGE, NULL);
}

static GtkWidget *open_calculator (SwarfDesk *desk, const char *settings) {
  swarf_hands_set_up (desk, settings, NULL);
  swarf_desk_refresh (desk);
  return swarf_extras_page_turn_to (get_page (desk), "feeds");
}

static void type (GtkWidget *panel, const char *name, const char *text) {
  gtk_editable_set_text (swarf_widget_test_find (panel, GTK_TYPE_ENTRY, name), text);
}

static const char *read_field (GtkWidget *panel, const char *name) {
  return gtk_editable_get_text (swarf_widget_test_find (panel, GTK_TYPE_ENTRY, name));
}

static const char *read_remark (GtkWidget *panel) {
  return gtk_label_get_text (swarf_widget_test_find (panel, GTK_TYPE_LABEL, "remark"));
}

static void test_plain (SwarfDesk *desk, gconstpointer data) {
  swarf_desk_show (desk);
  swarf_desk_refresh (desk);
  g_assert_true (swarf_widget_test_shows (desk->window, "Probing"));
  g_assert_false (swarf_widget_test_shows (desk->window, "Extras"));
  g_assert_null (swarf_extras_page_turn_to (get_page (desk), "feeds"));
}

/* 200 m/min on 8 mm is 200000 / (8 pi) = 7958 rpm. Three teeth of 0.04 mm then make 955 mm/min. */
static void test_feeds (SwarfDesk *desk, gconstpointer data) {
  GtkWidget *panel = open_calculator (desk, "[interface]\nfeed-calculator=true\n");
  type (panel, "surface", "200");
  type (panel, "diameter", "8");
  type (panel, "teeth", "3");
  type (panel, "chip", "0,04");
  g_assert_cmpstr (read_field (panel, "speed"), ==, "7958");
  g_assert_cmpstr (read_field (panel, "feed"), ==, "955");
  type (panel, "teeth", "2.5");
  g_assert_cmpstr (read_remark (panel), ==, "Type a whole number above 0");
  type (panel, "surface", "2000");
  g_assert_cmpstr (read_remark (panel), ==, "The spindle cannot turn so fast");
}

/* A quarter of an inch at 12000 rpm is 785 ft/min, and 48 in/min on two teeth is 0.002 in each. */
static void test_feeds_in_inches (SwarfDesk *desk, gconstpointer data) {
  GtkWidget *panel = open_calculator (desk, "[interface]\nfeed-calculator=true\nunits=inch\n");
  type (panel, "diameter", "0.25");
  type (panel, "feed", "48");
  type (panel, "speed", "12000");
  g_assert_cmpstr (read_field (panel, "surface"), ==, "785");
  g_assert_cmpstr (read_field (panel, "chip"), ==, "0.002");
}

static void press_vacuum (SwarfDesk *desk, GtkWidget *panel, const char *name, guint64 outputs) {
  g_signal_emit_by_name (swarf_widget_test_find (panel, GTK_TYPE_BUTTON, name), "clicked");
  swarf_desk_refresh (desk);
  g_assert_cmphex (swarf_desk_get_status (desk)->switches.digital, ==, outputs);
}

static const char *read_gauge (SwarfDesk *desk, const char *id) {
  return gtk_label_get_text (swarf_widget_test_find (desk->window, GTK_TYPE_LABEL, id));
}

/* The second and third section share a valve. */
static void test_vacuum (SwarfDesk *desk, gconstpointer data) {
  swarf_hands_set_up (desk, "[vacuum]\ncolumns=3\nmax-x=300\nvalve-outputs=4 5 5\npump-outputs=0\n", NULL);
  swarf_desk_open (desk, "job.nc", "G0 X20 Y20\nG1 X50 F100\nM2\n");
  GtkWidget *panel = swarf_extras_page_turn_to (get_page (desk), "vacuum");
  press_vacuum (desk, panel, "job", 0x11);
  g_assert_cmpstr (read_gauge (desk, "vacuum"), ==, "Vacuum on: 1 of 3");
  press_vacuum (desk, panel, "2", 0x31);
  press_vacuum (desk, panel, "3", 0x11);
  press_vacuum (desk, panel, "off", 0);
}

static void test_service (SwarfDesk *desk, gconstpointer data) {
  swarf_hands_set_up (desk, "[service]\nhours=1\n", NULL);
  g_autofree char *path = swarf_logbook_dup_path (swarf_desk_get_status (desk)->profile, TRUE);
  SwarfLogbook *logbook = swarf_logbook_new (path);
  swarf_logbook_put (logbook, &(SwarfService){ .total.time_s = 5400 });
  swarf_logbook_unref (logbook);
  swarf_desk_restart (desk);
  swarf_desk_refresh (desk);
  g_assert_cmpstr (read_gauge (desk, "service"), ==, "⚠ Service is due");
  swarf_desk_show (desk);
  GtkWidget *panel = swarf_extras_page_turn_to (get_page (desk), "service");
  wait_for (swarf_widget_test_shows (panel, "1.50"));
  swarf_desk_press (desk, "Service Done…");
  g_autoptr (AdwMessageDialog) question =
      g_object_ref (swarf_window_find_dialog (GTK_WINDOW (desk->window), ADW_TYPE_MESSAGE_DIALOG));
  adw_message_dialog_response (question, "done");
  gtk_window_destroy (GTK_WINDOW (question));
  swarf_desk_refresh (desk);
  g_assert_cmpstr (read_gauge (desk, "service"), ==, "");
}

static void test_knife (SwarfDesk *desk, gconstpointer data) {
  swarf_hands_set_up (
      desk, "[interface]\nunits=inch\n[axis.c]\nrole=knife\n[knife]\nlift-distance=12.7\nrewind-turns=2\n", NULL);
  swarf_desk_refresh (desk);
  swarf_desk_show (desk);
  GtkWidget *panel = swarf_extras_page_turn_to (get_page (desk), "knife");
  g_assert_cmpstr (read_gauge (desk, "knife"), ==, "Knife off");
  wait_for (swarf_widget_test_shows (panel, "By 0.5000 in, at corners over 15°"));
  g_assert_true (swarf_widget_test_shows (panel, "Below -720° and above 720°"));
  g_assert_true (swarf_widget_test_shows (GTK_WIDGET (get_page (desk)), "Knife"));
  g_assert_false (swarf_widget_test_shows (GTK_WIDGET (get_page (desk)), "Vacuum"));
  swarf_desk_press (desk, "Knife On");
  wait_for (g_str_equal (read_gauge (desk, "knife"), "Knife on"));
  wait_for (swarf_desk_get_status (desk)->state == SWARF_STATE_IDLE);
  swarf_desk_press (desk, "Knife Off");
  wait_for (g_str_equal (read_gauge (desk, "knife"), "Knife off"));
}

static void test_printer (SwarfDesk *desk, gconstpointer data) {
  swarf_hands_set_up (desk, "[axis.a]\nenabled=true\nrole=extruder\n[nozzle]\nsensor=thermistor\nanalog-output=0\n",
                      NULL);
  swarf_desk_refresh (desk);
  swarf_desk_show (desk);
  GtkWidget *panel = swarf_extras_page_turn_to (get_page (desk), "printer");
  GtkLabel *reading = swarf_widget_test_find (panel, GTK_TYPE_LABEL, "machine.nozzle");
  wait_for (g_str_equal (read_gauge (desk, "printer"), "Nozzle 20 °C"));
  wait_for (swarf_widget_test_shows (desk->window, "E+") && swarf_widget_test_shows (panel, "Nozzle"));
  g_assert_false (swarf_widget_test_shows (panel, "Bed"));
  type (panel, NULL, "180,5");
  swarf_desk_press (desk, "Set");
  wait_for (swarf_desk_get_status (desk)->heat.heaters[SWARF_HEAT_NOZZLE].target_c == 180.5);
  swarf_desk_press (desk, "Standby");
  wait_for (g_str_has_suffix (read_gauge (desk, "printer"), " / 150 °C"));
  type (panel, NULL, "10%");
  swarf_desk_press (desk, "Set");
  wait_for (g_str_has_suffix (gtk_label_get_text (reading), "Fixed power · 10%"));
  swarf_desk_press (desk, "Off");
  wait_for (g_str_has_suffix (gtk_label_get_text (reading), "Off · 0%"));
}

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  swarf_desk_add_test ("/extras/plain", test_plain, NULL);
  swarf_desk_add_test ("/extras/feeds", test_feeds, NULL);
  swarf_desk_add_test ("/extras/feeds-in-inches", test_feeds_in_inches, NULL);
  swarf_desk_add_test ("/extras/printer", test_printer, NULL);
  swarf_desk_add_test ("/extras/vacuum", test_vacuum, NULL);
  swarf_desk_add_test ("/extras/service", test_service, NULL);
  swarf_desk_add_test ("/extras/knife", test_knife, NULL);
  return g_test_run ();
}
