/* swarf-power-actions.c: the machine, its drives, its numbered outputs and its guard, on and off. */
#include "ui/actions/swarf-action.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/path/swarf-guard.h"

static gboolean fill_switch (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  return swarf_action_read_switch (text, &request->is_on, error);
}

/* "3 on", "3 off" or "3 toggle" */
static gboolean fill_output (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  g_auto (GStrv) words = g_strsplit (text, " ", 2);
  guint64 number = 0;
  if (g_strv_length (words) != 2 || !g_ascii_string_to_unsigned (words[0], 10, 0, SWARF_N_DIGITAL - 1, &number, NULL))
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("Give an output from 0 to %d and “on”, “off” or “toggle”, not “%s”"), SWARF_N_DIGITAL - 1,
                       text);
  request->output.number = (guint)number;
  request->output.is_on = (swarf_station_get_status (scope->station)->switches.digital >> number & 1) == 0;
  return g_str_equal (words[1], "toggle") || swarf_action_read_switch (words[1], &request->output.is_on, error);
}

static gboolean check_drives (const SwarfActionScope *scope, GError **error) {
  return swarf_guard_check_abilities (&(SwarfOp){ SWARF_OP_SWITCH, .switching = { { SWARF_SIGNAL_DRIVES } } },
                                      ~swarf_station_get_status (scope->station)->device.abilities, error);
}

static gboolean check_tool_area (const SwarfActionScope *scope, GError **error) {
  return swarf_station_get_status (scope->station)->profile->tool_area.enabled ||
         swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The settings have no tool-change area"));
}

const SwarfAction swarf_power_actions[] = {
  { "switch-on", SWARF_REQUEST_SWITCH_ON },
  { "switch-off", SWARF_REQUEST_SWITCH_OFF },
  { "drives", SWARF_REQUEST_DRIVES, TRUE, fill_switch, .check = check_drives },
  { "output", SWARF_REQUEST_OUTPUT, TRUE, fill_output },
  { "tool-area-guard", SWARF_REQUEST_TOOL_AREA_GUARD, TRUE, fill_switch, .check = check_tool_area },
  { NULL },
};
