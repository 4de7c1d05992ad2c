/* swarf-output-actions.c: the spindle and the coolant. */
#include "ui/actions/swarf-action.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"

/* "off", "cw 12000" or "ccw 12000". */
static gboolean fill_spindle (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  const SwarfStatus *status = swarf_station_get_status (scope->station);
  if (g_str_equal (text, "off")) {
    request->spindle = (SwarfSpindle){ SWARF_SPINDLE_OFF, status->outputs.spindle.rpm };
    return TRUE;
  }
  gboolean is_clockwise = g_str_has_prefix (text, "cw ");
  if (!is_clockwise && !g_str_has_prefix (text, "ccw "))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give “off”, “cw RPM” or “ccw RPM”, not “%s”"), text);
  const char *speed = strchr (text, ' ') + 1;
  double rpm = 0.0;
  if (!swarf_number_parse_typed (speed, &rpm) || rpm < 1.0 || rpm > status->profile->spindle_max_rpm)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is no spindle speed. Give one from 1 to %.0f rpm"), speed,
                       status->profile->spindle_max_rpm);
  request->spindle = (SwarfSpindle){ is_clockwise ? SWARF_SPINDLE_CLOCKWISE : SWARF_SPINDLE_ANTICLOCKWISE, rpm };
  return TRUE;
}

static gboolean fill_flood (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  request->coolant = swarf_station_get_status (scope->station)->outputs.coolant;
  return swarf_action_read_switch (text, &request->coolant.flood, error);
}

static gboolean fill_mist (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  request->coolant = swarf_station_get_status (scope->station)->outputs.coolant;
  return swarf_action_read_switch (text, &request->coolant.mist, error);
}

const SwarfAction swarf_output_actions[] = {
  { "spindle", SWARF_REQUEST_SPINDLE, TRUE, fill_spindle },
  { "flood", SWARF_REQUEST_COOLANT, TRUE, fill_flood },
  { "mist", SWARF_REQUEST_COOLANT, TRUE, fill_mist },
  { NULL },
};
