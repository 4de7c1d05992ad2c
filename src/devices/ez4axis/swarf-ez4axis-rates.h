/* swarf-ez4axis-rates.h: each motor of the card makes a trapezoid of its own. They keep to a straight line if their
 * speeds and accelerations are in the ratio of their steps, but V and L are whole numbers. Pure. */
#pragma once

#include "devices/ez4axis/swarf-ez4axis-layout.h"

typedef struct {
  SwarfSteps travel; /* Of the whole line, without signs. */
  guint lead;        /* The motor that has the most steps. */
  double steps_per_s;
  gint64 n_steps; /* Of the lead motor, from rest to rest. */
  double tolerance_mm;
  double horizon_s; /* No target is further ahead of the braking point than this. */
} SwarfEz4axisLine;

typedef struct {
  gint64 v[SWARF_N_MOTORS], l[SWARF_N_MOTORS]; /* 0 for a motor that stands. */
  double steps_per_s, steps_per_s2;            /* Of the lead motor. */
  double max_steps; /* That it may make before the rounding of V has taken another motor off the line. */
} SwarfEz4axisRates;

/* Gives up a little acceleration and speed where that makes the ratios true enough. */
SwarfEz4axisRates swarf_ez4axis_rates_match (const SwarfEz4axisLayout *layout, const SwarfEz4axisLine *line);
/* For the card's interpolation, which slows the quicker motor: the others are rounded up. */
SwarfEz4axisRates swarf_ez4axis_rates_for_interpolation (const SwarfEz4axisLayout *layout,
                                                         const SwarfEz4axisLine *line);

double swarf_ez4axis_rates_get_time_s (const SwarfEz4axisRates *self, gint64 n_steps);
/* How far the rounding of V, and again that of L, may take a motor off the line. */
double swarf_ez4axis_get_allowed_steps (const SwarfEz4axisMotor *motor, double tolerance_mm);
