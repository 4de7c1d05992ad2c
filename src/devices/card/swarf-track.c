#include "devices/card/swarf-track.h"

#include <math.h>

/* Each motor may be a step off the line, and so may the count that finds the point on it. */
#define TOLERANCE_STEPS 3.0
/* How long before the card would brake the next piece is sent: two round trips through a slow USB adapter. */
#define LEAD_S 0.050

typedef struct {
  guint index; /* The number of pieces, if the position is at or past their end. */
  double share;
} Place;

void swarf_track_init (SwarfTrack *self, const SwarfSteps *position) {
  *self = (SwarfTrack){ .end = *position };
}

void swarf_track_add (SwarfTrack *self, const SwarfPiece *piece) {
  g_return_if_fail (self->n_pieces < SWARF_TRACK_LENGTH);
  self->pieces[self->n_pieces++] = *piece;
  self->end = piece->to;
}

/* Of all motors together. */
static gint64 count_steps (const SwarfSteps *from, const SwarfSteps *to) {
  gint64 n_steps = 0;
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    n_steps += ABS (to->motor[i] - from->motor[i]);
  return n_steps;
}

/* Counts only steps in the direction of each piece, so that a motor that goes the wrong way makes no progress. */
static Place locate (const SwarfTrack *self, const SwarfSteps *position) {
  for (guint index = 0; index < self->n_pieces; index++) {
    const SwarfPiece *piece = &self->pieces[index];
    gint64 n_done = 0;
    for (guint i = 0; i < SWARF_N_MOTORS; i++) {
      gint64 from = piece->from.motor[i], to = piece->to.motor[i];
      n_done += ABS (CLAMP (position->motor[i], MIN (from, to), MAX (from, to)) - from);
    }
    gint64 n_steps = count_steps (&piece->from, &piece->to);
    if (n_done < n_steps)
      return (Place){ index, (double)n_done / (double)n_steps };
  }
  return (Place){ self->n_pieces, 0.0 };
}

gboolean swarf_track_holds (const SwarfTrack *self, const SwarfSteps *position, gboolean is_finished) {
  Place place = locate (self, position);
  if (is_finished || place.index == self->n_pieces)
    return swarf_steps_equal (position, &self->end);

  const SwarfPiece *piece = &self->pieces[place.index];
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    double expected_steps = place.share * (double)(piece->to.motor[i] - piece->from.motor[i]);
    if (fabs ((double)(position->motor[i] - piece->from.motor[i]) - expected_steps) > TOLERANCE_STEPS)
      return FALSE;
  }
  return TRUE;
}

/* A damaged digit can name a point further along the run, so one report does not finish a piece. */
void swarf_track_advance (SwarfTrack *self, const SwarfSteps *position, gboolean is_finished, guint64 *finished_tag) {
  Place place = locate (self, position);
  guint n_behind = is_finished ? place.index : MIN (place.index, self->n_passed);
  for (guint i = 0; i < n_behind; i++)
    if (self->pieces[i].ends_move)
      *finished_tag = self->pieces[i].tag;
  self->n_pieces -= n_behind;
  memmove (self->pieces, self->pieces + n_behind, self->n_pieces * sizeof self->pieces[0]);
  self->n_passed = place.index - n_behind;
  self->share_done = place.share;
}

guint swarf_track_count_ahead (const SwarfTrack *self) {
  return self->n_pieces - self->n_passed;
}

static double get_ramp_mm (const SwarfPiece *piece) {
  return piece->speed_mm_s * piece->speed_mm_s / (2.0 * piece->acceleration_mm_s2);
}

/* From the piece's start, with no braking. From rest, s = a t² / 2 until the speed is reached. */
static double get_time_to_s (const SwarfPiece *piece, double distance_mm) {
  double ramp_mm = piece->starts_run ? fmin (distance_mm, get_ramp_mm (piece)) : 0.0;
  return sqrt (2.0 * ramp_mm / piece->acceleration_mm_s2) + (distance_mm - ramp_mm) / piece->speed_mm_s;
}

gboolean swarf_track_wants_piece (const SwarfTrack *self) {
  if (self->n_pieces == self->n_passed || self->n_pieces == SWARF_TRACK_LENGTH)
    return FALSE;
  const SwarfPiece *first = &self->pieces[self->n_passed], *last = &self->pieces[self->n_pieces - 1];
  /* A piece that starts from rest and is too short for both ramps brakes from its middle. */
  double brakes_at_mm = fmax (last->length_mm - get_ramp_mm (last), last->starts_run ? last->length_mm / 2.0 : 0.0);

  double until_braking_s =
      get_time_to_s (last, brakes_at_mm) - get_time_to_s (first, self->share_done * first->length_mm);
  for (const SwarfPiece *piece = first; piece != last; piece++)
    until_braking_s += get_time_to_s (piece, piece->length_mm);
  return until_braking_s >= 0.0 && until_braking_s < LEAD_S;
}

double swarf_track_get_step_time_s (const SwarfTrack *self) {
  if (self->n_pieces == self->n_passed)
    return 0.0;
  /* All the motors may step together. */
  const SwarfPiece *piece = &self->pieces[self->n_passed];
  double step_mm = piece->length_mm * SWARF_N_MOTORS / (double)count_steps (&piece->from, &piece->to);
  return get_time_to_s (piece, fmin (step_mm, piece->length_mm));
}
