#include "ui/settings/swarf-tool-rows.h"

#include "ui/widgets/swarf-widgets.h"

#define NUMBER_CHARS 9

AdwActionRow *swarf_tool_row_new (const char *title, const char *subtitle) {
  AdwActionRow *row = g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "focusable", FALSE, NULL);

  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (row), title);
  adw_action_row_set_subtitle (row, subtitle);
  return row;
}

static gpointer add (AdwActionRow *row, GtkWidget *widget) {
  gtk_widget_set_valign (widget, GTK_ALIGN_CENTER);
  adw_action_row_add_suffix (row, widget);
  return widget;
}

GtkEditable *swarf_tool_row_add_field (AdwActionRow *row, const char *name, const char *text) {
  GtkWidget *field =
      g_object_new (GTK_TYPE_ENTRY, "name", name, "text", text, "width-chars", NUMBER_CHARS, "max-width-chars",
                    NUMBER_CHARS, "xalign", 1.0, "input-purpose", GTK_INPUT_PURPOSE_NUMBER, NULL);

  gtk_accessible_update_property (GTK_ACCESSIBLE (field), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  adw_preferences_row_get_title (ADW_PREFERENCES_ROW (row)), -1);
  return add (row, field);
}

GtkWidget *swarf_tool_row_add_button (AdwActionRow *row, const char *name, const char *label) {
  return add (row, g_object_new (GTK_TYPE_BUTTON, "name", name, "label", label, NULL));
}

GtkLabel *swarf_tool_row_add_unit (AdwActionRow *row) {
  return add (row, g_object_new (GTK_TYPE_LABEL, "width-chars", NUMBER_CHARS, "xalign", 0.0, NULL));
}

GtkLabel *swarf_tool_row_add_lamp (AdwActionRow *row) {
  return add (row, g_object_new (GTK_TYPE_LABEL, "width-chars", NUMBER_CHARS, "css-classes",
                                 (const char *[]){ "switch-lamp", NULL }, NULL));
}

void swarf_tool_row_light (GtkLabel *lamp, const char *text, gboolean is_lit) {
  gtk_widget_set_visible (GTK_WIDGET (lamp), text != NULL);
  gtk_label_set_label (lamp, text != NULL ? text : "");
  swarf_widget_set_class (lamp, "lit", is_lit);
}

void swarf_tool_row_say (AdwActionRow *row, gboolean is_problem, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  adw_action_row_set_subtitle (row, text);
  swarf_widget_set_class (row, "error", is_problem);
}
