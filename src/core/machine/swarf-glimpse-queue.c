#include "core/machine/swarf-glimpse-queue.h"

/* While more values than this wait, lines go by without a glimpse, unless the machine will stand at them. */
#define MAX_WAITING_VALUES 200000

typedef struct {
  guint64 block;
  SwarfGlimpse *glimpse;
} Waiting;

static void free_waiting (gpointer waiting) {
  swarf_glimpse_unref (((Waiting *)waiting)->glimpse);
  g_free (waiting);
}

static void replace (SwarfGlimpse **slot, SwarfGlimpse *glimpse) {
  g_clear_pointer (slot, swarf_glimpse_unref);
  *slot = swarf_glimpse_ref (glimpse);
}

void swarf_glimpse_queue_clear (SwarfGlimpseQueue *self) {
  g_queue_clear_full (&self->waiting, free_waiting);
  g_clear_pointer (&self->last_taken, swarf_glimpse_unref);
}

void swarf_glimpse_queue_take (SwarfGlimpseQueue *self, SwarfPipeline *pipeline, const SwarfOp *op) {
  if (self->n_values > MAX_WAITING_VALUES && !swarf_op_is_question (op))
    return;
  Waiting waiting = { op->block, swarf_pipeline_take_glimpse (pipeline, self->last_taken) };
  if (waiting.glimpse == NULL)
    return;
  replace (&self->last_taken, waiting.glimpse);
  self->n_values += swarf_glimpse_measure (waiting.glimpse);
  g_queue_push_tail (&self->waiting, g_memdup2 (&waiting, sizeof waiting));
}

void swarf_glimpse_queue_reach (SwarfGlimpseQueue *self, guint64 block, SwarfGlimpse **shown) {
  for (Waiting *next; (next = g_queue_peek_head (&self->waiting)) != NULL && next->block <= block;) {
    replace (shown, next->glimpse);
    self->n_values -= swarf_glimpse_measure (next->glimpse);
    free_waiting (g_queue_pop_head (&self->waiting));
  }
}
