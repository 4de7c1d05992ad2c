#include "gl/swarf-camera.h"

#include <cglm/cglm.h>

#define ORBIT_DEG_PER_PX 0.4
/* Any closer, and the steps between floats a metre from zero would show. */
#define MIN_MM_PER_PX 0.001
#define MAX_MM_PER_PX 10000.0
/* A fit shows at least this much, so that a job of one hole keeps its surroundings. */
#define MIN_FIT_MM 2.0
#define DEPTH_MM 1e6F

const char *const swarf_view_names[] = {
  [SWARF_VIEW_TOP] = "top",
  [SWARF_VIEW_FRONT] = "front",
  [SWARF_VIEW_SIDE] = "side",
  [SWARF_VIEW_ISOMETRIC] = "isometric",
  NULL,
};

static const struct {
  double azimuth_deg, elevation_deg;
} views[] = {
  [SWARF_VIEW_TOP] = { 0.0, 90.0 },
  [SWARF_VIEW_FRONT] = { 0.0, 0.0 },
  [SWARF_VIEW_SIDE] = { 90.0, 0.0 },
  [SWARF_VIEW_ISOMETRIC] = { 45.0, 35.264389682754654 }, /* Down a cube's diagonal: atan (1 / sqrt 2). */
};

/* The machine's directions that are to the right, away from the operator, and up. */
static const struct {
  vec3 right, away, up;
} postures[] = {
  [SWARF_POSTURE_MILL] = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } },
  [SWARF_POSTURE_FRONT_LATHE] = { { 0, 0, 1 }, { -1, 0, 0 }, { 0, -1, 0 } },
  [SWARF_POSTURE_REAR_LATHE] = { { 0, 0, 1 }, { 1, 0, 0 }, { 0, 1, 0 } },
};

/* The view agrees with the jog keys, whose X is inverted for a tool behind the work. */
SwarfPosture swarf_posture_choose (const SwarfProfile *profile) {
  if (!profile->is_lathe)
    return SWARF_POSTURE_MILL;
  return profile->axes[SWARF_AXIS_X].jog_inverted ? SWARF_POSTURE_REAR_LATHE : SWARF_POSTURE_FRONT_LATHE;
}

SwarfCamera swarf_camera_make (double width_px, double height_px) {
  SwarfCamera camera = { .mm_per_px = 1.0, .width_px = width_px, .height_px = height_px };
  swarf_camera_set_view (&camera, SWARF_VIEW_ISOMETRIC);
  return camera;
}

gboolean swarf_camera_equal (const SwarfCamera *a, const SwarfCamera *b) {
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    if (a->target_mm[axis] != b->target_mm[axis])
      return FALSE;
  return a->posture == b->posture && a->azimuth_deg == b->azimuth_deg && a->elevation_deg == b->elevation_deg &&
         a->mm_per_px == b->mm_per_px && a->width_px == b->width_px && a->height_px == b->height_px;
}

void swarf_camera_set_view (SwarfCamera *self, SwarfView view) {
  g_return_if_fail (view < G_N_ELEMENTS (views));
  self->azimuth_deg = views[view].azimuth_deg;
  self->elevation_deg = views[view].elevation_deg;
}

SwarfCameraAxes swarf_camera_get_axes (const SwarfCamera *self) {
  double azimuth_rad = self->azimuth_deg * G_PI / 180.0;
  double elevation_rad = self->elevation_deg * G_PI / 180.0;
  const float *right = postures[self->posture].right, *away = postures[self->posture].away,
              *up = postures[self->posture].up;
  double sine = sin (azimuth_rad), cosine = cos (azimuth_rad), level = cos (elevation_rad), rise = sin (elevation_rad);
  SwarfCameraAxes axes;

  for (int i = 0; i < SWARF_N_LINEAR_AXES; i++) {
    axes.right[i] = (float)(cosine * right[i] + sine * away[i]);
    axes.to_viewer[i] = (float)(level * (sine * right[i] - cosine * away[i]) + rise * up[i]);
  }
  glm_vec3_cross (axes.to_viewer, axes.right, axes.up);
  return axes;
}

void swarf_camera_orbit (SwarfCamera *self, double dx_px, double dy_px) {
  self->azimuth_deg = remainder (self->azimuth_deg - dx_px * ORBIT_DEG_PER_PX, 360.0);
  self->elevation_deg = CLAMP (self->elevation_deg + dy_px * ORBIT_DEG_PER_PX, -90.0, 90.0);
}

void swarf_camera_pan (SwarfCamera *self, double dx_px, double dy_px) {
  SwarfCameraAxes axes = swarf_camera_get_axes (self);
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    self->target_mm[axis] += (axes.up[axis] * dy_px - axes.right[axis] * dx_px) * self->mm_per_px;
}

void swarf_camera_zoom_at (SwarfCamera *self, double factor, double x_px, double y_px) {
  double dx_px = x_px - self->width_px / 2.0;
  double dy_px = y_px - self->height_px / 2.0;

  swarf_camera_pan (self, -dx_px, -dy_px);
  self->mm_per_px = CLAMP (self->mm_per_px / factor, MIN_MM_PER_PX, MAX_MM_PER_PX);
  swarf_camera_pan (self, dx_px, dy_px);
}

/* The length of a box's shadow on a direction is the sum of its edges' shadows. */
static double extent_along_mm (const SwarfBox *box, const vec3 direction) {
  double extent_mm = 0.0;
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    extent_mm += fabsf (direction[axis] * (box->max_mm[axis] - box->min_mm[axis]));
  return MAX (extent_mm, MIN_FIT_MM);
}

/* In a small picture the margins give way, and leave at least half of it. */
static double room_px (double size_px, double margin_px) {
  return fmax (size_px - 2.0 * margin_px, fmax (size_px / 2.0, 1.0));
}

void swarf_camera_fit (SwarfCamera *self, const SwarfBox *box, double margin_px) {
  SwarfCameraAxes axes = swarf_camera_get_axes (self);
  double mm_per_px = fmax (extent_along_mm (box, axes.right) / room_px (self->width_px, margin_px),
                           extent_along_mm (box, axes.up) / room_px (self->height_px, margin_px));

  self->mm_per_px = CLAMP (mm_per_px, MIN_MM_PER_PX, MAX_MM_PER_PX);
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    self->target_mm[axis] = ((double)box->min_mm[axis] + box->max_mm[axis]) / 2.0;
}

SwarfProjection swarf_camera_get_projection (const SwarfCamera *self) {
  SwarfCameraAxes axes = swarf_camera_get_axes (self);
  SwarfProjection projection = { .middle_px = { (float)self->width_px / 2.0F, (float)self->height_px / 2.0F } };

  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    projection.target_mm[axis] = (float)self->target_mm[axis];
    projection.right_px[axis] = (float)(axes.right[axis] / self->mm_per_px);
    projection.down_px[axis] = (float)(-axes.up[axis] / self->mm_per_px);
  }
  return projection;
}

void swarf_projection_bound (const SwarfProjection *self, const SwarfBox *box, vec2 middle_px, vec2 half_size_px) {
  vec3 middle_mm;

  half_size_px[0] = half_size_px[1] = 0.0F;
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    float half_mm = (box->max_mm[axis] - box->min_mm[axis]) / 2.0F;
    middle_mm[axis] = box->min_mm[axis] + half_mm;
    half_size_px[0] += half_mm * fabsf (self->right_px[axis]);
    half_size_px[1] += half_mm * fabsf (self->down_px[axis]);
  }
  swarf_projection_apply (self, middle_mm, middle_px);
}

void swarf_camera_project (const SwarfCamera *self, const vec3 point_mm, vec2 point_px) {
  SwarfProjection projection = swarf_camera_get_projection (self);
  swarf_projection_apply (&projection, point_mm, point_px);
}

void swarf_camera_unproject (const SwarfCamera *self, double x_px, double y_px, vec3 point_mm) {
  SwarfCamera centred = *self;

  swarf_camera_pan (&centred, self->width_px / 2.0 - x_px, self->height_px / 2.0 - y_px);
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    point_mm[axis] = (float)centred.target_mm[axis];
}

void swarf_camera_get_matrix (const SwarfCamera *self, mat4 matrix) {
  SwarfCameraAxes axes = swarf_camera_get_axes (self);
  float half_width_mm = (float)(self->width_px * self->mm_per_px / 2.0);
  float half_height_mm = (float)(self->height_px * self->mm_per_px / 2.0);
  mat4 projection, view;

  glm_ortho (-half_width_mm, half_width_mm, -half_height_mm, half_height_mm, -DEPTH_MM, DEPTH_MM, projection);
  glm_lookat (axes.to_viewer, GLM_VEC3_ZERO, axes.up, view);
  glm_translate (view, (vec3){ (float)-self->target_mm[0], (float)-self->target_mm[1], (float)-self->target_mm[2] });
  glm_mat4_mul (projection, view, matrix);
}
