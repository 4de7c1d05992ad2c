#include "ui/setup/swarf-tools-page.h"
#include "ui/widgets/swarf-file-question.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-applied-offset.h"
#include "core/setup/swarf-edits.h"
#include "core/setup/swarf-tool-file.h"
#include "ui/pages/swarf-page.h"
#include "ui/setup/swarf-rows.h"
#include "ui/setup/swarf-undo-button.h"
#include "ui/widgets/swarf-widgets.h"

#define PATH_KEY "swarf-path"

struct _SwarfToolsPage {
  AdwBin parent_instance;
  SwarfTable *table;
  SwarfUndoButton *undo_button;
  GtkButton *spindle_button;
  GtkLabel *applied_label;
  GtkWidget *import_button, *export_button;

  SwarfStation *station;
  const char *section; /* Interned. */
  SwarfStatus *shown;  /* As of the last whole filling, which may be of hundreds of rows; or NULL. */
};

static void swarf_tools_page_iface_init (SwarfPageInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (SwarfToolsPage, swarf_tools_page, ADW_TYPE_BIN,
                               G_IMPLEMENT_INTERFACE (SWARF_TYPE_PAGE, swarf_tools_page_iface_init))

/* ---- Showing ---- */

static void show_spindle (SwarfToolsPage *self, const SwarfStatus *status) {
  const SwarfWorkState *work = status->work;
  g_autofree char *fitted = work->tool_in_spindle != 0
                                ? g_strdup_printf (_ ("In the spindle: T%u"), work->tool_in_spindle)
                                : g_strdup (_ ("In the spindle: none"));
  gtk_button_set_label (self->spindle_button, fitted);
  gboolean is_own = swarf_work_state_applies_own_offset (work);
  g_autofree char *offset = swarf_tool_offset_to_string (&work->tool_offset, status->profile);
  if (!work->tool_offset_is_on)
    gtk_label_set_text (self->applied_label, is_own ? _ ("No offset is applied") : _ ("Its offset is not applied"));
  else /* Translators: %s is such as "Z12.5". */
    swarf_label_printf (self->applied_label, is_own ? _ ("Applied: %s") : _ ("Applied: %s, not its own"), offset);
  swarf_widget_set_class (self->applied_label, "doubtful", !is_own);
}

static void show_status (SwarfPage *page, const SwarfStatus *status) {
  SwarfToolsPage *self = SWARF_TOOLS_PAGE (page);
  const SwarfStatus *shown = self->shown;
  gboolean takes_edits = swarf_status_accepts (status, SWARF_REQUEST_EDIT_WORK, NULL);
  swarf_undo_button_show_status (self->undo_button, status);
  if (shown != NULL && shown->work == status->work && shown->profile == status->profile &&
      shown->state == status->state && swarf_status_accepts (shown, SWARF_REQUEST_EDIT_WORK, NULL) == takes_edits)
    return;
  show_spindle (self, status);
  gtk_widget_set_sensitive (self->import_button, takes_edits);
  gtk_widget_set_sensitive (self->export_button, takes_edits && status->work->tools.n_tools > 0);
  g_clear_pointer (&self->shown, swarf_status_unref);
  if (swarf_rows_fill_tools (self->table, status, self->section))
    self->shown = swarf_status_ref ((SwarfStatus *)status);
}

static void on_section (GSimpleAction *action, GVariant *section, gpointer data) {
  SwarfToolsPage *self = data;
  g_simple_action_set_state (action, section);
  self->section = g_intern_string (g_variant_get_string (section, NULL));
  g_clear_pointer (&self->shown, swarf_status_unref);
}

/* ---- Asking for a number ---- */

static void ask_number (SwarfToolsPage *self, GtkWidget *button, const char *hint, const char *action, guint number) {
  g_autofree char *value = g_strdup_printf ("%u", number);
  swarf_table_ask (
      self->table, button,
      &(SwarfTableCell){ SWARF_CELL_NUMBER, .hint = hint, .action = action, .value = value, .is_proposal = TRUE });
}

static void on_add_clicked (SwarfToolsPage *self, GtkWidget *button) {
  guint number = 1;
  while (swarf_tool_table_find (&swarf_station_get_status (self->station)->work->tools, number) != NULL)
    number++;
  ask_number (self, button, _ ("Number of the new tool"), "machine.add-tool", number);
}

static void on_spindle_clicked (SwarfToolsPage *self, GtkWidget *button) {
  ask_number (self, button, _ ("Number of the tool that is in the spindle, or 0 for none. Nothing moves"),
              "machine.tool-in-spindle", swarf_status_get_tool_at_hand (swarf_station_get_status (self->station)));
}

/* ---- Files ---- */

/* A dialog may outlast the state that allowed it, and an action that is disabled says nothing. */
static void activate_on_path (SwarfToolsPage *self, const char *action, const char *path) {
  g_autoptr (GError) error = NULL;
  if (swarf_status_accepts (swarf_station_get_status (self->station), SWARF_REQUEST_EDIT_WORK, &error))
    gtk_widget_activate_action (GTK_WIDGET (self), action, "s", path);
  else
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR, "%s", error->message);
}

static void on_units_chosen (SwarfToolsPage *self, const char *response, GObject *dialog) {
  if (!g_str_equal (response, "cancel"))
    activate_on_path (self, g_str_equal (response, "inches") ? "machine.import-inch-tools" : "machine.import-tools",
                      g_object_get_data (dialog, PATH_KEY));
}

void swarf_tools_page_offer_import (SwarfToolsPage *self, const char *path) {
  g_autoptr (GError) error = NULL;
  g_autofree SwarfToolTable *tools = g_new0 (SwarfToolTable, 1);
  if (!swarf_tool_file_read (tools, path, 0, &error)) {
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR, "%s", error->message);
    return;
  }
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *example = swarf_tool_to_string (&tools->tools[0]);
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
      GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))), _ ("Replace the Tool Table?"), NULL));
  adw_message_dialog_format_body (
      dialog,
      g_dngettext (GETTEXT_PACKAGE, "“%s” has %u tool, and does not say in which units. It is:\n%s",
                   "“%s” has %u tools, and does not say in which units. The first is:\n%s", tools->n_tools),
      name, tools->n_tools, example);
  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "inches", _ ("_Inches"), "mm", _ ("_Millimetres"),
                                    NULL);
  adw_message_dialog_set_close_response (dialog, "cancel");
  g_object_set_data_full (G_OBJECT (dialog), PATH_KEY, g_strdup (path), g_free);
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_units_chosen), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void export_to (gpointer page, const char *path, const char *problem) {
  if (path != NULL)
    activate_on_path (page, "machine.export-tools", path);
  else
    swarf_station_say (SWARF_TOOLS_PAGE (page)->station, SWARF_SEVERITY_ERROR, "%s", problem);
}

static void import_from (gpointer page, const char *path, const char *problem) {
  if (path != NULL)
    swarf_tools_page_offer_import (page, path);
  else
    swarf_station_say (SWARF_TOOLS_PAGE (page)->station, SWARF_SEVERITY_ERROR, "%s", problem);
}

static void on_file_clicked (SwarfToolsPage *self, GtkWidget *button) {
  if (button == self->export_button)
    swarf_file_question_ask (self, _ ("Export Tools"), "tool.tbl", export_to);
  else
    swarf_file_question_ask (self, _ ("Import Tools"), NULL, import_from);
}

/* ---- Life ---- */

static void attach (SwarfPage *page, SwarfStation *station) {
  SWARF_TOOLS_PAGE (page)->station = g_object_ref (station);
}

static void swarf_tools_page_finalize (GObject *object) {
  SwarfToolsPage *self = SWARF_TOOLS_PAGE (object);
  g_clear_object (&self->station);
  g_clear_pointer (&self->shown, swarf_status_unref);
  G_OBJECT_CLASS (swarf_tools_page_parent_class)->finalize (object);
}

static void swarf_tools_page_iface_init (SwarfPageInterface *iface) {
  iface->attach = attach;
  iface->show_status = show_status;
}

static void swarf_tools_page_class_init (SwarfToolsPageClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = swarf_tools_page_finalize;
  g_type_ensure (SWARF_TYPE_TABLE);
  g_type_ensure (SWARF_TYPE_UNDO_BUTTON);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("setup/swarf-tools-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfToolsPage, table);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolsPage, undo_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolsPage, spindle_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolsPage, applied_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolsPage, import_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfToolsPage, export_button);
  gtk_widget_class_bind_template_callback (widget_class, on_add_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_spindle_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_file_clicked);
}

static void swarf_tools_page_init (SwarfToolsPage *self) {
  static const GActionEntry entries[] = { { "section", NULL, "s", "'size'", on_section } };
  g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (actions), entries, G_N_ELEMENTS (entries), self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "tools", G_ACTION_GROUP (actions));
  self->section = "size";
  gtk_widget_init_template (GTK_WIDGET (self));
}
