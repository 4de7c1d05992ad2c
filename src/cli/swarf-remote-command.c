/* swarf-cli remote: reads or works the running window, over the session bus. */
#include <glib/gi18n-lib.h>
#include <stdio.h>

#include "cli/swarf-command.h"
#include "cli/swarf-terminal.h"
#include "config.h"
#include "core/base/swarf-error.h"

#define INTERFACE SWARF_APP_ID ".Remote"
#define OBJECT_PATH "/org/swarfcnc/Swarf"
#define DEFAULT_TIMEOUT (-1)
/* Opening and running are answered after the check, which takes as long as the program is large. */
#define NO_TIMEOUT G_MAXINT

static SwarfExit fail (GError *error) {
  g_autofree char *name = g_dbus_error_get_remote_error (error);
  g_dbus_error_strip_remote_error (error);
  if (g_strcmp0 (name, INTERFACE ".FileFault") == 0) {
    g_printerr ("%s\n", error->message);
    return SWARF_EXIT_FAULT;
  }
  gboolean is_absent = g_error_matches (error, G_DBUS_ERROR, G_DBUS_ERROR_SERVICE_UNKNOWN) ||
                       g_error_matches (error, G_DBUS_ERROR, G_DBUS_ERROR_NAME_HAS_NO_OWNER);
  g_autoptr (GError) reason = NULL;
  swarf_fail (&reason, g_strcmp0 (name, INTERFACE ".Usage") == 0 ? SWARF_ERROR_USAGE : SWARF_ERROR_REFUSED, "%s",
              is_absent ? _ ("No Swarf window is running") : error->message);
  return swarf_command_fail (reason);
}

static GVariant *call (const char *method, GVariant *parameters, int timeout_ms, GError **error) {
  g_autoptr (GVariant) owned = g_variant_ref_sink (parameters);
  g_autoptr (GDBusConnection) bus = g_bus_get_sync (G_BUS_TYPE_SESSION, NULL, error);
  if (bus == NULL) {
    g_prefix_error (error, "%s", _ ("No Swarf window can be reached, as there is no session bus: "));
    return NULL;
  }
  return g_dbus_connection_call_sync (bus, SWARF_APP_ID, OBJECT_PATH, INTERFACE, method, owned, NULL,
                                      G_DBUS_CALL_FLAGS_NO_AUTO_START, timeout_ms, NULL, error);
}

/* What can be read, and the method that gives it. */
static const struct {
  const char *name, *method;
} readings[] = {
  { "status", "Status" }, { "traffic", "Traffic" }, { "card-answer", "CardAnswer" }, { "commands", "Commands" }
};

static const char *const path_actions[] = { "open", "import-tools", "import-inch-tools", "export-tools", NULL };

static SwarfExit print_reading (const char *method) {
  g_autoptr (GError) error = NULL;
  g_autoptr (GVariant) reply = call (method, g_variant_new ("()"), DEFAULT_TIMEOUT, &error);
  if (reply == NULL)
    return fail (error);
  const char *text = NULL;
  g_variant_get (reply, "(&s)", &text);
  g_autofree char *plain = g_strchomp (swarf_terminal_dup_plain (text, "\n\t"));
  if (plain[0] != '\0')
    puts (plain);
  return swarf_command_finish_output (SWARF_EXIT_DONE);
}

static SwarfExit run (SwarfInvocation *invocation) {
  g_autoptr (GError) error = NULL;
  g_autofree char *action = g_utf8_make_valid (invocation->arguments[0], -1);
  char **words = invocation->arguments + 1;
  for (gsize i = 0; i < G_N_ELEMENTS (readings); i++) {
    if (!g_str_equal (action, readings[i].name))
      continue;
    if (words[0] == NULL)
      return print_reading (readings[i].method);
    swarf_fail (&error, SWARF_ERROR_USAGE, _ ("“%s” takes no argument"), action);
    return swarf_command_fail (error);
  }
  /* So that `mdi G0 X1` needs no quotes. */
  g_autofree char *argument = words[0] != NULL ? g_strjoinv (" ", words) : NULL;
  /* The window has a working folder of its own. */
  g_autofree char *path =
      argument != NULL && g_strv_contains (path_actions, action) ? g_canonicalize_filename (argument, NULL) : NULL;
  const char *const arguments[] = { path != NULL ? path : argument, NULL };
  g_autoptr (GVariant) reply = call ("Perform", g_variant_new ("(s^aay)", action, arguments), NO_TIMEOUT, &error);
  if (reply == NULL)
    return fail (error);
  return g_str_equal (action, "card") ? print_reading ("CardAnswer") : SWARF_EXIT_DONE;
}

const SwarfCommand swarf_remote_command = {
  "remote", "status | ACTION [ARG]", N_ ("Read or work the running window"), 1, G_MAXUINT, NULL, run,
};
