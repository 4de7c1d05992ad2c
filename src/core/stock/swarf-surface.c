#include "core/stock/swarf-surface.h"

#include <math.h>

#define MAX_SIDE 4096.0

guint swarf_surface_count_cells (double size_mm, double cell_mm) {
  /* A size that is a whole number of cells must not get one more from rounding. */
  return (guint)MAX (ceil (size_mm / cell_mm - 1e-6), 1.0);
}

SwarfSurface *swarf_surface_new_sized (const SwarfBlank *blank, guint n_columns, guint n_rows) {
  SwarfSurface *self = g_atomic_rc_box_new (SwarfSurface);
  gboolean is_bar = blank->shape == SWARF_BLANK_BAR;
  double x_mm = blank->max_mm[0] - blank->min_mm[0], y_mm = blank->max_mm[1] - blank->min_mm[1];
  *self = (SwarfSurface){ *blank, n_columns, n_rows, { x_mm / n_columns, y_mm / n_rows } };
  if (is_bar)
    self->cell_mm[0] = self->cell_mm[1] = (blank->max_mm[2] - blank->min_mm[2]) / n_columns;
  self->heights_mm = g_new0 (float, (gsize)n_columns *n_rows);
  float height_mm = (float)(is_bar ? x_mm / 2.0 : blank->max_mm[2]);
  for (gsize i = 0; i < (gsize)n_columns * (is_bar ? 1 : n_rows); i++)
    self->heights_mm[i] = height_mm;
  return self;
}

static guint count_along (const SwarfBlank *blank, int axis, double cell_mm) {
  double size_mm = blank->max_mm[axis] - blank->min_mm[axis];
  return swarf_surface_count_cells (size_mm, MAX (cell_mm, size_mm / MAX_SIDE));
}

SwarfSurface *swarf_surface_new (const SwarfBlank *blank, double cell_mm) {
  if (blank->shape == SWARF_BLANK_BAR)
    return swarf_surface_new_sized (blank, count_along (blank, 2, cell_mm), 2);
  return swarf_surface_new_sized (blank, count_along (blank, 0, cell_mm), count_along (blank, 1, cell_mm));
}

SwarfSurface *swarf_surface_ref (SwarfSurface *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear (gpointer data) {
  g_free (((SwarfSurface *)data)->heights_mm);
}

void swarf_surface_unref (SwarfSurface *self) {
  g_atomic_rc_box_release_full (self, clear);
}

double swarf_surface_measure_removed_mm3 (const SwarfSurface *self) {
  double sum = 0.0;
  if (self->blank.shape == SWARF_BLANK_BAR) {
    double radius_mm = (float)((self->blank.max_mm[0] - self->blank.min_mm[0]) / 2.0);
    for (guint i = 0; i < self->n_columns; i++) {
      double outer_mm = self->heights_mm[i], inner_mm = self->heights_mm[self->n_columns + i];
      sum += radius_mm * radius_mm - outer_mm * outer_mm + inner_mm * inner_mm;
    }
    return sum * G_PI * self->cell_mm[0];
  }
  double top_mm = (float)self->blank.max_mm[2];
  for (gsize i = 0; i < (gsize)self->n_columns * self->n_rows; i++)
    sum += top_mm - self->heights_mm[i];
  return sum * self->cell_mm[0] * self->cell_mm[1];
}
