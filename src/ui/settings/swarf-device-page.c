#include "ui/settings/swarf-device-page.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "devices/swarf-devices.h"
#include "ui/settings/swarf-setting-row.h"

struct _SwarfDevicePage {
  AdwPreferencesPage parent_instance;
  AdwComboRow *card_row;
  GtkStringList *card_labels; /* Those of the table, and last the SPEC itself if it names none of them. */
  AdwActionRow *port_row;
  GtkEditable *port_entry;
  SwarfPortFinder *finder;

  GHashTable *groups; /* From SwarfCard to its AdwPreferencesGroup, borrowed. */
  GError *problem;
  SwarfDraft *draft;
  gboolean is_filling;
};

G_DEFINE_FINAL_TYPE (SwarfDevicePage, swarf_device_page, ADW_TYPE_PREFERENCES_PAGE)

static const SwarfCard *get_card (SwarfDevicePage *self) {
  return swarf_devices_get_card (adw_combo_row_get_selected (self->card_row));
}

static char *dup_spec (SwarfDevicePage *self) {
  const SwarfCard *card = get_card (self);
  g_autofree char *port = g_strstrip (g_strdup (gtk_editable_get_text (self->port_entry)));

  if (card == NULL)
    return g_strdup (gtk_string_list_get_string (self->card_labels, adw_combo_row_get_selected (self->card_row)));
  return swarf_card_needs_port (card) ? g_strconcat (card->id, ":", port, NULL) : g_strdup (card->id);
}

const char *swarf_device_page_get_problem (SwarfDevicePage *self) {
  return self->problem != NULL ? self->problem->message : NULL;
}

static void explain (AdwActionRow *row, const char *help, const char *problem) {
  adw_action_row_set_subtitle (row, problem != NULL ? problem : help);
  (problem != NULL ? gtk_widget_add_css_class : gtk_widget_remove_css_class) (GTK_WIDGET (row), "error");
}

static void show_group (gpointer card, gpointer group, gpointer self) {
  gtk_widget_set_visible (group, card == get_card (self));
}

static void check (SwarfDevicePage *self) {
  const SwarfCard *card = get_card (self);
  gboolean needs_port = card != NULL && swarf_card_needs_port (card);
  g_autofree char *spec = dup_spec (self);
  const char *port = NULL;

  g_clear_error (&self->problem);
  if (needs_port && strchr (spec, ':')[1] == '\0')
    self->problem =
        g_error_new_literal (G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT, _ ("Choose a port, or type its path"));
  else
    swarf_devices_parse_spec (spec, &port, &self->problem);

  const char *problem = swarf_device_page_get_problem (self);
  explain (ADW_ACTION_ROW (self->card_row),
           needs_port ? _ ("A real card: the machine will move") : _ ("For trying things out: nothing real moves"),
           needs_port ? NULL : problem);
  explain (self->port_row, _ ("One from below, a path, or tcp://HOST:PORT"), problem);
  gtk_widget_set_visible (GTK_WIDGET (self->port_row), needs_port);
  g_hash_table_foreach (self->groups, show_group, self);
  swarf_port_finder_set_card (self->finder, card);
}

static void report_change (SwarfDevicePage *self) {
  g_autofree char *spec = dup_spec (self);

  check (self);
  if (!self->is_filling)
    swarf_draft_set (self->draft, "machine", "device", SWARF_AXIS_X, spec, NULL);
}

static void choose_card (SwarfDevicePage *self, const SwarfCard *card) {
  guint index = 0;

  while (swarf_devices_get_card (index) != card)
    index++;
  adw_combo_row_set_selected (self->card_row, index);
}

static void fill (SwarfDevicePage *self) {
  const char *spec = swarf_draft_get_profile (self->draft)->device, *port = NULL;
  const SwarfCard *chosen = swarf_devices_parse_spec (spec, &port, NULL);
  guint n_cards = 0, n_labels = g_list_model_get_n_items (G_LIST_MODEL (self->card_labels));

  while (swarf_devices_get_card (n_cards) != NULL)
    n_cards++;
  self->is_filling = TRUE;
  gtk_string_list_splice (self->card_labels, n_cards, n_labels - n_cards,
                          (const char *[]){ chosen == NULL ? spec : NULL, NULL });
  choose_card (self, chosen);
  gtk_editable_set_text (self->port_entry, port != NULL ? port : "");
  self->is_filling = FALSE;
  check (self);
}

/* NULL if no card has the id. */
static AdwPreferencesGroup *ensure_group (SwarfDevicePage *self, const char *id) {
  const SwarfCard *card = NULL;

  for (guint i = 0; (card = swarf_devices_get_card (i)) != NULL && !g_str_equal (card->id, id); i++)
    continue;
  if (card != NULL && !g_hash_table_contains (self->groups, card)) {
    AdwPreferencesGroup *group = g_object_new (ADW_TYPE_PREFERENCES_GROUP, "title", _ (card->label), NULL);
    adw_preferences_page_add (ADW_PREFERENCES_PAGE (self), group);
    g_hash_table_insert (self->groups, (gpointer)card, group);
    show_group ((gpointer)card, group, self);
  }
  return g_hash_table_lookup (self->groups, card);
}

static void add_card_rows (SwarfDevicePage *self, GPtrArray *rows) {
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);

  for (const SwarfSetting *setting = settings; setting < settings + n_settings; setting++) {
    AdwPreferencesGroup *group = ensure_group (self, setting->group);
    if (group == NULL)
      continue;
    SwarfSettingRow *row = swarf_setting_row_new (setting, SWARF_AXIS_X, self->draft);
    adw_preferences_group_add (group, GTK_WIDGET (row));
    g_ptr_array_add (rows, row);
  }
}

void swarf_device_page_set_draft (SwarfDevicePage *self, SwarfDraft *draft, GPtrArray *rows) {
  self->draft = g_object_ref (draft);
  add_card_rows (self, rows);
  swarf_port_finder_attach (self->finder, self->port_entry, swarf_draft_get_profile (draft));
  if (swarf_draft_get_station (draft) != NULL)
    swarf_port_finder_set_station (self->finder, swarf_draft_get_station (draft));
  fill (self);
  g_signal_connect_object (draft, "reset", G_CALLBACK (fill), self, G_CONNECT_SWAPPED);
  g_signal_connect_swapped (self->card_row, "notify::selected", G_CALLBACK (report_change), self);
  g_signal_connect_swapped (self->port_entry, "changed", G_CALLBACK (report_change), self);
}

static gboolean swarf_device_page_grab_focus (GtkWidget *widget) {
  SwarfDevicePage *self = SWARF_DEVICE_PAGE (widget);
  gboolean has_port = gtk_widget_get_visible (GTK_WIDGET (self->port_row));

  return gtk_widget_grab_focus (has_port ? GTK_WIDGET (self->port_entry) : GTK_WIDGET (self->card_row));
}

static void swarf_device_page_finalize (GObject *object) {
  g_clear_error (&SWARF_DEVICE_PAGE (object)->problem);
  g_clear_object (&SWARF_DEVICE_PAGE (object)->draft);
  g_hash_table_unref (SWARF_DEVICE_PAGE (object)->groups);
  G_OBJECT_CLASS (swarf_device_page_parent_class)->finalize (object);
}

static void swarf_device_page_class_init (SwarfDevicePageClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = swarf_device_page_finalize;
  widget_class->grab_focus = swarf_device_page_grab_focus;
  g_type_ensure (SWARF_TYPE_PORT_FINDER);
  gtk_widget_class_set_template_from_resource (widget_class, "/org/swarfcnc/Swarf/settings/swarf-device-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SwarfDevicePage, card_row);
  gtk_widget_class_bind_template_child (widget_class, SwarfDevicePage, card_labels);
  gtk_widget_class_bind_template_child (widget_class, SwarfDevicePage, port_row);
  gtk_widget_class_bind_template_child (widget_class, SwarfDevicePage, port_entry);
  gtk_widget_class_bind_template_child (widget_class, SwarfDevicePage, finder);
  gtk_widget_class_bind_template_callback (widget_class, choose_card);
}

static void swarf_device_page_init (SwarfDevicePage *self) {
  self->groups = g_hash_table_new (NULL, NULL);
  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint i = 0; swarf_devices_get_card (i) != NULL; i++)
    gtk_string_list_append (self->card_labels, _ (swarf_devices_get_card (i)->label));
}
