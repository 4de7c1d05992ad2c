/* swarf-approach.h: the ways that Swarf makes up itself, as lists of operations: back into a job, to a park position
 * and round an outline. */
#pragma once

#include "core/path/swarf-slant.h"
#include "core/profile/swarf-profile.h"

/* The machine heights at which a job has shown that it can move. Only the axes that lift count. */
typedef struct {
  SwarfPoint highest;
  SwarfPoint travel; /* Of its last rapid across, or -INFINITY. */
} SwarfHeights;

/* How the machine is at one moment. */
typedef struct {
  SwarfPoint position;
  SwarfSpindle spindle;
  SwarfCoolant coolant;
} SwarfStance;

typedef struct {
  SwarfStance from, to;
  SwarfHeights heights;
  double spindle_wait_s; /* That the program waited after it started the spindle. */
  gboolean stays_up;     /* It ends above `to`, and never goes down. */
  SwarfSlant slant;
} SwarfApproach;

SwarfHeights swarf_heights_init (const SwarfPoint *start);
void swarf_heights_follow (SwarfHeights *self, const SwarfMove *move);

/* Each appends to an array of swarf_ops_new (). A move that would go nowhere is left out. */
void swarf_ops_add_move (GArray *ops, SwarfPoint *position, const SwarfPoint *to, double feed_mm_s); /* 0: a rapid. */
void swarf_ops_add_outputs (GArray *ops, const SwarfStance *from, const SwarfStance *to);
/* Lifts clear, starts the spindle, moves across, and feeds down. No way is safe on every lathe job or for a wire in
 * foam, so there it starts the spindle and feeds straight. */
void swarf_ops_add_approach (GArray *ops, const SwarfProfile *profile, const SwarfApproach *approach);
/* Rapids, with each height axis first if it rises and last if it falls. On a lathe X takes the place of Z. */
void swarf_ops_add_parking (GArray *ops, const SwarfProfile *profile, SwarfPoint from, const SwarfPoint *to);
/* Once round a box in X and Y at the present height, and back. */
void swarf_ops_add_outline (GArray *ops, SwarfPoint from, const SwarfPoint *min, const SwarfPoint *max,
                            double feed_mm_s);
