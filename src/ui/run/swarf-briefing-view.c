#include "ui/run/swarf-briefing-view.h"

#include <glib/gi18n-lib.h>

#include "ui/widgets/swarf-widgets.h"

enum {
  COLUMN_SUBJECT,
  COLUMN_MACHINE,
  COLUMN_SIGN,
  COLUMN_JOB,
  N_COLUMNS
};

struct _SwarfBriefingView {
  AdwBin parent_instance;
  GtkGrid *table;
  GtkLabel *steps, *warnings, *verdict;
  GtkWidget *steps_heading, *warning_box, *verdict_box, *zeros_button, *tool_button;
  GtkWidget *busy_sign; /* No spinner, whose frames would take time from the work that it stands for. */
};

G_DEFINE_FINAL_TYPE (SwarfBriefingView, swarf_briefing_view, ADW_TYPE_BIN)

/* The first row has the headings. */
static void show_comparison (SwarfBriefingView *self, int row, const SwarfComparison *comparison) {
  const char *const texts[N_COLUMNS] = { comparison->label, comparison->shown_machine, comparison->differs ? "≠" : "=",
                                         comparison->shown_job };
  for (int column = 0; column < N_COLUMNS; column++) {
    GtkWidget *cell = gtk_grid_get_child_at (self->table, column, row + 1);
    gtk_label_set_text (GTK_LABEL (cell), texts[column]);
    swarf_widget_set_class (cell, "differs", comparison->differs);
  }
}

static void show_lines (GtkLabel *label, const GPtrArray *lines, gboolean are_numbered) {
  g_autoptr (GString) text = g_string_new (NULL);
  for (guint i = 0; lines != NULL && i < lines->len; i++) {
    if (i > 0)
      g_string_append_c (text, '\n');
    if (are_numbered)
      g_string_append_printf (text, "%u.\t", i + 1);
    g_string_append (text, lines->pdata[i]);
  }
  gtk_label_set_text (label, text->str);
}

static void show_verdict (SwarfBriefingView *self, SwarfRestarter *restarter, const SwarfBriefing *briefing) {
  g_autoptr (GError) error = NULL;
  gboolean is_busy = swarf_restarter_is_busy (restarter);
  gboolean can_start = swarf_restarter_can_start (restarter, &error);
  gboolean needs_tool = briefing != NULL && briefing->needs_tool;
  const SwarfDiagnostic *fault = briefing != NULL ? briefing->fault : NULL;
  if (is_busy)
    gtk_label_set_text (self->verdict, _ ("Rehearsing the lines before. Nothing moves."));
  else if (can_start)
    gtk_label_set_text (self->verdict,
                        _ ("Make sure that this way is clear of the work and the clamps, then press Start."));
  else if (fault != NULL && fault->place.line != 0 && fault->place.line != briefing->restart.line)
    swarf_label_printf (self->verdict, _ ("Line %u: %s"), fault->place.line, fault->message);
  else
    gtk_label_set_text (self->verdict, fault != NULL ? fault->message : error->message);
  swarf_widget_choose_class (self->verdict_box, (const char *const[]){ "calm", "waiting", "danger", NULL },
                             briefing == NULL || can_start ? "calm"
                             : needs_tool                  ? "waiting"
                                                           : "danger");
  gtk_widget_set_visible (self->busy_sign, is_busy);
  gtk_widget_set_visible (self->tool_button, needs_tool);
}

void swarf_briefing_view_show (SwarfBriefingView *self, SwarfRestarter *restarter) {
  const SwarfBriefing *briefing = swarf_restarter_get_briefing (restarter, NULL);
  gboolean has_arrived = briefing != NULL && briefing->has_arrived;
  gboolean has_steps = has_arrived && briefing->fault == NULL && briefing->steps->len > 0;
  gtk_widget_set_visible (GTK_WIDGET (self->table), has_arrived);
  for (int row = 0; has_arrived && row < SWARF_N_SUBJECTS; row++)
    show_comparison (self, row, &briefing->comparisons[row]);
  gtk_widget_set_visible (self->steps_heading, has_steps);
  show_lines (self->steps, has_steps ? briefing->shown_steps : NULL, TRUE);
  show_lines (self->warnings, briefing != NULL ? briefing->shown_warnings : NULL, FALSE);
  gtk_widget_set_visible (self->warning_box, briefing != NULL && briefing->warnings->len > 0);
  gtk_widget_set_visible (self->zeros_button, briefing != NULL && briefing->zero_has_moved);
  show_verdict (self, restarter, briefing);
}

static void swarf_briefing_view_class_init (SwarfBriefingViewClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("run/swarf-briefing-view.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfBriefingView, table);
  gtk_widget_class_bind_template_child (widget_class, SwarfBriefingView, steps);
  gtk_widget_class_bind_template_child (widget_class, SwarfBriefingView, warnings);
  gtk_widget_class_bind_template_child (widget_class, SwarfBriefingView, verdict);
  gtk_widget_class_bind_template_child (widget_class, SwarfBriefingView, steps_heading);
  gtk_widget_class_bind_template_child (widget_class, SwarfBriefingView, warning_box);
  gtk_widget_class_bind_template_child (widget_class, SwarfBriefingView, verdict_box);
  gtk_widget_class_bind_template_child (widget_class, SwarfBriefingView, zeros_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfBriefingView, tool_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfBriefingView, busy_sign);
}

static void swarf_briefing_view_init (SwarfBriefingView *self) {
  const char *const headings[N_COLUMNS] = { "", _ ("The machine now"), "", _ ("The job before this line") };
  gtk_widget_init_template (GTK_WIDGET (self));
  for (int row = 0; row <= SWARF_N_SUBJECTS; row++)
    for (int column = 0; column < N_COLUMNS; column++) {
      gboolean is_value = column == COLUMN_MACHINE || column == COLUMN_JOB;
      GtkWidget *cell = g_object_new (GTK_TYPE_LABEL, "label", row == 0 ? headings[column] : "", "xalign", 0.0,
                                      "hexpand", is_value, "wrap", is_value, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                      "max-width-chars", is_value ? 1 : -1, NULL);
      gtk_widget_add_css_class (cell, row == 0 || column == COLUMN_SUBJECT ? "caption-line" : "numeric");
      gtk_grid_attach (self->table, cell, column, row, 1, 1);
    }
}
