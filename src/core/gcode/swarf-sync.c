#include "core/gcode/swarf-sync.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"

/* Any other move would just go slower, but a thread would come out at another pitch. */
static gboolean check_speeds (const SwarfContext *context, const SwarfMove *move, GError **error) {
  const SwarfProfile *profile = context->job.profile;
  double rpm = context->modes.spindle.rpm;
  double length_mm = swarf_move_get_length_mm (move);
  double max_rpm = profile->spindle_max_rpm;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double travel = fabs (move->to.axis[axis] - move->from.axis[axis]);
    if (travel > 0.0 && profile->axes[axis].enabled) {
      double travel_per_turn = move->pitch_mm * travel / length_mm;
      max_rpm = MIN (max_rpm, SWARF_SECONDS_PER_MINUTE * profile->axes[axis].max_velocity / travel_per_turn);
    }
  }
  if (rpm < profile->spindle.min_rpm)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The move follows the spindle at %s rpm, but its lowest speed is %s"),
                       swarf_number_short (rpm, 1).text, swarf_number_short (profile->spindle.min_rpm, 1).text);
  if (rpm > max_rpm + SWARF_ROUNDING_NOISE)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("This machine cannot keep a pitch of %s at %s rpm: the most is %s rpm"),
                       swarf_number_short (move->pitch_mm / swarf_context_get_mm_per_unit (context), 4).text,
                       swarf_number_short (rpm, 1).text, swarf_number_short (floor (max_rpm), 1).text);
  return TRUE;
}

gboolean swarf_sync_queue_move (SwarfContext *context, const SwarfMove *move, double pitch_mm, GError **error) {
  const SwarfSpindle *spindle = &context->modes.spindle;
  if (spindle->direction == SWARF_SPINDLE_OFF || spindle->rpm <= 0.0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The move follows the spindle, which is not turning: it needs S and M3 or M4"));
  if (swarf_move_get_length_mm (move) == 0.0 && !swarf_point_equal (&move->from, &move->to))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("A move that follows the spindle must move X, Y or Z"));
  SwarfMove synced = *move;
  synced.pitch_mm = pitch_mm;
  synced.feed = pitch_mm * spindle->rpm / SWARF_SECONDS_PER_MINUTE;
  synced.ignores_override = TRUE;
  return check_speeds (context, &synced, error) && swarf_context_queue_move (context, &synced, error);
}

void swarf_sync_reverse_spindle (SwarfContext *context) {
  gboolean was_clockwise = context->modes.spindle.direction == SWARF_SPINDLE_CLOCKWISE;
  swarf_context_set_spindle (context, SWARF_SPINDLE_OFF);
  swarf_context_set_spindle (context, was_clockwise ? SWARF_SPINDLE_ANTICLOCKWISE : SWARF_SPINDLE_CLOCKWISE);
}
