#include "core/machine/swarf-run.h"

#include "core/machine/swarf-errand.h"
#include "core/machine/swarf-progress.h"
#include "core/machine/swarf-scribe.h"
#include "core/pipeline/swarf-pipeline.h"

/* What one tick may do. Each is a millisecond or so of work. */
#define MAX_BLOCKS_PER_TICK 2048
#define MAX_FEEDS_PER_TICK 256
/* A loop that only prints must not fill the memory while the device is busy with the move before it. */
#define MAX_MARKS 65536
#define MAX_UNWRITTEN 4096

typedef enum {
  PHASE_CHECKING,
  PHASE_RUNNING,
  PHASE_ENDING, /* The motion is over; the outputs are settling. */
} Phase;

/* What becomes true when the device has finished all that was sent up to `tag`. */
typedef struct {
  guint64 tag;
  SwarfOp op; /* An event or, with the kind of a move, just the place and block of the motion that follows. */
} Mark;

struct _SwarfRun {
  SwarfSink sink;
  SwarfJob job;
  SwarfRig *rig;
  SwarfStatus *status;
  GQueue *messages;

  Phase phase;
  SwarfOutcome outcome;
  gboolean is_held;
  SwarfProgress progress;

  SwarfPipeline *pipeline;
  SwarfStep last_step;
  gboolean wants_op;

  SwarfFeeder *feeder;
  SwarfFeed last_feed;
  guint64 sent_tag;       /* 0 until this job has sent something. */
  GQueue marks;           /* Mark */
  gboolean waits_at_rest; /* Nothing is fed until the last mark, which needs rest, has been carried out. */
  double dwell_left_s;

  SwarfOp question;    /* That the interpreter waits on. Only a stand-in goes through the feeder. */
  SwarfErrand *errand; /* From when the device gets there. */
  SwarfScribe *scribe;
  gboolean write_has_failed;
};

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfRun *self = (SwarfRun *)sink;
  if (self->phase == PHASE_CHECKING) {
    swarf_progress_count (&self->progress, self->job.profile, op);
    return TRUE;
  }
  swarf_progress_queue (&self->progress, self->job.profile, op);
  if (swarf_op_is_question (op)) {
    swarf_op_copy (&self->question, op);
    self->feeder->class->push (self->feeder, &(SwarfOp){ SWARF_OP_QUESTION, op->place, op->block });
  } else {
    self->feeder->class->push (self->feeder, op);
  }
  self->wants_op = FALSE;
  return TRUE;
}

SwarfRun *swarf_run_new (const SwarfJob *job, SwarfRig *rig, SwarfStatus *status, GQueue *messages) {
  SwarfRun *self = g_new (SwarfRun, 1);
  *self = (SwarfRun){ .sink = { push }, .rig = rig, .status = status, .messages = messages };
  swarf_job_copy (&self->job, job);
  swarf_progress_init (&self->progress, &job->start);
  self->pipeline = swarf_pipeline_new (&self->job, &self->sink);
  g_autofree char *folder = swarf_profile_dup_data_folder (job->profile);
  self->scribe = swarf_scribe_new (folder);

  status->is_mdi = job->is_mdi;
  status->is_checking = TRUE;
  status->modes = job->modes;
  status->place = (SwarfPlace){ swarf_source_get_name (job->source), 0 };
  status->block = 0;
  status->progress = status->elapsed_s = 0.0;
  status->outcome = SWARF_OUTCOME_NONE;
  return self;
}

static void free_mark (gpointer mark) {
  swarf_op_clear (&((Mark *)mark)->op);
  g_free (mark);
}

static void end_errand (SwarfRun *self) {
  g_clear_pointer (&self->errand, swarf_errand_free);
  g_clear_pointer (&self->status->dialog, swarf_question_unref);
}

void swarf_run_free (SwarfRun *self) {
  self->status->is_checking = self->status->is_stopping = self->status->waits_outside = FALSE;
  end_errand (self);
  swarf_op_clear (&self->question);
  swarf_scribe_free (self->scribe);
  g_queue_clear_full (&self->marks, free_mark);
  if (self->feeder != NULL)
    self->feeder->class->free (self->feeder);
  swarf_pipeline_free (self->pipeline);
  swarf_progress_clear (&self->progress);
  swarf_job_clear (&self->job);
  g_free (self);
}

static void end (SwarfRun *self, SwarfOutcome outcome, gboolean keep_outputs) {
  if (outcome == SWARF_OUTCOME_FAILED && !self->write_has_failed)
    g_queue_push_tail (self->messages, swarf_pipeline_dup_error (self->pipeline));
  if (outcome == SWARF_OUTCOME_FINISHED)
    self->status->progress = 1.0;
  if (!keep_outputs && outcome == SWARF_OUTCOME_FINISHED) {
    swarf_switchboard_switch_off (&self->rig->switchboard, FALSE);
    swarf_rig_set_outputs (self->rig, (SwarfOutputs){ 0 });
  } else if (!keep_outputs) {
    swarf_rig_switch_off (self->rig);
  }
  self->phase = PHASE_ENDING;
  self->outcome = outcome;
}

/* Checking */

static void renew_feeder (SwarfRun *self) {
  SwarfRig *rig = self->rig;
  if (self->feeder != NULL)
    self->feeder->class->free (self->feeder);
  self->feeder = rig->device->info.intake == SWARF_INTAKE_TIMED
                     ? swarf_timed_feeder_new (rig, &self->status->modes.restraints)
                     : swarf_moves_feeder_new (rig);
  self->last_feed = SWARF_FEED_WORKED;
}

static void begin_running (SwarfRun *self) {
  const SwarfDeviceInfo *device = &self->rig->device->info;
  self->job.run_mode = device->is_simulator ? SWARF_RUN_SIMULATOR : SWARF_RUN_CARD;
  swarf_pipeline_free (self->pipeline);
  self->pipeline = swarf_pipeline_new (&self->job, &self->sink);
  self->last_step = SWARF_STEP_MORE;
  self->rig->commanded = self->job.start;
  renew_feeder (self);
  /* A typed M11 must not light the first rapid of a job. */
  if (!self->job.is_mdi)
    swarf_switchboard_switch_off (&self->rig->switchboard, FALSE);
  self->phase = PHASE_RUNNING;
  self->status->is_checking = FALSE;
}

static void check (SwarfRun *self) {
  for (guint i = 0; i < MAX_BLOCKS_PER_TICK && self->last_step == SWARF_STEP_MORE; i++)
    self->last_step = swarf_pipeline_step (self->pipeline);
  if (self->status->is_stopping)
    end (self, SWARF_OUTCOME_STOPPED, FALSE);
  else if (self->last_step == SWARF_STEP_FAILED)
    end (self, SWARF_OUTCOME_FAILED, TRUE);
  else if (self->last_step == SWARF_STEP_DONE && swarf_rig_is_settled (self->rig))
    begin_running (self);
}

/* From the interpreter to the device */

static void add_mark (SwarfRun *self, const SwarfOp *op) {
  Mark *mark = g_new (Mark, 1);
  *mark = (Mark){ self->sent_tag, *op };
  g_queue_push_tail (&self->marks, mark);
}

static void feed_once (SwarfRun *self) {
  SwarfFeeder *feeder = self->feeder;
  guint64 last_tag = self->rig->last_tag;
  guint64 last_block = feeder->block;
  SwarfOp event;
  self->last_feed = feeder->class->feed (feeder, &event);
  if (feeder->block != last_block)
    add_mark (self, &(SwarfOp){ SWARF_OP_MOVE, feeder->place, feeder->block });
  if (self->rig->last_tag != last_tag)
    self->sent_tag = self->rig->last_tag;
  if (self->last_feed == SWARF_FEED_EVENT) {
    add_mark (self, &event);
    self->waits_at_rest = swarf_op_needs_rest (&event);
    if (event.kind == SWARF_OP_SWITCH && !self->waits_at_rest && !self->status->is_stopping)
      swarf_switchboard_switch (&self->rig->switchboard, &event.switching, event.block);
  }
  if (self->waits_at_rest || self->last_feed == SWARF_FEED_HELD || self->last_feed == SWARF_FEED_EMPTY)
    swarf_switchboard_rest (&self->rig->switchboard);
  self->wants_op |= self->last_feed == SWARF_FEED_HUNGRY || self->last_feed == SWARF_FEED_EMPTY;
}

/* Returns whether there is anything new for the feeder. If the interpreter has ended, or a whole tick's blocks have
 * given nothing, the feeder is told to stop at the end of what it has: it must not run dry at speed. */
static gboolean interpret (SwarfRun *self, guint *n_blocks) {
  gboolean has_whole_tick = *n_blocks == 0;
  for (; self->wants_op && self->last_step == SWARF_STEP_MORE && *n_blocks < MAX_BLOCKS_PER_TICK; ++*n_blocks)
    self->last_step = swarf_pipeline_step (self->pipeline);
  if (!self->wants_op)
    return TRUE;
  if (self->last_feed != SWARF_FEED_HUNGRY || (self->last_step == SWARF_STEP_MORE && !has_whole_tick))
    return FALSE;
  self->feeder->class->flush (self->feeder);
  return TRUE;
}

static gboolean may_feed (const SwarfRun *self) {
  return !self->waits_at_rest && (self->marks.length < MAX_MARKS || self->status->is_stopping);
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

/* What happens as the device gets there */

static void reach_nothing (SwarfRun *self, const SwarfOp *op) {
}

static void reach_dwell (SwarfRun *self, const SwarfOp *op) {
  self->dwell_left_s = op->dwell.time_s;
}

static void reach_spindle (SwarfRun *self, const SwarfOp *op) {
  self->status->modes.spindle = op->spindle;
  if (op->spindle_is_trimmed)
    swarf_rig_trim_spindle (self->rig, op->spindle.rpm);
  else
    swarf_rig_set_outputs (self->rig, (SwarfOutputs){ op->spindle, self->rig->outputs.coolant });
}

static void reach_coolant (SwarfRun *self, const SwarfOp *op) {
  swarf_rig_set_outputs (self->rig, (SwarfOutputs){ self->rig->outputs.spindle, op->coolant });
}

static void reach_tool_change (SwarfRun *self, const SwarfOp *op) {
  self->is_held = TRUE;
  self->status->pause = SWARF_PAUSE_TOOL_CHANGE;
  self->status->wanted_tool = op->tool;
}

static void reach_pause (SwarfRun *self, const SwarfOp *op) {
  self->is_held = TRUE;
  self->status->pause = SWARF_PAUSE_PROGRAM;
}

static void reach_message (SwarfRun *self, const SwarfOp *op) {
  g_queue_push_tail (self->messages, swarf_diagnostic_new (op->severity, op->place, op->text));
}

/* The program's copy of the work state knows nothing of what homing has found since it was taken. */
static void reach_state (SwarfRun *self, const SwarfOp *op) {
  g_autoptr (SwarfWorkState) before = self->status->work;
  self->status->work = swarf_work_state_ref (op->work);
  if (before->position_is_lost != op->work->position_is_lost)
    swarf_work_state_edit (&self->status->work)->position_is_lost = before->position_is_lost;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    if (before->home_steps[motor] != op->work->home_steps[motor])
      swarf_work_state_edit (&self->status->work)->home_steps[motor] = before->home_steps[motor];
  self->status->modes = op->modes;
}

/* One that is tied to motion has gone to the device with that motion. */
static void reach_switch (SwarfRun *self, const SwarfOp *op) {
  if (!op->switching.with_motion)
    swarf_switchboard_switch (&self->rig->switchboard, &op->switching, op->block);
}

static void reach_write (SwarfRun *self, const SwarfOp *op) {
  swarf_scribe_write (self->scribe, op);
}

static void reach_question (SwarfRun *self, const SwarfOp *op) {
  self->errand = swarf_errand_new (&self->question, self->feeder, self->status);
  self->last_feed = SWARF_FEED_WORKED;
  SwarfQuestion *dialog = swarf_errand_get_dialog (self->errand);
  if (dialog == NULL)
    return;
  self->is_held = TRUE;
  self->status->pause = SWARF_PAUSE_DIALOG;
  self->status->dialog = swarf_question_ref (dialog);
  self->status->n_dialogs++;
}

static void (*const on_reaching[]) (SwarfRun *self, const SwarfOp *op) = {
  [SWARF_OP_MOVE] = reach_nothing,
  [SWARF_OP_DWELL] = reach_dwell,
  [SWARF_OP_SPINDLE] = reach_spindle,
  [SWARF_OP_COOLANT] = reach_coolant,
  [SWARF_OP_TOOL_CHANGE] = reach_tool_change,
  [SWARF_OP_PAUSE] = reach_pause,
  [SWARF_OP_MESSAGE] = reach_message,
  [SWARF_OP_STATE] = reach_state,
  [SWARF_OP_SWITCH] = reach_switch,
  [SWARF_OP_HOME] = reach_nothing,
  [SWARF_OP_WRITE] = reach_write,
  [SWARF_OP_QUESTION] = reach_question,
};

static gboolean may_go_on (const SwarfRun *self) {
  return !self->is_held && !self->status->is_stopping && swarf_rig_is_settled (self->rig) && self->dwell_left_s == 0.0;
}

/* Another program must find all that was written before it, and a write that fails must do so before the next rest. */
static gboolean may_reach (const SwarfRun *self, const SwarfOp *op) {
  guint n_unwritten = swarf_scribe_count_unwritten (self->scribe);
  if (swarf_op_needs_rest (op))
    return may_go_on (self) && n_unwritten == 0 && !swarf_scribe_has_failed (self->scribe);
  return op->kind != SWARF_OP_WRITE || n_unwritten < MAX_UNWRITTEN;
}

static void follow_device (SwarfRun *self) {
  for (const Mark *mark; (mark = g_queue_peek_head (&self->marks)) != NULL;) {
    if (mark->tag > self->rig->device->status.finished_tag || !may_reach (self, &mark->op))
      return;
    /* The planner may give out an event a little before the blend that ends the move before it. */
    if (mark->op.block >= self->status->block) {
      self->status->place = mark->op.place;
      self->status->block = mark->op.block;
    }
    on_reaching[mark->op.kind](self, &mark->op);
    free_mark (g_queue_pop_head (&self->marks));
  }
  self->waits_at_rest = self->waits_at_rest && !may_go_on (self);
}

static gboolean has_caught_up (const SwarfRun *self) {
  const SwarfDeviceStatus *device = &self->rig->device->status;
  return device->at_rest && self->marks.length == 0 && self->sent_tag <= device->finished_tag;
}

/* What the answer changes, such as the position, is the start of a new plan. */
static void tick_errand (SwarfRun *self, double time_s) {
  if (self->errand == NULL || self->is_held || !has_caught_up (self))
    return;
  const SwarfAnswer *answer = swarf_errand_tick (self->errand, time_s, self->last_feed);
  if (answer == NULL)
    return;
  self->last_step = swarf_pipeline_answer (self->pipeline, answer);
  end_errand (self);
  swarf_op_clear (&self->question);
  renew_feeder (self);
}

static void tick_scribe (SwarfRun *self) {
  gboolean runs_program =
      self->errand != NULL && self->question.question != NULL && self->question.question->kind == SWARF_QUESTION_EXEC;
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
  SwarfPoint position = swarf_rig_get_position (self->rig);
  self->status->elapsed_s += time_s;
  self->status->progress = swarf_progress_update (&self->progress, self->status->block, &position, dwelt_s);
}

static void end_if_over (SwarfRun *self) {
  gboolean has_ended = self->last_step == SWARF_STEP_DONE || self->last_step == SWARF_STEP_FAILED;
  gboolean is_fed = self->last_feed == SWARF_FEED_EMPTY && has_ended && !self->is_held;
  if (!self->rig->device->status.at_rest)
    return;
  if (self->status->is_stopping) {
    if (!self->waits_at_rest && self->last_feed != SWARF_FEED_HELD && self->last_feed != SWARF_FEED_EMPTY)
      return;
    self->feeder->class->drop (self->feeder);
    end (self, self->write_has_failed ? SWARF_OUTCOME_FAILED : SWARF_OUTCOME_STOPPED, FALSE);
  } else if (is_fed && has_caught_up (self) && !self->status->waits_outside) {
    gboolean is_good = self->last_step == SWARF_STEP_DONE;
    gboolean keeps_outputs = self->job.is_mdi || self->status->modes.leaves_outputs_on;
    end (self, is_good ? SWARF_OUTCOME_FINISHED : SWARF_OUTCOME_FAILED, is_good && keeps_outputs);
  }
}

static gboolean is_homing (const SwarfRun *self) {
  return self->errand != NULL && swarf_errand_is_homing (self->errand);
}

static void tick_homing (SwarfRun *self) {
  swarf_errand_tick_homing (self->errand, self->status->is_stopping);
  if (self->status->is_stopping && !is_homing (self)) {
    end_errand (self);
    end (self, SWARF_OUTCOME_STOPPED, FALSE);
  } else if (!is_homing (self)) {
    /* At once: the old feeder would put back the position from before the homing. */
    tick_errand (self, 0.0);
  }
}

static void run (SwarfRun *self, double time_s) {
  pass_time (self, time_s);
  follow_device (self);
  if (is_homing (self)) {
    tick_homing (self);
    return;
  }
  tick_scribe (self);
  /* Outputs that the operator changed in a hold are sent at rest, so the hold lasts until they are. */
  gboolean hold = self->is_held || self->status->is_stopping || self->rig->outputs_pending ||
                  (self->errand != NULL && swarf_errand_wants_hold (self->errand));
  double factor = self->status->feed_override;
  self->feeder->class->set_pace (self->feeder, hold, factor, MIN (factor, self->status->rapid_override));
  feed (self);
  tick_errand (self, time_s);
  end_if_over (self);
}

SwarfOutcome swarf_run_tick (SwarfRun *self, double time_s) {
  if (self->phase == PHASE_CHECKING)
    check (self);
  else if (self->phase == PHASE_RUNNING)
    run (self, time_s);
  return self->phase == PHASE_ENDING && swarf_rig_is_settled (self->rig) ? self->outcome : SWARF_OUTCOME_NONE;
}

void swarf_run_set_hold (SwarfRun *self, gboolean hold) {
  if (hold && is_homing (self)) {
    swarf_run_stop (self);
    return;
  }
  self->is_held = hold;
  self->status->pause = SWARF_PAUSE_HOLD;
}

gboolean swarf_run_is_held (const SwarfRun *self) {
  return self->is_held;
}

void swarf_run_reply (SwarfRun *self, gboolean is_ok, const double values[SWARF_MAX_DIALOG_FIELDS]) {
  swarf_errand_reply (self->errand, is_ok, values);
  g_clear_pointer (&self->status->dialog, swarf_question_unref);
  swarf_run_set_hold (self, FALSE);
}

void swarf_run_stop (SwarfRun *self) {
  if (!is_homing (self))
    end_errand (self);
  self->is_held = FALSE;
  self->status->is_stopping = TRUE;
  swarf_switchboard_switch_off (&self->rig->switchboard, FALSE);
  if (self->phase == PHASE_ENDING)
    swarf_rig_switch_off (self->rig);
}
