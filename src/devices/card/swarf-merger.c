#include "devices/card/swarf-merger.h"

void swarf_merger_init (SwarfMerger *self, const SwarfProfile *profile) {
  *self = (SwarfMerger){ 0 };
  swarf_joints_init (&self->joints, profile);
}

static void add_corner (SwarfMerger *self) {
  self->corners[self->n_corners].position = swarf_joints_to_position (&self->joints, &self->move.steps);
  self->corners[self->n_corners++].time_s = self->move.time_s;
}

void swarf_merger_begin (SwarfMerger *self, const SwarfSteps *from, const SwarfCardMove *move) {
  self->from = *from;
  self->move = *move;
  self->n_corners = 0;
  add_corner (self);
}

static gboolean turns_back (const SwarfMerger *self, const SwarfSteps *to) {
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    gint64 corner = self->move.steps.motor[i];
    if ((double)(corner - self->from.motor[i]) * (double)(to->motor[i] - corner) < 0.0)
      return TRUE;
  }
  return FALSE;
}

/* Each corner is compared with where the merged move is at that corner's time. So a change of feed counts against the
 * tolerance just as a change of direction does. */
static gboolean passes_corners (const SwarfMerger *self, const SwarfCardMove *merged) {
  SwarfPoint from = swarf_joints_to_position (&self->joints, &self->from);
  SwarfPoint to = swarf_joints_to_position (&self->joints, &merged->steps);
  for (guint corner = 0; corner < self->n_corners; corner++) {
    double share = self->corners[corner].time_s / merged->time_s, miss_mm2 = 0.0;
    for (guint i = 0; i < SWARF_N_AXES; i++) {
      double miss_mm = from.axis[i] + share * (to.axis[i] - from.axis[i]) - self->corners[corner].position.axis[i];
      miss_mm2 += miss_mm * miss_mm;
    }
    if (miss_mm2 > merged->tolerance_mm * merged->tolerance_mm)
      return FALSE;
  }
  return TRUE;
}

gboolean swarf_merger_extend (SwarfMerger *self, const SwarfCardMove *next, double short_s) {
  const SwarfCardMove *move = &self->move;
  gboolean is_alike = next->kind == move->kind && next->ignores_override == move->ignores_override;
  gboolean is_short = next->time_s < short_s && move->time_s - self->corners[0].time_s < short_s;
  if (move->stops || !is_alike || !is_short || self->n_corners == SWARF_MAX_MERGED)
    return FALSE;

  SwarfCardMove merged = *next;
  merged.time_s += move->time_s;
  merged.min_time_s += move->min_time_s;
  merged.tolerance_mm = MIN (move->tolerance_mm, next->tolerance_mm);
  if (turns_back (self, &next->steps) || !passes_corners (self, &merged))
    return FALSE;
  self->move = merged;
  add_corner (self);
  return TRUE;
}
