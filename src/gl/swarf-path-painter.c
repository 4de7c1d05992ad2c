#include "gl/swarf-path-painter.h"

#include <cglm/cglm.h>

#include "gl/swarf-budget.h"
#include "gl/swarf-colouring.h"

/* Segments are joined until they have gone this far on the screen. */
#define MIN_STROKE_PX 1.0F
#define BLACK 0x000000FF

typedef struct {
  SwarfPainter *painter;
  const SwarfScene *scene;
  const SwarfFigure *figure;
  SwarfProjection projection;
  SwarfPathPens pens;
  SwarfColouring colouring;
  gboolean shows_width, hides_rapids;
  double budget;
} Pass;

/* From 0 at the top of the job to 1 at its bottom. */
static float measure_depth (const SwarfFigure *figure, const vec3 point_mm) {
  return glm_clamp_zo ((figure->top_mm - swarf_figure_get_height_mm (figure, point_mm)) /
                       MAX (figure->top_mm - figure->bottom_mm, SWARF_MIN_COLOURED_DEPTH_MM));
}

static guint32 colour_feed (const Pass *self, guint vertex, const vec3 point_mm) {
  const SwarfScene *scene = self->scene;

  if (self->colouring == SWARF_COLOURING_DEPTH)
    return swarf_colouring_get_ramp (1.0F - measure_depth (self->figure, point_mm));
  if (self->colouring == SWARF_COLOURING_SPEED)
    return swarf_colouring_get_ramp (g_array_index (scene->speeds, float, vertex) / MAX (scene->top_speed_mm_s, 1e-6F));
  if (self->colouring == SWARF_COLOURING_TOOL)
    return swarf_colouring_get_tool (
        g_array_index (self->figure->tool_ranks, guint, swarf_figure_get_vertex (self->figure, vertex)->tooling));
  /* Feeds darken with depth, so that passes which merge still show the shape of the part. */
  return swarf_colour_mix (self->pens.feed.rgba, BLACK, self->pens.shade * measure_depth (self->figure, point_mm));
}

static void paint_stroke (Pass *self, SwarfStroke stroke, const vec3 start_mm, const vec3 end_mm) {
  gboolean is_rapid = swarf_figure_get_vertex (self->figure, stroke.to)->is_rapid != 0;
  SwarfPen pen = is_rapid ? self->pens.rapid : self->pens.feed;
  guint32 end_rgba = pen.rgba;

  if (is_rapid && self->hides_rapids)
    return;
  if (!is_rapid) {
    gboolean is_graded = stroke.to - stroke.from > 1 || self->colouring == SWARF_COLOURING_DEPTH;
    end_rgba = colour_feed (self, stroke.to, end_mm);
    pen.rgba = is_graded ? colour_feed (self, stroke.from + 1, start_mm) : end_rgba;
  }
  if (!is_rapid && self->shows_width) {
    double diameter_mm = swarf_figure_get_tooling (self->figure, stroke.to)->tool.diameter_mm;
    pen.width_px = MAX (pen.width_px, (float)(diameter_mm / self->scene->camera.mm_per_px));
  }

  float length_px = swarf_painter_queue_line (self->painter, &pen, end_rgba, start_mm, end_mm);
  if (length_px >= 0.0F)
    self->budget -= swarf_budget_weigh (1.0, length_px, pen.width_px * (float)self->scene->scale);
}

/* Paints as many segments as go into one stroke. Returns the vertex that ends it. */
static guint paint_segments (Pass *self, guint from, guint end) {
  guint to = from + 1;
  vec3 start_mm, end_mm;
  vec2 start_px, end_px;

  swarf_figure_get_point (self->figure, from, to, start_mm);
  swarf_figure_get_point (self->figure, to, to, end_mm);
  swarf_projection_apply (&self->projection, start_mm, start_px);
  swarf_projection_apply (&self->projection, end_mm, end_px);
  while (to < end && glm_vec2_distance2 (start_px, end_px) < MIN_STROKE_PX * MIN_STROKE_PX &&
         swarf_figure_is_alike (self->figure, to, to + 1)) {
    vec3 next_mm;
    swarf_figure_get_point (self->figure, to + 1, to + 1, next_mm);
    swarf_projection_apply (&self->projection, next_mm, end_px);
    /* A long segment keeps its own start and colour. */
    if (glm_vec2_distance2 (start_px, end_px) > 4.0F * MIN_STROKE_PX * MIN_STROKE_PX)
      break;
    glm_vec3_copy (next_mm, end_mm);
    to++;
  }
  self->budget -= SWARF_BUDGET_VISIT * (to - from);
  paint_stroke (self, (SwarfStroke){ from, to }, start_mm, end_mm);
  return to;
}

/* Both of these return the segment to go on from. */
static guint paint_exactly (Pass *self, guint first, guint end) {
  while (first < end && self->budget > 0.0)
    first = paint_segments (self, first, end);
  return first;
}

static guint paint_sketch (Pass *self, const SwarfDetail *detail, guint first, guint end) {
  const SwarfChunkDetail *chunk = &g_array_index (detail->chunks, SwarfChunkDetail, first / SWARF_CHUNK_SEGMENTS);

  for (guint i = chunk->first; i < chunk->first + chunk->count; i++) {
    SwarfStroke stroke = swarf_detail_get_stroke (detail, i);
    vec3 start_mm, end_mm;

    stroke = (SwarfStroke){ MAX (stroke.from, first), MIN (stroke.to, end) };
    if (stroke.from >= stroke.to)
      continue;
    if (self->budget <= 0.0)
      return stroke.from;
    swarf_figure_get_point (self->figure, stroke.from, stroke.to, start_mm);
    swarf_figure_get_point (self->figure, stroke.to, stroke.to, end_mm);
    self->budget -= SWARF_BUDGET_VISIT;
    paint_stroke (self, stroke, start_mm, end_mm);
  }
  return end;
}

static Pass begin_pass (SwarfPainter *painter, const SwarfScene *scene, SwarfPathPhase phase, double budget) {
  const SwarfPalette *palette = scene->palette;
  const SwarfPathPens *const pens[] = { [SWARF_PHASE_REMAINING] = &palette->remaining,
                                        [SWARF_PHASE_CUT] = &palette->cut,
                                        [SWARF_PHASE_UNDER_WAY] = &palette->under_way,
                                        [SWARF_PHASE_SELECTED] = &palette->selected };
  gboolean is_mark = phase == SWARF_PHASE_UNDER_WAY || phase == SWARF_PHASE_SELECTED;
  Pass pass = {
    .painter = painter,
    .scene = scene,
    .figure = scene->figure,
    .projection = swarf_camera_get_projection (&scene->camera),
    .pens = *pens[phase],
    .colouring = phase == SWARF_PHASE_REMAINING ? swarf_colouring_get (scene) : SWARF_COLOURING_PLAIN,
    .shows_width = scene->look.shows_width && !is_mark,
    .hides_rapids = scene->look.hides_rapids && phase != SWARF_PHASE_SELECTED,
    .budget = budget,
  };

  /* While colours have a meaning, what is cut has none. */
  if (phase == SWARF_PHASE_CUT && swarf_colouring_get (scene) != SWARF_COLOURING_PLAIN)
    pass.pens.feed.rgba = pass.pens.rapid.rgba;
  return pass;
}

guint swarf_path_paint (SwarfPainter *painter, const SwarfScene *scene, SwarfPathPhase phase, guint detail, guint first,
                        guint end, double *budget) {
  if (first >= end || scene->figure == NULL || (scene->look.hides_path && phase != SWARF_PHASE_SELECTED))
    return end;

  Pass pass = begin_pass (painter, scene, phase, *budget);
  const SwarfDetail *strokes = &g_array_index (pass.figure->details, SwarfDetail, detail);
  while (first < end && pass.budget > 0.0) {
    guint chunk = first / SWARF_CHUNK_SEGMENTS;
    guint stop = MIN (end, (chunk + 1) * SWARF_CHUNK_SEGMENTS);
    if (swarf_budget_measure_share (scene, &pass.projection, &g_array_index (pass.figure->chunks, SwarfChunk, chunk)) >
        0.0)
      first = detail == 0 ? paint_exactly (&pass, first, stop) : paint_sketch (&pass, strokes, first, stop);
    else
      first = stop;
  }
  swarf_painter_flush (painter);
  *budget = pass.budget;
  return first;
}
