/* swarf-dialect.h: the one table of what the dialects read differently. All else is the same in each. */
#pragma once

#include "core/profile/swarf-profile.h"

typedef enum {
  SWARF_HOME_BY_WAY_OF_WORDS, /* To the point of the axis words, and then those axes go on. */
  SWARF_HOME_ALL_AXES,
} SwarfHomeRule;

/* How G76 finds the peak of the thread. */
typedef enum {
  SWARF_THREADING_BY_DISTANCE, /* I is the way there from the start. */
  SWARF_THREADING_BY_POSITION, /* I is its X, and the tool goes back along the drive line. */
  SWARF_THREADING_OTHER,       /* The words mean other things. */
} SwarfThreadingRule;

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
  gboolean g68_i_adds;               /* To the angle, where others turn about X. */
  gboolean lathe_is_seen_from_below; /* So G2, G3, G41 and G42 go the other way in G18. */
  gboolean m50_is_percent;           /* P of M50 and M51, where others switch an override. */
  gboolean m60_ends;                 /* The program, where others pause. */
  gboolean offsets_wait_for_reload;  /* Setting the parameter of an offset in use does nothing yet. */

  gboolean cycle_starts_each_line;  /* G98 and an incremental R go by the height before the line, not the first hole. */
  gboolean pecks_to_retract_height; /* G83 comes out that far after each peck, not just to R. */
  gboolean breaks_chips_by_peck;    /* G73 lifts by Q. */
  gboolean reams_to_retract_height; /* G85 feeds all the way out, not just to R. */
  gboolean tap_feed_is_pitch;       /* G74 and G84 follow the spindle, at F a turn. */
  SwarfThreadingRule threading;

  gboolean enters_on_tangent;         /* The first move of G41 grazes its end point, and does not stop square to it. */
  gboolean exits_from_tool;           /* After G40 the position is the tool's, not the contour's. */
  gboolean compensation_takes_radius; /* As P, or as a D that is not whole. */
  gboolean compensates_selected_tool; /* G41 with no D is for the last T. */
  gboolean given_size_keeps_tip;      /* G41.1 uses the orientation of the tool in the spindle. */
  gboolean changes_tool_while_compensating;

  gboolean probes_for_change; /* G38.2 stops at a touch or a release, and a program may test for a miss. */

  gboolean macros_overwrite_parameters; /* A user's M code leaves its words in #1 to #26. */
  gboolean m98_names_files;             /* In its comment. */
  gboolean m98_may_skip;                /* With a count of 0. */
  gboolean m98_stands_alone;
  gboolean m99_ends_program;      /* Outside any subroutine. */
  gboolean end_keeps_work_system; /* Where others go back to G54. */
} SwarfRules;

/* Not for SWARF_DIALECT_AUTO. */
const SwarfRules *swarf_dialect_get_rules (SwarfDialect dialect);
/* As its maker writes it: "LinuxCNC", "Eding CNC", "Mach3". */
const char *swarf_dialect_get_title (SwarfDialect dialect);
