#include "ui/settings/swarf-settings-actions.h"

#include "ui/settings/swarf-assistant.h"
#include "ui/settings/swarf-machines-window.h"
#include "ui/settings/swarf-settings-dialog.h"
#include "ui/settings/swarf-system-tools.h"
#include "ui/widgets/swarf-widgets.h"

#define STATION_KEY "swarf-settings-station"

static SwarfStation *get_station (gpointer window) {
  return g_object_get_data (window, STATION_KEY);
}

static char *apply (SwarfStation *station, const SwarfProfile *profile) {
  g_autoptr (GError) error = NULL;

  return swarf_station_apply_profile (station, profile, &error) ? NULL : g_strdup (error->message);
}

static void open_settings (GtkWindow *window, const char *page) {
  SwarfStation *station = get_station (window);

  if (!swarf_station_has_profile (station))
    return;
  g_autoptr (SwarfProfile) profile = swarf_station_dup_profile (station);
  SwarfSettingsDialog *dialog = swarf_settings_dialog_new (window, profile, station, page);
  g_signal_connect_object (dialog, "apply", G_CALLBACK (apply), station, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void open_machines (GtkWindow *window, const char *unused) {
  GtkWindow *open = swarf_window_find_dialog (window, SWARF_TYPE_MACHINES_WINDOW);

  gtk_window_present (open != NULL ? open : GTK_WINDOW (swarf_machines_window_new (window, get_station (window))));
}

static void open_assistant (GtkWindow *window, const char *unused) {
  GtkWindow *open = swarf_window_find_dialog (window, SWARF_TYPE_ASSISTANT);

  gtk_window_present (open != NULL ? open : GTK_WINDOW (swarf_assistant_new (window, get_station (window))));
}

static void on_settings (GSimpleAction *action, GVariant *page, gpointer window) {
  swarf_password_ask (window, open_settings, g_variant_get_string (page, NULL));
}

static void on_machines (GSimpleAction *action, GVariant *unused, gpointer window) {
  swarf_password_ask (window, open_machines, NULL);
}

/* Whoever has the list of machines open has given the password. */
static void on_set_up (GSimpleAction *action, GVariant *unused, gpointer window) {
  if (swarf_window_find_dialog (window, SWARF_TYPE_MACHINES_WINDOW) != NULL)
    open_assistant (window, NULL);
  else
    swarf_password_ask (window, open_assistant, NULL);
}

static const GActionEntry entries[] = {
  { "settings", on_settings, "s" },
  { "machines", on_machines },
  { "set-up", on_set_up },
};

/* A profile that is damaged has no settings to show, but the operator can still go to another. */
static void enable (GActionMap *window, SwarfStation *station) {
  for (gsize i = 0; i < G_N_ELEMENTS (entries); i++)
    g_simple_action_set_enabled (G_SIMPLE_ACTION (g_action_map_lookup_action (window, entries[i].name)),
                                 swarf_station_can_reconnect (station, NULL) &&
                                     (entries[i].activate != on_settings || swarf_station_has_profile (station)));
}

void swarf_settings_actions_attach (GtkApplicationWindow *window, SwarfStation *station) {
  g_object_set_data_full (G_OBJECT (window), STATION_KEY, g_object_ref (station), g_object_unref);
  g_action_map_add_action_entries (G_ACTION_MAP (window), entries, G_N_ELEMENTS (entries), window);
  g_signal_connect_object (station, "changed", G_CALLBACK (enable), window, G_CONNECT_SWAPPED);
  enable (G_ACTION_MAP (window), station);
}
