/* swarf-diagnostic.h: something to tell the operator, and the line of the program that it concerns. */
#pragma once

#include <glib.h>

typedef struct {
  const char *file; /* Interned with g_intern_string (), so a place is a plain value. NULL: no program is meant. */
  guint line;       /* From 1; 0 for the file as a whole. */
} SwarfPlace;

/* Whether it is in that file, however either path is spelt. FALSE if either is NULL. */
gboolean swarf_place_is_in (SwarfPlace place, const char *path);

typedef enum {
  SWARF_SEVERITY_INFO,
  SWARF_SEVERITY_WARNING,
  SWARF_SEVERITY_ERROR,
} SwarfSeverity;

typedef struct {
  SwarfSeverity severity;
  SwarfPlace place;
  char *message; /* Plain text, never markup. */
} SwarfDiagnostic;

SwarfDiagnostic *swarf_diagnostic_new (SwarfSeverity severity, SwarfPlace place, const char *message);
void swarf_diagnostic_free (SwarfDiagnostic *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfDiagnostic, swarf_diagnostic_free)

/* "info", "warning" or "error": for scripts, so not translated. */
const char *swarf_severity_to_string (SwarfSeverity severity);
/* "FILE:LINE: error: text". */
char *swarf_diagnostic_to_string (const SwarfDiagnostic *self);
