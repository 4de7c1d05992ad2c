/* The emulated card's life: its buffer, its errors, and what it does as time passes. */
#include <math.h>

#include "core/profile/swarf-motors.h"
#include "devices/conqueror/swarf-conqueror-emulator-private.h"

#define POWER_ON_FEED 100.0
#define DISPLAY_PERIOD_US 100000
#define MAX_LINE_BYTES 4096
#define SECONDS_PER_MINUTE 60.0

enum {
  CTRL_E = 5,
  CTRL_N = 14,
  ESC = 27
};

static const Model models[] = {
  [SWARF_CONQUEROR_STANDARD] = { "M641", 115200, 300, FALSE, INFINITY },
  [SWARF_CONQUEROR_M100] = { "M100", 38400, 100, TRUE, 2750.0 },
  [SWARF_CONQUEROR_M401] = { "M401", 38400, 100, TRUE, INFINITY },
  [SWARF_CONQUEROR_M401_MM] = { "M401", 38400, 100, FALSE, INFINITY },
};

void swarf_emulated_card_say (Card *self, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  swarf_emulator_reply (&self->emulator, text, strlen (text));
}

void swarf_emulated_card_set_error (Card *self, guint error) {
  swarf_emulated_motion_halt (&self->motion);
  self->has_command = self->manual_mode = FALSE;
  self->error = error;
}

guint swarf_emulated_card_get_switch_error (const Card *self) {
  if (swarf_emulator_has_fault (&self->emulator, SWARF_EMULATOR_LIMIT) || self->motion.is_on_limit)
    return LIMIT_ERROR;
  return swarf_emulator_has_fault (&self->emulator, SWARF_EMULATOR_ESTOP) ? STOPPED : NO_ERROR;
}

static void take_text (Card *self, char character) {
  if (self->has_command) {
    swarf_emulator_add_violation (&self->emulator, "a command in the buffer was overwritten");
    self->has_command = FALSE;
  }
  if (character == '\r') {
    swarf_emulated_card_take_line (self, self->line->str);
    g_string_truncate (self->line, 0);
  } else if (self->line->len < MAX_LINE_BYTES) {
    g_string_append_c (self->line, character != '\0' ? character : '?');
  }
}

static void card_receive (SwarfEmulator *emulator, guint8 byte) {
  Card *self = (Card *)emulator;
  if (byte == CTRL_E || byte == CTRL_N) {
    self->echoes = byte == CTRL_E && !self->firmware.lacks_echo;
    return;
  }
  if (self->echoes)
    swarf_emulator_reply (emulator, &byte, 1);

  if (byte == ESC) {
    g_string_truncate (self->line, 0);
    swarf_emulated_card_set_error (self, MAX (swarf_emulated_card_get_switch_error (self), STOPPED));
    self->host_knows_error = TRUE;
  } else if (!swarf_emulated_card_answer (self, byte)) {
    take_text (self, (char)byte);
  }
}

/* A key moves its axis a step at a time, at the feed. The first button ends the mode. */
static void run_manual_mode (Card *self) {
  guint keys = self->emulator.world.inputs.keys;
  self->manual_mode = (keys & SWARF_KEY_FUNCTION (0)) == 0;
  for (guint i = 0; i < SWARF_N_MOTORS && self->motion.moves->len == 0; i++) {
    const SwarfAxisProfile *axis = &self->motion.axes[i];
    if ((keys & (SWARF_KEY_UP (i) | SWARF_KEY_DOWN (i))) == 0)
      continue;
    SwarfSteps to = self->emulator.motors;
    to.motor[i] += ((keys & SWARF_KEY_UP (i)) != 0) != axis->reversed ? 1 : -1;
    double feed_mm_s = self->feed / (self->model->takes_steps ? axis->steps_per_unit : SECONDS_PER_MINUTE);
    swarf_emulated_motion_add (&self->motion, &to, fmin (feed_mm_s, axis->max_velocity));
  }
}

static void card_tick (SwarfEmulator *emulator) {
  Card *self = (Card *)emulator;
  if (swarf_emulated_card_get_switch_error (self) != NO_ERROR)
    swarf_emulated_card_set_error (self, swarf_emulated_card_get_switch_error (self));
  if (self->manual_mode)
    run_manual_mode (self);
  guint homed = swarf_emulated_motion_tick (&self->motion);
  for (guint i = 0; homed >> i != 0; i++)
    if ((homed >> i & 1) != 0)
      self->zero.motor[i] = emulator->motors.motor[i] - self->home_counts.motor[i];
  if (self->displays && self->motion.moves->len > 0 && emulator->time_us % DISPLAY_PERIOD_US == 0)
    swarf_emulated_card_display (self);
  swarf_emulated_card_dispatch (self);
}

static void card_restart (SwarfEmulator *emulator) {
  Card *self = (Card *)emulator;
  swarf_emulated_card_set_error (self, POWER_ON);
  g_string_truncate (self->line, 0);
  self->host_knows_error = self->queued_mode = self->rapid_mode = self->displays = FALSE;
  self->echoes = !self->firmware.lacks_echo;
  self->feed = POWER_ON_FEED;
  self->fast_feed = self->model->max_steps_per_s;
  self->zero = emulator->motors;
  self->handwheel_zero = emulator->world.inputs.handwheel;
  self->started_us = emulator->time_us;
  if (self->firmware.lacks_memory)
    memset (self->parameters, 0, sizeof self->parameters);
  emulator->outputs = (SwarfOutputs){ 0 };
  emulator->switches = (SwarfSwitches){ 0 };
  swarf_emulated_card_say (self, ">");
}

static void card_clear (SwarfEmulator *emulator) {
  Card *self = (Card *)emulator;
  swarf_emulated_motion_clear (&self->motion);
  g_string_free (self->line, TRUE);
}

static const SwarfEmulatorClass card_class = { card_receive, card_tick, card_restart, card_clear };

static guint choose_wide_reply (const SwarfProfile *motors) {
  const SwarfConquerorSettings *settings = &motors->conqueror;
  if (settings->model == SWARF_CONQUEROR_M100)
    return 0;
  if (settings->has_encoders || settings->model != SWARF_CONQUEROR_STANDARD)
    return 59;
  return motors->axes[SWARF_AXIS_B].enabled || motors->axes[SWARF_AXIS_C].enabled ? 26 : 0;
}

SwarfEmulator *swarf_conqueror_emulator_new (const SwarfProfile *profile) {
  const SwarfConquerorSettings *settings = &profile->conqueror;
  Card *self = swarf_emulator_alloc (&card_class, sizeof (Card), profile, models[settings->model].baud);
  g_autoptr (SwarfProfile) motors = swarf_motors_dup_card_profile (profile);
  self->model = &models[settings->model];
  self->firmware = (SwarfConquerorFirmware){
    .queue_length = 1,
    .is_big_endian = settings->byte_order == SWARF_CONQUEROR_BIG_ENDIAN,
    .n_wide_bytes = choose_wide_reply (motors),
    .override_percent = 100,
    .first_relay = settings->first_relay,
    .limits_trip_high = settings->limits_trip_high,
    .lacks_spindle_sync = !settings->has_spindle_sync,
    .lacks_memory = settings->model != SWARF_CONQUEROR_STANDARD,
  };
  /* It is for the driver to refuse a bad list. */
  swarf_conqueror_settings_read_keys (settings, self->keys, NULL);
  swarf_emulated_motion_init (&self->motion, &self->emulator, motors, self->model->max_steps_per_s);
  self->max_rpm = profile->spindle_max_rpm;
  self->line = g_string_new (NULL);
  card_restart (&self->emulator);
  return &self->emulator;
}

SwarfConquerorFirmware *swarf_conqueror_emulator_get_firmware (SwarfEmulator *emulator) {
  g_return_val_if_fail (emulator->class == &card_class, NULL);
  return &((Card *)emulator)->firmware;
}
