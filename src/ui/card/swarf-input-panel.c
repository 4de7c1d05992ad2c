#include "ui/card/swarf-input-panel.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "ui/control/swarf-readings.h"
#include "ui/widgets/swarf-widgets.h"

#define MAX_LAMPS_PER_LINE 8

struct _SwarfInputPanel {
  AdwBin parent_instance;
  GtkWidget *placeholder;
  GtkWidget *headings[SWARF_N_READING_KINDS];
  GtkFlowBox *lamps[SWARF_N_READING_KINDS];
};

G_DEFINE_FINAL_TYPE (SwarfInputPanel, swarf_input_panel, ADW_TYPE_BIN)

/* The dot says it too, for those who cannot tell the colours apart. */
static void show_reading (GtkLabel *lamp, const SwarfReadingKind *kind, const SwarfReading *reading) {
  gboolean is_on = kind->is_switch && reading->value != 0.0;
  gboolean has_name = reading->name[0] != '\0';
  g_autofree char *text = kind->is_switch ? g_strconcat (is_on ? "●" : "○", has_name ? " " : "", reading->name, NULL)
                                          : g_strconcat (reading->name, has_name ? ": " : "",
                                                         swarf_number_short (reading->value, 3).text, NULL);
  if (!g_str_equal (gtk_label_get_text (lamp), text))
    gtk_label_set_text (lamp, text);
  swarf_widget_set_class (lamp, "on", is_on);
}

static void show_kind (GtkFlowBox *lamps, const SwarfReadingKind *kind, const GArray *readings) {
  for (GtkFlowBoxChild *spare; (spare = gtk_flow_box_get_child_at_index (lamps, (int)readings->len)) != NULL;)
    gtk_flow_box_remove (lamps, GTK_WIDGET (spare));
  for (int i = 0; i < (int)readings->len; i++) {
    if (gtk_flow_box_get_child_at_index (lamps, i) == NULL)
      gtk_flow_box_append (lamps, gtk_label_new (NULL));
    show_reading (GTK_LABEL (gtk_flow_box_child_get_child (gtk_flow_box_get_child_at_index (lamps, i))), kind,
                  &g_array_index (readings, SwarfReading, i));
  }
}

void swarf_input_panel_show_status (SwarfInputPanel *self, const SwarfStatus *status) {
  gboolean has_any = FALSE;
  for (guint i = 0; i < SWARF_N_READING_KINDS; i++) {
    g_autoptr (GArray) readings = swarf_readings_dup (&swarf_reading_kinds[i], status);
    show_kind (self->lamps[i], &swarf_reading_kinds[i], readings);
    gtk_widget_set_visible (self->headings[i], readings->len > 0);
    gtk_widget_set_visible (GTK_WIDGET (self->lamps[i]), readings->len > 0);
    has_any |= readings->len > 0;
  }
  gtk_widget_set_visible (self->placeholder, !has_any);
}

static void swarf_input_panel_class_init (SwarfInputPanelClass *klass) {
}

static void swarf_input_panel_init (SwarfInputPanel *self) {
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 4));
  self->placeholder = g_object_new (GTK_TYPE_LABEL, "label", _ ("The card reports no inputs now"), "wrap", TRUE, NULL);
  gtk_widget_add_css_class (self->placeholder, "dim-label");
  gtk_box_append (box, self->placeholder);
  for (guint i = 0; i < SWARF_N_READING_KINDS; i++) {
    self->headings[i] = g_object_new (GTK_TYPE_LABEL, "label", _ (swarf_reading_kinds[i].label), "xalign", 0.0, NULL);
    self->lamps[i] = g_object_new (GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous", TRUE,
                                   "max-children-per-line", MAX_LAMPS_PER_LINE, "can-focus", FALSE, NULL);
    gtk_widget_add_css_class (self->headings[i], "heading");
    gtk_box_append (box, self->headings[i]);
    gtk_box_append (box, GTK_WIDGET (self->lamps[i]));
  }
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (box));
  gtk_widget_add_css_class (GTK_WIDGET (self), "input-panel");
}
