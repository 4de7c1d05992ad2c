#include "gl/swarf-walls.h"

#include <math.h>

#define FLOOR_CELLS 3

typedef struct {
  float low_mm, high_mm;
} Range;

static inline float get_height_mm (const SwarfSurface *surface, int x, int y) {
  gsize row = (gsize)CLAMP (y, 0, (int)surface->n_rows - 1) * surface->n_columns;
  return surface->heights_mm[row + (gsize)CLAMP (x, 0, (int)surface->n_columns - 1)];
}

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

/* Else it is a groove too fine to have walls, whose other flank is already rising. */
static gboolean has_floor (const SwarfSurface *surface, int x, int y, const Range *near) {
  float fall_x_mm = 0.0F, fall_y_mm = 0.0F;

  for (int side = -1; side <= 1; side++) {
    fall_x_mm += get_height_mm (surface, x - 1, y + side) - get_height_mm (surface, x + 1, y + side);
    fall_y_mm += get_height_mm (surface, x + side, y - 1) - get_height_mm (surface, x + side, y + 1);
  }

  float fall_mm = fmaxf (hypotf (fall_x_mm, fall_y_mm), SWARF_SAME_HEIGHT_MM);
  for (int n_steps = 2; n_steps <= FLOOR_CELLS; n_steps++)
    if (get_height_mm (surface, x + (int)lroundf ((float)n_steps * fall_x_mm / fall_mm),
                       y + (int)lroundf ((float)n_steps * fall_y_mm / fall_mm)) >
        near->low_mm + (near->high_mm - near->low_mm) / 4.0F)
      return FALSE;
  return TRUE;
}

/* Two cells away a slope has risen twice as far as one cell away, but a wall hardly further. */
static float sharpen (const SwarfSurface *surface, int x, int y, float height_mm) {
  Range near = measure_range (surface, x, y, 1);

  if (height_mm == near.low_mm || height_mm == near.high_mm)
    return height_mm;

  Range far = measure_range (surface, x, y, 2);
  float foot_rise_mm = near.low_mm - far.low_mm, top_rise_mm = far.high_mm - near.high_mm;
  float above_mm = height_mm - near.low_mm, below_mm = near.high_mm - height_mm;

  if (above_mm + below_mm < 2.5F * (foot_rise_mm + top_rise_mm) + SWARF_LEAST_WALL_CELLS * (float)surface->cell_mm[0] ||
      !has_floor (surface, x, y, &near))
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
