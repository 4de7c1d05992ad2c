/* swarf-limits.h: what the planner keeps of a profile. */
#pragma once

#include "core/profile/swarf-profile.h"

typedef struct {
  double velocity[SWARF_N_AXES];
  double acceleration[SWARF_N_AXES];
  double jerk[SWARF_N_AXES]; /* Infinite on every axis, or on none. */
  gboolean limits_jerk;
  double ramp_s; /* The least time in which an axis with a jerk limit gets to its full acceleration. */
  double tolerance_mm;
  double min[SWARF_N_AXES], max[SWARF_N_AXES]; /* The travel. */
} SwarfLimits;

void swarf_limits_init (SwarfLimits *self, const SwarfProfile *profile);
