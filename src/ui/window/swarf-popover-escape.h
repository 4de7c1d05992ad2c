/* swarf-popover-escape.h: an open menu or popover grabs the keys, so its window never sees them. This passes on the
 * Escape of every one of them, which still closes it. */
#pragma once

#include "ui/window/swarf-safety-keys.h"

/* Lasts as long as the window. */
void swarf_popover_escape_attach (GtkWindow *main_window, SwarfEscapeFunc on_escape);
