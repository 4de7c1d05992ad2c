/* Tools and their offsets: T, M6, G43, G43.1 and G49. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"

#define NO_TOOL 0
#define MAX_TOOL_NUMBER G_MAXINT

static gboolean run_select_tool (SwarfContext *context, const SwarfCode *code, GError **error) {
  context->state_changed = TRUE;
  return swarf_block_get_whole (&context->block, 'T', NO_TOOL, MAX_TOOL_NUMBER, &context->modes.next_tool, error);
}

static gboolean run_change_tool (SwarfContext *context, const SwarfCode *code, GError **error) {
  guint number = context->modes.next_tool;
  if (number != NO_TOOL && swarf_tool_table_find (&context->work->tools, number) == NULL)
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING, _ ("Tool %u is not in the tool table"), number);
  swarf_context_set_spindle (context, SWARF_SPINDLE_OFF);
  swarf_context_queue (context, SWARF_OP_TOOL_CHANGE)->tool = number;
  swarf_context_edit_work (context)->tool_in_spindle = number;
  return TRUE;
}

static void set_tool_offset (SwarfContext *context, SwarfPoint offset) {
  if (!swarf_point_equal (&offset, &context->work->tool_offset))
    swarf_context_edit_work (context)->tool_offset = offset;
}

static gboolean has_measured_tools (const SwarfToolTable *table) {
  for (guint i = 0; i < table->n_tools; i++)
    if (!swarf_point_equal (&table->tools[i].offset, &(SwarfPoint){ 0 }))
      return TRUE;
  return FALSE;
}

/* Most posts write G43 whether or not tools are measured. An operator who measures none zeroes Z for each tool, and a
 * length of 0 is right. For one who does, a guess would cut at the wrong depth. */
static gboolean run_tool_length (SwarfContext *context, const SwarfCode *code, GError **error) {
  const SwarfToolTable *table = &context->work->tools;
  guint number = context->work->tool_in_spindle;
  if (!swarf_block_get_whole (&context->block, 'H', NO_TOOL, MAX_TOOL_NUMBER, &number, error))
    return FALSE;
  const SwarfTool *tool = swarf_tool_table_find (table, number);
  if (tool == NULL && number != NO_TOOL) {
    if (has_measured_tools (table))
      return swarf_fail (error, SWARF_ERROR_PROGRAM,
                         _ ("G43 needs the length of tool %u, which is not in the tool table"), number);
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                 _ ("Tool %u is not in the tool table, so G43 takes its length as 0"), number);
  }
  set_tool_offset (context, tool != NULL ? tool->offset : (SwarfPoint){ 0 });
  return TRUE;
}

static gboolean run_given_length (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfCoordinates coordinates = swarf_context_read_coordinates (context, SWARF_AXIS_LETTERS);
  SwarfPoint offset = context->work->tool_offset;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (swarf_coordinates_has (&coordinates, axis))
      offset.axis[axis] = coordinates.values.axis[axis];
  set_tool_offset (context, offset);
  return TRUE;
}

static gboolean run_cancel_length (SwarfContext *context, const SwarfCode *code, GError **error) {
  set_tool_offset (context, (SwarfPoint){ 0 });
  return TRUE;
}

const SwarfCode swarf_tool_codes[] = {
  { 'T', 0, SWARF_GROUP_TOOL, run_select_tool },
  { 'M', 60, SWARF_GROUP_TOOL_CHANGE, run_change_tool },
  { 'G', 430, SWARF_GROUP_TOOL_LENGTH, run_tool_length, .takes = SWARF_WORD ('H') },
  { 'G', 431, SWARF_GROUP_TOOL_LENGTH, run_given_length, .takes = SWARF_AXIS_WORDS, .needs = SWARF_AXIS_WORDS },
  { 'G', 490, SWARF_GROUP_TOOL_LENGTH, run_cancel_length },
  { 0 },
};
