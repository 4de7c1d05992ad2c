#include "gl/swarf-picking.h"

#include <cglm/cglm.h>

/* Enough for a finger. */
#define REACH_PX 14.0F
/* Two segments that differ by less lie over each other. */
#define SAME_PX 0.01F
#define MAX_LISTED_SEGMENTS 5000
/* In a long loop each chunk may hold the line. This keeps the search to a few milliseconds. */
#define MAX_SEARCHED_CHUNKS 2000

static float measure_distance_px (const SwarfFigure *figure, const SwarfProjection *projection, guint segment_end,
                                  const vec2 point_px) {
  vec3 start_mm, end_mm;
  vec2 start_px, way_px;

  swarf_figure_get_point (figure, segment_end - 1, segment_end, start_mm);
  swarf_figure_get_point (figure, segment_end, segment_end, end_mm);
  swarf_projection_apply (projection, start_mm, start_px);
  swarf_projection_apply (projection, end_mm, way_px);
  glm_vec2_sub (way_px, start_px, way_px);

  vec2 offset_px = { point_px[0] - start_px[0], point_px[1] - start_px[1] };
  float share = glm_clamp_zo (glm_vec2_dot (offset_px, way_px) / MAX (glm_vec2_norm2 (way_px), 1e-12F));
  glm_vec2_muladds (way_px, -share, offset_px);
  return glm_vec2_norm (offset_px);
}

guint swarf_picking_find_move (const SwarfFigure *figure, const SwarfCamera *camera, const vec2 point_px,
                               gboolean with_rapids) {
  SwarfProjection projection = swarf_camera_get_projection (camera);
  float nearest_px = REACH_PX;
  guint nearest = 0;

  for (guint i = 0; i < figure->chunks->len; i++) {
    vec2 middle_px, half_px;
    swarf_projection_bound (&projection, &g_array_index (figure->chunks, SwarfChunk, i).box, middle_px, half_px);
    if (fabsf (middle_px[0] - point_px[0]) > half_px[0] + REACH_PX ||
        fabsf (middle_px[1] - point_px[1]) > half_px[1] + REACH_PX)
      continue;
    guint last = MIN ((i + 1) * SWARF_CHUNK_SEGMENTS, figure->n_segments);
    for (guint end = i * SWARF_CHUNK_SEGMENTS + 1; end <= last; end++) {
      float distance_px = measure_distance_px (figure, &projection, end, point_px);
      if (distance_px <= nearest_px + SAME_PX && (with_rapids || !swarf_figure_get_vertex (figure, end)->is_rapid)) {
        nearest_px = MIN (nearest_px, distance_px);
        nearest = end;
      }
    }
  }
  return nearest;
}

static void add_segment (GArray *runs, guint end) {
  if (runs->len > 0 && g_array_index (runs, SwarfStroke, runs->len - 1).to == end - 1)
    g_array_index (runs, SwarfStroke, runs->len - 1).to = end;
  else
    g_array_append_vals (runs, &(SwarfStroke){ end - 1, end }, 1);
}

GArray *swarf_picking_list_line (const SwarfFigure *figure, SwarfPlace place) {
  GArray *runs = g_array_new (FALSE, FALSE, sizeof (SwarfStroke));
  guint n_listed = 0;
  guint n_searched = 0;

  for (guint i = 0; i < figure->chunks->len && n_searched < MAX_SEARCHED_CHUNKS; i++) {
    const SwarfChunk *chunk = &g_array_index (figure->chunks, SwarfChunk, i);
    if (place.line < chunk->min_line || place.line > chunk->max_line)
      continue;
    n_searched++;
    guint last = MIN ((i + 1) * SWARF_CHUNK_SEGMENTS, figure->n_segments);
    for (guint end = i * SWARF_CHUNK_SEGMENTS + 1; end <= last && n_listed < MAX_LISTED_SEGMENTS; end++)
      if (swarf_figure_get_vertex (figure, end)->line == place.line &&
          swarf_figure_get_tooling (figure, end)->file == place.file) {
        add_segment (runs, end);
        n_listed++;
      }
  }
  return runs;
}
