#include "devices/toad4/swarf-toad4-stream.h"

#include <string.h>

/* From the host to the queue. */
#define DELIVERY_US 3000
#define STUCK_US 500000
/* Speeds are rounded up, so a segment may end a little early. */
#define LEAST_PERCENT 97
/* A host that was late shortens the waits that follow by at most so many periods. */
#define MAX_LATE_PERIODS 2

static SwarfToad4Segment *edit (SwarfToad4Stream *self, gint64 number) {
  return &self->ring[(guint64)number % SWARF_TOAD4_RING_LENGTH];
}

const SwarfToad4Segment *swarf_toad4_stream_get (const SwarfToad4Stream *self, gint64 number) {
  return &self->ring[(guint64)number % SWARF_TOAD4_RING_LENGTH];
}

gint64 swarf_toad4_stream_get_steps (const SwarfToad4Stream *self, gint64 number, int motor) {
  return swarf_toad4_stream_get (self, number)->end.motor[motor] -
         swarf_toad4_stream_get (self, number - 1)->end.motor[motor];
}

void swarf_toad4_stream_restart (SwarfToad4Stream *self, const SwarfSteps *position) {
  guint64 tag = swarf_toad4_stream_get (self, self->n_finished)->tag;
  self->n_finished = self->n_confirmed = self->n_sent = self->n_added = 0;
  *edit (self, 0) = (SwarfToad4Segment){ tag, *position };
  self->n_last_waits = self->n_misfits = self->n_losses = 0;
  self->due_us = self->dry_us = 0;
  self->epoch++;
}

guint swarf_toad4_stream_count_samples (const SwarfToad4Stream *self) {
  guint n_samples = self->n_last_waits;
  for (gint64 number = self->n_finished + 1; number <= self->n_added; number++)
    n_samples += 1 + swarf_toad4_stream_get (self, number)->n_waits;
  return n_samples;
}

gboolean swarf_toad4_stream_is_idle (const SwarfToad4Stream *self) {
  return self->n_finished == self->n_added && self->n_last_waits == 0;
}

void swarf_toad4_stream_add (SwarfToad4Stream *self, const SwarfSample *sample) {
  SwarfToad4Segment *last = edit (self, self->n_added);
  self->last_tag = sample->tag;
  if (memcmp (&last->end, &sample->steps, sizeof last->end) == 0) {
    /* This stop is the planner's own. */
    last->is_fast = FALSE;
    self->n_last_waits++;
    return;
  }
  SwarfToad4Segment *segment = edit (self, ++self->n_added);
  *segment = (SwarfToad4Segment){ sample->tag, sample->steps, self->n_last_waits };
  self->n_last_waits = 0;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    segment->is_fast |= ABS (segment->end.motor[motor] - last->end.motor[motor]) > self->stopping_steps.motor[motor];
}

void swarf_toad4_stream_pass_time (SwarfToad4Stream *self, gint64 now_us) {
  gboolean is_last = self->n_sent == self->n_added;
  guint *n_waits = is_last ? &self->n_last_waits : &edit (self, self->n_sent + 1)->n_waits;
  gint64 allowed_lag_us = swarf_toad4_stream_is_idle (self) ? 0 : MAX_LATE_PERIODS * self->period_us;
  self->due_us = MAX (self->due_us, now_us - allowed_lag_us);
  while (*n_waits > 0 && now_us >= self->due_us + self->period_us) {
    self->due_us += self->period_us;
    if (--*n_waits == 0 && is_last)
      edit (self, self->n_added)->tag = self->last_tag;
  }
}

gboolean swarf_toad4_stream_may_send (const SwarfToad4Stream *self, gint64 now_us) {
  return self->n_sent < self->n_added && swarf_toad4_stream_get (self, self->n_sent + 1)->n_waits == 0 &&
         self->n_misfits == 0 &&
         (!swarf_toad4_stream_get (self, self->n_sent)->is_fast || now_us + DELIVERY_US < self->dry_us);
}

gboolean swarf_toad4_stream_has_fast_ahead (const SwarfToad4Stream *self) {
  for (gint64 number = self->n_sent + 1; number <= self->n_added; number++) {
    const SwarfToad4Segment *segment = swarf_toad4_stream_get (self, number);
    if (segment->n_waits > 0 || segment->is_fast)
      return segment->n_waits == 0;
  }
  return FALSE;
}

static gint64 get_least_us (const SwarfToad4Stream *self, gint64 n_segments) {
  return n_segments * self->period_us * LEAST_PERCENT / 100;
}

void swarf_toad4_stream_hold (SwarfToad4Stream *self, gint64 now_us) {
  self->progress_us = now_us;
  self->dry_us = now_us + get_least_us (self, self->n_sent - self->n_finished);
  self->due_us = now_us + (self->n_sent - self->n_finished) * self->period_us;
}

SwarfToad4Ticket swarf_toad4_stream_send (SwarfToad4Stream *self, gboolean has_segment, gint64 now_us) {
  if (has_segment) {
    if (self->n_finished == self->n_sent)
      self->progress_us = now_us;
    self->n_sent++;
    self->due_us += self->period_us;
    self->dry_us = MAX (self->dry_us, now_us) + get_least_us (self, 1);
  }
  return (SwarfToad4Ticket){ now_us, self->n_sent, self->epoch, has_segment };
}

/* A reply is made after its message was sent and before it is read, which bounds the time that the rest takes. */
static void follow_clock (SwarfToad4Stream *self, const SwarfToad4Ticket *ticket, gint64 n_most_finished,
                          gint64 now_us) {
  if (n_most_finished < ticket->n_sent) {
    gint64 n_whole = self->n_sent - n_most_finished - 1;
    self->dry_us = MAX (self->dry_us, ticket->sent_us + get_least_us (self, n_whole));
    self->due_us = MAX (self->due_us, ticket->sent_us + n_whole * self->period_us);
  }
  self->due_us = MIN (self->due_us, now_us + (self->n_sent - self->n_finished) * self->period_us);
}

static SwarfToad4Verdict accept (SwarfToad4Stream *self, const SwarfToad4Ticket *ticket, SwarfToad4Finished n_finished,
                                 gint64 now_us) {
  /* Only a reply that shows a segment queued behind the one before proves that there was no gap between them. */
  for (gint64 number = self->n_confirmed; number <= n_finished.least; number++)
    if (swarf_toad4_stream_get (self, number)->is_fast)
      return SWARF_TOAD4_RAN_DRY;
  if (n_finished.least > self->n_finished)
    self->progress_us = now_us;
  self->n_finished = MAX (self->n_finished, n_finished.least);
  self->n_confirmed = ticket->n_sent;
  self->n_misfits = self->n_losses = 0;
  follow_clock (self, ticket, MAX (self->n_finished, n_finished.most), now_us);
  gboolean is_stuck = self->n_finished < ticket->n_sent && ticket->sent_us - self->progress_us > STUCK_US;
  self->n_stuck_looks = is_stuck ? self->n_stuck_looks + 1 : 0;
  return self->n_stuck_looks >= self->n_looks ? SWARF_TOAD4_STUCK : SWARF_TOAD4_IN_STEP;
}

/* Replies to what was sent before now would count the lost segment, so they belong to an older epoch. */
static void take_back (SwarfToad4Stream *self) {
  self->n_sent--;
  self->n_misfits = self->n_losses = 0;
  self->due_us -= self->period_us;
  self->dry_us = 0;
  self->epoch++;
}

SwarfToad4Verdict swarf_toad4_stream_judge (SwarfToad4Stream *self, const SwarfToad4Ticket *ticket, SwarfToad4Fit fit,
                                            gconstpointer reply, gint64 now_us) {
  if (ticket->epoch != self->epoch || ticket->n_sent < self->n_confirmed)
    return SWARF_TOAD4_UNCLEAR;
  /* Of several that are unconfirmed, the counts cannot say which is missing. */
  gboolean may_be_lost =
      !ticket->has_segment && ticket->n_sent == self->n_sent && self->n_sent == self->n_confirmed + 1;
  SwarfToad4Finished n_finished = { 0 };
  gboolean fits_as_lost = may_be_lost && fit (self, ticket->n_sent - 1, reply, &n_finished);
  if (fit (self, ticket->n_sent, reply, &n_finished))
    return fits_as_lost ? SWARF_TOAD4_UNCLEAR : accept (self, ticket, n_finished, now_us);

  self->n_losses = fits_as_lost ? self->n_losses + 1 : 0;
  self->n_misfits++;
  if (self->n_losses == self->n_looks)
    take_back (self);
  gboolean is_proven = self->n_misfits - self->n_losses >= self->n_looks;
  return is_proven ? SWARF_TOAD4_OUT_OF_STEP : SWARF_TOAD4_UNCLEAR;
}
