#include "ui/card/swarf-card-window.h"

#include <glib/gi18n-lib.h>

#include "devices/card/swarf-card-text.h"
#include "ui/card/swarf-input-panel.h"
#include "ui/card/swarf-task-panel.h"
#include "ui/card/swarf-traffic-view.h"
#include "ui/state/swarf-state-sign.h"
#include "ui/widgets/swarf-widgets.h"

struct _SwarfCardWindow {
  AdwWindow parent_instance;
  SwarfStateSign *state_sign;
  GtkLabel *identity, *abilities, *problem;
  GtkWidget *problem_bar, *reset_button, *raw_box, *send_button;
  GtkEditable *raw_entry;
  GtkStack *pages;
  SwarfTrafficView *traffic_view;
  SwarfTaskPanel *task_panel;
  SwarfInputPanel *input_panel;

  SwarfStation *station;
  char *last_line;
  char *refusal; /* The last warning or error, until the next request after the one numbered `refused_at`. */
  guint64 refused_at;
};

G_DEFINE_FINAL_TYPE (SwarfCardWindow, swarf_card_window, ADW_TYPE_WINDOW)

static void show_identity (SwarfCardWindow *self, const SwarfStatus *status) {
  g_autofree char *abilities = swarf_card_text_dup_abilities (status->device.abilities);
  const char *name = status->identity != NULL ? status->identity : status->device.name;
  gtk_label_set_text (self->identity, status->has_device ? name : "");
  g_autofree char *line = status->has_device ? g_strdup_printf (_ ("Abilities: %s"), abilities) : g_strdup ("");
  if (g_str_equal (line, gtk_label_get_text (self->abilities)))
    return;
  gtk_label_set_text (self->abilities, line);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->abilities), line);
}

/* The main window's notices and messages may be out of sight. */
static void show_problem (SwarfCardWindow *self, const SwarfStatus *status) {
  if (swarf_station_count_requests (self->station) != self->refused_at)
    g_clear_pointer (&self->refusal, g_free);
  const char *problem = swarf_station_get_problem (self->station);
  problem = problem != NULL ? problem : status->alarm != NULL ? status->alarm : self->refusal;
  gtk_widget_set_visible (self->problem_bar, problem != NULL);
  gtk_widget_set_visible (self->reset_button, status->alarm != NULL);
  swarf_widget_set_class (self->problem_bar, "danger", problem != self->refusal);
  swarf_widget_set_class (self->problem_bar, "waiting", problem == self->refusal);
  gtk_label_set_text (self->problem, problem);
}

static void refresh (SwarfCardWindow *self) {
  const SwarfStatus *status = swarf_station_get_status (self->station);
  swarf_state_sign_show_status (self->state_sign, status);
  show_identity (self, status);
  show_problem (self, status);
  gtk_widget_set_visible (self->raw_box,
                          status->has_device && swarf_device_info_find_task (&status->device, SWARF_TASK_SEND) != NULL);
  gtk_widget_set_sensitive (self->send_button, swarf_station_can_start_task (self->station, NULL));
  swarf_traffic_view_show (self->traffic_view, status->traffic);
  swarf_task_panel_show (self->task_panel, self->station);
  swarf_input_panel_show_status (self->input_panel, status);
}

static void keep_refusal (SwarfCardWindow *self, const char *text) {
  g_free (self->refusal);
  self->refusal = g_strdup (text);
  self->refused_at = swarf_station_count_requests (self->station);
}

static void on_message (SwarfCardWindow *self, const SwarfDiagnostic *message) {
  if (message->severity != SWARF_SEVERITY_INFO)
    keep_refusal (self, message->message);
}

static void on_send (SwarfCardWindow *self) {
  g_autofree char *line = g_strstrip (g_strdup (gtk_editable_get_text (self->raw_entry)));
  g_autoptr (GError) error = NULL;
  if (line[0] == '\0')
    return;
  if (!swarf_station_can_start_task (self->station, &error)) {
    keep_refusal (self, error->message);
    return;
  }
  g_autofree char *task = g_strjoin (" ", SWARF_TASK_SEND, line, NULL);
  gtk_widget_activate_action (GTK_WIDGET (self), "machine.card", "s", task);
  gtk_stack_set_visible_child (self->pages, GTK_WIDGET (self->task_panel));
  gtk_editable_set_text (self->raw_entry, "");
  g_free (self->last_line);
  self->last_line = g_steal_pointer (&line);
}

static gboolean on_key_pressed (SwarfCardWindow *self, guint keyval) {
  if (keyval != GDK_KEY_Up || self->last_line == NULL)
    return GDK_EVENT_PROPAGATE;
  gtk_editable_set_text (self->raw_entry, self->last_line);
  gtk_editable_set_position (self->raw_entry, -1);
  return GDK_EVENT_STOP;
}

/* Its children are gone from here on, while the station goes on. */
static void swarf_card_window_dispose (GObject *object) {
  SwarfCardWindow *self = SWARF_CARD_WINDOW (object);
  if (self->station != NULL)
    g_signal_handlers_disconnect_by_data (self->station, self);
  g_clear_object (&self->station);
  g_clear_pointer (&self->last_line, g_free);
  g_clear_pointer (&self->refusal, g_free);
  G_OBJECT_CLASS (swarf_card_window_parent_class)->dispose (object);
}

static void swarf_card_window_class_init (SwarfCardWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->dispose = swarf_card_window_dispose;
  const GType panels[] = { SWARF_TYPE_STATE_SIGN, SWARF_TYPE_TRAFFIC_VIEW, SWARF_TYPE_TASK_PANEL,
                           SWARF_TYPE_INPUT_PANEL };
  for (gsize i = 0; i < G_N_ELEMENTS (panels); i++)
    g_type_ensure (panels[i]);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("card/swarf-card-window.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfCardWindow, state_sign);
  gtk_widget_class_bind_template_child (widget_class, SwarfCardWindow, identity);
  gtk_widget_class_bind_template_child (widget_class, SwarfCardWindow, abilities);
  gtk_widget_class_bind_template_child (widget_class, SwarfCardWindow, problem);
  gtk_widget_class_bind_template_child (widget_class, SwarfCardWindow, problem_bar);
  gtk_widget_class_bind_template_child (widget_class, SwarfCardWindow, reset_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfCardWindow, raw_box);
  gtk_widget_class_bind_template_child (widget_class, SwarfCardWindow, send_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfCardWindow, raw_entry);
  gtk_widget_class_bind_template_child (widget_class, SwarfCardWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, SwarfCardWindow, traffic_view);
  gtk_widget_class_bind_template_child (widget_class, SwarfCardWindow, task_panel);
  gtk_widget_class_bind_template_child (widget_class, SwarfCardWindow, input_panel);
  gtk_widget_class_bind_template_callback (widget_class, on_send);
  gtk_widget_class_bind_template_callback (widget_class, on_key_pressed);
  /* Escape stops from every window. The keys that start motion are left out on purpose. */
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_w, GDK_CONTROL_MASK, "window.close", NULL);
}

static void swarf_card_window_init (SwarfCardWindow *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}

SwarfCardWindow *swarf_card_window_new (GtkWindow *parent, SwarfStation *station, SwarfMachineActions *actions) {
  SwarfCardWindow *self = g_object_new (SWARF_TYPE_CARD_WINDOW, NULL);
  swarf_window_put_beside (GTK_WINDOW (self), parent);
  self->station = g_object_ref (station);
  swarf_window_lend_machine_actions (GTK_WINDOW (self), G_ACTION_GROUP (actions));
  g_signal_connect_swapped (station, "changed", G_CALLBACK (refresh), self);
  g_signal_connect_swapped (station, "message", G_CALLBACK (on_message), self);
  refresh (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->raw_entry));
  return self;
}
