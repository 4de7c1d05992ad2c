/* The codes that say how later lines are read: plane, units, diameters, distance, corners and retracts. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"

static gboolean run_plane (SwarfContext *context, const SwarfCode *code, GError **error) {
  SWARF_SET_MODE (context, plane, code->value);
  return TRUE;
}

static gboolean refuse_lathe_cycle (SwarfContext *context, const SwarfCode *code, GError **error) {
  return swarf_fail (error, SWARF_ERROR_PROGRAM,
                     _ ("%s is a lathe's roughing or finishing cycle here, which is not supported. Have the CAM "
                        "program write the passes as plain moves"),
                     swarf_code_to_text (code).text);
}

/* The feed keeps its speed. An F on this very line has already run, so LinuxCNC reads it in the old units; that is
 * hardly ever meant, and is followed only for a job that asks for that dialect by name. */
static gboolean run_units (SwarfContext *context, const SwarfCode *code, GError **error) {
  double old_mm_per_unit = swarf_context_get_mm_per_unit (context);
  if (context->commands.spare_words & code->may_take)
    return refuse_lathe_cycle (context, code, error);
  if (context->modes.inches == code->value)
    return TRUE;
  SWARF_SET_MODE (context, inches, code->value);
  gboolean has_feed = swarf_block_has (&context->block, 'F');
  if (context->modes.feed_mode == SWARF_FEED_INVERSE_TIME ||
      (has_feed && context->job.dialect != SWARF_DIALECT_LINUXCNC))
    return TRUE;
  context->modes.feed_word *= old_mm_per_unit / swarf_context_get_mm_per_unit (context);
  if (has_feed)
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                 _ ("As in LinuxCNC, %s is read in the units from before %s. Put it on the next line"),
                                 swarf_block_word_to_text (&context->block, SWARF_WORD ('F')).text,
                                 swarf_code_to_text (code).text);
  return TRUE;
}

static gboolean run_diameter (SwarfContext *context, const SwarfCode *code, GError **error) {
  SWARF_SET_MODE (context, x_is_diameter, code->value);
  return TRUE;
}

static gboolean run_distance (SwarfContext *context, const SwarfCode *code, GError **error) {
  SWARF_SET_MODE (context, incremental, code->value);
  return TRUE;
}

static gboolean run_centre_distance (SwarfContext *context, const SwarfCode *code, GError **error) {
  SWARF_SET_MODE (context, absolute_centres, code->value);
  return TRUE;
}

/* Q lets LinuxCNC merge short moves. P alone bounds how far the path may stray here, so Q is only checked.
 * Eding CNC's R, S, D and F tune its look-ahead; ours follows from the limits of the axes. */
static gboolean run_corner (SwarfContext *context, const SwarfCode *code, GError **error) {
  double tolerance = 0.0;
  double merge_tolerance = 0.0;
  if (code->value == SWARF_CORNER_BLEND && (!swarf_block_get_unsigned (&context->block, 'P', &tolerance, error) ||
                                            !swarf_block_get_unsigned (&context->block, 'Q', &merge_tolerance, error)))
    return FALSE;
  double tolerance_mm = tolerance * swarf_context_get_mm_per_unit (context);
  context->state_changed |= context->modes.tolerance_mm != tolerance_mm;
  context->modes.tolerance_mm = tolerance_mm;
  gboolean stops = code->value == SWARF_CORNER_EXACT_PATH && swarf_context_get_rules (context)->g61_stops;
  SWARF_SET_MODE (context, corner, stops ? SWARF_CORNER_EXACT_STOP : code->value);
  return TRUE;
}

static gboolean run_retract (SwarfContext *context, const SwarfCode *code, GError **error) {
  SWARF_SET_MODE (context, retracts_to_start, code->value);
  return TRUE;
}

static gboolean run_pallet_change (SwarfContext *context, const SwarfCode *code, GError **error) {
  if (swarf_context_settle_code (context, code)->m60_ends)
    context->has_ended = context->modes.leaves_outputs_on = TRUE;
  else
    swarf_context_queue_pause (context, SWARF_OP_PAUSE);
  return TRUE;
}

/* With these, G70 and G71 are a lathe's finishing and roughing cycles. */
#define LATHE_CYCLE_WORDS                                                                                              \
  (SWARF_WORD ('P') | SWARF_WORD ('Q') | SWARF_WORD ('U') | SWARF_WORD ('W') | SWARF_WORD ('D') | SWARF_WORD ('E') |   \
   SWARF_WORD ('I') | SWARF_WORD ('K') | SWARF_WORD ('R'))
#define LOOK_AHEAD_WORDS (SWARF_WORD ('R') | SWARF_WORD ('D'))

const SwarfCode swarf_mode_codes[] = {
  { 'G', 70, SWARF_GROUP_DIAMETER, run_diameter, TRUE },
  { 'G', 80, SWARF_GROUP_DIAMETER, run_diameter, FALSE },
  { 'G', 170, SWARF_GROUP_PLANE, run_plane, SWARF_PLANE_XY },
  { 'G', 180, SWARF_GROUP_PLANE, run_plane, SWARF_PLANE_XZ },
  { 'G', 190, SWARF_GROUP_PLANE, run_plane, SWARF_PLANE_YZ },
  { 'G', 200, SWARF_GROUP_UNITS, run_units, TRUE },
  { 'G', 210, SWARF_GROUP_UNITS, run_units, FALSE },
  { 'G', 700, SWARF_GROUP_UNITS, run_units, TRUE, .may_take = LATHE_CYCLE_WORDS },
  { 'G', 710, SWARF_GROUP_UNITS, run_units, FALSE, .may_take = LATHE_CYCLE_WORDS },
  { 'G', 711, SWARF_GROUP_UNITS, refuse_lathe_cycle, .may_take = LATHE_CYCLE_WORDS },
  { 'G', 712, SWARF_GROUP_UNITS, refuse_lathe_cycle, .may_take = LATHE_CYCLE_WORDS },
  { 'G', 720, SWARF_GROUP_UNITS, refuse_lathe_cycle, .may_take = LATHE_CYCLE_WORDS },
  { 'G', 721, SWARF_GROUP_UNITS, refuse_lathe_cycle, .may_take = LATHE_CYCLE_WORDS },
  { 'G', 722, SWARF_GROUP_UNITS, refuse_lathe_cycle, .may_take = LATHE_CYCLE_WORDS },
  { 'G', 610, SWARF_GROUP_CORNER, run_corner, SWARF_CORNER_EXACT_PATH },
  { 'G', 611, SWARF_GROUP_CORNER, run_corner, SWARF_CORNER_EXACT_STOP },
  { 'G', 640, SWARF_GROUP_CORNER, run_corner, SWARF_CORNER_BLEND, .takes = SWARF_WORD ('P') | SWARF_WORD ('Q'),
    .may_take = LOOK_AHEAD_WORDS },
  { 'G', 900, SWARF_GROUP_DISTANCE, run_distance, FALSE },
  { 'G', 910, SWARF_GROUP_DISTANCE, run_distance, TRUE },
  { 'G', 901, SWARF_GROUP_CENTRE_DISTANCE, run_centre_distance, TRUE },
  { 'G', 911, SWARF_GROUP_CENTRE_DISTANCE, run_centre_distance, FALSE },
  { 'G', 980, SWARF_GROUP_RETRACT, run_retract, TRUE },
  { 'G', 990, SWARF_GROUP_RETRACT, run_retract, FALSE },
  { 'M', 600, SWARF_GROUP_STOP, run_pallet_change },
  { 0 },
};
