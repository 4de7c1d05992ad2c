#include "core/gcode/swarf-tool-table.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

/* G59.3, which G10 L11 measures in. */
#define FIXTURE_SYSTEM 8

SwarfTool swarf_context_get_tool (const SwarfContext *context, guint number) {
  const SwarfTool *tool = swarf_tool_table_find (&context->work->tools, number);
  return tool != NULL ? *tool : (SwarfTool){ .number = number, .pocket = number };
}

static void follow_tool_in_spindle (SwarfContext *context) {
  if (!context->work->offset_is_of_spindle || swarf_commands_get (&context->commands, SWARF_GROUP_TOOL_LENGTH) != NULL)
    return;
  SwarfTool tool = swarf_context_get_tool (context, context->work->tool_in_spindle);
  SwarfPoint offset = swarf_tool_get_offset (&tool);
  if (!swarf_point_equal (&offset, &context->work->tool_offset) &&
      swarf_context_settle (context, _ ("G43 with no H, once the tool changes,"))->g43_follows_tool)
    swarf_context_edit_work (context)->tool_offset = offset;
}

gboolean swarf_context_store_tool (SwarfContext *context, const SwarfTool *tool, GError **error) {
  g_autoptr (GError) cause = NULL;
  if (!swarf_tool_validate (tool, &cause))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("Tool %u cannot be stored: %s"), tool->number, cause->message);
  SwarfTool *entry = swarf_tool_table_ensure (&swarf_context_edit_work (context)->tools, tool->number);
  if (entry == NULL)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The table holds at most %d tools"), SWARF_MAX_TOOLS);
  *entry = *tool;
  if (tool->number == context->work->tool_in_spindle)
    follow_tool_in_spindle (context);
  return TRUE;
}

void swarf_context_fit_tool (SwarfContext *context, guint number) {
  swarf_context_edit_work (context)->tool_in_spindle = number;
  follow_tool_in_spindle (context);
}

/* The tool that P names, with all that the line gives but its offsets. */
static gboolean read_tool (const SwarfContext *context, SwarfTool *tool, GError **error) {
  const SwarfBlock *block = &context->block;
  guint number = SWARF_NO_TOOL;
  if (!swarf_block_has (block, 'P'))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("G10 needs the word P: the number of the tool"));
  if (!swarf_block_get_whole (block, 'P', 1, SWARF_MAX_TOOL_NUMBER, &number, error))
    return FALSE;
  *tool = swarf_context_get_tool (context, number);
  if (swarf_block_has (block, 'R')) {
    tool->diameter_mm = 2.0 * swarf_block_get (block, 'R') * swarf_context_get_mm_per_unit (context);
    tool->diameter_wear_mm = 0.0;
  }
  if (swarf_block_has (block, 'I'))
    tool->front_angle_deg = swarf_block_get (block, 'I');
  if (swarf_block_has (block, 'J'))
    tool->back_angle_deg = swarf_block_get (block, 'J');
  return swarf_block_get_whole (block, 'Q', 0, SWARF_MAX_TOOL_ORIENTATION, &tool->orientation, error);
}

/* What is measured afresh has no wear. */
static void clear_wear (SwarfTool *tool, const SwarfCoordinates *measured) {
  swarf_coordinates_apply (&(SwarfCoordinates){ .given = measured->given }, &tool->wear);
}

gboolean swarf_context_set_tool (SwarfContext *context, GError **error) {
  const SwarfBlock *block = &context->block;
  SwarfTool tool = { 0 };
  if (!read_tool (context, &tool, error))
    return FALSE;
  SwarfCoordinates offsets = swarf_context_read_coordinates (context, SWARF_AXIS_LETTERS);
  if (block->words & (SWARF_WORD ('X') | SWARF_WORD ('A')) &&
      swarf_context_settle (context, "G10 L1")->g10_x_is_radius) {
    /* A is the radius of the tip there, which changes no move. */
    offsets.given &= ~(1U << SWARF_AXIS_X | 1U << SWARF_AXIS_A);
    if (swarf_block_has (block, 'X')) {
      tool.diameter_mm = 2.0 * swarf_block_get (block, 'X') * swarf_context_get_mm_per_unit (context);
      tool.diameter_wear_mm = 0.0;
    }
  }
  swarf_coordinates_apply (&offsets, &tool.offset);
  clear_wear (&tool, &offsets);
  return swarf_context_store_tool (context, &tool, error);
}

/* Sets the offsets with which, in `trial`, the current position reads as the axis words. */
static gboolean touch_off_in (SwarfContext *context, SwarfWorkState *trial, GError **error) {
  SwarfTool tool = { 0 };
  if (!read_tool (context, &tool, error))
    return FALSE;
  SwarfCoordinates reading = swarf_context_read_coordinates (context, SWARF_AXIS_LETTERS);
  clear_wear (&tool, &reading);
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    if (!swarf_coordinates_has (&reading, axis))
      continue;
    trial->tool_offset = swarf_tool_get_offset (&tool);
    SwarfPoint position = swarf_context_get_machine_position (context);
    SwarfPoint shift =
        swarf_work_state_measure_shift (trial, trial->active_system, &position, axis, reading.values.axis[axis]);
    for (int i = 0; i < SWARF_N_AXES; i++)
      tool.offset.axis[i] += shift.axis[i];
  }
  return swarf_context_store_tool (context, &tool, error);
}

gboolean swarf_context_touch_off_tool (SwarfContext *context, GError **error) {
  g_autoptr (SwarfWorkState) trial = swarf_work_state_ref (context->work);
  return touch_off_in (context, swarf_work_state_edit (&trial), error);
}

gboolean swarf_context_touch_off_tool_on_fixture (SwarfContext *context, GError **error) {
  g_autoptr (SwarfWorkState) trial = swarf_work_state_ref (context->work);
  swarf_work_state_edit (&trial)->active_system = FIXTURE_SYSTEM;
  trial->g92_applied = trial->scaling.is_on = trial->rotation.is_on = FALSE;
  return touch_off_in (context, trial, error);
}
