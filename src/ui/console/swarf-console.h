/* swarf-console.h: the message log, and the MDI line with its history. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-status.h"

#define SWARF_TYPE_CONSOLE (swarf_console_get_type ())
G_DECLARE_FINAL_TYPE (SwarfConsole, swarf_console, SWARF, CONSOLE, AdwBin)

void swarf_console_show_status (SwarfConsole *self, const SwarfStatus *status);
void swarf_console_add_message (SwarfConsole *self, const SwarfDiagnostic *message);
void swarf_console_focus_line (SwarfConsole *self);
