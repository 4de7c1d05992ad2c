/* swarf-key-repeat.h: tells a key's auto-repeat from a fresh press, which GDK does not.
 * Counting presses and releases is not enough on X11: a key that is held while the focus comes back, or that went down
 * in another window, shows up as a first press. Wayland repeats only keys that went down in the window. */
#pragma once

#include <gtk/gtk.h>

/* Call before the display's first key event. */
void swarf_key_repeat_watch (GdkDisplay *display);
gboolean swarf_key_is_repeat (GdkEvent *key_press);
