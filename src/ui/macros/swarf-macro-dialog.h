/* swarf-macro-dialog.h: edits the labels and the G-code of the macro buttons. Nothing counts until it is saved. */
#pragma once

#include <adwaita.h>

#include "ui/macros/swarf-macro-buttons.h"

#define SWARF_TYPE_MACRO_DIALOG (swarf_macro_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SwarfMacroDialog, swarf_macro_dialog, SWARF, MACRO_DIALOG, AdwWindow)

/* Opens it, or raises the one that is open. Takes over `macros`, which are those of the profile. */
void swarf_macro_dialog_present (GtkWindow *parent, SwarfProfile *profile, SwarfMacroButtons *macros);
