#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"
#include "core/profile/swarf-motors.h"
#include "ui/settings/swarf-axis-tools.h"
#include "ui/settings/swarf-plot.h"

#define N_KINDS 2

typedef struct {
  SwarfAxisTool tool;
  SwarfPlot *plots[N_KINDS];
} Plots;

static void plot (const Plots *self, SwarfCorrectionKind kind, const SwarfCorrection *table) {
  const SwarfProfile *profile = swarf_draft_get_profile (self->tool.draft);
  SwarfAxis axis = self->tool.axis;
  SwarfAxis along = kind == SWARF_CORRECTION_PITCH ? axis : (SwarfAxis)swarf_motors_get_cross_axis (profile, (int)axis);
  double min = profile->axes[along].min, max = profile->axes[along].max;
  double along_factor = swarf_display_get_factor (profile, SWARF_UNIT_LENGTH, along);
  double values[SWARF_PLOT_N_VALUES];
  /* Translators: an axis, a unit and an axis. */
  g_autofree char *title =
      g_strdup_printf (_ ("Added to %c, in %s, over the travel of %c"), SWARF_AXIS_LETTERS[axis],
                       swarf_axis_tool_get_unit (&self->tool, SWARF_UNIT_LENGTH), SWARF_AXIS_LETTERS[along]);

  for (int i = 0; i < SWARF_PLOT_N_VALUES; i++)
    values[i] = swarf_correction_get (table, min + (max - min) * i / (SWARF_PLOT_N_VALUES - 1)) /
                swarf_display_get_factor (profile, SWARF_UNIT_LENGTH, axis);
  swarf_plot_show (self->plots[kind], title, min / along_factor, max / along_factor, values);
}

static void refresh (gpointer data) {
  const Plots *self = data;
  const SwarfProfile *profile = swarf_draft_get_profile (self->tool.draft);
  const SwarfAxisProfile *axis = &profile->axes[self->tool.axis];

  for (SwarfCorrectionKind kind = 0; kind < N_KINDS; kind++) {
    const char *file = kind == SWARF_CORRECTION_PITCH ? axis->pitch_file : axis->cross_file;
    g_autofree char *path = swarf_profile_resolve_path (profile, file);
    g_autoptr (GError) error = NULL;
    g_autoptr (SwarfCorrection) table = file[0] != '\0' ? swarf_correction_load (path, kind, &error) : NULL;
    swarf_plot_set_problem (self->plots[kind], error);
    if (table != NULL)
      plot (self, kind, table);
  }
}

GtkWidget *swarf_correction_plots_new (SwarfDraft *draft, SwarfAxis axis) {
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  Plots *self = swarf_axis_tool_new (sizeof *self, box, draft, axis, refresh);

  self->tool.ignores_machine = TRUE;
  for (int kind = 0; kind < N_KINDS; kind++) {
    self->plots[kind] = g_object_new (SWARF_TYPE_PLOT, NULL);
    gtk_box_append (box, GTK_WIDGET (self->plots[kind]));
  }
  return swarf_axis_tool_finish (&self->tool, "plots");
}
