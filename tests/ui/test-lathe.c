/* A lathe in the window: its readout in diameters, and its measured spindle speed. */
#include "ui/dro/swarf-dro.h"
#include "ui/swarf-hands.h"

#define shows(desk, text) swarf_widget_test_shows ((desk)->window, text)
#define LATHE "[gcode]\nlathe=true\ndiameter=true\n[axis.y]\nenabled=false\n"

static void open_touch_off (SwarfDesk *desk) {
  gtk_widget_activate_action (swarf_widget_test_find (desk->window, SWARF_TYPE_DRO, NULL), "dro.touch-off", "s", "X");
}

static double get_radius_mm (SwarfDesk *desk) {
  swarf_desk_refresh (desk);
  return swarf_desk_get_status (desk)->work_position.axis[SWARF_AXIS_X];
}

static void test_diameter (SwarfDesk *desk, gconstpointer data) {
  swarf_hands_set_up (desk, LATHE, NULL);
  swarf_desk_turn_to (desk, "job");
  GtkWidget *dro = swarf_widget_test_find (desk->window, SWARF_TYPE_DRO, NULL);
  g_assert_true (swarf_widget_test_shows (dro, "X Ø") && swarf_widget_test_shows (dro, "Z"));
  g_assert_false (swarf_widget_test_shows (dro, "Y"));
  open_touch_off (desk);
  swarf_desk_enter (desk, "25");
  g_assert_cmpfloat (get_radius_mm (desk), ==, 12.5);
  g_assert_true (swarf_widget_test_shows (dro, "25.000"));

  swarf_desk_perform (desk, "mdi", "G8");
  wait_for (swarf_widget_test_shows (dro, "X r"));
  g_assert_true (swarf_widget_test_shows (dro, "12.500"));
  swarf_hands_settle (desk);
  swarf_desk_perform (desk, "mdi", "G7");
  wait_for (swarf_widget_test_shows (dro, "X Ø"));
  swarf_hands_settle (desk);

  /* A gauge of 2 mm on a bar of 20 mm. */
  open_touch_off (desk);
  gtk_editable_set_text (GTK_EDITABLE (swarf_desk_get_focus (desk)), "20");
  swarf_desk_press (desk, "Gauge");
  swarf_desk_enter (desk, "2");
  swarf_desk_press (desk, "Tool on X+ side");
  g_assert_true (shows (desk, "X will read 24.000, a diameter"));
  swarf_desk_press (desk, "Set");
  g_assert_cmpfloat (get_radius_mm (desk), ==, 12.0);
}

static void test_measured_speed (SwarfDesk *desk, gconstpointer data) {
  swarf_hands_set_up (desk, LATHE "[spindle]\nsensor=encoder\nsensor-pulses=400\n", NULL);
  swarf_desk_turn_to (desk, "job");
  SwarfWorkshop workshop = swarf_workshop_get_usual ();
  workshop.spindle_load_percent = 4;
  swarf_shared_workshop_set (swarf_station_get_workshop (desk->station), &workshop);
  swarf_desk_perform (desk, "spindle", "cw 1000");
  wait_for (shows (desk, "Spindle ON, 960/1000 rpm"));
  swarf_desk_perform (desk, "spindle", "off");
  wait_for (shows (desk, "Spindle off"));
}

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  swarf_desk_add_test ("/lathe/diameter", test_diameter, NULL);
  swarf_desk_add_test ("/lathe/measured-speed", test_measured_speed, NULL);
  return g_test_run ();
}
