/* swarf-stopwatch.h: tells when the tool passes marks along its path. Whatever times the motion, the planner or a
 * card's model, lays the marks as it takes the moves and reports how far it has got. Only motion counts: no dwell or
 * rest. */
#pragma once

#include "core/motion/swarf-ring.h"
#include "core/motion/swarf-stride.h"

/* Once for each mark, in order. */
typedef void (*SwarfStopwatchFunc) (double moving_s, gpointer user_data);

typedef struct {
  guint n_parts;   /* The next move gets a mark at the end of each of so many equal parts. */
  double moving_s; /* So far. */

  /* Private. */
  SwarfStopwatchFunc func;
  gpointer user_data;
  SwarfRing marks; /* double */
  double at_mm;
} SwarfStopwatch;

void swarf_stopwatch_init (SwarfStopwatch *self, SwarfStopwatchFunc func, gpointer user_data);
void swarf_stopwatch_clear (SwarfStopwatch *self);

/* Distances along the path are in any measure that goes evenly along each move, and start at 0. */
void swarf_stopwatch_mark_move (SwarfStopwatch *self, double from_mm, double to_mm);
/* The tool has gone on by a stride, whose position 0 is at `origin_mm`. */
void swarf_stopwatch_pass_stride (SwarfStopwatch *self, const SwarfStride *stride, double origin_mm, double to_mm);
/* It has gone on at an even speed, and has been moving for `moving_s` in all. */
void swarf_stopwatch_pass_evenly (SwarfStopwatch *self, double to_mm, double moving_s);
/* It is at rest behind the last mark. Distances start at 0 again. */
void swarf_stopwatch_pass_all (SwarfStopwatch *self);
