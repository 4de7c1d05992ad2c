#include "devices/grbl/swarf-grbl-driver.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/profile/swarf-motors.h"
#include "devices/grbl/swarf-grbl-model.h"
#include "devices/grbl/swarf-grbl-private.h"
#include "devices/grbl/swarf-grbl-words.h"

#define MAX_WAITING_STROKES 32
/* After a fault the board may brake for this long, to keep its position, before a reset switches its outputs off. */
#define BRAKING_S 0.25
#define RESET_AGAIN_S 0.15
#define MIN_STUCK_REPORTS 4
#define STUCK_SHARE 0.6
#define MIN_TOLERANCE_MM 0.02
#define RECENT_DOUBTS 0x3FEU /* The nine reports before this one. */
#define ALARM_RESET_IN_MOTION 3
#define ALARM_RESET_IN_HOMING 6

void swarf_grbl_enter (SwarfGrblDriver *self, const SwarfGrblPhase *phase) {
  self->phase = phase;
  self->phase_us = self->link.now_us;
  self->n_tries = 0;
  self->error_code = -1;
  self->has_banner = self->is_quiet = FALSE;
  g_string_truncate (self->link.text, 0);
}

double swarf_grbl_get_phase_s (const SwarfGrblDriver *self) {
  return (double)(self->link.now_us - self->phase_us) / G_USEC_PER_SEC;
}

/* Positions */

SwarfPoint swarf_grbl_get_tolerance (const SwarfGrblDriver *self, gboolean is_fine) {
  const SwarfGrblLink *link = &self->link;
  double digit_mm =
      (link->board.reports_inches ? 1e-4 * SWARF_MM_PER_INCH : 1e-3) * (link->report.is_work_position + 1);
  SwarfPoint tolerance_mm;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double ours = self->queue.steps_per_mm.axis[axis], own = link->board.steps_per_mm.axis[axis];
    if (ours == 0.0) {
      tolerance_mm.axis[axis] = INFINITY;
      continue;
    }
    /* The board counts in floats, which have seven digits. */
    double step_mm = 1.0 / (own > 0.0 ? own : ours), float_mm = 3e-7 * fabs (link->position_mm.axis[axis]);
    double rounding_mm = (step_mm + digit_mm) / 2.0 + float_mm + 1e-4;
    tolerance_mm.axis[axis] =
        is_fine ? rounding_mm
                : fmax (MIN_TOLERANCE_MM, 2.0 * rounding_mm + step_mm + 0.5 / ours + SWARF_GRBL_MAX_DRIFT_MM);
  }
  return tolerance_mm;
}

gboolean swarf_grbl_is_at (const SwarfGrblDriver *self, const SwarfPoint *position_mm, gboolean is_fine) {
  SwarfPoint tolerance_mm = swarf_grbl_get_tolerance (self, is_fine);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (fabs (self->link.position_mm.axis[axis] - position_mm->axis[axis]) > tolerance_mm.axis[axis])
      return FALSE;
  return TRUE;
}

void swarf_grbl_adopt_position (SwarfGrblDriver *self) {
  self->rest_mm = self->link.position_mm;
  self->device.status.position = swarf_grbl_queue_to_steps (&self->queue, &self->rest_mm);
}

/* Faults */

static void forget_orders (SwarfGrblDriver *self) {
  swarf_grbl_queue_drop (&self->queue);
  swarf_grbl_task_clear (&self->task);
  self->outputs = (SwarfOutputs){ 0 };
  self->has_beam = self->is_held = FALSE;
  self->seek = SWARF_SEEK_NOTHING;
  self->streamer.power = 0.0;
  self->then = NULL;
}

/* The reset goes out once more if no banner shows that it arrived. */
static void step_stopping (SwarfGrblDriver *self) {
  gboolean stands = self->link.n_alike > 0 && self->link.report.state == SWARF_GRBL_HELD;
  double time_s = swarf_grbl_get_phase_s (self) - (double)self->patience_us / G_USEC_PER_SEC;
  if (self->n_tries == 0 ? stands || time_s >= 0.0
                         : self->n_tries == 1 && !self->has_banner && time_s > RESET_AGAIN_S) {
    swarf_grbl_link_send_realtime (&self->link, SWARF_GRBL_RESET);
    self->n_tries++;
    self->is_quiet = TRUE;
  }
}

static const SwarfGrblPhase stopping = { step_stopping, .takes_errors = TRUE, .expects_reset = TRUE,
                                         .keeps_own_time = TRUE };

static void fail (SwarfGrblDriver *self, const char *cause, gboolean may_brake) {
  gboolean was_ready = self->device.status.link == SWARF_LINK_READY;
  if (!swarf_device_fail (&self->device, "%s", cause))
    return;
  may_brake = may_brake && self->phase == &swarf_grbl_moving;
  forget_orders (self);
  swarf_grbl_enter (self, &stopping);
  self->must_reopen = !was_ready;
  self->patience_us = may_brake ? (gint64)(BRAKING_S * G_USEC_PER_SEC) : 0;
  if (may_brake)
    swarf_grbl_link_send_realtime (&self->link, SWARF_GRBL_HOLD);
}

void swarf_grbl_fail (SwarfGrblDriver *self, const char *cause) {
  fail (self, cause, TRUE);
}

void swarf_grbl_fail_refused (SwarfGrblDriver *self, const char *line, int code) {
  g_autofree char *reason = swarf_grbl_dup_error_text (self->link.board.firmware, code);
  g_autofree char *cause =
      line != NULL ? g_strdup_printf (_ ("The board refused “%s”: %s. Put that right or check the cable, then reset"),
                                      line, reason)
                   : g_strdup_printf (_ ("The board refused a line that it was never sent: %s. Check the cable, "
                                         "then reset"),
                                      reason);
  swarf_grbl_fail (self, cause);
}

void swarf_grbl_fail_lost_line (SwarfGrblDriver *self) {
  swarf_grbl_fail (self, _ ("A line to the board, or its answer, was lost. Check the cable, then reset"));
}

/* On a slow link, reports may be older than the line, and all the more so the longer its time-out is set. */
gboolean swarf_grbl_is_stuck (const SwarfGrblDriver *self) {
  double n_reports = STUCK_SHARE * self->profile->grbl.reply_timeout_s * G_USEC_PER_SEC / SWARF_GRBL_POLL_US;
  return self->link.n_alike >= fmax (MIN_STUCK_REPORTS, n_reports);
}

static void doubt (SwarfGrblDriver *self, const char *cause, gboolean may_brake) {
  if ((self->doubts & RECENT_DOUBTS) != 0)
    fail (self, cause, may_brake);
  self->doubts |= 1;
  swarf_grbl_link_hurry (&self->link);
}

/* A board that does what it was not told is stopped dead. */
void swarf_grbl_doubt (SwarfGrblDriver *self, const char *cause) {
  doubt (self, cause, FALSE);
}

gboolean swarf_grbl_check_state (SwarfGrblDriver *self, gboolean may_hold) {
  SwarfGrblState state = self->link.report.state;
  gboolean is_estopped = self->link.report.is_estopped || (self->link.report.is_reset_pressed && self->has_reset_input);
  const char *cause = NULL;
  if (is_estopped)
    cause = _ ("The emergency stop is pressed. Release it, reset, and home the machine");
  else if (state == SWARF_GRBL_DOOR)
    cause = _ ("The board’s safety door is open. Close it, then reset");
  else if (state == SWARF_GRBL_LOCKED && !self->is_locked)
    cause = _ ("The board is in an alarm of its own. Check its limit switches and emergency stop, then reset");
  else if ((state == SWARF_GRBL_BRAKING || state == SWARF_GRBL_HELD) && !may_hold && !self->profile->grbl.has_buttons)
    cause = _ ("The board has paused by itself. If it has a hold button, say so in the settings. Then reset");
  else if (state == SWARF_GRBL_HOMING || state == SWARF_GRBL_STARTING || state == SWARF_GRBL_ASIDE)
    cause = _ ("Something else has taken control of the board. Close other senders, then reset");
  if (cause != NULL)
    doubt (self, cause, !is_estopped && (state == SWARF_GRBL_DOOR || state == SWARF_GRBL_BRAKING));
  return cause == NULL;
}

/* What the board says */

static void take_report (SwarfGrblDriver *self) {
  const SwarfGrblReport *report = &self->link.report;
  SwarfInputs *inputs = &self->device.status.inputs;
  self->doubts <<= 1;
  inputs->probe = report->probe_touches;
  inputs->home_switches = report->limits;
  self->has_reset_input |= !report->is_reset_pressed;
  self->may_be_on_limit &= report->limits != 0;
  if (self->device.status.link == SWARF_LINK_READY && !self->is_quiet)
    swarf_grbl_streamer_take_report (&self->streamer);
  if (self->link.has_position && self->phase->take_report != NULL)
    self->phase->take_report (self);
}

/* A board may refuse the commands that only read something back. */
static void take_error (SwarfGrblDriver *self, int code) {
  const char *line = self->link.answered;
  if (line != NULL && (g_str_equal (line, "$#") || g_str_equal (line, "$G")) && g_strcmp0 (line, self->task.line) != 0)
    return;
  if (self->phase->takes_errors)
    self->error_code = self->error_code < 0 ? code : self->error_code;
  else
    swarf_grbl_fail_refused (self, line, code);
}

/* Some firmware says again after each reset why it is locked. */
static void take_alarm (SwarfGrblDriver *self, int code) {
  gboolean is_of_reset = code == ALARM_RESET_IN_MOTION || code == ALARM_RESET_IN_HOMING;
  gboolean is_old = is_of_reset ? self->was_stopped_dead : code > ALARM_RESET_IN_HOMING;
  if (self->device.status.link != SWARF_LINK_READY || (is_old && swarf_grbl_is_resetting (self)))
    return;
  g_autofree char *cause = swarf_grbl_dup_alarm_text (self->link.board.firmware, code);
  fail (self, cause, FALSE);
}

static void take_banner (SwarfGrblDriver *self) {
  if (!self->phase->expects_reset)
    fail (self,
          _ ("The board has been reset, by its button, its emergency stop or a dip in its power. Check the "
             "position, then reset"),
          FALSE);
  self->has_banner = TRUE;
  self->board_outputs = (SwarfOutputs){ 0 };
  self->outputs_are_unknown = self->is_incremental = FALSE;
  swarf_grbl_link_start_over (&self->link);
  swarf_grbl_streamer_forget_override (&self->streamer);
}

static void take_messages (SwarfGrblDriver *self) {
  for (SwarfGrblMessage message; swarf_grbl_link_next (&self->link, &message);) {
    if (message.kind == SWARF_GRBL_REPORT)
      take_report (self);
    else if (message.kind == SWARF_GRBL_ERROR)
      take_error (self, message.code);
    else if (message.kind == SWARF_GRBL_ALARM)
      take_alarm (self, message.code);
    else if (message.kind == SWARF_GRBL_BANNER)
      take_banner (self);
    else if (message.kind == SWARF_GRBL_CONTACT && self->phase == &swarf_grbl_moving)
      swarf_grbl_take_contact (self, &message.report);
  }
}

/* Silence is counted in polls, so that a host which has stalled does not blame the board. */
static void check_silence (SwarfGrblDriver *self) {
  double silent_s = ((double)self->link.n_silent_polls - 1.0) * SWARF_GRBL_POLL_US / G_USEC_PER_SEC;
  if (!self->phase->keeps_own_time && silent_s >= self->profile->grbl.reply_timeout_s)
    swarf_grbl_fail (self, _ ("The board has stopped answering. Check its cable and its power, then reset"));
}

static void update_status (SwarfGrblDriver *self) {
  SwarfDeviceStatus *status = &self->device.status;
  gboolean is_idle = self->phase == &swarf_grbl_idle;
  gboolean stands = is_idle || (self->phase == &swarf_grbl_moving && self->run.hold == SWARF_GRBL_STANDING);
  status->finished_tag = self->queue.finished_tag;
  status->at_rest = stands && (self->is_held || (is_idle && swarf_grbl_queue_is_empty (&self->queue)));
  status->outputs_done = (is_idle || self->phase == &swarf_grbl_moving) && !swarf_grbl_outputs_are_due (self);
}

/* The device */

static void poll_board (SwarfDevice *device, gint64 now_us) {
  SwarfGrblDriver *self = (SwarfGrblDriver *)device;
  g_autoptr (GError) error = NULL;
  if (self->phase == NULL) {
    self->link.now_us = now_us;
    swarf_grbl_wake (self);
  }
  if (swarf_grbl_link_receive (&self->link, now_us, &error)) {
    take_messages (self);
    check_silence (self);
    if (self->phase->step != NULL)
      self->phase->step (self);
    if (!self->is_quiet)
      swarf_grbl_link_poll_if_due (&self->link);
    if (self->link.transport->state == SWARF_TRANSPORT_OPEN)
      swarf_transport_flush (self->link.transport, &error);
  }
  if (error != NULL)
    fail (self, error->message, FALSE);
  update_status (self);
}

static guint get_room (SwarfDevice *device) {
  const SwarfGrblQueue *queue = &((SwarfGrblDriver *)device)->queue;
  guint n_waiting = queue->strokes->len - queue->n_sent;
  return device->status.link == SWARF_LINK_READY ? MAX_WAITING_STROKES - MIN (n_waiting, MAX_WAITING_STROKES) : 0;
}

static void set_outputs (SwarfDevice *device, const SwarfOutputs *outputs) {
  SwarfGrblDriver *self = (SwarfGrblDriver *)device;
  double max_power = self->link.board.max_power;
  if (device->status.link != SWARF_LINK_READY)
    return;
  self->outputs = *outputs;
  self->streamer.power = outputs->spindle.direction != SWARF_SPINDLE_OFF ? outputs->spindle.rpm : 0.0;
  if (max_power > 0.0 && self->streamer.power > max_power && !self->has_warned_of_power) {
    swarf_device_warn (device, _ ("S%.0f is above the board’s $30, so it gives the same as S%.0f"),
                       self->streamer.power, max_power);
    self->has_warned_of_power = TRUE;
  }
  swarf_device_unsettle (device);
}

static void send_switches (SwarfDevice *device, const SwarfSwitches *switches) {
  SwarfGrblDriver *self = (SwarfGrblDriver *)device;
  if (switches->beam && self->streamer.power == 0.0)
    swarf_device_warn (device, _ ("M11 has no power to switch on. Give M3 or M4 and an S before it"));
  self->has_beam = switches->beam;
  swarf_device_unsettle (device);
}

static void watch_probe (SwarfDevice *device, SwarfSeek seek) {
  ((SwarfGrblDriver *)device)->seek = seek;
  device->status.probe_has_tripped = FALSE;
}

static void send_move (SwarfDevice *device, const SwarfCardMove *move) {
  SwarfGrblDriver *self = (SwarfGrblDriver *)device;
  if (device->status.link != SWARF_LINK_READY)
    return;
  gboolean is_feed = move->kind == SWARF_MOVE_FEED && !move->is_jog;
  SwarfGrblMotion motion = move->is_jog ? SWARF_GRBL_JOG_MOVE : SWARF_GRBL_CUT;
  if (is_feed && self->seek != SWARF_SEEK_NOTHING)
    motion = self->seek == SWARF_SEEK_RELEASE ? SWARF_GRBL_SEEK_RELEASE : SWARF_GRBL_SEEK_TOUCH;
  gboolean has_beam = is_feed && (self->has_beam || self->profile->grbl.laser != SWARF_GRBL_LASER_BY_BEAM);
  swarf_grbl_queue_add (&self->queue, &device->status.position, move, motion, has_beam);
  if (device->status.probe_has_tripped)
    swarf_grbl_queue_skip (&self->queue);
  swarf_device_unsettle (device);
}

static void set_hold (SwarfDevice *device, gboolean hold) {
  ((SwarfGrblDriver *)device)->is_held = hold;
  swarf_device_unsettle (device);
}

static void drop_moves (SwarfDevice *device) {
  SwarfGrblDriver *self = (SwarfGrblDriver *)device;
  if (self->phase == &swarf_grbl_moving)
    swarf_grbl_leave_hold (self);
  swarf_grbl_queue_drop (&self->queue);
  set_hold (device, FALSE);
}

static void set_overrides (SwarfDevice *device, double feed_factor, double rapid_factor) {
  SwarfGrblDriver *self = (SwarfGrblDriver *)device;
  self->streamer.feed_factor = feed_factor;
  self->streamer.rapid_factor = rapid_factor;
}

static void flush_now (SwarfGrblDriver *self) {
  if (self->link.transport->state == SWARF_TRANSPORT_OPEN)
    swarf_transport_flush (self->link.transport, NULL);
}

static void abort_board (SwarfDevice *device) {
  SwarfGrblDriver *self = (SwarfGrblDriver *)device;
  if (device->status.link != SWARF_LINK_READY)
    return;
  forget_orders (self);
  swarf_grbl_reset (self, NULL);
  self->was_stopped_dead = TRUE;
  flush_now (self);
  swarf_device_unsettle (device);
}

/* Opening the port restarts most boards and loses their position, so that is the second resort. */
static void reset (SwarfDevice *device) {
  SwarfGrblDriver *self = (SwarfGrblDriver *)device;
  forget_orders (self);
  swarf_device_reconnect (device);
  g_clear_pointer (&self->description, g_free);
  if (self->must_reopen || self->link.transport->state != SWARF_TRANSPORT_OPEN)
    self->phase = NULL;
  else
    swarf_grbl_reset (self, NULL);
}

static void free_driver (SwarfDevice *device) {
  SwarfGrblDriver *self = (SwarfGrblDriver *)device;
  if (self->phase == &swarf_grbl_moving || (self->phase == &stopping && self->n_tries == 0)) {
    device->traffic = NULL;
    swarf_grbl_link_send_realtime (&self->link, SWARF_GRBL_RESET);
    flush_now (self);
  }
  swarf_grbl_task_clear (&self->task);
  swarf_grbl_queue_clear (&self->queue);
  swarf_grbl_link_clear (&self->link);
  swarf_profile_unref (self->profile);
  g_free (self->description);
  g_free (self->last_answers);
  g_free (self);
}

static const SwarfDeviceClass driver_class = {
  .poll = poll_board,
  .get_room = get_room,
  .set_outputs = set_outputs,
  .abort = abort_board,
  .reset = reset,
  .free = free_driver,
  .send_switches = send_switches,
  .watch_probe = watch_probe,
  .home = swarf_grbl_home,
  .start_task = swarf_grbl_start_task,
  .send_move = send_move,
  .set_hold = set_hold,
  .drop_moves = drop_moves,
  .set_overrides = set_overrides,
};

SwarfDevice *swarf_grbl_driver_new (SwarfTransport *transport, const SwarfProfile *profile, GError **error) {
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++) {
    int axis = swarf_motors_get_axis (profile, motor);
    if (axis >= 0 && axis != motor) {
      swarf_transport_free (transport);
      swarf_fail (error, SWARF_ERROR_DEVICE,
                  _ ("A Grbl board pairs motors by itself. Set the second motor of %c up in its firmware, and to "
                     "“none” here"),
                  SWARF_AXIS_LETTERS[axis]);
      return NULL;
    }
  }
  SwarfGrblDriver *self = g_new0 (SwarfGrblDriver, 1);
  self->device.class = &driver_class;
  self->device.info = (SwarfDeviceInfo){
    .name = _ ("Grbl"),
    .intake = SWARF_INTAKE_MOVES,
    .n_motors = SWARF_N_MOTORS,
    .model = &swarf_grbl_model,
    .tasks = swarf_grbl_tasks,
    .homes_all_at_once = TRUE,
  };
  self->profile = swarf_profile_copy (profile);
  self->device.info.abilities = swarf_grbl_presume_abilities (self);
  swarf_grbl_link_init (&self->link, &self->device, transport);
  swarf_grbl_queue_init (&self->queue, self->profile);
  swarf_grbl_streamer_init (&self->streamer, &self->link, &self->queue, self->profile);
  return &self->device;
}
