/* swarf-timing.h: the second pass over a job, for its timeline. Planning every move costs several times what the
 * verdict and the picture do, so those do not wait for it. */
#pragma once

#include "core/preview/swarf-preview.h"

/* `preview` is that of this very job. A bad one is timed as far as its path goes. NULL only if cancelled. */
SwarfTimeline *swarf_timing_run (const SwarfJob *job, const SwarfPreview *preview, GCancellable *cancellable);
/* The same in a thread. Copies the job and holds the preview. */
void swarf_timing_run_async (const SwarfJob *job, SwarfPreview *preview, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer user_data);
SwarfTimeline *swarf_timing_run_finish (GAsyncResult *result, GError **error);
