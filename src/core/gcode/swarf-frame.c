#include "core/gcode/swarf-frame.h"

#include <math.h>
#include <string.h>

void swarf_coordinates_apply (const SwarfCoordinates *self, SwarfPoint *point) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (swarf_coordinates_has (self, axis))
      point->axis[axis] = self->values.axis[axis];
}

SwarfFrame swarf_frame_from_work_state (const SwarfWorkState *work) {
  SwarfPoint origin = { 0 };
  SwarfFrame self = { .zero = swarf_work_state_to_flat (work, &origin), .scale = swarf_work_state_get_scale (work) };
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    SwarfPoint unit = { 0 };
    unit.axis[axis] = 1.0;
    SwarfPoint direction = swarf_work_state_rotate (work, unit);
    memcpy (self.directions[axis], direction.axis, sizeof self.directions[axis]);
    self.is_turned |= !swarf_point_equal (&direction, &unit);
  }
  return self;
}

SwarfPoint swarf_frame_turn (const SwarfFrame *self, SwarfPoint step) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    step.axis[axis] *= self->scale.axis[axis];
  if (!self->is_turned)
    return step;
  SwarfPoint turned = step;
  for (int i = 0; i < SWARF_N_LINEAR_AXES; i++)
    turned.axis[i] = step.axis[0] * self->directions[0][i] + step.axis[1] * self->directions[1][i] +
                     step.axis[2] * self->directions[2][i];
  return turned;
}

SwarfPoint swarf_frame_to_programmed (const SwarfFrame *self, SwarfPoint point) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    point.axis[axis] -= self->zero.axis[axis];
  SwarfPoint programmed = point;
  for (int axis = 0; self->is_turned && axis < SWARF_N_LINEAR_AXES; axis++) {
    const double *direction = self->directions[axis];
    programmed.axis[axis] = point.axis[0] * direction[0] + point.axis[1] * direction[1] + point.axis[2] * direction[2];
  }
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    programmed.axis[axis] /= self->scale.axis[axis];
  return programmed;
}

SwarfPoint swarf_frame_locate (const SwarfFrame *self, const SwarfPoint *from, const SwarfCoordinates *coordinates,
                               gboolean incremental) {
  const SwarfPoint *base = incremental ? from : &self->zero;
  SwarfPoint step = incremental ? (SwarfPoint){ 0 } : swarf_frame_to_programmed (self, *from);
  swarf_coordinates_apply (coordinates, &step);
  step = swarf_frame_turn (self, step);

  SwarfPoint point;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double value = base->axis[axis] + step.axis[axis];
    point.axis[axis] = fabs (value - from->axis[axis]) < SWARF_ROUNDING_NOISE ? from->axis[axis] : value;
  }
  return point;
}

SwarfPoint swarf_frame_get_normal (const SwarfFrame *self, SwarfAxis normal) {
  const double *direction = self->directions[normal];
  return (SwarfPoint){ { direction[0], direction[1], direction[2] } };
}

gboolean swarf_frame_mirrors_plane (const SwarfFrame *self, SwarfAxis normal) {
  return self->scale.axis[(normal + 1) % 3] * self->scale.axis[(normal + 2) % 3] < 0.0;
}

double swarf_frame_get_plane_scale (const SwarfFrame *self, SwarfAxis normal) {
  double first = fabs (self->scale.axis[(normal + 1) % 3]);
  double second = fabs (self->scale.axis[(normal + 2) % 3]);
  return fabs (first - second) <= SWARF_ROUNDING_NOISE * first ? first : 0.0;
}
