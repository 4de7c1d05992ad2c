#include "core/gcode/swarf-lexer.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"

/* Far above any real value, and low enough that no sum or square of values overflows. */
#define MAX_WHOLE_PART G_GUINT64_CONSTANT (999999999999)
/* Digits beyond these change a value by less than a double resolves or a machine could show. */
#define MAX_MANTISSA G_GUINT64_CONSTANT (100000000000000000)
#define MAX_DECIMALS 22
#define MAX_QUOTED_LETTERS 24

/* Each is exact, so one division rounds a number of up to 15 digits correctly. */
static const double powers_of_ten[MAX_DECIMALS + 1] = { 1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                        1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                        1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22 };

static const struct {
  char character;
  const char *refusal;
} refusals[] = {
  { ',', N_ ("A comma is not part of G-code. If it is a decimal comma, set the CAM program to write a point") },
  { '#', N_ ("Parameters (#) are not supported") },
  { '[', N_ ("Square brackets are not supported. Write numbers out, and put comments in round brackets") },
  { '$', N_ ("“$” is not supported: a card’s settings and commands are not part of a program") },
  { ')', N_ ("“)” closes a comment that was never opened") },
};

typedef struct {
  const char *at;
  SwarfBlock *block;
  GError **error;
} Lexer;

static gboolean is_line_end (char c) {
  return c == '\n' || c == '\0';
}

static gboolean is_digit (char c) {
  return c >= '0' && c <= '9';
}

/* Word processors and web pages leave no-break spaces, and joined files leave byte order marks. */
static const char *skip_unicode_blanks (const char *at) {
  for (gunichar c; (c = g_utf8_get_char (at)) == ' ' || c == '\t' || c == 0xFEFF ||
                   g_unichar_type (c) == G_UNICODE_SPACE_SEPARATOR;)
    at = g_utf8_next_char (at);
  return at;
}

static inline const char *skip_blanks (const char *at) {
  while (*at == ' ' || *at == '\t')
    at++;
  return G_UNLIKELY ((guchar)*at >= 0x80) ? skip_unicode_blanks (at) : at;
}

static gboolean refuse_character (const Lexer *self) {
  for (gsize i = 0; i < G_N_ELEMENTS (refusals); i++)
    if (*self->at == refusals[i].character)
      return swarf_fail (self->error, SWARF_ERROR_PROGRAM, "%s", _ (refusals[i].refusal));
  gunichar c = g_utf8_get_char (self->at);
  char text[8] = "";
  g_unichar_to_utf8 (g_unichar_isgraph (c) ? c : 0xFFFD, text);
  if (g_ascii_isgraph (*self->at))
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("“%s” has no meaning here"), text);
  return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The character “%s” (U+%04X) is not part of G-code"), text,
                     c);
}

/* `word` points at the letter, and the lexer at what stands in place of its number. */
static gboolean refuse_missing_number (const Lexer *self, const char *word) {
  int n_letters = 0;
  while (n_letters < MAX_QUOTED_LETTERS && g_ascii_isalpha (word[n_letters]))
    n_letters++;
  if (n_letters > 1)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("“%.*s” is not supported: a word is a letter and a number"),
                       n_letters, word);
  if (*self->at == '#' || *self->at == '[' || *self->at == ',' || (guchar)*self->at >= 0x80)
    return refuse_character (self);
  return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("%c needs a number after it"), g_ascii_toupper (*word));
}

/* Reads the value of the word at `word`, and the blanks after it. RS274/NGC allows blanks even between digits. */
static gboolean read_value (Lexer *self, const char *word, double *value) {
  const char *at = skip_blanks (self->at);
  gboolean is_negative = *at == '-';
  if (*at == '-' || *at == '+')
    at = skip_blanks (at + 1);

  guint64 mantissa = 0;
  guint n_decimals = 0;
  gboolean has_digits = is_digit (*at);
  for (; is_digit (*at); at = skip_blanks (at + 1)) {
    mantissa = mantissa * 10 + (guint64)(*at - '0');
    if (mantissa > MAX_WHOLE_PART)
      return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The number after %c is too large"),
                         g_ascii_toupper (*word));
  }
  if (*at == '.') {
    at = skip_blanks (at + 1);
    has_digits |= is_digit (*at);
    for (; is_digit (*at); at = skip_blanks (at + 1))
      if (mantissa < MAX_MANTISSA && n_decimals < MAX_DECIMALS) {
        mantissa = mantissa * 10 + (guint64)(*at - '0');
        n_decimals++;
      }
  }
  self->at = at;
  if (!has_digits)
    return refuse_missing_number (self, word);
  if (*at == '.')
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The number after %c has two decimal points"),
                       g_ascii_toupper (*word));
  if ((*at == 'e' || *at == 'E') && is_digit (at[-1]) && (is_digit (at[1]) || at[1] == '-' || at[1] == '+'))
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM,
                       _ ("The number after %c has an exponent (E). Set the CAM program to write numbers in full"),
                       g_ascii_toupper (*word));
  double size = (double)(gint64)mantissa / powers_of_ten[n_decimals];
  *value = is_negative ? -size : size;
  return TRUE;
}

/* An O word that only names the program stands alone. Any other steers the flow. */
static gboolean read_program_number (Lexer *self) {
  const char *digits = skip_blanks (self->at);
  const char *end = digits + strspn (digits, "0123456789");
  self->at = skip_blanks (end);
  if (end > digits && (is_line_end (*self->at) || *self->at == '(' || *self->at == ';'))
    return TRUE;
  return swarf_fail (self->error, SWARF_ERROR_PROGRAM,
                     _ ("An O word can only number the program: subroutines, loops and conditions are not supported"));
}

static gboolean read_word (Lexer *self, char letter) {
  SwarfBlock *block = self->block;
  const char *word = self->at++;
  if (letter == 'O')
    return read_program_number (self);
  double value = 0.0;
  if (!read_value (self, word, &value))
    return FALSE;

  if (letter == 'G' || letter == 'M') {
    if (block->n_code_words == SWARF_MAX_CODE_WORDS)
      return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The line has too many G and M codes"));
    block->code_words[block->n_code_words++] = (SwarfWord){ letter, value };
  } else if (letter != 'N') {
    if (swarf_block_has (block, letter))
      return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The line has two %c words"), letter);
    block->words |= SWARF_WORD (letter);
    block->values[letter - 'A'] = value;
  }
  return TRUE;
}

static void keep_if_message (Lexer *self, const char *comment, const char *end) {
  const char *at = skip_blanks (comment);
  if (g_ascii_strncasecmp (at, "MSG", strlen ("MSG")) != 0)
    return;
  at = skip_blanks (at + strlen ("MSG"));
  if (*at != ',')
    return;
  at = skip_blanks (at + 1);
  g_ptr_array_add (self->block->messages, g_strchomp (g_strndup (at, end - at)));
}

/* Comments nest. Where the brackets do not pair up, the first to close will do if the line ends there: no reading of
 * such a line finds a word in it. */
static const char *find_comment_end (const char *open) {
  const char *first_close = NULL;
  guint depth = 0;
  for (const char *at = open; !is_line_end (*at); at++) {
    if (*at == '(')
      depth++;
    else if (*at == ')' && --depth == 0)
      return at;
    else if (*at == ')' && first_close == NULL)
      first_close = at;
  }
  return first_close != NULL && is_line_end (*skip_blanks (first_close + 1)) ? first_close : NULL;
}

static gboolean read_comment (Lexer *self) {
  const char *end = find_comment_end (self->at);
  if (end == NULL)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The comment is not closed: it needs a “)” on this line"));
  keep_if_message (self, self->at + 1, end);
  self->at = skip_blanks (end + 1);
  return TRUE;
}

gboolean swarf_lexer_read_line (const char *line, gboolean block_delete, SwarfBlock *block, GError **error) {
  Lexer self = { skip_blanks (line), block, error };
  swarf_block_reset (block);
  if (*self.at == '/' && block_delete)
    return TRUE;
  block->is_percent = *self.at == '%';
  if (*self.at == '/' || *self.at == '%')
    self.at = skip_blanks (self.at + 1);

  while (!is_line_end (*self.at) && *self.at != ';') {
    char capital = (char)(*self.at & ~('a' - 'A'));
    gboolean is_read;
    if (*self.at == '(')
      is_read = read_comment (&self);
    else if (block->is_percent)
      is_read = swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("Only a comment in round brackets may follow “%%”"));
    else if (capital >= 'A' && capital <= 'Z')
      is_read = read_word (&self, capital);
    else
      is_read = refuse_character (&self);
    if (!is_read)
      return FALSE;
  }
  return TRUE;
}
