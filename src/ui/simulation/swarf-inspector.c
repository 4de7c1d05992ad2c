#include "ui/simulation/swarf-inspector.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "ui/simulation/swarf-given-stock.h"

struct _SwarfInspector {
  GObject parent_instance;
  SwarfStation *station;
  SwarfDocument *document;
  SwarfCarver *carver;
  char *given_stock; /* Empty if there is none. */
  char *path;        /* Of the program that it was given for. */
  gboolean is_cancelled;
  gboolean is_looked_at; /* The stock of this program. */

  SwarfPreview *preview; /* The document's, as is the job. */
  SwarfJob job;
  SwarfOutturn *outturn;
  gboolean is_of_preview;
  GArray *findings;
  GPtrArray *messages;
};

G_DEFINE_FINAL_TYPE (SwarfInspector, swarf_inspector, G_TYPE_OBJECT)

/* ---- Findings ---- */

static void add_error (SwarfInspector *self, const SwarfDiagnostic *error) {
  SwarfFinding finding = { .place = error->place, .vertex = self->preview->vertices->len - 1 };
  swarf_preview_get_tip (self->preview, finding.vertex, finding.vertex, finding.tip_mm);
  g_array_append_val (self->findings, finding);
  g_ptr_array_add (self->messages, swarf_diagnostic_new (error->severity, error->place, error->message));
}

static GPtrArray *describe (SwarfInspector *self, const GArray *findings) {
  GPtrArray *messages = g_ptr_array_new_with_free_func ((GDestroyNotify)swarf_diagnostic_free);
  for (guint i = 0; i < findings->len; i++) {
    const SwarfFinding *finding = &g_array_index (findings, SwarfFinding, i);
    g_autofree char *text = swarf_finding_dup_message (finding, self->job.profile);
    g_ptr_array_add (messages, swarf_diagnostic_new (SWARF_SEVERITY_WARNING, finding->place, text));
  }
  return messages;
}

static void list_findings (SwarfInspector *self) {
  g_clear_pointer (&self->findings, g_array_unref);
  g_clear_pointer (&self->messages, g_ptr_array_unref);
  self->findings = self->outturn != NULL ? g_array_copy (self->outturn->findings)
                                         : g_array_new (FALSE, FALSE, sizeof (SwarfFinding));
  self->messages = describe (self, self->findings);
  g_autoptr (GPtrArray) marks = describe (self, self->findings);
  swarf_document_set_findings (self->document, marks);
  if (self->preview != NULL && !self->preview->ok)
    add_error (self, self->preview->diagnostics->pdata[self->preview->diagnostics->len - 1]);
}

/* ---- Following the document ---- */

static void start (SwarfInspector *self, gboolean keeps_outturn) {
  self->is_of_preview = FALSE;
  if (!keeps_outturn || self->is_cancelled) {
    g_clear_pointer (&self->outturn, swarf_outturn_unref);
    list_findings (self);
  }
  if (self->preview == NULL || self->is_cancelled) {
    swarf_carver_stop (self->carver, swarf_document_get_source (self->document) != NULL);
    return;
  }
  /* A box that was given on a mill is no stock for a lathe. */
  SwarfBlank blank = { 0 };
  gboolean is_given = swarf_given_stock_parse (&blank, self->given_stock, self->job.profile->is_lathe, NULL);
  blank = swarf_given_stock_shift (blank, &self->preview->cut_origin, 1);
  swarf_carver_start (self->carver, &self->job, self->preview, is_given ? &blank : NULL, !self->is_looked_at);
}

static void take_preview (SwarfInspector *self, SwarfPreview *preview) {
  const SwarfJob *job = swarf_document_get_job (self->document);
  gboolean is_only_jogged = job != NULL && self->preview != NULL && self->preview->ok && preview->ok &&
                            job->source == self->job.source && job->work == self->job.work &&
                            job->profile == self->job.profile;
  if (swarf_document_get_source (self->document) != self->job.source)
    self->is_cancelled = FALSE;
  g_clear_pointer (&self->preview, swarf_preview_unref);
  if (preview != NULL) {
    self->preview = swarf_preview_ref (preview);
    swarf_job_clear (&self->job);
    swarf_job_copy (&self->job, job);
  }
  start (self, is_only_jogged);
}

static void follow (SwarfInspector *self) {
  SwarfPreview *preview = swarf_document_get_preview (self->document);
  if (preview != self->preview)
    take_preview (self, preview);
  SwarfOutturn *outturn = swarf_carver_pop_outturn (self->carver);
  if (outturn == NULL)
    return;
  gboolean is_new = outturn != self->outturn;
  g_clear_pointer (&self->outturn, swarf_outturn_unref);
  self->outturn = outturn;
  self->is_of_preview = TRUE;
  if (is_new)
    list_findings (self);
}

/* ---- The operator's stock ---- */

static void remember (SwarfInspector *self) {
  g_autoptr (GError) error = NULL;
  g_free (self->path);
  self->path = g_strdup (swarf_document_get_path (self->document));
  if (self->path != NULL && !swarf_given_stock_remember (self->path, self->given_stock, &error))
    swarf_station_say (self->station, SWARF_SEVERITY_WARNING, _ ("The stock will not be remembered: %s"),
                       error->message);
}

static void on_replaced (SwarfInspector *self, gboolean is_reload) {
  if (is_reload)
    return;
  self->is_looked_at = FALSE;
  g_free (self->path);
  self->path = g_strdup (swarf_document_get_path (self->document));
  g_free (self->given_stock);
  self->given_stock = self->path != NULL ? swarf_given_stock_recall (self->path) : g_strdup ("");
}

static void on_saved (SwarfInspector *self) {
  if (self->given_stock[0] != '\0' && g_strcmp0 (self->path, swarf_document_get_path (self->document)) != 0)
    remember (self);
}

gboolean swarf_inspector_give_stock (SwarfInspector *self, const char *text, GError **error) {
  gboolean is_auto = g_str_equal (text, "auto"), is_lathe = swarf_station_get_status (self->station)->profile->is_lathe;
  if (swarf_document_get_phase (self->document) <= SWARF_DOCUMENT_LOADING)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("No program is open"));
  if (!is_auto && !swarf_given_stock_parse (&(SwarfBlank){ 0 }, text, is_lathe, error))
    return FALSE;
  g_free (self->given_stock);
  self->given_stock = g_strdup (is_auto ? "" : text);
  remember (self);
  self->is_cancelled = FALSE;
  start (self, FALSE);
  return TRUE;
}

gboolean swarf_inspector_has_given_stock (SwarfInspector *self) {
  return self->given_stock[0] != '\0';
}

/* ---- Results ---- */

void swarf_inspector_set_cancelled (SwarfInspector *self, gboolean is_cancelled) {
  if (is_cancelled == self->is_cancelled)
    return;
  self->is_cancelled = is_cancelled;
  start (self, FALSE);
}

gboolean swarf_inspector_is_cancelled (SwarfInspector *self) {
  return self->is_cancelled;
}

gboolean swarf_inspector_is_settled (SwarfInspector *self) {
  const SwarfStatus *status = swarf_station_get_status (self->station);
  return self->is_of_preview && self->preview == swarf_document_get_preview (self->document) &&
         status->n_requests == swarf_station_count_requests (self->station) && status->work == self->job.work &&
         swarf_point_equal (&status->machine_position, &self->job.start);
}

double swarf_inspector_get_progress (SwarfInspector *self) {
  return self->is_of_preview ? 0.0 : swarf_carver_get_progress (self->carver);
}

SwarfOutturn *swarf_inspector_get_outturn (SwarfInspector *self) {
  return self->outturn;
}

GArray *swarf_inspector_get_findings (SwarfInspector *self) {
  return self->findings;
}

GPtrArray *swarf_inspector_get_messages (SwarfInspector *self) {
  return self->messages;
}

void swarf_inspector_look_closely (SwarfInspector *self) {
  gboolean may_be_draft = !self->is_looked_at && (!self->is_of_preview || self->outturn->is_draft);
  self->is_looked_at = TRUE;
  if (may_be_draft)
    start (self, TRUE);
}

SwarfCarver *swarf_inspector_get_carver (SwarfInspector *self) {
  return self->carver;
}

/* ---- Life ---- */

static void swarf_inspector_finalize (GObject *object) {
  SwarfInspector *self = SWARF_INSPECTOR (object);
  swarf_carver_free (self->carver);
  g_clear_pointer (&self->preview, swarf_preview_unref);
  swarf_job_clear (&self->job);
  g_clear_pointer (&self->outturn, swarf_outturn_unref);
  g_array_unref (self->findings);
  g_ptr_array_unref (self->messages);
  g_free (self->given_stock);
  g_free (self->path);
  g_object_unref (self->document);
  g_object_unref (self->station);
  G_OBJECT_CLASS (swarf_inspector_parent_class)->finalize (object);
}

static void swarf_inspector_class_init (SwarfInspectorClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_inspector_finalize;
}

static void swarf_inspector_init (SwarfInspector *self) {
  self->carver = swarf_carver_new ();
  self->given_stock = g_strdup ("");
}

SwarfInspector *swarf_inspector_new (SwarfStation *station, SwarfDocument *document) {
  SwarfInspector *self = g_object_new (SWARF_TYPE_INSPECTOR, NULL);
  SwarfSheet *program = swarf_document_get_program (document);
  self->station = g_object_ref (station);
  self->document = g_object_ref (document);
  g_signal_connect_object (station, "changed", G_CALLBACK (follow), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "previewed", G_CALLBACK (follow), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (program, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (program, "saved", G_CALLBACK (on_saved), self, G_CONNECT_SWAPPED);
  list_findings (self);
  return self;
}
