#include "gl/swarf-budget.h"

#include <math.h>

#define SOFTWARE_FRAME 2.5e6
/* Here the limit is the processor that lays out the strokes, which may be a Raspberry Pi's. */
#define HARDWARE_FRAME 12e6

double swarf_budget_get_frame (gboolean is_software) {
  return is_software ? SOFTWARE_FRAME : HARDWARE_FRAME;
}

static double get_width_px (const SwarfScene *scene, const SwarfChunk *chunk) {
  double cut_px = scene->look.shows_width ? chunk->max_diameter_mm / scene->camera.mm_per_px : 0.0;
  return fmax (cut_px, scene->palette->remaining.feed.width_px);
}

double swarf_budget_measure_share (const SwarfScene *scene, const SwarfProjection *projection,
                                   const SwarfChunk *chunk) {
  const double size_px[] = { scene->camera.width_px, scene->camera.height_px };
  double share = 1.0;
  vec2 middle_px, half_px;

  swarf_projection_bound (projection, &chunk->box, middle_px, half_px);
  for (int i = 0; i < 2; i++) {
    double reach_px = half_px[i] + get_width_px (scene, chunk) + scene->palette->under_way.feed.width_px;
    double seen_px = fmin (middle_px[i] + reach_px, size_px[i]) - fmax (middle_px[i] - reach_px, 0.0);
    share *= fmax (seen_px, 0.0) / (2.0 * reach_px);
  }
  return share;
}

guint swarf_budget_choose_detail (const SwarfScene *scene, double budget) {
  const SwarfFigure *figure = scene->figure;
  if (figure == NULL || scene->look.hides_path)
    return 0;

  SwarfProjection projection = swarf_camera_get_projection (&scene->camera);
  g_autofree double *work = g_new0 (double, figure->details->len);
  for (guint i = 0; i < figure->chunks->len; i++) {
    const SwarfChunk *chunk = &g_array_index (figure->chunks, SwarfChunk, i);
    double share = swarf_budget_measure_share (scene, &projection, chunk);
    for (guint level = 0; share > 0.0 && level < figure->details->len; level++) {
      const SwarfChunkDetail *part =
          &g_array_index (g_array_index (figure->details, SwarfDetail, level).chunks, SwarfChunkDetail, i);
      work[level] += part->count * SWARF_BUDGET_VISIT +
                     share * swarf_budget_weigh (part->count, part->length_mm / scene->camera.mm_per_px * scene->scale,
                                                 get_width_px (scene, chunk) * scene->scale);
    }
  }

  guint level = 0;
  while (level + 1 < figure->details->len && work[level] > budget)
    level++;
  return level;
}
