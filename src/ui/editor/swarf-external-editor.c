#include "ui/editor/swarf-external-editor.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "ui/control/swarf-preferences.h"

#define COMMAND_KEY "editor-command"

/* In one pass, so that a %l in the file's own name stays as it is. */
static char *expand (const char *argument, const char *path, guint line, gboolean *has_file) {
  GString *text = g_string_new (NULL);
  for (const char *at = argument; *at != '\0'; at++) {
    gboolean is_code = at[0] == '%' && at[1] != '\0' && strchr ("fl%", at[1]) != NULL;
    at += is_code;
    *has_file = *has_file || (is_code && *at == 'f');
    if (is_code && *at == 'f')
      g_string_append (text, path);
    else if (is_code && *at == 'l')
      g_string_append_printf (text, "%u", line);
    else
      g_string_append_c (text, *at);
  }
  return g_string_free (text, FALSE);
}

GStrv swarf_external_editor_build_arguments (const char *command, const char *path, guint line, GError **error) {
  g_auto (GStrv) words = NULL;
  if (!g_shell_parse_argv (command, NULL, &words, error))
    return NULL;
  g_autoptr (GStrvBuilder) arguments = g_strv_builder_new ();
  gboolean has_file = FALSE;
  g_strv_builder_add (arguments, words[0]);
  for (char **word = words + 1; *word != NULL; word++) {
    g_autofree char *argument = expand (*word, path, line, &has_file);
    g_strv_builder_add (arguments, argument);
  }
  if (!has_file)
    g_strv_builder_add (arguments, path);
  return g_strv_builder_end (arguments);
}

/* That for plain text: the desktop's choice for G-code may well be Swarf. */
static gboolean open_in_desktop (const char *path, GError **error) {
  g_autoptr (GAppInfo) editor = g_app_info_get_default_for_type ("text/plain", FALSE);
  if (editor == NULL)
    return swarf_fail (
        error, SWARF_ERROR_REFUSED,
        _ ("The desktop has no text editor. Name one with Choose External Editor, in the editor’s menu"));
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GdkAppLaunchContext) context = gdk_display_get_app_launch_context (gdk_display_get_default ());
  return g_app_info_launch (editor, &(GList){ file }, G_APP_LAUNCH_CONTEXT (context), error);
}

gboolean swarf_external_editor_open (SwarfSheet *sheet, GError **error) {
  const char *path = swarf_sheet_get_path (sheet);
  if (path == NULL || swarf_sheet_is_modified (sheet))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Save the text first: another editor can only see the file"));
  g_autofree char *command = swarf_preferences_dup (COMMAND_KEY);
  if (*command == '\0')
    return open_in_desktop (path, error);
  guint line = swarf_editor_get_cursor_line (swarf_sheet_get_editor (sheet));
  g_auto (GStrv) arguments = swarf_external_editor_build_arguments (command, path, line, error);
  return arguments != NULL && g_spawn_async (NULL, arguments, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, error);
}

static void on_typed (GtkEditable *entry, AdwMessageDialog *dialog) {
  g_autofree char *command = g_strstrip (g_strdup (gtk_editable_get_text (entry)));
  g_auto (GStrv) words = NULL;
  g_autoptr (GError) error = NULL;
  gboolean is_good = *command == '\0' || g_shell_parse_argv (command, NULL, &words, &error);
  adw_message_dialog_set_response_enabled (dialog, "save", is_good);
  g_object_set (entry, "secondary-icon-name", is_good ? NULL : "dialog-error-symbolic", "secondary-icon-tooltip-text",
                is_good ? NULL : error->message, NULL);
}

static void on_chosen (AdwMessageDialog *dialog, const char *response, SwarfStation *station) {
  GtkEditable *entry = GTK_EDITABLE (adw_message_dialog_get_extra_child (dialog));
  g_autofree char *command = g_strstrip (g_strdup (gtk_editable_get_text (entry)));
  g_autoptr (GError) error = NULL;
  if (!swarf_preferences_set (COMMAND_KEY, command, &error))
    swarf_station_say (station, SWARF_SEVERITY_ERROR, "%s", error->message);
}

void swarf_external_editor_choose (GtkWindow *parent, SwarfStation *station) {
  /* xgettext:no-c-format */
  const char *body = _ ("A command such as “gedit +%l %f”, where %f is the file and %l the line. Leave it empty for "
                        "the desktop’s text editor.");
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (parent, _ ("External Editor"), body));
  g_autofree char *command = swarf_preferences_dup (COMMAND_KEY);
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "text", command, "activates-default", TRUE, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (entry), GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Command"), -1);
  adw_message_dialog_set_extra_child (dialog, entry);
  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "save", _ ("_Save"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "save");
  adw_message_dialog_set_close_response (dialog, "cancel");
  g_signal_connect_object (entry, "changed", G_CALLBACK (on_typed), dialog, 0);
  g_signal_connect_object (dialog, "response::save", G_CALLBACK (on_chosen), station, 0);
  gtk_window_present (GTK_WINDOW (dialog));
  gtk_widget_grab_focus (entry);
}
