#include "ui/editor/swarf-job-marker.h"

static void follow_file (SwarfJobMarker *self, SwarfDocument *document, const char *file, gboolean has_finished) {
  if (file != NULL && file != self->followed_file)
    swarf_document_show_place (document, (SwarfPlace){ file });
  else if (has_finished && self->followed_file != NULL)
    swarf_document_show_sheet (document, swarf_document_get_program (document));
  if (file != NULL || has_finished)
    self->followed_file = file;
}

void swarf_job_marker_show (SwarfJobMarker *self, SwarfStation *station, SwarfDocument *document) {
  const SwarfStatus *status = swarf_station_get_status (station);
  gboolean is_this_job = swarf_document_is_the_job (document);
  gboolean has_finished = is_this_job && status->outcome == SWARF_OUTCOME_FINISHED;
  /* After a stop or a fault the mark stays, to show how far it got. */
  SwarfPlace place = is_this_job && !has_finished ? status->place : (SwarfPlace){ 0 };
  gboolean has_job = swarf_station_has_job (station);
  const SwarfPlace *simulated = swarf_document_get_simulated_place (document);
  place = simulated != NULL ? *simulated : place;

  if (self->is_browsing || (has_job && !is_this_job))
    self->followed_file = NULL;
  else
    follow_file (self, document, place.file, has_finished);

  SwarfSheet *running = swarf_document_find_sheet (document, place);
  /* An edit of a called file has moved the lines that ran. */
  if (running != NULL && running != swarf_document_get_program (document) && swarf_sheet_is_modified (running) &&
      simulated == NULL)
    running = NULL;
  const GPtrArray *sheets = swarf_document_get_sheets (document);
  for (guint i = 0; i < sheets->len; i++) {
    SwarfEditor *editor = swarf_sheet_get_editor (sheets->pdata[i]);
    swarf_editor_set_follows (editor, !self->is_browsing);
    swarf_editor_set_simulated (editor, simulated != NULL);
    swarf_editor_set_current_line (editor, sheets->pdata[i] == running ? place.line : 0);
  }
  self->is_browsing = self->is_browsing && has_job;
}
