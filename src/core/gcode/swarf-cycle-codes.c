/* Drilling: G81. Heights are programmed coordinates along the axis that is square to the plane. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"

#define MAX_REPEATS 10000

typedef struct {
  SwarfContext *context;
  SwarfAxis normal;
  SwarfPoint at; /* The tool, in programmed coordinates. */
  double r_mm, bottom_mm, retract_mm;
} Hole;

/* Goes to a height above `at`. No corner is rounded, or the drill would leave its hole sideways. */
static gboolean go_to_height (Hole *hole, SwarfMoveKind kind, double height_mm, GError **error) {
  SwarfContext *context = hole->context;
  hole->at.axis[hole->normal] = height_mm;
  SwarfCoordinates coordinates = { (1U << SWARF_N_LINEAR_AXES) - 1, hole->at };
  SwarfPoint to = swarf_frame_locate (swarf_context_get_frame (context), &context->position, &coordinates, FALSE);
  SwarfMove move = { kind, context->position, to, .corner = SWARF_CORNER_EXACT_PATH };
  return swarf_context_queue_move (context, &move, error);
}

/* R and the bottom hold for later holes of the same cycle in the same plane. */
static gboolean read_heights (Hole *hole, const SwarfCode *code, GError **error) {
  const SwarfBlock *block = &hole->context->block;
  SwarfModes *modes = &hole->context->modes;
  SwarfCycle *cycle = &modes->cycle;
  char bottom_letter = SWARF_AXIS_LETTERS[hole->normal];
  if (modes->motion_tenths != code->tenths || cycle->plane != modes->plane) {
    if (!swarf_block_has (block, 'R') || !swarf_block_has (block, bottom_letter))
      return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s needs R and %c for its first hole"),
                         swarf_code_to_text (code).text, bottom_letter);
    *cycle = (SwarfCycle){ modes->plane, hole->at.axis[hole->normal] };
    modes->motion_tenths = code->tenths;
  }
  double mm_per_unit = swarf_context_get_mm_per_unit (hole->context);
  if (swarf_block_has (block, 'R'))
    cycle->r_mm = swarf_block_get (block, 'R') * mm_per_unit;
  if (swarf_block_has (block, bottom_letter))
    cycle->bottom_mm = swarf_block_get (block, bottom_letter) * mm_per_unit;

  hole->r_mm = cycle->r_mm + (modes->incremental ? cycle->start_mm : 0.0);
  hole->bottom_mm = cycle->bottom_mm + (modes->incremental ? hole->r_mm : 0.0);
  hole->retract_mm = modes->retracts_to_start ? MAX (cycle->start_mm, hole->r_mm) : hole->r_mm;
  if (hole->bottom_mm > hole->r_mm)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The bottom of the hole (%c) is above where the feed begins (R)"),
                       bottom_letter);
  return TRUE;
}

static gboolean go_to_next_hole (Hole *hole, GError **error) {
  SwarfCoordinates coordinates = swarf_context_read_coordinates (hole->context, SWARF_AXIS_LETTERS);
  double height_mm = hole->at.axis[hole->normal];
  for (SwarfAxis axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    if (axis != hole->normal && swarf_coordinates_has (&coordinates, axis))
      hole->at.axis[axis] =
          coordinates.values.axis[axis] + (hole->context->modes.incremental ? hole->at.axis[axis] : 0.0);
  /* With slack, because a tool that stopped at R has been to machine coordinates and back. */
  gboolean is_above_r = height_mm > hole->r_mm + SWARF_ROUNDING_NOISE;
  return go_to_height (hole, SWARF_MOVE_RAPID, is_above_r ? height_mm : hole->retract_mm, error) &&
         go_to_height (hole, SWARF_MOVE_RAPID, hole->r_mm, error);
}

static gboolean run_drill (SwarfContext *context, const SwarfCode *code, GError **error) {
  Hole hole = { context, swarf_context_get_plane (context)->normal,
                swarf_frame_to_programmed (swarf_context_get_frame (context), context->position) };
  guint n_repeats = 1;
  if (!swarf_block_get_whole (&context->block, 'L', 1, MAX_REPEATS, &n_repeats, error) ||
      !read_heights (&hole, code, error))
    return FALSE;
  if (context->modes.cycle.start_mm < hole.r_mm - SWARF_ROUNDING_NOISE &&
      !go_to_height (&hole, SWARF_MOVE_RAPID, hole.r_mm, error))
    return FALSE;
  for (guint i = 0; i < n_repeats; i++)
    if (!go_to_next_hole (&hole, error) || !go_to_height (&hole, SWARF_MOVE_FEED, hole.bottom_mm, error) ||
        !go_to_height (&hole, SWARF_MOVE_RAPID, hole.retract_mm, error))
      return FALSE;
  return TRUE;
}

#define CYCLE_WORDS (SWARF_WORD ('X') | SWARF_WORD ('Y') | SWARF_WORD ('Z') | SWARF_WORD ('R') | SWARF_WORD ('L'))

const SwarfCode swarf_cycle_codes[] = {
  { 'G', 810, SWARF_GROUP_MOTION, run_drill, .takes = CYCLE_WORDS, .needs = SWARF_AXIS_WORDS },
  { 0 },
};
