#include "gl/swarf-figure.h"

#include <cglm/cglm.h>

#include "core/profile/swarf-roles.h"
#include "gl/swarf-thinning.h"

#define NO_RANK G_MAXUINT

static const SwarfBox no_box = { { FLT_MAX, FLT_MAX, FLT_MAX }, { -FLT_MAX, -FLT_MAX, -FLT_MAX } };

SwarfWrap swarf_wrap_make (const SwarfPreview *preview, const SwarfProfile *profile) {
  const SwarfRotary *rotary = &profile->rotary;
  gboolean has_centre = rotary->has_tip_feed || rotary->centre_y_mm != 0.0 || rotary->centre_z_mm != 0.0;

  if (preview->turns_deg->len == 0 || profile->is_lathe || swarf_roles_is_linear (profile, SWARF_AXIS_A))
    return (SwarfWrap){ 0 };
  return (SwarfWrap){ TRUE, (float)(has_centre ? rotary->centre_y_mm : preview->cut_origin.axis[SWARF_AXIS_Y]),
                      (float)(has_centre ? rotary->centre_z_mm : preview->cut_origin.axis[SWARF_AXIS_Z]),
                      (float)remainder (preview->cut_origin.axis[SWARF_AXIS_A], 360.0) };
}

/* As A goes up, the tool goes anticlockwise round the work, seen from +X. */
void swarf_wrap_apply (const SwarfWrap *self, float turn_deg, vec3 point_mm) {
  if (!self->is_on)
    return;
  float turn_rad = glm_rad (turn_deg - self->zero_deg);
  float y_mm = point_mm[SWARF_AXIS_Y] - self->centre_y_mm, z_mm = point_mm[SWARF_AXIS_Z] - self->centre_z_mm;
  point_mm[SWARF_AXIS_Y] = self->centre_y_mm + y_mm * cosf (turn_rad) - z_mm * sinf (turn_rad);
  point_mm[SWARF_AXIS_Z] = self->centre_z_mm + y_mm * sinf (turn_rad) + z_mm * cosf (turn_rad);
}

float swarf_figure_get_height_mm (const SwarfFigure *self, const vec3 point_mm) {
  if (self->wrap.is_on)
    return hypotf (point_mm[SWARF_AXIS_Y] - self->wrap.centre_y_mm, point_mm[SWARF_AXIS_Z] - self->wrap.centre_z_mm);
  SwarfAxis axis = self->is_turned ? SWARF_AXIS_X : SWARF_AXIS_Z;
  return point_mm[axis] - (float)self->preview->cut_origin.axis[axis];
}

static void extend (SwarfBox *box, const vec3 point_mm) {
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    box->min_mm[axis] = MIN (box->min_mm[axis], point_mm[axis]);
    box->max_mm[axis] = MAX (box->max_mm[axis], point_mm[axis]);
  }
}

static void rank_tool (SwarfFigure *self, guint segment_end) {
  guint *rank = &g_array_index (self->tool_ranks, guint, swarf_figure_get_vertex (self, segment_end)->tooling);
  guint number = swarf_figure_get_tooling (self, segment_end)->tool.number;

  if (*rank != NO_RANK)
    return;
  for (*rank = 0; *rank < self->tools->len; (*rank)++)
    if (g_array_index (self->tools, guint, *rank) == number)
      return;
  g_array_append_val (self->tools, number);
}

static void survey_feed (SwarfFigure *self, guint segment_end, const vec3 start_mm, const vec3 end_mm) {
  float height_mm = swarf_figure_get_height_mm (self, end_mm);

  self->top_mm = self->has_feeds ? MAX (self->top_mm, height_mm) : height_mm;
  self->bottom_mm = self->has_feeds ? MIN (self->bottom_mm, height_mm) : height_mm;
  self->has_feeds = TRUE;
  extend (&self->box, start_mm);
  extend (&self->box, end_mm);
  rank_tool (self, segment_end);
}

static void survey_chunk (SwarfFigure *self, SwarfDetail *whole, guint first) {
  SwarfChunk chunk = { no_box, .min_line = G_MAXUINT32 };
  SwarfChunkDetail detail = { first, MIN (SWARF_CHUNK_SEGMENTS, self->n_segments - first) };

  for (guint end = first + 1; end <= first + detail.count; end++) {
    const SwarfVertex *vertex = swarf_figure_get_vertex (self, end);
    float diameter_mm = (float)swarf_figure_get_tooling (self, end)->tool.diameter_mm;
    vec3 start_mm, end_mm;

    swarf_figure_get_point (self, end - 1, end, start_mm);
    swarf_figure_get_point (self, end, end, end_mm);
    extend (&chunk.box, start_mm);
    extend (&chunk.box, end_mm);
    chunk.min_line = MIN (chunk.min_line, vertex->line);
    chunk.max_line = MAX (chunk.max_line, vertex->line);
    chunk.max_diameter_mm = MAX (chunk.max_diameter_mm, diameter_mm);
    detail.length_mm += glm_vec3_distance (start_mm, end_mm);
    if (!vertex->is_rapid)
      survey_feed (self, end, start_mm, end_mm);
  }
  whole->length_mm += detail.length_mm;
  g_array_append_val (self->chunks, chunk);
  g_array_append_val (whole->chunks, detail);
}

static void survey (SwarfFigure *self, GCancellable *cancellable) {
  SwarfDetail whole = { NULL, g_array_new (FALSE, FALSE, sizeof (SwarfChunkDetail)), self->n_segments };

  for (guint i = 0; i < self->preview->toolings->len; i++)
    g_array_append_vals (self->tool_ranks, &(guint){ NO_RANK }, 1);
  for (guint i = 0; i < self->n_segments && !g_cancellable_is_cancelled (cancellable); i += SWARF_CHUNK_SEGMENTS)
    survey_chunk (self, &whole, i);
  g_array_append_val (self->details, whole);
  /* Rapids to and from a far corner of the machine would make the part itself a speck. */
  for (guint i = 0; !self->has_feeds && i < self->chunks->len; i++) {
    extend (&self->box, g_array_index (self->chunks, SwarfChunk, i).box.min_mm);
    extend (&self->box, g_array_index (self->chunks, SwarfChunk, i).box.max_mm);
  }
}

SwarfFigure *swarf_figure_new (SwarfPreview *preview, SwarfWrap wrap, gboolean is_turned, GCancellable *cancellable) {
  g_autoptr (SwarfFigure) self = g_atomic_rc_box_new (SwarfFigure);

  *self = (SwarfFigure){
    .preview = swarf_preview_ref (preview),
    .wrap = wrap,
    .is_turned = is_turned,
    .n_segments = MAX (preview->vertices->len, 1) - 1,
    .chunks = g_array_new (FALSE, FALSE, sizeof (SwarfChunk)),
    .details = g_array_new (FALSE, FALSE, sizeof (SwarfDetail)),
    .box = no_box,
    .tools = g_array_new (FALSE, FALSE, sizeof (guint)),
    .tool_ranks = g_array_new (FALSE, FALSE, sizeof (guint)),
  };
  g_array_set_clear_func (self->details, (GDestroyNotify)swarf_detail_clear);
  survey (self, cancellable);
  swarf_thinning_add_details (self, cancellable);
  return g_cancellable_is_cancelled (cancellable) ? NULL : g_steal_pointer (&self);
}

SwarfFigure *swarf_figure_ref (SwarfFigure *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear_figure (gpointer data) {
  SwarfFigure *self = data;
  swarf_preview_unref (self->preview);
  g_array_unref (self->chunks);
  g_array_unref (self->details);
  g_array_unref (self->tools);
  g_array_unref (self->tool_ranks);
}

void swarf_figure_unref (SwarfFigure *self) {
  g_atomic_rc_box_release_full (self, clear_figure);
}

const SwarfTooling *swarf_figure_locate (const SwarfFigure *self, double place, vec3 tip_mm, float *turn_deg) {
  guint start = (guint)place, end = (guint)ceil (place);
  float share = (float)(place - start);
  vec3 start_mm, end_mm;

  swarf_figure_get_point (self, start, end, start_mm);
  swarf_figure_get_point (self, end, end, end_mm);
  glm_vec3_lerp (start_mm, end_mm, share, tip_mm);
  *turn_deg = 0.0F;
  if (self->wrap.is_on) {
    const float *turns_deg = &g_array_index (self->preview->turns_deg, float, 0);
    *turn_deg = turns_deg[start] + share * remainderf (turns_deg[end] - turns_deg[start], 360.0F);
  }
  return swarf_figure_get_tooling (self, end);
}

/* A segment belongs to the block of the vertex that ends it. Blocks never go down, so this is a bisection. */
guint swarf_figure_count_through_block (const SwarfFigure *self, guint64 block) {
  guint low = 0;
  guint high = self->n_segments;

  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (swarf_figure_get_vertex (self, middle + 1)->block <= block)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}
