/* swarf-ez4axis-pacer.h: turns moves into command strings. The card stops after each command and has no feed hold, so
 * moves are merged into lines, and a string holds only a moment's worth of them. No I/O, no clock.
 *
 * A place on the path is named by its odometer: the steps that all motors have made on the way to it. */
#pragma once

#include "devices/card/swarf-merger.h"
#include "devices/card/swarf-track.h"
#include "devices/ez4axis/swarf-ez4axis-rates.h"

#define SWARF_EZ4AXIS_MAX_PIECES 12
#define SWARF_EZ4AXIS_MAX_LINES 32

/* From rest to rest. */
typedef struct {
  SwarfSteps from, to;
  SwarfSteps line_from, line_to; /* Of the line that it is cut from. */
  guint64 tag;                   /* Of that line's last move. */
  gint64 odometer;               /* At `from`. */
  guint lead;
  SwarfEz4axisRates rates;
  gboolean is_interpolated;
  double time_s;
} SwarfEz4axisPiece;

typedef struct {
  SwarfEz4axisPiece pieces[SWARF_EZ4AXIS_MAX_PIECES];
  guint n_pieces;
  guint boards; /* A bit for each that takes part. */
  /* It is one long piece, and its string goes only as far as `target`. The host keeps moving that on. */
  gboolean rolls;
  SwarfSteps target;
  double time_s;
} SwarfEz4axisBatch;

typedef struct {
  SwarfSteps from;
  SwarfCardMove move;
  gint64 end_odometer;
} SwarfEz4axisMergedMove;

typedef struct {
  const SwarfEz4axisLayout *layout;
  guint baud;
  double feed_factor, rapid_factor;

  /* For anyone to read. */
  SwarfSteps position, end; /* Where the next batch starts, and where the last move ends. */
  gint64 odometer, end_odometer;
  GString *strings[SWARF_EZ4AXIS_MAX_BOARDS]; /* Of the batch that was planned last, without R. */

  /* Private. */
  SwarfEz4axisMergedMove lines[SWARF_EZ4AXIS_MAX_LINES];
  guint first, n_lines;
  SwarfMerger merger;
  gboolean is_merging; /* The last line may still grow. */
} SwarfEz4axisPacer;

/* Borrows the layout. */
void swarf_ez4axis_pacer_init (SwarfEz4axisPacer *self, const SwarfEz4axisLayout *layout, const SwarfProfile *profile);
void swarf_ez4axis_pacer_clear (SwarfEz4axisPacer *self);
/* Drops all moves. */
void swarf_ez4axis_pacer_restart (SwarfEz4axisPacer *self, const SwarfSteps *position);

guint swarf_ez4axis_pacer_get_room (const SwarfEz4axisPacer *self);
void swarf_ez4axis_pacer_push (SwarfEz4axisPacer *self, const SwarfCardMove *move);
/* Merges no later move with those so far. */
void swarf_ez4axis_pacer_end_line (SwarfEz4axisPacer *self);

/* Plans what comes next, up to the end of a line at `last_odometer` at most. FALSE if no line is ready. */
gboolean swarf_ez4axis_pacer_plan (SwarfEz4axisPacer *self, gint64 last_odometer, SwarfEz4axisBatch *batch);
/* The motors stand at `position`, which is on the batch's last piece. */
void swarf_ez4axis_pacer_arrive (SwarfEz4axisPacer *self, const SwarfEz4axisBatch *batch, const SwarfSteps *position);

/* The target that keeps a rolling piece at speed until the next report, with the motors at `position`. */
SwarfSteps swarf_ez4axis_pacer_get_target (const SwarfEz4axisPacer *self, const SwarfEz4axisPiece *piece,
                                           const SwarfSteps *position);
void swarf_ez4axis_pacer_append_target (const SwarfEz4axisPacer *self, GString *text, const SwarfEz4axisPiece *piece,
                                        const SwarfSteps *target, guint board);
/* How long a request and its reply take, with so many bytes of text between them. */
double swarf_ez4axis_pacer_get_exchange_s (const SwarfEz4axisPacer *self, double n_text_bytes);

gint64 swarf_ez4axis_count_steps (const SwarfSteps *from, const SwarfSteps *to);
/* A bit for each board that has a motor to move. */
guint swarf_ez4axis_find_boards (const SwarfSteps *from, const SwarfSteps *to);
