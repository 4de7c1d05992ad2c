/* With x for the squared speed, a constant acceleration a makes x a straight line in the distance, of slope 2a, and
 * each axis's acceleration q'' x + q' a linear in x and a. So the lines that a cell allows are a convex set with rest
 * in it: whatever is slower than a line that can stop can stop too. That is why a hold or an override is safe at any
 * instant. */
#include "core/motion/swarf-sweep.h"

#include <float.h>
#include <math.h>

/* Squared speeds that differ by this share differ only by rounding. */
#define SAME_SHARE 1e-10
/* An axis that takes less than this share of the acceleration along the path limits only the speed. */
#define LEAST_GAIN 1e-7
#define MAX_BANDS (3 * SWARF_N_AXES + 1)

/* The accelerations  tilt x ± width  that one limit allows at the squared speed x. */
typedef struct {
  double tilt, width;
} Band;

typedef struct {
  Band band[MAX_BANDS];
  int n_bands;
  double max_square;
} Bands;

typedef struct {
  double low, high;
} Range;

/* What the axes allow of a constant acceleration from `at_mm` over the next `run_mm`; negative to look back. An axis's
 * acceleration is then a parabola, so its three Bézier points bound it. */
static void get_bands (const SwarfCell *cell, double at_mm, double run_mm, Bands *bands) {
  bands->band[0] = (Band){ .width = 4.0 * cell->max_acceleration };
  bands->n_bands = 1;
  bands->max_square = INFINITY;
  for (int i = 0; i < cell->n_axes; i++) {
    double third = cell->cubic.third.axis[i], second = cell->cubic.second.axis[i] + at_mm * third;
    double first = cell->cubic.first.axis[i] + 0.5 * at_mm * (cell->cubic.second.axis[i] + second);
    const double bends[3] = { second, second + 0.5 * run_mm * third, second + run_mm * third };
    const double gains[3] = { first, first + 1.5 * run_mm * second,
                              first + run_mm * (3.0 * second + 2.5 * run_mm * third) };
    for (int k = 0; k < 3; k++) {
      if (fabs (gains[k]) > LEAST_GAIN) {
        double per_gain = 1.0 / gains[k];
        bands->band[bands->n_bands++] = (Band){ -bends[k] * per_gain, cell->limits->acceleration[i] * fabs (per_gain) };
      } else if (fabs (bends[k]) * bands->max_square > cell->limits->acceleration[i]) {
        bands->max_square = cell->limits->acceleration[i] / fabs (bends[k]);
      }
    }
  }
}

/* The slack keeps rounding from closing the range when the tool is on the very edge of what can stop. */
static Range get_accelerations (const SwarfCell *cell, double at_mm, double run_mm, double square) {
  Bands bands;
  get_bands (cell, at_mm, run_mm, &bands);
  Range range = { -INFINITY, INFINITY };
  for (int k = 0; k < bands.n_bands; k++) {
    double middle = bands.band[k].tilt * square, width = bands.band[k].width * (1.0 + 10.0 * SAME_SHARE);
    range.low = MAX (range.low, middle - width);
    range.high = MIN (range.high, middle + width);
  }
  return range;
}

/* The greatest squared speed, up to `top`, at which the tool can enter a cell and leave it at no more than its exit
 * square. While the highest floor of the bands is above their lowest ceiling, it goes down to where those two cross. */
static double find_entry_square (const SwarfCell *cell, double top, gboolean *is_settled) {
  Bands bands;
  get_bands (cell, 0.0, cell->length_mm, &bands);
  const Band exit = { -0.5 / cell->length_mm, 0.5 * cell->exit_square / cell->length_mm };
  const Band rest = { exit.tilt, 0.0 };
  double square = MIN (top, bands.max_square);
  *is_settled = TRUE;
  for (;;) {
    const Band *floor = &rest, *ceiling = &exit;
    for (const Band *band = bands.band; band < bands.band + bands.n_bands; band++) {
      if (band->tilt * square - band->width > floor->tilt * square - floor->width)
        floor = band;
      if (band->tilt * square + band->width < ceiling->tilt * square + ceiling->width)
        ceiling = band;
    }
    double closing = floor->tilt - ceiling->tilt, crossing = (floor->width + ceiling->width) / closing;
    if (!(closing > 0.0 && crossing < square))
      return square;
    square = crossing;
    *is_settled = ceiling != &exit;
  }
}

static double get_top_square (const SwarfWindow *window, const SwarfCell *cell) {
  double speed = MIN (cell->max_speed, swarf_window_get_wanted_speed (window, cell));
  return speed * speed;
}

/* Takes the most that the next cell can be entered at, and returns the most that this one can. It is settled if a
 * faster exit would not raise it. */
static double sweep_cell (const SwarfWindow *window, SwarfCell *cell, double square, gboolean *is_settled) {
  double top = get_top_square (window, cell), steady = cell->steady_speed * cell->steady_speed;
  cell->exit_square = MIN (square, top);
  cell->braking = 0.0;
  if (square < MIN (top, steady)) {
    Range range = get_accelerations (cell, cell->length_mm, -cell->length_mm, square);
    cell->braking = MAX (-range.low, 0.0) * (1.0 - 10.0 * SAME_SHARE);
  }
  square = cell->exit_square + 2.0 * cell->braking * cell->length_mm;
  if (steady < top && square > steady)
    return find_entry_square (cell, top, is_settled);
  *is_settled = square >= top;
  return MIN (square, top);
}

/* A cell is settled once a stop or a limit of speed stands between it and the end of the window. */
static void sweep_back (SwarfSweep *self, const SwarfWindow *window) {
  gint64 first = window->cells.first, n_settled = first;
  double square = 0.0;
  for (gint64 i = window->cells.end - 1; i >= first; i--) {
    SwarfCell *cell = swarf_window_get_cell (window, i);
    if (cell->stops || square >= get_top_square (window, cell))
      n_settled = MAX (n_settled, i + 1);
    gboolean is_settled;
    square = sweep_cell (window, cell, cell->stops ? 0.0 : square, &is_settled);
    if (is_settled)
      n_settled = MAX (n_settled, i);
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

/* Up to its steady speed a cell allows any mix of speeding up, cruising and braking. */
static SwarfStep choose_steady_step (const SwarfCell *cell, SwarfMotion now, Range range, double top) {
  double square = now.velocity * now.velocity, left_mm = cell->length_mm - now.position;
  double bound = cell->exit_square + 2.0 * cell->braking * left_mm;
  /* A slow feed stops in so short a way that the rounding of the position shows in the bound. */
  double rounding = bound * SAME_SHARE + 8.0 * DBL_EPSILON * cell->length_mm * cell->braking;
  if (square > 0.0 && square >= bound - rounding) {
    double needed = square > cell->exit_square && left_mm > 0.0 ? (cell->exit_square - square) / (2.0 * left_mm) : 0.0;
    return make_step (cell, now, MAX (needed, MIN (range.low, 0.0)), left_mm, cell->exit_square);
  }
  double acceleration = square < top * (1.0 - SAME_SHARE) ? MAX (range.high, 0.0) : 0.0;
  double closing = 2.0 * (acceleration + cell->braking);
  return make_step (cell, now, acceleration, closing > 0.0 ? (bound - square) / closing : left_mm, top);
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
  double steady = cell->steady_speed * cell->steady_speed;
  Range range = get_accelerations (cell, now.position, left_mm, square);
  if (square > top * (1.0 + SAME_SHARE)) {
    *step = make_step (cell, now, range.low, left_mm, range.low < 0.0 ? top : INFINITY);
  } else if (MAX (square, cell->exit_square) > steady * (1.0 + SAME_SHARE) && left_mm > 0.0) {
    /* Above it, the axes can turn only while the speed changes, at one rate to the end of the cell. */
    double needed = (cell->exit_square - square) / (2.0 * left_mm);
    double acceleration = MAX (MIN (needed, range.high), range.low);
    *step = make_step (cell, now, acceleration, left_mm, acceleration < 0.0 ? 0.0 : INFINITY);
  } else {
    *step = choose_steady_step (cell, now, range, MIN (top, steady));
  }
  return SWARF_TIMING_STEP;
}
