#include "ui/extras/swarf-vacuum-panel.h"

#include <glib/gi18n-lib.h>

#include "ui/widgets/swarf-widgets.h"

struct _SwarfVacuumPanel {
  GtkBox parent_instance;
  GtkGrid *bed; /* Its children are the sections, in order. */
  int n_columns, n_rows;
};

static void implement_page (SwarfPageInterface *iface);
G_DEFINE_FINAL_TYPE_WITH_CODE (SwarfVacuumPanel, swarf_vacuum_panel, GTK_TYPE_BOX,
                               G_IMPLEMENT_INTERFACE (SWARF_TYPE_PAGE, implement_page))

gboolean swarf_vacuum_panel_is_used (const SwarfProfile *profile) {
  return profile->vacuum.n_columns > 0;
}

char *swarf_vacuum_panel_dup_gauge (const SwarfStatus *status, gboolean *needs_attention) {
  const SwarfVacuum *bed = &status->profile->vacuum;
  int n_holding = __builtin_popcountll (swarf_vacuum_find_holding (bed, status->switches.digital));
  if (n_holding == 0)
    return g_strdup (_ ("Vacuum off"));
  /* Translators: so many of the sections of the bed. */
  return g_strdup_printf (_ ("Vacuum on: %d of %d"), n_holding, bed->n_columns * bed->n_rows);
}

static GtkWidget *new_button (const char *label, const char *argument) {
  return g_object_new (GTK_TYPE_BUTTON, "label", label, "name", argument, "action-name", "machine.vacuum",
                       "action-target", g_variant_new_string (argument), "focus-on-click", FALSE, NULL);
}

static void lay_out (SwarfVacuumPanel *self, const SwarfVacuum *bed) {
  for (GtkWidget *child; (child = gtk_widget_get_first_child (GTK_WIDGET (self->bed))) != NULL;)
    gtk_grid_remove (self->bed, child);
  self->n_columns = bed->n_columns;
  self->n_rows = bed->n_rows;
  for (int i = 0; i < bed->n_columns * bed->n_rows; i++) {
    g_autofree char *number = g_strdup_printf ("%d", i + 1);
    gtk_grid_attach (self->bed, new_button (number, number), i % bed->n_columns, -(i / bed->n_columns), 1, 1);
  }
}

static void show_status (SwarfPage *page, const SwarfStatus *status) {
  SwarfVacuumPanel *self = SWARF_VACUUM_PANEL (page);
  const SwarfVacuum *bed = &status->profile->vacuum;
  guint64 holding = swarf_vacuum_find_holding (bed, status->switches.digital);
  if (bed->n_columns != self->n_columns || bed->n_rows != self->n_rows)
    lay_out (self, bed);
  for (GtkWidget *section = gtk_widget_get_first_child (GTK_WIDGET (self->bed)); section != NULL;
       section = gtk_widget_get_next_sibling (section), holding >>= 1) {
    g_autofree char *label = g_strconcat (holding & 1 ? "● " : "○ ", gtk_widget_get_name (section), NULL);
    if (!g_str_equal (label, gtk_button_get_label (GTK_BUTTON (section))))
      gtk_button_set_label (GTK_BUTTON (section), label);
    swarf_widget_set_class (section, "suggested-action", (holding & 1) != 0);
  }
}

static void implement_page (SwarfPageInterface *iface) {
  iface->show_status = show_status;
}

static void swarf_vacuum_panel_class_init (SwarfVacuumPanelClass *klass) {
}

static void swarf_vacuum_panel_init (SwarfVacuumPanel *self) {
  GtkBox *buttons = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 6));
  gtk_box_append (buttons, new_button (_ ("Under the Job"), "job"));
  gtk_box_append (buttons, new_button (_ ("All On"), "all"));
  gtk_box_append (buttons, new_button (_ ("All Off"), "off"));
  self->bed = g_object_new (GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 4, "row-homogeneous", TRUE,
                            "column-homogeneous", TRUE, "hexpand", TRUE, NULL);
  gtk_box_set_spacing (GTK_BOX (self), 12);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (buttons));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->bed));
}
