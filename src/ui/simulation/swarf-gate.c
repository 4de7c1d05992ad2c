#include "ui/simulation/swarf-gate.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

/* A machine that starts any later than this after the press would surprise whoever has walked up to it. */
#define PATIENCE_US (3 * G_TIME_SPAN_SECOND)
/* A shorter wait is not shown, as the notice would only make the page jump. */
#define UNSEEN_US 400000

struct _SwarfGate {
  GObject parent_instance;
  SwarfStation *station;
  SwarfDocument *document;
  SwarfInspector *inspector;
  gboolean is_simulating;

  SwarfGateState state;
  /* The start that is kept, and how things stood then. */
  const char *action;
  gboolean is_for_script;
  gint64 since_us;
  SwarfSource *source;
  guint64 n_requests;
  guint n_halts;
};

G_DEFINE_FINAL_TYPE (SwarfGate, swarf_gate, G_TYPE_OBJECT)

static guint opened_signal;

static gint64 get_age_us (SwarfGate *self) {
  return swarf_document_get_now_us (self->document) - self->since_us;
}

static void forget (SwarfGate *self) {
  self->state = SWARF_GATE_IDLE;
  g_clear_pointer (&self->source, swarf_source_unref);
}

/* SWARF_GATE_IDLE if the start may go through. */
static SwarfGateState judge (SwarfGate *self) {
  gboolean may_wait = self->state == SWARF_GATE_WAITING &&
                      (self->is_for_script || (get_age_us (self) < PATIENCE_US && !self->is_simulating));
  if (!swarf_inspector_is_settled (self->inspector))
    return may_wait && !swarf_inspector_is_cancelled (self->inspector) ? SWARF_GATE_WAITING : SWARF_GATE_UNFINISHED;
  if (swarf_inspector_get_findings (self->inspector)->len > 0)
    return SWARF_GATE_FINDINGS;
  if (may_wait)
    return SWARF_GATE_IDLE;
  return self->is_simulating ? SWARF_GATE_SIMULATING : SWARF_GATE_CLEAR;
}

static SwarfDiagnostic *refuse_script (SwarfGate *self) {
  const GPtrArray *messages = swarf_inspector_get_messages (self->inspector);
  const SwarfDiagnostic *first = self->state == SWARF_GATE_FINDINGS ? messages->pdata[0] : NULL;
  g_autofree char *text =
      first == NULL
          ? g_strdup_printf (_ ("The search for crashes was cancelled. “%s %s” starts the job"), self->action,
                             SWARF_START_ANYWAY)
          : g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%s. The simulation has %u finding; “%s %s” starts the job",
                                          "%s. The simulation has %u findings; “%s %s” starts the job", messages->len),
                             first->message, messages->len, self->action, SWARF_START_ANYWAY);
  forget (self);
  return swarf_diagnostic_new (SWARF_SEVERITY_ERROR, first != NULL ? first->place : (SwarfPlace){ 0 }, text);
}

gboolean swarf_gate_admit (SwarfGate *self, const char *action, const char *argument, gboolean *passes,
                           GError **error) {
  *passes = g_strcmp0 (argument, SWARF_START_ANYWAY) == 0;
  if (argument != NULL && !*passes && !g_str_equal (argument, SWARF_START_IF_CLEAR))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” takes “%s” or nothing, not “%s”"), action, SWARF_START_ANYWAY,
                       argument);
  forget (self);
  if (*passes)
    return TRUE;
  self->state = SWARF_GATE_WAITING;
  self->action = action;
  self->is_for_script = argument != NULL;
  self->since_us = swarf_document_get_now_us (self->document);
  self->n_requests = swarf_station_count_requests (self->station);
  self->n_halts = swarf_station_get_status (self->station)->n_halts;
  self->state = judge (self);
  *passes = self->state == SWARF_GATE_IDLE;
  if (!*passes)
    self->source = swarf_source_ref (swarf_document_get_source (self->document));
  if (!self->is_for_script || self->state <= SWARF_GATE_WAITING)
    return TRUE;
  g_autoptr (SwarfDiagnostic) refusal = refuse_script (self);
  return refusal->place.file != NULL
             ? swarf_fail_in_file (error, refusal->place.file, refusal->place.line, "%s", refusal->message)
             : swarf_fail (error, SWARF_ERROR_REFUSED, "%s", refusal->message);
}

void swarf_gate_cancel (SwarfGate *self) {
  gboolean was_waiting = self->state == SWARF_GATE_WAITING;
  forget (self);
  if (was_waiting)
    swarf_station_say (self->station, self->is_for_script ? SWARF_SEVERITY_ERROR : SWARF_SEVERITY_INFO,
                       _ ("The job was stopped before it began"));
}

static gboolean is_overtaken (SwarfGate *self) {
  const SwarfStatus *status = swarf_station_get_status (self->station);
  return status->state != SWARF_STATE_IDLE || status->n_halts != self->n_halts ||
         swarf_station_count_requests (self->station) != self->n_requests ||
         swarf_document_get_source (self->document) != self->source;
}

void swarf_gate_open (SwarfGate *self) {
  if (self->source == NULL || is_overtaken (self)) {
    swarf_gate_cancel (self);
    return;
  }
  forget (self);
  g_signal_emit (self, opened_signal, 0, self->action);
}

static void follow (SwarfGate *self) {
  if (self->state == SWARF_GATE_IDLE || is_overtaken (self)) {
    swarf_gate_cancel (self);
    return;
  }
  SwarfGateState state = judge (self);
  if (state == SWARF_GATE_IDLE) {
    swarf_gate_open (self);
    return;
  }
  self->state = state;
  if (self->is_for_script && state != SWARF_GATE_WAITING) {
    g_autoptr (SwarfDiagnostic) refusal = refuse_script (self);
    swarf_station_report (self->station, refusal);
  }
}

void swarf_gate_set_simulating (SwarfGate *self, gboolean is_simulating) {
  self->is_simulating = is_simulating;
}

SwarfGateState swarf_gate_get_state (SwarfGate *self) {
  return self->state;
}

static char *dup_findings_text (SwarfGate *self) {
  const GPtrArray *messages = swarf_inspector_get_messages (self->inspector);
  if (messages->len == 0)
    return NULL;
  g_autofree char *first = swarf_document_describe (self->document, messages->pdata[0]);
  guint n_more = messages->len - 1;
  if (n_more == 0)
    return g_steal_pointer (&first);
  return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%s. There is %u more.", "%s. There are %u more.", n_more),
                          first, n_more);
}

char *swarf_gate_dup_text (SwarfGate *self) {
  int percent = (int)(100.0 * swarf_inspector_get_progress (self->inspector));
  if (self->state == SWARF_GATE_WAITING && get_age_us (self) >= UNSEEN_US)
    return g_strdup_printf (_ ("%d%% done. The job starts by itself if none is found."), percent);
  if (self->state == SWARF_GATE_FINDINGS)
    return dup_findings_text (self);
  if (self->state == SWARF_GATE_UNFINISHED)
    return swarf_inspector_is_cancelled (self->inspector)
               ? g_strdup (_ ("It was cancelled."))
               : g_strdup_printf (_ ("%d%% done. Nothing starts until you say so."), percent);
  if (self->state == SWARF_GATE_CLEAR)
    return g_strdup (_ ("Nothing starts until you say so."));
  return self->state == SWARF_GATE_SIMULATING ? g_strdup (_ ("Run moves the machine. Play only moves the picture."))
                                              : NULL;
}

static void swarf_gate_finalize (GObject *object) {
  SwarfGate *self = SWARF_GATE (object);
  forget (self);
  g_object_unref (self->inspector);
  g_object_unref (self->document);
  g_object_unref (self->station);
  G_OBJECT_CLASS (swarf_gate_parent_class)->finalize (object);
}

static void swarf_gate_class_init (SwarfGateClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_gate_finalize;
  opened_signal =
      g_signal_new ("opened", SWARF_TYPE_GATE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void swarf_gate_init (SwarfGate *self) {
}

SwarfGate *swarf_gate_new (SwarfStation *station, SwarfDocument *document, SwarfInspector *inspector) {
  SwarfGate *self = g_object_new (SWARF_TYPE_GATE, NULL);
  self->station = g_object_ref (station);
  self->document = g_object_ref (document);
  self->inspector = g_object_ref (inspector);
  g_signal_connect_object (station, "changed", G_CALLBACK (follow), self, G_CONNECT_SWAPPED);
  return self;
}
