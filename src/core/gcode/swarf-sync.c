#include "core/gcode/swarf-sync.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/profile/swarf-spindle-speed.h"

/* The share of an axis's acceleration that the spindle's ramps may ask of it in a tap. */
#define TAP_ACCELERATION_SHARE 0.4

gboolean swarf_sync_has_sensor (const SwarfContext *context) {
  return swarf_spindle_get_sensor (context->job.profile).kind != SWARF_SENSOR_NONE &&
         (context->job.missing_abilities & SWARF_CAN_SENSE_SPINDLE) == 0;
}

/* The axes must stay with the spindle as it brakes and turns back. */
static gboolean check_tap (const SwarfContext *context, const SwarfMove *move, GError **error) {
  const SwarfProfile *profile = context->job.profile;
  if (swarf_spindle_get_sensor (profile).kind != SWARF_SENSOR_ENCODER)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("A rigid tap needs an encoder on the spindle: its sensor cannot tell when it turns back"));
  double rpm_s = fmax (swarf_spindle_get_up_rpm_s (profile), swarf_spindle_get_down_rpm_s (profile));
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double travel = fabs (move->to.axis[axis] - move->from.axis[axis]);
    if (travel == 0.0 || !profile->axes[axis].enabled)
      continue;
    double max_rpm_s = SWARF_SECONDS_PER_MINUTE * TAP_ACCELERATION_SHARE * profile->axes[axis].max_acceleration /
                       (move->pitch_mm * travel / swarf_move_get_length_mm (move));
    if (rpm_s > max_rpm_s)
      return swarf_fail (error, SWARF_ERROR_PROGRAM,
                         _ ("%c cannot follow the spindle as it reverses in this tap. That needs ramp times of at "
                            "least %s s"),
                         SWARF_AXIS_LETTERS[axis],
                         swarf_number_short (ceil (100.0 * profile->spindle_max_rpm / max_rpm_s) / 100.0, 2).text);
  }
  /* Slowing from the speed w at the rate a takes w² / 2a turns. */
  double n_turns = swarf_move_get_length_mm (move) / move->pitch_mm;
  double max_rpm = sqrt (2.0 * SWARF_SECONDS_PER_MINUTE * swarf_spindle_get_down_rpm_s (profile) * n_turns);
  if (move->tap == SWARF_TAP_IN && context->modes.spindle.rpm > max_rpm)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The spindle cannot stop within the depth of this tap from more than %s rpm"),
                       swarf_number_short (floor (max_rpm), 1).text);
  return TRUE;
}

/* Any other move would just go slower, but a thread would come out at another pitch. */
static gboolean check_speeds (const SwarfContext *context, const SwarfMove *move, GError **error) {
  const SwarfProfile *profile = context->job.profile;
  double rpm = context->modes.spindle.rpm;
  double length_mm = swarf_move_get_length_mm (move);
  double max_rpm = profile->spindle_max_rpm;
  /* A spindle that counts as up to speed may be so much too fast. */
  double headroom = swarf_sync_has_sensor (context) ? 1.0 + profile->spindle.sensor.tolerance : 1.0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double travel = fabs (move->to.axis[axis] - move->from.axis[axis]);
    if (travel > 0.0 && profile->axes[axis].enabled) {
      double travel_per_turn = move->pitch_mm * travel / length_mm;
      max_rpm = MIN (max_rpm, SWARF_SECONDS_PER_MINUTE * profile->axes[axis].max_velocity / travel_per_turn / headroom);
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
  if (move->tap != SWARF_TAP_NONE && swarf_sync_has_sensor (context) && !check_tap (context, &synced, error))
    return FALSE;
  return check_speeds (context, &synced, error) && swarf_context_queue_move (context, &synced, error);
}

void swarf_sync_reverse_spindle (SwarfContext *context) {
  gboolean was_clockwise = context->modes.spindle.direction == SWARF_SPINDLE_CLOCKWISE;
  swarf_context_set_spindle (context, SWARF_SPINDLE_OFF);
  swarf_context_set_spindle (context, was_clockwise ? SWARF_SPINDLE_ANTICLOCKWISE : SWARF_SPINDLE_CLOCKWISE);
}
