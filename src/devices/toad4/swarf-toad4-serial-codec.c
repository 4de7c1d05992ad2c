#include "devices/toad4/swarf-toad4-serial-codec.h"

#include <math.h>
#include <string.h>

#define START_BYTE 0x81 /* Of an empty payload. */
#define CHECKSUM_SEED 0x55
#define MAX_SPEED 32512
#define PROBE_TRIGGERED 0x80

static const struct {
  gboolean exists;
  guint8 n_arguments, n_data;
} shapes[32] = {
  [SWARF_TOAD4_MOVE] = { TRUE, 4, 0 },
  [2] = { TRUE, 14, 0 }, /* Jog down. */
  [3] = { TRUE, 14, 0 }, /* Jog up. */
  [SWARF_TOAD4_RESET_QUEUE] = { TRUE, 0, 0 },
  [SWARF_TOAD4_ENABLE_QUEUE] = { TRUE, 0, 0 },
  [SWARF_TOAD4_GET_QUEUE] = { TRUE, 0, 3 },
  [SWARF_TOAD4_GET_STATE] = { TRUE, 0, 1 },
  [SWARF_TOAD4_SET_MODE] = { TRUE, 5, 0 },
  [13] = { TRUE, 10, 0 }, /* Seek home. */
  [14] = { TRUE, 2, 0 },  /* Keep a jog alive. */
  [15] = { TRUE, 4, 0 },  /* Set the position. */
  [SWARF_TOAD4_GET_POSITION] = { TRUE, 0, 4 },
  [SWARF_TOAD4_GET_VERSION] = { TRUE, 0, SWARF_TOAD4_VERSION_BYTES },
  [SWARF_TOAD4_ARM_PROBE] = { TRUE, 4, 0 },
  [SWARF_TOAD4_GET_CONTACT] = { TRUE, 0, 4 },
  [SWARF_TOAD4_CONFIGURE_PROBE] = { TRUE, 2, 0 },
  [SWARF_TOAD4_SET_OUTPUT] = { TRUE, 2, 0 },
  [SWARF_TOAD4_GET_INPUT] = { TRUE, 1, 1 },
};

gboolean swarf_toad4_request_add (SwarfToad4Request *self, SwarfToad4Command command, int motor,
                                  const guint8 *arguments) {
  guint n_arguments = shapes[command].n_arguments, n_reply_bytes = self->n_reply_bytes + 1 + shapes[command].n_data;
  if (self->n_bytes + 1 + n_arguments > sizeof self->bytes || n_reply_bytes > SWARF_TOAD4_MAX_REPLY_BYTES)
    return FALSE;
  self->bytes[self->n_bytes++] = (guint8)(command << 3 | motor);
  if (arguments != NULL)
    memcpy (self->bytes + self->n_bytes, arguments, n_arguments);
  self->n_bytes += n_arguments;
  self->n_reply_bytes = n_reply_bytes;
  return TRUE;
}

/* Each tick adds the speed to a 16-bit sum, and a carry is a step. */
void swarf_toad4_request_add_move (SwarfToad4Request *self, int motor, int n_steps, double time_s) {
  double exact_speed = 65536.0 * ABS (n_steps) / (time_s * SWARF_TOAD4_SERIAL_TICK_HZ);
  guint16 speed = (guint16)CLAMP (ceil (exact_speed), 1, MAX_SPEED), distance = (guint16)n_steps;
  swarf_toad4_request_add (self, SWARF_TOAD4_MOVE, motor,
                           (guint8[]){ distance >> 8, distance & 0xFF, speed >> 8, speed & 0xFF });
}

gboolean swarf_toad4_request_parse (SwarfToad4Request *self, const guint8 *bytes, gsize n_bytes) {
  guint n_payload_bytes = 0;
  if (swarf_toad4_find_frame (bytes, n_bytes, &n_payload_bytes) == SWARF_TOAD4_FRAME_WHOLE &&
      n_payload_bytes + SWARF_TOAD4_FRAMING_BYTES == n_bytes) {
    bytes++;
    n_bytes = n_payload_bytes;
  }
  *self = (SwarfToad4Request){ 0 };
  while (self->n_bytes < n_bytes) {
    const guint8 *next = bytes + self->n_bytes;
    int command = *next >> 3, motor = *next & 7;
    if (!shapes[command].exists || motor >= SWARF_TOAD4_SERIAL_MOTORS ||
        self->n_bytes + shapes[command].n_arguments >= n_bytes ||
        !swarf_toad4_request_add (self, command, motor, next + 1))
      return FALSE;
  }
  return n_bytes > 0;
}

static guint8 get_checksum (const guint8 *payload, guint n_bytes) {
  guint8 sum = CHECKSUM_SEED;
  for (guint i = 0; i < n_bytes; i++)
    sum += payload[i];
  return sum;
}

gsize swarf_toad4_request_frame (const SwarfToad4Request *self,
                                 guint8 frame[SWARF_TOAD4_MAX_REQUEST_BYTES + SWARF_TOAD4_FRAMING_BYTES]) {
  frame[0] = START_BYTE + self->n_bytes;
  memcpy (frame + 1, self->bytes, self->n_bytes);
  frame[1 + self->n_bytes] = get_checksum (self->bytes, self->n_bytes);
  return self->n_bytes + SWARF_TOAD4_FRAMING_BYTES;
}

SwarfToad4Framing swarf_toad4_find_frame (const guint8 *bytes, gsize n_bytes, guint *n_payload_bytes) {
  if (n_bytes == 0)
    return SWARF_TOAD4_FRAME_CUT_SHORT;
  if (bytes[0] <= START_BYTE || bytes[0] > START_BYTE + SWARF_TOAD4_MAX_REPLY_BYTES)
    return SWARF_TOAD4_FRAME_NONE;
  *n_payload_bytes = bytes[0] - START_BYTE;
  if (n_bytes < *n_payload_bytes + SWARF_TOAD4_FRAMING_BYTES)
    return SWARF_TOAD4_FRAME_CUT_SHORT;
  return bytes[1 + *n_payload_bytes] == get_checksum (bytes + 1, *n_payload_bytes) ? SWARF_TOAD4_FRAME_WHOLE
                                                                                   : SWARF_TOAD4_FRAME_NONE;
}

static gint32 read_int32 (const guint8 *data) {
  guint32 value;
  memcpy (&value, data, sizeof value);
  return (gint32)GUINT32_FROM_BE (value);
}

static void read_data (SwarfToad4Reply *self, const guint8 *asked, const guint8 *data) {
  int command = *asked >> 3, motor = *asked & 7;
  if (command == SWARF_TOAD4_GET_QUEUE || command == SWARF_TOAD4_GET_STATE) {
    self->state[motor] = data[0] & ~PROBE_TRIGGERED;
    self->probe_has_triggered |= (data[0] & PROBE_TRIGGERED) != 0;
  }
  if (command == SWARF_TOAD4_GET_QUEUE)
    self->n_queued[motor] = data[1];
  else if (command == SWARF_TOAD4_GET_POSITION)
    self->position[motor] = read_int32 (data);
  else if (command == SWARF_TOAD4_GET_CONTACT)
    self->contact[motor] = read_int32 (data);
  else if (command == SWARF_TOAD4_GET_VERSION)
    memcpy (self->version, data, SWARF_TOAD4_VERSION_BYTES);
  else if (command == SWARF_TOAD4_GET_INPUT && asked[1] == SWARF_TOAD4_PROBE_INPUT)
    self->probe_is_high = data[0] != 0;
  else if (command == SWARF_TOAD4_GET_INPUT && asked[1] < SWARF_TOAD4_SERIAL_MOTORS && data[0] != 0)
    self->home_levels |= 1U << asked[1];
}

SwarfToad4Reply swarf_toad4_reply_decode (const SwarfToad4Request *request, const guint8 *payload) {
  SwarfToad4Reply reply = { 0 };
  for (guint i = 0; i < request->n_bytes && reply.failure == 0;) {
    int command = request->bytes[i] >> 3;
    reply.failure = payload[0];
    if (reply.failure == 0)
      read_data (&reply, request->bytes + i, payload + 1);
    payload += 1 + shapes[command].n_data;
    i += 1 + shapes[command].n_arguments;
  }
  return reply;
}

gboolean swarf_toad4_version_parse (const char *text, SwarfToad4Version *version) {
  int *const fields[] = { &version->major, &version->minor, &version->fix };
  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++) {
    char *end = NULL;
    guint64 number = g_ascii_strtoull (text, &end, 10);
    if (!g_ascii_isdigit (*text) || number > G_MAXUINT8 || *end != "..-"[i])
      return FALSE;
    *fields[i] = (int)number;
    text = end + 1;
  }
  return TRUE;
}
