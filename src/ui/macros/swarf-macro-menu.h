/* swarf-macro-menu.h: a button that drops down the macro buttons that are in use.
 * Its actions: "macro.run" (the button's number, from 1), "macro.show" and "macro.edit". */
#pragma once

#include <adwaita.h>

#include "ui/control/swarf-machine-actions.h"

#define SWARF_TYPE_MACRO_MENU (swarf_macro_menu_get_type ())
G_DECLARE_FINAL_TYPE (SwarfMacroMenu, swarf_macro_menu, SWARF, MACRO_MENU, AdwBin)

void swarf_macro_menu_attach (SwarfMacroMenu *self, SwarfStation *station, SwarfMachineActions *actions);
