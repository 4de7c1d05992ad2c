/* What happens as the device gets to each operation of a run. */
#include "core/machine/swarf-run-private.h"

#define MAX_UNWRITTEN 4096

static void reach_nothing (SwarfRun *self, const SwarfOp *op) {
}

/* The wait for a measured speed takes the place of the ramp time. */
static void reach_dwell (SwarfRun *self, const SwarfOp *op) {
  const SwarfSpeedWatch *watch = &self->rig->speed_watch;
  gboolean is_measured = op->dwell.for_spindle && swarf_speed_watch_has_sensor (watch) && watch->set_rpm != 0.0;
  self->dwell_left_s = is_measured ? 0.0 : op->dwell.time_s;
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
  if (op->pause_is_optional && !self->status->options[SWARF_OPTION_OPTIONAL_STOP])
    return;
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
  if (!self->job.is_mdi)
    self->status->restart.outset.left = swarf_transforms_from_work (op->work);
}

/* One that is tied to motion has gone to the device with that motion. */
static void reach_switch (SwarfRun *self, const SwarfOp *op) {
  if (op->switching.signal.kind == SWARF_SIGNAL_HEAT)
    swarf_heat_set (&self->status->heat, op->switching.signal.number, op->switching.value);
  else if (!op->switching.with_motion)
    swarf_switchboard_switch (&self->rig->switchboard, &op->switching, 0);
}

static void reach_write (SwarfRun *self, const SwarfOp *op) {
  swarf_scribe_write (self->scribe, op);
}

static void reach_question (SwarfRun *self, const SwarfOp *op) {
  /* What the errand feeds is no news to the tape. */
  self->question.block = 0;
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
  return !self->is_held && !self->status->is_stopping && !self->is_breaking_off && swarf_rig_is_settled (self->rig) &&
         self->dwell_left_s == 0.0;
}

/* Another program must find all that was written before it, and a write that fails must do so before the next rest. */
static gboolean may_reach (const SwarfRun *self, const SwarfMark *mark) {
  guint n_unwritten = swarf_scribe_count_unwritten (self->scribe);
  if (mark->needs_rest)
    return may_go_on (self) && n_unwritten == 0 && !swarf_scribe_has_failed (self->scribe);
  return !mark->writes || n_unwritten < MAX_UNWRITTEN;
}

/* Lines that only set something up are rebuilt by a restart anyway. */
void swarf_run_note_restart (SwarfRun *self, const SwarfOp *op) {
  SwarfRestart *restart = &self->status->restart;
  if (self->role != SWARF_RUN_MAIN || self->job.is_mdi || op->visit == 0 ||
      (op->kind != SWARF_OP_MOVE && !swarf_op_needs_rest (op)))
    return;
  const char *file = op->place.file != swarf_source_get_name (self->job.source) ? op->place.file : NULL;
  *restart = (SwarfRestart){ op->place.line, file, .visit = op->visit, .outset = restart->outset };
}

static void reach (SwarfRun *self, const SwarfOp *op) {
  self->place = op->place;
  self->block = op->block;
  swarf_run_note_restart (self, op);
  if (swarf_op_is_question (op)) {
    swarf_op_copy (&self->question, op);
    self->was_aside = FALSE;
  }
  on_reaching[swarf_op_is_question (op) && !op->waits ? SWARF_OP_QUESTION : op->kind](self, op);
}

void swarf_run_follow_device (SwarfRun *self) {
  for (const SwarfMark *mark; (mark = g_queue_peek_head (&self->marks)) != NULL;) {
    if (mark->tag > self->rig->device->status.finished_tag || !may_reach (self, mark))
      return;
    /* The planner may give out an event a little before the blend that ends the move before it. */
    const SwarfOp *op = swarf_tape_reach (&self->tape, mark->serial);
    if (op != NULL)
      reach (self, op);
    g_free (g_queue_pop_head (&self->marks));
  }
  self->waits_at_rest = self->waits_at_rest && !may_go_on (self);
}
