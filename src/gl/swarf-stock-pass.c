#include "gl/swarf-stock-pass.h"

#include <cglm/cglm.h>

#include "gl/swarf-relief.h"

/* The widest square of a fine mesh. It gives only the outline, for the shading comes from the relief. */
#define FINE_MESH_PX 2.5
/* Before and behind the stock, for the path. */
#define DEPTH_ROOM_MM 2000.0
#define BOX_DEPTH_SHADE 0.22F
#define PIXELS_PER_TRIANGLE_OF_WORK 12

/* To the right, up and towards the viewer. */
static const vec3 key_lamp = { -0.60F, 0.48F, 0.64F }, fill_lamp = { 0.72F, -0.21F, 0.66F };

SwarfStockPass swarf_stock_pass_make (GLuint program, SwarfStockTiles *tiles, const SwarfScene *scene,
                                      guint max_draft_triangles) {
  const SwarfBlank *blank = &swarf_stock_tiles_get_surface (tiles)->blank;
  const SwarfCamera *camera = &scene->camera;
  SwarfCameraAxes axes = swarf_camera_get_axes (camera);
  SwarfStockPass self = { program, tiles, scene, GLM_MAT4_IDENTITY_INIT, max_draft_triangles };
  double px_per_mm = scene->scale / camera->mm_per_px;
  double corner_px[] = { camera->width_px * scene->scale / 2.0, camera->height_px * scene->scale / 2.0 };
  double reach_mm = DEPTH_ROOM_MM;

  for (int axis = 0; axis < 3; axis++)
    reach_mm += blank->max_mm[axis] - blank->min_mm[axis];
  for (int axis = 0; axis < 3; axis++) {
    self.to_px[axis][0] = (float)(axes.right[axis] * px_per_mm);
    self.to_px[axis][1] = (float)(axes.up[axis] * px_per_mm);
    self.to_px[axis][2] = (float)(-axes.to_viewer[axis] / reach_mm);
    corner_px[0] += (blank->min_mm[axis] - camera->target_mm[axis]) * axes.right[axis] * px_per_mm;
    corner_px[1] += (blank->min_mm[axis] - camera->target_mm[axis]) * axes.up[axis] * px_per_mm;
  }
  self.to_px[3][0] = (float)corner_px[0];
  self.to_px[3][1] = (float)corner_px[1];
  return self;
}

static SwarfPixelRect bound_box (const SwarfStockPass *self, const SwarfBox *box) {
  const SwarfScene *scene = self->scene;
  const float size_px[] = { (float)scene->camera.width_px * (float)scene->scale,
                            (float)scene->camera.height_px * (float)scene->scale };
  SwarfPixelRect rect;

  for (int i = 0; i < 2; i++) {
    float low_px = self->to_px[3][i], high_px = low_px;
    for (int axis = 0; axis < 3; axis++) {
      float a_px = self->to_px[axis][i] * box->min_mm[axis], b_px = self->to_px[axis][i] * box->max_mm[axis];
      low_px += MIN (a_px, b_px);
      high_px += MAX (a_px, b_px);
    }
    rect.start[i] = (int)glm_clamp (low_px - 1.0F, 0.0F, size_px[i]);
    rect.end[i] = (int)glm_clamp (high_px + 2.0F, 0.0F, size_px[i]);
  }
  return rect;
}

SwarfPixelRect swarf_stock_pass_bound_tile (const SwarfStockPass *self, guint index) {
  SwarfBox box = swarf_stock_tiles_get_box (self->tiles, index, NULL);
  return bound_box (self, &box);
}

static gboolean shows_underside (const SwarfStockPass *self) {
  return swarf_stock_tiles_get_surface (self->tiles)->blank.shape == SWARF_BLANK_BOX && self->to_px[2][2] > 0.0F;
}

static gboolean is_tile_in (const SwarfStockPass *self, guint index, const SwarfStockDetail *detail,
                            const SwarfPixelRect *rect) {
  SwarfBox box = swarf_stock_tiles_get_box (self->tiles, index, detail);

  if (shows_underside (self))
    box.min_mm[2] = 0.0F;

  SwarfPixelRect bounds = bound_box (self, &box), shared = swarf_pixel_rect_intersect (&bounds, rect);
  return !swarf_pixel_rect_is_empty (&shared);
}

static double measure_cells_per_px (const SwarfStockPass *self) {
  return self->scene->camera.mm_per_px / self->scene->scale / swarf_stock_tiles_get_surface (self->tiles)->cell_mm[0];
}

/* The n for which 2^n is at most that many cells. */
static int find_level (double n_cells) {
  return (int)CLAMP (floor (log2 (n_cells)), 0, SWARF_RELIEF_N_LEVELS - 1);
}

static SwarfStockDetail choose_detail (const SwarfStockPass *self, gboolean is_draft) {
  G_STATIC_ASSERT (1 << (SWARF_RELIEF_N_LEVELS - 1) == SWARF_MESH_MAX_STRIDE);
  double cells_per_px = measure_cells_per_px (self);
  SwarfStockDetail detail = { is_draft, 1 << find_level (FINE_MESH_PX * cells_per_px * self->scene->scale) };
  double n_cells = 0.0;

  /* A fine relief is averaged from every cell: picking some would turn a tool's regular marks into false bands. */
  if (!is_draft)
    return detail;
  for (guint i = 0; i < swarf_stock_tiles_count (self->tiles); i++) {
    SwarfPixelRect bounds = swarf_stock_pass_bound_tile (self, i);
    n_cells += swarf_pixel_rect_is_empty (&bounds) ? 0 : SWARF_MESH_TILE_CELLS * SWARF_MESH_TILE_CELLS;
  }
  while (detail.stride < SWARF_MESH_MAX_STRIDE &&
         2.0 * n_cells / detail.stride / detail.stride > self->max_draft_triangles)
    detail.stride *= 2;
  detail.relief_level = find_level (1.5 * cells_per_px);
  return detail;
}

static void set_direction (const SwarfStockPass *self, const char *name, const vec3 from_viewer) {
  SwarfCameraAxes axes = swarf_camera_get_axes (&self->scene->camera);
  vec3 direction;

  glm_vec3_scale (axes.right, from_viewer[0], direction);
  glm_vec3_muladds (axes.up, from_viewer[1], direction);
  glm_vec3_muladds (axes.to_viewer, from_viewer[2], direction);
  glm_vec3_normalize (direction);
  glUniform3fv (glGetUniformLocation (self->program, name), 1, direction);
}

static void set_colour (const SwarfStockPass *self, const char *name, guint32 rgba) {
  vec4 colour;

  swarf_colour_unpack (rgba, colour);
  glUniform3fv (glGetUniformLocation (self->program, name), 1, colour);
}

static void set_look (const SwarfStockPass *self, int relief_level) {
  const SwarfBlank *blank = &swarf_stock_tiles_get_surface (self->tiles)->blank;
  vec3 to_relief = { [2] = 1.0F / (float)(blank->max_mm[2] - blank->min_mm[2]) };

  swarf_stock_tiles_bind_relief (self->tiles, relief_level, to_relief);
  glUniform3fv (glGetUniformLocation (self->program, "to_relief"), 1, to_relief);
  glUniform1f (glGetUniformLocation (self->program, "depth_shade"),
               blank->shape == SWARF_BLANK_BOX ? BOX_DEPTH_SHADE : 0.0F);
  set_direction (self, "key_lamp", key_lamp);
  set_direction (self, "fill_lamp", fill_lamp);
  set_direction (self, "glint", (vec3){ key_lamp[0], key_lamp[1], key_lamp[2] + 1.0F });
  set_colour (self, "uncut_colour", self->scene->palette->uncut_stock);
  set_colour (self, "cut_colour", self->scene->palette->cut_stock);
}

static void set_place (const SwarfStockPass *self, const SwarfPixelRect *rect) {
  mat4 to_clip;

  memcpy (to_clip, self->to_px, sizeof to_clip);
  for (int i = 0; i < 2; i++) {
    to_clip[3][i] -= (float)(rect->start[i] + rect->end[i]) / 2.0F;
    for (int column = 0; column < 4; column++)
      to_clip[column][i] *= 2.0F / (float)(rect->end[i] - rect->start[i]);
  }
  glUniformMatrix4fv (glGetUniformLocation (self->program, "to_clip"), 1, GL_FALSE, to_clip[0]);
}

guint swarf_stock_pass_draw (const SwarfStockPass *self, const SwarfPixelRect *rect, gboolean is_draft, int samples) {
  SwarfStockDetail detail = choose_detail (self, is_draft);
  guint n_tiles = swarf_stock_tiles_count (self->tiles);
  guint work = (guint)((rect->end[0] - rect->start[0]) * (rect->end[1] - rect->start[1]) * samples * samples) /
               PIXELS_PER_TRIANGLE_OF_WORK;

  glUseProgram (self->program);
  set_place (self, rect);
  set_look (self, find_level (1.5 * measure_cells_per_px (self) / samples));
  /* All first, for a tile's edge is filtered with its neighbour's texels, and a change of texture waits for the GPU. */
  for (guint i = 0; i < n_tiles; i++) {
    SwarfPixelRect bounds = swarf_stock_pass_bound_tile (self, i), shared = swarf_pixel_rect_intersect (&bounds, rect);
    if (!swarf_pixel_rect_is_empty (&shared))
      work += swarf_stock_tiles_prepare (self->tiles, i, &detail);
  }
  for (int is_underside = shows_underside (self); is_underside >= 0; is_underside--) {
    glUniform1i (glGetUniformLocation (self->program, "is_underside"), is_underside);
    for (guint i = 0; i < n_tiles; i++)
      if (is_tile_in (self, i, &detail, rect))
        work += swarf_stock_tiles_draw (self->tiles, i, &detail);
  }
  return work;
}
