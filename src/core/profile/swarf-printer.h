/* swarf-printer.h: what follows from a printer's settings. A printer is a machine with an extruder. */
#pragma once

#include "core/profile/swarf-roles.h"

gboolean swarf_printer_is_used (const SwarfProfile *profile);
/* Of a heater or the fan. */
gboolean swarf_printer_has (const SwarfProfile *profile, SwarfHeatItem item);
const SwarfPowerOutput *swarf_printer_get_output (const SwarfProfile *profile, SwarfHeatItem item);
/* Translated. */
const char *swarf_heat_item_get_label (SwarfHeatItem item);
/* Each gives a bit for each number that the heaters and the fan use. */
guint64 swarf_printer_get_analog_inputs (const SwarfProfile *profile);
guint64 swarf_printer_get_analog_outputs (const SwarfProfile *profile);
guint64 swarf_printer_get_digital_outputs (const SwarfProfile *profile);
/* Fails, with that code, if the printer lacks the item or must not be set so. `nozzle_limit_c` may be 0 for none. */
gboolean swarf_printer_check_value (const SwarfProfile *profile, SwarfHeatItem item, double value,
                                    double nozzle_limit_c, SwarfError code, GError **error);
/* The temperature at which a heater is cut off. */
double swarf_printer_get_max_c (const SwarfProfile *profile, SwarfHeatItem heater, double nozzle_limit_c);

/* From a share of the input's full scale. NAN if no working sensor reads so. */
double swarf_thermometer_get_c (const SwarfThermometer *self, double share);
