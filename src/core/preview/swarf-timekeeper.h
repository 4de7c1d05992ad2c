/* swarf-timekeeper.h: a sink that runs a job's estimate, and writes its timeline as that goes. It needs nothing of the
 * preview, so it can run in the pass that makes the vertices or in a later one. */
#pragma once

#include "core/pipeline/swarf-estimate.h"
#include "core/preview/swarf-timeline.h"

typedef struct _SwarfTimekeeper SwarfTimekeeper;

/* Without `keeps_vertices` its memory does not grow with the job. */
SwarfTimekeeper *swarf_timekeeper_new (const SwarfJob *job, gboolean keeps_vertices);
void swarf_timekeeper_free (SwarfTimekeeper *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfTimekeeper, swarf_timekeeper_free)

SwarfSink *swarf_timekeeper_get_sink (SwarfTimekeeper *self);
/* That the operations so far have made. */
guint swarf_timekeeper_count_vertices (const SwarfTimekeeper *self);
/* Once, after the last operation. The caller owns the result. */
SwarfTimeline *swarf_timekeeper_finish (SwarfTimekeeper *self);
