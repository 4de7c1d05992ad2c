#include <glib/gi18n-lib.h>

#include "core/profile/swarf-settings.h"

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, field)

/* clang-format off */
static const SwarfSetting rows[] = {
  { "probe", "fast-speed", SWARF_SETTING_NUMBER, SWARF_UNIT_VELOCITY, AT (probe.fast_mm_s), 0.01, 1000,
    .defaults = { "5" }, N_("Fast touch"), N_("At which a wizard looks for a surface") },
  { "probe", "slow-speed", SWARF_SETTING_NUMBER, SWARF_UNIT_VELOCITY, AT (probe.slow_mm_s), 0.001, 1000,
    .defaults = { "1" }, N_("Slow touch"), N_("At which it touches again, to measure") },
  { "probe", "back-off", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (probe.back_off_mm), 0.05, 50,
    .defaults = { "1.5" }, N_("Back off"), N_("How far it draws back between the two touches") },
  { "probe", "positioning-speed", SWARF_SETTING_NUMBER, SWARF_UNIT_VELOCITY, AT (probe.positioning_mm_s), 0.01, 1000,
    .defaults = { "15" },
    N_("Positioning"), N_("Of its other moves. The probe must bear the braking from this speed, should it touch") },

  { "tool-setter", "enabled", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (setter.enabled), .defaults = { "false" },
    N_("Fitted"), N_("The machine has a fixed tool setter on the probe’s input") },
  { "tool-setter", "x", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (setter.x_mm), -1e9, 1e9, .defaults = { "0" },
    N_("X"), N_("The machine position of its middle") },
  { "tool-setter", "y", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (setter.y_mm), -1e9, 1e9, .defaults = { "0" },
    N_("Y"), N_("The machine position of its middle") },
  { "tool-setter", "height", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (setter.height_mm), -1e9, 1e9,
    .defaults = { "0" },
    N_("Height"), N_("The machine Z at which the empty spindle would trip it. Lengths count from there") },
  { "tool-setter", "longest-tool", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (setter.longest_tool_mm), 1, 1e4,
    .defaults = { "80" }, N_("Longest tool"), N_("The search for the setter begins this far above its height") },

  { "tool-change", "go-to-position", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (tool_change.has_position),
    .defaults = { "false" },
    N_("Go to a change position"), N_("A change by hand first goes there, by way of the top of the travel") },
  { "tool-change", "x", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (tool_change.position_mm[0]), -1e9, 1e9,
    .defaults = { "0" }, N_("X"), N_("The machine position for a change") },
  { "tool-change", "y", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (tool_change.position_mm[1]), -1e9, 1e9,
    .defaults = { "0" }, N_("Y"), N_("The machine position for a change") },
  { "tool-change", "z", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (tool_change.position_mm[2]), -1e9, 1e9,
    .defaults = { "0" }, N_("Z"), N_("The machine position for a change") },
  { "tool-change", "measure", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (tool_change.measures),
    .defaults = { "false" },
    N_("Measure each new tool"), N_("On the tool setter, so that the job goes on at the right depth") },
};
/* clang-format on */

static gboolean is_in_travel (const SwarfProfile *profile, int axis, double position_mm) {
  const SwarfAxisProfile *travel = &profile->axes[axis];
  return !travel->enabled || (position_mm >= travel->min && position_mm <= travel->max);
}

static gboolean check (const SwarfProfile *profile, const char **group, const char **key, GError **error) {
  const SwarfSetterSettings *setter = &profile->setter;
  const SwarfToolChangeSettings *change = &profile->tool_change;
  const SwarfAxisProfile *z = &profile->axes[SWARF_AXIS_Z];
  *group = "tool-change";
  *key = "go-to-position";
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES && change->has_position; axis++)
    if (!is_in_travel (profile, axis, change->position_mm[axis]))
      return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The tool-change position is outside the travel of %c"),
                         SWARF_AXIS_LETTERS[axis]);
  *key = "measure";
  if (!setter->enabled)
    return !change->measures ||
           swarf_fail (error, SWARF_ERROR_USAGE, _ ("New tools cannot be measured without a tool setter"));
  *group = "tool-setter";
  *key = "enabled";
  if (profile->is_lathe || !z->enabled)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("A tool setter needs a Z axis that points up, as on a mill"));
  if (!is_in_travel (profile, SWARF_AXIS_X, setter->x_mm) || !is_in_travel (profile, SWARF_AXIS_Y, setter->y_mm) ||
      setter->height_mm >= z->max || setter->height_mm + setter->longest_tool_mm <= z->min)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The tool setter is out of the machine’s reach"));
  return TRUE;
}

const SwarfSettingTable swarf_probe_settings = { rows, G_N_ELEMENTS (rows), check };
