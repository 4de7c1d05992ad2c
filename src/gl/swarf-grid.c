#include "gl/swarf-grid.h"

#include <cglm/cglm.h>

#define MIN_SPACING_PX 24.0
#define EDGE_ON_DEG 12.0

static const struct {
  double factor;
  int lines_per_major; /* Major lines fall on the next power of ten. */
} steps[] = { { 1.0, 10 }, { 2.0, 5 }, { 5.0, 2 }, { 10.0, 10 } };

static double choose_spacing_mm (const SwarfCamera *camera, gboolean in_inches, int *lines_per_major) {
  double least_mm = MIN_SPACING_PX * camera->mm_per_px;
  double unit_mm = in_inches ? SWARF_MM_PER_INCH : 1.0;
  double decade_mm = unit_mm * pow (10.0, floor (log10 (least_mm / unit_mm)));
  gsize i = 0;

  while (i + 1 < G_N_ELEMENTS (steps) && steps[i].factor * decade_mm < least_mm)
    i++;
  *lines_per_major = steps[i].lines_per_major;
  return steps[i].factor * decade_mm;
}

double swarf_grid_get_spacing_mm (const SwarfCamera *camera, gboolean in_inches) {
  int lines_per_major;
  return choose_spacing_mm (camera, in_inches, &lines_per_major);
}

static int choose_normal (const SwarfCamera *camera, const vec3 to_viewer) {
  int upright = camera->posture == SWARF_POSTURE_MILL ? SWARF_AXIS_Z : SWARF_AXIS_Y;
  int level = camera->posture == SWARF_POSTURE_MILL ? SWARF_AXIS_Y : SWARF_AXIS_Z;

  if (fabs (camera->elevation_deg) >= EDGE_ON_DEG)
    return upright;
  return fabsf (to_viewer[SWARF_AXIS_X]) > fabsf (to_viewer[level]) ? SWARF_AXIS_X : level;
}

/* Follows the line of sight from each corner of the picture to the grid's plane. */
static SwarfBox find_visible_part (const SwarfScene *scene, int normal, vec3 to_viewer) {
  const SwarfCamera *camera = &scene->camera;
  SwarfBox part = { { FLT_MAX, FLT_MAX, FLT_MAX }, { -FLT_MAX, -FLT_MAX, -FLT_MAX } };
  SwarfBox travel = scene->travel;

  for (guint corner = 0; corner < 4; corner++) {
    vec3 point_mm;
    swarf_camera_unproject (camera, corner & 1 ? camera->width_px : 0.0, corner & 2 ? camera->height_px : 0.0,
                            point_mm);
    glm_vec3_muladds (to_viewer, (scene->origin_mm[normal] - point_mm[normal]) / to_viewer[normal], point_mm);
    glm_vec3_minv (part.min_mm, point_mm, part.min_mm);
    glm_vec3_maxv (part.max_mm, point_mm, part.max_mm);
  }
  glm_vec3_maxv (part.min_mm, travel.min_mm, part.min_mm);
  glm_vec3_minv (part.max_mm, travel.max_mm, part.max_mm);
  part.min_mm[normal] = part.max_mm[normal] = scene->origin_mm[normal];
  return part;
}

void swarf_grid_foreach_line (const SwarfScene *scene, SwarfGridLineFunc func, gpointer user_data) {
  SwarfCameraAxes axes = swarf_camera_get_axes (&scene->camera);
  int normal = choose_normal (&scene->camera, axes.to_viewer);
  SwarfBox part = find_visible_part (scene, normal, axes.to_viewer);
  int lines_per_major;
  double spacing_mm = choose_spacing_mm (&scene->camera, scene->grid_is_in_inches, &lines_per_major);

  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    if (!(part.min_mm[axis] <= part.max_mm[axis]))
      return;

  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    if (axis == normal)
      continue;
    double origin_mm = scene->origin_mm[axis];
    gint64 last = (gint64)floor ((part.max_mm[axis] - origin_mm) / spacing_mm);
    for (gint64 i = (gint64)ceil ((part.min_mm[axis] - origin_mm) / spacing_mm); i <= last; i++) {
      SwarfBox line = part;
      line.min_mm[axis] = line.max_mm[axis] = (float)(origin_mm + (double)i * spacing_mm);
      func (line.min_mm, line.max_mm, i % lines_per_major == 0, user_data);
    }
  }
}
