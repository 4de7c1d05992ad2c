/* The polls, and what their answers mean. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "devices/ace-g3/swarf-ace-g3-private.h"

/* The manual shows positions with three decimals. */
#define UNIT_RESOLUTION 0.001

/* The buffer */

static gboolean take_error (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  return swarf_ace_fail (self, _ ("The card has stopped with the error “%s”. Check the machine, then reset"),
                         reply->text);
}

gboolean swarf_ace_take_buffer (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  SwarfAceBuffer buffer;
  if (!swarf_ace_decode_buffer (reply, &buffer))
    return swarf_ace_fail (self, _ ("The card gave “%s” as its state, which makes no sense. Reset it"), reply->text);
  if (!swarf_ace_count_head (self, buffer.head))
    return swarf_ace_fail_restarted (self);
  guint n_waiting = swarf_ace_count_lines (buffer.tail, buffer.head);
  self->is_errored = self->should_run && buffer.state == SWARF_ACE_ERRORED;
  self->n_idle_lines = self->should_run && buffer.state == SWARF_ACE_IDLE ? n_waiting : 0;
  swarf_ace_stream_see_buffer (&self->stream, n_waiting, swarf_ace_get_when (self));
  swarf_ace_motion_guard (self);
  return TRUE;
}

static void mark_running (SwarfAce *self) {
  self->n_idle_lines = 0;
}

gboolean swarf_ace_watch_choose_urgent (SwarfAce *self, SwarfAceStep *step) {
  if (self->is_errored)
    *step = (SwarfAceStep){ { { "M405" }, SWARF_ACE_TEXT | SWARF_ACE_ONE }, take_error, .takes_errors = TRUE };
  else if (self->must_count)
    *step = (SwarfAceStep){ { { "M410" }, SWARF_ACE_FOUR, SWARF_ACE_POLL }, swarf_ace_take_buffer };
  else if (self->n_idle_lines > 0) /* The manual leaves open whether a buffer that was once empty still runs. */
    *step = (SwarfAceStep){ { { "M401" }, SWARF_ACE_OK }, .stage = mark_running };
  return self->is_errored || self->must_count || self->n_idle_lines > 0;
}

gboolean swarf_ace_take_mark (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  return reply->numbers[0] != SWARF_ACE_POWER_UP_MARK || swarf_ace_fail_restarted (self);
}

/* Positions */

/* If the counts are cut off, the positions in units before them must do. Returns how many steps that may be out. */
static double read_position (const SwarfAce *self, const SwarfAceReply *reply, SwarfSteps *position) {
  double blur_steps = 0.0;
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++) {
    double ratio = self->scale.steps_per_unit[axis];
    double steps = reply->is_cut ? reply->numbers[axis] * ratio : reply->numbers[SWARF_ACE_N_AXES + axis];
    position->motor[axis] = llround (CLAMP (steps, -1e12, 1e12));
    if (reply->is_cut)
      blur_steps = fmax (blur_steps, 1.0 + ratio * UNIT_RESOLUTION);
  }
  return blur_steps;
}

static gboolean take_position (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  SwarfSteps position = { 0 };
  double blur_steps = read_position (self, reply, &position);
  SwarfAceWhen when = swarf_ace_get_when (self);
  SwarfAceProgress progress = SWARF_ACE_ON_TIME;
  /* The motors may be on a line that is not known to have arrived. */
  if (self->line_is_in_doubt)
    return TRUE;
  if (!self->is_roaming)
    progress = swarf_ace_stream_see_position (&self->stream, &position, blur_steps, when);
  if (progress == SWARF_ACE_OFF_PATH) {
    swarf_ace_fail_astray (self, &position);
  } else if (progress == SWARF_ACE_HELD_UP) {
    swarf_ace_fail (self, _ ("The card stopped the motors dead in a move, so steps may be lost. "
                             "Check the limit switches and the position, then reset"));
  } else if (self->is_roaming || self->stream.is_playing) {
    self->device.status.position = position;
    self->position_us = when.asked_us;
    swarf_ace_homing_guard (self);
  }
  return TRUE;
}

/* The two readings are not of one moment, so in motion the axis may have gone on between them. */
static gboolean take_encoder (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  SwarfDeviceStatus *status = &self->device.status;
  int axis = step->index;
  const SwarfAxisProfile *own = &self->profile->axes[axis];
  status->encoders.motor[axis] = llround (reply->numbers[0]);
  status->encoder_motors |= 1U << axis;
  if (self->is_roaming)
    return TRUE;
  double offset_steps =
      reply->numbers[0] / self->settings->encoder_counts_per_step[axis] - (double)status->position.motor[axis];
  if ((self->matched_encoders & 1U << axis) == 0)
    self->encoder_offset_steps[axis] = offset_steps;
  self->matched_encoders |= 1U << axis;
  double error_mm = fabs (offset_steps - self->encoder_offset_steps[axis]) / own->steps_per_unit;
  double apart_s = self->stream.is_playing ? (double)(self->now_us - self->position_us) / G_USEC_PER_SEC : 0.0;
  return error_mm <= self->settings->encoder_tolerance_mm + own->max_velocity * apart_s ||
         swarf_ace_fail (self, _ ("The encoder shows that %c is %s mm from where it should be. Reset, and home again"),
                         swarf_device_get_letter (&self->device, axis), swarf_number_short (error_mm, 3).text);
}

/* Inputs */

static guint read_bits (double number) {
  return (guint)((guint64)llround (number) & SWARF_ACE_ALL_INPUTS);
}

/* A switch that was tripped already is no alarm, or no axis could be taken off one. */
static gboolean take_switches (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  guint home_switches = 0;
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++) {
    guint bits = self->profile->axes[axis].enabled ? read_bits (reply->numbers[axis]) : 0;
    guint home_input = swarf_ace_get_home_input (self, axis);
    guint limits = bits & ~(guint)SWARF_ACE_HOME;
    guint tripped = limits & ~self->limits[axis] & ~(axis == self->homing_axis ? home_input : 0);
    self->limits[axis] = limits;
    home_switches |= (bits & home_input) != 0 ? 1U << axis : 0;
    if (tripped != 0 && self->knows_limits)
      return swarf_ace_fail (self, _ ("A limit switch of %c has tripped. Reset, and jog off it"),
                             swarf_device_get_letter (&self->device, axis));
    if ((tripped & ~home_input) != 0)
      swarf_device_warn (&self->device, _ ("%c is on a limit switch. Jog off it, or check the card’s polarity (M305)"),
                         swarf_device_get_letter (&self->device, axis));
  }
  self->device.status.inputs.home_switches = home_switches;
  self->knows_limits = TRUE;
  return TRUE;
}

static gboolean take_inputs (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  /* DI1 is input 1. */
  guint inputs = read_bits (reply->numbers[0]) << 1;
  self->device.status.inputs.digital = inputs;
  return (inputs & 1U << self->settings->estop_input) == 0 ||
         swarf_ace_fail (self, _ ("The emergency stop is pressed. Release it, then reset"));
}

/* Choosing */

static const struct {
  int code;
  SwarfAceShape shape;
  SwarfAceTake take;
  gint64 period_us;
  int axis;
  gboolean is_inspection;
} polls[SWARF_ACE_N_POLLS] = {
  { 410, SWARF_ACE_FOUR, swarf_ace_take_buffer, 15000 },
  { 200, SWARF_ACE_SIX, take_position, 10000 },
  { 312, SWARF_ACE_ONE, swarf_ace_take_mark, 200000 },
  { 110, SWARF_ACE_ONE, take_inputs, 20000, .is_inspection = TRUE },
  { 120, SWARF_ACE_THREE, take_switches, 20000, .is_inspection = TRUE },
  { 207, SWARF_ACE_ONE, take_encoder, 100000, 0, TRUE },
  { 208, SWARF_ACE_ONE, take_encoder, 100000, 1, TRUE },
  { 209, SWARF_ACE_ONE, take_encoder, 100000, 2, TRUE },
};

static gboolean is_wired (const SwarfAce *self, guint poll) {
  return polls[poll].take != take_encoder || self->settings->encoder_counts_per_step[polls[poll].axis] != 0.0;
}

/* Until the card is set up, a poll serves only to keep two replies apart. */
static SwarfAceStep make_poll (const SwarfAce *self, guint poll) {
  return (SwarfAceStep){ { swarf_ace_format ("M%d", polls[poll].code), polls[poll].shape, SWARF_ACE_POLL },
                         self->is_watching ? polls[poll].take : NULL,
                         .index = polls[poll].axis };
}

gboolean swarf_ace_watch_choose (SwarfAce *self, gboolean is_needed, SwarfAceStep *step) {
  int best = -1;
  for (int poll = 0; poll < SWARF_ACE_N_POLLS; poll++)
    if (is_wired (self, poll) && (polls[poll].shape & self->dialogue.stale) == 0 &&
        (best < 0 || self->poll_due_us[poll] < self->poll_due_us[best]))
      best = poll;
  if (best < 0) {
    /* Any reply at all may still come, after a raw command that had none. Whatever answers this is let go. */
    *step = make_poll (self, 0);
    step->take = NULL;
    return TRUE;
  }
  if (!is_needed && self->now_us < self->poll_due_us[best])
    return FALSE;
  self->poll_due_us[best] = self->now_us + polls[best].period_us;
  *step = make_poll (self, best);
  return TRUE;
}

SwarfAceStep *swarf_ace_add_inspection (SwarfAce *self) {
  for (guint poll = 0; poll < SWARF_ACE_N_POLLS; poll++)
    if (polls[poll].is_inspection && is_wired (self, poll))
      swarf_ace_add_query (self, polls[poll].code, polls[poll].shape, polls[poll].take, polls[poll].axis)
          ->question.kind = SWARF_ACE_POLL;
  return swarf_ace_add_wait (self, 0);
}
