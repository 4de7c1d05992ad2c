#include "gl/swarf-renderer.h"

#include <cglm/cglm.h>
#include <epoxy/gl.h>

#include "gl/swarf-budget.h"
#include "gl/swarf-guides.h"
#include "gl/swarf-markers.h"
#include "gl/swarf-stock-painter.h"

struct _SwarfRenderer {
  SwarfPainter *painter;
  SwarfStockPainter *stock;
  gboolean is_software;
  GArray *path; /* The one that the painter holds. */

  GLuint backdrop, backdrop_pixels;
  GLsizei width, height;
  SwarfScene painted; /* What the backdrop was started for. */
  guint segments_per_frame;
  guint next_segment;   /* Of the pass under way. */
  guint n_passes_done;  /* Over the whole path, in the pens of what remains. */
  guint n_segments_cut; /* Painted over those. */
};

SwarfRenderer *swarf_renderer_new (GError **error) {
  SwarfPainter *painter = swarf_painter_new (error);
  if (painter == NULL)
    return NULL;

  SwarfRenderer *self = g_new0 (SwarfRenderer, 1);
  self->painter = painter;
  self->is_software = g_regex_match_simple ("llvmpipe|softpipe|swiftshader", (const char *)glGetString (GL_RENDERER),
                                            G_REGEX_CASELESS, 0);
  self->stock = swarf_stock_painter_new (painter, self->is_software);
  glGenFramebuffers (1, &self->backdrop);
  glGenRenderbuffers (1, &self->backdrop_pixels);
  return self;
}

void swarf_renderer_free (SwarfRenderer *self) {
  glDeleteFramebuffers (1, &self->backdrop);
  glDeleteRenderbuffers (1, &self->backdrop_pixels);
  swarf_stock_painter_free (self->stock);
  swarf_painter_free (self->painter);
  g_clear_pointer (&self->path, g_array_unref);
  g_free (self);
}

static guint count_segments (const GArray *path) {
  return path == NULL || path->len == 0 ? 0 : path->len - 1;
}

/* A segment belongs to the block of the vertex that ends it. Blocks never go down, so this is a bisection. */
static guint count_segments_through (const GArray *path, guint64 block) {
  guint low = 0;
  guint high = count_segments (path);

  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (g_array_index (path, SwarfVertex, middle + 1).block <= block)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static gboolean same_place (const vec3 a, const vec3 b) {
  return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

static gboolean same_backdrop (const SwarfScene *a, const SwarfScene *b) {
  return swarf_camera_equal (&a->camera, &b->camera) && a->scale == b->scale && a->palette == b->palette &&
         a->palette_revision == b->palette_revision && a->grid_is_in_inches == b->grid_is_in_inches &&
         a->path == b->path && same_place (a->origin_mm, b->origin_mm) &&
         same_place (a->travel.min_mm, b->travel.min_mm) && same_place (a->travel.max_mm, b->travel.max_mm);
}

static void adopt_path (SwarfRenderer *self, GArray *path) {
  if (path == self->path)
    return;
  g_clear_pointer (&self->path, g_array_unref);
  self->path = path == NULL ? NULL : g_array_ref (path);
  swarf_painter_load_path (self->painter, path);
}

static void bind_backdrop (SwarfRenderer *self, GLsizei width, GLsizei height) {
  glBindFramebuffer (GL_FRAMEBUFFER, self->backdrop);
  if (width == self->width && height == self->height)
    return;
  self->width = width;
  self->height = height;
  glBindRenderbuffer (GL_RENDERBUFFER, self->backdrop_pixels);
  glRenderbufferStorage (GL_RENDERBUFFER, GL_RGBA8, width, height);
  glFramebufferRenderbuffer (GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, self->backdrop_pixels);
}

static void start_backdrop (SwarfRenderer *self, const SwarfScene *scene) {
  vec4 background;

  self->painted = *scene;
  self->segments_per_frame = swarf_budget_count_segments (scene->path, &scene->camera, scene->scale, self->is_software);
  self->next_segment = 0;
  self->n_passes_done = 0;
  self->n_segments_cut = 0;
  swarf_colour_unpack (scene->palette->background, background);
  glClearBufferfv (GL_COLOR, 0, background);
  swarf_guides_paint_grid (self->painter, scene);
  swarf_guides_paint_travel (self->painter, scene);
}

/* Each pass takes every nth segment, so that even the first shows the shape of the whole job. */
static gboolean continue_remaining (SwarfRenderer *self, const SwarfPalette *palette) {
  guint n_segments = count_segments (self->path);
  guint n_passes = MIN (n_segments / self->segments_per_frame + 1, SWARF_PAINTER_MAX_STEP);

  if (self->n_passes_done == n_passes)
    return TRUE;

  guint end = MIN (n_segments, self->next_segment + self->segments_per_frame * n_passes);
  swarf_painter_stroke_path (self->painter, &palette->remaining, self->next_segment, end, n_passes);
  self->next_segment = end < n_segments ? end : ++self->n_passes_done;
  return self->n_passes_done == n_passes;
}

static gboolean continue_cut (SwarfRenderer *self, const SwarfPalette *palette, guint n_cut) {
  guint end = MIN (n_cut, self->n_segments_cut + self->segments_per_frame);

  swarf_painter_stroke_path (self->painter, &palette->cut, self->n_segments_cut, end, 1);
  self->n_segments_cut = end;
  return end == n_cut;
}

gboolean swarf_renderer_draw (SwarfRenderer *self, const SwarfScene *scene) {
  GLsizei width = (GLsizei)scene->camera.width_px * scene->scale;
  GLsizei height = (GLsizei)scene->camera.height_px * scene->scale;
  guint n_cut = scene->block == 0 ? 0 : count_segments_through (scene->path, scene->block - 1);
  guint n_begun = scene->block == 0 ? 0 : count_segments_through (scene->path, scene->block);
  GLint target = 0;

  if (scene->has_playhead) {
    n_cut = (guint)scene->playhead;
    n_begun = (guint)ceil (scene->playhead);
  }
  if (width <= 0 || height <= 0)
    return TRUE;
  glGetIntegerv (GL_DRAW_FRAMEBUFFER_BINDING, &target);
  adopt_path (self, scene->path);
  bind_backdrop (self, width, height);
  swarf_painter_begin (self->painter, &scene->camera, scene->scale);

  if (!same_backdrop (&self->painted, scene) || n_cut < self->n_segments_cut)
    start_backdrop (self, scene);
  gboolean is_whole = continue_remaining (self, scene->palette) && continue_cut (self, scene->palette, n_cut);

  glBindFramebuffer (GL_DRAW_FRAMEBUFFER, (GLuint)target);
  glBlitFramebuffer (0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer (GL_READ_FRAMEBUFFER, (GLuint)target);
  is_whole &= swarf_stock_painter_paint (self->stock, scene);

  swarf_painter_stroke_path (self->painter, &scene->palette->under_way, n_cut,
                             MIN (n_begun, n_cut + self->segments_per_frame), 1);
  swarf_painter_stroke_path (self->painter, &scene->palette->under_way, scene->first_selected,
                             scene->first_selected + MIN (scene->n_selected, self->segments_per_frame), 1);
  swarf_guides_paint_origin (self->painter, scene);
  swarf_markers_paint (self->painter, scene);
  if (scene->has_tool)
    swarf_guides_paint_tool (self->painter, scene);
  return is_whole;
}
