/* swarf-toad4-stream.h: the books of the moves on their way through the board's queues. Each sample with a step in it
 * is a segment. The board cannot dwell, so the host waits out the others. Segments count from 1; number 0 ends where
 * the motors stood at first. No I/O, no clock. */
#pragma once

#include "core/machine/swarf-device.h"

#define SWARF_TOAD4_RING_LENGTH 32

typedef struct {
  guint64 tag;
  SwarfSteps end;
  guint n_waits;    /* Periods that must still pass before it starts. */
  gboolean is_fast; /* A motor would lose steps if no segment followed at once. */
} SwarfToad4Segment;

typedef struct {
  /* For the owner to set. */
  gint64 period_us;
  SwarfSteps stopping_steps; /* The most that a motor may make in a segment and then stop dead. */
  guint n_looks;             /* So many replies in a row cannot all be torn by the board's own progress. */

  /* Each is at most the next. The board is known to have taken the confirmed ones. */
  gint64 n_finished, n_confirmed, n_sent, n_added;

  /* Private. */
  SwarfToad4Segment ring[SWARF_TOAD4_RING_LENGTH];
  guint n_last_waits; /* After the last segment. */
  guint64 last_tag;
  gint64 due_us;      /* When all that was sent or waited out should be over. */
  gint64 dry_us;      /* The board cannot run dry before this. */
  gint64 progress_us; /* When it last got on. */
  guint epoch, n_misfits, n_losses, n_stuck_looks;
} SwarfToad4Stream;

/* How things stood when a message was sent. Its reply is judged by this. */
typedef struct {
  gint64 sent_us, n_sent;
  guint epoch;
  gboolean has_segment;
} SwarfToad4Ticket;

/* How many segments are finished, where a reply leaves that in doubt. */
typedef struct {
  gint64 least, most;
} SwarfToad4Finished;

/* Whether a board that has taken `n_taken` segments can give this reply. If so, says how many it has finished. */
typedef gboolean (*SwarfToad4Fit) (const SwarfToad4Stream *stream, gint64 n_taken, gconstpointer reply,
                                   SwarfToad4Finished *n_finished);

typedef enum {
  SWARF_TOAD4_IN_STEP,
  SWARF_TOAD4_UNCLEAR, /* Later replies will tell. */
  SWARF_TOAD4_OUT_OF_STEP,
  SWARF_TOAD4_RAN_DRY,
  SWARF_TOAD4_STUCK,
} SwarfToad4Verdict;

/* Drops all, with the motors at rest there. */
void swarf_toad4_stream_restart (SwarfToad4Stream *self, const SwarfSteps *position);
/* Good from one before `n_finished` on. */
const SwarfToad4Segment *swarf_toad4_stream_get (const SwarfToad4Stream *self, gint64 number);
gint64 swarf_toad4_stream_get_steps (const SwarfToad4Stream *self, gint64 number, int motor);
/* The samples that are not over yet. The owner keeps them well below the length of the ring. */
guint swarf_toad4_stream_count_samples (const SwarfToad4Stream *self);
gboolean swarf_toad4_stream_is_idle (const SwarfToad4Stream *self);
void swarf_toad4_stream_add (SwarfToad4Stream *self, const SwarfSample *sample);
void swarf_toad4_stream_pass_time (SwarfToad4Stream *self, gint64 now_us);

/* Whether the next segment is due, and sure not to start a motor that has just stopped dead. */
gboolean swarf_toad4_stream_may_send (const SwarfToad4Stream *self, gint64 now_us);
/* Whether a fast segment comes before the next wait. */
gboolean swarf_toad4_stream_has_fast_ahead (const SwarfToad4Stream *self);
/* Says that the board keeps what it was sent, and has not started on it. */
void swarf_toad4_stream_hold (SwarfToad4Stream *self, gint64 now_us);
/* For each message. If it has a segment, that is number `n_sent` afterwards. */
SwarfToad4Ticket swarf_toad4_stream_send (SwarfToad4Stream *self, gboolean has_segment, gint64 now_us);
/* Replies come in the order of their messages. A segment that proves to be lost becomes the next to send. */
SwarfToad4Verdict swarf_toad4_stream_judge (SwarfToad4Stream *self, const SwarfToad4Ticket *ticket, SwarfToad4Fit fit,
                                            gconstpointer reply, gint64 now_us);
