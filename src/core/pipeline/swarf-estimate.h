/* swarf-estimate.h: a sink that adds up how long a job takes on its device: by the planner where the host makes the
 * ramps, and by the card's own model where the card does. */
#pragma once

#include "core/gcode/swarf-job.h"
#include "core/motion/swarf-stopwatch.h"
#include "core/path/swarf-op.h"

typedef struct _SwarfEstimate SwarfEstimate;

/* Borrows the stopwatch. */
SwarfEstimate *swarf_estimate_new (const SwarfJob *job, SwarfStopwatch *stopwatch);
void swarf_estimate_free (SwarfEstimate *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfEstimate, swarf_estimate_free)

SwarfSink *swarf_estimate_get_sink (SwarfEstimate *self);
/* How long the axes stand before or for an operation, which the stopwatch does not count. */
double swarf_estimate_get_standing_s (const SwarfEstimate *self, const SwarfOp *op);
/* Once, after the last operation. */
double swarf_estimate_finish (SwarfEstimate *self);
