#include "core/commission/swarf-eding-import.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/base/swarf-number.h"
#include "core/base/swarf-text.h"
#include "core/commission/swarf-eding-ini.h"
#include "core/profile/swarf-settings.h"

#define DECIMALS 6
#define N_EDING_TOOLS 99
#define MAX_KEYS_NAMED 4
#define PULL_OFF 1.0
/* Of machineType; and of aAxisOption, where 0 is a plain rotary axis and 1 to 3 follow X to Z. */
#define FRONT_LATHE 1
#define BACK_LATHE 2
#define LAST_SLAVE_OPTION 3

typedef struct {
  const char *path;
  GPtrArray *entries;
  GKeyFile *keys;
  GPtrArray *report;
  double unit_mm;
  GError *error; /* The first. */
} Importer;

typedef struct {
  const char *section, *eding_key, *group, *key;
  double factor; /* 0: it is a switch. Lengths are also scaled by the file's unit. */
} Mapping;

static const Mapping mappings[] = {
  { "INTERPRETER", "g4InMilliseconds", "gcode", "dwell-in-milliseconds" },
  { "INTERPRETER", "diameterProgramming", "gcode", "diameter" },
  { "INTERPRETER", "absoluteCenterCoords", "gcode", "absolute-centres" },
  { "INTERPRETER", "g64pvalue", "motion", "path-tolerance", 1.0 },
  { "SAFETY", "homeIsEstopAfterHomingAllAxes", "machine", "home-is-estop" },
  { "SAFETY", "mandatoryHoming", "machine", "homing-required" },
  { "SAFETY", "stopSpindleOnPause", "job", "hold-stops-spindle" },
  { "SAFETY", "flood_OffOnPause", "job", "hold-stops-coolant" },
  { "SAFETY", "approachFeed", "job", "approach-speed", 1.0 / 60.0 },
  { "SAFETY", "atEStopLeaveGPIOAsIs", "programs", "keep-outputs-on-stop" },
  { "SPINDLE_0", "spindleNmax", "spindle", "max-speed", 1.0 },
  { "SPINDLE_0", "spindleNmin", "spindle", "min-speed", 1.0 },
  { "SPINDLE_0", "spindleRampDownTime", "spindle", "ramp-down-time", 1.0 },
  { "SPINDLE_0", "spindleRampUpTime", "spindle", "ramp-time", 1.0 },
  { "HANDWHEEL", "handwheelCountPerRev", "handwheel", "counts-per-turn", 1.0 },
  { "HANDWHEEL", "handweelVPercent", "handwheel", "speed-factor", 0.01 },
  { "HANDWHEEL", "handwheelAPercent", "handwheel", "acceleration-factor", 0.01 },
  { "TRAJECTORY", "g0VelocityFactor", "motion", "rapid-speed-factor", 1.0 },
  { "TRAJECTORY", "g0AccelelerationFactor", "motion", "rapid-acceleration-factor", 1.0 },
  { "TRAJECTORY", "lafArcfeedFactor", "motion", "arc-feed-factor", 1.0 },
};

/* No axis may take a default for one of these. */
static const struct {
  const char *eding_key, *key;
} axis_mappings[] = {
  { "negativeLimit", "min" },
  { "positiveLimit", "max" },
  { "maxVelocity", "max-velocity" },
  { "maxAcceleration", "max-acceleration" },
};

static void G_GNUC_PRINTF (4, 5) note (Importer *self, SwarfSeverity severity, guint line, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_ptr_array_add (self->report,
                   swarf_diagnostic_new (severity, (SwarfPlace){ g_intern_string (self->path), line }, text));
}

static GError **get_error (Importer *self) {
  return self->error == NULL ? &self->error : NULL;
}

static guint find_line (const Importer *self, const char *section, const char *key) {
  const SwarfEdingEntry *entry = swarf_eding_ini_find (self->entries, section, key);
  return entry != NULL ? entry->line : 0;
}

/* A fallback that is NAN makes the key a must. */
static double read_number (Importer *self, const char *section, const char *key, double fallback) {
  const SwarfEdingEntry *entry = swarf_eding_ini_find (self->entries, section, key);
  double value = isnan (fallback) ? 0.0 : fallback;
  if (entry == NULL && isnan (fallback))
    swarf_fail_in_file (get_error (self), self->path, 0, _ ("[%s] has no %s"), section, key);
  if (entry != NULL && (!swarf_number_parse_typed (entry->value, &value) || fabs (value) > G_MAXINT)) {
    swarf_fail_in_file (get_error (self), self->path, entry->line, _ ("%s: “%s” is no number that it can have"), key,
                        entry->value);
    return 0.0;
  }
  return value;
}

static char *dup_axis_group (int axis) {
  return g_strdup_printf ("axis.%c", g_ascii_tolower (SWARF_AXIS_LETTERS[axis]));
}

/* A group of NULL stands for that of the axis. */
static gboolean put (Importer *self, const char *group, int axis, const char *key, const char *value, GError **error) {
  g_autoptr (SwarfProfile) trial = swarf_profile_new ();
  g_autofree char *axis_group = dup_axis_group (axis);
  if (!swarf_setting_set_value (swarf_settings_find (group != NULL ? group : SWARF_SETTING_GROUP_AXIS, key), trial,
                                axis, value, error))
    return FALSE;
  g_key_file_set_value (self->keys, group != NULL ? group : axis_group, key, value);
  return TRUE;
}

static void put_switch (Importer *self, const char *group, int axis, const char *key, gboolean is_on) {
  put (self, group, axis, key, is_on ? "true" : "false", NULL);
}

static void put_axis_number (Importer *self, int axis, const char *key, double value, guint line) {
  g_autoptr (GError) cause = NULL;
  if (!put (self, NULL, axis, key, swarf_number_short (value, DECIMALS).text, &cause))
    swarf_fail_in_file (get_error (self), self->path, line, "%s", cause->message);
}

static void put_number (Importer *self, const char *group, const char *key, double value, guint line) {
  g_autoptr (GError) cause = NULL;
  if (!put (self, group, SWARF_AXIS_X, key, swarf_number_short (value, DECIMALS).text, &cause))
    note (self, SWARF_SEVERITY_WARNING, line, _ ("[%s] %s keeps its default: %s"), group, key, cause->message);
}

static void import_mapping (Importer *self, const Mapping *mapping) {
  guint line = find_line (self, mapping->section, mapping->eding_key);
  SwarfUnit unit = swarf_settings_find (mapping->group, mapping->key)->unit;
  double value = read_number (self, mapping->section, mapping->eding_key, 0.0);
  value *= unit == SWARF_UNIT_LENGTH || unit == SWARF_UNIT_VELOCITY ? self->unit_mm : 1.0;
  if (line != 0 && mapping->factor == 0.0)
    put_switch (self, mapping->group, SWARF_AXIS_X, mapping->key, value != 0.0);
  else if (line != 0)
    put_number (self, mapping->group, mapping->key, value * mapping->factor, line);
}

/* The path is one of the old computer. NULL, and a warning, if no file of that name lies beside the cnc.ini. */
static char *dup_file_beside (Importer *self, const char *section, const char *key) {
  const SwarfEdingEntry *entry = swarf_eding_ini_find (self->entries, section, key);
  if (entry == NULL || entry->value[0] == '\0')
    return NULL;
  g_autofree char *old_path = g_strdelimit (g_strdup (entry->value), "\\", '/');
  g_autofree char *name = g_path_get_basename (old_path);
  g_autofree char *own_path = g_canonicalize_filename (self->path, NULL);
  g_autofree char *folder = g_path_get_dirname (own_path);
  g_autofree char *path = g_build_filename (folder, name, NULL);
  if (g_file_test (path, G_FILE_TEST_IS_REGULAR) && g_utf8_validate (path, -1, NULL))
    return g_steal_pointer (&path);
  note (self, SWARF_SEVERITY_WARNING, entry->line, _ ("%s is not beside this file, so it is left out"), name);
  return NULL;
}

static void import_tables (Importer *self, const char *section, int axis) {
  int cross_axis = (int)read_number (self, section, "crossCompensationFromAxis", -1.0);
  gboolean has_pitch = read_number (self, section, "pitchCompensationOn", 0.0) != 0.0;
  gboolean has_cross = cross_axis >= 0 && cross_axis < SWARF_N_LINEAR_AXES;
  guint line = MAX (find_line (self, section, "crossCompensationFileName"),
                    find_line (self, section, "pitchCompensationFileName"));
  if ((has_pitch || has_cross) && self->unit_mm != 1.0) {
    note (self, SWARF_SEVERITY_WARNING, line, _ ("The correction tables of %c are in inches, so they are left out"),
          SWARF_AXIS_LETTERS[axis]);
    return;
  }
  g_autofree char *pitch = has_pitch ? dup_file_beside (self, section, "pitchCompensationFileName") : NULL;
  g_autofree char *cross = has_cross ? dup_file_beside (self, section, "crossCompensationFileName") : NULL;
  if (pitch != NULL)
    put (self, NULL, axis, "pitch-table", pitch, NULL);
  if (cross != NULL && put (self, NULL, axis, "cross-table", cross, NULL))
    put (self, NULL, axis, "cross-axis", (char[]){ "xyz"[cross_axis], '\0' }, NULL);
}

/* Eding's home position is at the switch's edge and Swarf's a pull-off away, so machine positions stay what they were.
 */
static void import_homing (Importer *self, const char *section, int axis, double unit) {
  guint line = find_line (self, section, "homeVelocity");
  double speed = unit * read_number (self, section, "homeVelocity", 0.0);
  double slow_speed = unit * fabs (read_number (self, section, "homeVelocitySlow", 0.0));
  double position = unit * read_number (self, section, "homePosition", 0.0);
  if (speed != 0.0) {
    position -= copysign (PULL_OFF, speed);
    put (self, NULL, axis, "home-switch",
         read_number (self, "SAFETY", "endOfStrokeInputSenseLevel", 0.0) == 0.0 ? "low" : "high", NULL);
    put_switch (self, NULL, axis, "home-upwards", speed > 0.0);
    put_axis_number (self, axis, "home-pull-off", PULL_OFF, line);
    put_axis_number (self, axis, "home-speed", fabs (speed), line);
    put_axis_number (self, axis, "home-slow-speed", slow_speed > 0.0 ? slow_speed : fabs (speed) / 10.0, line);
  }
  put_axis_number (self, axis, "home-position", position, line);
}

static void import_port (Importer *self, const char *section, int motor, int axis, int port) {
  if (port >= 0 && port < SWARF_N_AXES)
    put (self, NULL, axis, motor == axis ? "port" : "tandem-port", (char[]){ "xyzabc"[port], '\0' }, NULL);
  else
    note (self, SWARF_SEVERITY_WARNING, find_line (self, section, "cpuPortIndex"),
          _ ("%c was on the board’s output %d. Wire it to the card’s motor %d"), SWARF_AXIS_LETTERS[motor], port + 1,
          motor + 1);
}

/* Returns whether it is an axis of its own. */
static gboolean import_role (Importer *self, const char *section, int axis, double resolution) {
  g_autofree char *key = g_strdup_printf ("%cAxisOption", g_ascii_tolower (SWARF_AXIS_LETTERS[axis]));
  int option = axis >= SWARF_AXIS_A ? (int)read_number (self, "KINEMATICS", key, 0.0) : 0;
  int port = (int)read_number (self, section, "cpuPortIndex", axis);
  gboolean is_slave = option >= 1 && option <= LAST_SLAVE_OPTION;
  gboolean is_in_use = read_number (self, section, "visible", 1.0) != 0.0 && port >= 0 && option == 0;
  if (is_slave) {
    put (self, NULL, option - 1, "tandem-motor", (char[]){ g_ascii_tolower (SWARF_AXIS_LETTERS[axis]), '\0' }, NULL);
    put_switch (self, NULL, option - 1, "tandem-reversed", resolution < 0.0);
  } else if (option != 0) {
    note (self, SWARF_SEVERITY_WARNING, find_line (self, "KINEMATICS", key),
          _ ("%c has a special role that is not carried over, so it is not in use"), SWARF_AXIS_LETTERS[axis]);
  }
  if ((is_in_use || is_slave) && port != axis)
    import_port (self, section, axis, is_slave ? option - 1 : axis, port);
  return is_in_use;
}

static void import_axis (Importer *self, int axis) {
  g_autofree char *section = g_strdup_printf ("JOINT_%d", axis);
  double unit = axis < SWARF_N_LINEAR_AXES ? self->unit_mm : 1.0;
  guint line = find_line (self, section, "resolution");
  double resolution = read_number (self, section, "resolution", axis < SWARF_N_LINEAR_AXES ? NAN : 0.0);
  gboolean is_in_use = line != 0 && import_role (self, section, axis, resolution);
  put_switch (self, NULL, axis, "enabled", is_in_use);
  if (!is_in_use)
    return;
  put_axis_number (self, axis, "steps-per-unit", fabs (resolution) / unit, line);
  put_switch (self, NULL, axis, "reversed", resolution < 0.0);
  for (gsize i = 0; i < G_N_ELEMENTS (axis_mappings); i++)
    put_axis_number (self, axis, axis_mappings[i].key,
                     unit * read_number (self, section, axis_mappings[i].eding_key, NAN),
                     find_line (self, section, axis_mappings[i].eding_key));
  put_axis_number (self, axis, "backlash", unit * read_number (self, section, "backlash", 0.0),
                   find_line (self, section, "backlash"));
  double jog_share = read_number (self, section, "highSpeedJogPercent", 100.0) / 100.0;
  if (jog_share < 1.0)
    put_axis_number (self, axis, "jog-speed", jog_share * unit * read_number (self, section, "maxVelocity", NAN),
                     find_line (self, section, "highSpeedJogPercent"));
  g_autofree char *inversion = g_strdup_printf ("invertJogKeys%c", SWARF_AXIS_LETTERS[axis]);
  put_switch (self, NULL, axis, "invert-jog-keys", read_number (self, "USERINTERFACE", inversion, 0.0) != 0.0);
  import_homing (self, section, axis, unit);
  import_tables (self, section, axis);
}

static void import_tool_area (Importer *self) {
  double ends[2 * SWARF_N_LINEAR_AXES];
  gboolean is_box = TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (ends); i++) {
    g_autofree char *key =
        g_strdup_printf ("%sLimitTCA%c", i % 2 == 0 ? "negative" : "positive", SWARF_AXIS_LETTERS[i / 2]);
    ends[i] = self->unit_mm * read_number (self, "KINEMATICS", key, 0.0);
    is_box &= i % 2 == 0 || ends[i] > ends[i - 1];
  }
  for (gsize i = 0; i < G_N_ELEMENTS (ends) && is_box; i++) {
    g_autofree char *key = g_strdup_printf ("%c-%s", "xyz"[i / 2], i % 2 == 0 ? "min" : "max");
    put_number (self, "tool-change-area", key, ends[i], 0);
  }
  put_switch (self, "tool-change-area", SWARF_AXIS_X, "enabled", is_box);
}

static void import_machine (Importer *self) {
  int type = (int)read_number (self, "SYSTEM", "machineType", 0.0);
  g_autofree char *macros = dup_file_beside (self, "INTERPRETER", "macroFileName");
  g_autofree char *user_macros = dup_file_beside (self, "INTERPRETER", "userMacroFileName");
  g_key_file_set_value (self->keys, "machine", "format", "1");
  put (self, "machine", SWARF_AXIS_X, "name", "Eding CNC", NULL);
  put (self, "gcode", SWARF_AXIS_X, "dialect", "eding", NULL);
  put (self, "interface", SWARF_AXIS_X, "units", self->unit_mm != 1.0 ? "inch" : "mm", NULL);
  put_switch (self, "gcode", SWARF_AXIS_X, "lathe", type == FRONT_LATHE || type == BACK_LATHE);
  if (type > BACK_LATHE)
    note (self, SWARF_SEVERITY_WARNING, find_line (self, "SYSTEM", "machineType"),
          _ ("This kind of machine is set up as a mill"));
  if (macros != NULL)
    put (self, "gcode", SWARF_AXIS_X, "macro-file", macros, NULL);
  if (user_macros != NULL)
    put (self, "gcode", SWARF_AXIS_X, "user-macro-file", user_macros, NULL);
  double lift = read_number (self, "SAFETY", "zUpMoveDistanceOnPause", 0.0);
  if (read_number (self, "SAFETY", "zUpOnPause", 0.0) != 0.0)
    put_number (self, "job", "lift-on-hold", self->unit_mm * lift,
                find_line (self, "SAFETY", "zUpMoveDistanceOnPause"));
}

/* Eding CNC lists every tool, and those that were never used have no size. */
static void import_tool (Importer *self, guint number, SwarfToolTable *table) {
  g_autofree char *section = g_strdup_printf ("TOOL_%u", number);
  const SwarfEdingEntry *description = swarf_eding_ini_find (self->entries, section, "description");
  SwarfTool tool = { number, number, self->unit_mm * read_number (self, section, "diameter", 0.0) };
  tool.offset.axis[SWARF_AXIS_X] = self->unit_mm * read_number (self, section, "width", 0.0);
  tool.offset.axis[SWARF_AXIS_Z] = self->unit_mm * read_number (self, section, "length", 0.0);
  tool.wear.axis[SWARF_AXIS_X] = self->unit_mm * read_number (self, section, "xDelta", 0.0);
  tool.wear.axis[SWARF_AXIS_Z] = self->unit_mm * read_number (self, section, "zDelta", 0.0);
  tool.orientation = (guint)fabs (read_number (self, section, "orientation", 0.0));
  guint line = find_line (self, section, "id");
  if (tool.diameter_mm == 0.0 && swarf_point_equal (&tool.offset, &(SwarfPoint){ 0 }))
    return;
  tool.description = description != NULL ? swarf_text_intern (description->value) : NULL;
  g_autoptr (GError) cause = NULL;
  if (swarf_tool_validate (&tool, &cause))
    *swarf_tool_table_ensure (table, number) = tool;
  else
    note (self, SWARF_SEVERITY_WARNING, line, _ ("Tool %u is left out: %s"), number, cause->message);
}

static void report_section (Importer *self, const SwarfEdingEntry *first, const char *keys, guint n_keys) {
  if (n_keys > MAX_KEYS_NAMED)
    note (self, SWARF_SEVERITY_INFO, first->line, _ ("Not carried over from [%s]: %s, and %u more"), first->section,
          keys, n_keys - MAX_KEYS_NAMED);
  else
    note (self, SWARF_SEVERITY_INFO, first->line, _ ("Not carried over from [%s]: %s"), first->section, keys);
}

static void report_rest (Importer *self) {
  g_autoptr (GString) keys = g_string_new (NULL);
  const SwarfEdingEntry *first = NULL;
  guint n_keys = 0;
  for (guint i = 0; i <= self->entries->len; i++) {
    const SwarfEdingEntry *entry = i < self->entries->len ? self->entries->pdata[i] : NULL;
    if (first != NULL && (entry == NULL || !g_str_equal (entry->section, first->section))) {
      report_section (self, first, keys->str, n_keys);
      g_string_truncate (keys, 0);
      first = NULL;
      n_keys = 0;
    }
    if (entry == NULL || entry->is_read)
      continue;
    first = first != NULL ? first : entry;
    if (n_keys++ < MAX_KEYS_NAMED)
      g_string_append_printf (keys, "%s%s", keys->len > 0 ? ", " : "", entry->key);
  }
}

gboolean swarf_eding_import_recognises (const char *text) {
  g_autoptr (GPtrArray) entries = swarf_eding_ini_parse (text);
  return swarf_eding_ini_find (entries, "JOINT_0", "resolution") != NULL;
}

static void import_all (Importer *self, SwarfToolTable *tools) {
  note (self, SWARF_SEVERITY_WARNING, 0,
        _ ("Eding’s own boards cannot be driven, so the device is the simulator. Choose a card, and set up its "
           "emergency stop and its other inputs and outputs"));
  self->unit_mm = read_number (self, "INTERPRETER", "inchModeActive", 0.0) != 0.0 ? SWARF_MM_PER_INCH : 1.0;
  import_machine (self);
  for (gsize i = 0; i < G_N_ELEMENTS (mappings); i++)
    import_mapping (self, &mappings[i]);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    import_axis (self, axis);
  import_tool_area (self);
  for (guint number = 1; number <= N_EDING_TOOLS; number++)
    import_tool (self, number, tools);
  report_rest (self);
}

/* Its own error would name a line of a text that nobody has seen. */
static gboolean check_profile (const char *text, const char *path, GError **error) {
  g_autoptr (GError) cause = NULL;
  g_autoptr (SwarfProfile) profile = swarf_profile_parse (text, path, &cause);
  if (profile != NULL)
    return TRUE;
  const char *reason = strstr (cause->message, ": error: ");
  if (!g_str_has_prefix (cause->message, path) || reason == NULL) {
    g_propagate_error (error, g_steal_pointer (&cause));
    return FALSE;
  }
  return swarf_fail_in_file (error, path, 0, "%s", reason + strlen (": error: "));
}

SwarfEdingImport *swarf_eding_import_new (const char *path, GError **error) {
  g_autoptr (GError) cause = NULL;
  g_autofree char *text = swarf_text_load (path, NULL, NULL, &cause);
  if (text == NULL || !swarf_eding_import_recognises (text)) {
    swarf_fail_in_file (error, path, 0, "%s",
                        text == NULL ? cause->message
                                     : _ ("This is no cnc.ini of Eding CNC: it has no resolution under [JOINT_0]"));
    return NULL;
  }
  g_autoptr (SwarfEdingImport) self = g_new0 (SwarfEdingImport, 1);
  g_autoptr (GPtrArray) entries = swarf_eding_ini_parse (text);
  g_autoptr (GKeyFile) keys = g_key_file_new ();
  self->report = g_ptr_array_new_with_free_func ((GDestroyNotify)swarf_diagnostic_free);
  Importer importer = { path, entries, keys, self->report };
  import_all (&importer, &self->tools);
  if (importer.error != NULL) {
    g_propagate_error (error, importer.error);
    return NULL;
  }
  self->profile_text = g_key_file_to_data (keys, NULL, NULL);
  return check_profile (self->profile_text, path, error) ? g_steal_pointer (&self) : NULL;
}

void swarf_eding_import_free (SwarfEdingImport *self) {
  g_free (self->profile_text);
  g_ptr_array_unref (self->report);
  g_free (self);
}
