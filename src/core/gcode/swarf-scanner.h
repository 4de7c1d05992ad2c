/* swarf-scanner.h: a place in one line of text, and the reading of what is not arithmetic: blanks, names, numbers,
 * comments and strings. A line is UTF-8 and ends at the first LF or NUL. Each reader also passes the blanks after what
 * it read, so the scanner always rests on something. */
#pragma once

#include "core/gcode/swarf-code.h"

typedef struct {
  const char *at;
  SwarfContext *context; /* For the values of parameters. */
  GError **error;        /* Set by each reader that fails. */
  guint depth;           /* Of the brackets that are open. */
} SwarfScanner;

static inline gboolean swarf_is_line_end (char c) {
  return c == '\n' || c == '\0';
}

static inline gboolean swarf_is_digit (char c) {
  return c >= '0' && c <= '9';
}

const char *swarf_skip_unicode_blanks (const char *at);

static inline const char *swarf_skip_blanks (const char *at) {
  while (*at == ' ' || *at == '\t')
    at++;
  return G_UNLIKELY ((guchar)*at >= 0x80) ? swarf_skip_unicode_blanks (at) : at;
}

/* What follows `text`, which is in lower case, if it stands at `at` in either case and with any blanks; else NULL. */
const char *swarf_skip_text (const char *at, const char *text);
/* The length of the run of ASCII letters, digits and underscores at `at`. */
gsize swarf_measure_name (const char *at);
/* The bracket that closes the comment which opens at `open`, or NULL. */
const char *swarf_find_comment_end (const char *open);

/* Moves past `n_bytes` and the blanks after them. */
static inline void swarf_scanner_advance (SwarfScanner *self, gsize n_bytes) {
  self->at = swarf_skip_blanks (self->at + n_bytes);
}

/* Passes a whole name, in either case, if it is next. */
gboolean swarf_scanner_accept (SwarfScanner *self, const char *name);
/* Passes comments, and says whether the line ends there. */
gboolean swarf_scanner_is_at_end (SwarfScanner *self);
gboolean swarf_scanner_expect_end (SwarfScanner *self);
/* Fails, and says why the next character cannot stand there. */
gboolean swarf_scanner_refuse (const SwarfScanner *self);

/* Digits and a point, with no sign. RS274/NGC allows blanks even between digits; with `may_have_blanks` FALSE a blank
 * ends the number. `subject` is what the number follows, for errors. */
gboolean swarf_scanner_read_number (SwarfScanner *self, const char *subject, gboolean may_have_blanks, double *value);
/* Text in double quotes, or else up to the next blank, quote or comment. NULL on an error. */
char *swarf_scanner_read_string (SwarfScanner *self, const char *subject);
/* "on" or "off". */
gboolean swarf_scanner_read_switch (SwarfScanner *self, const char *subject, gboolean *is_on);
