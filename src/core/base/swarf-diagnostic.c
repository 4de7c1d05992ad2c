#include "core/base/swarf-diagnostic.h"

SwarfDiagnostic *swarf_diagnostic_new (SwarfSeverity severity, SwarfPlace place, const char *message) {
  SwarfDiagnostic *self = g_new (SwarfDiagnostic, 1);
  *self = (SwarfDiagnostic){ severity, place, g_utf8_make_valid (message, -1) };
  return self;
}

void swarf_diagnostic_free (SwarfDiagnostic *self) {
  g_free (self->message);
  g_free (self);
}

const char *swarf_severity_to_string (SwarfSeverity severity) {
  static const char *const names[] = { "info", "warning", "error" };
  return names[severity];
}

char *swarf_diagnostic_to_string (const SwarfDiagnostic *self) {
  GString *text = g_string_new (self->place.file);
  if (self->place.file != NULL && self->place.line > 0)
    g_string_append_printf (text, ":%u", self->place.line);
  if (self->place.file != NULL)
    g_string_append (text, ": ");
  g_string_append_printf (text, "%s: %s", swarf_severity_to_string (self->severity), self->message);
  /* A program's own words must not steer the terminal that shows them. */
  for (char *c = text->str; *c != '\0'; c++)
    if (g_ascii_iscntrl (*c))
      *c = ' ';
  return g_string_free (text, FALSE);
}

gboolean swarf_place_is_in (SwarfPlace place, const char *path) {
  if (place.file == NULL || path == NULL)
    return FALSE;
  g_autofree char *own = g_canonicalize_filename (place.file, NULL);
  g_autofree char *other = g_canonicalize_filename (path, NULL);
  return g_str_equal (own, other);
}
