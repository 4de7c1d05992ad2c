#include "ui/control/swarf-checker.h"

#include <math.h>

struct _SwarfChecker {
  SwarfCheckerDone previewed, timed;
  gpointer user_data;
  SwarfSource *source;
  GPtrArray *drafts;
  SwarfStatus *basis;        /* The snapshot that the last check started from. */
  GCancellable *cancellable; /* Of the check under way, as are the next two. */
  SwarfJob next_job;
  guint *line;
  SwarfPreview *preview;
  SwarfJob job; /* Of the preview, as are the next two. */
  GCancellable *timing_cancellable;
  SwarfTimeline *timeline;
  double time_s;
  GPtrArray *files;
};

static void abandon_check (SwarfChecker *self) {
  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
  swarf_job_clear (&self->next_job);
  g_clear_pointer (&self->line, g_atomic_rc_box_release);
}

static void drop_preview (SwarfChecker *self) {
  g_cancellable_cancel (self->timing_cancellable);
  g_clear_object (&self->timing_cancellable);
  g_clear_pointer (&self->timeline, swarf_timeline_unref);
  g_clear_pointer (&self->preview, swarf_preview_unref);
  swarf_job_clear (&self->job);
  self->time_s = NAN;
}

static void on_timed (GObject *object, GAsyncResult *result, gpointer data) {
  SwarfTimeline *timeline = swarf_timing_run_finish (result, NULL);
  if (timeline == NULL)
    return; /* Cancelled, and the checker may be gone. */
  SwarfChecker *self = data;
  g_clear_object (&self->timing_cancellable);
  self->timeline = timeline;
  self->time_s = self->preview->ok ? timeline->time_s : NAN;
  self->timed (self->user_data);
}

static void on_previewed (GObject *object, GAsyncResult *result, gpointer data) {
  SwarfPreview *preview = swarf_preview_new_finish (result, NULL);
  if (preview == NULL)
    return; /* Likewise. */
  SwarfChecker *self = data;
  double time_before_jog_s = self->time_s;
  drop_preview (self);
  self->preview = preview;
  swarf_job_copy (&self->job, &self->next_job);
  g_ptr_array_unref (self->files);
  self->files = swarf_library_list (self->job.library);
  g_clear_object (&self->cancellable);
  abandon_check (self);
  self->time_s = preview->ok ? time_before_jog_s : NAN;
  self->timing_cancellable = g_cancellable_new ();
  swarf_timing_run_async (&self->job, preview, self->timing_cancellable, on_timed, self);
  self->previewed (self->user_data);
}

static void start_check (SwarfChecker *self, SwarfStatus *status) {
  abandon_check (self);
  g_clear_pointer (&self->basis, swarf_status_unref);
  self->basis = swarf_status_ref (status);
  self->cancellable = g_cancellable_new ();
  self->line = g_atomic_rc_box_new0 (guint);
  SwarfJob job = swarf_status_make_job (status, self->source, SWARF_DIALECT_AUTO);
  job.library = NULL;
  swarf_job_copy (&self->next_job, &job);
  for (guint i = 0; i < self->drafts->len; i++)
    swarf_library_put_draft (self->next_job.library, self->drafts->pdata[i]);
  swarf_preview_new_async (&self->next_job, SWARF_PREVIEW_GEOMETRY, self->line, self->cancellable, on_previewed, self);
}

void swarf_checker_cancel (SwarfChecker *self) {
  abandon_check (self);
  drop_preview (self);
  g_clear_pointer (&self->source, swarf_source_unref);
  g_clear_pointer (&self->drafts, g_ptr_array_unref);
  g_clear_pointer (&self->basis, swarf_status_unref);
}

void swarf_checker_start (SwarfChecker *self, SwarfSource *source, GPtrArray *drafts, SwarfStatus *status) {
  swarf_checker_cancel (self);
  self->drafts = drafts;
  self->source = swarf_source_ref (source);
  if (status->has_device)
    start_check (self, status);
}

void swarf_checker_follow (SwarfChecker *self, SwarfStatus *status) {
  gboolean is_at_rest =
      status->state == SWARF_STATE_OFF || status->state == SWARF_STATE_IDLE || status->state == SWARF_STATE_ALARM;
  if (self->source == NULL || !is_at_rest || !status->has_device)
    return;
  gboolean is_set_up_anew =
      self->basis == NULL || status->profile != self->basis->profile || status->work != self->basis->work ||
      status->options[SWARF_OPTION_BLOCK_DELETE] != self->basis->options[SWARF_OPTION_BLOCK_DELETE];
  if (!is_set_up_anew && swarf_point_equal (&status->machine_position, &self->basis->machine_position))
    return;
  /* A good verdict outlives a jog, or each would lock Run for as long as a large program takes to check. That is safe:
   * the machine checks the job again, from where it stands, before it moves. */
  if (is_set_up_anew || (self->preview != NULL && !self->preview->ok))
    drop_preview (self);
  start_check (self, status);
}

SwarfPreview *swarf_checker_get_preview (const SwarfChecker *self) {
  return self->preview;
}

const SwarfJob *swarf_checker_get_job (const SwarfChecker *self) {
  return self->preview != NULL ? &self->job : NULL;
}

SwarfTimeline *swarf_checker_get_timeline (const SwarfChecker *self) {
  return self->timeline;
}

double swarf_checker_get_time_s (const SwarfChecker *self) {
  return self->time_s;
}

gboolean swarf_checker_is_busy (const SwarfChecker *self) {
  return self->cancellable != NULL || (self->source != NULL && self->basis == NULL);
}

double swarf_checker_get_progress (const SwarfChecker *self) {
  if (self->line == NULL)
    return 0.0;
  return (double)g_atomic_int_get (self->line) / MAX (swarf_source_get_n_lines (self->source), 1);
}

GPtrArray *swarf_checker_get_files (const SwarfChecker *self) {
  return self->files;
}

void swarf_checker_forget_files (SwarfChecker *self) {
  g_ptr_array_unref (self->files);
  self->files = g_ptr_array_new ();
}

SwarfChecker *swarf_checker_new (SwarfCheckerDone previewed, SwarfCheckerDone timed, gpointer user_data) {
  SwarfChecker *self = g_new (SwarfChecker, 1);
  *self = (SwarfChecker){ previewed, timed, user_data, .time_s = NAN, .files = g_ptr_array_new () };
  return self;
}

void swarf_checker_free (SwarfChecker *self) {
  swarf_checker_cancel (self);
  g_ptr_array_unref (self->files);
  g_free (self);
}
