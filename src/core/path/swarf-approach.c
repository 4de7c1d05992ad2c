#include "core/path/swarf-approach.h"

#include <math.h>

/* The tool crosses at least this far above where it is going, and feeds at least this far down. */
#define CLEARANCE_MM 5.0

SwarfHeights swarf_heights_init (const SwarfPoint *start) {
  return (SwarfHeights){ start->axis[SWARF_AXIS_Z], -INFINITY };
}

static gboolean is_above (const SwarfPoint *a, const SwarfPoint *b) {
  SwarfPoint level = *a;
  level.axis[SWARF_AXIS_Z] = b->axis[SWARF_AXIS_Z];
  return swarf_point_equal (&level, b);
}

void swarf_heights_follow (SwarfHeights *self, const SwarfMove *move) {
  self->highest_mm = fmax (self->highest_mm, move->to.axis[SWARF_AXIS_Z]);
  if (move->kind == SWARF_MOVE_RAPID && !is_above (&move->from, &move->to))
    self->travel_mm = move->to.axis[SWARF_AXIS_Z];
}

void swarf_ops_add_move (GArray *ops, SwarfPoint *position, const SwarfPoint *to, double feed_mm_s) {
  SwarfOp op = { SWARF_OP_MOVE, .move = { feed_mm_s > 0.0 ? SWARF_MOVE_FEED : SWARF_MOVE_RAPID, *position, *to,
                                          .feed = feed_mm_s, .corner = SWARF_CORNER_EXACT_STOP } };
  if (!swarf_point_equal (position, to))
    g_array_append_val (ops, op);
  *position = *to;
}

static void add_axis_move (GArray *ops, SwarfPoint *position, SwarfAxis axis, double to, double feed_mm_s) {
  SwarfPoint end = *position;
  end.axis[axis] = to;
  swarf_ops_add_move (ops, position, &end, feed_mm_s);
}

static gboolean turns_alike (SwarfSpindle a, SwarfSpindle b) {
  return a.direction == b.direction && (a.direction == SWARF_SPINDLE_OFF || a.rpm == b.rpm);
}

void swarf_ops_add_outputs (GArray *ops, const SwarfStance *from, const SwarfStance *to) {
  SwarfOp spindle = { SWARF_OP_SPINDLE, .spindle = to->spindle },
          coolant = { SWARF_OP_COOLANT, .coolant = to->coolant };
  if (!turns_alike (from->spindle, to->spindle))
    g_array_append_val (ops, spindle);
  if (from->coolant.flood != to->coolant.flood || from->coolant.mist != to->coolant.mist)
    g_array_append_val (ops, coolant);
}

static void start_spindle (GArray *ops, const SwarfApproach *approach) {
  SwarfOp wait = { SWARF_OP_DWELL, .dwell = { approach->spindle_wait_s, TRUE } };
  swarf_ops_add_outputs (ops, &approach->from, &approach->to);
  if (wait.dwell.time_s > 0.0 && approach->to.spindle.direction != SWARF_SPINDLE_OFF &&
      !turns_alike (approach->from.spindle, approach->to.spindle))
    g_array_append_val (ops, wait);
}

void swarf_ops_add_approach (GArray *ops, const SwarfProfile *profile, const SwarfApproach *approach) {
  const SwarfAxisProfile *z = &profile->axes[SWARF_AXIS_Z];
  SwarfPoint position = approach->from.position, to = approach->to.position;
  double feed_mm_s = profile->job.approach_mm_s, to_mm = to.axis[SWARF_AXIS_Z];
  if (profile->is_lathe || !z->enabled) {
    start_spindle (ops, approach);
    if (!approach->stays_up)
      swarf_ops_add_move (ops, &position, &to, profile->is_lathe ? feed_mm_s : 0.0);
    return;
  }
  double clear_mm = is_above (&position, &to) ? to_mm : fmax (approach->heights.highest_mm, to_mm + CLEARANCE_MM);
  clear_mm = fmax (fmin (clear_mm, z->max), position.axis[SWARF_AXIS_Z]);
  add_axis_move (ops, &position, SWARF_AXIS_Z, clear_mm, 0.0);
  start_spindle (ops, approach);
  to.axis[SWARF_AXIS_Z] = clear_mm;
  swarf_ops_add_move (ops, &position, &to, 0.0);
  if (approach->stays_up)
    return;
  /* With no rapid across to go by, all below the clear height may be material. */
  double air_mm = isinf (approach->heights.travel_mm) ? approach->heights.highest_mm : approach->heights.travel_mm;
  add_axis_move (ops, &position, SWARF_AXIS_Z, fmin (clear_mm, fmax (air_mm, to_mm + CLEARANCE_MM)), 0.0);
  add_axis_move (ops, &position, SWARF_AXIS_Z, to_mm, feed_mm_s);
}

void swarf_ops_add_parking (GArray *ops, const SwarfProfile *profile, SwarfPoint from, const SwarfPoint *to) {
  SwarfAxis clear_axis = profile->is_lathe ? SWARF_AXIS_X : SWARF_AXIS_Z;
  SwarfPoint end = from;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (profile->axes[axis].enabled)
      end.axis[axis] = to->axis[axis];
  SwarfPoint across = end;
  across.axis[clear_axis] = fmax (from.axis[clear_axis], end.axis[clear_axis]);
  add_axis_move (ops, &from, clear_axis, across.axis[clear_axis], 0.0);
  swarf_ops_add_move (ops, &from, &across, 0.0);
  swarf_ops_add_move (ops, &from, &end, 0.0);
}

void swarf_ops_add_outline (GArray *ops, SwarfPoint from, const SwarfPoint *min, const SwarfPoint *max,
                            double feed_mm_s) {
  const SwarfPoint *xs[] = { min, max, max, min, min }, *ys[] = { min, min, max, max, min };
  SwarfPoint position = from;
  for (gsize i = 0; i < G_N_ELEMENTS (xs); i++) {
    SwarfPoint corner = from;
    corner.axis[SWARF_AXIS_X] = xs[i]->axis[SWARF_AXIS_X];
    corner.axis[SWARF_AXIS_Y] = ys[i]->axis[SWARF_AXIS_Y];
    swarf_ops_add_move (ops, &position, &corner, feed_mm_s);
  }
  swarf_ops_add_move (ops, &position, &from, feed_mm_s);
}
