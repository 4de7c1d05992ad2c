/* How fine the stock can be. Only tiles that a tool touches take memory, so a thin groove in a large sheet gets cells
 * far finer than the sheet could have all over. */
#include "core/stock/swarf-material.h"

/* A wall can be half a cell out, so a slot is within 1/64 of its width. */
#define CELLS_ACROSS_CUT 64.0
#define CELLS_ALONG_BLANK 1024.0
#define COARSEST_WANTED_MM 0.1
#define FINEST_MM 0.002
#define MAX_TILES 131072.0
#define MAX_CUT_TILES 4096
#define MAX_ASKED_CUT_TILES 8192
/* In visits to cells. The least takes a moment, so a small job may as well have it. */
#define LEAST_WORK 1e6
#define MAX_WORK 1.5e9
#define MAX_SLICES 32768.0
#define SURFACE_SIDE 2048.0
#define SURFACE_CELLS (1.5 * 1024 * 1024)
#define ASKED_SURFACE_SIDE 4096.0
#define COARSENING 1.2

static double get_reach_mm (const SwarfBlank *blank, const SwarfStroke *stroke) {
  return swarf_cutter_get_reach_mm (&stroke->bit->cutter,
                                    blank->max_mm[2] - MIN (stroke->from_mm[2], stroke->to_mm[2]));
}

double swarf_material_estimate_work (const SwarfBlank *blank, const SwarfStroke *stroke, double cell_mm) {
  double dx = stroke->to_mm[0] - stroke->from_mm[0], dy = stroke->to_mm[1] - stroke->from_mm[1];
  if (blank->shape == SWARF_BLANK_BAR)
    return (fabs (stroke->to_mm[2] - stroke->from_mm[2]) + 10.0) / cell_mm;
  double width_mm = 2.0 * get_reach_mm (blank, stroke);
  double blank_mm2 = (blank->max_mm[0] - blank->min_mm[0]) * (blank->max_mm[1] - blank->min_mm[1]);
  return MIN (width_mm * (width_mm + sqrt (dx * dx + dy * dy)), blank_mm2) / (cell_mm * cell_mm);
}

/* The widest cut of each tool, and of those the narrowest. `work_mm2` is the work at a cell of 1 mm. */
static double find_narrowest_cut_mm (const SwarfRoute *route, double *work_mm2) {
  double narrowest_mm = INFINITY, widest_mm = INFINITY;
  const SwarfBit *bit = NULL;
  for (guint i = 1; i < route->preview->vertices->len; i++) {
    SwarfStroke stroke;
    if (!swarf_route_get_stroke (route, i, &stroke))
      continue;
    if (stroke.bit != bit) {
      narrowest_mm = MIN (narrowest_mm, widest_mm);
      widest_mm = 0.0;
      bit = stroke.bit;
    }
    widest_mm = MAX (widest_mm, 2.0 * get_reach_mm (&route->blank, &stroke));
    *work_mm2 += swarf_material_estimate_work (&route->blank, &stroke, 1.0);
  }
  return MIN (narrowest_mm, widest_mm);
}

static gboolean cuts_too_many_tiles (const SwarfRoute *route, double tile_mm, guint max_tiles) {
  const SwarfBlank *blank = &route->blank;
  double n_columns = ceil ((blank->max_mm[0] - blank->min_mm[0]) / tile_mm);
  double n_rows = ceil ((blank->max_mm[1] - blank->min_mm[1]) / tile_mm);
  if (n_columns * n_rows <= max_tiles || n_columns * n_rows > MAX_TILES)
    return n_columns * n_rows > MAX_TILES;
  g_autofree guint8 *is_cut = g_malloc0 ((gsize)(n_columns * n_rows));
  guint n_cut = 0;
  for (guint i = 1; i < route->preview->vertices->len && n_cut <= max_tiles; i++) {
    SwarfStroke stroke;
    SwarfSwath swath;
    if (!swarf_route_get_stroke (route, i, &stroke))
      continue;
    swarf_swath_init (&swath, &stroke.bit->cutter, stroke.from_mm, stroke.to_mm);
    double reach_mm = get_reach_mm (blank, &stroke) + tile_mm / 2.0, span_mm[2];
    double low = (MIN (stroke.from_mm[1], stroke.to_mm[1]) - reach_mm - blank->min_mm[1]) / tile_mm;
    double high = (MAX (stroke.from_mm[1], stroke.to_mm[1]) + reach_mm - blank->min_mm[1]) / tile_mm;
    for (int row = (int)CLAMP (low, 0.0, n_rows); row < n_rows && row <= high; row++) {
      if (!swarf_swath_find_span (&swath, reach_mm, blank->min_mm[1] + (row + 0.5) * tile_mm, span_mm))
        continue;
      double first = (span_mm[0] - blank->min_mm[0]) / tile_mm, last = (span_mm[1] - blank->min_mm[0]) / tile_mm;
      for (int column = (int)CLAMP (first, 0.0, n_columns); column < n_columns && column <= last; column++) {
        guint8 *tile = &is_cut[row * (int)n_columns + column];
        n_cut += !*tile;
        *tile = TRUE;
      }
    }
  }
  return n_cut > max_tiles;
}

double swarf_material_choose_cell_mm (const SwarfRoute *route, double wanted_mm, guint *n_merged) {
  const SwarfBlank *blank = &route->blank;
  gboolean is_asked = wanted_mm > 0.0;
  *n_merged = 1;
  if (blank->shape == SWARF_BLANK_BAR) {
    double length_mm = blank->max_mm[2] - blank->min_mm[2];
    return MAX (is_asked ? wanted_mm : 0.01, length_mm / MAX_SLICES);
  }

  double x_mm = blank->max_mm[0] - blank->min_mm[0], y_mm = blank->max_mm[1] - blank->min_mm[1];
  double side_mm = MAX (x_mm, y_mm), cell_mm = wanted_mm;
  if (!is_asked) {
    double work_mm2 = 0.0;
    cell_mm = find_narrowest_cut_mm (route, &work_mm2) / CELLS_ACROSS_CUT;
    cell_mm = MIN (cell_mm, MIN (side_mm / CELLS_ALONG_BLANK, COARSEST_WANTED_MM));
    cell_mm = work_mm2 > 0.0 ? MIN (cell_mm, sqrt (work_mm2 / LEAST_WORK)) : cell_mm;
    cell_mm = MAX (cell_mm, MIN (sqrt (work_mm2 / MAX_WORK), side_mm / (CELLS_ALONG_BLANK / 2.0)));
  }
  double shown_mm =
      is_asked ? side_mm / ASKED_SURFACE_SIDE : MAX (side_mm / SURFACE_SIDE, sqrt (x_mm * y_mm / SURFACE_CELLS));
  cell_mm = MAX (cell_mm, MAX (FINEST_MM, shown_mm / SWARF_TILE_CELLS));
  while (cuts_too_many_tiles (route, cell_mm * SWARF_TILE_CELLS, is_asked ? MAX_ASKED_CUT_TILES : MAX_CUT_TILES))
    cell_mm *= COARSENING;
  while (cell_mm * *n_merged < shown_mm && *n_merged < SWARF_TILE_CELLS)
    *n_merged *= 2;
  return cell_mm;
}
