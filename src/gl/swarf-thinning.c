#include "gl/swarf-thinning.h"

#include <cglm/cglm.h>

/* Across the diagonal of the job. */
#define MOST_CELLS 2048.0F
#define N_LEVELS 16
#define CELL_GROWTH 1.4142F
#define MIN_CELL_MM 0.001F
/* A level is stored if it has no more than this share of the last one's strokes, or of its length. */
#define WORTHWHILE_SHARE 0.7
#define FEW_STROKES 200
/* More cells than this take too long to visit, so that level is only straightened. */
#define MAX_VISITS 16e6
#define BITS_PER_VISIT 8
#define MAX_TABLE_ORDER 26
/* A stroke stays if it is the first in this many cells, or in one of every NEW_CELL_PERIOD. */
#define ENOUGH_NEW_CELLS 8
#define NEW_CELL_PERIOD 2
/* Past this depth a run is halved, which bounds the time that a zigzag takes. */
#define MAX_SPLIT_DEPTH 16

typedef struct {
  guint first, last, depth;
} Span;

typedef struct {
  const SwarfFigure *figure;
  float cell_mm;
  /* A bit for each hash of a cell, or NULL. A collision can cost only a stroke of a sketch. */
  guint8 *visited;
  guint table_order;
  SwarfDetail detail;
  SwarfChunkDetail chunk;

  /* The run of joined strokes that is being gathered. */
  guint n_points;
  guint32 vertices[SWARF_CHUNK_SEGMENTS + 1];
  vec3 points_mm[SWARF_CHUNK_SEGMENTS + 1];
  Span spans[SWARF_CHUNK_SEGMENTS];
} Thinner;

/* Rapids and each tool have cells of their own, as each can be hidden or coloured apart. */
static guint hash_cell (const Thinner *self, guint64 kind, const vec3 point_mm) {
  guint64 hash = kind;

  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    float cell = (point_mm[axis] - self->figure->box.min_mm[axis]) / self->cell_mm + 0.5F;
    hash = (hash ^ (hash >> 29) ^ (guint64)(gint64)floorf (glm_clamp (cell, -1e15F, 1e15F))) * 0x9E3779B97F4A7C15U;
  }
  return (guint)(hash >> (64 - self->table_order));
}

/* Marks the cells of a stroke if it is to stay. */
static gboolean claim_cells (Thinner *self, Span span, float length_mm) {
  guint end = self->vertices[span.last];
  guint64 kind = swarf_figure_get_vertex (self->figure, end)->is_rapid
                     ? 0
                     : (swarf_figure_get_tooling (self->figure, end)->tool.number + 1ULL) << 40;
  guint n_cells = (guint)(length_mm / self->cell_mm) + 1;
  guint n_wanted = MIN ((n_cells + NEW_CELL_PERIOD - 1) / NEW_CELL_PERIOD, ENOUGH_NEW_CELLS);
  guint n_new = 0;
  vec3 point_mm;

  for (guint i = 0; i < n_cells && n_new < n_wanted; i++) {
    glm_vec3_lerp (self->points_mm[span.first], self->points_mm[span.last], ((float)i + 0.5F) / (float)n_cells,
                   point_mm);
    guint bit = hash_cell (self, kind, point_mm);
    n_new += !(self->visited[bit / 8] & (1U << bit % 8));
  }
  for (guint i = 0; i < n_cells && n_new == n_wanted; i++) {
    glm_vec3_lerp (self->points_mm[span.first], self->points_mm[span.last], ((float)i + 0.5F) / (float)n_cells,
                   point_mm);
    guint bit = hash_cell (self, kind, point_mm);
    self->visited[bit / 8] |= 1U << bit % 8;
  }
  return n_new == n_wanted;
}

static void offer_stroke (Thinner *self, Span span) {
  float length_mm = glm_vec3_distance (self->points_mm[span.first], self->points_mm[span.last]);
  SwarfStroke stroke = { self->vertices[span.first], self->vertices[span.last] };

  if (self->visited != NULL && !claim_cells (self, span, length_mm))
    return;
  g_array_append_val (self->detail.strokes, stroke);
  self->chunk.count++;
  self->chunk.length_mm += length_mm;
}

/* The point of a span that is furthest from its chord, or 0 if none is more than half a cell away. */
static guint find_corner (Thinner *self, Span span) {
  float worst_mm2 = self->cell_mm * self->cell_mm / 4.0F;
  guint corner = 0;
  vec3 chord_mm, offset_mm;

  glm_vec3_sub (self->points_mm[span.last], self->points_mm[span.first], chord_mm);
  float per_mm2 = 1.0F / MAX (glm_vec3_norm2 (chord_mm), 1e-12F);
  for (guint i = span.first + 1; i < span.last; i++) {
    glm_vec3_sub (self->points_mm[i], self->points_mm[span.first], offset_mm);
    glm_vec3_muladds (chord_mm, -glm_clamp_zo (glm_vec3_dot (offset_mm, chord_mm) * per_mm2), offset_mm);
    if (glm_vec3_norm2 (offset_mm) > worst_mm2) {
      worst_mm2 = glm_vec3_norm2 (offset_mm);
      corner = i;
    }
  }
  return corner;
}

/* By Douglas and Peucker's rule. The later half goes on the stack first, so that strokes come out in order. */
static void finish_run (Thinner *self) {
  guint n_spans = 0;

  if (self->n_points > 1)
    self->spans[n_spans++] = (Span){ 0, self->n_points - 1 };
  while (n_spans > 0) {
    Span span = self->spans[--n_spans];
    guint corner = find_corner (self, span);
    if (corner == 0) {
      offer_stroke (self, span);
      continue;
    }
    if (span.depth > MAX_SPLIT_DEPTH)
      corner = (span.first + span.last) / 2;
    self->spans[n_spans++] = (Span){ corner, span.last, span.depth + 1 };
    self->spans[n_spans++] = (Span){ span.first, corner, span.depth + 1 };
  }
  self->n_points = 0;
}

static void add_point (Thinner *self, guint vertex, guint segment_end) {
  self->vertices[self->n_points] = vertex;
  swarf_figure_get_point (self->figure, vertex, segment_end, self->points_mm[self->n_points++]);
}

static void thin_chunk (Thinner *self, const SwarfDetail *finer, const SwarfChunkDetail *chunk) {
  self->chunk = (SwarfChunkDetail){ self->detail.strokes->len };
  for (guint i = chunk->first; i < chunk->first + chunk->count; i++) {
    SwarfStroke stroke = swarf_detail_get_stroke (finer, i);
    if (self->n_points == 0 || self->vertices[self->n_points - 1] != stroke.from ||
        !swarf_figure_is_alike (self->figure, stroke.from, stroke.to)) {
      finish_run (self);
      add_point (self, stroke.from, stroke.to);
    }
    add_point (self, stroke.to, stroke.to);
  }
  finish_run (self);
  g_array_append_val (self->detail.chunks, self->chunk);
  self->detail.n_strokes += self->chunk.count;
  self->detail.length_mm += self->chunk.length_mm;
}

static SwarfDetail thin (const SwarfFigure *figure, const SwarfDetail *finer, float cell_mm,
                         GCancellable *cancellable) {
  g_autofree Thinner *self = g_new0 (Thinner, 1);
  double n_visits = finer->length_mm / cell_mm;

  self->figure = figure;
  self->cell_mm = cell_mm;
  self->detail.strokes = g_array_new (FALSE, FALSE, sizeof (SwarfStroke));
  self->detail.chunks = g_array_new (FALSE, FALSE, sizeof (SwarfChunkDetail));
  if (n_visits <= MAX_VISITS) {
    self->table_order = MIN (g_bit_storage (((gulong)n_visits + finer->n_strokes) * BITS_PER_VISIT), MAX_TABLE_ORDER);
    self->visited = g_malloc0 ((1U << self->table_order) / 8);
  }
  for (guint i = 0; i < finer->chunks->len && !g_cancellable_is_cancelled (cancellable); i++)
    thin_chunk (self, finer, &g_array_index (finer->chunks, SwarfChunkDetail, i));
  g_free (self->visited);
  return self->detail;
}

void swarf_thinning_add_details (SwarfFigure *figure, GCancellable *cancellable) {
  if (figure->n_segments <= FEW_STROKES)
    return;
  float cell_mm = MAX (glm_vec3_distance (figure->box.min_mm, figure->box.max_mm) / MOST_CELLS, MIN_CELL_MM);

  for (int level = 0; level < N_LEVELS; level++) {
    const SwarfDetail *finer = &g_array_index (figure->details, SwarfDetail, figure->details->len - 1);
    if (finer->n_strokes <= FEW_STROKES)
      return;
    SwarfDetail detail = thin (figure, finer, cell_mm, cancellable);
    gboolean is_worthwhile = detail.n_strokes <= WORTHWHILE_SHARE * finer->n_strokes ||
                             detail.length_mm <= WORTHWHILE_SHARE * finer->length_mm;
    if (is_worthwhile)
      g_array_append_val (figure->details, detail);
    else
      swarf_detail_clear (&detail);
    cell_mm *= CELL_GROWTH;
  }
}

void swarf_detail_clear (SwarfDetail *self) {
  g_clear_pointer (&self->strokes, g_array_unref);
  g_clear_pointer (&self->chunks, g_array_unref);
}
