#include "core/pipeline/swarf-pipeline.h"

#include "core/path/swarf-entry-stage.h"
#include "core/path/swarf-feed-stage.h"
#include "core/path/swarf-guard.h"
#include "core/path/swarf-spindle-ramp.h"

struct _SwarfPipeline {
  SwarfProfile *profile;
  SwarfInterp *interp;
  GArray *script;
  guint n_played;
  SwarfEntryStage entry_stage;
  SwarfSpindleRamp spindle_ramp;
  SwarfFeedStage feed_stage;
  SwarfGuard guard;
  SwarfStep last_step;
  GError *error;
};

static void start_part_way (SwarfPipeline *self, const SwarfJob *job) {
  const SwarfOutset *outset = &job->restart.outset;
  SwarfStance machine = { job->start, job->modes.spindle, job->modes.coolant };
  swarf_entry_stage_init (&self->entry_stage, self->profile, outset->is_known ? &outset->stance : &machine, &machine,
                          &self->spindle_ramp.sink);
  self->interp = swarf_interp_new (job, &self->entry_stage.sink);
  self->entry_stage.entry_block = &swarf_interp_get_entry (self->interp)->block;
  self->entry_stage.machine_slant = self->entry_stage.approach.slant = swarf_slant_from_work (self->profile, job->work);
  self->entry_stage.done_extent = job->restart.done_extent;
}

SwarfPipeline *swarf_pipeline_new (const SwarfJob *job, SwarfSink *sink) {
  SwarfPipeline *self = g_new0 (SwarfPipeline, 1);
  self->profile = swarf_profile_ref (job->profile);
  self->guard = (SwarfGuard){
    .next = sink,
    .profile = self->profile,
    .missing = job->missing_abilities,
    .missing_pins = job->missing_pins,
    .is_preview = job->run_mode == SWARF_RUN_PREVIEW,
    .restraints = job->modes.restraints,
    .doubted_axes = job->doubted_axes,
    .drives_are_off = job->drives_are_off,
    .a_is_clamped = job->work->clamp.is_on,
  };
  swarf_guard_init (&self->guard);
  swarf_feed_stage_init (&self->feed_stage, self->profile, job->work, &self->guard.sink);
  swarf_spindle_ramp_init (&self->spindle_ramp, self->profile, job->modes.spindle,
                           job->script != NULL ? &self->guard.sink : &self->feed_stage.sink);
  self->script = job->script != NULL ? g_array_ref (job->script) : NULL;
  if (job->restart.line != 0)
    start_part_way (self, job);
  else
    self->interp = swarf_interp_new (job, &self->spindle_ramp.sink);
  return self;
}

void swarf_pipeline_free (SwarfPipeline *self) {
  swarf_interp_free (self->interp);
  swarf_entry_stage_clear (&self->entry_stage);
  g_clear_pointer (&self->script, g_array_unref);
  swarf_profile_unref (self->profile);
  g_clear_error (&self->error);
  g_free (self);
}

static SwarfStep play_script (SwarfPipeline *self) {
  if (self->n_played == self->script->len)
    return SWARF_STEP_DONE;
  SwarfOp op = g_array_index (self->script, SwarfOp, self->n_played++);
  op.block = self->n_played;
  return swarf_sink_push (&self->spindle_ramp.sink, &op, &self->error) ? SWARF_STEP_MORE : SWARF_STEP_FAILED;
}

SwarfStep swarf_pipeline_step (SwarfPipeline *self) {
  if (self->last_step == SWARF_STEP_MORE)
    self->last_step = self->script != NULL ? play_script (self) : swarf_interp_step (self->interp, &self->error);
  return self->last_step;
}

SwarfStep swarf_pipeline_answer (SwarfPipeline *self, const SwarfAnswer *answer) {
  g_return_val_if_fail (self->last_step == SWARF_STEP_WAITING, self->last_step);
  self->entry_stage.approach.from.position = answer->position;
  self->last_step = swarf_interp_answer (self->interp, answer, &self->error) ? SWARF_STEP_MORE : SWARF_STEP_FAILED;
  return self->last_step;
}

SwarfStep swarf_pipeline_run (SwarfPipeline *self, GCancellable *cancellable) {
  while (swarf_pipeline_step (self) == SWARF_STEP_MORE && !g_cancellable_is_cancelled (cancellable))
    continue;
  return self->last_step;
}

SwarfDiagnostic *swarf_pipeline_dup_error (const SwarfPipeline *self) {
  g_return_val_if_fail (self->error != NULL, NULL);
  return swarf_diagnostic_new (SWARF_SEVERITY_ERROR, swarf_interp_get_place (self->interp), self->error->message);
}

SwarfGlimpse *swarf_pipeline_take_glimpse (SwarfPipeline *self, const SwarfGlimpse *last) {
  return self->script == NULL ? swarf_interp_take_glimpse (self->interp, last) : NULL;
}

SwarfDialect swarf_pipeline_get_dialect (const SwarfPipeline *self) {
  return swarf_interp_get_dialect (self->interp);
}
