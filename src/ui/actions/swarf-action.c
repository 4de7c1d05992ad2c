#include "ui/actions/swarf-action.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"

#define MAX_POSITION 1e9

gboolean swarf_action_check_offsets (const SwarfActionScope *scope, GError **error) {
  const char *problem = swarf_station_get_work_problem (scope->station);
  return problem == NULL || swarf_fail (error, SWARF_ERROR_REFUSED, "%s", problem);
}

gboolean swarf_action_has_begun (const SwarfActionScope *scope, GError **error) {
  const SwarfStatus *status = swarf_station_get_status (scope->station);
  return swarf_gate_get_state (scope->gate) != SWARF_GATE_WAITING && !status->is_checking &&
         status->n_requests == swarf_station_count_requests (scope->station);
}

gboolean swarf_action_read_switch (const char *text, gboolean *is_on, GError **error) {
  *is_on = g_str_equal (text, "on");
  return *is_on || g_str_equal (text, "off") ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give “on” or “off”, not “%s”"), text);
}

gboolean swarf_action_read_axis_word (const SwarfActionScope *scope, const char *text, SwarfAxis *axis, double *value,
                                      GError **error) {
  int index = text[0] != '\0' ? swarf_axis_from_letter (text[0]) : -1;
  if (index < 0 || !swarf_number_parse_typed (text + 1, value) || fabs (*value) > MAX_POSITION)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give an axis and a number, such as X12.5, not “%s”"), text);
  if (!swarf_profile_check_axis (swarf_station_get_status (scope->station)->profile, index, SWARF_ERROR_USAGE, error))
    return FALSE;
  *axis = index;
  return TRUE;
}
