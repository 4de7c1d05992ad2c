#include "core/path/swarf-approach.h"

#include <math.h>

#include "core/path/swarf-feed-stage.h"
#include "core/profile/swarf-roles.h"

/* The tool crosses at least this far above where it is going, and feeds at least this far down. */
#define CLEARANCE_MM 5.0

SwarfHeights swarf_heights_init (const SwarfPoint *start) {
  SwarfHeights self = { *start };
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    self.travel.axis[axis] = -INFINITY;
  return self;
}

/* With those axes as another point has them. */
static SwarfPoint mix (SwarfPoint point, const SwarfPoint *other, guint axes) {
  for (int axis = -1; (axis = g_bit_nth_lsf (axes, axis)) >= 0;)
    point.axis[axis] = other->axis[axis];
  return point;
}

static gboolean is_above (const SwarfPoint *a, const SwarfPoint *b, guint height_axes) {
  SwarfPoint level = mix (*a, b, height_axes);
  return swarf_point_equal (&level, b);
}

void swarf_heights_follow (SwarfHeights *self, const SwarfMove *move) {
  guint axes = 1U << SWARF_AXIS_Z | (move->measure.second_z != 0 ? 1U << move->measure.second_z : 0);
  for (int axis = -1; (axis = g_bit_nth_lsf (axes, axis)) >= 0;)
    self->highest.axis[axis] = fmax (self->highest.axis[axis], move->to.axis[axis]);
  if (move->kind == SWARF_MOVE_RAPID && !is_above (&move->from, &move->to, axes))
    self->travel = move->to;
}

void swarf_ops_add_move (GArray *ops, SwarfPoint *position, const SwarfPoint *to, double feed_mm_s) {
  SwarfOp op = { SWARF_OP_MOVE, .move = { feed_mm_s > 0.0 ? SWARF_MOVE_FEED : SWARF_MOVE_RAPID, *position, *to,
                                          .feed = feed_mm_s, .corner = SWARF_CORNER_EXACT_STOP } };
  if (!swarf_point_equal (position, to))
    g_array_append_val (ops, op);
  *position = *to;
}

static void add_feed (GArray *ops, const SwarfProfile *profile, SwarfPoint *position, const SwarfPoint *to) {
  guint n_before = ops->len;
  swarf_ops_add_move (ops, position, to, profile->job.approach_mm_s);
  if (ops->len > n_before)
    g_array_index (ops, SwarfOp, n_before).move.measure = swarf_feed_stage_get_measure (profile);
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

static void add_straight_approach (GArray *ops, const SwarfProfile *profile, const SwarfApproach *approach) {
  const SwarfHeights *heights = &approach->heights;
  guint axes = swarf_roles_get_lifting_axes (profile);
  SwarfPoint position = approach->from.position, to = approach->to.position, clear = to, near = to;
  if (axes == 0) {
    start_spindle (ops, approach);
    if (!approach->stays_up && (profile->is_lathe || profile->axes[SWARF_AXIS_Z].enabled))
      add_feed (ops, profile, &position, &to);
    else if (!approach->stays_up)
      swarf_ops_add_move (ops, &position, &to, 0.0);
    return;
  }
  for (int axis = -1; (axis = g_bit_nth_lsf (axes, axis)) >= 0;) {
    double to_mm = to.axis[axis], highest_mm = heights->highest.axis[axis], travel_mm = heights->travel.axis[axis];
    double clear_mm = is_above (&position, &to, axes) ? to_mm : fmax (highest_mm, to_mm + CLEARANCE_MM);
    clear.axis[axis] = fmax (fmin (clear_mm, profile->axes[axis].max), position.axis[axis]);
    /* With no rapid across to go by, all below the clear height may be material. */
    near.axis[axis] = fmin (clear.axis[axis], fmax (isinf (travel_mm) ? highest_mm : travel_mm, to_mm + CLEARANCE_MM));
  }
  SwarfPoint lifted = mix (position, &clear, axes);
  swarf_ops_add_move (ops, &position, &lifted, 0.0);
  start_spindle (ops, approach);
  swarf_ops_add_move (ops, &position, &clear, 0.0);
  if (approach->stays_up)
    return;
  swarf_ops_add_move (ops, &position, &near, 0.0);
  add_feed (ops, profile, &position, &to);
}

void swarf_ops_add_approach (GArray *ops, const SwarfProfile *profile, const SwarfApproach *approach) {
  SwarfApproach on_path = *approach;
  guint first = ops->len;
  on_path.from.position = swarf_slant_to_path (&approach->slant, approach->from.position);
  on_path.to.position = swarf_slant_to_path (&approach->slant, approach->to.position);
  add_straight_approach (ops, profile, &on_path);
  swarf_slant_bend_ops (&approach->slant, ops, first);
}

void swarf_ops_add_parking (GArray *ops, const SwarfProfile *profile, SwarfPoint from, const SwarfPoint *to) {
  guint axes = profile->is_lathe ? 1U << SWARF_AXIS_X : swarf_roles_get_height_axes (profile);
  guint parked = swarf_profile_get_axes (profile) & ~swarf_roles_get_bit (profile, SWARF_ROLE_EXTRUDER);
  SwarfPoint end = mix (from, to, parked), across = end;
  for (int axis = -1; (axis = g_bit_nth_lsf (axes, axis)) >= 0;)
    across.axis[axis] = fmax (from.axis[axis], end.axis[axis]);
  SwarfPoint lifted = mix (from, &across, axes);
  swarf_ops_add_move (ops, &from, &lifted, 0.0);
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
