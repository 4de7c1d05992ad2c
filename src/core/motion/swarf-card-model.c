#include "core/motion/swarf-card-model.h"

#include <math.h>

double swarf_card_model_get_top_speed (const SwarfCardModel *self, const SwarfAxisProfile *axis) {
  return self != NULL && self->max_steps_per_s > 0.0 ? self->max_steps_per_s / axis->steps_per_unit : INFINITY;
}

SwarfProfile *swarf_card_model_fit_profile (const SwarfCardModel *self, SwarfProfile *profile) {
  SwarfProfile *copy = NULL;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double top_speed = swarf_card_model_get_top_speed (self, &profile->axes[axis]);
    if (profile->axes[axis].max_velocity <= top_speed)
      continue;
    if (copy == NULL)
      copy = swarf_profile_copy (profile);
    copy->axes[axis].max_velocity = top_speed;
  }
  return copy != NULL ? copy : swarf_profile_ref (profile);
}
