#include "core/base/swarf-error.h"

#include "core/base/swarf-diagnostic.h"

G_DEFINE_QUARK (swarf - error - quark, swarf_error)

gboolean swarf_fail (GError **error, SwarfError code, const char *format, ...) {
  if (error == NULL)
    return FALSE;
  va_list arguments;
  va_start (arguments, format);
  g_propagate_error (error, g_error_new_valist (SWARF_ERROR, (int)code, format, arguments));
  va_end (arguments);
  return FALSE;
}

gboolean swarf_fail_in_file (GError **error, const char *file, guint line, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *cause = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_autofree char *text =
      swarf_diagnostic_to_string (&(SwarfDiagnostic){ SWARF_SEVERITY_ERROR, { file, line }, cause });
  g_set_error_literal (error, SWARF_ERROR, SWARF_ERROR_SETTING, text);
  return FALSE;
}
