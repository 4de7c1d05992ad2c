#include "ui/dro/swarf-dro.h"

#include <glib/gi18n-lib.h>

#include "ui/dro/swarf-dro-row.h"
#include "ui/widgets/swarf-widgets.h"

struct _SwarfDro {
  AdwBin parent_instance;
  GtkBox *box;
  GtkLabel *work_heading, *machine_heading;
  SwarfDroRow *rows[SWARF_N_AXES];
};

G_DEFINE_FINAL_TYPE (SwarfDro, swarf_dro, ADW_TYPE_BIN)

void swarf_dro_show_status (SwarfDro *self, const SwarfStatus *status) {
  g_autofree char *system = swarf_work_system_dup_name (status->work->active_system);
  /* Translators: the heading of the large figures; %s is a work offset such as G54. */
  swarf_label_printf (self->work_heading, _ ("Work %s, mm"), system);
  gtk_label_set_text (self->machine_heading, status->position_trusted ? _ ("Machine") : _ ("Untrusted"));
  swarf_widget_set_class (self, "untrusted", !status->position_trusted);
  for (guint axis = 0; axis < SWARF_N_AXES; axis++)
    swarf_dro_row_show_status (self->rows[axis], status);
}

static void swarf_dro_class_init (SwarfDroClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("dro/swarf-dro.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfDro, box);
  gtk_widget_class_bind_template_child (widget_class, SwarfDro, work_heading);
  gtk_widget_class_bind_template_child (widget_class, SwarfDro, machine_heading);
}

static void swarf_dro_init (SwarfDro *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint axis = 0; axis < SWARF_N_AXES; axis++) {
    self->rows[axis] = swarf_dro_row_new (axis);
    gtk_box_append (self->box, GTK_WIDGET (self->rows[axis]));
  }
}
