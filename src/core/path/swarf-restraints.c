#include "core/path/swarf-restraints.h"

SwarfProfile *swarf_restraints_dup_profile (const SwarfRestraints *self, const SwarfProfile *profile) {
  SwarfProfile *copy = swarf_profile_copy (profile);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (self->acceleration.axis[axis] > 0.0)
      copy->axes[axis].max_acceleration = MIN (self->acceleration.axis[axis], profile->axes[axis].max_acceleration);
  return copy;
}
