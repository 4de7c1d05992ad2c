#include "core/machine/swarf-attendants.h"
#include "core/machine/swarf-machine-private.h"

#include <glib/gi18n-lib.h>

#include "core/gcode/swarf-hooks.h"
#include "core/path/swarf-withdrawal.h"

/* How long a device that is being closed has to show that its outputs are off. */
#define CLOSING_US 1000000

void swarf_machine_post (SwarfMachine *self, SwarfSeverity severity, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_queue_push_tail (&self->messages, swarf_diagnostic_new (severity, (SwarfPlace){ 0 }, text));
}

static void set_text (char **field, const char *text) {
  if (g_strcmp0 (*field, text) == 0)
    return;
  g_clear_pointer (field, g_ref_string_release);
  *field = text != NULL ? g_ref_string_new (text) : NULL;
}

SwarfRun *swarf_machine_get_active_run (const SwarfMachine *self) {
  SwarfRun *aside = self->recess != NULL ? swarf_recess_get_aside (self->recess) : NULL;
  return aside != NULL ? aside : self->run;
}

void swarf_machine_borrow (SwarfMachine *self) {
  if (self->run != NULL && self->recess == NULL)
    self->recess = swarf_recess_new (self->run, self->rig, &self->status, &self->messages);
}

GArray *swarf_machine_dup_parking (const SwarfMachine *self, SwarfPark park) {
  const SwarfWorkState *work = self->status.work;
  GArray *script = swarf_ops_new ();
  SwarfSlant slant = swarf_slant_from_work (self->status.profile, work);
  SwarfPoint position = self->status.machine_position;
  swarf_ops_add_withdrawal (script, &slant, &position);
  swarf_ops_add_parking (script, self->status.profile, position,
                         park == SWARF_PARK_G30 ? &work->g30_position : &work->g28_position);
  return script;
}

void swarf_machine_run_hook (SwarfMachine *self, SwarfHook hook, SwarfSource *source) {
  SwarfJob job = swarf_status_make_job (&self->status, source, SWARF_DIALECT_EDING);
  job.is_mdi = TRUE;
  job.doubted_axes = hook == SWARF_HOOK_RESET ? SWARF_ALL_AXES : self->status.doubted_axes;
  self->hook = hook;
  self->typed_modes = self->status.modes;
  self->run = swarf_run_new (&job, SWARF_RUN_MAIN, self->rig, &self->status, &self->messages);
}

static gboolean is_holding (const SwarfMachine *self) {
  return !self->status.is_stopping &&
         (self->recess != NULL ? swarf_recess_is_holding (self->recess) : swarf_run_is_held (self->run));
}

static gboolean is_lent (const SwarfMachine *self) {
  if (self->status.state != SWARF_STATE_HOLDING || self->wants_lift || self->is_parking)
    return FALSE;
  return self->recess != NULL ? self->status.aside == SWARF_ASIDE_NONE : swarf_run_can_step_aside (self->run);
}

static SwarfState get_state (const SwarfMachine *self) {
  if (self->status.alarm != NULL)
    return SWARF_STATE_ALARM;
  if (self->jog != NULL)
    return SWARF_STATE_JOGGING;
  if (self->run != NULL && is_holding (self))
    return SWARF_STATE_HOLDING;
  if (self->run != NULL)
    return self->hook == SWARF_HOOK_HOMING ? SWARF_STATE_HOMING : SWARF_STATE_RUNNING;
  if (self->task.id != NULL)
    return SWARF_STATE_RUNNING;
  if (self->homer != NULL)
    return SWARF_STATE_HOMING;
  return self->is_ready && !self->status.is_switched_off ? SWARF_STATE_IDLE : SWARF_STATE_OFF;
}

static void keep_journal (SwarfMachine *self) {
  const SwarfJob *job = self->run != NULL ? swarf_run_get_job (self->run) : NULL;
  if (job == NULL || job->is_mdi)
    swarf_journal_end_job (self->journal, &self->status.restart, self->status.work, self->status.alarm != NULL);
  else if (!self->status.is_checking)
    swarf_journal_follow (self->journal, job, &self->status.restart, self->status.work);
  g_autoptr (GError) error = swarf_journal_pop_error (self->journal);
  if (error != NULL)
    swarf_machine_post (self, SWARF_SEVERITY_WARNING,
                        _ ("The journal cannot be kept, so this job could not be taken up after a crash: %s"),
                        error->message);
}

void swarf_machine_update_status (SwarfMachine *self) {
  SwarfStatus *status = &self->status;
  const SwarfRig *rig = self->rig;
  status->state = get_state (self);
  status->is_lent = is_lent (self);
  status->undoable = swarf_history_get_latest (&self->history);
  status->has_device = rig != NULL;
  status->is_linked = self->is_ready;
  status->outputs = rig != NULL ? swarf_rig_get_outputs (rig) : (SwarfOutputs){ 0 };
  status->measures_spindle = rig != NULL && swarf_speed_watch_has_sensor (&rig->speed_watch);
  status->measured_rpm = status->measures_spindle ? swarf_speed_watch_get_rpm (&rig->speed_watch) : 0.0;
  status->switches = rig != NULL ? rig->switchboard.sent : (SwarfSwitches){ 0 };
  status->inputs = rig != NULL ? rig->device->status.inputs : (SwarfInputs){ 0 };
  status->encoder_motors = rig != NULL ? rig->device->status.encoder_motors : 0;
  status->encoders = rig != NULL ? rig->device->status.encoders : (SwarfSteps){ 0 };
  set_text (&status->identity, rig != NULL ? rig->device->status.identity : NULL);
  status->speed_mm_s = rig != NULL ? rig->speed_mm_s : 0.0;
  status->modes.spindle.direction = status->outputs.spindle.direction;
  status->modes.coolant = status->outputs.coolant;
  /* With no link, the last known position stays on show. */
  if (rig != NULL && self->is_ready)
    status->machine_position = swarf_rig_get_axes (rig);
  status->work_position = swarf_work_state_to_work (status->work, &status->machine_position);
  if (self->journal != NULL)
    keep_journal (self);
}

/* Ends of things */

static void end_run (SwarfMachine *self, SwarfOutcome outcome) {
  g_clear_pointer (&self->recess, swarf_recess_free);
  g_clear_pointer (&self->run, swarf_run_free);
  self->status.outcome = outcome;
  self->status.is_stopping = self->wants_lift = self->is_parking = FALSE;
  self->typed_modes.restraints.home_is_estop = self->status.modes.restraints.home_is_estop;
  /* A job's inches or G91 must not change the meaning of what the operator types next. */
  if (!self->status.is_mdi || self->hook != SWARF_HOOK_NONE)
    self->status.modes = self->typed_modes;
  self->hook = SWARF_HOOK_NONE;
}

static void end_jog (SwarfMachine *self) {
  swarf_machine_settle_jog (self);
  g_clear_pointer (&self->jog, swarf_jog_free);
  self->press_is_live = FALSE;
  self->status.is_stopping &= self->run != NULL;
}

void swarf_machine_end_press (SwarfMachine *self) {
  if (self->press_is_live)
    swarf_jog_brake (self->jog);
  self->press_is_live = FALSE;
}

static void end_homing (SwarfMachine *self, SwarfOutcome outcome) {
  g_clear_pointer (&self->homer, swarf_homer_free);
  self->status.outcome = outcome;
  self->status.is_stopping = FALSE;
}

static void end_task (SwarfMachine *self, SwarfOutcome outcome, const char *answer) {
  g_clear_pointer (&self->task.id, g_free);
  g_clear_pointer (&self->task.argument, g_free);
  set_text (&self->status.answer, answer);
  self->status.n_answers++;
  self->status.outcome = outcome;
  self->status.is_stopping = FALSE;
}

static void raise_alarm (SwarfMachine *self, const char *cause) {
  self->status.alarm = g_strdup (cause);
  SwarfPlace place = self->run != NULL ? self->status.place : (SwarfPlace){ 0 };
  g_queue_push_tail (&self->messages, swarf_diagnostic_new (SWARF_SEVERITY_ERROR, place, cause));
  if (self->run != NULL)
    end_run (self, SWARF_OUTCOME_FAILED);
  if (self->homer != NULL)
    end_homing (self, SWARF_OUTCOME_FAILED);
  if (self->task.id != NULL)
    end_task (self, SWARF_OUTCOME_FAILED, cause);
  end_jog (self);
  swarf_rig_abort (self->rig);
  if (self->is_ready)
    swarf_status_lose_position (&self->status, SWARF_ALL_AXES);
  self->is_ready = self->status.position_trusted = FALSE;
}

void swarf_machine_close_rig (SwarfMachine *self) {
  SwarfRig *rig = g_steal_pointer (&self->rig);
  swarf_machine_close_heat (self);
  if (rig != NULL && rig->device->status.link != SWARF_LINK_CONNECTING) {
    swarf_switchboard_switch_off (&rig->switchboard, TRUE);
    swarf_switchboard_send_own (&rig->switchboard, &(SwarfSwitches){ 0 });
    swarf_rig_set_outputs (rig, (SwarfOutputs){ 0 });
    self->closing_rig = rig;
    self->closing_until_us = self->now_us + CLOSING_US;
  } else if (rig != NULL) {
    swarf_rig_free (rig);
  }
  g_clear_pointer (&self->status.alarm, g_free);
  self->was_reset = self->is_ready = self->status.position_trusted = FALSE;
}

/* Ticks */

static void tick_closing_rig (SwarfMachine *self) {
  SwarfRig *rig = self->closing_rig;
  swarf_rig_poll (rig, self->now_us);
  if (swarf_rig_is_settled (rig) || self->now_us >= self->closing_until_us)
    g_clear_pointer (&self->closing_rig, swarf_rig_free);
}

/* The job's place and progress stay on show, and it has finished only when it is parked. */
static void begin_parking (SwarfMachine *self) {
  g_autoptr (SwarfSource) source = swarf_source_ref (swarf_run_get_job (self->run)->source);
  g_autoptr (GArray) script = swarf_machine_dup_parking (self, self->status.profile->job.park);
  SwarfJob job = swarf_status_make_script (&self->status, source, script);
  swarf_run_free (self->run);
  self->run = swarf_run_new (&job, SWARF_RUN_ASIDE, self->rig, &self->status, &self->messages);
  self->is_parking = TRUE;
}

static gboolean wants_parking (const SwarfMachine *self) {
  return self->status.profile->job.park != SWARF_PARK_NONE && !self->status.is_mdi && !self->is_parking &&
         !self->status.is_stopping && !self->status.modes.leaves_outputs_on;
}

static void tick_run (SwarfMachine *self, double time_s) {
  SwarfOutcome outcome = swarf_run_tick (self->run, time_s);
  if (outcome == SWARF_OUTCOME_FINISHED && !swarf_rig_has_arrived (self->rig)) {
    raise_alarm (self, _ ("The motors did not end where they were sent. Check the position, then reset"));
  } else if (outcome == SWARF_OUTCOME_FINISHED && wants_parking (self)) {
    begin_parking (self);
  } else if (outcome != SWARF_OUTCOME_NONE) {
    end_run (self, outcome);
  } else if (self->wants_lift && swarf_run_can_step_aside (self->run)) {
    self->wants_lift = FALSE;
    swarf_machine_borrow (self);
    swarf_recess_lift (self->recess);
  }
}

static void tick_recess (SwarfMachine *self, double time_s) {
  SwarfRecessState state = swarf_recess_tick (self->recess, time_s);
  if (state == SWARF_RECESS_REPLACED) {
    swarf_run_free (self->run);
    self->run = swarf_recess_steal_run (self->recess);
  }
  if (state != SWARF_RECESS_GOES_ON)
    g_clear_pointer (&self->recess, swarf_recess_free);
}

static void follow_spindle_override (SwarfMachine *self) {
  gboolean is_fixed =
      self->run != NULL && (self->status.modes.ignores_speed_override || swarf_run_has_threads (self->run) ||
                            swarf_run_has_threads (swarf_machine_get_active_run (self)));
  swarf_rig_set_spindle_factor (self->rig, is_fixed ? 1.0 : self->status.spindle_override);
}

static void tick_jog (SwarfMachine *self) {
  if (self->now_us > self->lease_until_us)
    swarf_machine_end_press (self);
  if (!swarf_jog_tick (self->jog))
    end_jog (self);
}

static void tick_homing (SwarfMachine *self) {
  SwarfOutcome outcome = swarf_homer_tick (self->homer);
  guint doubted = self->status.doubted_axes & ~swarf_profile_get_switched_axes (self->status.profile);
  if (outcome == SWARF_OUTCOME_FAILED)
    swarf_machine_post (self, SWARF_SEVERITY_ERROR, "%s", swarf_homer_get_failure (self->homer));
  else if (outcome == SWARF_OUTCOME_FINISHED && doubted != 0)
    swarf_machine_post (self, SWARF_SEVERITY_WARNING,
                        _ ("%c has no home switch. Home it by hand, or confirm the position"),
                        SWARF_AXIS_LETTERS[g_bit_nth_lsf (doubted, -1)]);
  if (outcome != SWARF_OUTCOME_NONE)
    end_homing (self, outcome);
}

static void tick_task (SwarfMachine *self) {
  SwarfDevice *device = self->rig->device;
  SwarfTask *task = &self->task;
  if (!swarf_rig_is_settled (self->rig))
    return;
  if (!task->has_begun && !self->status.is_stopping) {
    task->has_begun = TRUE;
    swarf_device_set_answer (device, TRUE, "");
    device->class->start_task (device, task->id, task->argument);
    return;
  }
  /* A card's counts change alike whether its motors have moved or it was told to count from elsewhere. */
  if (device->status.was_restarted || memcmp (&task->start, &device->status.position, sizeof task->start) != 0) {
    device->status.was_restarted = FALSE;
    swarf_status_lose_position (&self->status, SWARF_ALL_AXES);
    swarf_machine_post (self, SWARF_SEVERITY_WARNING,
                        _ ("The card’s position has changed outside Swarf’s control. Home the machine, or confirm it"));
  }
  self->status.device = swarf_rig_get_info (self->rig);
  if (self->status.is_stopping)
    end_task (self, SWARF_OUTCOME_STOPPED, "");
  else
    end_task (self, device->status.task_has_failed ? SWARF_OUTCOME_FAILED : SWARF_OUTCOME_FINISHED,
              device->status.answer);
}

/* The motors are most likely where they were last seen, but only the operator can tell. */
static void take_restart (SwarfMachine *self) {
  SwarfStatus *status = &self->status;
  self->rig->device->status.was_restarted = FALSE;
  swarf_rig_set_position (self->rig, &status->machine_position);
  swarf_status_store_zeros (status, &self->rig->joints.zero);
  if (swarf_point_equal (&status->machine_position, &(SwarfPoint){ 0 }) && !swarf_work_state_has_places (status->work))
    return;
  swarf_status_lose_position (status, SWARF_ALL_AXES);
  swarf_machine_post (
      self, SWARF_SEVERITY_WARNING,
      _ ("The card has been switched off, so the position shown is a guess. Home the machine, or check your zeros"));
}

static void run_reset_hook (SwarfMachine *self) {
  g_autoptr (SwarfSource) source = NULL;
  g_autoptr (GError) error = NULL;
  if (!swarf_hooks_find (self->status.profile, "user_reset", &source, &error))
    swarf_machine_post (self, SWARF_SEVERITY_WARNING, "%s", error->message);
  else if (source != NULL)
    swarf_machine_run_hook (self, SWARF_HOOK_RESET, source);
}

static void become_ready (SwarfMachine *self) {
  if (self->rig->device->status.was_restarted)
    take_restart (self);
  self->is_ready = TRUE;
  self->status.device = swarf_rig_get_info (self->rig);
  self->status.position_trusted = !self->status.profile->homing_required && !self->status.work->position_is_lost;
  self->status.doubted_axes = self->status.position_trusted ? 0 : swarf_profile_get_axes (self->status.profile);
  swarf_machine_open_panel (self);
  swarf_machine_open_signals (self);
  if (self->was_reset && !self->status.is_switched_off)
    run_reset_hook (self);
  self->was_reset = FALSE;
}

static void take_notices (SwarfMachine *self) {
  for (char *notice; (notice = g_queue_pop_head (&self->rig->device->status.notices)) != NULL; g_free (notice))
    swarf_machine_post (self, SWARF_SEVERITY_WARNING, "%s", notice);
}

static void tick_rig (SwarfMachine *self, double time_s) {
  const SwarfDeviceStatus *device = &self->rig->device->status;
  swarf_rig_poll (self->rig, self->now_us);
  take_notices (self);
  if (self->status.alarm != NULL)
    return;
  if (self->task.id == NULL && self->homer == NULL)
    follow_spindle_override (self);
  g_autofree char *collision = swarf_machine_watch_switches (self);
  if (device->link == SWARF_LINK_FAULT) {
    raise_alarm (self, device->fault);
  } else if (collision != NULL) {
    self->status.modes.restraints.home_is_estop = FALSE;
    raise_alarm (self, collision);
  } else if (self->status.modes.restraints.home_is_estop && device->inputs.home_switches != 0 &&
             !self->rig->device->is_homing) {
    /* The guard has done its work. Left on, it would let no reset or jog take the machine off the switch. */
    self->status.modes.restraints.home_is_estop = FALSE;
    raise_alarm (self, _ ("A home switch has closed while HomeIsEstop was on. It is off now: reset, and jog clear"));
  } else if (self->jog != NULL) {
    tick_jog (self);
  } else if (self->recess != NULL) {
    tick_recess (self, time_s);
  } else if (self->run != NULL) {
    tick_run (self, time_s);
  } else if (self->homer != NULL) {
    tick_homing (self);
  } else if (self->task.id != NULL) {
    tick_task (self);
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
  const char *danger = swarf_machine_watch_safety (self);
  if (danger != NULL)
    raise_alarm (self, danger);
  swarf_machine_update_status (self);
  swarf_machine_tick_power (self);
  swarf_machine_tick_panel (self);
  swarf_machine_tick_handwheel (self);
  swarf_attendants_tick (self, time_s);
}

SwarfMachine *swarf_machine_new (void) {
  SwarfMachine *self = g_new0 (SwarfMachine, 1);
  self->status.profile = swarf_profile_new ();
  self->status.work = swarf_work_state_new ();
  self->status.traffic = swarf_traffic_new ();
  self->status.feed_override = self->status.rapid_override = self->status.spindle_override = 1.0;
  self->status.options[SWARF_OPTION_OPTIONAL_STOP] = TRUE;
  swarf_machine_reset_handwheel (self);
  return self;
}

void swarf_machine_free (SwarfMachine *self) {
  g_clear_pointer (&self->recess, swarf_recess_free);
  g_clear_pointer (&self->run, swarf_run_free);
  g_clear_pointer (&self->jog, swarf_jog_free);
  g_clear_pointer (&self->homer, swarf_homer_free);
  g_free (self->task.id);
  g_free (self->task.argument);
  g_clear_pointer (&self->rig, swarf_rig_free);
  g_clear_pointer (&self->closing_rig, swarf_rig_free);
  g_clear_pointer (&self->journal, swarf_journal_unref);
  swarf_machine_open_logbook (self, NULL);
  swarf_machine_close_heat (self);
  g_queue_clear_full (&self->messages, (GDestroyNotify)swarf_diagnostic_free);
  swarf_history_clear (&self->history);
  swarf_status_clear (&self->status);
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
