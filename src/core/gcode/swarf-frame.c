#include "core/gcode/swarf-frame.h"

#include <math.h>

SwarfFrame swarf_frame_from_work_state (const SwarfWorkState *work) {
  double rotation_rad = work->systems[work->active_system].rotation_deg * G_PI / 180.0;
  SwarfPoint origin = { 0 };
  return (SwarfFrame){ swarf_work_state_to_machine (work, &origin), cos (rotation_rad), sin (rotation_rad) };
}

SwarfPoint swarf_frame_turn (const SwarfFrame *self, SwarfPoint step) {
  double x = step.axis[SWARF_AXIS_X];
  double y = step.axis[SWARF_AXIS_Y];
  step.axis[SWARF_AXIS_X] = x * self->cos_rotation - y * self->sin_rotation;
  step.axis[SWARF_AXIS_Y] = x * self->sin_rotation + y * self->cos_rotation;
  return step;
}

SwarfPoint swarf_frame_to_programmed (const SwarfFrame *self, SwarfPoint point) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    point.axis[axis] -= self->zero.axis[axis];
  double x = point.axis[SWARF_AXIS_X];
  double y = point.axis[SWARF_AXIS_Y];
  point.axis[SWARF_AXIS_X] = x * self->cos_rotation + y * self->sin_rotation;
  point.axis[SWARF_AXIS_Y] = y * self->cos_rotation - x * self->sin_rotation;
  return point;
}

SwarfPoint swarf_frame_locate (const SwarfFrame *self, const SwarfPoint *from, const SwarfCoordinates *coordinates,
                               gboolean incremental) {
  const SwarfPoint *base = incremental ? from : &self->zero;
  SwarfPoint step = incremental ? (SwarfPoint){ 0 } : swarf_frame_to_programmed (self, *from);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (swarf_coordinates_has (coordinates, axis))
      step.axis[axis] = coordinates->values.axis[axis];
  step = swarf_frame_turn (self, step);

  SwarfPoint point;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double value = base->axis[axis] + step.axis[axis];
    point.axis[axis] = fabs (value - from->axis[axis]) < SWARF_ROUNDING_NOISE ? from->axis[axis] : value;
  }
  return point;
}
