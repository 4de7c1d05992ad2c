/* swarf-spindle-ramp.h: a path stage that waits for the spindle after each change of its speed, and warns of a speed
 * that it cannot reach. */
#pragma once

#include "core/path/swarf-op.h"
#include "core/profile/swarf-profile.h"

typedef struct {
  SwarfSink sink;
  SwarfSink *next;
  const SwarfProfile *profile;
  SwarfSpindle spindle;
  gboolean has_warned_of_top, has_warned_of_lowest;
} SwarfSpindleRamp;

/* Borrows the profile and the next sink. `spindle` is how it turns at the start. */
void swarf_spindle_ramp_init (SwarfSpindleRamp *self, const SwarfProfile *profile, SwarfSpindle spindle,
                              SwarfSink *next);
