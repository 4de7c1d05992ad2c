#include "ui/window/swarf-popover-escape.h"

#define DATA_KEY "swarf-popover-escape"

typedef struct {
  SwarfEscapeFunc on_escape;
  gulong hook;
} PopoverEscape;

static guint get_map_signal (void) {
  return g_signal_lookup ("map", GTK_TYPE_WIDGET);
}

static gboolean on_pressed (GtkWindow *main_window, guint keyval) {
  const PopoverEscape *self = g_object_get_data (G_OBJECT (main_window), DATA_KEY);
  if (keyval == GDK_KEY_Escape)
    self->on_escape (main_window);
  return GDK_EVENT_PROPAGATE;
}

/* GTK makes many popovers itself, such as an entry's menu, and keeps no list of them. */
static gboolean on_any_map (GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer main_window) {
  GObject *widget = g_value_get_object (values);
  if (GTK_IS_POPOVER (widget) && g_object_get_data (widget, DATA_KEY) == NULL) {
    GtkEventController *controller = gtk_event_controller_key_new ();
    gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_CAPTURE);
    g_signal_connect_object (controller, "key-pressed", G_CALLBACK (on_pressed), main_window, G_CONNECT_SWAPPED);
    gtk_widget_add_controller (GTK_WIDGET (widget), controller);
    g_object_set_data (widget, DATA_KEY, controller);
  }
  return TRUE;
}

static void detach (gpointer data) {
  g_autofree PopoverEscape *self = data;
  g_signal_remove_emission_hook (get_map_signal (), self->hook);
}

void swarf_popover_escape_attach (GtkWindow *main_window, SwarfEscapeFunc on_escape) {
  PopoverEscape *self = g_new (PopoverEscape, 1);
  *self =
      (PopoverEscape){ on_escape, g_signal_add_emission_hook (get_map_signal (), 0, on_any_map, main_window, NULL) };
  g_object_set_data_full (G_OBJECT (main_window), DATA_KEY, self, detach);
}
