/* swarf-operator.h: the operators and functions of expressions. Angles are in degrees. No result is ever infinite or
 * not a number. */
#pragma once

#include <glib.h>

/* A later rank binds tighter; equals go from left to right. */
typedef enum {
  SWARF_RANK_LOGIC,
  SWARF_RANK_COMPARISON,
  SWARF_RANK_BITS,
  SWARF_RANK_SHIFT,
  SWARF_RANK_SUM,
  SWARF_RANK_PRODUCT,
  SWARF_RANK_POWER,
} SwarfRank;

#define SWARF_N_RANKS (SWARF_RANK_POWER + 1)

typedef struct {
  const char *name;
  SwarfRank rank;
  double (*apply) (double left, double right); /* Not finite where there is no answer. */
  const char *fault;                           /* Why that may be; marked with N_(). */
} SwarfOperator;

typedef struct {
  const char *name;
  double (*apply) (double value);
  const char *fault;
} SwarfFunction;

/* Both move `at` past what they find, and give NULL if none stands there. A function is followed by “[”. */
const SwarfOperator *swarf_operator_read (const char **at);
const SwarfFunction *swarf_function_read (const char **at);

double swarf_to_degrees (double radians);

/* Both leave the result in `value`. */
gboolean swarf_operator_apply (const SwarfOperator *self, double left, double *value, GError **error);
gboolean swarf_function_apply (const SwarfFunction *self, double *value, GError **error);
