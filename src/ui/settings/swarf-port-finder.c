#include "ui/settings/swarf-port-finder.h"

#include <glib/gi18n-lib.h>

#include "devices/ports/swarf-identify.h"
#include "devices/ports/swarf-replug.h"
#include "ui/widgets/swarf-widgets.h"

/* The machine gives a card a second to switch its outputs off before it closes the port. */
#define HANDING_OVER_US 3000000
#define RETRY_US 100000

struct _SwarfPortFinder {
  AdwPreferencesGroup parent_instance;
  GtkToggleButton *replug_button, *identify_button;
  GtkLabel *note;
  GtkListBox *list;

  GtkEditable *entry; /* The page's, which outlives this. */
  SwarfProfile *profile;
  SwarfStation *station; /* May be NULL. */
  const SwarfCard *card;
  GPtrArray *ports;
  char *listed; /* All that the rows say, to tell when they must be made anew. */
  guint timer_id;
  gboolean is_listing;
  SwarfReplug *replug;       /* NULL unless the operator is replugging. */
  GCancellable *identifying; /* NULL unless a thread is at it, or has yet to say that it has given up. */
};

G_DEFINE_FINAL_TYPE (SwarfPortFinder, swarf_port_finder, ADW_TYPE_PREFERENCES_GROUP)

static guint identified_signal;

static void say (SwarfPortFinder *self, const char *tone, const char *text) {
  gtk_label_set_text (self->note, text);
  gtk_widget_set_visible (GTK_WIDGET (self->note), text != NULL);
  swarf_widget_choose_class (self->note, (const char *const[]){ "accent", "success", "error", NULL }, tone);
}

/* ---- The list ---- */

static gboolean suits (SwarfPortFinder *self, const SwarfPort *port) {
  return self->card != NULL && swarf_port_suits (port, self->card, self->profile);
}

static gboolean names_port (GBinding *binding, const GValue *text, GValue *is_chosen, gpointer data) {
  const SwarfPort *port = data;
  const char *name = g_value_get_string (text);
  g_value_set_boolean (is_chosen, g_str_equal (name, port->path) || g_str_equal (name, port->stable_path));
  return TRUE;
}

static char *dup_subtitle (const SwarfPort *port) {
  if (port->usb_id.vendor == 0)
    return g_strdup (port->description);
  return g_strchug (g_strdup_printf ("%s (%04x:%04x)", port->description, port->usb_id.vendor, port->usb_id.product));
}

static void add_row (SwarfPortFinder *self, const SwarfPort *port) {
  g_autofree char *subtitle = dup_subtitle (port);
  GtkWidget *row = g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "activatable", TRUE, NULL);
  GtkWidget *tick = g_object_new (GTK_TYPE_CHECK_BUTTON, "can-focus", FALSE, "can-target", FALSE, NULL);
  g_object_set (row, "title", port->path, "subtitle", subtitle, "name", port->stable_path, NULL);
  g_object_bind_property_full (self->entry, "text", tick, "active", G_BINDING_SYNC_CREATE, names_port, NULL,
                               swarf_port_copy (port), (GDestroyNotify)swarf_port_free);
  adw_action_row_add_prefix (ADW_ACTION_ROW (row), tick);
  gtk_list_box_append (self->list, row);
}

static void on_row_activated (SwarfPortFinder *self, GtkWidget *row) {
  gtk_editable_set_text (self->entry, gtk_widget_get_name (row));
}

static void fill_list (SwarfPortFinder *self) {
  g_autoptr (GString) listed = g_string_new (NULL);
  g_autoptr (GPtrArray) suitable = g_ptr_array_new ();
  for (guint i = 0; i < self->ports->len; i++) {
    SwarfPort *port = self->ports->pdata[i];
    if (!suits (self, port))
      continue;
    g_ptr_array_add (suitable, port);
    g_string_append_printf (listed, "%s %s %s\n", port->path, port->stable_path, port->description);
  }
  if (g_strcmp0 (listed->str, self->listed) == 0)
    return;
  g_free (self->listed);
  self->listed = g_strdup (listed->str);
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index (self->list, 0)) != NULL;)
    gtk_list_box_remove (self->list, GTK_WIDGET (row));
  for (guint i = 0; i < suitable->len; i++)
    add_row (self, suitable->pdata[i]);
}

/* ---- Replugging ---- */

static void on_replug_toggled (SwarfPortFinder *self) {
  g_clear_pointer (&self->replug, swarf_replug_free);
  if (gtk_toggle_button_get_active (self->replug_button))
    self->replug = swarf_replug_new ();
  say (self, "accent", self->replug != NULL ? _ ("Unplug the card, wait a second, and plug it in again.") : NULL);
}

static void take_arrivals (SwarfPortFinder *self) {
  g_autoptr (GPtrArray) arrivals = swarf_replug_dup_arrivals (self->replug, self->ports);
  for (guint i = 0; i < arrivals->len; i++) {
    const SwarfPort *port = arrivals->pdata[i];
    gboolean is_found = suits (self, port);
    g_autofree char *text = g_strdup_printf (
        is_found ? _ ("The card is on %s.") : _ ("%s has appeared, but the chosen card uses another kind of port."),
        port->path);
    if (is_found) {
      gtk_toggle_button_set_active (self->replug_button, FALSE);
      gtk_editable_set_text (self->entry, port->stable_path);
    }
    say (self, is_found ? "success" : "error", text);
    if (is_found)
      return;
  }
}

void swarf_port_finder_show_ports (SwarfPortFinder *self, GPtrArray *ports) {
  g_ptr_array_unref (self->ports);
  self->ports = g_ptr_array_ref (ports);
  fill_list (self);
  if (self->replug != NULL)
    take_arrivals (self);
}

static void list_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  g_task_return_pointer (task, swarf_port_list (), (GDestroyNotify)g_ptr_array_unref);
}

static void on_listed (GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr (GPtrArray) ports = g_task_propagate_pointer (G_TASK (result), NULL);
  g_autoptr (SwarfPortFinder) self = data;
  self->is_listing = FALSE;
  if (gtk_widget_get_mapped (GTK_WIDGET (self)))
    swarf_port_finder_show_ports (self, ports);
}

/* The widget is no task's source, as the thread might then be the one to release it. */
static gboolean look (gpointer data) {
  SwarfPortFinder *self = data;
  if (!self->is_listing) {
    g_autoptr (GTask) task = g_task_new (NULL, NULL, on_listed, g_object_ref (self));
    self->is_listing = TRUE;
    g_task_run_in_thread (task, list_in_thread);
  }
  return G_SOURCE_CONTINUE;
}

/* ---- Identifying ---- */

typedef struct {
  char *port;
  gboolean is_borrowed; /* From the station, which takes a moment to let go of it. */
  SwarfFinding finding;
} Inquiry;

static void free_inquiry (gpointer data) {
  g_free (((Inquiry *)data)->port);
  g_free (data);
}

static void identify_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  Inquiry *inquiry = data;
  GError *error = NULL;
  gint64 patient_until_us = inquiry->is_borrowed ? g_get_monotonic_time () + HANDING_OVER_US : 0;
  while (!swarf_identify_port (inquiry->port, &inquiry->finding, cancellable, &error)) {
    if (!g_error_matches (error, SWARF_ERROR, SWARF_ERROR_DEVICE) || g_get_monotonic_time () > patient_until_us) {
      g_task_return_error (task, error);
      return;
    }
    g_clear_error (&error);
    g_usleep (RETRY_US);
  }
  g_task_return_boolean (task, TRUE);
}

static void on_identified (GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr (SwarfPortFinder) self = data;
  g_autoptr (GError) error = NULL;
  const Inquiry *inquiry = g_task_get_task_data (G_TASK (result));
  gboolean is_found = g_task_propagate_boolean (G_TASK (result), &error);
  g_clear_object (&self->identifying);
  if (inquiry->is_borrowed)
    swarf_station_connect_if_cut_off (self->station);
  if (!gtk_widget_get_realized (GTK_WIDGET (self)))
    return;
  g_autofree char *text = is_found ? swarf_finding_describe (&inquiry->finding) : g_strdup (error->message);
  gtk_toggle_button_set_active (self->identify_button, FALSE);
  say (self, is_found ? "success" : "error", g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED) ? NULL : text);
  if (is_found)
    g_signal_emit (self, identified_signal, 0, inquiry->finding.card);
}

/* A card that is working is left alone. */
static gboolean answer_at_once (SwarfPortFinder *self, const char *port, gboolean is_held) {
  const SwarfStatus *status = is_held ? swarf_station_get_status (self->station) : NULL;
  if (port[0] == '\0') {
    say (self, "error", _ ("Choose a port, or type its path"));
    return TRUE;
  }
  if (status == NULL || !status->is_linked)
    return FALSE;
  g_autofree char *text = g_strdup_printf (_ ("Swarf is connected to this card: %s"),
                                           status->identity != NULL ? status->identity : status->device.name);
  say (self, "success", text);
  return TRUE;
}

static void on_identify_toggled (SwarfPortFinder *self) {
  if (self->identifying != NULL || !gtk_toggle_button_get_active (self->identify_button)) {
    g_cancellable_cancel (self->identifying);
    return;
  }
  g_autofree char *port = g_strstrip (g_strdup (gtk_editable_get_text (self->entry)));
  gboolean is_held = self->station != NULL && swarf_station_holds_port (self->station, port);
  if (answer_at_once (self, port, is_held)) {
    gtk_toggle_button_set_active (self->identify_button, FALSE);
    return;
  }
  if (is_held)
    swarf_station_send (self->station, &(SwarfRequest){ SWARF_REQUEST_DISCONNECT });
  say (self, "accent", _ ("Asking the card. This can take half a minute."));
  Inquiry inquiry = { g_steal_pointer (&port), is_held };
  self->identifying = g_cancellable_new ();
  g_autoptr (GTask) task = g_task_new (NULL, self->identifying, on_identified, g_object_ref (self));
  g_task_set_task_data (task, g_memdup2 (&inquiry, sizeof inquiry), free_inquiry);
  g_task_run_in_thread (task, identify_in_thread);
}

/* What was said, or is being asked, is about the port before. */
static void on_port_changed (SwarfPortFinder *self) {
  g_cancellable_cancel (self->identifying);
  if (self->replug == NULL)
    say (self, NULL, NULL);
}

/* ---- Life ---- */

void swarf_port_finder_attach (SwarfPortFinder *self, GtkEditable *entry, SwarfProfile *profile) {
  self->entry = entry;
  self->profile = swarf_profile_ref (profile);
  g_signal_connect_object (entry, "changed", G_CALLBACK (on_port_changed), self, G_CONNECT_SWAPPED);
}

void swarf_port_finder_set_card (SwarfPortFinder *self, const SwarfCard *card) {
  self->card = card;
  fill_list (self);
}

void swarf_port_finder_set_station (SwarfPortFinder *self, SwarfStation *station) {
  g_set_object (&self->station, station);
}

static void swarf_port_finder_map (GtkWidget *widget) {
  SwarfPortFinder *self = SWARF_PORT_FINDER (widget);
  GTK_WIDGET_CLASS (swarf_port_finder_parent_class)->map (widget);
  self->timer_id = g_timeout_add (SWARF_REPLUG_PERIOD_MS, look, self);
  look (self);
}

static void swarf_port_finder_unmap (GtkWidget *widget) {
  SwarfPortFinder *self = SWARF_PORT_FINDER (widget);
  g_clear_handle_id (&self->timer_id, g_source_remove);
  g_cancellable_cancel (self->identifying);
  GTK_WIDGET_CLASS (swarf_port_finder_parent_class)->unmap (widget);
}

static void swarf_port_finder_finalize (GObject *object) {
  SwarfPortFinder *self = SWARF_PORT_FINDER (object);
  g_clear_pointer (&self->profile, swarf_profile_unref);
  g_clear_pointer (&self->replug, swarf_replug_free);
  g_clear_object (&self->station);
  g_ptr_array_unref (self->ports);
  g_free (self->listed);
  G_OBJECT_CLASS (swarf_port_finder_parent_class)->finalize (object);
}

static void swarf_port_finder_class_init (SwarfPortFinderClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = swarf_port_finder_finalize;
  widget_class->map = swarf_port_finder_map;
  widget_class->unmap = swarf_port_finder_unmap;
  identified_signal = g_signal_new ("identified", SWARF_TYPE_PORT_FINDER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                    G_TYPE_NONE, 1, G_TYPE_POINTER);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("settings/swarf-port-finder.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfPortFinder, replug_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfPortFinder, identify_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfPortFinder, note);
  gtk_widget_class_bind_template_child (widget_class, SwarfPortFinder, list);
  gtk_widget_class_bind_template_callback (widget_class, on_replug_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_identify_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_row_activated);
}

static void swarf_port_finder_init (SwarfPortFinder *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  self->ports = g_ptr_array_new ();
  GtkWidget *placeholder = g_object_new (GTK_TYPE_LABEL, "label", _ ("None found. Plug in the card and switch it on."),
                                         "wrap", TRUE, "margin-top", 18, "margin-bottom", 18, NULL);
  gtk_widget_add_css_class (placeholder, "dim-label");
  gtk_list_box_set_placeholder (self->list, placeholder);
}
