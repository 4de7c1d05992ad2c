#include "ui/editor/swarf-call-finder.h"

#include "core/gcode/swarf-definition.h"

typedef struct {
  SwarfJob job;
  SwarfSource *caller;
  char *line;
  SwarfPlace found;
} Search;

static void free_search (gpointer data) {
  Search *search = data;
  swarf_job_clear (&search->job);
  swarf_source_unref (search->caller);
  g_free (search->line);
  g_free (search);
}

static void search_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable) {
  Search *search = data;
  GError *error = NULL;
  if (swarf_definition_find (&search->job, search->caller, search->line, &search->found, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

typedef struct {
  SwarfStation *station;
  SwarfDocument *document;
} Asker;

static void on_searched (GObject *object, GAsyncResult *result, gpointer data) {
  g_autofree Asker *asker = data;
  g_autoptr (SwarfStation) station = asker->station;
  g_autoptr (SwarfDocument) document = asker->document;
  g_autoptr (GError) error = NULL;
  const Search *search = g_task_get_task_data (G_TASK (result));
  if (g_task_propagate_boolean (G_TASK (result), &error))
    swarf_document_show_place (document, search->found);
  else
    swarf_station_say (station, SWARF_SEVERITY_WARNING, "%s", error->message);
}

void swarf_call_finder_go (SwarfStation *station, SwarfDocument *document) {
  SwarfSheet *shown = swarf_document_get_shown (document);
  g_autoptr (SwarfSource) program = swarf_sheet_dup_source (swarf_document_get_program (document));
  SwarfJob job = swarf_status_make_job (swarf_station_get_status (station), program, SWARF_DIALECT_AUTO);
  gsize index = 0;
  Search *search = g_new0 (Search, 1);
  swarf_job_copy (&search->job, &job);
  search->caller = swarf_sheet_dup_source (shown);
  search->line = swarf_editor_dup_cursor_text (swarf_sheet_get_editor (shown), &index);
  g_autoptr (GPtrArray) drafts = swarf_document_list_drafts (document);
  for (guint i = 0; i < drafts->len; i++)
    swarf_library_put_draft (search->job.library, drafts->pdata[i]);

  Asker *asker = g_new (Asker, 1);
  *asker = (Asker){ g_object_ref (station), g_object_ref (document) };
  g_autoptr (GTask) task = g_task_new (NULL, NULL, on_searched, asker);
  g_task_set_task_data (task, search, free_search);
  g_task_run_in_thread (task, search_in_thread);
}
