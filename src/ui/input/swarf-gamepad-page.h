/* swarf-gamepad-page.h: the gamepad settings in the editor of keys, with what the sticks are doing.
 * Signal "changed" (const SwarfGamepadSettings *): the operator wants these. */
#pragma once

#include <adwaita.h>

#include "ui/input/swarf-controls.h"

#define SWARF_TYPE_GAMEPAD_PAGE (swarf_gamepad_page_get_type ())
G_DECLARE_FINAL_TYPE (SwarfGamepadPage, swarf_gamepad_page, SWARF, GAMEPAD_PAGE, AdwBin)

/* Borrows them. */
void swarf_gamepad_page_set_controls (SwarfGamepadPage *self, SwarfControls *controls);
void swarf_gamepad_page_show (SwarfGamepadPage *self, const SwarfGamepadSettings *settings);
