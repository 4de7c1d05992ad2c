#include "ui/simulation/swarf-stock-export.h"

#include <glib/gi18n-lib.h>

#define CHOOSER_KEY "swarf-stock-chooser"

typedef struct {
  SwarfSurface *surface;
  SwarfPoint origin;
  char *path;
} Order;

static void free_order (gpointer data) {
  Order *order = data;
  swarf_surface_unref (order->surface);
  g_free (order->path);
  g_free (order);
}

static void save_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable) {
  const Order *order = data;
  GError *error = NULL;
  if (swarf_surface_save_stl (order->surface, &order->origin, order->path, cancellable, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void on_saved (GObject *object, GAsyncResult *result, gpointer data) {
  g_autoptr (SwarfStation) station = data;
  const Order *order = g_task_get_task_data (G_TASK (result));
  g_autofree char *name = g_filename_display_name (order->path);
  g_autoptr (GError) error = NULL;
  if (g_task_propagate_boolean (G_TASK (result), &error))
    swarf_station_say (station, SWARF_SEVERITY_INFO, _ ("The finished part is saved as %s"), name);
  else
    swarf_station_say (station, SWARF_SEVERITY_ERROR, _ ("The finished part was not saved: %s"), error->message);
}

void swarf_stock_export_save (SwarfStation *station, SwarfSurface *surface, const SwarfPoint *origin,
                              const char *path) {
  Order *order = g_new (Order, 1);
  *order = (Order){ swarf_surface_ref (surface), *origin, g_strdup (path) };
  g_autoptr (GTask) task = g_task_new (NULL, NULL, on_saved, g_object_ref (station));
  g_task_set_task_data (task, order, free_order);
  g_task_run_in_thread (task, save_in_thread);
}

static void on_file_chosen (GtkWidget *widget, int response, GtkFileChooser *chooser) {
  g_autoptr (GFile) file = response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;
  g_object_set_data (G_OBJECT (widget), CHOOSER_KEY, NULL);
  if (file != NULL)
    gtk_widget_activate_action (widget, "simulation.save-stock", "^ay",
                                g_file_peek_path (file) != NULL ? g_file_peek_path (file) : "");
}

static char *dup_file_name (const char *program_path) {
  g_autofree char *name = g_filename_display_basename (program_path != NULL ? program_path : _ ("Part"));
  char *dot = strrchr (name, '.');
  if (dot != NULL && dot != name)
    *dot = '\0';
  return g_strconcat (name, ".stl", NULL);
}

void swarf_stock_export_ask (GtkWidget *widget, const char *program_path) {
  if (g_object_get_data (G_OBJECT (widget), CHOOSER_KEY) != NULL)
    return;
  g_autofree char *name = dup_file_name (program_path);
  GtkFileChooserNative *chooser =
      gtk_file_chooser_native_new (_ ("Export the Finished Part"), GTK_WINDOW (gtk_widget_get_root (widget)),
                                   GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
  g_object_set_data_full (G_OBJECT (widget), CHOOSER_KEY, chooser, g_object_unref);
  gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (chooser), name);
  g_signal_connect_object (chooser, "response", G_CALLBACK (on_file_chosen), widget, G_CONNECT_SWAPPED);
  /* Not modal: a job may be running, and Stop is in the window. */
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}
