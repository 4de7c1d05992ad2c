/* swarf-binding-row.h: one command in the editor of keys, with its keys and buttons.
 * It uses the actions "bindings.add" (id) and "bindings.remove" (id, trigger). */
#pragma once

#include "ui/input/swarf-bindings.h"

#define SWARF_TYPE_BINDING_ROW (swarf_binding_row_get_type ())
G_DECLARE_FINAL_TYPE (SwarfBindingRow, swarf_binding_row, SWARF, BINDING_ROW, GtkListBoxRow)

/* `group` is static. The widget's name is the command's id. */
GtkWidget *swarf_binding_row_new (const SwarfUiCommand *command, const char *group);
const char *swarf_binding_row_get_group (SwarfBindingRow *self);
void swarf_binding_row_show (SwarfBindingRow *self, const SwarfBindings *bindings);
gboolean swarf_binding_row_matches (SwarfBindingRow *self, const char *search);
