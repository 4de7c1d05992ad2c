#include "gl/swarf-tool-painter.h"

#include <cglm/cglm.h>

#include "core/profile/swarf-tool-nose.h"

#define MARKER_TIP_PX 17.0F
#define MARKER_LENGTH_PX 42.0F
#define MARKER_WIDTH_PX 10.0F
#define OUTLINE_PX 1.3F
#define MIN_RADIUS_PX 2.5F
#define LENGTH_IN_RADII 6.0F
#define INSERT_MM 8.0F
/* The path shows through. */
#define ALPHA 0xD0
#define N_SECTORS 32
#define N_ARC_STEPS 8
#define MAX_RINGS (N_ARC_STEPS + 4)

typedef struct {
  float radius_mm, height_mm;
} Ring;

/* A solid of revolution. It is convex, so the faces that look at the viewer hide nothing but those that do not. */
typedef struct {
  const SwarfScene *scene;
  vec3 along, across, to_viewer;
  guint n_rings;
  Ring rings[MAX_RINGS];
} Cutter;

static void step_from (const vec3 start_mm, const vec3 direction, float distance_mm, vec3 end_mm) {
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    end_mm[axis] = start_mm[axis] + direction[axis] * distance_mm;
}

static void paint_marker (SwarfPainter *painter, const SwarfScene *scene, const vec3 along, guint32 rgba,
                          float swell_px) {
  const SwarfPen cone = { rgba, 0.5F + swell_px, .end_width_px = MARKER_WIDTH_PX + swell_px };
  const SwarfPen shank = { rgba, MARKER_WIDTH_PX + swell_px };
  vec3 shoulder_mm, top_mm;

  step_from (scene->tool_mm, along, MARKER_TIP_PX * (float)scene->camera.mm_per_px, shoulder_mm);
  step_from (scene->tool_mm, along, MARKER_LENGTH_PX * (float)scene->camera.mm_per_px, top_mm);
  swarf_painter_stroke_line (painter, &cone, scene->tool_mm, shoulder_mm);
  swarf_painter_stroke_line (painter, &shank, shoulder_mm, top_mm);
}

/* ---- A mill's cutter ---- */

static void shape_cutter (Cutter *self, const SwarfTool *tool) {
  float radius_mm = (float)tool->diameter_mm / 2.0F;
  const float corners_mm[] = {
    [SWARF_TOOL_BALL] = radius_mm, [SWARF_TOOL_BULL] = (float)tool->corner_radius_mm, [SWARF_TOOL_CONE] = 0.0F
  };
  float corner_mm = MIN (corners_mm[tool->shape], radius_mm);
  gboolean is_pointed = tool->shape == SWARF_TOOL_CONE && tool->tip_angle_deg > 0.0 && tool->tip_angle_deg < 180.0;
  float shoulder_mm = is_pointed ? radius_mm / tanf (glm_rad ((float)tool->tip_angle_deg / 2.0F)) : corner_mm;

  self->rings[self->n_rings++] = (Ring){ 0 };
  for (int i = corner_mm < radius_mm ? 0 : 1; corner_mm > 0.0F && i < N_ARC_STEPS; i++) {
    float angle_rad = GLM_PI_2f * (float)i / N_ARC_STEPS;
    self->rings[self->n_rings++] =
        (Ring){ radius_mm - corner_mm * (1.0F - sinf (angle_rad)), corner_mm * (1.0F - cosf (angle_rad)) };
  }
  float length_mm =
      shoulder_mm + MAX (LENGTH_IN_RADII * radius_mm, MARKER_LENGTH_PX * (float)self->scene->camera.mm_per_px);
  self->rings[self->n_rings++] = (Ring){ radius_mm, shoulder_mm };
  self->rings[self->n_rings++] = (Ring){ radius_mm, length_mm };
  self->rings[self->n_rings++] = (Ring){ 0.0F, length_mm };
}

static void find_offset (const Cutter *self, Ring ring, float sector, vec3 offset_mm) {
  float angle_rad = 2.0F * GLM_PIf * sector / N_SECTORS;

  glm_vec3_scale (GLM_XUP, ring.radius_mm * cosf (angle_rad), offset_mm);
  step_from (offset_mm, self->across, ring.radius_mm * sinf (angle_rad), offset_mm);
  step_from (offset_mm, self->along, ring.height_mm, offset_mm);
}

/* The cosine between the line of sight and the normal of the band that starts at a ring. */
static float measure_facing (Cutter *self, guint band, float sector) {
  const Ring *rings = &self->rings[band];
  vec3 normal;

  find_offset (self, (Ring){ rings[1].height_mm - rings[0].height_mm, rings[0].radius_mm - rings[1].radius_mm }, sector,
               normal);
  glm_vec3_normalize (normal);
  return glm_vec3_dot (normal, self->to_viewer);
}

static gboolean is_seen (Cutter *self, guint band, guint sector) {
  return measure_facing (self, band, (float)sector + 0.5F) > 0.001F;
}

static void paint_face (SwarfPainter *painter, Cutter *self, guint band, guint sector) {
  const SwarfPalette *palette = self->scene->palette;
  const SwarfPen outline = { palette->tool_outline, OUTLINE_PX };
  vec3 corners_mm[4];
  guint32 colours[4];

  for (guint i = 0; i < 4; i++) {
    find_offset (self, self->rings[band + i / 2], (float)(sector + i % 2), corners_mm[i]);
    step_from (self->scene->tool_mm, corners_mm[i], 1.0F, corners_mm[i]);
    float shade = 0.45F * (1.0F - glm_clamp_zo (measure_facing (self, band, (float)(sector + i % 2))));
    colours[i] = (swarf_colour_mix (palette->tool, palette->tool_outline, shade) & ~0xFFU) | ALPHA;
  }
  if (is_seen (self, band, sector))
    swarf_painter_queue_quad (painter, corners_mm, colours);
  if (is_seen (self, band, sector) != is_seen (self, band, sector + 1))
    swarf_painter_queue_line (painter, &outline, outline.rgba, corners_mm[1], corners_mm[3]);
  if (band > 0 && is_seen (self, band, sector) != is_seen (self, band - 1, sector))
    swarf_painter_queue_line (painter, &outline, outline.rgba, corners_mm[0], corners_mm[1]);
}

static void paint_cutter (SwarfPainter *painter, const SwarfScene *scene, const vec3 along) {
  Cutter self = { scene, { along[0], along[1], along[2] } };
  SwarfCameraAxes axes = swarf_camera_get_axes (&scene->camera);

  glm_vec3_cross (self.along, GLM_XUP, self.across);
  glm_vec3_copy (axes.to_viewer, self.to_viewer);
  shape_cutter (&self, &scene->tool);
  for (guint band = 0; band + 1 < self.n_rings; band++)
    for (guint sector = 0; sector < N_SECTORS; sector++)
      paint_face (painter, &self, band, sector);
}

/* ---- A lathe's insert ---- */

/* Its two edges leave the nose at their angles, which go from +Z towards +X. */
static void paint_insert (SwarfPainter *painter, const SwarfScene *scene) {
  const SwarfTool *tool = &scene->tool;
  const SwarfPalette *palette = scene->palette;
  const SwarfPen outline = { palette->tool_outline, OUTLINE_PX };
  const double angles_deg[] = { MIN (tool->front_angle_deg, tool->back_angle_deg),
                                MAX (tool->front_angle_deg, tool->back_angle_deg) };
  SwarfNose nose = swarf_tool_get_nose (tool->orientation);
  float radius_mm = (float)tool->diameter_mm / 2.0F, mm_per_px = (float)scene->camera.mm_per_px;
  vec3 centre_mm, corners_mm[4];

  step_from (scene->tool_mm, (vec3){ (float)nose.x, 0.0F, (float)nose.z }, -radius_mm, centre_mm);
  for (gsize i = 0; i < 2; i++) {
    float angle_rad = glm_rad ((float)angles_deg[i]);
    step_from (centre_mm, (vec3){ cosf (angle_rad), 0.0F, -sinf (angle_rad) }, i == 0 ? -radius_mm : radius_mm,
               corners_mm[i]);
    step_from (corners_mm[i], (vec3){ sinf (angle_rad), 0.0F, cosf (angle_rad) },
               MAX (INSERT_MM, MARKER_LENGTH_PX * mm_per_px), corners_mm[i + 2]);
  }
  float nose_px = 2.0F * radius_mm / mm_per_px;
  swarf_painter_stroke_line (painter, &(SwarfPen){ palette->tool_outline, nose_px + OUTLINE_PX }, centre_mm, centre_mm);
  swarf_painter_stroke_line (painter, &(SwarfPen){ palette->tool, MAX (nose_px - OUTLINE_PX, 0.0F) }, centre_mm,
                             centre_mm);
  swarf_painter_queue_quad (painter, corners_mm,
                            (guint32[]){ palette->tool, palette->tool, palette->tool, palette->tool });
  swarf_painter_stroke_line (painter, &outline, corners_mm[0], corners_mm[2]);
  swarf_painter_stroke_line (painter, &outline, corners_mm[2], corners_mm[3]);
  swarf_painter_stroke_line (painter, &outline, corners_mm[3], corners_mm[1]);
}

void swarf_tool_paint (SwarfPainter *painter, const SwarfScene *scene) {
  const SwarfPalette *palette = scene->palette;
  gboolean is_lathe = scene->camera.posture != SWARF_POSTURE_MILL;
  vec3 along = { is_lathe ? 1.0F : 0.0F, 0.0F, is_lathe ? 0.0F : 1.0F };

  if (scene->figure != NULL)
    swarf_wrap_apply (&(SwarfWrap){ scene->figure->wrap.is_on, .zero_deg = scene->figure->wrap.zero_deg },
                      scene->tool_turn_deg, along);
  if (is_lathe && scene->tool.front_angle_deg != scene->tool.back_angle_deg) {
    paint_insert (painter, scene);
  } else if (!is_lathe && scene->tool.diameter_mm / 2.0 >= MIN_RADIUS_PX * scene->camera.mm_per_px) {
    paint_cutter (painter, scene, along);
  } else {
    paint_marker (painter, scene, along, palette->tool_outline, 2.0F * OUTLINE_PX);
    paint_marker (painter, scene, along, palette->tool, 0.0F);
  }
  /* The very tip, which from above would be hidden by the shank. */
  swarf_painter_stroke_line (painter, &(SwarfPen){ palette->tool_outline, 3.0F }, scene->tool_mm, scene->tool_mm);
}
