#include "devices/grbl/swarf-grbl-emulator-planner.h"

#include "core/motion/swarf-vector.h"

static SwarfGrblBlock *get_block (SwarfGrblPlanner *self, guint index) {
  return &self->blocks[(self->first + index) % SWARF_GRBL_PLANNER_MAX_BLOCKS];
}

/* The most that may be had along a unit vector with no axis past its own limit. */
static double limit_along (const SwarfPoint *limits, const SwarfPoint *unit) {
  double limit = INFINITY;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (unit->axis[axis] != 0.0)
      limit = fmin (limit, limits->axis[axis] / fabs (unit->axis[axis]));
  return limit;
}

/* v² = a r, on the circle that touches both lines and passes within the junction deviation of their corner. */
static double get_corner_mm_s (const SwarfGrblPlanner *self, const SwarfPoint *in, const SwarfPoint *out) {
  double cosine = 0.0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    cosine -= in->axis[axis] * out->axis[axis];
  if (fabs (cosine) > 0.999999)
    return cosine > 0.0 ? 0.0 : INFINITY;
  SwarfPoint inwards = swarf_vector_slope (in, out, swarf_vector_distance (in, out));
  double half_sine = sqrt ((1.0 - cosine) / 2.0);
  return sqrt (limit_along (&self->acceleration_mm_s2, &inwards) * self->junction_deviation_mm * half_sine /
               (1.0 - half_sine));
}

void swarf_grbl_planner_add (SwarfGrblPlanner *self, SwarfGrblBlock block) {
  const SwarfGrblBlock *last = self->n_blocks > 0 ? get_block (self, self->n_blocks - 1) : NULL;
  SwarfPoint way_mm;
  block.from = last != NULL ? last->to : self->counts;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    way_mm.axis[axis] = (double)(block.to.motor[axis] - block.from.motor[axis]) / self->steps_per_mm.axis[axis];
  block.length_mm = sqrt (swarf_vector_square (&way_mm));
  if (block.length_mm == 0.0)
    return;
  block.heading = swarf_vector_slope (&(SwarfPoint){ 0 }, &way_mm, block.length_mm);
  block.top_mm_s = limit_along (&self->top_mm_s, &block.heading);
  block.acceleration_mm_s2 = limit_along (&self->acceleration_mm_s2, &block.heading);
  block.corner_mm_s = last != NULL ? get_corner_mm_s (self, &last->heading, &block.heading) : 0.0;
  *get_block (self, self->n_blocks++) = block;
  self->exit_mm_s = -1.0;
}

void swarf_grbl_planner_empty (SwarfGrblPlanner *self) {
  self->n_blocks = 0;
  self->done_mm = self->speed_mm_s = 0.0;
}

static double get_cruise_mm_s (const SwarfGrblPlanner *self, const SwarfGrblBlock *block) {
  if (isinf (block->feed_mm_s))
    return block->top_mm_s * self->rapid_percent / 100.0;
  return fmin (block->top_mm_s, block->feed_mm_s * (block->ignores_override ? 1.0 : self->feed_percent / 100.0));
}

/* Backwards from a stop at the end of the last block. */
static double plan_exit_mm_s (SwarfGrblPlanner *self) {
  double speed_mm_s = 0.0;
  for (guint i = self->n_blocks - 1; i > 0; i--) {
    const SwarfGrblBlock *block = get_block (self, i);
    speed_mm_s = sqrt (speed_mm_s * speed_mm_s + 2.0 * block->acceleration_mm_s2 * block->length_mm);
    speed_mm_s = fmin (fmin (speed_mm_s, block->corner_mm_s),
                       fmin (get_cruise_mm_s (self, block), get_cruise_mm_s (self, get_block (self, i - 1))));
  }
  return speed_mm_s;
}

/* Returns the time that is left when the block ends, or 0. */
static double run_block (SwarfGrblPlanner *self, double time_s, gboolean brakes) {
  const SwarfGrblBlock *block = get_block (self, 0);
  if (self->exit_mm_s < 0.0)
    self->exit_mm_s = plan_exit_mm_s (self);
  double a = block->acceleration_mm_s2, before = self->speed_mm_s, left_mm = block->length_mm - self->done_mm;
  double room_mm = fmax (0.0, left_mm - before * time_s);
  double wanted = fmin (get_cruise_mm_s (self, block), sqrt (self->exit_mm_s * self->exit_mm_s + 2.0 * a * room_mm));
  double after = CLAMP (brakes ? 0.0 : wanted, before - a * time_s, before + a * time_s);
  double way_mm = (before + after) / 2.0 * time_s;
  if (way_mm < left_mm) {
    self->speed_mm_s = after;
    self->done_mm += way_mm;
    for (int axis = 0; axis < SWARF_N_AXES; axis++)
      if (block->heading.axis[axis] != 0.0)
        self->counts.motor[axis] = block->from.motor[axis] +
                                   llround (self->done_mm * block->heading.axis[axis] * self->steps_per_mm.axis[axis]);
    return 0.0;
  }
  double share = left_mm / way_mm;
  self->counts = block->to;
  self->first = (self->first + 1) % SWARF_GRBL_PLANNER_MAX_BLOCKS;
  self->n_blocks--;
  self->speed_mm_s = self->exit_mm_s > 0.0 ? before + share * (after - before) : 0.0;
  self->done_mm = 0.0;
  self->exit_mm_s = -1.0;
  return time_s * (1.0 - share);
}

void swarf_grbl_planner_run (SwarfGrblPlanner *self, double time_s, gboolean brakes) {
  while (time_s > 0.0 && self->n_blocks > 0)
    time_s = run_block (self, time_s, brakes);
}
