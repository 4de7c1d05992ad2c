#include "gl/swarf-renderer.h"

#include <cglm/cglm.h>
#include <epoxy/gl.h>

#include "gl/swarf-budget.h"
#include "gl/swarf-guides.h"
#include "gl/swarf-markers.h"
#include "gl/swarf-path-painter.h"
#include "gl/swarf-stock-painter.h"
#include "gl/swarf-tool-painter.h"

/* The choice of a detail rests on an estimate, which may be this far out. */
#define ESTIMATE_MARGIN 2.0
/* Of a frame's budget. Steering must be smooth; the exact picture can wait. */
#define SKETCH_SHARE 0.5
#define MARKS_SHARE 0.25

/* The grid and the path at one detail, as far as they have been painted. */
typedef struct {
  GLuint framebuffer, pixels;
  GLsizei width, height;
  gboolean is_started;
  guint next_remaining; /* The segments before it are done, in the pens of what remains. */
  guint n_cut;          /* Painted over those. */
} Backdrop;

struct _SwarfRenderer {
  SwarfPainter *painter;
  SwarfStockPainter *stock;
  gboolean is_software;

  SwarfScene painted; /* What the backdrops are for. It holds references, so that no address comes twice. */
  guint n_cut;        /* In the last frame. Paint cannot be taken back. */
  Backdrop exact;
  Backdrop sketch; /* Shown until the other is whole. */
  guint sketch_detail;
};

SwarfRenderer *swarf_renderer_new (GError **error) {
  SwarfPainter *painter = swarf_painter_new (error);
  if (painter == NULL)
    return NULL;

  SwarfRenderer *self = g_new0 (SwarfRenderer, 1);
  self->painter = painter;
  self->is_software = g_regex_match_simple ("llvmpipe|softpipe|swiftshader", (const char *)glGetString (GL_RENDERER),
                                            G_REGEX_CASELESS, 0);
  self->stock = swarf_stock_painter_new (painter, self->is_software, error);
  if (self->stock == NULL) {
    swarf_renderer_free (self);
    return NULL;
  }
  return self;
}

static void clear_backdrop (Backdrop *self) {
  glDeleteFramebuffers (1, &self->framebuffer);
  glDeleteRenderbuffers (1, &self->pixels);
}

static void release_painted (SwarfRenderer *self) {
  g_clear_pointer (&self->painted.figure, swarf_figure_unref);
  g_clear_pointer (&self->painted.speeds, g_array_unref);
}

void swarf_renderer_free (SwarfRenderer *self) {
  clear_backdrop (&self->exact);
  clear_backdrop (&self->sketch);
  g_clear_pointer (&self->stock, swarf_stock_painter_free);
  swarf_painter_free (self->painter);
  release_painted (self);
  g_free (self);
}

static gboolean same_place (const vec3 a, const vec3 b) {
  return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

static gboolean same_path (const SwarfScene *a, const SwarfScene *b) {
  return a->figure == b->figure && a->look.colouring == b->look.colouring &&
         (a->speeds == b->speeds || a->look.colouring != SWARF_COLOURING_SPEED) &&
         a->look.hides_path == b->look.hides_path && a->look.hides_rapids == b->look.hides_rapids &&
         a->look.shows_width == b->look.shows_width;
}

static gboolean same_backdrop (const SwarfScene *a, const SwarfScene *b) {
  return swarf_camera_equal (&a->camera, &b->camera) && a->scale == b->scale && a->palette == b->palette &&
         a->palette_revision == b->palette_revision && a->grid_is_in_inches == b->grid_is_in_inches &&
         same_path (a, b) && same_place (a->origin_mm, b->origin_mm) &&
         same_place (a->travel.min_mm, b->travel.min_mm) && same_place (a->travel.max_mm, b->travel.max_mm);
}

static void adopt_scene (SwarfRenderer *self, const SwarfScene *scene) {
  release_painted (self);
  self->painted = *scene;
  self->painted.figure = scene->figure != NULL ? swarf_figure_ref (scene->figure) : NULL;
  self->painted.speeds = scene->speeds != NULL ? g_array_ref (scene->speeds) : NULL;
  self->exact.is_started = self->sketch.is_started = FALSE;
  self->sketch_detail = swarf_budget_choose_detail (scene, SKETCH_SHARE * swarf_budget_get_frame (self->is_software));
}

static void bind_backdrop (Backdrop *self, GLsizei width, GLsizei height) {
  if (self->framebuffer == 0) {
    glGenFramebuffers (1, &self->framebuffer);
    glGenRenderbuffers (1, &self->pixels);
  }
  glBindFramebuffer (GL_FRAMEBUFFER, self->framebuffer);
  if (width == self->width && height == self->height)
    return;
  self->width = width;
  self->height = height;
  glBindRenderbuffer (GL_RENDERBUFFER, self->pixels);
  glRenderbufferStorage (GL_RENDERBUFFER, GL_RGBA8, width, height);
  glFramebufferRenderbuffer (GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, self->pixels);
}

/* Leaves it bound. Returns whether it is whole. */
static gboolean continue_backdrop (Backdrop *self, SwarfPainter *painter, const SwarfScene *scene, guint detail,
                                   guint n_cut, double budget) {
  guint n_segments = scene->figure != NULL ? scene->figure->n_segments : 0;

  bind_backdrop (self, (GLsizei)scene->camera.width_px * scene->scale, (GLsizei)scene->camera.height_px * scene->scale);
  if (!self->is_started) {
    vec4 background;

    self->is_started = TRUE;
    self->next_remaining = n_cut;
    self->n_cut = 0;
    swarf_colour_unpack (scene->palette->background, background);
    glClearBufferfv (GL_COLOR, 0, background);
    swarf_guides_paint_grid (painter, scene);
    swarf_guides_paint_travel (painter, scene);
  }
  self->next_remaining =
      swarf_path_paint (painter, scene, SWARF_PHASE_REMAINING, detail, self->next_remaining, n_segments, &budget);
  self->n_cut = swarf_path_paint (painter, scene, SWARF_PHASE_CUT, detail, self->n_cut, n_cut, &budget);
  return self->next_remaining == n_segments && self->n_cut == n_cut;
}

/* Leaves the backdrop to show bound. Returns whether that is the exact one, and whole. */
static gboolean paint_backdrops (SwarfRenderer *self, const SwarfScene *scene, guint n_cut) {
  double budget = swarf_budget_get_frame (self->is_software);
  gboolean is_new = !same_backdrop (&self->painted, scene) || n_cut < self->n_cut;

  self->n_cut = n_cut;
  if (is_new)
    adopt_scene (self, scene);
  if (self->sketch_detail == 0)
    return continue_backdrop (&self->exact, self->painter, scene, 0, n_cut, ESTIMATE_MARGIN * budget);
  /* While the view is being steered each frame is new, and only sketches are made. */
  if (!is_new && continue_backdrop (&self->exact, self->painter, scene, 0, n_cut, budget))
    return TRUE;
  continue_backdrop (&self->sketch, self->painter, scene, self->sketch_detail, n_cut, ESTIMATE_MARGIN * budget);
  return FALSE;
}

static void paint_marks (SwarfRenderer *self, const SwarfScene *scene, guint n_cut, guint n_begun) {
  double budget = MARKS_SHARE * swarf_budget_get_frame (self->is_software);

  swarf_path_paint (self->painter, scene, SWARF_PHASE_UNDER_WAY, 0, n_cut, n_begun, &(double){ budget });
  for (guint i = 0; scene->selection != NULL && i < scene->selection->len; i++) {
    SwarfStroke run = g_array_index (scene->selection, SwarfStroke, i);
    swarf_path_paint (self->painter, scene, SWARF_PHASE_SELECTED, 0, run.from, run.to, &budget);
  }
}

static void count_progress (const SwarfScene *scene, guint *n_cut, guint *n_begun) {
  if (scene->figure != NULL && scene->has_playhead) {
    double playhead = fmin (scene->playhead, scene->figure->n_segments);
    *n_cut = (guint)playhead;
    *n_begun = (guint)ceil (playhead);
  } else if (scene->figure != NULL && scene->block > 0) {
    *n_cut = swarf_figure_count_through_block (scene->figure, scene->block - 1);
    *n_begun = swarf_figure_count_through_block (scene->figure, scene->block);
  }
}

gboolean swarf_renderer_draw (SwarfRenderer *self, const SwarfScene *scene) {
  GLsizei width = (GLsizei)scene->camera.width_px * scene->scale;
  GLsizei height = (GLsizei)scene->camera.height_px * scene->scale;
  guint n_cut = 0;
  guint n_begun = 0;
  GLint target = 0;

  if (width <= 0 || height <= 0)
    return TRUE;
  count_progress (scene, &n_cut, &n_begun);
  glGetIntegerv (GL_DRAW_FRAMEBUFFER_BINDING, &target);
  swarf_painter_begin (self->painter, &scene->camera, scene->scale);
  gboolean is_whole = paint_backdrops (self, scene, n_cut);

  glBindFramebuffer (GL_DRAW_FRAMEBUFFER, (GLuint)target);
  glBlitFramebuffer (0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer (GL_READ_FRAMEBUFFER, (GLuint)target);
  if (!scene->look.hides_stock)
    is_whole &= swarf_stock_painter_paint (self->stock, scene, n_cut);

  paint_marks (self, scene, n_cut, n_begun);
  swarf_guides_paint_dimensions (self->painter, scene);
  swarf_guides_paint_origin (self->painter, scene);
  swarf_markers_paint (self->painter, scene);
  if (scene->has_tool)
    swarf_tool_paint (self->painter, scene);
  return is_whole;
}
