/* swarf-input-panel.h: the card's inputs as they are now. It shows only the kinds that the card has. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-status.h"

#define SWARF_TYPE_INPUT_PANEL (swarf_input_panel_get_type ())
G_DECLARE_FINAL_TYPE (SwarfInputPanel, swarf_input_panel, SWARF, INPUT_PANEL, AdwBin)

void swarf_input_panel_show_status (SwarfInputPanel *self, const SwarfStatus *status);
