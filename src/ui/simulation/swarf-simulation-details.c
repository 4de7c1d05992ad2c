#include "ui/simulation/swarf-simulation-details.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"
#include "ui/simulation/swarf-stock-form.h"
#include "ui/widgets/swarf-widgets.h"

#define MAX_TOOL_ROWS 200

struct _SwarfSimulationDetails {
  GtkPopover parent_instance;
  GtkStack *stack;
  GtkWidget *switcher, *cancel_button, *cut_button;
  GtkLabel *summary, *assumptions;
  GtkListBox *findings;
  SwarfStockForm *stock_form;
  GtkGrid *tools;

  const SwarfSimulationState *state;
  GArray *listed; /* The milestones, which are replaced whenever the findings or the timeline are. */
};

G_DEFINE_FINAL_TYPE (SwarfSimulationDetails, swarf_simulation_details, GTK_TYPE_POPOVER)

/* ---- Findings ---- */

static char *dup_summary (SwarfInspector *inspector) {
  const SwarfOutturn *outturn = swarf_inspector_get_outturn (inspector);
  if (swarf_inspector_is_cancelled (inspector))
    return g_strdup (_ ("The stock has not been cut, so no crash can be found"));
  if (outturn == NULL)
    return g_strdup_printf (_ ("Cutting the stock… %d%%"), (int)(100.0 * swarf_inspector_get_progress (inspector)));
  if (outturn->problem != NULL)
    return g_strdup (outturn->problem);
  return g_strdup (swarf_inspector_get_messages (inspector)->len > 0 ? _ ("Choose a finding to go to it")
                                                                     : _ ("No crash was found"));
}

static void list_findings (SwarfSimulationDetails *self) {
  const GPtrArray *messages = swarf_inspector_get_messages (self->state->inspector);
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index (self->findings, 0)) != NULL;)
    gtk_list_box_remove (self->findings, GTK_WIDGET (row));
  for (guint i = 0; i < messages->len; i++) {
    g_autofree char *text = swarf_document_describe (self->state->document, messages->pdata[i]);
    gtk_list_box_append (self->findings, g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                                       "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 1, NULL));
  }
  gtk_widget_set_visible (GTK_WIDGET (self->findings), messages->len > 0);
}

static void list_assumptions (SwarfSimulationDetails *self) {
  const SwarfOutturn *outturn = swarf_inspector_get_outturn (self->state->inspector);
  g_autoptr (GString) text = g_string_new (NULL);
  for (guint i = 0; outturn != NULL && i < outturn->assumptions->len; i++) {
    g_autofree char *line = swarf_document_describe (self->state->document, outturn->assumptions->pdata[i]);
    g_string_append_printf (text, "%s\n• %s", i == 0 ? _ ("What was assumed:") : "", line);
  }
  gtk_label_set_text (self->assumptions, text->str);
}

static void on_finding_activated (SwarfSimulationDetails *self, GtkListBoxRow *row) {
  gtk_popover_popdown (GTK_POPOVER (self));
  gtk_widget_activate_action (GTK_WIDGET (self), "simulation.finding", "i", gtk_list_box_row_get_index (row));
}

/* ---- Tools ---- */

/* `cells` ends in NULL. */
static void add_row (SwarfSimulationDetails *self, int row, const char *css_class, const char *const *cells) {
  for (int i = 0; cells[i] != NULL; i++) {
    GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", cells[i], "xalign", i == 0 ? 0.0 : 1.0, NULL);
    if (i == 0)
      g_object_set (label, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL);
    gtk_widget_add_css_class (label, css_class);
    gtk_grid_attach (self->tools, label, i, row, 1, 1);
  }
}

static char *dup_length (const SwarfProfile *profile, double length_mm) {
  double factor = swarf_display_get_factor (profile, SWARF_UNIT_LENGTH, SWARF_AXIS_X);
  return g_strdup_printf ("%s %s", swarf_number_fixed (length_mm / factor, factor > 1.0 ? 1 : 0).text,
                          swarf_display_get_unit (profile, SWARF_UNIT_LENGTH, SWARF_AXIS_X));
}

static void add_use (SwarfSimulationDetails *self, int row, const char *css_class, const char *name,
                     const SwarfToolUse *use) {
  const SwarfProfile *profile = swarf_station_get_status (self->state->station)->profile;
  g_autofree char *time = swarf_duration_to_string (use->time_s);
  g_autofree char *feed_time = swarf_duration_to_string (use->feed_time_s);
  g_autofree char *feeds = dup_length (profile, use->feed_length_mm);
  g_autofree char *rapids = dup_length (profile, use->rapid_length_mm);
  add_row (self, row, css_class, (const char *const[]){ name, time, feed_time, feeds, rapids, NULL });
}

static char *dup_tool_name (const SwarfToolTable *tools, guint number) {
  const SwarfTool *tool = swarf_tool_table_find (tools, number);
  if (number == 0)
    return g_strdup (_ ("No tool named"));
  return g_strdup_printf ("T%u %s", number, tool != NULL && tool->description != NULL ? tool->description : "");
}

static void list_tools (SwarfSimulationDetails *self) {
  const SwarfStatus *status = swarf_station_get_status (self->state->station);
  const SwarfTimeline *timeline = self->state->playhead.timeline;
  for (GtkWidget *cell; (cell = gtk_widget_get_first_child (GTK_WIDGET (self->tools))) != NULL;)
    gtk_grid_remove (self->tools, cell);
  if (timeline == NULL) {
    add_row (self, 0, "dim-label", (const char *const[]){ _ ("Working out the time…"), NULL });
    return;
  }
  add_row (self, 0, "dim-label",
           (const char *const[]){ _ ("Tool"), _ ("Time"), _ ("In feeds"), _ ("Feeds"), _ ("Rapids"), NULL });
  SwarfToolUse sum = { .time_s = timeline->time_s };
  for (guint i = 0; i < timeline->uses->len; i++) {
    const SwarfToolUse *use = &g_array_index (timeline->uses, SwarfToolUse, i);
    g_autofree char *name = dup_tool_name (&status->work->tools, use->tool);
    if (i < MAX_TOOL_ROWS)
      add_use (self, (int)i + 1, "numeric", name, use);
    sum.feed_time_s += use->feed_time_s;
    sum.feed_length_mm += use->feed_length_mm;
    sum.rapid_length_mm += use->rapid_length_mm;
  }
  add_use (self, (int)MIN (timeline->uses->len, MAX_TOOL_ROWS) + 1, "heading", _ ("Whole job"), &sum);
}

/* ---- Life ---- */

static void refresh (SwarfSimulationDetails *self) {
  SwarfInspector *inspector = self->state->inspector;
  gboolean is_cancelled = swarf_inspector_is_cancelled (inspector);
  g_autofree char *summary = dup_summary (inspector);
  gtk_label_set_text (self->summary, summary);
  gtk_widget_set_visible (self->cancel_button, !is_cancelled && swarf_inspector_get_outturn (inspector) == NULL);
  gtk_widget_set_visible (self->cut_button, is_cancelled);
  swarf_stock_form_show (self->stock_form, self->state);
  if (self->listed == self->state->milestones)
    return;
  g_clear_pointer (&self->listed, g_array_unref);
  self->listed = g_array_ref (self->state->milestones);
  list_findings (self);
  list_assumptions (self);
  list_tools (self);
}

void swarf_simulation_details_show (SwarfSimulationDetails *self, const SwarfSimulationState *state) {
  self->state = state;
  if (gtk_widget_get_visible (GTK_WIDGET (self)))
    refresh (self);
}

void swarf_simulation_details_open (SwarfSimulationDetails *self, const char *page) {
  if (gtk_stack_get_child_by_name (self->stack, page) == NULL)
    return;
  gtk_stack_set_visible_child_name (self->stack, page);
  swarf_popover_open (GTK_POPOVER (self), self->switcher);
  gtk_widget_child_focus (gtk_stack_get_visible_child (self->stack), GTK_DIR_TAB_FORWARD);
}

static void swarf_simulation_details_show_widget (GtkWidget *widget) {
  SwarfSimulationDetails *self = SWARF_SIMULATION_DETAILS (widget);
  if (self->state != NULL)
    refresh (self);
  GTK_WIDGET_CLASS (swarf_simulation_details_parent_class)->show (widget);
}

static void swarf_simulation_details_finalize (GObject *object) {
  g_clear_pointer (&SWARF_SIMULATION_DETAILS (object)->listed, g_array_unref);
  G_OBJECT_CLASS (swarf_simulation_details_parent_class)->finalize (object);
}

static void swarf_simulation_details_class_init (SwarfSimulationDetailsClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = swarf_simulation_details_finalize;
  widget_class->show = swarf_simulation_details_show_widget;
  g_type_ensure (SWARF_TYPE_STOCK_FORM);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("simulation/swarf-simulation-details.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationDetails, stack);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationDetails, switcher);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationDetails, cancel_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationDetails, cut_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationDetails, summary);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationDetails, assumptions);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationDetails, findings);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationDetails, stock_form);
  gtk_widget_class_bind_template_child (widget_class, SwarfSimulationDetails, tools);
  gtk_widget_class_bind_template_callback (widget_class, on_finding_activated);
}

static void swarf_simulation_details_init (SwarfSimulationDetails *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}
