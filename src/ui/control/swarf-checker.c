#include "ui/control/swarf-checker.h"

struct _SwarfChecker {
  SwarfCheckerDone done;
  gpointer user_data;
  SwarfSource *source;
  GPtrArray *drafts;
  SwarfStatus *basis;        /* The snapshot that the last check started from. */
  GCancellable *cancellable; /* Of the check under way, as are the next two. */
  SwarfLibrary *library;
  guint *line;
  SwarfPreview *preview;
  GPtrArray *files;
};

static void abandon_check (SwarfChecker *self) {
  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
  g_clear_pointer (&self->library, swarf_library_unref);
  g_clear_pointer (&self->line, g_atomic_rc_box_release);
}

static void on_previewed (GObject *object, GAsyncResult *result, gpointer data) {
  SwarfPreview *preview = swarf_preview_new_finish (result, NULL);
  if (preview == NULL)
    return; /* Cancelled, and the checker may be gone. */
  SwarfChecker *self = data;
  g_ptr_array_unref (self->files);
  self->files = swarf_library_list (self->library);
  g_clear_object (&self->cancellable);
  abandon_check (self);
  g_clear_pointer (&self->preview, swarf_preview_unref);
  self->preview = preview;
  self->done (self->user_data);
}

static void start_check (SwarfChecker *self, SwarfStatus *status) {
  abandon_check (self);
  g_clear_pointer (&self->basis, swarf_status_unref);
  self->basis = swarf_status_ref (status);
  self->cancellable = g_cancellable_new ();
  self->line = g_atomic_rc_box_new0 (guint);
  self->library = swarf_library_new ();
  for (guint i = 0; i < self->drafts->len; i++)
    swarf_library_put_draft (self->library, self->drafts->pdata[i]);
  SwarfJob job = swarf_status_make_job (status, self->source, SWARF_DIALECT_AUTO);
  job.library = self->library;
  swarf_preview_new_async (&job, SWARF_PREVIEW_TIME | SWARF_PREVIEW_GEOMETRY, self->line, self->cancellable,
                           on_previewed, self);
}

void swarf_checker_cancel (SwarfChecker *self) {
  abandon_check (self);
  g_clear_pointer (&self->source, swarf_source_unref);
  g_clear_pointer (&self->drafts, g_ptr_array_unref);
  g_clear_pointer (&self->basis, swarf_status_unref);
  g_clear_pointer (&self->preview, swarf_preview_unref);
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
    g_clear_pointer (&self->preview, swarf_preview_unref);
  start_check (self, status);
}

SwarfPreview *swarf_checker_get_preview (const SwarfChecker *self) {
  return self->preview;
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

SwarfChecker *swarf_checker_new (SwarfCheckerDone done, gpointer user_data) {
  SwarfChecker *self = g_new (SwarfChecker, 1);
  *self = (SwarfChecker){ done, user_data, .files = g_ptr_array_new () };
  return self;
}

void swarf_checker_free (SwarfChecker *self) {
  swarf_checker_cancel (self);
  g_ptr_array_unref (self->files);
  g_free (self);
}
