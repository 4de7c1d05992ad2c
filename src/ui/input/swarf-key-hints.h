/* swarf-key-hints.h: shows the keys that are bound now in the window's menus and tooltips. */
#pragma once

#include "ui/input/swarf-controls.h"

/* For the buttons and menus that the window has by now. Lasts as long as the controls. */
void swarf_key_hints_attach (SwarfControls *controls);
