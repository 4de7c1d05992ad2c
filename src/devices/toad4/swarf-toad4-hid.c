#include "devices/toad4/swarf-toad4-hid.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "devices/toad4/swarf-toad4-hid-codec.h"

#define REPORT_US 1000
#define MOVING_POLL_US 4000
#define RESTING_POLL_US 20000
#define TIMEOUT_US 15000
#define OWN_TIMEOUT_US 300000
/* With fewer than so many in the queue, segments go without waiting for the one before to be confirmed. */
#define N_HURRIED 5
#define N_LOOKS 3
#define FIRST_GOOD_FIX 5
#define N_IDS 256
#define MIN_TICK_HZ 70000 /* For the top step rate. */
#define MAX_TICK_HZ 200000

typedef enum {
  KIND_UNSENT,
  KIND_IDENTIFY,
  KIND_POLL,
  KIND_ABORT,
  KIND_ORDER,
  KIND_OWN
} Kind;

typedef struct {
  Kind kind;
  guint64 number; /* Goes up with each. */
  SwarfToad4Ticket ticket;
  SwarfToad4Controls controls; /* Of an order. */
} Message;

typedef struct {
  SwarfToad4Driver driver;
  SwarfToad4Identity identity;
  Message messages[N_IDS]; /* By id. */
  guint8 id;               /* Of the last that was sent. */
  guint64 n_sent, n_answered, n_sent_before_phase;
  gint64 unanswered_since_us;
  SwarfToad4Controls sent;
  gboolean has_heard, has_aborted, may_be_fresh;
  guint n_still_reports;
  SwarfToad4Report own_report;

  /* The board's position runs ahead of the motors. Its reports are a clock that says how far they have come. */
  gint64 n_begun, n_last_finished;
  guint n_reports; /* Since the first that showed segment `n_begun` running. */
  gboolean is_timed;
  gint64 contact_segment; /* Until it is known that none of its reports went missing; otherwise 0. */
  guint n_contact_reports;
} Hid;

static guint get_all_motors (const Hid *self) {
  return (1U << self->identity.n_motors) - 1;
}

/* Sending */

static Message *send_report (Hid *self, Kind kind, SwarfToad4Report report, gboolean has_segment) {
  SwarfToad4Driver *driver = &self->driver;
  if (self->n_answered == self->n_sent)
    self->unanswered_since_us = driver->now_us;
  /* An echo of 0 is the sign of a restart. */
  self->id = self->id % (N_IDS - 1) + 1;
  report.bytes[SWARF_TOAD4_ID_OFFSET] = self->id;
  Message *message = &self->messages[self->id];
  *message = (Message){ kind, ++self->n_sent, swarf_toad4_stream_send (&driver->stream, has_segment, driver->now_us) };
  swarf_transport_send (driver->transport, report.bytes, sizeof report.bytes);

  gboolean repeats = memcmp (&self->sent, &driver->wanted, sizeof self->sent) == 0;
  gboolean is_routine = kind == KIND_POLL || (kind == KIND_ORDER && !has_segment && repeats);
  gsize n_shown = SWARF_TOAD4_ID_OFFSET;
  while (n_shown > 2 && report.bytes[n_shown - 1] == 0)
    n_shown--;
  swarf_device_log (&driver->device, SWARF_TRAFFIC_BINARY | (is_routine ? SWARF_TRAFFIC_ROUTINE : 0), report.bytes,
                    n_shown);
  return message;
}

/* Outside a run each motor is a group of its own, which lets it clear what an abort has left staged. */
static void send_order (Hid *self, SwarfToad4HidCommand command) {
  SwarfToad4Driver *driver = &self->driver;
  SwarfToad4Controls controls = driver->wanted;
  /* Only disarming clears an old trigger. */
  controls.probe.is_armed &= controls.probe.round == driver->confirmed.probe.round;
  SwarfToad4Order order = {
    .triggers_on_high = controls.probe.is_armed && controls.probe.triggers_on_high,
    .triggers_on_low = controls.probe.is_armed && !controls.probe.triggers_on_high,
    .forward = controls.outputs.forward,
    .reverse = controls.outputs.reverse,
    .coolant = controls.outputs.coolant,
    .arc = controls.outputs.forward && driver->inputs.settings.has_torch,
    .pwm = controls.outputs.pwm,
  };
  double n_ticks = driver->device.info.sample_period_s * self->identity.tick_hz;
  SWARF_TOAD4_FOR_MOTORS (motor, get_all_motors (self)) {
    gboolean is_grouped = driver->phase == SWARF_TOAD4_RUNNING && (driver->motors >> motor & 1) != 0;
    order.motor[motor].group = is_grouped ? g_bit_nth_lsf (driver->motors, -1) : motor;
    order.motor[motor].is_enabled = (controls.drives.enabled >> motor & 1) != 0;
    if (is_grouped || command == SWARF_TOAD4_HID_ABORT)
      order.motor[motor].command = command;
    if (is_grouped && command == SWARF_TOAD4_HID_MOVE) {
      order.motor[motor].n_steps =
          (gint16)swarf_toad4_stream_get_steps (&driver->stream, driver->stream.n_sent + 1, motor);
      order.motor[motor].speed = swarf_toad4_get_hid_speed (order.motor[motor].n_steps, n_ticks);
    }
  }
  Kind kind = command == SWARF_TOAD4_HID_ABORT ? KIND_ABORT : KIND_ORDER;
  send_report (self, kind, swarf_toad4_report_order (&order), command == SWARF_TOAD4_HID_MOVE)->controls = controls;
  self->sent = controls;
}

/* Nothing holds the motors while the queue fills, so a short queue must be filled in one go. Behind a running segment
 * one more is staged, and takes no entry. */
static gboolean may_send_segment (const Hid *self) {
  const SwarfToad4Stream *stream = &self->driver.stream;
  gboolean is_hurried = stream->n_confirmed - stream->n_finished < N_HURRIED;
  return stream->n_sent - self->n_begun <= SWARF_TOAD4_HID_QUEUE_LENGTH - (self->n_begun == stream->n_finished) &&
         (stream->n_confirmed == stream->n_sent || is_hurried) && swarf_toad4_driver_may_send_segment (&self->driver);
}

/* An order restates the outputs, and would switch them on again in a board that has restarted. So while the board is
 * slow to answer it only gets polls. */
static void write_while_running (Hid *self, gint64 pause_us) {
  SwarfToad4Driver *driver = &self->driver;
  gboolean is_answered = self->n_answered == self->n_sent;
  if (!is_answered && driver->now_us - self->unanswered_since_us >= TIMEOUT_US) {
    if (pause_us >= TIMEOUT_US)
      send_report (self, KIND_POLL, swarf_toad4_report_poll (), FALSE);
  } else if (may_send_segment (self)) {
    do
      send_order (self, SWARF_TOAD4_HID_MOVE);
    while (may_send_segment (self));
  } else if (is_answered) {
    gboolean has_news = memcmp (&driver->wanted, &driver->confirmed, sizeof driver->wanted) != 0 ||
                        memcmp (&driver->wanted, &self->sent, sizeof driver->wanted) != 0;
    if (has_news || pause_us >= (swarf_toad4_stream_is_idle (&driver->stream) ? RESTING_POLL_US : MOVING_POLL_US))
      send_order (self, SWARF_TOAD4_HID_NOTHING);
  }
}

static void hid_write (SwarfToad4Driver *driver) {
  Hid *self = (Hid *)driver;
  gint64 pause_us = driver->now_us - self->messages[self->id].ticket.sent_us;
  gboolean is_first = self->n_sent == self->n_sent_before_phase;
  gboolean is_due = is_first || pause_us >= (self->n_answered == self->n_sent ? MOVING_POLL_US : TIMEOUT_US);
  if (driver->phase == SWARF_TOAD4_RUNNING)
    write_while_running (self, pause_us);
  else if (driver->phase == SWARF_TOAD4_GREETING && is_due && self->has_heard)
    send_report (self, KIND_IDENTIFY, swarf_toad4_report_identify (), FALSE);
  else if (driver->phase == SWARF_TOAD4_STOPPING && is_due)
    send_order (self, self->has_aborted ? SWARF_TOAD4_HID_NOTHING : SWARF_TOAD4_HID_ABORT);
  else if (driver->phase == SWARF_TOAD4_DRAINING && is_due)
    send_report (self, KIND_POLL, swarf_toad4_report_poll (), FALSE);
  else if (driver->phase == SWARF_TOAD4_SENDING && is_first)
    send_report (self, KIND_OWN, self->own_report, FALSE);
  else if (driver->phase == SWARF_TOAD4_SENDING && pause_us >= OWN_TIMEOUT_US)
    swarf_toad4_driver_take_reply (driver, NULL, 0);
}

/* Greeting and stopping */

static void take_identity (Hid *self, const SwarfToad4Report *report) {
  SwarfToad4Driver *driver = &self->driver;
  SwarfToad4Identity identity = swarf_toad4_identity_decode (report);
  gboolean is_toad5 = identity.n_motors == SWARF_TOAD4_MAX_MOTORS;
  if (identity.major != 2 || (identity.n_motors != 4 && !is_toad5) || identity.tick_hz < MIN_TICK_HZ ||
      identity.tick_hz > MAX_TICK_HZ) {
    g_autofree char *cause = swarf_transport_dup_silence_cause (driver->transport, SWARF_TOAD4_NAME);
    swarf_toad4_driver_fail (driver, "%s", cause);
    return;
  }
  g_autofree char *version = g_strdup_printf ("%d.%d.%d", identity.major, identity.minor, identity.fix);
  g_autofree char *name = g_strdup_printf ("%s %s", is_toad5 ? "TOAD5" : "TOAD4+", version);
  swarf_device_set_identity (&driver->device, name);
  self->identity = identity;
  self->may_be_fresh = identity.shows_reset;
  if (identity.minor != 0)
    swarf_toad4_driver_fail (driver, _ ("The TOAD4 has firmware %s, which Swarf does not know. Install 2.0.10"),
                             version);
  else if (identity.fix < FIRST_GOOD_FIX)
    swarf_toad4_driver_fail (driver, _ ("The TOAD4 has firmware %s, which cannot be told to stop. Install 2.0.10"),
                             version);
  else if (!is_toad5 &&
           (((driver->motors | swarf_toad4_inputs_get_used (&driver->inputs)) & ~get_all_motors (self)) != 0 ||
            driver->inputs.settings.has_torch))
    swarf_toad4_driver_fail (driver, _ ("This board has four motors. Motor B, its input and a torch need a TOAD5"));
  else
    swarf_toad4_driver_enter (driver, SWARF_TOAD4_STOPPING);
}

static gboolean has_been_still (Hid *self, gboolean is_still) {
  self->n_still_reports = is_still ? self->n_still_reports + 1 : 0;
  return self->n_still_reports >= N_LOOKS;
}

/* Before 2.0.8 the cause of the last reset stays on show, so it counts only while all positions are 0. */
static void take_while_stopping (Hid *self, const Message *message, const SwarfToad4Status *status) {
  SwarfToad4Driver *driver = &self->driver;
  self->has_aborted |= message->kind == KIND_ABORT;
  gboolean is_empty = ((status->busy | status->staged) & get_all_motors (self)) == 0 && !status->probe_has_triggered;
  if (!has_been_still (self, message->kind == KIND_ORDER && is_empty))
    return;
  SWARF_TOAD4_FOR_MOTORS (motor, get_all_motors (self))
  self->may_be_fresh &= status->position[motor] == 0;
  if (self->may_be_fresh && self->identity.shows_watchdog)
    swarf_device_warn (&driver->device, _ ("The TOAD4’s firmware hung, and its watchdog restarted it"));
  driver->device.status.was_restarted |= self->may_be_fresh;
  self->may_be_fresh = FALSE;
  swarf_toad4_driver_take_rest (driver, status->position);
}

/* Running */

typedef struct {
  const SwarfToad4Status *status;
  guint motors;
  SwarfSteps position;
  gint64 n_last_finished;
} Look;

static gint64 count_begun (const Look *look, gint64 n_taken) {
  return n_taken - look->status->n_queued[g_bit_nth_lsf (look->motors, -1)] -
         ((look->status->staged & look->motors) != 0);
}

static gint64 count_finished (const Look *look, gint64 n_taken) {
  return count_begun (look, n_taken) - ((look->status->busy & look->motors) != 0);
}

/* The position is exactly at the end of the last segment that has left the queues. A report that is made as one
 * segment gives way to the next can show both as finished, so that counts only once it is seen twice. */
static gboolean fit (const SwarfToad4Stream *stream, gint64 n_taken, gconstpointer data,
                     SwarfToad4Finished *n_finished) {
  const Look *look = data;
  int n_queued = look->status->n_queued[g_bit_nth_lsf (look->motors, -1)];
  if (n_queued < 0 || n_taken - n_queued < stream->n_finished)
    return FALSE;
  const SwarfSteps *end = &swarf_toad4_stream_get (stream, n_taken - n_queued)->end;
  SWARF_TOAD4_FOR_MOTORS (motor, look->motors) {
    if (look->status->n_queued[motor] != n_queued || look->position.motor[motor] != end->motor[motor])
      return FALSE;
  }
  n_finished->most = count_finished (look, n_taken);
  n_finished->least = MIN (n_finished->most, look->n_last_finished);
  return TRUE;
}

/* Where the motors are so many reports after the running segment began. */
static SwarfSteps reckon (const Hid *self, double n_reports) {
  const SwarfToad4Stream *stream = &self->driver.stream;
  SwarfSteps steps = swarf_toad4_stream_get (stream, self->n_begun)->end;
  if (self->n_last_finished >= self->n_begun)
    return steps;
  double share_left = 1.0 - fmin (1.0, n_reports * REPORT_US / (double)stream->period_us);
  SWARF_TOAD4_FOR_MOTORS (motor, self->driver.motors)
  steps.motor[motor] -= llround (share_left * (double)swarf_toad4_stream_get_steps (stream, self->n_begun, motor));
  return steps;
}

static gboolean misses_reports (const Hid *self, gint64 n_segments, guint n_reports) {
  return n_segments * self->driver.stream.period_us >= (gint64)(n_reports + N_LOOKS) * REPORT_US;
}

static void fail_contact (Hid *self) {
  swarf_toad4_driver_fail (&self->driver, _ ("Reports from the TOAD4 went missing as the probe tripped, so the place "
                                             "of the contact is not known. Reset, and probe again"));
}

/* The clock is good if no report of the segment before went missing, or if this one started from rest. */
static void follow_segments (Hid *self, const Look *look, gint64 n_taken) {
  gint64 n_begun = count_begun (look, n_taken), n_finished = count_finished (look, n_taken);
  if (n_begun > self->n_begun) {
    gboolean was_at_rest = self->n_last_finished >= self->n_begun;
    self->is_timed = n_begun == self->n_begun + 1 && (was_at_rest || !misses_reports (self, 1, self->n_reports));
    self->n_begun = n_begun;
    self->n_reports = 0;
  }
  self->n_last_finished = n_finished;
  self->driver.device.status.position = reckon (self, self->n_reports + 0.5);

  /* The machine takes the contact only at rest, which is after this. The end of the contact's own segment may have
   * been hidden by the frozen positions, so the next is checked too. */
  gint64 n_segments = n_finished + 1 - self->contact_segment;
  if (self->contact_segment != 0 && misses_reports (self, n_segments, self->n_contact_reports))
    fail_contact (self);
  else if (n_segments >= 2)
    self->contact_segment = 0;
}

static void take_contact (Hid *self) {
  SwarfDeviceStatus *status = &self->driver.device.status;
  /* On average the segment began half a report before it was seen, and so did the contact. */
  status->probe_steps = reckon (self, self->n_reports);
  status->probe_has_tripped = TRUE;
  self->contact_segment = self->n_begun + (self->n_last_finished >= self->n_begun);
  self->n_contact_reports = self->contact_segment == self->n_begun ? self->n_reports : 0;
  if (!self->is_timed)
    fail_contact (self);
}

static void take_while_running (Hid *self, const Message *message, const SwarfToad4Status *status) {
  SwarfToad4Driver *driver = &self->driver;
  Look look = { status, driver->motors, swarf_toad4_driver_unwrap (driver, status->position), self->n_last_finished };
  self->n_reports++;
  self->n_contact_reports++;
  if (!status->probe_has_triggered) {
    if (swarf_toad4_driver_take_progress (driver, &message->ticket, fit, &look))
      follow_segments (self, &look, message->ticket.n_sent);
  } else if (driver->wanted.probe.is_armed && driver->confirmed.probe.round == driver->wanted.probe.round &&
             driver->confirmed.probe.is_armed && !driver->device.status.probe_has_tripped) {
    take_contact (self);
  }
}

/* Receiving */

static void take_status (Hid *self, const Message *message, const SwarfToad4Status *status) {
  SwarfToad4Driver *driver = &self->driver;
  if (message->kind == KIND_ORDER)
    driver->confirmed = message->controls;
  driver->device.status.inputs.digital = driver->inputs.settings.has_torch && status->arc_has_transferred;
  swarf_toad4_driver_take_levels (driver, (SwarfToad4Levels){ status->home_levels, status->probe_is_high });
  if (message->number <= self->n_sent_before_phase)
    return;
  if (driver->phase == SWARF_TOAD4_RUNNING)
    take_while_running (self, message, status);
  else if (driver->phase == SWARF_TOAD4_STOPPING)
    take_while_stopping (self, message, status);
  else if (has_been_still (self, (status->busy & get_all_motors (self)) == 0))
    swarf_toad4_driver_enter (driver, SWARF_TOAD4_STOPPING);
}

/* Nothing marks the identity but the echo, so the ids start well away from the one that the board shows. */
static void take_first_report (Hid *self, guint8 id) {
  self->has_heard = TRUE;
  self->id = id + N_IDS / 4;
  self->driver.device.status.was_restarted |= id == 0;
}

static void take_report (Hid *self, const SwarfToad4Report *report) {
  SwarfToad4Driver *driver = &self->driver;
  guint8 id = report->bytes[SWARF_TOAD4_ID_OFFSET];
  const Message *message = &self->messages[id];
  if (!self->has_heard)
    take_first_report (self, id);
  else if (id == 0 && driver->phase != SWARF_TOAD4_GREETING &&
           (driver->phase != SWARF_TOAD4_STOPPING || self->has_aborted))
    swarf_toad4_driver_take_restart (driver);
  else if (id == 0)
    driver->device.status.was_restarted = TRUE;
  if (message->kind == KIND_UNSENT || message->number < self->n_answered)
    return;
  if (message->number > self->n_answered) {
    self->n_answered = message->number;
    self->unanswered_since_us = driver->now_us;
    swarf_toad4_driver_take_answer (driver);
    SwarfTrafficFlags routine = message->kind == KIND_IDENTIFY || message->kind == KIND_OWN ? 0 : SWARF_TRAFFIC_ROUTINE;
    swarf_device_log (&driver->device, SWARF_TRAFFIC_FROM_CARD | SWARF_TRAFFIC_BINARY | routine, report->bytes,
                      sizeof report->bytes);
  }
  if (message->kind == KIND_IDENTIFY) {
    if (driver->phase == SWARF_TOAD4_GREETING)
      take_identity (self, report);
  } else if (message->kind == KIND_OWN) {
    if (driver->phase == SWARF_TOAD4_SENDING)
      swarf_toad4_driver_take_reply (driver, report->bytes, sizeof report->bytes);
  } else {
    SwarfToad4Status status = swarf_toad4_status_decode (report);
    take_status (self, message, &status);
  }
}

static void hid_read (SwarfToad4Driver *driver) {
  GByteArray *received = driver->received;
  SwarfToad4Report report;
  guint n_used = 0;
  for (; received->len - n_used >= sizeof report && driver->phase != SWARF_TOAD4_OFF; n_used += sizeof report) {
    memcpy (&report, received->data + n_used, sizeof report);
    take_report ((Hid *)driver, &report);
  }
  if (n_used > 0)
    g_byte_array_remove_range (received, 0, n_used);
}

static void hid_enter (SwarfToad4Driver *driver) {
  Hid *self = (Hid *)driver;
  if (driver->phase == SWARF_TOAD4_GREETING) {
    memset (self->messages, 0, sizeof self->messages);
    self->n_answered = self->n_sent;
    self->has_heard = FALSE;
  }
  self->n_sent_before_phase = self->n_sent;
  self->has_aborted = FALSE;
  self->n_still_reports = self->n_reports = 0;
  self->n_begun = self->n_last_finished = self->contact_segment = 0;
  self->is_timed = TRUE;
}

static guint8 get_pwm (const SwarfToad4Driver *driver, double duty) {
  return swarf_toad4_get_hid_pwm (duty, ((const Hid *)driver)->identity.fix);
}

static const char *take_bytes (SwarfToad4Driver *driver, const GByteArray *bytes) {
  Hid *self = (Hid *)driver;
  if (bytes->len > SWARF_TOAD4_ID_OFFSET)
    return _ ("Firmware 2.0 takes up to 63 bytes. Swarf adds the id");
  self->own_report = (SwarfToad4Report){ 0 };
  memcpy (self->own_report.bytes, bytes->data, bytes->len);
  if (swarf_toad4_report_is_harmful (&self->own_report, self->identity.n_motors))
    return _ ("That report would start the TOAD4’s bootloader, hang it or corrupt its memory, so it was not sent");
  return NULL;
}

/* The firmware talks unasked. The bootloader has the same USB ids and does not, and is never sent anything. */
static char *dup_silence_cause (const SwarfToad4Driver *driver) {
  if (driver->transport->has_heard)
    return NULL;
  return g_strdup_printf (_ ("No TOAD4 firmware answers on %s. If the port is listed as “BootLoader”, the board is in "
                             "its bootloader: switch it off and on, or install the firmware. Then reset"),
                          driver->transport->name);
}

const SwarfToad4Protocol swarf_toad4_hid_protocol = {
  .n_bytes = sizeof (Hid),
  /* This keeps a segment of the longest period within SWARF_TOAD4_HID_MAX_STEPS. */
  .model = { .max_steps_per_s = 20000.0, .rest_s = 0.012 },
  .tasks = { { SWARF_TASK_SEND, N_ ("Send"), "FE 01", N_ ("The start of one report, in hexadecimal") } },
  .n_motors = SWARF_TOAD4_MAX_MOTORS,
  .n_samples_ahead = SWARF_TOAD4_HID_QUEUE_LENGTH + 3,
  .n_looks = N_LOOKS,
  .max_segment_steps = SWARF_TOAD4_HID_MAX_STEPS,
  .enter = hid_enter,
  .read = hid_read,
  .write = hid_write,
  .get_pwm = get_pwm,
  .take_bytes = take_bytes,
  .dup_silence_cause = dup_silence_cause,
};
