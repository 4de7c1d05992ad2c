/* The emulated card's replies to its five queries, built field by field in the manual's order. */
#include <math.h>

#include "devices/conqueror/swarf-conqueror-emulator-private.h"

#define START_BYTE 15

enum {
  CTRL_B = 2,
  CTRL_C = 3,
  CTRL_D = 4,
  CTRL_P = 16
};
enum {
  FLAG_STOP = 0x08,
  FLAG_BUSY = 0x10,
  FLAG_CQB = 0x20,
  FLAG_MAN = 0x40,
  FLAG_CIB = 0x80
};
enum {
  RELAY_DIRECTION = 0x01,
  RELAY_MOTORS = 0x02,
  RELAY_SPINDLE = 0x08,
  RELAY_COOLANT = 0x80
};

typedef struct {
  guint8 bytes[64];
  guint n_bytes;
  gboolean is_big_endian;
} Fields;

static void put (Fields *fields, gint64 value, guint n_bytes) {
  for (guint i = 0; i < n_bytes; i++)
    fields->bytes[fields->n_bytes++] = (guint8)((guint64)value >> 8 * (fields->is_big_endian ? n_bytes - 1 - i : i));
}

static void count_query (Card *self) {
  guint max_queries = self->model->max_queries_per_s;
  gint64 *oldest_us = &self->query_times_us[self->n_queries % max_queries];
  if (self->n_queries >= max_queries && self->emulator.time_us - *oldest_us < G_USEC_PER_SEC)
    swarf_emulator_add_violation (&self->emulator, "more than %u queries in a second", max_queries);
  *oldest_us = self->emulator.time_us;
  self->n_queries++;
}

static guint get_flags (const Card *self) {
  return self->error | (swarf_emulator_has_fault (&self->emulator, SWARF_EMULATOR_ESTOP) ? FLAG_STOP : 0) |
         (swarf_emulated_motion_is_busy (&self->motion) ? FLAG_BUSY : 0) |
         (self->motion.moves->len > 1 ? FLAG_CQB : 0) | (self->manual_mode ? FLAG_MAN : 0) |
         (self->has_command || self->line->len > 0 ? FLAG_CIB : 0);
}

static void put_counts (const Card *self, Fields *fields, guint n_motors) {
  for (guint i = 0; i < n_motors; i++)
    put (fields, self->emulator.motors.motor[i] - self->zero.motor[i], 3);
}

static void put_outputs (const Card *self, Fields *fields) {
  static const guint relay_bits[] = { 0x10, 0x20, 0x40, 0x04 };
  const SwarfOutputs *outputs = &self->emulator.outputs;
  guint relays = (outputs->spindle.direction == SWARF_SPINDLE_ANTICLOCKWISE ? RELAY_DIRECTION : 0) |
                 (outputs->spindle.direction != SWARF_SPINDLE_OFF ? RELAY_SPINDLE : 0) |
                 (self->emulator.switches.drives_are_off ? 0 : RELAY_MOTORS) |
                 (outputs->coolant.flood ? RELAY_COOLANT : 0);
  for (guint i = 0; i < G_N_ELEMENTS (relay_bits); i++)
    relays |= (self->emulator.switches.digital >> i & 1) != 0 ? relay_bits[i] : 0;
  put (fields, lround (255.0 * fmax (0.0, fmin (1.0, outputs->spindle.rpm / self->max_rpm))), 1);
  put (fields, relays, 1);
}

static void put_keys_and_flags (const Card *self, Fields *fields) {
  guint down = self->emulator.world.inputs.keys, code = 0;
  while (code < SWARF_CONQUEROR_N_KEY_CODES && (self->keys[code] & down) == 0)
    code++;
  code |= 0xC0 | ((down & SWARF_KEY_FUNCTION (0)) != 0 ? 0 : 0x10) | ((down & SWARF_KEY_FUNCTION (1)) != 0 ? 0 : 0x20);
  put (fields, code, 1);
  put (fields, get_flags (self), 1);
}

/* The switch that an axis homes to is its limit switch at that end. */
static void put_limits (const Card *self, Fields *fields) {
  const SwarfEmulator *emulator = &self->emulator;
  guint homes = swarf_world_get_home_switches (&emulator->world, &emulator->motors), tripped = 0;
  for (int side = 1; side >= -1; side -= 2) {
    guint limits = swarf_emulator_get_limits (emulator, side);
    for (guint i = 0; i < SWARF_N_LINEAR_AXES; i++)
      if ((limits >> i & 1) != 0 || ((homes >> i & 1) != 0 && emulator->world.motor[i].home_side == side))
        tripped |= (side > 0 ? 1U : 2U) << 2 * i;
  }
  put (fields, 0xC0 | (self->firmware.limits_trip_high ? tripped : ~tripped), 1);
}

/* Its encoders count a step as one, and its second processor ticks each millisecond. */
static void put_second_processor (const Card *self, Fields *fields) {
  put_counts (self, fields, SWARF_N_MOTORS);
  put (fields, self->emulator.world.inputs.handwheel - self->handwheel_zero, 4);
  put (fields, 0, 4);
  put (fields, (self->emulator.time_us - self->started_us) / G_TIME_SPAN_MILLISECOND, 4);
  put (fields, 0, 2);
  put (fields, self->firmware.override_percent / 5, 1);
}

static void answer_in_binary (Card *self, gboolean is_wide) {
  Fields fields = { .is_big_endian = self->firmware.is_big_endian };
  put (&fields, START_BYTE, 1);
  put_counts (self, &fields, is_wide ? 6 : 4);
  if (is_wide && self->firmware.n_wide_bytes == 59)
    put_second_processor (self, &fields);
  put_outputs (self, &fields);
  put_keys_and_flags (self, &fields);
  if (is_wide)
    put (&fields, 0, 1); /* The handwheel's axis. */
  put_limits (self, &fields);
  gint64 sum = 0;
  for (guint i = 0; i < fields.n_bytes; i++)
    sum += fields.bytes[i];
  put (&fields, -sum, 1);
  swarf_emulator_reply (&self->emulator, fields.bytes, fields.n_bytes);
}

static void answer_in_hex (Card *self, guint8 query) {
  Fields fields = { .is_big_endian = TRUE };
  if (query == CTRL_C) {
    put (&fields, get_flags (self), 1);
    put (&fields, MAX (self->motion.moves->len, 1) - 1 + self->has_command, 1);
  } else {
    put_counts (self, &fields, 4);
    if (query == CTRL_B)
      put_outputs (self, &fields);
    put_keys_and_flags (self, &fields);
  }
  char text[2 * sizeof fields.bytes + 2] = { query == CTRL_C ? '&' : '#' };
  gsize n_text = 1;
  for (guint i = 0; i < fields.n_bytes; i++) {
    text[n_text++] = "0123456789ABCDEF"[fields.bytes[i] / 16];
    text[n_text++] = "0123456789ABCDEF"[fields.bytes[i] % 16];
  }
  text[n_text++] = '\r';
  swarf_emulator_reply (&self->emulator, text, n_text);
}

gboolean swarf_emulated_card_answer (Card *self, guint8 byte) {
  gboolean is_binary = byte == CTRL_D || (byte == CTRL_P && self->firmware.n_wide_bytes > 0);
  if (is_binary && !self->firmware.lacks_binary)
    answer_in_binary (self, byte == CTRL_P);
  else if (byte == '@' || byte == CTRL_B || byte == CTRL_C)
    answer_in_hex (self, byte);
  else
    return FALSE;
  count_query (self);
  if (self->error != NO_ERROR)
    self->host_knows_error = TRUE;
  return TRUE;
}
