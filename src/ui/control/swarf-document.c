#include "ui/control/swarf-document.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "ui/control/swarf-checker.h"

#define TYPING_PAUSE_MS 400

struct _SwarfDocument {
  GObject parent_instance;
  SwarfStation *station;
  SwarfClockFunc clock;
  GPtrArray *sheets; /* The program's is the first. */
  SwarfSheet *program, *shown;
  SwarfSheet *opening; /* A called file on its way to the list, to be shown at `wanted_line`. */
  guint wanted_line;

  SwarfChecker *checker;
  SwarfSource *source; /* The program's text. NULL if there is none, and from an edit until the typing pauses. */
  GPtrArray *findings;
  gboolean is_simulated;
  SwarfPlace simulated_place;
  guint typing_id;
  gboolean is_fresh;    /* Opened, and not yet previewed. */
  gboolean is_reloaded; /* Fresh, but the same file as before. */
};

G_DEFINE_FINAL_TYPE (SwarfDocument, swarf_document, G_TYPE_OBJECT)

static guint previewed_signal, timed_signal, rearranged_signal;

/* ---- Checking ---- */

static void mark_findings (SwarfDocument *self, SwarfSheet *sheet) {
  const SwarfPreview *preview = swarf_checker_get_preview (self->checker);
  if (preview == NULL)
    return;
  g_autoptr (GPtrArray) marks = g_ptr_array_new ();
  g_ptr_array_extend (marks, preview->diagnostics, NULL, NULL);
  g_ptr_array_extend (marks, self->findings, NULL, NULL);
  swarf_editor_set_diagnostics (swarf_sheet_get_editor (sheet), marks,
                                sheet == self->program ? swarf_source_get_name (self->source)
                                                       : swarf_sheet_get_path (sheet));
}

void swarf_document_set_findings (SwarfDocument *self, GPtrArray *findings) {
  g_autoptr (GPtrArray) old = self->findings;
  self->findings = g_ptr_array_ref (findings);
  for (guint i = 0; i < self->sheets->len && old->len + findings->len > 0; i++)
    mark_findings (self, self->sheets->pdata[i]);
}

GPtrArray *swarf_document_get_findings (SwarfDocument *self) {
  return self->findings;
}

void swarf_document_set_simulated_place (SwarfDocument *self, const SwarfPlace *place) {
  self->is_simulated = place != NULL;
  self->simulated_place = place != NULL ? *place : (SwarfPlace){ 0 };
}

const SwarfPlace *swarf_document_get_simulated_place (SwarfDocument *self) {
  return self->is_simulated ? &self->simulated_place : NULL;
}

char *swarf_document_describe (SwarfDocument *self, const SwarfDiagnostic *diagnostic) {
  SwarfPlace place = diagnostic->place;
  if (place.line == 0 || place.file == NULL)
    return g_strdup (diagnostic->message);
  if (swarf_document_get_line (self, place) != 0)
    return g_strdup_printf (_ ("Line %u: %s"), place.line, diagnostic->message);
  g_autofree char *file = g_filename_display_basename (place.file);
  return g_strdup_printf (_ ("%s, line %u: %s"), file, place.line, diagnostic->message);
}

static void on_checked (gpointer data) {
  SwarfDocument *self = data;
  SwarfPreview *preview = swarf_checker_get_preview (self->checker);
  for (guint i = 0; i < self->sheets->len; i++)
    mark_findings (self, self->sheets->pdata[i]);
  /* Only once: the log would fill up with every half-typed line. */
  for (guint i = 0; self->is_fresh && i < preview->diagnostics->len; i++)
    swarf_station_report (self->station, preview->diagnostics->pdata[i]);
  const SwarfDiagnostic *error = swarf_document_get_error (self);
  if (self->is_fresh && error != NULL && swarf_document_get_line (self, error->place) != 0)
    swarf_editor_show_line (swarf_sheet_get_editor (self->program), error->place.line);
  g_signal_emit (self, previewed_signal, 0, preview, self->is_fresh && !self->is_reloaded);
  self->is_fresh = FALSE;
}

static void on_timed (gpointer data) {
  g_signal_emit (data, timed_signal, 0);
}

GPtrArray *swarf_document_list_drafts (SwarfDocument *self) {
  GPtrArray *drafts = g_ptr_array_new_with_free_func ((GDestroyNotify)swarf_source_unref);
  for (guint i = 1; i < self->sheets->len; i++)
    if (swarf_sheet_is_modified (self->sheets->pdata[i]))
      g_ptr_array_add (drafts, swarf_sheet_dup_source (self->sheets->pdata[i]));
  return drafts;
}

/* Takes over the reference. */
static void set_source (SwarfDocument *self, SwarfSource *source) {
  g_clear_handle_id (&self->typing_id, g_source_remove);
  g_clear_pointer (&self->source, swarf_source_unref);
  self->source = source;
  swarf_checker_cancel (self->checker);
  if (source != NULL)
    swarf_checker_start (self->checker, source, swarf_document_list_drafts (self),
                         swarf_station_get_status (self->station));
}

void swarf_document_check (SwarfDocument *self) {
  SwarfEditor *editor = swarf_sheet_get_editor (self->program);
  gboolean is_blank = swarf_sheet_get_path (self->program) == NULL && swarf_editor_is_empty (editor);
  set_source (self, is_blank ? NULL : swarf_sheet_dup_source (self->program));
  if (!is_blank)
    return;
  for (guint i = 0; i < self->sheets->len; i++)
    swarf_editor_set_diagnostics (swarf_sheet_get_editor (self->sheets->pdata[i]), NULL, NULL);
  g_signal_emit (self, previewed_signal, 0, NULL, FALSE);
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
  gint64 now_us = self->clock ();
  for (guint i = 0; i < self->sheets->len; i++) {
    swarf_sheet_poll (self->sheets->pdata[i], now_us);
    /* A called file runs as it is on disk, so that is what its tab must show. */
    if (i > 0)
      swarf_sheet_reload_if_safe (self->sheets->pdata[i]);
  }
}

void swarf_document_cancel (SwarfDocument *self) {
  if (swarf_sheet_is_loading (self->program))
    swarf_sheet_cancel_loading (self->program);
  else if (swarf_document_get_phase (self) == SWARF_DOCUMENT_CHECKING && self->source != NULL)
    swarf_checker_cancel (self->checker);
}

/* ---- Sheets ---- */

void swarf_document_show_sheet (SwarfDocument *self, SwarfSheet *sheet) {
  g_clear_object (&self->opening);
  self->shown = sheet;
  g_signal_emit (self, rearranged_signal, 0);
}

static void remove_sheet (SwarfDocument *self, guint index) {
  g_autoptr (SwarfSheet) sheet = g_ptr_array_steal_index (self->sheets, index);
  g_signal_handlers_disconnect_by_data (sheet, self);
  g_signal_handlers_disconnect_by_data (swarf_sheet_get_editor (sheet), self);
  swarf_document_show_sheet (self, self->shown == sheet ? self->sheets->pdata[index - 1] : self->shown);
}

void swarf_document_close_sheet (SwarfDocument *self, SwarfSheet *sheet) {
  guint index = 0;
  if (!g_ptr_array_find (self->sheets, sheet, &index) || sheet == self->program)
    return;
  gboolean was_draft = swarf_sheet_is_modified (sheet);
  remove_sheet (self, index);
  if (was_draft && !swarf_station_has_job (self->station))
    swarf_document_check (self);
}

static void on_replaced (SwarfDocument *self, gboolean is_reload, SwarfSheet *sheet) {
  if (sheet == self->program) {
    self->is_fresh = swarf_sheet_get_path (sheet) != NULL;
    self->is_reloaded = is_reload;
    g_signal_emit (self, previewed_signal, 0, NULL, !is_reload);
  }
  if (sheet == self->program && !is_reload) {
    swarf_checker_forget_files (self->checker);
    for (guint i = self->sheets->len - 1; i > 0; i--)
      if (!swarf_sheet_is_modified (self->sheets->pdata[i]))
        remove_sheet (self, i);
    swarf_document_show_sheet (self, sheet);
  }
  swarf_document_check (self);
}

/* A program that has only been written out keeps its verdict. */
static void on_saved (SwarfDocument *self, SwarfSheet *sheet) {
  if (sheet != self->program || self->source == NULL ||
      !g_str_equal (swarf_source_get_name (self->source), swarf_sheet_get_path (sheet)))
    swarf_document_check (self);
}

/* Takes over the reference. */
static void add_sheet (SwarfDocument *self, SwarfSheet *sheet) {
  g_ptr_array_add (self->sheets, sheet);
  g_signal_connect_object (sheet, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (sheet, "saved", G_CALLBACK (on_saved), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (swarf_sheet_get_editor (sheet), "edited", G_CALLBACK (on_edited), self, G_CONNECT_SWAPPED);
}

static void show_line (SwarfDocument *self, SwarfSheet *sheet, guint line) {
  swarf_document_show_sheet (self, sheet);
  if (line > 0)
    swarf_editor_show_line (swarf_sheet_get_editor (sheet), line);
}

static void on_called_file_opened (GObject *object, GAsyncResult *result, gpointer data) {
  g_autoptr (SwarfDocument) self = data;
  SwarfSheet *sheet = SWARF_SHEET (object);
  if (!swarf_sheet_finish (sheet, result, NULL) || sheet != self->opening)
    return;
  add_sheet (self, g_steal_pointer (&self->opening));
  mark_findings (self, sheet);
  show_line (self, sheet, self->wanted_line);
}

SwarfSheet *swarf_document_find_sheet (SwarfDocument *self, SwarfPlace place) {
  if (place.file != NULL && self->source != NULL && place.file == swarf_source_get_name (self->source))
    return self->program;
  for (guint i = 0; i < self->sheets->len; i++)
    if (swarf_place_is_in (place, swarf_sheet_get_path (self->sheets->pdata[i])))
      return self->sheets->pdata[i];
  return NULL;
}

void swarf_document_show_place (SwarfDocument *self, SwarfPlace place) {
  SwarfSheet *sheet = swarf_document_find_sheet (self, place);
  if (sheet != NULL) {
    show_line (self, sheet, place.line);
  } else if (place.file != NULL) {
    g_autofree char *path = g_canonicalize_filename (place.file, NULL);
    g_clear_object (&self->opening);
    self->opening = swarf_sheet_new (self->station);
    self->wanted_line = place.line;
    swarf_sheet_open (self->opening, path, on_called_file_opened, g_object_ref (self));
  }
}

GPtrArray *swarf_document_get_sheets (SwarfDocument *self) {
  return self->sheets;
}

SwarfSheet *swarf_document_get_program (SwarfDocument *self) {
  return self->program;
}

SwarfSheet *swarf_document_get_shown (SwarfDocument *self) {
  return self->shown;
}

SwarfPlace swarf_document_get_cursor (SwarfDocument *self) {
  const char *name = self->shown == self->program && self->source != NULL ? swarf_source_get_name (self->source)
                                                                          : swarf_sheet_get_path (self->shown);
  return (SwarfPlace){ g_intern_string (name), swarf_editor_get_cursor_line (swarf_sheet_get_editor (self->shown)) };
}

guint swarf_document_get_program_line (SwarfDocument *self) {
  return swarf_editor_get_cursor_line (swarf_sheet_get_editor (self->program));
}

GPtrArray *swarf_document_get_called_files (SwarfDocument *self) {
  return swarf_checker_get_files (self->checker);
}

SwarfSheet *swarf_document_find_unsaved_call (SwarfDocument *self) {
  const GPtrArray *files = swarf_document_get_called_files (self);
  for (guint i = 1; i < self->sheets->len; i++) {
    SwarfSheet *sheet = self->sheets->pdata[i];
    gboolean differs = swarf_sheet_is_modified (sheet) || swarf_sheet_get_watch (sheet)->disk != SWARF_DISK_SAME;
    for (guint k = 0; differs && k < files->len; k++)
      if (swarf_place_is_in ((SwarfPlace){ files->pdata[k] }, swarf_sheet_get_path (sheet)))
        return sheet;
  }
  return NULL;
}

gboolean swarf_document_has_unsaved_text (SwarfDocument *self) {
  for (guint i = 0; i < self->sheets->len; i++)
    if (swarf_sheet_is_modified (self->sheets->pdata[i]))
      return TRUE;
  return FALSE;
}

char *swarf_document_rescue (SwarfDocument *self, GError **error) {
  g_autoptr (GString) paths = g_string_new (NULL);
  for (guint i = 0; i < self->sheets->len; i++) {
    if (!swarf_sheet_is_modified (self->sheets->pdata[i]))
      continue;
    g_autofree char *path = swarf_sheet_rescue (self->sheets->pdata[i], error);
    if (path == NULL)
      return NULL;
    g_string_append_printf (paths, "%s%s", paths->len > 0 ? ", " : "", path);
  }
  return g_strdup (paths->str);
}

/* ---- The program ---- */

gboolean swarf_document_can_replace (SwarfDocument *self, GError **error) {
  return swarf_sheet_can_replace (self->program, error);
}

static void on_opened (GObject *sheet, GAsyncResult *result, gpointer data) {
  g_autoptr (GTask) task = data;
  GError *error = NULL;
  if (swarf_sheet_finish (SWARF_SHEET (sheet), result, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

void swarf_document_open (SwarfDocument *self, const char *path, GAsyncReadyCallback callback, gpointer user_data) {
  swarf_sheet_open (self->program, path, on_opened, g_task_new (self, NULL, callback, user_data));
}

gboolean swarf_document_finish (SwarfDocument *self, GAsyncResult *result, GError **error) {
  return g_task_propagate_boolean (G_TASK (result), error);
}

double swarf_document_get_progress (SwarfDocument *self) {
  if (swarf_sheet_is_loading (self->program))
    return swarf_sheet_get_progress (self->program);
  return swarf_document_get_phase (self) == SWARF_DOCUMENT_CHECKING ? swarf_checker_get_progress (self->checker) : 0.0;
}

SwarfDocumentPhase swarf_document_get_phase (SwarfDocument *self) {
  if (swarf_sheet_is_loading (self->program))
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
  return swarf_sheet_get_path (self->program);
}

char *swarf_document_dup_title (SwarfDocument *self) {
  return swarf_sheet_dup_title (self->program);
}

gboolean swarf_document_is_modified (SwarfDocument *self) {
  return swarf_sheet_is_modified (self->program);
}

gboolean swarf_document_is_locked (SwarfDocument *self) {
  return swarf_sheet_is_locked (self->program);
}

SwarfSource *swarf_document_get_source (SwarfDocument *self) {
  return self->source;
}

SwarfPreview *swarf_document_get_preview (SwarfDocument *self) {
  return swarf_document_get_phase (self) == SWARF_DOCUMENT_CHECKED ? swarf_checker_get_preview (self->checker) : NULL;
}

const SwarfJob *swarf_document_get_job (SwarfDocument *self) {
  return swarf_document_get_preview (self) != NULL ? swarf_checker_get_job (self->checker) : NULL;
}

SwarfTimeline *swarf_document_get_timeline (SwarfDocument *self) {
  return swarf_document_get_preview (self) != NULL ? swarf_checker_get_timeline (self->checker) : NULL;
}

double swarf_document_get_time_s (SwarfDocument *self) {
  return swarf_document_get_preview (self) != NULL ? swarf_checker_get_time_s (self->checker) : NAN;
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
  SwarfSheet *unsaved = swarf_document_find_unsaved_call (self);
  if (unsaved != NULL) {
    g_autofree char *title = swarf_sheet_dup_title (unsaved);
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Save or close %s first: a called file runs as saved"), title);
  }
  for (guint i = 0; i < self->sheets->len; i++)
    if (!swarf_sheet_can_replace (self->sheets->pdata[i], error))
      return FALSE;
  return TRUE;
}

SwarfSource *swarf_document_dup_for_run (SwarfDocument *self) {
  for (guint i = 0; i < self->sheets->len; i++)
    swarf_editor_set_read_only (swarf_sheet_get_editor (self->sheets->pdata[i]), TRUE);
  return swarf_source_ref (self->source);
}

gboolean swarf_document_is_the_job (SwarfDocument *self) {
  return self->source != NULL && self->source == swarf_station_get_job_source (self->station);
}

/* ---- Life ---- */

void swarf_document_set_clock (SwarfDocument *self, SwarfClockFunc clock) {
  self->clock = clock;
}

gint64 swarf_document_get_now_us (SwarfDocument *self) {
  return self->clock ();
}

static void swarf_document_finalize (GObject *object) {
  SwarfDocument *self = SWARF_DOCUMENT (object);
  set_source (self, NULL);
  swarf_checker_free (self->checker);
  g_clear_object (&self->opening);
  g_ptr_array_unref (self->sheets);
  g_ptr_array_unref (self->findings);
  g_object_unref (self->station);
  G_OBJECT_CLASS (swarf_document_parent_class)->finalize (object);
}

static void swarf_document_class_init (SwarfDocumentClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_document_finalize;
  previewed_signal = g_signal_new ("previewed", SWARF_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_BOOLEAN);
  timed_signal = g_signal_new ("timed", SWARF_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  rearranged_signal =
      g_signal_new ("rearranged", SWARF_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void swarf_document_init (SwarfDocument *self) {
  self->clock = g_get_monotonic_time;
  self->findings = g_ptr_array_new ();
  self->sheets = g_ptr_array_new_with_free_func (g_object_unref);
  self->checker = swarf_checker_new (on_checked, on_timed, self);
}

SwarfDocument *swarf_document_new (SwarfStation *station) {
  SwarfDocument *self = g_object_new (SWARF_TYPE_DOCUMENT, NULL);
  self->station = g_object_ref (station);
  self->program = self->shown = swarf_sheet_new (station);
  add_sheet (self, self->program);
  g_signal_connect_object (station, "changed", G_CALLBACK (on_station_changed), self, G_CONNECT_SWAPPED);
  return self;
}
