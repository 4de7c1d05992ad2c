/* swarf-point.h: the six axes, and a place or a direction in them. */
#pragma once

#include <glib.h>

typedef enum {
  SWARF_AXIS_X,
  SWARF_AXIS_Y,
  SWARF_AXIS_Z,
  SWARF_AXIS_A,
  SWARF_AXIS_B,
  SWARF_AXIS_C,
} SwarfAxis;

#define SWARF_N_AXES 6
#define SWARF_ALL_AXES ((1U << SWARF_N_AXES) - 1) /* A bit for each. */
#define SWARF_N_LINEAR_AXES 3
#define SWARF_AXIS_LETTERS "XYZABC"
#define SWARF_MM_PER_INCH 25.4
#define SWARF_SECONDS_PER_MINUTE 60.0

/* X, Y and Z in mm; A, B and C in degrees. As a velocity, the same per second. */
typedef struct {
  double axis[SWARF_N_AXES];
} SwarfPoint;

/* The axis that a letter of either case names, or -1. */
int swarf_axis_from_letter (char letter);
gboolean swarf_point_equal (const SwarfPoint *a, const SwarfPoint *b);
/* Anticlockwise about X, Y or Z. Whole quarter turns are exact. */
SwarfPoint swarf_point_rotate (SwarfPoint point, SwarfAxis about, double angle_deg);
