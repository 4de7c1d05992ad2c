#include "core/base/swarf-point.h"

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
