/* swarf-joints.h: the one place where machine coordinates become motor steps, and back.
 *
 *   axis position  + pitch and cross tables = joint position  + slack = motor position  x steps per unit = steps
 *
 * The slack is where a motor stands in its backlash: 0 when it pushes its axis up, and minus the backlash when it
 * pushes it down. swarf-backlash.h says when to take it up. */
#pragma once

#include "core/profile/swarf-profile.h"

#define SWARF_N_MOTORS SWARF_N_AXES

/* As the device counts them. Motor n drives axis n, unless it is the second motor of another. */
typedef struct {
  gint64 motor[SWARF_N_MOTORS];
} SwarfSteps;

typedef struct {
  int axis[SWARF_N_MOTORS];              /* That each motor drives. */
  double steps_per_unit[SWARF_N_MOTORS]; /* Negative if reversed; 0 for a motor that drives nothing. */
  SwarfSteps zero;                       /* The counts at joint zero, with no slack. */

  /* Of each axis. */
  double backlash[SWARF_N_AXES]; /* A whole number of steps. */
  const SwarfCorrection *pitch[SWARF_N_AXES], *cross[SWARF_N_AXES];
  int cross_axis[SWARF_N_AXES];

  /* Where the motors were last seen, and the slack that they then had. */
  SwarfSteps seen;
  SwarfPoint slack;
} SwarfJoints;

/* Borrows the profile's tables. */
void swarf_joints_init (SwarfJoints *self, const SwarfProfile *profile);

/* The joint position of one axis. */
double swarf_joints_correct (const SwarfJoints *self, const SwarfPoint *position, int axis);
/* Rounds the absolute position, so rounding never adds up. A NULL slack is none. */
SwarfSteps swarf_joints_to_steps (const SwarfJoints *self, const SwarfPoint *position, const SwarfPoint *slack);
/* Where the axes are if the motors have come straight to `steps` from where they were last seen. */
SwarfPoint swarf_joints_to_position (const SwarfJoints *self, const SwarfSteps *steps);
/* Where the axes are at `steps` with the slack as it was last seen. An axis that is on the step of `near` is exactly
 * there. */
SwarfPoint swarf_joints_locate (const SwarfJoints *self, const SwarfSteps *steps, const SwarfPoint *near);
/* How many equal straight pieces of a way over `distance` keep the motors true to the tables. */
guint swarf_joints_count_pieces (const SwarfJoints *self, double distance);

/* Takes note that the motors have come straight to `steps`. */
void swarf_joints_follow (SwarfJoints *self, const SwarfSteps *steps);
/* Declares that the motors, as last seen, stand at `position`. */
void swarf_joints_set_position (SwarfJoints *self, const SwarfPoint *position);
/* The same for one axis, as a switch on its screw would measure it: the cross table does not count. */
void swarf_joints_set_axis (SwarfJoints *self, int axis, double position);
/* Declares that each second motor, as last seen, stands level with its first, so that no move twists a gantry. */
void swarf_joints_level_tandems (SwarfJoints *self);
