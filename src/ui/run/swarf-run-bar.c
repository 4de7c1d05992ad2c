#include "ui/run/swarf-run-bar.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "ui/widgets/swarf-widgets.h"

struct _SwarfRunBar {
  AdwBin parent_instance;
  GtkStack *start_stack;
  GtkLabel *progress_label, *time_label;
  GtkProgressBar *progress_bar;
};

G_DEFINE_FINAL_TYPE (SwarfRunBar, swarf_run_bar, ADW_TYPE_BIN)

static void show_progress (SwarfRunBar *self, const SwarfStatus *status, const SwarfPreview *preview, double time_s) {
  if (status->is_checking && !status->has_held_job)
    gtk_label_set_text (self->progress_label, _ ("Checking…"));
  else
    swarf_label_printf (self->progress_label, _ ("%.0f%%, line %u"), floor (100.0 * status->progress),
                        status->place.line);
  g_autofree char *elapsed = swarf_duration_to_string (floor (status->elapsed_s));
  if (status->feed_override <= 0.0) {
    gtk_label_set_text (self->time_label, _ ("The feed is at 0%"));
  } else if (status->rapid_override <= 0.0 && status->speed_mm_s == 0.0) {
    gtk_label_set_text (self->time_label, _ ("Rapids are at 0%"));
  } else if (isnan (time_s)) {
    swarf_label_printf (self->time_label, _ ("%s gone"), elapsed);
  } else {
    double estimate_s = swarf_status_get_estimate_s (status, preview, time_s);
    g_autofree char *left = swarf_duration_to_string (swarf_status_get_remaining_s (status, estimate_s));
    swarf_label_printf (self->time_label, _ ("%s gone, %s left"), elapsed, left);
  }
}

static void show_outcome (SwarfRunBar *self, const SwarfStatus *status) {
  if (status->outcome == SWARF_OUTCOME_FINISHED)
    gtk_label_set_text (self->progress_label, _ ("Finished"));
  else if (status->outcome == SWARF_OUTCOME_STOPPED)
    swarf_label_printf (self->progress_label, _ ("Stopped at line %u"), status->place.line);
  else
    swarf_label_printf (self->progress_label, _ ("Failed at line %u"), status->place.line);
  g_autofree char *elapsed = swarf_duration_to_string (floor (status->elapsed_s));
  swarf_label_printf (self->time_label, _ ("Ran for %s"), elapsed);
}

static void show_waiting (SwarfRunBar *self, const SwarfStatus *status, const SwarfPreview *preview, double time_s) {
  gboolean is_typed = status->is_mdi && status->outcome == SWARF_OUTCOME_NONE && status->state != SWARF_STATE_HOMING;
  gtk_label_set_text (self->progress_label, is_typed ? _ ("Under way") : _ ("Not started"));
  g_autofree char *estimate = !isnan (time_s) ? swarf_duration_to_string (time_s) : NULL;
  if (estimate != NULL && !is_typed)
    swarf_label_printf (self->time_label, _ ("Takes about %s"), estimate);
  else if (preview != NULL && !is_typed)
    gtk_label_set_text (self->time_label, _ ("Working out the time…"));
  else
    gtk_label_set_text (self->time_label, "");
}

void swarf_run_bar_show (SwarfRunBar *self, const SwarfStatus *status, gboolean is_this_job,
                         const SwarfPreview *preview, double time_s) {
  const char *start = status->state == SWARF_STATE_HOLDING || status->has_held_job ? "resume" : "run";
  if (g_strcmp0 (gtk_stack_get_visible_child_name (self->start_stack), start) != 0) {
    gtk_stack_set_visible_child_name (self->start_stack, start);
    swarf_widget_shield (self->start_stack);
  }
  /* In steps of about a pixel: each change costs a layout. */
  double fraction = is_this_job ? floor (500.0 * status->progress) / 500.0 : 0.0;
  if (fraction != gtk_progress_bar_get_fraction (self->progress_bar))
    gtk_progress_bar_set_fraction (self->progress_bar, fraction);
  if (!is_this_job)
    show_waiting (self, status, preview, time_s);
  else if (status->outcome == SWARF_OUTCOME_NONE)
    show_progress (self, status, preview, time_s);
  else
    show_outcome (self, status);
}

static void swarf_run_bar_class_init (SwarfRunBarClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("run/swarf-run-bar.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfRunBar, start_stack);
  gtk_widget_class_bind_template_child (widget_class, SwarfRunBar, progress_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfRunBar, time_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfRunBar, progress_bar);
}

static void swarf_run_bar_init (SwarfRunBar *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}
