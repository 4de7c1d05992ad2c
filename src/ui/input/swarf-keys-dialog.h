/* swarf-keys-dialog.h: the editor of keys and gamepads. Each change is saved and used at once. */
#pragma once

#include <adwaita.h>

#include "ui/input/swarf-controls.h"

#define SWARF_TYPE_KEYS_DIALOG (swarf_keys_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SwarfKeysDialog, swarf_keys_dialog, SWARF, KEYS_DIALOG, AdwWindow)

/* Opens it, or raises the one that is open. */
SwarfKeysDialog *swarf_keys_dialog_present (SwarfControls *controls);
