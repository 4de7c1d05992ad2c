#include "devices/toad4/swarf-toad4-serial.h"

#include <glib/gi18n-lib.h>

#include "devices/toad4/swarf-toad4-serial-codec.h"

/* Longer than the board waits for the rest of a frame, so that it is listening for a new one afterwards. */
#define TIMEOUT_US 35000
#define MAX_DOUBLINGS 2
#define MOVING_POLL_US 2000
#define RESTING_POLL_US 10000
#define MAX_INPUT_AGE_US 30000
#define N_SAMPLES_AHEAD 12 /* Of the 16 that would fit, as each delays a hold. */
#define N_PRELOADED 8
#define ALL_MOTORS ((1U << SWARF_TOAD4_SERIAL_MOTORS) - 1)
/* A frame that exactly fills a USB packet may be held back. */
#define PACKET_PAYLOAD_BYTES 30
#define FIRST_GOOD_FIX 4
#define NO_OUTPUT 0xFF

typedef struct _Serial Serial;

/* A request, and what its reply means. */
typedef struct {
  void (*ask) (Serial *self, SwarfToad4Request *request);
  void (*take) (Serial *self, const SwarfToad4Reply *reply);
  gboolean is_routine;
} Exchange;

/* The host cannot fill the queue at once, so before fast moves it stops the first motor's queue, which holds all. */
typedef enum {
  GATE_OPEN,
  GATE_CLOSING,
  GATE_CLOSED,
  GATE_OPENING
} Gate;

struct _Serial {
  SwarfToad4Driver driver;
  const Exchange *exchange; /* That awaits its reply, or NULL. */
  SwarfToad4Request request;
  SwarfToad4Ticket ticket;
  SwarfToad4Controls sent;
  /* Frames have no sequence numbers, so a reply is known by its length. A bit for each that may yet arrive. */
  guint64 lengths_in_use;
  guint n_timeouts; /* In a row. */
  guint n_stopping_steps;
  Gate gate;
  gint64 inputs_read_us;
  gboolean contact_waits;
  SwarfToad4Request own_request;
};

static void add_each (SwarfToad4Request *request, SwarfToad4Command command, guint motors) {
  SWARF_TOAD4_FOR_MOTORS (motor, motors)
  swarf_toad4_request_add (request, command, motor, NULL);
}

static int get_first_motor (const Serial *self) {
  return g_bit_nth_lsf (self->driver.motors, -1);
}

/* Greeting */

static void ask_version (Serial *self, SwarfToad4Request *request) {
  swarf_toad4_request_add (request, SWARF_TOAD4_GET_VERSION, 0, NULL);
}

static void take_version (Serial *self, const SwarfToad4Reply *reply) {
  SwarfToad4Driver *driver = &self->driver;
  SwarfToad4Version version;
  if (!swarf_toad4_version_parse (reply->version, &version)) {
    g_autofree char *cause = swarf_transport_dup_silence_cause (driver->transport, SWARF_TOAD4_NAME);
    swarf_toad4_driver_fail (driver, "%s", cause);
    return;
  }
  g_autofree char *identity = g_strconcat (SWARF_TOAD4_NAME " ", reply->version, NULL);
  swarf_device_set_identity (&driver->device, identity);
  if (version.major == 1 && version.minor == 5 && version.fix >= FIRST_GOOD_FIX)
    swarf_toad4_driver_enter (driver, SWARF_TOAD4_STOPPING);
  else
    swarf_toad4_driver_fail (driver,
                             _ ("The TOAD4 has firmware %d.%d.%d. Swarf needs 1.5.4 or a later 1.5, as the probe "
                                "commands mean something else in earlier ones. Update the firmware"),
                             version.major, version.minor, version.fix);
}

/* Controls */

static void add_output (SwarfToad4Request *request, SwarfToad4Output output, guint value) {
  swarf_toad4_request_add (request, SWARF_TOAD4_SET_OUTPUT, 0, (guint8[]){ output, value });
}

/* The direction that is off goes first, so that both are never on. */
static void ask_outputs (Serial *self, SwarfToad4Request *request) {
  self->sent.outputs = self->driver.wanted.outputs;
  gboolean reverse = self->sent.outputs.reverse;
  add_output (request, reverse ? SWARF_TOAD4_OUTPUT_FORWARD : SWARF_TOAD4_OUTPUT_REVERSE, 0);
  add_output (request, SWARF_TOAD4_OUTPUT_PWM, self->sent.outputs.pwm);
  add_output (request, reverse ? SWARF_TOAD4_OUTPUT_REVERSE : SWARF_TOAD4_OUTPUT_FORWARD,
              reverse || self->sent.outputs.forward);
  add_output (request, SWARF_TOAD4_OUTPUT_COOLANT, self->sent.outputs.coolant != FALSE);
}

static void ask_drives (Serial *self, SwarfToad4Request *request) {
  self->sent.drives = self->driver.wanted.drives;
  SWARF_TOAD4_FOR_MOTORS (motor, ALL_MOTORS) {
    guint8 is_in_group = self->driver.motors >> motor & 1, is_enabled = self->sent.drives.enabled >> motor & 1;
    guint8 is_full = self->sent.drives.full_current >> motor & 1;
    swarf_toad4_request_add (request, SWARF_TOAD4_SET_MODE, motor,
                             (guint8[]){ is_in_group, is_enabled, is_full, 1, 0 });
  }
}

static void ask_probe (Serial *self, SwarfToad4Request *request) {
  self->sent.probe = self->driver.wanted.probe;
  self->contact_waits = FALSE;
  swarf_toad4_request_add (request, SWARF_TOAD4_ARM_PROBE, 0, (guint8[4]){ 0 });
  swarf_toad4_request_add (request, SWARF_TOAD4_CONFIGURE_PROBE, 0, (guint8[]){ 0, self->sent.probe.triggers_on_high });
  swarf_toad4_request_add (request, SWARF_TOAD4_ARM_PROBE, 0, (guint8[]){ 0, self->sent.probe.is_armed, 0, 0 });
}

static void take_outputs (Serial *self, const SwarfToad4Reply *reply) {
  self->driver.confirmed.outputs = self->sent.outputs;
}

static void take_drives (Serial *self, const SwarfToad4Reply *reply) {
  self->driver.confirmed.drives = self->sent.drives;
}

static void take_probe (Serial *self, const SwarfToad4Reply *reply) {
  self->driver.confirmed.probe = self->sent.probe;
}

/* Stopping */

static void ask_stop (Serial *self, SwarfToad4Request *request) {
  add_each (request, SWARF_TOAD4_GET_STATE, ALL_MOTORS);
  add_each (request, SWARF_TOAD4_RESET_QUEUE, ALL_MOTORS);
  ask_outputs (self, request);
  add_each (request, SWARF_TOAD4_GET_POSITION, ALL_MOTORS);
}

/* The driver always leaves the queues enabled, so they are all stopped only in a board that has just come on. */
static void take_stop (Serial *self, const SwarfToad4Reply *reply) {
  gboolean is_fresh = TRUE;
  SWARF_TOAD4_FOR_MOTORS (motor, ALL_MOTORS)
  is_fresh &= reply->state[motor] == SWARF_TOAD4_STATE_STOPPED && reply->position[motor] == 0;
  self->driver.device.status.was_restarted |= is_fresh;
  take_outputs (self, reply);
}

static void ask_start (Serial *self, SwarfToad4Request *request) {
  add_each (request, SWARF_TOAD4_ENABLE_QUEUE, ALL_MOTORS);
  add_each (request, SWARF_TOAD4_GET_POSITION, self->driver.motors);
}

static void take_start (Serial *self, const SwarfToad4Reply *reply) {
  swarf_toad4_driver_take_rest (&self->driver, reply->position);
}

/* Running */

typedef struct {
  const SwarfToad4Reply *reply;
  guint motors;
  SwarfSteps position;
} Look;

/* Each motor leaves a move in the tick of its own last step, so it is short of the end of the oldest that it has. */
static gboolean fit (const SwarfToad4Stream *stream, gint64 n_taken, gconstpointer data,
                     SwarfToad4Finished *n_finished) {
  const Look *look = data;
  n_finished->least = n_taken;
  SWARF_TOAD4_FOR_MOTORS (motor, look->motors) {
    gint64 n_done = n_taken - look->reply->n_queued[motor];
    if (n_done < stream->n_finished)
      return FALSE;
    gint64 n_made = look->position.motor[motor] - swarf_toad4_stream_get (stream, n_done)->end.motor[motor];
    gint64 n_steps = n_done < n_taken ? swarf_toad4_stream_get_steps (stream, n_done + 1, motor) : 0;
    if (n_made != 0 && (n_made * n_steps <= 0 || ABS (n_made) >= ABS (n_steps)))
      return FALSE;
    n_finished->least = MIN (n_finished->least, n_done);
  }
  n_finished->most = n_finished->least;
  return TRUE;
}

static void add_look (Serial *self, SwarfToad4Request *request) {
  SWARF_TOAD4_FOR_MOTORS (motor, self->driver.motors) {
    swarf_toad4_request_add (request, SWARF_TOAD4_GET_POSITION, motor, NULL);
    swarf_toad4_request_add (request, SWARF_TOAD4_GET_QUEUE, motor, NULL);
  }
}

static void take_look (Serial *self, const SwarfToad4Reply *reply) {
  SwarfToad4Driver *driver = &self->driver;
  SWARF_TOAD4_FOR_MOTORS (motor, driver->motors) {
    gboolean is_gated = motor == get_first_motor (self) && self->gate != GATE_OPEN;
    if (reply->state[motor] == SWARF_TOAD4_STATE_STOPPED && !is_gated) {
      swarf_toad4_driver_take_restart (driver);
      return;
    }
  }
  self->contact_waits = reply->probe_has_triggered && driver->wanted.probe.is_armed &&
                        driver->confirmed.probe.round == driver->wanted.probe.round;
  /* The machine must not see the motors at rest before it hears of the contact. */
  if (self->contact_waits)
    return;
  Look look = { reply, driver->motors, swarf_toad4_driver_unwrap (driver, reply->position) };
  if (swarf_toad4_driver_take_progress (driver, &self->ticket, fit, &look))
    driver->device.status.position = look.position;
}

static void ask_move (Serial *self, SwarfToad4Request *request) {
  const SwarfToad4Stream *stream = &self->driver.stream;
  SWARF_TOAD4_FOR_MOTORS (motor, self->driver.motors)
  swarf_toad4_request_add_move (request, motor, (int)swarf_toad4_stream_get_steps (stream, stream->n_sent, motor),
                                self->driver.device.info.sample_period_s);
  add_look (self, request);
}

static void ask_inputs (Serial *self, SwarfToad4Request *request) {
  SWARF_TOAD4_FOR_MOTORS (input, swarf_toad4_inputs_get_used (&self->driver.inputs))
  swarf_toad4_request_add (request, SWARF_TOAD4_GET_INPUT, 0, (guint8[]){ input });
  swarf_toad4_request_add (request, SWARF_TOAD4_GET_INPUT, 0, (guint8[]){ SWARF_TOAD4_PROBE_INPUT });
}

static void take_inputs (Serial *self, const SwarfToad4Reply *reply) {
  self->inputs_read_us = self->driver.now_us;
  swarf_toad4_driver_take_levels (&self->driver, (SwarfToad4Levels){ reply->home_levels, reply->probe_is_high });
}

/* The inputs come last, so that they are no older than a rest that the reply shows. */
static void ask_poll (Serial *self, SwarfToad4Request *request) {
  add_look (self, request);
  ask_inputs (self, request);
}

static void take_poll (Serial *self, const SwarfToad4Reply *reply) {
  guint epoch = self->driver.stream.epoch;
  take_inputs (self, reply);
  if (self->driver.stream.epoch == epoch)
    take_look (self, reply);
}

static void ask_gate (Serial *self, SwarfToad4Request *request) {
  SwarfToad4Command command = self->gate == GATE_CLOSING ? SWARF_TOAD4_RESET_QUEUE : SWARF_TOAD4_ENABLE_QUEUE;
  swarf_toad4_request_add (request, command, get_first_motor (self), NULL);
}

static void take_gate (Serial *self, const SwarfToad4Reply *reply) {
  self->gate = self->gate == GATE_CLOSING ? GATE_CLOSED : GATE_OPEN;
}

static void ask_contact (Serial *self, SwarfToad4Request *request) {
  add_each (request, SWARF_TOAD4_GET_CONTACT, self->driver.motors);
}

static void take_contact (Serial *self, const SwarfToad4Reply *reply) {
  SwarfToad4Driver *driver = &self->driver;
  self->contact_waits = FALSE;
  if (driver->confirmed.probe.round != driver->wanted.probe.round ||
      reply->contact[get_first_motor (self)] == G_MININT32)
    return;
  driver->device.status.probe_steps = swarf_toad4_driver_unwrap (driver, reply->contact);
  driver->device.status.probe_has_tripped = TRUE;
}

/* The operator's own bytes */

static void ask_own (Serial *self, SwarfToad4Request *request) {
  *request = self->own_request;
}

static void ask_drained (Serial *self, SwarfToad4Request *request) {
  add_each (request, SWARF_TOAD4_GET_STATE, ALL_MOTORS);
  add_each (request, SWARF_TOAD4_GET_POSITION, self->driver.motors);
  ask_inputs (self, request);
}

static void take_drained (Serial *self, const SwarfToad4Reply *reply) {
  gboolean moves = FALSE;
  SWARF_TOAD4_FOR_MOTORS (motor, ALL_MOTORS)
  moves |= reply->state[motor] > SWARF_TOAD4_STATE_READY;
  self->driver.device.status.position = swarf_toad4_driver_unwrap (&self->driver, reply->position);
  take_inputs (self, reply);
  if (!moves)
    swarf_toad4_driver_enter (&self->driver, SWARF_TOAD4_STOPPING);
}

static const char *take_bytes (SwarfToad4Driver *driver, const GByteArray *bytes) {
  if (swarf_toad4_request_parse (&((Serial *)driver)->own_request, bytes->data, bytes->len))
    return NULL;
  return _ ("Firmware 1.5 takes up to 30 bytes of whole commands, for motors 0 to 3, with up to 48 bytes of reply");
}

/* What to ask next */

static const Exchange version_exchange = { ask_version, take_version }, stop_exchange = { ask_stop, take_stop },
                      start_exchange = { ask_start, take_start }, outputs_exchange = { ask_outputs, take_outputs },
                      drives_exchange = { ask_drives, take_drives }, probe_exchange = { ask_probe, take_probe },
                      move_exchange = { ask_move, take_look }, poll_exchange = { ask_poll, take_poll, TRUE },
                      gate_exchange = { ask_gate, take_gate }, contact_exchange = { ask_contact, take_contact },
                      own_exchange = { ask_own, NULL }, drained_exchange = { ask_drained, take_drained, TRUE };

/* A request whose reply was lost may have acted, so what was last sent counts as well as what is confirmed. */
#define IS_DUE(self, part)                                                                                             \
  (memcmp (&(self)->driver.wanted.part, &(self)->driver.confirmed.part, sizeof (self)->sent.part) != 0 ||              \
   memcmp (&(self)->driver.wanted.part, &(self)->sent.part, sizeof (self)->sent.part) != 0)

static const Exchange *choose_motion (Serial *self) {
  const SwarfToad4Stream *stream = &self->driver.stream;
  gint64 n_queued = stream->n_sent - stream->n_finished;
  if (stream->n_confirmed < stream->n_sent)
    return &poll_exchange;
  gboolean may_send = swarf_toad4_driver_may_send_segment (&self->driver);
  if (self->gate == GATE_OPEN && may_send && n_queued == 0 && swarf_toad4_stream_has_fast_ahead (stream))
    self->gate = GATE_CLOSING;
  else if (self->gate == GATE_CLOSED && (!may_send || n_queued >= N_PRELOADED))
    self->gate = GATE_OPENING;
  if (self->gate == GATE_CLOSING || self->gate == GATE_OPENING)
    return &gate_exchange;
  return may_send ? &move_exchange : NULL;
}

static const Exchange *choose_while_running (Serial *self) {
  SwarfToad4Driver *driver = &self->driver;
  /* Until a poll has been answered, the board may have restarted or missed a move. A request with a move has no room
   * for the inputs. */
  if (self->n_timeouts > 0 || driver->now_us - self->inputs_read_us >= MAX_INPUT_AGE_US)
    return &poll_exchange;
  if (self->contact_waits)
    return &contact_exchange;
  const Exchange *motion = choose_motion (self);
  if (motion != NULL)
    return motion;
  if (IS_DUE (self, outputs))
    return &outputs_exchange;
  if (IS_DUE (self, drives))
    return &drives_exchange;
  if (IS_DUE (self, probe))
    return &probe_exchange;
  gint64 pause_us = swarf_toad4_stream_is_idle (&driver->stream) ? RESTING_POLL_US : MOVING_POLL_US;
  return driver->now_us - self->ticket.sent_us >= pause_us ? &poll_exchange : NULL;
}

static const Exchange *choose (Serial *self) {
  static const Exchange *const stopping[] = { &stop_exchange, &drives_exchange, &probe_exchange, &start_exchange };
  static const Exchange *const others[] = {
    [SWARF_TOAD4_GREETING] = &version_exchange,
    [SWARF_TOAD4_SENDING] = &own_exchange,
    [SWARF_TOAD4_DRAINING] = &drained_exchange,
  };
  if (self->driver.phase == SWARF_TOAD4_STOPPING)
    return stopping[self->n_stopping_steps];
  return self->driver.phase == SWARF_TOAD4_RUNNING ? choose_while_running (self) : others[self->driver.phase];
}

/* The dialogue */

static guint64 get_length_bit (guint n_bytes) {
  return G_GUINT64_CONSTANT (1) << n_bytes;
}

/* Setting an output that does not exist does nothing, and adds one byte to the reply. Where the request has no room
 * for that, asking for a state adds two. */
static void make_length_unique (Serial *self) {
  guint64 taken = self->lengths_in_use | get_length_bit (PACKET_PAYLOAD_BYTES);
  SwarfToad4Request longer = self->request;
  while ((taken & get_length_bit (longer.n_reply_bytes)) != 0)
    if (!swarf_toad4_request_add (&longer, SWARF_TOAD4_SET_OUTPUT, 0, (guint8[]){ NO_OUTPUT, 0 }) &&
        !swarf_toad4_request_add (&longer, SWARF_TOAD4_GET_STATE, get_first_motor (self), NULL))
      return;
  self->request = longer;
}

static void serial_write (SwarfToad4Driver *driver) {
  Serial *self = (Serial *)driver;
  if (self->exchange != NULL) {
    if (driver->now_us - self->ticket.sent_us < (gint64)TIMEOUT_US << MIN (self->n_timeouts, MAX_DOUBLINGS))
      return;
    self->n_timeouts++;
    g_byte_array_set_size (driver->received, 0);
    if (self->exchange == &own_exchange)
      swarf_toad4_driver_take_reply (driver, NULL, 0);
  }
  if (self->gate == GATE_CLOSED)
    swarf_toad4_stream_hold (&driver->stream, driver->now_us);
  self->exchange = choose (self);
  if (self->exchange == NULL)
    return;
  self->ticket = swarf_toad4_stream_send (&driver->stream, self->exchange == &move_exchange, driver->now_us);
  self->request = (SwarfToad4Request){ 0 };
  self->exchange->ask (self, &self->request);
  if (self->exchange != &own_exchange && self->exchange != &version_exchange)
    make_length_unique (self);
  self->lengths_in_use |= get_length_bit (self->request.n_reply_bytes);

  guint8 frame[SWARF_TOAD4_MAX_REQUEST_BYTES + SWARF_TOAD4_FRAMING_BYTES];
  gsize n_bytes = swarf_toad4_request_frame (&self->request, frame);
  swarf_transport_send (driver->transport, frame, n_bytes);
  swarf_device_log (&driver->device, SWARF_TRAFFIC_BINARY | (self->exchange->is_routine ? SWARF_TRAFFIC_ROUTINE : 0),
                    frame, n_bytes);
}

static void take_frame (Serial *self, const guint8 *frame, guint n_payload_bytes) {
  SwarfToad4Driver *driver = &self->driver;
  const Exchange *exchange = self->exchange;
  gboolean is_awaited = exchange != NULL && n_payload_bytes == self->request.n_reply_bytes;
  SwarfTrafficFlags flags = SWARF_TRAFFIC_FROM_CARD | SWARF_TRAFFIC_BINARY;
  swarf_device_log (&driver->device, flags | (is_awaited && exchange->is_routine ? SWARF_TRAFFIC_ROUTINE : 0), frame,
                    n_payload_bytes + SWARF_TOAD4_FRAMING_BYTES);
  if (!is_awaited)
    return;
  self->exchange = NULL;
  self->n_timeouts = 0;
  /* Replies keep their order, so only a double of this one can still come. */
  self->lengths_in_use = get_length_bit (n_payload_bytes);
  swarf_toad4_driver_take_answer (driver);
  SwarfToad4Reply reply = swarf_toad4_reply_decode (&self->request, frame + 1);
  if (exchange == &own_exchange) {
    swarf_toad4_driver_take_reply (driver, frame + 1, n_payload_bytes);
  } else if (reply.failure != 0) {
    swarf_toad4_driver_fail (driver, _ ("The TOAD4 refused a command with code %d. Check the cable, then reset"),
                             reply.failure);
  } else {
    self->n_stopping_steps += driver->phase == SWARF_TOAD4_STOPPING;
    exchange->take (self, &reply);
  }
}

static void serial_read (SwarfToad4Driver *driver) {
  Serial *self = (Serial *)driver;
  GByteArray *received = driver->received;
  guint n_used = 0;
  while (n_used < received->len) {
    guint n_payload_bytes = 0;
    const guint8 *next = received->data + n_used;
    SwarfToad4Framing framing = swarf_toad4_find_frame (next, received->len - n_used, &n_payload_bytes);
    if (framing == SWARF_TOAD4_FRAME_CUT_SHORT)
      break;
    if (framing == SWARF_TOAD4_FRAME_WHOLE)
      take_frame (self, next, n_payload_bytes);
    n_used += framing == SWARF_TOAD4_FRAME_WHOLE ? n_payload_bytes + SWARF_TOAD4_FRAMING_BYTES : 1;
  }
  if (n_used > 0)
    g_byte_array_remove_range (received, 0, n_used);
}

static void serial_enter (SwarfToad4Driver *driver) {
  Serial *self = (Serial *)driver;
  self->exchange = NULL;
  self->n_timeouts = self->n_stopping_steps = 0;
  self->gate = GATE_OPEN;
  self->contact_waits = FALSE;
}

static guint8 get_pwm (const SwarfToad4Driver *driver, double duty) {
  return (guint8)MIN (256.0 * duty + 0.5, G_MAXUINT8);
}

const SwarfToad4Protocol swarf_toad4_serial_protocol = {
  .n_bytes = sizeof (Serial),
  /* With one step of rounding, this stays below the speed at which a step could come before its direction. */
  .model = { .max_steps_per_s = 5600.0, .rest_s = 0.04 },
  .tasks = { { SWARF_TASK_SEND, N_ ("Send"), "88", N_ ("The commands of one frame, in hexadecimal") } },
  .n_motors = SWARF_TOAD4_SERIAL_MOTORS,
  .n_samples_ahead = N_SAMPLES_AHEAD,
  .n_looks = 2,
  .max_segment_steps = 80,
  .has_low_current = TRUE,
  .enter = serial_enter,
  .read = serial_read,
  .write = serial_write,
  .get_pwm = get_pwm,
  .take_bytes = take_bytes,
};
