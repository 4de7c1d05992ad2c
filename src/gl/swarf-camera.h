/* swarf-camera.h: where the toolpath is seen from. A plain value, and pure arithmetic.
 * The projection is parallel, so that equal lengths look equal and a top view is a true plan. Z is always upright.
 * Pixels are the toolkit's, from the top left; a dense screen has several of its own to each. */
#pragma once

#include <cglm/types.h>

#include "core/base/swarf-point.h"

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

typedef struct {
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
void swarf_camera_project (const SwarfCamera *self, const vec3 point_mm, vec2 point_px);
/* The point under a pixel that is as far from the viewer as the target. */
void swarf_camera_unproject (const SwarfCamera *self, double x_px, double y_px, vec3 point_mm);
/* From machine coordinates to GL's clip space. */
void swarf_camera_get_matrix (const SwarfCamera *self, mat4 matrix);
