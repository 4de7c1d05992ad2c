#include "ui/input/swarf-invoke.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

static GtkWidget *find_widget (GtkWidget *root, const char *type_name) {
  GtkWidget *found = type_name == NULL || g_str_equal (G_OBJECT_TYPE_NAME (root), type_name) ? root : NULL;
  for (GtkWidget *child = gtk_widget_get_first_child (root); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find_widget (child, type_name);
  return found;
}

static GtkWidget *find_owner (GtkWindow *window, const SwarfUiCommand *command) {
  return find_widget (GTK_WIDGET (window), swarf_catalogue_get_owner (command->action));
}

/* GTK tells only a button whether an action is enabled, so a hidden one asks. Activating one that is not enabled does
 * nothing, and shows whether it exists. */
SwarfActionState swarf_invoke_get_state (GtkWindow *window, const SwarfUiCommand *command) {
  GtkWidget *owner = find_owner (window, command);
  if (owner == NULL)
    return SWARF_ACTION_MISSING;
  g_autoptr (GVariant) target = swarf_ui_command_dup_target (command);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "visible", FALSE, NULL);
  gtk_widget_set_parent (button, owner);
  gtk_actionable_set_action_target_value (GTK_ACTIONABLE (button), target);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), command->action);
  gboolean is_enabled = gtk_widget_get_sensitive (button);
  gtk_widget_unparent (button);
  if (is_enabled)
    return SWARF_ACTION_ENABLED;
  return gtk_widget_activate_action_variant (owner, command->action, target) ? SWARF_ACTION_DISABLED
                                                                             : SWARF_ACTION_MISSING;
}

gboolean swarf_invoke (GtkWindow *window, const SwarfUiCommand *command, GError **error) {
  if (swarf_invoke_get_state (window, command) != SWARF_ACTION_ENABLED) {
    g_autofree char *label = swarf_ui_command_dup_label (command);
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("“%s” cannot be done now"), label);
  }
  g_autoptr (GVariant) target = swarf_ui_command_dup_target (command);
  return gtk_widget_activate_action_variant (find_owner (window, command), command->action, target);
}
