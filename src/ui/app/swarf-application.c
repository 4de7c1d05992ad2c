#include "ui/app/swarf-application.h"

#include <glib-unix.h>
#include <glib/gi18n-lib.h>

#include "config.h"
#include "devices/swarf-devices.h"
#include "ui/app/swarf-remote.h"
#include "ui/input/swarf-gamepad-link.h"
#include "ui/window/swarf-window.h"

#define EXIT_USAGE 2
#define CARRY_ON (-1)

static const int ending_signals[] = { SIGINT, SIGTERM, SIGHUP };

struct _SwarfApplication {
  AdwApplication parent_instance;
  SwarfStation *station;
  SwarfWindow *window; /* Weak. */
  SwarfRemote *remote;
};

G_DEFINE_FINAL_TYPE (SwarfApplication, swarf_application, ADW_TYPE_APPLICATION)

static const GOptionEntry options[] = {
  { "profile", 0, 0, G_OPTION_ARG_FILENAME, NULL, N_ ("The machine; by default your own profile"), N_ ("FILE") },
  { "device", 0, 0, G_OPTION_ARG_STRING, NULL, N_ ("sim or CARD:PORT; by default the profile’s"), "SPEC" },
  { "version", 0, 0, G_OPTION_ARG_NONE, NULL, N_ ("Print the version") },
  { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, NULL, NULL, N_ ("[PROGRAM]") },
  G_OPTION_ENTRY_NULL,
};

/* There is nobody to ask, so unsaved text goes to a file. The machine is stopped on shutting down. */
static gboolean on_ending_signal (gpointer data) {
  SwarfApplication *self = data;
  if (self->window == NULL)
    return G_SOURCE_CONTINUE;
  swarf_machine_actions_perform (swarf_window_get_machine_actions (self->window), "stop", NULL, NULL);
  SwarfDocument *document = swarf_window_get_document (self->window);
  if (swarf_document_has_unsaved_text (document)) {
    g_autoptr (GError) error = NULL;
    g_autofree char *path = swarf_document_rescue (document, &error);
    if (path != NULL)
      g_printerr (_ ("swarf: the unsaved text is in %s\n"), path);
    else
      g_printerr (_ ("swarf: error: %s\n"), error->message);
  }
  g_application_quit (data);
  return G_SOURCE_CONTINUE;
}

static int swarf_application_handle_local_options (GApplication *application, GVariantDict *given) {
  if (g_variant_dict_contains (given, "version")) {
    g_print ("swarf %s\n", SWARF_VERSION);
    return EXIT_SUCCESS;
  }
  g_autoptr (GError) error = NULL;
  const char *spec = NULL;
  const char *port = NULL;
  if (g_variant_dict_lookup (given, "device", "&s", &spec) && swarf_devices_parse_spec (spec, &port, &error) == NULL) {
    g_printerr (_ ("swarf: error: %s\n"), error->message);
    return EXIT_USAGE;
  }
  g_autofree const char **programs = NULL;
  if (g_variant_dict_lookup (given, G_OPTION_REMAINING, "^a&ay", &programs) && g_strv_length ((char **)programs) > 1) {
    g_printerr (_ ("swarf: error: %s\n"), _ ("Give one program at most"));
    return EXIT_USAGE;
  }
  return CARRY_ON;
}

static char *dup_absolute_path (GApplicationCommandLine *command_line, const char *argument) {
  if (argument == NULL)
    return NULL;
  g_autoptr (GFile) file = g_application_command_line_create_file_for_arg (command_line, argument);
  return g_file_peek_path (file) != NULL ? g_file_get_path (file) : g_strdup (argument);
}

static void start (SwarfApplication *self, const char *profile_path, const char *device_spec) {
  self->station = swarf_station_new (profile_path, device_spec);
  g_set_weak_pointer (&self->window, swarf_window_new (GTK_APPLICATION (self), self->station));
  swarf_station_connect (self->station);
  swarf_gamepad_link_attach (swarf_window_get_controls (self->window), "/proc/self/exe");
  if (self->remote != NULL)
    swarf_remote_attach (self->remote, self->station, swarf_window_get_document (self->window),
                         swarf_window_get_machine_actions (self->window), swarf_window_get_controls (self->window));
}

/* A second start lands here too, in the first process: one machine has one control. */
static int swarf_application_command_line (GApplication *application, GApplicationCommandLine *command_line) {
  SwarfApplication *self = SWARF_APPLICATION (application);
  GVariantDict *given = g_application_command_line_get_options_dict (command_line);
  const char *profile = NULL;
  const char *spec = NULL;
  g_autofree const char **programs = NULL;
  g_variant_dict_lookup (given, "profile", "^&ay", &profile);
  g_variant_dict_lookup (given, "device", "&s", &spec);
  g_variant_dict_lookup (given, G_OPTION_REMAINING, "^a&ay", &programs);

  if (self->station == NULL) {
    g_autofree char *profile_path = dup_absolute_path (command_line, profile);
    start (self, profile_path, spec);
  } else if (profile != NULL || spec != NULL || self->window == NULL) {
    g_application_command_line_printerr (command_line, _ ("swarf: error: %s\n"),
                                         _ ("Swarf is running already. Quit it to use another profile or device"));
    return EXIT_FAILURE;
  }
  gtk_window_present (GTK_WINDOW (self->window));
  g_autofree char *path = dup_absolute_path (command_line, programs != NULL ? programs[0] : NULL);
  if (path != NULL)
    swarf_window_open (self->window, path);
  return EXIT_SUCCESS;
}

static gboolean swarf_application_dbus_register (GApplication *application, GDBusConnection *connection,
                                                 const char *path, GError **error) {
  SwarfApplication *self = SWARF_APPLICATION (application);
  if (!G_APPLICATION_CLASS (swarf_application_parent_class)->dbus_register (application, connection, path, error))
    return FALSE;
  self->remote = swarf_remote_new (connection, error);
  return self->remote != NULL;
}

static void swarf_application_dbus_unregister (GApplication *application, GDBusConnection *connection,
                                               const char *path) {
  g_clear_object (&SWARF_APPLICATION (application)->remote);
  G_APPLICATION_CLASS (swarf_application_parent_class)->dbus_unregister (application, connection, path);
}

static void swarf_application_startup (GApplication *application) {
  G_APPLICATION_CLASS (swarf_application_parent_class)->startup (application);
  gtk_window_set_default_icon_name (SWARF_APP_ID);
  for (gsize i = 0; i < G_N_ELEMENTS (ending_signals); i++)
    g_unix_signal_add (ending_signals[i], on_ending_signal, application);
  /* Ctrl+Z in the terminal would freeze the worker with the spindle on. */
  signal (SIGTSTP, SIG_IGN);
}

static void swarf_application_shutdown (GApplication *application) {
  SwarfApplication *self = SWARF_APPLICATION (application);
  g_clear_object (&self->remote);
  if (self->window != NULL)
    gtk_window_destroy (GTK_WINDOW (self->window));
  g_clear_weak_pointer (&self->window);
  if (self->station != NULL)
    swarf_station_shut_down (self->station);
  g_clear_object (&self->station);
  G_APPLICATION_CLASS (swarf_application_parent_class)->shutdown (application);
}

static void swarf_application_class_init (SwarfApplicationClass *klass) {
  GApplicationClass *application_class = G_APPLICATION_CLASS (klass);
  application_class->handle_local_options = swarf_application_handle_local_options;
  application_class->command_line = swarf_application_command_line;
  application_class->dbus_register = swarf_application_dbus_register;
  application_class->dbus_unregister = swarf_application_dbus_unregister;
  application_class->startup = swarf_application_startup;
  application_class->shutdown = swarf_application_shutdown;
}

static void swarf_application_init (SwarfApplication *self) {
  g_application_add_main_option_entries (G_APPLICATION (self), options);
}

SwarfApplication *swarf_application_new (void) {
  g_set_application_name ("Swarf");
  return g_object_new (SWARF_TYPE_APPLICATION, "application-id", SWARF_APP_ID, "flags",
                       G_APPLICATION_HANDLES_COMMAND_LINE, NULL);
}
