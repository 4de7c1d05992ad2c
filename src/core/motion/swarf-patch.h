/* swarf-patch.h: which of the card's outputs each motor is plugged into. The machine counts by motor and a driver by
 * output. Plain values. */
#pragma once

#include "core/motion/swarf-joints.h"

/* Motors that drive nothing take the spare outputs, so no two share one. */
typedef struct {
  int port[SWARF_N_MOTORS];
} SwarfPatch;

/* The profile must be valid. */
SwarfPatch swarf_patch_from_profile (const SwarfProfile *profile);
/* The one that takes outputs back to motors. */
SwarfPatch swarf_patch_invert (const SwarfPatch *self);
/* A number that differs for each patch, and is 0 if each motor is on its own output. */
guint swarf_patch_get_code (const SwarfPatch *self);

/* Each puts what belongs to a motor in the place of its output. */
SwarfSteps swarf_patch_map_steps (const SwarfPatch *self, const SwarfSteps *steps);
guint swarf_patch_map_bits (const SwarfPatch *self, guint motors);
SwarfJoints swarf_patch_map_joints (const SwarfPatch *self, const SwarfJoints *joints);
SwarfProfile *swarf_patch_dup_profile (const SwarfPatch *self, const SwarfProfile *profile);
