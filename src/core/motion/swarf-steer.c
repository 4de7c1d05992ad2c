#include "core/motion/swarf-steer.h"

#include <math.h>

/* On a curve, a step is chosen inside the first share of the limits and, if it then breaks one, corrected to the
 * second. */
#define CHOSEN_SHARE 0.96
#define CORRECTED_SHARE 0.99
/* The share of the jerk with which to plan the end of a change of speed on a curve, where turning takes some. */
#define CURVED_RELEASE_SHARE 0.8
#define N_CORRECTIONS 3
#define ROUNDING 1e-9

typedef struct {
  double low, high;
} Range;

/* Something that an axis limits, and how it changes with the jerk of the step. */
typedef struct {
  double value, gain;
} Load;

typedef struct {
  Load acceleration[SWARF_N_AXES], jerk[SWARF_N_AXES];
} Loads;

/* Keeps the x for which  |value + gain x| <= limit. */
static void narrow (Range *range, Load load, double limit) {
  if (load.gain == 0.0)
    return;
  double per_gain = 1.0 / load.gain, centre = -load.value * per_gain, width = limit * fabs (per_gain);
  range->low = MAX (range->low, centre - width);
  range->high = MIN (range->high, centre + width);
}

static void get_loads (const SwarfCell *cell, const SwarfStride *stride, double t, Loads *loads) {
  SwarfMotion motion = swarf_stride_get_motion (stride, t);
  double v = motion.velocity, a = motion.acceleration;
  for (int i = 0; i < cell->n_axes; i++) {
    double third = cell->cubic.third.axis[i], second = cell->cubic.second.axis[i] + motion.position * third;
    double first = cell->cubic.first.axis[i] + 0.5 * motion.position * (cell->cubic.second.axis[i] + second);
    loads->acceleration[i] = (Load){ second * v * v + first * a, t * (first + second * v * t) };
    loads->jerk[i] = (Load){ v * (third * v * v + 3.0 * second * a) + first * stride->jerk,
                             first + t * (3.0 * second * (v + 0.5 * a * t) + 1.5 * third * v * v * t) };
  }
}

/* The accelerations and jerks along the path that the axes allow at this instant. */
static void get_room (const SwarfCell *cell, SwarfMotion now, Range *accelerations, Range *jerks) {
  *accelerations = (Range){ -cell->max_acceleration, cell->max_acceleration };
  *jerks = (Range){ -cell->max_jerk, cell->max_jerk };
  if (cell->is_straight)
    return;
  Loads loads;
  get_loads (cell, &(SwarfStride){ .start = now }, 0.0, &loads);
  for (int i = 0; i < cell->n_axes; i++) {
    double first = loads.jerk[i].gain;
    narrow (accelerations, (Load){ loads.acceleration[i].value - first * now.acceleration, first },
            CHOSEN_SHARE * cell->limits->acceleration[i]);
    /* An axis that hardly moves gains little from the jerk, and must not ask for all of it. */
    double limit = CLAMP (fabs (loads.jerk[i].value), CHOSEN_SHARE * cell->limits->jerk[i],
                          CORRECTED_SHARE * cell->limits->jerk[i]);
    narrow (jerks, loads.jerk[i], limit * (1.0 - ROUNDING));
  }
  accelerations->low = MIN (accelerations->low, 0.0);
  accelerations->high = MAX (accelerations->high, 0.0);
}

/* The stride that gets to the aim soonest. Easing an acceleration a off at the jerk j gains a² / 2j more of speed, so
 * that must begin in time. Returns whether the stride ends at the aim. */
static gboolean choose_stride (const SwarfCell *cell, const SwarfAim *aim, SwarfStride *stride) {
  Range accelerations, jerks;
  get_room (cell, stride->start, &accelerations, &jerks);
  double gap = aim->speed - stride->start.velocity, a = stride->start.acceleration, tick_s = aim->tick_s;
  double release = cell->max_jerk * (cell->is_straight ? 1.0 - 1e-6 : CURVED_RELEASE_SHARE);
  stride->time_s = tick_s;
  if (a == 0.0 && fabs (gap) <= ROUNDING * aim->speed) {
    stride->time_s = 2.0 * cell->length_mm / aim->speed;
    return FALSE;
  }

  double spare = fabs (gap) - a * a / (2.0 * release);
  if (a * gap > 0.0 && (spare <= ROUNDING * fabs (gap) || 2.0 * gap / a <= tick_s)) {
    double jerk = -a * a / (2.0 * gap), time_s = 2.0 * gap / a;
    stride->jerk = CLAMP (jerk, jerks.low, jerks.high);
    if (stride->jerk != jerk || (time_s > tick_s && !cell->is_straight))
      return FALSE;
    stride->time_s = time_s;
    return TRUE;
  }

  /* The acceleration b at the end of the tick from which easing off just gets there:
   * gap - (a + b) tick / 2 = b |b| / 2j. */
  double rest = gap - 0.5 * a * tick_s, half = 0.5 * release * tick_s, pull = 2.0 * release * rest;
  double next = pull / (sqrt (half * half + fabs (pull)) + half);
  next = CLAMP (next, aim->effort * accelerations.low, aim->effort * accelerations.high);
  stride->jerk = CLAMP ((next - a) / tick_s, jerks.low, jerks.high);
  if (cell->is_straight && a * gap > 0.0 && fabs (next - a) <= 1e-6 * fabs (a)) {
    stride->jerk = 0.0;
    stride->time_s = MAX (spare / fabs (a), tick_s);
  }
  return FALSE;
}

/* The least and the greatest speed in it. */
static Range get_speeds (const SwarfStride *stride, SwarfMotion end) {
  double from = stride->start.velocity, a = stride->start.acceleration;
  double turning = a * end.acceleration < 0.0 ? from - a * a / (2.0 * stride->jerk) : from;
  return (Range){ MIN (MIN (from, end.velocity), turning), MAX (MAX (from, end.velocity), turning) };
}

/* Ends the step where the cell does, if that comes first. */
static void fit_to_cell (const SwarfCell *cell, SwarfStep *step) {
  step->end = swarf_stride_get_end (&step->stride);
  step->leaves_cell = step->end.position >= cell->length_mm;
  if (step->leaves_cell) {
    step->stride.time_s = swarf_stride_find_time (&step->stride, cell->length_mm);
    step->end = swarf_stride_get_end (&step->stride);
  }
}

/* Over a step a load is close to a parabola, which lies between its Bézier points. */
static void narrow_over_step (Range *changes, Load start, Load middle, Load end, double limit) {
  Load inner = { 2.0 * middle.value - 0.5 * (start.value + end.value),
                 2.0 * middle.gain - 0.5 * (start.gain + end.gain) };
  narrow (changes, start, limit);
  narrow (changes, inner, limit);
  narrow (changes, end, limit);
}

/* The changes of a stride's jerk that look as if they would bring every axis inside its limits. */
static Range estimate_corrections (const SwarfCell *cell, const SwarfStride *stride) {
  Loads loads[3];
  for (int k = 0; k < 3; k++)
    get_loads (cell, stride, 0.5 * k * stride->time_s, &loads[k]);
  Range changes = { -INFINITY, INFINITY };
  for (int i = 0; i < cell->n_axes; i++) {
    narrow_over_step (&changes, loads[0].acceleration[i], loads[1].acceleration[i], loads[2].acceleration[i],
                      CORRECTED_SHARE * cell->limits->acceleration[i]);
    narrow_over_step (&changes, loads[0].jerk[i], loads[1].jerk[i], loads[2].jerk[i],
                      CORRECTED_SHARE * cell->limits->jerk[i]);
  }
  return changes;
}

/* Changes the jerk by as little as keeps the axes inside their limits through the step. */
static gboolean fit_to_limits (const SwarfCell *cell, SwarfStep *step) {
  double time_s = step->stride.time_s;
  for (int round = 0; round < N_CORRECTIONS; round++) {
    step->stride.time_s = time_s;
    fit_to_cell (cell, step);
    if (swarf_cell_allows_stride (cell, &step->stride))
      return TRUE;
    Range changes = estimate_corrections (cell, &step->stride);
    if (changes.low > changes.high)
      return FALSE;
    if (changes.low > 0.0 || changes.high < 0.0)
      step->stride.jerk += CLAMP (0.0, changes.low, changes.high);
    else /* The estimate sees nothing wrong, so it is too coarse for a step this long. */
      time_s = 0.5 * step->stride.time_s;
  }
  return FALSE;
}

gboolean swarf_steer (const SwarfCell *cell, SwarfMotion from, const SwarfAim *aim, SwarfStep *step) {
  step->stride = (SwarfStride){ .start = from };
  gboolean arrives = choose_stride (cell, aim, &step->stride);
  SwarfStride chosen = step->stride;
  if (!fit_to_limits (cell, step))
    return FALSE;
  if (arrives && step->stride.jerk == chosen.jerk && step->stride.time_s == chosen.time_s)
    step->end = (SwarfMotion){ .position = step->end.position, .velocity = aim->speed };
  Range speeds = get_speeds (&step->stride, step->end);
  step->top_speed = speeds.high;
  return speeds.low >= 0.0 && speeds.high <= cell->max_speed * (1.0 + 1e-6);
}
