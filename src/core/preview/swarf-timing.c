#include "core/preview/swarf-timing.h"

#include <unistd.h>

#include "core/pipeline/swarf-pipeline.h"
#include "core/preview/swarf-timekeeper.h"

#define NICENESS 5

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

/* It starts just as the path is first drawn, and gives way to that. On Linux niceness is a thread's own and cannot be
 * taken back, so this is no thread of a pool. */
static gpointer run_in_thread (gpointer data) {
  g_autoptr (GTask) task = data;
  Order *order = g_task_get_task_data (task);
  if (nice (NICENESS) == -1)
    g_debug ("The timing keeps its priority");
  SwarfTimeline *timeline = swarf_timing_run (&order->job, order->preview, g_task_get_cancellable (task));
  if (timeline != NULL)
    g_task_return_pointer (task, timeline, (GDestroyNotify)swarf_timeline_unref);
  else
    g_task_return_error_if_cancelled (task);
  return NULL;
}

void swarf_timing_run_async (const SwarfJob *job, SwarfPreview *preview, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer user_data) {
  Order *order = g_new (Order, 1);
  swarf_job_copy (&order->job, job);
  order->preview = swarf_preview_ref (preview);
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, user_data);
  g_task_set_task_data (task, order, free_order);
  g_thread_unref (g_thread_new ("swarf-timing", run_in_thread, g_steal_pointer (&task)));
}

SwarfTimeline *swarf_timing_run_finish (GAsyncResult *result, GError **error) {
  return g_task_propagate_pointer (G_TASK (result), error);
}
