#include <glib/gi18n-lib.h>

#include "core/profile/swarf-printer.h"
#include "core/profile/swarf-wiring.h"

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, printer.field)
#define LAST_ANALOG 15

static const char *const thermometers[] = { "none", "thermistor", "linear", NULL };
static const char *const groups[] = { "nozzle", "bed", "fan" };

/* clang-format off */
#define NUMBER(group, key, field, min, max, usual, label, help) \
  { group, key, SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (field), min, max, .defaults = { usual }, label, help }

#define OUTPUT(group, field, usual, label) \
  { group, "analog-output", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, \
    AT (field) + G_STRUCT_OFFSET (SwarfPowerOutput, analog), -1, LAST_ANALOG, \
    .defaults = { "-1" }, N_("Analogue or PWM output"), N_("-1 for none") }, \
  SWARF_PIN_LEVEL_ROW (group, "switch-level", printer.field.pin, swarf_pin_high_only, N_("Switched output"), \
    N_("In place of an analogue output: a digital one that is high for a share of each period")), \
  SWARF_PIN_NUMBER_ROW (group, "switch-output", printer.field.pin, usual, label, N_("The number of the digital output"))

#define HEATER(group, i, number, pin, label, p, integral, d, window, max, standby, watch) \
  { group, "sensor", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (heaters[i].thermometer.kind), .choices = thermometers, \
    .defaults = { "none" }, N_("Temperature sensor"), N_("None if the machine has no such heater") }, \
  { group, "sensor-input", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (heaters[i].thermometer.input), 0, LAST_ANALOG, \
    .defaults = { number }, N_("Analogue input"), N_("The number of the input that reads the sensor") }, \
  NUMBER (group, "thermistor-resistance", heaters[i].thermometer.ohms_at_25_c, 100, 1e7, "100000", \
    N_("Thermistor’s resistance, Ω"), N_("At 25 °C. It lies between the input and ground")), \
  NUMBER (group, "thermistor-beta", heaters[i].thermometer.beta_k, 1000, 10000, "3950", \
    N_("Thermistor’s B value, K"), N_("From its data sheet")), \
  NUMBER (group, "pull-up", heaters[i].thermometer.pull_up_ohms, 10, 1e6, "4700", \
    N_("Pull-up resistor, Ω"), N_("Between a thermistor’s input and the voltage of full scale")), \
  NUMBER (group, "linear-zero", heaters[i].thermometer.zero_c, -1000, 2000, "0", \
    N_("Linear sensor at zero, °C"), N_("The temperature that a reading of 0 stands for")), \
  NUMBER (group, "linear-full", heaters[i].thermometer.full_c, -1000, 2000, "500", \
    N_("Linear sensor at full scale, °C"), N_("The temperature that the highest reading stands for")), \
  OUTPUT (group, heaters[i].output, pin, label), \
  NUMBER (group, "kp", heaters[i].kp, 0, 1000, p, \
    N_("Proportional gain"), N_("Per cent of power for each °C below the target. Lower it if the temperature swings")), \
  NUMBER (group, "ki", heaters[i].ki, 0, 100, integral, \
    N_("Integral gain"), N_("Per cent of power added each second for each °C below the target")), \
  NUMBER (group, "kd", heaters[i].kd, 0, 10000, d, \
    N_("Derivative gain"), N_("Per cent of power taken off for each °C a second of rise")), \
  NUMBER (group, "max-integral", heaters[i].max_integral_percent, 0, 100, "100", \
    N_("Most integral power, per cent"), N_("The most that the integral gain may add")), \
  NUMBER (group, "max-power", heaters[i].max_percent, 1, 100, "100", \
    N_("Most power, per cent"), N_("The output never goes above this")), \
  NUMBER (group, "window", heaters[i].window_c, 0.5, 20, window, \
    N_("Reached within, °C"), N_("So near to its target, the heater has reached it")), \
  NUMBER (group, "max-temperature", heaters[i].max_c, 30, 500, max, \
    N_("Cut-off temperature, °C"), N_("Above this the heaters go off, with an alarm")), \
  NUMBER (group, "standby", heaters[i].standby_c, 0, 500, standby, \
    N_("Standby temperature, °C"), N_("The target that the Standby button sets")), \
  NUMBER (group, "watch-time", heaters[i].watch_s, 2, 600, watch, \
    N_("Time to gain 2 °C, s"), N_("A heater that is short of its target and slower than this is cut off"))

static const SwarfSetting rows[] = {
  NUMBER ("printer", "min-extrusion-temperature", least_extrusion_c, 0, 500, "170",
    N_("Lowest temperature to extrude, °C"), N_("The extruder stands while the nozzle is colder. 0 for paste or clay")),
  NUMBER ("printer", "input-full-scale", input_full_scale, 0.1, 1e8, "1023",
    N_("Full scale of analogue inputs"), N_("The highest reading that the device gives")),
  NUMBER ("printer", "output-full-scale", output_full_scale, 0.1, 1e8, "1000",
    N_("Full scale of analogue outputs"), N_("The value that gives full power")),
  { "printer", "period", SWARF_SETTING_NUMBER, SWARF_UNIT_SECONDS, AT (period_s), 0.1, 10, .defaults = { "0.5" },
    N_("Period of switched outputs"), N_("Each is on for a share of this time") },
  { "printer", "log", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (keeps_log), .defaults = { "false" },
    N_("Log the temperatures"), N_("To temperatures.csv in the data folder, while a heater is on") },
  HEATER ("nozzle", SWARF_HEAT_NOZZLE, "0", "53", N_("Nozzle heater’s output"),
    "8", "0.5", "10", "3", "275", "150", "20"),
  HEATER ("bed", SWARF_HEAT_BED, "1", "54", N_("Bed heater’s output"),
    "30", "0.5", "0", "2", "120", "40", "60"),
  OUTPUT ("fan", fan, "55", N_("Fan’s output")),
};
/* clang-format on */

static gboolean check_output (const SwarfProfile *profile, SwarfHeatItem item, GError **error) {
  const SwarfPowerOutput *output = swarf_printer_get_output (profile, item);
  if ((output->analog >= 0) == (output->pin.level != SWARF_PIN_NONE))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("%s: give either an analogue output or a switched one"),
                       swarf_heat_item_get_label (item));
  for (SwarfHeatItem other = 0; other < item && output->analog >= 0; other++)
    if (swarf_printer_has (profile, other) && swarf_printer_get_output (profile, other)->analog == output->analog)
      return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” and “%s” cannot both be number %d"),
                         swarf_heat_item_get_label (other), swarf_heat_item_get_label (item), output->analog);
  return TRUE;
}

static gboolean check_heater (const SwarfProfile *profile, SwarfHeatItem heater, const char **key, GError **error) {
  const SwarfHeaterSettings *heaters = profile->printer.heaters;
  *key = "sensor-input";
  if (heater == SWARF_HEAT_BED && swarf_printer_has (profile, SWARF_HEAT_NOZZLE) &&
      heaters[SWARF_HEAT_NOZZLE].thermometer.input == heaters[heater].thermometer.input)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The nozzle and the bed each need a sensor of their own"));
  *key = "standby";
  return swarf_printer_check_value (profile, heater, heaters[heater].standby_c, 0.0, SWARF_ERROR_USAGE, error);
}

static gboolean check (const SwarfProfile *profile, const char **group, const char **key, GError **error) {
  for (SwarfHeatItem item = 0; item <= SWARF_HEAT_FAN; item++) {
    *group = groups[item];
    *key = "analog-output";
    if (swarf_printer_has (profile, item) &&
        (!check_output (profile, item, error) || (item < SWARF_N_HEATERS && !check_heater (profile, item, key, error))))
      return FALSE;
  }
  return TRUE;
}

const SwarfSettingTable swarf_printer_settings = { rows, G_N_ELEMENTS (rows), check };
