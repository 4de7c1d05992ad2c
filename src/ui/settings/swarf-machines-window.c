#include "ui/settings/swarf-machines-window.h"
#include "ui/widgets/swarf-file-question.h"

#include <glib/gi18n-lib.h>

#include "core/commission/swarf-profile-shelf.h"
#include "ui/settings/swarf-settings-dialog.h"
#include "ui/settings/swarf-tool-rows.h"
#include "ui/widgets/swarf-widgets.h"

struct _SwarfMachinesWindow {
  AdwWindow parent_instance;
  GtkListBox *list;
  GtkLabel *report;

  SwarfStation *station;
  char *exported_path; /* While the chooser is open for that. */
};

G_DEFINE_FINAL_TYPE (SwarfMachinesWindow, swarf_machines_window, ADW_TYPE_WINDOW)

static void add_button (AdwActionRow *row, const char *label, const char *action, const char *path) {
  GtkActionable *button = GTK_ACTIONABLE (swarf_tool_row_add_button (row, action, label));

  gtk_actionable_set_action_target (button, "^ay", path);
  gtk_actionable_set_action_name (button, action);
}

static void add_row (SwarfMachinesWindow *self, const char *path) {
  gboolean is_in_use = g_str_equal (path, swarf_station_get_profile_path (self->station));
  gboolean is_unsaved =
      is_in_use && swarf_station_has_profile (self->station) && !g_file_test (path, G_FILE_TEST_EXISTS);
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfProfile) profile =
      is_unsaved ? swarf_station_dup_profile (self->station) : swarf_profile_load (path, &error);
  g_autofree char *file = g_filename_display_basename (path);
  AdwActionRow *row = swarf_tool_row_new (profile != NULL ? profile->name : file, "");

  if (profile != NULL)
    swarf_tool_row_say (row, FALSE, "%s · %s", file, profile->device);
  else if (error != NULL)
    swarf_tool_row_say (row, TRUE, "%s", error->message);
  if (is_in_use)
    gtk_label_set_label (swarf_tool_row_add_unit (row), _ ("In use"));
  else if (profile != NULL)
    add_button (row, _ ("Use"), "machines.use", path);
  if (profile != NULL && !is_unsaved) {
    add_button (row, _ ("Copy"), "machines.copy", path);
    add_button (row, _ ("Export…"), "machines.export", path);
  }
  gtk_list_box_append (self->list, GTK_WIDGET (row));
}

static void fill (SwarfMachinesWindow *self) {
  g_auto (GStrv) paths = swarf_profile_shelf_dup_paths ();
  const char *in_use = swarf_station_get_profile_path (self->station);

  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index (self->list, 0)) != NULL;)
    gtk_list_box_remove (self->list, GTK_WIDGET (row));
  if (!g_strv_contains ((const char *const *)paths, in_use))
    add_row (self, in_use);
  for (char **path = paths; *path != NULL; path++)
    add_row (self, *path);
}

static void conclude (SwarfMachinesWindow *self, const GError *error, const char *news) {
  g_autofree char *text = g_utf8_make_valid (error != NULL ? error->message : news, -1);

  gtk_label_set_text (self->report, text);
  swarf_widget_set_class (self->report, "error", error != NULL);
  fill (self);
}

static void use (GtkWidget *widget, const char *action, GVariant *target) {
  SwarfMachinesWindow *self = SWARF_MACHINES_WINDOW (widget);
  g_autofree char *path = g_variant_dup_bytestring (target, NULL);
  g_autoptr (GError) error = NULL;

  if (swarf_settings_dialog_close (gtk_window_get_transient_for (GTK_WINDOW (self)), &error))
    swarf_station_switch_profile (self->station, path, &error);
  conclude (self, error, "");
}

static void copy (GtkWidget *widget, const char *action, GVariant *target) {
  g_autoptr (GError) error = NULL;

  g_free (swarf_profile_shelf_copy (g_variant_get_bytestring (target), &error));
  conclude (SWARF_MACHINES_WINDOW (widget), error, _ ("The copy has the settings, but no offsets or tools."));
}

static void import_file (GtkWidget *widget, const char *action, GVariant *target) {
  g_autoptr (GPtrArray) report = g_ptr_array_new_with_free_func ((GDestroyNotify)swarf_diagnostic_free);
  g_autoptr (GString) text = g_string_new (_ ("Imported. Check its settings before anything moves."));
  g_autoptr (GError) error = NULL;

  g_free (swarf_profile_shelf_import (g_variant_get_bytestring (target), report, &error));
  for (guint i = 0; i < report->len; i++)
    g_string_append_printf (text, "\n• %s", ((const SwarfDiagnostic *)report->pdata[i])->message);
  conclude (SWARF_MACHINES_WINDOW (widget), error, text->str);
}

static void import_from (gpointer window, const char *path, const char *problem) {
  g_autoptr (GError) error =
      path == NULL ? g_error_new_literal (G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME, problem) : NULL;

  if (path != NULL)
    gtk_widget_activate_action (window, "machines.import-file", "^ay", path);
  else
    conclude (window, error, NULL);
}

static void export_to (gpointer window, const char *path, const char *problem) {
  g_autoptr (GError) error = NULL;

  if (path != NULL)
    swarf_profile_shelf_export (SWARF_MACHINES_WINDOW (window)->exported_path, path, &error);
  else
    swarf_fail (&error, SWARF_ERROR_USAGE, "%s", problem);
  conclude (window, error, _ ("Exported. Macro files and correction tables that it names are not part of it."));
}

/* With a target it exports that profile. */
static void choose_file (GtkWidget *widget, const char *action, GVariant *target) {
  SwarfMachinesWindow *self = SWARF_MACHINES_WINDOW (widget);

  if (target == NULL) {
    swarf_file_question_ask (self, _ ("Import a Profile or a cnc.ini"), NULL, import_from);
    return;
  }
  g_free (self->exported_path);
  self->exported_path = g_variant_dup_bytestring (target, NULL);
  g_autofree char *name = g_filename_display_basename (self->exported_path);
  swarf_file_question_ask (self, _ ("Export a Profile"), name, export_to);
}

static void set_up_anew (GtkWidget *widget, const char *action, GVariant *unused) {
  gtk_widget_activate_action (GTK_WIDGET (gtk_window_get_transient_for (GTK_WINDOW (widget))), "win.set-up", NULL);
  gtk_window_close (GTK_WINDOW (widget));
}

SwarfMachinesWindow *swarf_machines_window_new (GtkWindow *parent, SwarfStation *station) {
  SwarfMachinesWindow *self = g_object_new (SWARF_TYPE_MACHINES_WINDOW, "transient-for", parent, NULL);

  self->station = g_object_ref (station);
  fill (self);
  return self;
}

static void swarf_machines_window_dispose (GObject *object) {
  SwarfMachinesWindow *self = SWARF_MACHINES_WINDOW (object);

  g_clear_object (&self->station);
  g_clear_pointer (&self->exported_path, g_free);
  G_OBJECT_CLASS (swarf_machines_window_parent_class)->dispose (object);
}

static void swarf_machines_window_class_init (SwarfMachinesWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = swarf_machines_window_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("settings/swarf-machines-window.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfMachinesWindow, list);
  gtk_widget_class_bind_template_child (widget_class, SwarfMachinesWindow, report);
  gtk_widget_class_install_action (widget_class, "machines.use", "ay", use);
  gtk_widget_class_install_action (widget_class, "machines.copy", "ay", copy);
  gtk_widget_class_install_action (widget_class, "machines.export", "ay", choose_file);
  gtk_widget_class_install_action (widget_class, "machines.import", NULL, choose_file);
  gtk_widget_class_install_action (widget_class, "machines.import-file", "ay", import_file);
  gtk_widget_class_install_action (widget_class, "machines.new", NULL, set_up_anew);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void swarf_machines_window_init (SwarfMachinesWindow *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}
