#include "ui/outputs/swarf-outputs-bar.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/machine/swarf-wording.h"
#include "core/profile/swarf-display.h"
#include "ui/widgets/swarf-widgets.h"

struct _SwarfOutputsBar {
  AdwBin parent_instance;
  GtkLabel *feed_heading, *spindle_heading;
  GtkButton *override_button, *rapid_button;
  GtkWidget *spindle_box, *coolant_box;
  GtkWidget *clockwise_button, *anticlockwise_button, *flood_button, *mist_button;
  GtkWidget *spindle_down_button, *spindle_up_button;
  GtkButton *spindle_override_button;
  GtkLabel *modes_label;
  GtkWidget *step_sign, *skip_sign, *delete_sign;
  GtkEditable *rpm_entry;
  double rapid_percent;
  double max_rpm, set_rpm;
  SwarfOutputs outputs;
};

G_DEFINE_FINAL_TYPE (SwarfOutputsBar, swarf_outputs_bar, ADW_TYPE_BIN)

/* A lamp, not a toggle: it shows what the machine does, never what was clicked. */
static void show_switch (GtkWidget *button, gboolean exists, gboolean is_on, const char *to_switch_on) {
  gtk_widget_set_visible (button, exists);
  if (is_on != gtk_widget_has_css_class (button, "on"))
    gtk_accessible_update_state (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_STATE_PRESSED, is_on, -1);
  swarf_widget_set_class (button, "on", is_on);
  const char *target = is_on ? "off" : to_switch_on;
  if (!g_str_equal (g_variant_get_string (gtk_actionable_get_action_target_value (GTK_ACTIONABLE (button)), NULL),
                    target))
    gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "s", target);
}

const char *swarf_outputs_bar_get_rpm_text (SwarfOutputsBar *self) {
  return gtk_editable_get_text (self->rpm_entry);
}

static char *dup_spindle_argument (SwarfOutputsBar *self, SwarfSpindleDirection direction) {
  return g_strconcat (direction == SWARF_SPINDLE_CLOCKWISE ? "cw " : "ccw ", gtk_editable_get_text (self->rpm_entry),
                      NULL);
}

/* A spindle that is running down is as dangerous as one that is on. */
static void show_spindle_heading (GtkLabel *heading, const SwarfStatus *status) {
  gboolean is_on = status->outputs.spindle.direction != SWARF_SPINDLE_OFF, turns = status->measured_rpm >= 0.5;
  if (is_on && status->measures_spindle)
    /* Translators: the measured speed, and the set one. */
    swarf_label_printf (heading, _ ("Spindle ON, %.0f/%.0f rpm"), status->measured_rpm, status->outputs.spindle.rpm);
  else if (is_on)
    swarf_label_printf (heading, _ ("Spindle ON, %.0f rpm"), status->outputs.spindle.rpm);
  else if (turns)
    swarf_label_printf (heading, _ ("Spindle off, still %.0f rpm"), status->measured_rpm);
  else
    gtk_label_set_text (heading, _ ("Spindle off"));
  swarf_widget_set_class (heading, "live", is_on || turns);
}

static void show_spindle (SwarfOutputsBar *self, const SwarfStatus *status, SwarfAbilities abilities) {
  const SwarfSpindle *spindle = &status->outputs.spindle;
  if (self->max_rpm != status->profile->spindle_max_rpm) {
    self->max_rpm = status->profile->spindle_max_rpm;
    gtk_editable_set_text (self->rpm_entry, swarf_number_short (ceil (self->max_rpm / 2.0), 0).text);
  }
  show_spindle_heading (self->spindle_heading, status);
  gtk_widget_set_visible (self->spindle_box, (abilities & SWARF_CAN_SPINDLE) != 0);
  g_autofree char *clockwise = dup_spindle_argument (self, SWARF_SPINDLE_CLOCKWISE);
  g_autofree char *anticlockwise = dup_spindle_argument (self, SWARF_SPINDLE_ANTICLOCKWISE);
  /* While it turns either button stops it, so that one click cannot throw it into reverse. */
  gboolean turns = spindle->direction != SWARF_SPINDLE_OFF;
  show_switch (self->clockwise_button, TRUE, spindle->direction == SWARF_SPINDLE_CLOCKWISE, turns ? "off" : clockwise);
  show_switch (self->anticlockwise_button, (abilities & SWARF_CAN_REVERSE_SPINDLE) != 0,
               spindle->direction == SWARF_SPINDLE_ANTICLOCKWISE, turns ? "off" : anticlockwise);
}

/* Returns it in percent. */
static double show_override (GtkButton *button, double factor) {
  double percent = round (100.0 * factor);
  swarf_label_printf (GTK_LABEL (gtk_button_get_child (button)), _ ("%.0f%%"), percent);
  swarf_widget_set_class (button, "changed", percent != 100.0);
  return percent;
}

/* A job sets the speed, so its override takes the place of the field. */
static void show_spindle_override (SwarfOutputsBar *self, const SwarfStatus *status) {
  gboolean has_job = swarf_status_has_job (status);
  double percent = show_override (self->spindle_override_button, status->spindle_override);
  if (has_job != gtk_widget_get_visible (self->spindle_up_button))
    swarf_widget_shield (self->spindle_box);
  gtk_widget_set_visible (GTK_WIDGET (self->rpm_entry), !has_job);
  gtk_widget_set_visible (self->spindle_down_button, has_job);
  gtk_widget_set_visible (self->spindle_up_button, has_job);
  gtk_widget_set_visible (GTK_WIDGET (self->spindle_override_button), has_job || percent != 100.0);
}

static void show_modes (SwarfOutputsBar *self, const SwarfStatus *status) {
  g_autofree char *modes = swarf_word_modes (status);
  gtk_label_set_text (self->modes_label, modes);
  gtk_widget_set_visible (self->step_sign, status->options[SWARF_OPTION_SINGLE_STEP]);
  gtk_widget_set_visible (self->skip_sign, !status->options[SWARF_OPTION_OPTIONAL_STOP]);
  gtk_widget_set_visible (self->delete_sign, swarf_status_deletes_blocks (status));
}

void swarf_outputs_bar_show_status (SwarfOutputsBar *self, const SwarfStatus *status) {
  SwarfAbilities abilities = status->has_device ? status->device.abilities : ~0U;
  if (status->outputs.spindle.direction == SWARF_SPINDLE_OFF && self->outputs.spindle.direction != SWARF_SPINDLE_OFF)
    swarf_widget_shield (self->spindle_box);
  /* Before the override, or each start would apply that once more. */
  if (status->modes.spindle.rpm > 0.0 && status->modes.spindle.rpm != self->set_rpm)
    gtk_editable_set_text (self->rpm_entry, swarf_number_short (status->modes.spindle.rpm, 0).text);
  self->set_rpm = status->modes.spindle.rpm;
  self->outputs = status->outputs;
  show_override (self->override_button, status->feed_override);
  self->rapid_percent = show_override (self->rapid_button, status->rapid_override);
  show_spindle_override (self, status);
  show_modes (self, status);
  g_autofree char *feed = swarf_display_dup_feed (status->profile->interface.shows_inches, status->speed_mm_s);
  if (status->state == SWARF_STATE_RUNNING)
    swarf_label_printf (self->feed_heading, _ ("Feed %s"), feed);
  else
    gtk_label_set_text (self->feed_heading, _ ("Feed override"));
  show_spindle (self, status, abilities);
  gtk_widget_set_visible (self->coolant_box, (abilities & (SWARF_CAN_FLOOD | SWARF_CAN_MIST)) != 0);
  show_switch (self->flood_button, (abilities & SWARF_CAN_FLOOD) != 0, status->outputs.coolant.flood, "on");
  show_switch (self->mist_button, (abilities & SWARF_CAN_MIST) != 0, status->outputs.coolant.mist, "on");
}

/* Down a step with each press, and from the lowest back to full speed. */
static void on_rapid_pressed (SwarfOutputsBar *self) {
  static const double steps_percent[] = { 5.0, 25.0, 50.0 };
  double percent = 100.0;
  for (gsize i = 0; i < G_N_ELEMENTS (steps_percent) && steps_percent[i] < self->rapid_percent; i++)
    percent = steps_percent[i];
  self->rapid_percent = percent;
  gtk_widget_activate_action (GTK_WIDGET (self), "machine.rapid-override", "s", swarf_number_short (percent, 0).text);
}

/* Enter changes the speed of a turning spindle, but never starts one. */
static void on_rpm_entered (SwarfOutputsBar *self) {
  if (self->outputs.spindle.direction == SWARF_SPINDLE_OFF)
    return;
  g_autofree char *argument = dup_spindle_argument (self, self->outputs.spindle.direction);
  if (gtk_widget_get_sensitive (self->clockwise_button))
    gtk_widget_activate_action (GTK_WIDGET (self), "machine.spindle", "s", argument);
  else
    gtk_widget_error_bell (GTK_WIDGET (self));
}

static void swarf_outputs_bar_class_init (SwarfOutputsBarClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("outputs/swarf-outputs-bar.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, feed_heading);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, spindle_heading);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, override_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, rapid_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, spindle_box);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, coolant_box);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, clockwise_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, anticlockwise_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, flood_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, mist_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, rpm_entry);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, spindle_down_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, spindle_up_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, spindle_override_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, modes_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, step_sign);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, skip_sign);
  gtk_widget_class_bind_template_child (widget_class, SwarfOutputsBar, delete_sign);
  gtk_widget_class_bind_template_callback (widget_class, on_rapid_pressed);
  gtk_widget_class_bind_template_callback (widget_class, on_rpm_entered);
}

static void swarf_outputs_bar_init (SwarfOutputsBar *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}
