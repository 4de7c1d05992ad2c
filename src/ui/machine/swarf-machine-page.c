#include "ui/machine/swarf-machine-page.h"

#include <glib/gi18n-lib.h>

#include "core/machine/swarf-fence.h"
#include "core/profile/swarf-display.h"
#include "core/profile/swarf-motors.h"
#include "core/profile/swarf-roles.h"
#include "ui/card/swarf-input-panel.h"
#include "ui/machine/swarf-home-row.h"
#include "ui/machine/swarf-step-row.h"
#include "ui/pages/swarf-page.h"
#include "ui/widgets/swarf-widgets.h"

/* Beyond these, an output has a button only while it is on. */
#define N_USUAL_OUTPUTS 16
#define FIRST_STEP_SIZE 1

struct _SwarfMachinePage {
  AdwBin parent_instance;
  GtkWidget *on_button, *off_button, *drives_button, *free_button, *g28_button, *g30_button;
  GtkWidget *guard_box, *guard_button, *unguard_button, *motor_card, *output_card;
  GtkWidget *wheel_off_button, *wheel_feed_button, *position_button, *velocity_button;
  GtkBox *home_rows, *wheel_axes, *wheel_gears, *shift_sizes, *shift_rows, *motor_sizes, *motor_rows;
  GtkLabel *guard_note, *wheel_note;
  GtkFlowBox *outputs;
  SwarfInputPanel *input_panel;

  SwarfHomeRow *home_row[SWARF_N_AXES];
  SwarfStepRow *shift_row[SWARF_N_AXES], *motor_row[SWARF_N_AXES][2];
  GtkWidget *axis_button[SWARF_N_AXES], *gear_button[SWARF_N_GEARS], *output_button[SWARF_N_DIGITAL];
  gboolean steps_are_in_inches;
};

static void page_init (SwarfPageInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (SwarfMachinePage, swarf_machine_page, ADW_TYPE_BIN,
                               G_IMPLEMENT_INTERFACE (SWARF_TYPE_PAGE, page_init))

/* ---- Showing ---- */

/* Not a toggle button: that would change at the click, even if the machine refuses. */
static void show_chosen (GtkWidget *button, gboolean is_chosen) {
  if (gtk_widget_has_css_class (button, "chosen") == !!is_chosen)
    return;
  swarf_widget_set_class (button, "chosen", is_chosen);
  gtk_accessible_update_state (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_STATE_PRESSED,
                               is_chosen ? GTK_ACCESSIBLE_TRISTATE_TRUE : GTK_ACCESSIBLE_TRISTATE_FALSE, -1);
}

static void show_power (SwarfMachinePage *self, const SwarfStatus *status) {
  show_chosen (self->on_button, status->has_device && !status->is_switched_off);
  show_chosen (self->off_button, status->is_switched_off);
  show_chosen (self->drives_button, status->has_device && !status->switches.drives_are_off);
  show_chosen (self->free_button, status->switches.drives_are_off);
}

static void show_park (GtkWidget *button, const SwarfStatus *status, const SwarfPoint *place) {
  g_autoptr (GString) text = g_string_new (_ ("Go to this machine position:"));
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (status->profile->axes[axis].enabled)
      g_string_append_printf (text, " %c%s", SWARF_AXIS_LETTERS[axis],
                              swarf_display_quote (status->profile, axis, place->axis[axis], 3, SWARF_QUOTE_BARE).text);
  if (g_strcmp0 (gtk_widget_get_tooltip_text (button), text->str) != 0)
    gtk_widget_set_tooltip_text (button, text->str);
}

static const char *describe_tool_area (const SwarfStatus *status) {
  if (!status->profile->tool_area.enabled)
    return _ ("No tool-change area is set.");
  if (status->modes.restraints.enters_tool_area || !status->position_trusted)
    return _ ("The tool-change area is not guarded.");
  if (swarf_fence_encloses (status->profile, &status->machine_position))
    return _ ("The tool is in the tool-change area. Jog out.");
  return _ ("The tool-change area is guarded.");
}

static void show_guards (SwarfMachinePage *self, const SwarfStatus *status) {
  const SwarfProfile *profile = status->profile;
  gboolean has_estop = (profile->home_is_estop || status->modes.restraints.home_is_estop) &&
                       (status->device.abilities & SWARF_CAN_READ_HOME_SWITCHES) != 0;
  swarf_label_printf (self->guard_note, "%s\n%s%s%s",
                      status->position_trusted ? _ ("Soft limits are on.") : _ ("Soft limits are off until homing."),
                      has_estop ? _ ("Home switches stop the machine.") : "", has_estop ? "\n" : "",
                      describe_tool_area (status));
  gtk_widget_set_visible (self->guard_box, profile->tool_area.enabled);
  show_chosen (self->guard_button, !status->modes.restraints.enters_tool_area);
  show_chosen (self->unguard_button, status->modes.restraints.enters_tool_area);
}

static void describe_wheel (SwarfMachinePage *self, const SwarfStatus *status) {
  const SwarfHandwheel *wheel = &status->handwheel;
  if (!(status->device.abilities & SWARF_CAN_READ_HANDWHEEL))
    gtk_label_set_text (self->wheel_note, _ ("This device reports no handwheel."));
  else if (wheel->use == SWARF_WHEEL_OFF)
    gtk_label_set_text (self->wheel_note, _ ("Choose an axis to arm the wheel."));
  else if (wheel->use == SWARF_WHEEL_FEED)
    gtk_label_set_text (self->wheel_note, _ ("The wheel sets the feed override."));
  else
    swarf_label_printf (self->wheel_note,
                        swarf_roles_is_linear (status->profile, wheel->axis) ? _ ("A turn moves %c by %s.")
                                                                             : _ ("A turn moves %c by %s°."),
                        SWARF_AXIS_LETTERS[wheel->axis],
                        swarf_display_quote (
                            status->profile, wheel->axis, swarf_handwheel_get_turn_distance (wheel, status->profile), 4,
                            swarf_roles_is_linear (status->profile, wheel->axis) ? SWARF_QUOTE_UNIT : SWARF_QUOTE_BARE)
                            .text);
}

static void show_wheel (SwarfMachinePage *self, const SwarfStatus *status) {
  const SwarfHandwheel *wheel = &status->handwheel;
  show_chosen (self->wheel_off_button, wheel->use == SWARF_WHEEL_OFF);
  show_chosen (self->wheel_feed_button, wheel->use == SWARF_WHEEL_FEED);
  for (guint axis = 0; axis < SWARF_N_AXES; axis++) {
    gtk_widget_set_visible (self->axis_button[axis], status->profile->axes[axis].enabled);
    show_chosen (self->axis_button[axis], wheel->use == SWARF_WHEEL_AXIS && wheel->axis == axis);
  }
  gtk_widget_set_sensitive (GTK_WIDGET (self->wheel_axes), swarf_status_accepts (status, SWARF_REQUEST_JOG, NULL));
  for (guint gear = 0; gear < SWARF_N_GEARS; gear++)
    show_chosen (self->gear_button[gear], wheel->gear == gear);
  show_chosen (self->position_button, !swarf_handwheel_is_in_velocity_mode (wheel));
  show_chosen (self->velocity_button, swarf_handwheel_is_in_velocity_mode (wheel));
  describe_wheel (self, status);
}

static void show_size (GtkBox *sizes, GtkBox *rows, guint chosen, gboolean in_inches) {
  GtkWidget *button = gtk_widget_get_first_child (GTK_WIDGET (sizes));
  for (guint i = 0; i < SWARF_N_STEP_SIZES; i++, button = gtk_widget_get_next_sibling (button)) {
    gtk_button_set_label (GTK_BUTTON (button), swarf_number_short (swarf_step_size_get (i, in_inches), 4).text);
    show_chosen (button, i == chosen);
  }
  for (GtkWidget *row = gtk_widget_get_first_child (GTK_WIDGET (rows)); row != NULL;
       row = gtk_widget_get_next_sibling (row))
    swarf_step_row_set_size (SWARF_STEP_ROW (row), chosen, in_inches);
}

static void follow_units (SwarfMachinePage *self, gboolean in_inches) {
  if (in_inches == self->steps_are_in_inches)
    return;
  self->steps_are_in_inches = in_inches;
  show_size (self->shift_sizes, self->shift_rows, FIRST_STEP_SIZE, in_inches);
  show_size (self->motor_sizes, self->motor_rows, FIRST_STEP_SIZE, in_inches);
}

static void show_axes (SwarfMachinePage *self, const SwarfStatus *status) {
  gboolean has_gantry = FALSE;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    gboolean is_gantry = swarf_motors_get_second (status->profile, axis) >= 0;
    has_gantry |= is_gantry;
    swarf_home_row_show_status (self->home_row[axis], status);
    gtk_widget_set_visible (GTK_WIDGET (self->shift_row[axis]), status->profile->axes[axis].enabled);
    swarf_step_row_show_sum (self->shift_row[axis], status->profile, status->shift.axis[axis]);
    swarf_step_row_show_role (self->shift_row[axis], status->profile);
    for (int i = 0; i < 2; i++) {
      gtk_widget_set_visible (GTK_WIDGET (self->motor_row[axis][i]), is_gantry);
      swarf_step_row_show_role (self->motor_row[axis][i], status->profile);
    }
    swarf_step_row_show_sum (self->motor_row[axis][1], status->profile, status->skew.axis[axis]);
  }
  gtk_widget_set_visible (self->motor_card, has_gantry);
}

static void show_outputs (SwarfMachinePage *self, const SwarfStatus *status) {
  gboolean has_outputs = status->has_device && (status->device.abilities & SWARF_CAN_SWITCH_OUTPUTS) != 0;
  guint n_found = 0;
  for (guint number = 0; number < SWARF_N_DIGITAL && has_outputs; number++) {
    GtkWidget *button = self->output_button[number];
    gboolean exists = (status->device.missing_pins.digital_out >> number & 1) == 0;
    gboolean is_on = (status->switches.digital >> number & 1) != 0;
    g_autofree char *label = g_strdup_printf ("%s %u", is_on ? "●" : "○", number);
    n_found += exists;
    gtk_widget_set_visible (gtk_widget_get_parent (button), exists && (is_on || n_found <= N_USUAL_OUTPUTS));
    if (!g_str_equal (gtk_button_get_label (GTK_BUTTON (button)), label))
      gtk_button_set_label (GTK_BUTTON (button), label);
    show_chosen (button, is_on);
  }
  gtk_widget_set_visible (self->output_card, n_found > 0);
}

static void show_status (SwarfPage *page, const SwarfStatus *status) {
  SwarfMachinePage *self = SWARF_MACHINE_PAGE (page);
  show_power (self, status);
  follow_units (self, status->profile->interface.shows_inches);
  show_axes (self, status);
  show_park (self->g28_button, status, &status->work->g28_position);
  show_park (self->g30_button, status, &status->work->g30_position);
  show_guards (self, status);
  show_wheel (self, status);
  show_outputs (self, status);
  swarf_input_panel_show_status (self->input_panel, status);
}

/* ---- Building ---- */

static GtkWidget *new_button (const char *label, const char *action, const char *target) {
  return g_object_new (GTK_TYPE_BUTTON, "label", label, "focus-on-click", FALSE, "action-target",
                       target != NULL ? g_variant_new_string (target) : NULL, "action-name", action, NULL);
}

static void on_size_chosen (GtkWidget *chosen, GtkBox *rows) {
  SwarfMachinePage *self = SWARF_MACHINE_PAGE (gtk_widget_get_ancestor (chosen, SWARF_TYPE_MACHINE_PAGE));
  guint index = 0;
  for (GtkWidget *button = chosen; (button = gtk_widget_get_prev_sibling (button)) != NULL;)
    index++;
  show_size (GTK_BOX (gtk_widget_get_parent (chosen)), rows, index, self->steps_are_in_inches);
}

static void add_sizes (GtkBox *sizes, GtkBox *rows) {
  for (guint i = 0; i < SWARF_N_STEP_SIZES; i++) {
    GtkWidget *button = new_button ("", NULL, NULL);
    g_signal_connect_object (button, "clicked", G_CALLBACK (on_size_chosen), rows, 0);
    gtk_box_append (sizes, button);
  }
  show_size (sizes, rows, FIRST_STEP_SIZE, FALSE);
}

static void add_axis (SwarfMachinePage *self, SwarfAxis axis) {
  const char letter[] = { SWARF_AXIS_LETTERS[axis], '\0' };
  self->home_row[axis] = swarf_home_row_new (axis);
  gtk_box_append (self->home_rows, GTK_WIDGET (self->home_row[axis]));
  self->axis_button[axis] = new_button (letter, "machine.handwheel", letter);
  gtk_widget_add_css_class (self->axis_button[axis], "risky");
  gtk_box_append (self->wheel_axes, self->axis_button[axis]);
  self->shift_row[axis] = swarf_step_row_new (axis, letter, "machine.shift-offset", letter);
  gtk_box_append (self->shift_rows, GTK_WIDGET (self->shift_row[axis]));
  for (int i = 0; i < 2; i++) {
    g_autofree char *name = g_strdup_printf ("%s%d", letter, i + 1);
    g_autofree char *prefix = g_strconcat (name, " ", NULL);
    self->motor_row[axis][i] = swarf_step_row_new (axis, name, "machine.motor-step", prefix);
    gtk_box_append (self->motor_rows, GTK_WIDGET (self->motor_row[axis][i]));
  }
}

static void swarf_machine_page_init (SwarfMachinePage *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    add_axis (self, axis);
  add_sizes (self->shift_sizes, self->shift_rows);
  add_sizes (self->motor_sizes, self->motor_rows);
  for (guint gear = 0; gear < SWARF_N_GEARS; gear++) {
    g_autofree char *multiplier = g_strdup (swarf_number_short (swarf_gear_get_multiplier (gear), 1).text);
    g_autofree char *label = g_strconcat ("×", multiplier, NULL);
    self->gear_button[gear] = new_button (label, "machine.handwheel-multiplier", multiplier);
    gtk_box_append (self->wheel_gears, self->gear_button[gear]);
  }
  for (guint number = 0; number < SWARF_N_DIGITAL; number++) {
    g_autofree char *target = g_strdup_printf ("%u toggle", number);
    g_autofree char *description = g_strdup_printf (_ ("Switch output %u"), number);
    self->output_button[number] = new_button ("", "machine.output", target);
    swarf_widget_set_description (self->output_button[number], description);
    gtk_flow_box_append (self->outputs, self->output_button[number]);
    gtk_widget_set_focusable (gtk_widget_get_parent (self->output_button[number]), FALSE);
  }
  /* A notice that comes or goes moves the page, and a double click on Confirm must not end on Park. */
  g_signal_connect_object (
      gtk_scrolled_window_get_vadjustment (GTK_SCROLLED_WINDOW (adw_bin_get_child (ADW_BIN (self)))),
      "notify::page-size", G_CALLBACK (swarf_widget_shield), self, G_CONNECT_SWAPPED);
}

#define BIND(name) gtk_widget_class_bind_template_child (widget_class, SwarfMachinePage, name)

static void swarf_machine_page_class_init (SwarfMachinePageClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  g_type_ensure (SWARF_TYPE_INPUT_PANEL);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("machine/swarf-machine-page.ui"));
  BIND (on_button);
  BIND (off_button);
  BIND (drives_button);
  BIND (free_button);
  BIND (home_rows);
  BIND (g28_button);
  BIND (g30_button);
  BIND (guard_note);
  BIND (guard_box);
  BIND (guard_button);
  BIND (unguard_button);
  BIND (wheel_off_button);
  BIND (wheel_feed_button);
  BIND (wheel_axes);
  BIND (wheel_gears);
  BIND (position_button);
  BIND (velocity_button);
  BIND (wheel_note);
  BIND (shift_sizes);
  BIND (shift_rows);
  BIND (motor_card);
  BIND (motor_rows);
  BIND (motor_sizes);
  BIND (output_card);
  BIND (outputs);
  BIND (input_panel);
}

static void page_init (SwarfPageInterface *iface) {
  iface->show_status = show_status;
}
