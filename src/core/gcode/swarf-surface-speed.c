#include "core/gcode/swarf-surface-speed.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-feed.h"

/* A move is cut into parts over which the right speed changes by this share. Each has the speed of its middle. */
#define PART_CHANGE 0.02
#define SAMPLES_PER_PART 4.0
/* For one line, whose operations are all in memory at once. */
#define MAX_SAMPLES 100000
#define MAX_OPS 100000
/* Beyond this share, a change is made at rest, so that the job waits for the spindle. */
#define MAX_TRIM 0.05
#define STEPS_PER_RPM 1000.0

static double get_max_rpm (const SwarfContext *context) {
  double own_rpm = context->job.profile->spindle_max_rpm;
  return context->modes.surface.max_rpm > 0.0 ? MIN (context->modes.surface.max_rpm, own_rpm) : own_rpm;
}

/* rpm × radius, from  v = 2 π r × rpm / 60. */
static double get_rpm_mm (const SwarfModes *modes) {
  return modes->surface.speed_mm_s * (1.0 + modes->trim.speed) * 60.0 / (2.0 * G_PI);
}

/* Nearer to the centre than where the top speed is reached, it counts as there. */
static double get_radius_mm (SwarfContext *context, double machine_x_mm) {
  double radius_mm = fabs (machine_x_mm - swarf_context_get_frame (context)->zero.axis[SWARF_AXIS_X]);
  return MAX (radius_mm, MAX (get_rpm_mm (&context->modes) / get_max_rpm (context), SWARF_ROUNDING_NOISE));
}

static double get_radius_along (SwarfContext *context, const SwarfMove *move, double share) {
  return get_radius_mm (context, swarf_move_get_point (move, share).axis[SWARF_AXIS_X]);
}

/* Rounded, so that noise in the last digit is no change of speed. */
static double get_rpm_at (const SwarfContext *context, double radius_mm) {
  double rpm = round (get_rpm_mm (&context->modes) / radius_mm * STEPS_PER_RPM) / STEPS_PER_RPM;
  double min_rpm = MAX (context->job.profile->spindle.min_rpm, 1.0 / STEPS_PER_RPM);
  return context->modes.surface.speed_mm_s > 0.0 ? MIN (MAX (rpm, min_rpm), get_max_rpm (context)) : 0.0;
}

double swarf_surface_speed_get_rpm (SwarfContext *context) {
  return get_rpm_at (context, get_radius_mm (context, context->position.axis[SWARF_AXIS_X]));
}

static gboolean can_trim (const SwarfContext *context) {
  return (context->job.missing_abilities & SWARF_CAN_TRIM_SPINDLE) == 0;
}

static void queue_part (SwarfContext *context, SwarfMove part, double radius_mm) {
  SwarfSpindle *spindle = &context->modes.spindle;
  double rpm = get_rpm_at (context, radius_mm);
  if (fabs (rpm - spindle->rpm) > MAX_TRIM * rpm) {
    spindle->rpm = rpm;
    swarf_context_set_spindle (context, spindle->direction);
  } else if (can_trim (context)) {
    swarf_context_trim_spindle (context, rpm);
  }
  if (context->modes.feed_mode == SWARF_FEED_PER_TURN)
    part.feed = swarf_feed_get_speed (context, &part);
  swarf_context_queue (context, SWARF_OP_MOVE)->move = part;
}

/* A stop inside a cut would leave a mark, so the move has one speed: the one that is nowhere too fast. */
static void queue_whole (SwarfContext *context, const SwarfMove *move) {
  SwarfPoint min = move->from;
  SwarfPoint max = move->from;
  swarf_move_extend_box (move, &min, &max);
  double low_mm = get_radius_mm (context, min.axis[SWARF_AXIS_X]);
  double high_mm = get_radius_mm (context, max.axis[SWARF_AXIS_X]);
  queue_part (context, *move, MAX (low_mm, high_mm));
}

gboolean swarf_surface_speed_queue_move (SwarfContext *context, const SwarfMove *move, GError **error) {
  /* X changes by at most this much for each unit of the share. */
  double reach_mm = swarf_move_is_arc (move) ? swarf_move_get_length_mm (move)
                                             : fabs (move->to.axis[SWARF_AXIS_X] - move->from.axis[SWARF_AXIS_X]);
  if (!can_trim (context) || reach_mm == 0.0 || context->modes.surface.speed_mm_s == 0.0) {
    queue_whole (context, move);
    return TRUE;
  }
  double start = 0.0;
  double end = 0.0;
  double start_mm = get_radius_along (context, move, start);
  double end_mm = start_mm;
  for (guint n_samples = 0; end < 1.0; n_samples++) {
    if (n_samples == MAX_SAMPLES || context->n_ops > MAX_OPS)
      return swarf_fail (error, SWARF_ERROR_PROGRAM,
                         _ ("Under G96 this move changes the spindle speed too often. Split it, or use G97"));
    end = MIN (end + end_mm * PART_CHANGE / SAMPLES_PER_PART / reach_mm, 1.0);
    end_mm = get_radius_along (context, move, end);
    if (end < 1.0 && fabs (end_mm - start_mm) < PART_CHANGE * start_mm)
      continue;
    SwarfMove part = swarf_move_get_part (move, start, end);
    if (end < 1.0)
      part.corner = MIN (part.corner, SWARF_CORNER_EXACT_PATH);
    queue_part (context, part, get_radius_along (context, move, (start + end) / 2.0));
    start = end;
    start_mm = end_mm;
  }
  return TRUE;
}
