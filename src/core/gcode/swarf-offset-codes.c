/* Work offsets: G54 to G59.3, G10 and the G92 family. Their axis words are never incremental. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"

/* The L words of G10. */
#define SET_ORIGIN 2
#define TOUCH_OFF 20

static gboolean run_select_system (SwarfContext *context, const SwarfCode *code, GError **error) {
  swarf_context_select_work_system (context, code->value);
  return TRUE;
}

static gboolean run_set_system (SwarfContext *context, const SwarfCode *code, GError **error) {
  const SwarfBlock *block = &context->block;
  double form = swarf_block_get (block, 'L');
  if (form != SET_ORIGIN && form != TOUCH_OFF)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("G10 %s is not supported: only L2 and L20 are"),
                       swarf_word_to_text ('L', form).text);
  if (!swarf_block_has (block, 'P'))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("G10 needs the word P: 1 for G54, or 0 for the active system"));
  if (form == TOUCH_OFF && swarf_block_has (block, 'R'))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("G10 L20 cannot set a rotation (R): use G10 L2"));
  guint number = 0;
  if (!swarf_block_get_whole (block, 'P', 0, SWARF_N_WORK_SYSTEMS, &number, error))
    return FALSE;

  SwarfCoordinates coordinates = swarf_context_read_coordinates (context, SWARF_AXIS_LETTERS);
  SwarfWorkState *work = swarf_context_edit_work (context);
  guint system = number == 0 ? work->active_system : number - 1;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    if (!swarf_coordinates_has (&coordinates, axis))
      continue;
    if (form == TOUCH_OFF)
      swarf_work_state_touch_off (work, system, &context->position, axis, coordinates.values.axis[axis]);
    else
      work->systems[system].origin.axis[axis] = coordinates.values.axis[axis];
  }
  if (swarf_block_has (block, 'R'))
    work->systems[system].rotation_deg = swarf_block_get (block, 'R');
  return TRUE;
}

/* An offset that G92.2 has put aside is forgotten, so the axes that are not named read as before. */
static gboolean run_set_g92 (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfCoordinates coordinates = swarf_context_read_coordinates (context, SWARF_AXIS_LETTERS);
  SwarfWorkState *work = swarf_context_edit_work (context);
  SwarfPoint reading = swarf_work_state_to_work (work, &context->position);
  if (!work->g92_applied)
    work->g92_offset = (SwarfPoint){ 0 };
  work->g92_applied = TRUE;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (swarf_coordinates_has (&coordinates, axis))
      work->g92_offset.axis[axis] += reading.axis[axis] - coordinates.values.axis[axis];
  return TRUE;
}

static gboolean run_clear_g92 (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfWorkState *work = swarf_context_edit_work (context);
  work->g92_offset = (SwarfPoint){ 0 };
  work->g92_applied = FALSE;
  return TRUE;
}

static gboolean run_apply_g92 (SwarfContext *context, const SwarfCode *code, GError **error) {
  swarf_context_edit_work (context)->g92_applied = code->value;
  return TRUE;
}

#define G10_WORDS (SWARF_AXIS_WORDS | SWARF_WORD ('L') | SWARF_WORD ('P') | SWARF_WORD ('R'))

const SwarfCode swarf_offset_codes[] = {
  { 'G', 100, SWARF_GROUP_NON_MODAL, run_set_system, .takes = G10_WORDS, .needs = SWARF_WORD ('L') },
  { 'G', 540, SWARF_GROUP_WORK_SYSTEM, run_select_system, 0 },
  { 'G', 550, SWARF_GROUP_WORK_SYSTEM, run_select_system, 1 },
  { 'G', 560, SWARF_GROUP_WORK_SYSTEM, run_select_system, 2 },
  { 'G', 570, SWARF_GROUP_WORK_SYSTEM, run_select_system, 3 },
  { 'G', 580, SWARF_GROUP_WORK_SYSTEM, run_select_system, 4 },
  { 'G', 590, SWARF_GROUP_WORK_SYSTEM, run_select_system, 5 },
  { 'G', 591, SWARF_GROUP_WORK_SYSTEM, run_select_system, 6 },
  { 'G', 592, SWARF_GROUP_WORK_SYSTEM, run_select_system, 7 },
  { 'G', 593, SWARF_GROUP_WORK_SYSTEM, run_select_system, 8 },
  { 'G', 920, SWARF_GROUP_NON_MODAL, run_set_g92, .takes = SWARF_AXIS_WORDS, .needs = SWARF_AXIS_WORDS },
  { 'G', 921, SWARF_GROUP_NON_MODAL, run_clear_g92 },
  { 'G', 922, SWARF_GROUP_NON_MODAL, run_apply_g92, FALSE },
  { 'G', 923, SWARF_GROUP_NON_MODAL, run_apply_g92, TRUE },
  { 0 },
};
