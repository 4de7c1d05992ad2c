/* What the machine does with each request that its state accepts. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/gcode/swarf-hooks.h"
#include "core/machine/swarf-machine-private.h"
#include "core/motion/swarf-patch.h"
#include "core/path/swarf-guard.h"
#include "core/profile/swarf-display.h"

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

/* Returns whether the counts that are known, from homing or from the last connection, were those of other outputs. */
static gboolean follow_patch (SwarfMachine *self, gboolean was_connected) {
  SwarfStatus *status = &self->status;
  SwarfPatch patch = swarf_patch_from_profile (status->profile);
  if (status->work->patch_code == swarf_patch_get_code (&patch))
    return FALSE;
  swarf_work_state_edit (&status->work)->patch_code = swarf_patch_get_code (&patch);
  gboolean was_homed = FALSE;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    was_homed |= status->work->home_steps[motor] != 0.0;
  return was_connected || was_homed;
}

static void warn_of_profile (SwarfMachine *self) {
  const SwarfProfile *profile = self->status.profile;
  for (guint i = 0; i < profile->warnings->len; i++) {
    const SwarfDiagnostic *warning = profile->warnings->pdata[i];
    g_queue_push_tail (&self->messages, swarf_diagnostic_new (warning->severity, warning->place, warning->message));
  }
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double top_speed = self->rig->profile->axes[axis].max_velocity;
    if (profile->axes[axis].enabled && top_speed < profile->axes[axis].max_velocity)
      swarf_machine_post (self, SWARF_SEVERITY_WARNING,
                          _ ("The card’s step rate holds %c to a top speed of %s a second"), SWARF_AXIS_LETTERS[axis],
                          swarf_display_quote (profile, axis, top_speed, 1, SWARF_QUOTE_BARE).text);
  }
}

static gboolean on_connect (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfStatus *status = &self->status;
  SwarfRig *rig = swarf_rig_new (g_steal_pointer (&request->connect.device), request->connect.profile);
  gboolean is_simulator = rig->device->info.is_simulator;
  gboolean is_same_machine = self->rig != NULL && status->device.is_simulator == is_simulator;
  gboolean was_connected = is_same_machine && self->is_ready;
  gboolean is_rescaled = was_connected && !is_simulator && !counts_alike (&self->rig->joints, &rig->joints);
  gboolean is_lost = is_rescaled || (is_same_machine && status->work->position_is_lost);
  for (int axis = 0; axis < SWARF_N_AXES && is_same_machine; axis++)
    rig->joints.slack.axis[axis] = fmax (self->rig->joints.slack.axis[axis], -rig->joints.backlash[axis]);
  swarf_machine_close_rig (self);
  swarf_history_clear (&self->history);
  self->rig = rig;
  rig->device->traffic = status->traffic;
  status->device = swarf_rig_get_info (rig);
  status->modes.restraints = (SwarfRestraints){ 0 };
  swarf_profile_unref (status->profile);
  status->profile = g_steal_pointer (&request->connect.profile);
  swarf_work_state_unref (status->work);
  status->work = g_steal_pointer (&request->connect.work);
  g_clear_pointer (&self->journal, swarf_journal_unref);
  self->journal = g_steal_pointer (&request->connect.journal);
  swarf_machine_open_logbook (self, g_steal_pointer (&request->connect.logbook));
  is_lost |= !is_simulator && (follow_patch (self, was_connected) || status->work->position_is_lost);
  if (status->work->position_is_lost != is_lost)
    swarf_work_state_edit (&status->work)->position_is_lost = is_lost;
  if (!is_same_machine) {
    status->machine_position = (SwarfPoint){ 0 };
    status->restart = (SwarfRestart){ 0 };
  }
  status->homed_axes = 0;
  swarf_machine_reset_handwheel (self);
  place_rig (self);
  warn_of_profile (self);
  return TRUE;
}

static gboolean on_disconnect (SwarfMachine *self, SwarfRequest *request, GError **error) {
  swarf_machine_close_rig (self);
  return TRUE;
}

static gboolean on_reset (SwarfMachine *self, SwarfRequest *request, GError **error) {
  self->status.heat.fault = NULL;
  g_clear_pointer (&self->status.alarm, g_free);
  if (self->is_ready)
    return TRUE;
  self->rig->device->class->reset (self->rig->device);
  self->was_reset = TRUE;
  return TRUE;
}

static gboolean on_confirm_position (SwarfMachine *self, SwarfRequest *request, GError **error) {
  swarf_status_find_position (&self->status, SWARF_ALL_AXES);
  return TRUE;
}

static gboolean on_home_here (SwarfMachine *self, SwarfRequest *request, GError **error) {
  swarf_homer_declare (self->rig, &self->status, request->axes != 0 ? request->axes : SWARF_ALL_AXES);
  return TRUE;
}

static gboolean on_home (SwarfMachine *self, SwarfRequest *request, GError **error) {
  guint axes = request->axes != 0 ? request->axes & SWARF_ALL_AXES : SWARF_ALL_AXES;
  if (axes != 0 && (axes & swarf_profile_get_switched_axes (self->status.profile)) == 0)
    return swarf_fail (error, SWARF_ERROR_REFUSED,
                       _ ("%c has no home switch. Home it by hand, or confirm the position"),
                       SWARF_AXIS_LETTERS[g_bit_nth_lsf (axes, -1)]);
  g_autoptr (SwarfSource) macro = NULL;
  if (!swarf_hooks_find_homing (self->status.profile, axes, &macro, error))
    return FALSE;
  if (macro != NULL) {
    swarf_machine_run_hook (self, SWARF_HOOK_HOMING, macro);
    return TRUE;
  }
  if (!swarf_guard_check_drives (self->status.switches.drives_are_off, error) ||
      !swarf_guard_check_clamp (self->status.work->clamp.is_on,
                                axes & swarf_profile_get_switched_axes (self->status.profile), error))
    return FALSE;
  self->homer = swarf_homer_new (self->rig, &self->status, axes);
  self->status.outcome = SWARF_OUTCOME_NONE;
  return TRUE;
}

static gboolean on_motor_test (SwarfMachine *self, SwarfRequest *request, GError **error) {
  if (!swarf_guard_check_drives (self->status.switches.drives_are_off, error) ||
      !swarf_guard_check_clamp (self->status.work->clamp.is_on, 1U << request->motor_test.axis, error))
    return FALSE;
  self->homer = swarf_homer_new_test (self->rig, &self->status, &request->motor_test, error);
  if (self->homer != NULL)
    self->status.outcome = SWARF_OUTCOME_NONE;
  return self->homer != NULL;
}

static gboolean on_card_task (SwarfMachine *self, SwarfRequest *request, GError **error) {
  if (swarf_device_info_find_task (&self->status.device, request->task.id) == NULL)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("This device has no task called “%s”"), request->task.id);
  self->task =
      (SwarfTask){ g_strdup (request->task.id), g_strdup (request->task.argument != NULL ? request->task.argument : ""),
                   .start = self->rig->device->status.position };
  self->status.is_mdi = TRUE;
  self->status.outcome = SWARF_OUTCOME_NONE;
  return TRUE;
}

static void start (SwarfMachine *self, const SwarfJob *job) {
  swarf_machine_borrow (self);
  if (self->recess != NULL) {
    swarf_recess_type (self->recess, job);
    return;
  }
  self->typed_modes = self->status.modes;
  self->run = swarf_run_new (job, SWARF_RUN_MAIN, self->rig, &self->status, &self->messages);
}

static gboolean on_run (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfJob job = swarf_status_make_job (&self->status, request->program.source, request->program.dialect);
  job.restart = request->program.restart;
  start (self, &job);
  return TRUE;
}

/* In a hold, too, a line means what it would have meant before the job. */
static gboolean on_mdi (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfJob job = swarf_status_make_job (&self->status, request->program.source, request->program.dialect);
  job.is_mdi = TRUE;
  job.block_delete = FALSE;
  job.modes = self->run != NULL ? self->typed_modes : self->status.modes;
  job.modes.spindle = self->status.modes.spindle;
  job.modes.coolant = self->status.modes.coolant;
  start (self, &job);
  return TRUE;
}

static void play (SwarfMachine *self, const char *name, GArray *script) {
  g_autoptr (SwarfSource) source = swarf_source_new (name, "");
  SwarfJob job = swarf_status_make_script (&self->status, source, script);
  start (self, &job);
}

static gboolean on_park (SwarfMachine *self, SwarfRequest *request, GError **error) {
  g_autoptr (GArray) script = swarf_machine_dup_parking (self, request->park);
  play (self, _ ("Park"), script);
  return TRUE;
}

static gboolean on_outline (SwarfMachine *self, SwarfRequest *request, GError **error) {
  if (!(request->outline.speed_mm_s > 0.0))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("A jog needs a speed above zero"));
  g_autoptr (GArray) script = swarf_ops_new ();
  swarf_ops_add_outline (script, self->status.machine_position, &request->outline.min, &request->outline.max,
                         request->outline.speed_mm_s);
  play (self, _ ("Outline"), script);
  return TRUE;
}

static gboolean on_reply (SwarfMachine *self, SwarfRequest *request, GError **error) {
  if (request->reply.dialog != self->status.n_dialogs)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("That answer is to an earlier question"));
  for (guint i = 0; i < SWARF_MAX_DIALOG_FIELDS; i++)
    if (!isfinite (request->reply.values[i]))
      return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Each field needs a number"));
  swarf_run_reply (swarf_machine_get_active_run (self), request->reply.is_ok, request->reply.values);
  return TRUE;
}

static gboolean on_stop (SwarfMachine *self, SwarfRequest *request, GError **error) {
  self->status.service.pumping_s = 0.0;
  swarf_heat_switch_off (&self->status.heat);
  self->wants_lift = self->press_is_live = FALSE;
  self->status.run_press = 0;
  swarf_machine_disarm_handwheel (self);
  if (self->jog != NULL)
    swarf_jog_brake (self->jog);
  if (self->recess != NULL) {
    swarf_recess_stop (self->recess);
    return TRUE;
  }
  if (self->run != NULL) {
    swarf_run_stop (self->run);
    return TRUE;
  }
  if (self->homer != NULL) {
    swarf_homer_stop (self->homer);
  } else if (self->task.id != NULL && self->task.has_begun && !self->status.is_stopping) {
    swarf_rig_abort (self->rig);
  }
  self->status.is_stopping = self->jog != NULL || self->homer != NULL || self->task.id != NULL;
  if (self->is_ready)
    swarf_rig_switch_off (self->rig, self->status.work->clamp.outputs);
  return TRUE;
}

static gboolean on_hold (SwarfMachine *self, SwarfRequest *request, GError **error) {
  if (self->run == NULL)
    return on_stop (self, request, error);
  if (self->recess != NULL) {
    swarf_recess_hold (self->recess);
    return TRUE;
  }
  swarf_run_set_hold (self->run, TRUE);
  self->wants_lift = swarf_recess_has_habits (self->status.profile) && !self->status.is_mdi && !self->is_parking;
  return TRUE;
}

/* The planner is far ahead of a job that was held at speed, so for a single step it must start afresh. */
static gboolean on_resume (SwarfMachine *self, SwarfRequest *request, GError **error) {
  const SwarfStatus *status = &self->status;
  gboolean needs_new_plan =
      status->options[SWARF_OPTION_SINGLE_STEP] && status->pause == SWARF_PAUSE_HOLD && !status->is_mdi;
  if (needs_new_plan && status->is_lent)
    swarf_machine_borrow (self);
  else if (needs_new_plan && self->recess == NULL && !self->rig->device->status.at_rest)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("A step cannot be made until the machine stands still"));
  self->wants_lift = FALSE;
  if (self->recess != NULL)
    return swarf_recess_resume (self->recess, error);
  swarf_run_set_hold (self->run, FALSE);
  return TRUE;
}

static gboolean on_reverse (SwarfMachine *self, SwarfRequest *request, GError **error) {
  swarf_machine_borrow (self);
  return swarf_recess_reverse (self->recess, error);
}

static gboolean on_option (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfStatus *status = &self->status;
  g_return_val_if_fail (request->option.which < SWARF_N_OPTIONS, TRUE);
  gboolean begins_steps = request->option.which == SWARF_OPTION_SINGLE_STEP && request->option.is_on &&
                          !status->options[SWARF_OPTION_SINGLE_STEP];
  status->options[request->option.which] = request->option.is_on;
  if (begins_steps && status->state == SWARF_STATE_RUNNING && !status->is_mdi && !status->is_stopping &&
      self->recess == NULL)
    swarf_run_set_hold (self->run, TRUE);
  return TRUE;
}

static gboolean on_spindle_override (SwarfMachine *self, SwarfRequest *request, GError **error) {
  if (!(request->factor >= SWARF_MIN_SPINDLE_OVERRIDE && request->factor <= SWARF_MAX_SPINDLE_OVERRIDE))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The spindle override must be from %d to %d%%"),
                       (int)(100 * SWARF_MIN_SPINDLE_OVERRIDE), (int)(100 * SWARF_MAX_SPINDLE_OVERRIDE));
  self->status.spindle_override = request->factor;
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
  if (op.spindle.direction != SWARF_SPINDLE_OFF && !swarf_safety_check_door (&self->status.safety, error))
    return FALSE;
  swarf_machine_borrow (self);
  self->status.modes.spindle = op.spindle;
  swarf_rig_set_outputs (self->rig, (SwarfOutputs){ op.spindle, self->rig->outputs.coolant });
  return TRUE;
}

static gboolean on_coolant (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfOp op = { SWARF_OP_COOLANT, .coolant = request->coolant };
  if (!swarf_guard_check_abilities (&op, ~self->status.device.abilities, error))
    return FALSE;
  if (self->recess != NULL)
    swarf_recess_keep_coolant (self->recess, op.coolant);
  swarf_rig_set_outputs (self->rig, (SwarfOutputs){ self->rig->outputs.spindle, op.coolant });
  return TRUE;
}

static void take_work (SwarfMachine *self, SwarfWorkState *work) {
  SwarfDiagnostic *remark = swarf_history_dup_remark (self->status.work, work, self->status.profile);
  if (remark != NULL)
    g_queue_push_tail (&self->messages, remark);
  swarf_machine_borrow (self);
  swarf_work_state_unref (self->status.work);
  self->status.work = swarf_work_state_ref (work);
}

static gboolean on_touch_off (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfStatus *status = &self->status;
  SwarfAxis axis = request->touch_off.axis;
  g_return_val_if_fail (axis < SWARF_N_AXES, TRUE);
  if (!swarf_profile_check_axis (status->profile, axis, SWARF_ERROR_USAGE, error))
    return FALSE;
  if (!(fabs (request->touch_off.value) <= 1e9))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("That position is too large"));
  g_autoptr (SwarfWorkState) work = swarf_work_state_ref (status->work);
  swarf_work_state_touch_off (swarf_work_state_edit (&work), status->work->active_system, &status->machine_position,
                              axis, request->touch_off.value);
  swarf_history_record (&self->history, status->work, work);
  take_work (self, work);
  return TRUE;
}

static gboolean on_edit_work (SwarfMachine *self, SwarfRequest *request, GError **error) {
  g_autoptr (SwarfWorkState) work = swarf_work_state_ref (self->status.work);
  if (!request->edit.apply (swarf_work_state_edit (&work), &self->status.machine_position, request->edit.data, error))
    return FALSE;
  swarf_history_record (&self->history, self->status.work, work);
  take_work (self, work);
  return TRUE;
}

static gboolean on_undo (SwarfMachine *self, SwarfRequest *request, GError **error) {
  g_autoptr (SwarfWorkState) work = swarf_history_undo (&self->history, self->status.work, error);
  if (work == NULL)
    return FALSE;
  swarf_machine_post (self, SWARF_SEVERITY_INFO, _ ("The change to %s is undone"), self->status.undoable);
  take_work (self, work);
  return TRUE;
}

static gboolean (*const handlers[]) (SwarfMachine *self, SwarfRequest *request, GError **error) = {
  [SWARF_REQUEST_CONNECT] = on_connect,
  [SWARF_REQUEST_DISCONNECT] = on_disconnect,
  [SWARF_REQUEST_RESET] = on_reset,
  [SWARF_REQUEST_CONFIRM_POSITION] = on_confirm_position,
  [SWARF_REQUEST_HOME_HERE] = on_home_here,
  [SWARF_REQUEST_SWITCH_ON] = swarf_machine_on_switch_on,
  [SWARF_REQUEST_SWITCH_OFF] = swarf_machine_on_switch_off,
  [SWARF_REQUEST_DRIVES] = swarf_machine_on_drives,
  [SWARF_REQUEST_OUTPUT] = swarf_machine_on_output,
  [SWARF_REQUEST_HEAT] = swarf_machine_on_heat,
  [SWARF_REQUEST_TOOL_AREA_GUARD] = swarf_machine_on_tool_area_guard,
  [SWARF_REQUEST_HANDWHEEL] = swarf_machine_on_handwheel,
  [SWARF_REQUEST_HANDWHEEL_GEAR] = swarf_machine_on_handwheel_gear,
  [SWARF_REQUEST_HANDWHEEL_MODE] = swarf_machine_on_handwheel_mode,
  [SWARF_REQUEST_SHIFT] = swarf_machine_on_shift,
  [SWARF_REQUEST_CLEAR_SHIFT] = swarf_machine_on_clear_shift,
  [SWARF_REQUEST_MOTOR_STEP] = swarf_machine_on_motor_step,
  [SWARF_REQUEST_JOG] = swarf_machine_on_jog,
  [SWARF_REQUEST_JOG_STEP] = swarf_machine_on_jog_step,
  [SWARF_REQUEST_JOG_END] = swarf_machine_on_jog_end,
  [SWARF_REQUEST_RUN] = on_run,
  [SWARF_REQUEST_MDI] = on_mdi,
  [SWARF_REQUEST_HOLD] = on_hold,
  [SWARF_REQUEST_RESUME] = on_resume,
  [SWARF_REQUEST_STOP] = on_stop,
  [SWARF_REQUEST_FEED_OVERRIDE] = on_feed_override,
  [SWARF_REQUEST_RAPID_OVERRIDE] = on_rapid_override,
  [SWARF_REQUEST_SPINDLE] = on_spindle,
  [SWARF_REQUEST_COOLANT] = on_coolant,
  [SWARF_REQUEST_TOUCH_OFF] = on_touch_off,
  [SWARF_REQUEST_REPLY] = on_reply,
  [SWARF_REQUEST_HOME] = on_home,
  [SWARF_REQUEST_SERVICE] = swarf_machine_on_service,
  [SWARF_REQUEST_MOTOR_TEST] = on_motor_test,
  [SWARF_REQUEST_CARD_TASK] = on_card_task,
  [SWARF_REQUEST_REVERSE] = on_reverse,
  [SWARF_REQUEST_OPTION] = on_option,
  [SWARF_REQUEST_SPINDLE_OVERRIDE] = on_spindle_override,
  [SWARF_REQUEST_PARK] = on_park,
  [SWARF_REQUEST_OUTLINE] = on_outline,
  [SWARF_REQUEST_EDIT_WORK] = on_edit_work,
  [SWARF_REQUEST_UNDO] = on_undo,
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

void swarf_machine_take (SwarfMachine *self, const SwarfRequest *request) {
  SwarfRequest owned = *request;
  g_autoptr (GError) error = NULL;
  if (!is_spent_press (self, request) && swarf_status_accepts (&self->status, request->kind, &error) &&
      handlers[request->kind](self, &owned, &error))
    swarf_machine_pass_door (self, request->kind);
  if (error != NULL)
    swarf_machine_post (self, SWARF_SEVERITY_ERROR, "%s", error->message);
  swarf_request_clear (&owned);
  swarf_machine_update_status (self);
}

void swarf_machine_request (SwarfMachine *self, const SwarfRequest *request) {
  swarf_machine_take (self, request);
  self->status.n_requests++;
}
