#include "core/stock/swarf-trial.h"

#include <math.h>

SwarfTrial *swarf_trial_new (const char *program, const char *tools, const char *settings) {
  SwarfTrial *self = g_new0 (SwarfTrial, 1);
  g_autofree char *text = g_strconcat (program, "\nM2\n", NULL);
  self->job =
      (SwarfJob){ swarf_source_new ("job.nc", text), swarf_test_profile_new (settings), swarf_work_state_new () };
  g_assert_true (swarf_tool_table_parse (&self->job.work->tools, tools != NULL ? tools : "", "tool.tbl", NULL));
  self->preview = swarf_preview_new (&self->job, SWARF_PREVIEW_GEOMETRY, NULL);
  if (!self->preview->ok)
    g_error ("%s", swarf_diagnostic_to_string (self->preview->diagnostics->pdata[self->preview->diagnostics->len - 1]));
  return self;
}

void swarf_trial_free (SwarfTrial *self) {
  g_clear_pointer (&self->stock, swarf_stock_free);
  swarf_preview_unref (self->preview);
  swarf_job_clear (&self->job);
  g_free (self);
}

void swarf_trial_cut (SwarfTrial *self, const double *corners_mm, double cell_mm) {
  if (corners_mm != NULL) {
    self->blank = (SwarfBlank){ self->job.profile->is_lathe ? SWARF_BLANK_BAR : SWARF_BLANK_BOX };
    memcpy (self->blank.min_mm, corners_mm, sizeof self->blank.min_mm);
    memcpy (self->blank.max_mm, corners_mm + 3, sizeof self->blank.max_mm);
  } else {
    g_assert_true (swarf_blank_find (&self->blank, &self->job, self->preview, NULL));
  }
  g_clear_pointer (&self->stock, swarf_stock_free);
  self->stock = swarf_stock_new (&self->blank, self->preview, self->job.profile, cell_mm);
  g_assert_true (swarf_stock_seek (self->stock, INFINITY, NULL));
}

double swarf_trial_measure_mm3 (SwarfTrial *self) {
  g_autoptr (SwarfSurface) surface = swarf_stock_dup_surface (self->stock);
  return swarf_surface_measure_removed_mm3 (surface);
}

char *swarf_trial_dup_findings (SwarfTrial *self) {
  g_autoptr (GArray) findings = swarf_stock_dup_findings (self->stock);
  GString *text = g_string_new (NULL);
  for (guint i = 0; i < findings->len; i++) {
    const SwarfFinding *finding = &g_array_index (findings, SwarfFinding, i);
    g_string_append_printf (text, "%s:%u ", swarf_finding_kind_to_string (finding->kind), finding->place.line);
  }
  return g_strchomp (g_string_free (text, FALSE));
}

char *swarf_trial_dup_assumptions (SwarfTrial *self) {
  g_autoptr (GPtrArray) assumptions = swarf_stock_dup_assumptions (self->stock);
  GString *text = g_string_new (NULL);
  for (guint i = 0; i < assumptions->len; i++)
    g_string_append_printf (text, "%s\n", ((SwarfDiagnostic *)assumptions->pdata[i])->message);
  return g_string_free (text, FALSE);
}
