#include "core/path/swarf-feed-stage.h"

#include <math.h>

#include "core/profile/swarf-roles.h"

/* Where the tip's speed changes along a move, the move is cut into parts in which it changes by about this share. */
#define PART_CHANGE 0.02
#define MAX_PARTS 64
/* The share of a move over which its direction is measured. */
#define NUDGE 1e-6
/* A tip on the axis itself goes nowhere. Counting this much for each degree leaves A to its own top speed. */
#define LEAST_MM_PER_DEGREE 1e-6

SwarfFeedMeasure swarf_feed_stage_get_measure (const SwarfProfile *profile) {
  int second_z = swarf_roles_find_axis (profile, SWARF_ROLE_SECOND_Z);
  int far_end = swarf_roles_find_axis (profile, SWARF_ROLE_FOAM);
  return (SwarfFeedMeasure){ (guint8)swarf_roles_get_linear_axes (profile), (guint8)MAX (second_z, 0),
                             (guint8)MAX (far_end, 0) };
}

gboolean swarf_feed_stage_is_at_tip (const SwarfProfile *profile, const SwarfMove *move) {
  return profile->rotary.has_tip_feed && move->to.axis[SWARF_AXIS_A] != move->from.axis[SWARF_AXIS_A];
}

/* How far the tip would go over the work in the whole move, at the rate that it has at a share of it. As A goes up,
 * the tool goes anticlockwise round the work, seen from +X. */
static double get_tip_length_mm (const SwarfFeedStage *self, const SwarfMove *move, double share) {
  double start = MIN (share, 1.0 - NUDGE);
  SwarfPoint at = swarf_move_get_point (move, start), on = swarf_move_get_point (move, start + NUDGE);
  double way_mm[SWARF_N_LINEAR_AXES];
  for (int i = 0; i < SWARF_N_LINEAR_AXES; i++)
    way_mm[i] = (on.axis[i] - at.axis[i]) / NUDGE;
  double turn_deg = move->to.axis[SWARF_AXIS_A] - move->from.axis[SWARF_AXIS_A], turn_rad = turn_deg * G_PI / 180.0;
  double y_mm = at.axis[SWARF_AXIS_Y] - self->tool_offset.axis[SWARF_AXIS_Y] - self->profile->rotary.centre_y_mm;
  double z_mm = at.axis[SWARF_AXIS_Z] - self->tool_offset.axis[SWARF_AXIS_Z] - self->profile->rotary.centre_z_mm;
  double across_mm = hypot (way_mm[SWARF_AXIS_Y] - turn_rad * z_mm, way_mm[SWARF_AXIS_Z] + turn_rad * y_mm);
  return fmax (hypot (way_mm[SWARF_AXIS_X], across_mm), fabs (turn_deg) * LEAST_MM_PER_DEGREE);
}

static guint count_parts (const SwarfFeedStage *self, const SwarfMove *move) {
  if (swarf_move_is_arc (move))
    return MAX_PARTS;
  double first_mm = get_tip_length_mm (self, move, 0.0), last_mm = get_tip_length_mm (self, move, 1.0);
  double middle_mm = get_tip_length_mm (self, move, 0.5);
  double change = (fabs (first_mm - middle_mm) + fabs (last_mm - middle_mm)) / middle_mm;
  return (guint)MIN (1.0 + change / PART_CHANGE, MAX_PARTS);
}

static gboolean push_at_tip (SwarfFeedStage *self, const SwarfOp *op, double factor, GError **error) {
  const SwarfMove *move = &op->move;
  guint n_parts = count_parts (self, move);
  SwarfOp part = *op;
  for (guint i = 0; i < n_parts; i++) {
    part.move = swarf_move_get_joined_part (move, (double)i / n_parts, (double)(i + 1) / n_parts);
    part.move.feed_factor =
        factor * swarf_move_get_feed_length (move) / get_tip_length_mm (self, move, (i + 0.5) / n_parts);
    if (!swarf_sink_push (self->next, &part, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfFeedStage *self = (SwarfFeedStage *)sink;
  const SwarfMove *move = &op->move;
  if (op->kind == SWARF_OP_STATE)
    self->tool_offset = op->work->tool_offset;
  if (op->kind != SWARF_OP_MOVE || move->kind == SWARF_MOVE_RAPID || move->is_timed || move->pitch_mm > 0.0 ||
      move->seek != SWARF_SEEK_NOTHING)
    return swarf_sink_push (self->next, op, error);

  gboolean is_large_arc = swarf_move_is_arc (move) && move->arc.start_radius_mm >= self->profile->large_arc_radius_mm;
  double factor = is_large_arc ? self->profile->arc_feed_factor : 1.0;
  if (swarf_feed_stage_is_at_tip (self->profile, move))
    return push_at_tip (self, op, factor, error);
  if (factor == 1.0)
    return swarf_sink_push (self->next, op, error);
  SwarfOp slowed = *op;
  slowed.move.feed_factor = factor;
  return swarf_sink_push (self->next, &slowed, error);
}

void swarf_feed_stage_init (SwarfFeedStage *self, const SwarfProfile *profile, const SwarfWorkState *work,
                            SwarfSink *next) {
  *self = (SwarfFeedStage){ { push }, next, profile, work->tool_offset };
}
