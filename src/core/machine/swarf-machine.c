#include "core/machine/swarf-machine.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/machine/swarf-jog.h"
#include "core/machine/swarf-run.h"
#include "core/path/swarf-guard.h"

/* How long a device that is being closed has to show that its outputs are off. */
#define CLOSING_US 1000000

struct _SwarfMachine {
  SwarfStatus status;
  GQueue messages;
  gint64 now_us;

  SwarfRig *rig;
  gboolean is_ready;     /* The rig has connected, and has had no alarm since. */
  SwarfRig *closing_rig; /* It may hold the port, so the next rig waits for it. */
  gint64 closing_until_us;

  SwarfRun *run;
  SwarfModes typed_modes; /* As MDI left them before a job. */

  SwarfJog *jog;
  guint press;
  gboolean has_press, press_is_live;
  gint64 lease_until_us;
};

static void post (SwarfMachine *self, SwarfSeverity severity, SwarfPlace place, const char *text) {
  g_queue_push_tail (&self->messages, swarf_diagnostic_new (severity, place, text));
}

static void set_position_lost (SwarfMachine *self, gboolean is_lost) {
  if (self->status.work->position_is_lost != is_lost)
    swarf_work_state_edit (&self->status.work)->position_is_lost = is_lost;
}

static void set_position (SwarfMachine *self, SwarfPoint position) {
  swarf_rig_set_position (self->rig, &position);
  SwarfWorkState *work = swarf_work_state_edit (&self->status.work);
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    work->home_steps[motor] = (double)self->rig->joints.zero.motor[motor];
}

static SwarfState get_state (const SwarfMachine *self) {
  if (self->status.alarm != NULL)
    return SWARF_STATE_ALARM;
  if (self->run != NULL)
    return swarf_run_is_held (self->run) ? SWARF_STATE_HOLDING : SWARF_STATE_RUNNING;
  if (self->jog != NULL)
    return SWARF_STATE_JOGGING;
  return self->is_ready ? SWARF_STATE_IDLE : SWARF_STATE_OFF;
}

static void update_status (SwarfMachine *self) {
  SwarfStatus *status = &self->status;
  const SwarfRig *rig = self->rig;
  status->state = get_state (self);
  status->has_device = rig != NULL;
  status->outputs = rig != NULL ? rig->outputs : (SwarfOutputs){ 0 };
  status->switches = rig != NULL ? rig->switchboard.sent : (SwarfSwitches){ 0 };
  status->inputs = rig != NULL ? rig->device->status.inputs : (SwarfInputs){ 0 };
  status->speed_mm_s = rig != NULL ? rig->speed_mm_s : 0.0;
  status->modes.spindle.direction = status->outputs.spindle.direction;
  status->modes.coolant = status->outputs.coolant;
  /* With no link, the last known position stays on show. */
  if (rig != NULL && self->is_ready)
    status->machine_position = swarf_rig_get_position (rig);
  status->work_position = swarf_work_state_to_work (status->work, &status->machine_position);
}

/* Ends of things */

static void end_run (SwarfMachine *self, SwarfOutcome outcome) {
  g_clear_pointer (&self->run, swarf_run_free);
  self->status.outcome = outcome;
  self->typed_modes.restraints.home_is_estop = self->status.modes.restraints.home_is_estop;
  /* A job's inches or G91 must not change the meaning of what the operator types next. */
  if (!self->status.is_mdi)
    self->status.modes = self->typed_modes;
}

static void end_jog (SwarfMachine *self) {
  g_clear_pointer (&self->jog, swarf_jog_free);
  self->press_is_live = self->status.is_stopping = FALSE;
}

static void raise_alarm (SwarfMachine *self, const char *cause) {
  self->status.alarm = g_strdup (cause);
  post (self, SWARF_SEVERITY_ERROR, self->run != NULL ? self->status.place : (SwarfPlace){ 0 }, cause);
  if (self->run != NULL)
    end_run (self, SWARF_OUTCOME_FAILED);
  end_jog (self);
  swarf_rig_abort (self->rig);
  if (self->is_ready)
    set_position_lost (self, TRUE);
  self->is_ready = self->status.position_trusted = FALSE;
}

static void close_rig (SwarfMachine *self) {
  SwarfRig *rig = g_steal_pointer (&self->rig);
  if (rig != NULL && rig->device->status.link != SWARF_LINK_CONNECTING) {
    swarf_switchboard_switch_off (&rig->switchboard, TRUE);
    swarf_rig_set_outputs (rig, (SwarfOutputs){ 0 });
    self->closing_rig = rig;
    self->closing_until_us = self->now_us + CLOSING_US;
  } else if (rig != NULL) {
    swarf_rig_free (rig);
  }
  g_clear_pointer (&self->status.alarm, g_free);
  self->is_ready = self->status.position_trusted = FALSE;
}

/* Requests */

static gboolean counts_alike (const SwarfJoints *a, const SwarfJoints *b) {
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    if (a->steps_per_unit[motor] != b->steps_per_unit[motor] || a->axis[motor] != b->axis[motor])
      return FALSE;
  return TRUE;
}

/* New settings do not send the simulated machine back to zero. A card keeps its own counts. */
static void place_rig (SwarfMachine *self) {
  if (self->status.device.is_simulator)
    swarf_rig_set_position (self->rig, &self->status.machine_position);
  else
    for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
      self->rig->joints.zero.motor[motor] = llround (self->status.work->home_steps[motor]);
}

static gboolean on_connect (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfStatus *status = &self->status;
  SwarfRig *rig = swarf_rig_new (g_steal_pointer (&request->connect.device), request->connect.profile);
  gboolean is_simulator = rig->device->info.is_simulator;
  gboolean is_same_machine = self->rig != NULL && status->device.is_simulator == is_simulator;
  gboolean is_rescaled =
      is_same_machine && self->is_ready && !is_simulator && !counts_alike (&self->rig->joints, &rig->joints);
  gboolean is_lost = is_rescaled || (is_same_machine && status->work->position_is_lost);
  for (int axis = 0; axis < SWARF_N_AXES && is_same_machine; axis++)
    rig->joints.slack.axis[axis] = fmax (self->rig->joints.slack.axis[axis], -rig->joints.backlash[axis]);
  close_rig (self);
  self->rig = rig;
  status->device = rig->device->info;
  status->modes.restraints = (SwarfRestraints){ 0 };
  swarf_profile_unref (status->profile);
  status->profile = g_steal_pointer (&request->connect.profile);
  swarf_work_state_unref (status->work);
  status->work = g_steal_pointer (&request->connect.work);
  set_position_lost (self, is_lost || (status->work->position_is_lost && !is_simulator));
  if (!is_same_machine)
    status->machine_position = (SwarfPoint){ 0 };
  place_rig (self);
  for (guint i = 0; i < status->profile->warnings->len; i++) {
    const SwarfDiagnostic *warning = status->profile->warnings->pdata[i];
    post (self, warning->severity, warning->place, warning->message);
  }
  return TRUE;
}

static gboolean on_disconnect (SwarfMachine *self, SwarfRequest *request, GError **error) {
  close_rig (self);
  return TRUE;
}

static gboolean on_reset (SwarfMachine *self, SwarfRequest *request, GError **error) {
  g_clear_pointer (&self->status.alarm, g_free);
  self->rig->device->class->reset (self->rig->device);
  return TRUE;
}

static gboolean on_confirm_position (SwarfMachine *self, SwarfRequest *request, GError **error) {
  self->status.position_trusted = TRUE;
  set_position_lost (self, FALSE);
  return TRUE;
}

static gboolean on_home_here (SwarfMachine *self, SwarfRequest *request, GError **error) {
  set_position (self, (SwarfPoint){ 0 });
  return on_confirm_position (self, request, error);
}

static SwarfJog *ensure_jog (SwarfMachine *self) {
  if (self->jog == NULL)
    self->jog = swarf_jog_new (self->rig, self->status.position_trusted);
  return self->jog;
}

static gboolean on_jog_end (SwarfMachine *self, SwarfRequest *request, GError **error) {
  if (self->press_is_live)
    swarf_jog_brake (self->jog);
  self->press_is_live = FALSE;
  return TRUE;
}

static gboolean on_jog (SwarfMachine *self, SwarfRequest *request, GError **error) {
  if (!swarf_guard_check_drives (self->status.switches.drives_are_off, error))
    return FALSE;
  self->press_is_live = swarf_jog_steer (ensure_jog (self), &request->jog.velocity, error);
  self->lease_until_us = self->now_us + SWARF_JOG_LEASE_US;
  if (!self->press_is_live)
    swarf_jog_brake (self->jog);
  return self->press_is_live;
}

static gboolean on_jog_step (SwarfMachine *self, SwarfRequest *request, GError **error) {
  return swarf_guard_check_drives (self->status.switches.drives_are_off, error) &&
         swarf_jog_step (ensure_jog (self), request->step.axis, request->step.distance, request->step.speed, error);
}

static gboolean on_run (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfJob job = swarf_status_make_job (&self->status, request->program.source, request->program.dialect);
  self->typed_modes = self->status.modes;
  job.is_mdi = request->kind == SWARF_REQUEST_MDI;
  job.drives_are_off = self->status.switches.drives_are_off;
  job.probe_touches = self->status.inputs.probe;
  if (job.is_mdi)
    job.modes = self->typed_modes;
  self->run = swarf_run_new (&job, self->rig, &self->status, &self->messages);
  return TRUE;
}

static gboolean on_hold (SwarfMachine *self, SwarfRequest *request, GError **error) {
  swarf_run_set_hold (self->run, request->kind == SWARF_REQUEST_HOLD);
  return TRUE;
}

static gboolean on_reply (SwarfMachine *self, SwarfRequest *request, GError **error) {
  if (request->reply.dialog != self->status.n_dialogs)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("That answer is to an earlier question"));
  for (guint i = 0; i < SWARF_MAX_DIALOG_FIELDS; i++)
    if (!isfinite (request->reply.values[i]))
      return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Each field needs a number"));
  swarf_run_reply (self->run, request->reply.is_ok, request->reply.values);
  return TRUE;
}

static gboolean on_stop (SwarfMachine *self, SwarfRequest *request, GError **error) {
  if (self->run != NULL) {
    swarf_run_stop (self->run);
    return TRUE;
  }
  if (self->jog != NULL) {
    swarf_jog_brake (self->jog);
    self->press_is_live = FALSE;
    self->status.is_stopping = TRUE;
  }
  if (self->is_ready)
    swarf_rig_switch_off (self->rig);
  return TRUE;
}

static gboolean on_feed_override (SwarfMachine *self, SwarfRequest *request, GError **error) {
  if (!(request->factor >= 0.0 && request->factor <= SWARF_MAX_FEED_OVERRIDE))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The feed override must be from 0 to %d%%"),
                       (int)(100 * SWARF_MAX_FEED_OVERRIDE));
  self->status.feed_override = request->factor;
  return TRUE;
}

static gboolean on_rapid_override (SwarfMachine *self, SwarfRequest *request, GError **error) {
  if (!(request->factor >= 0.0 && request->factor <= 1.0))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The rapid override must be from 0 to %d%%"), 100);
  self->status.rapid_override = request->factor;
  return TRUE;
}

static gboolean on_spindle (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfOp op = { SWARF_OP_SPINDLE, .spindle = request->spindle };
  if (!(op.spindle.rpm >= 0.0 && isfinite (op.spindle.rpm)))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The spindle speed must be zero or more"));
  if (!swarf_guard_check_abilities (&op, ~self->status.device.abilities, error))
    return FALSE;
  self->status.modes.spindle = op.spindle;
  swarf_rig_set_outputs (self->rig, (SwarfOutputs){ op.spindle, self->rig->outputs.coolant });
  return TRUE;
}

static gboolean on_coolant (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfOp op = { SWARF_OP_COOLANT, .coolant = request->coolant };
  if (!swarf_guard_check_abilities (&op, ~self->status.device.abilities, error))
    return FALSE;
  swarf_rig_set_outputs (self->rig, (SwarfOutputs){ self->rig->outputs.spindle, op.coolant });
  return TRUE;
}

static gboolean on_touch_off (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfStatus *status = &self->status;
  SwarfAxis axis = request->touch_off.axis;
  g_return_val_if_fail (axis < SWARF_N_AXES, TRUE);
  if (!swarf_profile_check_axis (status->profile, axis, SWARF_ERROR_USAGE, error))
    return FALSE;
  if (!(fabs (request->touch_off.value) <= 1e9))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("That position is too large"));
  SwarfWorkState *work = swarf_work_state_edit (&status->work);
  swarf_work_state_touch_off (work, work->active_system, &status->machine_position, axis, request->touch_off.value);
  return TRUE;
}

static gboolean (*const handlers[]) (SwarfMachine *self, SwarfRequest *request, GError **error) = {
  [SWARF_REQUEST_CONNECT] = on_connect,
  [SWARF_REQUEST_DISCONNECT] = on_disconnect,
  [SWARF_REQUEST_RESET] = on_reset,
  [SWARF_REQUEST_CONFIRM_POSITION] = on_confirm_position,
  [SWARF_REQUEST_HOME_HERE] = on_home_here,
  [SWARF_REQUEST_JOG] = on_jog,
  [SWARF_REQUEST_JOG_STEP] = on_jog_step,
  [SWARF_REQUEST_JOG_END] = on_jog_end,
  [SWARF_REQUEST_RUN] = on_run,
  [SWARF_REQUEST_MDI] = on_run,
  [SWARF_REQUEST_HOLD] = on_hold,
  [SWARF_REQUEST_RESUME] = on_hold,
  [SWARF_REQUEST_STOP] = on_stop,
  [SWARF_REQUEST_FEED_OVERRIDE] = on_feed_override,
  [SWARF_REQUEST_RAPID_OVERRIDE] = on_rapid_override,
  [SWARF_REQUEST_SPINDLE] = on_spindle,
  [SWARF_REQUEST_COOLANT] = on_coolant,
  [SWARF_REQUEST_TOUCH_OFF] = on_touch_off,
  [SWARF_REQUEST_REPLY] = on_reply,
};

/* A key that is still down after its jog has ended or been refused must not move the machine later, by surprise. */
static gboolean is_spent_press (SwarfMachine *self, const SwarfRequest *request) {
  if (request->kind != SWARF_REQUEST_JOG)
    return FALSE;
  gboolean is_renewal = self->has_press && request->jog.press == self->press;
  self->has_press = TRUE;
  self->press = request->jog.press;
  return is_renewal && !self->press_is_live;
}

void swarf_machine_request (SwarfMachine *self, const SwarfRequest *request) {
  SwarfRequest owned = *request;
  g_autoptr (GError) error = NULL;
  if (!is_spent_press (self, request) && swarf_status_accepts (&self->status, request->kind, &error))
    handlers[request->kind](self, &owned, &error);
  if (error != NULL)
    post (self, SWARF_SEVERITY_ERROR, (SwarfPlace){ 0 }, error->message);
  swarf_request_clear (&owned);
  self->status.n_requests++;
  update_status (self);
}

/* Ticks */

static void tick_closing_rig (SwarfMachine *self) {
  SwarfRig *rig = self->closing_rig;
  swarf_rig_poll (rig, self->now_us);
  if (swarf_rig_is_settled (rig) || self->now_us >= self->closing_until_us)
    g_clear_pointer (&self->closing_rig, swarf_rig_free);
}

static void tick_run (SwarfMachine *self, double time_s) {
  SwarfOutcome outcome = swarf_run_tick (self->run, time_s);
  if (outcome == SWARF_OUTCOME_FINISHED && !swarf_rig_has_arrived (self->rig))
    raise_alarm (self, _ ("The motors did not end where they were sent. Check the position, then reset"));
  else if (outcome != SWARF_OUTCOME_NONE)
    end_run (self, outcome);
}

static void tick_jog (SwarfMachine *self) {
  if (self->now_us > self->lease_until_us)
    on_jog_end (self, NULL, NULL);
  if (!swarf_jog_tick (self->jog))
    end_jog (self);
}

/* The motors are most likely where they were last seen, but only the operator can tell. */
static void take_restart (SwarfMachine *self) {
  SwarfStatus *status = &self->status;
  self->rig->device->status.was_restarted = FALSE;
  set_position (self, status->machine_position);
  if (swarf_point_equal (&status->machine_position, &(SwarfPoint){ 0 }) && !swarf_work_state_has_places (status->work))
    return;
  set_position_lost (self, TRUE);
  post (self, SWARF_SEVERITY_WARNING, (SwarfPlace){ 0 },
        _ ("The card has been switched off, so the position shown is a guess. Home the machine, or check your zeros"));
}

static void become_ready (SwarfMachine *self) {
  if (self->rig->device->status.was_restarted)
    take_restart (self);
  self->is_ready = TRUE;
  self->status.position_trusted = !self->status.profile->homing_required && !self->status.work->position_is_lost;
}

static void tick_rig (SwarfMachine *self, double time_s) {
  const SwarfDeviceStatus *device = &self->rig->device->status;
  swarf_rig_poll (self->rig, self->now_us);
  if (self->status.alarm != NULL)
    return;
  if (device->link == SWARF_LINK_FAULT) {
    raise_alarm (self, device->fault);
  } else if (self->status.modes.restraints.home_is_estop && device->inputs.home_switches != 0) {
    /* The guard has done its work. Left on, it would let no reset or jog take the machine off the switch. */
    self->status.modes.restraints.home_is_estop = FALSE;
    raise_alarm (self, _ ("A home switch has closed while HomeIsEstop was on. It is off now: reset, and jog clear"));
  } else if (self->run != NULL) {
    tick_run (self, time_s);
  } else if (self->jog != NULL) {
    tick_jog (self);
  } else if (!self->is_ready && device->link == SWARF_LINK_READY && device->at_rest) {
    become_ready (self);
  }
}

void swarf_machine_tick (SwarfMachine *self, gint64 now_us) {
  double time_s = (double)(now_us - self->now_us) / G_USEC_PER_SEC;
  self->now_us = now_us;
  if (self->closing_rig != NULL)
    tick_closing_rig (self);
  else if (self->rig != NULL)
    tick_rig (self, time_s);
  update_status (self);
}

SwarfMachine *swarf_machine_new (void) {
  SwarfMachine *self = g_new0 (SwarfMachine, 1);
  self->status.profile = swarf_profile_new ();
  self->status.work = swarf_work_state_new ();
  self->status.feed_override = self->status.rapid_override = 1.0;
  return self;
}

void swarf_machine_free (SwarfMachine *self) {
  g_clear_pointer (&self->run, swarf_run_free);
  g_clear_pointer (&self->jog, swarf_jog_free);
  g_clear_pointer (&self->rig, swarf_rig_free);
  g_clear_pointer (&self->closing_rig, swarf_rig_free);
  g_queue_clear_full (&self->messages, (GDestroyNotify)swarf_diagnostic_free);
  swarf_profile_unref (self->status.profile);
  swarf_work_state_unref (self->status.work);
  g_free (self->status.alarm);
  g_free (self);
}

const SwarfStatus *swarf_machine_get_status (const SwarfMachine *self) {
  return &self->status;
}

SwarfDiagnostic *swarf_machine_pop_message (SwarfMachine *self) {
  return g_queue_pop_head (&self->messages);
}

gboolean swarf_machine_is_closed (const SwarfMachine *self) {
  return self->rig == NULL && self->closing_rig == NULL;
}
