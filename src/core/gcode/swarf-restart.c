#include "core/gcode/swarf-restart.h"

SwarfTransforms swarf_transforms_from_work (const SwarfWorkState *work) {
  return (SwarfTransforms){ work->active_system, work->g92_applied, work->g92_offset,  work->scaling,
                            work->rotation,      work->knife,       work->follows_map, work->wrapping };
}

void swarf_transforms_apply (const SwarfTransforms *self, SwarfWorkState *work) {
  work->active_system = MIN (self->active_system, SWARF_N_WORK_SYSTEMS - 1);
  work->g92_applied = self->g92_applied;
  work->g92_offset = self->g92_offset;
  work->scaling = self->scaling;
  work->rotation = self->rotation;
  work->knife = self->knife;
  work->follows_map = self->follows_map && work->laid_map.map != NULL;
  work->wrapping = self->wrapping;
}

static gboolean scales_alike (const SwarfScaling *a, const SwarfScaling *b) {
  return a->is_on == b->is_on &&
         (!a->is_on || (swarf_point_equal (&a->factors, &b->factors) && swarf_point_equal (&a->centre, &b->centre)));
}

static gboolean turns_alike (const SwarfRotation *a, const SwarfRotation *b) {
  return a->is_on == b->is_on && (!a->is_on || (a->axis == b->axis && a->angle_deg == b->angle_deg &&
                                                swarf_point_equal (&a->centre, &b->centre)));
}

static double get_g92 (const SwarfTransforms *transforms, int axis) {
  return transforms->g92_applied ? transforms->g92_offset.axis[axis] : 0.0;
}

/* One who sets a zero means it to be as it now reads, and one who clears the shift means none at all. */
static void follow_g92 (SwarfTransforms *transforms, const SwarfTransforms *left, const SwarfTransforms *now) {
  SwarfPoint offset;
  gboolean has_changed = FALSE;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    gboolean is_operators = get_g92 (now, axis) != get_g92 (left, axis);
    offset.axis[axis] = get_g92 (is_operators ? now : transforms, axis);
    has_changed |= is_operators;
  }
  if (has_changed) {
    transforms->g92_offset = offset;
    transforms->g92_applied = TRUE;
  }
}

void swarf_outset_follow_operator (SwarfOutset *self, const SwarfWorkState *work) {
  SwarfTransforms now = swarf_transforms_from_work (work);
  follow_g92 (&self->transforms, &self->left, &now);
  if (now.active_system != self->left.active_system)
    self->transforms.active_system = now.active_system;
  if (!scales_alike (&now.scaling, &self->left.scaling))
    self->transforms.scaling = now.scaling;
  if (!turns_alike (&now.rotation, &self->left.rotation))
    self->transforms.rotation = now.rotation;
  if (!swarf_knife_equal (&now.knife, &self->left.knife))
    self->transforms.knife = now.knife;
  if (now.follows_map != self->left.follows_map)
    self->transforms.follows_map = now.follows_map;
  if (!swarf_drape_equal (&(SwarfDrape){ .wrapping = now.wrapping }, &(SwarfDrape){ .wrapping = self->left.wrapping }))
    self->transforms.wrapping = now.wrapping;
  self->left = now;
}
