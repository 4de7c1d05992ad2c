#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/machine/swarf-pass.h"
#include "core/machine/swarf-run-private.h"
#include "core/profile/swarf-spindle-speed.h"

/* What one tick may do. Each is a millisecond or so of work. */
#define MAX_BLOCKS_PER_TICK 2048
#define MAX_FEEDS_PER_TICK 256
/* A loop that only prints must not fill the memory while the device is busy with the move before it. */
#define MAX_MARKS 65536
#define PACE_STEPS 200.0
#define MAX_PACE 3.0

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfRun *self = (SwarfRun *)sink;
  if (self->phase == SWARF_PHASE_CHECKING) {
    swarf_progress_count (&self->progress, self->job.profile, op);
    if (!self->job.is_mdi)
      self->job.modes.vacuum_sections |= swarf_op_find_vacuum_sections (op, self->job.profile);
    self->has_threads |= op->kind == SWARF_OP_MOVE && op->move.pitch_mm > 0.0;
  } else {
    swarf_progress_queue (&self->progress, self->job.profile, op);
    swarf_tape_push (&self->tape, op);
    if (self->role == SWARF_RUN_MAIN)
      swarf_glimpse_queue_take (&self->glimpses, self->pipeline, op);
  }
  return TRUE;
}

static void take_status (SwarfRun *self) {
  SwarfStatus *status = self->status;
  status->is_mdi = self->job.is_mdi;
  status->place = self->place;
  status->block = 0;
  status->progress = 0.0;
  status->time_left = (SwarfTimeLeft){ .moving_share = 1.0 };
  status->outcome = SWARF_OUTCOME_NONE;
}

SwarfRun *swarf_run_new (const SwarfJob *job, SwarfRunRole role, SwarfRig *rig, SwarfStatus *status, GQueue *messages) {
  SwarfRun *self = g_new (SwarfRun, 1);
  *self = (SwarfRun){ .sink = { push }, .role = role, .rig = rig, .status = status, .messages = messages };
  self->place = (SwarfPlace){ swarf_source_get_name (job->source), 0 };
  swarf_job_copy (&self->job, job);
  swarf_progress_init (&self->progress, &job->start);
  swarf_tape_init (&self->tape, &job->start, &rig->last_serial);
  if (job->restart.line != 0) {
    self->rehearsal = swarf_rehearsal_new (&self->job);
  } else {
    self->phase = SWARF_PHASE_CHECKING;
    self->pipeline = swarf_pipeline_new (&self->job, &self->sink);
  }
  g_autofree char *folder = swarf_profile_dup_data_folder (job->profile);
  self->scribe = swarf_scribe_new (folder);

  status->is_checking = TRUE;
  status->modes = job->modes;
  if (role == SWARF_RUN_MAIN) {
    take_status (self);
    status->elapsed_s = 0.0;
  }
  return self;
}

static void end_errand (SwarfRun *self) {
  g_clear_pointer (&self->errand, swarf_errand_free);
  g_clear_pointer (&self->status->dialog, swarf_question_unref);
  swarf_op_clear (&self->question);
  self->question = (SwarfOp){ 0 };
}

static void free_feeder (SwarfRun *self) {
  if (self->feeder != NULL)
    self->feeder->class->free (g_steal_pointer (&self->feeder));
}

void swarf_run_free (SwarfRun *self) {
  self->status->is_checking = self->status->waits_outside = FALSE;
  end_errand (self);
  swarf_scribe_free (self->scribe);
  g_queue_clear_full (&self->marks, g_free);
  free_feeder (self);
  swarf_tape_clear (&self->tape);
  swarf_glimpse_queue_clear (&self->glimpses);
  if (self->role == SWARF_RUN_MAIN)
    g_clear_pointer (&self->status->glimpse, swarf_glimpse_unref);
  g_clear_pointer (&self->rehearsal, swarf_rehearsal_free);
  g_clear_pointer (&self->pipeline, swarf_pipeline_free);
  swarf_progress_clear (&self->progress);
  swarf_job_clear (&self->job);
  g_free (self);
}

static void end (SwarfRun *self, SwarfOutcome outcome, gboolean keep_outputs) {
  if (outcome == SWARF_OUTCOME_FAILED && !self->write_has_failed && self->pipeline != NULL)
    g_queue_push_tail (self->messages, swarf_pipeline_dup_error (self->pipeline));
  if (outcome == SWARF_OUTCOME_FINISHED && self->role == SWARF_RUN_MAIN) {
    self->status->progress = 1.0;
    self->status->time_left = (SwarfTimeLeft){ 0 };
    if (!self->job.is_mdi)
      self->status->restart = (SwarfRestart){ .outset = self->status->restart.outset };
  }
  if (!keep_outputs)
    swarf_heat_switch_off (&self->status->heat);
  if (!keep_outputs && outcome == SWARF_OUTCOME_FINISHED) {
    swarf_switchboard_switch_off (&self->rig->switchboard, FALSE);
    swarf_rig_set_outputs (self->rig, (SwarfOutputs){ 0 });
  } else if (!keep_outputs) {
    swarf_rig_switch_off (self->rig, self->status->work->clamp.outputs);
  }
  self->phase = SWARF_PHASE_ENDING;
  self->outcome = outcome;
}

static gboolean is_stopping (const SwarfRun *self) {
  return self->status->is_stopping || self->is_breaking_off;
}

static void end_stopped (SwarfRun *self) {
  end (self, self->write_has_failed ? SWARF_OUTCOME_FAILED : SWARF_OUTCOME_STOPPED, !self->status->is_stopping);
}

/* Checking */

static void refuse (SwarfRun *self, SwarfDiagnostic *error) {
  g_queue_push_tail (self->messages, error);
  end (self, SWARF_OUTCOME_FAILED, TRUE);
}

static void take_rehearsal (SwarfRun *self) {
  const SwarfEntry *entry = swarf_rehearsal_get_entry (self->rehearsal);
  if (self->role == SWARF_RUN_TAKEOVER && !swarf_work_state_places_alike (entry->work, self->status->work)) {
    refuse (self, swarf_diagnostic_new (SWARF_SEVERITY_ERROR, self->status->place,
                                        _ ("The job sets the offsets itself, and would undo the change made in this "
                                           "hold. Undo it, or stop the job")));
    return;
  }
  swarf_job_clear (&self->job);
  swarf_job_copy (&self->job, swarf_rehearsal_get_job (self->rehearsal));
  self->status->modes.restraints.acceleration = entry->modes.restraints.acceleration;
  self->pipeline = swarf_pipeline_new (&self->job, &self->sink);
  self->phase = SWARF_PHASE_CHECKING;
}

static void rehearse (SwarfRun *self) {
  SwarfStep step = SWARF_STEP_MORE;
  for (guint i = 0; i < MAX_BLOCKS_PER_TICK && step == SWARF_STEP_MORE; i++)
    step = swarf_rehearsal_step (self->rehearsal);
  if (is_stopping (self))
    end_stopped (self);
  else if (step == SWARF_STEP_FAILED)
    refuse (self, swarf_rehearsal_dup_error (self->rehearsal));
  else if (step == SWARF_STEP_DONE)
    take_rehearsal (self);
}

static void renew_feeder (SwarfRun *self) {
  SwarfRig *rig = self->rig;
  free_feeder (self);
  if (rig->device->info.intake != SWARF_INTAKE_TIMED)
    self->feeder = swarf_moves_feeder_new (rig);
  else if (swarf_speed_watch_has_sensor (&rig->speed_watch))
    self->feeder = swarf_thread_feeder_new (rig, &self->status->modes.restraints);
  else
    self->feeder = swarf_timed_feeder_new (rig, &self->status->modes.restraints);
  self->last_feed = SWARF_FEED_WORKED;
  self->is_in_pass = FALSE;
}

static void begin_step (SwarfRun *self) {
  self->is_stepping = self->status->options[SWARF_OPTION_SINGLE_STEP] && !self->job.is_mdi;
  self->step_block = 0;
}

static void note_outset (SwarfRun *self) {
  const SwarfJob *job = &self->job;
  self->status->restart = job->restart;
  SwarfOutset *outset = &self->status->restart.outset;
  SwarfTransforms transforms = swarf_transforms_from_work (job->work);
  if (job->restart.line == 0)
    *outset = (SwarfOutset){ TRUE,
                             swarf_source_hash (job->source),
                             { job->start, job->modes.spindle, job->modes.coolant },
                             transforms,
                             transforms };
  swarf_outset_follow_operator (outset, job->work);
}

static void begin_running (SwarfRun *self) {
  const SwarfDeviceInfo *device = &self->rig->device->info;
  self->job.run_mode = device->is_simulator ? SWARF_RUN_SIMULATOR : SWARF_RUN_CARD;
  swarf_pipeline_free (self->pipeline);
  self->pipeline = swarf_pipeline_new (&self->job, &self->sink);
  self->last_step = SWARF_STEP_MORE;
  self->rig->commanded = self->job.start;
  renew_feeder (self);
  begin_step (self);
  if (self->role == SWARF_RUN_TAKEOVER) {
    self->role = SWARF_RUN_MAIN;
    take_status (self);
  }
  if (!self->job.is_mdi)
    note_outset (self);
  /* A typed M11 must not light the first rapid of a job, or a way that Swarf makes up. */
  if (!self->job.is_mdi || self->job.script != NULL)
    swarf_switchboard_switch_off (&self->rig->switchboard, FALSE);
  self->phase = SWARF_PHASE_RUNNING;
  self->status->is_checking = FALSE;
}

static void check (SwarfRun *self) {
  for (guint i = 0; i < MAX_BLOCKS_PER_TICK && self->last_step == SWARF_STEP_MORE; i++)
    self->last_step = swarf_pipeline_step (self->pipeline);
  if (is_stopping (self))
    end_stopped (self);
  else if (self->last_step == SWARF_STEP_FAILED)
    end (self, SWARF_OUTCOME_FAILED, TRUE);
  else if (self->last_step == SWARF_STEP_DONE && swarf_rig_is_settled (self->rig))
    begin_running (self);
}

/* From the interpreter to the device */

static void add_mark (SwarfRun *self, const SwarfOp *op) {
  SwarfMark *mark = g_new (SwarfMark, 1);
  *mark = (SwarfMark){ self->sent_tag, op->block, swarf_op_needs_rest (op), op->kind == SWARF_OP_WRITE };
  g_queue_push_tail (&self->marks, mark);
}

static void feed_once (SwarfRun *self) {
  SwarfFeeder *feeder = self->feeder;
  guint64 last_tag = self->rig->last_tag;
  guint64 last_serial = feeder->block;
  SwarfOp event;
  self->last_feed = feeder->class->feed (feeder, &event);
  if (feeder->block != last_serial)
    add_mark (self, &(SwarfOp){ SWARF_OP_MOVE, .block = feeder->block });
  if (self->rig->last_tag != last_tag)
    self->sent_tag = self->rig->last_tag;
  if (self->last_feed == SWARF_FEED_EVENT) {
    add_mark (self, &event);
    self->waits_at_rest = swarf_op_needs_rest (&event);
    if (event.kind == SWARF_OP_SWITCH && event.switching.with_motion && !self->status->is_stopping)
      swarf_switchboard_switch (&self->rig->switchboard, &event.switching, event.block);
    swarf_op_clear (&event);
  }
  if (self->waits_at_rest || self->last_feed == SWARF_FEED_HELD || self->last_feed == SWARF_FEED_EMPTY)
    swarf_switchboard_rest (&self->rig->switchboard);
  self->wants_op |= self->last_feed == SWARF_FEED_HUNGRY || self->last_feed == SWARF_FEED_EMPTY;
}

static gboolean is_past_step (const SwarfRun *self, const SwarfOp *op) {
  return op != NULL && self->is_stepping && self->step_block != 0 && op->block != self->step_block &&
         !(self->is_in_pass && swarf_pass_goes_on_with (op));
}

/* The feeder only has to come to rest for a question. The errand does the rest. */
static void give_op (SwarfRun *self) {
  const SwarfOp *next = swarf_tape_peek (&self->tape);
  if (next->kind == SWARF_OP_MOVE || swarf_op_needs_rest (next))
    self->step_block = next->block;
  self->is_in_pass = swarf_speed_watch_has_sensor (&self->rig->speed_watch) && swarf_pass_goes_on_with (next) &&
                     (self->is_in_pass || next->kind == SWARF_OP_MOVE);
  SwarfOp op = swarf_tape_take (&self->tape);
  self->feeder->class->push (self->feeder,
                             swarf_op_is_question (&op) ? &(SwarfOp){ SWARF_OP_QUESTION, op.place, op.block } : &op);
  self->wants_op = FALSE;
}

/* Returns whether there is anything new for the feeder. If the interpreter has ended, or a whole tick's blocks have
 * given nothing, the feeder is told to stop at the end of what it has: it must not run dry at speed. */
static gboolean interpret (SwarfRun *self, guint *n_blocks) {
  gboolean has_whole_tick = *n_blocks == 0;
  for (; swarf_tape_peek (&self->tape) == NULL && self->last_step == SWARF_STEP_MORE && *n_blocks < MAX_BLOCKS_PER_TICK;
       ++*n_blocks)
    self->last_step = swarf_pipeline_step (self->pipeline);
  const SwarfOp *next = swarf_tape_peek (&self->tape);
  if (next != NULL && !is_past_step (self, next) && swarf_run_admits (self, next)) {
    give_op (self);
    return TRUE;
  }
  if (self->last_feed != SWARF_FEED_HUNGRY ||
      (next == NULL && self->last_step == SWARF_STEP_MORE && (!has_whole_tick || self->is_in_pass)))
    return FALSE;
  self->feeder->class->flush (self->feeder);
  return TRUE;
}

static gboolean may_feed (const SwarfRun *self) {
  return !self->waits_at_rest && (self->marks.length < MAX_MARKS || is_stopping (self));
}

static void feed (SwarfRun *self) {
  guint n_blocks = 0;
  for (guint i = 0; i < MAX_FEEDS_PER_TICK && may_feed (self); i++) {
    feed_once (self);
    if (self->wants_op && interpret (self, &n_blocks))
      self->last_feed = SWARF_FEED_WORKED;
    if (self->last_feed != SWARF_FEED_WORKED && self->last_feed != SWARF_FEED_EVENT)
      return;
  }
}

/* Running */

static gboolean has_caught_up (const SwarfRun *self) {
  const SwarfDeviceStatus *device = &self->rig->device->status;
  return device->at_rest && self->marks.length == 0 && self->sent_tag <= device->finished_tag;
}

/* What the answer changes, such as the position, is the start of a new plan. */
static void tick_question (SwarfRun *self, double time_s) {
  if (!swarf_op_is_question (&self->question) || self->is_held || is_stopping (self) || !has_caught_up (self))
    return;
  SwarfAnswer resumed = { .position = self->rig->commanded,
                          .probe_touches = self->status->inputs.probe,
                          .work = self->was_aside ? self->status->work : NULL };
  const SwarfAnswer *answer =
      self->errand != NULL ? swarf_errand_tick (self->errand, time_s, self->last_feed) : &resumed;
  if (answer == NULL)
    return;
  self->last_step = swarf_pipeline_answer (self->pipeline, answer);
  self->tape.position = self->rig->commanded = answer->position;
  end_errand (self);
  renew_feeder (self);
}

static void tick_scribe (SwarfRun *self) {
  gboolean runs_program = self->question.question != NULL && self->question.question->kind == SWARF_QUESTION_EXEC;
  self->status->waits_outside = runs_program || swarf_scribe_count_unwritten (self->scribe) > 0;
  if (self->write_has_failed || !swarf_scribe_has_failed (self->scribe))
    return;
  self->write_has_failed = TRUE;
  g_queue_push_tail (self->messages, swarf_scribe_dup_failure (self->scribe));
  swarf_run_stop (self);
}

static void pass_time (SwarfRun *self, double time_s) {
  if (self->is_held)
    time_s = 0.0;
  double dwelt_s = MIN (time_s, self->dwell_left_s);
  self->dwell_left_s -= dwelt_s;
  SwarfPoint position = swarf_rig_get_axes (self->rig);
  double progress = swarf_progress_update (&self->progress, self->block, &position, dwelt_s);
  if (self->role != SWARF_RUN_MAIN)
    return;
  self->status->elapsed_s += time_s;
  self->status->progress = progress;
  self->status->time_left = swarf_progress_get_time_left (&self->progress);
}

/* Nothing more will be sent, and what was sent has come to rest. */
static gboolean stands (const SwarfRun *self) {
  return self->rig->device->status.at_rest &&
         (self->waits_at_rest || self->last_feed == SWARF_FEED_HELD || self->last_feed == SWARF_FEED_EMPTY);
}

/* A card tells of a move only when it has finished it, so the tape must find the one that the motors stand in. */
static void note_standstill (SwarfRun *self) {
  SwarfPoint position = swarf_rig_get_position (self->rig);
  double done_extent = 0.0;
  swarf_tape_rewind (&self->tape, &position, self->feeder->block);
  const SwarfOp *move = swarf_tape_get_move (&self->tape, &done_extent);
  if (move != NULL)
    self->block = MAX (self->block, move->block);
}

static void end_if_over (SwarfRun *self) {
  if (is_stopping (self) && stands (self)) {
    note_standstill (self);
    self->feeder->class->drop (self->feeder);
    end_stopped (self);
  }
  if (is_stopping (self) || self->is_held || self->last_feed != SWARF_FEED_EMPTY || !has_caught_up (self) ||
      self->status->waits_outside)
    return;
  const SwarfOp *next = swarf_tape_peek (&self->tape);
  if (is_past_step (self, next)) {
    self->is_held = TRUE;
    self->status->pause = SWARF_PAUSE_STEP;
  } else if (next == NULL && (self->last_step == SWARF_STEP_DONE || self->last_step == SWARF_STEP_FAILED)) {
    gboolean is_good = self->last_step == SWARF_STEP_DONE;
    gboolean keeps_outputs = self->job.is_mdi || self->status->modes.leaves_outputs_on;
    end (self, is_good ? SWARF_OUTCOME_FINISHED : SWARF_OUTCOME_FAILED, is_good && keeps_outputs);
  }
}

static gboolean is_homing (const SwarfRun *self) {
  return self->errand != NULL && swarf_errand_is_homing (self->errand);
}

static void tick_homing (SwarfRun *self) {
  swarf_errand_tick_homing (self->errand, is_stopping (self));
  if (is_stopping (self) && !is_homing (self)) {
    end_errand (self);
    end_stopped (self);
  } else if (!is_homing (self)) {
    /* At once: the old feeder would put back the position from before the homing. */
    tick_question (self, 0.0);
  }
}

/* Under G95 the feed follows the measured speed; in steps, as each change of pace makes the planner think again. */
static double follow_spindle (const SwarfRun *self, double factor) {
  const SwarfSpeedWatch *watch = &self->rig->speed_watch;
  if (watch->reached_rpm == 0.0 || self->status->modes.feed_mode != SWARF_FEED_PER_TURN || self->job.script != NULL)
    return factor;
  double programmed_rpm = swarf_spindle_fit_rpm (self->rig->profile, self->rig->outputs.spindle.rpm);
  double share = round (swarf_speed_watch_get_rpm (watch) / programmed_rpm * PACE_STEPS) / PACE_STEPS;
  return fmin (factor * share, MAX_PACE);
}

static void run (SwarfRun *self, double time_s) {
  pass_time (self, time_s);
  swarf_run_follow_device (self);
  if (self->role == SWARF_RUN_MAIN) {
    self->status->place = self->place;
    self->status->block = self->block;
    swarf_glimpse_queue_reach (&self->glimpses, self->block, &self->status->glimpse);
  }
  if (is_homing (self)) {
    tick_homing (self);
    return;
  }
  tick_scribe (self);
  /* Outputs that the operator changed in a hold are sent at rest, so the hold lasts until they are. */
  gboolean hold = swarf_run_watch_nozzle (self) || self->is_held || is_stopping (self) || self->rig->outputs_pending ||
                  swarf_spindle_watch_waits (&self->rig->spindle_watch) ||
                  (self->errand != NULL && swarf_errand_wants_hold (self->errand));
  /* At an override of 0 a lift would wait, and then move a machine that shows as held. */
  gboolean is_lift = self->status->aside == SWARF_ASIDE_LIFT;
  double factor = is_lift ? 1.0 : self->status->feed_override;
  self->feeder->is_stopping = is_stopping (self);
  self->feeder->class->set_pace (self->feeder, hold, follow_spindle (self, factor),
                                 is_lift ? 1.0 : MIN (factor, self->status->rapid_override));
  feed (self);
  tick_question (self, time_s);
  end_if_over (self);
}

SwarfOutcome swarf_run_tick (SwarfRun *self, double time_s) {
  if (self->phase == SWARF_PHASE_REHEARSING)
    rehearse (self);
  else if (self->phase == SWARF_PHASE_CHECKING)
    check (self);
  else if (self->phase == SWARF_PHASE_RUNNING)
    run (self, time_s);
  return self->phase == SWARF_PHASE_ENDING && swarf_rig_is_settled (self->rig) ? self->outcome : SWARF_OUTCOME_NONE;
}

/* What the operator asks */

void swarf_run_set_hold (SwarfRun *self, gboolean hold) {
  if (hold && is_homing (self)) {
    swarf_run_stop (self);
    return;
  }
  self->is_held = hold;
  self->status->pause = SWARF_PAUSE_HOLD;
  if (!hold)
    begin_step (self);
}

void swarf_run_reply (SwarfRun *self, gboolean is_ok, const double values[SWARF_MAX_DIALOG_FIELDS]) {
  swarf_errand_reply (self->errand, is_ok, values);
  g_clear_pointer (&self->status->dialog, swarf_question_unref);
  swarf_run_set_hold (self, FALSE);
}

void swarf_run_break_off (SwarfRun *self) {
  if (!is_homing (self))
    end_errand (self);
  self->is_held = FALSE;
  self->is_breaking_off = TRUE;
}

void swarf_run_stop (SwarfRun *self) {
  swarf_run_break_off (self);
  self->status->is_stopping = TRUE;
  swarf_switchboard_switch_off (&self->rig->switchboard, FALSE);
  if (self->phase == SWARF_PHASE_ENDING)
    swarf_rig_switch_off (self->rig, self->status->work->clamp.outputs);
}

const SwarfJob *swarf_run_get_job (const SwarfRun *self) {
  return &self->job;
}

SwarfRunRole swarf_run_get_role (const SwarfRun *self) {
  return self->role;
}

guint64 swarf_run_get_reach (const SwarfRun *self) {
  return self->block;
}

gboolean swarf_run_is_held (const SwarfRun *self) {
  return self->is_held;
}

gboolean swarf_run_has_threads (const SwarfRun *self) {
  return self->has_threads;
}

double swarf_run_get_spindle_wait_s (const SwarfRun *self) {
  return self->tape.spindle_wait_s;
}

/* Stepping aside */

gboolean swarf_run_can_step_aside (const SwarfRun *self) {
  return self->phase == SWARF_PHASE_RUNNING && self->is_held && self->errand == NULL && stands (self) &&
         swarf_rig_is_settled (self->rig) && !self->status->waits_outside;
}

SwarfTape *swarf_run_step_aside (SwarfRun *self) {
  note_standstill (self);
  self->feeder->class->drop (self->feeder);
  free_feeder (self);
  g_queue_clear_full (&self->marks, g_free);
  swarf_switchboard_rest (&self->rig->switchboard);
  swarf_switchboard_switch_off (&self->rig->switchboard, FALSE);
  self->sent_tag = 0;
  self->was_aside = TRUE;
  return &self->tape;
}

gboolean swarf_run_waits_at_pause (const SwarfRun *self) {
  return self->question.waits;
}

void swarf_run_step_back_in (SwarfRun *self) {
  self->progress.position = swarf_rig_get_position (self->rig);
  if (!self->job.is_mdi)
    swarf_outset_follow_operator (&self->status->restart.outset, self->status->work);
  if (swarf_run_waits_at_pause (self))
    self->rig->commanded = self->progress.position;
  self->waits_at_rest = TRUE;
  self->wants_op = FALSE;
  renew_feeder (self);
}
