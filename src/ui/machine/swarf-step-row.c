#include "ui/machine/swarf-step-row.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"
#include "core/profile/swarf-roles.h"
#include "ui/widgets/swarf-widgets.h"

#define DECIMALS 4

struct _SwarfStepRow {
  GtkBox parent_instance;
  SwarfAxis axis;
  gboolean is_rotary;
  guint size_index;
  gboolean size_is_in_inches;
  const char *action, *prefix; /* Interned. */
  GtkLabel *letter, *sum;
  GtkButton *down_button, *up_button;
};

G_DEFINE_FINAL_TYPE (SwarfStepRow, swarf_step_row, GTK_TYPE_BOX)

double swarf_step_size_get (guint index, gboolean in_inches) {
  static const double sizes[][SWARF_N_STEP_SIZES] = { { 0.01, 0.1, 1.0 }, { 0.0001, 0.001, 0.01 } };
  return sizes[in_inches ? 1 : 0][index];
}

static void set_step (SwarfStepRow *self, GtkButton *button, double distance, gboolean in_inches) {
  const char *sign_of_unit = in_inches ? "″" : self->is_rotary ? "°" : "";
  double stored = in_inches ? distance * SWARF_MM_PER_INCH : distance;
  g_autofree char *label =
      g_strconcat (distance < 0.0 ? "−" : "+", swarf_number_short (ABS (distance), DECIMALS).text, sign_of_unit, NULL);
  g_autofree char *target = g_strconcat (self->prefix, swarf_display_format_argument (stored).text, NULL);
  /* Translators: an axis or a motor, and a signed distance. */
  g_autofree char *description = g_strdup_printf (_ ("Step %s by %s"), gtk_label_get_text (self->letter), label);
  gtk_button_set_label (button, label);
  swarf_widget_set_description (button, description);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "s", target);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), self->action);
}

void swarf_step_row_set_size (SwarfStepRow *self, guint index, gboolean in_inches) {
  self->size_index = index;
  self->size_is_in_inches = in_inches;
  in_inches = in_inches && !self->is_rotary;
  set_step (self, self->down_button, -swarf_step_size_get (index, in_inches), in_inches);
  set_step (self, self->up_button, swarf_step_size_get (index, in_inches), in_inches);
}

void swarf_step_row_show_role (SwarfStepRow *self, const SwarfProfile *profile) {
  gboolean is_rotary = !swarf_roles_is_linear (profile, self->axis);
  if (is_rotary == self->is_rotary)
    return;
  self->is_rotary = is_rotary;
  swarf_step_row_set_size (self, self->size_index, self->size_is_in_inches);
}

void swarf_step_row_show_sum (SwarfStepRow *self, const SwarfProfile *profile, double distance) {
  gtk_label_set_text (self->sum, swarf_display_format_reading (profile, self->axis, distance).text);
}

static void swarf_step_row_class_init (SwarfStepRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("machine/swarf-step-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfStepRow, letter);
  gtk_widget_class_bind_template_child (widget_class, SwarfStepRow, sum);
  gtk_widget_class_bind_template_child (widget_class, SwarfStepRow, down_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfStepRow, up_button);
}

static void swarf_step_row_init (SwarfStepRow *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}

SwarfStepRow *swarf_step_row_new (SwarfAxis axis, const char *name, const char *action, const char *prefix) {
  SwarfStepRow *self = g_object_new (SWARF_TYPE_STEP_ROW, NULL);
  self->axis = axis;
  self->action = g_intern_string (action);
  self->prefix = g_intern_string (prefix);
  gtk_label_set_text (self->letter, name);
  return self;
}
