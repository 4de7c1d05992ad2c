#include "ui/control/swarf-document.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "ui/control/swarf-checker.h"

#define TYPING_PAUSE_MS 400

struct _SwarfDocument {
  GObject parent_instance;
  SwarfStation *station;
  SwarfEditor *editor;
  SwarfChecker *checker;
  char *path;
  SwarfTextForm form;
  SwarfSource *source; /* The editor's text. NULL if there is none, and from an edit until the typing pauses. */
  guint typing_id;
  GCancellable *loading;
  gboolean is_saving;
  gboolean is_fresh; /* Opened, and not yet previewed. */
};

G_DEFINE_FINAL_TYPE (SwarfDocument, swarf_document, G_TYPE_OBJECT)

static guint previewed_signal;

static const char *get_name (SwarfDocument *self) {
  return self->path != NULL ? self->path : _ ("Untitled");
}

static void update_lock (SwarfDocument *self) {
  swarf_editor_set_read_only (self->editor, swarf_document_is_locked (self));
}

/* ---- Checking ---- */

static void on_checked (gpointer data) {
  SwarfDocument *self = data;
  SwarfPreview *preview = swarf_checker_get_preview (self->checker);
  swarf_editor_set_diagnostics (self->editor, preview->diagnostics, swarf_source_get_name (self->source));
  /* Only once: the log would fill up with every half-typed line. */
  for (guint i = 0; self->is_fresh && i < preview->diagnostics->len; i++)
    swarf_station_report (self->station, preview->diagnostics->pdata[i]);
  const SwarfDiagnostic *error = swarf_document_get_error (self);
  if (self->is_fresh && error != NULL && error->place.file == swarf_source_get_name (self->source))
    swarf_editor_show_line (self->editor, error->place.line);
  g_signal_emit (self, previewed_signal, 0, preview, self->is_fresh);
  self->is_fresh = FALSE;
}

/* Takes over the reference. */
static void set_source (SwarfDocument *self, SwarfSource *source) {
  g_clear_handle_id (&self->typing_id, g_source_remove);
  g_clear_pointer (&self->source, swarf_source_unref);
  self->source = source;
  swarf_checker_set_source (self->checker, source, swarf_station_get_status (self->station));
}

void swarf_document_check (SwarfDocument *self) {
  set_source (self, swarf_editor_dup_source (self->editor, get_name (self)));
}

static void on_typing_paused (gpointer data) {
  SwarfDocument *self = data;
  self->typing_id = 0;
  swarf_document_check (self);
}

static void on_edited (SwarfDocument *self) {
  set_source (self, NULL);
  self->typing_id = g_timeout_add_once (TYPING_PAUSE_MS, on_typing_paused, self);
}

static void on_station_changed (SwarfDocument *self) {
  swarf_checker_follow (self->checker, swarf_station_get_status (self->station));
  update_lock (self);
}

void swarf_document_cancel (SwarfDocument *self) {
  if (self->loading != NULL)
    g_cancellable_cancel (self->loading);
  else if (swarf_checker_get_preview (self->checker) == NULL)
    swarf_checker_cancel (self->checker);
}

/* ---- Opening ---- */

static void replace (SwarfDocument *self, const char *path, SwarfSource *source) {
  g_free (self->path);
  self->path = g_strdup (path);
  self->form = source != NULL ? *swarf_source_get_form (source) : SWARF_TEXT_FORM_PLAIN;
  self->is_fresh = source != NULL;
  swarf_editor_set_source (self->editor, source);
  swarf_editor_set_diagnostics (self->editor, NULL, NULL);
  set_source (self, source);
  g_signal_emit (self, previewed_signal, 0, NULL, TRUE);
}

gboolean swarf_document_can_replace (SwarfDocument *self, GError **error) {
  if (swarf_station_has_job (self->station))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("A job is under way. Stop it first"));
  if (swarf_document_is_locked (self))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("A program is still being opened or saved"));
  return TRUE;
}

void swarf_document_clear (SwarfDocument *self) {
  g_return_if_fail (swarf_document_can_replace (self, NULL));
  replace (self, NULL, NULL);
}

/* Takes over the error. */
static void end_task (SwarfDocument *self, GTask *task, GError *error) {
  update_lock (self);
  if (error == NULL) {
    g_task_return_boolean (task, TRUE);
    return;
  }
  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR, "%s", error->message);
  g_task_return_error (task, error);
}

static void load_in_thread (GTask *task, gpointer object, gpointer path, GCancellable *cancellable) {
  GError *error = NULL;
  SwarfSource *source = swarf_source_load (path, &error);
  if (source != NULL)
    g_task_return_pointer (task, source, (GDestroyNotify)swarf_source_unref);
  else
    g_task_return_error (task, error);
}

static void on_loaded (GObject *object, GAsyncResult *result, gpointer data) {
  g_autoptr (GTask) task = data;
  SwarfDocument *self = g_task_get_source_object (task);
  GError *error = NULL;
  SwarfSource *source = g_task_propagate_pointer (G_TASK (result), &error);
  g_clear_object (&self->loading);
  if (source != NULL)
    replace (self, g_task_get_task_data (G_TASK (result)), source);
  end_task (self, task, error);
}

void swarf_document_open (SwarfDocument *self, const char *path, GAsyncReadyCallback callback, gpointer user_data) {
  g_autoptr (GTask) task = g_task_new (self, NULL, callback, user_data);
  GError *error = NULL;
  if (!swarf_document_can_replace (self, &error)) {
    end_task (self, task, error);
    return;
  }
  self->loading = g_cancellable_new ();
  update_lock (self);
  g_autoptr (GTask) loader = g_task_new (NULL, self->loading, on_loaded, g_steal_pointer (&task));
  g_task_set_task_data (loader, g_strdup (path), g_free);
  g_task_set_return_on_cancel (loader, TRUE); /* A read from a dead share cannot be interrupted, only left behind. */
  g_task_run_in_thread (loader, load_in_thread);
}

/* ---- Saving ---- */

typedef struct {
  char *path;
  SwarfSource *source;
  SwarfTextForm form;
} Save;

static void free_save (gpointer data) {
  Save *save = data;
  g_free (save->path);
  swarf_source_unref (save->source);
  g_free (save);
}

static gboolean write_source (const char *path, const SwarfSource *source, const SwarfTextForm *form, GError **error) {
  g_autofree char *text = swarf_source_dup_lines (source, 1, swarf_source_get_n_lines (source));
  return swarf_text_save (path, text, form, error);
}

static void save_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable) {
  const Save *save = data;
  GError *error = NULL;
  if (write_source (save->path, save->source, &save->form, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void on_saved (GObject *object, GAsyncResult *result, gpointer data) {
  g_autoptr (GTask) task = data;
  SwarfDocument *self = g_task_get_source_object (task);
  const Save *save = g_task_get_task_data (G_TASK (result));
  GError *error = NULL;
  self->is_saving = FALSE;
  if (g_task_propagate_boolean (G_TASK (result), &error)) {
    swarf_editor_mark_saved (self->editor);
    if (g_strcmp0 (self->path, save->path) != 0) {
      g_free (self->path);
      self->path = g_strdup (save->path);
      set_source (self, swarf_source_ref (save->source));
    }
  }
  g_prefix_error (&error, "%s", _ ("The program was not saved: "));
  end_task (self, task, error);
}

void swarf_document_save (SwarfDocument *self, const char *path, GAsyncReadyCallback callback, gpointer user_data) {
  g_autoptr (GTask) task = g_task_new (self, NULL, callback, user_data);
  GError *error = NULL;
  if (!swarf_document_can_replace (self, &error)) {
    end_task (self, task, error);
    return;
  }
  self->is_saving = TRUE;
  update_lock (self);
  Save *save = g_new (Save, 1);
  *save = (Save){ g_strdup (path), swarf_editor_dup_source (self->editor, path), self->form };
  g_autoptr (GTask) writer = g_task_new (NULL, NULL, on_saved, g_steal_pointer (&task));
  g_task_set_task_data (writer, save, free_save);
  g_task_run_in_thread (writer, save_in_thread);
}

gboolean swarf_document_finish (SwarfDocument *self, GAsyncResult *result, GError **error) {
  return g_task_propagate_boolean (G_TASK (result), error);
}

char *swarf_document_rescue (SwarfDocument *self, GError **error) {
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *name = g_date_time_format (now, "unsaved-%Y%m%d-%H%M%S.nc");
  g_autofree char *folder = g_build_filename (g_get_user_state_dir (), "swarf", NULL);
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autoptr (SwarfSource) source = swarf_editor_dup_source (self->editor, path);
  g_mkdir_with_parents (folder, 0700);
  return write_source (path, source, &SWARF_TEXT_FORM_PLAIN, error) ? g_steal_pointer (&path) : NULL;
}

/* ---- Reading ---- */

SwarfDocumentPhase swarf_document_get_phase (SwarfDocument *self) {
  if (self->loading != NULL)
    return SWARF_DOCUMENT_LOADING;
  if (self->source != NULL && swarf_station_get_problem (self->station) != NULL)
    return SWARF_DOCUMENT_UNCHECKED;
  if (swarf_checker_get_preview (self->checker) != NULL)
    return SWARF_DOCUMENT_CHECKED;
  if (self->typing_id != 0 || swarf_checker_is_busy (self->checker))
    return SWARF_DOCUMENT_CHECKING;
  return self->source != NULL ? SWARF_DOCUMENT_UNCHECKED : SWARF_DOCUMENT_EMPTY;
}

const char *swarf_document_get_path (SwarfDocument *self) {
  return self->path;
}

char *swarf_document_dup_title (SwarfDocument *self) {
  return g_filename_display_basename (get_name (self));
}

gboolean swarf_document_is_modified (SwarfDocument *self) {
  return swarf_editor_get_modified (self->editor);
}

gboolean swarf_document_is_locked (SwarfDocument *self) {
  return self->loading != NULL || self->is_saving || swarf_station_has_job (self->station);
}

SwarfPreview *swarf_document_get_preview (SwarfDocument *self) {
  return swarf_document_get_phase (self) == SWARF_DOCUMENT_CHECKED ? swarf_checker_get_preview (self->checker) : NULL;
}

guint swarf_document_get_line (SwarfDocument *self, SwarfPlace place) {
  return self->source != NULL && place.file == swarf_source_get_name (self->source) ? place.line : 0;
}

const SwarfDiagnostic *swarf_document_get_error (SwarfDocument *self) {
  const SwarfPreview *preview = swarf_document_get_preview (self);
  return preview == NULL || preview->ok ? NULL : preview->diagnostics->pdata[preview->diagnostics->len - 1];
}

gboolean swarf_document_can_run (SwarfDocument *self, GError **error) {
  static const char *const reasons[] = {
    [SWARF_DOCUMENT_EMPTY] = N_ ("No program is open"),
    [SWARF_DOCUMENT_LOADING] = N_ ("The program is still being opened"),
    [SWARF_DOCUMENT_CHECKING] = N_ ("The program is still being checked"),
    [SWARF_DOCUMENT_UNCHECKED] = N_ ("The program has not been checked"),
  };
  SwarfDocumentPhase phase = swarf_document_get_phase (self);
  const SwarfDiagnostic *fault = swarf_document_get_error (self);
  if (phase != SWARF_DOCUMENT_CHECKED)
    return swarf_fail (error, SWARF_ERROR_REFUSED, "%s", _ (reasons[phase]));
  if (fault != NULL)
    return swarf_fail_in_file (error, fault->place.file, fault->place.line, "%s", fault->message);
  return swarf_document_can_replace (self, error);
}

SwarfSource *swarf_document_dup_for_run (SwarfDocument *self) {
  swarf_editor_set_read_only (self->editor, TRUE);
  return swarf_source_ref (self->source);
}

gboolean swarf_document_is_the_job (SwarfDocument *self) {
  return self->source != NULL && self->source == swarf_station_get_job_source (self->station);
}

/* ---- Life ---- */

static void swarf_document_finalize (GObject *object) {
  SwarfDocument *self = SWARF_DOCUMENT (object);
  set_source (self, NULL);
  swarf_checker_free (self->checker);
  g_object_unref (self->editor);
  g_object_unref (self->station);
  g_free (self->path);
  G_OBJECT_CLASS (swarf_document_parent_class)->finalize (object);
}

static void swarf_document_class_init (SwarfDocumentClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_document_finalize;
  previewed_signal = g_signal_new ("previewed", SWARF_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_BOOLEAN);
}

static void swarf_document_init (SwarfDocument *self) {
  self->form = SWARF_TEXT_FORM_PLAIN;
  self->checker = swarf_checker_new (on_checked, self);
}

SwarfDocument *swarf_document_new (SwarfStation *station, SwarfEditor *editor) {
  SwarfDocument *self = g_object_new (SWARF_TYPE_DOCUMENT, NULL);
  self->station = g_object_ref (station);
  self->editor = g_object_ref (editor);
  g_signal_connect_object (station, "changed", G_CALLBACK (on_station_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (editor, "edited", G_CALLBACK (on_edited), self, G_CONNECT_SWAPPED);
  return self;
}
