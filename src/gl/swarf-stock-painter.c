#include "gl/swarf-stock-painter.h"

#include <cglm/cglm.h>

#include "gl/swarf-budget.h"
#include "gl/swarf-path-painter.h"
#include "gl/swarf-shader.h"
#include "gl/swarf-stock-pass.h"

#define BLOCK_PX 192
#define FINE_SAMPLES 2
/* The work of a frame, in triangles. */
#define SOFTWARE_FRAME_WORK 60000
#define HARDWARE_FRAME_WORK 600000
/* A draft has a whole picture to fill too, and shares its frame with a sketch of the path. */
#define DRAFT_WORK_PER_TRIANGLE 3
/* A larger change gets a draft first, so that no picture is a patchwork of two moments for long. */
#define MAX_UNDRAFTED_BLOCKS 9
/* Over the stock only the next moves are drawn: all the passes of a relief would cover it. */
#define MAX_SEGMENTS_AHEAD 1500
#define AHEAD_BUDGET_SHARE 0.1
#define HIDDEN_OPACITY 0.35F
/* A move along a face is in front of it. */
#define LIFT_PX 3.0
#define MAX_BORE_LINES 200

typedef struct {
  GLuint framebuffer, colours, depths;
  GLsizei width, height;
} Layer;

struct _SwarfStockPainter {
  SwarfPainter *strokes;
  guint frame_work;
  double path_budget;
  GLuint stock_program, layer_program, no_vertices;
  Layer layer, block;
  Layer overlay; /* A copy of the layer with the next moves on it. */

  SwarfStockTiles *tiles; /* NULL without a stock. */
  SwarfScene painted;     /* What the layer shows, but for its pointers. */
  guint32 painted_colours[2];
  SwarfPixelRect bounds; /* Of the stock. The layer is not kept outside them. */
  GArray *stale_blocks;  /* SwarfPixelRect, the oldest first. */
};

/* `shared_depths` is the renderbuffer of another layer of that size, or 0 for one of its own. */
static void size_layer (Layer *layer, GLsizei width, GLsizei height, GLuint shared_depths) {
  if (layer->framebuffer == 0) {
    glGenFramebuffers (1, &layer->framebuffer);
    glGenTextures (1, &layer->colours);
    glGenRenderbuffers (shared_depths == 0 ? 1 : 0, &layer->depths);
  }
  if (width == layer->width && height == layer->height)
    return;
  layer->width = width;
  layer->height = height;
  glBindTexture (GL_TEXTURE_2D, layer->colours);
  glTexImage2D (GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  if (shared_depths == 0) {
    glBindRenderbuffer (GL_RENDERBUFFER, layer->depths);
    glRenderbufferStorage (GL_RENDERBUFFER, GL_DEPTH_COMPONENT24, width, height);
  }
  glBindFramebuffer (GL_FRAMEBUFFER, layer->framebuffer);
  glFramebufferTexture2D (GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, layer->colours, 0);
  glFramebufferRenderbuffer (GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER,
                             shared_depths != 0 ? shared_depths : layer->depths);
}

static void clear_layer (Layer *layer) {
  glDeleteFramebuffers (1, &layer->framebuffer);
  glDeleteTextures (1, &layer->colours);
  glDeleteRenderbuffers (1, &layer->depths);
}

SwarfStockPainter *swarf_stock_painter_new (SwarfPainter *strokes, gboolean is_software, GError **error) {
  g_autoptr (SwarfStockPainter) self = g_new0 (SwarfStockPainter, 1);

  self->strokes = strokes;
  self->frame_work = is_software ? SOFTWARE_FRAME_WORK : HARDWARE_FRAME_WORK;
  self->path_budget = AHEAD_BUDGET_SHARE * swarf_budget_get_frame (is_software);
  self->stale_blocks = g_array_new (FALSE, FALSE, sizeof (SwarfPixelRect));
  self->stock_program = glCreateProgram ();
  self->layer_program = glCreateProgram ();
  glGenVertexArrays (1, &self->no_vertices);
  if (!swarf_shader_build (self->stock_program, "stock", error) ||
      !swarf_shader_build (self->layer_program, "layer", error))
    return NULL;
  return g_steal_pointer (&self);
}

void swarf_stock_painter_free (SwarfStockPainter *self) {
  g_clear_pointer (&self->tiles, swarf_stock_tiles_free);
  clear_layer (&self->layer);
  clear_layer (&self->block);
  clear_layer (&self->overlay);
  glDeleteVertexArrays (1, &self->no_vertices);
  glDeleteProgram (self->layer_program);
  glDeleteProgram (self->stock_program);
  g_array_unref (self->stale_blocks);
  g_free (self);
}

static void scissor (const SwarfPixelRect *rect) {
  glEnable (GL_SCISSOR_TEST);
  glScissor (rect->start[0], rect->start[1], rect->end[0] - rect->start[0], rect->end[1] - rect->start[1]);
}

static void start_drawing (const Layer *layer, const SwarfPixelRect *rect) {
  glBindFramebuffer (GL_FRAMEBUFFER, layer->framebuffer);
  glViewport (rect->start[0], rect->start[1], rect->end[0] - rect->start[0], rect->end[1] - rect->start[1]);
  scissor (rect);
  glClearBufferfv (GL_COLOR, 0, (vec4){ 0 });
  glClearBufferfv (GL_DEPTH, 0, &(float){ 1.0F });
  glDisable (GL_SCISSOR_TEST);
  glDisable (GL_BLEND);
  glEnable (GL_DEPTH_TEST);
}

static void draft (SwarfStockPainter *self, const SwarfStockPass *pass, const SwarfPixelRect *rect) {
  if (swarf_pixel_rect_is_empty (rect))
    return;
  start_drawing (&self->layer, rect);
  swarf_stock_pass_draw (pass, rect, TRUE, 1);
}

/* Halving with a linear filter averages the samples. A dense screen is smooth enough without them. */
static guint refine (SwarfStockPainter *self, const SwarfStockPass *pass, const SwarfPixelRect *rect) {
  int samples = pass->scene->scale == 1 ? FINE_SAMPLES : 1;
  int width = (rect->end[0] - rect->start[0]) * samples, height = (rect->end[1] - rect->start[1]) * samples;

  start_drawing (&self->block, &(SwarfPixelRect){ .end = { width, height } });
  guint work = swarf_stock_pass_draw (pass, rect, FALSE, samples);
  glBindFramebuffer (GL_DRAW_FRAMEBUFFER, self->layer.framebuffer);
  glBlitFramebuffer (0, 0, width, height, rect->start[0], rect->start[1], rect->end[0], rect->end[1],
                     GL_COLOR_BUFFER_BIT, GL_LINEAR);
  glBlitFramebuffer (0, 0, width, height, rect->start[0], rect->start[1], rect->end[0], rect->end[1],
                     GL_DEPTH_BUFFER_BIT, GL_NEAREST);
  return work;
}

static gboolean is_stale (const SwarfStockPainter *self, const SwarfPixelRect *block) {
  for (guint i = 0; i < self->stale_blocks->len; i++)
    if (memcmp (&g_array_index (self->stale_blocks, SwarfPixelRect, i), block, sizeof *block) == 0)
      return TRUE;
  return FALSE;
}

static void mark_stale (SwarfStockPainter *self, const SwarfPixelRect *rect) {
  if (swarf_pixel_rect_is_empty (rect))
    return;
  for (int y = rect->start[1] / BLOCK_PX * BLOCK_PX; y < rect->end[1]; y += BLOCK_PX)
    for (int x = rect->start[0] / BLOCK_PX * BLOCK_PX; x < rect->end[0]; x += BLOCK_PX) {
      SwarfPixelRect block =
          swarf_pixel_rect_intersect (&self->bounds, &(SwarfPixelRect){ { x, y }, { x + BLOCK_PX, y + BLOCK_PX } });
      if (!is_stale (self, &block))
        g_array_append_val (self->stale_blocks, block);
    }
}

static gboolean same_layer (const SwarfStockPainter *self, const SwarfScene *scene) {
  return swarf_camera_equal (&self->painted.camera, &scene->camera) && self->painted.scale == scene->scale &&
         self->painted_colours[0] == scene->palette->uncut_stock &&
         self->painted_colours[1] == scene->palette->cut_stock;
}

static void start_layer (SwarfStockPainter *self, const SwarfStockPass *pass) {
  const SwarfScene *scene = pass->scene;

  self->painted = *scene;
  self->painted_colours[0] = scene->palette->uncut_stock;
  self->painted_colours[1] = scene->palette->cut_stock;
  size_layer (&self->layer, (GLsizei)scene->camera.width_px * scene->scale,
              (GLsizei)scene->camera.height_px * scene->scale, 0);
  size_layer (&self->block, BLOCK_PX * FINE_SAMPLES, BLOCK_PX * FINE_SAMPLES, 0);
  self->bounds = (SwarfPixelRect){ 0 };
  for (guint i = 0; i < swarf_stock_tiles_count (self->tiles); i++) {
    SwarfPixelRect tile = swarf_stock_pass_bound_tile (pass, i);
    self->bounds = swarf_pixel_rect_unite (&self->bounds, &tile);
  }
  g_array_set_size (self->stale_blocks, 0);
  mark_stale (self, &self->bounds);
  draft (self, pass, &self->bounds);
}

/* `changed` is the guint indices of tiles, or NULL. */
static void continue_layer (SwarfStockPainter *self, const SwarfStockPass *pass, const GArray *changed) {
  SwarfPixelRect changed_rect = { 0 };

  for (guint i = 0; changed != NULL && i < changed->len; i++) {
    SwarfPixelRect tile = swarf_stock_pass_bound_tile (pass, g_array_index (changed, guint, i));
    mark_stale (self, &tile);
    changed_rect = swarf_pixel_rect_unite (&changed_rect, &tile);
  }
  if (!swarf_pixel_rect_is_empty (&changed_rect) && self->stale_blocks->len > MAX_UNDRAFTED_BLOCKS) {
    mark_stale (self, &changed_rect);
    draft (self, pass, &changed_rect);
    return;
  }
  for (guint work = 0; work < self->frame_work && self->stale_blocks->len > 0;) {
    work += refine (self, pass, &g_array_index (self->stale_blocks, SwarfPixelRect, 0));
    g_array_remove_index (self->stale_blocks, 0);
  }
}

static SwarfStockPass update_layer (SwarfStockPainter *self, const SwarfScene *scene) {
  gboolean is_new = self->tiles == NULL || !swarf_stock_tiles_can_update (self->tiles, scene->surface);
  g_autoptr (GArray) changed = NULL;

  if (is_new) {
    GLint max_texture_px = 0;
    glGetIntegerv (GL_MAX_TEXTURE_SIZE, &max_texture_px);
    g_clear_pointer (&self->tiles, swarf_stock_tiles_free);
    self->tiles = swarf_stock_tiles_new (scene->surface, max_texture_px);
  } else if (scene->surface != swarf_stock_tiles_get_surface (self->tiles)) {
    changed = swarf_stock_tiles_update (self->tiles, scene->surface);
  }

  SwarfStockPass pass =
      swarf_stock_pass_make (self->stock_program, self->tiles, scene, self->frame_work / DRAFT_WORK_PER_TRIANGLE);
  if (is_new || !same_layer (self, scene))
    start_layer (self, &pass);
  else
    continue_layer (self, &pass, changed);
  return pass;
}

static void copy_to_overlay (SwarfStockPainter *self) {
  const int *start = self->bounds.start, *end = self->bounds.end;

  size_layer (&self->overlay, self->layer.width, self->layer.height, self->layer.depths);
  glBindFramebuffer (GL_READ_FRAMEBUFFER, self->layer.framebuffer);
  glBindFramebuffer (GL_DRAW_FRAMEBUFFER, self->overlay.framebuffer);
  glBlitFramebuffer (start[0], start[1], end[0], end[1], start[0], start[1], end[0], end[1], GL_COLOR_BUFFER_BIT,
                     GL_NEAREST);
}

/* Faint where they are in the material or behind it. Returns the layer to show. */
static const Layer *add_moves_ahead (SwarfStockPainter *self, const SwarfStockPass *pass, guint n_cut) {
  const SwarfScene *scene = pass->scene;
  guint end = scene->figure != NULL ? MIN (scene->figure->n_segments, n_cut + MAX_SEGMENTS_AHEAD) : 0;
  vec4 plane = { pass->to_px[0][2], pass->to_px[1][2], pass->to_px[2][2] };

  if (n_cut >= end || scene->look.hides_path || swarf_pixel_rect_is_empty (&self->bounds))
    return &self->layer;
  plane[3] = -glm_vec3_norm (plane) * (float)(LIFT_PX * scene->camera.mm_per_px);
  for (int axis = 0; axis < 3; axis++)
    plane[3] -= plane[axis] * (float)scene->surface->blank.min_mm[axis];

  copy_to_overlay (self);
  swarf_painter_begin (self->strokes, &scene->camera, scene->scale);
  scissor (&self->bounds);
  glBlendFuncSeparate (GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
  glEnable (GL_DEPTH_TEST);
  glDepthMask (GL_FALSE);
  for (int is_hidden = 1; is_hidden >= 0; is_hidden--) {
    glDepthFunc (is_hidden ? GL_GEQUAL : GL_LESS);
    swarf_painter_set_depth (self->strokes, plane, is_hidden ? HIDDEN_OPACITY : 1.0F);
    swarf_path_paint (self->strokes, scene, SWARF_PHASE_REMAINING, 0, n_cut, end, &(double){ self->path_budget });
  }
  glDepthMask (GL_TRUE);
  return &self->overlay;
}

/* The layer's colours are already weighed by their coverage. */
static void show_layer (SwarfStockPainter *self, const Layer *layer) {
  glViewport (0, 0, self->layer.width, self->layer.height);
  scissor (&self->bounds);
  glDisable (GL_DEPTH_TEST);
  glEnable (GL_BLEND);
  glBlendFunc (GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
  glUseProgram (self->layer_program);
  glBindTexture (GL_TEXTURE_2D, layer->colours);
  glBindVertexArray (self->no_vertices);
  glDrawArrays (GL_TRIANGLES, 0, 3);
}

/* Dashed, as a drawing shows hidden edges, in the plane through the axis that faces the viewer. */
static void paint_bore (SwarfStockPainter *self, const SwarfScene *scene) {
  const SwarfSurface *surface = scene->surface;
  const SwarfBlank *blank = &surface->blank;
  const SwarfPen pen = { scene->palette->bore, 1.4F, .dash_px = 8.0F };
  SwarfCameraAxes axes = swarf_camera_get_axes (&scene->camera);
  vec2 across = { axes.to_viewer[1], -axes.to_viewer[0] };

  /* From nearer the axis one sees into the bore itself. */
  if (glm_vec2_norm (across) < 0.9F)
    return;
  glm_vec2_normalize (across);

  g_autoptr (GArray) lines = swarf_mesh_trace_bar (surface, (float)(scene->camera.mm_per_px / 2.0));
  for (guint i = 0, n_painted = 0; i < lines->len && n_painted < MAX_BORE_LINES; i += 2) {
    const float *line = g_array_index (lines, vec2, i);
    guint slice = MIN ((guint)((line[0] + line[2]) / 2.0 / surface->cell_mm[0]), surface->n_columns - 1);
    float outer_mm = MIN (surface->heights_mm[slice], surface->heights_mm[slice > 0 ? slice - 1 : 0]);

    /* A line that stands square to the axis is the bore's only if it stays inside the bar. */
    if (line[2] > line[0] || (line[2] == line[0] && MAX (line[1], line[3]) > outer_mm - SWARF_SAME_HEIGHT_MM))
      continue;
    for (int side = -1; side <= 1; side += 2, n_painted++) {
      vec3 ends_mm[2];
      for (gsize end = 0; end < 2; end++) {
        for (int axis = 0; axis < 2; axis++)
          ends_mm[end][axis] = (float)(blank->min_mm[axis] + blank->max_mm[axis]) / 2.0F +
                               (float)side * across[axis] * line[2 * end + 1];
        ends_mm[end][2] = (float)blank->min_mm[2] + line[2 * end];
      }
      swarf_painter_stroke_line (self->strokes, &pen, ends_mm[0], ends_mm[1]);
    }
  }
}

gboolean swarf_stock_painter_paint (SwarfStockPainter *self, const SwarfScene *scene, guint n_cut) {
  GLint target = 0;

  if (scene->surface == NULL) {
    g_clear_pointer (&self->tiles, swarf_stock_tiles_free);
    return TRUE;
  }
  glGetIntegerv (GL_DRAW_FRAMEBUFFER_BINDING, &target);
  glActiveTexture (GL_TEXTURE0);
  SwarfStockPass pass = update_layer (self, scene);
  const Layer *layer = add_moves_ahead (self, &pass, n_cut);
  glBindFramebuffer (GL_FRAMEBUFFER, (GLuint)target);
  if (!swarf_pixel_rect_is_empty (&self->bounds))
    show_layer (self, layer);
  swarf_painter_begin (self->strokes, &scene->camera, scene->scale);
  if (scene->surface->blank.shape == SWARF_BLANK_BAR)
    paint_bore (self, scene);
  return self->stale_blocks->len == 0;
}
