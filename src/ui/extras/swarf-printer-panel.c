#include "ui/extras/swarf-printer-panel.h"

#include <glib/gi18n-lib.h>

#include "ui/settings/swarf-plot.h"
#include "ui/widgets/swarf-widgets.h"

#define N_ITEMS (SWARF_HEAT_FAN + 1)

G_STATIC_ASSERT (SWARF_PLOT_N_VALUES <= SWARF_HEAT_N_SAMPLES);

struct _SwarfPrinterPanel {
  GtkBox parent_instance;
  GtkWidget *rows[N_ITEMS];
  GtkLabel *readings[N_ITEMS];
  SwarfPlot *plots[SWARF_N_HEATERS];
  guint n_plotted;
};

static void implement_page (SwarfPageInterface *iface);
G_DEFINE_FINAL_TYPE_WITH_CODE (SwarfPrinterPanel, swarf_printer_panel, GTK_TYPE_BOX,
                               G_IMPLEMENT_INTERFACE (SWARF_TYPE_PAGE, implement_page))

gboolean swarf_printer_panel_is_used (const SwarfProfile *profile) {
  gboolean has_any = FALSE;
  for (int item = 0; item < N_ITEMS; item++)
    has_any |= swarf_printer_has (profile, item);
  return has_any;
}

static char *dup_temperature (const SwarfHeater *heater) {
  if (!heater->is_measured)
    return g_strdup (_ ("no reading"));
  return heater->target_c > 0.0 ? g_strdup_printf ("%.0f / %.0f °C", heater->measured_c, heater->target_c)
                                : g_strdup_printf ("%.0f °C", heater->measured_c);
}

char *swarf_printer_panel_dup_gauge (const SwarfStatus *status, gboolean *needs_attention) {
  GString *text = g_string_new (NULL);
  *needs_attention = status->heat.fault != NULL;
  for (int i = 0; i < SWARF_N_HEATERS; i++) {
    const SwarfHeater *heater = &status->heat.heaters[i];
    if (!swarf_printer_has (status->profile, i))
      continue;
    g_autofree char *temperature = dup_temperature (heater);
    g_string_append_printf (text, "%s%s %s", text->len > 0 ? " · " : "", swarf_heat_item_get_label (i), temperature);
    *needs_attention |= !heater->is_measured || heater->manual_percent > 0.0;
  }
  return g_string_free (text, text->len == 0);
}

static void show_heater (GtkLabel *label, const SwarfHeater *heater, const SwarfHeaterSettings *settings) {
  gboolean is_reached = swarf_heater_is_at_target (heater, settings);
  const char *state = is_reached                              ? _ ("Reached")
                      : heater->manual_percent > 0.0          ? _ ("Fixed power")
                      : heater->target_c == 0.0               ? _ ("Off")
                      : heater->target_c > heater->measured_c ? _ ("Heating")
                                                              : _ ("Cooling");
  g_autofree char *temperature = dup_temperature (heater);
  swarf_label_printf (label, "%s\n%s · %.0f%%", temperature, state, heater->power_percent);
  swarf_widget_set_class (label, "success", is_reached);
}

/* The time before the first sample looks like that sample. */
static void plot (SwarfPlot *plot, const SwarfHeat *heat, SwarfHeatItem heater) {
  double measured_c[SWARF_PLOT_N_VALUES], targets_c[SWARF_PLOT_N_VALUES];
  for (int i = 0; i < SWARF_PLOT_N_VALUES; i++) {
    gint64 number = MAX ((gint64)heat->n_samples - SWARF_PLOT_N_VALUES + i, 0);
    measured_c[i] = heat->samples[number % SWARF_HEAT_N_SAMPLES].measured[heater] / 10.0;
    targets_c[i] = heat->samples[number % SWARF_HEAT_N_SAMPLES].target[heater] / 10.0;
  }
  /* Translators: the title of a plot of degrees against seconds. %s is Nozzle or Bed. */
  g_autofree char *title = g_strdup_printf (_ ("%s (°C against seconds)"), swarf_heat_item_get_label (heater));
  swarf_plot_show (plot, title, (1 - SWARF_PLOT_N_VALUES) * SWARF_HEAT_SAMPLE_S, 0.0, measured_c);
  swarf_plot_add_guide (plot, targets_c);
}

static void show_status (SwarfPage *page, const SwarfStatus *status) {
  SwarfPrinterPanel *self = SWARF_PRINTER_PANEL (page);
  const SwarfHeat *heat = &status->heat;
  for (int item = 0; item < N_ITEMS; item++)
    gtk_widget_set_visible (self->rows[item], swarf_printer_has (status->profile, item));
  swarf_label_printf (self->readings[SWARF_HEAT_FAN], "%.0f%%", heat->fan_percent);
  for (int i = 0; i < SWARF_N_HEATERS; i++) {
    show_heater (self->readings[i], &heat->heaters[i], &status->profile->printer.heaters[i]);
    if (!swarf_printer_has (status->profile, i))
      swarf_plot_set_problem (self->plots[i], NULL);
    else if (heat->n_samples != self->n_plotted)
      plot (self->plots[i], heat, i);
  }
  self->n_plotted = heat->n_samples;
}

static void implement_page (SwarfPageInterface *iface) {
  iface->show_status = show_status;
}

static void swarf_printer_panel_class_init (SwarfPrinterPanelClass *klass) {
}

static GtkWidget *add_button (GtkBox *row, const char *label, const char *action, const char *argument) {
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "label", label, "action-target", g_variant_new_string (argument),
                                    "action-name", action, "focus-on-click", FALSE, NULL);
  gtk_box_append (row, button);
  return button;
}

static void follow_entry (GtkEditable *entry, GtkActionable *button) {
  gtk_actionable_set_action_target (button, "s", gtk_editable_get_text (entry));
}

static GtkWidget *new_row (SwarfPrinterPanel *self, SwarfHeatItem item, GtkSizeGroup *names) {
  static const char *const actions[N_ITEMS] = { "machine.nozzle", "machine.bed", "machine.fan" };
  static const char *const first_values[N_ITEMS] = { "200", "60", "100" };
  gboolean is_heater = item < SWARF_N_HEATERS;
  GtkBox *row = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6));
  GtkWidget *name = g_object_new (GTK_TYPE_LABEL, "label", swarf_heat_item_get_label (item), "xalign", 0.0, NULL);
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "text", first_values[item], "width-chars", 4, "max-width-chars", 4,
                                   "xalign", 1.0, NULL);
  self->readings[item] =
      g_object_new (GTK_TYPE_LABEL, "name", actions[item], "xalign", 0.0, "hexpand", TRUE, "margin-start", 6, NULL);
  gtk_widget_add_css_class (name, "heading");
  gtk_widget_add_css_class (GTK_WIDGET (self->readings[item]), "numeric");
  gtk_size_group_add_widget (names, name);
  swarf_widget_set_description (entry, is_heater ? _ ("The temperature in °C, or with a per cent sign a fixed power")
                                                 : _ ("The fan’s power in per cent"));
  gtk_box_append (row, name);
  gtk_box_append (row, entry);
  GtkWidget *set = add_button (row, _ ("Set"), actions[item], first_values[item]);
  add_button (row, _ ("Off"), actions[item], "off");
  if (is_heater)
    add_button (row, _ ("Standby"), actions[item], "standby");
  gtk_box_append (row, GTK_WIDGET (self->readings[item]));
  g_signal_connect_object (entry, "changed", G_CALLBACK (follow_entry), set, 0);
  g_signal_connect_object (entry, "activate", G_CALLBACK (gtk_widget_activate), set, G_CONNECT_SWAPPED);
  return GTK_WIDGET (row);
}

static void swarf_printer_panel_init (SwarfPrinterPanel *self) {
  g_autoptr (GtkSizeGroup) names = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  GtkBox *plots = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0));
  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, "margin-start", 8, "margin-end", 8, NULL);
  self->n_plotted = G_MAXUINT;
  for (int item = 0; item < N_ITEMS; item++) {
    self->rows[item] = new_row (self, item, names);
    gtk_box_append (GTK_BOX (self), self->rows[item]);
  }
  for (int i = 0; i < SWARF_N_HEATERS; i++) {
    self->plots[i] = g_object_new (SWARF_TYPE_PLOT, "hexpand", TRUE, "vexpand", TRUE, NULL);
    gtk_box_append (plots, GTK_WIDGET (self->plots[i]));
  }
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (plots));
}
