/* swarf-error.h: the error domain. A code says who is at fault; the message, in translated words, says what to do. */
#pragma once

#include <glib.h>

#define SWARF_ERROR (swarf_error_quark ())

typedef enum {
  SWARF_ERROR_PROGRAM, /* The G-code cannot be run. The message holds no place: a diagnostic adds that. */
  SWARF_ERROR_SETTING, /* A profile, tool table or stored file is bad. The message starts "FILE:LINE: error: ". */
  SWARF_ERROR_USAGE,   /* A value that the operator gave is bad. */
  SWARF_ERROR_DEVICE,  /* A port or a card failed. */
  SWARF_ERROR_REFUSED, /* The machine cannot do that now. */
} SwarfError;

GQuark swarf_error_quark (void);

/* Sets an error of this domain and returns FALSE, for `return swarf_fail (...)`. */
gboolean swarf_fail (GError **error, SwarfError code, const char *format, ...) G_GNUC_PRINTF (3, 4);
/* The same for SWARF_ERROR_SETTING, with its place. A line of 0 is left out. */
gboolean swarf_fail_in_file (GError **error, const char *file, guint line, const char *format, ...)
    G_GNUC_PRINTF (4, 5);
