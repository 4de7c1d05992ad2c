#include "core/motion/swarf-stopwatch.h"

#include <math.h>

void swarf_stopwatch_init (SwarfStopwatch *self, SwarfStopwatchFunc func, gpointer user_data) {
  *self = (SwarfStopwatch){ .func = func, .user_data = user_data };
  swarf_ring_init (&self->marks, sizeof (double));
}

void swarf_stopwatch_clear (SwarfStopwatch *self) {
  swarf_ring_clear (&self->marks);
}

void swarf_stopwatch_mark_move (SwarfStopwatch *self, double from_mm, double to_mm) {
  for (guint left = self->n_parts; left-- > 0;)
    *(double *)swarf_ring_append (&self->marks) = to_mm - (to_mm - from_mm) * left / self->n_parts;
}

static gboolean take_mark (SwarfStopwatch *self, double up_to_mm, double *mark_mm) {
  if (swarf_ring_count (&self->marks) == 0)
    return FALSE;
  *mark_mm = *(double *)swarf_ring_get (&self->marks, self->marks.first);
  if (*mark_mm > up_to_mm)
    return FALSE;
  self->marks.first++;
  return TRUE;
}

void swarf_stopwatch_pass_stride (SwarfStopwatch *self, const SwarfStride *stride, double origin_mm, double to_mm) {
  for (double mark_mm = 0.0; take_mark (self, to_mm, &mark_mm);) {
    double into_s = mark_mm == to_mm ? stride->time_s : swarf_stride_find_time (stride, mark_mm - origin_mm);
    self->func (self->moving_s + into_s, self->user_data);
  }
  self->at_mm = to_mm;
  self->moving_s += stride->time_s;
}

void swarf_stopwatch_pass_evenly (SwarfStopwatch *self, double to_mm, double moving_s) {
  for (double mark_mm = 0.0; take_mark (self, to_mm, &mark_mm);) {
    double share = mark_mm > self->at_mm ? (mark_mm - self->at_mm) / (to_mm - self->at_mm) : 0.0;
    self->func (self->moving_s + share * (moving_s - self->moving_s), self->user_data);
  }
  self->at_mm = to_mm;
  self->moving_s = moving_s;
}

void swarf_stopwatch_pass_all (SwarfStopwatch *self) {
  for (double mark_mm = 0.0; take_mark (self, INFINITY, &mark_mm);)
    self->func (self->moving_s, self->user_data);
  self->at_mm = 0.0;
}
