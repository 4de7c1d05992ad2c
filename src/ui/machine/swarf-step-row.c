#include "ui/machine/swarf-step-row.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "ui/widgets/swarf-widgets.h"

#define DECIMALS 3

struct _SwarfStepRow {
  GtkBox parent_instance;
  const char *action, *prefix; /* Interned. */
  GtkLabel *letter, *sum;
  GtkButton *down_button, *up_button;
};

G_DEFINE_FINAL_TYPE (SwarfStepRow, swarf_step_row, GTK_TYPE_BOX)

static void set_step (SwarfStepRow *self, GtkButton *button, double distance) {
  g_autofree char *label =
      g_strconcat (distance < 0.0 ? "−" : "+", swarf_number_short (ABS (distance), DECIMALS).text, NULL);
  g_autofree char *target = g_strconcat (self->prefix, swarf_number_short (distance, DECIMALS).text, NULL);
  /* Translators: an axis or a motor, and a signed distance. */
  g_autofree char *description = g_strdup_printf (_ ("Step %s by %s"), gtk_label_get_text (self->letter), label);
  gtk_button_set_label (button, label);
  swarf_widget_set_description (button, description);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "s", target);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), self->action);
}

void swarf_step_row_set_size (SwarfStepRow *self, double distance) {
  set_step (self, self->down_button, -distance);
  set_step (self, self->up_button, distance);
}

void swarf_step_row_show_sum (SwarfStepRow *self, double distance) {
  gtk_label_set_text (self->sum, swarf_number_fixed (distance, DECIMALS).text);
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

SwarfStepRow *swarf_step_row_new (const char *name, const char *action, const char *prefix) {
  SwarfStepRow *self = g_object_new (SWARF_TYPE_STEP_ROW, NULL);
  self->action = g_intern_string (action);
  self->prefix = g_intern_string (prefix);
  gtk_label_set_text (self->letter, name);
  return self;
}
