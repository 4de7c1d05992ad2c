/* The board's settings, its $ commands and its reports. */
#include <math.h>

#include "core/base/swarf-number.h"
#include "devices/grbl/swarf-grbl-emulator-private.h"

#define STORING_US 40000

/* Settings */

static void apply_settings (SwarfGrblEmulator *self) {
  SwarfGrblPlanner *planner = &self->planner;
  planner->junction_deviation_mm = self->settings[11];
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    planner->steps_per_mm.axis[axis] = axis < self->n_axes ? self->settings[100 + axis] : 1.0;
    planner->top_mm_s.axis[axis] = self->settings[110 + axis] / SWARF_SECONDS_PER_MINUTE;
    planner->acceleration_mm_s2.axis[axis] = self->settings[120 + axis];
  }
}

static void load_homing (SwarfGrblEmulator *self, int axis) {
  const SwarfAxisProfile *own = &self->profile->axes[axis];
  double *settings = self->settings;
  if (!own->enabled || own->homing.level == SWARF_SWITCH_NONE)
    return;
  settings[22] = 1.0;
  settings[23] += own->homing.goes_up == own->reversed ? 1 << axis : 0;
  settings[24] = own->homing.slow_speed * SWARF_SECONDS_PER_MINUTE;
  settings[25] = own->homing.speed * SWARF_SECONDS_PER_MINUTE;
  settings[27] = own->homing.pull_off;
}

void swarf_grbl_emulator_load_settings (SwarfGrblEmulator *self) {
  static const struct {
    int number;
    double value;
  } usual[] = { { 0, 10 },  { 1, 25 },     { 2, 0 },    { 3, 0 },  { 4, 0 },  { 5, 0 },  { 6, 0 },
                { 10, 1 },  { 12, 0.002 }, { 13, 0 },   { 20, 0 }, { 21, 1 }, { 22, 0 }, { 23, 0 },
                { 24, 25 }, { 25, 500 },   { 26, 250 }, { 27, 1 }, { 31, 0 } };
  const SwarfProfile *profile = self->profile;
  for (int i = 0; i < SWARF_GRBL_N_SETTINGS; i++)
    self->settings[i] = NAN;
  for (gsize i = 0; i < G_N_ELEMENTS (usual); i++)
    self->settings[usual[i].number] = usual[i].value;
  self->settings[10] = self->firmware == SWARF_GRBL_HAL ? 3.0 : 1.0;
  self->settings[11] = profile->grbl.junction_deviation_mm;
  self->settings[30] = profile->spindle_max_rpm;
  self->settings[32] = profile->grbl.laser != SWARF_GRBL_LASER_NONE;
  for (int axis = 0; axis < self->n_axes; axis++) {
    const SwarfAxisProfile *own = &profile->axes[axis];
    self->settings[100 + axis] = own->steps_per_unit;
    self->settings[110 + axis] = own->max_velocity * SWARF_SECONDS_PER_MINUTE;
    self->settings[120 + axis] = own->max_acceleration;
    self->settings[130 + axis] = own->max - own->min;
    load_homing (self, axis);
  }
  apply_settings (self);
}

void swarf_grbl_emulator_store (SwarfGrblEmulator *self) {
  if (self->firmware == SWARF_GRBL_CLASSIC)
    self->busy_until_us = self->emulator.time_us + STORING_US;
}

/* FluidNC shows a few values of its configuration file under Grbl's numbers. */
static gboolean is_listed (const SwarfGrblEmulator *self, int number) {
  gboolean is_view = (number >= 20 && number <= 23) || number == 30 || number == 32 || number >= 100;
  return !isnan (self->settings[number]) && (self->firmware != SWARF_GRBL_FLUIDNC || is_view || number == 10);
}

static int set_setting (SwarfGrblEmulator *self, const char *line) {
  char *equals = NULL;
  gint64 number = g_ascii_strtoll (line, &equals, 10);
  double value = 0.0;
  if (*equals != '=' || number >= SWARF_GRBL_N_SETTINGS || !is_listed (self, (int)number))
    return 3;
  if (!swarf_number_parse (equals + 1, &value) || value > 1e9)
    return 2;
  if (self->firmware == SWARF_GRBL_FLUIDNC && number != 10)
    return 162;
  if (value < 0.0 || (value == 0.0 && number >= 100))
    return 4;
  if (number == 20 && value != 0.0 && self->settings[22] == 0.0)
    return 10;
  gboolean is_whole = number <= 10 || number == 13 || (number >= 20 && number <= 23) || number == 32;
  self->settings[number] = is_whole ? trunc (fmin (value, 255.0)) : value;
  self->modes.reports_to_offset = 0;
  apply_settings (self);
  swarf_grbl_emulator_store (self);
  return 0;
}

/* Reports */

static void append_position (const SwarfGrblEmulator *self, GString *text, const char *name, const SwarfPoint *mm) {
  g_string_append (text, name);
  for (int axis = 0; axis < self->n_axes; axis++) {
    gboolean is_in_inches = self->settings[13] != 0.0 && axis < SWARF_N_LINEAR_AXES;
    g_string_append (text, axis > 0 ? "," : "");
    g_string_append (text, is_in_inches ? swarf_number_fixed (mm->axis[axis] / SWARF_MM_PER_INCH, 4).text
                                        : swarf_number_fixed (mm->axis[axis], 3).text);
  }
}

static SwarfPoint to_mm (const SwarfGrblEmulator *self, const SwarfSteps *steps) {
  SwarfPoint position_mm = { 0 };
  for (int axis = 0; axis < self->n_axes; axis++)
    position_mm.axis[axis] = (double)steps->motor[axis] / self->settings[100 + axis];
  return position_mm;
}

void swarf_grbl_emulator_report_contact (SwarfGrblEmulator *self) {
  g_autoptr (GString) text = g_string_new (NULL);
  SwarfPoint contact_mm = to_mm (self, &self->contact);
  append_position (self, text, "[PRB:", &contact_mm);
  swarf_grbl_emulator_say (self, "%s:%d]", text->str, self->modes.has_contact);
}

static void append_pins (const SwarfGrblEmulator *self, GString *text) {
  const SwarfEmulator *emulator = &self->emulator;
  guint switches = self->tripped_limits | swarf_world_get_home_switches (&emulator->world, &emulator->motors);
  gboolean touches = swarf_world_probe_touches (&emulator->world, &emulator->motors);
  if (switches == 0 && !touches && !self->was_estopped)
    return;
  g_string_append (text, touches ? "|Pn:P" : "|Pn:");
  for (int axis = 0; axis < self->n_axes; axis++)
    if (switches >> axis & 1)
      g_string_append_c (text, SWARF_AXIS_LETTERS[axis]);
  if (self->was_estopped)
    g_string_append_c (text, self->firmware == SWARF_GRBL_HAL ? 'E' : 'R');
}

static void append_overrides (const SwarfGrblEmulator *self, GString *text) {
  static const char *const spindles[] = { "", "S", "C" };
  const SwarfBoardModes *modes = &self->modes;
  g_string_append_printf (text, "|Ov:%d,%d,%d", self->planner.feed_percent, self->planner.rapid_percent,
                          modes->spindle_percent);
  if (modes->spindle != SWARF_SPINDLE_OFF || modes->coolant.flood || modes->coolant.mist ||
      self->firmware == SWARF_GRBL_HAL)
    g_string_append_printf (text, "|A:%s%s%s", spindles[modes->spindle], modes->coolant.flood ? "F" : "",
                            modes->coolant.mist ? "M" : "");
}

void swarf_grbl_emulator_report (SwarfGrblEmulator *self) {
  static const char *const states[] = { "Idle", "Run", "Jog", "Hold:0", "Door:0", "Home", "Alarm" };
  SwarfBoardModes *modes = &self->modes;
  guint fields = (guint)self->settings[10];
  gboolean is_braking = self->state == SWARF_BOARD_HOLD && self->planner.speed_mm_s > 0.0;
  gboolean is_busy = self->state != SWARF_BOARD_IDLE && self->state != SWARF_BOARD_ALARM;
  SwarfPoint position_mm = to_mm (self, &self->planner.counts), offset_mm;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    offset_mm.axis[axis] = self->systems_mm[modes->system].axis[axis] + modes->shift_mm.axis[axis];
    position_mm.axis[axis] -= fields & 1 ? 0.0 : offset_mm.axis[axis];
  }
  g_autoptr (GString) text = g_string_new (is_braking ? "Hold:1" : states[self->state]);
  append_position (self, text, fields & 1 ? "|MPos:" : "|WPos:", &position_mm);
  if (fields & 2)
    g_string_append_printf (text, "|Bf:%u,%u", self->n_blocks - self->planner.n_blocks,
                            self->n_buffer_bytes - (guint)self->buffer->len);
  double feed =
      self->planner.speed_mm_s * SWARF_SECONDS_PER_MINUTE / (self->settings[13] != 0.0 ? SWARF_MM_PER_INCH : 1);
  g_string_append_printf (text, "|FS:%ld,%ld", lround (feed), lround (self->emulator.outputs.spindle.rpm));
  append_pins (self, text);
  if (modes->reports_to_offset-- == 0) {
    append_position (self, text, "|WCO:", &offset_mm);
    modes->reports_to_offset = is_busy ? 29 : 9;
  } else if (modes->reports_to_overrides-- == 0) {
    append_overrides (self, text);
    modes->reports_to_overrides = is_busy ? 19 : 9;
  }
  swarf_grbl_emulator_say (self, "<%s>", text->str);
}

/* Commands */

static int list_settings (SwarfGrblEmulator *self) {
  for (int number = 0; number < SWARF_GRBL_N_SETTINGS; number++) {
    gboolean has_decimals =
        number == 11 || number == 12 || number == 24 || number == 25 || number == 27 || number >= 100;
    if (is_listed (self, number))
      swarf_grbl_emulator_say (self, "$%d=%s", number,
                               swarf_number_fixed (self->settings[number], has_decimals ? 3 : 0).text);
  }
  return 0;
}

static int list_offsets (SwarfGrblEmulator *self) {
  for (int system = 0; system <= SWARF_GRBL_N_SYSTEMS; system++) {
    gboolean is_shift = system == SWARF_GRBL_N_SYSTEMS;
    g_autoptr (GString) text = g_string_new (NULL);
    append_position (self, text, ":", is_shift ? &self->modes.shift_mm : &self->systems_mm[system]);
    swarf_grbl_emulator_say (self, "[G%d%s]", is_shift ? 92 : 54 + system, text->str);
  }
  swarf_grbl_emulator_report_contact (self);
  return 0;
}

static int list_modes (SwarfGrblEmulator *self) {
  static const int spindles[] = { 5, 3, 4 };
  const SwarfBoardModes *modes = &self->modes;
  const char *coolants[2][2] = { { "M9", "M8" }, { "M7", "M7 M8" } };
  swarf_grbl_emulator_say (self, "[GC:G%s G%u G17 G%d G%d G94 M%d %s T0 F%ld S%ld]",
                           swarf_number_short (modes->motion / 10.0, 1).text, 54 + modes->system,
                           modes->is_in_inches ? 20 : 21, modes->is_incremental ? 91 : 90, spindles[modes->spindle],
                           coolants[modes->coolant.mist][modes->coolant.flood],
                           lround (modes->feed_mm_s * SWARF_SECONDS_PER_MINUTE), lround (modes->power));
  return 0;
}

static int identify (SwarfGrblEmulator *self) {
  if (self->firmware == SWARF_GRBL_CLASSIC)
    swarf_grbl_emulator_say (self, "[VER:1.1h.20190830:]\r\n[OPT:V,15,128]");
  else if (self->firmware == SWARF_GRBL_FLUIDNC)
    swarf_grbl_emulator_say (self, "[VER:3.9 FluidNC v3.9.0:]\r\n[OPT:MPH]\r\n[MSG:Machine: Emulator]");
  else
    swarf_grbl_emulator_say (self,
                             "[VER:1.1f.20260817:]\r\n[OPT:VNM,100,1024,%d,0]\r\n[AXS:%d:%.*s]\r\n[FIRMWARE:grblHAL]",
                             self->n_axes, self->n_axes, self->n_axes, SWARF_AXIS_LETTERS);
  return 0;
}

static int unlock (SwarfGrblEmulator *self) {
  if (self->was_estopped && self->firmware == SWARF_GRBL_HAL)
    return 50;
  if (self->state == SWARF_BOARD_ALARM)
    swarf_grbl_emulator_say (self, "[MSG:Caution: Unlocked]");
  self->state = SWARF_BOARD_IDLE;
  return 0;
}

static int home (SwarfGrblEmulator *self) {
  if (self->settings[22] == 0.0)
    return 5;
  self->modes.line_has_begun = TRUE;
  swarf_grbl_emulator_begin_homing (self);
  return SWARF_GRBL_NOT_YET;
}

int swarf_grbl_emulator_run_command (SwarfGrblEmulator *self, const char *line) {
  static const struct {
    const char *name;
    int (*run) (SwarfGrblEmulator *self);
  } commands[] = { { "$", list_settings }, { "#", list_offsets }, { "I", identify }, { "X", unlock }, { "H", home } };
  if (self->modes.line_has_begun)
    return self->state == SWARF_BOARD_HOME ? SWARF_GRBL_NOT_YET : 0;
  if (g_str_equal (line, "G"))
    return list_modes (self);
  if (g_str_has_prefix (line, "J=") && (self->state == SWARF_BOARD_IDLE || self->state == SWARF_BOARD_JOG))
    return swarf_grbl_emulator_run_gcode (self, line + 2, TRUE);
  if (g_str_has_prefix (line, "J=") || (self->state != SWARF_BOARD_IDLE && self->state != SWARF_BOARD_ALARM))
    return 8;
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    if (g_str_equal (line, commands[i].name))
      return commands[i].run (self);
  return g_ascii_isdigit (line[0]) ? set_setting (self, line) : 3;
}
