/* swarf-surface.h: the shape of the stock at one moment. Immutable and counted, so any thread may hold one. */
#pragma once

#include "core/stock/swarf-blank.h"

typedef struct {
  SwarfBlank blank;
  /* A box has a column of material in each cell: cell (i, j) is at [j * n_columns + i], and its middle is at
   * min + ((i, j) + 0.5) * cell_mm. A height of the blank's least Z is a hole right through.
   * A bar has a ring in each of `n_columns` slices from its least Z: row 0 is the outer radius, row 1 the inner. */
  guint n_columns, n_rows;
  double cell_mm[2];
  float *heights_mm;
} SwarfSurface;

/* Of the uncut blank, with cells of about that size. */
SwarfSurface *swarf_surface_new (const SwarfBlank *blank, double cell_mm);
SwarfSurface *swarf_surface_new_sized (const SwarfBlank *blank, guint n_columns, guint n_rows);
/* How many cells of at most that size make up a length. */
guint swarf_surface_count_cells (double size_mm, double cell_mm);
SwarfSurface *swarf_surface_ref (SwarfSurface *self);
void swarf_surface_unref (SwarfSurface *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfSurface, swarf_surface_unref)

double swarf_surface_measure_removed_mm3 (const SwarfSurface *self);
/* A closed solid in binary STL, in mm from `origin`. Replaces the file atomically. */
gboolean swarf_surface_save_stl (const SwarfSurface *self, const SwarfPoint *origin, const char *path,
                                 GCancellable *cancellable, GError **error);
