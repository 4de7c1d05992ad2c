/* swarf-keyboard.h: gives the window's keys to their commands. A key acts once for each fresh press, and text keeps
 * the keys that it needs. In menus and the process's other windows only the commands that halt work. */
#pragma once

#include "ui/input/swarf-controls.h"

/* Lasts as long as the controls. */
void swarf_keyboard_attach (SwarfControls *controls);
