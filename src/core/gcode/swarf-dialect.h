/* swarf-dialect.h: the one table of what the dialects read differently. All else is the same in each. */
#pragma once

#include "core/profile/swarf-profile.h"

typedef enum {
  SWARF_HOME_BY_WAY_OF_WORDS, /* To the point of the axis words, and then those axes go on. */
  SWARF_HOME_ALL_AXES,
} SwarfHomeRule;

typedef struct {
  SwarfHomeRule home;             /* G28 and G30 */
  gboolean g28_1_searches;        /* For the home switches, where others store the position. */
  gboolean logic_ranks_with_sums; /* AND, OR and XOR rank with + and -, not below them. */
} SwarfRules;

/* Not for SWARF_DIALECT_AUTO. */
const SwarfRules *swarf_dialect_get_rules (SwarfDialect dialect);
/* As its maker writes it: "LinuxCNC", "Eding CNC", "Mach3". */
const char *swarf_dialect_get_title (SwarfDialect dialect);
