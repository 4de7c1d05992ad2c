#include "ui/run/swarf-wakefulness.h"

#include <glib/gi18n-lib.h>

#define DATA_KEY "swarf-wakefulness"

typedef struct {
  GtkApplication *application;
  gboolean is_wanted;
  guint cookie; /* 0 if the desktop has not granted it. */
} Wakefulness;

static void let_go (Wakefulness *self) {
  if (self->cookie != 0)
    gtk_application_uninhibit (self->application, self->cookie);
  self->cookie = 0;
}

static void free_wakefulness (gpointer data) {
  let_go (data);
  g_free (data);
}

static gboolean is_working (SwarfStation *station) {
  const SwarfStatus *status = swarf_station_get_status (station);
  return swarf_station_has_job (station) || status->state == SWARF_STATE_RUNNING ||
         status->state == SWARF_STATE_HOLDING || status->state == SWARF_STATE_HOMING ||
         status->outputs.spindle.direction != SWARF_SPINDLE_OFF;
}

static void follow (GtkWindow *window, SwarfStation *station) {
  Wakefulness *self = g_object_get_data (G_OBJECT (window), DATA_KEY);
  if (self == NULL || self->is_wanted == is_working (station))
    return;
  self->is_wanted = !self->is_wanted;
  let_go (self);
  if (self->is_wanted)
    self->cookie = gtk_application_inhibit (self->application, window,
                                            GTK_APPLICATION_INHIBIT_LOGOUT | GTK_APPLICATION_INHIBIT_SWITCH |
                                                GTK_APPLICATION_INHIBIT_SUSPEND | GTK_APPLICATION_INHIBIT_IDLE,
                                            _ ("The machine is working"));
}

/* The window leaves its application before either ends. */
static void on_application_changed (GtkWindow *window) {
  g_object_set_data (G_OBJECT (window), DATA_KEY, NULL);
}

void swarf_wakefulness_attach (GtkWindow *window, SwarfStation *station) {
  if (gtk_window_get_application (window) == NULL)
    return;
  Wakefulness *self = g_new0 (Wakefulness, 1);
  self->application = gtk_window_get_application (window);
  g_object_set_data_full (G_OBJECT (window), DATA_KEY, self, free_wakefulness);
  g_signal_connect (window, "notify::application", G_CALLBACK (on_application_changed), NULL);
  g_signal_connect_object (station, "changed", G_CALLBACK (follow), window, G_CONNECT_SWAPPED);
}
