/* Tools and their offsets: T, M6, M61, G43 to G44, and G49. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-hand-change.h"
#include "core/gcode/swarf-tool-table.h"

#define MAX_TOOL_NUMBER G_MAXINT
#define TURRET_OFFSETS 100
#define EDING_OFFSET_WORDS (SWARF_WORD ('I') | SWARF_WORD ('K'))

/* Other lathes change tool and offset at "T0303". Here it would only select, and the job would cut on with the old
 * tool. */
static gboolean check_turret_word (const SwarfContext *context, guint number, GError **error) {
  if (!context->job.profile->is_lathe || number <= TURRET_OFFSETS || number >= TURRET_OFFSETS * TURRET_OFFSETS ||
      swarf_tool_table_find (&context->work->tools, number) != NULL)
    return TRUE;
  return swarf_fail (error, SWARF_ERROR_PROGRAM,
                     _ ("There is no tool %u. If T%04u means tool %u with offset %u, write T%u M6 G43 H%u"), number,
                     number, number / TURRET_OFFSETS, number % TURRET_OFFSETS, number / TURRET_OFFSETS,
                     number % TURRET_OFFSETS);
}

static gboolean run_select_tool (SwarfContext *context, const SwarfCode *code, GError **error) {
  guint *number = &context->modes.next_tool;
  context->state_changed = context->modes.has_selected_tool = TRUE;
  return swarf_block_get_whole (&context->block, 'T', SWARF_NO_TOOL, MAX_TOOL_NUMBER, number, error) &&
         check_turret_word (context, *number, error);
}

static gboolean has_measured_tools (const SwarfToolTable *table) {
  for (guint i = 0; i < table->n_tools; i++) {
    SwarfPoint offset = swarf_tool_get_offset (&table->tools[i]);
    if (!swarf_point_equal (&offset, &(SwarfPoint){ 0 }))
      return TRUE;
  }
  return FALSE;
}

/* Most posts write G43 whether or not tools are measured. An operator who measures none zeroes Z for each tool, and a
 * length of 0 is right. For one who does, a guess would cut at the wrong depth. */
static gboolean find_offset (SwarfContext *context, guint number, SwarfPoint *offset, GError **error) {
  const SwarfTool *tool = swarf_tool_table_find (&context->work->tools, number);
  *offset = tool != NULL ? swarf_tool_get_offset (tool) : (SwarfPoint){ 0 };
  if (tool != NULL || number == SWARF_NO_TOOL)
    return TRUE;
  if (has_measured_tools (&context->work->tools))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("G43 needs the length of tool %u, which is not in the tool table"), number);
  swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                               _ ("Tool %u is not in the tool table, so G43 takes its length as 0"), number);
  return TRUE;
}

gboolean swarf_context_check_new_tool (SwarfContext *context, guint number, GError **error) {
  if (number == SWARF_NO_TOOL || swarf_tool_table_find (&context->work->tools, number) != NULL)
    return TRUE;
  SwarfPoint offset;
  if (context->work->offset_is_of_spindle && swarf_context_get_rules (context)->g43_follows_tool)
    return find_offset (context, number, &offset, error);
  swarf_context_queue_message (context, SWARF_SEVERITY_WARNING, _ ("Tool %u is not in the tool table"), number);
  return TRUE;
}

static gboolean run_change_tool (SwarfContext *context, const SwarfCode *code, GError **error) {
  return swarf_context_change_by_hand (context, error);
}

static gboolean run_name_tool (SwarfContext *context, const SwarfCode *code, GError **error) {
  guint number = SWARF_NO_TOOL;
  if (!swarf_block_get_whole (&context->block, 'Q', SWARF_NO_TOOL, MAX_TOOL_NUMBER, &number, error) ||
      !swarf_context_check_new_tool (context, number, error))
    return FALSE;
  context->skipping.has_wrong_tool = FALSE;
  swarf_context_fit_tool (context, number);
  return TRUE;
}

typedef enum {
  OFFSET_OFF,
  OFFSET_FIXED,
  OFFSET_OF_SPINDLE,
} OffsetKind;

static void set_tool_offset (SwarfContext *context, SwarfPoint offset, OffsetKind kind) {
  if (kind == OFFSET_OFF && !context->work->tool_offset_is_on &&
      swarf_point_equal (&offset, &context->work->tool_offset))
    return;
  SwarfWorkState *work = swarf_context_edit_work (context);
  work->tool_offset = offset;
  work->tool_offset_is_on = kind != OFFSET_OFF;
  work->offset_is_of_spindle = kind == OFFSET_OF_SPINDLE;
}

/* The value is the sign: G44 takes the offsets away. */
static gboolean run_tool_length (SwarfContext *context, const SwarfCode *code, GError **error) {
  guint number = context->work->tool_in_spindle;
  SwarfPoint offset;
  if (!swarf_block_get_whole (&context->block, 'H', SWARF_NO_TOOL, MAX_TOOL_NUMBER, &number, error) ||
      !find_offset (context, number, &offset, error))
    return FALSE;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    offset.axis[axis] *= code->value;
  set_tool_offset (context, offset, swarf_block_has (&context->block, 'H') ? OFFSET_FIXED : OFFSET_OF_SPINDLE);
  return TRUE;
}

/* Eding CNC writes I and K for X and Z. */
static gboolean run_given_length (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfWords words = context->block.words;
  gboolean has_axes = (words & SWARF_AXIS_WORDS) != 0;
  if (has_axes == ((words & EDING_OFFSET_WORDS) != 0))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("G43.1 needs an axis word, or else I or K"));
  SwarfCoordinates coordinates = swarf_context_read_coordinates (context, has_axes ? SWARF_AXIS_LETTERS : "IJK");
  SwarfPoint offset = context->work->tool_offset;
  swarf_coordinates_apply (&coordinates, &offset);
  set_tool_offset (context, offset, OFFSET_FIXED);
  return TRUE;
}

static gboolean run_add_length (SwarfContext *context, const SwarfCode *code, GError **error) {
  const SwarfBlock *block = &context->block;
  guint number = SWARF_NO_TOOL;
  SwarfPoint offset = swarf_context_read_coordinates (context, SWARF_AXIS_LETTERS).values;
  if (swarf_block_has (block, 'H') == ((block->words & SWARF_AXIS_WORDS) != 0))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("G43.2 needs either a tool (H) or axis words"));
  if (swarf_block_has (block, 'H') &&
      (!swarf_block_get_whole (block, 'H', SWARF_NO_TOOL, MAX_TOOL_NUMBER, &number, error) ||
       !find_offset (context, number, &offset, error)))
    return FALSE;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    offset.axis[axis] += context->work->tool_offset.axis[axis];
  set_tool_offset (context, offset, OFFSET_FIXED);
  return TRUE;
}

static gboolean run_cancel_length (SwarfContext *context, const SwarfCode *code, GError **error) {
  set_tool_offset (context, (SwarfPoint){ 0 }, OFFSET_OFF);
  return TRUE;
}

const SwarfCode swarf_tool_codes[] = {
  { 'T', 0, SWARF_GROUP_TOOL, run_select_tool },
  { 'M', 60, SWARF_GROUP_TOOL_CHANGE, run_change_tool },
  { 'M', 610, SWARF_GROUP_TOOL_CHANGE, run_name_tool, .takes = SWARF_WORD ('Q'), .needs = SWARF_WORD ('Q') },
  { 'G', 430, SWARF_GROUP_TOOL_LENGTH, run_tool_length, +1, .takes = SWARF_WORD ('H') },
  { 'G', 431, SWARF_GROUP_TOOL_LENGTH, run_given_length, .takes = SWARF_AXIS_WORDS | EDING_OFFSET_WORDS },
  { 'G', 432, SWARF_GROUP_TOOL_LENGTH, run_add_length, .takes = SWARF_AXIS_WORDS | SWARF_WORD ('H') },
  { 'G', 440, SWARF_GROUP_TOOL_LENGTH, run_tool_length, -1, .takes = SWARF_WORD ('H'), .needs = SWARF_WORD ('H') },
  { 'G', 490, SWARF_GROUP_TOOL_LENGTH, run_cancel_length, .idle = SWARF_WORD ('H') },
  { 0 },
};
