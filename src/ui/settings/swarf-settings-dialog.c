#include "ui/settings/swarf-settings-dialog.h"

#include <glib/gi18n-lib.h>

#include "ui/settings/swarf-device-page.h"
#include "ui/settings/swarf-setting-row.h"

struct _SwarfSettingsDialog {
  AdwWindow parent_instance;
  GtkInfoBar *refusal_bar;
  GtkLabel *refusal_label;
  GtkStack *pages, *axes;
  SwarfDevicePage *device_page;
  AdwPreferencesPage *machine_page;

  SwarfProfile *draft; /* The rows change it, so it is never handed out. Its device stays the original. */
  GPtrArray *rows;     /* SwarfSettingRow, borrowed. */
  GtkWindow *question; /* Weak. */
};

G_DEFINE_FINAL_TYPE (SwarfSettingsDialog, swarf_settings_dialog, ADW_TYPE_WINDOW)

static guint apply_signal;

static const struct {
  const char *group, *title;
} group_titles[] = {
  { "rotary", N_ ("Rotary axis") },
  { "machine", N_ ("Machine") },
  { "gcode", N_ ("G-code") },
  { "motion", N_ ("Motion") },
  { "spindle", N_ ("Spindle") },
  { "job", N_ ("Hold and Resume") },
  { "programs", N_ ("Programs") },
  { "tool-change-area", N_ ("Tool-Change Area") },
  { "handwheel", N_ ("Handwheel") },
  { "panel", N_ ("Buttons on the Machine") },
  { "simulator", N_ ("Simulator") },
  { "probe", N_ ("Probe") },
  { "tool-setter", N_ ("Tool Setter") },
  { "tool-change", N_ ("Tool Change") },
};

static gboolean is_edited (SwarfSettingsDialog *self) {
  g_autofree char *spec = swarf_device_page_dup_spec (self->device_page);

  for (guint i = 0; i < self->rows->len; i++)
    if (swarf_setting_row_is_edited (self->rows->pdata[i]))
      return TRUE;
  return !g_str_equal (spec, self->draft->device);
}

static void review (SwarfSettingsDialog *self) {
  g_autoptr (GError) conflict = NULL;

  swarf_profile_validate (self->draft, &conflict);
  for (guint i = 0; i < self->rows->len; i++)
    swarf_setting_row_consider_conflict (self->rows->pdata[i], conflict);
  gtk_info_bar_set_revealed (self->refusal_bar, FALSE);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "settings.apply", is_edited (self));
}

/* Returns FALSE. Turns to the field at fault, if there is one. */
static gboolean refuse (SwarfSettingsDialog *self, const char *reason, GtkWidget *field) {
  g_autofree char *text = g_strdup_printf (_ ("Not applied: %s"), reason);

  gtk_label_set_text (self->refusal_label, text);
  gtk_info_bar_set_revealed (self->refusal_bar, TRUE);
  for (GtkWidget *child = field; child != NULL; child = gtk_widget_get_parent (child))
    if (GTK_IS_STACK (gtk_widget_get_parent (child)))
      gtk_stack_set_visible_child (GTK_STACK (gtk_widget_get_parent (child)), child);
  if (field != NULL)
    gtk_widget_grab_focus (field);
  return FALSE;
}

static gboolean check_fields (SwarfSettingsDialog *self) {
  const char *problem = swarf_device_page_get_problem (self->device_page);

  if (problem != NULL)
    return refuse (self, problem, GTK_WIDGET (self->device_page));
  for (guint i = 0; i < self->rows->len; i++) {
    problem = swarf_setting_row_get_problem (self->rows->pdata[i]);
    /* A value that is bad, in the group of a card that is no longer chosen, never got into the draft. */
    if (problem != NULL && gtk_widget_is_visible (self->rows->pdata[i]))
      return refuse (self, problem, self->rows->pdata[i]);
  }
  return TRUE;
}

static const SwarfSetting *get_device_setting (void) {
  return swarf_settings_find ("machine", "device");
}

static gboolean offer_profile (SwarfSettingsDialog *self) {
  g_autoptr (SwarfProfile) profile = swarf_profile_copy (self->draft);
  g_autofree char *spec = swarf_device_page_dup_spec (self->device_page);
  g_autofree char *reason = NULL;
  g_autoptr (GError) error = NULL;

  if (!swarf_setting_set_value (get_device_setting (), profile, SWARF_AXIS_X, spec, &error))
    return refuse (self, error->message, GTK_WIDGET (self->device_page));
  if (!swarf_profile_validate (profile, &error))
    return refuse (self, error->message, NULL);
  g_signal_emit (self, apply_signal, 0, profile, &reason);
  return reason == NULL || refuse (self, reason, NULL);
}

static void apply (SwarfSettingsDialog *self) {
  if (check_fields (self) && offer_profile (self))
    gtk_window_destroy (GTK_WINDOW (self));
}

static void activate_apply (GtkWidget *widget, const char *action, GVariant *unused) {
  apply (SWARF_SETTINGS_DIALOG (widget));
}

static void take_answer (SwarfSettingsDialog *self, const char *answer, GtkWindow *question) {
  /* The question outlives this call, and GTK 4.8 would leave it pointing at a parent that is gone. */
  gtk_window_set_transient_for (question, NULL);
  g_clear_weak_pointer (&self->question);
  if (g_str_equal (answer, "apply"))
    apply (self);
  else if (g_str_equal (answer, "discard"))
    gtk_window_destroy (GTK_WINDOW (self));
}

static GtkWindow *make_question (SwarfSettingsDialog *self) {
  AdwMessageDialog *question = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
      GTK_WINDOW (self), _ ("Apply the Changes?"), _ ("The settings that you changed have not been applied.")));

  adw_message_dialog_add_responses (question, "keep", _ ("_Keep Editing"), "discard", _ ("_Discard"), "apply",
                                    _ ("_Apply"), NULL);
  adw_message_dialog_set_response_appearance (question, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (question, "apply", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (question, "keep");
  adw_message_dialog_set_close_response (question, "keep");
  g_signal_connect_object (question, "response", G_CALLBACK (take_answer), self, G_CONNECT_SWAPPED);
  return GTK_WINDOW (question);
}

/* Answers a request to close this window or its parent. */
static gboolean hold_for_edits (SwarfSettingsDialog *self) {
  if (!is_edited (self))
    return GDK_EVENT_PROPAGATE;
  if (self->question == NULL)
    g_set_weak_pointer (&self->question, make_question (self));
  gtk_window_present (self->question);
  return GDK_EVENT_STOP;
}

static void add_row (SwarfSettingsDialog *self, AdwPreferencesGroup *group, const SwarfSetting *setting,
                     SwarfAxis axis) {
  SwarfSettingRow *row = swarf_setting_row_new (setting, axis, self->draft);

  g_signal_connect_swapped (row, "changed", G_CALLBACK (review), self);
  adw_preferences_group_add (group, GTK_WIDGET (row));
  g_ptr_array_add (self->rows, row);
}

static AdwPreferencesGroup *add_group (AdwPreferencesPage *page, const char *title) {
  AdwPreferencesGroup *group = g_object_new (ADW_TYPE_PREFERENCES_GROUP, "title", title, NULL);

  adw_preferences_page_add (page, group);
  return group;
}

static void add_axis_page (SwarfSettingsDialog *self, SwarfAxis axis) {
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);
  g_autofree char *title = g_strdup_printf (_ ("%c Axis"), SWARF_AXIS_LETTERS[axis]);
  GtkWidget *page = adw_preferences_page_new ();
  AdwPreferencesGroup *group = add_group (ADW_PREFERENCES_PAGE (page), "");

  for (gsize i = 0; i < n_settings; i++)
    if (swarf_setting_is_per_axis (&settings[i]))
      add_row (self, group, &settings[i], axis);
  gtk_stack_add_titled (self->axes, page, NULL, title);
}

static const char *get_group_title (const char *group) {
  for (gsize i = 0; i < G_N_ELEMENTS (group_titles); i++)
    if (g_str_equal (group_titles[i].group, group))
      return _ (group_titles[i].title);
  return group;
}

/* The Machine page takes every group that is not a card's, so that none can be left out. */
static AdwPreferencesGroup *make_group (SwarfSettingsDialog *self, const char *name) {
  AdwPreferencesGroup *group = swarf_device_page_ensure_group (self->device_page, name);

  return group != NULL ? group : add_group (self->machine_page, get_group_title (name));
}

static void fill_groups (SwarfSettingsDialog *self) {
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);
  AdwPreferencesGroup *group = NULL;
  const char *group_name = NULL;

  for (const SwarfSetting *setting = settings; setting < settings + n_settings; setting++) {
    if (swarf_setting_is_per_axis (setting) || setting == get_device_setting ())
      continue;
    if (g_strcmp0 (setting->group, group_name) != 0)
      group = make_group (self, setting->group);
    group_name = setting->group;
    add_row (self, group, setting, SWARF_AXIS_X);
  }
}

static SwarfSettingsDialog *find_open_dialog (GtkWindow *parent) {
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (const GList *link = windows; link != NULL; link = link->next)
    if (SWARF_IS_SETTINGS_DIALOG (link->data) && gtk_window_get_transient_for (link->data) == parent)
      return link->data;
  return NULL;
}

static SwarfSettingsDialog *make_dialog (GtkWindow *parent, const SwarfProfile *profile) {
  SwarfSettingsDialog *self = g_object_new (SWARF_TYPE_SETTINGS_DIALOG, "transient-for", parent, NULL);
  g_autoptr (GtkWindowGroup) own_group = gtk_window_group_new ();

  /* Neither this window nor its question may block the parent, which has the Stop button. */
  gtk_window_group_add_window (own_group, GTK_WINDOW (self));
  if (parent != NULL)
    g_signal_connect_object (parent, "close-request", G_CALLBACK (hold_for_edits), self, G_CONNECT_SWAPPED);
  g_signal_connect (self, "close-request", G_CALLBACK (hold_for_edits), NULL);

  self->draft = swarf_profile_copy (profile);
  swarf_device_page_set_profile (self->device_page, self->draft);
  for (SwarfAxis axis = 0; axis < SWARF_N_AXES; axis++)
    add_axis_page (self, axis);
  fill_groups (self);
  review (self);
  return self;
}

SwarfSettingsDialog *swarf_settings_dialog_new (GtkWindow *parent, const SwarfProfile *profile, const char *page) {
  SwarfSettingsDialog *self = find_open_dialog (parent);

  if (self == NULL)
    self = make_dialog (parent, profile);
  gtk_stack_set_visible_child_name (self->pages, page);
  return self;
}

void swarf_settings_dialog_set_station (SwarfSettingsDialog *self, SwarfStation *station) {
  swarf_port_finder_set_station (swarf_device_page_get_finder (self->device_page), station);
}

static void swarf_settings_dialog_finalize (GObject *object) {
  SwarfSettingsDialog *self = SWARF_SETTINGS_DIALOG (object);

  g_clear_weak_pointer (&self->question);
  g_clear_pointer (&self->draft, swarf_profile_unref);
  g_ptr_array_unref (self->rows);
  G_OBJECT_CLASS (swarf_settings_dialog_parent_class)->finalize (object);
}

static void swarf_settings_dialog_class_init (SwarfSettingsDialogClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  g_autoptr (GtkCssProvider) style = gtk_css_provider_new ();

  gtk_css_provider_load_from_resource (style, "/org/swarfcnc/Swarf/settings/swarf-settings.css");
  gtk_style_context_add_provider_for_display (gdk_display_get_default (), GTK_STYLE_PROVIDER (style),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
  G_OBJECT_CLASS (klass)->finalize = swarf_settings_dialog_finalize;
  apply_signal = g_signal_new ("apply", SWARF_TYPE_SETTINGS_DIALOG, G_SIGNAL_RUN_LAST, 0,
                               g_signal_accumulator_first_wins, NULL, NULL, G_TYPE_STRING, 1, G_TYPE_POINTER);
  g_type_ensure (SWARF_TYPE_DEVICE_PAGE);
  gtk_widget_class_set_template_from_resource (widget_class, "/org/swarfcnc/Swarf/settings/swarf-settings-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SwarfSettingsDialog, refusal_bar);
  gtk_widget_class_bind_template_child (widget_class, SwarfSettingsDialog, refusal_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfSettingsDialog, pages);
  gtk_widget_class_bind_template_child (widget_class, SwarfSettingsDialog, axes);
  gtk_widget_class_bind_template_child (widget_class, SwarfSettingsDialog, device_page);
  gtk_widget_class_bind_template_child (widget_class, SwarfSettingsDialog, machine_page);
  gtk_widget_class_bind_template_callback (widget_class, review);
  gtk_widget_class_install_action (widget_class, "settings.apply", NULL, activate_apply);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void swarf_settings_dialog_init (SwarfSettingsDialog *self) {
  self->rows = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
