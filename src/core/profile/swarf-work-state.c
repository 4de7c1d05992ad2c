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
  swarf_height_map_set (&self->laid_map.map, NULL);
  swarf_height_map_set (&self->survey.map, NULL);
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
  if (shared->laid_map.map != NULL)
    swarf_height_map_ref (shared->laid_map.map);
  if (shared->survey.map != NULL)
    swarf_height_map_ref (shared->survey.map);
  swarf_work_state_unref (shared);
  return *self;
}

gboolean swarf_work_state_has_places (const SwarfWorkState *self) {
  static const SwarfPoint zero;
  for (guint i = 0; i < SWARF_N_WORK_SYSTEMS; i++)
    if (!swarf_point_equal (&self->systems[i].origin, &zero))
      return TRUE;
  return self->laid_map.map != NULL || !swarf_point_equal (&self->g92_offset, &zero) ||
         !swarf_point_equal (&self->g28_position, &zero) || !swarf_point_equal (&self->g30_position, &zero);
}

/* Returns point + sign · step. */
static SwarfPoint add (SwarfPoint point, double sign, SwarfPoint step) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    point.axis[axis] += sign * step.axis[axis];
  return point;
}

SwarfPoint swarf_work_state_get_scale (const SwarfWorkState *self) {
  return self->scaling.is_on ? self->scaling.factors : (SwarfPoint){ { 1.0, 1.0, 1.0, 1.0, 1.0, 1.0 } };
}

SwarfPoint swarf_work_state_get_g92 (const SwarfWorkState *self) {
  return self->g92_applied ? self->g92_offset : (SwarfPoint){ 0 };
}

static SwarfPoint rotate_step (const SwarfRotation *rotation, double sign, SwarfPoint step) {
  return rotation->is_on ? swarf_point_rotate (step, rotation->axis, sign * rotation->angle_deg) : step;
}

/* A sign of -1 undoes it. */
static SwarfPoint rotate_about_centre (const SwarfRotation *rotation, double sign, SwarfPoint point) {
  if (!rotation->is_on)
    return point;
  return add (rotate_step (rotation, sign, add (point, -1.0, rotation->centre)), 1.0, rotation->centre);
}

SwarfPoint swarf_work_state_rotate (const SwarfWorkState *self, SwarfPoint step) {
  return swarf_point_rotate (rotate_step (&self->rotation, 1.0, step), SWARF_AXIS_Z,
                             self->systems[self->active_system].rotation_deg);
}

SwarfDrape swarf_work_state_get_drape (const SwarfWorkState *self) {
  SwarfDrape drape = { 0 };
  if (self->follows_map) {
    drape.laid = self->laid_map;
    for (int axis = 0; axis < 2; axis++)
      drape.laid.origin_mm[axis] += self->tool_offset.axis[axis];
  }
  if (self->wrapping.is_on) {
    drape.wrapping = self->wrapping;
    drape.wrapping.centre_y_mm += self->tool_offset.axis[SWARF_AXIS_Y];
  }
  return drape;
}

SwarfPoint swarf_work_state_to_flat (const SwarfWorkState *self, const SwarfPoint *work) {
  const SwarfWorkSystem *system = &self->systems[self->active_system];
  SwarfPoint point = *work;
  const SwarfScaling *scaling = &self->scaling;
  for (int i = 0; scaling->is_on && i < SWARF_N_AXES; i++)
    point.axis[i] = scaling->centre.axis[i] + (point.axis[i] - scaling->centre.axis[i]) * scaling->factors.axis[i];
  SwarfPoint g92 = swarf_work_state_get_g92 (self);
  if (self->rotation.turns_g92)
    point = rotate_about_centre (&self->rotation, 1.0, add (point, 1.0, g92));
  else
    point = add (rotate_about_centre (&self->rotation, 1.0, point), 1.0, g92);
  point = swarf_point_rotate (point, SWARF_AXIS_Z, system->rotation_deg);
  return add (point, 1.0, add (system->origin, 1.0, self->tool_offset));
}

/* A reads as it truly stands, even under a wrap. */
static SwarfPoint to_work (const SwarfWorkState *self, const SwarfWorkSystem *system, SwarfPoint machine) {
  SwarfDrape drape = swarf_work_state_get_drape (self);
  SwarfPoint point = swarf_drape_to_flat (&drape, &machine);
  point.axis[SWARF_AXIS_A] = machine.axis[SWARF_AXIS_A];
  point = add (point, -1.0, add (system->origin, 1.0, self->tool_offset));
  point = swarf_point_rotate (point, SWARF_AXIS_Z, -system->rotation_deg);
  SwarfPoint g92 = swarf_work_state_get_g92 (self);
  if (self->rotation.turns_g92)
    point = add (rotate_about_centre (&self->rotation, -1.0, point), -1.0, g92);
  else
    point = rotate_about_centre (&self->rotation, -1.0, add (point, -1.0, g92));
  const SwarfScaling *scaling = &self->scaling;
  for (int i = 0; scaling->is_on && i < SWARF_N_AXES; i++)
    point.axis[i] = scaling->centre.axis[i] + (point.axis[i] - scaling->centre.axis[i]) / scaling->factors.axis[i];
  return point;
}

SwarfPoint swarf_work_state_to_machine (const SwarfWorkState *self, const SwarfPoint *work) {
  SwarfDrape drape = swarf_work_state_get_drape (self);
  SwarfPoint flat = swarf_work_state_to_flat (self, work);
  if (drape.wrapping.is_on)
    flat.axis[SWARF_AXIS_A] = drape.wrapping.centre_y_mm;
  return swarf_drape_to_machine (&drape, &flat);
}

SwarfPoint swarf_work_state_to_work (const SwarfWorkState *self, const SwarfPoint *machine) {
  return to_work (self, &self->systems[self->active_system], *machine);
}

/* By how much `machine` reads above `value` on one axis, as a step that is scaled but not yet turned. */
static SwarfPoint get_excess (const SwarfWorkState *self, guint system, const SwarfPoint *machine, SwarfAxis axis,
                              double value) {
  SwarfPoint step = { 0 };
  double reading = to_work (self, &self->systems[system], *machine).axis[axis];
  step.axis[axis] = (reading - value) * swarf_work_state_get_scale (self).axis[axis];
  return step;
}

SwarfPoint swarf_work_state_measure_shift (const SwarfWorkState *self, guint system, const SwarfPoint *machine,
                                           SwarfAxis axis, double value) {
  SwarfPoint step = rotate_step (&self->rotation, 1.0, get_excess (self, system, machine, axis, value));
  return swarf_point_rotate (step, SWARF_AXIS_Z, self->systems[system].rotation_deg);
}

static void note_zeroing (SwarfWorkState *self, SwarfWorkSystem *system, SwarfAxis axis) {
  if (axis == SWARF_AXIS_Z)
    system->zeroing = (SwarfZeroing){ SWARF_ZEROING_TOUCHED, self->tool_in_spindle, self->tool_offset.axis[axis],
                                      system->origin.axis[axis], system->zeroing.serial + 1 };
}

void swarf_work_state_touch_off (SwarfWorkState *self, guint system, const SwarfPoint *machine, SwarfAxis axis,
                                 double value) {
  SwarfPoint *origin = &self->systems[system].origin;
  *origin = add (*origin, 1.0, swarf_work_state_measure_shift (self, system, machine, axis, value));
  note_zeroing (self, &self->systems[system], axis);
}

void swarf_work_state_shift_g92 (SwarfWorkState *self, const SwarfPoint *machine, SwarfAxis axis, double value) {
  SwarfPoint step = get_excess (self, self->active_system, machine, axis, value);
  if (!self->rotation.turns_g92)
    step = rotate_step (&self->rotation, 1.0, step);
  self->g92_offset = add (swarf_work_state_get_g92 (self), 1.0, step);
  self->g92_applied = TRUE;
  note_zeroing (self, &self->systems[self->active_system], axis);
}

char *swarf_work_system_dup_name (guint system) {
  if (system < 6)
    return g_strdup_printf ("G%u", 54 + system);
  return system < 9 ? g_strdup_printf ("G59.%u", system - 5) : g_strdup_printf ("G59 P%u", system + 1);
}

gboolean swarf_work_state_places_alike (const SwarfWorkState *a, const SwarfWorkState *b) {
  if (a->follows_map != b->follows_map)
    return FALSE;
  static const SwarfPoint probes[] = { { { 0 } }, { { 100, 20, 3, 4, 5, 6 } } };
  for (gsize i = 0; i < G_N_ELEMENTS (probes); i++) {
    SwarfPoint in_a = swarf_work_state_to_machine (a, &probes[i]), in_b = swarf_work_state_to_machine (b, &probes[i]);
    for (int axis = 0; axis < SWARF_N_AXES; axis++)
      if (fabs (in_a.axis[axis] - in_b.axis[axis]) > 1e-6)
        return FALSE;
  }
  return TRUE;
}

static gboolean has_same_tools (const SwarfToolTable *a, const SwarfToolTable *b) {
  for (guint i = 0; i < a->n_tools && a->n_tools == b->n_tools; i++)
    if (!swarf_tool_equal (&a->tools[i], swarf_tool_table_find (b, a->tools[i].number)))
      return FALSE;
  return a->n_tools == b->n_tools;
}

gboolean swarf_work_state_is_set_up_alike (const SwarfWorkState *a, const SwarfWorkState *b) {
  SwarfDrape drape_a = swarf_work_state_get_drape (a), drape_b = swarf_work_state_get_drape (b);
  if (!swarf_drape_equal (&drape_a, &drape_b) || a->clamp.is_on != b->clamp.is_on)
    return FALSE;
  for (guint i = 0; i < SWARF_N_WORK_SYSTEMS; i++)
    if (!swarf_point_equal (&a->systems[i].origin, &b->systems[i].origin) ||
        a->systems[i].rotation_deg != b->systems[i].rotation_deg)
      return FALSE;
  for (guint i = 0; i < SWARF_N_KEPT_PARAMETERS; i++)
    if (a->kept_parameters[i] != b->kept_parameters[i])
      return FALSE;
  return a->active_system == b->active_system && a->tool_in_spindle == b->tool_in_spindle &&
         swarf_point_equal (&a->g28_position, &b->g28_position) &&
         swarf_point_equal (&a->g30_position, &b->g30_position) && swarf_work_state_places_alike (a, b) &&
         has_same_tools (&a->tools, &b->tools) && swarf_knife_equal (&a->knife, &b->knife);
}
