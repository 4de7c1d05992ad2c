/* Threads: G33, G33.1 and the lathe's threading cycle G76. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-sync.h"

#define MAX_PASSES 10000
#define MAX_SLIDE_DEG 89.0
/* The bits of G76's L. */
#define TAPER_IN 1U
#define TAPER_OUT 2U

/* In programmed coordinates, with X as a radius. A depth is measured from the peak of the thread. */
typedef struct {
  SwarfContext *context;
  GError **error;
  SwarfPoint start; /* Of the drive line. */
  double end_z_mm;
  double along, inward; /* +1 or -1: the way of a pass in Z, and the way into the metal in X. */
  double pitch_mm;
  double gap_mm; /* From the drive line to the peak. */
  double first_depth_mm, full_depth_mm;
  double degression;
  double slide; /* Along Z for each mm of depth. */
  double taper_mm;
  guint tapers;
  guint n_spring_passes;
  gboolean returns_on_drive_line;
} Thread;

static gboolean read_positive (const SwarfContext *context, char letter, double *length_mm, GError **error) {
  *length_mm = swarf_block_get (&context->block, letter) * swarf_context_get_mm_per_unit (context);
  if (*length_mm <= 0.0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s must be above zero"),
                       swarf_block_word_to_text (&context->block, SWARF_WORD (letter)).text);
  return TRUE;
}

static gboolean check_has_words (const SwarfContext *context, const SwarfCode *code, const char *letters,
                                 GError **error) {
  for (const char *letter = letters; *letter != '\0'; letter++)
    if (!swarf_block_has (&context->block, *letter))
      return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s needs the word %c"), swarf_code_to_text (code).text,
                         *letter);
  return TRUE;
}

static gboolean read_pitch (SwarfContext *context, const SwarfCode *code, double *pitch_mm, GError **error) {
  context->modes.motion_tenths = code->tenths;
  return check_has_words (context, code, "K", error) && read_positive (context, 'K', pitch_mm, error);
}

static gboolean run_follow_spindle (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfMove move = { SWARF_MOVE_FEED, context->position, swarf_context_read_target (context) };
  double pitch_mm = 0.0;
  return read_pitch (context, code, &pitch_mm, error) && swarf_sync_queue_move (context, &move, pitch_mm, error);
}

static gboolean run_rigid_tap (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfPoint bottom = swarf_context_read_target (context);
  SwarfMove in = { SWARF_MOVE_FEED, context->position, bottom, .corner = SWARF_CORNER_EXACT_PATH, .tap = SWARF_TAP_IN };
  SwarfMove out = { SWARF_MOVE_FEED, bottom, context->position, .corner = SWARF_CORNER_EXACT_PATH,
                    .tap = SWARF_TAP_OUT };
  double rpm = context->modes.spindle.rpm;
  double speed_up = swarf_block_has (&context->block, 'I') ? swarf_block_get (&context->block, 'I') : 1.0;
  double pitch_mm = 0.0;
  if (speed_up < 1.0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("I multiplies the speed on the way out, and must be 1 or more"));
  if (!read_pitch (context, code, &pitch_mm, error) || !swarf_sync_queue_move (context, &in, pitch_mm, error))
    return FALSE;
  context->modes.spindle.rpm = rpm * speed_up;
  swarf_sync_reverse_spindle (context);
  if (!swarf_sync_queue_move (context, &out, pitch_mm, error))
    return FALSE;
  context->modes.spindle.rpm = rpm;
  swarf_sync_reverse_spindle (context);
  return TRUE;
}

/* I, J and K are diameters wherever X is. */
static double get_radius_mm_per_word (const SwarfContext *context) {
  return swarf_context_get_mm_per_unit (context) / (context->modes.x_is_diameter ? 2.0 : 1.0);
}

/* A negative I can only be a distance from the drive line. */
static gboolean read_peak (Thread *self) {
  double word_mm = swarf_block_get (&self->context->block, 'I') * get_radius_mm_per_word (self->context);
  double x_mm = self->start.axis[SWARF_AXIS_X];
  const SwarfRules *rules = swarf_context_settle (self->context, "G76");
  if (rules->threading == SWARF_THREADING_OTHER)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM,
                       _ ("Mach3's form of G76 is not supported: have the CAM program write each pass as G33"));
  gboolean is_by_position = rules->threading == SWARF_THREADING_BY_POSITION;
  if (is_by_position && self->context->modes.plane != SWARF_PLANE_XZ)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("G76 needs the plane of G18"));
  double to_peak_mm =
      is_by_position && word_mm > 0.0 ? (x_mm < -SWARF_ROUNDING_NOISE ? -word_mm : word_mm) - x_mm : word_mm;
  if (fabs (to_peak_mm) < SWARF_ROUNDING_NOISE)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM,
                       _ ("The tool starts on the peak of the thread (I), so nothing shows which side to cut"));
  self->gap_mm = fabs (to_peak_mm);
  self->inward = copysign (1.0, to_peak_mm);
  self->returns_on_drive_line = is_by_position;
  return TRUE;
}

static gboolean read_depths (Thread *self) {
  const SwarfContext *context = self->context;
  const SwarfBlock *block = &context->block;
  if (!read_positive (context, 'J', &self->first_depth_mm, self->error) ||
      !read_positive (context, 'K', &self->full_depth_mm, self->error))
    return FALSE;
  self->first_depth_mm = swarf_block_get (block, 'J') * get_radius_mm_per_word (context);
  self->full_depth_mm = swarf_block_get (block, 'K') * get_radius_mm_per_word (context);
  self->degression = swarf_block_has (block, 'R') ? swarf_block_get (block, 'R') : 1.0;
  self->slide = tan (swarf_block_get (block, 'Q') * G_PI / 180.0);
  if (self->first_depth_mm > self->full_depth_mm)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The first cut (J) is deeper than the thread (K)"));
  if (self->degression < 1.0)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The depth degression (R) must be 1 or more"));
  if (fabs (swarf_block_get (block, 'Q')) > MAX_SLIDE_DEG)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The slide angle (Q) must be from -89 to 89 degrees"));
  if (pow (self->full_depth_mm / self->first_depth_mm, self->degression) > MAX_PASSES)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM,
                       _ ("The thread needs more than %u passes: make J larger or R smaller"), MAX_PASSES);
  return swarf_block_get_whole (block, 'H', 0, MAX_PASSES, &self->n_spring_passes, self->error);
}

static gboolean read_length (Thread *self) {
  SwarfContext *context = self->context;
  SwarfPoint end = swarf_frame_to_programmed (swarf_context_get_frame (context), swarf_context_read_target (context));
  double length_mm = end.axis[SWARF_AXIS_Z] - self->start.axis[SWARF_AXIS_Z];
  self->end_z_mm = end.axis[SWARF_AXIS_Z];
  self->along = copysign (1.0, length_mm);
  if (!swarf_block_get_whole (&context->block, 'L', 0, TAPER_IN | TAPER_OUT, &self->tapers, self->error) ||
      !swarf_block_get_unsigned (&context->block, 'E', &self->taper_mm, self->error))
    return FALSE;
  self->taper_mm *= swarf_context_get_mm_per_unit (context);
  if (self->taper_mm == 0.0)
    self->tapers = 0;
  if (self->taper_mm > fabs (length_mm) / 2.0 + SWARF_ROUNDING_NOISE)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("The taper (E) is longer than half the thread"));
  double tapers_mm = __builtin_popcount (self->tapers) * self->taper_mm;
  if (fabs (length_mm) < SWARF_ROUNDING_NOISE ||
      fabs (length_mm) + SWARF_ROUNDING_NOISE < self->full_depth_mm * self->slide + tapers_mm)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM,
                       _ ("The thread is too short: Z leaves no length for a pass to cut"));
  return TRUE;
}

static SwarfMove plan (const Thread *self, SwarfMoveKind kind, double depth_mm, double z_mm) {
  SwarfContext *context = self->context;
  SwarfCoordinates coordinates = { 1U << SWARF_AXIS_X | 1U << SWARF_AXIS_Z };
  coordinates.values.axis[SWARF_AXIS_X] = self->start.axis[SWARF_AXIS_X] + self->inward * (self->gap_mm + depth_mm);
  coordinates.values.axis[SWARF_AXIS_Z] = z_mm;
  SwarfPoint to = swarf_frame_locate (swarf_context_get_frame (context), &context->position, &coordinates, FALSE);
  return (SwarfMove){ kind, context->position, to };
}

static gboolean rapid (const Thread *self, double depth_mm, double z_mm) {
  SwarfMove move = plan (self, SWARF_MOVE_RAPID, depth_mm, z_mm);
  move.corner = SWARF_CORNER_EXACT_PATH;
  return swarf_context_queue_move (self->context, &move, self->error);
}

static gboolean cut (const Thread *self, double depth_mm, double z_mm, double pitch_mm) {
  SwarfMove move = plan (self, SWARF_MOVE_FEED, depth_mm, z_mm);
  return swarf_sync_queue_move (self->context, &move, pitch_mm, self->error);
}

/* A taper rises by the full depth, at the pitch along its slope that keeps the thread's pitch along Z. */
static gboolean cut_pass (const Thread *self, double depth_mm) {
  double raised_mm = depth_mm - self->full_depth_mm;
  double clear_mm = (self->returns_on_drive_line ? 0.0 : raised_mm) - self->gap_mm;
  double start_z_mm = self->start.axis[SWARF_AXIS_Z] + self->along * depth_mm * self->slide;
  double end_z_mm = self->end_z_mm + self->along * raised_mm * self->slide;
  double taper_z_mm = self->along * self->taper_mm;
  double taper_pitch_mm = self->tapers != 0 ? self->pitch_mm * hypot (1.0, self->full_depth_mm / self->taper_mm) : 0.0;

  if (!rapid (self, clear_mm, start_z_mm))
    return FALSE;
  gboolean is_in = self->tapers & TAPER_IN ? cut (self, raised_mm, start_z_mm, taper_pitch_mm) &&
                                                 cut (self, depth_mm, start_z_mm + taper_z_mm, taper_pitch_mm)
                                           : rapid (self, depth_mm, start_z_mm);
  if (!is_in)
    return FALSE;
  gboolean is_cut = self->tapers & TAPER_OUT ? cut (self, depth_mm, end_z_mm - taper_z_mm, self->pitch_mm) &&
                                                   cut (self, raised_mm, end_z_mm, taper_pitch_mm)
                                             : cut (self, depth_mm, end_z_mm, self->pitch_mm);
  return is_cut && rapid (self, clear_mm, end_z_mm);
}

/* Pass n goes to J n^(1/R). Where one of them meets K, rounding may leave LinuxCNC an extra pass. A job that asks for
 * that dialect by name gets it too, so the test is made in the same way: from the drive line, in the program's units.
 */
static gboolean is_short_of_full_depth (const Thread *self, guint pass) {
  const SwarfBlock *block = &self->context->block;
  double gap = fabs (swarf_block_get (block, 'I'));
  double slack = self->context->job.dialect == SWARF_DIALECT_LINUXCNC ? 0.0 : SWARF_ROUNDING_NOISE;
  return gap + swarf_block_get (block, 'J') * pow (pass, 1.0 / self->degression) + slack <
         gap + swarf_block_get (block, 'K');
}

static gboolean run_thread_cycle (SwarfContext *context, const SwarfCode *code, GError **error) {
  Thread thread = { context, error, swarf_frame_to_programmed (swarf_context_get_frame (context), context->position) };
  SwarfWords other_axes = context->commands.motion_words & SWARF_AXIS_WORDS & ~SWARF_WORD ('Z');
  context->modes.motion_tenths = code->tenths;
  if (other_axes != 0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("G76 with %s is not supported: it has that form on other controls"),
                       swarf_block_word_to_text (&context->block, other_axes).text);
  if (!check_has_words (context, code, "PZIJK", error) || !read_positive (context, 'P', &thread.pitch_mm, error) ||
      !read_peak (&thread) || !read_depths (&thread) || !read_length (&thread))
    return FALSE;
  for (guint pass = 1; pass <= MAX_PASSES && is_short_of_full_depth (&thread, pass); pass++)
    if (!cut_pass (&thread, thread.first_depth_mm * pow (pass, 1.0 / thread.degression)))
      return FALSE;
  for (guint i = 0; i <= thread.n_spring_passes; i++)
    if (!cut_pass (&thread, thread.full_depth_mm))
      return FALSE;
  return TRUE;
}

#define SYNC_WORDS (SWARF_AXIS_WORDS | SWARF_WORD ('K'))
#define CYCLE_WORDS                                                                                                    \
  (SWARF_AXIS_WORDS | SWARF_CENTRE_WORDS | SWARF_WORD ('P') | SWARF_WORD ('R') | SWARF_WORD ('Q') | SWARF_WORD ('H') | \
   SWARF_WORD ('E') | SWARF_WORD ('L'))

/* Other controls give the pitch of G33 as F. */
const SwarfCode swarf_thread_codes[] = {
  { 'G', 330, SWARF_GROUP_MOTION, run_follow_spindle, .takes = SYNC_WORDS, .needs = SWARF_AXIS_WORDS,
    .refuses = SWARF_WORD ('F') },
  { 'G', 331, SWARF_GROUP_MOTION, run_rigid_tap, .takes = SYNC_WORDS | SWARF_WORD ('I'), .needs = SWARF_AXIS_WORDS,
    .refuses = SWARF_WORD ('F') },
  { 'G', 760, SWARF_GROUP_MOTION, run_thread_cycle, .takes = CYCLE_WORDS },
  { 0 },
};
