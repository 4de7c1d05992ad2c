/* swarf-camera.h: where the toolpath is seen from. A plain value, and pure arithmetic.
 * The projection is parallel, so that equal lengths look equal and a top view is a true plan. The posture says what is
 * upright. Pixels are the toolkit's, from the top left; a dense screen has several of its own to each. */
#pragma once

#include <cglm/types.h>

#include "core/base/swarf-point.h"
#include "core/profile/swarf-profile.h"

/* In machine coordinates. */
typedef struct {
  vec3 min_mm, max_mm;
} SwarfBox;

typedef enum {
  SWARF_VIEW_TOP,   /* X to the right, Y up. */
  SWARF_VIEW_FRONT, /* X to the right, Z up. */
  SWARF_VIEW_SIDE,  /* Y to the right, Z up. */
  SWARF_VIEW_ISOMETRIC,
} SwarfView;

/* For actions and the command line. Ends in NULL. */
extern const char *const swarf_view_names[];

/* How the machine stands before its operator. The views and angles here are named as for a mill. */
typedef enum {
  SWARF_POSTURE_MILL,
  SWARF_POSTURE_FRONT_LATHE, /* From the top, Z is to the right and X is down, towards the operator. */
  SWARF_POSTURE_REAR_LATHE,  /* The tool is behind the work, so X is up. */
} SwarfPosture;

SwarfPosture swarf_posture_choose (const SwarfProfile *profile);

typedef struct {
  SwarfPosture posture;
  double target_mm[3];  /* What the middle of the picture shows, and what an orbit turns about. */
  double azimuth_deg;   /* 0 looks from the front; more goes round anticlockwise, seen from above. */
  double elevation_deg; /* From -90, below, to 90, above. */
  double mm_per_px;
  double width_px, height_px;
} SwarfCamera;

/* Unit vectors in machine coordinates. */
typedef struct {
  vec3 right, up, to_viewer;
} SwarfCameraAxes;

/* A camera worked out for projecting many points. */
typedef struct {
  vec3 target_mm;
  vec3 right_px, down_px; /* For each mm along an axis. */
  vec2 middle_px;
} SwarfProjection;

static inline void swarf_projection_apply (const SwarfProjection *self, const vec3 point_mm, vec2 point_px) {
  float x_mm = point_mm[0] - self->target_mm[0], y_mm = point_mm[1] - self->target_mm[1],
        z_mm = point_mm[2] - self->target_mm[2];
  point_px[0] = self->middle_px[0] + x_mm * self->right_px[0] + y_mm * self->right_px[1] + z_mm * self->right_px[2];
  point_px[1] = self->middle_px[1] + x_mm * self->down_px[0] + y_mm * self->down_px[1] + z_mm * self->down_px[2];
}

/* The rectangle that a box takes in the picture. */
void swarf_projection_bound (const SwarfProjection *self, const SwarfBox *box, vec2 middle_px, vec2 half_size_px);

/* An isometric view of the machine's zero at one pixel to the millimetre. */
SwarfCamera swarf_camera_make (double width_px, double height_px);
gboolean swarf_camera_equal (const SwarfCamera *a, const SwarfCamera *b);

void swarf_camera_set_view (SwarfCamera *self, SwarfView view);
/* Both move the scene the way that a pointer dragged it. */
void swarf_camera_orbit (SwarfCamera *self, double dx_px, double dy_px);
void swarf_camera_pan (SwarfCamera *self, double dx_px, double dy_px);
/* Magnifies by `factor`, within limits. What is under that pixel stays under it. */
void swarf_camera_zoom_at (SwarfCamera *self, double factor, double x_px, double y_px);
/* Centres the box and makes it as large as fits inside the margin. The direction of view stays. */
void swarf_camera_fit (SwarfCamera *self, const SwarfBox *box, double margin_px);

SwarfCameraAxes swarf_camera_get_axes (const SwarfCamera *self);
SwarfProjection swarf_camera_get_projection (const SwarfCamera *self);
void swarf_camera_project (const SwarfCamera *self, const vec3 point_mm, vec2 point_px);
/* The point under a pixel that is as far from the viewer as the target. */
void swarf_camera_unproject (const SwarfCamera *self, double x_px, double y_px, vec3 point_mm);
/* From machine coordinates to GL's clip space. */
void swarf_camera_get_matrix (const SwarfCamera *self, mat4 matrix);
