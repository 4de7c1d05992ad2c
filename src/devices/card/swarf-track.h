/* swarf-track.h: the straight pieces that a card has been sent and has not finished, for a card whose position alone
 * tells how far it is and whether it does what it was told. All pieces belong to one run, in which no motor reverses:
 * the steps taken since its start name one point on it. No I/O, no clock. */
#pragma once

#include "core/machine/swarf-device.h"

#define SWARF_TRACK_LENGTH 10

typedef struct {
  SwarfSteps from, to;
  guint64 tag; /* Of the move that it is cut from. */
  gboolean ends_move;
  gboolean starts_run;
  double length_mm, speed_mm_s, acceleration_mm_s2;
  double turns; /* As in SwarfCardMove. */
} SwarfPiece;

typedef struct {
  SwarfPiece pieces[SWARF_TRACK_LENGTH];
  guint n_pieces;
  guint n_passed;    /* By the last report. They are kept until the next bears it out. */
  double share_done; /* Of the piece after those. */
  SwarfSteps end;
} SwarfTrack;

/* Empty, with the motors at `position`. */
void swarf_track_init (SwarfTrack *self, const SwarfSteps *position);
void swarf_track_add (SwarfTrack *self, const SwarfPiece *piece);

/* Whether the motors could be at `position` on their way. Once `is_finished`, only the exact end will do. */
gboolean swarf_track_holds (const SwarfTrack *self, const SwarfSteps *position, gboolean is_finished);
/* Takes a position that it holds. Drops the pieces that are surely behind, and sets `finished_tag` for each move that
 * they complete. */
void swarf_track_advance (SwarfTrack *self, const SwarfSteps *position, gboolean is_finished, guint64 *finished_tag);
/* The piece under way, and those that wait. */
guint swarf_track_count_ahead (const SwarfTrack *self);

/* Whether it is time to join another piece on: no sooner than needed, since all that is sent will be run, and not
 * once the card is braking. */
gboolean swarf_track_wants_piece (const SwarfTrack *self);
/* How long the motors may go without a step, at the speed of the piece under way. */
double swarf_track_get_step_time_s (const SwarfTrack *self);

static inline gboolean swarf_steps_equal (const SwarfSteps *a, const SwarfSteps *b) {
  return memcmp (a->motor, b->motor, sizeof a->motor) == 0;
}
