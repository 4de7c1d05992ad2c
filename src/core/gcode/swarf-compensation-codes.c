/* Switching cutter compensation, and finding the tool's size: G40, G41, G42, G41.1 and G42.1. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"
#include "core/profile/swarf-tool-nose.h"

#define NO_TOOL 0

static gboolean check_can_start (const SwarfContext *context, GError **error) {
  if (swarf_compensator_get_side (context) != SWARF_SIDE_NONE)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("Cutter compensation is already on: put G40 before it"));
  if (context->modes.plane == SWARF_PLANE_YZ)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("Cutter compensation needs the plane of G17 or G18"));
  return TRUE;
}

static void start (SwarfContext *context, const SwarfCode *code, double radius_mm, guint orientation,
                   const SwarfRules *rules) {
  SwarfPoint tip = { 0 };
  if (context->modes.plane == SWARF_PLANE_XZ) {
    tip.axis[SWARF_AXIS_X] = swarf_tool_get_nose (orientation).x * fabs (radius_mm);
    tip.axis[SWARF_AXIS_Z] = swarf_tool_get_nose (orientation).z * fabs (radius_mm);
  }
  swarf_compensator_start (context, code->value, radius_mm, tip, rules);
}

/* Of the tool in the spindle, for a size that the program gives. */
static guint settle_orientation (SwarfContext *context, const SwarfCode *code) {
  const SwarfTool *tool = swarf_tool_table_find (&context->work->tools, context->work->tool_in_spindle);
  if (tool == NULL || context->modes.plane != SWARF_PLANE_XZ || tool->orientation % SWARF_MAX_TOOL_ORIENTATION == 0)
    return 0;
  return swarf_context_settle (context, swarf_code_to_text (code).text)->given_size_keeps_tip ? tool->orientation : 0;
}

static gboolean find_unnamed_tool (SwarfContext *context, const SwarfCode *code, guint *number, GError **error) {
  guint selected = context->modes.next_tool;
  *number = context->work->tool_in_spindle;
  if (selected != NO_TOOL && selected != *number &&
      swarf_context_settle (context, swarf_code_to_text (code).text)->compensates_selected_tool) {
    if (*number != NO_TOOL)
      return swarf_fail (error, SWARF_ERROR_PROGRAM,
                         _ ("Tool %u is in the spindle but tool %u is selected: say with D which one %s is for"),
                         *number, selected, swarf_code_to_text (code).text);
    *number = selected;
  }
  if (*number == NO_TOOL)
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                 _ ("No tool is in the spindle, so %s takes the radius as 0"),
                                 swarf_code_to_text (code).text);
  return TRUE;
}

/* Only Mach3 gives the two forms a meaning, so they hold unless the program is known to be for another control. */
static gboolean may_give_radius (SwarfContext *context) {
  return swarf_context_get_rules (context)->compensation_takes_radius ||
         (context->job.dialect == SWARF_DIALECT_AUTO && context->dialect != SWARF_DIALECT_EDING);
}

/* The program's lead-in and lead-out are then made for Mach3 as well. */
static gboolean start_by_radius (SwarfContext *context, const SwarfCode *code, char letter) {
  start (context, code, swarf_block_get (&context->block, letter) * swarf_context_get_mm_per_unit (context),
         settle_orientation (context, code), swarf_dialect_get_rules (SWARF_DIALECT_MACH3));
  return TRUE;
}

static gboolean run_start_by_tool (SwarfContext *context, const SwarfCode *code, GError **error) {
  const SwarfBlock *block = &context->block;
  if (!check_can_start (context, error))
    return FALSE;
  if (swarf_block_has (block, 'P'))
    return may_give_radius (context)
               ? start_by_radius (context, code, 'P')
               : swarf_fail (error, SWARF_ERROR_PROGRAM,
                             _ ("Only Mach3 reads P as the tool's radius: use %s.1 with its diameter as D"),
                             swarf_code_to_text (code).text);

  guint number = NO_TOOL;
  double d_word = swarf_block_get (block, 'D');
  if (d_word > 0.0 && may_give_radius (context) && !swarf_block_get_whole (block, 'D', 0, G_MAXINT, &number, NULL)) {
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                 _ ("%s is no tool number, so it is read as the tool's radius, as Mach3's wizards "
                                    "write it"),
                                 swarf_word_to_text ('D', d_word).text);
    return start_by_radius (context, code, 'D');
  }
  if (swarf_block_has (block, 'D') ? !swarf_block_get_whole (block, 'D', 0, SWARF_MAX_TOOL_NUMBER, &number, error)
                                   : !find_unnamed_tool (context, code, &number, error))
    return FALSE;
  const SwarfTool *tool = number != NO_TOOL ? swarf_tool_table_find (&context->work->tools, number) : &(SwarfTool){ 0 };
  if (tool == NULL)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("%s needs the diameter of tool %u, which is not in the tool table"),
                       swarf_code_to_text (code).text, number);
  start (context, code, swarf_tool_get_radius_mm (tool), tool->orientation, NULL);
  return TRUE;
}

static gboolean run_start_by_diameter (SwarfContext *context, const SwarfCode *code, GError **error) {
  const SwarfBlock *block = &context->block;
  if (!check_can_start (context, error))
    return FALSE;
  if (swarf_block_has (block, 'L') && context->modes.plane != SWARF_PLANE_XZ)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The orientation of a lathe tool (L) needs the plane of G18"));
  guint orientation = swarf_block_has (block, 'L') ? 0 : settle_orientation (context, code);
  if (!swarf_block_get_whole (block, 'L', 0, SWARF_MAX_TOOL_ORIENTATION, &orientation, error))
    return FALSE;
  start (context, code, swarf_block_get (block, 'D') * swarf_context_get_mm_per_unit (context) / 2.0, orientation,
         NULL);
  return TRUE;
}

static gboolean run_stop (SwarfContext *context, const SwarfCode *code, GError **error) {
  swarf_compensator_stop (context);
  return TRUE;
}

#define TOOL_WORDS (SWARF_WORD ('D') | SWARF_WORD ('P'))
#define SIZE_WORDS (SWARF_WORD ('D') | SWARF_WORD ('L'))

const SwarfCode swarf_compensation_codes[] = {
  { 'G', 400, SWARF_GROUP_COMPENSATION, run_stop, .idle = SWARF_WORD ('D') },
  { 'G', 410, SWARF_GROUP_COMPENSATION, run_start_by_tool, SWARF_SIDE_LEFT, .takes = TOOL_WORDS },
  { 'G', 420, SWARF_GROUP_COMPENSATION, run_start_by_tool, SWARF_SIDE_RIGHT, .takes = TOOL_WORDS },
  { 'G', 411, SWARF_GROUP_COMPENSATION, run_start_by_diameter, SWARF_SIDE_LEFT, .takes = SIZE_WORDS,
    .needs = SWARF_WORD ('D') },
  { 'G', 421, SWARF_GROUP_COMPENSATION, run_start_by_diameter, SWARF_SIDE_RIGHT, .takes = SIZE_WORDS,
    .needs = SWARF_WORD ('D') },
  { 0 },
};
