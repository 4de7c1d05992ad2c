#include "ui/control/swarf-sheet.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-background.h"
#include "core/base/swarf-error.h"

struct _SwarfSheet {
  GObject parent_instance;
  SwarfStation *station;
  SwarfEditor *editor;
  char *path;
  GCancellable *loading;
  guint *percent; /* Of the loading, whose transfer owns it. */
  gboolean is_saving;
  gboolean is_kept; /* In place of what is on disk, so it is unsaved even without an edit. */
  SwarfFileWatch watch;
  SwarfFileStamp tried; /* By the last reload that nobody asked for. */
};

G_DEFINE_FINAL_TYPE (SwarfSheet, swarf_sheet, G_TYPE_OBJECT)

static guint replaced_signal, saved_signal;

/* What a thread reads or writes. */
typedef struct {
  char *path;
  SwarfSource *source;
  SwarfFileStamp stamp;
  gboolean is_same_file; /* As the sheet had before. */
  guint percent;
} Transfer;

static void free_transfer (gpointer data) {
  Transfer *transfer = data;
  g_free (transfer->path);
  g_clear_pointer (&transfer->source, swarf_source_unref);
  g_free (transfer);
}

static const char *get_name (SwarfSheet *self) {
  return self->path != NULL ? self->path : _ ("Untitled");
}

static void update_lock (SwarfSheet *self) {
  swarf_editor_set_read_only (self->editor, swarf_sheet_is_locked (self));
}

static void adopt_file (SwarfSheet *self, const Transfer *transfer) {
  g_free (self->path);
  self->path = g_strdup (transfer->path);
  self->is_kept = FALSE;
  swarf_file_watch_reset (&self->watch, transfer->stamp);
}

/* Takes over the error. */
static void end_task (SwarfSheet *self, GTask *task, GError *error) {
  update_lock (self);
  if (error == NULL) {
    g_task_return_boolean (task, TRUE);
    return;
  }
  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR, "%s", error->message);
  g_task_return_error (task, error);
}

gboolean swarf_sheet_finish (SwarfSheet *self, GAsyncResult *result, GError **error) {
  return g_task_propagate_boolean (G_TASK (result), error);
}

gboolean swarf_sheet_can_replace (SwarfSheet *self, GError **error) {
  if (swarf_station_has_job (self->station))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("A job is under way. Stop it first"));
  if (swarf_editor_is_busy (self->editor))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Text is still being replaced"));
  if (swarf_sheet_is_locked (self))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("A program is still being opened or saved"));
  return TRUE;
}

/* ---- Opening ---- */

static void replace (SwarfSheet *self, const Transfer *transfer) {
  guint line = swarf_editor_get_cursor_line (self->editor);
  adopt_file (self, transfer);
  swarf_editor_set_source (self->editor, transfer->source);
  if (transfer->is_same_file)
    swarf_editor_show_line (self->editor, line);
  g_signal_emit (self, replaced_signal, 0, transfer->is_same_file);
}

void swarf_sheet_clear (SwarfSheet *self) {
  g_return_if_fail (swarf_sheet_can_replace (self, NULL));
  replace (self, &(Transfer){ 0 });
}

/* The stamp comes first, so that a write during the read shows as a change. */
static void load_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable) {
  Transfer *transfer = data;
  GError *error = NULL;
  transfer->stamp = swarf_file_stamp_take (transfer->path);
  transfer->source =
      swarf_source_load_watched (transfer->path, &(SwarfLoadWatch){ cancellable, &transfer->percent }, &error);
  if (transfer->source != NULL)
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void on_loaded (GObject *object, GAsyncResult *result, gpointer data) {
  g_autoptr (GTask) task = data;
  SwarfSheet *self = g_task_get_source_object (task);
  GError *error = NULL;
  g_clear_object (&self->loading);
  self->percent = NULL;
  if (g_task_propagate_boolean (G_TASK (result), &error))
    replace (self, g_task_get_task_data (G_TASK (result)));
  end_task (self, task, error);
}

static void load (SwarfSheet *self, const char *path, gboolean is_reload, GTask *task) {
  GError *error = NULL;
  gboolean is_empty = self->path == NULL && self->loading == NULL && swarf_editor_is_empty (self->editor);
  if (!is_empty && !swarf_sheet_can_replace (self, &error)) {
    end_task (self, task, error);
    return;
  }
  self->loading = g_cancellable_new ();
  update_lock (self);
  Transfer *transfer = g_new (Transfer, 1);
  *transfer = (Transfer){ g_strdup (path), .is_same_file = is_reload };
  self->percent = &transfer->percent;
  g_autoptr (GTask) loader = g_task_new (NULL, self->loading, on_loaded, g_object_ref (task));
  g_task_set_task_data (loader, transfer, free_transfer);
  g_task_set_return_on_cancel (loader, TRUE); /* A read from a dead share cannot be interrupted, only left behind. */
  swarf_background_run (loader, load_in_thread);
}

void swarf_sheet_open (SwarfSheet *self, const char *path, GAsyncReadyCallback callback, gpointer user_data) {
  g_autoptr (GTask) task = g_task_new (self, NULL, callback, user_data);
  load (self, path, FALSE, task);
}

void swarf_sheet_cancel_loading (SwarfSheet *self) {
  g_cancellable_cancel (self->loading);
}

/* ---- Saving ---- */

static gboolean write_transfer (Transfer *transfer, GError **error) {
  if (transfer->is_same_file && g_file_test (transfer->path, G_FILE_TEST_IS_REGULAR) &&
      !swarf_file_stamp_equal (swarf_file_stamp_take (transfer->path), transfer->stamp))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("It has changed on disk. Choose Reload or Keep Mine first"));
  if (!swarf_source_save (transfer->source, transfer->path, error))
    return FALSE;
  transfer->stamp = swarf_file_stamp_take (transfer->path);
  return TRUE;
}

static void save_in_thread (GTask *task, gpointer object, gpointer transfer, GCancellable *cancellable) {
  GError *error = NULL;
  if (write_transfer (transfer, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void on_saved (GObject *object, GAsyncResult *result, gpointer data) {
  g_autoptr (GTask) task = data;
  SwarfSheet *self = g_task_get_source_object (task);
  GError *error = NULL;
  self->is_saving = FALSE;
  if (g_task_propagate_boolean (G_TASK (result), &error)) {
    swarf_editor_mark_saved (self->editor);
    adopt_file (self, g_task_get_task_data (G_TASK (result)));
    g_signal_emit (self, saved_signal, 0);
  }
  g_prefix_error (&error, "%s", _ ("The file was not saved: "));
  end_task (self, task, error);
}

void swarf_sheet_save (SwarfSheet *self, const char *path, GAsyncReadyCallback callback, gpointer user_data) {
  g_autoptr (GTask) task = g_task_new (self, NULL, callback, user_data);
  GError *error = NULL;
  if (!swarf_sheet_can_replace (self, &error)) {
    end_task (self, task, error);
    return;
  }
  self->is_saving = TRUE;
  update_lock (self);
  /* Our own write is no change on disk. */
  swarf_file_watch_reset (&self->watch, self->watch.known);
  Transfer *transfer = g_new (Transfer, 1);
  *transfer = (Transfer){ g_strdup (path), swarf_editor_dup_source (self->editor, path), self->watch.known,
                          g_strcmp0 (path, self->path) == 0 };
  g_autoptr (GTask) writer = g_task_new (NULL, NULL, on_saved, g_steal_pointer (&task));
  g_task_set_task_data (writer, transfer, free_transfer);
  g_task_run_in_thread (writer, save_in_thread);
}

char *swarf_sheet_rescue (SwarfSheet *self, GError **error) {
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *time = g_date_time_format (now, "%Y%m%d-%H%M%S");
  g_autofree char *folder = g_build_filename (g_get_user_state_dir (), "swarf", NULL);
  g_autofree char *path = g_strdup_printf ("%s/unsaved-%s.nc", folder, time);
  for (guint copy = 2; g_file_test (path, G_FILE_TEST_EXISTS); copy++) {
    g_free (path);
    path = g_strdup_printf ("%s/unsaved-%s-%u.nc", folder, time, copy);
  }
  g_autoptr (SwarfSource) source = swarf_sheet_dup_source (self);
  g_mkdir_with_parents (folder, 0700);
  g_autofree char *text = swarf_source_dup_lines (source, 1, G_MAXUINT);
  return swarf_text_save (path, text, &SWARF_TEXT_FORM_PLAIN, error) ? g_steal_pointer (&path) : NULL;
}

/* ---- Changes on disk ---- */

void swarf_sheet_poll (SwarfSheet *self, gint64 now_us) {
  update_lock (self);
  if (self->path != NULL && self->loading == NULL && !self->is_saving)
    swarf_file_watch_poll (&self->watch, self->path, now_us);
}

void swarf_sheet_reload (SwarfSheet *self) {
  g_return_if_fail (self->path != NULL);
  if (swarf_sheet_is_modified (self)) {
    g_autoptr (GError) error = NULL;
    g_autofree char *path = swarf_sheet_rescue (self, &error);
    if (path == NULL) {
      swarf_station_say (self->station, SWARF_SEVERITY_ERROR,
                         _ ("Not reloaded, because the unsaved text could not be kept: %s"), error->message);
      return;
    }
    swarf_station_say (self->station, SWARF_SEVERITY_WARNING, _ ("The unsaved text is in %s"), path);
  }
  g_autoptr (GTask) task = g_task_new (self, NULL, NULL, NULL);
  load (self, self->path, TRUE, task);
}

void swarf_sheet_keep (SwarfSheet *self) {
  self->is_kept = TRUE;
  swarf_file_watch_reset (&self->watch, self->watch.seen);
}

gboolean swarf_sheet_reload_if_safe (SwarfSheet *self) {
  if (self->watch.disk != SWARF_DISK_CHANGED || swarf_sheet_is_modified (self) ||
      !swarf_sheet_can_replace (self, NULL) || swarf_file_stamp_equal (self->tried, self->watch.seen))
    return FALSE;
  self->tried = self->watch.seen;
  swarf_sheet_reload (self);
  return TRUE;
}

/* ---- Reading ---- */

const SwarfFileWatch *swarf_sheet_get_watch (SwarfSheet *self) {
  return &self->watch;
}

SwarfEditor *swarf_sheet_get_editor (SwarfSheet *self) {
  return self->editor;
}

const char *swarf_sheet_get_path (SwarfSheet *self) {
  return self->path;
}

char *swarf_sheet_dup_title (SwarfSheet *self) {
  return g_filename_display_basename (get_name (self));
}

SwarfSource *swarf_sheet_dup_source (SwarfSheet *self) {
  return swarf_editor_dup_source (self->editor, get_name (self));
}

gboolean swarf_sheet_is_modified (SwarfSheet *self) {
  return self->is_kept || swarf_editor_get_modified (self->editor);
}

gboolean swarf_sheet_is_loading (SwarfSheet *self) {
  return self->loading != NULL;
}

double swarf_sheet_get_progress (SwarfSheet *self) {
  return self->percent != NULL ? g_atomic_int_get (self->percent) / 100.0 : 0.0;
}

gboolean swarf_sheet_is_locked (SwarfSheet *self) {
  return self->loading != NULL || self->is_saving || swarf_station_has_job (self->station);
}

/* ---- Life ---- */

static void swarf_sheet_finalize (GObject *object) {
  SwarfSheet *self = SWARF_SHEET (object);
  swarf_file_watch_reset (&self->watch, self->watch.known);
  g_object_unref (self->editor);
  g_object_unref (self->station);
  g_free (self->path);
  G_OBJECT_CLASS (swarf_sheet_parent_class)->finalize (object);
}

static void swarf_sheet_class_init (SwarfSheetClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_sheet_finalize;
  replaced_signal = g_signal_new ("replaced", SWARF_TYPE_SHEET, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                                  G_TYPE_BOOLEAN);
  saved_signal = g_signal_new ("saved", SWARF_TYPE_SHEET, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void swarf_sheet_init (SwarfSheet *self) {
  self->editor = g_object_ref_sink (g_object_new (SWARF_TYPE_EDITOR, NULL));
}

SwarfSheet *swarf_sheet_new (SwarfStation *station) {
  SwarfSheet *self = g_object_new (SWARF_TYPE_SHEET, NULL);
  self->station = g_object_ref (station);
  return self;
}
