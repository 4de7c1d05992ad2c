/* swarf-restraints.h: what a program may change of the way in which the machine is looked after. A plain value; all
 * zeros is as the profile says. */
#pragma once

#include "core/profile/swarf-profile.h"

typedef struct {
  SwarfPoint acceleration;     /* Of each axis; 0 stands for the profile's. */
  gboolean enters_tool_area;   /* TCAGuard off */
  gboolean skips_travel_check; /* MCAGuard off. Only a preview heeds it. */
  gboolean home_is_estop;
} SwarfRestraints;

/* The profile to plan with: no acceleration in it is above that of `profile`. */
SwarfProfile *swarf_restraints_dup_profile (const SwarfRestraints *self, const SwarfProfile *profile);
