#include "ui/jog/swarf-jog-pad.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "core/profile/swarf-display.h"
#include "core/profile/swarf-roles.h"
#include "ui/jog/swarf-jog-layout.h"
#include "ui/widgets/swarf-widgets.h"

#define MAX_AXES_PER_BUTTON 2
#define STEP_DECIMALS 4
#define MIN_STEP 0.0001

typedef struct {
  int column, row;
  int signs[SWARF_N_WAYS];
} Place;

/* Seen from above, as the operator faces the machine. Each further axis has a column. */
static const Place places[] = {
  { 0, 0, { -1, 1 } },
  { 1, 0, { 0, 1 } },
  { 2, 0, { 1, 1 } },
  { 0, 1, { -1, 0 } },
  { 2, 1, { 1, 0 } },
  { 0, 2, { -1, -1 } },
  { 1, 2, { 0, -1 } },
  { 2, 2, { 1, -1 } },
  { 3, 0, { [SWARF_WAY_UP] = 1 } },
  { 3, 2, { [SWARF_WAY_UP] = -1 } },
  { 4, 0, { [SWARF_WAY_A] = 1 } },
  { 4, 2, { [SWARF_WAY_A] = -1 } },
  { 5, 0, { [SWARF_WAY_B] = 1 } },
  { 5, 2, { [SWARF_WAY_B] = -1 } },
  { 6, 0, { [SWARF_WAY_C] = 1 } },
  { 6, 2, { [SWARF_WAY_C] = -1 } },
};

typedef struct {
  SwarfJogDirection directions[MAX_AXES_PER_BUTTON];
  guint n_directions;
} Aim;

typedef struct {
  GtkWidget *widget;
  Aim shown;
  Aim pressed; /* What is released, even if the layout has changed since. */
} Button;

struct _SwarfJogPad {
  AdwBin parent_instance;
  GtkGrid *grid;
  GtkLabel *share_label, *speeds_label, *keys_label, *own_step_label, *own_step_prompt;
  GtkWidget *steps;
  GtkMenuButton *own_step_button;
  GtkEditable *own_step_entry;
  Button buttons[G_N_ELEMENTS (places)];
};

G_DEFINE_FINAL_TYPE (SwarfJogPad, swarf_jog_pad, ADW_TYPE_BIN)

const double *swarf_jog_pad_get_steps (gboolean in_inches) {
  static const double steps[][SWARF_N_JOG_STEPS] = { { 0.0, 0.01, 0.1, 1.0, 10.0 }, { 0.0, 0.001, 0.01, 0.1, 1.0 } };
  return steps[in_inches];
}

/* ---- Showing ---- */

static void show_button (Button *button, const Place *place, const SwarfProfile *profile, int selected_axis) {
  g_autoptr (GString) label = g_string_new (NULL);
  gboolean exists = TRUE;
  button->shown.n_directions = 0;
  for (SwarfJogWay way = 0; way < SWARF_N_WAYS; way++) {
    if (place->signs[way] == 0)
      continue;
    SwarfJogDirection direction = swarf_jog_layout_get (profile, way, place->signs[way]);
    button->shown.directions[button->shown.n_directions++] = direction;
    exists = exists && profile->axes[direction.axis].enabled;
    g_string_append_printf (label, "%s%c%s", label->len > 0 ? "\n" : "",
                            swarf_roles_get_letter (profile, direction.axis), direction.sign > 0 ? "+" : "−");
  }
  if (g_strcmp0 (gtk_button_get_label (GTK_BUTTON (button->widget)), label->str) != 0)
    gtk_button_set_label (GTK_BUTTON (button->widget), label->str);
  gtk_widget_set_visible (button->widget, exists);
  swarf_widget_set_class (button->widget, "diagonal", button->shown.n_directions > 1);
  swarf_widget_set_class (button->widget, "selected",
                          button->shown.n_directions == 1 && (int)button->shown.directions[0].axis == selected_axis);
}

static void show_speeds (SwarfJogPad *self, const SwarfProfile *profile, const SwarfJogPadView *view) {
  g_autoptr (GString) linear = g_string_new (NULL);
  g_autoptr (GString) rotary = g_string_new (NULL);
  for (SwarfAxis axis = 0; axis < SWARF_N_AXES; axis++) {
    double per_minute = SWARF_SECONDS_PER_MINUTE * view->speeds.axis[axis] /
                        swarf_display_get_factor (profile, SWARF_UNIT_VELOCITY, axis);
    if (profile->axes[axis].enabled)
      g_string_append_printf (swarf_roles_is_linear (profile, axis) ? linear : rotary, "%c %s  ",
                              swarf_roles_get_letter (profile, axis),
                              swarf_number_short (per_minute, per_minute < 100.0 ? 1 : 0).text);
  }
  g_string_append (linear, profile->interface.shows_inches ? _ ("in/min") : _ ("mm/min"));
  if (rotary->len > 0)
    g_string_append_printf (linear, "\n%s%s", rotary->str, _ ("°/min"));
  gtk_label_set_text (self->speeds_label, linear->str);
  if (view->crawls)
    gtk_label_set_text (self->share_label, _ ("Crawling"));
  else
    swarf_label_printf (self->share_label, _ ("Jog speed %.0f%%"), 100.0 * view->share);
}

static void show_steps (SwarfJogPad *self, gboolean in_inches, double step) {
  const double *steps = swarf_jog_pad_get_steps (in_inches);
  const char *tooltip = in_inches ? _ ("Move this many inches or degrees for each press")
                                  : _ ("Move this many mm or degrees for each press");
  gtk_label_set_text (self->own_step_prompt,
                      in_inches ? _ ("Step, in inches or degrees:") : _ ("Step, in mm or degrees:"));
  gboolean is_own = step != 0.0;
  GtkWidget *button = gtk_widget_get_first_child (self->steps);
  for (guint i = 1; i < SWARF_N_JOG_STEPS; i++) {
    button = gtk_widget_get_next_sibling (button);
    is_own = is_own && steps[i] != step;
    if (g_strcmp0 (gtk_widget_get_tooltip_text (button), tooltip) != 0)
      gtk_widget_set_tooltip_text (button, tooltip);
    if (g_variant_get_double (gtk_actionable_get_action_target_value (GTK_ACTIONABLE (button))) == steps[i])
      continue;
    gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "d", steps[i]);
    gtk_button_set_label (GTK_BUTTON (button), swarf_number_short (steps[i], STEP_DECIMALS).text);
  }
  gtk_label_set_text (self->own_step_label, is_own ? swarf_number_short (step, STEP_DECIMALS).text : "…");
  swarf_widget_set_class (self->own_step_button, "chosen", is_own);
}

void swarf_jog_pad_show (SwarfJogPad *self, const SwarfStatus *status, const SwarfJogPadView *view) {
  gboolean can_jog = swarf_status_accepts (status, SWARF_REQUEST_JOG, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (places); i++) {
    show_button (&self->buttons[i], &places[i], status->profile, view->selected_axis);
    gtk_widget_set_sensitive (self->buttons[i].widget, can_jog);
  }
  show_speeds (self, status->profile, view);
  show_steps (self, status->profile->interface.shows_inches, view->step);
  gboolean keys_jog = can_jog && view->keys_jog;
  gtk_label_set_text (self->keys_label, view->is_shifted ? _ ("Shift\nlayer")
                                        : keys_jog       ? _ ("Keys\njog")
                                                         : _ ("Keys\noff"));
  swarf_widget_set_class (self->keys_label, "live", keys_jog);
  swarf_widget_set_class (self->keys_label, "shifted", view->is_shifted);
}

/* ---- Pressing ---- */

static void activate_for_button (const Button *button, const char *action) {
  for (guint i = 0; i < button->pressed.n_directions; i++)
    gtk_widget_activate_action (button->widget, action, "(ii)", (int)button->pressed.directions[i].axis,
                                button->pressed.directions[i].sign);
}

static void on_drag_begin (GtkGesture *gesture, double x, double y, Button *button) {
  /* Claimed, so that no scrolling takes the finger away. */
  gtk_gesture_set_state (gesture, GTK_EVENT_SEQUENCE_CLAIMED);
  button->pressed = button->shown;
  activate_for_button (button, "jog.press");
}

/* Comes also when the gesture is cancelled. */
static void let_go (Button *button) {
  activate_for_button (button, "jog.release");
  button->pressed.n_directions = 0;
}

/* Sliding off a button lets go of it. */
static void on_drag_update (GtkGesture *gesture, double dx, double dy, Button *button) {
  double x = 0.0;
  double y = 0.0;
  gtk_gesture_get_point (gesture, gtk_gesture_single_get_current_sequence (GTK_GESTURE_SINGLE (gesture)), &x, &y);
  if (!gtk_widget_contains (button->widget, x, y))
    let_go (button);
}

static void on_own_step (SwarfJogPad *self) {
  double step = 0.0;
  gboolean is_good = swarf_number_parse_typed (gtk_editable_get_text (self->own_step_entry), &step) && step >= MIN_STEP;
  swarf_widget_set_class (self->own_step_entry, "error", !is_good);
  if (!is_good)
    return;
  gtk_widget_activate_action (GTK_WIDGET (self), "jog.step", "d", step);
  gtk_menu_button_popdown (self->own_step_button);
}

/* ---- Life ---- */

static void add_button (SwarfJogPad *self, Button *button, const Place *place) {
  button->widget = gtk_button_new ();
  gtk_widget_set_focusable (button->widget, FALSE);
  gtk_widget_add_css_class (button->widget, "direction");
  swarf_widget_set_class (button->widget, "upright", place->signs[SWARF_WAY_UP] != 0);
  gtk_grid_attach (self->grid, button->widget, place->column, place->row, 1, 1);

  GtkGesture *gesture = gtk_gesture_drag_new ();
  gtk_event_controller_set_propagation_phase (GTK_EVENT_CONTROLLER (gesture), GTK_PHASE_CAPTURE);
  g_signal_connect (gesture, "drag-begin", G_CALLBACK (on_drag_begin), button);
  g_signal_connect (gesture, "drag-update", G_CALLBACK (on_drag_update), button);
  g_signal_connect_swapped (gesture, "end", G_CALLBACK (let_go), button);
  gtk_widget_add_controller (button->widget, GTK_EVENT_CONTROLLER (gesture));
}

static void swarf_jog_pad_class_init (SwarfJogPadClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("jog/swarf-jog-pad.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfJogPad, grid);
  gtk_widget_class_bind_template_child (widget_class, SwarfJogPad, share_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfJogPad, speeds_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfJogPad, keys_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfJogPad, steps);
  gtk_widget_class_bind_template_child (widget_class, SwarfJogPad, own_step_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfJogPad, own_step_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfJogPad, own_step_prompt);
  gtk_widget_class_bind_template_child (widget_class, SwarfJogPad, own_step_entry);
  gtk_widget_class_bind_template_callback (widget_class, on_own_step);
}

static void swarf_jog_pad_init (SwarfJogPad *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  for (gsize i = 0; i < G_N_ELEMENTS (places); i++)
    add_button (self, &self->buttons[i], &places[i]);
}
