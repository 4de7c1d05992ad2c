/* swarf-gamepad-link.h: keeps the reader's process going while gamepads are switched on, and gives what they do to
 * the window's controls. */
#pragma once

#include "ui/input/swarf-controls.h"
#include "ui/input/swarf-gamepads.h"

/* `program` runs swarf_gamepad_reader_main () when given its argument. Lasts as long as the controls. */
void swarf_gamepad_link_attach (SwarfControls *controls, const char *program);
/* NULL if there is no link. */
const SwarfGamepads *swarf_gamepad_link_get_pads (SwarfControls *controls);
