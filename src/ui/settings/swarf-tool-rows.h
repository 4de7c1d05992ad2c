/* swarf-tool-rows.h: the rows that the tools beside the settings are made of. All text is plain. */
#pragma once

#include <adwaita.h>

AdwActionRow *swarf_tool_row_new (const char *title, const char *subtitle);
/* Each adds a widget of that name at the row's end, and returns it. */
GtkEditable *swarf_tool_row_add_field (AdwActionRow *row, const char *name, const char *text);
GtkWidget *swarf_tool_row_add_button (AdwActionRow *row, const char *name, const char *label);
GtkLabel *swarf_tool_row_add_unit (AdwActionRow *row);
GtkLabel *swarf_tool_row_add_lamp (AdwActionRow *row);
/* With no text it is hidden. */
void swarf_tool_row_light (GtkLabel *lamp, const char *text, gboolean is_lit);
/* In place of its subtitle. */
void swarf_tool_row_say (AdwActionRow *row, gboolean is_problem, const char *format, ...) G_GNUC_PRINTF (3, 4);
