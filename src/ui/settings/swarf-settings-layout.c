#include "ui/settings/swarf-settings-layout.h"

#include <glib/gi18n-lib.h>

#include "ui/settings/swarf-axis-tools.h"
#include "ui/settings/swarf-input-lamp.h"
#include "ui/settings/swarf-system-tools.h"

#define AXIS SWARF_SETTING_GROUP_AXIS

/* clang-format off */
const SwarfSettingsPageName swarf_settings_pages[] = {
  { "machine", N_("Machine") },
  { "motors", N_("Motors") },
  { "homing", N_("Homing") },
  { "safety", N_("Safety") },
  { "spindle", N_("Spindle") },
  { "signals", N_("Signals") },
  { "motion", N_("Motion") },
  { "gcode", N_("G-code") },
  { "jobs", N_("Jobs") },
  { "probe", N_("Probe and Tools") },
  { "controls", N_("Jogging") },
  { "extras", N_("Extras") },
  { "printer", N_("3D Printer") },
  { "interface", N_("Interface") },
  { "simulator", N_("Simulator") },
  { "system", N_("System") },
  { NULL },
};
/* clang-format on */

/* The first section of an axis is shown even while the axis is not in use. */
const SwarfSettingsSection swarf_settings_sections[] = {
  { "machine", NULL, "machine", "name" },
  { "machine", N_ ("Kind of Machine"), "gcode", "lathe diameter" },
  { "machine", N_ ("Rotary Axis"), "rotary" },

  { "motors", NULL, AXIS, "enabled" },
  { "motors", N_ ("Use"), AXIS, "role port" },
  { "motors",
    N_ ("Scale and Direction"),
    AXIS,
    "steps-per-unit reversed",
    { swarf_step_calculator_new, swarf_move_and_measure_new } },
  { "motors", N_ ("Travel"), AXIS, "min max", { swarf_travel_taker_new } },
  { "motors", N_ ("Speed"), AXIS, "max-* jog-*", { swarf_motor_tester_new } },
  { "motors", N_ ("Drive"), AXIS, NULL, { swarf_current_rows_new } },
  { "motors", N_ ("Corrections"), AXIS, "backlash pitch-* cross-*", { swarf_correction_plots_new } },

  { "homing", NULL, AXIS, "home-switch home-upwards", { swarf_home_lamp_new } },
  { "homing", N_ ("The Way Home"), AXIS, "home-*" },
  { "homing", N_ ("All Axes"), "machine", "homing-*" },

  { "safety", NULL, "machine" },
  { "safety", N_ ("Emergency Stop and Drive Fault"), "safety" },
  { "safety", N_ ("Door"), "safety", "door-*" },
  { "safety", N_ ("Safe Speed"), "motion", "safe-*" },
  { "safety", N_ ("Tool-Change Area"), "tool-change-area" },

  { "spindle", NULL, "spindle", NULL, { swarf_spindle_plot_new } },
  { "spindle", N_ ("Ramps"), "spindle", "ramp-*" },
  { "spindle", N_ ("Ready Signal"), "spindle", "ready-*" },
  { "spindle", N_ ("Speed Sensor"), "spindle", "sensor*" },
  { "spindle", N_ ("Stepper Spindle"), "spindle", "stepper-*" },
  { "spindle", N_ ("On Hold"), "job", "hold-*" },

  { "signals", N_ ("Spindle"), "signals", "spindle-* reverse-*" },
  { "signals", N_ ("Coolant"), "signals", "flood-* mist-*" },
  { "signals", N_ ("Drives and Laser"), "signals" },
  { "signals", N_ ("Traffic Light"), "traffic-light" },

  { "motion", NULL, "motion" },

  { "gcode", NULL, "gcode" },
  { "gcode", N_ ("Cutter Compensation"), "motion", "outside-corners mitre-limit" },
  { "gcode", N_ ("Macros"), "gcode", "*macro*" },
  { "gcode", N_ ("What Programs May Do"), "programs" },

  { "jobs", NULL, "job" },
  { "jobs", N_ ("Stock Simulation"), "stock" },
  { "jobs", N_ ("Editor"), "editor" },

  { "probe", N_ ("Probe"), "probe", NULL, { swarf_probe_lamp_new } },
  { "probe", N_ ("Tool Setter"), "tool-setter" },
  { "probe", N_ ("Tool Changes"), "tool-change" },

  { "controls", NULL, AXIS, "*jog* crawl-*" },
  { "controls", N_ ("All Axes"), "motion", "crawl-*" },
  { "controls", N_ ("Handwheel"), "handwheel" },
  { "controls", N_ ("Buttons on the Machine"), "panel" },

  { "interface", NULL, "interface" },

  { "extras", NULL, "interface", "feed-calculator" },
  { "extras", N_ ("Uneven and Round Work"), "interface", "height-map wrap" },
  { "extras", N_ ("Service"), "service" },
  { "extras", N_ ("Oil Pump"), "service", "pump-*" },
  { "extras", N_ ("Vacuum Bed"), "vacuum" },
  { "extras", N_ ("Tangential Knife"), "knife" },

  { "printer", NULL, "printer" },
  { "printer", N_ ("Nozzle"), "nozzle" },
  { "printer", N_ ("Bed"), "bed" },
  { "printer", N_ ("Fan"), "fan" },

  { "simulator", NULL, "simulator" },
  { "simulator", N_ ("Spindle"), "simulator", "spindle-*" },

  { "system", .make_tools = { swarf_password_changer_new } },
  { "system", N_ ("System Information"), .make_tools = { swarf_system_information_new } },
  { NULL },
};

const SwarfSettingsSection swarf_assistant_sections[] = {
  { "basics", NULL, "machine", "name" },
  { "basics", NULL, "interface", "units" },
  { "basics", N_ ("Spindle"), "spindle", "max-speed ramp-time" },
  { "first-motors", NULL, AXIS, "enabled" },
  { "first-motors", NULL, AXIS, "steps-per-unit reversed", { swarf_step_calculator_new } },
  { "first-motors", NULL, AXIS, "min max max-velocity max-acceleration" },
  { NULL },
};

static gboolean names (const SwarfSettingsSection *section, const char *key) {
  g_auto (GStrv) patterns = g_strsplit (section->keys, " ", -1);
  for (char **pattern = patterns; *pattern != NULL; pattern++)
    if (g_pattern_match_simple (*pattern, key))
      return TRUE;
  return FALSE;
}

const SwarfSettingsSection *swarf_settings_find_section (const SwarfSettingsSection *sections,
                                                         const SwarfSetting *setting) {
  const SwarfSettingsSection *rest = NULL;
  if (setting == swarf_settings_find ("machine", "device"))
    return NULL;
  for (const SwarfSettingsSection *section = sections; section->page != NULL; section++) {
    if (g_strcmp0 (section->group, setting->group) != 0)
      continue;
    if (section->keys == NULL)
      rest = section;
    else if (names (section, setting->key))
      return section;
  }
  return rest;
}
