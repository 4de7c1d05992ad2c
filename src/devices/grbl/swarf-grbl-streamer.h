/* swarf-grbl-streamer.h: turns the queue's strokes into lines, a bounded time ahead of the board, and works its feed
 * override.
 *
 * Grbl's lines have no checksum. Were they absolute, the line after a damaged one would bring the machine back, and
 * the slip could pass unseen between two reports. So all but the first of a run are steps from the line before: a slip
 * then stays in the position, until a report shows it. */
#pragma once

#include "devices/grbl/swarf-grbl-link.h"
#include "devices/grbl/swarf-grbl-queue.h"

/* How far the board's single-precision sum of the steps may drift before an absolute line puts it right. */
#define SWARF_GRBL_MAX_DRIFT_MM 0.005

typedef struct {
  /* Lent. */
  SwarfGrblLink *link;
  SwarfGrblQueue *queue;
  const SwarfProfile *profile;

  /* For the owner to set. */
  double feed_factor, rapid_factor;
  double power; /* Of a laser, while it burns. */

  /* Of this run, which is all of one motion. */
  SwarfGrblMotion motion;
  gboolean is_closed; /* The board will be at rest when it has answered all. */

  /* Private. */
  gboolean wants_close;
  double drift_mm, feed_mm_s, feed_age_s, sent_power;
  int feed_percent; /* The board's override, as far as is known. */
  gint64 override_us;
} SwarfGrblStreamer;

void swarf_grbl_streamer_init (SwarfGrblStreamer *self, SwarfGrblLink *link, SwarfGrblQueue *queue,
                               const SwarfProfile *profile);
/* With the board at rest and a stroke waiting. */
void swarf_grbl_streamer_begin (SwarfGrblStreamer *self);
/* Sends what is due and has room. */
void swarf_grbl_streamer_feed (SwarfGrblStreamer *self);
/* Has the run closed, even though its last stroke does not stop. */
void swarf_grbl_streamer_close (SwarfGrblStreamer *self);
/* Sends the end of the last stroke once more, as an absolute position. */
void swarf_grbl_streamer_repeat_end (SwarfGrblStreamer *self);

/* Learns the board's overrides from the link's last report. */
void swarf_grbl_streamer_take_report (SwarfGrblStreamer *self);
/* The board has been reset. */
void swarf_grbl_streamer_forget_override (SwarfGrblStreamer *self);
/* The highest feed that the board could rightly report now. */
double swarf_grbl_streamer_get_max_feed_mm_s (const SwarfGrblStreamer *self);
/* The longest that the board takes to stop from a stroke's speed. */
double swarf_grbl_streamer_get_braking_s (const SwarfGrblStreamer *self, const SwarfGrblStroke *stroke);
