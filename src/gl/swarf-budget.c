#include "gl/swarf-budget.h"

#include <cglm/cglm.h>

#include "core/preview/swarf-preview.h"

/* Work is counted in pixels along a stroke. */
#define SOFTWARE_FRAME_PX 500e3
#define HARDWARE_FRAME_PX 5e6
#define SEGMENT_SETUP_PX 25.0
#define N_SAMPLES 256
#define GOLDEN_RATIO 1.618033988749895

/* The diagonal of the part of the segment's box that is in the picture: never less than what is seen of it. */
static double measure_visible_px (const SwarfVertex *start, const SwarfCamera *camera) {
  const double size_px[] = { camera->width_px, camera->height_px };
  double extent_px[2];
  vec2 a_px, b_px;

  swarf_camera_project (camera, start[0].position_mm, a_px);
  swarf_camera_project (camera, start[1].position_mm, b_px);
  for (int i = 0; i < 2; i++)
    extent_px[i] = fmin (fmaxf (a_px[i], b_px[i]), size_px[i]) - fmax (fminf (a_px[i], b_px[i]), 0.0);
  return extent_px[0] >= 0.0 && extent_px[1] >= 0.0 ? hypot (extent_px[0], extent_px[1]) : 0.0;
}

guint swarf_budget_count_segments (const GArray *path, const SwarfCamera *camera, int scale, gboolean is_software) {
  double mean_px = 0.0;

  /* Multiples of the golden ratio spread evenly, yet fall in step with no pattern of long and short moves. */
  for (guint i = 0; path != NULL && path->len > 1 && i < N_SAMPLES; i++) {
    guint segment = (guint)(fmod (i * GOLDEN_RATIO, 1.0) * (path->len - 1));
    mean_px += measure_visible_px (&g_array_index (path, SwarfVertex, segment), camera) / N_SAMPLES;
  }
  return (guint)ceil ((is_software ? SOFTWARE_FRAME_PX : HARDWARE_FRAME_PX) /
                      (SEGMENT_SETUP_PX + mean_px * scale * scale));
}
