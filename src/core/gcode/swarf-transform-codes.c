/* Scaling and rotation: G50, G51, G68 and G69. Eding CNC and Mach3 each have their own form of both, and the words on
 * the line mostly show which is meant. A centre is never incremental, scaled or rotated. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"

#define MIN_FACTOR 1e-6
#define MAX_FACTOR 1e6
#define XYZ_WORDS (SWARF_XY_WORDS | SWARF_WORD ('Z'))
#define AB_WORDS (SWARF_WORD ('A') | SWARF_WORD ('B'))
#define IJ_WORDS (SWARF_WORD ('I') | SWARF_WORD ('J'))
#define EDING_SCALE_WORDS (IJ_WORDS | SWARF_WORD ('P'))
#define MACH3_SCALE_WORDS (SWARF_AXIS_WORDS & ~SWARF_XY_WORDS)

/* Whether keeping the factors of the axes that G51 does not name would make a difference. */
static gboolean has_other_factors (const SwarfContext *context) {
  SwarfPoint scale = swarf_work_state_get_scale (context->work);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (scale.axis[axis] != 1.0 && !swarf_block_has (&context->block, SWARF_AXIS_LETTERS[axis]))
      return TRUE;
  return FALSE;
}

static gboolean is_mach3_scaling (SwarfContext *context, const SwarfCode *code) {
  if (context->block.words & (EDING_SCALE_WORDS | MACH3_SCALE_WORDS))
    return (context->block.words & MACH3_SCALE_WORDS) != 0;
  gboolean forms_differ = has_other_factors (context) || context->work->rotation.is_on;
  return (forms_differ ? swarf_context_settle_code (context, code) : swarf_context_get_rules (context))
      ->g51_keeps_factors;
}

static gboolean read_factors (const SwarfBlock *block, SwarfPoint *factors, GError **error) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    char letter = SWARF_AXIS_LETTERS[axis];
    if (axis <= SWARF_AXIS_Y && swarf_block_has (block, 'P'))
      letter = 'P';
    if (!swarf_block_has (block, letter))
      continue;
    double factor = swarf_block_get (block, letter);
    if (fabs (factor) < MIN_FACTOR || fabs (factor) > MAX_FACTOR)
      return swarf_fail (error, SWARF_ERROR_PROGRAM,
                         _ ("G51 cannot scale by %s: a factor is from a millionth to a million, of either sign"),
                         swarf_word_to_text (letter, factor).text);
    factors->axis[axis] = factor;
  }
  return TRUE;
}

static gboolean run_scale (SwarfContext *context, const SwarfCode *code, GError **error) {
  const SwarfBlock *block = &context->block;
  gboolean has_axes = (block->words & SWARF_AXIS_WORDS) != 0;
  if (has_axes == swarf_block_has (block, 'P') || (block->words & IJ_WORDS && block->words & MACH3_SCALE_WORDS))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("G51 needs either one factor (P) or a factor for each axis. A centre (I and J) goes only "
                          "with P, X and Y"));
  gboolean is_mach3 = is_mach3_scaling (context, code);
  SwarfScaling scaling = { .is_on = TRUE, .shares_centre = !is_mach3, .factors = SWARF_FRAME_MACHINE.scale };
  if (is_mach3)
    scaling.factors = swarf_work_state_get_scale (context->work);
  if (!read_factors (block, &scaling.factors, error))
    return FALSE;

  scaling.centre = swarf_context_read_coordinates (context, "IJ").values;
  SwarfWorkState *work = swarf_context_edit_work (context);
  if (scaling.shares_centre && work->rotation.is_on && !work->rotation.turns_g92) {
    scaling.centre.axis[SWARF_AXIS_Z] = work->rotation.centre.axis[SWARF_AXIS_Z];
    if (block->words & IJ_WORDS)
      work->rotation.centre = scaling.centre;
    scaling.centre = work->rotation.centre;
  }
  work->scaling = scaling;
  context->inherits_scaling = FALSE;
  return TRUE;
}

static gboolean run_cancel_scale (SwarfContext *context, const SwarfCode *code, GError **error) {
  if (context->work->scaling.is_on)
    swarf_context_edit_work (context)->scaling = (SwarfScaling){ 0 };
  context->inherits_scaling = FALSE;
  return TRUE;
}

/* Eding CNC: about X, Y and Z, in the current plane or the one that I1, J1 or K1 is square to. */
static gboolean read_eding_rotation (SwarfContext *context, SwarfRotation *rotation, GError **error) {
  SwarfCoordinates axes = swarf_context_read_coordinates (context, "IJK");
  guint n_chosen = 0;
  rotation->axis = swarf_context_get_plane (context)->normal;
  for (SwarfAxis axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    if (axes.values.axis[axis] == 0.0)
      continue;
    if (++n_chosen > 1 || swarf_block_get (&context->block, "IJK"[axis]) != 1.0)
      return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("G68 turns about one axis: give only one of I1, J1 and K1"));
    rotation->axis = axis;
  }
  rotation->centre = swarf_context_read_coordinates (context, "XYZ").values;
  return TRUE;
}

/* Mach3: about A and B in the XY plane; with I, on top of the angle so far. Programs also write X and Y for them. */
static gboolean read_mach3_rotation (SwarfContext *context, SwarfRotation *rotation, GError **error) {
  const SwarfBlock *block = &context->block;
  const SwarfRotation *before = &context->work->rotation;
  SwarfWords ab = block->words & AB_WORDS;
  if (context->modes.plane != SWARF_PLANE_XY)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("This form of G68 turns only in the plane G17"));
  if ((ab != 0 && (ab != AB_WORDS || block->words & XYZ_WORDS)) || block->words & (SWARF_WORD ('J') | SWARF_WORD ('K')))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("This form of G68 takes its centre from both A and B, and no other word"));
  SwarfPoint g92 = swarf_work_state_get_g92 (context->work);
  rotation->axis = SWARF_AXIS_Z;
  rotation->turns_g92 = TRUE;
  rotation->centre = swarf_context_read_coordinates (context, ab != 0 ? "AB" : "XY").values;
  rotation->centre.axis[SWARF_AXIS_X] += g92.axis[SWARF_AXIS_X];
  rotation->centre.axis[SWARF_AXIS_Y] += g92.axis[SWARF_AXIS_Y];
  if (swarf_block_has (block, 'I') && before->is_on && before->axis == SWARF_AXIS_Z)
    rotation->angle_deg += before->angle_deg;
  return TRUE;
}

static gboolean is_mach3_rotation (SwarfContext *context) {
  SwarfWords words = context->block.words;
  if (words & AB_WORDS)
    return TRUE;
  if (words & (SWARF_WORD ('J') | SWARF_WORD ('K')))
    return FALSE;
  if (words & SWARF_WORD ('I'))
    return swarf_context_settle (context, "G68 I")->g68_i_adds;
  return context->modes.plane == SWARF_PLANE_XY && swarf_context_get_rules (context)->g68_i_adds;
}

static gboolean run_rotate (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfRotation rotation = { .is_on = TRUE, .angle_deg = swarf_block_get (&context->block, 'R') };
  if (!(is_mach3_rotation (context) ? read_mach3_rotation : read_eding_rotation) (context, &rotation, error))
    return FALSE;
  SwarfWorkState *work = swarf_context_edit_work (context);
  work->rotation = rotation;
  if (work->scaling.shares_centre && !rotation.turns_g92)
    work->scaling.centre = rotation.centre;
  context->inherits_rotation = FALSE;
  return TRUE;
}

static gboolean run_cancel_rotation (SwarfContext *context, const SwarfCode *code, GError **error) {
  if (context->work->rotation.is_on)
    swarf_context_edit_work (context)->rotation = (SwarfRotation){ 0 };
  context->inherits_rotation = FALSE;
  return TRUE;
}

#define ROTATION_WORDS (XYZ_WORDS | AB_WORDS | SWARF_CENTRE_WORDS | SWARF_WORD ('R'))

const SwarfCode swarf_transform_codes[] = {
  { 'G', 500, SWARF_GROUP_SCALING, run_cancel_scale, .refuses = SWARF_WORD ('S') | SWARF_AXIS_WORDS },
  { 'G', 510, SWARF_GROUP_SCALING, run_scale, .takes = SWARF_AXIS_WORDS | EDING_SCALE_WORDS },
  { 'G', 680, SWARF_GROUP_ROTATION, run_rotate, .takes = ROTATION_WORDS, .needs = SWARF_WORD ('R') },
  { 'G', 690, SWARF_GROUP_ROTATION, run_cancel_rotation },
  { 0 },
};
