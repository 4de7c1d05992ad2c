#include "core/pipeline/swarf-pipeline.h"

#include "core/path/swarf-feed-stage.h"
#include "core/path/swarf-guard.h"
#include "core/path/swarf-spindle-ramp.h"

struct _SwarfPipeline {
  SwarfProfile *profile;
  SwarfInterp *interp;
  SwarfSpindleRamp spindle_ramp;
  SwarfFeedStage feed_stage;
  SwarfGuard guard;
  SwarfStep last_step;
  GError *error;
};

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
    .drives_are_off = job->drives_are_off,
  };
  swarf_guard_init (&self->guard);
  swarf_feed_stage_init (&self->feed_stage, self->profile, job->work, &self->guard.sink);
  swarf_spindle_ramp_init (&self->spindle_ramp, self->profile, job->modes.spindle, &self->feed_stage.sink);
  self->interp = swarf_interp_new (job, &self->spindle_ramp.sink);
  return self;
}

void swarf_pipeline_free (SwarfPipeline *self) {
  swarf_interp_free (self->interp);
  swarf_profile_unref (self->profile);
  g_clear_error (&self->error);
  g_free (self);
}

SwarfStep swarf_pipeline_step (SwarfPipeline *self) {
  if (self->last_step == SWARF_STEP_MORE)
    self->last_step = swarf_interp_step (self->interp, &self->error);
  return self->last_step;
}

SwarfStep swarf_pipeline_answer (SwarfPipeline *self, const SwarfAnswer *answer) {
  g_return_val_if_fail (self->last_step == SWARF_STEP_WAITING, self->last_step);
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

SwarfDialect swarf_pipeline_get_dialect (const SwarfPipeline *self) {
  return swarf_interp_get_dialect (self->interp);
}
