#include "ui/toolpath/swarf-dimension-labels.h"

#include <math.h>

#include "gl/swarf-dimensions.h"

struct _SwarfDimensionLabels {
  GtkWidget parent_instance;
  GtkWidget *labels[SWARF_N_LINEAR_AXES];
  vec2 middles_px[SWARF_N_LINEAR_AXES];
};

G_DEFINE_FINAL_TYPE (SwarfDimensionLabels, swarf_dimension_labels, GTK_TYPE_WIDGET)

void swarf_dimension_labels_show (SwarfDimensionLabels *self, const SwarfScene *scene, const SwarfProfile *profile) {
  for (SwarfAxis axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    SwarfDimension dimension;
    gboolean is_shown = swarf_dimension_lay_out (scene, axis, &dimension);

    gtk_widget_set_visible (self->labels[axis], is_shown);
    if (!is_shown)
      continue;
    g_autofree char *text =
        g_strdup_printf ("%c %s %s", 'X' + axis, swarf_display_format_reading (profile, axis, dimension.size_mm).text,
                         swarf_display_get_unit (profile, SWARF_UNIT_LENGTH, axis));
    if (!g_str_equal (text, gtk_label_get_text (GTK_LABEL (self->labels[axis]))))
      gtk_label_set_text (GTK_LABEL (self->labels[axis]), text);
    for (int i = 0; i < 2; i++)
      self->middles_px[axis][i] = (dimension.feet_px[0][i] + dimension.feet_px[1][i]) / 2.0F + dimension.out_px[i];
    gtk_widget_queue_allocate (GTK_WIDGET (self));
  }
}

/* A figure stays in sight when its line does not. */
static int place_px (float middle_px, int size_px, int room_px) {
  return (int)fmaxf (fminf (middle_px - (float)size_px / 2.0F, (float)(room_px - size_px)), 0.0F);
}

static void swarf_dimension_labels_size_allocate (GtkWidget *widget, int width, int height, int baseline) {
  SwarfDimensionLabels *self = SWARF_DIMENSION_LABELS (widget);

  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    GtkRequisition size;
    if (!gtk_widget_get_visible (self->labels[axis]))
      continue;
    gtk_widget_get_preferred_size (self->labels[axis], NULL, &size);
    GtkAllocation place = { place_px (self->middles_px[axis][0], size.width, width),
                            place_px (self->middles_px[axis][1], size.height, height), size.width, size.height };
    gtk_widget_size_allocate (self->labels[axis], &place, -1);
  }
}

static void swarf_dimension_labels_dispose (GObject *object) {
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    g_clear_pointer (&SWARF_DIMENSION_LABELS (object)->labels[axis], gtk_widget_unparent);
  G_OBJECT_CLASS (swarf_dimension_labels_parent_class)->dispose (object);
}

static void swarf_dimension_labels_class_init (SwarfDimensionLabelsClass *klass) {
  G_OBJECT_CLASS (klass)->dispose = swarf_dimension_labels_dispose;
  GTK_WIDGET_CLASS (klass)->size_allocate = swarf_dimension_labels_size_allocate;
}

static void swarf_dimension_labels_init (SwarfDimensionLabels *self) {
  gtk_widget_set_can_target (GTK_WIDGET (self), FALSE);
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    self->labels[axis] = g_object_new (GTK_TYPE_LABEL, "visible", FALSE, "css-classes",
                                       (const char *[]){ "caption", "numeric", "note", NULL }, NULL);
    gtk_widget_set_parent (self->labels[axis], GTK_WIDGET (self));
  }
}
