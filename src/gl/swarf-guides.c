#include "gl/swarf-guides.h"

#include <cglm/cglm.h>

#include "gl/swarf-dimensions.h"
#include "gl/swarf-grid.h"

#define AXIS_LENGTH_PX 44.0F
#define LETTER_DISTANCE_PX 56.0F

/* X, Y and Z as strokes from (x0, y0) to (x1, y1), in pixels from the letter's middle. */
static const struct {
  guint n_strokes;
  float strokes[3][4];
} letters[SWARF_N_LINEAR_AXES] = {
  { 2, { { -3.5F, -4.5F, 3.5F, 4.5F }, { -3.5F, 4.5F, 3.5F, -4.5F } } },
  { 3, { { -3.5F, -4.5F, 0.0F, 0.0F }, { 3.5F, -4.5F, 0.0F, 0.0F }, { 0.0F, 0.0F, 0.0F, 4.5F } } },
  { 3, { { -3.5F, -4.5F, 3.5F, -4.5F }, { 3.5F, -4.5F, -3.5F, 4.5F }, { -3.5F, 4.5F, 3.5F, 4.5F } } },
};

typedef struct {
  SwarfPainter *painter;
  const SwarfPen *pen;
  gboolean is_major;
} GridPass;

static void paint_grid_line (const vec3 start_mm, const vec3 end_mm, gboolean is_major, gpointer user_data) {
  const GridPass *pass = user_data;
  if (is_major == pass->is_major)
    swarf_painter_queue_line (pass->painter, pass->pen, pass->pen->rgba, start_mm, end_mm);
}

void swarf_guides_paint_grid (SwarfPainter *painter, const SwarfScene *scene) {
  swarf_grid_foreach_line (scene, paint_grid_line, &(GridPass){ painter, &scene->palette->minor_grid, FALSE });
  swarf_grid_foreach_line (scene, paint_grid_line, &(GridPass){ painter, &scene->palette->major_grid, TRUE });
  swarf_painter_flush (painter);
}

/* Bit i of `corner` chooses the high end of axis i. */
static void find_corner (const SwarfBox *box, guint corner, vec3 corner_mm) {
  for (guint axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    corner_mm[axis] = corner & (1U << axis) ? box->max_mm[axis] : box->min_mm[axis];
}

void swarf_guides_paint_travel (SwarfPainter *painter, const SwarfScene *scene) {
  for (guint corner = 0; corner < 8; corner++)
    for (guint axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
      guint neighbour = corner | (1U << axis);
      vec3 start_mm, end_mm;

      if (neighbour == corner)
        continue;
      find_corner (&scene->travel, corner, start_mm);
      find_corner (&scene->travel, neighbour, end_mm);
      swarf_painter_stroke_line (painter, &scene->palette->travel, start_mm, end_mm);
    }
}

static void step_from (const SwarfCamera *camera, const vec3 start_mm, const vec3 direction, float distance_px,
                       vec3 end_mm) {
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    end_mm[axis] = start_mm[axis] + direction[axis] * distance_px * (float)camera->mm_per_px;
}

static void paint_letter (SwarfPainter *painter, const SwarfScene *scene, int axis, const vec3 middle_mm) {
  const SwarfPen pen = { scene->palette->axes[axis], 1.6F };
  vec2 middle_px;

  swarf_camera_project (&scene->camera, middle_mm, middle_px);
  for (guint i = 0; i < letters[axis].n_strokes; i++) {
    const float *stroke = letters[axis].strokes[i];
    vec3 start_mm, end_mm;

    swarf_camera_unproject (&scene->camera, middle_px[0] + stroke[0], middle_px[1] + stroke[1], start_mm);
    swarf_camera_unproject (&scene->camera, middle_px[0] + stroke[2], middle_px[1] + stroke[3], end_mm);
    swarf_painter_stroke_line (painter, &pen, start_mm, end_mm);
  }
}

void swarf_guides_paint_origin (SwarfPainter *painter, const SwarfScene *scene) {
  SwarfCameraAxes camera_axes = swarf_camera_get_axes (&scene->camera);

  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    vec3 direction = { 0 };
    vec3 end_mm;

    direction[axis] = 1.0F;
    glm_vec3_rotate (direction, glm_rad (scene->rotation_deg), GLM_ZUP);
    /* Seen end on, an axis would be only a letter on top of the origin. */
    if (fabsf (glm_vec3_dot (direction, camera_axes.to_viewer)) > 0.96F)
      continue;
    step_from (&scene->camera, scene->origin_mm, direction, AXIS_LENGTH_PX, end_mm);
    swarf_painter_stroke_line (painter, &(SwarfPen){ scene->palette->axes[axis], 2.2F }, scene->origin_mm, end_mm);
    step_from (&scene->camera, scene->origin_mm, direction, LETTER_DISTANCE_PX, end_mm);
    paint_letter (painter, scene, axis, end_mm);
  }
}

void swarf_guides_paint_dimensions (SwarfPainter *painter, const SwarfScene *scene) {
  /* The line and the two that lead to it: each end is at a foot, and a share of the way out. */
  static const struct {
    int foot;
    float out;
  } lines[][2] = { { { 0, 1.0F }, { 1, 1.0F } }, { { 0, 0.25F }, { 0, 1.25F } }, { { 1, 0.25F }, { 1, 1.25F } } };
  SwarfDimension dimension;

  for (SwarfAxis axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    if (!swarf_dimension_lay_out (scene, axis, &dimension))
      continue;
    for (gsize i = 0; i < G_N_ELEMENTS (lines); i++) {
      vec3 ends_mm[2];
      for (int end = 0; end < 2; end++) {
        const float *foot_px = dimension.feet_px[lines[i][end].foot];
        swarf_camera_unproject (&scene->camera, foot_px[0] + lines[i][end].out * dimension.out_px[0],
                                foot_px[1] + lines[i][end].out * dimension.out_px[1], ends_mm[end]);
      }
      swarf_painter_stroke_line (painter, &scene->palette->dimension, ends_mm[0], ends_mm[1]);
    }
  }
}
