#include "ui/input/swarf-pendant-actions.h"

#include <glib/gi18n-lib.h>

typedef struct {
  SwarfStation *station;
  SwarfMachineActions *actions;
  SwarfOutputsBar *bar;
} Pendant;

static const SwarfStatus *get_status (const Pendant *self) {
  return swarf_station_get_status (self->station);
}

static void perform (const Pendant *self, const char *name, const char *argument) {
  g_autoptr (GError) error = NULL;
  if (!swarf_machine_actions_perform (self->actions, name, argument, &error))
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR, "%s", error->message);
}

static void on_start (GSimpleAction *action, GVariant *parameter, gpointer self) {
  perform (self, get_status (self)->state == SWARF_STATE_HOLDING ? "resume" : "run", NULL);
}

static void on_start_or_hold (GSimpleAction *action, GVariant *parameter, gpointer self) {
  if (swarf_status_accepts (get_status (self), SWARF_REQUEST_HOLD, NULL))
    perform (self, "hold", NULL);
  else
    on_start (action, parameter, self);
}

/* One press never throws it into reverse. */
static void start_spindle (Pendant *self, const char *direction) {
  SwarfSpindleDirection opposite =
      g_str_equal (direction, "cw") ? SWARF_SPINDLE_ANTICLOCKWISE : SWARF_SPINDLE_CLOCKWISE;
  g_autofree char *argument = g_strconcat (direction, " ", swarf_outputs_bar_get_rpm_text (self->bar), NULL);
  if (get_status (self)->outputs.spindle.direction == opposite)
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR, _ ("The spindle turns the other way. Stop it first"));
  else
    perform (self, "spindle", argument);
}

static void on_spindle (GSimpleAction *action, GVariant *direction, gpointer self) {
  start_spindle (self, g_variant_get_string (direction, NULL));
}

static void on_toggle_spindle (GSimpleAction *action, GVariant *parameter, gpointer self) {
  if (get_status (self)->outputs.spindle.direction == SWARF_SPINDLE_OFF)
    start_spindle (self, "cw");
  else
    perform (self, "spindle", "off");
}

static void on_toggle_flood (GSimpleAction *action, GVariant *parameter, gpointer self) {
  perform (self, "flood", get_status (self)->outputs.coolant.flood ? "off" : "on");
}

static void on_toggle_mist (GSimpleAction *action, GVariant *parameter, gpointer self) {
  perform (self, "mist", get_status (self)->outputs.coolant.mist ? "off" : "on");
}

static const GActionEntry entries[] = {
  { "start", on_start },
  { "start-or-hold", on_start_or_hold },
  { "spindle", on_spindle, "s" },
  { "toggle-spindle", on_toggle_spindle },
  { "toggle-flood", on_toggle_flood },
  { "toggle-mist", on_toggle_mist },
};

static void free_pendant (gpointer data) {
  Pendant *self = data;
  g_object_unref (self->actions);
  g_object_unref (self->station);
  g_free (self);
}

GSimpleActionGroup *swarf_pendant_actions_new (SwarfStation *station, SwarfMachineActions *actions,
                                               SwarfOutputsBar *bar) {
  GSimpleActionGroup *group = g_simple_action_group_new ();
  Pendant *self = g_new (Pendant, 1);
  *self = (Pendant){ g_object_ref (station), g_object_ref (actions), bar };
  g_object_set_data_full (G_OBJECT (group), "swarf-pendant", self, free_pendant);
  g_action_map_add_action_entries (G_ACTION_MAP (group), entries, G_N_ELEMENTS (entries), self);
  return group;
}
