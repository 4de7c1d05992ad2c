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
  gboolean g10_x_is_radius;       /* In G10 L1, where others have the X offset. */
  gboolean g43_follows_tool;      /* With no H, it goes on to each new tool. */
  gboolean g51_keeps_factors;     /* Of the axes that it does not name. */
  gboolean g53_is_scaled;
  gboolean g61_stops; /* After every move, even where the next is tangent. */
  gboolean g64_takes_f_and_s;
  gboolean g68_i_adds;     /* To the angle, where others turn about X. */
  gboolean m50_is_percent; /* P of M50 and M51, where others switch an override. */
  gboolean m60_ends;       /* The program, where others pause. */
} SwarfRules;

/* Not for SWARF_DIALECT_AUTO. */
const SwarfRules *swarf_dialect_get_rules (SwarfDialect dialect);
/* As its maker writes it: "LinuxCNC", "Eding CNC", "Mach3". */
const char *swarf_dialect_get_title (SwarfDialect dialect);
