#include "core/profile/swarf-work-state.h"

#include <math.h>
#include <string.h>

SwarfWorkState *swarf_work_state_new (void) {
  SwarfWorkState *self = g_new0 (SwarfWorkState, 1);
  g_atomic_ref_count_init (&self->ref_count);
  self->stored_text = "";
  return self;
}

SwarfWorkState *swarf_work_state_ref (SwarfWorkState *self) {
  g_atomic_ref_count_inc (&self->ref_count);
  return self;
}

void swarf_work_state_unref (SwarfWorkState *self) {
  if (!g_atomic_ref_count_dec (&self->ref_count))
    return;
  g_clear_pointer (&self->memory, swarf_memory_unref);
  g_free (self);
}

SwarfWorkState *swarf_work_state_edit (SwarfWorkState **self) {
  SwarfWorkState *shared = *self;
  if (g_atomic_ref_count_compare (&shared->ref_count, 1))
    return shared;
  /* Other threads may be changing the count, so the copy stops short of it. */
  *self = swarf_work_state_new ();
  memcpy (*self, shared, G_STRUCT_OFFSET (SwarfWorkState, ref_count));
  (*self)->stored_text = shared->stored_text;
  if (shared->memory != NULL)
    swarf_memory_ref (shared->memory);
  swarf_work_state_unref (shared);
  return *self;
}

gboolean swarf_work_state_has_places (const SwarfWorkState *self) {
  static const SwarfPoint zero;
  for (guint i = 0; i < SWARF_N_WORK_SYSTEMS; i++)
    if (!swarf_point_equal (&self->systems[i].origin, &zero))
      return TRUE;
  return !swarf_point_equal (&self->g92_offset, &zero) || !swarf_point_equal (&self->g28_position, &zero) ||
         !swarf_point_equal (&self->g30_position, &zero);
}

static void rotate_xy (SwarfPoint *point, double angle_deg) {
  if (angle_deg == 0.0)
    return;
  double angle_rad = angle_deg * G_PI / 180.0;
  double x = point->axis[SWARF_AXIS_X];
  double y = point->axis[SWARF_AXIS_Y];
  point->axis[SWARF_AXIS_X] = x * cos (angle_rad) - y * sin (angle_rad);
  point->axis[SWARF_AXIS_Y] = x * sin (angle_rad) + y * cos (angle_rad);
}

static SwarfPoint to_machine (const SwarfWorkState *self, const SwarfWorkSystem *system, SwarfPoint point) {
  for (int axis = 0; self->g92_applied && axis < SWARF_N_AXES; axis++)
    point.axis[axis] += self->g92_offset.axis[axis];
  rotate_xy (&point, system->rotation_deg);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    point.axis[axis] += system->origin.axis[axis] + self->tool_offset.axis[axis];
  return point;
}

static SwarfPoint to_work (const SwarfWorkState *self, const SwarfWorkSystem *system, SwarfPoint point) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    point.axis[axis] -= system->origin.axis[axis] + self->tool_offset.axis[axis];
  rotate_xy (&point, -system->rotation_deg);
  for (int axis = 0; self->g92_applied && axis < SWARF_N_AXES; axis++)
    point.axis[axis] -= self->g92_offset.axis[axis];
  return point;
}

SwarfPoint swarf_work_state_to_machine (const SwarfWorkState *self, const SwarfPoint *work) {
  return to_machine (self, &self->systems[self->active_system], *work);
}

SwarfPoint swarf_work_state_to_work (const SwarfWorkState *self, const SwarfPoint *machine) {
  return to_work (self, &self->systems[self->active_system], *machine);
}

void swarf_work_state_touch_off (SwarfWorkState *self, guint system, const SwarfPoint *machine, SwarfAxis axis,
                                 double value) {
  SwarfWorkSystem *changed = &self->systems[system];
  SwarfPoint shift = { 0 };
  shift.axis[axis] = to_work (self, changed, *machine).axis[axis] - value;
  rotate_xy (&shift, changed->rotation_deg);
  for (int i = 0; i < SWARF_N_AXES; i++)
    changed->origin.axis[i] += shift.axis[i];
}

char *swarf_work_system_dup_name (guint system) {
  if (system < 6)
    return g_strdup_printf ("G%u", 54 + system);
  return system < 9 ? g_strdup_printf ("G59.%u", system - 5) : g_strdup_printf ("G59 P%u", system + 1);
}
