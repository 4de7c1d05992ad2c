#include "ui/input/swarf-controls.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-text.h"
#include "ui/input/swarf-invoke.h"

#define MACHINE_PREFIX "machine."

struct _SwarfControls {
  GSimpleActionGroup parent_instance;
  GtkWindow *window;
  SwarfStation *station;
  SwarfMachineActions *machine_actions;
  SwarfJogActions *jog_actions;
  SwarfBindings *bindings;
  char *problem;
  GHashTable *shift_ids; /* Of what holds the shift layer. */
  gboolean is_locked;
};

G_DEFINE_FINAL_TYPE (SwarfControls, swarf_controls, G_TYPE_SIMPLE_ACTION_GROUP)

static guint changed_signal, pad_pressed_signal;

GtkWindow *swarf_controls_get_window (SwarfControls *self) {
  return self->window;
}

SwarfStation *swarf_controls_get_station (SwarfControls *self) {
  return self->station;
}

SwarfJogActions *swarf_controls_get_jog_actions (SwarfControls *self) {
  return self->jog_actions;
}

/* ---- The bindings ---- */

const SwarfBindings *swarf_controls_get_bindings (SwarfControls *self) {
  return self->bindings;
}

const char *swarf_controls_get_problem (SwarfControls *self) {
  return self->problem;
}

static void adopt (SwarfControls *self, SwarfBindings *bindings, const GError *problem) {
  g_autoptr (SwarfBindings) old = self->bindings;
  self->bindings = bindings;
  g_free (self->problem);
  self->problem = problem != NULL ? g_utf8_make_valid (problem->message, -1) : NULL;
  swarf_jog_actions_interrupt (self->jog_actions);
  g_signal_emit (self, changed_signal, 0);
}

SwarfBindings *swarf_controls_dup_draft (SwarfControls *self, GError **error) {
  g_autofree char *path = swarf_bindings_dup_default_path ();
  return swarf_bindings_load (path, error);
}

gboolean swarf_controls_save_draft (SwarfControls *self, SwarfBindings *draft, GError **error) {
  g_autoptr (SwarfBindings) owned = draft;
  if (!swarf_bindings_save (draft, error))
    return FALSE;
  adopt (self, g_steal_pointer (&owned), NULL);
  return TRUE;
}

/* No default map stands in for a damaged file: its Run could be the operator's Hold. */
void swarf_controls_reload (SwarfControls *self) {
  g_autoptr (GError) error = NULL;
  SwarfBindings *bindings = swarf_controls_dup_draft (self, &error);
  adopt (self, bindings != NULL ? bindings : swarf_bindings_new_empty (), error);
  if (bindings == NULL) {
    g_printerr ("%s\n", self->problem);
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR,
                       _ ("No key but Escape works, and no gamepad, until this is mended: %s"), self->problem);
  }
  for (guint i = 0; i < self->bindings->warnings->len; i++)
    swarf_station_say (self->station, SWARF_SEVERITY_WARNING, "%s", (char *)self->bindings->warnings->pdata[i]);
}

/* ---- The shift layer ---- */

static gboolean is_shifted (SwarfControls *self) {
  return self->is_locked || g_hash_table_size (self->shift_ids) > 0;
}

static void show_layer (SwarfControls *self) {
  swarf_jog_actions_set_shifted (self->jog_actions, is_shifted (self));
}

static void on_lock_changed (GSimpleAction *action, GVariant *state, gpointer self) {
  g_simple_action_set_state (action, state);
  SWARF_CONTROLS (self)->is_locked = g_variant_get_boolean (state);
  show_layer (self);
}

const SwarfUiCommand *swarf_controls_look_up (SwarfControls *self, SwarfTrigger trigger) {
  trigger.is_shifted = is_shifted (self);
  return swarf_bindings_look_up (self->bindings, &trigger);
}

/* ---- Commands ---- */

const char *swarf_ui_command_get_machine_action (const SwarfUiCommand *command, const char **argument) {
  if (command->action == NULL || !g_str_has_prefix (command->action, MACHINE_PREFIX))
    return NULL;
  g_autoptr (GVariant) target = swarf_ui_command_dup_target (command);
  *argument = target != NULL ? swarf_text_intern (g_variant_get_string (target, NULL)) : NULL;
  return command->action + strlen (MACHINE_PREFIX);
}

/* The machine's actions can say why they are refused. */
static gboolean activate (SwarfControls *self, const SwarfUiCommand *command, GError **error) {
  const char *argument = NULL;
  const char *name = swarf_ui_command_get_machine_action (command, &argument);
  if (name != NULL)
    return swarf_machine_actions_perform (self->machine_actions, name, argument, error);
  return swarf_invoke (self->window, command, error);
}

static SwarfJogPace read_pace (const char *name) {
  return g_str_equal (name, "full") ? SWARF_PACE_FULL : g_str_equal (name, "half") ? SWARF_PACE_HALF : SWARF_PACE_SLOW;
}

gboolean swarf_controls_press (SwarfControls *self, guint id, const SwarfUiCommand *command, GError **error) {
  if (self->window == NULL)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Swarf has quit"));
  if (command->deed == SWARF_DEED_ACTION)
    return activate (self, command, error);
  if (command->deed == SWARF_DEED_JOG)
    return swarf_jog_actions_press (self->jog_actions, id, command->target, error);
  if (command->deed == SWARF_DEED_PACE) {
    swarf_jog_input_press_pace (swarf_jog_actions_get_input (self->jog_actions), id, read_pace (command->target),
                                g_get_monotonic_time ());
    return TRUE;
  }
  g_hash_table_add (self->shift_ids, GUINT_TO_POINTER (id));
  show_layer (self);
  return TRUE;
}

/* With nothing to halt, there is nothing to tell. */
void swarf_controls_press_and_tell (SwarfControls *self, guint id, const SwarfUiCommand *command) {
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfControls) held = g_object_ref (self);
  if (command->halts)
    swarf_jog_actions_interrupt (self->jog_actions);
  if (!swarf_controls_press (held, id, command, &error) && !command->halts)
    swarf_station_say (self->station, SWARF_SEVERITY_WARNING, "%s", error->message);
}

void swarf_controls_release (SwarfControls *self, guint id) {
  swarf_jog_input_release (swarf_jog_actions_get_input (self->jog_actions), id, g_get_monotonic_time ());
  if (g_hash_table_remove (self->shift_ids, GUINT_TO_POINTER (id)))
    show_layer (self);
}

gboolean swarf_controls_offer_pad_button (SwarfControls *self, guint code) {
  gboolean is_taken = FALSE;
  g_signal_emit (self, pad_pressed_signal, 0, code, &is_taken);
  return is_taken;
}

/* ---- Life ---- */

static void swarf_controls_dispose (GObject *object) {
  SWARF_CONTROLS (object)->window = NULL;
  G_OBJECT_CLASS (swarf_controls_parent_class)->dispose (object);
}

static void swarf_controls_finalize (GObject *object) {
  SwarfControls *self = SWARF_CONTROLS (object);
  swarf_bindings_free (self->bindings);
  g_hash_table_unref (self->shift_ids);
  g_free (self->problem);
  g_object_unref (self->jog_actions);
  g_object_unref (self->machine_actions);
  g_object_unref (self->station);
  G_OBJECT_CLASS (swarf_controls_parent_class)->finalize (object);
}

static void swarf_controls_class_init (SwarfControlsClass *klass) {
  G_OBJECT_CLASS (klass)->dispose = swarf_controls_dispose;
  G_OBJECT_CLASS (klass)->finalize = swarf_controls_finalize;
  changed_signal =
      g_signal_new ("changed", SWARF_TYPE_CONTROLS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  pad_pressed_signal = g_signal_new ("pad-pressed", SWARF_TYPE_CONTROLS, G_SIGNAL_RUN_LAST, 0,
                                     g_signal_accumulator_true_handled, NULL, NULL, G_TYPE_BOOLEAN, 1, G_TYPE_UINT);
}

static void swarf_controls_init (SwarfControls *self) {
  static const GActionEntry entries[] = { { "shift-lock", NULL, NULL, "false", on_lock_changed } };
  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  self->bindings = swarf_bindings_new_empty ();
  self->shift_ids = g_hash_table_new (NULL, NULL);
}

SwarfControls *swarf_controls_new (GtkWindow *window, SwarfStation *station, SwarfMachineActions *machine_actions,
                                   SwarfJogActions *jog_actions) {
  SwarfControls *self = g_object_new (SWARF_TYPE_CONTROLS, NULL);
  self->window = window;
  self->station = g_object_ref (station);
  self->machine_actions = g_object_ref (machine_actions);
  self->jog_actions = g_object_ref (jog_actions);
  return self;
}
