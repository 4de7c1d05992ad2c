/* swarf-conqueror-track.h: the pieces that a Conqueror card has been sent and has not finished. The card acknowledges
 * nothing, so its position alone tells how far it is and whether it does what it was told. All pieces belong to one
 * run, in which no motor reverses: the steps taken since its start name one point on it. No I/O, no clock. */
#pragma once

#include "devices/conqueror/swarf-conqueror-pacer.h"

#define SWARF_CONQUEROR_TRACK_LENGTH 10

typedef struct {
  SwarfConquerorPiece pieces[SWARF_CONQUEROR_TRACK_LENGTH];
  guint n_pieces;
  guint n_passed;    /* By the last report. They are kept until the next bears it out. */
  double share_done; /* Of the piece after those. */
  SwarfSteps end;
} SwarfConquerorTrack;

/* Empty, with the motors at `position`. */
void swarf_conqueror_track_init (SwarfConquerorTrack *self, const SwarfSteps *position);
void swarf_conqueror_track_add (SwarfConquerorTrack *self, const SwarfConquerorPiece *piece);

/* Whether the motors could be at `position` on their way. Once `is_finished`, only the exact end will do. */
gboolean swarf_conqueror_track_holds (const SwarfConquerorTrack *self, const SwarfSteps *position,
                                      gboolean is_finished);
/* Takes a position that it holds. Drops the pieces that are surely behind, and sets `finished_tag` for each move that
 * they complete. */
void swarf_conqueror_track_advance (SwarfConquerorTrack *self, const SwarfSteps *position, gboolean is_finished,
                                    guint64 *finished_tag);
/* The piece under way, and those that wait. */
guint swarf_conqueror_track_count_ahead (const SwarfConquerorTrack *self);

/* Whether it is time to join another piece on: no sooner than needed, since all that is sent will be run, and not
 * once the card is braking. */
gboolean swarf_conqueror_track_wants_piece (const SwarfConquerorTrack *self);
/* How long the motors may go without a step, at the speed of the piece under way. */
double swarf_conqueror_track_get_step_time_s (const SwarfConquerorTrack *self);

static inline gboolean swarf_conqueror_steps_equal (const SwarfSteps *a, const SwarfSteps *b) {
  return memcmp (a->motor, b->motor, sizeof a->motor) == 0;
}
