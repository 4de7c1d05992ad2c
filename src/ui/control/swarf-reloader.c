#include "ui/control/swarf-reloader.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "ui/control/swarf-preferences.h"
#include "ui/widgets/swarf-widgets.h"

#define RELOAD_KEY "reload-changed-program"
/* The first look to end may have begun earlier, so only the second is sure to be news. */
#define LOOKS_FOR_NEWS 2

/* The way to an automatic start. Whatever disturbs the machine leads back to the first stage, so a file that was
 * written during a job cannot start the moment that job ends, with the last part still on the table. */
typedef enum {
  STAGE_SETTLING,   /* Until the file has been seen unchanged on a calm machine. */
  STAGE_WATCHING,   /* For a change. */
  STAGE_WRITING,    /* Until the file has come to rest, and is reloaded. */
  STAGE_CHECKING,   /* Until there is a verdict. */
  STAGE_CONFIRMING, /* That nothing more has been written since. */
} Stage;

struct _SwarfReloader {
  GSimpleActionGroup parent_instance;
  SwarfStation *station;
  SwarfDocument *document;
  SwarfMachineActions *actions;
  SwarfSheet *program;
  gboolean reloads, is_armed;
  char *armed_path;

  Stage stage;
  guint n_looks; /* Both as they were when the stage began. */
  guint64 n_requests;
  gboolean had_job;
};

G_DEFINE_FINAL_TYPE (SwarfReloader, swarf_reloader, G_TYPE_SIMPLE_ACTION_GROUP)

static GSimpleAction *get_action (SwarfReloader *self, const char *name) {
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name));
}

static void enter (SwarfReloader *self, Stage stage) {
  self->stage = stage;
  self->n_looks = swarf_sheet_get_watch (self->program)->n_looks;
  self->n_requests = swarf_station_count_requests (self->station);
}

static void set_armed (SwarfReloader *self, gboolean is_armed) {
  if (is_armed == self->is_armed)
    return;
  self->is_armed = is_armed;
  g_free (self->armed_path);
  self->armed_path = g_strdup (swarf_sheet_get_path (self->program));
  g_simple_action_set_state (get_action (self, "run"), g_variant_new_boolean (is_armed));
  enter (self, STAGE_SETTLING);
  swarf_station_say (self->station, SWARF_SEVERITY_INFO, "%s",
                     is_armed ? _ ("Automatic running is armed") : _ ("Automatic running is disarmed"));
}

static void disarm (SwarfReloader *self) {
  set_armed (self, FALSE);
}

static void pass_over (SwarfReloader *self, const char *reason) {
  swarf_station_say (self->station, SWARF_SEVERITY_WARNING, _ ("The changed program was not started: %s"), reason);
  enter (self, STAGE_SETTLING);
}

/* The start must follow the last look at the file at once, so it cannot wait at the gate. */
static gboolean is_being_checked (SwarfReloader *self) {
  SwarfInspector *inspector = swarf_machine_actions_get_inspector (self->actions);
  return swarf_document_get_phase (self->document) == SWARF_DOCUMENT_CHECKING ||
         (swarf_document_get_preview (self->document) != NULL && !swarf_inspector_is_settled (inspector) &&
          !swarf_inspector_is_cancelled (inspector));
}

static gboolean is_calm (SwarfReloader *self) {
  return swarf_status_accepts (swarf_station_get_status (self->station), SWARF_REQUEST_RUN, NULL) &&
         swarf_station_count_requests (self->station) == self->n_requests && !swarf_station_has_job (self->station) &&
         !swarf_document_has_unsaved_text (self->document) && !swarf_has_modal_dialog ();
}

/* Nobody is there to read a warning, and one of them says that the file ends without M2 or M30: it may be cut short. */
static gboolean start (SwarfReloader *self, GError **error) {
  const SwarfPreview *preview = swarf_document_get_preview (self->document);
  if (preview != NULL && preview->diagnostics->len > 0) {
    const SwarfDiagnostic *last = preview->diagnostics->pdata[preview->diagnostics->len - 1];
    return swarf_fail (error, SWARF_ERROR_REFUSED, "%s", last->message);
  }
  return swarf_machine_actions_perform (self->actions, "run", SWARF_START_IF_CLEAR, error);
}

static void advance (SwarfReloader *self) {
  const SwarfFileWatch *watch = swarf_sheet_get_watch (self->program);
  gboolean is_same = watch->disk == SWARF_DISK_SAME;
  gboolean has_news = watch->n_looks - self->n_looks >= LOOKS_FOR_NEWS;
  if (self->stage == STAGE_SETTLING) {
    if (is_same && has_news)
      enter (self, STAGE_WATCHING);
  } else if (!is_same) {
    enter (self, STAGE_WRITING);
  } else if (self->stage == STAGE_WRITING) {
    enter (self, STAGE_SETTLING); /* The operator has reloaded it. */
  } else if (self->stage == STAGE_CHECKING && !is_being_checked (self)) {
    enter (self, STAGE_CONFIRMING);
  } else if (self->stage == STAGE_CONFIRMING && has_news) {
    g_autoptr (GError) error = NULL;
    if (!start (self, &error))
      pass_over (self, error->message);
    enter (self, STAGE_SETTLING);
  }
}

static void on_station_changed (SwarfReloader *self) {
  const SwarfStatus *status = swarf_station_get_status (self->station);
  const char *path = swarf_sheet_get_path (self->program);
  const char *busy = _ ("the machine or the window was in use");
  gboolean can_arm = path != NULL && status->state != SWARF_STATE_ALARM && status->state != SWARF_STATE_OFF;
  gboolean has_job = swarf_station_has_job (self->station);
  gboolean was_cut_off = self->had_job && !has_job && status->outcome != SWARF_OUTCOME_FINISHED;
  self->had_job = has_job;
  g_simple_action_set_enabled (get_action (self, "run"), can_arm);
  if (!can_arm || was_cut_off || g_strcmp0 (path, self->armed_path) != 0)
    disarm (self);

  if (self->is_armed && !is_calm (self) && self->stage >= STAGE_CHECKING)
    pass_over (self, busy);
  else if (!is_calm (self))
    enter (self, STAGE_SETTLING);
  else if (self->is_armed && !swarf_sheet_is_loading (self->program))
    advance (self);

  if (!(self->reloads || self->is_armed) || !swarf_sheet_reload_if_safe (self->program))
    return;
  swarf_station_say (self->station, SWARF_SEVERITY_INFO, _ ("The program has changed on disk, and is reloaded"));
  if (self->stage == STAGE_WRITING)
    enter (self, STAGE_CHECKING);
  else if (self->is_armed)
    pass_over (self, busy);
}

/* Opened by hand, so it is no change that arming was for. */
static void on_replaced (SwarfReloader *self, gboolean is_reload) {
  if (!is_reload)
    disarm (self);
}

static void on_reload_switched (GSimpleAction *action, GVariant *state, gpointer data) {
  SwarfReloader *self = data;
  g_autoptr (GError) error = NULL;
  self->reloads = g_variant_get_boolean (state);
  g_simple_action_set_state (action, state);
  if (!swarf_preferences_switch (RELOAD_KEY, self->reloads, &error))
    swarf_station_say (self->station, SWARF_SEVERITY_WARNING, "%s", error->message);
}

static void on_run_switched (GSimpleAction *action, GVariant *state, gpointer self) {
  set_armed (self, g_variant_get_boolean (state));
}

static void on_disarm (GSimpleAction *action, GVariant *parameter, gpointer self) {
  disarm (self);
}

static const GActionEntry entries[] = {
  { "reload", NULL, NULL, "false", on_reload_switched },
  { "run", NULL, NULL, "false", on_run_switched },
  { "disarm", on_disarm },
};

gboolean swarf_reloader_is_armed (SwarfReloader *self) {
  return self->is_armed;
}

static void swarf_reloader_finalize (GObject *object) {
  SwarfReloader *self = SWARF_RELOADER (object);
  g_object_unref (self->actions);
  g_object_unref (self->document);
  g_object_unref (self->station);
  g_free (self->armed_path);
  G_OBJECT_CLASS (swarf_reloader_parent_class)->finalize (object);
}

static void swarf_reloader_class_init (SwarfReloaderClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_reloader_finalize;
}

static void swarf_reloader_init (SwarfReloader *self) {
  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  self->reloads = swarf_preferences_is_on (RELOAD_KEY);
  g_simple_action_set_state (get_action (self, "reload"), g_variant_new_boolean (self->reloads));
}

SwarfReloader *swarf_reloader_new (SwarfStation *station, SwarfDocument *document, SwarfMachineActions *actions) {
  SwarfReloader *self = g_object_new (SWARF_TYPE_RELOADER, NULL);
  self->station = g_object_ref (station);
  self->document = g_object_ref (document);
  self->actions = g_object_ref (actions);
  self->program = swarf_document_get_program (document);
  g_signal_connect_object (station, "changed", G_CALLBACK (on_station_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (actions, "stopped", G_CALLBACK (disarm), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->program, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
  return self;
}
