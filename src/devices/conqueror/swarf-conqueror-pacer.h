/* swarf-conqueror-pacer.h: cuts moves into the pieces that a Conqueror card is sent, and gives each a speed.
 *
 * The card has no feed hold. It ramps up only from rest, ramps down only if no move is waiting, and otherwise jumps
 * from one move's velocity to the next's. Pieces that it joins like that make a run. Two rules keep a run safe whenever
 * the next piece fails to come, be it for a hold, a slow link or a frozen host:
 *  - each piece is long enough to reach its speed from rest, and so to brake from it;
 *  - within a run no axis reverses, and no axis's velocity jumps by more than its motor can follow.
 *
 * A move that keeps step with the spindle is a run of one piece, since a stop within it would spoil the thread.
 *
 * Lengths are measured across all axes, with degrees counting as mm. No I/O, no clock. */
#pragma once

#include "devices/card/swarf-track.h"

typedef struct _SwarfConquerorPacer SwarfConquerorPacer;

/* Copies what it needs of the profile. */
SwarfConquerorPacer *swarf_conqueror_pacer_new (const SwarfProfile *profile, const SwarfCardModel *model);
void swarf_conqueror_pacer_free (SwarfConquerorPacer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfConquerorPacer, swarf_conqueror_pacer_free)

/* Drops all moves. The next starts from rest at `position`. */
void swarf_conqueror_pacer_restart (SwarfConquerorPacer *self, const SwarfSteps *position);
guint swarf_conqueror_pacer_get_room (const SwarfConquerorPacer *self);
gboolean swarf_conqueror_pacer_is_empty (const SwarfConquerorPacer *self);
/* Refuses a move that takes no step or no time, or turns a motor that the machine lacks. */
gboolean swarf_conqueror_pacer_push (SwarfConquerorPacer *self, const SwarfCardMove *move);
/* Makes the motors stop at the end of all that has been pushed. */
void swarf_conqueror_pacer_end_run (SwarfConquerorPacer *self);
/* What a stop costs beyond its ramps: the card has to be seen idle before the next run is sent. */
double swarf_conqueror_pacer_get_pause_s (const SwarfConquerorPacer *self);
void swarf_conqueror_pacer_set_overrides (SwarfConquerorPacer *self, double feed_factor, double rapid_factor);

/* The next piece. `card_is_idle` starts a new run; otherwise there is a piece only if it may join the last one. */
gboolean swarf_conqueror_pacer_pop (SwarfConquerorPacer *self, gboolean card_is_idle, SwarfPiece *piece);
