/* swarf-cell.h: a short piece of the smoothed path, with one pace and little turning. Shape makes cells, and timing
 * decides how the distance along them grows. With q for the cubic, and v, a and j for the speed, acceleration and jerk
 * of that distance, an axis has
 *   velocity q' v,   acceleration q'' v² + q' a,   jerk q''' v³ + 3 q'' v a + q' j. */
#pragma once

#include "core/motion/swarf-course.h"
#include "core/motion/swarf-stride.h"

/* A cubic in the distance, as its value and derivatives at 0. */
typedef struct {
  SwarfPoint point, first, second, third;
} SwarfCubic;

typedef struct {
  SwarfCubic cubic;
  double length_mm;
  double start_mm, end_mm; /* On the course. */
  gboolean stops;          /* The tool comes to rest at its end. */

  const SwarfLimits *limits;
  int n_axes; /* None from this on moves. */
  gboolean is_straight;
  double max_speed;                  /* That the axes' velocities allow. */
  double steady_speed;               /* That all their limits allow, if it does not change. */
  double max_acceleration, max_jerk; /* From rest. */
  SwarfOverride override;
  double programmed_speed;

  /* For swarf-sweep.h: the squared speed may be  exit_square + 2 braking (the distance left). */
  double exit_square, braking;
} SwarfCell;

SwarfPoint swarf_cubic_get_point (const SwarfCubic *self, double at_mm);
SwarfPoint swarf_cubic_get_tangent (const SwarfCubic *self, double at_mm);
/* The same curve, measured from `at_mm`. */
SwarfCubic swarf_cubic_shift (const SwarfCubic *self, double at_mm);

/* Fills in the limits of a cell that has its cubic and length. Borrows `limits`. */
void swarf_cell_set_limits (SwarfCell *self, const SwarfLimits *limits, const SwarfPace *pace);
/* Whether every axis's acceleration and jerk is proved to be inside its limit all through a stride. */
gboolean swarf_cell_allows_stride (const SwarfCell *self, const SwarfStride *stride);
