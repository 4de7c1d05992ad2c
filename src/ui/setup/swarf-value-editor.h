/* swarf-value-editor.h: the popover that asks for the value of a cell. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-status.h"
#include "ui/setup/swarf-table-cell.h"

#define SWARF_TYPE_VALUE_EDITOR (swarf_value_editor_get_type ())
G_DECLARE_FINAL_TYPE (SwarfValueEditor, swarf_value_editor, SWARF, VALUE_EDITOR, GtkPopover)

void swarf_value_editor_open (SwarfValueEditor *self, GtkWidget *anchor, const SwarfTableCell *cell);
/* While the machine takes no changes, it says why. */
void swarf_value_editor_show_status (SwarfValueEditor *self, const SwarfStatus *status);
