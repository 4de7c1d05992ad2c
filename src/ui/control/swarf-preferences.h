/* swarf-preferences.h: what the window remembers of its user, whatever the machine: the file window.ini in the state
 * folder. It is read at each call, and other keys and comments in it are kept. */
#pragma once

#include <glib.h>

/* Empty if it is not set, or the file cannot be read. */
char *swarf_preferences_dup (const char *key);
gboolean swarf_preferences_set (const char *key, const char *value, GError **error);
gboolean swarf_preferences_is_on (const char *key);
gboolean swarf_preferences_switch (const char *key, gboolean is_on, GError **error);
