#include "core/motion/swarf-testbed.h"

#include <math.h>

#include "support/swarf-test-support.h"

#define CHORD_ERROR_MM 2e-5
#define LONGEST_JOB_S 3600.0

SwarfTestbed *swarf_testbed_new (const char *more) {
  SwarfTestbed *self = g_new0 (SwarfTestbed, 1);
  self->profile = swarf_test_profile_new (more);
  self->next = (SwarfMove){ .kind = SWARF_MOVE_FEED, .feed = 100.0 };
  self->planner = swarf_planner_new (self->profile, &self->next.from);
  self->ops = g_array_new (FALSE, FALSE, sizeof (SwarfOp));
  self->samples = g_array_new (FALSE, TRUE, sizeof (SwarfPlanPoint));
  self->events = g_array_new (FALSE, FALSE, sizeof (SwarfTestbedEvent));
  self->period_s = 0.001;
  g_array_set_size (self->samples, 1);
  return self;
}

void swarf_testbed_free (SwarfTestbed *self) {
  swarf_planner_free (self->planner);
  swarf_profile_unref (self->profile);
  g_array_unref (self->ops);
  g_array_unref (self->samples);
  g_array_unref (self->events);
  g_free (self);
}

static void add_op (SwarfTestbed *self, SwarfOp op) {
  op.block = op.place.line = self->ops->len + 1;
  g_array_append_val (self->ops, op);
}

void swarf_testbed_add_line (SwarfTestbed *self, SwarfPoint to) {
  self->next.to = to;
  add_op (self, (SwarfOp){ .kind = SWARF_OP_MOVE, .move = self->next });
  self->next.from = to;
}

void swarf_testbed_add_arc (SwarfTestbed *self, SwarfPoint to, const double centre[3], const double normal[3],
                            guint turns) {
  swarf_testbed_add_line (self, to);
  swarf_move_set_arc (&g_array_index (self->ops, SwarfOp, self->ops->len - 1).move, centre, normal, turns);
}

void swarf_testbed_add_event (SwarfTestbed *self, SwarfOpKind kind) {
  add_op (self, (SwarfOp){ .kind = kind });
}

void swarf_testbed_tick (SwarfTestbed *self) {
  double left_s = self->period_s;
  for (gboolean goes_on = TRUE; goes_on;) {
    SwarfTestbedEvent event;
    self->outcome = swarf_planner_advance (self->planner, &left_s, &event.op);
    gboolean has_more = self->n_pushed < self->ops->len;
    if (self->outcome == SWARF_PLAN_EVENT) {
      event.time_s = self->time_s + self->period_s - left_s;
      event.point = swarf_planner_get_point (self->planner);
      swarf_op_clear (&event.op);
      g_array_append_val (self->events, event);
    } else if (has_more && (self->outcome == SWARF_PLAN_HUNGRY || self->outcome == SWARF_PLAN_EMPTY)) {
      swarf_planner_push (self->planner, &g_array_index (self->ops, SwarfOp, self->n_pushed++));
    } else if (self->outcome == SWARF_PLAN_HUNGRY) {
      swarf_planner_flush (self->planner);
    } else {
      goes_on = FALSE;
    }
  }
  self->time_s += self->period_s - (self->outcome == SWARF_PLAN_EMPTY ? left_s : 0.0);
  SwarfPlanPoint point = swarf_planner_get_point (self->planner);
  g_array_append_val (self->samples, point);
}

void swarf_testbed_play_for (SwarfTestbed *self, double time_s) {
  for (long i = lround (time_s / self->period_s); i > 0; i--)
    swarf_testbed_tick (self);
}

void swarf_testbed_play_to_end (SwarfTestbed *self) {
  do {
    swarf_testbed_tick (self);
    g_assert_cmpfloat (self->time_s, <, LONGEST_JOB_S);
  } while (self->outcome != SWARF_PLAN_EMPTY);
}

SwarfPlanPoint swarf_testbed_get_sample (const SwarfTestbed *self, guint index) {
  return g_array_index (self->samples, SwarfPlanPoint, MIN (index, self->samples->len - 1));
}

void swarf_testbed_assert_limits (const SwarfTestbed *self) {
  static const char *const names[] = { "velocity", "acceleration", "jerk" };
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    const SwarfAxisProfile *profile = &self->profile->axes[axis];
    const double limits[] = { profile->max_velocity, profile->max_acceleration, profile->max_jerk };
    double before[3] = { 0 };
    for (guint i = 0; i < self->samples->len + 3; i++) {
      double value = g_array_index (self->samples, SwarfPlanPoint, MIN (i, self->samples->len - 1)).position.axis[axis];
      double rounding = 1e-8;
      for (int order = 0; order < 3; order++) {
        double rate = (value - before[order]) / self->period_s;
        before[order] = value;
        value = rate;
        rounding /= self->period_s;
        if (limits[order] > 0.0 && !(fabs (rate) <= limits[order] * (1.0 + 1e-5) + rounding))
          g_error ("The %s of %c is %g of its limit at %g s, in block %u", names[order], SWARF_AXIS_LETTERS[axis],
                   rate / limits[order], i * self->period_s, swarf_testbed_get_sample (self, i).place.line);
      }
    }
  }
}

/* Whether a point is within `radius` of a segment at a share of it from *share on. If so, *share is the least. */
static gboolean match_segment (const SwarfPoint *point, const SwarfPoint ends[2], double radius, double *share) {
  double square = 0.0, along = 0.0, distance_square = 0.0;
  for (int i = 0; i < SWARF_N_AXES; i++) {
    double step = ends[1].axis[i] - ends[0].axis[i], offset = point->axis[i] - ends[0].axis[i];
    square += step * step;
    along += step * offset;
    distance_square += offset * offset;
  }
  if (square == 0.0)
    return distance_square <= radius * radius;
  double middle = along / square, spare = radius * radius - (distance_square - along * middle);
  double reach = sqrt (fabs (spare) / square);
  if (spare < 0.0 || middle + reach < *share || middle - reach > 1.0)
    return FALSE;
  *share = MAX (*share, middle - reach);
  return TRUE;
}

static void assert_follows (const GArray *points, const GArray *polyline, double radius, const char *what) {
  guint segment = 0;
  double share = 0.0;
  for (guint i = 0; i < points->len; i++) {
    const SwarfPoint *point = &g_array_index (points, SwarfPoint, i);
    for (; !match_segment (point, &g_array_index (polyline, SwarfPoint, segment), radius, &share); share = 0.0)
      if (++segment == polyline->len - 1)
        g_error ("Point %u of the %s, at %g %g %g, has no match", i, what, point->axis[0], point->axis[1],
                 point->axis[2]);
  }
}

void swarf_testbed_assert_path (const SwarfTestbed *self, double tolerance_mm) {
  g_autoptr (GArray) job = g_array_new (FALSE, TRUE, sizeof (SwarfPoint));
  g_autoptr (GArray) record = g_array_new (FALSE, TRUE, sizeof (SwarfPoint));
  g_array_set_size (job, 2);
  for (guint i = 0; i < self->ops->len; i++) {
    const SwarfOp *op = &g_array_index (self->ops, SwarfOp, i);
    guint n_chords = op->kind == SWARF_OP_MOVE ? swarf_move_count_chords (&op->move, CHORD_ERROR_MM) : 0;
    for (guint chord = 1; chord <= n_chords; chord++) {
      SwarfPoint point = swarf_move_get_point (&op->move, (double)chord / n_chords);
      g_array_append_val (job, point);
    }
  }
  for (guint i = 0; i < self->samples->len; i++)
    g_array_append_val (record, g_array_index (self->samples, SwarfPlanPoint, i).position);

  /* Between two samples the tool may be  a period² / 8  away from their chord. */
  double square = 0.0;
  for (int i = 0; i < SWARF_N_AXES; i++)
    square += self->profile->axes[i].enabled ? pow (self->profile->axes[i].max_acceleration, 2.0) : 0.0;
  assert_follows (record, job, tolerance_mm + CHORD_ERROR_MM, "record");
  assert_follows (job, record, tolerance_mm + sqrt (square) * self->period_s * self->period_s / 8.0, "job");
  for (int i = 0; i < SWARF_N_AXES; i++)
    g_assert_cmpfloat_with_epsilon (g_array_index (record, SwarfPoint, record->len - 1).axis[i],
                                    self->next.from.axis[i], 2e-8);
}

void swarf_testbed_assert_feed (const SwarfTestbed *self, guint first, double factor) {
  for (guint i = MAX (first, 1); i < self->samples->len; i++) {
    const SwarfPlanPoint *from = &g_array_index (self->samples, SwarfPlanPoint, i - 1), *to = from + 1;
    double feed = 0.0, square = 0.0;
    for (guint64 block = MAX (from->block, 1); block <= to->block; block++) {
      const SwarfOp *op = &g_array_index (self->ops, SwarfOp, block - 1);
      if (op->kind == SWARF_OP_MOVE)
        feed = MAX (feed, op->move.kind == SWARF_MOVE_RAPID ? INFINITY : op->move.feed);
    }
    for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
      square += pow (to->position.axis[axis] - from->position.axis[axis], 2.0);
    if (sqrt (square) > feed * factor * self->period_s * (1.0 + 1e-5) + 1e-8)
      g_error ("The speed is %g of the feed at %g s", sqrt (square) / self->period_s / feed, i * self->period_s);
  }
}
