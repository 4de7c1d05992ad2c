/* swarf-keypad.h: keys for typing a number with a finger, into whichever entry has the focus. */
#pragma once

#include <adwaita.h>

#define SWARF_TYPE_KEYPAD (swarf_keypad_get_type ())
G_DECLARE_FINAL_TYPE (SwarfKeypad, swarf_keypad, SWARF, KEYPAD, GtkGrid)
