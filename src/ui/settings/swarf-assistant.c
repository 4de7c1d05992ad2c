#include "ui/settings/swarf-assistant.h"

#include <glib/gi18n-lib.h>

#include "core/commission/swarf-presets.h"
#include "core/commission/swarf-profile-shelf.h"
#include "devices/swarf-devices.h"
#include "ui/settings/swarf-device-page.h"
#include "ui/settings/swarf-settings-dialog.h"
#include "ui/settings/swarf-settings-page.h"
#include "ui/settings/swarf-tool-rows.h"
#include "ui/widgets/swarf-widgets.h"

static const struct {
  const char *page, *title, *remark;
} steps[] = {
  { "preset", N_ ("Kind of Machine"), N_ ("Choose the nearest. To try Swarf on the simulator, cancel.") },
  { "basics", N_ ("Name and Units"), N_ ("You can change all of this later in the settings.") },
  { "connection", N_ ("Card"),
    N_ ("No card has been tried on real hardware. Keep a wired emergency stop within reach.") },
  { "first-motors", N_ ("Motors"),
    N_ ("These are guesses. Check each axis, and make your first moves with no tool fitted.") },
};

struct _SwarfAssistant {
  AdwWindow parent_instance;
  AdwWindowTitle *title;
  GtkButton *next_button;
  GtkLabel *remark;
  GtkStack *pages;
  AdwPreferencesGroup *presets;

  SwarfStation *station;
  SwarfDraft *draft;
  SwarfDevicePage *device_page;
  GPtrArray *rows; /* SwarfSettingRow, borrowed. */
  guint step;
};

G_DEFINE_FINAL_TYPE (SwarfAssistant, swarf_assistant, ADW_TYPE_WINDOW)

static gboolean is_last (const SwarfAssistant *self) {
  return self->step + 1 == G_N_ELEMENTS (steps);
}

static void remark (SwarfAssistant *self, gboolean is_problem, const char *text) {
  gtk_label_set_text (self->remark, text);
  swarf_widget_set_class (self->remark, "error", is_problem);
}

static void go_to (SwarfAssistant *self, guint step) {
  g_autofree char *count = g_strdup_printf (_ ("Step %u of %u"), step + 1, (guint)G_N_ELEMENTS (steps));

  self->step = step;
  gtk_stack_set_visible_child_name (self->pages, steps[step].page);
  adw_window_title_set_title (self->title, _ (steps[step].title));
  adw_window_title_set_subtitle (self->title, count);
  remark (self, FALSE, _ (steps[step].remark));
  gtk_button_set_label (self->next_button, is_last (self) ? _ ("_Finish") : _ ("_Next"));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "assistant.back", step > 0);
}

static const char *find_problem (SwarfAssistant *self) {
  GtkWidget *page = gtk_stack_get_visible_child (self->pages);

  if (page == GTK_WIDGET (self->device_page) && swarf_device_page_get_problem (self->device_page) != NULL)
    return swarf_device_page_get_problem (self->device_page);
  for (guint i = 0; i < self->rows->len; i++) {
    GtkWidget *row = self->rows->pdata[i];
    if (gtk_widget_is_ancestor (row, page) && gtk_widget_is_visible (row) &&
        swarf_setting_row_get_problem (SWARF_SETTING_ROW (row)) != NULL)
      return swarf_setting_row_get_problem (SWARF_SETTING_ROW (row));
  }
  return NULL;
}

static gboolean finish (SwarfAssistant *self, GError **error) {
  g_autoptr (SwarfProfile) profile = swarf_profile_copy (swarf_draft_get_profile (self->draft));

  if (!swarf_profile_validate (profile, error) || !swarf_station_can_reconnect (self->station, error) ||
      !swarf_settings_dialog_close (gtk_window_get_transient_for (GTK_WINDOW (self)), error))
    return FALSE;
  g_autoptr (SwarfDevice) trial = swarf_devices_create (profile->device, profile, error);
  g_autofree char *path = trial != NULL ? swarf_profile_shelf_add (profile, error) : NULL;
  return path != NULL && swarf_station_switch_profile (self->station, path, error);
}

static void go_on (GtkWidget *widget, const char *action, GVariant *unused) {
  SwarfAssistant *self = SWARF_ASSISTANT (widget);
  const char *problem = find_problem (self);
  g_autoptr (GError) error = NULL;

  if (problem != NULL)
    remark (self, TRUE, problem);
  else if (!is_last (self))
    go_to (self, self->step + 1);
  else if (finish (self, &error))
    gtk_window_destroy (GTK_WINDOW (self));
  else if (error != NULL)
    remark (self, TRUE, error->message);
}

static void go_back (GtkWidget *widget, const char *action, GVariant *unused) {
  go_to (SWARF_ASSISTANT (widget), SWARF_ASSISTANT (widget)->step - 1);
}

static void take_preset (GtkCheckButton *button, gpointer preset) {
  SwarfAssistant *self = SWARF_ASSISTANT (gtk_widget_get_root (GTK_WIDGET (button)));
  g_autoptr (SwarfProfile) profile = swarf_preset_dup_profile (preset);

  if (!gtk_check_button_get_active (button))
    return;
  swarf_draft_replace (self->draft, profile);
  swarf_draft_note_applied (self->draft);
}

static void add_presets (SwarfAssistant *self) {
  GtkWidget *first = NULL;

  for (const SwarfPreset *preset = swarf_presets; preset < swarf_presets + SWARF_N_PRESETS; preset++) {
    AdwActionRow *row = swarf_tool_row_new (_ (preset->label), _ (preset->help));
    GtkWidget *button =
        g_object_new (GTK_TYPE_CHECK_BUTTON, "name", preset->label, "group", first, "active", first == NULL, NULL);
    first = first != NULL ? first : button;
    adw_action_row_add_prefix (row, button);
    adw_action_row_set_activatable_widget (row, button);
    adw_preferences_group_add (self->presets, GTK_WIDGET (row));
    g_signal_connect (button, "toggled", G_CALLBACK (take_preset), (gpointer)preset);
  }
}

SwarfAssistant *swarf_assistant_new (GtkWindow *parent, SwarfStation *station) {
  SwarfAssistant *self = g_object_new (SWARF_TYPE_ASSISTANT, "transient-for", parent, NULL);
  g_autoptr (SwarfProfile) profile = swarf_preset_dup_profile (&swarf_presets[0]);

  /* The draft gets no station, as that is still another machine's. */
  self->station = g_object_ref (station);
  self->draft = swarf_draft_new (profile, NULL);
  self->device_page = g_object_new (SWARF_TYPE_DEVICE_PAGE, NULL);
  swarf_device_page_set_draft (self->device_page, self->draft, self->rows);
  add_presets (self);
  for (gsize i = 1; i < G_N_ELEMENTS (steps); i++)
    gtk_stack_add_named (
        self->pages,
        g_str_equal (steps[i].page, "connection")
            ? GTK_WIDGET (self->device_page)
            : swarf_settings_page_new (swarf_assistant_sections, steps[i].page, self->draft, self->rows),
        steps[i].page);
  go_to (self, 0);
  return self;
}

static void swarf_assistant_finalize (GObject *object) {
  SwarfAssistant *self = SWARF_ASSISTANT (object);

  g_clear_object (&self->station);
  g_clear_object (&self->draft);
  g_ptr_array_unref (self->rows);
  G_OBJECT_CLASS (swarf_assistant_parent_class)->finalize (object);
}

static void swarf_assistant_class_init (SwarfAssistantClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = swarf_assistant_finalize;
  /* It loads the style that they share. */
  g_type_class_unref (g_type_class_ref (SWARF_TYPE_SETTINGS_DIALOG));
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("settings/swarf-assistant.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfAssistant, title);
  gtk_widget_class_bind_template_child (widget_class, SwarfAssistant, next_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfAssistant, remark);
  gtk_widget_class_bind_template_child (widget_class, SwarfAssistant, pages);
  gtk_widget_class_bind_template_child (widget_class, SwarfAssistant, presets);
  gtk_widget_class_install_action (widget_class, "assistant.next", NULL, go_on);
  gtk_widget_class_install_action (widget_class, "assistant.back", NULL, go_back);
}

static void swarf_assistant_init (SwarfAssistant *self) {
  self->rows = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
