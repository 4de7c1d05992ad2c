#include <glib/gi18n-lib.h>

#include "core/profile/swarf-wiring.h"

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, service.field)

/* clang-format off */
static const SwarfSetting rows[] = {
  { "service", "counters", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (shows_counters), .defaults = { "false" },
    N_("Show the counters"), N_("Of the jobs’ time, distance and number. They count even while they are not shown") },
  { "service", "hours", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (interval_h), 0, 100000, .defaults = { "0" },
    N_("Hours between services"), N_("A reminder comes after so many hours of jobs. 0 is none") },
  { "service", "metres", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (interval_m), 0, 1e9, .defaults = { "0" },
    N_("Metres between services"), N_("A reminder comes when jobs have moved the tool so far. 0 is none") },
  SWARF_PIN_LEVEL_ROW ("service", "pump-level", service.pump, swarf_pin_high_only,
                       N_("Oil pump"), N_("The level of its output while it pumps")),
  SWARF_PIN_NUMBER_ROW ("service", "pump-output", service.pump, "10",
                        N_("Oil pump output"), N_("The number of its output")),
  { "service", "pump-interval", SWARF_SETTING_NUMBER, SWARF_UNIT_SECONDS, AT (pump_interval_s), 10, 1e6,
    .defaults = { "1800" }, N_("Time between strokes"), N_("Only the time in which a job runs counts") },
  { "service", "pump-pulse", SWARF_SETTING_NUMBER, SWARF_UNIT_SECONDS, AT (pump_pulse_s), 0.1, 600,
    .defaults = { "5" }, N_("Length of a stroke"), N_("How long the pump is on each time") },
};
/* clang-format on */

static gboolean check (const SwarfProfile *profile, const char **group, const char **key, GError **error) {
  *group = "service";
  *key = "pump-pulse";
  return profile->service.pump_pulse_s < profile->service.pump_interval_s ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("A stroke of the oil pump must end before the next begins"));
}

const SwarfSettingTable swarf_service_settings = { rows, G_N_ELEMENTS (rows), check };
