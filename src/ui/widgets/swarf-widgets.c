#include "ui/widgets/swarf-widgets.h"

#include <math.h>

#define SHIELD_MS 500

void swarf_widget_set_class (gpointer widget, const char *css_class, gboolean is_set) {
  (is_set ? gtk_widget_add_css_class : gtk_widget_remove_css_class) (widget, css_class);
}

void swarf_widget_choose_class (gpointer widget, const char *const *classes, const char *chosen) {
  for (; *classes != NULL; classes++)
    swarf_widget_set_class (widget, *classes, g_strcmp0 (*classes, chosen) == 0);
}

void swarf_widget_set_description (gpointer widget, const char *text) {
  gtk_widget_set_tooltip_text (widget, text);
  gtk_accessible_update_property (widget, GTK_ACCESSIBLE_PROPERTY_LABEL, text, -1);
}

static gboolean lower_shield (gpointer widget) {
  gtk_widget_set_can_target (widget, TRUE);
  return G_SOURCE_REMOVE;
}

static void free_timer (gpointer timer) {
  g_source_destroy (timer);
  g_source_unref (timer);
}

void swarf_widget_shield (gpointer widget) {
  GSource *timer = g_timeout_source_new (SHIELD_MS);
  g_source_set_callback (timer, lower_shield, widget, NULL);
  g_source_attach (timer, NULL);
  g_object_set_data_full (widget, "swarf-shield", timer, free_timer);
  gtk_widget_set_can_target (widget, FALSE);
}

static void give_focus_back (GtkPopover *popover, GtkWidget *before) {
  g_signal_handlers_disconnect_by_func (popover, give_focus_back, before);
  if (gtk_widget_get_mapped (before))
    gtk_widget_grab_focus (before);
}

void swarf_popover_open (GtkPopover *popover, GtkWidget *first) {
  GtkWidget *before = gtk_root_get_focus (gtk_widget_get_root (GTK_WIDGET (popover)));
  if (before != NULL && !gtk_widget_get_visible (GTK_WIDGET (popover)))
    g_signal_connect_object (popover, "closed", G_CALLBACK (give_focus_back), before, 0);
  gtk_popover_popup (popover);
  gtk_widget_grab_focus (first);
}

void swarf_label_printf (GtkLabel *label, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  gtk_label_set_text (label, text);
}

char *swarf_duration_to_string (double time_s) {
  guint seconds = (guint)ceil (CLAMP (time_s, 0.0, G_MAXINT));
  if (seconds < 3600)
    return g_strdup_printf ("%u:%02u", seconds / 60, seconds % 60);
  return g_strdup_printf ("%u:%02u:%02u", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

gboolean swarf_has_modal_dialog (void) {
  GListModel *windows = gtk_window_get_toplevels ();
  for (guint i = 0; i < g_list_model_get_n_items (windows); i++) {
    g_autoptr (GtkWindow) window = g_list_model_get_item (windows, i);
    if (gtk_window_get_modal (window) && gtk_widget_get_visible (GTK_WIDGET (window)))
      return TRUE;
  }
  return FALSE;
}

gpointer swarf_window_find_dialog (GtkWindow *parent, GType type) {
  g_autoptr (GList) windows = gtk_window_list_toplevels ();
  for (const GList *link = windows; link != NULL; link = link->next)
    if (G_TYPE_CHECK_INSTANCE_TYPE (link->data, type) && gtk_window_get_transient_for (link->data) == parent)
      return link->data;
  return NULL;
}

void swarf_window_put_beside (GtkWindow *dialog, GtkWindow *parent) {
  g_autoptr (GtkWindowGroup) own_group = gtk_window_group_new ();
  gtk_window_set_transient_for (dialog, parent);
  gtk_window_set_destroy_with_parent (dialog, TRUE);
  gtk_window_group_add_window (own_group, dialog);
}

static void take_back_machine_actions (GtkWidget *dialog) {
  gtk_widget_insert_action_group (dialog, "machine", NULL);
}

void swarf_window_lend_machine_actions (GtkWindow *dialog, GActionGroup *actions) {
  gtk_widget_insert_action_group (GTK_WIDGET (dialog), "machine", actions);
  g_signal_connect (dialog, "unrealize", G_CALLBACK (take_back_machine_actions), NULL);
}
