/* The emulated bus: frames, addresses, replies and outputs. */
#include <math.h>

#include "core/profile/swarf-motors.h"
#include "devices/ez4axis/swarf-ez4axis-emulator-board.h"

#define STX 0x02
#define ETX 0x03
#define POWER_UP_BAUD 9600
#define POWER_UP_THRESHOLD 6144
#define BOOT_US 50000

typedef struct {
  SwarfEmulator emulator;
  SwarfEz4axisQuirks quirks;
  SwarfEzBoard boards[2];
  guint n_boards;
  int spindle_output, coolant_output;

  GString *frame; /* From its start character on. */
  gboolean awaits_checksum;
  GString *reply; /* That waits out its delay. */
  gint64 reply_us;
} Bus;

static void send_reply (Bus *self) {
  if (self->reply->len > 0)
    swarf_emulator_reply (&self->emulator, self->reply->str, self->reply->len);
  g_string_truncate (self->reply, 0);
}

static char sum_up (const char *bytes, gsize n_bytes) {
  guint8 sum = 0;
  while (n_bytes > 0)
    sum ^= (guint8)bytes[--n_bytes];
  return (char)sum;
}

static void prepare_reply (Bus *self, SwarfEzBoard *board, gboolean is_oem, guint error, const char *data) {
  if (self->reply->len > 0)
    swarf_emulator_add_violation (&self->emulator, "A request before the reply to the one before");
  send_reply (self);
  guint status = 0x40 | (swarf_ez_board_is_busy (board) ? 0 : 0x20) | (error != 0 ? error : board->state.error);
  board->state.error = 0;
  g_string_printf (self->reply, "\xFF%c0%c%s%c", is_oem ? STX : '/', (char)status, data, ETX);
  if (is_oem)
    g_string_append_c (self->reply, sum_up (self->reply->str + 1, self->reply->len - 1));
  if (!is_oem || self->quirks.adds_trailer)
    g_string_append (self->reply, self->quirks.adds_trailer ? "\r\n\xFF" : "\r\n");
  self->reply_us = self->emulator.time_us + board->state.aP * 1000;
}

static gboolean is_in_bank (const Bus *self, const SwarfEzBoard *board, char address) {
  int from_zero = board->address - 1;
  gboolean is_deaf = (self->quirks.boards_deaf_to_bank & (1U << board->index)) != 0;
  return address == '_' || (!is_deaf && (address == 'A' + from_zero / 2 * 2 || address == 'Q' + from_zero / 4 * 4));
}

/* `sequence` is 0 in DT framing. */
static void deliver (Bus *self, char address, guint sequence, const char *text) {
  for (guint i = 0; i < self->n_boards; i++) {
    SwarfEzBoard *board = &self->boards[i];
    gboolean is_own = address == '0' + board->address;
    if ((!is_own && !is_in_bank (self, board, address)) || self->emulator.time_us < board->state.deaf_until_us ||
        board->state.b != self->emulator.baud)
      continue;
    gboolean was_seen = (sequence & 8) && (sequence & 7) == board->state.last_sequence;
    board->state.last_sequence = sequence & 7;
    g_autoptr (GString) data = g_string_new (NULL);
    guint error = was_seen ? 0 : swarf_ez_board_take (board, text, data);
    if (is_own)
      prepare_reply (self, board, sequence != 0, error, data->str);
  }
}

static void take_frame (Bus *self, gsize n_header_bytes) {
  const char *frame = self->frame->str;
  guint sequence = *frame == STX ? (guint8)frame[2] : 0;
  if (self->frame->len < n_header_bytes || strlen (frame) != self->frame->len ||
      (*frame == STX && ((sequence & 0xF0) != 0x30 || (sequence & 7) == 0)))
    swarf_emulator_add_violation (&self->emulator, "A frame with a bad header");
  else if (self->frame->len - n_header_bytes > SWARF_EZ_MAX_STRING)
    swarf_emulator_add_violation (&self->emulator, "A string of more than 256 characters");
  else
    deliver (self, frame[1], sequence, frame + n_header_bytes);
  g_string_truncate (self->frame, 0);
}

static void receive (SwarfEmulator *emulator, guint8 byte) {
  Bus *self = (Bus *)emulator;
  GString *frame = self->frame;
  if (self->awaits_checksum) {
    self->awaits_checksum = FALSE;
    if ((guint8)(sum_up (frame->str, frame->len) ^ ETX) == byte) {
      take_frame (self, 3);
      return;
    }
    swarf_emulator_add_violation (emulator, "A frame with a bad checksum");
    g_string_truncate (frame, 0);
  }
  if (byte == STX || byte == '/')
    g_string_printf (frame, "%c", byte);
  else if (*frame->str == STX && byte == ETX)
    self->awaits_checksum = TRUE;
  else if (*frame->str == '/' && byte == '\r')
    take_frame (self, 2);
  else if (frame->len > 0 && frame->len < 2 * (gsize)SWARF_EZ_MAX_STRING)
    g_string_append_c (frame, (char)byte);
}

static void show_outputs (Bus *self) {
  SwarfEmulator *emulator = &self->emulator;
  emulator->switches.digital = 0;
  for (guint i = 0; i < 2 * self->n_boards; i++) {
    guint64 is_on = ((guint64)self->boards[i / 2].state.J >> (i % 2)) & 1;
    if ((int)i + 1 == self->spindle_output)
      emulator->outputs.spindle.direction = is_on ? SWARF_SPINDLE_CLOCKWISE : SWARF_SPINDLE_OFF;
    else if ((int)i + 1 == self->coolant_output)
      emulator->outputs.coolant.flood = is_on != 0;
    else
      emulator->switches.digital |= is_on << (i + 1);
  }
}

static void tick (SwarfEmulator *emulator) {
  Bus *self = (Bus *)emulator;
  for (guint i = 0; i < self->n_boards; i++) {
    swarf_ez_board_run_commands (&self->boards[i]);
    swarf_ez_board_move_motors (&self->boards[i]);
  }
  if (emulator->time_us >= self->reply_us)
    send_reply (self);
  /* The cable has one rate, and a board at another hears nothing. */
  emulator->baud = (guint)self->boards[0].state.b;
  show_outputs (self);
}

static void power_up (SwarfEzBoard *board) {
  board->state = (SwarfEzState){ .aP = 5, .b = POWER_UP_BAUD, .leader = -1 };
  for (guint i = 0; i < SWARF_EZ_N_AXES; i++) {
    board->state.thresholds[i] = POWER_UP_THRESHOLD;
    board->state.axes[i] = (SwarfEzAxis){ .V = 568,
                                          .L = 10,
                                          .m = 25,
                                          .h = 10,
                                          .N = 1,
                                          .aE = 1000,
                                          .aC = 50,
                                          .au = 10,
                                          .thresholds = { POWER_UP_THRESHOLD, POWER_UP_THRESHOLD } };
  }
  swarf_ez_board_start (board, board->slots[0]);
}

static void restart (SwarfEmulator *emulator) {
  Bus *self = (Bus *)emulator;
  for (guint i = 0; i < self->n_boards; i++) {
    power_up (&self->boards[i]);
    self->boards[i].state.deaf_until_us = emulator->time_us + BOOT_US;
  }
  g_string_truncate (self->frame, 0);
  g_string_truncate (self->reply, 0);
  self->awaits_checksum = FALSE;
  show_outputs (self);
}

static void clear (SwarfEmulator *emulator) {
  Bus *self = (Bus *)emulator;
  g_string_free (self->frame, TRUE);
  g_string_free (self->reply, TRUE);
}

static SwarfEzWiring make_wiring (const SwarfProfile *motors, const SwarfEz4axisSettings *settings, guint motor) {
  if (motor >= SWARF_N_MOTORS || !motors->axes[motor].enabled)
    return (SwarfEzWiring){ .motor = -1 };
  const SwarfAxisProfile *axis = &motors->axes[motor];
  gboolean has_encoder = motor < 2 && settings->encoders[motor].mode != SWARF_EZ4AXIS_NO_ENCODER;
  return (SwarfEzWiring){
    .motor = (int)motor,
    .max_v = ceil (axis->max_velocity * axis->steps_per_unit),
    .max_acceleration = ceil (axis->max_acceleration * axis->steps_per_unit),
    .level = axis->homing.level != SWARF_SWITCH_NONE ? axis->homing.level : (SwarfSwitchLevel)settings->limit_level,
    .has_limits = settings->limit_level != SWARF_SWITCH_NONE,
    .has_encoder = has_encoder,
    .index_counts = has_encoder ? settings->encoders[motor].index_counts : 0,
  };
}

SwarfEmulator *swarf_ez4axis_emulator_new (const SwarfProfile *profile) {
  static const SwarfEmulatorClass class = { receive, tick, restart, clear };
  const SwarfEz4axisSettings *settings = &profile->ez4axis;
  g_autoptr (SwarfProfile) motors = swarf_motors_dup_card_profile (profile);
  Bus *self = swarf_emulator_alloc (&class, sizeof (Bus), profile, POWER_UP_BAUD);
  self->quirks.identity = "EZController AllMotion V7.65 emulated";
  self->n_boards =
      settings->has_second_board || motors->axes[SWARF_AXIS_B].enabled || motors->axes[SWARF_AXIS_C].enabled ? 2 : 1;
  self->spindle_output = settings->spindle_output;
  self->coolant_output = settings->coolant_output;
  self->frame = g_string_new (NULL);
  self->reply = g_string_new (NULL);
  for (guint i = 0; i < self->n_boards; i++) {
    SwarfEzBoard *board = &self->boards[i];
    *board = (SwarfEzBoard){ &self->emulator,
                             &self->quirks,
                             i,
                             i == 0 ? settings->address : settings->second_address,
                             .estop_input = settings->estop_input - 1 - 4 * (int)i,
                             .estop_is_high = settings->estop_is_high };
    for (guint axis = 0; axis < SWARF_EZ_N_AXES; axis++)
      board->wiring[axis] = make_wiring (motors, settings, i * SWARF_EZ_N_AXES + axis);
    power_up (board);
  }
  return &self->emulator;
}

SwarfEz4axisQuirks *swarf_ez4axis_emulator_get_quirks (SwarfEmulator *emulator) {
  return &((Bus *)emulator)->quirks;
}

void swarf_ez4axis_emulator_slip (SwarfEmulator *emulator, guint motor, gint64 n_steps) {
  SwarfEzBoard *board = &((Bus *)emulator)->boards[motor / SWARF_EZ_N_AXES];
  emulator->motors.motor[motor] += n_steps;
  if (board->wiring[motor % SWARF_EZ_N_AXES].has_encoder)
    board->state.axes[motor % SWARF_EZ_N_AXES].encoder += n_steps;
}
