#include "ui/app/swarf-remote.h"

#include <glib/gi18n-lib.h>

#include "config.h"
#include "core/base/swarf-error.h"
#include "ui/app/swarf-status-json.h"
#include "ui/input/swarf-remote-controls.h"

#define INTERFACE SWARF_APP_ID ".Remote"
#define OBJECT_PATH "/org/swarfcnc/Swarf"
/* A small program is checked again in moments. A script need not see that go by, so calls sit out this much of it. */
#define BRIEF_CHECK_US 300000

/* The argument is bytes, because a path need not be UTF-8. There is one or none. */
static const char interface_xml[] = "<node><interface name='" INTERFACE "'>"
                                    "  <method name='Status'><arg name='json' type='s' direction='out'/></method>"
                                    "  <method name='Traffic'><arg name='text' type='s' direction='out'/></method>"
                                    "  <method name='CardAnswer'><arg name='text' type='s' direction='out'/></method>"
                                    "  <method name='Commands'><arg name='text' type='s' direction='out'/></method>"
                                    "  <method name='Perform'>"
                                    "    <arg name='action' type='s'/><arg name='arguments' type='aay'/>"
                                    "  </method>"
                                    "</interface></node>";

typedef enum {
  WAIT_TO_BEGIN,
  WAIT_FOR_FILE,
  WAIT_FOR_VERDICT,
  WAIT_FOR_MACHINE,
  WAIT_NO_MORE,
} Wait;

typedef struct {
  SwarfRemote *remote;
  GDBusMethodInvocation *invocation;
  const char *action; /* NULL for a call that only reads. Both point into the invocation. */
  const char *argument;
  gboolean is_command; /* For swarf-remote-controls.h. */
  Wait wait;
  guint64 request;
  guint caller_watch; /* While its start waits for the findings. */
  GError *error;
} Call;

struct _SwarfRemote {
  GObject parent_instance;
  GDBusConnection *connection;
  guint registration;
  SwarfStation *station;
  SwarfDocument *document;
  SwarfMachineActions *actions;
  SwarfRemoteControls *controls;
  GQueue calls;
  gint64 checking_since_us; /* 0: no check is under way. */
};

G_DEFINE_FINAL_TYPE (SwarfRemote, swarf_remote, G_TYPE_OBJECT)

static gboolean is_action (const Call *call, const char *name) {
  return g_strcmp0 (call->action, name) == 0;
}

static gboolean is_homing (const Call *call) {
  return is_action (call, "home") || is_action (call, "home-axis");
}

static gboolean starts_job (const Call *call) {
  return is_action (call, "run") || is_action (call, "run-from-start");
}

static gboolean needs_verdict (const Call *call) {
  return starts_job (call) || is_action (call, "outline");
}

static char *dup_traffic (SwarfTraffic *traffic) {
  g_autoptr (GArray) lines = swarf_traffic_dup_lines (traffic, 0, FALSE);
  GString *text = g_string_new (NULL);
  for (guint i = 0; i < lines->len; i++) {
    const SwarfTrafficLine *line = &g_array_index (lines, SwarfTrafficLine, i);
    g_string_append_printf (text, "%c %s\n", (line->flags & SWARF_TRAFFIC_FROM_CARD) != 0 ? '<' : '>', line->text);
  }
  return g_string_free (text, FALSE);
}

static char *dup_reading (SwarfRemote *self, const char *method) {
  const char *card_answer = swarf_station_get_task (self->station)->answer;
  if (g_str_equal (method, "Traffic"))
    return dup_traffic (swarf_station_get_status (self->station)->traffic);
  if (g_str_equal (method, "Commands"))
    return swarf_catalogue_dup_list ();
  if (g_str_equal (method, "CardAnswer"))
    return g_strdup (card_answer != NULL ? card_answer : "");
  return swarf_status_dup_json (self->station, self->document, self->actions);
}

static void answer (Call *call) {
  SwarfRemote *self = call->remote;
  g_clear_handle_id (&call->caller_watch, g_bus_unwatch_name);
  if (call->error != NULL) {
    gboolean is_usage = g_error_matches (call->error, SWARF_ERROR, SWARF_ERROR_USAGE);
    gboolean has_place = g_error_matches (call->error, SWARF_ERROR, SWARF_ERROR_SETTING);
    const char *name = is_usage ? INTERFACE ".Usage" : has_place ? INTERFACE ".FileFault" : INTERFACE ".Refused";
    g_autofree char *message = g_utf8_make_valid (call->error->message, -1);
    g_dbus_method_invocation_return_dbus_error (call->invocation, name, message);
    g_error_free (call->error);
  } else if (call->action == NULL) {
    g_autofree char *text = dup_reading (self, g_dbus_method_invocation_get_method_name (call->invocation));
    g_dbus_method_invocation_return_value (call->invocation, g_variant_new ("(s)", text));
  } else {
    g_dbus_method_invocation_return_value (call->invocation, NULL);
  }
  g_free (call);
}

/* ---- Beginning ---- */

static void on_opened (GObject *document, GAsyncResult *result, gpointer data) {
  Call *call = data;
  call->wait =
      swarf_document_finish (SWARF_DOCUMENT (document), result, &call->error) ? WAIT_FOR_VERDICT : WAIT_NO_MORE;
  g_object_unref (call->remote);
}

static Wait begin_open (Call *call) {
  SwarfDocument *document = call->remote->document;
  if (call->argument == NULL) {
    swarf_fail (&call->error, SWARF_ERROR_USAGE, _ ("“%s” needs an argument"), call->action);
    return WAIT_NO_MORE;
  }
  if (swarf_document_is_modified (document)) {
    swarf_fail (&call->error, SWARF_ERROR_REFUSED, _ ("The open program has unsaved changes. Save or discard them"));
    return WAIT_NO_MORE;
  }
  g_object_ref (call->remote);
  swarf_document_open (document, call->argument, on_opened, call);
  return WAIT_FOR_FILE;
}

/* The wait may be long, and a script that has been broken off must not start the machine afterwards. */
static void on_caller_gone (GDBusConnection *connection, const char *name, gpointer data) {
  SwarfGate *gate = swarf_machine_actions_get_gate (((Call *)data)->remote->actions);
  if (swarf_gate_get_state (gate) == SWARF_GATE_WAITING)
    swarf_gate_cancel (gate);
}

static Wait begin_action (Call *call) {
  SwarfRemote *self = call->remote;
  g_autofree char *text = call->argument != NULL ? g_utf8_make_valid (call->argument, -1) : NULL;
  g_autoptr (GError) error = NULL;
  call->wait = WAIT_FOR_MACHINE; /* An action that is not the machine's gives its refusal as a message. */
  if (call->is_command)
    swarf_remote_controls_perform (self->controls, call->action, text, g_get_monotonic_time (), &error);
  else
    swarf_machine_actions_perform (self->actions, call->action,
                                   text == NULL && starts_job (call) ? SWARF_START_IF_CLEAR : text, &error);
  if (call->error == NULL)
    call->error = g_steal_pointer (&error);
  /* Waiting for a snapshot would use up the lease. */
  if (call->error != NULL || (call->is_command && swarf_remote_controls_has_lease (self->controls)))
    return WAIT_NO_MORE;
  if (starts_job (call))
    call->caller_watch =
        g_bus_watch_name_on_connection (self->connection, g_dbus_method_invocation_get_sender (call->invocation),
                                        G_BUS_NAME_WATCHER_FLAGS_NONE, NULL, on_caller_gone, call, NULL);
  call->request = swarf_station_count_requests (self->station);
  return WAIT_FOR_MACHINE;
}

static gboolean is_in_brief_check (SwarfRemote *self) {
  if (swarf_document_get_phase (self->document) != SWARF_DOCUMENT_CHECKING)
    self->checking_since_us = 0;
  else if (self->checking_since_us == 0)
    self->checking_since_us = g_get_monotonic_time ();
  return self->checking_since_us != 0 && g_get_monotonic_time () - self->checking_since_us < BRIEF_CHECK_US;
}

static Wait begin (Call *call) {
  if ((call->action == NULL || needs_verdict (call)) && is_in_brief_check (call->remote))
    return WAIT_TO_BEGIN;
  if (call->action == NULL)
    return WAIT_NO_MORE;
  return is_action (call, "open") ? begin_open (call) : begin_action (call);
}

/* ---- Waiting ---- */

static gboolean is_wizard (const Call *call) {
  return call->action != NULL && g_str_has_prefix (call->action, "probe");
}

/* A job that is held stays so all the while. */
static gboolean is_typed_line_under_way (const SwarfStatus *status) {
  return status->has_held_job ? status->aside == SWARF_ASIDE_TYPED
                              : status->is_mdi && status->outcome == SWARF_OUTCOME_NONE;
}

static gboolean machine_shows_effect (Call *call) {
  const SwarfStatus *status = swarf_station_get_status (call->remote->station);
  const SwarfTaskRecord *task = swarf_station_get_task (call->remote->station);
  if (status->n_requests < call->request ||
      !swarf_machine_actions_is_done (call->remote->actions, call->action, call->error == NULL ? &call->error : NULL))
    return FALSE;
  if (is_wizard (call))
    return !is_typed_line_under_way (status);
  if (is_action (call, "park") || call->is_command)
    return !status->is_checking;
  if (is_action (call, "reset") || is_action (call, "reconnect") || is_action (call, "apply-card-profile"))
    return status->state != SWARF_STATE_OFF || !status->has_device || status->is_linked;
  if (is_homing (call))
    return status->state != SWARF_STATE_HOMING && status->state != SWARF_STATE_HOLDING;
  if (is_action (call, "shift-offset") || is_action (call, "motor-step"))
    return status->state != SWARF_STATE_JOGGING;
  if (is_action (call, "switch-off"))
    return !status->is_stopping;
  if (is_action (call, "card"))
    return task->request != call->request || task->outcome != SWARF_OUTCOME_NONE;
  return !is_action (call, "stop") || !status->is_stopping;
}

/* A script must not go on as if the homing or the task had been done. */
static Wait conclude (Call *call) {
  const SwarfTaskRecord *task = swarf_station_get_task (call->remote->station);
  if (call->error != NULL)
    return WAIT_NO_MORE;
  if (is_homing (call) && swarf_station_get_status (call->remote->station)->outcome != SWARF_OUTCOME_FINISHED)
    swarf_fail (&call->error, SWARF_ERROR_REFUSED, _ ("The homing was stopped"));
  const SwarfStatus *status = swarf_station_get_status (call->remote->station);
  if (is_wizard (call) && (status->is_stopping || (!status->has_held_job && status->outcome != SWARF_OUTCOME_FINISHED)))
    swarf_fail (&call->error, SWARF_ERROR_REFUSED, _ ("The probing was stopped"));
  if (is_action (call, "card") && task->outcome != SWARF_OUTCOME_FINISHED)
    swarf_fail (&call->error, SWARF_ERROR_REFUSED, "%s",
                task->outcome == SWARF_OUTCOME_FAILED && task->answer != NULL ? task->answer
                                                                              : _ ("The task was stopped"));
  return WAIT_NO_MORE;
}

static Wait advance (Call *call) {
  if (call->wait == WAIT_TO_BEGIN)
    return begin (call);
  if (call->wait == WAIT_FOR_VERDICT && swarf_document_get_phase (call->remote->document) != SWARF_DOCUMENT_CHECKING)
    return WAIT_NO_MORE;
  return call->wait == WAIT_FOR_MACHINE && machine_shows_effect (call) ? conclude (call) : call->wait;
}

static void advance_calls (SwarfRemote *self) {
  swarf_remote_controls_tick (self->controls, g_get_monotonic_time ());
  is_in_brief_check (self);
  for (GList *link = self->calls.head, *next = NULL; link != NULL; link = next) {
    Call *call = link->data;
    call->wait = advance (call);
    next = link->next;
    if (call->wait == WAIT_NO_MORE) {
      g_queue_delete_link (&self->calls, link);
      answer (call);
    }
  }
}

/* The machine has the last word, and gives it as a message. */
static void on_message (SwarfRemote *self, const SwarfDiagnostic *message) {
  for (GList *link = self->calls.head; link != NULL && message->severity == SWARF_SEVERITY_ERROR; link = link->next) {
    Call *call = link->data;
    if (call->wait != WAIT_FOR_MACHINE || call->error != NULL)
      continue;
    if (message->place.file != NULL)
      swarf_fail_in_file (&call->error, message->place.file, message->place.line, "%s", message->message);
    else
      swarf_fail (&call->error, SWARF_ERROR_REFUSED, "%s", message->message);
  }
}

/* A run that is sitting out a check must not outlive a later stop. */
static void on_stopped (SwarfRemote *self) {
  for (GList *link = self->calls.head; link != NULL; link = link->next) {
    Call *call = link->data;
    if (call->wait == WAIT_TO_BEGIN && needs_verdict (call)) {
      swarf_fail (&call->error, SWARF_ERROR_REFUSED, _ ("The job was stopped before it began"));
      call->wait = WAIT_NO_MORE;
    }
  }
}

static void on_method_call (GDBusConnection *connection, const char *sender, const char *path, const char *interface,
                            const char *method, GVariant *parameters, GDBusMethodInvocation *invocation,
                            gpointer data) {
  SwarfRemote *self = data;
  Call *call = g_new (Call, 1);
  *call = (Call){ self, invocation };
  if (g_str_equal (method, "Perform")) {
    g_autofree const char **arguments = NULL;
    g_variant_get (parameters, "(&s^a&ay)", &call->action, &arguments);
    call->argument = arguments[0];
    call->is_command = swarf_remote_controls_resolve (&call->action, &call->argument);
  }
  g_queue_push_tail (&self->calls, call);
  if (self->station != NULL)
    advance_calls (self);
}

/* ---- Life ---- */

void swarf_remote_attach (SwarfRemote *self, SwarfStation *station, SwarfDocument *document,
                          SwarfMachineActions *actions, SwarfControls *controls) {
  self->station = g_object_ref (station);
  self->document = g_object_ref (document);
  self->actions = g_object_ref (actions);
  self->controls = swarf_remote_controls_new (controls);
  g_signal_connect_object (station, "changed", G_CALLBACK (advance_calls), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (station, "message", G_CALLBACK (on_message), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (actions, "stopped", G_CALLBACK (on_stopped), self, G_CONNECT_SWAPPED);
}

static void swarf_remote_finalize (GObject *object) {
  SwarfRemote *self = SWARF_REMOTE (object);
  for (Call *call; (call = g_queue_pop_head (&self->calls)) != NULL; answer (call))
    if (call->error == NULL)
      swarf_fail (&call->error, SWARF_ERROR_REFUSED, _ ("Swarf has quit"));
  if (self->registration != 0)
    g_dbus_connection_unregister_object (self->connection, self->registration);
  g_clear_object (&self->connection);
  g_clear_pointer (&self->controls, swarf_remote_controls_free);
  g_clear_object (&self->actions);
  g_clear_object (&self->document);
  g_clear_object (&self->station);
  G_OBJECT_CLASS (swarf_remote_parent_class)->finalize (object);
}

static void swarf_remote_class_init (SwarfRemoteClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_remote_finalize;
}

static void swarf_remote_init (SwarfRemote *self) {
  g_queue_init (&self->calls);
}

SwarfRemote *swarf_remote_new (GDBusConnection *connection, GError **error) {
  static const GDBusInterfaceVTable vtable = { on_method_call };
  g_autoptr (SwarfRemote) self = g_object_new (SWARF_TYPE_REMOTE, NULL);
  g_autoptr (GDBusNodeInfo) node = g_dbus_node_info_new_for_xml (interface_xml, NULL);
  self->connection = g_object_ref (connection);
  self->registration =
      g_dbus_connection_register_object (connection, OBJECT_PATH, node->interfaces[0], &vtable, self, NULL, error);
  return self->registration != 0 ? g_steal_pointer (&self) : NULL;
}
