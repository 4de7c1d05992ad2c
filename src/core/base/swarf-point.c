#include "core/base/swarf-point.h"

#include <math.h>
int swarf_axis_from_letter (char letter) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (SWARF_AXIS_LETTERS[axis] == g_ascii_toupper (letter))
      return axis;
  return -1;
}

gboolean swarf_point_equal (const SwarfPoint *a, const SwarfPoint *b) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (a->axis[axis] != b->axis[axis])
      return FALSE;
  return TRUE;
}

SwarfPoint swarf_point_rotate (SwarfPoint point, SwarfAxis about, double angle_deg) {
  if (angle_deg == 0.0)
    return point;
  double angle_rad = fmod (angle_deg, 360.0) * G_PI / 180.0;
  gboolean is_square = fmod (angle_deg, 90.0) == 0.0;
  double cosine = is_square ? round (cos (angle_rad)) : cos (angle_rad);
  double sine = is_square ? round (sin (angle_rad)) : sin (angle_rad);
  double *first = &point.axis[(about + 1) % SWARF_N_LINEAR_AXES];
  double *second = &point.axis[(about + 2) % SWARF_N_LINEAR_AXES];
  double turned_first = *first * cosine - *second * sine;
  *second = *first * sine + *second * cosine;
  *first = turned_first;
  return point;
}
