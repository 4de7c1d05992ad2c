/* swarf-ace-g3-stream.h: turns samples into lines at constant speed, and follows the card through them. No I/O.
 *
 * The card's tail pointer runs ahead of its motors, by a motion queue of unknown depth. So the stream keeps a clock of
 * how far the card has played, which each report of its position sets right. Times "of the stream" count from its
 * first sample. */
#pragma once

#include "core/machine/swarf-device.h"
#include "devices/ace-g3/swarf-ace-g3-codec.h"

typedef struct {
  SwarfSteps from, to;
  gint64 start_us, end_us; /* Of the stream. */
  guint n_samples;
  guint64 tag;      /* Of the last of them. */
  gboolean is_fast; /* The motors cannot stop at its end. */
} SwarfAceLine;

/* A report was made at some moment between these times, which are the host's. */
typedef struct {
  gint64 asked_us, answered_us;
} SwarfAceWhen;

typedef enum {
  SWARF_ACE_ON_TIME,
  SWARF_ACE_OFF_PATH,
  SWARF_ACE_HELD_UP, /* The motors have paused while at speed. */
} SwarfAceProgress;

typedef struct {
  gint64 period_us, depth_us;
  double safe_steps[SWARF_ACE_N_AXES];  /* In one period: a speed from which a motor can stop at once. */
  double merge_steps[SWARF_ACE_N_AXES]; /* How far a line may be from a sample that it stands for. */

  GArray *samples;   /* SwarfSample: not yet on the card. */
  GArray *lines;     /* SwarfAceLine: on the card, and not known to be finished. */
  SwarfAceLine last; /* The last that the card took. */
  guint64 finished_tag;

  gboolean is_playing;
  gint64 start_us;  /* Of the stream: where the card last stood still. */
  gint64 origin_us; /* While playing: the host's time less the stream's. */
  gint64 spare_us;  /* How far the card may yet fall behind that before it has surely paused. */
  gint64 seen_us;   /* When its position was last asked for. */
} SwarfAceStream;

void swarf_ace_stream_init (SwarfAceStream *self, const SwarfProfile *profile);
void swarf_ace_stream_clear (SwarfAceStream *self);
/* Forgets all samples and lines. The next starts there. */
void swarf_ace_stream_restart (SwarfAceStream *self, const SwarfSteps *position);
gboolean swarf_ace_stream_is_empty (const SwarfAceStream *self);

/* Both are times of the stream. */
gint64 swarf_ace_stream_get_end_us (const SwarfAceStream *self);
gint64 swarf_ace_stream_get_played_us (const SwarfAceStream *self, gint64 now_us);
/* How long the card can go on with the lines that it has. */
gint64 swarf_ace_stream_get_left_us (const SwarfAceStream *self, gint64 now_us);
/* Whether the motors will stop dead within that time, if the card's last `n_withheld` lines are not run. */
gboolean swarf_ace_stream_runs_dry (const SwarfAceStream *self, guint n_withheld, gint64 now_us, gint64 within_us);
guint swarf_ace_stream_get_room (const SwarfAceStream *self, gint64 now_us);

/* There must be a sample. Several that wait, and that are at one speed in one direction, make one line. So do
 * two of a straight ramp if the card is short of lines: a coarser ramp is better than a dead stop. */
SwarfAceLine swarf_ace_stream_plan_line (const SwarfAceStream *self, gint64 now_us);
/* The card has taken that line. */
void swarf_ace_stream_add_line (SwarfAceStream *self, const SwarfAceLine *line);
/* The card has taken the last line a second time. */
void swarf_ace_stream_repeat_line (SwarfAceStream *self);

/* The card has been told to run. */
void swarf_ace_stream_play (SwarfAceStream *self, SwarfAceWhen when);
/* So many lines are still between the card's tail and head. */
void swarf_ace_stream_see_buffer (SwarfAceStream *self, guint n_waiting, SwarfAceWhen when);
/* The report may be out by `blur_steps`. */
SwarfAceProgress swarf_ace_stream_see_position (SwarfAceStream *self, const SwarfSteps *position, double blur_steps,
                                                SwarfAceWhen when);
/* The card has finished all its lines, and stands still. */
void swarf_ace_stream_finish (SwarfAceStream *self);
