/* swarf-first-start.h: remembers that the operator has read the safety notice. */
#pragma once

#include <glib.h>

gboolean swarf_first_start_is_accepted (void);
gboolean swarf_first_start_accept (GError **error);
