/* swarf-password.h: an optional password against casual changes to the settings. Only its salted hash is stored, in the
 * configuration folder. It is no defence against anyone who can edit files there. */
#pragma once

#include <glib.h>

char *swarf_password_dup_path (void);
gboolean swarf_password_is_set (void);
/* A file that is damaged matches nothing. */
gboolean swarf_password_matches (const char *password);
/* An empty one removes it. */
gboolean swarf_password_set (const char *password, GError **error);
