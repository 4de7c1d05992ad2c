#include "core/gcode/swarf-statement.h"

#include <string.h>

#include "core/gcode/swarf-expression.h"

/* A word comes before any that it begins with. */
static const struct {
  const char *o_word, *eding;
  SwarfStatementKind kind;
} words[] = {
  { "sub", "sub", SWARF_STATEMENT_SUB },
  { "endsub", "endsub", SWARF_STATEMENT_ENDSUB },
  { "call", "gosub", SWARF_STATEMENT_CALL },
  { "return", NULL, SWARF_STATEMENT_RETURN },
  { "if", "if", SWARF_STATEMENT_IF },
  { "elseif", "elseif", SWARF_STATEMENT_ELSEIF },
  { "else", "else", SWARF_STATEMENT_ELSE },
  { "endif", "endif", SWARF_STATEMENT_ENDIF },
  { "while", "while", SWARF_STATEMENT_WHILE },
  { "endwhile", "endwhile", SWARF_STATEMENT_ENDWHILE },
  { "do", NULL, SWARF_STATEMENT_DO },
  { "repeat", NULL, SWARF_STATEMENT_REPEAT },
  { "endrepeat", NULL, SWARF_STATEMENT_ENDREPEAT },
  { "break", NULL, SWARF_STATEMENT_BREAK },
  { "continue", NULL, SWARF_STATEMENT_CONTINUE },
};

const char *swarf_statement_kind_to_string (SwarfStatementKind kind) {
  for (gsize i = 0; i < G_N_ELEMENTS (words); i++)
    if (words[i].kind == kind)
      return words[i].o_word;
  g_return_val_if_reached ("");
}

SwarfLabel swarf_label_for_o_word (guint number) {
  SwarfLabel label;
  g_snprintf (label.text, sizeof label.text, "o%u", number);
  return label;
}

SwarfLabel swarf_label_for_program (guint number) {
  SwarfLabel label = swarf_label_for_o_word (number);
  label.text[0] = 'O';
  return label;
}

SwarfLabel swarf_label_for_sub (const char *name, gsize length) {
  SwarfLabel label = { "SUB " };
  char *out = label.text + strlen (label.text);
  for (gsize i = 0; i < MIN (length, SWARF_NAME_SIZE - 1); i++)
    out[i] = g_ascii_tolower (name[i]);
  while (out[0] == 'm' && out[1] == '0' && swarf_is_digit (out[2]))
    memmove (out + 1, out + 2, strlen (out + 1));
  return label;
}

char *swarf_label_dup_file_name (const SwarfLabel *self) {
  const char *name = self->text + (self->text[1] == '<' ? 2 : 1);
  return g_strdup_printf ("%.*s.ngc", (int)strcspn (name, ">"), name);
}

const char *swarf_skip_line_start (const char *line) {
  const char *at = swarf_skip_blanks (line);
  if (*at == '/')
    at = swarf_skip_blanks (at + 1);
  if ((*at == 'N' || *at == 'n') && !g_ascii_isalpha (at[1]))
    do
      at = swarf_skip_blanks (at + 1);
    while (swarf_is_digit (*at) || *at == '.');
  for (const char *end; *at == '(' && (end = swarf_find_comment_end (at)) != NULL;)
    at = swarf_skip_blanks (end + 1);
  return at;
}

/* A computed label is known by its text, up to the first letter outside all brackets. */
static const char *read_computed_label (SwarfStatement *self, const char *at) {
  gsize length = strlen ("o");
  self->computed = at;
  gboolean is_in_name = FALSE;
  for (int depth = 0; !swarf_is_line_end (*at) && (depth > 0 || is_in_name || !g_ascii_isalpha (*at));
       at = swarf_skip_blanks (at + 1)) {
    is_in_name = is_in_name ? *at != '>' : *at == '<' && self->label.text[length - 1] == '#';
    depth += (*at == '[') - (*at == ']');
    if (length >= SWARF_NAME_SIZE || (guchar)*at >= 0x80)
      return NULL;
    self->label.text[length++] = g_ascii_tolower (*at);
  }
  return at;
}

/* Returns what follows the label, or NULL if it is faulty. */
static const char *read_label (SwarfStatement *self, const char *at, guint *number) {
  SwarfScanner scanner = { at };
  if (*at == '<') {
    char name[SWARF_NAME_SIZE];
    if (!swarf_scanner_read_name (&scanner, name))
      return NULL;
    g_snprintf (self->label.text, sizeof self->label.text,
                strspn (name, "0123456789") == strlen (name) ? "o%s" : "o<%s>", name);
    return scanner.at;
  }
  if (!swarf_is_digit (*at))
    return read_computed_label (self, at);
  double value = 0.0;
  if (!swarf_scanner_read_number (&scanner, "O", TRUE, &value) || !swarf_value_to_whole (value, 0, G_MAXUINT, number))
    return NULL;
  self->label = swarf_label_for_o_word (*number);
  return scanner.at;
}

static void read_o_word (SwarfStatement *self, const char *label) {
  *self = (SwarfStatement){ SWARF_STATEMENT_FAULTY, TRUE, { "o" } };
  guint number = 0;
  const char *at = read_label (self, label, &number);
  if (at != NULL && swarf_is_digit (*label) && swarf_scanner_is_at_end (&(SwarfScanner){ at })) {
    *self = (SwarfStatement){ SWARF_STATEMENT_PROGRAM_NUMBER, TRUE, swarf_label_for_program (number), .rest = at };
    return;
  }
  for (gsize i = 0; at != NULL && self->rest == NULL && i < G_N_ELEMENTS (words); i++)
    if ((self->rest = swarf_skip_text (at, words[i].o_word)) != NULL)
      self->kind = words[i].kind;
}

/* A name runs to the next blank or comment, so it may hold any letter. */
static void read_sub_name (SwarfStatement *self) {
  gsize length = strcspn (self->rest, " \t(;\n");
  if (length == 0 || length >= SWARF_NAME_SIZE)
    return;
  self->label = swarf_label_for_sub (self->rest, length);
  self->rest = swarf_skip_blanks (self->rest + length);
}

static gboolean read_eding_word (SwarfStatement *self, const char *at) {
  for (gsize i = 0; i < G_N_ELEMENTS (words); i++) {
    const char *rest = words[i].eding != NULL ? swarf_skip_text (at, words[i].eding) : NULL;
    if (rest == NULL || (g_ascii_isalpha (rest[-1]) && swarf_measure_name (rest) > 0))
      continue;
    *self = (SwarfStatement){ words[i].kind, .rest = rest };
    if (self->kind == SWARF_STATEMENT_SUB || self->kind == SWARF_STATEMENT_CALL)
      read_sub_name (self);
    return TRUE;
  }
  return FALSE;
}

gboolean swarf_statement_read (SwarfStatement *self, const char *at) {
  /* ISO tapes have a colon for the O of the program number. */
  if (at[0] == ':' && swarf_is_digit (at[1])) {
    read_o_word (self, at + 1);
    return self->kind == SWARF_STATEMENT_PROGRAM_NUMBER;
  }
  if (!g_ascii_isalpha (at[0]))
    return FALSE;
  if (g_ascii_isalpha (at[1]))
    return read_eding_word (self, at);
  const char *label = swarf_skip_blanks (at + 1);
  if ((at[0] != 'O' && at[0] != 'o') || !(swarf_is_digit (*label) || *label == '<' || *label == '[' || *label == '#'))
    return FALSE;
  read_o_word (self, label);
  return TRUE;
}
