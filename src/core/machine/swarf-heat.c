#include "core/machine/swarf-heat.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"

void swarf_heat_set (SwarfHeat *self, SwarfHeatItem item, double value) {
  if (item == SWARF_HEAT_FAN)
    self->fan_percent = value;
  else if (item == SWARF_HEAT_NOZZLE_LIMIT)
    self->nozzle_limit_c = value;
  else
    swarf_heater_set (&self->heaters[item], value, 0.0);
}

void swarf_heat_switch_off (SwarfHeat *self) {
  for (int item = 0; item <= SWARF_HEAT_NOZZLE_LIMIT; item++)
    swarf_heat_set (self, item, 0.0);
}

gboolean swarf_heat_has_warmed (const SwarfHeat *self, const SwarfProfile *profile, SwarfHeatItem heater,
                                gboolean must_cool) {
  const SwarfHeater *own = &self->heaters[heater];
  return own->target_c == 0.0 || swarf_heater_is_at_target (own, &profile->printer.heaters[heater]) ||
         (!must_cool && own->measured_c > own->target_c);
}

gboolean swarf_heat_may_extrude (const SwarfHeat *self, const SwarfProfile *profile) {
  return self->is_hot || profile->printer.least_extrusion_c == 0.0;
}

gboolean swarf_heat_refuse_cold (const SwarfProfile *profile, GError **error) {
  return swarf_fail (error, SWARF_ERROR_REFUSED,
                     _ ("The nozzle is too cold to extrude. Set it to at least %s °C, and let it get there"),
                     swarf_number_short (profile->printer.least_extrusion_c, 1).text);
}
