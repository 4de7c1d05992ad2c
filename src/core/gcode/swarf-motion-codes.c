/* Straight moves: G0, G1, G53, G80, and G28 and G30 with the positions that they go to. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-homing.h"

static gboolean move_straight (SwarfContext *context, SwarfMoveKind kind, SwarfPoint to, GError **error) {
  return swarf_context_queue_move (context, &(SwarfMove){ kind, context->position, to }, error);
}

static gboolean run_straight (SwarfContext *context, const SwarfCode *code, GError **error) {
  context->modes.motion_tenths = context->modes.straight_tenths = code->tenths;
  if (context->commands.motion_words == 0)
    return TRUE;
  return move_straight (context, code->value, swarf_context_read_target (context), error);
}

static gboolean run_cancel_motion (SwarfContext *context, const SwarfCode *code, GError **error) {
  context->modes.motion_tenths = context->modes.straight_tenths;
  context->motion_is_cancelled = TRUE;
  return TRUE;
}

/* Only checks: swarf_context_read_target () looks for G53 itself. SheetCam opens with "G53 G90 G40", where it means
 * nothing. On a line of its own it may be meant for the lines that follow, so there it is refused. */
static gboolean run_machine_coordinates (SwarfContext *context, const SwarfCode *code, GError **error) {
  if (context->block.n_code_words > 1 && (context->block.words & (SWARF_AXIS_WORDS | SWARF_POLAR_WORDS)) == 0 &&
      swarf_commands_get (&context->commands, SWARF_GROUP_MOTION) == NULL)
    return TRUE;
  const SwarfCode *motion = swarf_commands_get (&context->commands, SWARF_GROUP_MOTION);
  gboolean probes = motion != NULL && motion->tenths >= SWARF_G38_2 && motion->tenths <= SWARF_G38_5;
  if (!probes && (motion == NULL || motion->run != run_straight))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("G53 needs a G0 or G1 move on the same line"));
  if (context->modes.incremental)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("G53 cannot be used with incremental distances (G91)"));
  return TRUE;
}

/* The stored position on the axes that the block names. As in LinuxCNC, they are the axes of the work system, which
 * G10 R may have turned. */
static SwarfPoint mix_named_axes (const SwarfContext *context, const SwarfPoint *home) {
  const SwarfBlock *block = &context->block;
  SwarfPoint here = swarf_context_get_machine_position (context);
  SwarfPoint to = here;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (swarf_block_has (block, SWARF_AXIS_LETTERS[axis]))
      to.axis[axis] = home->axis[axis];
  double rotation_deg = context->work->systems[context->work->active_system].rotation_deg;
  if (rotation_deg == 0.0 || swarf_block_has (block, 'X') == swarf_block_has (block, 'Y'))
    return to;
  SwarfPoint step = { 0 };
  for (int axis = SWARF_AXIS_X; axis <= SWARF_AXIS_Y; axis++)
    step.axis[axis] = home->axis[axis] - here.axis[axis];
  step = swarf_point_rotate (step, SWARF_AXIS_Z, -rotation_deg);
  step.axis[swarf_block_has (block, 'X') ? SWARF_AXIS_Y : SWARF_AXIS_X] = 0.0;
  step = swarf_point_rotate (step, SWARF_AXIS_Z, rotation_deg);
  for (int axis = SWARF_AXIS_X; axis <= SWARF_AXIS_Y; axis++)
    to.axis[axis] = here.axis[axis] + step.axis[axis];
  return to;
}

/* Eding CNC keeps clear of the work on its way: Z goes up first or down last. A lathe, which has no Y, moves X first.
 */
static void find_clear_corners (const SwarfContext *context, const SwarfPoint *home, SwarfPoint corners[2]) {
  gboolean has_y = context->job.profile->axes[SWARF_AXIS_Y].enabled;
  guint apart = has_y ? swarf_roles_get_height_axes (context->job.profile) : 1U << SWARF_AXIS_X;
  SwarfPoint here = swarf_context_get_machine_position (context);
  corners[0] = here;
  corners[1] = *home;
  for (int axis = -1; (axis = g_bit_nth_lsf (apart, axis)) >= 0;)
    corners[0].axis[axis] = corners[1].axis[axis] = has_y ? MAX (home->axis[axis], here.axis[axis]) : home->axis[axis];
}

/* In "G91 G28 Z0" the word does nothing but name an axis, which shows that the others are to stay. Only a profile that
 * says otherwise leaves a doubt. */
static SwarfHomeRule settle_home (SwarfContext *context, const SwarfCode *code) {
  SwarfCoordinates steps = swarf_context_read_coordinates (context, SWARF_AXIS_LETTERS);
  gboolean only_names_axes =
      context->modes.incremental && steps.given != 0 && swarf_point_equal (&steps.values, &(SwarfPoint){ 0 });
  if (only_names_axes && swarf_context_get_rules (context)->home == SWARF_HOME_BY_WAY_OF_WORDS)
    return SWARF_HOME_BY_WAY_OF_WORDS;
  return swarf_context_settle_code (context, code)->home;
}

static gboolean run_go_home (SwarfContext *context, const SwarfCode *code, GError **error) {
  if (!move_straight (context, SWARF_MOVE_RAPID, swarf_context_read_target (context), error))
    return FALSE;
  SwarfPoint here = swarf_context_get_machine_position (context);
  SwarfPoint home = code->value == SWARF_G28 ? context->work->g28_position : context->work->g30_position;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (!context->job.profile->axes[axis].enabled || axis == context->extruder.axis)
      home.axis[axis] = here.axis[axis];
  SwarfPoint to = context->block.words & SWARF_AXIS_WORDS ? mix_named_axes (context, &home) : home;
  SwarfPoint corners[2];
  find_clear_corners (context, &home, corners);
  gboolean rises = !swarf_point_equal (&here, &corners[0]);
  gboolean crosses = !swarf_point_equal (&corners[0], &corners[1]), falls = !swarf_point_equal (&corners[1], &home);
  gboolean is_one_leg = rises + crosses + falls <= 1;
  gboolean all_agree = is_one_leg && swarf_point_equal (&to, &home);
  if (all_agree || settle_home (context, code) == SWARF_HOME_BY_WAY_OF_WORDS)
    return swarf_context_queue_machine_move (context, (SwarfMove){ SWARF_MOVE_RAPID, .to = to }, error);
  /* A rounded corner would cut across what it is there to avoid. */
  for (int i = rises ? 0 : 1; i < (rises && !falls ? 1 : 2); i++) {
    SwarfMove leg = { SWARF_MOVE_RAPID, .to = corners[i], .corner = SWARF_CORNER_EXACT_PATH };
    if (!swarf_context_queue_machine_move (context, leg, error))
      return FALSE;
  }
  return swarf_context_queue_machine_move (context, (SwarfMove){ SWARF_MOVE_RAPID, .to = home }, error);
}

/* Mach3 goes by way of the point, and then takes the axes that it names, or else all, to their home switches. */
static gboolean search_home (SwarfContext *context, GError **error) {
  gboolean names_axes = (context->block.words & SWARF_AXIS_WORDS) != 0;
  guint axes = 0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (names_axes ? swarf_block_has (&context->block, SWARF_AXIS_LETTERS[axis])
                   : context->job.profile->axes[axis].enabled)
      axes |= 1U << axis;
  return move_straight (context, SWARF_MOVE_RAPID, swarf_context_read_target (context), error) &&
         swarf_context_home (context, axes, error);
}

static gboolean run_store_home (SwarfContext *context, const SwarfCode *code, GError **error) {
  if (code->value == SWARF_G28 && swarf_context_settle_code (context, code)->g28_1_searches)
    return search_home (context, error);
  if (context->block.words & SWARF_AXIS_WORDS)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("G28.1 with %s homes that axis only in Mach3. Choose that dialect, or leave the word out to "
                          "store the position"),
                       swarf_block_word_to_text (&context->block, context->block.words & SWARF_AXIS_WORDS).text);
  SwarfWorkState *work = swarf_context_edit_work (context);
  *(code->value == SWARF_G28 ? &work->g28_position : &work->g30_position) =
      swarf_context_get_machine_position (context);
  return TRUE;
}

const SwarfCode swarf_motion_codes[] = {
  { 'G', 0, SWARF_GROUP_MOTION, run_straight, SWARF_MOVE_RAPID, .takes = SWARF_AXIS_WORDS },
  { 'G', 10, SWARF_GROUP_MOTION, run_straight, SWARF_MOVE_FEED, .takes = SWARF_AXIS_WORDS },
  { 'G', 280, SWARF_GROUP_NON_MODAL, run_go_home, SWARF_G28, .takes = SWARF_AXIS_WORDS },
  { 'G', 281, SWARF_GROUP_NON_MODAL, run_store_home, SWARF_G28, .takes = SWARF_AXIS_WORDS },
  { 'G', 300, SWARF_GROUP_NON_MODAL, run_go_home, SWARF_G30, .takes = SWARF_AXIS_WORDS },
  { 'G', 301, SWARF_GROUP_NON_MODAL, run_store_home, SWARF_G30, .refuses = SWARF_AXIS_WORDS },
  { 'G', 530, SWARF_GROUP_NON_MODAL, run_machine_coordinates },
  { 'G', 800, SWARF_GROUP_CANCEL_MOTION, run_cancel_motion },
  { 0 },
};
