/* swarf-text.h: the one place where users' files become UTF-8 with LF line ends, and go back to the form they had. */
#pragma once

#include <glib.h>

typedef struct {
  const char *charset; /* Static: "UTF-8", "UTF-16LE", "UTF-16BE" or, for anything else, a legacy code page. */
  const char *newline; /* Static: "\n", "\r\n" or "\r", as the first line ends. */
  gboolean has_bom;
} SwarfTextForm;

#define SWARF_TEXT_FORM_PLAIN ((SwarfTextForm){ .charset = "UTF-8", .newline = "\n" })

/* Returns valid UTF-8 that ends in its only NUL. `length` and `form` may be NULL. Fails on binary data. */
char *swarf_text_decode (const guint8 *bytes, gsize n_bytes, gsize *length, SwarfTextForm *form, GError **error);
/* A copy that lasts for ever, and is the same pointer for the same text. For users' text that plain values hold:
 * g_intern_string () leaks its table each time that such text makes it grow. Any thread may call it. */
const char *swarf_text_intern (const char *text);
/* Reads and decodes a file. Errors name it. */
char *swarf_text_load (const char *path, gsize *length, SwarfTextForm *form, GError **error);
/* Replaces a file atomically and durably, keeping its permissions and any link to it. Text that the code page cannot
 * hold is an error, and the file stays as it was. */
gboolean swarf_text_save (const char *path, const char *text, const SwarfTextForm *form, GError **error);
