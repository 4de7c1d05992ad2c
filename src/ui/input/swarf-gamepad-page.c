#include "ui/input/swarf-gamepad-page.h"

#include <glib/gi18n-lib.h>
#include <linux/input-event-codes.h>

#include "ui/input/swarf-gamepad-link.h"
#include "ui/widgets/swarf-widgets.h"

typedef struct {
  AdwActionRow *row;
  GtkRange *gauge;
  GtkDropDown *choice;
  GtkCheckButton *inverted;
} StickRow;

struct _SwarfGamepadPage {
  AdwBin parent_instance;
  AdwActionRow *on_row;
  GtkSwitch *on_switch;
  GtkAdjustment *dead_zone_percent, *silence_s;
  GtkDropDown *enable_choice;
  AdwPreferencesGroup *sticks_group;
  StickRow sticks[SWARF_N_WAYS];
  GArray *enable_codes; /* guint: of each of its choices. */
  SwarfGamepadSettings settings;
  SwarfControls *controls;
  gboolean is_showing;
};

G_DEFINE_FINAL_TYPE (SwarfGamepadPage, swarf_gamepad_page, ADW_TYPE_BIN)

static guint changed_signal;

static const char *const way_titles[SWARF_N_WAYS] = {
  N_ ("Left and right"), N_ ("Towards you and away"), N_ ("Down and up"), N_ ("A axis"), N_ ("B axis"), N_ ("C axis"),
};

static void add_choice (GtkDropDown *choice, SwarfPadControl kind, guint code) {
  g_autofree char *label = code != SWARF_PAD_NONE ? swarf_pad_control_dup_label (kind, code) : g_strdup (_ ("None"));
  gtk_string_list_append (GTK_STRING_LIST (gtk_drop_down_get_model (choice)), label);
}

/* The file may name a button that the list lacks. */
static guint ensure_enable_choice (SwarfGamepadPage *self, guint code) {
  for (guint i = 0; i < self->enable_codes->len; i++)
    if (g_array_index (self->enable_codes, guint, i) == code)
      return i;
  g_array_append_val (self->enable_codes, code);
  add_choice (self->enable_choice, SWARF_PAD_BUTTON, code);
  return self->enable_codes->len - 1;
}

/* ---- Showing ---- */

void swarf_gamepad_page_show (SwarfGamepadPage *self, const SwarfGamepadSettings *settings) {
  self->is_showing = TRUE;
  self->settings = *settings;
  gtk_switch_set_active (self->on_switch, settings->is_on);
  gtk_adjustment_set_value (self->dead_zone_percent, 100.0 * settings->dead_zone);
  gtk_adjustment_set_value (self->silence_s, settings->silence_s);
  gtk_drop_down_set_selected (self->enable_choice, ensure_enable_choice (self, settings->enable_button));
  for (SwarfJogWay way = 0; way < SWARF_N_WAYS; way++) {
    const SwarfStickChoice *stick = &settings->sticks[way];
    gtk_drop_down_set_selected (self->sticks[way].choice, stick->code != SWARF_PAD_NONE ? stick->code + 1 : 0);
    gtk_check_button_set_active (self->sticks[way].inverted, stick->is_inverted && stick->code != SWARF_PAD_NONE);
    gtk_widget_set_sensitive (GTK_WIDGET (self->sticks[way].inverted), stick->code != SWARF_PAD_NONE);
  }
  self->is_showing = FALSE;
}

static void show_pads (SwarfGamepadPage *self) {
  const SwarfGamepads *pads = swarf_gamepad_link_get_pads (self->controls);
  const SwarfProfile *profile = swarf_station_get_status (swarf_controls_get_station (self->controls))->profile;
  g_autoptr (GString) names = g_string_new (NULL);
  for (guint i = 0; pads != NULL && i < swarf_gamepads_count (pads); i++)
    g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", swarf_gamepads_get_name (pads, i));
  g_autofree char *escaped = g_markup_escape_text (names->len > 0 ? names->str : _ ("None is connected"), -1);
  adw_action_row_set_subtitle (self->on_row, self->settings.is_on ? escaped : "");
  for (SwarfJogWay way = 0; way < SWARF_N_WAYS; way++) {
    const SwarfStickChoice *stick = &self->settings.sticks[way];
    SwarfJogDirection direction = swarf_jog_layout_get (profile, way, 1);
    g_autofree char *axis = g_strdup_printf (direction.sign > 0 ? _ ("%c, from − to +") : _ ("%c, from + to −"),
                                             SWARF_AXIS_LETTERS[direction.axis]);
    double value = pads != NULL ? swarf_gamepads_get_stick (pads, stick->code) : 0.0;
    adw_action_row_set_subtitle (self->sticks[way].row, axis);
    gtk_widget_set_visible (GTK_WIDGET (self->sticks[way].row), profile->axes[direction.axis].enabled);
    gtk_range_set_value (self->sticks[way].gauge, stick->is_inverted ? -value : value);
  }
}

void swarf_gamepad_page_set_controls (SwarfGamepadPage *self, SwarfControls *controls) {
  self->controls = controls;
  g_signal_connect_object (swarf_controls_get_station (controls), "changed", G_CALLBACK (show_pads), self,
                           G_CONNECT_SWAPPED);
}

/* ---- Changing ---- */

static void on_edited (SwarfGamepadPage *self) {
  if (self->is_showing)
    return;
  SwarfGamepadSettings wanted = self->settings;
  wanted.is_on = gtk_switch_get_active (self->on_switch);
  wanted.dead_zone = gtk_adjustment_get_value (self->dead_zone_percent) / 100.0;
  wanted.silence_s = gtk_adjustment_get_value (self->silence_s);
  wanted.enable_button = g_array_index (self->enable_codes, guint, gtk_drop_down_get_selected (self->enable_choice));
  for (SwarfJogWay way = 0; way < SWARF_N_WAYS; way++) {
    guint selected = gtk_drop_down_get_selected (self->sticks[way].choice);
    SwarfStickChoice stick = { selected > 0 ? selected - 1 : SWARF_PAD_NONE,
                               gtk_check_button_get_active (self->sticks[way].inverted) };
    if (stick.code != self->settings.sticks[way].code || stick.is_inverted != self->settings.sticks[way].is_inverted)
      swarf_gamepad_settings_choose_stick (&wanted, way, stick);
  }
  g_signal_emit (self, changed_signal, 0, &wanted);
}

/* ---- Life ---- */

static void add_stick_row (SwarfGamepadPage *self, StickRow *stick, const char *title) {
  stick->row = g_object_new (ADW_TYPE_ACTION_ROW, "title", title, "focusable", FALSE, NULL);
  stick->gauge = GTK_RANGE (gtk_scale_new_with_range (GTK_ORIENTATION_HORIZONTAL, -1.0, 1.0, 0.01));
  g_object_set (stick->gauge, "has-origin", FALSE, "can-target", FALSE, "focusable", FALSE, "width-request", 110, NULL);
  stick->choice = GTK_DROP_DOWN (gtk_drop_down_new (G_LIST_MODEL (gtk_string_list_new (NULL)), NULL));
  g_object_set (stick->choice, "valign", GTK_ALIGN_CENTER, "width-request", 190, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (stick->choice), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
  stick->inverted = GTK_CHECK_BUTTON (gtk_check_button_new_with_label (_ ("Invert")));
  add_choice (stick->choice, SWARF_PAD_STICK, SWARF_PAD_NONE);
  for (guint code = 0; code < SWARF_PAD_N_STICKS; code++)
    add_choice (stick->choice, SWARF_PAD_STICK, code);
  adw_action_row_add_suffix (stick->row, GTK_WIDGET (stick->gauge));
  adw_action_row_add_suffix (stick->row, GTK_WIDGET (stick->choice));
  adw_action_row_add_suffix (stick->row, GTK_WIDGET (stick->inverted));
  adw_preferences_group_add (self->sticks_group, GTK_WIDGET (stick->row));
  g_signal_connect_swapped (stick->choice, "notify::selected", G_CALLBACK (on_edited), self);
  g_signal_connect_swapped (stick->inverted, "toggled", G_CALLBACK (on_edited), self);
}

static void swarf_gamepad_page_dispose (GObject *object) {
  SWARF_GAMEPAD_PAGE (object)->is_showing = TRUE; /* A list that is taken down changes its selection. */
  G_OBJECT_CLASS (swarf_gamepad_page_parent_class)->dispose (object);
}

static void swarf_gamepad_page_finalize (GObject *object) {
  g_array_unref (SWARF_GAMEPAD_PAGE (object)->enable_codes);
  G_OBJECT_CLASS (swarf_gamepad_page_parent_class)->finalize (object);
}

static void swarf_gamepad_page_class_init (SwarfGamepadPageClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->dispose = swarf_gamepad_page_dispose;
  G_OBJECT_CLASS (klass)->finalize = swarf_gamepad_page_finalize;
  changed_signal = g_signal_new ("changed", SWARF_TYPE_GAMEPAD_PAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_POINTER);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("input/swarf-gamepad-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfGamepadPage, on_row);
  gtk_widget_class_bind_template_child (widget_class, SwarfGamepadPage, on_switch);
  gtk_widget_class_bind_template_child (widget_class, SwarfGamepadPage, dead_zone_percent);
  gtk_widget_class_bind_template_child (widget_class, SwarfGamepadPage, silence_s);
  gtk_widget_class_bind_template_child (widget_class, SwarfGamepadPage, enable_choice);
  gtk_widget_class_bind_template_child (widget_class, SwarfGamepadPage, sticks_group);
  gtk_widget_class_bind_template_callback (widget_class, on_edited);
}

static void swarf_gamepad_page_init (SwarfGamepadPage *self) {
  self->is_showing = TRUE;
  self->enable_codes = g_array_new (FALSE, FALSE, sizeof (guint));
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_adjustment_set_lower (self->dead_zone_percent, 100.0 * SWARF_MIN_DEAD_ZONE);
  gtk_adjustment_set_upper (self->dead_zone_percent, 100.0 * SWARF_MAX_DEAD_ZONE);
  gtk_adjustment_set_upper (self->silence_s, SWARF_MAX_SILENCE_S);
  ensure_enable_choice (self, SWARF_PAD_NONE);
  for (guint code = BTN_TL; code <= BTN_THUMBR; code++)
    ensure_enable_choice (self, code);
  static const guint face_buttons[] = { BTN_SOUTH, BTN_EAST, BTN_WEST, BTN_NORTH };
  for (gsize i = 0; i < G_N_ELEMENTS (face_buttons); i++)
    ensure_enable_choice (self, face_buttons[i]);
  for (guint code = BTN_TRIGGER; code <= BTN_BASE6; code++)
    ensure_enable_choice (self, code);
  for (SwarfJogWay way = 0; way < SWARF_N_WAYS; way++)
    add_stick_row (self, &self->sticks[way], _ (way_titles[way]));
}
