#include "ui/window/swarf-safety-keys.h"

#include "ui/jog/swarf-key-repeat.h"

#define DATA_KEY "swarf-safety-keys"

typedef struct {
  SwarfEscapeFunc on_escape;
  guint held_keycode; /* Only the key that went down last repeats. */
} SafetyKeys;

static SafetyKeys *get_keys (GtkWindow *main_window) {
  return g_object_get_data (G_OBJECT (main_window), DATA_KEY);
}

static gboolean can_start_something (guint keyval, GtkWidget *focus) {
  gboolean presses = keyval == GDK_KEY_Return || keyval == GDK_KEY_KP_Enter || keyval == GDK_KEY_space;
  return (keyval >= GDK_KEY_F1 && keyval <= GDK_KEY_F12) || (presses && GTK_IS_BUTTON (focus));
}

static gboolean on_event (GtkEventController *controller, GdkEvent *event, GtkWindow *main_window) {
  SafetyKeys *keys = get_keys (main_window);
  GdkEventType type = gdk_event_get_event_type (event);
  if (type == GDK_KEY_RELEASE && gdk_key_event_get_keycode (event) == keys->held_keycode)
    keys->held_keycode = 0;
  if (type != GDK_KEY_PRESS)
    return GDK_EVENT_PROPAGATE;
  guint keyval = gdk_key_event_get_keyval (event);
  gboolean is_repeat = gdk_key_event_get_keycode (event) == keys->held_keycode || swarf_key_is_repeat (event);
  keys->held_keycode = gdk_key_event_get_keycode (event);
  /* The key goes on its way, so it also closes a menu or a dialog. */
  if (keyval == GDK_KEY_Escape)
    keys->on_escape (main_window);
  GtkWindow *window = GTK_WINDOW (gtk_event_controller_get_widget (controller));
  return is_repeat && can_start_something (keyval, gtk_window_get_focus (window));
}

/* The release goes to whichever window has the focus by then. */
static void on_active_changed (GtkWindow *main_window) {
  get_keys (main_window)->held_keycode = 0;
}

/* Not a key controller: one that has swallowed a repeat also swallows the release, which ends a jog. */
static void listen_to (GtkWindow *main_window, GtkWidget *window) {
  GtkEventController *controller = gtk_event_controller_legacy_new ();
  gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_CAPTURE);
  g_signal_connect_object (controller, "event", G_CALLBACK (on_event), main_window, 0);
  g_signal_connect_object (window, "notify::is-active", G_CALLBACK (on_active_changed), main_window, G_CONNECT_SWAPPED);
  gtk_widget_add_controller (window, controller);
}

static void on_windows_changed (GListModel *windows, guint position, guint n_removed, guint n_added,
                                GtkWindow *main_window) {
  for (guint i = 0; i < n_added; i++) {
    g_autoptr (GtkWidget) window = g_list_model_get_item (windows, position + i);
    listen_to (main_window, window);
  }
}

void swarf_safety_keys_attach (GtkWindow *main_window, SwarfEscapeFunc on_escape) {
  SafetyKeys *keys = g_new0 (SafetyKeys, 1);
  keys->on_escape = on_escape;
  g_object_set_data_full (G_OBJECT (main_window), DATA_KEY, keys, g_free);
  swarf_key_repeat_watch (gtk_widget_get_display (GTK_WIDGET (main_window)));
  listen_to (main_window, GTK_WIDGET (main_window));
  g_signal_connect_object (gtk_window_get_toplevels (), "items-changed", G_CALLBACK (on_windows_changed), main_window,
                           0);
}
