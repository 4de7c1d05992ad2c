#include "core/profile/swarf-settings.h"

#include <glib/gi18n-lib.h>

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, toad4.field)

static const char *const firmwares[] = { "auto", "1.5", "2.0", NULL };
static const char *const currents[] = { "high", "low", "auto-hold", "auto-off", NULL };
static const char *const probe_levels[] = { "none", "low", "high", NULL };
static const char *const inputs[] = { "none", "x", "y", "z", "a", "b", "probe", NULL };
static const char *const estop_levels[] = { "low", "high", NULL };

/* clang-format off */
#define CURRENT(key, motor, label) \
  { "toad4", key, SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (current[motor]), .choices = currents, \
    .defaults = { "high" }, label, N_("The automatic modes are high in use, and low or off at rest") }

static const SwarfSetting rows[] = {
  { "toad4", "firmware", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (firmware), .choices = firmwares,
    .defaults = { "auto" },
    N_("Firmware"), N_("Automatic means 2.0 on a /dev/hidraw port, and 1.5 on any other") },
  CURRENT ("current-x", 0, N_("Current of X")),
  CURRENT ("current-y", 1, N_("Current of Y")),
  CURRENT ("current-z", 2, N_("Current of Z")),
  CURRENT ("current-a", 3, N_("Current of A")),
  CURRENT ("current-b", 4, N_("Current of B")),
  { "toad4", "probe", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (probe_level), .choices = probe_levels,
    .defaults = { "low" },
    N_("Probe"), N_("The level of its input while it touches") },
  { "toad4", "home-is-limit", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (home_is_limit), .defaults = { "false" },
    N_("Home switches are limits"), N_("Outside homing, a home switch that trips is an alarm") },
  { "toad4", "estop-input", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (estop_input), .choices = inputs,
    .defaults = { "none" },
    N_("Emergency stop input"), N_("A spare home input, or the probe’s, that shows the emergency stop") },
  { "toad4", "estop-level", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (estop_is_high), .choices = estop_levels,
    .defaults = { "high" },
    N_("Emergency stop level"), N_("The level of that input while the emergency stop is pressed") },
  { "toad4", "spindle-min-speed", SWARF_SETTING_NUMBER, SWARF_UNIT_RPM, AT (spindle_min_rpm), 0, 1e6,
    .defaults = { "0" },
    N_("Spindle speed at 0 V"), N_("The speed output rises from here to the spindle’s top speed") },
  { "toad4", "torch", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (has_torch), .defaults = { "false" },
    N_("Plasma torch"), N_("On a TOAD5, M3 also starts the arc, and input 0 shows that it has transferred") },
};
/* clang-format on */

const SwarfSettingTable swarf_toad4_settings = { rows, G_N_ELEMENTS (rows) };
