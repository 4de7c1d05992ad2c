/* Setting a machine up through the real dialogs, beside the real window. */
#include <glib/gstdio.h>

#include "core/commission/swarf-password.h"
#include "core/commission/swarf-profile-shelf.h"
#include "core/profile/swarf-motors.h"
#include "devices/sim/swarf-sim.h"
#include "ui/settings/swarf-assistant.h"
#include "ui/settings/swarf-machines-window.h"
#include "ui/settings/swarf-settings-dialog.h"
#include "ui/swarf-desk.h"
#include "ui/widgets/swarf-widgets.h"

#define get_status swarf_desk_get_status

static gpointer find (gpointer root, GType type, const char *name) {
  gpointer widget = swarf_widget_test_find (root, type, name);
  if (widget == NULL)
    g_error ("There is no %s “%s”", g_type_name (type), name);
  return widget;
}

static gpointer find_part (gpointer root, const char *name, GType type, const char *part) {
  return find (find (root, GTK_TYPE_WIDGET, name), type, part);
}

static void type (gpointer root, const char *name, const char *part, const char *text) {
  gtk_editable_set_text (find_part (root, name, GTK_TYPE_ENTRY, part), text);
}

static void choose (gpointer root, const char *name, guint index) {
  gtk_drop_down_set_selected (find_part (root, name, GTK_TYPE_DROP_DOWN, NULL), index);
}

static void switch_on (gpointer root, const char *name) {
  gtk_switch_set_active (find_part (root, name, GTK_TYPE_SWITCH, NULL), TRUE);
}

static void click (gpointer root, const char *name, const char *part) {
  GtkWidget *button = find_part (root, name, GTK_TYPE_BUTTON, part);
  wait_for (gtk_widget_is_sensitive (button));
  g_signal_emit_by_name (button, "clicked");
}

static const char *read_field (gpointer root, const char *name) {
  return gtk_editable_get_text (find_part (root, name, GTK_TYPE_ENTRY, NULL));
}

static gpointer find_window (SwarfDesk *desk, GType type) {
  return swarf_window_find_dialog (GTK_WINDOW (desk->window), type);
}

static gpointer open_window (SwarfDesk *desk, const char *action, const char *page, GType type) {
  swarf_desk_refresh (desk);
  g_action_group_activate_action (G_ACTION_GROUP (desk->window), action,
                                  page != NULL ? g_variant_new_string (page) : NULL);
  g_assert_nonnull (find_window (desk, type));
  return find_window (desk, type);
}

static void wait_until_idle (SwarfDesk *desk) {
  swarf_desk_refresh (desk);
  wait_for (get_status (desk)->state == SWARF_STATE_IDLE);
  swarf_desk_refresh (desk);
}

static void apply (SwarfDesk *desk, gpointer dialog) {
  g_assert_true (gtk_widget_activate_action (dialog, "settings.apply", NULL));
  g_assert_cmpstr (gtk_label_get_text (find (dialog, GTK_TYPE_LABEL, "refusal")), ==, "");
  wait_until_idle (desk);
}

static void forget_profiles (void) {
  g_auto (GStrv) paths = swarf_profile_shelf_dup_paths ();
  for (char **path = paths; *path != NULL; path++)
    g_remove (*path);
}

static void fit_switch (gpointer dialog, char axis, const char *min, const char *max, const char *home) {
  const char *const values[][2] = {
    { "min", min }, { "max", max }, { "home-position", home }, { "home-speed", "30" }, { "home-slow-speed", "10" }
  };
  g_autofree char *level = g_strdup_printf ("axis.%c/home-switch", axis);
  choose (dialog, level, SWARF_SWITCH_LOW);
  for (gsize i = 0; i < G_N_ELEMENTS (values); i++) {
    g_autofree char *name = g_strdup_printf ("axis.%c/%s", axis, values[i][0]);
    type (dialog, name, NULL, values[i][1]);
  }
}

static void test_gantry (SwarfDesk *desk, gconstpointer data) {
  gpointer assistant = open_window (desk, "set-up", NULL, SWARF_TYPE_ASSISTANT);
  gtk_check_button_set_active (find (assistant, GTK_TYPE_CHECK_BUTTON, "Plasma table"), TRUE);
  type (assistant, "machine/name", NULL, "Gantry");
  type (assistant, "axis.y/calculator", "pitch", "2,5");
  click (assistant, "axis.y/calculator", "use");
  type (assistant, "axis.z/max", NULL, "high");
  for (int step = 0; step < 4; step++)
    gtk_widget_activate_action (assistant, "assistant.next", NULL);
  swarf_assert_contains (gtk_label_get_text (find (assistant, GTK_TYPE_LABEL, "remark")), "“high” is not a number");
  type (assistant, "axis.z/max", NULL, "1");
  gtk_widget_activate_action (assistant, "assistant.next", NULL);
  wait_until_idle (desk);

  gpointer dialog = open_window (desk, "settings", "motors", SWARF_TYPE_SETTINGS_DIALOG);
  choose (dialog, "axis.y/tandem-motor", 1);
  switch_on (dialog, "axis.y/tandem-reversed");
  switch_on (dialog, "machine/homing-required");
  fit_switch (dialog, 'x', "-1", "300", "-1");
  fit_switch (dialog, 'y', "-2", "500", "-2");
  fit_switch (dialog, 'z', "-60", "1", "1");
  apply (desk, dialog);

  swarf_desk_restart (desk);
  const SwarfProfile *profile = get_status (desk)->profile;
  g_assert_cmpstr (profile->name, ==, "Gantry");
  g_assert_cmpfloat (profile->axes[SWARF_AXIS_Y].steps_per_unit, ==, 640.0);
  g_assert_cmpint (swarf_motors_get_second (profile, SWARF_AXIS_Y), ==, SWARF_AXIS_A);
  swarf_desk_open (desk, "job.nc", "G0 X5 Y7\nG1 Z-1 F1800\nM2\n");
  g_assert_false (swarf_machine_actions_is_allowed (desk->actions, "run"));
  swarf_desk_perform (desk, "home", NULL);
  wait_until_idle (desk);
  g_assert_true (swarf_point_equal (&get_status (desk)->machine_position, &(SwarfPoint){ { -1, -2, 1 } }));
  wait_for (swarf_machine_actions_is_allowed (desk->actions, "run"));
  swarf_desk_wait_for_findings (desk);
  swarf_desk_perform (desk, "run", NULL);
  wait_until_idle (desk);
  g_assert_cmpint (get_status (desk)->outcome, ==, SWARF_OUTCOME_FINISHED);
  g_assert_true (swarf_point_equal (&get_status (desk)->machine_position, &(SwarfPoint){ { 5, 7, -1 } }));
  forget_profiles ();
}

/* 800 steps went 2.5 mm. */
static void test_measure_and_travel (SwarfDesk *desk, gconstpointer data) {
  gpointer dialog = open_window (desk, "settings", "motors", SWARF_TYPE_SETTINGS_DIALOG);
  type (dialog, "axis.x/measure", "distance", "2");
  click (dialog, "axis.x/measure", "move-up");
  wait_until_idle (desk);
  type (dialog, "axis.x/measure", "measured", "2,5");
  click (dialog, "axis.x/measure", "use");
  g_assert_cmpstr (read_field (dialog, "axis.x/steps-per-unit"), ==, "320");
  g_assert_false (gtk_widget_is_sensitive (find_part (dialog, "axis.x/measure", GTK_TYPE_BUTTON, "move-up")));
  click (dialog, "axis.x/position", "as-max");
  g_assert_cmpstr (read_field (dialog, "axis.x/max"), ==, "2");
}

static void test_previous (SwarfDesk *desk, gconstpointer data) {
  gpointer dialog = open_window (desk, "settings", "spindle", SWARF_TYPE_SETTINGS_DIALOG);
  type (dialog, "spindle/max-speed", NULL, "1000");
  apply (desk, dialog);
  type (dialog, "spindle/max-speed", NULL, "2000");
  apply (desk, dialog);
  gtk_widget_activate_action (dialog, "settings.previous", NULL);
  g_assert_cmpfloat (get_status (desk)->profile->spindle_max_rpm, ==, 2000.0);
  apply (desk, dialog);
  g_assert_cmpfloat (get_status (desk)->profile->spindle_max_rpm, ==, 1000.0);
  forget_profiles ();
}

/* With a pull-off of 1 mm the switch is at X0, where the machine stands. To one who says it is clear, it reads wrong.
 */
static void test_lamp_and_motor_test (SwarfDesk *desk, gconstpointer data) {
  gpointer dialog = open_window (desk, "settings", "homing", SWARF_TYPE_SETTINGS_DIALOG);
  fit_switch (dialog, 'x', "1", "300", "1");
  apply (desk, dialog);
  wait_for (swarf_widget_test_shows (dialog, "X tripped"));
  click (dialog, "axis.x/lamp", "detect");
  g_assert_cmpuint (gtk_drop_down_get_selected (find_part (dialog, "axis.x/home-switch", GTK_TYPE_DROP_DOWN, NULL)), ==,
                    SWARF_SWITCH_HIGH);
  apply (desk, dialog);

  open_window (desk, "settings", "motors", SWARF_TYPE_SETTINGS_DIALOG);
  type (dialog, "axis.x/test", "trial-speed", "100");
  type (dialog, "axis.x/test", "trial-acceleration", "2000");
  click (dialog, "axis.x/test", "test");
  wait_until_idle (desk);
  GtkWidget *result =
      gtk_widget_get_ancestor (find_part (dialog, "axis.x/test", GTK_TYPE_BUTTON, "test"), ADW_TYPE_ACTION_ROW);
  swarf_assert_contains (adw_action_row_get_subtitle (ADW_ACTION_ROW (result)), "Steps lost: ");
  forget_profiles ();
}

static const char *read_remark (gpointer root, const char *name) {
  return adw_action_row_get_subtitle (find (root, ADW_TYPE_ACTION_ROW, name));
}

/* The card keeps whole numbers up to 999. */
static void answer_task (SwarfDevice *device, const char *id, const char *argument) {
  static int speed = 500;
  gboolean is_write = g_str_equal (id, SWARF_TASK_SET_PARAMETER);
  int wanted = is_write ? (int)g_ascii_strtod (argument + strlen ("P5="), NULL) : speed;
  speed = wanted <= 999 ? wanted : speed;
  g_autofree char *list = g_strdup_printf (is_write ? "P5=%d" : "P4=80.0\t<b>Steps\nP5=%d\tSpeed", speed);
  const char *answer = g_str_equal (id, SWARF_TASK_PROFILE) ? "[axis.x]\nsteps-per-unit=80\n" : list;
  swarf_device_set_answer (device, wanted == speed, wanted == speed ? answer : "Too large");
}

/* Its input 3 is high, and it has no input 4. */
static void connect_card (SwarfDesk *desk) {
  static const SwarfCardTask tasks[] = {
    { SWARF_TASK_PARAMETERS }, { SWARF_TASK_SET_PARAMETER }, { SWARF_TASK_PROFILE }, { NULL }
  };
  static SwarfDeviceClass class;
  SwarfDevice *device = swarf_sim_new ();
  swarf_sim_get_world (device)->inputs.digital = 1 << 3;
  class = *device->class;
  class.start_task = answer_task;
  device->class = &class;
  device->info.tasks = tasks;
  device->info.missing_pins.digital_in = 1 << 4;
  const SwarfStatus *status = get_status (desk);
  swarf_station_send (desk->station,
                      &(SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { device, swarf_profile_ref (status->profile),
                                                                           swarf_work_state_ref (status->work) } });
  wait_until_idle (desk);
}

static void ask_card (SwarfDesk *desk, gpointer dialog, const char *row, const char *button) {
  click (dialog, row, button);
  wait_until_idle (desk);
}

static void test_card_parameters (SwarfDesk *desk, gconstpointer data) {
  gpointer dialog = open_window (desk, "settings", "connection", SWARF_TYPE_SETTINGS_DIALOG);
  GtkWidget *card_row = find (dialog, GTK_TYPE_WIDGET, "parameters/card");
  g_assert_false (gtk_widget_is_visible (card_row));
  connect_card (desk);
  g_assert_true (gtk_widget_is_visible (card_row));
  ask_card (desk, dialog, "parameters/card", "read");
  g_assert_cmpstr (read_remark (dialog, "P4"), ==, "<b>Steps");
  g_assert_false (gtk_widget_is_sensitive (find_part (dialog, "P5", GTK_TYPE_BUTTON, "write")));

  swarf_desk_write (desk, "kept.txt", "P4=80\nP5=600.4\nP9=1\n");
  g_autofree char *path = swarf_desk_dup_path (desk, "kept.txt");
  gtk_widget_activate_action (card_row, "parameters.compare-file", "^ay", path);
  g_assert_cmpstr (read_remark (dialog, "parameters/file"), ==,
                   "The same: 1. Different, and filled in below: 1. Only in the file: 1");
  g_assert_cmpstr (read_remark (dialog, "P5"), ==, "Speed\nThe card has 500");
  ask_card (desk, dialog, "P5", "write");
  g_assert_cmpstr (read_field (dialog, "P5"), ==, "600");
  type (dialog, "P5", NULL, "1000");
  ask_card (desk, dialog, "P5", "write");
  g_assert_cmpstr (read_remark (dialog, "P5"), ==, "Too large");
  gtk_widget_activate_action (card_row, "parameters.save-file", "^ay", path);
  swarf_desk_assert_file (desk, "kept.txt", "P4=80.0\t<b>Steps\nP5=600\tSpeed\n");

  ask_card (desk, dialog, "parameters/settings", "compare");
  swarf_assert_contains (read_remark (dialog, "parameters/settings"), "400 → 80");
  click (dialog, "parameters/settings", "take");
  g_assert_cmpstr (read_field (dialog, "axis.x/steps-per-unit"), ==, "80");
  g_assert_cmpfloat (get_status (desk)->profile->axes[SWARF_AXIS_X].steps_per_unit, ==, 400.0);
}

static void test_input_lamps (SwarfDesk *desk, gconstpointer data) {
  connect_card (desk);
  gpointer dialog = open_window (desk, "settings", "safety", SWARF_TYPE_SETTINGS_DIALOG);
  gpointer door = find (dialog, GTK_TYPE_WIDGET, "safety/door-lamp");
  choose (dialog, "safety/door-level", SWARF_PIN_HIGH);
  wait_for (swarf_widget_test_shows (door, "Active"));
  click (dialog, "safety/door-lamp", "detect");
  g_assert_true (swarf_widget_test_shows (door, "At rest"));
  g_assert_cmpuint (gtk_drop_down_get_selected (find_part (dialog, "safety/door-level", GTK_TYPE_DROP_DOWN, NULL)), ==,
                    SWARF_PIN_LOW);
  type (dialog, "safety/door-input", NULL, "7");
  g_assert_true (swarf_widget_test_shows (door, "Active"));
  g_assert_cmpstr (read_remark (dialog, "safety/fault-lamp"), ==, "This device has no input of that number");
}

static void test_stop (SwarfDesk *desk, gconstpointer data) {
  gpointer dialog = open_window (desk, "settings", "motors", SWARF_TYPE_SETTINGS_DIALOG);
  GtkWidget *stop = find (dialog, GTK_TYPE_BUTTON, "stop");
  g_assert_false (gtk_widget_get_visible (stop));
  swarf_desk_perform (desk, "mdi", "G1 X100 F1");
  wait_for (gtk_widget_get_visible (stop));
  g_signal_emit_by_name (stop, "clicked");
  wait_until_idle (desk);
  g_assert_cmpint (get_status (desk)->outcome, ==, SWARF_OUTCOME_STOPPED);
}

static void test_switching (SwarfDesk *desk, gconstpointer data) {
  swarf_desk_write (desk, "other.ini", "[machine]\nname=Other\n");
  g_autofree char *theirs = swarf_desk_dup_path (desk, "other.ini");
  swarf_desk_perform (desk, "touch-off", "X7");
  gpointer machines = open_window (desk, "machines", NULL, SWARF_TYPE_MACHINES_WINDOW);
  gtk_widget_activate_action (machines, "machines.import-file", "^ay", theirs);

  gpointer dialog = open_window (desk, "settings", "spindle", SWARF_TYPE_SETTINGS_DIALOG);
  type (dialog, "spindle/max-speed", NULL, "1000");
  g_signal_emit_by_name (find (machines, GTK_TYPE_BUTTON, "machines.use"), "clicked");
  swarf_assert_contains (gtk_label_get_text (find (machines, GTK_TYPE_LABEL, "report")), "Apply or revert");
  gtk_widget_activate_action (dialog, "settings.revert", NULL);
  g_signal_emit_by_name (find (machines, GTK_TYPE_BUTTON, "machines.use"), "clicked");
  wait_until_idle (desk);
  g_assert_null (find_window (desk, SWARF_TYPE_SETTINGS_DIALOG));
  g_assert_cmpstr (get_status (desk)->profile->name, ==, "Other");
  g_assert_cmpfloat (get_status (desk)->work_position.axis[SWARF_AXIS_X], ==, 0.0);
  forget_profiles ();
}

static void give_password (SwarfDesk *desk, const char *password) {
  g_autoptr (AdwMessageDialog) question = g_object_ref (find_window (desk, ADW_TYPE_MESSAGE_DIALOG));
  gtk_editable_set_text (find (question, GTK_TYPE_ENTRY, NULL), password);
  adw_message_dialog_response (question, "open");
  gtk_window_destroy (GTK_WINDOW (question));
}

static void test_password (SwarfDesk *desk, gconstpointer data) {
  gpointer dialog = open_window (desk, "settings", "system", SWARF_TYPE_SETTINGS_DIALOG);
  swarf_assert_contains (gtk_label_get_text (find (dialog, GTK_TYPE_LABEL, "system-information")), "Device: Simulator");
  gtk_editable_set_text (find (dialog, GTK_TYPE_ENTRY, "new-password"), "chips");
  click (dialog, "set-password", NULL);
  gtk_window_destroy (dialog);
  open_window (desk, "settings", "motors", ADW_TYPE_MESSAGE_DIALOG);
  give_password (desk, "chops");
  g_assert_null (find_window (desk, SWARF_TYPE_SETTINGS_DIALOG));
  give_password (desk, "chips");
  g_assert_nonnull (find_window (desk, SWARF_TYPE_SETTINGS_DIALOG));
  g_assert_true (swarf_password_set ("", NULL));
}

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  swarf_desk_add_test ("/commissioning/gantry", test_gantry, NULL);
  swarf_desk_add_test ("/commissioning/measure-and-travel", test_measure_and_travel, NULL);
  swarf_desk_add_test ("/commissioning/previous", test_previous, NULL);
  swarf_desk_add_test ("/commissioning/lamp-and-motor-test", test_lamp_and_motor_test, NULL);
  swarf_desk_add_test ("/commissioning/card-parameters", test_card_parameters, NULL);
  swarf_desk_add_test ("/commissioning/input-lamps", test_input_lamps, NULL);
  swarf_desk_add_test ("/commissioning/stop", test_stop, NULL);
  swarf_desk_add_test ("/commissioning/switching", test_switching, NULL);
  swarf_desk_add_test ("/commissioning/password", test_password, NULL);
  return g_test_run ();
}
