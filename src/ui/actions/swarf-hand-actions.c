/* swarf-hand-actions.c: the handwheel, steps that shift the work offset, and one motor of a gantry. */
#include "ui/actions/swarf-action.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/profile/swarf-motors.h"

/* After the last axis comes none, so that one button can arm, choose and disarm. */
static void choose_next_axis (const SwarfStatus *status, SwarfRequest *request) {
  int armed = status->handwheel.use == SWARF_WHEEL_AXIS ? (int)status->handwheel.axis : -1;
  int next = g_bit_nth_lsf (swarf_profile_get_axes (status->profile), armed);
  request->handwheel.use = next >= 0 ? SWARF_WHEEL_AXIS : SWARF_WHEEL_OFF;
  request->handwheel.axis = MAX (next, 0);
}

/* "X", "next", "feed" or "off" */
static gboolean fill_wheel (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  int axis = strlen (text) == 1 ? swarf_axis_from_letter (text[0]) : -1;
  request->handwheel.use = axis >= 0 ? SWARF_WHEEL_AXIS : SWARF_WHEEL_OFF;
  request->handwheel.axis = MAX (axis, 0);
  if (g_str_equal (text, "next"))
    choose_next_axis (swarf_station_get_status (scope->station), request);
  else if (g_str_equal (text, "feed"))
    request->handwheel.use = SWARF_WHEEL_FEED;
  else if (axis < 0 && !g_str_equal (text, "off"))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give an axis, “next”, “feed” or “off”, not “%s”"), text);
  return TRUE;
}

static gboolean fill_gear (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  double multiplier = 0.0;
  gboolean is_number = swarf_number_parse_typed (text, &multiplier);
  for (request->gear = 0; is_number && request->gear < SWARF_N_GEARS; request->gear++)
    if (multiplier == swarf_gear_get_multiplier (request->gear))
      return TRUE;
  return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give 0.1, 1, 10 or 100, not “%s”"), text);
}

static gboolean fill_mode (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  request->is_on = g_str_equal (text, "velocity");
  return request->is_on || g_str_equal (text, "position") ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give “position” or “velocity”, not “%s”"), text);
}

static gboolean check_wheel (const SwarfActionScope *scope, GError **error) {
  const SwarfStatus *status = swarf_station_get_status (scope->station);
  return (status->has_device && (status->device.abilities & SWARF_CAN_READ_HANDWHEEL) != 0) ||
         swarf_fail (error, SWARF_ERROR_REFUSED, _ ("This device reports no handwheel"));
}

static gboolean fill_shift (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  return swarf_action_read_axis_word (scope, text, &request->step.axis, &request->step.distance, error);
}

/* "X1 0.1" or "X2 -0.1": the first or the second motor of X. */
static gboolean fill_motor (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  int axis = text[0] != '\0' ? swarf_axis_from_letter (text[0]) : -1;
  if (axis < 0 || (text[1] != '1' && text[1] != '2') || text[2] != ' ' ||
      !swarf_number_parse_typed (text + 3, &request->step.distance))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give a motor and a distance, such as “X2 -0.1”, not “%s”"), text);
  int second = swarf_motors_get_second (swarf_station_get_status (scope->station)->profile, axis);
  if (second < 0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("%c has no second motor"), SWARF_AXIS_LETTERS[axis]);
  request->step.axis = text[1] == '1' ? axis : second;
  return TRUE;
}

const SwarfAction swarf_hand_actions[] = {
  { "handwheel", SWARF_REQUEST_HANDWHEEL, TRUE, fill_wheel, .check = check_wheel },
  { "handwheel-multiplier", SWARF_REQUEST_HANDWHEEL_GEAR, TRUE, fill_gear, .check = check_wheel },
  { "handwheel-mode", SWARF_REQUEST_HANDWHEEL_MODE, TRUE, fill_mode, .check = check_wheel },
  { "shift-offset", SWARF_REQUEST_SHIFT, TRUE, fill_shift },
  { "clear-shift", SWARF_REQUEST_CLEAR_SHIFT },
  { "motor-step", SWARF_REQUEST_MOTOR_STEP, TRUE, fill_motor },
  { NULL },
};
