#include <glib/gi18n-lib.h>

#include "core/profile/swarf-wiring.h"

/* clang-format off */
static const SwarfSetting rows[] = {
  SWARF_PIN_LEVEL_ROW ("traffic-light", "red-level", light.red, swarf_pin_levels,
                       N_("Red lamp"), N_("The level of its output in an alarm")),
  SWARF_PIN_NUMBER_ROW ("traffic-light", "red-output", light.red, "7", N_("Red output"), N_("The number of its output")),
  SWARF_PIN_LEVEL_ROW ("traffic-light", "yellow-level", light.yellow, swarf_pin_levels,
                       N_("Yellow lamp"), N_("The level of its output while the machine waits for the operator")),
  SWARF_PIN_NUMBER_ROW ("traffic-light", "yellow-output", light.yellow, "8",
                        N_("Yellow output"), N_("The number of its output")),
  SWARF_PIN_LEVEL_ROW ("traffic-light", "green-level", light.green, swarf_pin_levels,
                       N_("Green lamp"), N_("The level of its output while the machine runs, homes or jogs")),
  SWARF_PIN_NUMBER_ROW ("traffic-light", "green-output", light.green, "9",
                        N_("Green output"), N_("The number of its output")),
};
/* clang-format on */

const SwarfSettingTable swarf_light_settings = { rows, G_N_ELEMENTS (rows) };
