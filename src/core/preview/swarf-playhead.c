#include "core/preview/swarf-playhead.h"

#include <math.h>

/* The machine strays so far from the drawn path, by rounded corners and whole steps. */
#define NEAR_MM 0.1

static const SwarfVertex *get_vertex (const SwarfPlayhead *self, guint index) {
  return &g_array_index (self->preview->vertices, SwarfVertex, index);
}

static const SwarfTooling *get_tooling (const SwarfPlayhead *self) {
  return &g_array_index (self->preview->toolings, SwarfTooling, get_vertex (self, (guint)ceil (self->vertex))->tooling);
}

guint swarf_playhead_get_last_vertex (const SwarfPlayhead *self) {
  return self->preview->vertices->len - 1;
}

guint swarf_playhead_get_tool (const SwarfPlayhead *self) {
  return get_tooling (self)->tool.number;
}

void swarf_playhead_go_to_vertex (SwarfPlayhead *self, double vertex) {
  self->vertex = CLAMP (vertex, 0.0, swarf_playhead_get_last_vertex (self));
  self->time_s = self->timeline != NULL ? swarf_timeline_find_time_s (self->timeline, self->vertex) : 0.0;
  self->place = (SwarfPlace){ get_tooling (self)->file, get_vertex (self, (guint)ceil (self->vertex))->line };
}

void swarf_playhead_go_to_time (SwarfPlayhead *self, double time_s) {
  time_s = CLAMP (time_s, 0.0, self->timeline->time_s);
  swarf_playhead_go_to_vertex (self, time_s > 0.0 ? swarf_timeline_find_vertex (self->timeline, time_s) : 0.0);
  self->time_s = time_s;
  const SwarfStand *stand = swarf_timeline_find_stand (self->timeline, time_s);
  if (stand != NULL && time_s > 0.0)
    self->place = stand->place;
}

/* The last vertex of the blocks before that one. */
static guint find_start (const SwarfPlayhead *self, guint64 block) {
  guint low = 0;
  for (guint high = self->preview->vertices->len; high - low > 1;) {
    guint middle = low + (high - low) / 2;
    *(get_vertex (self, middle)->block < block ? &low : &high) = middle;
  }
  return low;
}

void swarf_playhead_step (SwarfPlayhead *self, gboolean forward) {
  guint end =
      forward ? MIN ((guint)self->vertex + 1, swarf_playhead_get_last_vertex (self)) : (guint)ceil (self->vertex);
  swarf_playhead_go_to_vertex (self, find_start (self, (guint64)get_vertex (self, end)->block + (forward ? 1 : 0)));
}

/* Returns the distance to the segment that starts at that vertex. */
static double find_share (const SwarfPlayhead *self, guint start, const SwarfPoint *position, double *share) {
  SwarfMove move = { 0 };
  SwarfPoint point = { 0 };
  for (int i = 0; i < SWARF_N_LINEAR_AXES; i++) {
    move.from.axis[i] = get_vertex (self, start)->position_mm[i];
    move.to.axis[i] = get_vertex (self, start + 1)->position_mm[i];
    point.axis[i] = position->axis[i];
  }
  double distance_mm = 0.0;
  *share = swarf_move_find_share (&move, &point, &distance_mm);
  return distance_mm;
}

void swarf_playhead_follow (SwarfPlayhead *self, guint64 block, const SwarfPoint *position) {
  guint start = find_start (self, block), end = find_start (self, block + 1);
  gboolean was_there = self->vertex >= start && self->vertex <= end;
  double best = was_there ? self->vertex : start;
  /* Off the path, as in a hold that was jogged away from, nothing more has been cut. */
  for (guint i = (guint)best; i < end; i++) {
    double share = 0.0;
    if (find_share (self, i, position, &share) <= NEAR_MM && i + share >= best) {
      best = i + share;
      break;
    }
  }
  swarf_playhead_go_to_vertex (self, best);
}
