#include "ui/simulation/swarf-stock-export.h"

#include <glib/gi18n-lib.h>

#include "ui/widgets/swarf-file-question.h"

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

/* The action reports a path that is of no use. */
static void take_file (gpointer widget, const char *path, const char *problem) {
  gtk_widget_activate_action (widget, "simulation.save-stock", "^ay", path != NULL ? path : "");
}

static char *dup_file_name (const char *program_path) {
  g_autofree char *name = g_filename_display_basename (program_path != NULL ? program_path : _ ("Part"));
  char *dot = strrchr (name, '.');
  if (dot != NULL && dot != name)
    *dot = '\0';
  return g_strconcat (name, ".stl", NULL);
}

void swarf_stock_export_ask (GtkWidget *widget, const char *program_path) {
  g_autofree char *name = dup_file_name (program_path);
  swarf_file_question_ask (widget, _ ("Export the Finished Part"), name, take_file);
}
