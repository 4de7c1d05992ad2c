#include "core/motion/swarf-lead.h"

#include <math.h>

#include "core/motion/swarf-vector.h"

/* Less than this for each turn is the rounding of a frame. */
#define LEAST_SLOPE 1e-9

typedef struct {
  double turns;
  SwarfPoint point;
  SwarfPoint slope; /* For each turn after it. */
} Corner;

static Corner *get_corner (const SwarfLead *self, guint index) {
  return &g_array_index (self->corners, Corner, index);
}

void swarf_lead_init (SwarfLead *self, const SwarfPoint *start) {
  *self = (SwarfLead){ g_array_new (FALSE, FALSE, sizeof (Corner)) };
  g_array_append_vals (self->corners, &(Corner){ .point = *start }, 1);
}

void swarf_lead_clear (SwarfLead *self) {
  g_clear_pointer (&self->corners, g_array_unref);
}

void swarf_lead_add (SwarfLead *self, const SwarfPoint *to, double turns) {
  Corner *last = get_corner (self, self->corners->len - 1);
  last->slope = swarf_vector_slope (&last->point, to, turns);
  self->end_turns += turns;
  Corner end = { self->end_turns, *to };
  g_array_append_val (self->corners, end);
}

/* The standstill counts, so the lowest is never above 0 nor the highest below. */
static void get_slopes (const SwarfLead *self, int axis, double *lowest, double *highest) {
  *lowest = *highest = 0.0;
  for (guint i = 0; i < self->corners->len; i++) {
    *lowest = fmin (*lowest, get_corner (self, i)->slope.axis[axis]);
    *highest = fmax (*highest, get_corner (self, i)->slope.axis[axis]);
  }
}

/* Averaging over the time T spreads a jump v of the velocity into an acceleration of v / T. That in turn can jump from
 * +a to -a, which the second average spreads. */
void swarf_lead_round (SwarfLead *self, const SwarfProfile *profile, double turns_per_s, double share) {
  double first_s = SWARF_SHORTEST_RAMP_S, second_s = SWARF_SHORTEST_RAMP_S;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    const SwarfAxisProfile *limits = &profile->axes[axis];
    double lowest, highest;
    get_slopes (self, axis, &lowest, &highest);
    first_s = fmax (first_s, (highest - lowest) * turns_per_s / (share * limits->max_acceleration));
    if (highest > lowest && limits->max_jerk > 0.0)
      second_s = fmax (second_s, 2.0 * limits->max_acceleration / limits->max_jerk);
  }
  self->half_turns[0] = 0.5 * first_s * turns_per_s;
  self->half_turns[1] = 0.5 * second_s * turns_per_s;
  self->reach_turns = self->half_turns[0] + self->half_turns[1];
}

/* The last corner at or before that angle, or else the first. */
static guint find_corner (const SwarfLead *self, double turns) {
  guint low = 0, high = self->corners->len - 1;
  while (low < high) {
    guint middle = (low + high + 1) / 2;
    if (get_corner (self, middle)->turns <= turns)
      low = middle;
    else
      high = middle - 1;
  }
  return low;
}

static double cube_if_positive (double x) {
  return x > 0.0 ? x * x * x : 0.0;
}

/* What the averages add to max (x, 0), a corner of slope 1, at that distance from it. Each is a difference of an
 * integral, and the second integral of that corner is max (x, 0)³ / 6. */
static double get_rounding (const SwarfLead *self, double distance_turns) {
  double a = self->half_turns[0], b = self->half_turns[1];
  return (cube_if_positive (a + b - distance_turns) - cube_if_positive (fabs (a - b) - distance_turns)) /
         (24.0 * a * b);
}

SwarfPoint swarf_lead_get_point (const SwarfLead *self, double turns) {
  const Corner *before = get_corner (self, find_corner (self, turns));
  SwarfPoint point = swarf_vector_add (&before->point, fmax (turns - before->turns, 0.0), &before->slope);
  for (guint i = find_corner (self, turns - self->reach_turns);
       i < self->corners->len && get_corner (self, i)->turns < turns + self->reach_turns; i++) {
    const Corner *corner = get_corner (self, i);
    double rounding = get_rounding (self, fabs (turns - corner->turns));
    point = swarf_vector_add (&point, rounding, &corner->slope);
    if (i > 0)
      point = swarf_vector_add (&point, -rounding, &get_corner (self, i - 1)->slope);
  }
  return point;
}

gboolean swarf_lead_is_straight (const SwarfLead *self, double from_turns, double to_turns) {
  double last_turns = get_corner (self, find_corner (self, fmax (from_turns, to_turns) + self->reach_turns))->turns;
  return last_turns <= fmin (from_turns, to_turns) - self->reach_turns;
}

SwarfAxisProfile swarf_lead_get_limits (const SwarfLead *self, const SwarfProfile *profile) {
  SwarfAxisProfile limits = { .max_velocity = INFINITY, .max_acceleration = INFINITY, .max_jerk = INFINITY };
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    const SwarfAxisProfile *own = &profile->axes[axis];
    double lowest, highest;
    get_slopes (self, axis, &lowest, &highest);
    double slope = fmax (highest, -lowest);
    if (slope == 0.0)
      continue;
    limits.max_velocity = fmin (limits.max_velocity, own->max_velocity / slope);
    limits.max_acceleration = fmin (limits.max_acceleration, own->max_acceleration / slope);
    if (own->max_jerk > 0.0)
      limits.max_jerk = fmin (limits.max_jerk, own->max_jerk / slope);
  }
  if (isinf (limits.max_jerk))
    limits.max_jerk = 0.0;
  return limits;
}

SwarfPoint swarf_lead_get_first_ways (const SwarfLead *self) {
  SwarfPoint ways = get_corner (self, 0)->point;
  for (guint i = self->corners->len - 1; i > 0; i--)
    for (int axis = 0; axis < SWARF_N_AXES; axis++)
      if (fabs (get_corner (self, i - 1)->slope.axis[axis]) > LEAST_SLOPE)
        ways.axis[axis] = get_corner (self, i)->point.axis[axis];
  return ways;
}
