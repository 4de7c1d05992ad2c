/* swarf-progress.h: how much of a job is done, by the time that its moves and dwells take at their programmed speed.
 * It remembers only the blocks between the interpreter and the device. */
#pragma once

#include "core/path/swarf-op.h"
#include "core/profile/swarf-profile.h"

/* The overrides change the time of moves, but not of dwells. */
typedef struct {
  double moving_share;
  double dwell_s, total_dwell_s;
  double total_feed_s, total_rapid_s; /* With no ramps. */
  double feed_mm_s; /* As programmed, of the last feed move that the device has got to; 0 before the first. */
} SwarfTimeLeft;

typedef struct {
  double total_s, queued_s, done_s;
  double total_rapid_s, total_dwell_s, dwelt_s;
  double feed_mm_s;
  GQueue spans;
  SwarfPoint position;
} SwarfProgress;

void swarf_progress_init (SwarfProgress *self, const SwarfPoint *start);
void swarf_progress_clear (SwarfProgress *self);

/* Each operation is counted once as the job is checked, and queued once as it runs. */
void swarf_progress_count (SwarfProgress *self, const SwarfProfile *profile, const SwarfOp *op);
void swarf_progress_queue (SwarfProgress *self, const SwarfProfile *profile, const SwarfOp *op);
/* Takes the device's block and position, and the time that it has dwelt since the last call. Returns 0 to 1. */
double swarf_progress_update (SwarfProgress *self, guint64 block, const SwarfPoint *position, double dwelt_s);
SwarfTimeLeft swarf_progress_get_time_left (const SwarfProgress *self);
/* `estimate_s` is the time of the whole job with no override. INFINITY at an override of 0. */
double swarf_time_left_get_s (const SwarfTimeLeft *self, double estimate_s, double feed_override,
                              double rapid_override);
