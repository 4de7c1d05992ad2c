/* swarf-pipeline.h: the interpreter and the path stages, joined in their order. Every preview and every cut goes
 * through this, and they differ only in the sink at its end. */
#pragma once

#include <gio/gio.h>

#include "core/gcode/swarf-interp.h"

typedef struct _SwarfPipeline SwarfPipeline;

/* Copies the job and borrows the sink. */
SwarfPipeline *swarf_pipeline_new (const SwarfJob *job, SwarfSink *sink);
void swarf_pipeline_free (SwarfPipeline *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfPipeline, swarf_pipeline_free)

/* A bounded amount of work. Once it has ended or waits, it goes on saying so. */
SwarfStep swarf_pipeline_step (SwarfPipeline *self);
/* After SWARF_STEP_WAITING. Returns SWARF_STEP_MORE or SWARF_STEP_FAILED. */
SwarfStep swarf_pipeline_answer (SwarfPipeline *self, const SwarfAnswer *answer);
/* Steps a preview to the end. SWARF_STEP_MORE means that it was cancelled. */
SwarfStep swarf_pipeline_run (SwarfPipeline *self, GCancellable *cancellable);
/* After SWARF_STEP_FAILED: the cause and its place. */
SwarfDiagnostic *swarf_pipeline_dup_error (const SwarfPipeline *self);
/* See swarf_context_take_glimpse (). A script has no parameters. */
SwarfGlimpse *swarf_pipeline_take_glimpse (SwarfPipeline *self, const SwarfGlimpse *last);
SwarfDialect swarf_pipeline_get_dialect (const SwarfPipeline *self);
