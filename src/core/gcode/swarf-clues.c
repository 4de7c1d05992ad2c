#include "core/gcode/swarf-clues.h"

#include <string.h>

#include "core/gcode/swarf-keyword.h"
#include "core/gcode/swarf-system-parameter.h"

/* From here up, no dialect leaves the numbers to the program. */
#define FIRST_HIGH_PARAMETER 5001

/* Most lines hold no code as high as any of these. */
#define LOWEST_TENTHS 70
#define G43_TENTHS 430

static const struct {
  char letter;
  gint16 first_tenths, last_tenths;
  guint dialects;
} telling_codes[] = {
  { 'G', 70, 80, SWARF_IN_LINUXCNC },
  { 'G', 160, 160, SWARF_IN_MACH3 },
  { 'G', 310, 310, SWARF_IN_MACH3 },
  { 'G', 382, 382, SWARF_IN_LINUXCNC | SWARF_IN_EDING },
  { 'G', 383, 385, SWARF_IN_LINUXCNC },
  { 'G', 411, 411, SWARF_IN_LINUXCNC | SWARF_IN_EDING },
  { 'G', 421, 421, SWARF_IN_LINUXCNC | SWARF_IN_EDING },
  { 'G', 431, 431, SWARF_IN_LINUXCNC | SWARF_IN_EDING },
  { 'G', 432, 432, SWARF_IN_LINUXCNC },
  { 'G', 510, 510, SWARF_IN_EDING | SWARF_IN_MACH3 },
  { 'G', 680, 680, SWARF_IN_EDING | SWARF_IN_MACH3 },
  { 'M', 400, 410, SWARF_IN_MACH3 },
  { 'M', 540, 570, SWARF_IN_EDING },
  { 'M', 610, 680, SWARF_IN_LINUXCNC },
  { 'M', 700, 730, SWARF_IN_LINUXCNC },
  { 'M', 800, 870, SWARF_IN_EDING },
  { 'M', 900, 970, SWARF_IN_EDING },
  { 'M', 980, 980, SWARF_IN_LINUXCNC | SWARF_IN_MACH3 },
};

/* SWARF_DIALECT_AUTO unless there is exactly one. */
static SwarfDialect get_only (guint dialects) {
  return __builtin_popcount (dialects) == 1 ? (SwarfDialect)__builtin_ctz (dialects) : SWARF_DIALECT_AUTO;
}

void swarf_clues_add (SwarfClues *self, guint dialects) {
  self->ruled_out |= SWARF_IN_ALL & ~dialects;
  if (self->proven == SWARF_DIALECT_AUTO)
    self->proven = get_only (dialects);
}

static void lean (SwarfClues *self, guint dialects) {
  if (self->leaning == SWARF_DIALECT_AUTO)
    self->leaning = get_only (dialects);
}

/* `next` is the letter that follows the code. Only Mach3's G28.1 takes an axis: plasma posts find the sheet with it. */
static void add_code (SwarfClues *self, char letter, double tenths, char next) {
  for (gsize i = 0; tenths >= LOWEST_TENTHS && i < G_N_ELEMENTS (telling_codes); i++)
    if (telling_codes[i].letter == letter && tenths >= telling_codes[i].first_tenths &&
        tenths <= telling_codes[i].last_tenths)
      swarf_clues_add (self, telling_codes[i].dialects);
  self->applies_tool_length |= letter == 'G' && tenths == G43_TENTHS;
  if (letter == 'M' ? tenths == SWARF_M98 : tenths == SWARF_G28_1 && swarf_axis_from_letter (next) >= 0)
    lean (self, SWARF_IN_MACH3);
}

static void add_tool (SwarfClues *self, double value) {
  guint number = 0;
  if (!swarf_value_to_whole (value, 1, G_MAXINT, &number))
    return;
  for (guint i = 0; i < self->n_tools; i++)
    if (self->tools[i] == number)
      return;
  if (self->n_tools < G_N_ELEMENTS (self->tools))
    self->tools[self->n_tools++] = number;
  else
    self->has_other_tools = TRUE;
}

static void add_parameter (SwarfClues *self, double value, gboolean is_set) {
  guint number = 0;
  if (!swarf_value_to_whole (value, FIRST_HIGH_PARAMETER, SWARF_LAST_PARAMETER, &number))
    return;
  self->sets_high_parameters |= is_set;
  if (!self->sets_high_parameters)
    lean (self, swarf_system_parameter_get_dialects (number));
}

/* `at` is at a G, M, T or #. A letter that follows a letter is part of a name, such as GT. */
static const char *read_word (SwarfClues *self, const char *at, gboolean follows_letter) {
  char letter = g_ascii_toupper (*at);
  SwarfScanner scanner = { swarf_skip_blanks (at + 1) };
  double value = 0.0;
  if (letter == '#' && *scanner.at == '<') {
    swarf_clues_add (self, SWARF_IN_LINUXCNC);
    return scanner.at + strcspn (scanner.at, ">\n");
  }
  if (follows_letter && letter != '#')
    return at + 1;
  if (!swarf_is_digit (*scanner.at) || !swarf_scanner_read_number (&scanner, "", TRUE, &value))
    self->has_other_tools |= letter == 'T' && (*scanner.at == '#' || *scanner.at == '[');
  else if (letter == '#')
    add_parameter (self, value, scanner.at[0] == '=' && scanner.at[1] != '=');
  else if (letter == 'T')
    add_tool (self, value);
  else
    add_code (self, letter, (double)(gint64)(value * 10.0 + 0.25), *scanner.at);
  return scanner.at;
}

void swarf_clues_read_line (SwarfClues *self, const char *at) {
  const char *start = at;
  if (g_ascii_isalpha (at[0]) && g_ascii_isalpha (at[1]) && !swarf_is_function (at + 1)) {
    const SwarfKeyword *keyword = swarf_keyword_find (at, swarf_measure_name (at));
    if (keyword != NULL && !keyword->is_in_every_dialect)
      swarf_clues_add (self, SWARF_IN_EDING);
    return;
  }
  for (at += strcspn (at, "GgMmTt#@^$(;\n"); !swarf_is_line_end (*at) && *at != ';';
       at += strcspn (at, "GgMmTt#@^$(;\n")) {
    if (*at == '(') {
      at = swarf_find_comment_end (at);
      if (at == NULL)
        return;
    } else if (*at == '@' || *at == '^' || *at == '$') {
      swarf_clues_add (self, swarf_skip_text (at++, "@unit") != NULL ? SWARF_IN_EDING : SWARF_IN_LINUXCNC);
    } else {
      at = read_word (self, at, at > start && g_ascii_isalpha (at[-1]));
    }
  }
}

SwarfDialect swarf_clues_get_dialect (const SwarfClues *self, SwarfDialect usual, gboolean *is_guess) {
  guint possible = SWARF_IN_ALL & ~self->ruled_out;
  *is_guess = get_only (possible) == SWARF_DIALECT_AUTO;
  if (possible == 0)
    return self->proven != SWARF_DIALECT_AUTO ? self->proven : usual;
  if (possible & SWARF_DIALECT_BIT (self->leaning))
    return self->leaning;
  return possible & SWARF_DIALECT_BIT (usual) ? usual : (SwarfDialect)__builtin_ctz (possible);
}
