/* swarf-figure.h: a preview's path as it is shown: at the tool's tip, wrapped if it is rotary work, and with levels of
 * detail. It holds only indices into the preview, so it is small. Immutable and counted; needs no GL, so any thread may
 * make one. Segment i joins vertices i and i + 1. */
#pragma once

#include "core/preview/swarf-preview.h"
#include "gl/swarf-camera.h"

/* So many segments in a row are skipped together when they are out of the picture. */
#define SWARF_CHUNK_SEGMENTS 1024U

/* Rotary work is shown at rest, with the tool going round it. */
typedef struct {
  gboolean is_on;
  float centre_y_mm, centre_z_mm;
  float zero_deg; /* The A at which the tool is upright. */
} SwarfWrap;

typedef struct {
  SwarfBox box;
  guint32 min_line, max_line;
  float max_diameter_mm;
} SwarfChunk;

/* A straight stroke that stands for the path between two vertices of one chunk. */
typedef struct {
  guint32 from, to;
} SwarfStroke;

typedef struct {
  guint first, count; /* Its strokes. */
  float length_mm;
} SwarfChunkDetail;

typedef struct {
  GArray *strokes; /* SwarfStroke, in order. NULL for the path itself. */
  GArray *chunks;  /* SwarfChunkDetail */
  guint n_strokes;
  double length_mm;
} SwarfDetail;

typedef struct {
  SwarfPreview *preview;
  SwarfWrap wrap;
  gboolean is_turned; /* On a lathe. */
  guint n_segments;
  GArray *chunks;  /* SwarfChunk */
  GArray *details; /* SwarfDetail: first the path itself, and then ever fewer strokes. */

  SwarfBox box; /* Of the feeds, or of the rapids if there is none. Valid if there are segments. */
  gboolean has_feeds;
  float top_mm, bottom_mm; /* The heights of the ends of feeds: a plunge starts far above the part. */
  GArray *tools;           /* guint: the numbers of those that feed, in order of first use. */
  GArray *tool_ranks;      /* guint: for each tooling, its index in `tools`. */
} SwarfFigure;

/* About the centre line that the profile gives, or else through the job's zero. Off for a job that does not turn A. */
SwarfWrap swarf_wrap_make (const SwarfPreview *preview, const SwarfProfile *profile);
/* Takes a place of the tip to where it is on the work, when A is at that angle. */
void swarf_wrap_apply (const SwarfWrap *self, float turn_deg, vec3 point_mm);

/* NULL only if cancelled. */
SwarfFigure *swarf_figure_new (SwarfPreview *preview, SwarfWrap wrap, gboolean is_turned, GCancellable *cancellable);
SwarfFigure *swarf_figure_ref (SwarfFigure *self);
void swarf_figure_unref (SwarfFigure *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfFigure, swarf_figure_unref)

static inline const SwarfVertex *swarf_figure_get_vertex (const SwarfFigure *self, guint vertex) {
  return &g_array_index (self->preview->vertices, SwarfVertex, vertex);
}

static inline const SwarfTooling *swarf_figure_get_tooling (const SwarfFigure *self, guint segment_end) {
  return &g_array_index (self->preview->toolings, SwarfTooling, swarf_figure_get_vertex (self, segment_end)->tooling);
}

/* Where a vertex is shown, with the tooling of the segment that ends at another. */
static inline void swarf_figure_get_point (const SwarfFigure *self, guint vertex, guint segment_end, vec3 point_mm) {
  swarf_preview_get_tip (self->preview, vertex, segment_end, point_mm);
  if (self->wrap.is_on)
    swarf_wrap_apply (&self->wrap, g_array_index (self->preview->turns_deg, float, vertex), point_mm);
}

/* Whether one stroke may stand for the segments that end at both. */
static inline gboolean swarf_figure_is_alike (const SwarfFigure *self, guint a, guint b) {
  const SwarfVertex *first = swarf_figure_get_vertex (self, a), *second = swarf_figure_get_vertex (self, b);
  return first->is_rapid == second->is_rapid && first->tooling == second->tooling;
}

static inline SwarfStroke swarf_detail_get_stroke (const SwarfDetail *self, guint index) {
  return self->strokes != NULL ? g_array_index (self->strokes, SwarfStroke, index) : (SwarfStroke){ index, index + 1 };
}

/* What gets less as a cut gets deeper: Z or X from the job's zero, or the distance from the rotary axis. */
float swarf_figure_get_height_mm (const SwarfFigure *self, const vec3 point_mm);
/* The tip and A at a place of the path, from 0 to the number of segments. Returns the tooling there. */
const SwarfTooling *swarf_figure_locate (const SwarfFigure *self, double place, vec3 tip_mm, float *turn_deg);
/* How many segments belong to that block or to earlier ones. */
guint swarf_figure_count_through_block (const SwarfFigure *self, guint64 block);
