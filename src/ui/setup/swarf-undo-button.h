/* swarf-undo-button.h: the button that takes back the last change of offsets, tools or parameters, and names it. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-status.h"

#define SWARF_TYPE_UNDO_BUTTON (swarf_undo_button_get_type ())
G_DECLARE_FINAL_TYPE (SwarfUndoButton, swarf_undo_button, SWARF, UNDO_BUTTON, GtkButton)

void swarf_undo_button_show_status (SwarfUndoButton *self, const SwarfStatus *status);
