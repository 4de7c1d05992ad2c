#include "core/gcode/swarf-operator.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-scanner.h"

/* As in LinuxCNC. It applies to equality only, not to order. */
#define EQUALITY_SLACK 0.0001
/* A double holds every whole number of this many bits. */
#define N_EXACT_BITS 53

#define DEFINE_OPERATOR(name, result)                                                                                  \
  static double name (double a, double b) {                                                                            \
    return (result);                                                                                                   \
  }
#define DEFINE_FUNCTION(name, result)                                                                                  \
  static double name (double a) {                                                                                      \
    return (result);                                                                                                   \
  }

/* With more digits than a double has, SIN[30] is exactly 0.5, so FIX and FUP of it agree with LinuxCNC. */
static long double to_radians (double degrees) {
  return degrees * M_PIl / 180.0L;
}

double swarf_to_degrees (double radians) {
  return (double)(radians * 180.0 / M_PIl);
}

static gboolean are_bits (double a, double b) {
  return a == trunc (a) && b == trunc (b) && fmax (fabs (a), fabs (b)) < ldexp (1.0, N_EXACT_BITS);
}

static gboolean is_shift (double a, double b) {
  return are_bits (a, b) && b >= 0.0 && b <= N_EXACT_BITS;
}

/* clang-format off */
DEFINE_OPERATOR (add, a + b)
DEFINE_OPERATOR (subtract, a - b)
DEFINE_OPERATOR (multiply, a * b)
DEFINE_OPERATOR (divide, b != 0.0 ? a / b : NAN)
DEFINE_OPERATOR (modulo, fmod (a, b) < 0.0 ? fmod (a, b) + fabs (b) : fmod (a, b))
DEFINE_OPERATOR (is_equal, fabs (a - b) < EQUALITY_SLACK)
DEFINE_OPERATOR (is_unequal, fabs (a - b) >= EQUALITY_SLACK)
DEFINE_OPERATOR (is_above, a > b)
DEFINE_OPERATOR (is_at_least, a >= b)
DEFINE_OPERATOR (is_below, a < b)
DEFINE_OPERATOR (is_at_most, a <= b)
DEFINE_OPERATOR (both, a != 0.0 && b != 0.0)
DEFINE_OPERATOR (either, a != 0.0 || b != 0.0)
DEFINE_OPERATOR (just_one, (a != 0.0) != (b != 0.0))
DEFINE_OPERATOR (bits_of_both, are_bits (a, b) ? (double)((gint64)a & (gint64)b) : NAN)
DEFINE_OPERATOR (bits_of_either, are_bits (a, b) ? (double)((gint64)a | (gint64)b) : NAN)
DEFINE_OPERATOR (bits_of_just_one, are_bits (a, b) ? (double)((gint64)a ^ (gint64)b) : NAN)
DEFINE_OPERATOR (shift_left, is_shift (a, b) ? ldexp (a, (int)b) : NAN)
DEFINE_OPERATOR (shift_right, is_shift (a, b) ? floor (ldexp (a, -(int)b)) : NAN)

DEFINE_FUNCTION (sine, (double)sinl (to_radians (a)))
DEFINE_FUNCTION (cosine, (double)cosl (to_radians (a)))
DEFINE_FUNCTION (tangent, (double)tanl (to_radians (a)))
DEFINE_FUNCTION (arc_sine, swarf_to_degrees (asin (a)))
DEFINE_FUNCTION (arc_cosine, swarf_to_degrees (acos (a)))
/* Never a negative zero, as in LinuxCNC: ATAN would turn that sign into 360 degrees. */
DEFINE_FUNCTION (nearest, round (a) + 0.0)
DEFINE_FUNCTION (is_false, a == 0.0)
/* clang-format on */

static const char too_large[] = N_ ("The result is too large");
static const char by_zero[] = N_ ("The expression divides by zero, or by next to nothing");
static const char no_power[] = N_ ("The power has no value: it is too large, or a root of a negative number");
static const char not_bits[] = N_ ("BAND, BOR and BXOR work on whole numbers only");
static const char no_shift[] = N_ ("A shift moves a whole number by 0 to 53 bits");
static const char no_angle[] = N_ ("ASIN and ACOS need a value from -1 to 1");

/* A name comes before any that it begins with. */
static const SwarfOperator operators[] = {
  { "+", SWARF_RANK_SUM, add, too_large },
  { "-", SWARF_RANK_SUM, subtract, too_large },
  { "**", SWARF_RANK_POWER, pow, no_power },
  { "*", SWARF_RANK_PRODUCT, multiply, too_large },
  { "/", SWARF_RANK_PRODUCT, divide, by_zero },
  { "mod", SWARF_RANK_PRODUCT, modulo, by_zero },
  { "<<", SWARF_RANK_SHIFT, shift_left, no_shift },
  { ">>", SWARF_RANK_SHIFT, shift_right, no_shift },
  { "==", SWARF_RANK_COMPARISON, is_equal },
  { "<>", SWARF_RANK_COMPARISON, is_unequal },
  { ">=", SWARF_RANK_COMPARISON, is_at_least },
  { "<=", SWARF_RANK_COMPARISON, is_at_most },
  { ">", SWARF_RANK_COMPARISON, is_above },
  { "<", SWARF_RANK_COMPARISON, is_below },
  { "eq", SWARF_RANK_COMPARISON, is_equal },
  { "ne", SWARF_RANK_COMPARISON, is_unequal },
  { "ge", SWARF_RANK_COMPARISON, is_at_least },
  { "le", SWARF_RANK_COMPARISON, is_at_most },
  { "gt", SWARF_RANK_COMPARISON, is_above },
  { "lt", SWARF_RANK_COMPARISON, is_below },
  { "and", SWARF_RANK_LOGIC, both },
  { "or", SWARF_RANK_LOGIC, either },
  { "xor", SWARF_RANK_LOGIC, just_one },
  { "band", SWARF_RANK_BITS, bits_of_both, not_bits },
  { "bor", SWARF_RANK_BITS, bits_of_either, not_bits },
  { "bxor", SWARF_RANK_BITS, bits_of_just_one, not_bits },
};

static const SwarfFunction functions[] = {
  { "abs", fabs },
  { "acos", arc_cosine, no_angle },
  { "asin", arc_sine, no_angle },
  { "cos", cosine, too_large },
  { "exp", exp, too_large },
  { "fix", floor },
  { "fup", ceil },
  { "int", trunc },
  { "ln", log, N_ ("LN needs a value above zero") },
  { "not", is_false },
  { "round", nearest },
  { "sin", sine, too_large },
  { "sqrt", sqrt, N_ ("SQRT needs a value that is not negative") },
  { "tan", tangent, too_large },
};

const SwarfOperator *swarf_operator_read (const char **at) {
  char first = g_ascii_tolower (**at);
  for (gsize i = 0; i < G_N_ELEMENTS (operators); i++) {
    const char *rest = operators[i].name[0] == first ? swarf_skip_text (*at, operators[i].name) : NULL;
    if (rest != NULL) {
      *at = rest;
      return &operators[i];
    }
  }
  return NULL;
}

const SwarfFunction *swarf_function_read (const char **at) {
  char first = g_ascii_tolower (**at);
  for (gsize i = 0; i < G_N_ELEMENTS (functions); i++) {
    const char *rest = functions[i].name[0] == first ? swarf_skip_text (*at, functions[i].name) : NULL;
    if (rest != NULL && *rest == '[') {
      *at = rest;
      return &functions[i];
    }
  }
  return NULL;
}

gboolean swarf_operator_apply (const SwarfOperator *self, double left, double *value, GError **error) {
  *value = self->apply (left, *value);
  return isfinite (*value) || swarf_fail (error, SWARF_ERROR_PROGRAM, "%s", _ (self->fault));
}

gboolean swarf_function_apply (const SwarfFunction *self, double *value, GError **error) {
  *value = self->apply (*value);
  return isfinite (*value) || swarf_fail (error, SWARF_ERROR_PROGRAM, "%s", _ (self->fault));
}
