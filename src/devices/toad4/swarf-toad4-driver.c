#include "devices/toad4/swarf-toad4-driver.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/profile/swarf-motors.h"
#include "core/profile/swarf-roles.h"

/* The chord of one period is at most a T² / 8 from the planned path. With the default path tolerance and the rounding
 * to steps, this keeps the motors within 0.05 mm. */
#define MAX_SAG_MM 0.027
#define MAX_PERIOD_US 12500
#define MIN_PERIOD_US 6000
/* The last sample of a ramp covers up to a T² / 2, and rounding adds to it. */
#define STOPPING_SHARE 0.55
#define ROUNDING_STEPS 2

#define N_PROBING_SAMPLES 5
#define MAX_QUIET_US 600000
#define MAX_COUNTED_GAP_US 50000 /* A host that stalls is no sign of a silent board. */
#define MAX_READS 5              /* Enough for all that the system keeps. */
#define RESTING_US 1500000       /* Before the automatic modes cut the current. */
#define ENERGISING_US 20000

/* Controls */

static gboolean is_confirmed (const SwarfToad4Driver *self) {
  return memcmp (&self->wanted, &self->confirmed, sizeof self->wanted) == 0;
}

static void want_outputs (SwarfToad4Driver *self) {
  const SwarfSpindle *spindle = &self->outputs.spindle;
  double min_rpm = self->inputs.settings.spindle_min_rpm;
  double duty = (spindle->rpm - min_rpm) / (self->spindle_max_rpm - min_rpm);
  gboolean turns = spindle->direction != SWARF_SPINDLE_OFF;
  self->wanted.outputs.forward = spindle->direction == SWARF_SPINDLE_CLOCKWISE;
  self->wanted.outputs.reverse = turns && !self->wanted.outputs.forward;
  self->wanted.outputs.coolant = self->outputs.coolant.flood;
  self->wanted.outputs.pwm = turns ? self->protocol->get_pwm (self, CLAMP (duty, 0.0, 1.0)) : 0;
}

/* A cutter in the work can push an axis, so a turning spindle counts as use. */
static void want_drives (SwarfToad4Driver *self) {
  gboolean is_idle = swarf_toad4_stream_is_idle (&self->stream);
  if (is_idle)
    self->drives_are_off = self->drives_will_be_off;
  if (!is_idle || self->outputs.spindle.direction != SWARF_SPINDLE_OFF)
    self->used_us = self->now_us;
  gboolean rests = self->now_us - self->used_us >= RESTING_US;
  self->wanted.drives.enabled = self->wanted.drives.full_current = 0;
  SWARF_TOAD4_FOR_MOTORS (motor, self->motors) {
    SwarfToad4Current mode = self->inputs.settings.current[motor];
    gboolean is_off = self->drives_are_off || (rests && mode == SWARF_TOAD4_CURRENT_AUTO_OFF);
    gboolean is_low = mode == SWARF_TOAD4_CURRENT_LOW || (rests && mode == SWARF_TOAD4_CURRENT_AUTO_HOLD);
    self->wanted.drives.enabled |= (guint)!is_off << motor;
    self->wanted.drives.full_current |= (guint)(!is_low && self->protocol->has_low_current) << motor;
  }
  if (memcmp (&self->wanted.drives, &self->confirmed.drives, sizeof self->wanted.drives) != 0)
    self->energised_us = self->now_us + ENERGISING_US;
}

static void want_controls (SwarfToad4Driver *self) {
  want_outputs (self);
  want_drives (self);
  gboolean touches_high = self->inputs.settings.probe_level == SWARF_SWITCH_HIGH;
  self->wanted.probe.is_armed = self->seek != SWARF_SEEK_NOTHING && !self->device.status.probe_has_tripped;
  self->wanted.probe.triggers_on_high = touches_high != (self->seek == SWARF_SEEK_RELEASE);
}

/* Phases */

void swarf_toad4_driver_enter (SwarfToad4Driver *self, SwarfToad4Phase phase) {
  self->phase = phase;
  swarf_device_unsettle (&self->device);
  swarf_toad4_stream_restart (&self->stream, &self->device.status.position);
  want_controls (self);
  self->protocol->enter (self);
}

static void switch_off (SwarfToad4Driver *self) {
  self->outputs = (SwarfOutputs){ 0 };
  self->seek = SWARF_SEEK_NOTHING;
  self->drives_will_be_off = FALSE;
}

static void stop (SwarfToad4Driver *self) {
  switch_off (self);
  gboolean is_known = self->phase >= SWARF_TOAD4_STOPPING && self->transport->state == SWARF_TRANSPORT_OPEN;
  swarf_toad4_driver_enter (self, is_known ? SWARF_TOAD4_STOPPING : SWARF_TOAD4_OFF);
}

void swarf_toad4_driver_fail (SwarfToad4Driver *self, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *cause = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  swarf_device_fail (&self->device, "%s", cause);
  stop (self);
}

static void connect_anew (SwarfToad4Driver *self) {
  switch_off (self);
  swarf_transport_open (self->transport);
  g_byte_array_set_size (self->received, 0);
  self->quiet_us = 0;
  self->has_inputs = FALSE;
  swarf_toad4_driver_enter (self, SWARF_TOAD4_GREETING);
}

static void warn_of_settings (SwarfToad4Driver *self) {
  SWARF_TOAD4_FOR_MOTORS (motor, self->motors) {
    SwarfToad4Current mode = self->inputs.settings.current[motor];
    if (!self->protocol->has_low_current && (mode == SWARF_TOAD4_CURRENT_LOW || mode == SWARF_TOAD4_CURRENT_AUTO_HOLD))
      swarf_device_warn (&self->device, _ ("Firmware 2.0 cannot lower the current, so motor %c stays at high"),
                         swarf_device_get_letter (&self->device, (int)motor));
  }
  if (self->sag_mm > MAX_SAG_MM)
    swarf_device_warn (&self->device, _ ("At this acceleration a TOAD4 may cut corners by a further %.2f mm"),
                       self->sag_mm);
}

/* For protocols */

gboolean swarf_toad4_driver_may_send_segment (const SwarfToad4Driver *self) {
  gboolean is_under_way = self->stream.n_finished < self->stream.n_sent;
  return self->phase == SWARF_TOAD4_RUNNING && swarf_toad4_stream_may_send (&self->stream, self->now_us) &&
         (is_under_way || (is_confirmed (self) && self->now_us >= self->energised_us));
}

SwarfSteps swarf_toad4_driver_unwrap (const SwarfToad4Driver *self, const gint32 *counts) {
  SwarfSteps steps = self->device.status.position;
  SWARF_TOAD4_FOR_MOTORS (motor, self->motors)
  steps.motor[motor] += (gint32)((guint32)counts[motor] - (guint32)steps.motor[motor]);
  return steps;
}

void swarf_toad4_driver_take_answer (SwarfToad4Driver *self) {
  self->quiet_us = 0;
}

void swarf_toad4_driver_take_restart (SwarfToad4Driver *self) {
  self->device.status.was_restarted = TRUE;
  swarf_toad4_driver_fail (self, _ ("The TOAD4 has restarted. Check its power, then reset"));
}

/* The way that the motor is going, or about to. */
static int get_heading (const SwarfToad4Driver *self, int motor) {
  const SwarfToad4Stream *stream = &self->stream;
  for (gint64 number = stream->n_finished + 1; number <= stream->n_added; number++) {
    gint64 n_steps = swarf_toad4_stream_get_steps (stream, number, motor);
    if (n_steps != 0)
      return n_steps > 0 ? 1 : -1;
  }
  return 0;
}

static void watch_limits (SwarfToad4Driver *self) {
  const SwarfDeviceStatus *status = &self->device.status;
  SWARF_TOAD4_FOR_MOTORS (motor, self->inputs.switches) {
    gboolean is_tripped = (status->inputs.home_switches >> motor & 1) != 0;
    if (swarf_toad4_inputs_watch_limit (&self->inputs, motor, is_tripped, get_heading (self, motor), self->now_us) &&
        status->link == SWARF_LINK_READY && !self->device.is_homing)
      swarf_toad4_driver_fail (self, _ ("Motor %c has hit its limit switch. Reset, then jog away from it"),
                               swarf_device_get_letter (&self->device, (int)motor));
  }
}

void swarf_toad4_driver_take_levels (SwarfToad4Driver *self, SwarfToad4Levels levels) {
  SwarfDeviceStatus *status = &self->device.status;
  swarf_toad4_inputs_read (&self->inputs, levels, &status->inputs);
  self->has_inputs = TRUE;
  watch_limits (self);
  if (status->link != SWARF_LINK_FAULT && swarf_toad4_inputs_shows_estop (&self->inputs, levels))
    swarf_toad4_driver_fail (self, _ ("The emergency stop is pressed. Release it, then reset"));
}

void swarf_toad4_driver_take_rest (SwarfToad4Driver *self, const gint32 *counts) {
  self->device.status.position = swarf_toad4_driver_unwrap (self, counts);
  swarf_toad4_driver_enter (self, SWARF_TOAD4_RUNNING);
}

void swarf_toad4_driver_take_reply (SwarfToad4Driver *self, const guint8 *bytes, gsize n_bytes) {
  g_autoptr (GString) text = g_string_new (bytes == NULL ? _ ("The TOAD4 did not answer") : NULL);
  for (gsize i = 0; bytes != NULL && i < n_bytes; i++)
    g_string_append_printf (text, "%s%02X", i > 0 ? " " : "", bytes[i]);
  swarf_device_set_answer (&self->device, bytes != NULL, text->str);
  swarf_toad4_driver_enter (self, SWARF_TOAD4_DRAINING);
}

gboolean swarf_toad4_driver_take_progress (SwarfToad4Driver *self, const SwarfToad4Ticket *ticket, SwarfToad4Fit fit,
                                           gconstpointer reply) {
  static const char *const causes[] = {
    [SWARF_TOAD4_OUT_OF_STEP] = N_ ("The TOAD4 does not hold the moves that it was sent. Check the cable, then reset "
                                    "and check the position"),
    [SWARF_TOAD4_RAN_DRY] = N_ ("The TOAD4 ran out of moves at speed, so steps may be lost. The computer was too busy "
                                "or the cable failed. Reset, then check the position"),
    [SWARF_TOAD4_STUCK] = N_ ("The TOAD4 does not run its moves. Switch it off and on, then reset"),
  };
  SwarfToad4Verdict verdict = swarf_toad4_stream_judge (&self->stream, ticket, fit, reply, self->now_us);
  if (causes[verdict] != NULL)
    swarf_toad4_driver_fail (self, "%s", _ (causes[verdict]));
  return verdict == SWARF_TOAD4_IN_STEP;
}

/* The device */

static void receive (SwarfToad4Driver *self) {
  g_autoptr (GError) error = NULL;
  for (guint i = 0; i < MAX_READS; i++) {
    guint n_before = self->received->len;
    if (!swarf_transport_receive (self->transport, self->now_us, self->received, &error))
      swarf_toad4_driver_fail (self, "%s", error->message);
    if (self->received->len == n_before)
      break;
  }
  if (self->phase == SWARF_TOAD4_OFF)
    g_byte_array_set_size (self->received, 0);
  self->protocol->read (self);
}

static void transmit (SwarfToad4Driver *self) {
  g_autoptr (GError) error = NULL;
  if (self->phase != SWARF_TOAD4_OFF && self->transport->state == SWARF_TRANSPORT_OPEN)
    self->protocol->write (self);
  if (!swarf_transport_flush (self->transport, &error))
    swarf_toad4_driver_fail (self, "%s", error->message);
}

static void watch_silence (SwarfToad4Driver *self) {
  if (self->quiet_us < MAX_QUIET_US || self->device.status.link == SWARF_LINK_FAULT)
    return;
  g_autofree char *cause = NULL;
  if (self->phase != SWARF_TOAD4_GREETING)
    cause = g_strdup (_ ("The TOAD4 has stopped answering. Check the cable and its power, then reset"));
  else if (self->protocol->dup_silence_cause != NULL)
    cause = self->protocol->dup_silence_cause (self);
  if (cause == NULL)
    cause = swarf_transport_dup_silence_cause (self->transport, SWARF_TOAD4_NAME);
  swarf_toad4_driver_fail (self, "%s", cause);
}

static void update_status (SwarfToad4Driver *self) {
  SwarfDeviceStatus *status = &self->device.status;
  gboolean runs = self->phase == SWARF_TOAD4_RUNNING;
  if (runs && self->has_inputs && status->link == SWARF_LINK_CONNECTING) {
    status->link = SWARF_LINK_READY;
    warn_of_settings (self);
  }
  status->finished_tag = swarf_toad4_stream_get (&self->stream, self->stream.n_finished)->tag;
  status->at_rest = runs && swarf_toad4_stream_is_idle (&self->stream);
  status->outputs_done = runs && is_confirmed (self) && self->drives_are_off == self->drives_will_be_off;
}

static void toad4_poll (SwarfDevice *device, gint64 now_us) {
  SwarfToad4Driver *self = (SwarfToad4Driver *)device;
  if (!self->has_polled) {
    self->has_polled = TRUE;
    self->now_us = self->used_us = now_us;
    connect_anew (self);
  }
  if (self->transport->state == SWARF_TRANSPORT_OPEN)
    self->quiet_us += MIN (now_us - self->now_us, MAX_COUNTED_GAP_US);
  self->now_us = now_us;
  receive (self);
  watch_silence (self);
  swarf_toad4_stream_pass_time (&self->stream, now_us);
  want_controls (self);
  transmit (self);
  update_status (self);
}

static guint toad4_get_room (SwarfDevice *device) {
  const SwarfToad4Driver *self = (SwarfToad4Driver *)device;
  if (device->status.link != SWARF_LINK_READY || self->phase != SWARF_TOAD4_RUNNING)
    return 0;
  gboolean seeks = self->seek != SWARF_SEEK_NOTHING;
  guint n_ahead = seeks ? N_PROBING_SAMPLES : self->protocol->n_samples_ahead;
  return n_ahead - MIN (n_ahead, swarf_toad4_stream_count_samples (&self->stream));
}

static void toad4_send_sample (SwarfDevice *device, const SwarfSample *sample) {
  SwarfToad4Driver *self = (SwarfToad4Driver *)device;
  if (device->status.link != SWARF_LINK_READY)
    return;
  g_return_if_fail (toad4_get_room (device) > 0);
  swarf_device_unsettle (device);
  swarf_toad4_stream_add (&self->stream, sample);
  watch_limits (self);
  const SwarfToad4Stream *stream = &self->stream;
  SWARF_TOAD4_FOR_MOTORS (motor, self->motors) {
    if (stream->n_added > stream->n_sent &&
        ABS (swarf_toad4_stream_get_steps (stream, stream->n_added, motor)) > self->protocol->max_segment_steps)
      swarf_toad4_driver_fail (self, _ ("The TOAD4 cannot step motor %c so fast. Lower its top speed, then reset"),
                               swarf_device_get_letter (&self->device, (int)motor));
  }
}

static void toad4_set_outputs (SwarfDevice *device, const SwarfOutputs *outputs) {
  if (device->status.link == SWARF_LINK_READY)
    ((SwarfToad4Driver *)device)->outputs = *outputs;
  swarf_device_unsettle (device);
}

static void toad4_send_switches (SwarfDevice *device, const SwarfSwitches *switches) {
  SwarfToad4Driver *self = (SwarfToad4Driver *)device;
  if (device->status.link == SWARF_LINK_READY)
    self->drives_will_be_off = switches->drives_are_off;
  /* Samples that follow before the next poll need the drives. */
  self->drives_are_off &= self->drives_will_be_off;
  device->status.outputs_done = FALSE;
}

static void toad4_watch_probe (SwarfDevice *device, SwarfSeek seek) {
  SwarfToad4Driver *self = (SwarfToad4Driver *)device;
  self->seek = seek;
  self->wanted.probe.round++;
  device->status.probe_has_tripped = FALSE;
}

/* Pairs of digits, with any spaces between them. NULL if the text is anything else. */
static GByteArray *parse_hexadecimal (const char *text) {
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  for (text += strspn (text, " \t"); *text != '\0'; text += 2 + strspn (text + 2, " \t")) {
    if (!g_ascii_isxdigit (text[0]) || !g_ascii_isxdigit (text[1]))
      return NULL;
    g_byte_array_append (bytes, &(guint8){ g_ascii_xdigit_value (text[0]) << 4 | g_ascii_xdigit_value (text[1]) }, 1);
  }
  return bytes->len > 0 ? g_steal_pointer (&bytes) : NULL;
}

static void toad4_start_task (SwarfDevice *device, const char *id, const char *argument) {
  SwarfToad4Driver *self = (SwarfToad4Driver *)device;
  g_autoptr (GByteArray) bytes = parse_hexadecimal (argument);
  const char *refusal = bytes != NULL ? self->protocol->take_bytes (self, bytes)
                                      : _ ("A TOAD4 takes bytes as pairs of hexadecimal digits, such as 80 or FE 00");
  swarf_device_unsettle (device);
  if (refusal != NULL)
    swarf_device_set_answer (device, FALSE, refusal);
  else if (self->phase == SWARF_TOAD4_RUNNING)
    swarf_toad4_driver_enter (self, SWARF_TOAD4_SENDING);
}

/* The device may be freed next, so this cannot wait for a poll. */
static void toad4_abort (SwarfDevice *device) {
  SwarfToad4Driver *self = (SwarfToad4Driver *)device;
  if (self->phase < SWARF_TOAD4_STOPPING)
    return;
  stop (self);
  transmit (self);
}

static void toad4_reset (SwarfDevice *device) {
  swarf_device_reconnect (device);
  connect_anew ((SwarfToad4Driver *)device);
}

static void toad4_free (SwarfDevice *device) {
  SwarfToad4Driver *self = (SwarfToad4Driver *)device;
  swarf_transport_free (self->transport);
  g_byte_array_unref (self->received);
  g_free (self);
}

static const SwarfDeviceClass toad4_class = {
  .poll = toad4_poll,
  .get_room = toad4_get_room,
  .set_outputs = toad4_set_outputs,
  .abort = toad4_abort,
  .reset = toad4_reset,
  .free = toad4_free,
  .send_switches = toad4_send_switches,
  .watch_probe = toad4_watch_probe,
  .start_task = toad4_start_task,
  .send_sample = toad4_send_sample,
};

/* Setting up */

/* The longer the period, the longer the queue bridges a busy host. */
static gboolean choose_period (SwarfToad4Driver *self, const SwarfProfile *profile, const SwarfProfile *motors,
                               GError **error) {
  double acceleration_mm_s2 = 0.0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (profile->axes[axis].enabled && swarf_roles_is_linear (profile, axis))
      acceleration_mm_s2 = hypot (acceleration_mm_s2, motors->axes[axis].max_acceleration);
  double longest_us = floor (sqrt (8.0 * MAX_SAG_MM / acceleration_mm_s2) * G_USEC_PER_SEC);
  self->stream.period_us = (gint64)CLAMP (longest_us, MIN_PERIOD_US, MAX_PERIOD_US);
  if (!swarf_device_read_period (profile, SWARF_TOAD4_NAME, MIN_PERIOD_US, MAX_PERIOD_US, &self->stream.period_us,
                                 error))
    return FALSE;
  double period_s = self->device.info.sample_period_s = (double)self->stream.period_us / G_USEC_PER_SEC;
  self->sag_mm = acceleration_mm_s2 * period_s * period_s / 8.0;
  SWARF_TOAD4_FOR_MOTORS (motor, self->motors) {
    double steps_per_s2 = motors->axes[motor].max_acceleration * motors->axes[motor].steps_per_unit;
    self->stream.stopping_steps.motor[motor] =
        (gint64)(STOPPING_SHARE * steps_per_s2 * period_s * period_s) + ROUNDING_STEPS;
  }
  return TRUE;
}

static gboolean set_up (SwarfToad4Driver *self, const SwarfProfile *profile, GError **error) {
  g_autoptr (SwarfProfile) motors = swarf_motors_dup_card_profile (profile);
  guint n_motors = self->protocol->n_motors;
  for (guint motor = 0; motor < SWARF_N_MOTORS; motor++) {
    if (motors->axes[motor].enabled && motor >= n_motors)
      return swarf_fail (error, SWARF_ERROR_USAGE, _ ("A TOAD4 with this firmware has no motor %c"),
                         SWARF_AXIS_LETTERS[motor]);
    self->motors |= (guint)(motors->axes[motor].enabled != FALSE) << motor;
  }
  if (profile->toad4.spindle_min_rpm > 0.0 && profile->spindle.table_file[0] != '\0')
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("The PWM table takes the place of the TOAD4’s own lowest spindle speed. Set that to 0"));
  if (profile->toad4.spindle_min_rpm >= profile->spindle_max_rpm)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("The TOAD4’s spindle-min-speed must be below the spindle’s top speed"));
  if (profile->toad4.has_torch && n_motors < SWARF_TOAD4_MAX_MOTORS)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Only a TOAD5, with firmware 2.0, can work a torch"));
  if (!swarf_toad4_inputs_init (&self->inputs, motors, n_motors, error) ||
      !choose_period (self, profile, motors, error))
    return FALSE;
  self->device.info.abilities |= (self->inputs.switches != 0 ? SWARF_CAN_HOME | SWARF_CAN_READ_HOME_SWITCHES : 0) |
                                 (swarf_toad4_inputs_has_probe (&self->inputs) ? SWARF_CAN_PROBE : 0) |
                                 (profile->toad4.has_torch ? SWARF_CAN_READ_INPUTS : 0);
  return TRUE;
}

SwarfDevice *swarf_toad4_driver_new (const SwarfToad4Protocol *protocol, SwarfTransport *transport,
                                     const SwarfProfile *profile, GError **error) {
  SwarfToad4Driver *self = g_malloc0 (protocol->n_bytes);
  g_autoptr (SwarfDevice) device = &self->device;
  device->class = &toad4_class;
  device->info = (SwarfDeviceInfo){
    .name = SWARF_TOAD4_NAME,
    .intake = SWARF_INTAKE_TIMED,
    .n_motors = protocol->n_motors,
    .abilities = SWARF_CAN_SPINDLE | SWARF_CAN_REVERSE_SPINDLE | SWARF_CAN_TRIM_SPINDLE | SWARF_CAN_FLOOD |
                 SWARF_CAN_SWITCH_DRIVES | SWARF_CAN_SET_ACCELERATION,
    .missing_pins = { G_MAXUINT64, G_MAXUINT64 << 1, G_MAXUINT64, G_MAXUINT64 },
    .model = &protocol->model,
    .tasks = protocol->tasks,
  };
  self->protocol = protocol;
  self->transport = transport;
  self->received = g_byte_array_new ();
  self->spindle_max_rpm = profile->spindle_max_rpm;
  self->stream.n_looks = protocol->n_looks;
  return set_up (self, profile, error) ? g_steal_pointer (&device) : NULL;
}
