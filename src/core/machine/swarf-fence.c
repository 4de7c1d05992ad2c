#include "core/machine/swarf-fence.h"

#include <math.h>

#include "core/profile/swarf-roles.h"

#define SAME_PLACE_MM 1e-6

/* -1 below the area, 1 above it, and 0 in its range. An axis that was sent to a face stands up to a step beyond it. */
static int get_side (const SwarfProfile *profile, const SwarfPoint *point, int axis) {
  double step_mm = 1.0 / profile->axes[axis].steps_per_unit;
  if (point->axis[axis] <= profile->tool_area.min_mm[axis] + step_mm)
    return -1;
  return point->axis[axis] >= profile->tool_area.max_mm[axis] - step_mm ? 1 : 0;
}

gboolean swarf_fence_encloses (const SwarfProfile *profile, const SwarfPoint *position) {
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    if (get_side (profile, position, axis) != 0)
      return FALSE;
  return profile->tool_area.enabled;
}

static void lead_out (const SwarfProfile *profile, const SwarfPoint *position, const SwarfPoint *target,
                      SwarfPoint *speed) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    speed->axis[axis] = fmin (speed->axis[axis], profile->axes[axis].max_velocity * profile->safe_speed_factor);
    if ((swarf_roles_get_lifting_axes (profile) >> axis & 1) && target->axis[axis] < position->axis[axis])
      speed->axis[axis] = 0.0;
  }
}

void swarf_fence_hold_back (const SwarfProfile *profile, const SwarfPoint *position, const SwarfPoint *rest,
                            SwarfPoint *target, SwarfPoint *speed) {
  /* Of the axes that can still stop outside, the last to arrive is the one by whose face the tool would enter. */
  int last = -1;
  double last_s = -INFINITY, last_face_mm = 0.0;
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    int side = get_side (profile, position, axis);
    if (side == 0 || get_side (profile, rest, axis) != side)
      continue;
    double face_mm = side < 0 ? profile->tool_area.min_mm[axis] : profile->tool_area.max_mm[axis];
    gboolean stays_outside = side * (target->axis[axis] - face_mm) >= -SAME_PLACE_MM ||
                             side * (target->axis[axis] - position->axis[axis]) >= 0.0;
    if (speed->axis[axis] == 0.0 || stays_outside)
      return;
    double arrival_s = side * (position->axis[axis] - face_mm) / speed->axis[axis];
    if (arrival_s > last_s) {
      last = axis;
      last_s = arrival_s;
      last_face_mm = face_mm;
    }
  }
  if (last < 0)
    lead_out (profile, position, target, speed);
  else if (last_s > 0.0)
    target->axis[last] = last_face_mm;
  else
    speed->axis[last] = 0.0;
}
