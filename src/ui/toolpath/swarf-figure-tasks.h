/* swarf-figure-tasks.h: the work on a figure that grows with the job, done off the main thread. */
#pragma once

#include "gl/swarf-figure.h"

/* swarf_figure_new (). Finishing gives NULL if it was cancelled. */
void swarf_figure_new_async (SwarfPreview *preview, SwarfWrap wrap, gboolean is_turned, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer user_data);
SwarfFigure *swarf_figure_new_finish (GAsyncResult *result);

/* swarf_picking_find_move (). Finishing gives less than 0 if it was cancelled. */
void swarf_figure_pick_async (SwarfFigure *figure, const SwarfCamera *camera, const vec2 point_px, gboolean with_rapids,
                              GCancellable *cancellable, GAsyncReadyCallback callback, gpointer user_data);
gssize swarf_figure_pick_finish (GAsyncResult *result);
