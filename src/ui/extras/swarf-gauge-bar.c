#include "ui/extras/swarf-gauge-bar.h"

#include "ui/extras/swarf-extras.h"
#include "ui/widgets/swarf-widgets.h"

/* It has a label for each extra, in order. */
struct _SwarfGaugeBar {
  GtkBox parent_instance;
};

G_DEFINE_FINAL_TYPE (SwarfGaugeBar, swarf_gauge_bar, GTK_TYPE_BOX)

/* The sign says it too, for those who cannot tell the colours apart. */
static gboolean show_gauge (GtkWidget *label, const SwarfExtra *extra, const SwarfStatus *status) {
  gboolean needs_attention = FALSE;
  g_autofree char *reading =
      extra->dup_gauge != NULL && extra->is_used (status->profile) ? extra->dup_gauge (status, &needs_attention) : NULL;
  g_autofree char *text = g_strconcat (needs_attention ? "⚠ " : "", reading, NULL);
  gtk_widget_set_visible (label, reading != NULL);
  gtk_label_set_label (GTK_LABEL (label), text);
  swarf_widget_set_class (label, "waiting", needs_attention);
  return reading != NULL;
}

void swarf_gauge_bar_show_status (SwarfGaugeBar *self, const SwarfStatus *status) {
  GtkWidget *label = gtk_widget_get_first_child (GTK_WIDGET (self));
  gboolean has_any = FALSE;
  for (const SwarfExtra *extra = swarf_extras; extra->id != NULL; extra++, label = gtk_widget_get_next_sibling (label))
    has_any |= show_gauge (label, extra, status);
  gtk_widget_set_visible (GTK_WIDGET (self), has_any);
}

static void swarf_gauge_bar_class_init (SwarfGaugeBarClass *klass) {
}

static void swarf_gauge_bar_init (SwarfGaugeBar *self) {
  gtk_box_set_spacing (GTK_BOX (self), 6);
  gtk_widget_add_css_class (GTK_WIDGET (self), "gauge-bar");
  for (const SwarfExtra *extra = swarf_extras; extra->id != NULL; extra++)
    gtk_box_append (GTK_BOX (self),
                    g_object_new (GTK_TYPE_LABEL, "name", extra->id, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
}
