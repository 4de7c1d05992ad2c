/* swarf-timing.h: the second pass over a job, for how long it takes. Planning every move costs several times what the
 * verdict and the picture do, so those do not wait for it. */
#pragma once

#include "core/preview/swarf-preview.h"

/* Immutable and counted. */
typedef struct {
  double time_s;
} SwarfTiming;

/* `preview` is the good preview of this very job, so the job is known to end. NULL only if cancelled. */
SwarfTiming *swarf_timing_new (const SwarfJob *job, const SwarfPreview *preview, GCancellable *cancellable);
/* The same in a thread. Copies the job and holds the preview. */
void swarf_timing_new_async (const SwarfJob *job, SwarfPreview *preview, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer user_data);
SwarfTiming *swarf_timing_new_finish (GAsyncResult *result, GError **error);
SwarfTiming *swarf_timing_ref (SwarfTiming *self);
void swarf_timing_unref (SwarfTiming *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfTiming, swarf_timing_unref)
