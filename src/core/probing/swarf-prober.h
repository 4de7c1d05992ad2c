/* swarf-prober.h: lets a way that depends on what the probe finds be written as plain, straight code.
 *
 * The code is run from its top once for each move. Moves that the machine has made are answered from a record. The
 * first that it has not made becomes `next` and halts the prober, as a fault does; all calls after that do nothing.
 * A run that ends unhalted has the true results. Everything is in machine coordinates. */
#pragma once

#include "core/path/swarf-move.h"
#include "core/path/swarf-question.h"
#include "core/profile/swarf-profile.h"

typedef struct {
  const SwarfProfile *profile;
  SwarfPoint start, position;
  gboolean has_next;
  SwarfMove next;
  GError *error;
  GArray *record; /* SwarfAnswer; NULL once it is cleared. */
  guint n_replayed;
} SwarfProber;

/* Borrows the profile. */
void swarf_prober_init (SwarfProber *self, const SwarfProfile *profile, const SwarfPoint *start);
void swarf_prober_clear (SwarfProber *self);
/* Before each run of the code. */
void swarf_prober_rewind (SwarfProber *self);
/* The machine has made the move `next`. */
void swarf_prober_record (SwarfProber *self, const SwarfAnswer *answer);

static inline gboolean swarf_prober_is_halted (const SwarfProber *self) {
  return self->has_next || self->error != NULL;
}

/* A move on which any touch is a fault. */
void swarf_prober_go (SwarfProber *self, SwarfPoint to);
/* Touches fast and then slowly, within `reach_mm` and the travel along the unit vector `way`, and comes back to where
 * it set out. Returns the position at the slow touch. */
SwarfPoint swarf_prober_touch (SwarfProber *self, SwarfPoint way, double reach_mm);
/* The same, but it stays at the surface. */
SwarfPoint swarf_prober_press (SwarfProber *self, SwarfPoint way, double reach_mm);
/* Rapids: to the top of the travel, and from there to above `to`. On a lathe, X is up. */
void swarf_prober_rise (SwarfProber *self);
void swarf_prober_cross (SwarfProber *self, const SwarfPoint *to);
void swarf_prober_rapid (SwarfProber *self, const SwarfPoint *to);

/* point + distance_mm · way */
SwarfPoint swarf_point_along (SwarfPoint point, SwarfPoint way, double distance_mm);
/* How far `to` lies beyond `from` along a unit vector. */
double swarf_point_measure_along (SwarfPoint from, SwarfPoint to, SwarfPoint way);
