/* swarf-scout.h: the timing with a jerk limit. It always holds a plan that ends at rest and whose every step is inside
 * the limits. Now and then it tries a better one: go on for a while, then brake. A plan that fails is not taken, so a
 * poor guess costs time and never a limit. */
#pragma once

#include "core/motion/swarf-window.h"

typedef struct {
  SwarfRing plan; /* Of SwarfStep, still to be taken. */
  SwarfRing run;  /* The steps of going on, from which trials branch off. */
  SwarfRing trial;
  gint64 n_braking_steps; /* Tried in the search under way. */
  double tick_s;
  double next_try_s; /* From the start of the plan. */
  double horizon_s;  /* How long to try going on for. 0 while it brakes. */
  double effort;     /* With which the plan brakes. */
  gboolean lands;    /* The plan ends exactly at a stop. */
  gboolean is_stale; /* The plan was made before the last interruption. */
  /* The overrides that the plan is known to keep to. After one is lowered, it takes time to get down to it. */
  double kept_factors[SWARF_N_OVERRIDES];
} SwarfScout;

void swarf_scout_init (SwarfScout *self, const SwarfLimits *limits);
void swarf_scout_clear (SwarfScout *self);
/* Call when the hold or an override has changed, with what is left of the step under way, or NULL. */
void swarf_scout_interrupt (SwarfScout *self, const SwarfStep *unfinished);
/* The next step from the window's motion. The window must have a cell. */
SwarfTiming swarf_scout_get_step (SwarfScout *self, const SwarfWindow *window, SwarfStep *step);
