#include "ui/toolpath/swarf-figure-tasks.h"

#include "core/base/swarf-background.h"
#include "gl/swarf-picking.h"

typedef struct {
  SwarfPreview *preview;
  SwarfWrap wrap;
  gboolean is_turned;
} Making;

typedef struct {
  SwarfFigure *figure;
  SwarfCamera camera;
  vec2 point_px;
  gboolean with_rapids;
} Picking;

static void free_making (gpointer data) {
  swarf_preview_unref (((Making *)data)->preview);
  g_free (data);
}

static void make_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  const Making *making = data;
  SwarfFigure *figure = swarf_figure_new (making->preview, making->wrap, making->is_turned, cancellable);

  if (figure != NULL)
    g_task_return_pointer (task, figure, (GDestroyNotify)swarf_figure_unref);
  else
    g_task_return_error_if_cancelled (task);
}

void swarf_figure_new_async (SwarfPreview *preview, SwarfWrap wrap, gboolean is_turned, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer user_data) {
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, user_data);
  Making making = { swarf_preview_ref (preview), wrap, is_turned };

  g_task_set_task_data (task, g_memdup2 (&making, sizeof making), free_making);
  swarf_background_run (task, make_in_thread);
}

SwarfFigure *swarf_figure_new_finish (GAsyncResult *result) {
  return g_task_propagate_pointer (G_TASK (result), NULL);
}

static void free_picking (gpointer data) {
  swarf_figure_unref (((Picking *)data)->figure);
  g_free (data);
}

static void pick_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  const Picking *picking = data;
  g_task_return_int (
      task, swarf_picking_find_move (picking->figure, &picking->camera, picking->point_px, picking->with_rapids));
}

void swarf_figure_pick_async (SwarfFigure *figure, const SwarfCamera *camera, const vec2 point_px, gboolean with_rapids,
                              GCancellable *cancellable, GAsyncReadyCallback callback, gpointer user_data) {
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, user_data);
  Picking picking = { swarf_figure_ref (figure), *camera, { point_px[0], point_px[1] }, with_rapids };

  g_task_set_task_data (task, g_memdup2 (&picking, sizeof picking), free_picking);
  g_task_run_in_thread (task, pick_in_thread);
}

gssize swarf_figure_pick_finish (GAsyncResult *result) {
  return g_task_propagate_int (G_TASK (result), NULL);
}
