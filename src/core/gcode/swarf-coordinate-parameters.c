/* The system parameters of the position, the offsets, the rotation and the scale. X is a radius, even under G7. */
#include <glib/gi18n-lib.h>

#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-system-parameter.h"

/* Each work system has this many numbers, from #5221. */
#define SYSTEM_STRIDE 20
#define FIRST_SYSTEM_PARAMETER 5221

static double to_program_units (const SwarfContext *context, const SwarfPoint *point, int axis) {
  return point->axis[axis] / swarf_context_get_axis_unit (context, axis);
}

static double get_work_position (SwarfContext *context, int axis) {
  SwarfPoint position = swarf_context_read_flat (context, &context->position);
  return to_program_units (context, &position, axis);
}

static double get_machine_position (SwarfContext *context, int axis) {
  SwarfPoint position = swarf_context_get_machine_position (context);
  return to_program_units (context, &position, axis);
}

static double get_missing_axis (SwarfContext *context, int index) {
  return 0.0;
}

static double get_g28 (SwarfContext *context, int axis) {
  return to_program_units (context, &context->work->g28_position, axis);
}

static gboolean set_g28 (SwarfContext *context, int axis, double value, GError **error) {
  swarf_context_edit_work (context)->g28_position.axis[axis] = value * swarf_context_get_axis_unit (context, axis);
  return TRUE;
}

static double get_g30 (SwarfContext *context, int axis) {
  return to_program_units (context, &context->work->g30_position, axis);
}

static gboolean set_g30 (SwarfContext *context, int axis, double value, GError **error) {
  swarf_context_edit_work (context)->g30_position.axis[axis] = value * swarf_context_get_axis_unit (context, axis);
  return TRUE;
}

/* LinuxCNC goes on with its old offset until it next loads it, which a program can hardly mean. */
static void warn_of_live_change (SwarfContext *context, double before, double after) {
  if (before != after && swarf_context_get_rules (context)->offsets_wait_for_reload)
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                 _ ("This changes the offset in use at once, where LinuxCNC would wait until it is "
                                    "selected again. G10 L2 and G52 act at once in both"));
}

static double get_g92_is_on (SwarfContext *context, int index) {
  return context->work->g92_applied;
}

static double get_g92 (SwarfContext *context, int axis) {
  return to_program_units (context, &context->work->g92_offset, axis);
}

static gboolean set_g92 (SwarfContext *context, int axis, double value, GError **error) {
  value *= swarf_context_get_axis_unit (context, axis);
  if (context->work->g92_applied)
    warn_of_live_change (context, context->work->g92_offset.axis[axis], value);
  swarf_context_edit_work (context)->g92_offset.axis[axis] = value;
  return TRUE;
}

static double get_system_number (SwarfContext *context, int index) {
  return context->work->active_system + 1;
}

/* In tenths, as 540 for G54 and 591 for G59.1. */
static double get_system_code (SwarfContext *context, int index) {
  guint system = context->work->active_system;
  return system < 6 ? 540 + 10 * system : 590 + (system < 9 ? system - 5 : 0);
}

static double get_origin (SwarfContext *context, int index) {
  return to_program_units (context, &context->work->systems[index / SYSTEM_STRIDE].origin, index % SYSTEM_STRIDE);
}

static gboolean set_origin (SwarfContext *context, int index, double value, GError **error) {
  guint system = index / SYSTEM_STRIDE;
  int axis = index % SYSTEM_STRIDE;
  value *= swarf_context_get_axis_unit (context, axis);
  if (system == context->work->active_system)
    warn_of_live_change (context, context->work->systems[system].origin.axis[axis], value);
  swarf_context_edit_work (context)->systems[system].origin.axis[axis] = value;
  return TRUE;
}

static double get_system_rotation (SwarfContext *context, int system) {
  return context->work->systems[system].rotation_deg;
}

static gboolean set_system_rotation (SwarfContext *context, int system, double value, GError **error) {
  if ((guint)system == context->work->active_system)
    warn_of_live_change (context, context->work->systems[system].rotation_deg, value);
  swarf_context_edit_work (context)->systems[system].rotation_deg = value;
  return TRUE;
}

static double get_rotation_is_on (SwarfContext *context, int index) {
  return context->work->rotation.is_on;
}

static double get_centre (SwarfContext *context, int axis) {
  const SwarfWorkState *work = context->work;
  return to_program_units (context, work->rotation.is_on ? &work->rotation.centre : &work->scaling.centre, axis);
}

/* The angles are in the order XY, YZ, XZ: about Z, X and Y. */
static double get_angle (SwarfContext *context, int index) {
  const SwarfRotation *rotation = &context->work->rotation;
  return (int)rotation->axis == (index + SWARF_AXIS_Z) % SWARF_N_LINEAR_AXES ? rotation->angle_deg : 0.0;
}

static double get_scaling_is_on (SwarfContext *context, int index) {
  return context->work->scaling.is_on;
}

static double get_factor (SwarfContext *context, int axis) {
  return swarf_work_state_get_scale (context->work).axis[axis];
}

#define FIRST_OF(system) (FIRST_SYSTEM_PARAMETER + SYSTEM_STRIDE * (system))
/* clang-format off */
#define ORIGIN(system) \
  { FIRST_OF (system), FIRST_OF (system) + 5, SWARF_IN_ALL, get_origin, set_origin, SYSTEM_STRIDE * (system) }
#define ROTATION(system, dialects) \
  { FIRST_OF (system) + 9, FIRST_OF (system) + 9, dialects, get_system_rotation, set_system_rotation, system }
#define AXIS(letter, axis) \
  { .name = "_" letter, .get = get_work_position, .value = (axis) }, \
  { .name = "_abs_" letter, .get = get_machine_position, .value = (axis) }
/* clang-format on */

const SwarfSystemParameter swarf_coordinate_parameters[] = {
  { 5001, 5006, SWARF_IN_EDING, get_work_position },
  { 5071, 5076, SWARF_IN_EDING, get_machine_position },
  { 5161, 5166, SWARF_IN_ALL, get_g28, set_g28 },
  { 5181, 5186, SWARF_IN_ALL, get_g30, set_g30 },
  { 5190, 5190, SWARF_IN_EDING, get_rotation_is_on },
  { 5191, 5193, SWARF_IN_EDING, get_centre },
  { 5194, 5196, SWARF_IN_EDING, get_angle },
  { 5191, 5196, SWARF_IN_MACH3, get_factor },
  { 5200, 5200, SWARF_IN_EDING, get_scaling_is_on },
  { 5204, 5206, SWARF_IN_EDING, get_factor },
  { 5210, 5210, SWARF_IN_LINUXCNC, get_g92_is_on },
  { 5211, 5216, SWARF_IN_ALL, get_g92, set_g92 },
  { 5220, 5220, SWARF_IN_ALL, get_system_number },
  ORIGIN (0),
  ROTATION (0, SWARF_IN_ALL),
  ORIGIN (1),
  ROTATION (1, SWARF_IN_ALL),
  ORIGIN (2),
  ROTATION (2, SWARF_IN_ALL),
  ORIGIN (3),
  ROTATION (3, SWARF_IN_ALL),
  ORIGIN (4),
  ROTATION (4, SWARF_IN_ALL),
  ORIGIN (5),
  ROTATION (5, SWARF_IN_ALL),
  ORIGIN (6),
  ROTATION (6, SWARF_IN_ALL),
  ORIGIN (7),
  ROTATION (7, SWARF_IN_ALL),
  ORIGIN (8),
  ROTATION (8, SWARF_IN_LINUXCNC),
  { 5420, 5425, SWARF_IN_LINUXCNC, get_work_position },
  AXIS ("x", SWARF_AXIS_X),
  AXIS ("y", SWARF_AXIS_Y),
  AXIS ("z", SWARF_AXIS_Z),
  AXIS ("a", SWARF_AXIS_A),
  AXIS ("b", SWARF_AXIS_B),
  AXIS ("c", SWARF_AXIS_C),
  { .name = "_u", .get = get_missing_axis },
  { .name = "_v", .get = get_missing_axis },
  { .name = "_w", .get = get_missing_axis },
  { .name = "_coord_system", .get = get_system_code },
  { 0 },
};
