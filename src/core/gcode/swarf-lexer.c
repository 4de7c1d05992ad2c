#include "core/gcode/swarf-lexer.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-keyword.h"

/* The codes from here on may have an E word: M54 and up, and G76. */
#define FIRST_M_WITH_E 54.0
#define G_WITH_E 76.0

static const struct {
  const char *opening;
  SwarfRemarkKind kind;
} remarks[] = {
  { "msg,", SWARF_REMARK_MESSAGE },
  { "debug,", SWARF_REMARK_DEBUG },
  { "print,", SWARF_REMARK_PRINT },
  { "abort,", SWARF_REMARK_ABORT },
};

static gboolean may_have_e_word (const SwarfBlock *block) {
  for (guint i = 0; i < block->n_code_words; i++) {
    SwarfWord word = block->code_words[i];
    if (word.letter == 'M' ? word.value >= FIRST_M_WITH_E : word.value == G_WITH_E)
      return TRUE;
  }
  return FALSE;
}

/* Just after a value. */
static gboolean refuse_exponent (const SwarfScanner *self, const char *subject) {
  const char *at = self->at;
  if ((*at != 'e' && *at != 'E') || !swarf_is_digit (at[-1]) || may_have_e_word (&self->context->block))
    return TRUE;
  if (!swarf_is_digit (at[1]) && at[1] != '-' && at[1] != '+')
    return TRUE;
  return swarf_fail (self->error, SWARF_ERROR_PROGRAM,
                     _ ("The number after %s has an exponent (E). Set the CAM program to write numbers in full"),
                     subject);
}

static gboolean add_word (SwarfScanner *self, char letter, double value) {
  SwarfBlock *block = &self->context->block;
  if (letter == 'G' || letter == 'M') {
    if (block->n_code_words == SWARF_MAX_CODE_WORDS)
      return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The line has too many G and M codes"));
    block->code_words[block->n_code_words++] = (SwarfWord){ letter, value };
  } else if (letter != 'N') {
    if (swarf_block_has (block, letter))
      return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The line has two %c words"), letter);
    block->words |= SWARF_WORD (letter);
    block->values[SWARF_WORD_INDEX (letter)] = value;
  }
  return TRUE;
}

/* Most programs for foam cutters call the far end of the wire U and V. */
static char resolve_letter (const SwarfScanner *self, char letter) {
  if ((letter != 'U' && letter != 'V') || swarf_roles_find_axis (self->context->job.profile, SWARF_ROLE_FOAM) < 0)
    return letter;
  return letter == 'U' ? 'A' : 'Z';
}

static gboolean read_word (SwarfScanner *self, char letter) {
  const char subject[] = { letter, '\0' };
  double value = 0.0;
  swarf_scanner_advance (self, 1);
  if (!swarf_scanner_read_value (self, subject, &value))
    return FALSE;
  if (!(fabs (value) < SWARF_MAX_VALUE))
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The number after %s is too large"), subject);
  char resolved = resolve_letter (self, letter);
  if (resolved != letter && swarf_block_has (&self->context->block, resolved))
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM,
                       _ ("On a foam cutter %c stands for %c, so the line gives that axis twice"), letter, resolved);
  return add_word (self, resolved, value) && refuse_exponent (self, subject);
}

static gboolean is_empty (const SwarfBlock *block) {
  return block->words == 0 && block->n_code_words == 0 && block->assignments->len == 0;
}

/* A keyword reads the rest of its line when it runs. */
static gboolean read_keyword (SwarfScanner *self) {
  SwarfBlock *block = &self->context->block;
  gsize length = swarf_measure_name (self->at);
  int n_quoted = (int)MIN (length, SWARF_MAX_QUOTED_LETTERS);
  block->keyword = swarf_keyword_find (self->at, length);
  if (block->keyword == NULL &&
      (swarf_skip_text (self->at, "goto") != NULL || swarf_skip_text (self->at, "end1") != NULL))
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM,
                       _ ("Fanuc’s macros are not supported. Write IF and ENDIF, or WHILE and ENDWHILE"));
  if (block->keyword == NULL && !swarf_statement_read (&(SwarfStatement){ 0 }, self->at))
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("“%.*s” is not supported: a word is a letter and a number"),
                       n_quoted, self->at);
  if (block->keyword == NULL || !is_empty (block))
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("“%.*s” cannot follow here: give it a line of its own"),
                       n_quoted, self->at);
  block->arguments = swarf_skip_blanks (self->at + length);
  self->at = "";
  return TRUE;
}

static gboolean read_letter (SwarfScanner *self, char letter) {
  if (g_ascii_isalpha (self->at[1]) && !swarf_is_function (self->at + 1))
    return read_keyword (self);
  if (letter == 'O')
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM,
                       _ ("An O word starts its line, with a number or a <name>. Is this the letter O for a zero?"));
  return read_word (self, letter);
}

/* Eding CNC's "@unit mm" is a G21. */
static gboolean read_at_sign (SwarfScanner *self) {
  const char *rest = NULL;
  SwarfDeclaredUnits units = swarf_read_declared_units (self->at, &rest);
  if (units == SWARF_UNITS_UNDECLARED)
    return read_word (self, '@');
  self->at = rest;
  return add_word (self, 'G', (units == SWARF_UNITS_INCHES ? SWARF_G20 : SWARF_G21) / 10.0);
}

static gboolean read_assignment (SwarfScanner *self) {
  SwarfAssignment assignment;
  if (!swarf_scanner_read_parameter (self, &assignment.parameter))
    return FALSE;
  if (*self->at != '=')
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM,
                       _ ("A parameter needs a letter before it, or “=” and a value after it"));
  swarf_scanner_advance (self, 1);
  if (!swarf_scanner_read_value (self, "=", &assignment.value))
    return FALSE;
  g_array_append_val (self->context->block.assignments, assignment);
  return refuse_exponent (self, "=");
}

/* LinuxCNC numbers its spindles from $0, and $-1 is all of them. A card's setting looks like $32=1. */
static gboolean read_spindle (SwarfScanner *self) {
  SwarfScanner ahead = { swarf_skip_blanks (self->at + 1), self->context };
  double spindle = 0.0;
  if (!swarf_scanner_read_value (&ahead, "$", &spindle) || *ahead.at == '=')
    return swarf_scanner_refuse (self);
  if (spindle != 0.0 && spindle != -1.0)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The machine has one spindle, which is $0"));
  self->at = ahead.at;
  return TRUE;
}

static gboolean read_comment (SwarfScanner *self) {
  SwarfBlock *block = &self->context->block;
  const char *end = swarf_find_comment_end (self->at);
  if (end == NULL)
    return swarf_scanner_refuse (self);
  const char *text = swarf_skip_blanks (self->at + 1);
  block->comment = (SwarfRemark){ .text = text, .length = (gsize)(end - text) };
  for (gsize i = 0; i < G_N_ELEMENTS (remarks); i++) {
    const char *rest = swarf_skip_text (text, remarks[i].opening);
    if (rest != NULL)
      g_array_append_vals (block->remarks, &(SwarfRemark){ remarks[i].kind, rest, (gsize)(end - rest) }, 1);
  }
  if (swarf_is_log_comment (text))
    g_array_append_vals (block->remarks, &(SwarfRemark){ SWARF_REMARK_LOG, text, (gsize)(end - text) }, 1);
  self->at = swarf_skip_blanks (end + 1);
  return TRUE;
}

static gboolean read_item (SwarfScanner *self) {
  char first = *self->at;
  if (first == '(')
    return read_comment (self);
  if (self->context->block.is_percent)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("Only a comment in round brackets may follow “%%”"));
  if (g_ascii_isalpha (first))
    return read_letter (self, (char)(first & ~('a' - 'A')));
  if (first == '#')
    return read_assignment (self);
  if (first == '@')
    return read_at_sign (self);
  if (first == '/' && is_empty (&self->context->block))
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The “/” of block delete must come first on its line"));
  if (first == '^')
    return read_word (self, first);
  return first == '$' ? read_spindle (self) : swarf_scanner_refuse (self);
}

/* Eding CNC's "%name=value" lines describe the stock. They move nothing; core/stock reads them. */
static gboolean is_stock_directive (const char *text) {
  static const char *const names[] = {
    "%stockdiameter", "%stocklength", "%stockzatworkzero", "%mx", "%my", "%dx", "%dy", "%ox", "%oy",
  };
  for (gsize i = 0; i < G_N_ELEMENTS (names) && *text == '%'; i++)
    if (g_ascii_strncasecmp (text, names[i], strlen (names[i])) == 0)
      return *swarf_skip_blanks (text + strlen (names[i])) == '=';
  return FALSE;
}

gboolean swarf_lexer_read_line (SwarfContext *context, const char *line, GError **error) {
  SwarfScanner self = { swarf_skip_blanks (line), context, error };
  swarf_block_reset (&context->block);
  if ((*self.at == '/' && context->job.block_delete) || is_stock_directive (self.at))
    return TRUE;
  context->block.is_percent = *self.at == '%';
  if (*self.at == '/' || *self.at == '%')
    swarf_scanner_advance (&self, 1);
  while (!swarf_is_line_end (*self.at) && *self.at != ';')
    if (!read_item (&self))
      return FALSE;
  return TRUE;
}
