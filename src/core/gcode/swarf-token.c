#include "core/gcode/swarf-token.h"

#include <math.h>
#include <string.h>

#include "core/gcode/swarf-expression.h"

static const char *skip_letters (const char *at) {
  while (g_ascii_isalpha (*at))
    at++;
  return at;
}

/* Past the next `closer`, or to the end of the line. */
static const char *skip_through (const char *at, char closer) {
  while (!swarf_is_line_end (*at) && *at != closer)
    at++;
  return *at == closer ? at + 1 : at;
}

static void add_to_name (SwarfToken *self, const char *from, const char *to) {
  for (gsize i = strlen (self->name); from < to && i + 1 < sizeof self->name; i++)
    self->name[i] = g_ascii_toupper (*from++);
}

static const char *read_comment (SwarfToken *self, const char *at) {
  const char *close = *at == '(' ? swarf_find_comment_end (at) : NULL;
  const char *word = swarf_skip_blanks (at + 1);
  const char *word_end = skip_letters (word);
  gboolean needs_no_comma = swarf_skip_text (word, "probe") != NULL || swarf_skip_text (word, "logclose") != NULL;
  self->name[0] = '(';
  if (*at == '(' && (*swarf_skip_blanks (word_end) == ',' || needs_no_comma))
    add_to_name (self, word, word_end);
  return close != NULL ? close + 1 : at + strcspn (at, "\n");
}

static const char *read_word (SwarfToken *self, const char *at) {
  const char *number = swarf_skip_blanks (at + 1);
  gsize length = strspn (number, "+-");
  length += strspn (number + length, "0123456789.");
  add_to_name (self, at, at + 1);
  if (self->name[0] == 'O' && *number == '<')
    return skip_through (number, '>');
  if (length == 0)
    return at + 1;
  g_autofree char *digits = g_strndup (number, length); /* Or the E of "M68E1" would be an exponent. */
  self->value = g_ascii_strtod (digits, NULL);
  if (self->name[0] == 'G' || self->name[0] == 'M')
    g_ascii_formatd (self->name + 1, sizeof self->name - 1, "%g", self->value);
  return number + length;
}

static const char *read_keyword (SwarfToken *self, const char *at) {
  const char *end = skip_letters (at + 1);
  add_to_name (self, at, end);
  /* The name of a subroutine may hold any letter, and is no code. */
  if (g_str_equal (self->name, "SUB") || g_str_equal (self->name, "GOSUB")) {
    const char *name = swarf_skip_blanks (end);
    return name + strcspn (name, " \t(;\n");
  }
  return end;
}

/* Whether the letter at `at` is a word whose value is a function, as in "XSIN[30]", and not the A of "ASIN[1]". */
static gboolean is_before_function (const char *at) {
  return !swarf_is_function (at) && swarf_is_function (at + 1);
}

/* NULL if no token starts there. */
static const char *read_any (SwarfToken *self, const char *at) {
  if (*at == '(' || *at == ';')
    return read_comment (self, at);
  if (g_ascii_isalpha (*at) && (!g_ascii_isalpha (at[1]) || is_before_function (at)))
    return read_word (self, at);
  if (g_ascii_isalpha (*at) || (*at == '@' && swarf_skip_text (at, "@unit") != NULL))
    return read_keyword (self, at);
  if (strchr ("#@^%", *at) == NULL)
    return NULL;
  self->name[0] = *at;
  return *at == '#' && at[1] == '<' ? skip_through (at, '>') : at + 1;
}

gboolean swarf_token_read (SwarfToken *self, const char **at) {
  for (; !swarf_is_line_end (**at); *at = **at == '"' ? skip_through (*at + 1, '"') : *at + 1) {
    *self = (SwarfToken){ .start = *at, .value = NAN };
    self->end = read_any (self, *at);
    if (self->end != NULL) {
      *at = self->end;
      return TRUE;
    }
  }
  return FALSE;
}
