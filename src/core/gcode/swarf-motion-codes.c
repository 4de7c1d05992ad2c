/* Straight moves: G0, G1, G53, G80, and G28 and G30 with the positions that they go to. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"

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
  return TRUE;
}

/* Only checks: swarf_context_read_target () looks for G53 itself. */
static gboolean run_machine_coordinates (SwarfContext *context, const SwarfCode *code, GError **error) {
  const SwarfCode *motion = swarf_commands_get (&context->commands, SWARF_GROUP_MOTION);
  if (motion == NULL || motion->run != run_straight)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("G53 needs a G0 or G1 move on the same line"));
  if (context->modes.incremental)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("G53 cannot be used with incremental distances (G91)"));
  return TRUE;
}

/* With axis words it goes by way of that point, and only those axes go on to the stored position. */
static gboolean run_go_home (SwarfContext *context, const SwarfCode *code, GError **error) {
  if (!move_straight (context, SWARF_MOVE_RAPID, swarf_context_read_target (context), error))
    return FALSE;
  const SwarfPoint *home = code->value == SWARF_G28 ? &context->work->g28_position : &context->work->g30_position;
  gboolean moves_all = (context->block.words & SWARF_AXIS_WORDS) == 0;
  SwarfPoint to = context->position;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (context->job.profile->axes[axis].enabled &&
        (moves_all || swarf_block_has (&context->block, SWARF_AXIS_LETTERS[axis])))
      to.axis[axis] = home->axis[axis];
  return move_straight (context, SWARF_MOVE_RAPID, to, error);
}

static gboolean run_store_home (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfWorkState *work = swarf_context_edit_work (context);
  *(code->value == SWARF_G28 ? &work->g28_position : &work->g30_position) = context->position;
  return TRUE;
}

/* Eding CNC takes every axis home, with Z apart from the rest. Mach3's G28.1 seeks the home switches. */
#define EDING SWARF_DIALECT_BIT (SWARF_DIALECT_EDING)
#define MACH3 SWARF_DIALECT_BIT (SWARF_DIALECT_MACH3)

const SwarfCode swarf_motion_codes[] = {
  { 'G', 0, SWARF_GROUP_MOTION, run_straight, SWARF_MOVE_RAPID, .takes = SWARF_AXIS_WORDS },
  { 'G', 10, SWARF_GROUP_MOTION, run_straight, SWARF_MOVE_FEED, .takes = SWARF_AXIS_WORDS },
  { 'G', 280, SWARF_GROUP_NON_MODAL, run_go_home, SWARF_G28, .takes = SWARF_AXIS_WORDS, .not_in = EDING },
  { 'G', 281, SWARF_GROUP_NON_MODAL, run_store_home, SWARF_G28, .refuses = SWARF_AXIS_WORDS, .not_in = MACH3 },
  { 'G', 300, SWARF_GROUP_NON_MODAL, run_go_home, SWARF_G30, .takes = SWARF_AXIS_WORDS, .not_in = EDING },
  { 'G', 301, SWARF_GROUP_NON_MODAL, run_store_home, SWARF_G30, .refuses = SWARF_AXIS_WORDS },
  { 'G', 530, SWARF_GROUP_NON_MODAL, run_machine_coordinates },
  { 'G', 800, SWARF_GROUP_CANCEL_MOTION, run_cancel_motion },
  { 0 },
};
