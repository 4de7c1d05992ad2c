#include "core/gcode/swarf-compensation-limits.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

#define G3 30
#define G33 330

SwarfCompensationSetup swarf_compensation_get_setup (SwarfContext *context) {
  return (SwarfCompensationSetup){ context->modes.plane, context->modes.inches, context->work->active_system,
                                   *swarf_context_get_frame (context) };
}

static gboolean frames_equal (const SwarfFrame *a, const SwarfFrame *b) {
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    SwarfPoint a_direction = swarf_frame_get_normal (a, axis);
    SwarfPoint b_direction = swarf_frame_get_normal (b, axis);
    if (!swarf_point_equal (&a_direction, &b_direction))
      return FALSE;
  }
  return swarf_point_equal (&a->zero, &b->zero) && swarf_point_equal (&a->scale, &b->scale);
}

/* NULL if there is none. */
static const SwarfCode *find_forbidden_code (SwarfContext *context) {
  const SwarfCode *motion = swarf_commands_get (&context->commands, SWARF_GROUP_MOTION);
  const SwarfCode *other = swarf_commands_get (&context->commands, SWARF_GROUP_NON_MODAL);
  const SwarfCode *change = swarf_commands_get (&context->commands, SWARF_GROUP_TOOL_CHANGE);
  if (other != NULL && (other->tenths == SWARF_G28 || other->tenths == SWARF_G30 || other->tenths == SWARF_G53))
    return other;
  if (motion != NULL && motion->tenths > G3 && motion->tenths != G33)
    return motion;
  /* On the line of G41, the change comes first. */
  if (change != NULL && change->tenths == SWARF_M6 &&
      swarf_commands_get (&context->commands, SWARF_GROUP_COMPENSATION) == NULL &&
      !swarf_context_get_rules (context)->changes_tool_while_compensating)
    return change;
  return NULL;
}

gboolean swarf_compensation_check_block (SwarfContext *context, const SwarfCompensationSetup *setup, GError **error) {
  const SwarfCode *code = find_forbidden_code (context);
  if (code != NULL)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("%s cannot be used while cutter compensation is on: put G40 before it"),
                       swarf_code_to_text (code).text);
  if (context->modes.plane != setup->plane)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The plane cannot change while cutter compensation is on: put G40 before it"));
  if (context->modes.inches != setup->inches)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The units cannot change while cutter compensation is on: put G40 before it"));
  if (context->work->active_system != setup->work_system ||
      !frames_equal (swarf_context_get_frame (context), &setup->frame))
    return swarf_fail (
        error, SWARF_ERROR_PROGRAM,
        _ ("Offsets, scale and rotation cannot change while cutter compensation is on: put G40 before it"));
  return TRUE;
}
