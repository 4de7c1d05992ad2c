#include "core/motion/swarf-scout.h"

#include <math.h>

#include "core/motion/swarf-steer.h"

#define TICKS_PER_RAMP 4
#define SHORTEST_TICK_S 0.002
#define LONGEST_TICK_S 0.05
#define MAX_RUN_STEPS 48
#define MAX_BRAKING_STEPS 65536
#define MAX_HALVINGS 64
/* A search that has tried this many steps, a few milliseconds of work, makes do with the best plan so far. */
#define MAX_SEARCH_STEPS 16384
/* A long braking is reconsidered about this often. */
#define TRIES_PER_BRAKING 24
/* The share of a curve's steady speed to aim at, which leaves the axes some room to change it. */
#define CURVE_SPEED_SHARE 0.97

/* Hard braking takes room from turning, so where it fails, gentler braking may not. */
static const double braking_efforts[] = { 1.0, 0.4 };

typedef enum {
  OUTCOME_RESTS,
  OUTCOME_LANDS, /* At rest exactly on a stop. */
  OUTCOME_OVERSHOOTS,
  OUTCOME_FAILS,
  OUTCOME_SHORT, /* It ran out of the window. */
} Outcome;

/* Where a trial has got to. */
typedef struct {
  gint64 cell;
  SwarfMotion motion;
  gboolean only_brakes;
  gboolean exceeds_override, has_met_override;
} Probe;

static SwarfStep *get_step (const SwarfRing *steps, gint64 index) {
  return swarf_ring_get (steps, index);
}

void swarf_scout_init (SwarfScout *self, const SwarfLimits *limits) {
  *self = (SwarfScout){ .tick_s = CLAMP (limits->ramp_s / TICKS_PER_RAMP, SHORTEST_TICK_S, LONGEST_TICK_S) };
  swarf_ring_init (&self->plan, sizeof (SwarfStep));
  swarf_ring_init (&self->run, sizeof (SwarfStep));
  swarf_ring_init (&self->trial, sizeof (SwarfStep));
}

void swarf_scout_clear (SwarfScout *self) {
  swarf_ring_clear (&self->plan);
  swarf_ring_clear (&self->run);
  swarf_ring_clear (&self->trial);
}

void swarf_scout_interrupt (SwarfScout *self, const SwarfStep *unfinished) {
  if (unfinished != NULL)
    *(SwarfStep *)swarf_ring_prepend (&self->plan) = *unfinished;
  self->next_try_s = 0.0;
  self->horizon_s = self->tick_s;
  self->is_stale = TRUE;
}

static gboolean is_at_rest (SwarfMotion motion) {
  return motion.velocity == 0.0 && motion.acceleration == 0.0;
}

static gboolean is_at_end (const SwarfCell *cell, double position) {
  return cell->length_mm - position <= 1e-10 + 1e-14 * cell->length_mm;
}

static void shorten (SwarfStep *step, double time_s) {
  step->stride.time_s = time_s;
  step->end = swarf_stride_get_end (&step->stride);
  step->leaves_cell = FALSE;
}

/* The cell before one with an override of zero ends like a stop. */
static gboolean is_barred (const SwarfWindow *window, gint64 index) {
  return index < window->cells.end && window->factors[swarf_window_get_cell (window, index)->override] == 0.0;
}

/* Moves a probe to the end of a step. OUTCOME_RESTS means that nothing is in the way. An override that was just
 * lowered may be exceeded on the way down to it, but not once more after that. */
static Outcome follow (const SwarfScout *self, const SwarfWindow *window, const SwarfStep *step, Probe *probe) {
  const SwarfCell *cell = swarf_window_get_cell (window, probe->cell);
  double factor = step->top_speed / (cell->programmed_speed * (1.0 + 1e-6));
  if (factor <= window->factors[cell->override])
    probe->has_met_override = TRUE;
  else if (factor <= self->kept_factors[cell->override] && (probe->only_brakes || !probe->has_met_override))
    probe->exceeds_override = TRUE;
  else
    return OUTCOME_FAILS;
  probe->motion = step->end;
  if (!step->leaves_cell)
    return OUTCOME_RESTS;
  if (cell->stops || (!probe->only_brakes && is_barred (window, probe->cell + 1)))
    return OUTCOME_OVERSHOOTS;
  probe->motion.position = 0.0;
  if (++probe->cell < window->cells.end)
    return OUTCOME_RESTS;
  return swarf_window_can_grow (window) ? OUTCOME_SHORT : OUTCOME_FAILS;
}

static Probe start_probe (const SwarfWindow *window) {
  return (Probe){ .cell = window->cells.first, .motion = window->motion };
}

/* The lowest of the speeds that suit the cells which the tool gets to while it could change its acceleration. */
static double choose_speed (const SwarfWindow *window, const Probe *probe) {
  double speed = INFINITY, ahead_mm = probe->motion.position + probe->motion.velocity * window->limits->ramp_s * 0.5;
  for (gint64 i = probe->cell; i < window->cells.end && ahead_mm >= 0.0; i++) {
    const SwarfCell *cell = swarf_window_get_cell (window, i);
    double wanted = swarf_window_get_wanted_speed (window, cell);
    if (wanted == 0.0 && i > probe->cell)
      break;
    double steady = cell->steady_speed * (cell->steady_speed < cell->max_speed ? CURVE_SPEED_SHARE : 1.0);
    speed = MIN (speed, MIN (wanted, steady));
    ahead_mm = cell->stops ? -1.0 : ahead_mm - cell->length_mm;
  }
  return speed;
}

/* In a very tight cell a whole tick is too coarse. From rest, a short enough one always fits. */
static gboolean go_on (const SwarfScout *self, const SwarfWindow *window, const Probe *probe, SwarfStep *step) {
  SwarfAim aim = { .speed = choose_speed (window, probe), .effort = 1.0, .tick_s = self->tick_s };
  gboolean rests = is_at_rest (probe->motion);
  if (rests && aim.speed == 0.0)
    return FALSE;
  for (int round = 0; round < (rests ? MAX_HALVINGS : 3); round++) {
    if (swarf_steer (swarf_window_get_cell (window, probe->cell), probe->motion, &aim, step))
      return TRUE;
    aim.tick_s *= 0.5;
  }
  return FALSE;
}

/* Goes on for up to *time_s, and sets it to how long that was. Past `least_s`, the number of steps is limited too. It
 * may end in the step that hit something. */
static Outcome scout_run (SwarfScout *self, const SwarfWindow *window, double least_s, double *time_s) {
  Probe probe = start_probe (window);
  Outcome outcome = OUTCOME_RESTS;
  double left_s = *time_s, used_s = 0.0;
  self->run.first = self->run.end;
  while (outcome == OUTCOME_RESTS && left_s > 0.0 &&
         (swarf_ring_count (&self->run) < MAX_RUN_STEPS || used_s < least_s)) {
    SwarfStep step;
    if (!go_on (self, window, &probe, &step))
      break;
    if (step.stride.time_s > left_s)
      shorten (&step, left_s);
    left_s -= step.stride.time_s;
    used_s += step.stride.time_s;
    *(SwarfStep *)swarf_ring_append (&self->run) = step;
    outcome = follow (self, window, &step, &probe);
  }
  *time_s = used_s;
  return outcome;
}

static Outcome brake (SwarfScout *self, const SwarfWindow *window, double effort, Probe *probe) {
  SwarfAim aim = { .effort = effort, .tick_s = self->tick_s };
  while (!is_at_rest (probe->motion)) {
    const SwarfCell *cell = swarf_window_get_cell (window, probe->cell);
    SwarfStep *step = swarf_ring_append (&self->trial);
    self->n_braking_steps++;
    if (swarf_ring_count (&self->trial) > MAX_BRAKING_STEPS || !swarf_steer (cell, probe->motion, &aim, step))
      return OUTCOME_FAILS;
    if (is_at_rest (step->end) && is_at_end (cell, step->end.position) &&
        (cell->stops || is_barred (window, probe->cell + 1))) {
      step->leaves_cell = TRUE;
      return OUTCOME_LANDS;
    }
    Outcome outcome = follow (self, window, step, probe);
    if (outcome != OUTCOME_RESTS)
      return outcome;
  }
  return OUTCOME_RESTS;
}

static void adopt_trial (SwarfScout *self, const SwarfWindow *window, const Probe *end, Outcome outcome) {
  SwarfRing old = self->plan;
  self->plan = self->trial;
  self->trial = old;
  self->lands = outcome == OUTCOME_LANDS;
  self->is_stale = FALSE;
  for (int i = 0; i < SWARF_N_OVERRIDES; i++)
    self->kept_factors[i] = MAX (end->exceeds_override ? self->kept_factors[i] : 0.0, window->factors[i]);
}

/* Follows the run for a time and then brakes. If that ends at rest, it becomes the plan. */
static Outcome try_plan (SwarfScout *self, const SwarfWindow *window, double time_s) {
  Probe branch = start_probe (window);
  branch.only_brakes = time_s == 0.0;
  self->trial.first = self->trial.end;
  for (gint64 i = self->run.first; i < self->run.end && time_s > 0.0; i++) {
    SwarfStep *step = swarf_ring_append (&self->trial);
    *step = *get_step (&self->run, i);
    if (step->stride.time_s > time_s * (1.0 + 1e-12))
      shorten (step, time_s);
    time_s -= step->stride.time_s;
    Outcome outcome = follow (self, window, step, &branch);
    if (outcome != OUTCOME_RESTS)
      return outcome;
  }

  gint64 branch_end = self->trial.end;
  for (gsize i = 0; i < G_N_ELEMENTS (braking_efforts); i++) {
    Probe probe = branch;
    self->trial.end = branch_end;
    Outcome outcome = brake (self, window, braking_efforts[i], &probe);
    if (outcome <= OUTCOME_LANDS) {
      adopt_trial (self, window, &probe, outcome);
      self->effort = braking_efforts[i];
    }
    if (outcome <= OUTCOME_LANDS || outcome == OUTCOME_SHORT || (outcome == OUTCOME_OVERSHOOTS && i == 0))
      return outcome;
  }
  return OUTCOME_FAILS;
}

/* How long to follow a braking plan before trying for a better one. */
static double get_pause_s (const SwarfScout *self) {
  double time_s = 0.0;
  for (gint64 i = self->plan.first; i < self->plan.end; i++)
    time_s += get_step (&self->plan, i)->stride.time_s;
  return MAX (self->tick_s, time_s / TRIES_PER_BRAKING);
}

/* Finds by halving how long the tool can go on, knowing that `late_s` is too long: roughly before a curve, and
 * exactly before a stop. */
static double find_braking_time_s (SwarfScout *self, const SwarfWindow *window, double late_s, Outcome obstacle) {
  double early_s = 0.0;
  for (int round = 0; round < MAX_HALVINGS; round++) {
    gboolean has_plan = swarf_ring_count (&self->plan) > 0;
    gboolean is_close_enough = obstacle != OUTCOME_OVERSHOOTS && late_s - early_s < 0.3 * self->tick_s;
    if (has_plan && (is_close_enough || self->n_braking_steps > MAX_SEARCH_STEPS))
      break;
    double time_s = 0.5 * (early_s + late_s);
    Outcome outcome = try_plan (self, window, time_s);
    if (outcome == OUTCOME_LANDS)
      return time_s;
    if (outcome == OUTCOME_RESTS) {
      early_s = time_s;
    } else {
      late_s = time_s;
      obstacle = outcome;
    }
  }
  return early_s;
}

/* Returns FALSE if it needs more cells. */
static gboolean improve_plan (SwarfScout *self, const SwarfWindow *window) {
  double pause_s = get_pause_s (self);
  double time_s = MAX (self->horizon_s, pause_s);
  self->n_braking_steps = 0;
  if (scout_run (self, window, pause_s, &time_s) == OUTCOME_SHORT)
    return FALSE;
  Outcome outcome = time_s > 0.0 ? try_plan (self, window, time_s) : OUTCOME_FAILS;
  if (outcome == OUTCOME_SHORT)
    return FALSE;
  if (outcome <= OUTCOME_LANDS) {
    self->next_try_s = time_s;
    self->horizon_s = 2.0 * time_s;
    return TRUE;
  }

  /* After an interruption the old plan may still go on for long, at a speed that is no longer wanted. */
  if (self->is_stale && !is_at_rest (window->motion))
    try_plan (self, window, 0.0);
  gboolean misses_stop = outcome == OUTCOME_OVERSHOOTS && !self->lands;
  self->next_try_s = pause_s;
  if (self->horizon_s > 0.0 || misses_stop || swarf_ring_count (&self->plan) == 0)
    self->next_try_s += find_braking_time_s (self, window, time_s, outcome);
  self->horizon_s = 0.0;
  return TRUE;
}

/* Where braking hard at once would break a limit, it brakes gently or keeps the old plan, and soon tries again. */
static void plan_hold (SwarfScout *self, const SwarfWindow *window) {
  gboolean is_done = try_plan (self, window, 0.0) <= OUTCOME_LANDS && self->effort == 1.0;
  self->next_try_s = is_done ? INFINITY : self->is_stale ? self->tick_s : get_pause_s (self);
}

/* Takes the first step off the plan, or as much of it as comes before the next try. */
static void take_step (SwarfScout *self, SwarfStep *step) {
  SwarfStep *first = get_step (&self->plan, self->plan.first);
  *step = *first;
  if (step->stride.time_s > self->next_try_s + 0.1 * self->tick_s) {
    shorten (step, self->next_try_s);
    first->stride.start = step->end;
    first->stride.time_s -= step->stride.time_s;
  } else {
    self->plan.first++;
  }
  self->next_try_s -= step->stride.time_s;
}

SwarfTiming swarf_scout_get_step (SwarfScout *self, const SwarfWindow *window, SwarfStep *step) {
  const SwarfCell *cell = swarf_window_get_cell (window, window->cells.first);
  gboolean must_stop = window->hold || swarf_window_get_wanted_speed (window, cell) == 0.0;
  if (is_at_rest (window->motion)) {
    self->plan.first = self->plan.end;
    if (must_stop)
      return SWARF_TIMING_HELD;
    if (is_at_end (cell, window->motion.position)) {
      *step = (SwarfStep){ .stride.start = window->motion, .leaves_cell = TRUE };
      return SWARF_TIMING_STEP;
    }
    self->next_try_s = 0.0;
    self->horizon_s = 4.0 * self->tick_s;
    self->lands = FALSE;
  }
  if (self->next_try_s <= 1e-9) {
    if (must_stop)
      plan_hold (self, window);
    else if (!improve_plan (self, window))
      return SWARF_TIMING_SHORT;
  }
  /* From rest, a short enough start always fits. */
  g_assert (swarf_ring_count (&self->plan) > 0);
  take_step (self, step);
  return SWARF_TIMING_STEP;
}
