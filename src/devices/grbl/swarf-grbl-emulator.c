/* The board's serial port, its realtime bytes and its states. */
#include "devices/grbl/swarf-grbl-emulator.h"

#include <math.h>

#include "devices/grbl/swarf-grbl-emulator-private.h"

#define BOOT_US 500000
#define MAX_POLLS_PER_S 12 /* Ten, and the two that a second's ends may add. */
#define RESET_BYTE 0x18

static const struct {
  const char *banner;
  guint n_blocks, n_buffer_bytes, n_line_bytes;
  gboolean restarts_on_opening;
} firmwares[] = {
  [SWARF_GRBL_CLASSIC] = { "Grbl 1.1h ['$' for help]", 15, 128, 79, TRUE },
  [SWARF_GRBL_HAL] = { "GrblHAL 1.1f ['$' or '$HELP' for help]", 100, 1023, 255, FALSE },
  [SWARF_GRBL_FLUIDNC] = { "Grbl 3.9 [FluidNC v3.9.0 (noradio) '$' for help]", 15, 256, 254, TRUE },
};

void swarf_grbl_emulator_say (SwarfGrblEmulator *self, const char *format, ...) {
  g_autoptr (GString) line = g_string_new (NULL);
  va_list arguments;
  va_start (arguments, format);
  g_string_append_vprintf (line, format, arguments);
  va_end (arguments);
  g_string_append (line, "\r\n");
  swarf_emulator_reply (&self->emulator, line->str, line->len);
}

void swarf_grbl_emulator_sync (SwarfGrblEmulator *self) {
  swarf_grbl_planner_empty (&self->planner);
  for (int axis = 0; axis < self->n_axes; axis++)
    self->modes.position_mm[axis] = (float)((double)self->planner.counts.motor[axis] / self->settings[100 + axis]);
}

void swarf_grbl_emulator_raise_alarm (SwarfGrblEmulator *self, int code) {
  swarf_grbl_emulator_sync (self);
  swarf_grbl_emulator_say (self, "ALARM:%d", code);
  self->state = SWARF_BOARD_ALARM;
  self->is_critical = code <= 2 || (code == 10 && self->firmware == SWARF_GRBL_HAL);
  if (!self->is_critical)
    return;
  self->modes.spindle = SWARF_SPINDLE_OFF;
  self->modes.coolant = (SwarfCoolant){ 0 };
  swarf_grbl_emulator_say (self, "[MSG:Reset to continue]");
}

/* Resets */

static void forget_all (SwarfGrblEmulator *self) {
  self->modes = (SwarfBoardModes){ .spindle_percent = 100 };
  /* grblHAL's first report after a reset may lack the offset. */
  self->modes.reports_to_offset = self->firmware == SWARF_GRBL_HAL;
  self->planner.feed_percent = self->planner.rapid_percent = 100;
  g_string_truncate (self->buffer, 0);
  g_string_truncate (self->line, 0);
  self->has_line = self->is_in_comment = self->is_critical = FALSE;
  swarf_grbl_emulator_sync (self);
}

static void greet (SwarfGrblEmulator *self) {
  if (self->tripped_limits != 0 || (self->was_estopped && self->firmware == SWARF_GRBL_HAL))
    self->state = SWARF_BOARD_ALARM;
  swarf_grbl_emulator_say (self, "\r\n%s", firmwares[self->firmware].banner);
  if (self->state == SWARF_BOARD_ALARM && self->firmware != SWARF_GRBL_CLASSIC && self->settings[22] != 0.0)
    swarf_grbl_emulator_say (self, "ALARM:%d", self->firmware == SWARF_GRBL_HAL ? 11 : 14);
  if (self->state == SWARF_BOARD_ALARM)
    swarf_grbl_emulator_say (self, "[MSG:'$H'|'$X' to unlock]");
}

static void reset_softly (SwarfGrblEmulator *self) {
  if (self->state == SWARF_BOARD_HOME)
    swarf_grbl_emulator_raise_alarm (self, 6);
  else if (self->planner.speed_mm_s > 0.0 || self->state == SWARF_BOARD_RUN || self->state == SWARF_BOARD_JOG)
    swarf_grbl_emulator_raise_alarm (self, 3);
  else if (self->state != SWARF_BOARD_ALARM)
    self->state = SWARF_BOARD_IDLE;
  /* The line that it breaks off is answered as if it had been run. */
  if (self->has_line)
    swarf_grbl_emulator_say (self, "ok");
  forget_all (self);
  greet (self);
}

static void restart (SwarfEmulator *emulator) {
  SwarfGrblEmulator *self = (SwarfGrblEmulator *)emulator;
  self->planner.counts = self->contact = (SwarfSteps){ 0 };
  forget_all (self);
  self->state = self->settings[22] != 0.0 ? SWARF_BOARD_ALARM : SWARF_BOARD_IDLE;
  self->is_booting = TRUE;
  self->busy_until_us = emulator->time_us + BOOT_US;
  emulator->outputs = (SwarfOutputs){ 0 };
  emulator->switches.beam = FALSE;
}

static void opened (SwarfEmulator *emulator) {
  if (firmwares[((SwarfGrblEmulator *)emulator)->firmware].restarts_on_opening)
    restart (emulator);
}

/* Realtime bytes */

static void hold (SwarfGrblEmulator *self, guint8 byte) {
  if (self->state == SWARF_BOARD_JOG)
    self->modes.cancels = TRUE;
  else if (self->state == SWARF_BOARD_IDLE || self->state == SWARF_BOARD_RUN || self->state == SWARF_BOARD_HOLD)
    self->state = byte == '!' ? SWARF_BOARD_HOLD : SWARF_BOARD_DOOR;
}

static void resume (SwarfGrblEmulator *self, guint8 byte) {
  if ((self->state == SWARF_BOARD_HOLD || self->state == SWARF_BOARD_DOOR) && self->planner.speed_mm_s == 0.0)
    self->state = self->planner.n_blocks > 0 ? SWARF_BOARD_RUN : SWARF_BOARD_IDLE;
}

static void report (SwarfGrblEmulator *self, guint8 byte) {
  if (self->firmware != SWARF_GRBL_CLASSIC || self->state != SWARF_BOARD_HOME)
    swarf_grbl_emulator_report (self);
}

static void override (SwarfGrblEmulator *self, guint8 byte) {
  static const int changes[] = { 0, 10, -10, 1, -1 }, rapids[] = { 100, 50, 25 };
  int *percent = byte < 0x95 ? &self->planner.feed_percent : &self->modes.spindle_percent;
  int change = byte < 0x95 ? changes[byte - 0x90] : byte >= 0x99 ? changes[byte - 0x99] : 0;
  if (byte >= 0x95 && byte <= 0x97)
    self->planner.rapid_percent = rapids[byte - 0x95];
  else
    *percent = change == 0 ? 100 : CLAMP (*percent + change, 10, 200);
  self->planner.exit_mm_s = -1.0;
  self->modes.reports_to_overrides = 0;
}

static void toggle_coolant (SwarfGrblEmulator *self, guint8 byte) {
  if (self->state != SWARF_BOARD_IDLE && self->state != SWARF_BOARD_RUN && self->state != SWARF_BOARD_HOLD)
    return;
  self->modes.coolant.flood ^= byte == 0xA0;
  self->modes.coolant.mist ^= byte == 0xA1 && self->firmware != SWARF_GRBL_CLASSIC;
  self->modes.reports_to_overrides = 0;
}

static const struct {
  guint8 first, last;
  void (*act) (SwarfGrblEmulator *self, guint8 byte);
} realtime[] = {
  { '~', '~', resume },     { '!', '!', hold },   { 0x84, 0x84, hold },           { 0x90, 0x97, override },
  { 0x99, 0x9D, override }, { '?', '?', report }, { 0xA0, 0xA1, toggle_coolant },
};

/* Each sets a flag, so the same byte twice in one round of the main loop counts once. */
static void act_on_flags (SwarfGrblEmulator *self) {
  for (gsize i = 0; i < G_N_ELEMENTS (realtime); i++)
    for (guint byte = realtime[i].first; byte <= realtime[i].last; byte++)
      if (self->modes.flags[byte / 8] >> byte % 8 & 1)
        realtime[i].act (self, (guint8)byte);
  memset (self->modes.flags, 0, sizeof self->modes.flags);
  self->has_flags = FALSE;
}

/* It neither drops a line that waits, nor acts before the jog has begun. Only grblHAL empties its buffer. */
static void cancel_jog (SwarfGrblEmulator *self) {
  self->modes.cancels |= self->state == SWARF_BOARD_JOG;
  if (self->firmware == SWARF_GRBL_HAL)
    g_string_truncate (self->buffer, 0);
  if (self->firmware == SWARF_GRBL_FLUIDNC && self->has_line && self->state == SWARF_BOARD_JOG)
    g_string_truncate (self->line, 0);
}

static void count_poll (SwarfGrblEmulator *self) {
  if (self->emulator.time_us >= self->second_us + G_USEC_PER_SEC) {
    self->second_us = self->emulator.time_us;
    self->n_polls = 0;
  }
  if (++self->n_polls == MAX_POLLS_PER_S + 1)
    swarf_emulator_add_violation (&self->emulator, "More than ten polls in a second");
}

static void receive (SwarfEmulator *emulator, guint8 byte) {
  SwarfGrblEmulator *self = (SwarfGrblEmulator *)emulator;
  if (emulator->time_us < self->busy_until_us) {
    if (!self->is_booting)
      swarf_emulator_add_violation (emulator, "Byte 0x%02X was lost while the EEPROM was written", byte);
  } else if (byte == RESET_BYTE) {
    reset_softly (self);
  } else if (byte == 0x85) {
    cancel_jog (self);
  } else if (byte >= 0x87 && byte <= 0x8A && self->firmware == SWARF_GRBL_FLUIDNC) {
    swarf_emulator_add_violation (emulator, "Byte 0x%02X runs a macro", byte);
  } else if (byte >= 0x80 || byte == '?' || byte == '!' || byte == '~') {
    if (byte == '?')
      count_poll (self);
    self->modes.flags[byte / 8] |= 1U << byte % 8;
    self->has_flags = TRUE;
  } else if (self->buffer->len < self->n_buffer_bytes) {
    g_string_append_c (self->buffer, (char)byte);
  } else {
    swarf_emulator_add_violation (emulator, "The receive buffer has overflowed");
  }
}

/* Lines */

static void gather_line (SwarfGrblEmulator *self) {
  gsize n_used = 0;
  while (n_used < self->buffer->len && !self->has_line) {
    char c = self->buffer->str[n_used++];
    gboolean ends_pair = c == '\n' && self->was_return && self->firmware != SWARF_GRBL_CLASSIC;
    self->was_return = c == '\r';
    if (c == '\r' || c == '\n') {
      self->has_line = !ends_pair;
      self->is_in_comment = FALSE;
    } else if (c == '(' || c == ';' || self->is_in_comment) {
      self->is_in_comment = c != ')';
    } else if (c > ' ' && c != '/' && self->line->len <= self->n_line_bytes) {
      g_string_append_c (self->line, g_ascii_toupper (c));
    }
  }
  g_string_erase (self->buffer, 0, (gssize)n_used);
}

static int run_line (SwarfGrblEmulator *self) {
  const char *line = self->line->str;
  if (self->line->len > self->n_line_bytes)
    return 11;
  if (line[0] == '\0')
    return 0;
  if (line[0] == '$')
    return swarf_grbl_emulator_run_command (self, line + 1);
  if (self->modes.lasting_error != 0)
    return self->modes.lasting_error;
  if (!self->modes.line_has_begun && (self->state == SWARF_BOARD_ALARM || self->state == SWARF_BOARD_JOG))
    return 9;
  return swarf_grbl_emulator_run_gcode (self, line, FALSE);
}

static void tick_lines (SwarfGrblEmulator *self) {
  if (self->state == SWARF_BOARD_HOLD || self->state == SWARF_BOARD_DOOR || self->modes.cancels)
    return;
  if (!self->has_line && self->buffer->len > 0)
    gather_line (self);
  int error = self->has_line ? run_line (self) : SWARF_GRBL_NOT_YET;
  if (error == SWARF_GRBL_NOT_YET)
    return;
  if (error != 0) {
    swarf_emulator_add_violation (&self->emulator, "error:%d for %s", error, self->line->str);
    swarf_grbl_emulator_say (self, "error:%d", error);
  } else {
    swarf_grbl_emulator_say (self, "ok");
  }
  self->modes.lasting_error = self->firmware == SWARF_GRBL_HAL ? error : 0;
  self->has_line = self->modes.line_has_begun = FALSE;
  g_string_truncate (self->line, 0);
}

/* The machine */

static void tick_motion (SwarfGrblEmulator *self) {
  SwarfGrblPlanner *planner = &self->planner;
  SwarfBoardModes *modes = &self->modes;
  gboolean is_held = self->state == SWARF_BOARD_HOLD || self->state == SWARF_BOARD_DOOR;
  SwarfSteps before = planner->counts;
  swarf_grbl_planner_run (planner, SWARF_EMULATOR_TICK_US / 1e6, is_held || modes->cancels);
  for (int axis = 0; axis < self->n_axes; axis++)
    self->emulator.motors.motor[axis] += planner->counts.motor[axis] - before.motor[axis];
  if (modes->is_probing &&
      swarf_world_probe_touches (&self->emulator.world, &self->emulator.motors) != modes->seeks_release) {
    self->contact = planner->counts;
    modes->is_probing = FALSE;
    modes->has_contact = modes->cancels = TRUE;
  }
  if (modes->cancels && planner->speed_mm_s == 0.0) {
    modes->cancels = FALSE;
    swarf_grbl_emulator_sync (self);
  }
  if (planner->n_blocks == 0 && !is_held)
    self->state = SWARF_BOARD_IDLE;
}

/* In laser mode the power goes with each move. At rest M3 keeps it on, unless the mode is G0, and M4 does not. */
static void show_outputs (SwarfGrblEmulator *self) {
  const SwarfBoardModes *modes = &self->modes;
  SwarfOutputs *outputs = &self->emulator.outputs;
  gboolean is_laser = self->settings[32] != 0.0, is_moving = self->planner.n_blocks > 0;
  double power = is_laser && is_moving ? self->planner.blocks[self->planner.first].power : modes->power;
  if (is_laser && (self->state == SWARF_BOARD_HOLD
                       ? self->planner.speed_mm_s == 0.0
                       : !is_moving && (modes->spindle != SWARF_SPINDLE_CLOCKWISE || modes->motion != 10)))
    power = 0.0;
  *outputs =
      self->state == SWARF_BOARD_DOOR ? (SwarfOutputs){ 0 } : (SwarfOutputs){ { modes->spindle }, modes->coolant };
  if (outputs->spindle.direction != SWARF_SPINDLE_OFF)
    outputs->spindle.rpm = MIN (power * modes->spindle_percent / 100.0, self->settings[30]);
  self->emulator.switches.beam = is_laser && outputs->spindle.rpm > 0.0;
}

/* Both act as they close. Only grblHAL has an input for an emergency stop; the others use the one that resets. */
static void watch_switches (SwarfGrblEmulator *self) {
  SwarfEmulator *emulator = &self->emulator;
  guint limits = swarf_emulator_get_limits (emulator, 1) | swarf_emulator_get_limits (emulator, -1);
  gboolean is_estopped = swarf_emulator_has_fault (emulator, SWARF_EMULATOR_ESTOP);
  gboolean trips = (limits & ~self->tripped_limits) != 0, stops = is_estopped && !self->was_estopped;
  self->tripped_limits = self->settings[21] != 0.0 ? limits : 0;
  self->was_estopped = is_estopped;
  if (stops && self->firmware == SWARF_GRBL_HAL)
    swarf_grbl_emulator_raise_alarm (self, 10);
  else if (stops)
    reset_softly (self);
  else if (trips && self->settings[21] != 0.0 && self->state != SWARF_BOARD_HOME && self->state != SWARF_BOARD_ALARM)
    swarf_grbl_emulator_raise_alarm (self, 1);
}

static void tick (SwarfEmulator *emulator) {
  SwarfGrblEmulator *self = (SwarfGrblEmulator *)emulator;
  gboolean is_round = emulator->time_us % 1000 == 0; /* The main loop comes round each millisecond. */
  if (emulator->time_us < self->busy_until_us)
    return;
  if (self->is_booting) {
    self->is_booting = FALSE;
    if (self->firmware == SWARF_GRBL_FLUIDNC)
      swarf_grbl_emulator_say (self, "[MSG:INFO: Axis count %d]", self->n_axes);
    greet (self);
  }
  if (self->state == SWARF_BOARD_HOME)
    swarf_grbl_emulator_tick_homing (self);
  else if (self->state != SWARF_BOARD_IDLE && self->state != SWARF_BOARD_ALARM)
    tick_motion (self);
  if (!is_round)
    return;
  watch_switches (self);
  if (self->has_flags && !self->is_critical)
    act_on_flags (self);
  if (!self->is_critical)
    tick_lines (self);
  show_outputs (self);
}

static void clear (SwarfEmulator *emulator) {
  SwarfGrblEmulator *self = (SwarfGrblEmulator *)emulator;
  swarf_profile_unref (self->profile);
  g_string_free (self->buffer, TRUE);
  g_string_free (self->line, TRUE);
}

SwarfEmulator *swarf_grbl_emulator_new (const SwarfProfile *profile) {
  static const SwarfEmulatorClass class = { receive, tick, restart, clear, opened };
  SwarfGrblEmulator *self = swarf_emulator_alloc (&class, sizeof *self, profile, (guint)profile->grbl.baud);
  self->profile = swarf_profile_copy (profile);
  self->n_axes = (int)swarf_profile_count_axes (profile);
  /* Grbl itself has three axes. */
  gboolean needs_more = self->n_axes > SWARF_N_LINEAR_AXES && profile->grbl.firmware == SWARF_GRBL_CLASSIC;
  self->firmware = needs_more ? SWARF_GRBL_HAL : profile->grbl.firmware;
  self->n_blocks = firmwares[self->firmware].n_blocks;
  self->n_buffer_bytes = firmwares[self->firmware].n_buffer_bytes;
  self->n_line_bytes = firmwares[self->firmware].n_line_bytes;
  self->buffer = g_string_new (NULL);
  self->line = g_string_new (NULL);
  swarf_grbl_emulator_load_settings (self);
  restart (&self->emulator);
  self->busy_until_us = 0;
  return &self->emulator;
}
