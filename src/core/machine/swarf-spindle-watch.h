/* swarf-spindle-watch.h: whether a job must wait for the spindle, beyond the dwells that the program has for it. All
 * zeros is a spindle at rest. */
#pragma once

#include "core/profile/swarf-signal-settings.h"

typedef struct {
  double owed_s;         /* Still to wait, whatever the ready input says. */
  gboolean awaits_ready; /* From a change of speed until the first motion at that speed. */
  gboolean is_ready;
  double unready_s;
  gint64 now_us;
} SwarfSpindleWatch;

/* As a new speed goes to the device. `can_tell`: an input or a sensor says when the spindle is ready. */
void swarf_spindle_watch_change (SwarfSpindleWatch *self, gboolean can_tell, gboolean turns);
/* No time counts while a change `is_pending`. */
void swarf_spindle_watch_poll (SwarfSpindleWatch *self, gboolean is_ready, gboolean is_pending, gint64 now_us);
/* As motion goes to the device. */
void swarf_spindle_watch_move (SwarfSpindleWatch *self);
gboolean swarf_spindle_watch_waits (const SwarfSpindleWatch *self);
