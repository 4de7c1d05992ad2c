#include "ui/control/swarf-machine-actions.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "ui/actions/swarf-action.h"

struct _SwarfMachineActions {
  GSimpleActionGroup parent_instance;
  SwarfActionScope scope;
  GPtrArray *rows; /* Of all subjects. */
  guint run_press; /* The last of the Run button on the machine that was acted on. */
};

G_DEFINE_FINAL_TYPE (SwarfMachineActions, swarf_machine_actions, G_TYPE_SIMPLE_ACTION_GROUP)

static guint stopped_signal;

/* clang-format off */
static const SwarfAction *const subjects[] = {
  swarf_job_actions,
  swarf_option_actions,
  swarf_restart_actions,
  swarf_position_actions,
  swarf_probe_actions,
  swarf_power_actions,
  swarf_hand_actions,
  swarf_setup_actions,
  swarf_output_actions,
  swarf_card_actions,
  swarf_printer_actions,
  swarf_drape_actions,
  swarf_shop_actions,
  swarf_finding_actions,
};
/* clang-format on */

static const SwarfAction *get_row (SwarfMachineActions *self, guint index) {
  return self->rows->pdata[index];
}

static const SwarfAction *find_action (SwarfMachineActions *self, const char *name, GError **error) {
  for (guint i = 0; i < self->rows->len; i++)
    if (g_str_equal (get_row (self, i)->name, name))
      return get_row (self, i);
  g_autoptr (GString) names = g_string_new ("status, commands, traffic, card-answer, open, jog, jog-step, jog-renew");
  for (guint i = 0; i < self->rows->len; i++)
    g_string_append_printf (names, ", %s", get_row (self, i)->name);
  swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is no action. Choose from: %s"), name, names->str);
  return NULL;
}

/* To the operator, a start that waits for its findings has been made, so Hold must work on it. */
static gboolean holds_a_start (SwarfMachineActions *self, const SwarfAction *action) {
  return action->kind == SWARF_REQUEST_HOLD && swarf_gate_get_state (self->scope.gate) == SWARF_GATE_WAITING;
}

/* The machine's own rule, and what only the window knows. */
static gboolean check (SwarfMachineActions *self, const SwarfAction *action, GError **error) {
  const char *problem = swarf_station_get_problem (self->scope.station);
  if (holds_a_start (self, action))
    return TRUE;
  if (action->kind == SWARF_REQUEST_CONNECT)
    return swarf_station_can_reconnect (self->scope.station, error);
  if (problem != NULL && action->kind != SWARF_REQUEST_STOP)
    return swarf_fail (error, SWARF_ERROR_REFUSED, "%s", problem);
  if (action->kind == SWARF_REQUEST_CARD_TASK)
    return swarf_station_can_start_task (self->scope.station, error);
  if (!swarf_status_accepts (swarf_station_get_status (self->scope.station), action->kind, error))
    return FALSE;
  return action->check == NULL || action->check (&self->scope, error);
}

gboolean swarf_machine_actions_is_allowed (SwarfMachineActions *self, const char *name) {
  const SwarfAction *action = find_action (self, name, NULL);
  return action != NULL && check (self, action, NULL);
}

gboolean swarf_machine_actions_is_done (SwarfMachineActions *self, const char *name, GError **error) {
  const SwarfAction *action = find_action (self, name, NULL);
  return action == NULL || action->is_done == NULL || action->is_done (&self->scope, error);
}

SwarfInspector *swarf_machine_actions_get_inspector (SwarfMachineActions *self) {
  return self->scope.inspector;
}

SwarfGate *swarf_machine_actions_get_gate (SwarfMachineActions *self) {
  return self->scope.gate;
}

SwarfRestarter *swarf_machine_actions_get_restarter (SwarfMachineActions *self) {
  return self->scope.restarter;
}

gboolean swarf_machine_actions_perform (SwarfMachineActions *self, const char *name, const char *argument,
                                        GError **error) {
  const SwarfAction *action = find_action (self, name, error);
  if (action == NULL)
    return FALSE;
  if (action->takes_argument != (argument != NULL) && !action->may_take_argument && !action->starts_job)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       action->takes_argument ? _ ("“%s” needs an argument") : _ ("“%s” takes no argument"), name);
  if (action->kind == SWARF_REQUEST_STOP || action->kind == SWARF_REQUEST_SWITCH_OFF)
    g_signal_emit (self, stopped_signal, 0);
  if (holds_a_start (self, action)) {
    swarf_gate_cancel (self->scope.gate);
    return TRUE;
  }
  gboolean passes = TRUE;
  if (!check (self, action, error) ||
      (action->starts_job && !swarf_gate_admit (self->scope.gate, action->name, argument, &passes, error)))
    return FALSE;
  if (!passes)
    return TRUE;

  SwarfRequest request;
  memset (&request, 0, sizeof request);
  request.kind = action->kind;
  if (action->fill != NULL && !action->fill (&self->scope, argument, &request, error))
    return FALSE;
  if (action->read != NULL && !action->read (&request, swarf_station_get_status (self->scope.station), argument, error))
    return FALSE;
  if (action->perform != NULL)
    return action->perform (&self->scope, argument, error);
  swarf_station_send (self->scope.station, &request);
  return TRUE;
}

static void on_activate (GAction *action, GVariant *parameter, SwarfMachineActions *self) {
  g_autoptr (GError) error = NULL;
  const char *argument = parameter != NULL ? g_variant_get_string (parameter, NULL) : NULL;
  if (!swarf_machine_actions_perform (self, g_action_get_name (action), argument, &error))
    swarf_station_say (self->scope.station, SWARF_SEVERITY_ERROR, "%s", error->message);
}

static void on_gate_opened (SwarfMachineActions *self, const char *name) {
  g_autoptr (GError) error = NULL;
  if (!swarf_machine_actions_perform (self, name, SWARF_START_ANYWAY, &error))
    swarf_station_say (self->scope.station, SWARF_SEVERITY_ERROR, "%s", error->message);
}

static void enable_actions (SwarfMachineActions *self) {
  for (guint i = 0; i < self->rows->len; i++) {
    GAction *action = g_action_map_lookup_action (G_ACTION_MAP (self), get_row (self, i)->name);
    g_simple_action_set_enabled (G_SIMPLE_ACTION (action), check (self, get_row (self, i), NULL));
    if (get_row (self, i)->is_on != NULL)
      g_simple_action_set_state (G_SIMPLE_ACTION (action),
                                 g_variant_new_boolean (get_row (self, i)->is_on (&self->scope)));
  }
}

/* A stop that is still on its way to the machine cancels the press, so the snapshot must be up to date. */
static void follow_run_button (SwarfMachineActions *self) {
  SwarfStation *station = self->scope.station;
  const SwarfStatus *status = swarf_station_get_status (station);
  if (status->run_press <= self->run_press || status->n_requests < swarf_station_count_requests (station))
    return;
  self->run_press = status->run_press;
  g_autoptr (GError) error = NULL;
  if (!swarf_machine_actions_perform (self, "run", NULL, &error))
    swarf_station_say (station, SWARF_SEVERITY_ERROR, "%s", error->message);
}

static void swarf_machine_actions_finalize (GObject *object) {
  SwarfMachineActions *self = SWARF_MACHINE_ACTIONS (object);
  g_object_unref (self->scope.gate);
  g_object_unref (self->scope.inspector);
  g_object_unref (self->scope.restarter);
  g_object_unref (self->scope.document);
  g_object_unref (self->scope.station);
  g_ptr_array_unref (self->rows);
  G_OBJECT_CLASS (swarf_machine_actions_parent_class)->finalize (object);
}

static void swarf_machine_actions_class_init (SwarfMachineActionsClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_machine_actions_finalize;
  stopped_signal =
      g_signal_new ("stopped", SWARF_TYPE_MACHINE_ACTIONS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void swarf_machine_actions_init (SwarfMachineActions *self) {
  self->rows = g_ptr_array_new ();
  for (gsize i = 0; i < G_N_ELEMENTS (subjects); i++)
    for (const SwarfAction *row = subjects[i]; row->name != NULL; row++)
      g_ptr_array_add (self->rows, (gpointer)row);
  for (guint i = 0; i < self->rows->len; i++) {
    const SwarfAction *row = get_row (self, i);
    g_autoptr (GSimpleAction) action =
        row->is_on != NULL ? g_simple_action_new_stateful (row->name, NULL, g_variant_new_boolean (FALSE))
                           : g_simple_action_new (row->name, row->takes_argument ? G_VARIANT_TYPE_STRING : NULL);
    g_signal_connect (action, "activate", G_CALLBACK (on_activate), self);
    g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
  }
}

SwarfMachineActions *swarf_machine_actions_new (SwarfStation *station, SwarfDocument *document) {
  SwarfMachineActions *self = g_object_new (SWARF_TYPE_MACHINE_ACTIONS, NULL);
  self->scope.station = g_object_ref (station);
  self->scope.document = g_object_ref (document);
  self->scope.restarter = swarf_restarter_new (station, document);
  g_signal_connect_object (self, "stopped", G_CALLBACK (swarf_restarter_cancel), self->scope.restarter,
                           G_CONNECT_SWAPPED);
  self->scope.inspector = swarf_inspector_new (station, document);
  self->scope.gate = swarf_gate_new (station, document, self->scope.inspector);
  g_signal_connect_object (self, "stopped", G_CALLBACK (swarf_gate_cancel), self->scope.gate, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->scope.gate, "opened", G_CALLBACK (on_gate_opened), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (station, "changed", G_CALLBACK (enable_actions), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (station, "changed", G_CALLBACK (follow_run_button), self, G_CONNECT_SWAPPED);
  enable_actions (self);
  return self;
}
