/* swarf-grbl-queue.h: the straight strokes that a board has yet to finish, sent or not, in its own machine
 * coordinates, and how far along them its reports have put it. No I/O, no clock. */
#pragma once

#include "devices/card/swarf-merger.h"
#include "devices/grbl/swarf-grbl-codec.h"

/* Moves that are shorter than this are merged, so that 15 of them are long enough to brake in. */
#define SWARF_GRBL_SHORT_S 0.02

typedef struct {
  SwarfPoint from, to;
  SwarfCardMove move; /* Of which it is the whole or a part. */
  gboolean ends_move;
  SwarfGrblMotion motion;
  gboolean has_beam;
  double speed_mm_s, top_speed_mm_s; /* With no override, and with any. */
  double feed_mm_s;                  /* Its F, once it is sent. */
} SwarfGrblStroke;

typedef struct {
  GArray *strokes; /* SwarfGrblStroke */
  guint n_sent;
  guint n_passed; /* By the last report. They are kept until the next bears it out. */
  double done_mm; /* Of the stroke after those. */
  guint64 finished_tag;
  SwarfPoint steps_per_mm; /* Swarf's, which need not be the board's. 0 for an axis that is not used. */

  /* Private. */
  SwarfSteps end;
  SwarfMerger merger;
  SwarfGrblStroke merging;
  gboolean is_merging;
  guint64 last_tag;
} SwarfGrblQueue;

void swarf_grbl_queue_init (SwarfGrblQueue *self, const SwarfProfile *profile);
void swarf_grbl_queue_clear (SwarfGrblQueue *self);

SwarfPoint swarf_grbl_queue_to_mm (const SwarfGrblQueue *self, const SwarfSteps *steps);
SwarfSteps swarf_grbl_queue_to_steps (const SwarfGrblQueue *self, const SwarfPoint *position_mm);

/* `position` is where it starts if the queue is empty. */
void swarf_grbl_queue_add (SwarfGrblQueue *self, const SwarfSteps *position, const SwarfCardMove *move,
                           SwarfGrblMotion motion, gboolean has_beam);
gboolean swarf_grbl_queue_is_empty (const SwarfGrblQueue *self);
void swarf_grbl_queue_drop (SwarfGrblQueue *self);
/* Drops all, and counts it as finished. */
void swarf_grbl_queue_skip (SwarfGrblQueue *self);

/* The first that is not sent, or NULL. Like any stroke, it is lent until the queue changes. */
SwarfGrblStroke *swarf_grbl_queue_peek (SwarfGrblQueue *self);
/* The same, cut into equal parts if it is longer than that. */
SwarfGrblStroke *swarf_grbl_queue_cut (SwarfGrblQueue *self, double max_length_mm);

/* Takes a reported position. Returns FALSE if it is not on what was sent, to within `tolerance_mm` on each axis. */
gboolean swarf_grbl_queue_follow (SwarfGrblQueue *self, const SwarfPoint *position, const SwarfPoint *tolerance_mm);
/* The board has finished all that was sent. */
void swarf_grbl_queue_finish (SwarfGrblQueue *self);
/* The board has forgotten what it was sent, and stands at the position that was last followed. */
void swarf_grbl_queue_rewind (SwarfGrblQueue *self, const SwarfPoint *position);

static inline SwarfGrblStroke *swarf_grbl_queue_get (const SwarfGrblQueue *self, guint index) {
  return &g_array_index (self->strokes, SwarfGrblStroke, index);
}
