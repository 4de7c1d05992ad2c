/* The codes that say how later lines are read: feed, plane, units, distance, corners, retracts and overrides. */
#include <glib/gi18n-lib.h>

#include "core/gcode/swarf-context.h"

/* For the modes that are a flag or an enum. */
#define SET_MODE(context, mode, new_value)                                                                             \
  G_STMT_START {                                                                                                       \
    (context)->state_changed |= (int)(context)->modes.mode != (new_value);                                             \
    (context)->modes.mode = (new_value);                                                                               \
  }                                                                                                                    \
  G_STMT_END

static gboolean run_feed (SwarfContext *context, const SwarfCode *code, GError **error) {
  return swarf_block_get_unsigned (&context->block, 'F', &context->modes.feed_word, error);
}

static gboolean run_plane (SwarfContext *context, const SwarfCode *code, GError **error) {
  SET_MODE (context, plane, code->value);
  return TRUE;
}

/* The feed keeps its speed. An F on this very line has already run, so LinuxCNC reads it in the old units; that is
 * hardly ever meant, and is followed only for a job that asks for that dialect by name. */
static gboolean run_units (SwarfContext *context, const SwarfCode *code, GError **error) {
  double old_mm_per_unit = swarf_context_get_mm_per_unit (context);
  if (context->modes.inches == code->value)
    return TRUE;
  SET_MODE (context, inches, code->value);
  gboolean has_feed = swarf_block_has (&context->block, 'F');
  if (has_feed && context->job.dialect != SWARF_DIALECT_LINUXCNC)
    return TRUE;
  context->modes.feed_word *= old_mm_per_unit / swarf_context_get_mm_per_unit (context);
  if (has_feed)
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                 _ ("As in LinuxCNC, %s is read in the units from before %s. Put it on the next line"),
                                 swarf_block_word_to_text (&context->block, SWARF_WORD ('F')).text,
                                 swarf_code_to_text (code).text);
  return TRUE;
}

static gboolean run_distance (SwarfContext *context, const SwarfCode *code, GError **error) {
  SET_MODE (context, incremental, code->value);
  return TRUE;
}

static gboolean run_centre_distance (SwarfContext *context, const SwarfCode *code, GError **error) {
  SET_MODE (context, absolute_centres, code->value);
  return TRUE;
}

/* Q lets LinuxCNC merge short moves. P alone bounds how far the path may stray here, so Q is only checked. */
static gboolean run_corner (SwarfContext *context, const SwarfCode *code, GError **error) {
  double tolerance = 0.0;
  double merge_tolerance = 0.0;
  if (code->value == SWARF_CORNER_BLEND && (!swarf_block_get_unsigned (&context->block, 'P', &tolerance, error) ||
                                            !swarf_block_get_unsigned (&context->block, 'Q', &merge_tolerance, error)))
    return FALSE;
  double tolerance_mm = tolerance * swarf_context_get_mm_per_unit (context);
  context->state_changed |= context->modes.tolerance_mm != tolerance_mm;
  context->modes.tolerance_mm = tolerance_mm;
  SET_MODE (context, corner, code->value);
  return TRUE;
}

static gboolean run_retract (SwarfContext *context, const SwarfCode *code, GError **error) {
  SET_MODE (context, retracts_to_start, code->value);
  return TRUE;
}

static gboolean run_override (SwarfContext *context, const SwarfCode *code, GError **error) {
  SET_MODE (context, ignores_override, code->value);
  return TRUE;
}

/* With these, G70 and G71 are a lathe's finishing and roughing cycles. */
#define LATHE_CYCLE_WORDS (SWARF_WORD ('P') | SWARF_WORD ('Q') | SWARF_WORD ('U'))

const SwarfCode swarf_mode_codes[] = {
  { 'F', 0, SWARF_GROUP_FEED, run_feed },
  { 'G', 170, SWARF_GROUP_PLANE, run_plane, SWARF_PLANE_XY },
  { 'G', 180, SWARF_GROUP_PLANE, run_plane, SWARF_PLANE_XZ },
  { 'G', 190, SWARF_GROUP_PLANE, run_plane, SWARF_PLANE_YZ },
  { 'G', 200, SWARF_GROUP_UNITS, run_units, TRUE },
  { 'G', 210, SWARF_GROUP_UNITS, run_units, FALSE },
  { 'G', 700, SWARF_GROUP_UNITS, run_units, TRUE, .refuses = LATHE_CYCLE_WORDS },
  { 'G', 710, SWARF_GROUP_UNITS, run_units, FALSE, .refuses = LATHE_CYCLE_WORDS },
  { 'G', 610, SWARF_GROUP_CORNER, run_corner, SWARF_CORNER_EXACT_PATH },
  { 'G', 611, SWARF_GROUP_CORNER, run_corner, SWARF_CORNER_EXACT_STOP },
  { 'G', 640, SWARF_GROUP_CORNER, run_corner, SWARF_CORNER_BLEND, .takes = SWARF_WORD ('P') | SWARF_WORD ('Q') },
  { 'G', 900, SWARF_GROUP_DISTANCE, run_distance, FALSE },
  { 'G', 910, SWARF_GROUP_DISTANCE, run_distance, TRUE },
  { 'G', 901, SWARF_GROUP_CENTRE_DISTANCE, run_centre_distance, TRUE },
  { 'G', 911, SWARF_GROUP_CENTRE_DISTANCE, run_centre_distance, FALSE },
  { 'G', 980, SWARF_GROUP_RETRACT, run_retract, TRUE },
  { 'G', 990, SWARF_GROUP_RETRACT, run_retract, FALSE },
  { 'M', 480, SWARF_GROUP_OVERRIDE, run_override, FALSE },
  { 'M', 490, SWARF_GROUP_OVERRIDE, run_override, TRUE },

  /* Posts begin by cancelling modes that cannot be on here. */
  { 'G', 80, SWARF_GROUP_DIAMETER },
  { 'G', 150, SWARF_GROUP_POLAR },
  { 'G', 400, SWARF_GROUP_COMPENSATION },
  { 'G', 500, SWARF_GROUP_SCALING, .refuses = SWARF_WORD ('S') | SWARF_AXIS_WORDS },
  { 'G', 690, SWARF_GROUP_ROTATION },
  { 'G', 940, SWARF_GROUP_FEED_MODE },
  { 'G', 970, SWARF_GROUP_SPINDLE_MODE },
  { 0 },
};
