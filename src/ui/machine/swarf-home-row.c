#include "ui/machine/swarf-home-row.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"
#include "ui/widgets/swarf-widgets.h"

struct _SwarfHomeRow {
  GtkBox parent_instance;
  SwarfAxis axis;
  GtkLabel *letter, *state, *question;
  GtkWidget *home_button, *here_button, *accept_button;
};

G_DEFINE_FINAL_TYPE (SwarfHomeRow, swarf_home_row, GTK_TYPE_BOX)

static void show_state (SwarfHomeRow *self, const char *text, const char *tone) {
  gtk_label_set_text (self->state, text);
  swarf_widget_choose_class (self->state, (const char *const[]){ "accent", "success", "warning", NULL }, tone);
}

void swarf_home_row_show_status (SwarfHomeRow *self, const SwarfStatus *status) {
  const SwarfAxisProfile *axis = &status->profile->axes[self->axis];
  guint bit = 1U << self->axis;
  gtk_widget_set_visible (GTK_WIDGET (self), axis->enabled);
  gtk_widget_set_visible (self->home_button, axis->homing.level != SWARF_SWITCH_NONE);
  gtk_widget_set_sensitive (self->here_button, swarf_status_accepts (status, SWARF_REQUEST_HOME_HERE, NULL));
  swarf_label_printf (
      self->question,
      _ ("Does %c stand at its home? It will read machine position %s here, and every "
         "work offset moves with it."),
      SWARF_AXIS_LETTERS[self->axis],
      swarf_display_quote (status->profile, self->axis, axis->homing.position, 3, SWARF_QUOTE_BARE).text);
  if (status->homing_axes & bit)
    show_state (self, _ ("Homing…"), "accent");
  else if ((status->doubted_axes & bit) || !status->has_device)
    show_state (self, _ ("Untrusted"), "warning");
  else if (status->homed_axes & bit)
    show_state (self, _ ("✓ Homed"), "success");
  else
    show_state (self, _ ("Not homed"), NULL);
}

static void swarf_home_row_class_init (SwarfHomeRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("machine/swarf-home-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfHomeRow, letter);
  gtk_widget_class_bind_template_child (widget_class, SwarfHomeRow, state);
  gtk_widget_class_bind_template_child (widget_class, SwarfHomeRow, question);
  gtk_widget_class_bind_template_child (widget_class, SwarfHomeRow, home_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfHomeRow, here_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfHomeRow, accept_button);
  gtk_widget_class_bind_template_callback (widget_class, gtk_popover_popdown);
}

static void swarf_home_row_init (SwarfHomeRow *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}

SwarfHomeRow *swarf_home_row_new (SwarfAxis axis) {
  SwarfHomeRow *self = g_object_new (SWARF_TYPE_HOME_ROW, NULL);
  const char letter[] = { SWARF_AXIS_LETTERS[axis], '\0' };
  g_autofree char *by_switch = g_strdup_printf (_ ("Take %s to its home switch"), letter);
  g_autofree char *by_hand = g_strdup_printf (_ ("Home %s where it stands"), letter);
  self->axis = axis;
  gtk_label_set_text (self->letter, letter);
  swarf_widget_set_description (self->home_button, by_switch);
  swarf_widget_set_description (self->here_button, by_hand);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (self->home_button), "s", letter);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (self->home_button), "machine.home-axis");
  gtk_actionable_set_action_target (GTK_ACTIONABLE (self->accept_button), "s", letter);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (self->accept_button), "machine.home-axis-here");
  return self;
}
