#include "core/base/swarf-number.h"
#include "core/profile/swarf-display.h"
#include "devices/swarf-devices.h"
#include "support/swarf-test-support.h"
#include "ui/settings/swarf-device-page.h"
#include "ui/settings/swarf-setting-row.h"
#include "ui/settings/swarf-settings-dialog.h"
#include "ui/swarf-widget-test.h"

typedef struct {
  GtkWindow *parent;
  SwarfProfile *original, *applied;
  GtkWidget *dialog; /* Weak: NULL once it has closed. */
  const char *refusal;
} Fixture;

static char *take_profile (Fixture *f, SwarfProfile *profile) {
  if (f->refusal == NULL)
    f->applied = swarf_profile_ref (profile);
  return g_strdup (f->refusal);
}

static void set_up (Fixture *f, gconstpointer more_profile) {
  f->parent = swarf_widget_test_show (gtk_label_new ("parent"));
  f->original = swarf_test_profile_new (more_profile);
  g_set_weak_pointer (&f->dialog, GTK_WIDGET (swarf_settings_dialog_new (f->parent, f->original, NULL, "connection")));
  g_signal_connect_swapped (f->dialog, "apply", G_CALLBACK (take_profile), f);
  gtk_window_present (GTK_WINDOW (f->dialog));
  swarf_widget_test_run_frame (f->dialog);
}

static void tear_down (Fixture *f, gconstpointer data) {
  gtk_window_destroy (f->parent);
  swarf_widget_test_wait_for (f->dialog == NULL);
  swarf_profile_unref (f->original);
  g_clear_pointer (&f->applied, swarf_profile_unref);
}

static GtkWidget *find_row (Fixture *f, const char *name) {
  GtkWidget *row = swarf_widget_test_find (f->dialog, GTK_TYPE_WIDGET, name);
  g_assert_nonnull (row);
  return row;
}

static void type (Fixture *f, const char *name, const char *text) {
  gtk_editable_set_text (swarf_widget_test_find (find_row (f, name), GTK_TYPE_ENTRY, NULL), text);
}

static void apply (Fixture *f) {
  g_assert_true (gtk_widget_activate_action (f->dialog, "settings.apply", NULL));
}

static void apply_and_close (Fixture *f) {
  apply (f);
  g_assert_nonnull (f->applied);
  gtk_window_close (GTK_WINDOW (f->dialog));
  swarf_widget_test_wait_for (f->dialog == NULL);
}

static void assert_refused_at (Fixture *f, const char *name, const char *message) {
  apply (f);
  g_assert_null (f->applied);
  g_assert_true (swarf_widget_test_shows (find_row (f, name), message));
}

/* Gives the row a good value that it did not have, and returns that as it would be stored. */
static char *edit (GtkWidget *row, const SwarfSetting *setting, const char *before, guint serial) {
  if (setting->type == SWARF_SETTING_BOOLEAN) {
    gboolean on = g_str_equal (before, "false");
    gtk_switch_set_active (swarf_widget_test_find (row, GTK_TYPE_SWITCH, NULL), on);
    return g_strdup (on ? "true" : "false");
  }
  if (setting->type == SWARF_SETTING_CHOICE) {
    guint index = g_str_equal (before, setting->choices[0]) ? 1 : 0;
    gtk_drop_down_set_selected (swarf_widget_test_find (row, GTK_TYPE_DROP_DOWN, NULL), index);
    return g_strdup (setting->choices[index]);
  }
  double number = g_ascii_strtod (before, NULL) + (setting->type == SWARF_SETTING_INTEGER ? 1.0 : serial / 1024.0);
  char *text = setting->type == SWARF_SETTING_TEXT
                   ? g_strdup ("<b>R&D")
                   : g_strdup (swarf_number_short (number <= setting->max ? number : setting->min, 6).text);
  gtk_editable_set_text (swarf_widget_test_find (row, GTK_TYPE_ENTRY, NULL), text);
  return text;
}

static void test_every_setting (Fixture *f, gconstpointer data) {
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);
  g_autoptr (GPtrArray) wanted = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < n_settings * SWARF_N_AXES; i++) {
    const SwarfSetting *setting = &settings[i / SWARF_N_AXES];
    SwarfAxis axis = i % SWARF_N_AXES;
    gboolean per_axis = swarf_setting_is_per_axis (setting);
    g_autofree char *before = swarf_setting_dup_value (setting, f->original, axis);
    g_autofree char *name = per_axis ? g_strdup_printf ("axis.%c/%s", "xyzabc"[axis], setting -> key)
                                     : g_strdup_printf ("%s/%s", setting->group, setting->key);
    gboolean has_row = (per_axis || axis == 0) && !g_str_equal (name, "machine/device") &&
                       !(g_str_equal (setting->key, "role") && axis < SWARF_AXIS_A);
    /* This puts only A, B and C in use, which leaves them no motor or axis to refer to. */
    gboolean refers = g_str_equal (setting->key, "tandem-motor") || g_str_equal (setting->key, "cross-table");
    /* These rule others out, or change how they are typed. They need a row all the same. */
    gboolean excludes = g_strv_contains (
        (const char *[]){ "interface/units", "tool-setter/enabled", "tool-change/measure", "axis.a/role", NULL }, name);
    /* Any one of these alone would put two motors on an output. */
    excludes |= g_str_has_suffix (name, "port") && per_axis;
    /* A stepper spindle rules out a PWM table, so it has a test of its own. */
    excludes |= g_str_equal (name, "spindle/stepper-output");
    /* A bed needs lists of outputs to match. */
    excludes |= g_str_equal (name, "vacuum/columns");
    g_assert_true (!has_row || find_row (f, name) != NULL);
    gboolean is_edited = has_row && !excludes && !(refers && axis >= SWARF_AXIS_A);
    g_ptr_array_add (wanted, is_edited ? edit (find_row (f, name), setting, before, i + 1) : NULL);
  }
  apply_and_close (f);
  for (guint i = 0; i < wanted->len; i++) {
    g_autofree char *applied = swarf_setting_dup_value (&settings[i / SWARF_N_AXES], f->applied, i % SWARF_N_AXES);
    if (wanted->pdata[i] != NULL)
      g_assert_cmpstr (applied, ==, wanted->pdata[i]);
  }
  g_assert_cmpfloat (f->original->axes[SWARF_AXIS_X].steps_per_unit, ==, 400.0);
}

static const char *read_field (Fixture *f, const char *name) {
  return gtk_editable_get_text (swarf_widget_test_find (find_row (f, name), GTK_TYPE_ENTRY, NULL));
}

static void show_inches (Fixture *f, gboolean inches) {
  gtk_drop_down_set_selected (swarf_widget_test_find (find_row (f, "interface/units"), GTK_TYPE_DROP_DOWN, NULL),
                              inches);
}

static void test_choices_have_labels (void) {
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);

  for (const SwarfSetting *setting = settings; setting < settings + n_settings; setting++)
    for (guint i = 0; setting->choices != NULL && setting->choices[i] != NULL; i++)
      if (g_ascii_islower (swarf_display_get_choice (setting, i)[0]) && !g_str_equal (setting->choices[i], "grblhal"))
        g_error ("“%s” of %s has no label in swarf-display.c", setting->choices[i], setting->key);
}

static void test_stepper_spindle (Fixture *f, gconstpointer data) {
  gtk_drop_down_set_selected (swarf_widget_test_find (find_row (f, "spindle/stepper-output"), GTK_TYPE_DROP_DOWN, NULL),
                              SWARF_STEPPER_OWN_OUTPUT);
  type (f, "spindle/ramp-time", "2");
  apply_and_close (f);
  g_assert_cmpint (f->applied->spindle.stepper.output, ==, SWARF_STEPPER_OWN_OUTPUT);
}

static void test_inches (Fixture *f, gconstpointer data) {
  show_inches (f, TRUE);
  g_assert_cmpstr (read_field (f, "axis.x/steps-per-unit"), ==, "10160");
  g_assert_cmpstr (read_field (f, "axis.x/max"), ==, "39.370079");
  g_assert_cmpstr (read_field (f, "axis.a/max"), ==, "36000");
  type (f, "axis.x/max", "5");
  type (f, "axis.x/max", "39.370079");
  type (f, "axis.y/max", "12,5");
  type (f, "axis.z/max-velocity", "0");
  assert_refused_at (f, "axis.z/max-velocity", "“0” is not a number from 0.000394 to 3937.007874 in/s");
  type (f, "axis.z/max-velocity", "2");
  apply_and_close (f);
  g_assert_cmpfloat (f->applied->axes[SWARF_AXIS_X].max, ==, 1000.0);
  g_assert_cmpfloat (f->applied->axes[SWARF_AXIS_Y].max, ==, 317.5);
  g_assert_cmpfloat (f->applied->axes[SWARF_AXIS_Z].max_velocity, ==, 50.8);
}

static void test_units_change_no_value (Fixture *f, gconstpointer data) {
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);

  for (int i = 1; i <= 6; i++) {
    g_clear_pointer (&f->applied, swarf_profile_unref);
    show_inches (f, i % 2);
    apply (f);
  }
  for (guint i = 0; i < n_settings * SWARF_N_AXES; i++) {
    g_autofree char *before = swarf_setting_dup_value (&settings[i / SWARF_N_AXES], f->original, i % SWARF_N_AXES);
    g_autofree char *after = swarf_setting_dup_value (&settings[i / SWARF_N_AXES], f->applied, i % SWARF_N_AXES);
    g_assert_cmpstr (after, ==, before);
  }
}

static void test_revert (Fixture *f, gconstpointer data) {
  type (f, "axis.x/max", "70");
  apply (f);
  type (f, "axis.x/max", "80");
  type (f, "axis.y/max", "bad");
  g_assert_true (gtk_widget_activate_action (f->dialog, "settings.revert", NULL));
  g_assert_cmpstr (read_field (f, "axis.x/max"), ==, "70");
  g_assert_cmpstr (read_field (f, "axis.y/max"), ==, "1000");
  gtk_window_close (GTK_WINDOW (f->dialog));
  swarf_widget_test_wait_for (f->dialog == NULL);
}

/* A TOAD4 with firmware 2.0 makes 20,000 steps a second. */
static void test_step_rate (Fixture *f, gconstpointer data) {
  type (f, "axis.y/steps-per-unit", "700");
  assert_refused_at (f, "axis.y/max-velocity", "The card’s step rate allows Y at most 28.571 mm/s");
  type (f, "axis.y/max-velocity", "28.571");
  apply_and_close (f);
}

static void test_decimal_comma (Fixture *f, gconstpointer data) {
  type (f, "axis.y/steps-per-unit", "106,25");
  type (f, "spindle/max-speed", "24,000");
  g_assert_cmpstr (adw_action_row_get_subtitle (ADW_ACTION_ROW (find_row (f, "spindle/max-speed"))), ==,
                   "Read as 24 rpm");
  apply_and_close (f);
  g_assert_cmpfloat (f->applied->axes[SWARF_AXIS_Y].steps_per_unit, ==, 106.25);
}

static void test_bad_value (Fixture *f, gconstpointer data) {
  static const char *const bad_values[] = { "", "0", "-5", "1e9", "12 mm", "1,2,3", "<b>" };

  for (gsize i = 0; i < G_N_ELEMENTS (bad_values); i++) {
    g_autofree char *message = g_strdup_printf ("“%s” is not a number from 0.01 to 100000 mm/s", bad_values[i]);
    type (f, "axis.z/max-velocity", bad_values[i]);
    assert_refused_at (f, "axis.z/max-velocity", message);
  }
  type (f, "axis.z/max-velocity", "12");
  apply_and_close (f);
  g_assert_cmpfloat (f->applied->axes[SWARF_AXIS_Z].max_velocity, ==, 12.0);
}

static void test_conflict (Fixture *f, gconstpointer data) {
  type (f, "axis.x/max", "50");
  type (f, "axis.y/min", "2000");
  assert_refused_at (f, "axis.y/min", "The travel of Y must end above where it starts");
  g_assert_false (gtk_widget_has_css_class (find_row (f, "axis.x/max"), "error"));

  /* Now neither edit alone is to blame. */
  type (f, "axis.y/max", "-2000");
  assert_refused_at (f, "refusal", "Not applied: The travel of Y must end above where it starts");
  type (f, "axis.y/max", "2500");
  apply_and_close (f);
}

static void test_refused_by_handler (Fixture *f, gconstpointer data) {
  f->refusal = "the <disk> is full";
  type (f, "machine/name", "Mill");
  assert_refused_at (f, "refusal", "Not applied: the <disk> is full");
  f->refusal = NULL;
  apply_and_close (f);
  g_assert_cmpstr (f->applied->name, ==, "Mill");
}

static void answer (const char *response) {
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (GList *link = windows; link != NULL; link = link->next)
    if (ADW_IS_MESSAGE_DIALOG (link->data)) {
      g_autoptr (AdwMessageDialog) question = g_object_ref (link->data);
      adw_message_dialog_response (question, response);
      gtk_window_destroy (GTK_WINDOW (question));
      return;
    }
  g_error ("Nothing was asked");
}

static void test_close_unedited (Fixture *f, gconstpointer data) {
  type (f, "axis.x/steps-per-unit", "400.0");
  gtk_window_close (GTK_WINDOW (f->dialog));
  swarf_widget_test_wait_for (f->dialog == NULL);
  g_assert_null (f->applied);
}

static void test_close_asks (Fixture *f, gconstpointer data) {
  type (f, "axis.x/steps-per-unit", "bad");
  gtk_window_close (GTK_WINDOW (f->dialog));
  answer ("keep");
  gtk_window_close (f->parent);
  g_assert_true (gtk_window_get_group (f->parent) != gtk_window_get_group (GTK_WINDOW (f->dialog)));
  answer ("apply");
  g_assert_true (gtk_widget_get_visible (f->dialog));
  gtk_window_close (GTK_WINDOW (f->dialog));
  answer ("discard");
  swarf_widget_test_wait_for (f->dialog == NULL);
  g_assert_null (f->applied);
}

static void test_close_applies (Fixture *f, gconstpointer data) {
  type (f, "axis.x/steps-per-unit", "80");
  gtk_window_close (GTK_WINDOW (f->dialog));
  answer ("apply");
  g_assert_cmpfloat (f->applied->axes[SWARF_AXIS_X].steps_per_unit, ==, 80.0);
}

static void test_opened_twice (Fixture *f, gconstpointer data) {
  type (f, "axis.x/steps-per-unit", "80");
  g_assert_true (GTK_WIDGET (swarf_settings_dialog_new (f->parent, f->original, NULL, "motion")) == f->dialog);
  g_assert_true (swarf_widget_test_shows (f->dialog, "Path tolerance"));
  g_signal_connect_swapped (f->dialog, "apply", G_CALLBACK (abort), NULL);
  apply_and_close (f);
  g_assert_cmpfloat (f->applied->axes[SWARF_AXIS_X].steps_per_unit, ==, 80.0);
}

static void choose_card (Fixture *f, const char *id) {
  guint index = 0;

  while (!g_str_equal (swarf_devices_get_card (index)->id, id))
    index++;
  adw_combo_row_set_selected (ADW_COMBO_ROW (find_row (f, "card")), index);
}

static void test_typed_port (Fixture *f, gconstpointer data) {
  g_assert_false (gtk_widget_get_visible (find_row (f, "port")));
  choose_card (f, "conqueror");
  assert_refused_at (f, "port", "Choose a port, or type its path");
  type (f, "port", " /dev/pts/7 ");
  apply_and_close (f);
  g_assert_cmpstr (f->applied->device, ==, "conqueror:/dev/pts/7");
}

static SwarfPortFinder *get_finder (Fixture *f) {
  return swarf_widget_test_find (f->dialog, SWARF_TYPE_PORT_FINDER, NULL);
}

static void test_listed_port (Fixture *f, gconstpointer data) {
  g_autoptr (GPtrArray) ports = g_ptr_array_new ();
  static SwarfPort first = { "/dev/ttyS0", "", "/dev/ttyS0", "" };
  static SwarfPort second = { "/dev/ttyUSB1", "R&D <card>", "/dev/serial/by-id/card", "", FALSE, { 0x0403, 0x6001 } };
  static SwarfPort mouse = { "/dev/hidraw0", "", "/dev/hidraw0", "", TRUE };

  g_assert_cmpstr (gtk_editable_get_text (swarf_widget_test_find (find_row (f, "port"), GTK_TYPE_ENTRY, NULL)), ==,
                   "/dev/old");
  g_ptr_array_add (ports, &first);
  g_ptr_array_add (ports, &second);
  g_ptr_array_add (ports, &mouse);
  swarf_port_finder_show_ports (get_finder (f), ports);
  g_assert_true (swarf_widget_test_shows (f->dialog, "R&D <card> (0403:6001)"));
  g_assert_false (swarf_widget_test_shows (f->dialog, "/dev/hidraw0"));
  g_signal_emit_by_name (gtk_list_box_get_row_at_index (GTK_LIST_BOX (find_row (f, "ports")), 1), "activate");
  apply_and_close (f);
  g_assert_cmpstr (f->applied->device, ==, "conqueror:/dev/serial/by-id/card");
}

static void click (Fixture *f, const char *name) {
  g_signal_emit_by_name (find_row (f, name), "clicked");
}

static void test_replugged_port (Fixture *f, gconstpointer data) {
  static SwarfPort ports[] = { { "/dev/ttyACM0", "", "/dev/ttyACM0", "" },
                               { "/dev/ttyACM1", "", "/dev/serial/by-id/card", "" } };
  static const guint n_present[] = { 2, 2, 1, 2, 2 };

  click (f, "replug");
  for (gsize i = 0; i < G_N_ELEMENTS (n_present); i++) {
    g_autoptr (GPtrArray) present = g_ptr_array_new ();
    for (guint port = 0; port < n_present[i]; port++)
      g_ptr_array_add (present, &ports[port]);
    g_assert_true (swarf_widget_test_shows (f->dialog, "Unplug the card, wait a second, and plug it in again."));
    swarf_port_finder_show_ports (get_finder (f), present);
  }
  g_assert_true (swarf_widget_test_shows (f->dialog, "The card is on /dev/ttyACM1."));
  apply_and_close (f);
  g_assert_cmpstr (f->applied->device, ==, "conqueror:/dev/serial/by-id/card");
}

static void test_identify_fails (Fixture *f, gconstpointer data) {
  type (f, "port", "/dev/null");
  click (f, "identify");
  swarf_widget_test_wait_for (swarf_widget_test_shows (f->dialog, "/dev/null is not a serial port"));
}

static void test_card_groups (Fixture *f, gconstpointer data) {
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);

  for (guint chosen = 0; swarf_devices_get_card (chosen) != NULL; chosen++) {
    choose_card (f, swarf_devices_get_card (chosen)->id);
    for (guint card = 0; swarf_devices_get_card (card) != NULL; card++)
      for (const SwarfSetting *setting = settings; setting < settings + n_settings; setting++) {
        g_autofree char *name = g_strdup_printf ("%s/%s", setting->group, setting->key);
        if (!g_str_equal (setting->group, swarf_devices_get_card (card)->id))
          continue;
        g_assert_nonnull (gtk_widget_get_ancestor (find_row (f, name), SWARF_TYPE_DEVICE_PAGE));
        g_assert_cmpint (gtk_widget_is_visible (find_row (f, name)), ==, card == chosen);
      }
  }
}

static void test_unknown_device (Fixture *f, gconstpointer data) {
  type (f, "machine/name", "Mill");
  apply (f);
  g_assert_null (f->applied);
  swarf_assert_contains (adw_action_row_get_subtitle (ADW_ACTION_ROW (find_row (f, "card"))), "“acme”");
  choose_card (f, "sim");
  apply_and_close (f);
  g_assert_cmpstr (f->applied->device, ==, "sim");
}

static void test_small_screen (Fixture *f, gconstpointer data) {
  g_autofree char *long_text = g_strnfill (3000, 'w');

  type (f, "axis.x/min", long_text);
  apply (f);
  swarf_widget_test_run_frame (f->dialog);
  swarf_widget_test_run_frame (f->dialog);
  g_assert_cmpint (gtk_widget_get_width (f->dialog), <=, 1024);
  g_assert_cmpint (gtk_widget_get_height (f->dialog), <=, 600);
}

static void choose (Fixture *f, const char *name, guint index) {
  gtk_drop_down_set_selected (swarf_widget_test_find (find_row (f, name), GTK_TYPE_DROP_DOWN, NULL), index);
}

static GtkWidget *find_current (Fixture *f, const char *key) {
  return swarf_widget_test_find (find_row (f, "axis.z/currents"), GTK_TYPE_WIDGET, key);
}

static void test_current_follows_output (Fixture *f, gconstpointer data) {
  g_assert_nonnull (find_current (f, "z-hold-current"));
  choose (f, "axis.z/port", 1 + SWARF_AXIS_A);
  g_assert_null (find_current (f, "z-hold-current"));
  GtkEditable *field = swarf_widget_test_find (find_current (f, "a-move-current"), GTK_TYPE_ENTRY, NULL);
  gtk_editable_set_text (field, "450");
  apply (f);
  g_assert_null (f->applied);
  gtk_editable_set_text (field, "45");
  g_assert_cmpstr (read_field (f, "ez4axis/a-move-current"), ==, "45");
  g_assert_false (gtk_widget_get_sensitive (find_row (f, "motion/update-period")));
  choose_card (f, "grbl");
  g_assert_false (gtk_widget_get_visible (find_row (f, "axis.z/currents")));
  apply_and_close (f);
  g_assert_cmpint (f->applied->ez4axis.move_percent[SWARF_AXIS_A], ==, 45);
}

static void test_bad_outputs (Fixture *f, gconstpointer data) {
  choose (f, "axis.z/port", 1 + SWARF_AXIS_X);
  assert_refused_at (f, "axis.z/port", "The card’s output X cannot drive both axis X and axis Z. Move one of them");
  choose (f, "axis.z/port", 1 + SWARF_AXIS_A);
  assert_refused_at (f, "axis.z/port",
                     "An ACE-G3 drives only X, Y and Z, but the profile uses motor A. Those letters are the card’s: "
                     "output A drives axis Z");
  choose (f, "axis.z/port", 0);
  type (f, "motion/update-period", "0.002");
  assert_refused_at (f, "motion/update-period",
                     "Arcus ACE-G3: the update period must be from 0.004 to 0.04 s, or 0 for its own");
}

static void test_role_sets_units (Fixture *f, gconstpointer data) {
  show_inches (f, TRUE);
  type (f, "axis.a/backlash", "6");
  assert_refused_at (f, "axis.a/backlash", "“6” is not a number from 0 to 5 °");
  type (f, "axis.a/backlash", "0");
  choose (f, "axis.a/role", 0);
  g_assert_true (swarf_widget_test_shows (find_row (f, "axis.a/max-velocity"), "in/s"));
  type (f, "axis.a/max", "10");
  apply_and_close (f);
  g_assert_cmpfloat (f->applied->axes[SWARF_AXIS_A].max, ==, 254.0);
}

#define SLOW "[axis.x]\nmax-velocity=50\n[axis.y]\nmax-velocity=50\n[axis.z]\nmax-velocity=50\n"

static const struct {
  const char *path;
  void (*run) (Fixture *f, gconstpointer data);
  const char *more_profile;
} tests[] = {
  { "/settings/every-setting", test_every_setting },
  { "/settings/inches", test_inches },
  { "/settings/stepper-spindle", test_stepper_spindle },
  { "/settings/units-change-no-value", test_units_change_no_value },
  { "/settings/current", test_current_follows_output, "[machine]\ndevice=ez4axis:/dev/old\n" SLOW },
  { "/settings/bad-outputs", test_bad_outputs, "[machine]\ndevice=ace-g3:/dev/old\n" SLOW },
  { "/settings/role", test_role_sets_units, "[axis.a]\n" },
  { "/settings/revert", test_revert },
  { "/settings/step-rate", test_step_rate, "[machine]\ndevice=toad4:/dev/old\n[toad4]\nfirmware=2.0\n" SLOW },
  { "/settings/decimal-comma", test_decimal_comma },
  { "/settings/bad-value", test_bad_value },
  { "/settings/conflict", test_conflict },
  { "/settings/refused-by-handler", test_refused_by_handler },
  { "/settings/opened-twice", test_opened_twice },
  { "/settings/close/unedited", test_close_unedited },
  { "/settings/close/asks", test_close_asks },
  { "/settings/close/applies", test_close_applies },
  { "/settings/device/typed-port", test_typed_port },
  { "/settings/device/listed-port", test_listed_port, "[machine]\ndevice=conqueror:/dev/old\n" },
  { "/settings/device/replugged-port", test_replugged_port, "[machine]\ndevice=conqueror:/dev/old\n" },
  { "/settings/device/identify-fails", test_identify_fails, "[machine]\ndevice=conqueror:/dev/old\n" },
  { "/settings/device/card-groups", test_card_groups },
  { "/settings/device/unknown", test_unknown_device, "[machine]\ndevice=acme:/dev/old\n" },
  { "/settings/small-screen", test_small_screen },
};

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  g_test_add_func ("/settings/choices-have-labels", test_choices_have_labels);
  for (gsize i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Fixture, tests[i].more_profile, set_up, tests[i].run, tear_down);
  return g_test_run ();
}
