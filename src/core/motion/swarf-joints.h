/* swarf-joints.h: the one place where machine coordinates become motor steps, and back. */
#pragma once

#include "core/profile/swarf-profile.h"

#define SWARF_N_MOTORS SWARF_N_AXES

/* As the device counts them. Motor n drives axis n. */
typedef struct {
  gint64 motor[SWARF_N_MOTORS];
} SwarfSteps;

typedef struct {
  double steps_per_unit[SWARF_N_MOTORS]; /* Negative if reversed; 0 for an axis that the machine lacks. */
  SwarfSteps zero;                       /* The counts at machine zero. */
} SwarfJoints;

void swarf_joints_init (SwarfJoints *self, const SwarfProfile *profile);
/* Rounds the absolute position, so rounding never adds up. */
SwarfSteps swarf_joints_to_steps (const SwarfJoints *self, const SwarfPoint *position);
SwarfPoint swarf_joints_to_position (const SwarfJoints *self, const SwarfSteps *steps);
/* Declares that motors at `steps` stand at `position`. */
void swarf_joints_set_position (SwarfJoints *self, const SwarfSteps *steps, const SwarfPoint *position);
