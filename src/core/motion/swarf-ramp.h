/* swarf-ramp.h: the way of one axis from any motion to rest, as an S-curve or, with no jerk limit, a trapezoid. */
#pragma once

#include "core/motion/swarf-stride.h"
#include "core/profile/swarf-profile.h"

/* Three to reach the cruising speed, one to cruise and three to stop. */
#define SWARF_RAMP_MAX_STRIDES 7

typedef struct {
  SwarfStride strides[SWARF_RAMP_MAX_STRIDES];
  guint n_strides;
  double time_s;
  SwarfMotion end;
} SwarfRamp;

/* The quickest stop. */
SwarfRamp swarf_ramp_to_rest (const SwarfAxisProfile *limits, SwarfMotion from);
/* Ends exactly on `target`, turning back for it if need be, and cruises at no more than `speed`. */
SwarfRamp swarf_ramp_to_target (const SwarfAxisProfile *limits, SwarfMotion from, double target, double speed);
SwarfMotion swarf_ramp_get_motion (const SwarfRamp *self, double time_s);
