/* swarf-world.h: the switches that a simulated machine's motors run into, and the inputs that a test or a panel works.
 * Places are in true motor steps, which are 0 where the machine stood at first. Plain values. */
#pragma once

#include "core/machine/swarf-device.h"

typedef struct {
  int home_side;     /* 1 or -1: the side of `home_steps` from which on the switch is tripped. 0: there is none. */
  gint64 home_steps; /* Move it, and the machine has been switched on somewhere else. */
  gboolean trips_high;
  gboolean has_limits;
  gint64 low_limit_steps, high_limit_steps;
} SwarfWorldMotor;

typedef struct {
  SwarfWorldMotor motor[SWARF_N_MOTORS];
  int surface_side; /* 1 or -1: the side of `surface_steps` from which on Z puts the probe on a surface. 0: none. */
  gint64 surface_steps;
  int surface_motor;
  SwarfInputs inputs; /* A home switch or the probe that is set here is tripped wherever the motors are. */
} SwarfWorld;

/* With the machine at machine zero. The limit switches are a little beyond the travel and the home switches. */
void swarf_world_init (SwarfWorld *self, const SwarfProfile *profile);
/* For a machine whose Z is on another motor. */
void swarf_world_lay_surface (SwarfWorld *self, const SwarfProfile *profile, int motor);
/* Makes it so that a motor stood that many steps higher at first. */
void swarf_world_displace (SwarfWorld *self, int motor, gint64 n_steps);

/* Each gives a bit for each motor. */
guint swarf_world_get_home_switches (const SwarfWorld *self, const SwarfSteps *motors);
/* The same as the wires show them: 1 is high. */
guint swarf_world_get_home_levels (const SwarfWorld *self, const SwarfSteps *motors);
guint swarf_world_get_limits (const SwarfWorld *self, const SwarfSteps *motors, int side);
gboolean swarf_world_probe_touches (const SwarfWorld *self, const SwarfSteps *motors);
