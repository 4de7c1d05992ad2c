#include "core/profile/swarf-printer.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-number.h"

#define ZERO_C_IN_K 273.15
/* An open or shorted sensor reads outside these. */
#define LEAST_CREDIBLE_C 1.0
#define MOST_CREDIBLE_C 550.0

gboolean swarf_printer_is_used (const SwarfProfile *profile) {
  return swarf_roles_find_axis (profile, SWARF_ROLE_EXTRUDER) >= 0;
}

const SwarfPowerOutput *swarf_printer_get_output (const SwarfProfile *profile, SwarfHeatItem item) {
  return item < SWARF_N_HEATERS ? &profile->printer.heaters[item].output : &profile->printer.fan;
}

gboolean swarf_printer_has (const SwarfProfile *profile, SwarfHeatItem item) {
  if (!swarf_printer_is_used (profile))
    return FALSE;
  if (item < SWARF_N_HEATERS)
    return profile->printer.heaters[item].thermometer.kind != SWARF_THERMOMETER_NONE;
  return profile->printer.fan.analog >= 0 || profile->printer.fan.pin.level != SWARF_PIN_NONE;
}

const char *swarf_heat_item_get_label (SwarfHeatItem item) {
  static const char *const labels[] = { N_ ("Nozzle"), N_ ("Bed"), N_ ("Fan") };
  return _ (labels[item]);
}

guint64 swarf_printer_get_analog_inputs (const SwarfProfile *profile) {
  guint64 pins = 0;
  for (int heater = 0; heater < SWARF_N_HEATERS; heater++)
    pins |= (guint64)swarf_printer_has (profile, heater) << profile->printer.heaters[heater].thermometer.input;
  return pins;
}

guint64 swarf_printer_get_analog_outputs (const SwarfProfile *profile) {
  guint64 pins = 0;
  for (int item = 0; item <= SWARF_HEAT_FAN; item++) {
    int number = swarf_printer_get_output (profile, item)->analog;
    pins |= number >= 0 && swarf_printer_has (profile, item) ? (guint64)1 << number : 0;
  }
  return pins;
}

guint64 swarf_printer_get_digital_outputs (const SwarfProfile *profile) {
  guint64 pins = 0;
  for (int item = 0; item <= SWARF_HEAT_FAN; item++)
    if (swarf_printer_has (profile, item))
      pins |= swarf_wired_pin_get_bit (swarf_printer_get_output (profile, item)->pin);
  return pins;
}

double swarf_printer_get_max_c (const SwarfProfile *profile, SwarfHeatItem heater, double nozzle_limit_c) {
  double max_c = profile->printer.heaters[heater].max_c;
  return heater == SWARF_HEAT_NOZZLE && nozzle_limit_c > 0.0 ? MIN (max_c, nozzle_limit_c) : max_c;
}

gboolean swarf_printer_check_value (const SwarfProfile *profile, SwarfHeatItem item, double value,
                                    double nozzle_limit_c, SwarfError code, GError **error) {
  static const char *const lacks[] = {
    N_ ("This machine has no heated nozzle. Set one up under 3D Printer in the settings"),
    N_ ("This machine has no heated bed. Set one up under 3D Printer in the settings"),
    N_ ("This machine has no fan. Set one up under 3D Printer in the settings"),
  };
  if (value == 0.0)
    return TRUE;
  if (!swarf_printer_has (profile, item))
    return swarf_fail (error, code, "%s", _ (lacks[item]));
  if (item == SWARF_HEAT_FAN)
    return (value > 0.0 && value <= 100.0) || swarf_fail (error, code, _ ("The power must be from 0 to 100%%"));
  double max_c = swarf_printer_get_max_c (profile, item, nozzle_limit_c);
  double most_c = max_c - profile->printer.heaters[item].window_c;
  return (value > 0.0 && value <= most_c) ||
         swarf_fail (error, code, _ ("%s: the temperature must be from 0 to %s °C, as the heater is cut off at %s °C"),
                     swarf_heat_item_get_label (item), swarf_number_short (most_c, 1).text,
                     swarf_number_short (max_c, 1).text);
}

/* A thermistor lies between the input and ground, so R = pull-up share / (1 - share), and 1/T = 1/T25 + ln (R/R25) / B.
 */
static double get_thermistor_c (const SwarfThermometer *self, double share) {
  double ohms = self->pull_up_ohms * share / (1.0 - share);
  return 1.0 / (1.0 / (25.0 + ZERO_C_IN_K) + log (ohms / self->ohms_at_25_c) / self->beta_k) - ZERO_C_IN_K;
}

double swarf_thermometer_get_c (const SwarfThermometer *self, double share) {
  if (!(share > 0.0 && share < 1.0))
    return NAN;
  double celsius = self->kind == SWARF_THERMOMETER_LINEAR ? self->zero_c + share * (self->full_c - self->zero_c)
                                                          : get_thermistor_c (self, share);
  return celsius >= LEAST_CREDIBLE_C && celsius <= MOST_CREDIBLE_C ? celsius : NAN;
}
