/* Work offsets: G54 to G59.3, G10, G52 and the G92 family. Their axis words are never incremental. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-keyword.h"
#include "core/gcode/swarf-tool-table.h"

#define TOOL_SHAPE_WORDS (SWARF_WORD ('I') | SWARF_WORD ('J') | SWARF_WORD ('Q'))

static gboolean run_select_system (SwarfContext *context, const SwarfCode *code, GError **error) {
  guint number = code->value + 1;
  if (context->commands.spare_words & code->may_take &&
      !swarf_block_get_whole (&context->block, 'P', 1, SWARF_N_WORK_SYSTEMS, &number, error))
    return FALSE;
  swarf_context_select_work_system (context, number - 1);
  return TRUE;
}

static gboolean read_system (const SwarfContext *context, guint *system, GError **error) {
  const SwarfBlock *block = &context->block;
  guint number = 0;
  if (!swarf_block_has (block, 'P'))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("G10 needs the word P: 1 for G54, or 0 for the active system"));
  if (block->words & TOOL_SHAPE_WORDS)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s belongs to a tool (G10 L1), not to a work system"),
                       swarf_block_word_to_text (block, block->words & TOOL_SHAPE_WORDS).text);
  if (!swarf_block_get_whole (block, 'P', 0, SWARF_N_WORK_SYSTEMS, &number, error))
    return FALSE;
  *system = number == 0 ? context->work->active_system : number - 1;
  return TRUE;
}

static gboolean set_origin (SwarfContext *context, GError **error) {
  guint index = 0;
  if (!read_system (context, &index, error))
    return FALSE;
  SwarfCoordinates coordinates = swarf_context_read_coordinates (context, SWARF_AXIS_LETTERS);
  SwarfWorkSystem *system = &swarf_context_edit_work (context)->systems[index];
  swarf_coordinates_apply (&coordinates, &system->origin);
  if (swarf_block_has (&context->block, 'R'))
    system->rotation_deg = swarf_block_get (&context->block, 'R');
  return TRUE;
}

static gboolean touch_off (SwarfContext *context, GError **error) {
  guint system = 0;
  if (!read_system (context, &system, error))
    return FALSE;
  if (swarf_block_has (&context->block, 'R'))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("G10 L20 cannot set a rotation (R): use G10 L2"));
  SwarfCoordinates coordinates = swarf_context_read_coordinates (context, SWARF_AXIS_LETTERS);
  SwarfWorkState *work = swarf_context_edit_work (context);
  SwarfPoint position = swarf_context_get_machine_position (context);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (swarf_coordinates_has (&coordinates, axis))
      swarf_work_state_touch_off (work, system, &position, axis, coordinates.values.axis[axis]);
  return TRUE;
}

static gboolean run_g10 (SwarfContext *context, const SwarfCode *code, GError **error) {
  static const struct {
    double l_word;
    gboolean (*run) (SwarfContext *context, GError **error);
  } forms[] = {
    { 1, swarf_context_set_tool },
    { 2, set_origin },
    { 10, swarf_context_touch_off_tool },
    { 11, swarf_context_touch_off_tool_on_fixture },
    { 20, touch_off },
  };
  double l_word = swarf_block_get (&context->block, 'L');
  for (gsize i = 0; i < G_N_ELEMENTS (forms); i++)
    if (forms[i].l_word == l_word)
      return forms[i].run (context, error);
  return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("G10 %s is not supported: only L1, L2, L10, L11 and L20 are"),
                     swarf_word_to_text ('L', l_word).text);
}

/* This and G92 forget an offset that G92.2 has put aside, so the axes that are not named read as before. */
static gboolean run_g52 (SwarfContext *context, const SwarfCode *code, GError **error) {
  /* Where the words of G68 did not show its form, the dialect chose, and this is where the two part. */
  const SwarfRotation *rotation = &context->work->rotation;
  if (rotation->angle_deg != 0.0 && rotation->turns_g92 == swarf_context_get_rules (context)->g68_i_adds)
    swarf_context_settle (context, _ ("G52 under G68"));
  SwarfCoordinates coordinates = swarf_context_read_coordinates (context, SWARF_AXIS_LETTERS);
  SwarfWorkState *work = swarf_context_edit_work (context);
  work->g92_offset = swarf_work_state_get_g92 (work);
  work->g92_applied = TRUE;
  swarf_coordinates_apply (&coordinates, &work->g92_offset);
  return TRUE;
}

static gboolean run_set_g92 (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfCoordinates coordinates = swarf_context_read_coordinates (context, SWARF_AXIS_LETTERS);
  swarf_context_zero_extruder (context);
  if (coordinates.given == 0)
    return TRUE;
  SwarfWorkState *work = swarf_context_edit_work (context);
  SwarfPoint position = swarf_context_get_machine_position (context);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (swarf_coordinates_has (&coordinates, axis))
      swarf_work_state_shift_g92 (work, &position, axis, coordinates.values.axis[axis]);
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

/* Moves the origin by whole turns, so the work stays as it was and the machine position stays true. */
static void reset_modulo (SwarfContext *context, SwarfAxis axis) {
  const SwarfFrame *frame = swarf_context_get_frame (context);
  double reading_deg = swarf_frame_to_programmed (frame, context->position).axis[axis];
  double shift_deg = 360.0 * floor ((reading_deg + SWARF_ROUNDING_NOISE) / 360.0) * frame->scale.axis[axis];
  if (shift_deg == 0.0)
    return;
  SwarfWorkState *work = swarf_context_edit_work (context);
  work->systems[work->active_system].origin.axis[axis] += shift_deg;
}

static gboolean run_reset_modulo (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                                  GError **error) {
  guint n_axes = 0;
  for (int axis; (axis = swarf_axis_from_letter (*arguments->at)) >= SWARF_AXIS_A; n_axes++) {
    if (swarf_roles_is_linear (context->job.profile, axis))
      return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("ResetModulo needs a rotary axis, and %c is linear"),
                         SWARF_AXIS_LETTERS[axis]);
    swarf_scanner_advance (arguments, 1);
    reset_modulo (context, axis);
  }
  return n_axes > 0 || swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("ResetModulo needs a rotary axis: A, B or C"));
}

const SwarfKeyword swarf_offset_keywords[] = {
  { "ResetModulo", run_reset_modulo },
  { 0 },
};

#define G10_WORDS (SWARF_AXIS_WORDS | TOOL_SHAPE_WORDS | SWARF_WORD ('L') | SWARF_WORD ('P') | SWARF_WORD ('R'))

const SwarfCode swarf_offset_codes[] = {
  { 'G', 100, SWARF_GROUP_NON_MODAL, run_g10, .takes = G10_WORDS, .needs = SWARF_WORD ('L') },
  { 'G', 520, SWARF_GROUP_NON_MODAL, run_g52, .takes = SWARF_AXIS_WORDS, .needs = SWARF_AXIS_WORDS },
  { 'G', 540, SWARF_GROUP_WORK_SYSTEM, run_select_system, 0 },
  { 'G', 550, SWARF_GROUP_WORK_SYSTEM, run_select_system, 1 },
  { 'G', 560, SWARF_GROUP_WORK_SYSTEM, run_select_system, 2 },
  { 'G', 570, SWARF_GROUP_WORK_SYSTEM, run_select_system, 3 },
  { 'G', 580, SWARF_GROUP_WORK_SYSTEM, run_select_system, 4 },
  { 'G', 590, SWARF_GROUP_WORK_SYSTEM, run_select_system, 5, .may_take = SWARF_WORD ('P') },
  { 'G', 591, SWARF_GROUP_WORK_SYSTEM, run_select_system, 6 },
  { 'G', 592, SWARF_GROUP_WORK_SYSTEM, run_select_system, 7 },
  { 'G', 593, SWARF_GROUP_WORK_SYSTEM, run_select_system, 8 },
  { 'G', 920, SWARF_GROUP_NON_MODAL, run_set_g92, .takes = SWARF_AXIS_WORDS, .needs = SWARF_AXIS_WORDS },
  { 'G', 921, SWARF_GROUP_NON_MODAL, run_clear_g92 },
  { 'G', 922, SWARF_GROUP_NON_MODAL, run_apply_g92, FALSE },
  { 'G', 923, SWARF_GROUP_NON_MODAL, run_apply_g92, TRUE },
  { 0 },
};
