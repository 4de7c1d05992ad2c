/* With x for the squared speed, a constant acceleration a makes x a straight line in the distance, of slope 2a, and
 * each axis's acceleration q'' x + q' a linear in x and a. So the lines that a cell allows are a convex set with rest
 * in it: whatever is slower than a line that can stop can stop too. That is why a hold or an override is safe at any
 * instant. */
#include "core/motion/swarf-sweep.h"

#include <math.h>

/* Squared speeds that differ by this share differ only by rounding. */
#define SAME_SHARE 1e-10

typedef struct {
  double low, high;
} Range;

/* The constant accelerations that every axis allows from `at_mm`, where the squared speed is `square`, over the next
 * `run_mm`; negative to look back. An axis's acceleration is then a parabola, so its three Bézier points bound it. */
static Range get_accelerations (const SwarfLimits *limits, const SwarfCell *cell, double at_mm, double run_mm,
                                double square) {
  Range range = { -2.0 * cell->max_acceleration, 2.0 * cell->max_acceleration };
  for (int i = 0; i < cell->n_axes; i++) {
    double third = cell->cubic.third.axis[i], second = cell->cubic.second.axis[i] + at_mm * third;
    double first = cell->cubic.first.axis[i] + 0.5 * at_mm * (cell->cubic.second.axis[i] + second);
    const double bends[3] = { second, second + 0.5 * run_mm * third, second + run_mm * third };
    const double gains[3] = { first, first + 1.5 * run_mm * second,
                              first + run_mm * (3.0 * second + 2.5 * run_mm * third) };
    for (int k = 0; k < 3; k++) {
      if (gains[k] == 0.0)
        continue;
      /* The slack keeps rounding from closing the range where an axis is at its limit and its gain is near 0. */
      double limit = copysign (limits->acceleration[i] * (1.0 + 10.0 * SAME_SHARE), gains[k]);
      double per_gain = 1.0 / gains[k];
      double low = (-limit - bends[k] * square) * per_gain, high = (limit - bends[k] * square) * per_gain;
      range.low = MAX (range.low, low);
      range.high = MIN (range.high, high);
    }
  }
  return (Range){ MIN (range.low, 0.0), MAX (range.high, 0.0) };
}

static double get_top_square (const SwarfWindow *window, const SwarfCell *cell) {
  double speed = MIN (cell->steady_speed, swarf_window_get_wanted_speed (window, cell));
  return speed * speed;
}

/* A cell is settled once a stop or a top speed stands between it and the end of the window. */
static void sweep_back (SwarfSweep *self, const SwarfWindow *window) {
  gint64 first = window->cells.first, n_settled = first;
  double square = 0.0;
  for (gint64 i = window->cells.end - 1; i >= first; i--) {
    SwarfCell *cell = swarf_window_get_cell (window, i);
    double top = get_top_square (window, cell);
    if (cell->stops)
      square = 0.0;
    if (cell->stops || square >= top)
      n_settled = MAX (n_settled, i + 1);
    cell->exit_square = MIN (square, top);
    cell->braking = 0.0;
    if (square < top)
      cell->braking = -get_accelerations (window->limits, cell, cell->length_mm, -cell->length_mm, square).low;
    square = cell->exit_square + 2.0 * cell->braking * cell->length_mm;
    if (square >= top) {
      square = top;
      n_settled = MAX (n_settled, i);
    }
  }
  if (!swarf_window_can_grow (window))
    n_settled = MAX (n_settled, first + 1 + swarf_ring_count (&window->cells) / 4);
  self->n_settled = n_settled;
}

void swarf_sweep_interrupt (SwarfSweep *self) {
  self->n_settled = 0;
}

/* Keeps to an acceleration for `run_mm`, or until the squared speed is `goal`, or to the end of the cell. */
static SwarfStep make_step (const SwarfCell *cell, SwarfMotion from, double acceleration, double run_mm, double goal) {
  double square = from.velocity * from.velocity, left_mm = cell->length_mm - from.position;
  double to_goal_mm = acceleration == 0.0 ? INFINITY : (goal - square) / (2.0 * acceleration);
  run_mm = MIN (run_mm, MIN (to_goal_mm, left_mm));
  gboolean leaves = run_mm >= left_mm * (1.0 - SAME_SHARE) || from.position + run_mm >= cell->length_mm;
  gboolean arrives = run_mm >= to_goal_mm * (1.0 - SAME_SHARE);
  double speed = sqrt (arrives ? goal : MAX (square + 2.0 * acceleration * run_mm, 0.0));
  return (SwarfStep){
    .stride = { .start = { from.position, from.velocity, acceleration },
                .time_s = run_mm > 0.0 ? 2.0 * run_mm / (from.velocity + speed) : 0.0 },
    .end = { .position = from.position + run_mm, .velocity = leaves && cell->stops ? 0.0 : speed },
    .leaves_cell = leaves,
  };
}

SwarfTiming swarf_sweep_get_step (SwarfSweep *self, const SwarfWindow *window, SwarfStep *step) {
  const SwarfCell *cell = swarf_window_get_cell (window, window->cells.first);
  SwarfMotion now = window->motion;
  double top = window->hold ? 0.0 : get_top_square (window, cell);
  if (top == 0.0 && now.velocity == 0.0)
    return SWARF_TIMING_HELD;
  if (top > 0.0 && self->n_settled <= window->cells.first) {
    sweep_back (self, window);
    if (self->n_settled <= window->cells.first)
      return SWARF_TIMING_SHORT;
  }

  double square = now.velocity * now.velocity, left_mm = cell->length_mm - now.position;
  Range range = get_accelerations (window->limits, cell, now.position, left_mm, square);
  double bound = cell->exit_square + 2.0 * cell->braking * left_mm;
  if (square > top * (1.0 + SAME_SHARE)) {
    *step = make_step (cell, now, range.low, left_mm, top);
  } else if (square >= bound * (1.0 - SAME_SHARE) && square > cell->exit_square && left_mm > 0.0) {
    double needed = (cell->exit_square - square) / (2.0 * left_mm);
    *step = make_step (cell, now, MAX (needed, range.low), left_mm, cell->exit_square);
  } else {
    double acceleration = square < MIN (top, bound) * (1.0 - SAME_SHARE) ? range.high : 0.0;
    double closing = 2.0 * (acceleration + cell->braking);
    *step = make_step (cell, now, acceleration, closing > 0.0 ? MAX (bound - square, 0.0) / closing : left_mm, top);
  }
  return SWARF_TIMING_STEP;
}
