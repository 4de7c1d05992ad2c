#include "ui/settings/swarf-settings-layout.h"

#include <glib/gi18n-lib.h>

#define AXIS SWARF_SETTING_GROUP_AXIS

const SwarfSettingsPageName swarf_settings_pages[] = {
  { "machine", N_ ("Machine") },     { "motors", N_ ("Motors") },
  { "homing", N_ ("Homing") },       { "safety", N_ ("Safety") },
  { "spindle", N_ ("Spindle") },     { "signals", N_ ("Signals") },
  { "motion", N_ ("Motion") },       { "gcode", N_ ("G-code") },
  { "jobs", N_ ("Jobs") },           { "probe", N_ ("Probe and Tools") },
  { "controls", N_ ("Jogging") },    { "interface", N_ ("Interface") },
  { "simulator", N_ ("Simulator") }, { NULL },
};

/* The first section of an axis is shown even while the axis is not in use. */
const SwarfSettingsSection swarf_settings_sections[] = {
  { "machine", NULL, "machine", "name" },
  { "machine", N_ ("Kind of Machine"), "gcode", "lathe diameter" },
  { "machine", N_ ("Rotary Axis"), "rotary" },

  { "motors", NULL, AXIS, "enabled" },
  { "motors", N_ ("Scale and Direction"), AXIS, "steps-per-unit reversed" },
  { "motors", N_ ("Travel"), AXIS, "min max" },
  { "motors", N_ ("Speed"), AXIS, "max-*" },
  { "motors", N_ ("Drive"), AXIS },
  { "motors", N_ ("Corrections"), AXIS, "backlash pitch-* cross-*" },

  { "homing", NULL, AXIS, "home-*" },
  { "homing", N_ ("All Axes"), "machine", "homing-*" },

  { "safety", NULL, "machine" },
  { "safety", N_ ("Emergency Stop and Drive Fault"), "safety" },
  { "safety", N_ ("Door"), "safety", "door-*" },
  { "safety", N_ ("Safe Speed"), "motion", "safe-*" },
  { "safety", N_ ("Tool-Change Area"), "tool-change-area" },

  { "spindle", NULL, "spindle" },
  { "spindle", N_ ("Ready Signal"), "spindle", "ready-*" },
  { "spindle", N_ ("On Hold"), "job", "hold-*" },

  { "signals", N_ ("Spindle"), "signals", "spindle-* reverse-*" },
  { "signals", N_ ("Coolant"), "signals", "flood-* mist-*" },
  { "signals", N_ ("Drives and Laser"), "signals" },

  { "motion", NULL, "motion" },

  { "gcode", NULL, "gcode" },
  { "gcode", N_ ("Cutter Compensation"), "motion", "outside-corners mitre-limit" },
  { "gcode", N_ ("Macros"), "gcode", "*macro*" },
  { "gcode", N_ ("What Programs May Do"), "programs" },

  { "jobs", NULL, "job" },
  { "jobs", N_ ("Editor"), "editor" },

  { "probe", N_ ("Probe"), "probe" },
  { "probe", N_ ("Tool Setter"), "tool-setter" },
  { "probe", N_ ("Tool Changes"), "tool-change" },

  { "controls", NULL, AXIS, "*jog* crawl-*" },
  { "controls", N_ ("All Axes"), "motion", "crawl-*" },
  { "controls", N_ ("Handwheel"), "handwheel" },
  { "controls", N_ ("Buttons on the Machine"), "panel" },

  { "interface", NULL, "interface" },

  { "simulator", NULL, "simulator" },
  { NULL },
};

static gboolean names (const SwarfSettingsSection *section, const char *key) {
  g_auto (GStrv) patterns = g_strsplit (section->keys, " ", -1);
  for (char **pattern = patterns; *pattern != NULL; pattern++)
    if (g_pattern_match_simple (*pattern, key))
      return TRUE;
  return FALSE;
}

const SwarfSettingsSection *swarf_settings_find_section (const SwarfSetting *setting) {
  const SwarfSettingsSection *rest = NULL;
  if (setting == swarf_settings_find ("machine", "device"))
    return NULL;
  for (const SwarfSettingsSection *section = swarf_settings_sections; section->page != NULL; section++) {
    if (g_strcmp0 (section->group, setting->group) != 0)
      continue;
    if (section->keys == NULL)
      rest = section;
    else if (names (section, setting->key))
      return section;
  }
  return rest;
}
