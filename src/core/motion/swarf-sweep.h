/* swarf-sweep.h: the timing with no jerk limit. A sweep back from the end of the window finds how fast the tool may
 * leave each cell and still stop; going forward, it speeds up until it meets that bound. */
#pragma once

#include "core/motion/swarf-window.h"

/* All zeros is the state to start in. */
typedef struct {
  gint64 n_settled; /* The cells before this index need no further sweep. */
} SwarfSweep;

/* Call when the hold or an override has changed. */
void swarf_sweep_interrupt (SwarfSweep *self);
/* The next step from the window's motion. The window must have a cell. */
SwarfTiming swarf_sweep_get_step (SwarfSweep *self, const SwarfWindow *window, SwarfStep *step);
