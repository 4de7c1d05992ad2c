/* Connecting, and putting the card into the modes that the driver counts on. Nothing here moves, or writes to flash. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "devices/ace-g3/swarf-ace-g3-private.h"

#define SETUP_MS 500
#define MAX_CHORD_ERROR_MM 0.03

static void add_setting (SwarfAce *self, int code, int value) {
  swarf_ace_add_command (self, SWARF_ACE_REPEATABLE, swarf_ace_format ("M%d=%d", code, value));
}

static void add_line (SwarfAce *self, SwarfAceCommand command) {
  swarf_ace_add_command (self, SWARF_ACE_LINE, command);
}

/* The scale. Moves are written in whatever the card's is, so that each comes to the steps that the profile asks. */

static gboolean take_unit (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  self->scale.is_inch = reply->numbers[0] == 1;
  return self->scale.is_inch || reply->numbers[0] == 0 ||
         swarf_ace_fail (self, _ ("The card gave “%s” as its unit, which makes no sense. Reset it"), reply->text);
}

static gboolean take_ratio (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  self->scale.steps_per_unit[step->index] = reply->numbers[0];
  return TRUE;
}

static int find_unusable_ratio (const SwarfAce *self) {
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++)
    if (!swarf_ace_ratio_is_usable (self->scale.steps_per_unit[axis]))
      return axis;
  return -1;
}

gboolean swarf_ace_check_scale (SwarfAce *self) {
  int axis = find_unusable_ratio (self);
  if (axis >= 0)
    swarf_ace_fail (self, _ ("The card’s ratio for %c allows no move. Reset, and set its parameter M%d"),
                    swarf_device_get_letter (&self->device, axis), 302 + axis);
  return axis < 0;
}

static void warn_of_scale (SwarfAce *self) {
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++) {
    const SwarfAxisProfile *own = &self->profile->axes[axis];
    double on_card = swarf_ace_get_steps_per_mm (&self->scale, axis);
    if (own->enabled && fabs (on_card / own->steps_per_unit - 1.0) > 1e-4 &&
        on_card != swarf_ace_get_steps_per_mm (&self->warned_scale, axis))
      swarf_device_warn (&self->device,
                         _ ("The card has %s steps per mm for %c, and the profile %s. Swarf goes by the profile"),
                         swarf_number_short (on_card, 4).text, swarf_device_get_letter (&self->device, axis),
                         swarf_number_short (own->steps_per_unit, 4).text);
  }
  self->warned_scale = self->scale;
}

/* Soft limits */

/* A little outside the travel: the machine's own guard is to act first. */
static void get_soft_limits (const SwarfAce *self, SwarfSteps limits[2]) {
  SwarfPoint low = { 0 }, high = { 0 };
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++) {
    const SwarfAxisProfile *own = &self->profile->axes[axis];
    low.axis[axis] = fmin (own->min, own->homing.position) - own->homing.pull_off - own->backlash;
    high.axis[axis] = fmax (own->max, own->homing.position) + own->homing.pull_off + own->backlash;
  }
  SwarfSteps a = swarf_joints_to_steps (self->device.joints, &low, NULL);
  SwarfSteps b = swarf_joints_to_steps (self->device.joints, &high, NULL);
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++) {
    gboolean is_homed = (self->homed_axes & 1U << axis) != 0;
    limits[0].motor[axis] = is_homed ? MIN (a.motor[axis], b.motor[axis]) - 1 : -SWARF_ACE_MAX_STEPS;
    limits[1].motor[axis] = is_homed ? MAX (a.motor[axis], b.motor[axis]) + 1 : SWARF_ACE_MAX_STEPS;
  }
  /* M312 must not come to look like a restart. */
  double ratio = self->scale.steps_per_unit[0];
  if (fabs ((double)limits[0].motor[0] / ratio - SWARF_ACE_POWER_UP_MARK) < 0.01 + 1.0 / ratio)
    limits[0].motor[0] -= llround (0.02 * ratio) + 3;
}

void swarf_ace_add_soft_limits (SwarfAce *self) {
  SwarfSteps limits[2] = { 0 };
  gboolean is_wanted = self->settings->has_soft_limits && self->homed_axes != 0 && !self->device.is_homing;
  if (is_wanted)
    get_soft_limits (self, limits);
  if (is_wanted && (!self->has_soft_limits || memcmp (limits, self->soft_limits, sizeof limits) != 0))
    for (int i = 0; i < 2 * SWARF_ACE_N_AXES; i++) {
      SwarfNumberText limit = swarf_ace_encode_coordinate (&self->scale, i / 2, limits[i % 2].motor[i / 2]);
      swarf_ace_add_command (self, SWARF_ACE_REPEATABLE, swarf_ace_format ("M%d=%s", 312 + i, limit.text));
    }
  if (is_wanted != self->has_soft_limits)
    add_setting (self, 311, is_wanted);
  self->has_soft_limits = is_wanted;
  memcpy (self->soft_limits, limits, sizeof limits);
}

/* Modes */

static gboolean take_home_polarity (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  guint polarity = (guint)CLAMP (reply->numbers[0], 0, 7), before = polarity;
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++)
    if (swarf_ace_get_home_input (self, axis) == SWARF_ACE_HOME)
      polarity = (polarity & ~(1U << axis)) | (self->profile->axes[axis].homing.level == SWARF_SWITCH_HIGH) << axis;
  if (polarity != before)
    add_setting (self, 306, (int)polarity);
  return TRUE;
}

static gboolean take_offset_state (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  if (reply->numbers[0] != 0)
    add_line (self, swarf_ace_format ("G52"));
  return TRUE;
}

static void begin_watching (SwarfAce *self) {
  self->device.status.position = self->counts;
  swarf_ace_stream_restart (&self->stream, &self->counts);
  self->is_roaming = self->knows_limits = FALSE;
  self->matched_encoders = 0;
  memset (self->limits, 0, sizeof self->limits);
  self->is_watching = TRUE;
  swarf_ace_add_inspection (self);
}

/* After an abort the card may still measure moves from a target that it never reached. G68 sets that right. */
static void set_modes (SwarfAce *self) {
  warn_of_scale (self);
  add_line (self, swarf_ace_format ("G90"));
  add_line (self, swarf_ace_format (self->scale.is_inch ? "G20" : "G21"));
  if (find_unusable_ratio (self) < 0)
    add_line (self, swarf_ace_encode_position (&self->scale, &self->counts));
  swarf_ace_add_run (self);
  swarf_ace_add_drain (self, SETUP_MS)->stage = begin_watching;
}

static void add_mark (SwarfAce *self) {
  add_setting (self, 311, 0);
  add_setting (self, 312, -2);
  self->has_soft_limits = FALSE;
}

static void forget_head (SwarfAce *self) {
  self->knows_head = FALSE;
  self->must_count = TRUE;
}

void swarf_ace_set_up (SwarfAce *self) {
  self->is_watching = FALSE;
  add_mark (self);
  swarf_ace_add_stop (self)->stage = forget_head;
  add_setting (self, 160, 100);
  if (self->profile->spindle.stepper.output == SWARF_STEPPER_OWN_OUTPUT)
    add_setting (self, 310, self->profile->spindle.stepper.steps_per_turn);
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++) {
    add_setting (self, 318 + axis, self->settings->homes_on_limits ? 0 : 1);
    swarf_ace_add_query (self, 302 + axis, SWARF_ACE_ONE, take_ratio, axis);
  }
  swarf_ace_add_query (self, 301, SWARF_ACE_ONE, take_unit, 0);
  swarf_ace_add_query (self, 306, SWARF_ACE_ONE, take_home_polarity, 0);
  swarf_ace_add_query (self, 194, SWARF_ACE_ONE, take_offset_state, 0);
  swarf_ace_add_counts (self)->stage = set_modes;
}

/* Connecting */

static gboolean take_first_mark (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  if (self->device.status.link == SWARF_LINK_READY)
    return swarf_ace_take_mark (self, step, reply);
  self->device.status.was_restarted |= reply->numbers[0] == SWARF_ACE_POWER_UP_MARK;
  return TRUE;
}

/* The head pointer, read before and after, shows a restart between the reading of the mark and its writing. */
void swarf_ace_start_afresh (SwarfAce *self) {
  self->homed_axes = 0;
  swarf_ace_add_query (self, 410, SWARF_ACE_FOUR, swarf_ace_take_buffer, 0);
  swarf_ace_add_query (self, 312, SWARF_ACE_ONE, take_first_mark, 0);
  add_mark (self);
  swarf_ace_add_query (self, 410, SWARF_ACE_FOUR, swarf_ace_take_buffer, 0);
  swarf_ace_add_command (self, SWARF_ACE_REPEATABLE, swarf_ace_format ("M402"))->stage = forget_head;
  swarf_ace_add_standstill (self, SETUP_MS)->stage = swarf_ace_set_up;
}

static gboolean fail_stranger (SwarfAce *self) {
  g_autofree char *cause = swarf_transport_dup_silence_cause (self->dialogue.transport, self->device.info.name);
  return swarf_ace_fail (self, "%s", cause);
}

static gboolean take_version (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  if (reply->shape == SWARF_ACE_ERROR || reply->text[0] == '\0')
    return fail_stranger (self);
  g_autofree char *identity = g_strdup_printf ("ACE-G3 %s", reply->text);
  swarf_device_set_identity (&self->device, identity);
  return TRUE;
}

/* On a curve at acceleration a, a chord that takes the time T is a T^2 / 8 from the arc. */
static void warn_of_chords (SwarfAce *self) {
  double acceleration = 0.0, period_s = self->device.info.sample_period_s;
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++)
    if (self->profile->axes[axis].enabled)
      acceleration = hypot (acceleration, self->profile->axes[axis].max_acceleration);
  double error_mm = acceleration * period_s * period_s / 8;
  if (error_mm > fmax (MAX_CHORD_ERROR_MM, self->profile->path_tolerance_mm))
    swarf_device_warn (&self->device,
                       _ ("The card may cut tight curves %s mm short. Lower the segment time or the accelerations"),
                       swarf_number_short (error_mm, 3).text);
}

static gboolean take_state (SwarfAce *self, const SwarfAceStep *step, const SwarfAceReply *reply) {
  double state = reply->shape == SWARF_ACE_ONE ? reply->numbers[0] : -1;
  if (state != SWARF_ACE_IDLE && state != SWARF_ACE_RUNNING && state != SWARF_ACE_ERRORED)
    return fail_stranger (self);
  self->is_confirmed = TRUE;
  warn_of_chords (self);
  swarf_ace_start_afresh (self);
  return TRUE;
}

/* The operator may have picked any HID device, so it gets only these two queries until it has answered as the card. */
void swarf_ace_connect (SwarfAce *self) {
  self->is_confirmed = FALSE;
  swarf_ace_add_open_question (self, SWARF_ACE_REPEATABLE, swarf_ace_format ("M291"), take_version)->question.shapes &=
      ~SWARF_ACE_OK;
  swarf_ace_add_open_question (self, SWARF_ACE_REPEATABLE, swarf_ace_format ("M409"), take_state)->question.shapes =
      SWARF_ACE_ONE;
}
