#include "ui/settings/swarf-settings-dialog.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/profile/swarf-display.h"
#include "devices/swarf-devices.h"
#include "ui/settings/swarf-device-page.h"
#include "ui/settings/swarf-parameter-group.h"
#include "ui/settings/swarf-settings-layout.h"
#include "ui/settings/swarf-settings-page.h"
#include "ui/widgets/swarf-widgets.h"

struct _SwarfSettingsDialog {
  AdwWindow parent_instance;
  AdwWindowTitle *title;
  GtkInfoBar *refusal_bar;
  GtkLabel *refusal_label;
  GtkWidget *stop;
  GtkStack *pages;
  SwarfDevicePage *device_page;

  SwarfDraft *draft;
  GPtrArray *rows;     /* SwarfSettingRow, borrowed. */
  GtkWindow *question; /* Weak. */
};

G_DEFINE_FINAL_TYPE (SwarfSettingsDialog, swarf_settings_dialog, ADW_TYPE_WINDOW)

static guint apply_signal;

static gboolean is_edited (SwarfSettingsDialog *self) {
  for (guint i = 0; i < self->rows->len; i++)
    if (swarf_setting_row_is_edited (self->rows->pdata[i]))
      return TRUE;
  return swarf_draft_is_edited (self->draft, swarf_settings_find ("machine", "device"), SWARF_AXIS_X);
}

/* Whether taking back that edit would mend it. */
static gboolean causes (SwarfDraft *draft, const SwarfSetting *setting, SwarfAxis axis, const GError *conflict) {
  g_autoptr (SwarfProfile) without_edit = swarf_profile_copy (swarf_draft_get_profile (draft));
  g_autofree char *applied = swarf_setting_dup_value (setting, swarf_draft_get_applied (draft), axis);
  g_autoptr (GError) remaining = NULL;

  swarf_setting_set_value (setting, without_edit, axis, applied, NULL);
  return swarf_profile_validate (without_edit, &remaining) || !g_str_equal (remaining->message, conflict->message);
}

/* The figure is rounded down, so that it can be typed in as it is. */
static char *dup_speed_problem (const SwarfProfile *profile, const SwarfDevice *device, SwarfAxis axis) {
  double top_speed = swarf_card_model_get_top_speed (device != NULL ? device->info.model : NULL, &profile->axes[axis]);
  double factor = swarf_display_get_factor (profile, SWARF_UNIT_VELOCITY, axis);

  if (!profile->axes[axis].enabled || profile->axes[axis].max_velocity <= top_speed)
    return NULL;
  return g_strdup_printf (_ ("The card’s step rate allows %c at most %s %s"), SWARF_AXIS_LETTERS[axis],
                          swarf_number_short (floor (1000.0 * top_speed / factor) / 1000.0, 3).text,
                          swarf_display_get_unit (profile, SWARF_UNIT_VELOCITY, axis));
}

/* Whether it is an output or the period, and the card would take the profile but for that edit. */
static gboolean upsets_card (SwarfDraft *draft, const SwarfSetting *setting, SwarfAxis axis) {
  if (!g_strv_contains ((const char *[]){ "port", "tandem-port", "update-period", NULL }, setting->key) ||
      !swarf_draft_is_edited (draft, setting, axis))
    return FALSE;
  g_autoptr (SwarfProfile) without_edit = swarf_profile_copy (swarf_draft_get_profile (draft));
  g_autofree char *applied = swarf_setting_dup_value (setting, swarf_draft_get_applied (draft), axis);

  swarf_setting_set_value (setting, without_edit, axis, applied, NULL);
  g_autoptr (SwarfDevice) device = swarf_profile_validate (without_edit, NULL)
                                       ? swarf_devices_create (without_edit->device, without_edit, NULL)
                                       : NULL;
  return device != NULL;
}

static void mark_conflicts (SwarfSettingsDialog *self) {
  g_autoptr (SwarfProfile) profile = swarf_profile_copy (swarf_draft_get_profile (self->draft));
  g_autoptr (GError) conflict = NULL;
  g_autoptr (GError) refusal = NULL;
  SwarfDevice *device =
      swarf_profile_validate (profile, &conflict) ? swarf_devices_create (profile->device, profile, &refusal) : NULL;
  const SwarfSetting *speed = swarf_settings_find (SWARF_SETTING_GROUP_AXIS, "max-velocity");

  for (guint i = 0; i < self->rows->len; i++) {
    SwarfAxis axis = SWARF_AXIS_X;
    const SwarfSetting *setting = swarf_setting_row_get_setting (self->rows->pdata[i], &axis);
    g_autofree char *too_fast = setting == speed ? dup_speed_problem (profile, device, axis) : NULL;
    gboolean is_cause = conflict != NULL && swarf_draft_is_edited (self->draft, setting, axis) &&
                        causes (self->draft, setting, axis, conflict);
    const char *problem = refusal != NULL && upsets_card (self->draft, setting, axis) ? refusal->message : too_fast;
    swarf_setting_row_set_conflict (self->rows->pdata[i], is_cause ? conflict->message : problem);
    if (g_str_equal (setting->key, "update-period"))
      gtk_widget_set_sensitive (self->rows->pdata[i], device == NULL || device->info.intake == SWARF_INTAKE_TIMED);
  }
  g_clear_pointer (&device, swarf_device_free);
}

static char *dup_previous_path (SwarfSettingsDialog *self) {
  SwarfStation *station = swarf_draft_get_station (self->draft);

  return station != NULL ? swarf_profile_dup_previous_path (swarf_station_get_profile_path (station)) : NULL;
}

static void review (SwarfSettingsDialog *self) {
  g_autofree char *previous_path = dup_previous_path (self);
  gboolean has_edits = is_edited (self);

  mark_conflicts (self);
  gtk_info_bar_set_revealed (self->refusal_bar, FALSE);
  adw_window_title_set_subtitle (self->title,
                                 has_edits ? _ ("Not yet applied") : swarf_draft_get_applied (self->draft)->name);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "settings.apply", has_edits);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "settings.revert", has_edits);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "settings.previous",
                                 !has_edits && previous_path != NULL &&
                                     g_file_test (previous_path, G_FILE_TEST_EXISTS));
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

/* Tools have rows too. A value that is bad, of a card or an axis that is no longer in use, never got into the draft. */
static GtkWidget *find_bad_row (GtkWidget *widget) {
  GtkWidget *found = NULL;

  if (!gtk_widget_get_visible (widget))
    return NULL;
  if (SWARF_IS_SETTING_ROW (widget))
    return swarf_setting_row_get_problem (SWARF_SETTING_ROW (widget)) != NULL ? widget : NULL;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find_bad_row (child);
  return found;
}

static gboolean check_fields (SwarfSettingsDialog *self) {
  const char *problem = swarf_device_page_get_problem (self->device_page);

  if (problem != NULL)
    return refuse (self, problem, GTK_WIDGET (self->device_page));
  GtkWidget *row = find_bad_row (GTK_WIDGET (self->pages));
  return row == NULL || refuse (self, swarf_setting_row_get_problem (SWARF_SETTING_ROW (row)), row);
}

static gboolean apply (SwarfSettingsDialog *self) {
  g_autoptr (SwarfProfile) profile = swarf_profile_copy (swarf_draft_get_profile (self->draft));
  g_autofree char *reason = NULL;
  g_autoptr (GError) error = NULL;

  if (!check_fields (self))
    return FALSE;
  if (!swarf_profile_validate (profile, &error))
    return refuse (self, error->message, NULL);
  g_signal_emit (self, apply_signal, 0, profile, &reason);
  if (reason != NULL)
    return refuse (self, reason, NULL);
  swarf_draft_note_applied (self->draft);
  swarf_draft_replace (self->draft, profile);
  return TRUE;
}

static void activate_apply (GtkWidget *widget, const char *action, GVariant *unused) {
  apply (SWARF_SETTINGS_DIALOG (widget));
}

static void activate_revert (GtkWidget *widget, const char *action, GVariant *unused) {
  SwarfDraft *draft = SWARF_SETTINGS_DIALOG (widget)->draft;

  swarf_draft_replace (draft, swarf_draft_get_applied (draft));
}

static void activate_previous (GtkWidget *widget, const char *action, GVariant *unused) {
  SwarfSettingsDialog *self = SWARF_SETTINGS_DIALOG (widget);
  g_autofree char *path = dup_previous_path (self);
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfProfile) previous = swarf_profile_load (path, &error);

  if (previous != NULL)
    swarf_draft_replace (self->draft, previous);
  else
    refuse (self, error->message, NULL);
}

static void take_answer (SwarfSettingsDialog *self, const char *answer, GtkWindow *question) {
  /* The question outlives this call, and GTK 4.8 would leave it pointing at a parent that is gone. */
  gtk_window_set_transient_for (question, NULL);
  g_clear_weak_pointer (&self->question);
  if (g_str_equal (answer, "discard") || (g_str_equal (answer, "apply") && apply (self)))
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

/* On a small screen the dialog covers the window's Stop, and its tools move the machine. */
static void offer_stop (SwarfSettingsDialog *self, SwarfStation *station) {
  SwarfState state = swarf_station_get_status (station)->state;

  gtk_widget_set_visible (self->stop,
                          state != SWARF_STATE_OFF && state != SWARF_STATE_IDLE && state != SWARF_STATE_ALARM);
}

static void activate_stop (GtkWidget *widget, const char *action, GVariant *unused) {
  gtk_widget_activate_action (GTK_WIDGET (gtk_window_get_transient_for (GTK_WINDOW (widget))), "machine.stop", NULL);
}

static void add_pages (SwarfSettingsDialog *self) {
  for (const SwarfSettingsPageName *name = swarf_settings_pages; name->id != NULL; name++) {
    GtkWidget *page = swarf_settings_page_new (swarf_settings_sections, name->id, self->draft, self->rows);
    if (page != NULL)
      gtk_stack_add_titled (self->pages, page, name->id, _ (name->title));
  }
}

static SwarfSettingsDialog *make_dialog (GtkWindow *parent, const SwarfProfile *profile, SwarfStation *station) {
  SwarfSettingsDialog *self = g_object_new (SWARF_TYPE_SETTINGS_DIALOG, NULL);

  swarf_window_put_beside (GTK_WINDOW (self), parent);
  if (parent != NULL)
    g_signal_connect_object (parent, "close-request", G_CALLBACK (hold_for_edits), self, G_CONNECT_SWAPPED);
  g_signal_connect (self, "close-request", G_CALLBACK (hold_for_edits), NULL);

  self->draft = swarf_draft_new (profile, station);
  swarf_device_page_set_draft (self->device_page, self->draft, self->rows);
  add_pages (self);
  if (station != NULL) {
    adw_preferences_page_add (ADW_PREFERENCES_PAGE (self->device_page),
                              ADW_PREFERENCES_GROUP (swarf_parameter_group_new (self->draft)));
    g_signal_connect_object (station, "changed", G_CALLBACK (offer_stop), self, G_CONNECT_SWAPPED);
  }
  g_signal_connect_object (self->draft, "changed", G_CALLBACK (review), self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  review (self);
  return self;
}

SwarfSettingsDialog *swarf_settings_dialog_new (GtkWindow *parent, const SwarfProfile *profile, SwarfStation *station,
                                                const char *page) {
  SwarfSettingsDialog *self = swarf_window_find_dialog (parent, SWARF_TYPE_SETTINGS_DIALOG);

  if (self == NULL)
    self = make_dialog (parent, profile, station);
  gtk_stack_set_visible_child_name (self->pages, page);
  return self;
}

gboolean swarf_settings_dialog_close (GtkWindow *parent, GError **error) {
  SwarfSettingsDialog *self = swarf_window_find_dialog (parent, SWARF_TYPE_SETTINGS_DIALOG);

  if (self != NULL && is_edited (self))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The open settings have changes. Apply or revert them first"));
  if (self != NULL)
    gtk_window_destroy (GTK_WINDOW (self));
  return TRUE;
}

static void swarf_settings_dialog_finalize (GObject *object) {
  SwarfSettingsDialog *self = SWARF_SETTINGS_DIALOG (object);

  g_clear_weak_pointer (&self->question);
  g_clear_object (&self->draft);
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
  gtk_widget_class_bind_template_child (widget_class, SwarfSettingsDialog, title);
  gtk_widget_class_bind_template_child (widget_class, SwarfSettingsDialog, device_page);
  gtk_widget_class_bind_template_child (widget_class, SwarfSettingsDialog, stop);
  gtk_widget_class_install_action (widget_class, "settings.stop", NULL, activate_stop);
  gtk_widget_class_install_action (widget_class, "settings.apply", NULL, activate_apply);
  gtk_widget_class_install_action (widget_class, "settings.revert", NULL, activate_revert);
  gtk_widget_class_install_action (widget_class, "settings.previous", NULL, activate_previous);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void swarf_settings_dialog_init (SwarfSettingsDialog *self) {
  self->rows = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
