#include "ui/input/swarf-keyboard.h"

#include "ui/jog/swarf-key-repeat.h"

#define DATA_KEY "swarf-keyboard"

typedef struct {
  GHashTable *down; /* From a key code to whether a command has taken it. */
  /* Those that are part of a command's key, and so do not change the speed until they are released. */
  GdkModifierType spent_modifiers;
  gulong map_hook;
} Keyboard;

static const GdkModifierType modifiers[] = { GDK_SHIFT_MASK, GDK_CONTROL_MASK, GDK_ALT_MASK, GDK_SUPER_MASK };

/* With Ctrl, these edit text or move in it. */
static const guint editing_keys[] = {
  GDK_KEY_a,  GDK_KEY_c,    GDK_KEY_v,   GDK_KEY_x,         GDK_KEY_y,      GDK_KEY_z,      GDK_KEY_Left, GDK_KEY_Right,
  GDK_KEY_Up, GDK_KEY_Down, GDK_KEY_End, GDK_KEY_BackSpace, GDK_KEY_Delete, GDK_KEY_Insert, GDK_KEY_Home,
};

static Keyboard *get_keyboard (SwarfControls *controls) {
  return g_object_get_data (G_OBJECT (controls), DATA_KEY);
}

static gboolean is_for_text (const SwarfTrigger *key) {
  GdkModifierType held = key->modifiers & ~GDK_SHIFT_MASK;
  if (held == 0)
    return key->code < GDK_KEY_F1 || key->code > GDK_KEY_F35;
  /* Alt and an arrow move lines and words in the editor. */
  if (key->code >= GDK_KEY_Left && key->code <= GDK_KEY_Down)
    return TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (editing_keys); i++)
    if (held == GDK_CONTROL_MASK && key->code == editing_keys[i])
      return TRUE;
  return FALSE;
}

static gboolean presses_button (const SwarfTrigger *key, GtkWidget *focus) {
  return GTK_IS_BUTTON (focus) && key->modifiers == 0 &&
         (key->code == GDK_KEY_space || key->code == GDK_KEY_Return || key->code == GDK_KEY_KP_Enter);
}

/* ---- Modifiers that change the speed ---- */

static const SwarfUiCommand *look_up_modifier (SwarfControls *controls, GdkModifierType modifier) {
  return swarf_controls_look_up (controls, (SwarfTrigger){ .modifiers = modifier });
}

/* By the state and not by presses, as Shift may have gone down in another window. */
static void follow_modifiers (SwarfControls *controls, GdkModifierType held) {
  Keyboard *self = get_keyboard (controls);
  self->spent_modifiers &= held;
  held &= swarf_jog_actions_is_typing (swarf_controls_get_jog_actions (controls)) ? 0 : ~self->spent_modifiers;
  for (guint i = 0; i < G_N_ELEMENTS (modifiers); i++) {
    const SwarfUiCommand *command = (held & modifiers[i]) != 0 ? look_up_modifier (controls, modifiers[i]) : NULL;
    if (command != NULL)
      swarf_controls_press (controls, SWARF_IDS_MODIFIERS + i, command, NULL);
    else
      swarf_controls_release (controls, SWARF_IDS_MODIFIERS + i);
  }
}

/* ---- Keys ---- */

/* A jog key also works with Shift, and with a modifier that changes the speed. */
static const SwarfUiCommand *look_up (SwarfControls *controls, const SwarfTrigger *readings, guint n_readings,
                                      SwarfTrigger *key) {
  const SwarfUiCommand *command = NULL;
  for (guint i = 0; i < n_readings && command == NULL; i++) {
    *key = readings[i];
    command = swarf_controls_look_up (controls, *key);
  }
  for (guint i = 0; i < n_readings && command == NULL; i++) {
    *key = readings[i];
    for (gsize j = 0; j < G_N_ELEMENTS (modifiers); j++)
      if (modifiers[j] == GDK_SHIFT_MASK || look_up_modifier (controls, modifiers[j]) != NULL)
        key->modifiers &= ~modifiers[j];
    command = swarf_controls_look_up (controls, *key);
    if (command != NULL && command->deed != SWARF_DEED_JOG)
      command = NULL;
  }
  return command;
}

static gboolean may_take (SwarfControls *controls, const SwarfUiCommand *command, const SwarfTrigger *key) {
  if (swarf_jog_actions_is_typing (swarf_controls_get_jog_actions (controls)))
    return command->deed == SWARF_DEED_ACTION && !is_for_text (key);
  return !presses_button (key, gtk_window_get_focus (swarf_controls_get_window (controls)));
}

static gboolean on_pressed (GtkEventController *controller, guint keyval, guint keycode, GdkModifierType held,
                            SwarfControls *controls) {
  Keyboard *self = get_keyboard (controls);
  GdkEvent *event = gtk_event_controller_get_current_event (controller);
  SwarfTrigger readings[SWARF_MAX_KEY_READINGS];
  guint n_readings = swarf_trigger_read_key (event, readings);
  if (readings[0].code == 0) {
    follow_modifiers (controls, held | readings[0].modifiers);
    return GDK_EVENT_PROPAGATE;
  }
  SwarfTrigger key = { 0 };
  const SwarfUiCommand *command = look_up (controls, readings, n_readings, &key);
  gboolean is_ours = command != NULL && may_take (controls, command, &key);
  gpointer was_taken = NULL;
  if (g_hash_table_lookup_extended (self->down, GUINT_TO_POINTER (keycode), NULL, &was_taken))
    return is_ours || was_taken != NULL;
  g_hash_table_insert (self->down, GUINT_TO_POINTER (keycode), GINT_TO_POINTER (is_ours));
  if (!is_ours || swarf_key_is_repeat (event))
    return is_ours;
  self->spent_modifiers |= command->deed == SWARF_DEED_JOG ? key.modifiers : 0;
  follow_modifiers (controls, held);
  swarf_controls_press_and_tell (controls, keycode, command);
  return GDK_EVENT_STOP;
}

/* By key code: a modifier may have changed the key's meaning since its press. */
static void on_released (GtkEventController *controller, guint keyval, guint keycode, GdkModifierType held,
                         SwarfControls *controls) {
  SwarfTrigger readings[SWARF_MAX_KEY_READINGS];
  swarf_trigger_read_key (gtk_event_controller_get_current_event (controller), readings);
  if (readings[0].code == 0)
    follow_modifiers (controls, held & ~readings[0].modifiers);
  g_hash_table_remove (get_keyboard (controls)->down, GUINT_TO_POINTER (keycode));
  swarf_controls_release (controls, keycode);
}

static gboolean release_key (gpointer keycode, gpointer was_taken, gpointer controls) {
  swarf_controls_release (controls, GPOINTER_TO_UINT (keycode));
  return TRUE;
}

/* Another window or a menu has taken the keyboard, and will get the releases. */
static void on_active_changed (SwarfControls *controls, GParamSpec *property, GtkWindow *window) {
  if (gtk_window_is_active (window))
    return;
  g_hash_table_foreach_remove (get_keyboard (controls)->down, release_key, controls);
  follow_modifiers (controls, 0);
}

/* ---- Other windows, and menus ---- */

static gboolean on_pressed_elsewhere (GtkEventController *controller, guint keyval, guint keycode, GdkModifierType held,
                                      SwarfControls *controls) {
  GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (gtk_event_controller_get_widget (controller)));
  SwarfTrigger readings[SWARF_MAX_KEY_READINGS];
  SwarfTrigger key = { 0 };
  guint n_readings = swarf_trigger_read_key (gtk_event_controller_get_current_event (controller), readings);
  const SwarfUiCommand *command = look_up (controls, readings, n_readings, &key);
  gboolean is_typed = (GTK_IS_EDITABLE (focus) || GTK_IS_TEXT_VIEW (focus)) && is_for_text (&key);
  if (command != NULL && command->halts && !is_typed)
    swarf_controls_press_and_tell (controls, keycode, command);
  return GDK_EVENT_PROPAGATE;
}

static GtkEventController *add_controller (GtkWidget *window, GCallback on_key, SwarfControls *controls) {
  GtkEventController *controller = gtk_event_controller_key_new ();
  gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_CAPTURE);
  g_signal_connect_object (controller, "key-pressed", on_key, controls, 0);
  gtk_widget_add_controller (window, controller);
  return controller;
}

static guint get_map_signal (void) {
  return g_signal_lookup ("map", GTK_TYPE_WIDGET);
}

static gboolean on_any_map (GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer controls) {
  gpointer widget = g_value_get_object (values);
  gboolean grabs_keys = GTK_IS_POPOVER (widget) || GTK_IS_WINDOW (widget);
  if (grabs_keys && widget != swarf_controls_get_window (controls) && g_object_get_data (widget, DATA_KEY) == NULL)
    g_object_set_data (widget, DATA_KEY, add_controller (widget, G_CALLBACK (on_pressed_elsewhere), controls));
  return TRUE;
}

static void free_keyboard (gpointer data) {
  Keyboard *self = data;
  g_signal_remove_emission_hook (get_map_signal (), self->map_hook);
  g_hash_table_unref (self->down);
  g_free (self);
}

void swarf_keyboard_attach (SwarfControls *controls) {
  GtkWidget *window = GTK_WIDGET (swarf_controls_get_window (controls));
  Keyboard *self = g_new0 (Keyboard, 1);
  self->down = g_hash_table_new (NULL, NULL);
  g_object_set_data_full (G_OBJECT (controls), DATA_KEY, self, free_keyboard);
  swarf_key_repeat_watch (gtk_widget_get_display (window));
  GtkEventController *controller = add_controller (window, G_CALLBACK (on_pressed), controls);
  g_signal_connect_object (controller, "key-released", G_CALLBACK (on_released), controls, 0);
  g_signal_connect_object (window, "notify::is-active", G_CALLBACK (on_active_changed), controls, G_CONNECT_SWAPPED);
  self->map_hook = g_signal_add_emission_hook (get_map_signal (), 0, on_any_map, controls, NULL);
}
