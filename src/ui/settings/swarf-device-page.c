#include "ui/settings/swarf-device-page.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "devices/swarf-devices.h"

struct _SwarfDevicePage {
  AdwPreferencesPage parent_instance;
  AdwComboRow *card_row;
  GtkStringList *card_labels; /* Those of the table, and last the SPEC itself if it names none of them. */
  AdwActionRow *port_row;
  GtkEditable *port_entry;
  GtkListBox *port_list;

  GError *problem;
};

G_DEFINE_FINAL_TYPE (SwarfDevicePage, swarf_device_page, ADW_TYPE_PREFERENCES_PAGE)

static guint changed_signal;

static const SwarfCard *get_card (SwarfDevicePage *self) {
  return swarf_devices_get_card (adw_combo_row_get_selected (self->card_row));
}

char *swarf_device_page_dup_spec (SwarfDevicePage *self) {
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

static void check (SwarfDevicePage *self) {
  const SwarfCard *card = get_card (self);
  gboolean needs_port = card != NULL && swarf_card_needs_port (card);
  g_autofree char *spec = swarf_device_page_dup_spec (self);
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
}

static void report_change (SwarfDevicePage *self) {
  check (self);
  g_signal_emit (self, changed_signal, 0);
}

void swarf_device_page_set_spec (SwarfDevicePage *self, const char *spec) {
  const char *port = NULL;
  const SwarfCard *chosen = swarf_devices_parse_spec (spec, &port, NULL);
  guint index = 0;

  while (swarf_devices_get_card (index) != chosen)
    index++;
  if (chosen == NULL)
    gtk_string_list_append (self->card_labels, spec);
  adw_combo_row_set_selected (self->card_row, index);
  gtk_editable_set_text (self->port_entry, port != NULL ? port : "");
  check (self);
  g_signal_connect_swapped (self->card_row, "notify::selected", G_CALLBACK (report_change), self);
  g_signal_connect_swapped (self->port_entry, "changed", G_CALLBACK (report_change), self);
}

static void choose_port (SwarfDevicePage *self, AdwPreferencesRow *row) {
  gtk_editable_set_text (self->port_entry, adw_preferences_row_get_title (row));
}

static gboolean is_port (GBinding *binding, const GValue *text, GValue *is_chosen, gpointer path) {
  g_value_set_boolean (is_chosen, g_strcmp0 (g_value_get_string (text), path) == 0);
  return TRUE;
}

void swarf_device_page_show_ports (SwarfDevicePage *self, const GPtrArray *ports) {
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index (self->port_list, 0)) != NULL;)
    gtk_list_box_remove (self->port_list, GTK_WIDGET (row));
  for (guint i = 0; i < ports->len; i++) {
    const SwarfPort *port = ports->pdata[i];
    GtkWidget *row = g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "activatable", TRUE, NULL);

    g_object_set (row, "title", port->path, "subtitle", port->description, NULL);
    GtkWidget *tick = g_object_new (GTK_TYPE_CHECK_BUTTON, "can-focus", FALSE, "can-target", FALSE, NULL);
    g_object_bind_property_full (self->port_entry, "text", tick, "active", G_BINDING_SYNC_CREATE, is_port, NULL,
                                 g_strdup (port->path), g_free);
    adw_action_row_add_prefix (ADW_ACTION_ROW (row), tick);
    gtk_list_box_append (self->port_list, row);
  }
}

static void list_ports_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  g_task_return_pointer (task, swarf_port_list (), (GDestroyNotify)g_ptr_array_unref);
}

static void take_ports (GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr (GPtrArray) ports = g_task_propagate_pointer (G_TASK (result), NULL);
  g_autoptr (SwarfDevicePage) self = data;

  if (gtk_widget_get_mapped (GTK_WIDGET (self)))
    swarf_device_page_show_ports (self, ports);
}

/* Listing opens some ports, which can block. The page is not the task's source, as the thread might then be the one
 * to release it. */
static void look_for_ports (SwarfDevicePage *self) {
  g_autoptr (GTask) task = g_task_new (NULL, NULL, take_ports, g_object_ref (self));
  g_task_run_in_thread (task, list_ports_in_thread);
}

static gboolean swarf_device_page_grab_focus (GtkWidget *widget) {
  SwarfDevicePage *self = SWARF_DEVICE_PAGE (widget);
  gboolean has_port = gtk_widget_get_visible (GTK_WIDGET (self->port_row));

  return gtk_widget_grab_focus (has_port ? GTK_WIDGET (self->port_entry) : GTK_WIDGET (self->card_row));
}

static void swarf_device_page_finalize (GObject *object) {
  g_clear_error (&SWARF_DEVICE_PAGE (object)->problem);
  G_OBJECT_CLASS (swarf_device_page_parent_class)->finalize (object);
}

static void swarf_device_page_class_init (SwarfDevicePageClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = swarf_device_page_finalize;
  widget_class->grab_focus = swarf_device_page_grab_focus;
  changed_signal =
      g_signal_new ("changed", SWARF_TYPE_DEVICE_PAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, "/org/swarfcnc/Swarf/settings/swarf-device-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SwarfDevicePage, card_row);
  gtk_widget_class_bind_template_child (widget_class, SwarfDevicePage, card_labels);
  gtk_widget_class_bind_template_child (widget_class, SwarfDevicePage, port_row);
  gtk_widget_class_bind_template_child (widget_class, SwarfDevicePage, port_entry);
  gtk_widget_class_bind_template_child (widget_class, SwarfDevicePage, port_list);
  gtk_widget_class_bind_template_callback (widget_class, choose_port);
  gtk_widget_class_bind_template_callback (widget_class, look_for_ports);
}

static void swarf_device_page_init (SwarfDevicePage *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint i = 0; swarf_devices_get_card (i) != NULL; i++)
    gtk_string_list_append (self->card_labels, _ (swarf_devices_get_card (i)->label));
}
