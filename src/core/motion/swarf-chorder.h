/* swarf-chorder.h: cuts a job into the straight moves, of at least one step, that a card with ramps of its own takes.
 * No I/O, no clock. */
#pragma once

#include "core/motion/swarf-card-model.h"
#include "core/path/swarf-op.h"

typedef struct {
  SwarfOp op; /* An event; of a move, only the kind, the place and the block. */
  SwarfPoint end, slack;
  SwarfCardMove move; /* With no tag or steps yet. */
  double extent;      /* Of the path up to its end, as swarf_move_get_extent () adds up. */
} SwarfChord;

typedef enum {
  SWARF_CHORDS_READY,  /* There is a chord or an event to pop. */
  SWARF_CHORDS_WORKED, /* Call again. */
  SWARF_CHORDS_HUNGRY, /* Push an operation, or flush. */
  SWARF_CHORDS_EMPTY,
} SwarfChords;

typedef struct _SwarfChorder SwarfChorder;

/* Borrows the profile and the joints. */
SwarfChorder *swarf_chorder_new (const SwarfProfile *profile, const SwarfJoints *joints, const SwarfPoint *start,
                                 const SwarfPoint *slack);
void swarf_chorder_free (SwarfChorder *self);

void swarf_chorder_push (SwarfChorder *self, const SwarfOp *op);
/* Nothing more is coming for now: stop at the end of what there is. */
void swarf_chorder_flush (SwarfChorder *self);
/* Does a small piece of work. */
SwarfChords swarf_chorder_prepare (SwarfChorder *self);
/* Both only after SWARF_CHORDS_READY. The caller owns the event that it pops. */
gboolean swarf_chorder_has_move_next (const SwarfChorder *self);
SwarfChord swarf_chorder_pop (SwarfChorder *self);
/* Of all that has been cut, which may be less than a step past the last chord. */
SwarfPoint swarf_chorder_get_end (const SwarfChorder *self);

/* How long the slowest motor takes from one count to the other, at its top speed. */
double swarf_chord_get_min_time_s (const SwarfProfile *profile, const SwarfJoints *joints, const SwarfSteps *from,
                                   const SwarfSteps *to);
/* The move from rest to rest that takes the motors from one slack to another. */
SwarfCardMove swarf_chord_make_take_up (const SwarfProfile *profile, const SwarfJoints *joints, const SwarfPoint *from,
                                        const SwarfPoint *to);
