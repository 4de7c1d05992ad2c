#include "gl/swarf-markers.h"

#include <math.h>

#include "core/stock/swarf-stock.h"

#define RIM_RGBA 0xFFFFFFFF
#define DIAMETER_PX 14.0F
#define SELECTED_DIAMETER_PX 24.0F
#define RIM_PX 1.5F
/* A bad job can have a finding on every line. More than this would hide the part and slow each frame. */
#define MAX_MARKERS 100

static void paint_dot (SwarfPainter *painter, const vec3 middle_mm, guint32 rgba, float diameter_px) {
  swarf_painter_stroke_line (painter, &(SwarfPen){ rgba, diameter_px }, middle_mm, middle_mm);
}

/* A disc with a cross, so that it does not rest on colour alone. */
static void paint_marker (SwarfPainter *painter, const SwarfCamera *camera, const vec3 middle_mm, float diameter_px) {
  const SwarfPen pen = { RIM_RGBA, diameter_px / 8.0F };
  float arm_px = diameter_px / 5.0F;
  vec2 middle_px;

  paint_dot (painter, middle_mm, RIM_RGBA, diameter_px + 2.0F * RIM_PX);
  paint_dot (painter, middle_mm, SWARF_MARKER_RGBA, diameter_px);
  swarf_camera_project (camera, middle_mm, middle_px);
  for (int slant = -1; slant <= 1; slant += 2) {
    vec3 start_mm, end_mm;

    swarf_camera_unproject (camera, middle_px[0] - arm_px, middle_px[1] - (float)slant * arm_px, start_mm);
    swarf_camera_unproject (camera, middle_px[0] + arm_px, middle_px[1] + (float)slant * arm_px, end_mm);
    swarf_painter_stroke_line (painter, &pen, start_mm, end_mm);
  }
}

static gboolean is_in_picture (const SwarfCamera *camera, const vec2 point_px) {
  return point_px[0] > -DIAMETER_PX && point_px[0] < camera->width_px + DIAMETER_PX && point_px[1] > -DIAMETER_PX &&
         point_px[1] < camera->height_px + DIAMETER_PX;
}

static gboolean is_covered (const vec2 point_px, const vec2 *taken_px, guint n_taken) {
  for (guint i = n_taken; i > 0; i--)
    if (fabsf (point_px[0] - taken_px[i - 1][0]) < DIAMETER_PX &&
        fabsf (point_px[1] - taken_px[i - 1][1]) < DIAMETER_PX)
      return TRUE;
  return FALSE;
}

void swarf_markers_paint (SwarfPainter *painter, const SwarfScene *scene) {
  const GArray *findings = scene->findings;
  vec2 taken_px[MAX_MARKERS];
  guint n_taken = 0;

  if (findings == NULL)
    return;
  for (guint i = 0; i < findings->len && n_taken < MAX_MARKERS; i++) {
    const float *tip_mm = g_array_index (findings, SwarfFinding, i).tip_mm;

    swarf_camera_project (&scene->camera, tip_mm, taken_px[n_taken]);
    if (!is_in_picture (&scene->camera, taken_px[n_taken]) || is_covered (taken_px[n_taken], taken_px, n_taken))
      continue;
    paint_marker (painter, &scene->camera, tip_mm, DIAMETER_PX);
    n_taken++;
  }
  if (scene->selected_finding >= 0 && (guint)scene->selected_finding < findings->len)
    paint_marker (painter, &scene->camera, g_array_index (findings, SwarfFinding, scene->selected_finding).tip_mm,
                  SELECTED_DIAMETER_PX);
}
