/* swarf-safety-keys.h: two rules for every window of the process. Escape stops the machine, even from a dialog, which
 * covers the Stop button. And a key that is held down starts nothing a second time, so it cannot run a job again or
 * carry on through the next pause. */
#pragma once

#include <gtk/gtk.h>

typedef void (*SwarfEscapeFunc) (GtkWindow *main_window);

/* Lasts as long as the main window. */
void swarf_safety_keys_attach (GtkWindow *main_window, SwarfEscapeFunc on_escape);
