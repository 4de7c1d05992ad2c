#include "ui/dro/swarf-dro.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"
#include "ui/dro/swarf-dro-row.h"
#include "ui/dro/swarf-touch-off.h"
#include "ui/widgets/swarf-widgets.h"

/* With more axes than this the rows stay small, or the jog pad would push X out of sight. */
#define MAX_LARGE_ROWS 4

struct _SwarfDro {
  AdwBin parent_instance;
  GtkBox *box;
  GtkLabel *work_heading, *machine_heading;
  SwarfDroRow *rows[SWARF_N_AXES];
  SwarfTouchOff *touch_off;
  SwarfStatus *status; /* The last one shown. */
};

G_DEFINE_FINAL_TYPE (SwarfDro, swarf_dro, ADW_TYPE_BIN)

static char *dup_wheel_note (const SwarfHandwheel *wheel) {
  if (wheel->use == SWARF_WHEEL_AXIS)
    return g_strdup_printf (_ (" · Wheel ×%s"), swarf_number_short (swarf_gear_get_multiplier (wheel->gear), 1).text);
  return g_strdup (wheel->use == SWARF_WHEEL_FEED ? _ (" · Wheel: feed") : "");
}

void swarf_dro_show_status (SwarfDro *self, const SwarfStatus *status) {
  g_autofree char *system = swarf_work_system_dup_name (status->work->active_system);
  g_autofree char *wheel = dup_wheel_note (&status->handwheel);
  /* Translators: the heading of the large figures; the first %s is a work offset such as G54, the second a note. */
  swarf_label_printf (self->work_heading,
                      status->profile->interface.shows_inches ? _ ("Work %s, inches%s") : _ ("Work %s, mm%s"), system,
                      wheel);
  gtk_label_set_text (self->machine_heading, status->position_trusted ? _ ("Machine") : _ ("Untrusted"));
  swarf_widget_set_class (self, "untrusted", !status->position_trusted);
  swarf_widget_set_class (self, "crowded",
                          __builtin_popcount (swarf_profile_get_axes (status->profile)) > MAX_LARGE_ROWS);
  for (guint axis = 0; axis < SWARF_N_AXES; axis++)
    swarf_dro_row_show_status (self->rows[axis], status);
  swarf_touch_off_show_status (self->touch_off, status);
  g_clear_pointer (&self->status, swarf_status_unref);
  self->status = swarf_status_ref ((SwarfStatus *)status);
}

static void on_touch_off (GtkWidget *widget, const char *action, GVariant *letter) {
  SwarfDro *self = SWARF_DRO (widget);
  int axis = swarf_axis_from_letter (g_variant_get_string (letter, NULL)[0]);
  graphene_rect_t row;
  if (axis >= 0 && self->status != NULL && self->status->profile->axes[axis].enabled &&
      swarf_status_accepts (self->status, SWARF_REQUEST_TOUCH_OFF, NULL) &&
      gtk_widget_compute_bounds (GTK_WIDGET (self->rows[axis]), widget, &row))
    swarf_touch_off_open (self->touch_off, axis,
                          &(GdkRectangle){ 0, (int)row.origin.y, gtk_widget_get_width (widget), (int)row.size.height },
                          self->status);
}

static void swarf_dro_dispose (GObject *object) {
  SwarfDro *self = SWARF_DRO (object);
  if (self->touch_off != NULL)
    gtk_widget_unparent (GTK_WIDGET (g_steal_pointer (&self->touch_off)));
  g_clear_pointer (&self->status, swarf_status_unref);
  G_OBJECT_CLASS (swarf_dro_parent_class)->dispose (object);
}

static void swarf_dro_class_init (SwarfDroClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->dispose = swarf_dro_dispose;
  gtk_widget_class_install_action (widget_class, "dro.touch-off", "s", on_touch_off);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("dro/swarf-dro.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfDro, box);
  gtk_widget_class_bind_template_child (widget_class, SwarfDro, work_heading);
  gtk_widget_class_bind_template_child (widget_class, SwarfDro, machine_heading);
}

static void swarf_dro_init (SwarfDro *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  self->touch_off = g_object_new (SWARF_TYPE_TOUCH_OFF, NULL);
  gtk_widget_set_parent (GTK_WIDGET (self->touch_off), GTK_WIDGET (self));
  for (guint axis = 0; axis < SWARF_N_AXES; axis++) {
    self->rows[axis] = swarf_dro_row_new (axis);
    gtk_box_append (self->box, GTK_WIDGET (self->rows[axis]));
  }
}
