#include "ui/extras/swarf-service-panel.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "ui/widgets/swarf-widgets.h"

#define N_LINES 3

struct _SwarfServicePanel {
  GtkGrid parent_instance;
  GtkLabel *figures[SWARF_SERVICE_JOBS + 1]; /* By SwarfServiceItem. */
  GtkLabel *intervals[2], *pump;
  GtkWidget *oil;
};

static void implement_page (SwarfPageInterface *iface);
G_DEFINE_FINAL_TYPE_WITH_CODE (SwarfServicePanel, swarf_service_panel, GTK_TYPE_GRID,
                               G_IMPLEMENT_INTERFACE (SWARF_TYPE_PAGE, implement_page))

gboolean swarf_service_panel_is_used (const SwarfProfile *profile) {
  const SwarfServiceSettings *settings = &profile->service;
  return settings->shows_counters || settings->interval_h > 0 || settings->interval_m > 0 ||
         settings->pump.level != SWARF_PIN_NONE;
}

char *swarf_service_panel_dup_gauge (const SwarfStatus *status, gboolean *needs_attention) {
  *needs_attention = swarf_service_is_due (&status->service, &status->profile->service);
  return *needs_attention ? g_strdup (_ ("Service is due")) : NULL;
}

static void show_status (SwarfPage *page, const SwarfStatus *status) {
  static const int decimals[N_LINES] = { 2, 1, 0 };
  SwarfServicePanel *self = SWARF_SERVICE_PANEL (page);
  const SwarfServiceSettings *settings = &status->profile->service;
  for (SwarfServiceItem item = 0; item <= SWARF_SERVICE_JOBS; item++)
    swarf_label_printf (self->figures[item], "%.*f", decimals[item / 2],
                        swarf_service_read (&status->service, settings, item));
  const int intervals[] = { settings->interval_h, settings->interval_m };
  for (gsize i = 0; i < G_N_ELEMENTS (intervals); i++)
    gtk_label_set_label (self->intervals[i], intervals[i] > 0 ? swarf_number_short (intervals[i], 0).text : "–");

  g_autofree char *wait =
      swarf_duration_to_string (swarf_service_read (&status->service, settings, SWARF_SERVICE_PUMP_WAIT));
  gtk_widget_set_visible (self->oil, settings->pump.level != SWARF_PIN_NONE);
  gtk_widget_set_visible (GTK_WIDGET (self->pump), settings->pump.level != SWARF_PIN_NONE);
  if (status->service.pumping_s > 0.0)
    gtk_label_set_label (self->pump, _ ("The oil pump is on"));
  else
    /* Translators: %s is a time, such as 12:30. */
    swarf_label_printf (self->pump, _ ("Next oil after %s of work"), wait);
}

static void take_answer (GtkWidget *panel, const char *answer) {
  if (g_str_equal (answer, "done"))
    gtk_widget_activate_action (panel, "machine.serviced", NULL);
}

static void ask_if_serviced (GtkWidget *panel) {
  AdwMessageDialog *question = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
      NULL, _ ("Has the Machine Been Serviced?"), _ ("The counters since the last service start again from 0.")));
  adw_message_dialog_add_responses (question, "cancel", _ ("_Cancel"), "done", _ ("_Service Done"), NULL);
  adw_message_dialog_set_close_response (question, "cancel");
  swarf_window_put_beside (GTK_WINDOW (question), GTK_WINDOW (gtk_widget_get_root (panel)));
  g_signal_connect_object (question, "response", G_CALLBACK (take_answer), panel, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (question));
}

static void implement_page (SwarfPageInterface *iface) {
  iface->show_status = show_status;
}

static void swarf_service_panel_class_init (SwarfServicePanelClass *klass) {
}

static GtkLabel *add_label (SwarfServicePanel *self, int column, int row, const char *text, const char *css_class) {
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", column > 0 ? 1.0 : 0.0, NULL);
  gtk_widget_add_css_class (label, css_class);
  gtk_grid_attach (GTK_GRID (self), label, column, row, 1, 1);
  return GTK_LABEL (label);
}

static void swarf_service_panel_init (SwarfServicePanel *self) {
  const char *const headings[] = { _ ("Since service"), _ ("In all"), _ ("Service at") };
  const char *const lines[N_LINES] = { _ ("Hours of jobs"), _ ("Metres moved"), _ ("Jobs finished") };
  g_object_set (self, "row-spacing", 10, "column-spacing", 24, "margin-top", 8, "margin-start", 8, NULL);
  for (int i = 0; i < N_LINES; i++) {
    add_label (self, i + 1, 0, headings[i], "caption-line");
    add_label (self, 0, i + 1, lines[i], "heading");
  }
  for (int item = 0; item <= SWARF_SERVICE_JOBS; item++)
    self->figures[item] = add_label (self, 1 + item % 2, 1 + item / 2, "", "numeric");
  for (int i = 0; i < (int)G_N_ELEMENTS (self->intervals); i++)
    self->intervals[i] = add_label (self, 3, i + 1, "", "numeric");

  GtkWidget *serviced = g_object_new (GTK_TYPE_BUTTON, "label", _ ("Service Done…"), NULL);
  g_signal_connect_swapped (serviced, "clicked", G_CALLBACK (ask_if_serviced), self);
  gtk_grid_attach (GTK_GRID (self), serviced, 0, N_LINES + 1, 1, 1);
  self->oil = g_object_new (GTK_TYPE_BUTTON, "label", _ ("Oil Now"), "action-name", "machine.oil", NULL);
  self->pump = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, NULL);
  gtk_grid_attach (GTK_GRID (self), self->oil, 0, N_LINES + 2, 1, 1);
  gtk_grid_attach (GTK_GRID (self), GTK_WIDGET (self->pump), 1, N_LINES + 2, 3, 1);
}
