/* Keys, their editor, the macro buttons and the remote's jogs, in the whole window. */
#include <math.h>

#include "ui/input/swarf-capture-dialog.h"
#include "ui/input/swarf-invoke.h"
#include "ui/input/swarf-keys-dialog.h"
#include "ui/input/swarf-remote-controls.h"
#include "ui/macros/swarf-macro-dialog.h"
#include "ui/swarf-hands.h"
#include "ui/widgets/swarf-widgets.h"

static SwarfControls *get_controls (SwarfDesk *desk) {
  return swarf_window_get_controls (desk->window);
}

static void command (SwarfDesk *desk, const char *id) {
  g_autoptr (GError) error = NULL;
  swarf_controls_press (get_controls (desk), SWARF_IDS_REMOTE, swarf_catalogue_find (id), &error);
  swarf_controls_release (get_controls (desk), SWARF_IDS_REMOTE);
  g_assert_no_error (error);
}

static guint64 count_requests (SwarfDesk *desk) {
  swarf_hands_settle (desk);
  return swarf_station_count_requests (desk->station);
}

static void assert_at (SwarfDesk *desk, double x, double y, double z) {
  swarf_hands_settle (desk);
  const double expected[] = { x, y, z };
  for (SwarfAxis axis = 0; axis < G_N_ELEMENTS (expected); axis++)
    g_assert_cmpfloat_with_epsilon (swarf_hands_get_position (desk, axis), expected[axis], 1e-9);
}

/* ---- The catalogue ---- */

static void test_catalogue_is_whole (SwarfDesk *desk, gconstpointer data) {
  GActionGroup *machine = G_ACTION_GROUP (desk->actions);
  for (const SwarfUiCommand *const *row = swarf_catalogue_get_all (); *row != NULL; row++) {
    const char *argument = NULL;
    const char *name = swarf_ui_command_get_machine_action (*row, &argument);
    if (name != NULL ? !g_action_group_has_action (machine, name)
                     : (*row)->action != NULL &&
                           swarf_invoke_get_state (GTK_WINDOW (desk->window), *row) == SWARF_ACTION_MISSING)
      g_error ("The window has no action %s for %s", (*row)->action, (*row)->id);
    /* On remote the command would hide that action. */
    if (g_action_group_has_action (machine, (*row)->id) && (g_strcmp0 (name, (*row)->id) != 0 || argument != NULL))
      g_error ("The id %s is the name of another action", (*row)->id);
  }
  g_auto (GStrv) names = g_action_group_list_actions (machine);
  for (char **name = names; *name != NULL; name++) {
    g_autofree char *action = g_strconcat ("machine.", *name, NULL);
    if (g_action_group_get_action_parameter_type (machine, *name) == NULL &&
        swarf_catalogue_find_action (action, NULL) == NULL)
      g_error ("%s needs a row in swarf-catalogue-table.c", action);
  }
}

/* ---- Jogging ---- */

static void start_jog (SwarfDesk *desk) {
  do
    swarf_hands_do ("keyup Right keydown Right");
  while (!swarf_hands_see_jog (desk, SWARF_AXIS_X, 1));
}

static void open_dialog (SwarfDesk *desk) {
  command (desk, "keys");
  GtkWindow *dialog = swarf_window_find_dialog (GTK_WINDOW (desk->window), SWARF_TYPE_KEYS_DIALOG);
  swarf_hands_focus (dialog);
  swarf_hands_settle (desk);
  gtk_window_destroy (dialog);
  swarf_hands_focus (desk->window);
}

/* The key stays down, and repeats, through all of each. */
static void test_held_key_needs_a_fresh_press (SwarfDesk *desk, gconstpointer data) {
  static const char *const changes[][2] = {
    { "step-1", "continuous" },     { "jog-faster", "jog-slower" }, { "crawl-first", "crawl-first" },
    { "shift-lock", "shift-lock" }, { "type-line", NULL },          { NULL },
  };
  swarf_hands_focus (desk->window);
  swarf_hands_set_up (desk, "", NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (changes); i++) {
    start_jog (desk);
    if (changes[i][0] != NULL)
      command (desk, changes[i][0]);
    else
      open_dialog (desk);
    guint64 n_requests = count_requests (desk);
    if (changes[i][1] != NULL)
      command (desk, changes[i][1]);
    swarf_jog_actions_take_keys (swarf_controls_get_jog_actions (get_controls (desk)));
    swarf_hands_do ("keydown Right");
    swarf_hands_assert_no_request (desk, n_requests);
  }
  start_jog (desk);
  swarf_hands_do ("keyup Right");
  swarf_hands_settle (desk);
}

static void test_step_after_an_inch_job (SwarfDesk *desk, gconstpointer data) {
  swarf_hands_set_up (desk, "", NULL);
  command (desk, "step-1");
  command (desk, "jog-speed-10");
  for (gboolean is_stopped = FALSE; is_stopped <= TRUE; is_stopped++) {
    swarf_desk_open (desk, "job.nc", is_stopped ? "G20 G91\nG1 Y100 F20\nM2\n" : "G20 G91\nG1 Y0.01 F20\nM2\n");
    double y = swarf_hands_get_position (desk, SWARF_AXIS_Y);
    command (desk, "start");
    wait_for (swarf_hands_get_position (desk, SWARF_AXIS_Y) > y);
    if (is_stopped)
      command (desk, "stop");
    swarf_hands_settle (desk);
    y = swarf_hands_get_position (desk, SWARF_AXIS_Y);

    /* A tenth of 40 mm/s. A starved window may miss the step's only cruise, and then makes another. */
    g_assert_cmpstr (gtk_label_get_text (swarf_desk_get_part (desk, SWARF_TYPE_JOG_PAD, "speeds_label")), ==,
                     "X 240  Y 240  Z 240  mm/min");
    for (double top_mm_s = 0.0; top_mm_s < 3.99;) {
      double x = swarf_hands_get_position (desk, SWARF_AXIS_X);
      command (desk, "jog-right");
      wait_for ((top_mm_s = fmax (top_mm_s, swarf_desk_get_status (desk)->speed_mm_s),
                 swarf_hands_get_position (desk, SWARF_AXIS_X) > x &&
                     swarf_desk_get_status (desk)->state == SWARF_STATE_IDLE));
      g_assert_cmpfloat (top_mm_s, <, 4.01);
      assert_at (desk, x + 1.0, y, 0.0);
    }
  }
}

static void test_steps_in_inches (SwarfDesk *desk, gconstpointer data) {
  swarf_hands_set_up (desk, "[axis.a]\nenabled=true\n", NULL);
  command (desk, "step-10");
  swarf_hands_set_up (desk, "[axis.a]\nenabled=true\n[interface]\nunits=inch\n", NULL);
  for (int i = 0; i < 3; i++)
    command (desk, "next-step");
  command (desk, "jog-left");
  command (desk, "jog-a-plus");
  assert_at (desk, -2.54, 0.0, 0.0);
  g_assert_cmpfloat_with_epsilon (swarf_hands_get_position (desk, SWARF_AXIS_A), 0.1, 1e-9);
  /* 10 mm/s is 23.6 in/min. */
  swarf_assert_contains (gtk_label_get_text (swarf_desk_get_part (desk, SWARF_TYPE_JOG_PAD, "speeds_label")),
                         "Z 23.6  in/min");
}

static void test_other_maps (SwarfDesk *desk, gconstpointer data) {
  swarf_hands_focus (desk->window);
  swarf_hands_set_up (desk, "[gcode]\nlathe=true\n", "[keys]\nmap=eding\n[eding]\njog-up=F2\n");
  swarf_hands_do ("key ctrl+alt+shift+t Right Up ctrl+Up alt+shift+y alt+shift+n");
  assert_at (desk, -2.0, -1.0, 1.0);
  swarf_hands_do ("key ctrl+shift+n");
  do
    swarf_hands_do ("keyup Right keydown shift keydown Right");
  while (!swarf_hands_see_jog (desk, SWARF_AXIS_Z, 1));
  swarf_hands_do ("keyup Right keyup shift");

  /* The Shift of this key is not the Shift for full speed. A function key ends its jog after it has repeated. */
  swarf_hands_settle (desk);
  do
    swarf_hands_do ("keyup p keydown alt+shift+p");
  while (!swarf_hands_see_jog (desk, SWARF_AXIS_Y, 1));
  g_assert_cmpfloat_with_epsilon (swarf_desk_get_status (desk)->speed_mm_s, 10.0, 0.01);
  swarf_hands_do ("keyup p keyup shift keyup alt keydown F2 keydown F2 keyup F2");
  swarf_hands_settle (desk);

  swarf_hands_set_up (desk, "", "[keys]\nmap=eazycnc\n");
  swarf_hands_do ("key c ctrl+l c t s Escape t");
  wait_for (swarf_desk_get_status (desk)->outputs.spindle.direction == SWARF_SPINDLE_CLOCKWISE);
  g_assert_cmpstr (
      gtk_editable_get_text (GTK_EDITABLE (swarf_desk_get_part (desk, g_type_from_name ("SwarfConsole"), "entry"))), ==,
      "cts");

  /* Hold and Stop work while a menu has the keys. */
  swarf_desk_perform (desk, "mdi", "G1 X8000 F600");
  wait_for (swarf_desk_get_status (desk)->speed_mm_s > 0.0);
  swarf_hands_do ("key F4 h");
  wait_for (swarf_desk_get_status (desk)->state == SWARF_STATE_HOLDING);
  swarf_hands_do ("key s");
  swarf_hands_settle (desk);
  swarf_hands_do ("key Escape");
}

/* ---- The remote ---- */

static void remote (SwarfRemoteControls *controls, const char *action, const char *argument, gint64 time_ms,
                    const char *refusal) {
  g_autoptr (GError) error = NULL;
  g_assert_true (swarf_remote_controls_resolve (&action, &argument));
  swarf_remote_controls_perform (controls, action, argument, 1000 * time_ms, &error);
  if (refusal == NULL)
    g_assert_no_error (error);
  else
    swarf_assert_contains (error != NULL ? error->message : "", refusal);
}

static void test_remote (SwarfDesk *desk, gconstpointer data) {
  swarf_hands_set_up (desk, "", NULL);
  SwarfRemoteControls *controls = swarf_remote_controls_new (get_controls (desk));
  remote (controls, "jog-step", "X0,25 z-1", 0, NULL);
  remote (controls, "jog-step", "X1 A1", 0, "no A axis");
  remote (controls, "jog-step", "X1 X1", 0, "Give axes and distances");
  remote (controls, "jog", "X2", 0, "from -1 to 1");
  remote (controls, "zero-x", "5", 0, "takes no argument");
  remote (controls, "jog-renew", NULL, 0, "The jog has ended");
  remote (controls, "step-0.1", NULL, 0, NULL);
  remote (controls, "jog-y-plus", NULL, 0, NULL);
  remote (controls, "jog-y-plus", NULL, 1, NULL);
  assert_at (desk, 0.25, 0.2, -1.0);

  remote (controls, "jog", "X+ Y-0.5", 1000, NULL);
  remote (controls, "jog-renew", NULL, 1199, NULL);
  remote (controls, "jog-renew", NULL, 1399, "The jog has ended");
  swarf_hands_settle (desk);

  /* A pendant that goes on asking after a stop moves nothing until it lets go. */
  remote (controls, "jog", "X+", 2000, NULL);
  command (desk, "stop");
  guint64 n_requests = count_requests (desk);
  remote (controls, "jog", "X+", 2100, "The jog has ended");
  remote (controls, "jog", "X0.5", 2200, "The jog has ended");
  remote (controls, "jog-end", NULL, 2250, NULL);
  swarf_hands_assert_no_request (desk, n_requests);
  remote (controls, "jog", "X+", 2300, NULL);
  swarf_remote_controls_tick (controls, 2500000);
  swarf_hands_settle (desk);
  swarf_remote_controls_free (controls);
}

/* ---- The editors ---- */

static void assert_config (const char *name, const char *part) {
  g_autofree char *path = g_build_filename (g_get_user_config_dir (), "swarf", name, NULL);
  g_autofree char *text = NULL;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  swarf_assert_contains (text, part);
}

static void test_keys_dialog (SwarfDesk *desk, gconstpointer data) {
  swarf_hands_focus (desk->window);
  swarf_hands_set_up (desk, "", NULL);
  GtkWidget *dialog = GTK_WIDGET (swarf_keys_dialog_present (get_controls (desk)));
  GtkLabel *problem = swarf_widget_test_find (dialog, GTK_TYPE_LABEL, "problem");
  g_assert_true (gtk_widget_activate_action (dialog, "bindings.add", "s", "toggle-mist"));
  GtkWindow *capture = swarf_window_find_dialog (GTK_WINDOW (dialog), SWARF_TYPE_CAPTURE_DIALOG);
  GtkLabel *verdict = swarf_widget_test_find (capture, GTK_TYPE_LABEL, "verdict");
  swarf_hands_focus (capture);
  swarf_hands_do ("key shift");
  swarf_assert_contains (gtk_label_get_text (verdict), "can only change the jog speed");
  swarf_hands_do ("key ctrl+o");
  swarf_assert_contains (gtk_label_get_text (verdict), "Ctrl+O already does “Open a program”");
  g_assert_false (swarf_bindings_has_changes (swarf_controls_get_bindings (get_controls (desk))));
  swarf_hands_do ("key Tab Tab Tab Return");
  wait_for (swarf_bindings_has_changes (swarf_controls_get_bindings (get_controls (desk))));
  assert_config ("keys.ini", "choose-file=\ntoggle-mist=<Control>o\n");
  swarf_hands_focus (desk->window);
  swarf_hands_do ("key ctrl+o");
  wait_for (swarf_desk_get_status (desk)->outputs.coolant.mist);

  /* A damaged file is reported and left, and Escape still stops. */
  swarf_hands_configure ("keys.ini", "[swarf]\nrun=F55\n");
  g_signal_emit_by_name (swarf_widget_test_find (dialog, GTK_TYPE_BUTTON, "F7"), "clicked");
  swarf_assert_contains (gtk_label_get_text (problem), "keys.ini:2: error: [swarf] run: “F55” is no key");
  assert_config ("keys.ini", "[swarf]\nrun=F55\n");
  guint64 n_requests = count_requests (desk);
  swarf_hands_do ("key Right");
  swarf_hands_assert_no_request (desk, n_requests);
  swarf_hands_do ("key Escape");
  wait_for (!swarf_desk_get_status (desk)->outputs.coolant.mist);
  swarf_hands_configure ("keys.ini", NULL);
}

static void test_macro_buttons (SwarfDesk *desk, gconstpointer data) {
  swarf_hands_configure ("macro.cnc", "Sub user_1\nG0 X2\nEndSub\n");
  swarf_hands_set_up (desk, "[gcode]\nmacro-file=macro.cnc\n", NULL);
  command (desk, "macro-1");
  assert_at (desk, 2.0, 0.0, 0.0);
  command (desk, "macro-20");
  swarf_assert_contains (desk->messages->str, "Macro button 20 has no G-code");

  command (desk, "edit-macros");
  GtkWidget *dialog = swarf_window_find_dialog (GTK_WINDOW (desk->window), SWARF_TYPE_MACRO_DIALOG);
  GtkListBox *list = swarf_widget_test_find (dialog, GTK_TYPE_LIST_BOX, NULL);
  gtk_list_box_select_row (list, gtk_list_box_get_row_at_index (list, 19));
  g_signal_emit_by_name (swarf_widget_test_find (dialog, GTK_TYPE_TEXT_VIEW, NULL), "insert-at-cursor", "G0 Y1\nZ-1");
  gtk_window_close (GTK_WINDOW (dialog));
  gtk_window_destroy (swarf_window_find_dialog (GTK_WINDOW (dialog), ADW_TYPE_MESSAGE_DIALOG));
  g_assert_true (gtk_widget_activate_action (dialog, "buttons.save", NULL));
  assert_config ("buttons/machine.ini", "[button.20]\ngcode=G0 Y1\\nZ-1\n");
  command (desk, "macro-20");
  assert_at (desk, 2.0, 1.0, -1.0);
}

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  swarf_desk_add_test ("/controls/catalogue-is-whole", test_catalogue_is_whole, NULL);
  swarf_desk_add_test ("/controls/held-key-needs-a-fresh-press", test_held_key_needs_a_fresh_press, NULL);
  swarf_desk_add_test ("/controls/step-after-an-inch-job", test_step_after_an_inch_job, NULL);
  swarf_desk_add_test ("/controls/steps-in-inches", test_steps_in_inches, NULL);
  swarf_desk_add_test ("/controls/other-maps", test_other_maps, NULL);
  swarf_desk_add_test ("/controls/remote", test_remote, NULL);
  swarf_desk_add_test ("/controls/keys-dialog", test_keys_dialog, NULL);
  swarf_desk_add_test ("/controls/macro-buttons", test_macro_buttons, NULL);
  return g_test_run ();
}
