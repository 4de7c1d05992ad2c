/* swarf-position-actions.c: homing and work zeros. */
#include "ui/actions/swarf-action.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"

#define MAX_POSITION 1e9

/* "X12.5" */
static gboolean read_axis_word (const SwarfActionScope *scope, const char *text, SwarfAxis *axis, double *value,
                                GError **error) {
  int index = text[0] != '\0' ? swarf_axis_from_letter (text[0]) : -1;
  if (index < 0 || !swarf_number_parse_typed (text + 1, value) || fabs (*value) > MAX_POSITION)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give an axis and a number, such as X12.5, not “%s”"), text);
  if (!swarf_profile_check_axis (swarf_station_get_status (scope->station)->profile, index, SWARF_ERROR_USAGE, error))
    return FALSE;
  *axis = index;
  return TRUE;
}

static gboolean fill_touch_off (const SwarfActionScope *scope, const char *text, SwarfRequest *request,
                                GError **error) {
  return read_axis_word (scope, text, &request->touch_off.axis, &request->touch_off.value, error);
}

/* "XY" or "x y"; with none, all that have switches. */
static gboolean fill_home (const SwarfActionScope *scope, const char *letters, SwarfRequest *request, GError **error) {
  const SwarfProfile *profile = swarf_station_get_status (scope->station)->profile;
  for (const char *letter = letters; letter != NULL && *letter != '\0'; letter++) {
    int axis = swarf_axis_from_letter (*letter);
    if (*letter == ' ')
      continue;
    if (axis < 0)
      return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give the letters of axes, such as XY, not “%s”"), letters);
    if (!swarf_profile_check_axis (profile, axis, SWARF_ERROR_USAGE, error))
      return FALSE;
    if ((swarf_profile_get_switched_axes (profile) & 1U << axis) == 0)
      return swarf_fail (error, SWARF_ERROR_REFUSED,
                         _ ("%c has no home switch. Home it by hand, or confirm the position"),
                         SWARF_AXIS_LETTERS[axis]);
    request->axes |= 1U << axis;
  }
  if (letters == NULL)
    request->axes = SWARF_ALL_AXES;
  return request->axes != 0 ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give the letters of axes, such as XY, not “%s”"), letters);
}

const SwarfAction swarf_position_actions[] = {
  { "confirm-position", SWARF_REQUEST_CONFIRM_POSITION },
  { "home", SWARF_REQUEST_HOME, FALSE, fill_home, .may_take_argument = TRUE },
  { "home-here", SWARF_REQUEST_HOME_HERE },
  { "touch-off", SWARF_REQUEST_TOUCH_OFF, TRUE, fill_touch_off },
  { NULL },
};
