/* swarf-position-actions.c: homing and work zeros. */
#include "ui/actions/swarf-action.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

static gboolean fill_touch_off (const SwarfActionScope *scope, const char *text, SwarfRequest *request,
                                GError **error) {
  return swarf_action_read_axis_word (scope, text, &request->touch_off.axis, &request->touch_off.value, error);
}

/* "XY" or "x y"; with none, all. */
static gboolean fill_axes (const SwarfActionScope *scope, const char *letters, SwarfRequest *request, GError **error) {
  const SwarfProfile *profile = swarf_station_get_status (scope->station)->profile;
  for (const char *letter = letters; letter != NULL && *letter != '\0'; letter++) {
    int axis = swarf_axis_from_letter (*letter);
    if (*letter == ' ')
      continue;
    if (axis < 0)
      return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give the letters of axes, such as XY, not “%s”"), letters);
    if (!swarf_profile_check_axis (profile, axis, SWARF_ERROR_USAGE, error))
      return FALSE;
    request->axes |= 1U << axis;
  }
  if (letters == NULL)
    request->axes = SWARF_ALL_AXES;
  return request->axes != 0 ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give the letters of axes, such as XY, not “%s”"), letters);
}

static gboolean fill_home (const SwarfActionScope *scope, const char *letters, SwarfRequest *request, GError **error) {
  if (!fill_axes (scope, letters, request, error))
    return FALSE;
  guint bare = request->axes & ~swarf_profile_get_switched_axes (swarf_station_get_status (scope->station)->profile);
  return letters == NULL || bare == 0 ||
         swarf_fail (error, SWARF_ERROR_REFUSED, _ ("%c has no home switch. Home it by hand, or confirm the position"),
                     SWARF_AXIS_LETTERS[g_bit_nth_lsf (bare, -1)]);
}

static gboolean fill_park (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  request->park = g_ascii_strcasecmp (text, "g30") == 0 ? SWARF_PARK_G30 : SWARF_PARK_G28;
  return request->park == SWARF_PARK_G30 || g_ascii_strcasecmp (text, "g28") == 0 ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give “g28” or “g30”, not “%s”"), text);
}

const SwarfAction swarf_position_actions[] = {
  { "confirm-position", SWARF_REQUEST_CONFIRM_POSITION },
  { "home", SWARF_REQUEST_HOME, FALSE, fill_home, .may_take_argument = TRUE },
  { "home-here", SWARF_REQUEST_HOME_HERE, FALSE, fill_axes, .may_take_argument = TRUE },
  /* The same two, for buttons that name an axis. */
  { "home-axis", SWARF_REQUEST_HOME, TRUE, fill_home },
  { "home-axis-here", SWARF_REQUEST_HOME_HERE, TRUE, fill_axes },
  { "park", SWARF_REQUEST_PARK, TRUE, fill_park },
  { "touch-off", SWARF_REQUEST_TOUCH_OFF, TRUE, fill_touch_off },
  { NULL },
};
