#include "ui/dro/swarf-dro-row.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"
#include "core/profile/swarf-roles.h"
#include "ui/widgets/swarf-widgets.h"

struct _SwarfDroRow {
  AdwBin parent_instance;
  SwarfAxis axis;
  GtkLabel *letter, *work_label, *machine_label;
  GtkWidget *work_button, *zero_button;
};

G_DEFINE_FINAL_TYPE (SwarfDroRow, swarf_dro_row, ADW_TYPE_BIN)

static const char *get_mark (const SwarfStatus *status, SwarfAxis axis) {
  if (swarf_status_is_diameter (status, axis))
    return " Ø";
  if (status->profile->is_lathe && axis == SWARF_AXIS_X)
    return C_ ("after X, for a radius", " r");
  return swarf_roles_is_linear (status->profile, axis) ? "" : "°";
}

void swarf_dro_row_show_status (SwarfDroRow *self, const SwarfStatus *status) {
  gtk_widget_set_visible (GTK_WIDGET (self), status->profile->axes[self->axis].enabled);
  gboolean is_diameter = swarf_status_is_diameter (status, self->axis);
  swarf_label_printf (self->letter, "%c%s", swarf_roles_get_letter (status->profile, self->axis),
                      get_mark (status, self->axis));
  gtk_label_set_text (self->work_label,
                      swarf_display_format_reading (status->profile, self->axis,
                                                    (is_diameter ? 2.0 : 1.0) * status->work_position.axis[self->axis])
                          .text);
  gtk_label_set_text (
      self->machine_label,
      swarf_display_format_reading (status->profile, self->axis, status->machine_position.axis[self->axis]).text);
  swarf_widget_set_class (self, "homing", (status->homing_axes >> self->axis & 1) != 0);
  swarf_widget_set_class (self, "wheel",
                          status->handwheel.use == SWARF_WHEEL_AXIS && status->handwheel.axis == self->axis);
  /* Not insensitive: that would dim the figures just when they are watched. */
  gtk_widget_set_can_target (self->work_button, gtk_widget_get_sensitive (self->zero_button));
}

static void on_work_clicked (SwarfDroRow *self) {
  gtk_widget_activate_action (GTK_WIDGET (self), "dro.touch-off", "s",
                              (char[]){ SWARF_AXIS_LETTERS[self->axis], '\0' });
}

static void swarf_dro_row_class_init (SwarfDroRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("dro/swarf-dro-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfDroRow, letter);
  gtk_widget_class_bind_template_child (widget_class, SwarfDroRow, work_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfDroRow, machine_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfDroRow, work_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfDroRow, zero_button);
  gtk_widget_class_bind_template_callback (widget_class, on_work_clicked);
}

static void swarf_dro_row_init (SwarfDroRow *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}

SwarfDroRow *swarf_dro_row_new (SwarfAxis axis) {
  SwarfDroRow *self = g_object_new (SWARF_TYPE_DRO_ROW, NULL);
  char letter = SWARF_AXIS_LETTERS[axis];
  self->axis = axis;
  g_autofree char *zero = g_strdup_printf ("%c0", letter);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (self->zero_button), "s", zero);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (self->zero_button), "machine.touch-off");
  g_autofree char *description = g_strdup_printf (_ ("Make this the work zero of %c"), letter);
  swarf_widget_set_description (self->zero_button, description);
  return self;
}
