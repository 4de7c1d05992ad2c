/* swarf-tracer.h: turns a job's operations into the vertices and toolings of its preview. */
#pragma once

#include "core/preview/swarf-preview.h"

typedef struct _SwarfTracer SwarfTracer;

/* Borrows the preview, and gives it its first vertex. */
SwarfTracer *swarf_tracer_new (const SwarfJob *job, SwarfPreview *preview);
void swarf_tracer_free (SwarfTracer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfTracer, swarf_tracer_free)

/* FALSE if the path has grown too long to keep. */
gboolean swarf_tracer_add (SwarfTracer *self, const SwarfOp *op);
