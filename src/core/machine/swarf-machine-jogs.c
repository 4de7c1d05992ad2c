/* The requests that jog: by key, by step, to shift the work offset, and one motor of a gantry alone. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/machine/swarf-machine-private.h"
#include "core/path/swarf-guard.h"
#include "core/profile/swarf-display.h"
#include "core/profile/swarf-motors.h"

gboolean swarf_machine_jogs_for (const SwarfMachine *self, SwarfJogOwner owner) {
  return self->jog != NULL && self->jog_owner == owner;
}

static void begin_jog (SwarfMachine *self, SwarfJogOwner owner) {
  const SwarfStatus *status = &self->status;
  swarf_machine_borrow (self);
  if (owner == SWARF_JOG_ONE_MOTOR)
    swarf_rig_part_motors (self->rig);
  self->jog = swarf_jog_new (self->rig, status->position_trusted);
  self->jog_owner = owner;
  self->jog_start = self->rig->commanded;
  if (!status->modes.restraints.enters_tool_area)
    swarf_jog_heed_tool_area (self->jog);
  if (status->work->clamp.is_on)
    swarf_jog_heed_clamp (self->jog);
  swarf_jog_give_to_operator (self->jog,
                              owner == SWARF_JOG_BY_WHEEL ? status->profile->handwheel.acceleration_factor : 1.0);
}

SwarfJog *swarf_machine_claim_jog (SwarfMachine *self, SwarfJogOwner owner, GError **error) {
  if (!swarf_status_accepts (&self->status, SWARF_REQUEST_JOG, error) ||
      !swarf_guard_check_drives (self->status.switches.drives_are_off, error))
    return NULL;
  if (self->jog == NULL)
    begin_jog (self, owner);
  if (self->jog_owner == owner)
    return self->jog;
  swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Another control is moving the machine. Wait until it stands still"));
  return NULL;
}

gboolean swarf_machine_on_jog_end (SwarfMachine *self, SwarfRequest *request, GError **error) {
  swarf_machine_end_press (self);
  return TRUE;
}

gboolean swarf_machine_on_jog (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfJog *jog = swarf_machine_claim_jog (self, SWARF_JOG_BY_WINDOW, error);
  if (jog == NULL)
    return FALSE;
  self->press_is_live = swarf_jog_steer (jog, &request->jog.velocity, error);
  self->lease_until_us = self->now_us + SWARF_JOG_LEASE_US;
  if (!self->press_is_live)
    swarf_jog_brake (jog);
  return self->press_is_live;
}

static gboolean step (SwarfMachine *self, SwarfJogOwner owner, SwarfAxis axis, double distance, double speed,
                      GError **error) {
  SwarfJog *jog = swarf_machine_claim_jog (self, owner, error);
  return jog != NULL && swarf_jog_step (jog, axis, distance, speed, error);
}

gboolean swarf_machine_on_jog_step (SwarfMachine *self, SwarfRequest *request, GError **error) {
  return step (self, SWARF_JOG_BY_WINDOW, request->step.axis, request->step.distance, request->step.speed, error);
}

gboolean swarf_machine_on_tool_area_guard (SwarfMachine *self, SwarfRequest *request, GError **error) {
  self->status.modes.restraints.enters_tool_area = !request->is_on;
  return TRUE;
}

/* Shifting the work offset. The tool may be in the cut, so it goes as it would to take a job up again. */

gboolean swarf_machine_on_shift (SwarfMachine *self, SwarfRequest *request, GError **error) {
  if (self->status.work->wrapping.is_on && (request->step.axis == SWARF_AXIS_Y || request->step.axis == SWARF_AXIS_A))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Y is wrapped round A, so neither can be shifted. Set Y’s zero"));
  return step (self, SWARF_JOG_TO_SHIFT, request->step.axis, request->step.distance,
               self->status.profile->job.approach_mm_s, error);
}

gboolean swarf_machine_on_clear_shift (SwarfMachine *self, SwarfRequest *request, GError **error) {
  self->status.shift = (SwarfPoint){ 0 };
  return TRUE;
}

/* The origin is a machine position, so this holds under any rotation or scaling. */
static void shift_origin (SwarfStatus *status, int axis, double distance) {
  SwarfWorkState *work = swarf_work_state_edit (&status->work);
  work->systems[work->active_system].origin.axis[axis] += distance;
  status->shift.axis[axis] += distance;
}

/* One motor of a gantry. The skew is how far the second is ahead of the first. */

static double get_skew_sign (int axis, int motor) {
  return motor == axis ? -1.0 : 1.0;
}

/* Each step waits for the last, so that the skew is known. */
gboolean swarf_machine_on_motor_step (SwarfMachine *self, SwarfRequest *request, GError **error) {
  const SwarfProfile *profile = self->status.profile;
  int motor = request->step.axis;
  g_return_val_if_fail (motor < SWARF_N_MOTORS, TRUE);
  int axis = swarf_motors_get_axis (profile, motor);
  double distance = request->step.distance;
  if (axis < 0 || swarf_motors_get_second (profile, axis) < 0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Motor %c is not one of two that drive an axis"),
                       SWARF_AXIS_LETTERS[motor]);
  if (!(fabs (distance) <= SWARF_MAX_MOTOR_STEP))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("One motor alone moves by no more than %s at a time"),
                       swarf_display_quote (profile, axis, SWARF_MAX_MOTOR_STEP, 1, SWARF_QUOTE_BARE).text);
  if (fabs (self->status.skew.axis[axis] + get_skew_sign (axis, motor) * distance) > SWARF_MAX_SKEW + 1e-6)
    return swarf_fail (
        error, SWARF_ERROR_REFUSED, _ ("That would take the motors of %c more than %s apart. Home it to square it"),
        SWARF_AXIS_LETTERS[axis], swarf_display_quote (profile, axis, SWARF_MAX_SKEW, 1, SWARF_QUOTE_BARE).text);
  return step (self, SWARF_JOG_ONE_MOTOR, motor, distance, profile->axes[axis].homing.speed, error);
}

static void note_skew (SwarfStatus *status, int motor, double distance) {
  int axis = swarf_motors_get_axis (status->profile, motor);
  status->skew.axis[axis] += get_skew_sign (axis, motor) * distance;
  swarf_status_lose_position (status, 1U << axis);
}

/* By what has moved, not by what was asked for: a stop may have cut the step short. */
void swarf_machine_settle_jog (SwarfMachine *self) {
  gboolean is_parted = swarf_machine_jogs_for (self, SWARF_JOG_ONE_MOTOR);
  if (!is_parted && !swarf_machine_jogs_for (self, SWARF_JOG_TO_SHIFT))
    return;
  SwarfPoint end = swarf_rig_get_position (self->rig);
  for (int i = 0; i < SWARF_N_AXES; i++) {
    double distance = end.axis[i] - self->jog_start.axis[i];
    if (distance != 0.0 && self->rig->profile->axes[i].enabled)
      (is_parted ? note_skew : shift_origin) (&self->status, i, distance);
  }
  swarf_rig_join_motors (self->rig);
}
