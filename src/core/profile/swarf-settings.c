/* The table itself. A new setting is a field of SwarfProfile and a row here, or in cards/ if it is one card's own. */
#include "core/profile/swarf-settings.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"
#include "core/profile/swarf-roles.h"

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, field)
#define AT_AXIS(field) G_STRUCT_OFFSET (SwarfAxisProfile, field)

static const char *const outside_corners[] = { "round", "mitred", NULL };
static const char *const tandem_motors[] = { "none", "a", "b", "c", NULL };
static const char *const ports[] = { "auto", "x", "y", "z", "a", "b", "c", NULL };
static const char *const cross_axes[] = { "none", "x", "y", "z", NULL };
static const char *const switch_levels[] = { "none", "low", "high", NULL };
static const char *const parks[] = { "none", "g28", "g30", NULL };
static const char *const dialects[] = { "linuxcnc", "eding", "mach3", NULL };

/* clang-format off */
static const SwarfSetting settings[] = {
  { "machine", "name", SWARF_SETTING_TEXT, SWARF_UNIT_NONE, AT (name), .defaults = { "Router" },
    N_("Name"), N_("What this machine is called") },
  { "machine", "device", SWARF_SETTING_TEXT, SWARF_UNIT_NONE, AT (device), .defaults = { "sim" },
    N_("Device"), N_("The simulator, or a card and its port") },
  { "machine", "homing-required", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (homing_required),
    .defaults = { "false" },
    N_("Homing required"), N_("After connecting or an alarm, no job runs until each axis is homed, or confirmed if it has no switch") },
  { "machine", "home-is-estop", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (home_is_estop), .defaults = { "false" },
    N_("Home switches stop the machine"), N_("Outside homing, one that closes is an alarm. They must lie beyond the travel") },
  { "machine", "holds-without-drives", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (holds_without_drives),
    .defaults = { "false" },
    N_("Holds without drives"), N_("Brakes keep the axes in place, so the position stays trusted with the drives off") },

  { "gcode", "dialect", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (usual_dialect), .choices = dialects,
    .defaults = { "linuxcnc" },
    N_("Dialect"), N_("How a program is read if nothing in it shows which control it is for") },
  { "gcode", "block-delete", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (block_delete), .defaults = { "false" },
    N_("Block delete"), N_("Jobs leave out the lines that start with a slash") },
  { "gcode", "macro-file", SWARF_SETTING_TEXT, SWARF_UNIT_NONE, AT (macro_file), .defaults = { "" },
    N_("Macro file"), N_("Subroutines for every job, such as macro.cnc. A path may start at the profile’s folder") },
  { "gcode", "user-macro-file", SWARF_SETTING_TEXT, SWARF_UNIT_NONE, AT (user_macro_file), .defaults = { "" },
    N_("User macro file"), N_("More subroutines, which go before those of the macro file") },
  { "gcode", "macro-path", SWARF_SETTING_TEXT, SWARF_UNIT_NONE, AT (macro_path), .defaults = { "" },
    N_("Macro path"), N_("Folders, between semicolons, with the files that O words and M98 call") },
  { "gcode", "incremental", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (starts_incremental), .defaults = { "false" },
    N_("Incremental coordinates"), N_("Programs start in G91, not G90") },
  { "gcode", "absolute-centres", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (starts_with_absolute_centres),
    .defaults = { "false" },
    N_("Absolute arc centres"), N_("Programs start in G90.1: I, J and K are coordinates, not distances") },
  { "gcode", "lathe", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (is_lathe), .defaults = { "false" },
    N_("Lathe"), N_("Programs start in G18, and those for Eding CNC turn in it as its lathes do") },
  { "gcode", "diameter", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (starts_in_diameter), .defaults = { "false" },
    N_("Diameter programming"), N_("Programs start in G7: X is a diameter, as on a lathe") },
  { "gcode", "dwell-in-milliseconds", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (dwell_is_in_ms),
    .defaults = { "false" },
    N_("Dwell in milliseconds"), N_("P of G4 is in milliseconds, except in programs known to be for LinuxCNC") },

  { "motion", "path-tolerance", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (path_tolerance_mm), 0.0001, 10,
    .defaults = { "0.02" },
    N_("Path tolerance"), N_("How far the tool may leave the path to keep its speed, unless G64 P says otherwise") },
  { "motion", "update-period", SWARF_SETTING_NUMBER, SWARF_UNIT_SECONDS, AT (update_period_s), 0, 0.04,
    .defaults = { "0" },
    N_("Update period"),
    N_("Between changes of speed, where Swarf makes the ramps. Shorter follows curves better. 0 is the device’s own") },
  { "motion", "outside-corners", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (outside_corners),
    .choices = outside_corners, .defaults = { "round" },
    N_("Outside corners"), N_("Whether cutter compensation rolls the tool round a corner or takes it straight past") },
  { "motion", "mitre-limit", SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (mitre_limit), 1, 100, .defaults = { "2" },
    N_("Mitre limit"), N_("How many tool radii the tool may run past a mitred corner before it cuts across") },
  { "motion", "safe-speed-factor", SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (safe_speed_factor), 0.01, 1,
    .defaults = { "0.2" },
    N_("Safe speed factor"), N_("The share of its top speed at which an axis jogs while the position is untrusted or the door open") },
  { "motion", "crawl-first", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (crawls_first), .defaults = { "false" },
    N_("Jogs crawl first"), N_("The jog pad starts with Crawl on: a jog goes a short way slowly, and then speeds up") },
  { "motion", "rapid-speed-factor", SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (rapid_speed_factor), 0.01, 1,
    .defaults = { "1" },
    N_("Rapid speed factor"), N_("The share of the axes’ top speed that G0 uses") },
  { "motion", "rapid-acceleration-factor", SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (rapid_acceleration_factor),
    0.01, 1, .defaults = { "1" },
    N_("Rapid acceleration factor"),
    N_("The share of the axes’ acceleration that G0 uses, unless the card makes its own ramps") },
  { "motion", "arc-feed-factor", SWARF_SETTING_NUMBER, SWARF_UNIT_NONE, AT (arc_feed_factor), 0.01, 1,
    .defaults = { "1" },
    N_("Arc feed factor"), N_("The share of the programmed feed at which large arcs are cut") },
  { "motion", "large-arc-radius", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (large_arc_radius_mm), 0, 1e6,
    .defaults = { "0" },
    N_("Large arcs from"), N_("The least radius to which the arc feed factor applies") },

  { "rotary", "tool-tip-feed", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (rotary.has_tip_feed),
    .defaults = { "false" },
    N_("Tool-tip feed"), N_("A lies along X and turns the work, and F is the speed of the tool’s tip over the work") },
  { "rotary", "centre-y", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (rotary.centre_y_mm), -1e9, 1e9,
    .defaults = { "0" }, N_("Centre Y"), N_("The machine Y of the centre line of A") },
  { "rotary", "centre-z", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (rotary.centre_z_mm), -1e9, 1e9,
    .defaults = { "0" },
    N_("Centre Z"), N_("The machine Z at which a tool with no length offset reaches the centre line of A") },

  { "spindle", "max-speed", SWARF_SETTING_NUMBER, SWARF_UNIT_RPM, AT (spindle_max_rpm), 1, 1e6,
    .defaults = { "24000" },
    N_("Top spindle speed"), N_("A program that asks for more gets this speed, and a warning") },
  { "spindle", "ramp-time", SWARF_SETTING_NUMBER, SWARF_UNIT_SECONDS, AT (spindle_ramp_s), 0, 600,
    .defaults = { "0" },
    N_("Ramp time"), N_("From rest to top speed. A job waits its share of this at each change of speed") },

  { "job", "lift-on-hold", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (job.lift_mm), 0, 1e4, .defaults = { "0" },
    N_("Lift on hold"), N_("How far Z rises once a job is held. Leave it at 0 for T-slot and dovetail cutters") },
  { "job", "hold-stops-spindle", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (job.stops_spindle),
    .defaults = { "false" }, N_("Hold stops the spindle"), N_("Resume starts it again before anything moves down") },
  { "job", "hold-stops-coolant", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (job.stops_coolant),
    .defaults = { "false" }, N_("Hold stops the coolant"), N_("Resume starts it again") },
  { "job", "approach-speed", SWARF_SETTING_NUMBER, SWARF_UNIT_VELOCITY, AT (job.approach_mm_s), 0.01, 1e4,
    .defaults = { "5" }, N_("Approach speed"), N_("At which the tool goes down to where a job is taken up again") },
  { "job", "park-at-end", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT (job.park), .choices = parks,
    .defaults = { "none" }, N_("Park at the end"), N_("The stored position to which the machine goes after a job") },

  { "programs", "keep-outputs-on-stop", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (keeps_outputs_on_stop),
    .defaults = { "false" },
    N_("Keep outputs on Stop"), N_("For clamps and vacuum: Stop leaves on what M54, M64 and M68 have switched on") },
  { "programs", "exec", SWARF_SETTING_TEXT, SWARF_UNIT_NONE, AT (allowed_programs), .defaults = { "" },
    N_("Allowed for Exec"), N_("The full paths of the programs that a job may run, between semicolons") },

  { "tool-change-area", "enabled", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (tool_area.enabled),
    .defaults = { "false" },
    N_("Guarded"), N_("A job, a typed line or a jog may enter this box only after TCAGuard off") },
  { "tool-change-area", "x-min", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (tool_area.min_mm[0]), -1e9, 1e9,
    .defaults = { "0" }, N_("X from"), N_("The lowest machine position in the box") },
  { "tool-change-area", "x-max", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (tool_area.max_mm[0]), -1e9, 1e9,
    .defaults = { "0" }, N_("X to"), N_("The highest machine position in the box") },
  { "tool-change-area", "y-min", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (tool_area.min_mm[1]), -1e9, 1e9,
    .defaults = { "0" }, N_("Y from"), N_("The lowest machine position in the box") },
  { "tool-change-area", "y-max", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (tool_area.max_mm[1]), -1e9, 1e9,
    .defaults = { "0" }, N_("Y to"), N_("The highest machine position in the box") },
  { "tool-change-area", "z-min", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (tool_area.min_mm[2]), -1e9, 1e9,
    .defaults = { "0" }, N_("Z from"), N_("The lowest machine position in the box") },
  { "tool-change-area", "z-max", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (tool_area.max_mm[2]), -1e9, 1e9,
    .defaults = { "0" }, N_("Z to"), N_("The highest machine position in the box") },

  { "simulator", "has-surface", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT (has_simulated_surface),
    .defaults = { "true" },
    N_("Surface to probe"), N_("The simulated probe touches a level surface") },
  { "simulator", "surface-height", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (simulated_surface_mm), -1e9, 1e9,
    .defaults = { "-10" },
    N_("Surface height"), N_("The machine Z at and below which a simulated tool of no length touches") },
  { "simulator", "stall-speed", SWARF_SETTING_NUMBER, SWARF_UNIT_VELOCITY, AT (stall_speed), 0, 1e5, .defaults = { "0" },
    N_("Stall speed"), N_("The simulated motors lose the steps that would take them faster. 0 is no limit") },

  { "axis", "enabled", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT_AXIS (enabled),
    .defaults = { "true", "true", "true", "false" },
    N_("In use"), N_("Whether the machine has this axis") },
  { "axis", "role", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT_AXIS (role), .choices = swarf_role_words,
    .defaults = { "linear", "linear", "linear", "rotary" },
    N_("Role"), N_("What A, B or C does. It decides whether the axis is measured in lengths or in degrees") },
  { "axis", "port", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT_AXIS (port), .choices = ports, .defaults = { "auto" },
    N_("Motor output"),
    N_("Where the motor and its switches are wired to the card. Automatic is the output with the axis’s letter") },
  { "axis", "steps-per-unit", SWARF_SETTING_NUMBER, SWARF_UNIT_STEPS_PER_LENGTH, AT_AXIS (steps_per_unit), 0.001, 1e6,
    .defaults = { "400", "400", "400", "100" },
    N_("Resolution"), N_("Motor steps, microsteps included, for one unit of travel") },
  { "axis", "reversed", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT_AXIS (reversed), .defaults = { "false" },
    N_("Reversed"), N_("Switch on if the axis moves the wrong way") },
  { "axis", "min", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT_AXIS (min), -1e9, 1e9,
    .defaults = { "-600", "-400", "-100", "-36000" },
    N_("Travel from"), N_("The lowest machine position that a job or a jog may reach") },
  { "axis", "max", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT_AXIS (max), -1e9, 1e9,
    .defaults = { "600", "400", "100", "36000" },
    N_("Travel to"), N_("The highest machine position that a job or a jog may reach") },
  { "axis", "max-velocity", SWARF_SETTING_NUMBER, SWARF_UNIT_VELOCITY, AT_AXIS (max_velocity), 0.01, 1e5,
    .defaults = { "80", "80", "40", "180" },
    N_("Top speed"), N_("The speed of rapids, and the limit of every other move") },
  { "axis", "max-acceleration", SWARF_SETTING_NUMBER, SWARF_UNIT_ACCELERATION, AT_AXIS (max_acceleration), 0.1, 1e6,
    .defaults = { "500", "500", "300", "1000" },
    N_("Acceleration"), N_("Lower it if the motor loses steps on starting or stopping") },
  { "axis", "max-jerk", SWARF_SETTING_NUMBER, SWARF_UNIT_JERK, AT_AXIS (max_jerk), 0, 1e9, .defaults = { "0" },
    N_("Jerk"), N_("How fast the acceleration may change. 0 is no limit") },
  { "axis", "backlash", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT_AXIS (backlash), 0, 5, .defaults = { "0" },
    N_("Backlash"), N_("How far the motor turns back before the axis follows. Jobs stop to take it up") },
  { "axis", "invert-jog-keys", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT_AXIS (jog_inverted), .defaults = { "false" },
    N_("Invert jog keys"), N_("For a bed that moves: the arrow keys, the pad and the sticks go the other way") },
  { "axis", "jog-speed", SWARF_SETTING_NUMBER, SWARF_UNIT_VELOCITY, AT_AXIS (jog_speed), 0, 1e5, .defaults = { "0" },
    N_("Jog speed"), N_("Of a jog at 100%, and the most for any other. 0 is the top speed") },
  { "axis", "jog-acceleration", SWARF_SETTING_NUMBER, SWARF_UNIT_ACCELERATION, AT_AXIS (jog_acceleration), 0, 1e6,
    .defaults = { "0" },
    N_("Jog acceleration"), N_("For gentler jogs, unless the card makes its own ramps. 0 is the axis’s acceleration") },
  { "axis", "crawl-speed", SWARF_SETTING_NUMBER, SWARF_UNIT_VELOCITY, AT_AXIS (crawl_speed), 0.001, 1e5,
    .defaults = { "1" }, N_("Crawl speed"), N_("Of a slow jog") },
  { "axis", "crawl-length", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT_AXIS (crawl_length), 0, 1e3,
    .defaults = { "0.5" }, N_("Crawl length"), N_("With Crawl on, how far a jog goes before it speeds up") },
  { "axis", "home-switch", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT_AXIS (homing.level), .choices = switch_levels,
    .defaults = { "none" },
    N_("Home switch"), N_("The level of its input while it is tripped. An axis with none is homed by hand") },
  { "axis", "home-upwards", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT_AXIS (homing.goes_up),
    .defaults = { "false", "false", "true", "false" },
    N_("Home upwards"), N_("Switch on if the home switch is at the high end of the travel") },
  { "axis", "home-position", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT_AXIS (homing.position), -1e9, 1e9,
    .defaults = { "0" }, N_("Home position"), N_("The machine position at which homing ends") },
  { "axis", "home-pull-off", SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT_AXIS (homing.pull_off), 0.01, 1e4,
    .defaults = { "1" }, N_("Pull-off"), N_("How far from its switch the axis stands after homing") },
  { "axis", "home-speed", SWARF_SETTING_NUMBER, SWARF_UNIT_VELOCITY, AT_AXIS (homing.speed), 0.01, 1e5,
    .defaults = { "10" }, N_("Homing speed"), N_("Of the search. The axis must be able to brake on its switch") },
  { "axis", "home-slow-speed", SWARF_SETTING_NUMBER, SWARF_UNIT_VELOCITY, AT_AXIS (homing.slow_speed), 0.001, 1e5,
    .defaults = { "1" }, N_("Slow homing speed"), N_("At which the switch’s edge is found. Slower repeats better") },
  { "axis", "home-order", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT_AXIS (homing.order), 1, 6,
    .defaults = { "2", "2", "1", "3" }, N_("Homing order"), N_("Axes with lower numbers are homed first") },
  { "axis", "tandem-motor", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT_AXIS (tandem_motor), .choices = tandem_motors,
    .defaults = { "none" },
    N_("Second motor"), N_("The motor of an axis that is not in use, if it drives this axis too, as on a gantry") },
  { "axis", "tandem-port", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT_AXIS (tandem_port), .choices = ports,
    .defaults = { "auto" },
    N_("Second motor’s output"), N_("Automatic is the card’s output with the letter of the second motor") },
  { "axis", "tandem-reversed", SWARF_SETTING_BOOLEAN, SWARF_UNIT_NONE, AT_AXIS (tandem_reversed),
    .defaults = { "false" },
    N_("Second motor reversed"), N_("Switch on if the second motor must count down as the axis goes up") },
  { "axis", "pitch-table", SWARF_SETTING_TEXT, SWARF_UNIT_NONE, AT_AXIS (pitch_file), .defaults = { "" },
    N_("Pitch table"), N_("A file of positions and what was measured there. A path may start at the profile’s folder") },
  { "axis", "cross-table", SWARF_SETTING_TEXT, SWARF_UNIT_NONE, AT_AXIS (cross_file), .defaults = { "" },
    N_("Cross table"), N_("A file of positions of the cross axis, and what to add to this axis there") },
  { "axis", "cross-axis", SWARF_SETTING_CHOICE, SWARF_UNIT_NONE, AT_AXIS (cross_axis), .choices = cross_axes,
    .defaults = { "none" },
    N_("Cross axis"), N_("The axis whose positions the cross table lists") },
};
/* clang-format on */

static const SwarfSettingTable *const tables[] = {
  &(const SwarfSettingTable){ settings, G_N_ELEMENTS (settings) },
  &swarf_interface_settings,
  &swarf_hand_settings,
  &swarf_probe_settings,
  &swarf_signal_settings,
  &swarf_stock_settings,
  &swarf_light_settings,
  &swarf_spindle_settings,
  &swarf_drape_settings,
  &swarf_service_settings,
  &swarf_vacuum_settings,
  &swarf_knife_settings,
  &swarf_printer_settings,
  &swarf_conqueror_settings,
  &swarf_ez4axis_settings,
  &swarf_ace_g3_settings,
  &swarf_toad4_settings,
  &swarf_grbl_settings,
};

static gpointer join_tables (gpointer unused) {
  GArray *all = g_array_new (FALSE, FALSE, sizeof (SwarfSetting));
  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++)
    g_array_append_vals (all, tables[i]->rows, tables[i]->n_rows);
  return all;
}

const SwarfSetting *swarf_settings_get_all (gsize *n_settings) {
  static GOnce once = G_ONCE_INIT;
  const GArray *all = g_once (&once, join_tables, NULL);
  *n_settings = all->len;
  return (const SwarfSetting *)all->data;
}

gboolean swarf_settings_check (const SwarfProfile *profile, const char **group, const char **key, GError **error) {
  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++)
    if (tables[i]->check != NULL && !tables[i]->check (profile, group, key, error))
      return FALSE;
  return TRUE;
}

const SwarfSetting *swarf_settings_find (const char *group, const char *key) {
  gsize n_settings = 0;
  const SwarfSetting *all = swarf_settings_get_all (&n_settings);
  for (gsize i = 0; i < n_settings; i++)
    if (g_str_equal (all[i].group, group) && g_str_equal (all[i].key, key))
      return &all[i];
  return NULL;
}
