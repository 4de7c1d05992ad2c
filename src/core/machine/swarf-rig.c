#include "core/machine/swarf-rig.h"

#include <math.h>

#include "core/profile/swarf-motors.h"
#include "core/profile/swarf-spindle-speed.h"

/* Long enough that the coarse reports of a card give a steady reading. */
#define SPEED_WINDOW_US 250000

SwarfRig *swarf_rig_new (SwarfDevice *device, SwarfProfile *profile) {
  SwarfRig *self = g_new0 (SwarfRig, 1);
  self->device = device;
  self->spindle_factor = 1.0;
  self->profile = swarf_card_model_fit_profile (device->info.model, profile);
  swarf_joints_init (&self->joints, self->profile);
  device->joints = &self->joints;
  swarf_switchboard_init (&self->switchboard, device, &profile->signal_map);
  swarf_speed_watch_init (&self->speed_watch, profile, &device->info);
  return self;
}

static gboolean outputs_equal (const SwarfOutputs *a, const SwarfOutputs *b) {
  return a->spindle.direction == b->spindle.direction && a->spindle.rpm == b->spindle.rpm &&
         a->coolant.flood == b->coolant.flood && a->coolant.mist == b->coolant.mist;
}

void swarf_rig_free (SwarfRig *self) {
  if (!swarf_rig_is_settled (self) || !outputs_equal (&self->outputs, &(SwarfOutputs){ 0 }) ||
      !swarf_switches_equal (&self->switchboard.sent, &(SwarfSwitches){ 0 }) ||
      !swarf_switches_equal (&self->switchboard.own, &(SwarfSwitches){ 0 }))
    swarf_rig_abort (self);
  swarf_rig_join_motors (self);
  swarf_device_free (self->device);
  swarf_profile_unref (self->profile);
  g_free (self);
}

static double get_distance_mm (const SwarfPoint *from, const SwarfPoint *to) {
  return swarf_move_get_length_mm (&(SwarfMove){ .from = *from, .to = *to });
}

static void measure_speed (SwarfRig *self, gint64 now_us) {
  SwarfPoint position = swarf_rig_get_position (self);
  double distance_mm = get_distance_mm (&self->timed_position, &position);
  gint64 window_us = now_us - self->timed_us;
  if (self->device->status.at_rest || self->device->status.link != SWARF_LINK_READY)
    self->speed_mm_s = 0.0;
  else if (self->device->info.intake == SWARF_INTAKE_MOVES && window_us >= SPEED_WINDOW_US)
    self->speed_mm_s = distance_mm * G_USEC_PER_SEC / (double)window_us;
  else
    return;
  self->timed_position = position;
  self->timed_us = now_us;
}

SwarfDeviceInfo swarf_rig_get_info (const SwarfRig *self) {
  return swarf_signal_map_extend (self->profile, &self->device->info);
}

SwarfOutputs swarf_rig_get_outputs (const SwarfRig *self) {
  SwarfOutputs outputs = self->outputs;
  outputs.spindle.rpm = swarf_spindle_fit_rpm (self->profile, outputs.spindle.rpm * self->spindle_factor);
  if (self->caution == SWARF_CAUTION_SLOW)
    outputs.spindle.rpm = MIN (outputs.spindle.rpm, self->profile->safety.door_rpm);
  else if (self->caution == SWARF_CAUTION_BARRED)
    outputs.spindle = (SwarfSpindle){ 0 };
  return outputs;
}

/* A device drives its spindle in proportion to the top speed, so it is told the speed that gives the table's PWM. */
static void send_outputs (SwarfRig *self) {
  SwarfOutputs outputs = swarf_rig_get_outputs (self);
  swarf_speed_watch_set (&self->speed_watch, outputs.spindle);
  if (self->profile->spindle.table != NULL)
    outputs.spindle.rpm =
        self->profile->spindle_max_rpm * swarf_spindle_get_pwm_percent (self->profile, outputs.spindle.rpm) / 100.0;
  swarf_switchboard_send_outputs (&self->switchboard, &outputs);
}

static void send_outputs_if_due (SwarfRig *self) {
  SwarfDevice *device = self->device;
  if (!self->outputs_pending || device->status.link != SWARF_LINK_READY || !device->status.at_rest)
    return;
  self->outputs_pending = FALSE;
  SwarfSpindle before = self->switchboard.outputs.spindle;
  send_outputs (self);
  const SwarfSpindle *after = &self->switchboard.outputs.spindle;
  gboolean can_tell =
      self->profile->spindle.ready.level != SWARF_PIN_NONE || swarf_speed_watch_has_sensor (&self->speed_watch);
  if (after->direction != before.direction || after->rpm != before.rpm)
    swarf_spindle_watch_change (&self->spindle_watch, can_tell, after->direction != SWARF_SPINDLE_OFF);
}

/* A job does not take up the backlash for the rounding of a single step, so the readout must not count it either. */
static void forgive_rounding (SwarfRig *self) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double *slack = &self->joints.slack.axis[axis];
    if (fabs ((*slack - self->slack.axis[axis]) * self->joints.steps_per_unit[axis]) < 1.5)
      *slack = self->slack.axis[axis];
  }
}

/* The counts may jump as a link is made, with nothing moving. */
static void follow_motors (SwarfRig *self, gboolean was_ready) {
  const SwarfDeviceStatus *status = &self->device->status;
  if (!was_ready)
    self->joints.seen = status->position;
  swarf_joints_follow (&self->joints, &status->position);
  if (self->joined_profile != NULL)
    swarf_joints_follow (&self->joined_joints, &status->position);
  else if (status->at_rest && swarf_rig_has_arrived (self))
    forgive_rounding (self);
}

static void watch_spindle (SwarfRig *self, gint64 now_us) {
  const SwarfDeviceStatus *status = &self->device->status;
  SwarfWiredPin ready = self->profile->spindle.ready;
  swarf_speed_watch_poll (&self->speed_watch, self->profile, status->spindle_pulse, now_us);
  gboolean is_ready = self->speed_watch.is_at_speed &&
                      (ready.level == SWARF_PIN_NONE || swarf_wired_pin_is_on (ready, status->inputs.digital));
  swarf_spindle_watch_poll (&self->spindle_watch, is_ready, self->outputs_pending, now_us);
  /* No sensor can show the speed before the ramp is over, so the timeout counts from then. */
  if (swarf_speed_watch_is_ramping (&self->speed_watch))
    self->spindle_watch.unready_s = 0.0;
}

void swarf_rig_poll (SwarfRig *self, gint64 now_us) {
  gboolean was_ready = self->device->status.link == SWARF_LINK_READY;
  self->device->class->poll (self->device, now_us);
  follow_motors (self, was_ready);
  measure_speed (self, now_us);
  watch_spindle (self, now_us);
  swarf_switchboard_follow_device (&self->switchboard, was_ready);
  send_outputs_if_due (self);
}

SwarfPoint swarf_rig_get_position (const SwarfRig *self) {
  return swarf_rig_locate (self, &self->device->status.position);
}

SwarfPoint swarf_rig_get_axes (const SwarfRig *self) {
  if (self->joined_profile == NULL)
    return swarf_rig_get_position (self);
  return swarf_joints_to_position (&self->joined_joints, &self->device->status.position);
}

SwarfPoint swarf_rig_locate (const SwarfRig *self, const SwarfSteps *steps) {
  return swarf_joints_locate (&self->joints, steps, &self->commanded);
}

void swarf_rig_set_position (SwarfRig *self, const SwarfPoint *position) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    self->commanded.axis[axis] = self->profile->axes[axis].enabled ? position->axis[axis] : 0.0;
  swarf_joints_set_position (&self->joints, &self->commanded);
  swarf_rig_take_stock (self);
}

void swarf_rig_set_home (SwarfRig *self, int axis) {
  swarf_rig_set_axis (self, axis, self->profile->axes[axis].homing.position);
}

void swarf_rig_set_axis (SwarfRig *self, int axis, double position) {
  swarf_joints_set_axis (&self->joints, axis, position);
  self->commanded.axis[axis] = position;
  self->commanded = swarf_rig_get_position (self);
  swarf_rig_take_stock (self);
}

void swarf_rig_take_stock (SwarfRig *self) {
  self->slack = self->joints.slack;
  swarf_joints_level_tandems (&self->joints);
}

gboolean swarf_rig_is_settled (const SwarfRig *self) {
  return self->device->status.at_rest && self->device->status.outputs_done && !self->outputs_pending;
}

/* A motor that the machine does not use stays where the card has it. */
static SwarfSteps get_commanded_steps (const SwarfRig *self) {
  SwarfSteps steps = swarf_joints_to_steps (&self->joints, &self->commanded, &self->slack);
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    if (self->joints.steps_per_unit[motor] == 0.0)
      steps.motor[motor] = self->device->status.position.motor[motor];
  return steps;
}

gboolean swarf_rig_has_arrived (const SwarfRig *self) {
  SwarfSteps sent = get_commanded_steps (self);
  return memcmp (&sent, &self->device->status.position, sizeof sent) == 0;
}

gboolean swarf_rig_has_room (const SwarfRig *self) {
  return self->device->class->get_room (self->device) > 0;
}

guint swarf_rig_get_tripped_motors (const SwarfRig *self) {
  guint motors = self->device->status.inputs.home_switches;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    if (self->joints.steps_per_unit[motor] == 0.0 ||
        self->profile->axes[self->joints.axis[motor]].homing.level == SWARF_SWITCH_NONE)
      motors &= ~(1U << motor);
  return motors;
}

void swarf_rig_set_outputs (SwarfRig *self, SwarfOutputs outputs) {
  gboolean turns = outputs.spindle.direction != SWARF_SPINDLE_OFF;
  outputs.spindle.rpm = turns ? MIN (outputs.spindle.rpm, self->profile->spindle_max_rpm) : 0.0;
  self->outputs_pending |= !outputs_equal (&self->outputs, &outputs);
  self->outputs = outputs;
  send_outputs_if_due (self);
}

void swarf_rig_trim_spindle (SwarfRig *self, double rpm) {
  if (self->outputs.spindle.direction == SWARF_SPINDLE_OFF)
    return;
  self->outputs.spindle.rpm = MIN (rpm, self->profile->spindle_max_rpm);
  if (!self->outputs_pending && self->device->status.link == SWARF_LINK_READY)
    send_outputs (self);
}

void swarf_rig_steer_spindle (SwarfRig *self, SwarfSpindle spindle) {
  self->outputs.spindle = spindle;
  send_outputs (self);
}

void swarf_rig_set_spindle_factor (SwarfRig *self, double factor) {
  if (factor == self->spindle_factor)
    return;
  self->spindle_factor = factor;
  if (self->device->info.abilities & SWARF_CAN_TRIM_SPINDLE)
    swarf_rig_trim_spindle (self, self->outputs.spindle.rpm);
  else
    self->outputs_pending |= self->outputs.spindle.direction != SWARF_SPINDLE_OFF;
}

void swarf_rig_set_caution (SwarfRig *self, SwarfCaution caution, double more_wait_s) {
  SwarfOutputs before = swarf_rig_get_outputs (self);
  self->caution = caution;
  SwarfOutputs after = swarf_rig_get_outputs (self);
  self->outputs_pending |= !outputs_equal (&before, &after);
  if (after.spindle.rpm > before.spindle.rpm ||
      (before.spindle.direction == SWARF_SPINDLE_OFF && after.spindle.direction != SWARF_SPINDLE_OFF))
    self->spindle_watch.owed_s =
        more_wait_s + swarf_spindle_get_ramp_s (self->profile, before.spindle.rpm, after.spindle.rpm);
  send_outputs_if_due (self);
}

void swarf_rig_switch_off (SwarfRig *self, guint64 kept_outputs) {
  const SwarfVacuum *bed = &self->profile->vacuum;
  /* The tool is still turning in the sheet that the bed holds. */
  if (self->profile->keeps_outputs_on_stop)
    swarf_switchboard_switch_off (&self->switchboard, FALSE);
  else
    swarf_switchboard_keep_only (&self->switchboard,
                                 kept_outputs | swarf_vacuum_get_outputs (bed, swarf_vacuum_get_all (bed)));
  swarf_rig_set_outputs (self, (SwarfOutputs){ 0 });
}

void swarf_rig_send_sample (SwarfRig *self, const SwarfPoint *position, const SwarfPoint *slack) {
  self->speed_mm_s = get_distance_mm (&self->commanded, position) / self->device->info.sample_period_s;
  self->commanded = *position;
  self->slack = *slack;
  swarf_spindle_watch_move (&self->spindle_watch);
  self->device->class->send_sample (self->device, &(SwarfSample){ ++self->last_tag, get_commanded_steps (self) });
}

void swarf_rig_send_move (SwarfRig *self, const SwarfPoint *end, const SwarfPoint *slack, SwarfCardMove move) {
  self->commanded = *end;
  self->slack = *slack;
  move.tag = ++self->last_tag;
  move.steps = get_commanded_steps (self);
  swarf_spindle_watch_move (&self->spindle_watch);
  self->device->class->send_move (self->device, &move);
}

void swarf_rig_abort (SwarfRig *self) {
  self->outputs = (SwarfOutputs){ 0 };
  self->outputs_pending = FALSE;
  self->spindle_watch = (SwarfSpindleWatch){ .now_us = self->spindle_watch.now_us };
  swarf_speed_watch_set (&self->speed_watch, self->outputs.spindle);
  self->speed_watch.fault = NULL;
  swarf_switchboard_init (&self->switchboard, self->device, &self->profile->signal_map);
  if (self->device->status.link == SWARF_LINK_READY)
    self->device->class->abort (self->device);
}

void swarf_rig_part_motors (SwarfRig *self) {
  self->joined_profile = self->profile;
  self->joined_joints = self->joints;
  self->profile = swarf_motors_dup_card_profile (self->joined_profile);
  swarf_joints_init (&self->joints, self->profile);
  self->joints.zero = self->joined_joints.zero;
  self->joints.seen = self->joined_joints.seen;
  self->commanded = swarf_rig_get_position (self);
}

void swarf_rig_join_motors (SwarfRig *self) {
  if (self->joined_profile == NULL)
    return;
  swarf_profile_unref (self->profile);
  self->profile = g_steal_pointer (&self->joined_profile);
  self->joints = self->joined_joints;
  self->commanded = swarf_joints_to_position (&self->joints, &self->device->status.position);
  swarf_rig_take_stock (self);
}
