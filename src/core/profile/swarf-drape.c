#include "core/profile/swarf-drape.h"

#include <math.h>

#define NOISE 1e-9

void swarf_laid_map_set (SwarfLaidMap *self, const SwarfLaidMap *other) {
  swarf_height_map_set (&self->map, other->map);
  *self = *other;
}

void swarf_drape_set (SwarfDrape *self, const SwarfDrape *other) {
  swarf_laid_map_set (&self->laid, &other->laid);
  self->wrapping = other->wrapping;
}

void swarf_laid_map_project (const SwarfLaidMap *self, const SwarfPoint *flat, double at_mm[2]) {
  double x_mm = flat->axis[SWARF_AXIS_X] - self->origin_mm[0], y_mm = flat->axis[SWARF_AXIS_Y] - self->origin_mm[1];
  at_mm[0] = x_mm * self->way[0] + y_mm * self->way[1];
  at_mm[1] = y_mm * self->way[0] - x_mm * self->way[1];
}

void swarf_laid_map_place (const SwarfLaidMap *self, const double at_mm[2], SwarfPoint *flat) {
  flat->axis[SWARF_AXIS_X] = self->origin_mm[0] + at_mm[0] * self->way[0] - at_mm[1] * self->way[1];
  flat->axis[SWARF_AXIS_Y] = self->origin_mm[1] + at_mm[0] * self->way[1] + at_mm[1] * self->way[0];
}

gboolean swarf_drape_equal (const SwarfDrape *a, const SwarfDrape *b) {
  for (int axis = 0; axis < 2; axis++)
    if (a->laid.origin_mm[axis] != b->laid.origin_mm[axis] || a->laid.way[axis] != b->laid.way[axis])
      return FALSE;
  return a->laid.map == b->laid.map && a->wrapping.is_on == b->wrapping.is_on &&
         a->wrapping.radius_mm == b->wrapping.radius_mm && a->wrapping.centre_y_mm == b->wrapping.centre_y_mm &&
         a->wrapping.zero_deg == b->wrapping.zero_deg;
}

double swarf_drape_get_rise_mm (const SwarfDrape *self, const SwarfPoint *flat) {
  double at_mm[2];
  if (self->laid.map == NULL)
    return 0.0;
  swarf_laid_map_project (&self->laid, flat, at_mm);
  return swarf_height_map_get_z_mm (self->laid.map, at_mm);
}

/* As A goes up, the tool goes anticlockwise round the work seen from +X, which on top is towards -Y. The other sign
 * would cut a mirror image. */
static double get_mm_per_degree (const SwarfWrapping *wrapping) {
  return -wrapping->radius_mm * G_PI / 180.0;
}

SwarfPoint swarf_drape_to_machine (const SwarfDrape *self, const SwarfPoint *flat) {
  const SwarfWrapping *wrapping = &self->wrapping;
  SwarfPoint machine = *flat;
  machine.axis[SWARF_AXIS_Z] += swarf_drape_get_rise_mm (self, flat);
  if (wrapping->is_on) {
    machine.axis[SWARF_AXIS_Y] = flat->axis[SWARF_AXIS_A];
    machine.axis[SWARF_AXIS_A] =
        wrapping->zero_deg + (flat->axis[SWARF_AXIS_Y] - wrapping->centre_y_mm) / get_mm_per_degree (wrapping);
  }
  return machine;
}

SwarfPoint swarf_drape_to_flat (const SwarfDrape *self, const SwarfPoint *machine) {
  const SwarfWrapping *wrapping = &self->wrapping;
  SwarfPoint flat = *machine;
  if (wrapping->is_on) {
    flat.axis[SWARF_AXIS_A] = machine->axis[SWARF_AXIS_Y];
    flat.axis[SWARF_AXIS_Y] =
        wrapping->centre_y_mm + (machine->axis[SWARF_AXIS_A] - wrapping->zero_deg) * get_mm_per_degree (wrapping);
  }
  flat.axis[SWARF_AXIS_Z] -= swarf_drape_get_rise_mm (self, &flat);
  return flat;
}

void swarf_drape_snap (SwarfPoint *point, const SwarfPoint *other) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (fabs (point->axis[axis] - other->axis[axis]) < NOISE)
      point->axis[axis] = other->axis[axis];
}
