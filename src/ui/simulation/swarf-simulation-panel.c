#include "ui/simulation/swarf-simulation-panel.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "ui/pages/swarf-pages.h"
#include "ui/simulation/swarf-simulation-details.h"
#include "ui/widgets/swarf-widgets.h"

#define MAX_TICKS 40
#define SPEEDS_PER_ROW 5

struct _SwarfSimulationPanel {
  GtkBox parent_instance;
  GtkWidget *banner, *controls;
  AdwBin *holder;
  GtkMenuButton *details_button, *speed_button;
  SwarfSimulationDetails *details;
  GtkLabel *details_label, *place_label, *time_label, *speed_label;
  GtkScale *scale;
  GtkButton *play_button;
  GtkGrid *speed_grid;

  SwarfSimulation *simulation;
  GArray *ticked; /* The milestones on the scale. */
};

G_DEFINE_FINAL_TYPE (SwarfSimulationPanel, swarf_simulation_panel, GTK_TYPE_BOX)

enum {
  PROP_VIEW = 1
};

/* ---- Showing ---- */

static void show_ticks (SwarfSimulationPanel *self, const SwarfSimulationState *state) {
  const SwarfTimeline *timeline = state->playhead.timeline;
  g_clear_pointer (&self->ticked, g_array_unref);
  self->ticked = g_array_ref (state->milestones);
  gtk_scale_clear_marks (self->scale);
  gtk_range_set_range (GTK_RANGE (self->scale), 0.0, timeline != NULL ? fmax (timeline->time_s, 1e-3) : 1.0);
  for (guint i = 0; timeline != NULL && i < self->ticked->len && self->ticked->len <= MAX_TICKS; i++)
    gtk_scale_add_mark (self->scale,
                        swarf_timeline_find_time_s (timeline, g_array_index (self->ticked, SwarfMilestone, i).vertex),
                        GTK_POS_BOTTOM, NULL);
}

static void show_time (SwarfSimulationPanel *self, const SwarfPlayhead *playhead) {
  gtk_widget_set_sensitive (GTK_WIDGET (self->scale), playhead->timeline != NULL);
  if (playhead->timeline == NULL) {
    gtk_label_set_text (self->time_label, _ ("Working out the time…"));
    return;
  }
  double whole_s = playhead->timeline->time_s;
  g_autofree char *now = swarf_duration_to_string (playhead->time_s < whole_s ? floor (playhead->time_s) : whole_s);
  g_autofree char *whole = swarf_duration_to_string (whole_s);
  swarf_label_printf (self->time_label, "%s / %s", now, whole);
  gtk_range_set_value (GTK_RANGE (self->scale), playhead->time_s);
}

static char *dup_doing (const SwarfSimulationState *state) {
  const SwarfPlayhead *playhead = &state->playhead;
  if (state->milestone >= 0) {
    int fitting = g_array_index (state->milestones, SwarfMilestone, state->milestone).fitting;
    return g_strdup_printf (_ ("Change to tool %u"),
                            g_array_index (playhead->timeline->fittings, SwarfFitting, fitting).tool);
  }
  const SwarfVertex *vertex = &g_array_index (playhead->preview->vertices, SwarfVertex, (guint)ceil (playhead->vertex));
  const char *doing = playhead->place.line != vertex->line ? _ ("Wait") : vertex->is_rapid ? _ ("Rapid") : _ ("Feed");
  guint tool = swarf_playhead_get_tool (playhead);
  return tool != 0 ? g_strdup_printf (_ ("%s with tool %u"), doing, tool) : g_strdup (doing);
}

static char *dup_place_text (const SwarfSimulationState *state, const SwarfDiagnostic *finding) {
  const SwarfPlayhead *playhead = &state->playhead;
  if (playhead->preview == NULL)
    return g_strdup (_ ("The program is still being checked"));
  if (finding != NULL)
    return swarf_document_describe (state->document, finding);
  if (swarf_inspector_get_outturn (state->inspector) == NULL && !swarf_inspector_is_cancelled (state->inspector))
    return g_strdup_printf (_ ("Cutting the stock… %d%%"),
                            (int)(100.0 * swarf_inspector_get_progress (state->inspector)));
  if (playhead->place.line == 0)
    return g_strdup (_ ("Before the first move"));
  g_autofree char *doing = dup_doing (state);
  return swarf_document_describe (state->document, &(SwarfDiagnostic){ .place = playhead->place, doing });
}

static void show_place (SwarfSimulationPanel *self, const SwarfSimulationState *state) {
  const GPtrArray *messages = swarf_inspector_get_messages (state->inspector);
  int index = state->milestone >= 0 ? g_array_index (state->milestones, SwarfMilestone, state->milestone).finding : -1;
  const SwarfDiagnostic *finding = index >= 0 ? messages->pdata[index] : NULL;
  g_autofree char *text = dup_place_text (state, finding);
  gtk_label_set_text (self->place_label, text);
  gtk_label_set_wrap (self->place_label, finding != NULL);
  gtk_label_set_lines (self->place_label, finding != NULL ? 3 : -1);
  swarf_widget_set_class (self->place_label, "error", finding != NULL);
  swarf_widget_set_class (self->details_button, "has-findings", messages->len > 0);
  if (messages->len > 0)
    swarf_label_printf (self->details_label, g_dngettext (GETTEXT_PACKAGE, "%u Finding", "%u Findings", messages->len),
                        messages->len);
  else
    gtk_label_set_text (self->details_label, _ ("Details"));
}

/* A key may have opened it from another page, or with the editor in the view's place. */
static void reveal (SwarfSimulationPanel *self) {
  GtkWidget *pages = gtk_widget_get_ancestor (GTK_WIDGET (self), GTK_TYPE_STACK);
  gtk_stack_set_visible_child_name (GTK_STACK (pages), SWARF_PAGE_JOB);
  if (!gtk_widget_get_visible (GTK_WIDGET (self)))
    gtk_widget_activate_action (GTK_WIDGET (self), "edit.wide", NULL);
}

static void show (SwarfSimulationPanel *self) {
  const SwarfSimulationState *state = swarf_simulation_get_state (self->simulation);
  if (state->is_open && !gtk_widget_get_visible (self->banner))
    reveal (self);
  if (!state->is_open && gtk_widget_get_visible (self->banner)) {
    gtk_menu_button_popdown (self->details_button);
    gtk_menu_button_popdown (self->speed_button);
    g_clear_pointer (&self->ticked, g_array_unref);
  }
  gtk_widget_set_visible (self->banner, state->is_open);
  gtk_widget_set_visible (self->controls, state->is_open);
  swarf_widget_set_class (self, "open", state->is_open);
  if (!state->is_open)
    return;
  if (state->milestones != self->ticked)
    show_ticks (self, state);
  show_time (self, &state->playhead);
  show_place (self, state);
  swarf_label_printf (self->speed_label, "%u×", state->speed);
  const char *label = state->is_playing ? C_ ("simulation, not the machine", "Pause") : _ ("Play");
  if (g_strcmp0 (gtk_button_get_label (self->play_button), label) != 0)
    gtk_button_set_label (self->play_button, label);
  swarf_simulation_details_show (self->details, state);
}

/* ---- Input ---- */

static gboolean on_scrubbed (SwarfSimulationPanel *self, GtkScrollType scroll, double time_s) {
  gtk_widget_activate_action (GTK_WIDGET (self), "simulation.seek", "d", time_s);
  return GDK_EVENT_STOP;
}

static void on_details (GtkWidget *widget, const char *action, GVariant *page) {
  SwarfSimulationPanel *self = SWARF_SIMULATION_PANEL (widget);
  if (!gtk_widget_get_visible (self->banner))
    gtk_widget_activate_action (widget, "simulation.toggle", NULL);
  reveal (self);
  if (gtk_widget_get_mapped (self->banner))
    swarf_simulation_details_open (self->details, g_variant_get_string (page, NULL));
}

/* ---- Life ---- */

void swarf_simulation_panel_attach (SwarfSimulationPanel *self, SwarfStation *station, SwarfDocument *document,
                                    SwarfMachineActions *actions) {
  self->simulation =
      swarf_simulation_new (station, document, actions, SWARF_TOOLPATH_VIEW (adw_bin_get_child (self->holder)));
  gtk_widget_insert_action_group (GTK_WIDGET (gtk_widget_get_root (GTK_WIDGET (self))), "simulation",
                                  G_ACTION_GROUP (self->simulation));
  g_signal_connect_object (self->simulation, "changed", G_CALLBACK (show), self, G_CONNECT_SWAPPED);
}

SwarfSimulation *swarf_simulation_panel_get_simulation (SwarfSimulationPanel *self) {
  return self->simulation;
}

/* The window outlives the panel, and the actions must not. */
static void swarf_simulation_panel_unroot (GtkWidget *widget) {
  gtk_widget_insert_action_group (GTK_WIDGET (gtk_widget_get_root (widget)), "simulation", NULL);
  GTK_WIDGET_CLASS (swarf_simulation_panel_parent_class)->unroot (widget);
}

static void swarf_simulation_panel_dispose (GObject *object) {
  SwarfSimulationPanel *self = SWARF_SIMULATION_PANEL (object);
  if (self->simulation != NULL)
    g_object_run_dispose (G_OBJECT (self->simulation));
  g_clear_object (&self->simulation);
  g_clear_pointer (&self->ticked, g_array_unref);
  G_OBJECT_CLASS (swarf_simulation_panel_parent_class)->dispose (object);
}

static void swarf_simulation_panel_set_property (GObject *object, guint id, const GValue *value, GParamSpec *property) {
  if (id == PROP_VIEW)
    adw_bin_set_child (SWARF_SIMULATION_PANEL (object)->holder, g_value_get_object (value));
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, property);
}

static void swarf_simulation_panel_class_init (SwarfSimulationPanelClass *klass) {
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  object_class->set_property = swarf_simulation_panel_set_property;
  object_class->dispose = swarf_simulation_panel_dispose;
  widget_class->unroot = swarf_simulation_panel_unroot;
  g_object_class_install_property (
      object_class, PROP_VIEW,
      g_param_spec_object ("view", NULL, NULL, SWARF_TYPE_TOOLPATH_VIEW, G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS));
  gtk_widget_class_install_action (widget_class, "simulation-panel.details", "s", on_details);

  g_type_ensure (SWARF_TYPE_SIMULATION_DETAILS);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("simulation/swarf-simulation-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationPanel, banner);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationPanel, controls);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationPanel, holder);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationPanel, details_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationPanel, speed_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationPanel, details);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationPanel, details_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationPanel, place_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationPanel, time_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationPanel, speed_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationPanel, scale);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationPanel, play_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationPanel, speed_grid);
  gtk_widget_class_bind_template_callback (widget_class, on_scrubbed);
}

static void swarf_simulation_panel_init (SwarfSimulationPanel *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  for (int i = 0; i < SWARF_N_SIMULATION_SPEEDS; i++) {
    g_autofree char *label = g_strdup_printf ("%u×", swarf_simulation_speeds[i]);
    GtkWidget *button = gtk_toggle_button_new_with_label (label);
    gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "i", swarf_simulation_speeds[i]);
    gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "simulation.speed");
    g_signal_connect_object (button, "clicked", G_CALLBACK (gtk_menu_button_popdown), self->speed_button,
                             G_CONNECT_SWAPPED);
    gtk_grid_attach (self->speed_grid, button, i % SPEEDS_PER_ROW, i / SPEEDS_PER_ROW, 1, 1);
  }
}
