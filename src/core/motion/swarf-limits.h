/* swarf-limits.h: what the planner keeps of a profile. */
#pragma once

#include "core/profile/swarf-profile.h"

typedef struct {
  double velocity[SWARF_N_AXES];
  double acceleration[SWARF_N_AXES];
  double jerk[SWARF_N_AXES]; /* Infinite on every axis, or on none. */
  double rapid_share;        /* Of the velocities, that a rapid asks for. */
  gboolean limits_jerk;
  double ramp_s; /* The least time in which an axis with a jerk limit gets to its full acceleration. */
  double tolerance_mm;
  gboolean has_backlash;                       /* Then no axis may turn back where the program does not. */
  double min[SWARF_N_AXES], max[SWARF_N_AXES]; /* The travel. */
} SwarfLimits;

void swarf_limits_init (SwarfLimits *self, const SwarfProfile *profile);
/* The same with the lower accelerations that the profile allows rapids. */
void swarf_limits_init_for_rapids (SwarfLimits *self, const SwarfProfile *profile);
