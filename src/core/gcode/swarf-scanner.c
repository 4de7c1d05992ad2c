#include "core/gcode/swarf-scanner.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"

/* Far above any real value, and low enough that no sum or square of values overflows. */
#define MAX_WHOLE_PART G_GUINT64_CONSTANT (999999999999)
/* Digits beyond these change a value by less than a double resolves or a machine could show. */
#define MAX_MANTISSA G_GUINT64_CONSTANT (100000000000000000)
#define MAX_DECIMALS 22

/* Each is exact, so one division rounds a number of up to 15 digits correctly. */
static const double powers_of_ten[MAX_DECIMALS + 1] = { 1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                        1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                        1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22 };

static const struct {
  const char *characters;
  const char *refusal;
} refusals[] = {
  { ",", N_ ("A comma is not part of G-code. If it is a decimal comma, set the CAM program to write a point") },
  { "[", N_ ("Square brackets hold a value, so they follow a letter. Put comments in round brackets") },
  { "]", N_ ("“]” closes a bracket that was never opened") },
  { "$", N_ ("“$” is not supported: a card’s settings and commands are not part of a program") },
  { "(", N_ ("The comment is not closed: it needs a “)” on this line") },
  { ")", N_ ("“)” closes a comment that was never opened") },
  { "+-*/", N_ ("Arithmetic must stand in square brackets, as in X[#1 + 2]") },
};

/* Word processors and web pages leave no-break spaces, and joined files leave byte order marks. */
const char *swarf_skip_unicode_blanks (const char *at) {
  for (gunichar c; (c = g_utf8_get_char (at)) == ' ' || c == '\t' || c == 0xFEFF ||
                   g_unichar_type (c) == G_UNICODE_SPACE_SEPARATOR;)
    at = g_utf8_next_char (at);
  return at;
}

const char *swarf_skip_text (const char *at, const char *text) {
  for (; *text != '\0'; text++) {
    if (*at != *text && !(g_ascii_isupper (*at) && *at - 'A' == *text - 'a'))
      return NULL;
    at = swarf_skip_blanks (at + 1);
  }
  return at;
}

gsize swarf_measure_name (const char *at) {
  gsize length = 0;
  while (g_ascii_isalnum (at[length]) || at[length] == '_')
    length++;
  return length;
}

/* Comments nest. Where the brackets do not pair up, the first to close will do if the line ends there: no reading of
 * such a line finds a word in it. */
const char *swarf_find_comment_end (const char *open) {
  const char *first_close = NULL;
  guint depth = 0;
  for (const char *at = open; !swarf_is_line_end (*at); at++) {
    if (*at == '(')
      depth++;
    else if (*at == ')' && --depth == 0)
      return at;
    else if (*at == ')' && first_close == NULL)
      first_close = at;
  }
  return first_close != NULL && swarf_is_line_end (*swarf_skip_blanks (first_close + 1)) ? first_close : NULL;
}

gboolean swarf_scanner_accept (SwarfScanner *self, const char *name) {
  gsize length = strlen (name);
  if (swarf_measure_name (self->at) != length || g_ascii_strncasecmp (self->at, name, length) != 0)
    return FALSE;
  swarf_scanner_advance (self, length);
  return TRUE;
}

gboolean swarf_scanner_is_at_end (SwarfScanner *self) {
  for (const char *end; *self->at == '(' && (end = swarf_find_comment_end (self->at)) != NULL;)
    self->at = swarf_skip_blanks (end + 1);
  return swarf_is_line_end (*self->at) || *self->at == ';';
}

gboolean swarf_scanner_expect_end (SwarfScanner *self) {
  if (swarf_scanner_is_at_end (self))
    return TRUE;
  int length = (int)MIN (swarf_measure_name (self->at), SWARF_MAX_QUOTED_LETTERS);
  if (length == 0)
    return swarf_scanner_refuse (self);
  return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("“%.*s” cannot follow here: give it a line of its own"),
                     length, self->at);
}

gboolean swarf_scanner_refuse (const SwarfScanner *self) {
  if (swarf_is_line_end (*self->at))
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The line ends too soon"));
  for (gsize i = 0; i < G_N_ELEMENTS (refusals); i++)
    if (strchr (refusals[i].characters, *self->at) != NULL)
      return swarf_fail (self->error, SWARF_ERROR_PROGRAM, "%s", _ (refusals[i].refusal));
  gunichar c = g_utf8_get_char (self->at);
  char text[8] = "";
  g_unichar_to_utf8 (g_unichar_isgraph (c) ? c : 0xFFFD, text);
  if (g_ascii_isgraph (*self->at))
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("“%s” has no meaning here"), text);
  return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The character “%s” (U+%04X) is not part of G-code"), text,
                     c);
}

static inline const char *next (const char *at, gboolean may_have_blanks) {
  return may_have_blanks ? swarf_skip_blanks (at + 1) : at + 1;
}

gboolean swarf_scanner_read_number (SwarfScanner *self, const char *subject, gboolean may_have_blanks, double *value) {
  const char *at = self->at;
  guint64 mantissa = 0;
  guint n_decimals = 0;
  gboolean has_digits = swarf_is_digit (*at);
  for (; swarf_is_digit (*at); at = next (at, may_have_blanks)) {
    mantissa = mantissa * 10 + (guint64)(*at - '0');
    if (mantissa > MAX_WHOLE_PART)
      return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The number after %s is too large"), subject);
  }
  if (*at == '.') {
    at = next (at, may_have_blanks);
    has_digits |= swarf_is_digit (*at);
    for (; swarf_is_digit (*at); at = next (at, may_have_blanks))
      if (mantissa < MAX_MANTISSA && n_decimals < MAX_DECIMALS) {
        mantissa = mantissa * 10 + (guint64)(*at - '0');
        n_decimals++;
      }
  }
  if (!has_digits && (*at == ',' || (guchar)*at >= 0x80))
    return swarf_scanner_refuse (&(SwarfScanner){ at, .error = self->error });
  if (!has_digits)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("%s needs a number after it"), subject);
  if (*at == '.')
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The number after %s has two decimal points"), subject);
  self->at = swarf_skip_blanks (at);
  *value = (double)(gint64)mantissa / powers_of_ten[n_decimals];
  return TRUE;
}

char *swarf_scanner_read_string (SwarfScanner *self, const char *subject) {
  gboolean is_quoted = *self->at == '"';
  const char *text = self->at + is_quoted;
  gsize length = strcspn (text, is_quoted ? "\"\n" : " \t\"(;\n");
  if (is_quoted && text[length] != '"') {
    swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The text is not closed: it needs a second quotation mark"));
    return NULL;
  }
  if (!is_quoted && length == 0) {
    swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("%s needs a text after it"), subject);
    return NULL;
  }
  self->at = swarf_skip_blanks (text + length + is_quoted);
  return g_strndup (text, length);
}

gboolean swarf_scanner_read_switch (SwarfScanner *self, const char *subject, gboolean *is_on) {
  *is_on = swarf_scanner_accept (self, "on");
  return *is_on || swarf_scanner_accept (self, "off") ||
         swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("%s needs “on” or “off” after it"), subject);
}
