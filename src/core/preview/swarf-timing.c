#include "core/preview/swarf-timing.h"

#include "core/base/swarf-background.h"
#include "core/pipeline/swarf-pipeline.h"
#include "core/preview/swarf-timekeeper.h"

SwarfTimeline *swarf_timing_run (const SwarfJob *job, const SwarfPreview *preview, GCancellable *cancellable) {
  g_return_val_if_fail (job->run_mode == SWARF_RUN_PREVIEW, NULL);
  g_autoptr (SwarfTimekeeper) keeper = swarf_timekeeper_new (job, preview->vertices->len > 0);
  g_autoptr (SwarfPipeline) pipeline = swarf_pipeline_new (job, swarf_timekeeper_get_sink (keeper));
  /* A bad program may be one that never ends. */
  while (preview->ok || swarf_timekeeper_count_vertices (keeper) < preview->vertices->len)
    if (g_cancellable_is_cancelled (cancellable) || swarf_pipeline_step (pipeline) != SWARF_STEP_MORE)
      break;
  return g_cancellable_is_cancelled (cancellable) ? NULL : swarf_timekeeper_finish (keeper);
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
  SwarfTimeline *timeline = swarf_timing_run (&order->job, order->preview, cancellable);
  if (timeline != NULL)
    g_task_return_pointer (task, timeline, (GDestroyNotify)swarf_timeline_unref);
  else
    g_task_return_error_if_cancelled (task);
}

void swarf_timing_run_async (const SwarfJob *job, SwarfPreview *preview, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer user_data) {
  Order *order = g_new (Order, 1);
  swarf_job_copy (&order->job, job);
  order->preview = swarf_preview_ref (preview);
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, user_data);
  g_task_set_task_data (task, order, free_order);
  swarf_background_run (task, run_in_thread);
}

SwarfTimeline *swarf_timing_run_finish (GAsyncResult *result, GError **error) {
  return g_task_propagate_pointer (G_TASK (result), error);
}
