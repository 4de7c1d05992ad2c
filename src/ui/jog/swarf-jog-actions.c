#include "ui/jog/swarf-jog-actions.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/profile/swarf-display.h"
#include "core/profile/swarf-motors.h"
#include "ui/widgets/swarf-widgets.h"

#define RENEWAL_PERIOD_MS 25
#define SELECTED "selected"

/* Of each axis's top speed. */
static const double shares[] = { 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 0.75, 1.0 };
#define FIRST_SHARE 4

struct _SwarfJogActions {
  GSimpleActionGroup parent_instance;
  SwarfStation *station;
  GtkWindow *window;
  SwarfJogPad *pad;
  SwarfJogInput *input;
  SwarfJogSpeeds speeds;
  guint share_index;
  gboolean profile_crawls_first, shows_inches; /* As they were last seen. */
  gboolean is_shifted;
  guint renewal_id;
};

G_DEFINE_FINAL_TYPE (SwarfJogActions, swarf_jog_actions, G_TYPE_SIMPLE_ACTION_GROUP)

static void send_request (const SwarfRequest *request, gpointer data) {
  swarf_station_send (SWARF_JOG_ACTIONS (data)->station, request);
}

static gboolean can_jog (SwarfJogActions *self, GError **error) {
  return swarf_status_accepts (swarf_station_get_status (self->station), SWARF_REQUEST_JOG, error) &&
         (!swarf_has_modal_dialog () ||
          swarf_fail (error, SWARF_ERROR_REFUSED, _ ("That cannot be done while a dialog is open")));
}

static gboolean keeps_keys (GtkWidget *widget) {
  for (; widget != NULL; widget = gtk_widget_get_parent (widget))
    if (GTK_IS_EDITABLE (widget) || GTK_IS_TEXT_VIEW (widget) || GTK_IS_POPOVER (widget) || GTK_IS_RANGE (widget) ||
        gtk_widget_has_css_class (widget, SWARF_CLASS_KEEPS_KEYS))
      return TRUE;
  return FALSE;
}

gboolean swarf_jog_actions_is_typing (SwarfJogActions *self) {
  return keeps_keys (gtk_window_get_focus (self->window));
}

SwarfJogInput *swarf_jog_actions_get_input (SwarfJogActions *self) {
  return self->input;
}

void swarf_jog_actions_set_shifted (SwarfJogActions *self, gboolean is_shifted) {
  if (is_shifted != self->is_shifted)
    swarf_jog_input_interrupt (self->input);
  self->is_shifted = is_shifted;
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
  if (!can_jog (self, NULL))
    swarf_jog_input_interrupt (self->input);
  else if (!swarf_jog_input_renew (self->input, g_get_monotonic_time ()))
    swarf_station_say (self->station, SWARF_SEVERITY_WARNING, _ ("The jog ended because the window stalled"));
  return G_SOURCE_CONTINUE;
}

/* ---- Speeds ---- */

static GSimpleAction *get_action (SwarfJogActions *self, const char *name) {
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name));
}

static GVariant *dup_state (SwarfJogActions *self, const char *name) {
  return g_action_get_state (G_ACTION (get_action (self, name)));
}

static double get_step (SwarfJogActions *self) {
  g_autoptr (GVariant) step = dup_state (self, "step");
  return g_variant_get_double (step);
}

static int get_selected_axis (SwarfJogActions *self) {
  g_autoptr (GVariant) state = dup_state (self, "select");
  char letter = g_variant_get_string (state, NULL)[0];
  return letter != '\0' ? swarf_axis_from_letter (letter) : -1;
}

static void follow_speeds (SwarfJogActions *self, const SwarfStatus *status, const double pace_shares[SWARF_N_PACES]) {
  if (self->profile_crawls_first != status->profile->crawls_first)
    g_simple_action_set_state (get_action (self, "crawl-first"), g_variant_new_boolean (status->profile->crawls_first));
  self->profile_crawls_first = status->profile->crawls_first;
  g_autoptr (GVariant) crawls_first = dup_state (self, "crawl-first");
  for (guint axis = 0; axis < SWARF_N_AXES; axis++) {
    const SwarfAxisProfile *limits = &status->profile->axes[axis];
    for (SwarfJogPace pace = 0; pace < SWARF_N_PACES; pace++)
      self->speeds.at[pace].axis[axis] =
          fmin (pace_shares[pace] * swarf_motors_get_jog_speed (status->profile, (int)axis),
                pace == SWARF_PACE_SLOW ? limits->crawl_speed : INFINITY);
    self->speeds.crawl_length.axis[axis] = g_variant_get_boolean (crawls_first) ? limits->crawl_length : 0.0;
  }
  self->speeds.halts_to_change = status->device.intake != SWARF_INTAKE_TIMED;
  swarf_jog_input_set_speeds (self->input, &self->speeds);
}

static void refresh (SwarfJogActions *self) {
  const SwarfStatus *status = swarf_station_get_status (self->station);
  double most = status->position_trusted ? 1.0 : status->profile->safe_speed_factor;
  double share = fmin (shares[self->share_index], most);
  const double pace_shares[] = { [SWARF_PACE_CHOSEN] = share,
                                 [SWARF_PACE_SLOW] = share,
                                 [SWARF_PACE_HALF] = fmin (0.5, most),
                                 [SWARF_PACE_FULL] = most };
  follow_speeds (self, status, pace_shares);
  /* A step of 10 mm must not become one of 10 inches. */
  if (self->shows_inches != status->profile->interface.shows_inches)
    g_action_group_change_action_state (G_ACTION_GROUP (self), "step", g_variant_new_double (0.0));
  self->shows_inches = status->profile->interface.shows_inches;
  g_simple_action_set_enabled (get_action (self, "slower"), self->share_index > 0);
  g_simple_action_set_enabled (get_action (self, "faster"),
                               self->share_index + 1 < G_N_ELEMENTS (shares) && share == shares[self->share_index]);
  SwarfJogPace pace = swarf_jog_input_get_pace (self->input);
  swarf_jog_pad_show (self->pad, status,
                      &(SwarfJogPadView){
                          .share = pace_shares[pace],
                          .crawls = pace == SWARF_PACE_SLOW,
                          .speeds = self->speeds.at[pace],
                          .step = get_step (self),
                          .selected_axis = get_selected_axis (self),
                          .keys_jog = gtk_window_is_active (self->window) && !swarf_jog_actions_is_typing (self),
                          .is_shifted = self->is_shifted,
                      });
}

/* ---- Presses ---- */

static gboolean can_move (SwarfJogActions *self, SwarfAxis axis, GError **error) {
  return can_jog (self, error) &&
         swarf_profile_check_axis (swarf_station_get_status (self->station)->profile, axis, SWARF_ERROR_USAGE, error);
}

static gboolean press (SwarfJogActions *self, guint id, SwarfJogDirection direction, GError **error) {
  if (!can_move (self, direction.axis, error)) {
    swarf_jog_input_ignore (self->input, id);
    return FALSE;
  }
  swarf_jog_input_press (self->input, id, direction.axis, direction.sign, g_get_monotonic_time ());
  return TRUE;
}

gboolean swarf_jog_actions_press (SwarfJogActions *self, guint id, const char *direction, GError **error) {
  SwarfJogDirection found;
  if (swarf_jog_layout_parse (swarf_station_get_status (self->station)->profile, direction, &found))
    return press (self, id, found, error);
  g_return_val_if_fail (g_str_has_prefix (direction, SELECTED), FALSE);
  int axis = get_selected_axis (self);
  if (axis < 0)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("No axis is selected for jogging"));
  return press (self, id, (SwarfJogDirection){ axis, g_str_has_suffix (direction, "+") ? 1 : -1 }, error);
}

gboolean swarf_jog_actions_push (SwarfJogActions *self, guint id, SwarfAxis axis, double amount, gboolean never_steps,
                                 GError **error) {
  if (!can_move (self, axis, error)) {
    swarf_jog_input_ignore (self->input, id);
    return FALSE;
  }
  swarf_jog_input_push (self->input, id, axis, amount, never_steps, g_get_monotonic_time ());
  return TRUE;
}

gboolean swarf_jog_actions_step (SwarfJogActions *self, SwarfAxis axis, double distance, GError **error) {
  if (!can_move (self, axis, error))
    return FALSE;
  double speed = self->speeds.at[swarf_jog_input_get_pace (self->input)].axis[axis];
  swarf_station_send (self->station, &(SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { axis, distance, speed } });
  return TRUE;
}

/* ---- The focus ---- */

/* Another window or a menu has taken the keyboard, and will get the releases. */
static void on_active_changed (SwarfJogActions *self) {
  if (!gtk_window_is_active (self->window))
    swarf_jog_input_forget (self->input);
}

static void on_focus_changed (SwarfJogActions *self) {
  if (swarf_jog_actions_is_typing (self))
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
  GtkEventController *click = GTK_EVENT_CONTROLLER (gtk_gesture_click_new ());
  gtk_event_controller_set_propagation_phase (click, GTK_PHASE_CAPTURE);
  g_signal_connect_object (click, "pressed", G_CALLBACK (on_window_pressed), self, 0);
  gtk_widget_add_controller (GTK_WIDGET (self->window), click);

  g_signal_connect_object (self->window, "notify::is-active", G_CALLBACK (on_active_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->window, "notify::focus-widget", G_CALLBACK (on_focus_changed), self,
                           G_CONNECT_SWAPPED);
}

/* ---- Actions ---- */

/* Returns the button's id, or 0 if the parameter names none. */
static guint read_button (GVariant *parameter, int *axis, int *sign) {
  g_variant_get (parameter, "(ii)", axis, sign);
  gboolean is_valid = *axis >= 0 && *axis < SWARF_N_AXES && (*sign == 1 || *sign == -1);
  return is_valid ? SWARF_IDS_SCREEN + 2 * *axis + (*sign > 0) : 0;
}

static void on_press (GSimpleAction *action, GVariant *parameter, gpointer self) {
  int axis = 0;
  int sign = 0;
  guint id = read_button (parameter, &axis, &sign);
  if (id != 0)
    press (self, id, (SwarfJogDirection){ axis, sign }, NULL);
}

static void on_release (GSimpleAction *action, GVariant *parameter, gpointer self) {
  int axis = 0;
  int sign = 0;
  swarf_jog_input_release (SWARF_JOG_ACTIONS (self)->input, read_button (parameter, &axis, &sign),
                           g_get_monotonic_time ());
}

static void on_end (GSimpleAction *action, GVariant *parameter, gpointer self) {
  swarf_jog_actions_interrupt (self);
}

static void on_step_changed (GSimpleAction *action, GVariant *step, gpointer data) {
  SwarfJogActions *self = data;
  const SwarfProfile *profile = swarf_station_get_status (self->station)->profile;
  if (!(g_variant_get_double (step) >= 0.0))
    return;
  SwarfPoint steps;
  for (SwarfAxis axis = 0; axis < SWARF_N_AXES; axis++)
    steps.axis[axis] = g_variant_get_double (step) * swarf_display_get_factor (profile, SWARF_UNIT_LENGTH, axis);
  g_simple_action_set_state (action, step);
  swarf_jog_input_set_steps (self->input, &steps);
}

/* Neither wraps round: one press too many must not turn the finest step into the coarsest. */
static void on_next_step (GSimpleAction *action, GVariant *parameter, gpointer self) {
  const double *steps = swarf_jog_pad_get_steps (SWARF_JOG_ACTIONS (self)->shows_inches);
  gsize i = 0;
  while (i + 1 < SWARF_N_JOG_STEPS && steps[i] <= get_step (self))
    i++;
  g_action_group_change_action_state (self, "step", g_variant_new_double (fmax (steps[i], get_step (self))));
}

static void on_previous_step (GSimpleAction *action, GVariant *parameter, gpointer self) {
  const double *steps = swarf_jog_pad_get_steps (SWARF_JOG_ACTIONS (self)->shows_inches);
  gsize i = SWARF_N_JOG_STEPS - 1;
  while (i > 0 && steps[i] >= get_step (self))
    i--;
  g_action_group_change_action_state (self, "step", g_variant_new_double (steps[i]));
}

static void on_faster (GSimpleAction *action, GVariant *parameter, gpointer self) {
  SWARF_JOG_ACTIONS (self)->share_index++;
  refresh (self);
}

static void on_slower (GSimpleAction *action, GVariant *parameter, gpointer self) {
  SWARF_JOG_ACTIONS (self)->share_index--;
  refresh (self);
}

static void on_speed (GSimpleAction *action, GVariant *percent, gpointer data) {
  SwarfJogActions *self = data;
  self->share_index = G_N_ELEMENTS (shares) - 1;
  while (self->share_index > 0 && shares[self->share_index] > g_variant_get_double (percent) / 100.0)
    self->share_index--;
  refresh (self);
}

static void on_mode_changed (GSimpleAction *action, GVariant *state, gpointer self) {
  g_simple_action_set_state (action, state);
  swarf_jog_actions_interrupt (self);
  refresh (self);
}

static const GActionEntry entries[] = {
  { "press", on_press, "(ii)" },
  { "release", on_release, "(ii)" },
  { "end", on_end },
  { "step", NULL, "d", "0.0", on_step_changed },
  { "next-step", on_next_step },
  { "previous-step", on_previous_step },
  { "faster", on_faster },
  { "slower", on_slower },
  { "speed", on_speed, "d" },
  { "crawl-first", NULL, NULL, "false", on_mode_changed },
  { "select", NULL, "s", "''", on_mode_changed },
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
