#include "core/machine/swarf-spindle-watch.h"

#include <math.h>

/* For this long after a change, the ready input may still speak of the speed before. */
#define STALE_S 0.2

void swarf_spindle_watch_change (SwarfSpindleWatch *self, gboolean can_tell, gboolean turns) {
  self->awaits_ready = turns && can_tell;
  self->owed_s = turns ? fmax (self->owed_s, self->awaits_ready ? STALE_S : 0.0) : 0.0;
  self->unready_s = 0.0;
}

void swarf_spindle_watch_poll (SwarfSpindleWatch *self, gboolean is_ready, gboolean is_pending, gint64 now_us) {
  double time_s = is_pending ? 0.0 : (double)(now_us - self->now_us) / G_USEC_PER_SEC;
  self->now_us = now_us;
  self->is_ready = is_ready;
  self->owed_s = fmax (self->owed_s - time_s, 0.0);
  self->unready_s = self->awaits_ready && !is_ready ? self->unready_s + time_s : 0.0;
}

void swarf_spindle_watch_move (SwarfSpindleWatch *self) {
  self->awaits_ready = self->awaits_ready && swarf_spindle_watch_waits (self);
}

gboolean swarf_spindle_watch_waits (const SwarfSpindleWatch *self) {
  return self->owed_s > 0.0 || (self->awaits_ready && !self->is_ready);
}
