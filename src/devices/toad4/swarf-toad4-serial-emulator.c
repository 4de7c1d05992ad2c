/* Firmware 1.5, tick by tick, without its own jogging and homing. It shares no code with the codec. */
#include "devices/toad4/swarf-toad4-emulator.h"

#define N_MOTORS 4
#define QUEUE_LENGTH 16
/* 11718.75 Hz is 375 ticks in 128 of the emulator's. */
#define TICKS_PER_CYCLE 375
#define CYCLE_LENGTH 128
#define MAX_GAP_US 21800
#define REARMING_US 280000
#define PACKET_BYTES 32
#define PACKET_US 1000
#define MAX_REQUEST_BYTES 31
#define MAX_REPLY_BYTES 48
#define MAX_SPEED 32512

enum {
  STOPPED = 0,
  READY = 2,
  RUNNING = 3
};
enum {
  DONE = 0,
  REFUSED = 1,
  ARGUMENTS_MISSING = 2,
  REPLY_TOO_LONG = 3,
  UNKNOWN = 11
};

typedef struct {
  gint16 distance;
  guint16 speed;
} Move;

typedef struct {
  Move queue[QUEUE_LENGTH];
  guint first, n_queued;
  guint8 state;
  guint n_steps_left;
  guint16 accumulator;
  gboolean goes_up, dir_pin, dir_for_up, is_unsynced;
  guint32 position, contact;
} Motor;

/* All that a restart clears. */
typedef struct {
  Motor motors[N_MOTORS];
  guint8 outputs[4];
  gboolean is_armed, has_triggered, trigger_level;

  guint8 request[128];
  guint n_expected, n_received; /* With the checksum. Both are 0 between frames. */
  guint n_request_bytes, n_done;
  gboolean is_executing;
  guint8 reply[1 + MAX_REPLY_BYTES + 1];
  guint n_reply_bytes;
} Board;

typedef struct {
  SwarfToad4Emulator base;
  Board board;
  GByteArray *unread;
  guint cycle_phase;
  gint64 byte_us, message_us, deaf_until_us;
} Serial;

static void violate (Serial *self, const char *rule) {
  swarf_emulator_add_violation (&self->base.emulator, "%s", rule);
}

/* Commands */

static void put (Serial *self, guint32 value, int n_bytes) {
  Board *board = &self->board;
  for (int i = n_bytes - 1; i >= 0; i--, board->n_reply_bytes++)
    if (board->n_reply_bytes < MAX_REPLY_BYTES)
      board->reply[1 + board->n_reply_bytes] = (guint8)(value >> (8 * i));
}

static guint16 get_16 (const guint8 *bytes) {
  return (guint16)(bytes[0] << 8 | bytes[1]);
}

static void run_move (Serial *self, Motor *motor, const guint8 *arguments) {
  Move move = { (gint16)get_16 (arguments), get_16 (arguments + 2) };
  if (move.distance != 0 && (move.speed == 0 || move.speed > MAX_SPEED || move.distance == G_MININT16))
    violate (self, "a move with an impossible speed or distance");
  gboolean is_full = motor->n_queued == QUEUE_LENGTH;
  if (is_full)
    violate (self, "a move for a full queue");
  else
    motor->queue[(motor->first + motor->n_queued++) % QUEUE_LENGTH] = move;
  put (self, is_full ? REFUSED : DONE, 1);
}

static void run_unemulated (Serial *self, Motor *motor, const guint8 *arguments) {
  violate (self, "the board's own jogging and homing are not emulated");
  put (self, REFUSED, 1);
}

static void run_reset (Serial *self, Motor *motor, const guint8 *arguments) {
  motor->n_queued = motor->n_steps_left = 0;
  motor->state = STOPPED;
}

static void run_enable (Serial *self, Motor *motor, const guint8 *arguments) {
  motor->state = MAX (motor->state, READY);
}

static void run_get_state (Serial *self, Motor *motor, const guint8 *arguments) {
  put (self, motor->state | (self->board.has_triggered ? 0x80 : 0), 1);
}

static void run_get_queue (Serial *self, Motor *motor, const guint8 *arguments) {
  run_get_state (self, motor, arguments);
  put (self, motor->n_queued << 8 | QUEUE_LENGTH, 2);
}

static void run_set_mode (Serial *self, Motor *motor, const guint8 *arguments) {
  guint bit = 1U << (motor - self->board.motors);
  if ((arguments[1] | arguments[2] | arguments[3] | arguments[4]) > 1)
    violate (self, "a flag of a mode above 1");
  motor->is_unsynced = arguments[0] == 0;
  motor->dir_for_up = arguments[3] != 0;
  swarf_toad4_emulator_set_drives (&self->base, (self->base.enabled & ~bit) | (arguments[1] != 0 ? bit : 0),
                                   (self->base.full_current & ~bit) | (arguments[2] != 0 ? bit : 0));
}

static void run_set_position (Serial *self, Motor *motor, const guint8 *arguments) {
  motor->position = (guint32)get_16 (arguments) << 16 | get_16 (arguments + 2);
}

static void run_get_position (Serial *self, Motor *motor, const guint8 *arguments) {
  put (self, motor->position, 4);
}

static void run_get_version (Serial *self, Motor *motor, const guint8 *arguments) {
  char text[16] = { 0 };
  g_snprintf (text, sizeof text, "1.5.%d-4", self->base.fix);
  for (gsize i = 0; i < sizeof text; i++)
    put (self, (guint8)text[i], 1);
}

static void run_arm_probe (Serial *self, Motor *motor, const guint8 *arguments) {
  self->board.is_armed = get_16 (arguments) != 0;
  self->board.has_triggered &= self->board.is_armed;
}

static void run_get_contact (Serial *self, Motor *motor, const guint8 *arguments) {
  put (self, self->board.has_triggered ? motor->contact : 0x80000000U, 4);
}

static void run_configure_probe (Serial *self, Motor *motor, const guint8 *arguments) {
  self->board.trigger_level = arguments[1] != 0;
}

static void run_set_output (Serial *self, Motor *motor, const guint8 *arguments) {
  guint8 *outputs = self->board.outputs;
  if (arguments[0] < sizeof self->board.outputs)
    outputs[arguments[0]] = arguments[1];
  swarf_toad4_emulator_set_spindle (&self->base, outputs[0] != 0, outputs[1] != 0, outputs[2] / 256.0);
  self->base.emulator.outputs.coolant.flood = outputs[3] != 0;
}

static void run_get_input (Serial *self, Motor *motor, const guint8 *arguments) {
  if (arguments[0] < N_MOTORS)
    put (self, swarf_toad4_emulator_get_home_levels (&self->base) >> arguments[0] & 1, 1);
  else
    put (self, arguments[0] == 16 && swarf_toad4_emulator_get_probe_level (&self->base), 1);
}

static const struct {
  void (*run) (Serial *self, Motor *motor, const guint8 *arguments);
  guint n_arguments;
  gboolean may_refuse; /* It gives its own result. */
} commands[32] = {
  [1] = { run_move, 4, TRUE },
  [2] = { run_unemulated, 14, TRUE },
  [3] = { run_unemulated, 14, TRUE },
  [8] = { run_reset },
  [9] = { run_enable },
  [10] = { run_get_queue },
  [11] = { run_get_state },
  [12] = { run_set_mode, 5 },
  [13] = { run_unemulated, 10, TRUE },
  [14] = { run_unemulated, 2, TRUE },
  [15] = { run_set_position, 4 },
  [16] = { run_get_position },
  [17] = { run_get_version },
  [18] = { run_arm_probe, 4 },
  [19] = { run_get_contact },
  [20] = { run_configure_probe, 2 },
  [21] = { run_set_output, 2 },
  [22] = { run_get_input, 1 },
};

static void run_command (Serial *self) {
  Board *board = &self->board;
  guint8 byte = board->request[board->n_done++];
  guint number = byte >> 3, motor = byte & 7;
  if (commands[number].run == NULL) {
    violate (self, "an unknown command");
    put (self, UNKNOWN << 8 | number, 2);
  } else if (board->n_done + commands[number].n_arguments > board->n_request_bytes) {
    violate (self, "a command without its arguments");
    put (self, ARGUMENTS_MISSING, 1);
  } else {
    if (motor >= N_MOTORS)
      violate (self, "a motor above 3");
    if (!commands[number].may_refuse)
      put (self, DONE, 1);
    commands[number].run (self, &board->motors[motor % N_MOTORS], board->request + board->n_done);
    board->n_done += commands[number].n_arguments;
  }
}

/* Frames */

static guint8 sum (const guint8 *bytes, guint n_bytes) {
  guint total = 0x55;
  while (n_bytes > 0)
    total += bytes[--n_bytes];
  return total & 0xFF;
}

static void send_reply (Serial *self) {
  Board *board = &self->board;
  guint n_bytes = MIN (board->n_reply_bytes, MAX_REPLY_BYTES);
  if (board->n_reply_bytes > MAX_REPLY_BYTES) {
    violate (self, "a request whose reply is too long");
    board->reply[MAX_REPLY_BYTES] = REPLY_TOO_LONG;
  }
  if (n_bytes + 2 == PACKET_BYTES)
    violate (self, "a request whose reply exactly fills a packet");
  board->reply[0] = 0x80 + n_bytes + 1;
  board->reply[1 + n_bytes] = sum (board->reply + 1, n_bytes);
  swarf_emulator_reply (&self->base.emulator, board->reply, n_bytes + 2);
  board->is_executing = FALSE;
}

static void read_byte (Serial *self, guint8 byte) {
  Board *board = &self->board;
  if (board->n_expected == 0) {
    board->n_expected = byte > 0x80 ? byte - 0x80U : 0;
    return;
  }
  board->request[board->n_received++] = byte;
  if (board->n_received < board->n_expected)
    return;
  board->n_request_bytes = board->n_received - 1;
  board->n_expected = board->n_received = board->n_done = board->n_reply_bytes = 0;
  board->is_executing =
      board->n_request_bytes <= MAX_REQUEST_BYTES && sum (board->request, board->n_request_bytes) == byte;
  if (board->is_executing)
    self->message_us = self->base.emulator.time_us;
}

/* One command a tick, so that a reply is not of one instant. */
static void serve (Serial *self) {
  Board *board = &self->board;
  guint n_read = 0;
  while (!board->is_executing && n_read < self->unread->len)
    read_byte (self, self->unread->data[n_read++]);
  if (n_read > 0)
    g_byte_array_remove_range (self->unread, 0, n_read);
  if (board->is_executing && board->n_done < board->n_request_bytes)
    run_command (self);
  if (board->is_executing && board->n_done == board->n_request_bytes)
    send_reply (self);
}

/* After a long pause the board loses a packet. */
static void receive (SwarfEmulator *emulator, guint8 byte) {
  Serial *self = (Serial *)emulator;
  if (emulator->time_us - self->message_us > REARMING_US) {
    self->message_us = emulator->time_us;
    self->deaf_until_us = emulator->time_us + PACKET_US;
  }
  if (emulator->time_us - self->byte_us > MAX_GAP_US)
    self->board.n_expected = self->board.n_received = 0;
  self->byte_us = emulator->time_us;
  if (swarf_toad4_emulator_is_up (&self->base) && emulator->time_us >= self->deaf_until_us)
    g_byte_array_append (self->unread, &byte, 1);
}

/* Motion */

static void tick_motor (Serial *self, int number) {
  Motor *motor = &self->board.motors[number];
  if (motor->n_steps_left > 0) {
    if (motor->accumulator >> 8 > 128)
      motor->dir_pin = motor->goes_up == motor->dir_for_up;
    guint total = motor->accumulator + motor->queue[motor->first].speed;
    motor->accumulator = (guint16)total;
    if (total > G_MAXUINT16) {
      motor->n_steps_left--;
      motor->position += motor->goes_up ? 1 : G_MAXUINT32;
      swarf_toad4_emulator_step (&self->base, number, motor->dir_pin ? 1 : -1);
    }
  }
  if (motor->state == RUNNING && motor->n_steps_left == 0) {
    motor->first = (motor->first + 1) % QUEUE_LENGTH;
    motor->n_queued--;
    motor->state = READY;
  }
}

static void start_moves (Board *board) {
  for (const Motor *motor = board->motors; motor < board->motors + N_MOTORS; motor++)
    if (!motor->is_unsynced && (motor->state != READY || motor->n_queued == 0))
      return;
  for (Motor *motor = board->motors; motor < board->motors + N_MOTORS; motor++) {
    if (motor->is_unsynced)
      continue;
    int distance = motor->queue[motor->first].distance;
    motor->state = RUNNING;
    motor->n_steps_left = ABS (distance);
    motor->goes_up = distance != 0 ? distance > 0 : motor->goes_up;
  }
}

static void tick_board (Serial *self) {
  Board *board = &self->board;
  for (int motor = 0; motor < N_MOTORS; motor++)
    tick_motor (self, motor);
  start_moves (board);
  if (board->is_armed && !board->has_triggered &&
      swarf_toad4_emulator_get_probe_level (&self->base) == board->trigger_level) {
    board->has_triggered = TRUE;
    for (int motor = 0; motor < N_MOTORS; motor++)
      board->motors[motor].contact = board->motors[motor].position;
  }
  serve (self);
}

static void tick (SwarfEmulator *emulator) {
  Serial *self = (Serial *)emulator;
  for (self->cycle_phase += TICKS_PER_CYCLE; self->cycle_phase >= CYCLE_LENGTH; self->cycle_phase -= CYCLE_LENGTH)
    tick_board (self);
}

static void restart (SwarfEmulator *emulator) {
  Serial *self = (Serial *)emulator;
  self->board = (Board){ 0 };
  g_clear_pointer (&self->unread, g_byte_array_unref);
  self->unread = g_byte_array_new ();
  swarf_toad4_emulator_boot (&self->base);
}

static void clear (SwarfEmulator *emulator) {
  g_byte_array_unref (((Serial *)emulator)->unread);
}

SwarfEmulator *swarf_toad4_serial_emulator_new (const SwarfProfile *profile) {
  static const SwarfEmulatorClass class = { receive, tick, restart, clear };
  Serial *self = swarf_toad4_emulator_alloc (&class, sizeof (Serial), profile, SWARF_TOAD4_BAUD);
  self->base.fix = 7;
  self->base.n_motors = N_MOTORS;
  return &self->base.emulator;
}
