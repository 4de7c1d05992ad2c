#include "ui/control/swarf-machine-actions.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/machine/swarf-reply.h"
#include "devices/card/swarf-card-text.h"

#define MAX_POSITION 1e9

struct _SwarfMachineActions {
  GSimpleActionGroup parent_instance;
  SwarfStation *station;
  SwarfDocument *document;
};

G_DEFINE_FINAL_TYPE (SwarfMachineActions, swarf_machine_actions, G_TYPE_SIMPLE_ACTION_GROUP)

static guint stopped_signal;

typedef struct {
  const char *name;
  SwarfRequestKind kind;
  gboolean takes_argument;
  /* Completes the request; NULL if its kind is all there is to it. */
  gboolean (*fill) (SwarfMachineActions *self, const char *argument, SwarfRequest *request, GError **error);
  gboolean may_take_argument; /* From a script. A button gives none. */
  /* In place of sending the request. */
  gboolean (*perform) (SwarfMachineActions *self, GError **error);
} Action;

static const SwarfStatus *get_status (SwarfMachineActions *self) {
  return swarf_station_get_status (self->station);
}

static gboolean fill_run (SwarfMachineActions *self, const char *argument, SwarfRequest *request, GError **error) {
  request->program.source = swarf_document_dup_for_run (self->document);
  return TRUE;
}

static gboolean fill_mdi (SwarfMachineActions *self, const char *line, SwarfRequest *request, GError **error) {
  swarf_station_say (self->station, SWARF_SEVERITY_INFO, "› %s", line);
  request->program.source = swarf_source_new ("MDI", line);
  return TRUE;
}

static gboolean fill_override (SwarfMachineActions *self, const char *text, SwarfRequest *request, GError **error) {
  double percent = 0.0;
  if (!swarf_number_parse_typed (text, &percent) || percent < 0.0 || percent > 100.0 * SWARF_MAX_FEED_OVERRIDE)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is no feed override. Give a percentage from 0 to %.0f"), text,
                       100.0 * SWARF_MAX_FEED_OVERRIDE);
  request->factor = percent / 100.0;
  return TRUE;
}

static gboolean fill_rapid_override (SwarfMachineActions *self, const char *text, SwarfRequest *request,
                                     GError **error) {
  double percent = 0.0;
  if (!swarf_number_parse_typed (text, &percent) || percent < 0.0 || percent > 100.0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is no rapid override. Give a percentage from 0 to 100"),
                       text);
  request->factor = percent / 100.0;
  return TRUE;
}

/* "off", "cw 12000" or "ccw 12000". */
static gboolean fill_spindle (SwarfMachineActions *self, const char *text, SwarfRequest *request, GError **error) {
  const SwarfStatus *status = get_status (self);
  if (g_str_equal (text, "off")) {
    request->spindle = (SwarfSpindle){ SWARF_SPINDLE_OFF, status->outputs.spindle.rpm };
    return TRUE;
  }
  gboolean is_clockwise = g_str_has_prefix (text, "cw ");
  if (!is_clockwise && !g_str_has_prefix (text, "ccw "))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give “off”, “cw RPM” or “ccw RPM”, not “%s”"), text);
  const char *speed = strchr (text, ' ') + 1;
  double rpm = 0.0;
  if (!swarf_number_parse_typed (speed, &rpm) || rpm < 1.0 || rpm > status->profile->spindle_max_rpm)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is no spindle speed. Give one from 1 to %.0f rpm"), speed,
                       status->profile->spindle_max_rpm);
  request->spindle = (SwarfSpindle){ is_clockwise ? SWARF_SPINDLE_CLOCKWISE : SWARF_SPINDLE_ANTICLOCKWISE, rpm };
  return TRUE;
}

static gboolean read_switch (const char *text, gboolean *is_on, GError **error) {
  *is_on = g_str_equal (text, "on");
  return *is_on || g_str_equal (text, "off") ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give “on” or “off”, not “%s”"), text);
}

static gboolean fill_flood (SwarfMachineActions *self, const char *text, SwarfRequest *request, GError **error) {
  request->coolant = get_status (self)->outputs.coolant;
  return read_switch (text, &request->coolant.flood, error);
}

static gboolean fill_mist (SwarfMachineActions *self, const char *text, SwarfRequest *request, GError **error) {
  request->coolant = get_status (self)->outputs.coolant;
  return read_switch (text, &request->coolant.mist, error);
}

/* "X12.5" */
static gboolean read_axis_word (SwarfMachineActions *self, const char *text, SwarfAxis *axis, double *value,
                                GError **error) {
  int index = text[0] != '\0' ? swarf_axis_from_letter (text[0]) : -1;
  if (index < 0 || !swarf_number_parse_typed (text + 1, value) || fabs (*value) > MAX_POSITION)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give an axis and a number, such as X12.5, not “%s”"), text);
  if (!swarf_profile_check_axis (get_status (self)->profile, index, SWARF_ERROR_USAGE, error))
    return FALSE;
  *axis = index;
  return TRUE;
}

static gboolean fill_touch_off (SwarfMachineActions *self, const char *text, SwarfRequest *request, GError **error) {
  return read_axis_word (self, text, &request->touch_off.axis, &request->touch_off.value, error);
}

static gboolean fill_answer (SwarfMachineActions *self, const char *text, SwarfRequest *request, GError **error) {
  return swarf_reply_parse (request, get_status (self), text, error);
}

/* "XY" or "x y"; with none, all that have switches. */
static gboolean fill_home (SwarfMachineActions *self, const char *letters, SwarfRequest *request, GError **error) {
  const SwarfProfile *profile = get_status (self)->profile;
  for (const char *letter = letters; letter != NULL && *letter != '\0'; letter++) {
    int axis = swarf_axis_from_letter (*letter);
    if (*letter == ' ')
      continue;
    if (axis < 0)
      return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give the letters of axes, such as XY, not “%s”"), letters);
    if (!swarf_profile_check_axis (profile, axis, SWARF_ERROR_USAGE, error))
      return FALSE;
    if ((swarf_profile_get_switched_axes (profile) & 1U << axis) == 0)
      return swarf_fail (error, SWARF_ERROR_REFUSED,
                         _ ("%c has no home switch. Home it by hand, or confirm the position"),
                         SWARF_AXIS_LETTERS[axis]);
    request->axes |= 1U << axis;
  }
  if (letters == NULL)
    request->axes = SWARF_ALL_AXES;
  return request->axes != 0 ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give the letters of axes, such as XY, not “%s”"), letters);
}

/* "TASK" or "TASK ARGUMENT" */
static gboolean fill_card (SwarfMachineActions *self, const char *text, SwarfRequest *request, GError **error) {
  const char *argument = NULL;
  const SwarfCardTask *task = swarf_card_text_parse_task (&get_status (self)->device, text, &argument, error);
  if (task == NULL)
    return FALSE;
  request->task.id = g_strdup (task->id);
  request->task.argument = g_strdup (argument);
  return TRUE;
}

static gboolean reconnect (SwarfMachineActions *self, GError **error) {
  swarf_station_connect (self->station);
  return TRUE;
}

static gboolean apply_card_profile (SwarfMachineActions *self, GError **error) {
  g_auto (GStrv) changes = NULL;
  g_autoptr (SwarfProfile) profile = swarf_station_dup_card_profile (self->station, &changes, error);
  if (profile == NULL || !swarf_station_apply_profile (self->station, profile, error))
    return FALSE;
  for (char **change = changes; *change != NULL; change++)
    swarf_station_say (self->station, SWARF_SEVERITY_INFO, "%s", *change);
  return TRUE;
}

static const Action actions[] = {
  { "run", SWARF_REQUEST_RUN, FALSE, fill_run },
  { "hold", SWARF_REQUEST_HOLD },
  { "resume", SWARF_REQUEST_RESUME },
  { "answer", SWARF_REQUEST_REPLY, TRUE, fill_answer },
  { "stop", SWARF_REQUEST_STOP },
  { "mdi", SWARF_REQUEST_MDI, TRUE, fill_mdi },
  { "reset", SWARF_REQUEST_RESET },
  { "confirm-position", SWARF_REQUEST_CONFIRM_POSITION },
  { "home", SWARF_REQUEST_HOME, FALSE, fill_home, .may_take_argument = TRUE },
  { "home-here", SWARF_REQUEST_HOME_HERE },
  { "touch-off", SWARF_REQUEST_TOUCH_OFF, TRUE, fill_touch_off },
  { "feed-override", SWARF_REQUEST_FEED_OVERRIDE, TRUE, fill_override },
  { "rapid-override", SWARF_REQUEST_RAPID_OVERRIDE, TRUE, fill_rapid_override },
  { "spindle", SWARF_REQUEST_SPINDLE, TRUE, fill_spindle },
  { "flood", SWARF_REQUEST_COOLANT, TRUE, fill_flood },
  { "mist", SWARF_REQUEST_COOLANT, TRUE, fill_mist },
  { "reconnect", SWARF_REQUEST_CONNECT, .perform = reconnect },
  { "card", SWARF_REQUEST_CARD_TASK, TRUE, fill_card },
  { "apply-card-profile", SWARF_REQUEST_CONNECT, .perform = apply_card_profile },
};

static const Action *find_action (const char *name, GError **error) {
  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    if (g_str_equal (actions[i].name, name))
      return &actions[i];
  g_autoptr (GString) names = g_string_new ("status, traffic, card-answer, open");
  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    g_string_append_printf (names, ", %s", actions[i].name);
  swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is no action. Choose from: %s"), name, names->str);
  return NULL;
}

/* The machine's own rule, and what only the window knows. */
static gboolean check (SwarfMachineActions *self, const Action *action, GError **error) {
  const char *problem = swarf_station_get_problem (self->station);
  if (action->kind == SWARF_REQUEST_CONNECT)
    return swarf_station_can_reconnect (self->station, error);
  if (problem != NULL && action->kind != SWARF_REQUEST_STOP)
    return swarf_fail (error, SWARF_ERROR_REFUSED, "%s", problem);
  if (action->kind == SWARF_REQUEST_CARD_TASK)
    return swarf_station_can_start_task (self->station, error);
  if (!swarf_status_accepts (get_status (self), action->kind, error))
    return FALSE;
  if (action->kind != SWARF_REQUEST_RUN)
    return TRUE;
  if (swarf_station_get_work_problem (self->station) != NULL)
    return swarf_fail (error, SWARF_ERROR_REFUSED, "%s", swarf_station_get_work_problem (self->station));
  return swarf_document_can_run (self->document, error);
}

gboolean swarf_machine_actions_is_allowed (SwarfMachineActions *self, const char *name) {
  const Action *action = find_action (name, NULL);
  return action != NULL && check (self, action, NULL);
}

gboolean swarf_machine_actions_perform (SwarfMachineActions *self, const char *name, const char *argument,
                                        GError **error) {
  const Action *action = find_action (name, error);
  if (action == NULL)
    return FALSE;
  if (action->takes_argument != (argument != NULL) && !action->may_take_argument)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       action->takes_argument ? _ ("“%s” needs an argument") : _ ("“%s” takes no argument"), name);
  if (action->kind == SWARF_REQUEST_STOP)
    g_signal_emit (self, stopped_signal, 0);

  SwarfRequest request;
  memset (&request, 0, sizeof request);
  request.kind = action->kind;
  if (!check (self, action, error) || (action->fill != NULL && !action->fill (self, argument, &request, error)))
    return FALSE;
  if (action->perform != NULL)
    return action->perform (self, error);
  swarf_station_send (self->station, &request);
  return TRUE;
}

static void on_activate (GAction *action, GVariant *parameter, SwarfMachineActions *self) {
  g_autoptr (GError) error = NULL;
  const char *argument = parameter != NULL ? g_variant_get_string (parameter, NULL) : NULL;
  if (!swarf_machine_actions_perform (self, g_action_get_name (action), argument, &error))
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR, "%s", error->message);
}

static void enable_actions (SwarfMachineActions *self) {
  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++) {
    GAction *action = g_action_map_lookup_action (G_ACTION_MAP (self), actions[i].name);
    g_simple_action_set_enabled (G_SIMPLE_ACTION (action), check (self, &actions[i], NULL));
  }
}

static void swarf_machine_actions_finalize (GObject *object) {
  SwarfMachineActions *self = SWARF_MACHINE_ACTIONS (object);
  g_object_unref (self->document);
  g_object_unref (self->station);
  G_OBJECT_CLASS (swarf_machine_actions_parent_class)->finalize (object);
}

static void swarf_machine_actions_class_init (SwarfMachineActionsClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_machine_actions_finalize;
  stopped_signal =
      g_signal_new ("stopped", SWARF_TYPE_MACHINE_ACTIONS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void swarf_machine_actions_init (SwarfMachineActions *self) {
  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++) {
    g_autoptr (GSimpleAction) action =
        g_simple_action_new (actions[i].name, actions[i].takes_argument ? G_VARIANT_TYPE_STRING : NULL);
    g_signal_connect (action, "activate", G_CALLBACK (on_activate), self);
    g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
  }
}

SwarfMachineActions *swarf_machine_actions_new (SwarfStation *station, SwarfDocument *document) {
  SwarfMachineActions *self = g_object_new (SWARF_TYPE_MACHINE_ACTIONS, NULL);
  self->station = g_object_ref (station);
  self->document = g_object_ref (document);
  g_signal_connect_object (station, "changed", G_CALLBACK (enable_actions), self, G_CONNECT_SWAPPED);
  enable_actions (self);
  return self;
}
