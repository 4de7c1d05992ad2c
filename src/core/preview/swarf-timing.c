#include "core/preview/swarf-timing.h"

#include "core/pipeline/swarf-estimate.h"
#include "core/pipeline/swarf-pipeline.h"

SwarfTiming *swarf_timing_new (const SwarfJob *job, const SwarfPreview *preview, GCancellable *cancellable) {
  g_return_val_if_fail (job->run_mode == SWARF_RUN_PREVIEW && preview->ok, NULL);
  g_autoptr (SwarfEstimate) estimate = swarf_estimate_new (job);
  g_autoptr (SwarfPipeline) pipeline = swarf_pipeline_new (job, swarf_estimate_get_sink (estimate));
  if (swarf_pipeline_run (pipeline, cancellable) == SWARF_STEP_MORE)
    return NULL;
  SwarfTiming *self = g_atomic_rc_box_new0 (SwarfTiming);
  self->time_s = swarf_estimate_finish (estimate);
  return self;
}

typedef struct {
  SwarfJob job;
  SwarfPreview *preview;
} Order;

static void free_order (gpointer data) {
  Order *order = data;
  swarf_job_clear (&order->job);
  swarf_preview_unref (order->preview);
  g_free (order);
}

static void run_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  Order *order = data;
  SwarfTiming *timing = swarf_timing_new (&order->job, order->preview, cancellable);
  if (timing != NULL)
    g_task_return_pointer (task, timing, (GDestroyNotify)swarf_timing_unref);
  else
    g_task_return_error_if_cancelled (task);
}

void swarf_timing_new_async (const SwarfJob *job, SwarfPreview *preview, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer user_data) {
  Order *order = g_new (Order, 1);
  swarf_job_copy (&order->job, job);
  order->preview = swarf_preview_ref (preview);
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, user_data);
  g_task_set_task_data (task, order, free_order);
  g_task_run_in_thread (task, run_in_thread);
}

SwarfTiming *swarf_timing_new_finish (GAsyncResult *result, GError **error) {
  return g_task_propagate_pointer (G_TASK (result), error);
}

SwarfTiming *swarf_timing_ref (SwarfTiming *self) {
  return g_atomic_rc_box_acquire (self);
}

void swarf_timing_unref (SwarfTiming *self) {
  g_atomic_rc_box_release (self);
}
