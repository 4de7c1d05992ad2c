#include "ui/jog/swarf-jog-actions.h"

#include <glib/gi18n-lib.h>

#include "ui/control/swarf-jog-input.h"
#include "ui/jog/swarf-key-repeat.h"
#include "ui/widgets/swarf-widgets.h"

#define RENEWAL_PERIOD_MS 25
#define FIRST_BUTTON_ID 0x10000U /* Above all key codes. */
#define SHORTCUT_MODIFIERS (GDK_CONTROL_MASK | GDK_ALT_MASK | GDK_SUPER_MASK | GDK_META_MASK)

/* Of each axis's top speed. */
static const double shares[] = { 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 0.75, 1.0 };
#define FIRST_SHARE 4

static const struct {
  guint keyval;
  SwarfAxis axis;
  int sign;
} keys[] = {
  { GDK_KEY_Left, SWARF_AXIS_X, -1 }, { GDK_KEY_Right, SWARF_AXIS_X, 1 },      { GDK_KEY_Down, SWARF_AXIS_Y, -1 },
  { GDK_KEY_Up, SWARF_AXIS_Y, 1 },    { GDK_KEY_Page_Down, SWARF_AXIS_Z, -1 }, { GDK_KEY_Page_Up, SWARF_AXIS_Z, 1 },
};

struct _SwarfJogActions {
  GSimpleActionGroup parent_instance;
  SwarfStation *station;
  GtkWindow *window;
  SwarfJogPad *pad;
  SwarfJogInput *input;
  guint share_index;
  guint renewal_id;
};

G_DEFINE_FINAL_TYPE (SwarfJogActions, swarf_jog_actions, G_TYPE_SIMPLE_ACTION_GROUP)

static void send_request (const SwarfRequest *request, gpointer data) {
  swarf_station_send (SWARF_JOG_ACTIONS (data)->station, request);
}

static gboolean can_jog (SwarfJogActions *self) {
  return swarf_status_accepts (swarf_station_get_status (self->station), SWARF_REQUEST_JOG, NULL) &&
         !swarf_has_modal_dialog ();
}

static gboolean keeps_keys (GtkWidget *widget) {
  for (; widget != NULL; widget = gtk_widget_get_parent (widget))
    if (GTK_IS_EDITABLE (widget) || GTK_IS_TEXT_VIEW (widget) || GTK_IS_POPOVER (widget) || GTK_IS_RANGE (widget) ||
        gtk_widget_has_css_class (widget, SWARF_CLASS_KEEPS_KEYS))
      return TRUE;
  return FALSE;
}

void swarf_jog_actions_interrupt (SwarfJogActions *self) {
  swarf_jog_input_interrupt (self->input);
}

void swarf_jog_actions_take_keys (SwarfJogActions *self) {
  gtk_window_set_focus (self->window, GTK_WIDGET (self->pad));
}

/* From the main loop on purpose: if that freezes, the lease runs out. */
static gboolean on_renewal (gpointer data) {
  SwarfJogActions *self = data;
  if (!can_jog (self))
    swarf_jog_input_interrupt (self->input);
  else if (!swarf_jog_input_renew (self->input, g_get_monotonic_time ()))
    swarf_station_say (self->station, SWARF_SEVERITY_WARNING, _ ("The jog ended because the window stalled"));
  return G_SOURCE_CONTINUE;
}

static void enable (SwarfJogActions *self, const char *name, gboolean is_enabled) {
  g_simple_action_set_enabled (G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name)), is_enabled);
}

static void refresh (SwarfJogActions *self) {
  const SwarfStatus *status = swarf_station_get_status (self->station);
  double share = MIN (shares[self->share_index], status->position_trusted ? 1.0 : status->profile->safe_speed_factor);
  SwarfPoint speeds;
  for (guint axis = 0; axis < SWARF_N_AXES; axis++)
    speeds.axis[axis] = share * status->profile->axes[axis].max_velocity;
  swarf_jog_input_set_speeds (self->input, &speeds);

  enable (self, "slower", self->share_index > 0);
  enable (self, "faster", self->share_index + 1 < G_N_ELEMENTS (shares) && share == shares[self->share_index]);
  gboolean keys_jog = gtk_window_is_active (self->window) && !keeps_keys (gtk_window_get_focus (self->window));
  swarf_jog_pad_show (self->pad, status, share, &speeds, keys_jog);
}

static void press (SwarfJogActions *self, guint id, SwarfAxis axis, int sign) {
  if (can_jog (self))
    swarf_jog_input_press (self->input, id, axis, sign, g_get_monotonic_time ());
  else
    swarf_jog_input_ignore (self->input, id);
}

/* ---- Keys and focus ---- */

static gboolean on_key_pressed (GtkEventController *controller, guint keyval, guint keycode, GdkModifierType modifiers,
                                SwarfJogActions *self) {
  gsize i = 0;
  while (i < G_N_ELEMENTS (keys) && keys[i].keyval != keyval)
    i++;
  if (i == G_N_ELEMENTS (keys))
    return GDK_EVENT_PROPAGATE;
  gboolean is_ours = !(modifiers & SHORTCUT_MODIFIERS) && !keeps_keys (gtk_window_get_focus (self->window));
  if (is_ours && !swarf_key_is_repeat (gtk_event_controller_get_current_event (controller)))
    press (self, keycode, keys[i].axis, keys[i].sign);
  else
    swarf_jog_input_ignore (self->input, keycode);
  return is_ours;
}

/* By key code: a modifier may have changed the key's meaning since its press. */
static void on_key_released (GtkEventController *controller, guint keyval, guint keycode, GdkModifierType modifiers,
                             SwarfJogActions *self) {
  swarf_jog_input_release (self->input, keycode, g_get_monotonic_time ());
}

/* Another window or a menu has taken the keyboard, and will get the releases. */
static void on_active_changed (SwarfJogActions *self) {
  if (!gtk_window_is_active (self->window))
    swarf_jog_input_forget (self->input);
}

static void on_focus_changed (SwarfJogActions *self) {
  if (keeps_keys (gtk_window_get_focus (self->window)))
    swarf_jog_input_interrupt (self->input);
}

/* The machine's buttons take no focus, so that Space cannot press them again. A click on one must still end typing. */
static void on_window_pressed (GtkGesture *gesture, int n_presses, double x, double y, SwarfJogActions *self) {
  GdkEvent *event = gtk_event_controller_get_current_event (GTK_EVENT_CONTROLLER (gesture));
  gboolean is_in_popover = gdk_event_get_surface (event) != gtk_native_get_surface (GTK_NATIVE (self->window));
  if (!is_in_popover && !keeps_keys (gtk_widget_pick (GTK_WIDGET (self->window), x, y, GTK_PICK_DEFAULT)))
    swarf_jog_actions_take_keys (self);
  gtk_gesture_set_state (gesture, GTK_EVENT_SEQUENCE_DENIED);
}

static void watch_window (SwarfJogActions *self) {
  GtkEventController *key = gtk_event_controller_key_new ();
  gtk_event_controller_set_propagation_phase (key, GTK_PHASE_CAPTURE);
  g_signal_connect_object (key, "key-pressed", G_CALLBACK (on_key_pressed), self, 0);
  g_signal_connect_object (key, "key-released", G_CALLBACK (on_key_released), self, 0);
  gtk_widget_add_controller (GTK_WIDGET (self->window), key);

  GtkEventController *click = GTK_EVENT_CONTROLLER (gtk_gesture_click_new ());
  gtk_event_controller_set_propagation_phase (click, GTK_PHASE_CAPTURE);
  g_signal_connect_object (click, "pressed", G_CALLBACK (on_window_pressed), self, 0);
  gtk_widget_add_controller (GTK_WIDGET (self->window), click);

  g_signal_connect_object (self->window, "notify::is-active", G_CALLBACK (on_active_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->window, "notify::focus-widget", G_CALLBACK (on_focus_changed), self,
                           G_CONNECT_SWAPPED);
  swarf_key_repeat_watch (gtk_widget_get_display (GTK_WIDGET (self->window)));
}

/* ---- Actions ---- */

/* Returns the button's id, or 0 if the parameter names none. */
static guint read_button (GVariant *parameter, int *axis, int *sign) {
  g_variant_get (parameter, "(ii)", axis, sign);
  gboolean is_valid = *axis >= 0 && *axis < SWARF_N_AXES && (*sign == 1 || *sign == -1);
  return is_valid ? FIRST_BUTTON_ID + 2 * *axis + (*sign > 0) : 0;
}

static void on_press (GSimpleAction *action, GVariant *parameter, gpointer self) {
  int axis = 0;
  int sign = 0;
  guint id = read_button (parameter, &axis, &sign);
  if (id != 0)
    press (self, id, axis, sign);
}

static void on_release (GSimpleAction *action, GVariant *parameter, gpointer self) {
  int axis = 0;
  int sign = 0;
  swarf_jog_input_release (SWARF_JOG_ACTIONS (self)->input, read_button (parameter, &axis, &sign),
                           g_get_monotonic_time ());
}

static void on_step_changed (GSimpleAction *action, GVariant *step, gpointer self) {
  g_simple_action_set_state (action, step);
  swarf_jog_input_set_step (SWARF_JOG_ACTIONS (self)->input, g_variant_get_double (step));
}

static void on_faster (GSimpleAction *action, GVariant *parameter, gpointer self) {
  SWARF_JOG_ACTIONS (self)->share_index++;
  refresh (self);
}

static void on_slower (GSimpleAction *action, GVariant *parameter, gpointer self) {
  SWARF_JOG_ACTIONS (self)->share_index--;
  refresh (self);
}

static const GActionEntry entries[] = {
  { "press", on_press, "(ii)" }, { "release", on_release, "(ii)" }, { "step", NULL, "d", "0.0", on_step_changed },
  { "faster", on_faster },       { "slower", on_slower },
};

/* ---- Life ---- */

static void swarf_jog_actions_dispose (GObject *object) {
  SwarfJogActions *self = SWARF_JOG_ACTIONS (object);
  g_clear_handle_id (&self->renewal_id, g_source_remove);
  swarf_jog_input_forget (self->input);
  G_OBJECT_CLASS (swarf_jog_actions_parent_class)->dispose (object);
}

static void swarf_jog_actions_finalize (GObject *object) {
  SwarfJogActions *self = SWARF_JOG_ACTIONS (object);
  swarf_jog_input_free (self->input);
  g_object_unref (self->station);
  G_OBJECT_CLASS (swarf_jog_actions_parent_class)->finalize (object);
}

static void swarf_jog_actions_class_init (SwarfJogActionsClass *klass) {
  G_OBJECT_CLASS (klass)->dispose = swarf_jog_actions_dispose;
  G_OBJECT_CLASS (klass)->finalize = swarf_jog_actions_finalize;
}

static void swarf_jog_actions_init (SwarfJogActions *self) {
  self->input = swarf_jog_input_new (send_request, self);
  self->share_index = FIRST_SHARE;
  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
}

SwarfJogActions *swarf_jog_actions_new (SwarfStation *station, GtkWindow *window, SwarfJogPad *pad) {
  SwarfJogActions *self = g_object_new (SWARF_TYPE_JOG_ACTIONS, NULL);
  self->station = g_object_ref (station);
  self->window = window;
  self->pad = pad;
  /* At the priority of input, no higher: a release that is waiting must not lose its turn to a renewal. */
  self->renewal_id = g_timeout_add (RENEWAL_PERIOD_MS, on_renewal, self);
  g_signal_connect_object (station, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  watch_window (self);
  refresh (self);
  return self;
}
