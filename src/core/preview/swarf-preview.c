#include "core/preview/swarf-preview.h"

#include <glib/gi18n-lib.h>

#include "core/pipeline/swarf-pipeline.h"
#include "core/pipeline/swarf-player.h"

#define MAX_WARNINGS 200
#define DISPLAY_ERROR_MM 0.005
/* Past this many vertices arcs are drawn coarsely, so that no program can fill the memory with them. */
#define FINE_VERTICES (4U << 20)
#define COARSE_CHORDS 4U

typedef struct {
  SwarfSink sink;
  SwarfPreview *preview;
  SwarfPreviewFlags flags;
  SwarfPlayer *player;
} Survey;

static void add_vertex (SwarfPreview *preview, const SwarfPoint *point, const SwarfOp *op) {
  SwarfVertex vertex = {
    .position_mm = { (float)point->axis[0], (float)point->axis[1], (float)point->axis[2] },
    .block = (guint32)MIN (op->block, G_MAXUINT32),
    .line = op->place.line,
    .is_rapid = op->move.kind == SWARF_MOVE_RAPID,
  };
  g_array_append_val (preview->vertices, vertex);
}

static void add_geometry (SwarfPreview *preview, const SwarfOp *op) {
  guint room = FINE_VERTICES - MIN (preview->vertices->len, FINE_VERTICES - COARSE_CHORDS);
  guint n_chords = swarf_move_count_chords (&op->move, DISPLAY_ERROR_MM);
  n_chords = MIN (n_chords, room);
  for (guint i = 1; i <= n_chords; i++) {
    SwarfPoint point = swarf_move_get_point (&op->move, (double)i / n_chords);
    add_vertex (preview, &point, op);
  }
}

static void add_move (Survey *self, const SwarfOp *op) {
  SwarfPreview *preview = self->preview;
  swarf_move_extend_box (&op->move, &preview->min, &preview->max);
  preview->end = op->move.to;
  *(op->move.kind == SWARF_MOVE_RAPID ? &preview->rapid_length_mm : &preview->feed_length_mm) +=
      swarf_move_get_length_mm (&op->move);
  if (self->flags & SWARF_PREVIEW_GEOMETRY)
    add_geometry (preview, op);
}

static void add_tool (SwarfPreview *preview, guint tool) {
  for (guint i = 0; i < preview->tools->len; i++)
    if (g_array_index (preview->tools, guint, i) == tool)
      return;
  if (tool != 0)
    g_array_append_val (preview->tools, tool);
}

static void add_warning (SwarfPreview *preview, const SwarfOp *op) {
  guint n_warnings = preview->diagnostics->len;
  const char *text = n_warnings < MAX_WARNINGS ? op->text : _ ("There are more warnings from here on");
  if (n_warnings <= MAX_WARNINGS)
    g_ptr_array_add (preview->diagnostics, swarf_diagnostic_new (SWARF_SEVERITY_WARNING, op->place, text));
}

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  Survey *self = (Survey *)sink;
  if (op->kind == SWARF_OP_MOVE)
    add_move (self, op);
  else if (op->kind == SWARF_OP_TOOL_CHANGE)
    add_tool (self->preview, op->tool);
  else if (op->kind == SWARF_OP_MESSAGE && op->severity != SWARF_SEVERITY_INFO)
    add_warning (self->preview, op);
  return self->player == NULL || swarf_sink_push (swarf_player_get_sink (self->player), op, error);
}

static SwarfPreview *new_empty (const SwarfJob *job) {
  SwarfPreview *self = g_atomic_rc_box_new0 (SwarfPreview);
  self->n_lines = swarf_source_get_n_lines (job->source);
  self->min = self->max = self->end = job->start;
  self->tools = g_array_new (FALSE, FALSE, sizeof (guint));
  self->diagnostics = g_ptr_array_new_with_free_func ((GDestroyNotify)swarf_diagnostic_free);
  self->vertices = g_array_new (FALSE, FALSE, sizeof (SwarfVertex));
  return self;
}

SwarfPreview *swarf_preview_new (const SwarfJob *job, SwarfPreviewFlags flags, GCancellable *cancellable) {
  g_return_val_if_fail (job->run_mode == SWARF_RUN_PREVIEW, NULL);
  g_autoptr (SwarfPreview) self = new_empty (job);
  g_autoptr (SwarfPlayer) player = flags & SWARF_PREVIEW_TIME ? swarf_player_new (job->profile, &job->start) : NULL;
  Survey survey = { { push }, self, flags, player };
  if (flags & SWARF_PREVIEW_GEOMETRY)
    add_vertex (self, &job->start, &(SwarfOp){ .move.kind = SWARF_MOVE_RAPID });

  g_autoptr (SwarfPipeline) pipeline = swarf_pipeline_new (job, &survey.sink);
  SwarfStep end = swarf_pipeline_run (pipeline, cancellable);
  if (end == SWARF_STEP_MORE)
    return NULL;
  self->ok = end == SWARF_STEP_DONE;
  self->dialect = swarf_pipeline_get_dialect (pipeline);
  if (!self->ok)
    g_ptr_array_add (self->diagnostics, swarf_pipeline_dup_error (pipeline));
  if (player != NULL)
    self->time_s = swarf_player_finish (player);
  return g_steal_pointer (&self);
}

typedef struct {
  SwarfJob job;
  SwarfPreviewFlags flags;
} Order;

static void free_order (gpointer data) {
  swarf_job_clear (&((Order *)data)->job);
  g_free (data);
}

static void run_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  Order *order = data;
  SwarfPreview *preview = swarf_preview_new (&order->job, order->flags, cancellable);
  if (preview != NULL)
    g_task_return_pointer (task, preview, (GDestroyNotify)swarf_preview_unref);
  else
    g_task_return_error_if_cancelled (task);
}

void swarf_preview_new_async (const SwarfJob *job, SwarfPreviewFlags flags, GCancellable *cancellable,
                              GAsyncReadyCallback callback, gpointer user_data) {
  Order *order = g_new (Order, 1);
  swarf_job_copy (&order->job, job);
  order->flags = flags;
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, user_data);
  g_task_set_task_data (task, order, free_order);
  g_task_run_in_thread (task, run_in_thread);
}

SwarfPreview *swarf_preview_new_finish (GAsyncResult *result, GError **error) {
  return g_task_propagate_pointer (G_TASK (result), error);
}

SwarfPreview *swarf_preview_ref (SwarfPreview *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear_preview (gpointer data) {
  SwarfPreview *self = data;
  g_array_unref (self->tools);
  g_ptr_array_unref (self->diagnostics);
  g_array_unref (self->vertices);
}

void swarf_preview_unref (SwarfPreview *self) {
  g_atomic_rc_box_release_full (self, clear_preview);
}
