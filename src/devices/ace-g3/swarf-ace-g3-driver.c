/* The device's life, and the choice of what to send next. */
#include "devices/ace-g3/swarf-ace-g3-driver.h"
#include "core/profile/swarf-spindle-speed.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/profile/swarf-motors.h"
#include "devices/ace-g3/swarf-ace-g3-private.h"

/* As for the segment time. */
#define MIN_PERIOD_US 4000
#define MAX_PERIOD_US 40000
#define N_OUTPUTS 4
/* In a fault no reply can be counted on, so the halt is sent this often. */
#define N_HALTS 3
#define HALT_PERIOD_US 60000
#define MAX_DOUBLES 2

static const SwarfCardModel model = {
  /* 1 MHz, less room for the rounding of a segment to whole steps. */
  .max_steps_per_s = 999000,
  /* To confirm the rest, and to fill the queue again. */
  .rest_s = 0.04,
};

/* Halting */

/* M402 leaves the digital outputs as they are. */
static void shout_halt (SwarfAce *self) {
  swarf_ace_dialogue_shout (&self->dialogue, swarf_ace_format ("M402"));
  for (int pin = 1; pin <= N_OUTPUTS; pin++)
    swarf_ace_dialogue_shout (&self->dialogue, swarf_ace_format ("M10%d=0", pin));
  swarf_transport_flush (self->dialogue.transport, NULL);
}

static void drop_work (SwarfAce *self) {
  g_queue_clear_full (&self->script, g_free);
  swarf_ace_stream_restart (&self->stream, &self->device.status.position);
  swarf_ace_outputs_forget (self);
  self->knows_head = self->line_is_in_doubt = self->line_is_uncounted = self->must_count = FALSE;
  self->should_run = self->is_loading = self->is_watching = self->is_roaming = FALSE;
  self->is_errored = FALSE;
  self->n_idle_lines = 0;
  self->homing_axis = -1;
  swarf_device_unsettle (&self->device);
}

static void repeat_halt (SwarfAce *self) {
  if (self->n_halts_left == 0 || self->now_us < self->halt_us)
    return;
  self->n_halts_left--;
  self->halt_us = self->now_us + HALT_PERIOD_US;
  shout_halt (self);
}

gboolean swarf_ace_fail (SwarfAce *self, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *cause = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  if (!swarf_device_fail (&self->device, "%s", cause))
    return TRUE;
  drop_work (self);
  self->dialogue.is_waiting = FALSE;
  self->n_halts_left = self->is_confirmed ? N_HALTS : 0;
  self->halt_us = self->now_us;
  repeat_halt (self);
  return TRUE;
}

gboolean swarf_ace_fail_restarted (SwarfAce *self) {
  return swarf_ace_fail (self, _ ("The card has restarted and lost its position. Check its USB cable, then reset"));
}

static gboolean has_failed (const SwarfAce *self) {
  return self->device.status.link == SWARF_LINK_FAULT;
}

static void fail_silent (SwarfAce *self) {
  g_autofree char *cause = swarf_transport_dup_silence_cause (self->dialogue.transport, self->device.info.name);
  swarf_ace_fail (self, "%s",
                  self->is_confirmed ? _ ("The card has stopped answering. Check its USB cable, then reset") : cause);
}

/* Answers */

SwarfAceWhen swarf_ace_get_when (const SwarfAce *self) {
  return (SwarfAceWhen){ self->dialogue.asked_us, self->now_us };
}

/* The step is a copy, since a fault empties the script. */
static void end_step (SwarfAce *self, SwarfAceStep step, gboolean is_of_script, const SwarfAceReply *reply) {
  gpointer own = is_of_script ? g_queue_peek_head (&self->script) : NULL;
  if ((step.take != NULL && !step.take (self, &step, reply)) || has_failed (self))
    return;
  if (own != NULL) {
    g_queue_remove (&self->script, own);
    g_free (own);
    self->step_began_us = self->now_us;
  }
  if (step.stage != NULL)
    step.stage (self);
}

static void take_answer (SwarfAce *self, const SwarfAceReply *reply) {
  if (reply->shape == SWARF_ACE_ERROR && !self->asked.takes_errors) {
    swarf_ace_fail (self, _ ("The card refused “%s” with “%s”. Reset to go on"), self->asked.question.command.text,
                    reply->text);
    return;
  }
  if (self->asked.question.kind == SWARF_ACE_LINE) {
    self->head = self->head % SWARF_ACE_BUFFER_LINES + 1;
    self->line_is_uncounted = TRUE;
  }
  end_step (self, self->asked, self->asked_script, reply);
}

static void doubt_line (SwarfAce *self) {
  self->doubted = self->asked;
  self->doubted_script = self->asked_script;
  self->line_is_in_doubt = self->must_count = TRUE;
}

/* A line that did not arrive is simply chosen again. One that arrived twice moves nothing the second time. */
gboolean swarf_ace_count_head (SwarfAce *self, guint head) {
  guint n_more = self->knows_head ? swarf_ace_count_lines (self->head, head) : 0;
  gboolean has_arrived = self->line_is_in_doubt && n_more > 0;
  guint n_doubles = n_more - (has_arrived ? 1 : 0);
  if (n_doubles > (has_arrived || self->line_is_uncounted ? MAX_DOUBLES : 0))
    return FALSE;
  self->head = head;
  self->knows_head = TRUE;
  self->line_is_in_doubt = self->line_is_uncounted = self->must_count = FALSE;
  if (has_arrived)
    end_step (self, self->doubted, self->doubted_script, NULL);
  self->has_doubled |= n_doubles > 0;
  for (guint i = 0; i < n_doubles && self->stream.lines->len > 0; i++)
    swarf_ace_stream_repeat_line (&self->stream);
  return TRUE;
}

static void listen_to_card (SwarfAce *self) {
  SwarfAceReply reply;
  SwarfAceHeard heard = swarf_ace_dialogue_listen (&self->dialogue, self->now_us, &reply);
  if (heard == SWARF_ACE_HEARD_ANSWER)
    take_answer (self, &reply);
  else if (heard == SWARF_ACE_HEARD_SILENCE)
    fail_silent (self);
  else if (heard == SWARF_ACE_HEARD_TIMEOUT && self->asked.question.kind == SWARF_ACE_LINE)
    doubt_line (self);
  else if (heard == SWARF_ACE_HEARD_TIMEOUT)
    end_step (self, self->asked, self->asked_script, NULL);
  self->must_count |= self->dialogue.heard_stray_ok && self->line_is_uncounted;
  self->dialogue.heard_stray_ok = FALSE;
}

/* Questions */

/* Goes past the steps that ask nothing, as far as their waits are over. */
static const SwarfAceStep *peek_script (SwarfAce *self) {
  const SwarfAceStep *step = NULL;
  while ((step = g_queue_peek_head (&self->script)) != NULL && step->question.command.text[0] == '\0' &&
         self->now_us - self->step_began_us >= step->wait_us) {
    if (step->is_quiet)
      self->dialogue.stale = 0;
    end_step (self, *step, TRUE, NULL);
  }
  return step;
}

static gboolean choose_work (SwarfAce *self, SwarfAceStep *step) {
  self->asked_script = FALSE;
  if (swarf_ace_watch_choose_urgent (self, step))
    return TRUE;
  if (peek_script (self) == NULL && !has_failed (self) &&
      (swarf_ace_outputs_choose (self, step) || (self->script.length == 0 && swarf_ace_motion_choose (self, step))))
    return TRUE;
  const SwarfAceStep *next = peek_script (self);
  if (next != NULL)
    *step = *next;
  self->asked_script = next != NULL;
  return next != NULL && next->question.command.text[0] != '\0';
}

static void speak (SwarfAce *self) {
  SwarfAceStep step = { 0 };
  gboolean has_work = choose_work (self, &step);
  if (has_failed (self) || step.is_quiet)
    return;
  if (!has_work || !swarf_ace_dialogue_may_ask (&self->dialogue, &step.question)) {
    self->asked_script = FALSE;
    if (!swarf_ace_watch_choose (self, has_work, &step))
      return;
  }
  self->asked = step;
  swarf_ace_dialogue_ask (&self->dialogue, &step.question, self->now_us);
}

static void update_status (SwarfAce *self) {
  SwarfDeviceStatus *status = &self->device.status;
  gboolean is_free = self->is_watching && self->script.length == 0;
  status->finished_tag = self->stream.finished_tag;
  status->outputs_done = is_free && swarf_ace_outputs_are_done (self);
  status->at_rest = status->outputs_done && swarf_ace_stream_is_empty (&self->stream);
  if (status->at_rest && status->link == SWARF_LINK_CONNECTING)
    status->link = SWARF_LINK_READY;
}

static void converse (SwarfAce *self) {
  /* Before the replies: one that has lain unread does not show that its line came in time. */
  swarf_ace_motion_guard (self);
  listen_to_card (self);
  if (!has_failed (self) && !self->dialogue.is_waiting)
    speak (self);
  update_status (self);
}

/* The device */

static void ace_poll (SwarfDevice *device, gint64 now_us) {
  SwarfAce *self = (SwarfAce *)device;
  SwarfTransport *transport = self->dialogue.transport;
  g_autoptr (GError) error = NULL;
  self->now_us = now_us;
  if (transport->state == SWARF_TRANSPORT_CLOSED && !has_failed (self)) {
    swarf_ace_dialogue_open (&self->dialogue);
    swarf_ace_connect (self);
  }
  if (swarf_transport_receive (transport, now_us, self->dialogue.received, &error) &&
      transport->state == SWARF_TRANSPORT_OPEN) {
    converse (self);
    repeat_halt (self);
    swarf_transport_flush (transport, &error);
  }
  if (error != NULL)
    swarf_ace_fail (self, "%s", error->message);
}

static guint ace_get_room (SwarfDevice *device) {
  SwarfAce *self = (SwarfAce *)device;
  gboolean is_ready = device->status.link == SWARF_LINK_READY && self->is_watching && !self->is_roaming;
  return is_ready ? swarf_ace_stream_get_room (&self->stream, self->now_us) : 0;
}

/* The device may be freed with no further poll, so the halt goes out at once. */
static void ace_abort (SwarfDevice *device) {
  SwarfAce *self = (SwarfAce *)device;
  if (device->status.link != SWARF_LINK_READY)
    return;
  drop_work (self);
  shout_halt (self);
  if (self->dialogue.transport->state == SWARF_TRANSPORT_CLOSED)
    fail_silent (self);
  else
    swarf_ace_start_afresh (self);
}

static void ace_reset (SwarfDevice *device) {
  SwarfAce *self = (SwarfAce *)device;
  drop_work (self);
  self->n_halts_left = 0;
  swarf_transport_close (self->dialogue.transport);
  swarf_device_reconnect (device);
}

static void ace_free (SwarfDevice *device) {
  SwarfAce *self = (SwarfAce *)device;
  g_queue_clear_full (&self->script, g_free);
  swarf_ace_dialogue_clear (&self->dialogue);
  swarf_ace_stream_clear (&self->stream);
  g_array_unref (self->switchings);
  g_string_free (self->answer, TRUE);
  swarf_profile_unref (self->profile);
  g_free (self);
}

static const SwarfDeviceClass ace_class = {
  .poll = ace_poll,
  .get_room = ace_get_room,
  .set_outputs = swarf_ace_set_outputs,
  .abort = ace_abort,
  .reset = ace_reset,
  .free = ace_free,
  .send_switches = swarf_ace_send_switches,
  .home = swarf_ace_home,
  .start_task = swarf_ace_start_task,
  .send_sample = swarf_ace_send_sample,
};

static gboolean check_profile (const SwarfProfile *profile, GError **error) {
  for (int motor = SWARF_ACE_N_AXES; motor < SWARF_N_MOTORS; motor++)
    if (swarf_motors_get_axis (profile, motor) >= 0)
      return swarf_fail (error, SWARF_ERROR_USAGE,
                         _ ("An ACE-G3 drives only X, Y and Z, but the profile uses motor %c"),
                         SWARF_AXIS_LETTERS[motor]);
  if (swarf_spindle_get_port (profile) >= 0)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("An ACE-G3 has a step output of its own for the spindle. Choose that, not output %c"),
                       SWARF_AXIS_LETTERS[swarf_spindle_get_port (profile)]);
  return swarf_ace_check_pins (&profile->ace_g3, error);
}

static SwarfAbilities get_abilities (const SwarfProfile *profile) {
  SwarfAbilities abilities = SWARF_CAN_SPINDLE | SWARF_CAN_REVERSE_SPINDLE | SWARF_CAN_SWITCH_OUTPUTS |
                             SWARF_CAN_READ_INPUTS | SWARF_CAN_SET_ACCELERATION;
  abilities |= profile->spindle.stepper.output == SWARF_STEPPER_OWN_OUTPUT ? SWARF_CAN_STEP_SPINDLE : 0;
  abilities |= profile->ace_g3.flood_output != 0 ? SWARF_CAN_FLOOD : 0;
  abilities |= profile->ace_g3.mist_output != 0 ? SWARF_CAN_MIST : 0;
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++)
    if (profile->axes[axis].enabled && profile->axes[axis].homing.level != SWARF_SWITCH_NONE)
      abilities |= SWARF_CAN_HOME | SWARF_CAN_READ_HOME_SWITCHES;
  return abilities;
}

SwarfDevice *swarf_ace_g3_driver_new (SwarfTransport *transport, const SwarfProfile *profile, GError **error) {
  gint64 period_us = llround (profile->ace_g3.segment_s * G_USEC_PER_SEC);
  if (!check_profile (profile, error) ||
      !swarf_device_read_period (profile, _ ("Arcus ACE-G3"), MIN_PERIOD_US, MAX_PERIOD_US, &period_us, error)) {
    swarf_transport_free (transport);
    return NULL;
  }
  SwarfAce *self = g_new0 (SwarfAce, 1);
  self->profile = swarf_profile_copy (profile);
  self->profile->ace_g3.segment_s = (double)period_us / G_USEC_PER_SEC;
  self->settings = &self->profile->ace_g3;
  self->switchings = g_array_new (FALSE, FALSE, sizeof (SwarfAceSwitching));
  self->answer = g_string_new (NULL);
  swarf_ace_dialogue_init (&self->dialogue, &self->device, transport);
  swarf_ace_stream_init (&self->stream, self->profile);
  self->device.class = &ace_class;
  self->device.info = (SwarfDeviceInfo){
    .name = _ ("Arcus ACE-G3"),
    .intake = SWARF_INTAKE_TIMED,
    .n_motors = SWARF_ACE_N_AXES,
    .abilities = get_abilities (profile),
    .missing_pins = swarf_ace_get_missing_pins (self->settings),
    .sample_period_s = (double)self->stream.period_us / G_USEC_PER_SEC,
    .model = &model,
    .tasks = swarf_ace_tasks,
  };
  drop_work (self);
  return &self->device;
}
