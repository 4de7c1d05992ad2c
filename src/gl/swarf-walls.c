#include "gl/swarf-walls.h"

#include <math.h>

typedef struct {
  float low_mm, high_mm;
} Range;

static Range measure_range (const SwarfSurface *surface, int x, int y, int reach) {
  Range range = { G_MAXFLOAT, -G_MAXFLOAT };

  for (int j = MAX (y - reach, 0); j <= y + reach && j < (int)surface->n_rows; j++)
    for (int i = MAX (x - reach, 0); i <= x + reach && i < (int)surface->n_columns; i++) {
      float height_mm = surface->heights_mm[(gsize)j * surface->n_columns + (gsize)i];
      range.low_mm = MIN (range.low_mm, height_mm);
      range.high_mm = MAX (range.high_mm, height_mm);
    }
  return range;
}

/* Two cells away a slope has risen twice as far as one cell away, but a wall hardly further. */
static float sharpen (const SwarfSurface *surface, int x, int y, float height_mm) {
  Range near = measure_range (surface, x, y, 1);

  if (height_mm == near.low_mm || height_mm == near.high_mm)
    return height_mm;

  Range far = measure_range (surface, x, y, 2);
  float foot_rise_mm = near.low_mm - far.low_mm, top_rise_mm = far.high_mm - near.high_mm;
  float above_mm = height_mm - near.low_mm, below_mm = near.high_mm - height_mm;

  if (above_mm + below_mm < 2.5F * (foot_rise_mm + top_rise_mm) + (float)surface->cell_mm[0])
    return height_mm;
  /* The faces on either side are carried on to the wall at their own slopes. */
  return above_mm < below_mm ? near.low_mm + MIN (above_mm, foot_rise_mm) : near.high_mm - MIN (below_mm, top_rise_mm);
}

void swarf_walls_sharpen (const SwarfSurface *surface, int tile_x, int tile_y, SwarfSurface *sheer) {
  int n_columns = (int)surface->n_columns, n_rows = (int)surface->n_rows;
  int end_x = MIN ((tile_x + 1) * SWARF_MESH_TILE_CELLS, n_columns);
  int end_y = MIN ((tile_y + 1) * SWARF_MESH_TILE_CELLS, n_rows);
  float cell_mm = (float)surface->cell_mm[0];

  for (int y = tile_y * SWARF_MESH_TILE_CELLS; y < end_y; y++) {
    const float *row = &surface->heights_mm[(gsize)y * surface->n_columns];
    const float *before = y > 0 ? row - n_columns : row, *after = y + 1 < n_rows ? row + n_columns : row;
    float *out = &sheer->heights_mm[(gsize)y * surface->n_columns];

    for (int x = tile_x * SWARF_MESH_TILE_CELLS; x < end_x; x++) {
      float left_mm = row[MAX (x - 1, 0)], right_mm = row[MIN (x + 1, n_columns - 1)];
      gboolean is_gentle = fabsf (right_mm - left_mm) + fabsf (after[x] - before[x]) < cell_mm;
      out[x] = is_gentle ? row[x] : sharpen (surface, x, y, row[x]);
    }
  }
}
