#include "ui/control/swarf-station.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/machine/swarf-worker.h"
#include "devices/sim/swarf-sim.h"
#include "devices/swarf-devices.h"
#include "ui/control/swarf-card-profile.h"
#include "ui/control/swarf-preferences.h"
#include "ui/control/swarf-work-store.h"

#define PROFILE_PREFERENCE "profile"
#define MAX_MESSAGES_PER_POLL 100

struct _SwarfStation {
  GObject parent_instance;
  char *profile_path;
  gboolean profile_is_optional;
  char *device_override;
  SwarfProfile *profile; /* NULL while the file is bad. */
  SwarfWorkStore *store;
  SwarfJournal *journal;
  gboolean journal_is_bad;
  SwarfBookmark *bookmark;
  char *problem, *work_problem;
  gboolean is_connecting;

  SwarfSharedWorkshop *workshop;
  SwarfWorker *worker;
  SwarfStatus *status;
  guint poll_id;
  SwarfSource *job_source;
  guint64 n_requests, job_request;
  SwarfLogbook *logbook;
  SwarfTaskRecord task;
  guint n_answers_before_task;
};

G_DEFINE_FINAL_TYPE (SwarfStation, swarf_station, G_TYPE_OBJECT)

static guint changed_signal, message_signal;

void swarf_station_report (SwarfStation *self, const SwarfDiagnostic *message) {
  g_signal_emit (self, message_signal, 0, message);
}

void swarf_station_say (SwarfStation *self, SwarfSeverity severity, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_autoptr (SwarfDiagnostic) message = swarf_diagnostic_new (severity, (SwarfPlace){ 0 }, text);
  swarf_station_report (self, message);
}

static void forget_task (SwarfStation *self) {
  g_free (self->task.id);
  g_free (self->task.answer);
  self->task = (SwarfTaskRecord){ 0 };
}

static gboolean has_task (const SwarfStation *self) {
  return self->task.id != NULL && self->task.outcome == SWARF_OUTCOME_NONE;
}

/* The status's outcome is soon that of something else. */
static void follow_task (SwarfStation *self) {
  const SwarfStatus *status = self->status;
  if (!has_task (self) || status->n_requests < self->task.request)
    return;
  if (status->n_answers != self->n_answers_before_task) {
    self->task.outcome = status->outcome;
    self->task.answer = g_strdup (status->answer);
  } else if (status->state != SWARF_STATE_RUNNING) {
    self->task.outcome = SWARF_OUTCOME_FAILED;
  }
}

static void take_bookmark (SwarfStation *self) {
  g_clear_pointer (&self->bookmark, swarf_bookmark_unref);
  self->bookmark = self->journal != NULL ? swarf_journal_dup_bookmark (self->journal) : NULL;
}

static void take_snapshot (SwarfStation *self) {
  swarf_status_unref (self->status);
  self->status = swarf_worker_dup_status (self->worker);
  follow_task (self);
  take_bookmark (self);
  /* Until the machine has taken this profile, its work state is that of the connection before. */
  if (self->store != NULL && self->status->profile == self->profile)
    swarf_work_store_put (self->store, self->status->work);
}

static void announce_connection (SwarfStation *self) {
  if (!self->is_connecting || self->status->profile != self->profile || !self->status->is_linked)
    return;
  self->is_connecting = FALSE;
  /* Translators: %s is "Simulator" or the name of a card. */
  swarf_station_say (self, SWARF_SEVERITY_INFO, _ ("Connected: %s"), self->status->device.name);
}

static gboolean on_poll (gpointer data) {
  SwarfStation *self = data;
  take_snapshot (self);
  announce_connection (self);
  for (guint i = 0; i < MAX_MESSAGES_PER_POLL; i++) {
    g_autoptr (SwarfDiagnostic) message = swarf_worker_pop_message (self->worker);
    if (message == NULL)
      break;
    swarf_station_report (self, message);
  }
  g_autoptr (GError) error = self->store != NULL ? swarf_work_store_pop_error (self->store) : NULL;
  if (error != NULL)
    swarf_station_say (self, SWARF_SEVERITY_ERROR, _ ("The work offsets were not saved: %s"), error->message);
  g_signal_emit (self, changed_signal, 0);
  return G_SOURCE_CONTINUE;
}

static void poll_at_rate_of (SwarfStation *self, const SwarfProfile *profile) {
  g_clear_handle_id (&self->poll_id, g_source_remove);
  self->poll_id = g_timeout_add (1000 / (guint)profile->interface.updates_per_s, on_poll, self);
}

void swarf_station_send (SwarfStation *self, const SwarfRequest *request) {
  if (request->kind == SWARF_REQUEST_RUN) {
    g_clear_pointer (&self->job_source, swarf_source_unref);
    self->job_source = swarf_source_ref (request->program.source);
    self->job_request = self->n_requests + 1;
  }
  if (request->kind == SWARF_REQUEST_CARD_TASK) {
    forget_task (self);
    self->task = (SwarfTaskRecord){ self->n_requests + 1, g_strdup (request->task.id) };
    self->n_answers_before_task = self->status->n_answers;
  }
  self->n_requests = swarf_worker_send (self->worker, request);
}

guint64 swarf_station_count_requests (SwarfStation *self) {
  return self->n_requests;
}

/* ---- Connecting ---- */

static SwarfProfile *read_profile (SwarfStation *self, GError **error) {
  gboolean exists =
      g_file_test (self->profile_path, G_FILE_TEST_EXISTS) || g_file_test (self->profile_path, G_FILE_TEST_IS_SYMLINK);
  return !exists && self->profile_is_optional ? swarf_profile_new () : swarf_profile_load (self->profile_path, error);
}

static const char *get_device_spec (SwarfStation *self) {
  return self->device_override != NULL ? self->device_override : self->profile->device;
}

static void keep_problem (SwarfStation *self, char **problem, const GError *error) {
  *problem = g_utf8_make_valid (error->message, -1);
  g_printerr ("%s\n", *problem);
  swarf_station_say (self, SWARF_SEVERITY_ERROR, "%s", *problem);
}

static void open_store (SwarfStation *self, gboolean for_simulator) {
  g_autofree char *path = swarf_work_state_dup_path (self->profile_path, for_simulator);
  if (self->store != NULL && self->work_problem == NULL && g_str_equal (path, swarf_work_store_get_path (self->store)))
    return;
  g_autoptr (GError) error = NULL;
  g_clear_pointer (&self->store, swarf_work_store_free);
  g_clear_pointer (&self->work_problem, g_free);
  self->store = swarf_work_store_new (path, &error);
  if (error != NULL)
    keep_problem (self, &self->work_problem, error);
}

/* A journal that cannot be written still has the last job in memory, so it is kept until the file has been mended. */
static void open_journal (SwarfStation *self, gboolean for_simulator, SwarfWorkState **work) {
  g_autofree char *path = swarf_journal_dup_path (self->profile, for_simulator);
  gboolean is_same = self->journal != NULL && g_str_equal (path, swarf_journal_get_path (self->journal));
  if (is_same && !self->journal_is_bad)
    return;
  g_autoptr (GError) problem = NULL;
  g_autoptr (SwarfJournal) journal = swarf_journal_new (path, SWARF_JOURNAL_PERIOD_US, &problem);
  self->journal_is_bad = problem != NULL;
  if (problem != NULL)
    swarf_station_say (self, SWARF_SEVERITY_WARNING, _ ("The journal is left as it is, and none is kept: %s"),
                       problem->message);
  if (problem != NULL && is_same)
    return;
  g_clear_pointer (&self->journal, swarf_journal_unref);
  self->journal = g_steal_pointer (&journal);
  swarf_journal_reconcile (self->journal, *work);
  take_bookmark (self);
  if (swarf_station_get_interruption (self) != NULL)
    swarf_work_state_edit (work)->position_is_lost = TRUE;
}

static SwarfLogbook *ref_logbook (SwarfStation *self, gboolean for_simulator) {
  g_autofree char *path = swarf_logbook_dup_path (self->profile, for_simulator);
  if (self->logbook != NULL && !g_str_equal (path, swarf_logbook_get_path (self->logbook)))
    g_clear_pointer (&self->logbook, swarf_logbook_unref);
  if (self->logbook == NULL)
    self->logbook = swarf_logbook_new (path);
  return swarf_logbook_ref (self->logbook);
}

void swarf_station_connect (SwarfStation *self) {
  take_snapshot (self);
  forget_task (self);
  g_clear_pointer (&self->problem, g_free);
  g_clear_pointer (&self->profile, swarf_profile_unref);

  g_autoptr (GError) error = NULL;
  self->profile = read_profile (self, &error);
  SwarfDevice *device =
      self->profile != NULL ? swarf_devices_create (get_device_spec (self), self->profile, &error) : NULL;
  if (device == NULL) {
    g_assert (error != NULL);
    swarf_station_send (self, &(SwarfRequest){ .kind = SWARF_REQUEST_DISCONNECT });
    keep_problem (self, &self->problem, error);
    return;
  }
  if (device->info.is_simulator)
    swarf_sim_share_workshop (device, self->workshop);
  self->is_connecting = TRUE;
  poll_at_rate_of (self, self->profile);
  open_store (self, device->info.is_simulator);
  SwarfWorkState *work = swarf_work_state_ref (swarf_work_store_get (self->store));
  open_journal (self, device->info.is_simulator, &work);
  swarf_station_send (
      self, &(SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { device, swarf_profile_ref (self->profile), work,
                                                                 swarf_journal_ref (self->journal),
                                                                 ref_logbook (self, device->info.is_simulator) } });
}

void swarf_station_connect_if_cut_off (SwarfStation *self) {
  if (self->worker != NULL && !self->status->is_linked)
    swarf_station_connect (self);
}

gboolean swarf_station_holds_port (SwarfStation *self, const char *port) {
  const char *held = NULL;
  if (self->profile == NULL || !self->status->has_device)
    return FALSE;
  swarf_devices_parse_spec (get_device_spec (self), &held, NULL);
  return held != NULL && swarf_port_is_same (held, port);
}

gboolean swarf_station_can_reconnect (SwarfStation *self, GError **error) {
  if (swarf_station_has_job (self))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("A job is under way. Stop it first"));
  return swarf_status_accepts (self->status, SWARF_REQUEST_CONNECT, error);
}

/* ---- Settings ---- */

static void set_device (SwarfProfile *profile, const char *spec) {
  g_free (profile->device);
  profile->device = g_strdup (spec);
}

const char *swarf_station_get_profile_path (SwarfStation *self) {
  return self->profile_path;
}

gboolean swarf_station_switch_profile (SwarfStation *self, const char *path, GError **error) {
  g_autoptr (SwarfProfile) profile =
      swarf_station_can_reconnect (self, error) ? swarf_profile_load (path, error) : NULL;
  if (profile == NULL || !swarf_preferences_set (PROFILE_PREFERENCE, path, error))
    return FALSE;
  /* So that the position of the one is not taken for that of the other. */
  swarf_station_send (self, &(SwarfRequest){ .kind = SWARF_REQUEST_DISCONNECT });
  g_free (self->profile_path);
  self->profile_path = g_strdup (path);
  self->profile_is_optional = FALSE;
  g_clear_pointer (&self->device_override, g_free);
  swarf_station_connect (self);
  return TRUE;
}

SwarfProfile *swarf_station_dup_profile (SwarfStation *self) {
  g_return_val_if_fail (self->profile != NULL, NULL);
  SwarfProfile *copy = swarf_profile_copy (self->profile);
  set_device (copy, get_device_spec (self));
  return copy;
}

gboolean swarf_station_apply_profile (SwarfStation *self, const SwarfProfile *edited, GError **error) {
  if (!swarf_station_can_reconnect (self, error))
    return FALSE;
  g_autoptr (SwarfProfile) on_disk = read_profile (self, error);
  if (on_disk == NULL)
    return FALSE;
  if (self->profile == NULL || g_strcmp0 (on_disk->stored_text, self->profile->stored_text) != 0)
    return swarf_fail (error, SWARF_ERROR_REFUSED,
                       _ ("Another program has changed %s. Choose Reconnect in the menu to read it"),
                       self->profile_path);
  g_autoptr (SwarfProfile) profile = swarf_profile_copy (edited);
  if (!swarf_profile_load_tables (profile, error))
    return FALSE;
  g_autoptr (SwarfDevice) trial = swarf_devices_create (profile->device, profile, error);
  if (trial == NULL)
    return FALSE;

  /* --device is for one start: it gets into the file only if the operator picks a device here. */
  gboolean keeps_override = g_strcmp0 (profile->device, self->device_override) == 0;
  if (keeps_override)
    set_device (profile, on_disk->device);
  if (!swarf_profile_save (profile, self->profile_path, error))
    return FALSE;
  if (!keeps_override)
    g_clear_pointer (&self->device_override, g_free);
  swarf_station_connect (self);
  return TRUE;
}

/* ---- The card's tasks ---- */

gboolean swarf_station_can_start_task (SwarfStation *self, GError **error) {
  if (has_task (self))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The card is still busy with the last task"));
  return swarf_status_accepts (self->status, SWARF_REQUEST_CARD_TASK, error);
}

const SwarfTaskRecord *swarf_station_get_task (SwarfStation *self) {
  return &self->task;
}

SwarfProfile *swarf_station_dup_card_profile (SwarfStation *self, GStrv *changes, GError **error) {
  if (self->task.outcome != SWARF_OUTCOME_FINISHED || !g_str_equal (self->task.id, SWARF_TASK_PROFILE)) {
    swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Have the card do its “%s” task first"), SWARF_TASK_PROFILE);
    return NULL;
  }
  g_autoptr (SwarfProfile) draft = swarf_station_dup_profile (self);
  *changes = swarf_card_profile_merge (draft, self->task.answer != NULL ? self->task.answer : "", error);
  return *changes != NULL ? g_steal_pointer (&draft) : NULL;
}

/* ---- The journal ---- */

SwarfBookmark *swarf_station_get_bookmark (SwarfStation *self) {
  return swarf_station_has_job (self) ? NULL : self->bookmark;
}

SwarfBookmark *swarf_station_get_interruption (SwarfStation *self) {
  SwarfBookmark *bookmark = swarf_station_get_bookmark (self);
  return bookmark != NULL && bookmark->was_interrupted ? bookmark : NULL;
}

void swarf_station_discard_bookmark (SwarfStation *self) {
  g_return_if_fail (self->journal != NULL);
  swarf_journal_discard (self->journal);
  take_bookmark (self);
}

/* ---- Reading ---- */

SwarfSharedWorkshop *swarf_station_get_workshop (SwarfStation *self) {
  return self->workshop;
}

SwarfStatus *swarf_station_get_status (SwarfStation *self) {
  return self->status;
}

gboolean swarf_station_has_job (SwarfStation *self) {
  return self->status->n_requests < self->job_request || swarf_status_has_job (self->status);
}

SwarfSource *swarf_station_get_job_source (SwarfStation *self) {
  return self->status->n_requests < self->job_request || self->status->is_mdi ? NULL : self->job_source;
}

const char *swarf_station_get_problem (SwarfStation *self) {
  return self->problem;
}

const char *swarf_station_get_work_problem (SwarfStation *self) {
  return self->work_problem;
}

void swarf_station_accept_work_problem (SwarfStation *self) {
  g_clear_pointer (&self->work_problem, g_free);
}

gboolean swarf_station_has_profile (SwarfStation *self) {
  return self->profile != NULL;
}

/* ---- Life ---- */

void swarf_station_shut_down (SwarfStation *self) {
  if (self->worker == NULL)
    return;
  g_clear_handle_id (&self->poll_id, g_source_remove);
  take_snapshot (self);
  g_clear_pointer (&self->worker, swarf_worker_free);
  g_clear_pointer (&self->store, swarf_work_store_free);
  g_clear_pointer (&self->logbook, swarf_logbook_unref);
  g_clear_pointer (&self->journal, swarf_journal_unref);
}

static void swarf_station_finalize (GObject *object) {
  SwarfStation *self = SWARF_STATION (object);
  swarf_station_shut_down (self);
  swarf_status_unref (self->status);
  g_clear_pointer (&self->job_source, swarf_source_unref);
  g_clear_pointer (&self->profile, swarf_profile_unref);
  forget_task (self);
  g_clear_pointer (&self->bookmark, swarf_bookmark_unref);
  g_free (self->profile_path);
  swarf_shared_workshop_unref (self->workshop);
  g_free (self->device_override);
  g_free (self->problem);
  g_free (self->work_problem);
  G_OBJECT_CLASS (swarf_station_parent_class)->finalize (object);
}

static void swarf_station_class_init (SwarfStationClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_station_finalize;
  changed_signal = g_signal_new ("changed", SWARF_TYPE_STATION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  message_signal = g_signal_new ("message", SWARF_TYPE_STATION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                                 G_TYPE_POINTER);
}

static void swarf_station_init (SwarfStation *self) {
  self->workshop = swarf_shared_workshop_new ();
  self->worker = swarf_worker_new (NULL);
  self->status = swarf_worker_dup_status (self->worker);
  poll_at_rate_of (self, self->status->profile);
}

char *swarf_station_dup_start_path (const char *profile_path) {
  g_autofree char *chosen_path =
      profile_path != NULL ? g_strdup (profile_path) : swarf_preferences_dup (PROFILE_PREFERENCE);
  return profile_path != NULL || chosen_path[0] != '\0' ? g_steal_pointer (&chosen_path)
                                                        : swarf_profile_dup_default_path ();
}

SwarfStation *swarf_station_new (const char *profile_path, const char *device_spec) {
  SwarfStation *self = g_object_new (SWARF_TYPE_STATION, NULL);
  g_autofree char *chosen_path = swarf_preferences_dup (PROFILE_PREFERENCE);
  self->profile_is_optional = profile_path == NULL && chosen_path[0] == '\0';
  self->profile_path = swarf_station_dup_start_path (profile_path);
  self->device_override = g_strdup (device_spec);
  return self;
}
