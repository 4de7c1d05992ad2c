#include "ui/actions/swarf-action.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

gboolean swarf_action_read_switch (const char *text, gboolean *is_on, GError **error) {
  *is_on = g_str_equal (text, "on");
  return *is_on || g_str_equal (text, "off") ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give “on” or “off”, not “%s”"), text);
}
