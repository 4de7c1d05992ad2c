#include "ui/swarf-widget-test.h"

/* A text view of GTK 4.8 may lay out its last lines as it is painted, and so move its scroll bar's slider too late for
 * that frame. Every other warning fails the test. */
static GLogWriterOutput write_log (GLogLevelFlags level, const GLogField *fields, gsize n_fields, gpointer unused) {
  for (gsize i = 0; i < n_fields; i++)
    if (g_str_equal (fields[i].key, "MESSAGE") && g_str_has_prefix (fields[i].value, "Trying to snapshot GtkGizmo"))
      return G_LOG_WRITER_HANDLED;
  return g_log_writer_default (level, fields, n_fields, NULL);
}

void swarf_widget_test_init (int *argc, char ***argv) {
  g_log_set_writer_func (write_log, NULL, NULL);
  g_test_init (argc, argv, NULL);
  adw_init ();
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, NULL);
}

void swarf_widget_test_load_style (void) {
  g_autoptr (GtkCssProvider) style = gtk_css_provider_new ();
  gtk_css_provider_load_from_resource (style, "/org/swarfcnc/Swarf/style.css");
  gtk_style_context_add_provider_for_display (gdk_display_get_default (), GTK_STYLE_PROVIDER (style),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

GtkWindow *swarf_widget_test_show (GtkWidget *widget) {
  GtkWindow *window =
      g_object_new (GTK_TYPE_WINDOW, "child", widget, "default-width", 480, "default-height", 360, NULL);

  gtk_window_present (window);
  swarf_widget_test_wait_for (gtk_widget_get_width (widget) > 0);
  swarf_widget_test_run_frame (widget);
  return window;
}

void swarf_widget_test_count (guint *count) {
  (*count)++;
}

void swarf_widget_test_run_frame (GtkWidget *widget) {
  GdkFrameClock *clock = gtk_widget_get_frame_clock (widget);
  guint n_frames = 0;
  gulong handler = g_signal_connect_swapped (clock, "after-paint", G_CALLBACK (swarf_widget_test_count), &n_frames);

  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
  swarf_widget_test_wait_for (n_frames > 0);
  g_signal_handler_disconnect (clock, handler);
}

gpointer swarf_widget_test_find (gpointer root, GType type, const char *name) {
  gpointer found = NULL;

  if (G_TYPE_CHECK_INSTANCE_TYPE (root, type) && (name == NULL || g_str_equal (gtk_widget_get_name (root), name)))
    return root;
  for (GtkWidget *child = gtk_widget_get_first_child (root); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = swarf_widget_test_find (child, type, name);
  return found;
}

gboolean swarf_widget_test_shows (gpointer root, const char *text) {
  if (GTK_IS_LABEL (root))
    return gtk_widget_get_mapped (root) && g_str_equal (gtk_label_get_text (root), text);
  for (GtkWidget *child = gtk_widget_get_first_child (root); child != NULL; child = gtk_widget_get_next_sibling (child))
    if (swarf_widget_test_shows (child, text))
      return TRUE;
  return FALSE;
}
