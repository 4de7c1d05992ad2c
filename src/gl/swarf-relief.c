#include "gl/swarf-relief.h"

#include <math.h>

/* A cell is sheltered as far as it lies below the mean of its surroundings, which is found at the corners of blocks. */
#define BLOCK_CELLS 8
#define N_CORNERS (SWARF_MESH_TILE_CELLS / BLOCK_CELLS + 1)
#define N_MEANS (N_CORNERS + 2)
#define MEAN_STEP_CELLS 2
/* The depth below that mean at which the shelter is a half. */
#define HALF_SHELTER_CELLS 7.0F

static inline int clamp_index (int index, guint count) {
  return CLAMP (index, 0, (int)count - 1);
}

static inline const float *get_row (const SwarfSurface *surface, int y) {
  return surface->heights_mm + (gsize)clamp_index (y, surface->n_rows) * surface->n_columns;
}

static float measure_mean_mm (const SwarfSurface *surface, int middle_x, int middle_y) {
  float sum_mm = 0.0F;

  for (int y = middle_y - BLOCK_CELLS / 2 + 1; y < middle_y + BLOCK_CELLS / 2; y += MEAN_STEP_CELLS) {
    const float *row = get_row (surface, y);
    for (int x = middle_x - BLOCK_CELLS / 2 + 1; x < middle_x + BLOCK_CELLS / 2; x += MEAN_STEP_CELLS)
      sum_mm += row[clamp_index (x, surface->n_columns)];
  }
  return sum_mm * (MEAN_STEP_CELLS * MEAN_STEP_CELLS) / (BLOCK_CELLS * BLOCK_CELLS);
}

static void measure_surroundings (const SwarfSurface *surface, int x0, int y0, float around_mm[N_CORNERS][N_CORNERS]) {
  static const float weights[] = { 0.3F, 0.4F, 0.3F };
  float means_mm[N_MEANS][N_MEANS];

  for (int j = 0; j < N_MEANS; j++)
    for (int i = 0; i < N_MEANS; i++)
      means_mm[j][i] = measure_mean_mm (surface, x0 + (i - 1) * BLOCK_CELLS, y0 + (j - 1) * BLOCK_CELLS);
  for (int j = 0; j < N_CORNERS; j++)
    for (int i = 0; i < N_CORNERS; i++) {
      around_mm[j][i] = 0.0F;
      for (int k = 0; k < 9; k++)
        around_mm[j][i] += weights[k / 3] * weights[k % 3] * means_mm[j + k / 3][i + k % 3];
    }
}

/* At the middle one of five cells in a line. A wall does not count, for the faces that it joins are not tilted. */
static inline float measure_slope (float a_mm, float b_mm, float c_mm, float d_mm, float e_mm, float cell_mm) {
  float before_mm = c_mm - b_mm, after_mm = d_mm - c_mm;

  if (fabsf (before_mm) + fabsf (after_mm) > cell_mm / 2.0F) {
    gboolean wall_before = swarf_mesh_is_wall (b_mm - a_mm, before_mm, after_mm, cell_mm);
    gboolean wall_after = swarf_mesh_is_wall (before_mm, after_mm, e_mm - d_mm, cell_mm);
    if (wall_before || wall_after)
      return ((wall_before ? 0.0F : before_mm) + (wall_after ? 0.0F : after_mm)) / cell_mm;
  }
  return (before_mm + after_mm) / (2.0F * cell_mm);
}

/* At the rim of a cut, the less a cell is down against its deepest neighbour, the less of it is cut. */
static inline float measure_cut_share (float top_mm, float height_mm, const float neighbours_mm[4]) {
  float low_mm = height_mm, high_mm = height_mm;

  if (height_mm > top_mm - SWARF_SAME_HEIGHT_MM)
    return 0.0F;
  for (int i = 0; i < 4; i++) {
    low_mm = MIN (low_mm, neighbours_mm[i]);
    high_mm = MAX (high_mm, neighbours_mm[i]);
  }
  return high_mm > top_mm - SWARF_SAME_HEIGHT_MM ? MIN (1.5F * (top_mm - height_mm) / (top_mm - low_mm), 1.0F) : 1.0F;
}

/* `rows` are five, and the cell is in the middle one. */
static inline SwarfReliefTexel make_texel (const SwarfSurface *surface, const float *const rows[5], int x,
                                           float around_mm) {
  guint n = surface->n_columns;
  const float *row = rows[2];
  float cell_mm = (float)surface->cell_mm[0];
  float slope_x = measure_slope (row[clamp_index (x - 2, n)], row[clamp_index (x - 1, n)], row[x],
                                 row[clamp_index (x + 1, n)], row[clamp_index (x + 2, n)], cell_mm);
  float slope_y = measure_slope (rows[0][x], rows[1][x], row[x], rows[3][x], rows[4][x], (float)surface->cell_mm[1]);
  float scale = 127.0F / sqrtf (slope_x * slope_x + slope_y * slope_y + 1.0F);
  const float neighbours_mm[] = { row[clamp_index (x - 1, n)], row[clamp_index (x + 1, n)], rows[1][x], rows[3][x] };
  float below_mm = MAX (around_mm - row[x], 0.0F);

  return (SwarfReliefTexel){
    .normal = { (guint8)(128.5F - slope_x * scale), (guint8)(128.5F - slope_y * scale) },
    .shelter = (guint8)(255.0F * below_mm / (below_mm + HALF_SHELTER_CELLS * cell_mm)),
    .cut = (guint8)(255.0F * measure_cut_share ((float)surface->blank.max_mm[2], row[x], neighbours_mm)),
  };
}

void swarf_relief_sample (const SwarfSurface *surface, int tile_x, int tile_y, int level, SwarfReliefTexel *texels) {
  int x0 = tile_x * SWARF_MESH_TILE_CELLS, y0 = tile_y * SWARF_MESH_TILE_CELLS, step = 1 << level;
  float around_mm[N_CORNERS][N_CORNERS];

  measure_surroundings (surface, x0, y0, around_mm);
  for (int y = step / 2; y < SWARF_MESH_TILE_CELLS; y += step) {
    int row = clamp_index (y0 + y, surface->n_rows);
    const float *const rows[] = { get_row (surface, row - 2), get_row (surface, row - 1), get_row (surface, row),
                                  get_row (surface, row + 1), get_row (surface, row + 2) };
    const float *near_mm = around_mm[y / BLOCK_CELLS], *far_mm = around_mm[y / BLOCK_CELLS + 1];
    float line_mm[N_CORNERS];

    for (int i = 0; i < N_CORNERS; i++)
      line_mm[i] = near_mm[i] + (far_mm[i] - near_mm[i]) * (float)(y % BLOCK_CELLS) / BLOCK_CELLS;
    for (int x = step / 2; x < SWARF_MESH_TILE_CELLS; x += step) {
      const float *ends_mm = &line_mm[x / BLOCK_CELLS];
      *texels++ = make_texel (surface, rows, clamp_index (x0 + x, surface->n_columns),
                              ends_mm[0] + (ends_mm[1] - ends_mm[0]) * (float)(x % BLOCK_CELLS) / BLOCK_CELLS);
    }
  }
}

void swarf_relief_halve (SwarfReliefTexel *texels, int size) {
  const gsize texel = sizeof (SwarfReliefTexel), row = (gsize)size * texel;
  const guint8 *from = (const guint8 *)texels;
  guint8 *to = (guint8 *)texels;

  for (int y = 0; y < size; y += 2, from += row)
    for (int x = 0; x < size; x += 2, from += 2 * texel)
      for (gsize i = 0; i < texel; i++)
        *to++ = (guint8)((from[i] + from[i + texel] + from[i + row] + from[i + row + texel] + 2) / 4);
}
