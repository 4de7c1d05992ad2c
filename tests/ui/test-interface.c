/* The [interface] settings in the whole window: each way to type or read inches, and the look. An inch is 25.4 mm. */
#include "ui/console/swarf-console.h"
#include "ui/control/swarf-preferences.h"
#include "ui/dro/swarf-dro.h"
#include "ui/input/swarf-remote-controls.h"
#include "ui/probing/swarf-probing-page.h"
#include "ui/swarf-hands.h"

#define shows(desk, text) swarf_widget_test_shows ((desk)->window, text)
#define assert_near(value, expected) g_assert_cmpfloat_with_epsilon (value, expected, 1e-9)
#define press swarf_desk_press
#define enter swarf_desk_enter

#define INCHES "[axis.a]\nenabled=true\n[interface]\nunits=inch\n"

static const SwarfWorkState *get_work (SwarfDesk *desk) {
  return swarf_desk_get_status (desk)->work;
}

static double get_reading (SwarfDesk *desk, SwarfAxis axis) {
  return swarf_desk_get_status (desk)->work_position.axis[axis];
}

static void configure (SwarfDesk *desk, const char *settings) {
  swarf_hands_set_up (desk, settings, NULL);
  swarf_desk_refresh (desk);
}

static void perform (SwarfDesk *desk, const char *name, const char *argument) {
  swarf_desk_perform (desk, name, argument);
  swarf_hands_settle (desk);
  swarf_desk_refresh (desk);
}

static void open_touch_off (SwarfDesk *desk, const char *letter) {
  gtk_widget_activate_action (swarf_widget_test_find (desk->window, SWARF_TYPE_DRO, NULL), "dro.touch-off", "s",
                              letter);
}

static void test_readout (SwarfDesk *desk, gconstpointer data) {
  configure (desk, INCHES);
  swarf_desk_turn_to (desk, "job");
  /* Actions keep to millimetres. */
  perform (desk, "touch-off", "X31.75");
  perform (desk, "touch-off", "A31.75");
  g_assert_true (shows (desk, "Work G54, inches") && shows (desk, "1.2500") && shows (desk, "31.750"));
  configure (desk, INCHES "inch-decimals=3\nmm-decimals=4\n");
  g_assert_true (shows (desk, "1.250") && shows (desk, "31.7500"));
  configure (desk, "[interface]\nmm-decimals=2\n");
  g_assert_true (shows (desk, "Work G54, mm") && shows (desk, "31.75"));
  assert_near (get_reading (desk, SWARF_AXIS_X), 31.75);
}

static void test_touch_off (SwarfDesk *desk, gconstpointer data) {
  configure (desk, INCHES);
  swarf_desk_turn_to (desk, "job");
  open_touch_off (desk, "X");
  g_assert_true (shows (desk, "X here, inches"));
  enter (desk, "1,5");
  assert_near (get_reading (desk, SWARF_AXIS_X), 38.1);
  open_touch_off (desk, "A");
  enter (desk, "90");
  assert_near (get_reading (desk, SWARF_AXIS_A), 90.0);

  /* 1 mm is offered as 0.0394, which is 1.00076 mm. */
  perform (desk, "touch-off", "Y1");
  open_touch_off (desk, "Y");
  press (desk, "Set");
  assert_near (get_reading (desk, SWARF_AXIS_Y), 1.0);

  open_touch_off (desk, "X");
  press (desk, "Edge Finder");
  enter (desk, "0.2");
  press (desk, "Tool on X− side");
  g_assert_true (shows (desk, "X will read -0.1000"));
  press (desk, "Set");
  assert_near (get_reading (desk, SWARF_AXIS_X), -2.54);
  g_autofree char *remembered = swarf_preferences_dup ("finder-diameter");
  g_assert_cmpstr (remembered, ==, "5.08");

  /* A gauge of 10 mm is offered as 0.393701, which is 10.000005 mm. */
  g_assert_true (swarf_preferences_set ("gauge-thickness", "10", NULL));
  open_touch_off (desk, "Z");
  press (desk, "Gauge");
  enter (desk, "1");
  assert_near (get_reading (desk, SWARF_AXIS_Z), 35.4);
}

static void type_into (SwarfDesk *desk, const char *cell, const char *text) {
  press (desk, cell);
  enter (desk, text);
}

static void test_offsets (SwarfDesk *desk, gconstpointer data) {
  configure (desk, INCHES);
  perform (desk, "set-offset", "G55 Y1");
  swarf_desk_turn_to (desk, "offsets");
  type_into (desk, "X of G55, in inches", "-2");
  type_into (desk, "A of G55, in degrees", "30");
  type_into (desk, "Rotation of G55, in degrees anticlockwise", "15");
  type_into (desk, "Y of G55, in inches", "0.03937");
  type_into (desk, "Z of G28, in inches", "0.5");
  const SwarfWorkSystem *system = &get_work (desk)->systems[1];
  assert_near (system->origin.axis[SWARF_AXIS_X], -50.8);
  assert_near (system->origin.axis[SWARF_AXIS_Y], 1.0); /* It was left as it was offered. */
  assert_near (system->origin.axis[SWARF_AXIS_A], 30.0);
  assert_near (system->rotation_deg, 15.0);
  assert_near (get_work (desk)->g28_position.axis[SWARF_AXIS_Z], 12.7);
  g_assert_true (shows (desk, "X″") && shows (desk, "-2.0000") && shows (desk, "30.000"));
  type_into (desk, "Z of G28, in inches", "400");
  g_assert_nonnull (strstr (desk->messages->str, "Z goes from -354.3307 in [-9000 mm] to 354.3307 in [9000 mm]"));
}

static void test_tools (SwarfDesk *desk, gconstpointer data) {
  configure (desk, INCHES);
  swarf_desk_turn_to (desk, "tools");
  type_into (desk, "Add…", "3");
  type_into (desk, "Tool 3: Diameter, in inches", "0.25");
  type_into (desk, "Tool 3: Length, in inches", "2");
  type_into (desk, "Tool 3: Wear that is added to Z, in inches; negative cuts deeper", "-0.001");
  g_assert_true (shows (desk, "Diameter″") && shows (desk, "0.2500"));
  press (desk, "Shape");
  type_into (desk, "Tool 3: Angle of a cone’s point, in degrees", "60");
  type_into (desk, "Tool 3: Corner radius of a bull nose, in inches", "0.05");
  press (desk, "Holder");
  type_into (desk, "Tool 3: Length of the flutes, in inches; 0 if not known", "0.75");
  type_into (desk, "Tool 3: From the tip to the holder, in inches; 0 if not known", "1.5");
  type_into (desk, "Tool 3: Diameter of the holder or its nut, in inches", "1");
  press (desk, "More");
  type_into (desk, "Tool 3: Pocket in the changer", "7");
  type_into (desk, "Tool 3: Number", "4");
  static const struct {
    const char *name;
    double stored;
  } values[] = { { "D", 6.35 },
                 { "Z", 50.8 },
                 { "z-wear", -0.0254 },
                 { "tip-angle", 60 },
                 { "corner-radius", 1.27 },
                 { "P", 7 },
                 { "flute-length", 19.05 },
                 { "stick-out", 38.1 },
                 { "holder-diameter", 25.4 } };
  for (gsize i = 0; i < G_N_ELEMENTS (values); i++)
    assert_near (swarf_tool_get_value (swarf_tool_table_find (&get_work (desk)->tools, 4), values[i].name),
                 values[i].stored);
}

static void click_step (SwarfDesk *desk, const char *description) {
  press (desk, description);
  swarf_hands_settle (desk);
  swarf_desk_refresh (desk);
}

static void test_machine_page (SwarfDesk *desk, gconstpointer data) {
  configure (desk, INCHES);
  swarf_desk_turn_to (desk, "machine");
  click_step (desk, "Step Z by −0.001″");
  click_step (desk, "Step A by +0.1°");
  assert_near (swarf_desk_get_status (desk)->shift.axis[SWARF_AXIS_Z], -0.0254);
  assert_near (swarf_desk_get_status (desk)->shift.axis[SWARF_AXIS_A], 0.1);
  g_assert_true (shows (desk, "-0.0010"));
  press (desk, "0.0001");
  click_step (desk, "Step X by +0.0001″");
  assert_near (swarf_desk_get_status (desk)->shift.axis[SWARF_AXIS_X], 0.00254);
  configure (desk, "");
  click_step (desk, "Step Y by +0.1");
  assert_near (swarf_desk_get_status (desk)->shift.axis[SWARF_AXIS_Y], 0.1);
}

static void test_g_code_keeps_its_units (SwarfDesk *desk, gconstpointer data) {
  GtkWidget *sign = swarf_desk_get_part (desk, SWARF_TYPE_CONSOLE, "units_label");
  swarf_desk_turn_to (desk, "job");
  g_assert_false (gtk_widget_get_visible (sign));
  configure (desk, INCHES);
  g_assert_true (shows (desk, "G21 mm") && gtk_widget_has_css_class (sign, "differs"));
  perform (desk, "mdi", "G0 X1");
  assert_near (swarf_hands_get_position (desk, SWARF_AXIS_X), 1.0);
  perform (desk, "mdi", "G20");
  g_assert_true (shows (desk, "G20 inch") && !gtk_widget_has_css_class (sign, "differs"));
  swarf_desk_perform (desk, "mdi", "G1 X300 F30");
  wait_for (shows (desk, "Feed 30.0 in/min"));
  perform (desk, "stop", NULL);
  swarf_desk_open (desk, "far.nc", "G21 G0 X10160\nM2\n");
  g_assert_nonnull (strstr (swarf_desk_get_verdict (desk), "position 400 in [10160 mm]"));
}

static void test_scripts_keep_millimetres (SwarfDesk *desk, gconstpointer data) {
  SwarfRemoteControls *remote = swarf_remote_controls_new (swarf_window_get_controls (desk->window));
  g_autoptr (GError) error = NULL;
  g_assert_true (swarf_remote_controls_perform (remote, "step-1", NULL, 0, NULL));
  configure (desk, INCHES);
  g_assert_false (swarf_remote_controls_perform (remote, "step-1", NULL, 0, &error));
  swarf_assert_contains (error->message, "The window is in inches");
  g_assert_true (swarf_remote_controls_perform (remote, "continuous", NULL, 0, NULL));
  g_assert_true (swarf_remote_controls_perform (remote, "jog-step", "X1", 0, NULL));
  swarf_hands_settle (desk);
  assert_near (swarf_hands_get_position (desk, SWARF_AXIS_X), 1.0);
  swarf_remote_controls_free (remote);
}

static void probe_plate (SwarfDesk *desk) {
  g_string_truncate (desk->messages, 0);
  press (desk, "Set Zero");
  perform (desk, "stop", NULL);
}

static void test_probing (SwarfDesk *desk, gconstpointer data) {
  GtkEditable *thickness =
      swarf_widget_test_find (swarf_desk_get_part (desk, SWARF_TYPE_PROBING_PAGE, "field_grid"), GTK_TYPE_ENTRY, NULL);
  swarf_desk_turn_to (desk, "probing");
  gtk_editable_set_text (thickness, "10");
  configure (desk, INCHES);
  g_assert_true (shows (desk, "Plate thickness, inches"));
  g_assert_cmpstr (gtk_editable_get_text (thickness), ==, "0.393701");
  probe_plate (desk);
  swarf_assert_contains (desk->messages->str, "Probe plate mm thickness=10 ");
  gtk_editable_set_text (thickness, "0.25");
  probe_plate (desk);
  swarf_assert_contains (desk->messages->str, "Probe plate mm thickness=6.35 ");
  gtk_editable_set_text (thickness, "20");
  wait_for (shows (desk, "“Plate thickness” must be from 0 in [0 mm] to 19.685 in [500 mm]"));
  configure (desk, "");
  g_assert_cmpstr (gtk_editable_get_text (thickness), ==, "6.35");
}

static void test_style_and_layout (SwarfDesk *desk, gconstpointer data) {
  swarf_desk_show (desk);
  wait_for (gtk_widget_has_css_class (GTK_WIDGET (desk->window), "roomy"));
  configure (desk, "[interface]\nstyle=dark\ncompact=true\n");
  g_assert_true (adw_style_manager_get_dark (adw_style_manager_get_default ()));
  g_assert_false (gtk_widget_has_css_class (GTK_WIDGET (desk->window), "roomy"));
  configure (desk, "[interface]\nstyle=light\n");
  g_assert_false (adw_style_manager_get_dark (adw_style_manager_get_default ()));
}

static void note_due_time (GArray *times_us) {
  gint64 due_us = g_source_get_ready_time (g_main_current_source ());
  g_array_append_val (times_us, due_us);
}

/* When a snapshot was due, not when it came: a busy computer cannot make that earlier. */
static void test_update_rate (SwarfDesk *desk, gconstpointer data) {
  g_autoptr (GArray) times_us = g_array_new (FALSE, FALSE, sizeof (gint64));
  configure (desk, "[interface]\nupdate-rate=10\n");
  gulong handler = g_signal_connect_swapped (desk->station, "changed", G_CALLBACK (note_due_time), times_us);
  wait_for (times_us->len >= 4);
  g_signal_handler_disconnect (desk->station, handler);
  for (guint i = 1; i < times_us->len; i++)
    g_assert_cmpint (g_array_index (times_us, gint64, i) - g_array_index (times_us, gint64, i - 1), >=,
                     G_USEC_PER_SEC / 10);
}

/* Each case starts in millimetres, with no offsets and no tools. */
static void run_case (SwarfDesk *desk, gconstpointer test) {
  g_autofree char *profile = swarf_profile_dup_default_path ();
  g_autofree char *state = swarf_work_state_dup_path (profile, TRUE);
  (*(const SwarfDeskTest *)test) (desk, NULL);
  swarf_station_shut_down (desk->station);
  remove (state);
  swarf_hands_configure ("machine.ini", NULL);
}

int main (int argc, char **argv) {
  static const struct {
    const char *path;
    SwarfDeskTest test;
  } cases[] = {
    { "/interface/readout", test_readout },
    { "/interface/touch-off", test_touch_off },
    { "/interface/offsets", test_offsets },
    { "/interface/tools", test_tools },
    { "/interface/machine-page", test_machine_page },
    { "/interface/g-code", test_g_code_keeps_its_units },
    { "/interface/scripts", test_scripts_keep_millimetres },
    { "/interface/probing", test_probing },
    { "/interface/style-and-layout", test_style_and_layout },
    { "/interface/update-rate", test_update_rate },
  };
  swarf_widget_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    swarf_desk_add_test (cases[i].path, run_case, &cases[i].test);
  return g_test_run ();
}
