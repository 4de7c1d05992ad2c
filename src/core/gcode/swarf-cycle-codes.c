/* Drilling, tapping and boring: G73, G74 and G81 to G89. This file reads their words and goes from hole to hole;
 * swarf-hole.c has what each does there. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-hole.h"
#include "core/gcode/swarf-polar.h"

/* Both bound the operations of one line, which are all in memory at once. */
#define MAX_REPEATS 10000
#define MAX_PECKS 20000
#define CENTRE_LETTERS "IJK"
#define WORD_STEPS_PER_UNIT 1e9

typedef enum {
  DRILL,
  DRILL_AND_DWELL,
  PECK,
  BREAK_CHIPS,
  TAP_RIGHT,
  TAP_LEFT,
  REAM,
  BORE_AND_STOP,
  BACK_BORE,
  BORE_AND_PAUSE,
  BORE_AND_FEED_OUT,
} Kind;

#define TURNING_CLOCKWISE (1U << SWARF_SPINDLE_CLOCKWISE)
#define TURNING_ANTICLOCKWISE (1U << SWARF_SPINDLE_ANTICLOCKWISE)
#define TURNING (TURNING_CLOCKWISE | TURNING_ANTICLOCKWISE)

static const struct {
  gboolean (*cut) (SwarfHole *hole);
  SwarfWords first_words; /* Beside R and the bottom, those that the first hole needs. */
  guint spindle;          /* A bit for each direction that will do. 0: it may be off. */
} kinds[] = {
  [DRILL] = { swarf_hole_drill },
  [DRILL_AND_DWELL] = { swarf_hole_drill, SWARF_WORD ('P') },
  [PECK] = { swarf_hole_peck, SWARF_WORD ('Q') },
  [BREAK_CHIPS] = { swarf_hole_break_chips, SWARF_WORD ('Q') },
  [TAP_RIGHT] = { swarf_hole_tap, 0, TURNING_CLOCKWISE },
  [TAP_LEFT] = { swarf_hole_tap, 0, TURNING_ANTICLOCKWISE },
  [REAM] = { swarf_hole_ream },
  [BORE_AND_STOP] = { swarf_hole_bore_and_stop, SWARF_WORD ('P'), TURNING },
  [BACK_BORE] = { swarf_hole_back_bore, SWARF_CENTRE_WORDS, TURNING },
  [BORE_AND_PAUSE] = { swarf_hole_bore_and_pause, SWARF_WORD ('P'), TURNING },
  [BORE_AND_FEED_OUT] = { swarf_hole_bore_and_feed_out, SWARF_WORD ('P') },
};

static gboolean run_cycle (SwarfContext *context, const SwarfCode *code, GError **error);

static gboolean check_state (const SwarfHole *hole) {
  SwarfContext *context = hole->context;
  guint directions = kinds[hole->code->value].spindle;
  if (context->modes.feed_mode == SWARF_FEED_INVERSE_TIME)
    return swarf_fail (hole->error, SWARF_ERROR_PROGRAM, _ ("%s cannot be used with inverse time (G93)"),
                       swarf_code_to_text (hole->code).text);
  if (directions != 0 && (directions & (1U << context->modes.spindle.direction)) == 0)
    return swarf_fail (hole->error, SWARF_ERROR_PROGRAM,
                       directions == TURNING             ? _ ("%s needs the spindle to be turning (M3 or M4)")
                       : directions == TURNING_CLOCKWISE ? _ ("%s needs the spindle to turn clockwise (M3)")
                                                         : _ ("%s needs the spindle to turn anticlockwise (M4)"),
                       swarf_code_to_text (hole->code).text);
  SwarfPoint target = swarf_context_read_target (context);
  for (int axis = SWARF_N_LINEAR_AXES; axis < SWARF_N_AXES; axis++)
    if (target.axis[axis] != context->position.axis[axis])
      return swarf_fail (hole->error, SWARF_ERROR_PROGRAM,
                         swarf_roles_is_linear (context->job.profile, axis)
                             ? _ ("%s cannot move the %c axis: do that on a line before")
                             : _ ("%s cannot turn the %c axis: do that on a line before"),
                         swarf_code_to_text (hole->code).text, SWARF_AXIS_LETTERS[axis]);
  if ((context->block.words & (SWARF_WORD ('A') | SWARF_WORD ('B') | SWARF_WORD ('C'))) != 0 &&
      (context->block.words & (SWARF_WORD ('X') | SWARF_WORD ('Y') | SWARF_WORD ('Z'))) == 0)
    return swarf_fail (hole->error, SWARF_ERROR_PROGRAM, _ ("%s needs X, Y or Z"),
                       swarf_code_to_text (hole->code).text);
  return TRUE;
}

/* The words last while the code and the plane stay. The height before the first hole outlasts a change of cycle. */
static gboolean begin_series (const SwarfHole *hole) {
  const SwarfBlock *block = &hole->context->block;
  SwarfModes *modes = &hole->context->modes;
  gboolean is_same_plane = modes->cycle.plane == modes->plane;
  if (is_same_plane && modes->motion_tenths == hole->code->tenths)
    return TRUE;

  char bottom_letter = SWARF_AXIS_LETTERS[hole->normal];
  SwarfWords missing = kinds[hole->code->value].first_words & ~block->words;
  if (!swarf_block_has (block, 'R') || !swarf_block_has (block, bottom_letter))
    return swarf_fail (hole->error, SWARF_ERROR_PROGRAM, _ ("%s needs R and %c for its first hole"),
                       swarf_code_to_text (hole->code).text, bottom_letter);
  if (missing != 0)
    return swarf_fail (hole->error, SWARF_ERROR_PROGRAM, _ ("%s needs the word %c for its first hole"),
                       swarf_code_to_text (hole->code).text, swarf_words_get_first (missing));
  gboolean goes_on = is_same_plane && swarf_code_find ('G', modes->motion_tenths)->run == run_cycle;
  modes->cycle = (SwarfCycle){ modes->plane, goes_on ? modes->cycle.start_mm : hole->at.axis[hole->normal] };
  modes->motion_tenths = hole->code->tenths;
  return TRUE;
}

static gboolean read_words (const SwarfHole *hole) {
  SwarfContext *context = hole->context;
  const SwarfBlock *block = &context->block;
  SwarfCycle *cycle = &context->modes.cycle;
  double mm_per_unit = swarf_context_get_mm_per_unit (context);
  SwarfCoordinates axes = swarf_context_read_coordinates (context, SWARF_AXIS_LETTERS);
  if (swarf_coordinates_has (&axes, hole->normal))
    cycle->bottom_mm = axes.values.axis[hole->normal];
  if (swarf_block_has (block, 'R'))
    cycle->r_mm = swarf_block_get (block, 'R') * mm_per_unit;
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    if (swarf_block_has (block, CENTRE_LETTERS[axis]))
      cycle->back_bore_mm[axis] = swarf_block_get (block, CENTRE_LETTERS[axis]) * mm_per_unit;
  if ((context->commands.motion_words & SWARF_WORD ('Q')) != 0) {
    if (swarf_block_get (block, 'Q') <= 0.0)
      return swarf_fail (hole->error, SWARF_ERROR_PROGRAM, _ ("The depth of a peck (Q) must be above zero"));
    cycle->peck_mm = swarf_block_get (block, 'Q') * mm_per_unit;
  }
  return (context->commands.motion_words & SWARF_WORD ('P')) == 0 ||
         swarf_block_get_unsigned (block, 'P', &cycle->dwell_s, hole->error);
}

/* The height that G98 goes back to and that R is measured from under G91. */
static double settle_start_mm (const SwarfHole *hole) {
  const SwarfModes *modes = &hole->context->modes;
  double first_mm = modes->cycle.start_mm;
  double now_mm = hole->at.axis[hole->normal];
  gboolean matters = modes->incremental || modes->retracts_to_start ||
                     MIN (first_mm, now_mm) < modes->cycle.r_mm - SWARF_ROUNDING_NOISE;
  gboolean both_mean_r =
      !modes->incremental && first_mm <= modes->cycle.r_mm && now_mm <= modes->cycle.r_mm + SWARF_ROUNDING_NOISE;
  if (!matters || both_mean_r || fabs (first_mm - now_mm) < SWARF_ROUNDING_NOISE)
    return first_mm;
  const SwarfRules *rules = swarf_context_settle (hole->context, swarf_code_to_text (hole->code).text);
  return rules->cycle_starts_each_line ? now_mm : first_mm;
}

static gboolean find_heights (SwarfHole *hole, double start_mm) {
  const SwarfModes *modes = &hole->context->modes;
  hole->r_mm = modes->cycle.r_mm + (modes->incremental ? start_mm : 0.0);
  hole->bottom_mm = modes->cycle.bottom_mm + (modes->incremental ? hole->r_mm : 0.0);
  hole->retract_mm = modes->retracts_to_start ? MAX (start_mm, hole->r_mm) : hole->r_mm;
  if (hole->bottom_mm > hole->r_mm)
    return swarf_fail (hole->error, SWARF_ERROR_PROGRAM,
                       _ ("The bottom of the hole (%c) is above where the feed begins (R)"),
                       SWARF_AXIS_LETTERS[hole->normal]);
  return TRUE;
}

/* The number as the program wrote it. */
static double to_word (const SwarfHole *hole, double length_mm) {
  return rint (length_mm / swarf_context_get_mm_per_unit (hole->context) * WORD_STEPS_PER_UNIT) / WORD_STEPS_PER_UNIT;
}

/* Where Q divides the depth evenly, rounding leaves LinuxCNC a last peck of no depth in some holes. A job that asks
 * for that dialect by name gets it too, so the count is made in the same way: by subtraction, in the program's units.
 */
static gboolean count_pecks (SwarfHole *hole, guint n_repeats, double start_mm) {
  const SwarfModes *modes = &hole->context->modes;
  if (modes->cycle.peck_mm == 0.0)
    return TRUE;
  double peck = to_word (hole, modes->cycle.peck_mm);
  double depth = to_word (hole, modes->cycle.r_mm) + (modes->incremental ? to_word (hole, start_mm) : 0.0);
  double bottom = to_word (hole, modes->cycle.bottom_mm) + (modes->incremental ? depth : 0.0);
  double slack = hole->context->job.dialect == SWARF_DIALECT_LINUXCNC ? 0.0 : SWARF_ROUNDING_NOISE;
  for (hole->n_pecks = 1; hole->n_pecks * n_repeats <= MAX_PECKS; hole->n_pecks++) {
    depth -= peck;
    if (depth <= bottom + slack)
      return TRUE;
  }
  return swarf_fail (hole->error, SWARF_ERROR_PROGRAM, _ ("The line needs more than %u pecks: make Q larger"),
                     MAX_PECKS);
}

static gboolean go_to_next_hole (SwarfHole *hole) {
  SwarfContext *context = hole->context;
  double height_mm = hole->at.axis[hole->normal];
  hole->at = swarf_frame_to_programmed (swarf_context_get_frame (context), swarf_context_read_target (context));
  /* With slack, because a tool that stopped at R has been to machine coordinates and back. */
  gboolean is_above_r = height_mm > hole->r_mm + SWARF_ROUNDING_NOISE;
  return swarf_hole_rapid (hole, is_above_r ? height_mm : hole->retract_mm) && swarf_hole_rapid (hole, hole->r_mm);
}

static gboolean run_cycle (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfHole hole = { context, code, error, swarf_context_get_plane (context)->normal,
                     swarf_frame_to_programmed (swarf_context_get_frame (context), context->position) };
  guint n_repeats = 1;
  if (!check_state (&hole) || !begin_series (&hole) || !read_words (&hole) ||
      !swarf_block_get_whole (&context->block, 'L', 1, MAX_REPEATS, &n_repeats, error))
    return FALSE;
  double start_mm = settle_start_mm (&hole);
  if (!find_heights (&hole, start_mm) || !count_pecks (&hole, n_repeats, start_mm))
    return FALSE;
  if (start_mm < hole.r_mm - SWARF_ROUNDING_NOISE && !swarf_hole_rapid (&hole, hole.r_mm))
    return FALSE;
  for (guint i = 0; i < n_repeats; i++)
    if ((i > 0 && !swarf_polar_repeat (context, &hole.at, error)) || !go_to_next_hole (&hole) ||
        !kinds[code->value].cut (&hole))
      return FALSE;
  return TRUE;
}

#define CYCLE(tenths, kind, words)                                                                                     \
  {                                                                                                                    \
    'G', tenths, SWARF_GROUP_MOTION, run_cycle, kind,                                                                  \
        .takes = SWARF_AXIS_WORDS | SWARF_WORD ('R') | SWARF_WORD ('L') | (words), .needs = SWARF_AXIS_WORDS,          \
        .idle = SWARF_WORD ('P')                                                                                       \
  }

const SwarfCode swarf_cycle_codes[] = {
  CYCLE (730, BREAK_CHIPS, SWARF_WORD ('Q')),
  CYCLE (740, TAP_LEFT, SWARF_WORD ('P')),
  CYCLE (810, DRILL, 0),
  CYCLE (820, DRILL_AND_DWELL, SWARF_WORD ('P')),
  CYCLE (830, PECK, SWARF_WORD ('Q')),
  CYCLE (840, TAP_RIGHT, SWARF_WORD ('P')),
  CYCLE (850, REAM, 0),
  CYCLE (860, BORE_AND_STOP, SWARF_WORD ('P')),
  CYCLE (870, BACK_BORE, SWARF_CENTRE_WORDS),
  CYCLE (880, BORE_AND_PAUSE, SWARF_WORD ('P')),
  CYCLE (890, BORE_AND_FEED_OUT, SWARF_WORD ('P')),
  { 0 },
};
