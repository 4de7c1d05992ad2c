/* swarf-glimpse-queue.h: holds each glimpse of a run's parameters back until the device gets to its line. */
#pragma once

#include "core/gcode/swarf-glimpse.h"
#include "core/pipeline/swarf-pipeline.h"

typedef struct {
  GQueue waiting;
  SwarfGlimpse *last_taken;
  gsize n_values;
} SwarfGlimpseQueue;

void swarf_glimpse_queue_clear (SwarfGlimpseQueue *self);
/* Call with each operation that the pipeline gives out. */
void swarf_glimpse_queue_take (SwarfGlimpseQueue *self, SwarfPipeline *pipeline, const SwarfOp *op);
/* Replaces `shown` by the latest glimpse up to that block, if there is one. */
void swarf_glimpse_queue_reach (SwarfGlimpseQueue *self, guint64 block, SwarfGlimpse **shown);
