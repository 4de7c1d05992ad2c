#include "core/motion/swarf-limits.h"

#include <math.h>

#include "core/profile/swarf-roles.h"

void swarf_limits_init (SwarfLimits *self, const SwarfProfile *profile) {
  *self = (SwarfLimits){ .ramp_s = INFINITY,
                         .tolerance_mm = profile->path_tolerance_mm,
                         .rapid_share = profile->rapid_speed_factor };
  for (int i = 0; i < SWARF_N_AXES; i++) {
    const SwarfAxisProfile *axis = &profile->axes[i];
    self->min[i] = axis->role == SWARF_ROLE_EXTRUDER ? -INFINITY : axis->min;
    self->max[i] = axis->role == SWARF_ROLE_EXTRUDER ? INFINITY : axis->max;
    self->velocity[i] = axis->max_velocity;
    self->acceleration[i] = axis->max_acceleration;
    self->jerk[i] = axis->max_jerk > 0.0 ? axis->max_jerk : INFINITY;
    self->has_backlash |= axis->enabled && axis->backlash > 0.0;
    if (axis->enabled && axis->max_jerk > 0.0) {
      self->limits_jerk = TRUE;
      self->ramp_s = MIN (self->ramp_s, axis->max_acceleration / axis->max_jerk);
    }
  }
  for (int i = 0; i < SWARF_N_AXES; i++)
    self->jerk[i] = self->limits_jerk ? MIN (self->jerk[i], self->acceleration[i] / SWARF_SHORTEST_RAMP_S) : INFINITY;
}

void swarf_limits_init_for_rapids (SwarfLimits *self, const SwarfProfile *profile) {
  swarf_limits_init (self, profile);
  for (int i = 0; i < SWARF_N_AXES; i++)
    self->acceleration[i] *= profile->rapid_acceleration_factor;
}
