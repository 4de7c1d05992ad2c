#include "ui/dro/swarf-dro-row.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "ui/widgets/swarf-widgets.h"

#define DECIMALS 3

struct _SwarfDroRow {
  AdwBin parent_instance;
  SwarfAxis axis;
  GtkLabel *letter, *work_label, *machine_label, *prompt;
  GtkWidget *work_button, *zero_button;
  GtkPopover *popover;
  GtkEditable *entry;
};

G_DEFINE_FINAL_TYPE (SwarfDroRow, swarf_dro_row, ADW_TYPE_BIN)

void swarf_dro_row_show_status (SwarfDroRow *self, const SwarfStatus *status) {
  gtk_widget_set_visible (GTK_WIDGET (self), status->profile->axes[self->axis].enabled);
  gtk_label_set_text (self->work_label, swarf_number_fixed (status->work_position.axis[self->axis], DECIMALS).text);
  gtk_label_set_text (self->machine_label,
                      swarf_number_fixed (status->machine_position.axis[self->axis], DECIMALS).text);
  /* Not insensitive: that would dim the figures just when they are watched. */
  gboolean can_set = gtk_widget_get_sensitive (self->zero_button);
  gtk_widget_set_can_target (self->work_button, can_set);
  if (!can_set)
    gtk_popover_popdown (self->popover);
}

static void on_work_clicked (SwarfDroRow *self) {
  gtk_editable_set_text (self->entry, gtk_label_get_text (self->work_label));
  gtk_widget_remove_css_class (GTK_WIDGET (self->entry), "error");
  gtk_popover_popup (self->popover);
  gtk_widget_grab_focus (GTK_WIDGET (self->entry));
}

static void on_set (SwarfDroRow *self) {
  const char *text = gtk_editable_get_text (self->entry);
  g_autofree char *word = g_strdup_printf ("%c%s", SWARF_AXIS_LETTERS[self->axis], text);
  gtk_widget_activate_action (GTK_WIDGET (self), "machine.touch-off", "s", word);
  double value = 0.0;
  if (swarf_number_parse_typed (text, &value))
    gtk_popover_popdown (self->popover);
  else
    gtk_widget_add_css_class (GTK_WIDGET (self->entry), "error");
}

static void swarf_dro_row_dispose (GObject *object) {
  SwarfDroRow *self = SWARF_DRO_ROW (object);
  if (self->popover != NULL)
    gtk_widget_unparent (GTK_WIDGET (g_steal_pointer (&self->popover)));
  G_OBJECT_CLASS (swarf_dro_row_parent_class)->dispose (object);
}

static void swarf_dro_row_class_init (SwarfDroRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->dispose = swarf_dro_row_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("dro/swarf-dro-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfDroRow, letter);
  gtk_widget_class_bind_template_child (widget_class, SwarfDroRow, work_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfDroRow, machine_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfDroRow, prompt);
  gtk_widget_class_bind_template_child (widget_class, SwarfDroRow, work_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfDroRow, zero_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfDroRow, popover);
  gtk_widget_class_bind_template_child (widget_class, SwarfDroRow, entry);
  gtk_widget_class_bind_template_callback (widget_class, on_work_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_set);
}

static void swarf_dro_row_init (SwarfDroRow *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_widget_set_parent (GTK_WIDGET (self->popover), GTK_WIDGET (self));
}

SwarfDroRow *swarf_dro_row_new (SwarfAxis axis) {
  SwarfDroRow *self = g_object_new (SWARF_TYPE_DRO_ROW, NULL);
  char letter = SWARF_AXIS_LETTERS[axis];
  gboolean is_linear = axis < SWARF_N_LINEAR_AXES;
  self->axis = axis;
  swarf_label_printf (self->letter, is_linear ? "%c" : "%c°", letter);
  swarf_label_printf (self->prompt, is_linear ? _ ("Make %c read, in mm:") : _ ("Make %c read, in degrees:"), letter);
  g_autofree char *zero = g_strdup_printf ("%c0", letter);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (self->zero_button), "s", zero);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (self->zero_button), "machine.touch-off");
  g_autofree char *description = g_strdup_printf (_ ("Make this the work zero of %c"), letter);
  swarf_widget_set_description (self->zero_button, description);
  return self;
}
