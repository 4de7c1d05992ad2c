#include <glib/gi18n-lib.h>

#include "core/profile/swarf-spindle-speed.h"
#include "ui/settings/swarf-axis-tools.h"
#include "ui/settings/swarf-plot.h"

typedef struct {
  SwarfAxisTool tool;
  SwarfPlot *plot;
} Curve;

static void refresh (gpointer data) {
  const Curve *self = data;
  g_autoptr (SwarfProfile) profile = swarf_profile_copy (swarf_draft_get_profile (self->tool.draft));
  g_autofree char *path = swarf_profile_resolve_path (profile, profile->spindle.table_file);
  g_autoptr (GError) error = NULL;
  double values[SWARF_PLOT_N_VALUES];

  g_clear_pointer (&profile->spindle.table, g_array_unref);
  if (profile->spindle.table_file[0] != '\0')
    profile->spindle.table = swarf_speed_table_load (path, profile->spindle_max_rpm, &error);
  swarf_plot_set_problem (self->plot, error);
  if (profile->spindle.table == NULL)
    return;
  for (int i = 0; i < SWARF_PLOT_N_VALUES; i++)
    values[i] = swarf_spindle_get_pwm_percent (profile, profile->spindle_max_rpm * i / (SWARF_PLOT_N_VALUES - 1));
  swarf_plot_show (self->plot, _ ("PWM in percent, over the speed in rpm"), 0.0, profile->spindle_max_rpm, values);
}

GtkWidget *swarf_spindle_plot_new (SwarfDraft *draft, SwarfAxis axis) {
  SwarfPlot *plot = g_object_new (SWARF_TYPE_PLOT, NULL);
  Curve *self = swarf_axis_tool_new (sizeof *self, plot, draft, axis, refresh);

  self->tool.ignores_machine = TRUE;
  self->plot = plot;
  return swarf_axis_tool_finish (&self->tool, "spindle-plot");
}
