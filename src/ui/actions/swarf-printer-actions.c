/* swarf-printer-actions.c: the heaters and the fan of a printer. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "ui/actions/swarf-action.h"

/* "off", "standby", a temperature, or a power such as "30%". */
static gboolean read_heat (SwarfHeatItem item, SwarfRequest *request, const SwarfStatus *status, const char *text,
                           GError **error) {
  request->heat.item = item;
  request->heat.is_power = g_str_has_suffix (text, "%");
  request->heat.value = 0.0;
  g_autofree char *number = g_strndup (text, strlen (text) - request->heat.is_power);
  if (item < SWARF_N_HEATERS && g_str_equal (text, "standby"))
    request->heat.value = status->profile->printer.heaters[item].standby_c;
  else if (!g_str_equal (text, "off") && !swarf_number_parse_typed (number, &request->heat.value))
    return swarf_fail (error, SWARF_ERROR_USAGE, "%s",
                       item == SWARF_HEAT_FAN
                           ? _ ("Give the fan’s power in per cent, or “off”")
                           : _ ("Give a temperature, a power with a per cent sign, “standby” or “off”"));
  return TRUE;
}

static gboolean read_nozzle (SwarfRequest *request, const SwarfStatus *status, const char *text, GError **error) {
  return read_heat (SWARF_HEAT_NOZZLE, request, status, text, error);
}

static gboolean read_bed (SwarfRequest *request, const SwarfStatus *status, const char *text, GError **error) {
  return read_heat (SWARF_HEAT_BED, request, status, text, error);
}

static gboolean read_fan (SwarfRequest *request, const SwarfStatus *status, const char *text, GError **error) {
  return read_heat (SWARF_HEAT_FAN, request, status, text, error);
}

const SwarfAction swarf_printer_actions[] = {
  { "nozzle", SWARF_REQUEST_HEAT, TRUE, .read = read_nozzle },
  { "bed", SWARF_REQUEST_HEAT, TRUE, .read = read_bed },
  { "fan", SWARF_REQUEST_HEAT, TRUE, .read = read_fan },
  { NULL },
};
