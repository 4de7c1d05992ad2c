/* swarf-text.h: the one place where users' files become UTF-8 with LF line ends, and go back to the form they had. */
#pragma once

#include <gio/gio.h>

typedef struct {
  const char *charset; /* Static: "UTF-8", "UTF-16LE", "UTF-16BE" or, for anything else, a legacy code page. */
  const char *newline; /* Static: "\n", "\r\n" or "\r", as the first line ends. */
  gboolean has_bom;
  guint n_end_marks; /* The Ctrl+Z with which DOS ended a file. */
} SwarfTextForm;

typedef enum {
  SWARF_NEWLINE_LF,
  SWARF_NEWLINE_CRLF,
  SWARF_NEWLINE_CR,
} SwarfNewline;

/* How another thread follows the reading of a large file, and ends it. Either may be NULL. */
typedef struct {
  GCancellable *cancellable;
  guint *percent; /* Set atomically. */
} SwarfLoadWatch;

#define SWARF_TEXT_FORM_PLAIN ((SwarfTextForm){ .charset = "UTF-8", .newline = "\n" })

/* Returns valid UTF-8 that ends in its only NUL. `length` and `form` may be NULL. Fails on binary data. */
char *swarf_text_decode (const guint8 *bytes, gsize n_bytes, gsize *length, SwarfTextForm *form, GError **error);
/* A copy that lasts for ever, and is the same pointer for the same text. For users' text that plain values hold:
 * g_intern_string () leaks its table each time that such text makes it grow. Any thread may call it. */
const char *swarf_text_intern (const char *text);
/* Reads and decodes a file. Errors name it. */
char *swarf_text_load (const char *path, gsize *length, SwarfTextForm *form, GError **error);
/* The same for a file that is to go back byte for byte. If its lines do not all end alike, *newlines gets a
 * SwarfNewline for each line end, to be freed; otherwise NULL. */
char *swarf_text_load_exactly (const char *path, const SwarfLoadWatch *watch, gsize *length, SwarfTextForm *form,
                               guint8 **newlines, GError **error);
const char *swarf_newline_to_string (SwarfNewline newline);
SwarfNewline swarf_text_form_get_newline (const SwarfTextForm *form);
/* Replaces a file atomically and durably, keeping its permissions and any link to it. Text that the code page cannot
 * hold is an error, and the file stays as it was. */
gboolean swarf_text_save (const char *path, const char *text, const SwarfTextForm *form, GError **error);
/* The same for text that has the line ends that it is to keep. Adds the form's marks to `text`. */
gboolean swarf_text_save_exactly (const char *path, GString *text, const SwarfTextForm *form, GError **error);
