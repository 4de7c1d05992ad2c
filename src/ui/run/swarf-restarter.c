#include "ui/run/swarf-restarter.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-background.h"
#include "core/base/swarf-error.h"

struct _SwarfRestarter {
  GObject parent_instance;
  SwarfStation *station;
  SwarfDocument *document;
  SwarfRestartPlan plan;
  gboolean seeks_tool;
  guint tool;
  gboolean is_opening;
  GError *failure; /* Why there will be no briefing for this choice. */

  SwarfStatus *basis; /* Of the briefing that is ready or under way. */
  GCancellable *briefing_task, *landmarks_task;
  gboolean landmarks_delete_blocks;
};

G_DEFINE_FINAL_TYPE (SwarfRestarter, swarf_restarter, G_TYPE_OBJECT)

/* ---- In the background ---- */

typedef struct {
  SwarfStatus *status;
  SwarfRestartPlan plan; /* With no results. */
} Order;

static void free_order (gpointer data) {
  Order *order = data;
  swarf_status_unref (order->status);
  swarf_source_unref (order->plan.source);
  g_clear_pointer (&order->plan.bookmark, swarf_bookmark_unref);
  g_free (order);
}

static void brief_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable) {
  const Order *order = data;
  const SwarfRestartPlan *plan = &order->plan;
  SwarfBriefing *briefing =
      plan->is_at_bookmark ? swarf_briefing_new_at_bookmark (order->status, plan->source, plan->bookmark, cancellable)
                           : swarf_briefing_new (order->status, plan->source, SWARF_DIALECT_AUTO, &plan->place,
                                                 plan->bookmark, cancellable);
  g_task_return_pointer (task, briefing, briefing != NULL ? (GDestroyNotify)swarf_briefing_free : NULL);
}

static void survey_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable) {
  const Order *order = data;
  SwarfJob job = swarf_status_make_job (order->status, order->plan.source, SWARF_DIALECT_AUTO);
  guint64 visit = order->plan.bookmark != NULL ? order->plan.bookmark->restart.visit : 0;
  SwarfLandmarks *landmarks = swarf_landmarks_new (&job, visit, cancellable);
  g_task_return_pointer (task, landmarks, landmarks != NULL ? (GDestroyNotify)swarf_landmarks_free : NULL);
}

/* A task that is cancelled gives no result, and by then the restarter may be gone. */
static GCancellable *start_task (SwarfRestarter *self, GTaskThreadFunc work, GAsyncReadyCallback done) {
  const SwarfRestartPlan *plan = &self->plan;
  Order *order = g_new (Order, 1);
  *order =
      (Order){ swarf_status_ref (swarf_station_get_status (self->station)),
               { swarf_source_ref (plan->source), plan->bookmark != NULL ? swarf_bookmark_ref (plan->bookmark) : NULL,
                 plan->is_at_bookmark, plan->place } };
  GCancellable *cancellable = g_cancellable_new ();
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, done, self);
  g_task_set_task_data (task, order, free_order);
  swarf_background_run (task, work);
  return cancellable;
}

static void cancel_task (GCancellable **task) {
  g_cancellable_cancel (*task);
  g_clear_object (task);
}

static void on_briefed (GObject *object, GAsyncResult *result, gpointer data) {
  SwarfBriefing *briefing = g_task_propagate_pointer (G_TASK (result), NULL);
  if (briefing == NULL)
    return;
  SwarfRestarter *self = data;
  g_clear_object (&self->briefing_task);
  self->plan.briefing = briefing;
}

static void on_surveyed (GObject *object, GAsyncResult *result, gpointer data) {
  SwarfLandmarks *landmarks = g_task_propagate_pointer (G_TASK (result), NULL);
  if (landmarks == NULL)
    return;
  SwarfRestarter *self = data;
  g_clear_object (&self->landmarks_task);
  self->plan.landmarks = landmarks;
}

static void drop_briefing (SwarfRestarter *self) {
  cancel_task (&self->briefing_task);
  g_clear_pointer (&self->basis, swarf_status_unref);
  g_clear_pointer (&self->plan.briefing, swarf_briefing_free);
}

static void drop_landmarks (SwarfRestarter *self) {
  cancel_task (&self->landmarks_task);
  g_clear_pointer (&self->plan.landmarks, swarf_landmarks_free);
}

/* ---- Following the machine ---- */

static gboolean is_at_rest (SwarfRestarter *self) {
  const SwarfStatus *status = swarf_station_get_status (self->station);
  return status->state == SWARF_STATE_IDLE && status->n_requests == swarf_station_count_requests (self->station);
}

static void follow_landmarks (SwarfRestarter *self, const SwarfStatus *status) {
  SwarfRestartPlan *plan = &self->plan;
  if (self->landmarks_delete_blocks != status->options[SWARF_OPTION_BLOCK_DELETE])
    drop_landmarks (self);
  self->landmarks_delete_blocks = status->options[SWARF_OPTION_BLOCK_DELETE];
  if (plan->landmarks == NULL && self->landmarks_task == NULL)
    self->landmarks_task = start_task (self, survey_in_thread, on_surveyed);
  if (plan->landmarks == NULL)
    return;
  if (plan->is_at_bookmark && plan->place.visit != 0)
    plan->place.pass = plan->landmarks->pass_of_visit;
  const SwarfToolChange *change = swarf_landmarks_find_tool (plan->landmarks, self->tool);
  if (self->seeks_tool && change != NULL)
    plan->place = change->place;
  else if (self->seeks_tool)
    swarf_fail (&self->failure, SWARF_ERROR_REFUSED, _ ("The job never changes to tool %u"), self->tool);
  self->seeks_tool = FALSE;
}

static void follow (SwarfRestarter *self) {
  SwarfStatus *status = swarf_station_get_status (self->station);
  const SwarfRestartPlan *plan = &self->plan;
  if (plan->source == NULL)
    return;
  if (plan->source != swarf_document_get_source (self->document) || status->state == SWARF_STATE_OFF ||
      status->state == SWARF_STATE_ALARM || swarf_station_has_job (self->station) ||
      (plan->bookmark != NULL && plan->bookmark != swarf_station_get_bookmark (self->station))) {
    swarf_restarter_cancel (self);
    return;
  }
  if (self->basis != NULL && !swarf_briefing_outlasts (self->basis, status))
    drop_briefing (self);
  if (!is_at_rest (self))
    return;
  follow_landmarks (self, status);
  if (self->basis == NULL && plan->place.line != 0) {
    self->basis = swarf_status_ref (status);
    self->briefing_task = start_task (self, brief_in_thread, on_briefed);
  }
}

/* ---- Choosing ---- */

static SwarfBookmark *find_bookmark (SwarfRestarter *self) {
  SwarfBookmark *bookmark = swarf_station_get_bookmark (self->station);
  SwarfSource *source = swarf_document_get_source (self->document);
  if (bookmark == NULL || source == NULL)
    return NULL;
  return bookmark->program == swarf_source_get_name (source) ||
                 swarf_place_is_in ((SwarfPlace){ bookmark->program }, swarf_document_get_path (self->document))
             ? bookmark
             : NULL;
}

void swarf_restarter_cancel (SwarfRestarter *self) {
  drop_briefing (self);
  drop_landmarks (self);
  g_clear_error (&self->failure);
  g_clear_pointer (&self->plan.source, swarf_source_unref);
  g_clear_pointer (&self->plan.bookmark, swarf_bookmark_unref);
  self->plan = (SwarfRestartPlan){ 0 };
  self->seeks_tool = self->is_opening = FALSE;
}

void swarf_restarter_choose_place (SwarfRestarter *self, const SwarfRestart *place) {
  SwarfRestartPlan *plan = &self->plan;
  SwarfSource *source = swarf_document_get_source (self->document);
  SwarfBookmark *bookmark = find_bookmark (self);
  SwarfRestart chosen = *place;
  g_return_if_fail (source != NULL);
  if (plan->source != source || plan->bookmark != bookmark) {
    swarf_restarter_cancel (self);
    plan->source = swarf_source_ref (source);
    plan->bookmark = bookmark != NULL ? swarf_bookmark_ref (bookmark) : NULL;
  }
  drop_briefing (self);
  g_clear_error (&self->failure);
  plan->place = chosen;
  plan->is_at_bookmark = self->seeks_tool = FALSE;
}

void swarf_restarter_choose_tool (SwarfRestarter *self, guint tool) {
  swarf_restarter_choose_place (self, &(SwarfRestart){ 0 });
  self->seeks_tool = TRUE;
  self->tool = tool;
}

gboolean swarf_restarter_choose_bookmark (SwarfRestarter *self) {
  const SwarfBookmark *bookmark = find_bookmark (self);
  if (bookmark == NULL)
    return FALSE;
  swarf_restarter_choose_place (self, &bookmark->restart);
  self->plan.is_at_bookmark = TRUE;
  return TRUE;
}

static void on_opened (GObject *document, GAsyncResult *result, gpointer data) {
  g_autoptr (SwarfRestarter) self = data;
  gboolean is_wanted = self->is_opening;
  self->is_opening = FALSE;
  g_clear_error (&self->failure);
  if (swarf_document_finish (self->document, result, &self->failure) && is_wanted)
    swarf_restarter_choose_bookmark (self);
}

gboolean swarf_restarter_recover (SwarfRestarter *self, GError **error) {
  const SwarfBookmark *bookmark = swarf_station_get_interruption (self->station);
  g_return_val_if_fail (bookmark != NULL, FALSE);
  if (!swarf_document_can_replace (self->document, error))
    return FALSE;
  gboolean is_open = find_bookmark (self) != NULL;
  if (!is_open && swarf_document_is_modified (self->document))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The open program has unsaved changes. Save or discard them"));
  if (!is_open && !g_path_is_absolute (bookmark->program))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The job’s text was never saved, so it cannot be opened"));
  swarf_restarter_cancel (self);
  if (!swarf_station_get_status (self->station)->profile->block_delete)
    swarf_station_send (self->station, &(SwarfRequest){ SWARF_REQUEST_OPTION, .option = { SWARF_OPTION_BLOCK_DELETE,
                                                                                          bookmark->block_delete } });
  if (is_open)
    return swarf_restarter_choose_bookmark (self);
  self->is_opening = TRUE;
  swarf_document_open (self->document, bookmark->program, on_opened, g_object_ref (self));
  return TRUE;
}

/* ---- Starting ---- */

const SwarfRestartPlan *swarf_restarter_get_plan (SwarfRestarter *self) {
  return &self->plan;
}

gboolean swarf_restarter_is_busy (SwarfRestarter *self) {
  const SwarfRestartPlan *plan = &self->plan;
  if (self->is_opening || self->seeks_tool)
    return TRUE;
  return plan->place.line != 0 && (plan->briefing == NULL || !is_at_rest (self) ||
                                   swarf_document_get_phase (self->document) == SWARF_DOCUMENT_CHECKING);
}

const SwarfBriefing *swarf_restarter_get_briefing (SwarfRestarter *self, GError **error) {
  if (self->failure != NULL)
    swarf_fail (error, SWARF_ERROR_REFUSED, "%s", self->failure->message);
  else if (swarf_restarter_is_busy (self))
    swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The job is still being rehearsed"));
  else if (self->plan.briefing == NULL || self->plan.source != swarf_document_get_source (self->document))
    swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Choose a line to start from"));
  else
    return self->plan.briefing;
  return NULL;
}

gboolean swarf_restarter_can_start (SwarfRestarter *self, GError **error) {
  const SwarfBriefing *briefing = swarf_restarter_get_briefing (self, error);
  return briefing != NULL && swarf_briefing_can_start (briefing, error) &&
         swarf_document_can_run (self->document, error);
}

SwarfRequest swarf_restarter_take_start (SwarfRestarter *self) {
  g_autoptr (SwarfSource) source = swarf_document_dup_for_run (self->document);
  SwarfRequest start = swarf_briefing_make_start (self->plan.briefing, source);
  swarf_restarter_cancel (self);
  return start;
}

/* ---- Life ---- */

static void swarf_restarter_finalize (GObject *object) {
  SwarfRestarter *self = SWARF_RESTARTER (object);
  swarf_restarter_cancel (self);
  g_object_unref (self->document);
  g_object_unref (self->station);
  G_OBJECT_CLASS (swarf_restarter_parent_class)->finalize (object);
}

static void swarf_restarter_class_init (SwarfRestarterClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_restarter_finalize;
}

static void swarf_restarter_init (SwarfRestarter *self) {
}

SwarfRestarter *swarf_restarter_new (SwarfStation *station, SwarfDocument *document) {
  SwarfRestarter *self = g_object_new (SWARF_TYPE_RESTARTER, NULL);
  self->station = g_object_ref (station);
  self->document = g_object_ref (document);
  g_signal_connect_object (station, "changed", G_CALLBACK (follow), self, G_CONNECT_SWAPPED);
  return self;
}
