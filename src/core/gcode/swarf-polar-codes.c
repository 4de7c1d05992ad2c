/* Polar coordinates: LinuxCNC's @ and ^ about the origin, and Mach3's G16 about the point where it was given. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-polar.h"

/* Where `polar_words` holds them. */
#define RADIUS SWARF_AXIS_X
#define ANGLE SWARF_AXIS_Y

static SwarfPoint get_programmed_position (SwarfContext *context) {
  return swarf_frame_to_programmed (swarf_context_get_frame (context), context->position);
}

static SwarfPoint from_polar (double radius_mm, double angle_deg) {
  return swarf_point_rotate ((SwarfPoint){ { radius_mm } }, SWARF_AXIS_Z, angle_deg);
}

static void write_words (SwarfContext *context, const SwarfPoint *at, double x_mm, double y_mm) {
  SwarfBlock *block = &context->block;
  if (context->modes.incremental) {
    x_mm -= at->axis[SWARF_AXIS_X];
    y_mm -= at->axis[SWARF_AXIS_Y];
  }
  double mm_per_unit = swarf_context_get_mm_per_unit (context);
  block->words = (block->words & ~SWARF_POLAR_WORDS) | SWARF_XY_WORDS;
  block->values[SWARF_WORD_INDEX ('X')] = x_mm / mm_per_unit * (context->modes.x_is_diameter ? 2.0 : 1.0);
  block->values[SWARF_WORD_INDEX ('Y')] = y_mm / mm_per_unit;
}

/* Under G91 a word adds to the value; under G90 it replaces it. */
static double apply_word (const SwarfContext *context, SwarfAxis which, double value) {
  const SwarfCoordinates *words = &context->polar_words;
  if (context->modes.incremental)
    return value + words->values.axis[which];
  return swarf_coordinates_has (words, which) ? words->values.axis[which] : value;
}

static gboolean resolve_about_origin (SwarfContext *context, const SwarfPoint *at, GError **error) {
  double radius_mm = hypot (at->axis[SWARF_AXIS_X], at->axis[SWARF_AXIS_Y]);
  double angle_deg = atan2 (at->axis[SWARF_AXIS_Y], at->axis[SWARF_AXIS_X]) * 180.0 / G_PI;
  if (radius_mm < SWARF_ROUNDING_NOISE &&
      (context->modes.incremental || !swarf_coordinates_has (&context->polar_words, ANGLE)))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("At X0 Y0 the tool has no angle, so a polar move from there needs ^ and G90"));
  SwarfPoint to = from_polar (apply_word (context, RADIUS, radius_mm), apply_word (context, ANGLE, angle_deg));
  write_words (context, at, to.axis[SWARF_AXIS_X], to.axis[SWARF_AXIS_Y]);
  return TRUE;
}

/* Under G91, an angle alone swings the tool about the pole, as for a ring of holes. With a distance, the tool goes
 * that far from where it is, as along the sides of a polygon. */
static void resolve_about_pole (SwarfContext *context, const SwarfPoint *at) {
  SwarfPolar *polar = &context->modes.polar;
  const double *words = context->polar_words.values.axis;
  double x_mm = at->axis[SWARF_AXIS_X] - polar->pole_x_mm;
  double y_mm = at->axis[SWARF_AXIS_Y] - polar->pole_y_mm;
  SwarfPoint spoke;
  polar->angle_deg = apply_word (context, ANGLE, polar->angle_deg);
  if (!context->modes.incremental) {
    polar->radius_mm = apply_word (context, RADIUS, polar->radius_mm);
    spoke = from_polar (polar->radius_mm, polar->angle_deg);
  } else if (words[RADIUS] == 0.0) {
    spoke = swarf_point_rotate ((SwarfPoint){ { x_mm, y_mm } }, SWARF_AXIS_Z, words[ANGLE]);
  } else {
    spoke = from_polar (words[RADIUS], polar->angle_deg);
    spoke.axis[SWARF_AXIS_X] += x_mm;
    spoke.axis[SWARF_AXIS_Y] += y_mm;
    polar->radius_mm = hypot (spoke.axis[SWARF_AXIS_X], spoke.axis[SWARF_AXIS_Y]);
  }
  write_words (context, at, polar->pole_x_mm + spoke.axis[SWARF_AXIS_X], polar->pole_y_mm + spoke.axis[SWARF_AXIS_Y]);
}

gboolean swarf_polar_repeat (SwarfContext *context, const SwarfPoint *at, GError **error) {
  if (swarf_commands_get (&context->commands, SWARF_GROUP_POLAR_WORDS) == NULL || context->polar_words.given == 0)
    return TRUE;
  if (context->polar_is_about_origin)
    return resolve_about_origin (context, at, error);
  resolve_about_pole (context, at);
  return TRUE;
}

static gboolean run_polar_words (SwarfContext *context, const SwarfCode *code, GError **error) {
  const SwarfBlock *block = &context->block;
  const SwarfCode *non_modal = swarf_commands_get (&context->commands, SWARF_GROUP_NON_MODAL);
  gboolean is_move =
      (context->commands.motion_words & SWARF_XY_WORDS) != 0 && (non_modal == NULL || non_modal->tenths != SWARF_G53);
  gboolean has_signs = (block->words & SWARF_POLAR_WORDS) != 0;
  context->polar_words.given = 0;
  if (has_signs && !is_move)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("Polar coordinates (@, ^) are only for moves, and not with G53"));
  if (!has_signs && !(is_move && context->modes.polar.is_on))
    return TRUE;
  if (!has_signs && context->modes.plane != SWARF_PLANE_XY)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("Polar coordinates (G16) need the plane G17"));

  const char *letters = has_signs ? "@^" : "XY";
  context->polar_is_about_origin = has_signs;
  context->polar_words = (SwarfCoordinates){
    .given = swarf_block_has (block, letters[RADIUS]) << RADIUS | swarf_block_has (block, letters[ANGLE]) << ANGLE,
    .values = { { swarf_block_get (block, letters[RADIUS]) * swarf_context_get_mm_per_unit (context),
                  swarf_block_get (block, letters[ANGLE]) } },
  };
  SwarfPoint at = get_programmed_position (context);
  return swarf_polar_repeat (context, &at, error);
}

static gboolean run_polar_on (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfPoint pole = get_programmed_position (context);
  context->modes.polar = (SwarfPolar){ TRUE, pole.axis[SWARF_AXIS_X], pole.axis[SWARF_AXIS_Y] };
  context->state_changed = TRUE;
  return TRUE;
}

static gboolean run_polar_off (SwarfContext *context, const SwarfCode *code, GError **error) {
  SWARF_SET_MODE (context, polar.is_on, FALSE);
  return TRUE;
}

const SwarfCode swarf_polar_codes[] = {
  { 'G', 150, SWARF_GROUP_POLAR, run_polar_off },
  { 'G', 160, SWARF_GROUP_POLAR, run_polar_on },
  { '@', 0, SWARF_GROUP_POLAR_WORDS, run_polar_words },
  { 0 },
};
