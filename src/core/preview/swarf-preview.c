#include "core/preview/swarf-preview.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-background.h"
#include "core/pipeline/swarf-pipeline.h"
#include "core/preview/swarf-timekeeper.h"
#include "core/preview/swarf-tracer.h"

#define MAX_WARNINGS 200
#define MAX_TOOLS 1000
/* A program that takes more steps than this for each of its lines is looping. */
#define STEPS_PER_LINE 4
#define SPARE_STEPS 20000

typedef struct {
  SwarfSink sink;
  SwarfPreview *preview;
  SwarfTracer *tracer; /* Or NULL. */
  SwarfSink *next;     /* Or NULL. */
  guint tool_in_spindle;
  const char *program; /* Its name. */
  guint *line;         /* Or NULL. */
  const SwarfProfile *profile;
} Survey;

static void add_warning (SwarfPreview *preview, SwarfPlace place, const char *text) {
  guint n_warnings = preview->diagnostics->len;
  if (n_warnings == MAX_WARNINGS)
    text = _ ("There are more warnings from here on");
  if (n_warnings <= MAX_WARNINGS)
    g_ptr_array_add (preview->diagnostics, swarf_diagnostic_new (SWARF_SEVERITY_WARNING, place, text));
}

static void add_move (Survey *self, const SwarfOp *op) {
  SwarfPreview *preview = self->preview;
  swarf_move_extend_box (&op->move, &preview->min, &preview->max);
  if (op->move.kind == SWARF_MOVE_FEED && preview->feed_length_mm == 0.0)
    preview->cut_min = preview->cut_max = op->move.from;
  if (op->move.kind == SWARF_MOVE_FEED)
    swarf_move_extend_box (&op->move, &preview->cut_min, &preview->cut_max);
  preview->nominal_moving_s += swarf_op_get_nominal_s (op, self->profile);
  preview->vacuum_sections |= swarf_op_find_vacuum_sections (op, self->profile);
  preview->end = op->move.to;
  *(op->move.kind == SWARF_MOVE_RAPID ? &preview->rapid_length_mm : &preview->feed_length_mm) +=
      swarf_move_only_turns (&op->move) ? swarf_move_get_length_mm (&op->move) : swarf_move_get_feed_length (&op->move);
}

static void add_tool (SwarfPreview *preview, guint tool) {
  for (guint i = 0; i < preview->tools->len; i++)
    if (g_array_index (preview->tools, guint, i) == tool)
      return;
  if (tool != 0 && preview->tools->len < MAX_TOOLS)
    g_array_append_val (preview->tools, tool);
}

/* A macro changes the tool with no operation of its own. */
static void follow_tool (Survey *self, guint tool) {
  if (tool != self->tool_in_spindle)
    add_tool (self->preview, tool);
  self->tool_in_spindle = tool;
}

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  Survey *self = (Survey *)sink;
  if (self->line != NULL && op->place.file == self->program)
    g_atomic_int_set (self->line, op->place.line);
  if (op->kind == SWARF_OP_MOVE)
    add_move (self, op);
  else if (op->kind == SWARF_OP_DWELL)
    self->preview->dwell_s += op->dwell.time_s;
  else if (op->kind == SWARF_OP_TOOL_CHANGE)
    add_tool (self->preview, op->tool);
  else if (op->kind == SWARF_OP_MESSAGE && op->severity != SWARF_SEVERITY_INFO)
    add_warning (self->preview, op->place, op->text);
  else if (op->kind == SWARF_OP_STATE)
    follow_tool (self, op->work->tool_in_spindle);
  if (self->tracer != NULL && !swarf_tracer_add (self->tracer, op)) {
    add_warning (self->preview, op->place, _ ("The path is too long to draw, so the picture stops here"));
    self->tracer = NULL;
  }
  return self->next == NULL || swarf_sink_push (self->next, op, error);
}

static SwarfPreview *new_empty (const SwarfJob *job) {
  SwarfPreview *self = g_atomic_rc_box_new0 (SwarfPreview);
  self->source = swarf_source_ref (job->source);
  self->n_lines = swarf_source_get_n_lines (job->source);
  self->min = self->max = self->end = job->start;
  self->tools = g_array_new (FALSE, FALSE, sizeof (guint));
  self->diagnostics = g_ptr_array_new_with_free_func ((GDestroyNotify)swarf_diagnostic_free);
  self->vertices = g_array_new (FALSE, FALSE, sizeof (SwarfVertex));
  self->turns_deg = g_array_new (FALSE, FALSE, sizeof (float));
  self->far_ends_mm = g_array_new (FALSE, FALSE, sizeof (float));
  self->toolings = g_array_new (FALSE, FALSE, sizeof (SwarfTooling));
  return self;
}

static gboolean ignore (SwarfSink *sink, const SwarfOp *op, GError **error) {
  return TRUE;
}

/* The time and the picture cost far more than the verdict. So once a program is seen to loop, a bare run goes ahead,
 * and neither is made for one that never ends. `fault` is set for SWARF_STEP_FAILED. */
static SwarfStep run (const SwarfJob *job, SwarfPipeline *pipeline, gboolean is_costly, GCancellable *cancellable,
                      SwarfDiagnostic **fault) {
  guint64 n_steps = SPARE_STEPS + (guint64)STEPS_PER_LINE * swarf_source_get_n_lines (job->source);
  SwarfStep step = SWARF_STEP_MORE;
  for (; n_steps > 0 && step == SWARF_STEP_MORE && !g_cancellable_is_cancelled (cancellable); n_steps--)
    step = swarf_pipeline_step (pipeline);
  SwarfSink nowhere = { ignore };
  g_autoptr (SwarfPipeline) scout = is_costly && step == SWARF_STEP_MORE ? swarf_pipeline_new (job, &nowhere) : NULL;
  SwarfPipeline *judge =
      scout != NULL && swarf_pipeline_run (scout, cancellable) == SWARF_STEP_FAILED ? scout : pipeline;
  step = swarf_pipeline_run (judge, cancellable);
  if (step == SWARF_STEP_FAILED)
    *fault = swarf_pipeline_dup_error (judge);
  return step;
}

static SwarfPreview *survey_job (const SwarfJob *job, SwarfPreviewFlags flags, SwarfSink *next, guint *line,
                                 GCancellable *cancellable) {
  g_return_val_if_fail (job->run_mode == SWARF_RUN_PREVIEW, NULL);
  g_autoptr (SwarfPreview) self = new_empty (job);
  g_autoptr (SwarfTracer) tracer = flags & SWARF_PREVIEW_GEOMETRY ? swarf_tracer_new (job, self) : NULL;
  Survey survey = {
    { push }, self, tracer, next, job->work->tool_in_spindle, swarf_source_get_name (job->source), line, job->profile
  };

  g_autoptr (SwarfPipeline) pipeline = swarf_pipeline_new (job, &survey.sink);
  SwarfDiagnostic *fault = NULL;
  SwarfStep end = run (job, pipeline, flags != 0, cancellable, &fault);
  if (end == SWARF_STEP_MORE)
    return NULL;
  self->ok = end == SWARF_STEP_DONE;
  self->dialect = swarf_pipeline_get_dialect (pipeline);
  if (!self->ok)
    g_ptr_array_add (self->diagnostics, fault);
  return g_steal_pointer (&self);
}

static SwarfPreview *survey_and_time (const SwarfJob *job, SwarfPreviewFlags flags, guint *line,
                                      GCancellable *cancellable) {
  g_autoptr (SwarfTimekeeper) keeper =
      flags & SWARF_PREVIEW_TIME ? swarf_timekeeper_new (job, (flags & SWARF_PREVIEW_GEOMETRY) != 0) : NULL;
  SwarfPreview *self =
      survey_job (job, flags, keeper != NULL ? swarf_timekeeper_get_sink (keeper) : NULL, line, cancellable);
  if (self != NULL && keeper != NULL) {
    self->timeline = swarf_timekeeper_finish (keeper);
    self->time_s = self->timeline->time_s;
  }
  return self;
}

SwarfPreview *swarf_preview_new (const SwarfJob *job, SwarfPreviewFlags flags, GCancellable *cancellable) {
  return survey_and_time (job, flags, NULL, cancellable);
}

SwarfPreview *swarf_preview_new_watched (const SwarfJob *job, SwarfSink *watcher) {
  return survey_job (job, 0, watcher, NULL, NULL);
}

typedef struct {
  SwarfJob job;
  SwarfPreviewFlags flags;
  guint *line;
} Order;

static void free_order (gpointer data) {
  Order *order = data;
  swarf_job_clear (&order->job);
  g_clear_pointer (&order->line, g_atomic_rc_box_release);
  g_free (order);
}

static void run_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  Order *order = data;
  SwarfPreview *preview = survey_and_time (&order->job, order->flags, order->line, cancellable);
  /* Here, so that the machine's thread need not read all of a huge program in one tick. */
  if (preview != NULL && preview->ok)
    swarf_source_hash (order->job.source);
  if (preview != NULL)
    g_task_return_pointer (task, preview, (GDestroyNotify)swarf_preview_unref);
  else
    g_task_return_error_if_cancelled (task);
}

void swarf_preview_new_async (const SwarfJob *job, SwarfPreviewFlags flags, guint *line, GCancellable *cancellable,
                              GAsyncReadyCallback callback, gpointer user_data) {
  Order *order = g_new (Order, 1);
  swarf_job_copy (&order->job, job);
  order->flags = flags;
  order->line = line != NULL ? g_atomic_rc_box_acquire (line) : NULL;
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, user_data);
  g_task_set_task_data (task, order, free_order);
  swarf_background_run (task, run_in_thread);
}

SwarfPreview *swarf_preview_new_finish (GAsyncResult *result, GError **error) {
  return g_task_propagate_pointer (G_TASK (result), error);
}

SwarfPreview *swarf_preview_ref (SwarfPreview *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear_preview (gpointer data) {
  SwarfPreview *self = data;
  swarf_source_unref (self->source);
  g_array_unref (self->tools);
  g_ptr_array_unref (self->diagnostics);
  g_array_unref (self->vertices);
  g_array_unref (self->turns_deg);
  g_array_unref (self->far_ends_mm);
  g_array_unref (self->toolings);
  g_clear_pointer (&self->timeline, swarf_timeline_unref);
}

void swarf_preview_unref (SwarfPreview *self) {
  g_atomic_rc_box_release_full (self, clear_preview);
}
