/* swarf-tape.h: the operations of a running job, from some way behind the tool to as far as the interpreter has got.
 * It lets the job be planned afresh from wherever the tool was held, and be run backwards.
 *
 * A feeder only hands back an operation's block, so each is given out with a serial number in place of that. */
#pragma once

#include "core/path/swarf-approach.h"

typedef struct {
  /* As of the operation that the device has reached. */
  SwarfHeights heights;
  double spindle_wait_s;
  SwarfPoint position; /* Where the job goes on from, after a rewind. */

  /* Private. */
  GQueue entries;
  GList *reached, *next; /* NULL: none yet, and none left. */
  double next_share;     /* Of `next`, that is done. */
  double start_share;    /* The same for the move after `reached`, as of the last rewind. */
  guint n_behind;
  guint64 *last_serial;
  GArray *ties; /* SwarfOp: how each output that is tied to motion was last switched. */
  guint n_ties_due;
  gboolean spindle_is_new;
} SwarfTape;

/* Borrows the counter of serial numbers. */
void swarf_tape_init (SwarfTape *self, const SwarfPoint *start, guint64 *last_serial);
void swarf_tape_clear (SwarfTape *self);

void swarf_tape_push (SwarfTape *self, const SwarfOp *op);
/* The next operation as it was pushed, or NULL. */
const SwarfOp *swarf_tape_peek (const SwarfTape *self);
/* The same for a feeder. It borrows from the tape. */
SwarfOp swarf_tape_take (SwarfTape *self);
/* The device has got to that serial number. Lends the operation as it was pushed, or NULL if that is no news. */
const SwarfOp *swarf_tape_reach (SwarfTape *self, guint64 serial);

/* Makes what comes next start on the path near `position`, where the tool was held before it got past `sent_serial`.
 * Events that have happened do not happen again. */
void swarf_tape_rewind (SwarfTape *self, const SwarfPoint *position, guint64 sent_serial);
/* The rest are for a tape that is rewound. This gives the move that it is in, or NULL, and how much of that line's
 * moves is done. */
const SwarfOp *swarf_tape_get_move (const SwarfTape *self, double *done_extent);
/* Appends the way back along the path, as far as the last event that needed rest. Returns how many moves that is. */
guint swarf_tape_add_way_back (const SwarfTape *self, GArray *ops);
/* The tool has gone back to `position`, in the last of the first `n_moves` of those. */
void swarf_tape_go_back (SwarfTape *self, const SwarfPoint *position, guint n_moves);
