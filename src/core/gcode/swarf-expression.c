#include "core/gcode/swarf-expression.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-operator.h"

/* The operators of one bracket that wait for their right side. Each binds tighter than the one before it. */
typedef struct {
  guint n_waiting;
  struct {
    const SwarfOperator *binary;
    double left;
  } waiting[SWARF_N_RANKS];
  double value;
} Working;

static gboolean read_signed (SwarfScanner *self, const char *subject, gboolean may_have_blanks, double *value);

static gboolean work_down_to (Working *self, SwarfRank rank, GError **error) {
  while (self->n_waiting > 0 && self->waiting[self->n_waiting - 1].binary->rank >= rank) {
    self->n_waiting--;
    if (!swarf_operator_apply (self->waiting[self->n_waiting].binary, self->waiting[self->n_waiting].left, &self->value,
                               error))
      return FALSE;
  }
  return TRUE;
}

static gboolean add_operator (Working *self, const SwarfOperator *binary, SwarfRank rank, GError **error) {
  if (!work_down_to (self, rank, error))
    return FALSE;
  self->waiting[self->n_waiting].binary = binary;
  self->waiting[self->n_waiting++].left = self->value;
  return TRUE;
}

static gboolean refuse_operator (const SwarfScanner *self) {
  if (swarf_is_line_end (*self->at) || *self->at == ';' || *self->at == '(')
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The square bracket is not closed: it needs a “]”"));
  if (*self->at == '=' || *self->at == '!')
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("To compare two values, write EQ or ==, and NE or <>"));
  if (g_ascii_tolower (*self->at) == 'e' && swarf_is_digit (self->at[-1]))
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("A number cannot have an exponent (E): write it in full"));
  if (g_ascii_isalnum (*self->at) || *self->at == '#' || *self->at == '[')
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The expression lacks an operator between two values"));
  return swarf_scanner_refuse (self);
}

/* RS274/NGC ranks AND, OR and XOR with + and -; LinuxCNC, which added comparisons, ranks them below those. A bracket
 * without a comparison is worked out both ways, so that the dialect is asked only if it matters. */
static gboolean read_bracket (SwarfScanner *self, double *value) {
  Working low = { 0 };
  Working level = { 0 };
  gboolean is_classic = TRUE;
  swarf_scanner_advance (self, 1);
  for (const char *subject = "[";;) {
    if (!read_signed (self, subject, TRUE, &low.value))
      return FALSE;
    level.value = low.value;
    if (*self->at == ']')
      break;
    const SwarfOperator *binary = swarf_operator_read (&self->at);
    if (binary == NULL)
      return refuse_operator (self);
    if (!add_operator (&low, binary, binary->rank, self->error))
      return FALSE;
    is_classic = is_classic && (binary->rank == SWARF_RANK_LOGIC || binary->rank >= SWARF_RANK_SUM) &&
                 add_operator (&level, binary, binary->rank > SWARF_RANK_SUM ? binary->rank : SWARF_RANK_LOGIC, NULL);
    subject = binary->name;
  }
  swarf_scanner_advance (self, 1);
  if (!work_down_to (&low, SWARF_RANK_LOGIC, self->error))
    return FALSE;
  gboolean is_in_doubt = is_classic && work_down_to (&level, SWARF_RANK_LOGIC, NULL) && level.value != low.value;
  gboolean is_level =
      is_in_doubt && swarf_context_settle (self->context, _ ("The order of AND, OR and +"))->logic_ranks_with_sums;
  *value = is_level ? level.value : low.value;
  return TRUE;
}

gboolean swarf_scanner_read_name (SwarfScanner *self, char *name) {
  gsize length = 0;
  for (swarf_scanner_advance (self, 1); *self->at != '>';) {
    if (swarf_is_line_end (*self->at))
      return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The name is not closed: it needs a “>”"));
    const char *next = g_utf8_next_char (self->at);
    if (length + (gsize)(next - self->at) >= SWARF_NAME_SIZE)
      return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The name is too long: it may have %d characters"),
                         SWARF_NAME_SIZE - 1);
    while (self->at < next)
      name[length++] = g_ascii_tolower (*self->at++);
    self->at = swarf_skip_blanks (next);
  }
  name[length] = '\0';
  swarf_scanner_advance (self, 1);
  return length > 0 || swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The name between “<” and “>” is missing"));
}

static gboolean read_parameter (SwarfScanner *self, gboolean may_have_blanks, SwarfParameter *parameter) {
  swarf_scanner_advance (self, 1);
  parameter->number = 0;
  if (*self->at == '<')
    return swarf_scanner_read_name (self, parameter->name);
  double number = 0.0;
  if (!read_signed (self, "#", may_have_blanks, &number))
    return FALSE;
  return swarf_value_to_whole (number, 1, SWARF_LAST_PARAMETER, &parameter->number) ||
         swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("There is no parameter #%s: they run from #1 to #%d"),
                     swarf_number_short (number, 6).text, SWARF_LAST_PARAMETER);
}

static gboolean read_exists (SwarfScanner *self, double *value) {
  SwarfParameter parameter;
  if (*self->at != '#')
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("EXISTS needs one parameter, as in EXISTS[#<depth>]"));
  if (*swarf_skip_blanks (self->at + 1) == '<') {
    if (!read_parameter (self, TRUE, &parameter))
      return FALSE;
    *value = swarf_context_has_named (self->context, parameter.name);
  } else {
    swarf_scanner_advance (self, 1);
    if (!read_signed (self, "#", TRUE, value))
      return FALSE;
    *value = swarf_value_to_whole (*value, 1, SWARF_LAST_PARAMETER, &parameter.number);
  }
  if (*self->at != ']')
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("EXISTS needs one parameter, as in EXISTS[#<depth>]"));
  swarf_scanner_advance (self, 1);
  return TRUE;
}

static gboolean read_arc_tangent (SwarfScanner *self, double *value) {
  double x = 1.0;
  if (!read_bracket (self, value))
    return FALSE;
  if (swarf_skip_text (self->at, "/[") != NULL) {
    swarf_scanner_advance (self, 1);
    if (!read_bracket (self, &x))
      return FALSE;
  } else if (*self->at == '/' || self->context->dialect != SWARF_DIALECT_EDING) {
    /* Macros for Eding CNC also give it just the slope. */
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("ATAN needs two values, as in ATAN[y]/[x]"));
  }
  *value = swarf_to_degrees (atan2 (*value, x));
  return TRUE;
}

static gboolean read_function (SwarfScanner *self, const char *subject, double *value) {
  const SwarfFunction *function = swarf_function_read (&self->at);
  if (function != NULL)
    return read_bracket (self, value) && swarf_function_apply (function, value, self->error);
  if (swarf_skip_text (self->at, "atan[") != NULL) {
    self->at = swarf_skip_text (self->at, "atan");
    return read_arc_tangent (self, value);
  }
  if (swarf_skip_text (self->at, "exists[") != NULL) {
    self->at = swarf_skip_text (self->at, "exists[");
    return read_exists (self, value);
  }
  int length = (int)MIN (swarf_measure_name (self->at), SWARF_MAX_QUOTED_LETTERS);
  if (self->depth == 1)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("%s needs a number after it"), subject);
  return swarf_fail (self->error, SWARF_ERROR_PROGRAM,
                     _ ("“%.*s” is no value. A function is written like SIN[30], and a parameter like #<name>"), length,
                     self->at);
}

static gboolean read_unsigned (SwarfScanner *self, const char *subject, gboolean may_have_blanks, double *value) {
  if (*self->at == '[')
    return read_bracket (self, value);
  if (*self->at == '#') {
    SwarfParameter parameter;
    return read_parameter (self, may_have_blanks, &parameter) &&
           swarf_context_get_parameter (self->context, &parameter, value, self->error);
  }
  if (g_ascii_isalpha (*self->at))
    return read_function (self, subject, value);
  return swarf_scanner_read_number (self, subject, may_have_blanks, value);
}

static gboolean read_signed (SwarfScanner *self, const char *subject, gboolean may_have_blanks, double *value) {
  gboolean is_negative = FALSE;
  for (; *self->at == '-' || *self->at == '+'; swarf_scanner_advance (self, 1))
    is_negative ^= *self->at == '-';
  if (self->depth > SWARF_MAX_BRACKET_DEPTH)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The brackets are nested more than %d deep"),
                       SWARF_MAX_BRACKET_DEPTH);
  self->depth++;
  gboolean is_read = swarf_is_digit (*self->at) ? swarf_scanner_read_number (self, subject, may_have_blanks, value)
                                                : read_unsigned (self, subject, may_have_blanks, value);
  self->depth--;
  if (is_read && is_negative)
    *value = -*value;
  return is_read;
}

gboolean swarf_scanner_read_value (SwarfScanner *self, const char *subject, double *value) {
  return read_signed (self, subject, TRUE, value);
}

gboolean swarf_scanner_read_argument (SwarfScanner *self, const char *subject, double *value) {
  return read_signed (self, subject, FALSE, value);
}

gboolean swarf_scanner_read_whole (SwarfScanner *self, const char *subject, guint min, guint max, guint *value) {
  double number = 0.0;
  if (!swarf_scanner_read_argument (self, subject, &number))
    return FALSE;
  return swarf_value_to_whole (number, min, max, value) ||
         swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("%s needs a whole number from %u to %u, not %s"), subject,
                     min, max, swarf_number_short (number, 6).text);
}

gboolean swarf_scanner_read_parameter (SwarfScanner *self, SwarfParameter *parameter) {
  return read_parameter (self, TRUE, parameter);
}

gboolean swarf_is_function (const char *at) {
  return swarf_function_read (&at) != NULL || swarf_skip_text (at, "atan[") != NULL ||
         swarf_skip_text (at, "exists[") != NULL;
}
