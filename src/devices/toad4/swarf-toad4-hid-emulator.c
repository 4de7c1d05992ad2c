/* Firmware 2.0, true to the tick, though the ticks between events are done in one sum. Its main loop makes one pass in
 * each of the emulator's ticks. It shares no code with the codec. */
#include <string.h>

#include "devices/toad4/swarf-toad4-emulator.h"

#define REPORT_BYTES 64
#define QUEUE_LENGTH 8
#define MAX_CHUNK_STEPS 255
#define MAX_SPEED 21845
#define TICK_HZ 100000
#define TICKS_PER_PASS (TICK_HZ * SWARF_EMULATOR_TICK_US / G_USEC_PER_SEC)
#define CARRY 65536
#define RCON_POWER_ON 0x1C
#define RCON_NO_RESET 0x1F

enum {
  MOVE = 1,
  SET_POSITION,
  REINITIALISE,
  ABORT
};

typedef struct {
  int distance;
  guint speed;
} Move;

typedef struct {
  Move queue[QUEUE_LENGTH];
  guint first, n_queued;
  Move staged, running;
  guint accumulator;
  guint group;
  guint32 position, shown_position;
} Motor;

/* All that a restart clears. Each guint has a bit for each motor. */
typedef struct {
  Motor motors[SWARF_TOAD4_MAX_MOTORS];
  guint busy, staged, held, queued;
  guint8 arming, id;
  gboolean has_triggered, shows_identity, has_shown_reset;
  guint8 request[REPORT_BYTES];
  guint n_received;
} Board;

typedef struct {
  SwarfToad4Emulator base;
  Board board;
} Hid;

static void violate (Hid *self, const char *rule) {
  swarf_emulator_add_violation (&self->base.emulator, "%s", rule);
}

static guint get_members (const Hid *self, guint motor) {
  guint members = 0;
  for (guint other = 0; other < self->base.n_motors; other++)
    members |= (guint)(self->board.motors[other].group == self->board.motors[motor].group) << other;
  return members;
}

/* The interrupt */

static gboolean may_load (const Hid *self, guint motor, guint noted) {
  return (noted >> motor & 1) == 0 && (noted & get_members (self, motor)) == 0;
}

/* The ticks that can pass before a motor ends or begins a chunk. */
static guint count_plain_ticks (const Hid *self, guint noted, guint n_ticks) {
  for (guint i = 0; i < self->base.n_motors; i++) {
    const Motor *motor = &self->board.motors[i];
    guint to_go = ABS (motor->running.distance) * CARRY - motor->accumulator;
    if (motor->running.distance == 0 && ((self->board.busy >> i & 1) != 0 || may_load (self, i, noted)))
      return 1;
    if (motor->running.distance != 0 && motor->running.speed * n_ticks > to_go)
      n_ticks = (to_go + motor->running.speed - 1) / motor->running.speed;
  }
  return n_ticks;
}

static void run_ticks (Hid *self, guint n_left) {
  Board *board = &self->board;
  while (n_left > 0) {
    guint noted = board->busy | ~board->staged | board->held;
    guint n_ticks = count_plain_ticks (self, noted, n_left);
    n_left -= n_ticks;
    for (guint i = 0; i < self->base.n_motors; i++) {
      Motor *motor = &board->motors[i];
      guint total = motor->accumulator + motor->running.speed * n_ticks;
      motor->accumulator = total % CARRY;
      if (motor->running.distance != 0) {
        int n_steps = (int)(total / CARRY) * (motor->running.distance > 0 ? 1 : -1);
        motor->running.distance -= n_steps;
        swarf_toad4_emulator_step (&self->base, (int)i, n_steps);
      } else if (may_load (self, i, noted)) {
        motor->running = motor->staged;
        motor->accumulator &= 0xFF;
        board->busy |= 1U << i;
        board->staged &= ~(1U << i);
      } else {
        board->busy &= ~(1U << i);
      }
    }
  }
}

/* The main loop */

static void feed_group (Hid *self, guint members) {
  Board *board = &self->board;
  gboolean has_rest = FALSE;
  for (int i = g_bit_nth_lsf (members, -1); i >= 0; i = g_bit_nth_lsf (members, i)) {
    Motor *motor = &board->motors[i];
    Move *oldest = &motor->queue[motor->first];
    motor->staged = (Move){ CLAMP (oldest->distance, -MAX_CHUNK_STEPS, MAX_CHUNK_STEPS), oldest->speed };
    motor->position += (guint32)motor->staged.distance;
    oldest->distance -= motor->staged.distance;
    has_rest |= oldest->distance != 0;
  }
  board->staged |= members;
  for (int i = g_bit_nth_lsf (members, -1); i >= 0 && !has_rest; i = g_bit_nth_lsf (members, i)) {
    board->motors[i].first = (board->motors[i].first + 1) % QUEUE_LENGTH;
    board->motors[i].n_queued--;
  }
}

static void feed (Hid *self) {
  Board *board = &self->board;
  board->queued = 0;
  for (guint i = 0; i < self->base.n_motors; i++)
    board->queued |= (guint)(board->motors[i].n_queued > 0) << i;
  for (guint i = 0; i < self->base.n_motors; i++) {
    guint ready = board->queued & ~board->staged;
    if ((ready >> i & 1) != 0 && (get_members (self, i) & ~ready) == 0)
      feed_group (self, get_members (self, i));
  }
}

static guint get_16 (const guint8 *bytes) {
  return bytes[0] | (guint)bytes[1] << 8;
}

static void append_move (Hid *self, guint number, Move move) {
  Motor *motor = &self->board.motors[number];
  if (move.distance != 0 && (move.speed == 0 || move.speed > MAX_SPEED || move.distance == G_MININT16))
    violate (self, "a move with an impossible speed or distance");
  if (ABS (move.distance) > MAX_CHUNK_STEPS && get_members (self, number) != 1U << number)
    violate (self, "a move of more than 255 steps in a group");
  motor->queue[(motor->first + motor->n_queued) % QUEUE_LENGTH] = move;
  if (++motor->n_queued > QUEUE_LENGTH)
    violate (self, "a move for a full queue");
}

static void run_command (Hid *self, guint number, const guint8 *own) {
  Motor *motor = &self->board.motors[number];
  if (own[0] == MOVE)
    append_move (self, number, (Move){ (gint16)get_16 (own + 2), get_16 (own + 4) });
  if (own[0] == SET_POSITION)
    motor->position = get_16 (own + 4) | get_16 (own + 6) << 16;
  if (own[0] == REINITIALISE)
    motor->position = 0;
  if (own[0] == REINITIALISE || own[0] == ABORT) {
    motor->running.distance = motor->staged.distance = 0;
    motor->n_queued = motor->shown_position = 0;
    self->board.held |= 1U << number;
  }
}

static double get_duty (const Hid *self, int value) {
  if (self->base.fix < 8)
    return value / 256.0;
  int n_counts = self->base.fix < 10 ? MAX (4 * value - 72, 0) : 35 + 62 * value / 16;
  return value == 0 ? 0.0 : n_counts / 1024.0;
}

static void run_normal_report (Hid *self, const guint8 *report) {
  Board *board = &self->board;
  guint enabled = 0;
  board->held = 0;
  for (gsize i = 0; i < self->base.n_motors; i++) {
    const guint8 *own = report + 8 * i;
    guint group = own[1] & 7;
    if (group >= self->base.n_motors)
      violate (self, "a group that does not exist");
    if (group != board->motors[i].group && board->motors[i].running.distance != 0 && own[0] != ABORT)
      violate (self, "a change of group in motion");
    board->motors[i].group = group;
    enabled |= (own[1] >> 4 & 1U) << i;
  }
  swarf_toad4_emulator_set_drives (&self->base, enabled, enabled);
  for (gsize i = 0; i < self->base.n_motors; i++)
    run_command (self, i, report + 8 * i);
  swarf_toad4_emulator_set_spindle (&self->base, (report[50] & 1) != 0, (report[50] & 2) != 0,
                                    get_duty (self, report[52]));
  self->base.emulator.outputs.coolant.flood = (report[50] & 4) != 0;
  self->base.emulator.switches.digital = self->base.n_motors == 5 && (report[50] & 8) != 0;
  board->arming = report[49] & 3;
  board->has_triggered &= board->arming != 0;
}

static void take_report (Hid *self) {
  Board *board = &self->board;
  const guint8 *report = board->request;
  board->n_received = 0;
  board->id = report[REPORT_BYTES - 1];
  board->shows_identity = report[0] == 0xFE && report[1] == 1;
  if (report[0] == 0x73 || memcmp (report, "\xFE\xED\xC0\xDE", 4) == 0) {
    violate (self, "a report that hangs the board or starts its bootloader");
    self->base.is_in_bootloader = report[0] != 0x73;
    self->base.emulator.class->restart (&self->base.emulator);
  } else if (report[0] != 0xFE) {
    run_normal_report (self, report);
  }
}

static void put_32 (guint8 *bytes, guint32 value) {
  for (int i = 0; i < 4; i++)
    bytes[i] = (guint8)(value >> (8 * i));
}

static void write_status (const Hid *self, guint8 *report) {
  const Board *board = &self->board;
  guint home_levels = swarf_toad4_emulator_get_home_levels (&self->base);
  for (gsize i = 0; i < self->base.n_motors; i++) {
    put_32 (report + 8 * i, board->motors[i].shown_position);
    report[8 * i + 4] = QUEUE_LENGTH << 4 | (board->motors[i].n_queued + (board->busy >> i & 1));
    report[8 * i + 5] = home_levels >> i & 1;
  }
  report[49] = swarf_toad4_emulator_get_probe_level (&self->base) | board->has_triggered << 1 | board->arming << 2;
  report[50] = self->base.n_motors == 5 && (self->base.emulator.world.inputs.digital & 1) != 0;
  report[60] = board->queued;
}

static void write_identity (Hid *self, guint8 *report) {
  memset (report, 0xFF, REPORT_BYTES);
  memcpy (report, (guint8[]){ 2, 0, self->base.fix, self->base.n_motors }, 4);
  put_32 (report + 4, TICK_HZ);
  report[62] = self->board.has_shown_reset ? RCON_NO_RESET : RCON_POWER_ON;
  self->board.has_shown_reset = self->base.fix >= 8;
}

/* The interrupt runs on between the queue counts and the busy bits, so a report is not of one instant. */
static void tick (SwarfEmulator *emulator) {
  Hid *self = (Hid *)emulator;
  Board *board = &self->board;
  if (!swarf_toad4_emulator_is_up (&self->base))
    return;
  feed (self);
  if (board->n_received == REPORT_BYTES)
    take_report (self);
  if (board->arming != 0)
    board->has_triggered |= (board->arming & (swarf_toad4_emulator_get_probe_level (&self->base) ? 1 : 2)) != 0;
  for (guint i = 0; i < self->base.n_motors && !board->has_triggered; i++)
    board->motors[i].shown_position = board->motors[i].position;

  guint8 report[REPORT_BYTES] = { 0 };
  gboolean reports = swarf_emulator_is_drained (emulator) && swarf_toad4_emulator_is_up (&self->base);
  if (reports)
    write_status (self, report);
  run_ticks (self, TICKS_PER_PASS);
  if (!reports)
    return;
  report[61] = board->busy;
  report[62] = ~board->staged;
  if (board->shows_identity)
    write_identity (self, report);
  report[REPORT_BYTES - 1] = board->id;
  swarf_emulator_reply (emulator, report, sizeof report);
}

static void receive (SwarfEmulator *emulator, guint8 byte) {
  Hid *self = (Hid *)emulator;
  if (self->base.is_in_bootloader && self->board.n_received++ == 0)
    violate (self, "a report for the bootloader");
  else if (swarf_toad4_emulator_is_up (&self->base) && self->board.n_received < REPORT_BYTES)
    self->board.request[self->board.n_received++] = byte;
}

static void restart (SwarfEmulator *emulator) {
  Hid *self = (Hid *)emulator;
  self->board = (Board){ 0 };
  for (guint i = 0; i < SWARF_TOAD4_MAX_MOTORS; i++)
    self->board.motors[i].group = i;
  swarf_toad4_emulator_boot (&self->base);
}

static void clear (SwarfEmulator *emulator) {
}

SwarfEmulator *swarf_toad4_hid_emulator_new (const SwarfProfile *profile) {
  static const SwarfEmulatorClass class = { receive, tick, restart, clear };
  Hid *self = swarf_toad4_emulator_alloc (&class, sizeof (Hid), profile, SWARF_EMULATOR_HID);
  gboolean is_toad5 = self->base.used_motors >> 4 != 0 || profile->toad4.has_torch ||
                      profile->toad4.estop_input == SWARF_TOAD4_INPUT_HOME + 4;
  self->base.fix = 10;
  self->base.n_motors = is_toad5 ? 5 : 4;
  return &self->base.emulator;
}
