/* The Machine page and its actions, in the whole window on the simulator. */
#include "core/base/swarf-error.h"
#include "support/swarf-test-support.h"
#include "ui/machine/swarf-machine-page.h"
#include "ui/swarf-widget-test.h"
#include "ui/window/swarf-window.h"

#define wait_for swarf_widget_test_wait_for

static SwarfStation *station;
static SwarfWindow *window;
static GtkWidget *page;

static SwarfStatus *get_status (void) {
  return swarf_station_get_status (station);
}

static void settle (SwarfState state) {
  wait_for (get_status ()->n_requests == swarf_station_count_requests (station) && get_status ()->state == state);
}

static GtkWidget *find_button (GtkWidget *root, const char *description) {
  const char *label = GTK_IS_BUTTON (root) ? gtk_button_get_label (GTK_BUTTON (root)) : NULL;
  if (label != NULL &&
      (g_str_equal (label, description) || !g_strcmp0 (gtk_widget_get_tooltip_text (root), description)))
    return root;
  GtkWidget *found = NULL;
  for (GtkWidget *child = gtk_widget_get_first_child (root); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find_button (child, description);
  return found;
}

static void click (const char *description, SwarfState state) {
  GtkWidget *button = find_button (page, description);
  g_assert_true (gtk_widget_is_sensitive (button));
  g_signal_emit_by_name (button, "clicked");
  settle (state);
}

static void test_power_and_homing (void) {
  click ("○ 3", SWARF_STATE_IDLE);
  g_assert_cmphex (get_status ()->switches.digital, ==, 1 << 3);
  click ("Off", SWARF_STATE_OFF);
  wait_for (get_status ()->switches.drives_are_off);
  g_assert_true (swarf_widget_test_shows (window, "The machine is switched off"));
  g_assert_true (swarf_widget_test_shows (page, "○ 3"));
  g_assert_true (swarf_widget_test_shows (page, "Home switches"));
  click ("On", SWARF_STATE_IDLE);
  g_assert_false (gtk_widget_is_sensitive (find_button (page, "Park at G28")));
  click ("Home Here", SWARF_STATE_IDLE);
  g_assert_cmphex (get_status ()->homed_axes, ==, 1U << SWARF_AXIS_X);
  g_assert_true (swarf_widget_test_shows (page, "✓ Homed") && swarf_widget_test_shows (page, "Untrusted"));
  click ("Confirm", SWARF_STATE_IDLE);
  g_assert_true (swarf_widget_test_shows (page, "Not homed"));
}

static void test_shift_and_park (void) {
  click ("0.01", SWARF_STATE_IDLE);
  click ("Step Z by −0.01", SWARF_STATE_IDLE);
  g_assert_cmpfloat_with_epsilon (get_status ()->machine_position.axis[SWARF_AXIS_Z], -0.01, 1e-9);
  g_assert_cmpfloat_with_epsilon (get_status ()->work_position.axis[SWARF_AXIS_Z], 0, 1e-9);
  g_assert_true (swarf_widget_test_shows (page, "-0.010"));
  click ("Park at G30", SWARF_STATE_IDLE);
  g_assert_cmpfloat (get_status ()->machine_position.axis[SWARF_AXIS_Z], ==, 0);
}

static void test_bad_arguments (void) {
  static const char *const cases[][3] = {
    { "drives", "1", "“on” or “off”" },
    { "output", "64 on", "from 0 to 63" },
    { "output", "3", "from 0 to 63" },
    { "output", "3 maybe", "“maybe”" },
    { "park", "g29", "“g28” or “g30”" },
    { "home-here", "A", "no A axis" },
    { "shift-offset", "Z", "axis and a number" },
    { "motor-step", "X", "a motor and a distance" },
    { "motor-step", "", "a motor and a distance" },
    { "motor-step", "X2 0.1", "no second motor" },
  };
  guint64 n_requests = swarf_station_count_requests (station);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    swarf_machine_actions_perform (swarf_window_get_machine_actions (window), cases[i][0], cases[i][1], &error);
    g_assert_error (error, SWARF_ERROR, SWARF_ERROR_USAGE);
    swarf_assert_contains (error->message, cases[i][2]);
  }
  g_assert_cmpuint (swarf_station_count_requests (station), ==, n_requests);
}

/* The machine's half is in tests/core/machine/test-panel.c. Here a snapshot is made to show a press. */
static guint count_requests_for_press (guint press) {
  guint64 before = swarf_station_count_requests (station);
  get_status ()->run_press = press;
  g_signal_emit_by_name (station, "changed");
  return (guint)(swarf_station_count_requests (station) - before);
}

static void test_run_button (void) {
  SwarfMachineActions *actions = swarf_window_get_machine_actions (window);
  gpointer view =
      swarf_widget_test_find (swarf_widget_test_find (window, SWARF_TYPE_EDITOR, NULL), GTK_TYPE_TEXT_VIEW, NULL);
  g_signal_emit_by_name (view, "insert-at-cursor", "G53 G0 X0.5\nM2\n");
  wait_for (swarf_machine_actions_is_allowed (actions, "run"));
  swarf_machine_actions_perform (actions, "stop", NULL, NULL);
  g_assert_cmpuint (count_requests_for_press (1), ==, 0);
  settle (SWARF_STATE_IDLE);
  wait_for (swarf_inspector_is_settled (swarf_machine_actions_get_inspector (actions)));
  g_assert_cmpuint (count_requests_for_press (2), ==, 1);
  settle (SWARF_STATE_IDLE);
  g_assert_cmpfloat (get_status ()->machine_position.axis[SWARF_AXIS_X], ==, 0.5);
  wait_for (swarf_machine_actions_is_allowed (actions, "run"));
  g_assert_cmpuint (count_requests_for_press (2), ==, 0);
}

static void test_in_window (gconstpointer test) {
  station = swarf_station_new (NULL, NULL);
  g_set_weak_pointer (&window, swarf_window_new (NULL, station));
  page = swarf_widget_test_find (window, SWARF_TYPE_MACHINE_PAGE, NULL);
  swarf_station_connect (station);
  gtk_window_present (GTK_WINDOW (window));
  gtk_widget_activate_action (GTK_WIDGET (window), "win.page", "s", "machine");
  settle (SWARF_STATE_IDLE);
  (*(const GTestFunc *)test) ();
  gtk_window_destroy (GTK_WINDOW (window));
  g_clear_weak_pointer (&window);
  swarf_station_shut_down (station);
  g_object_unref (station);
}

int main (int argc, char **argv) {
  static const struct {
    const char *path;
    GTestFunc test;
  } cases[] = {
    { "/machine-page/power-and-homing", test_power_and_homing },
    { "/machine-page/shift-and-park", test_shift_and_park },
    { "/machine-page/bad-arguments", test_bad_arguments },
    { "/machine-page/run-button", test_run_button },
  };
  swarf_widget_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i].test, test_in_window);
  return g_test_run ();
}
