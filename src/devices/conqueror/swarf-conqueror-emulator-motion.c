#include "devices/conqueror/swarf-conqueror-emulator-motion.h"

#include <math.h>

#define TICK_S ((double)SWARF_EMULATOR_TICK_US / G_USEC_PER_SEC)
/* A jump dv in velocity leaves a motor dv² / 2a behind. It may lag by one full step on a screw of 5 mm pitch. */
#define FULL_STEP_MM 0.025
/* Feeds arrive rounded. */
#define FEED_SLACK 1.001

void swarf_emulated_motion_init (SwarfEmulatedMotion *self, SwarfEmulator *emulator, const SwarfProfile *profile,
                                 double max_steps_per_s) {
  *self =
      (SwarfEmulatedMotion){ .emulator = emulator, .moves = g_array_new (FALSE, FALSE, sizeof (SwarfEmulatedMove)) };
  memcpy (self->axes, profile->axes, sizeof self->axes);
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    self->axes[i].max_velocity = fmin (self->axes[i].max_velocity, max_steps_per_s / self->axes[i].steps_per_unit);
}

void swarf_emulated_motion_clear (SwarfEmulatedMotion *self) {
  g_clear_pointer (&self->moves, g_array_unref);
}

static const SwarfEmulatedMove *get_move (const SwarfEmulatedMotion *self, guint index) {
  return &g_array_index (self->moves, SwarfEmulatedMove, index);
}

SwarfSteps swarf_emulated_motion_get_end (const SwarfEmulatedMotion *self) {
  return self->moves->len > 0 ? get_move (self, self->moves->len - 1)->to : self->emulator->motors;
}

void swarf_emulated_motion_add (SwarfEmulatedMotion *self, const SwarfSteps *to, double feed_mm_s) {
  SwarfEmulatedMove move = { .from = swarf_emulated_motion_get_end (self), .to = *to, .acceleration_mm_s2 = INFINITY };
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    move.share[i] = (double)(to->motor[i] - move.from.motor[i]) / self->axes[i].steps_per_unit;
    move.length_mm = fmax (move.length_mm, fabs (move.share[i]));
  }
  if (move.length_mm == 0.0)
    return;

  double max_feed_mm_s = INFINITY;
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    move.share[i] /= move.length_mm;
    max_feed_mm_s = fmin (max_feed_mm_s, self->axes[i].max_velocity / fabs (move.share[i]));
    move.acceleration_mm_s2 = fmin (move.acceleration_mm_s2, self->axes[i].max_acceleration / fabs (move.share[i]));
  }
  if (isfinite (feed_mm_s) && feed_mm_s > max_feed_mm_s * FEED_SLACK)
    swarf_emulator_add_violation (self->emulator, "a feed of %.0f mm/min is too fast for the motors", feed_mm_s * 60.0);
  move.feed_mm_s = fmin (feed_mm_s, max_feed_mm_s);
  g_array_append_val (self->moves, move);
}

void swarf_emulated_motion_wait_for_mark (SwarfEmulatedMotion *self, double turn_s) {
  double turn_us = turn_s * G_USEC_PER_SEC;
  self->starts_us = llround (ceil ((double)self->emulator->time_us / turn_us) * turn_us);
}

void swarf_emulated_motion_home (SwarfEmulatedMotion *self, guint motor) {
  self->homing_motors |= 1U << motor;
  self->searches[motor] = (SwarfEmulatedSearch){ .steps = (double)self->emulator->motors.motor[motor] };
}

gboolean swarf_emulated_motion_is_busy (const SwarfEmulatedMotion *self) {
  return self->moves->len > 0 || self->homing_motors != 0;
}

static void come_to_rest (SwarfEmulatedMotion *self) {
  self->done_mm = self->speed_mm_s = 0.0;
  self->is_braking = FALSE;
  memset (self->heading, 0, sizeof self->heading);
}

void swarf_emulated_motion_halt (SwarfEmulatedMotion *self) {
  g_array_set_size (self->moves, 0);
  self->homing_motors = 0;
  self->starts_us = 0;
  come_to_rest (self);
}

static void check_jump (SwarfEmulatedMotion *self, guint motor, double jump_mm_s, const char *when) {
  if (jump_mm_s * jump_mm_s > 2.0 * self->axes[motor].max_acceleration * FULL_STEP_MM)
    swarf_emulator_add_violation (self->emulator, "the velocity of %c jumps by %.0f mm/min %s",
                                  SWARF_AXIS_LETTERS[motor], fabs (jump_mm_s) * 60.0, when);
}

/* With a move waiting, the card goes straight on at that move's feed. */
static void join_next_move (SwarfEmulatedMotion *self) {
  const SwarfEmulatedMove *move = get_move (self, 0), *next = get_move (self, 1);
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    if (move->share[i] != 0.0)
      self->heading[i] = move->share[i];
    if (self->heading[i] * next->share[i] < 0.0)
      swarf_emulator_add_violation (self->emulator, "queued mode spans a reversal of %c", SWARF_AXIS_LETTERS[i]);
    check_jump (self, i, next->feed_mm_s * next->share[i] - self->speed_mm_s * move->share[i], "between queued moves");
  }
  self->done_mm = (self->done_mm - move->length_mm) / self->speed_mm_s * next->feed_mm_s;
  self->speed_mm_s = next->feed_mm_s;
  g_array_remove_index (self->moves, 0);
}

/* Once it has begun to brake, the card stops whatever arrives. */
static void run_ramps (SwarfEmulatedMotion *self) {
  const SwarfEmulatedMove *move = get_move (self, 0);
  double speed_mm_s = fmin (move->feed_mm_s, self->speed_mm_s + move->acceleration_mm_s2 * TICK_S);
  double brakable_mm_s = sqrt (2.0 * move->acceleration_mm_s2 * (move->length_mm - self->done_mm));
  if ((self->moves->len == 1 || self->is_braking) && brakable_mm_s < speed_mm_s) {
    double excess_mm_s = fmax (0.0, self->speed_mm_s - brakable_mm_s - move->acceleration_mm_s2 * TICK_S);
    for (guint i = 0; i < SWARF_N_MOTORS; i++)
      check_jump (self, i, excess_mm_s * move->share[i], "in a move too short to brake in");
    self->is_braking = TRUE;
    self->speed_mm_s = speed_mm_s = brakable_mm_s;
  }
  self->done_mm += (self->speed_mm_s + speed_mm_s) / 2.0 * TICK_S;
  self->speed_mm_s = speed_mm_s;
}

static guint get_limits (const SwarfEmulatedMotion *self, int side) {
  return swarf_world_get_limits (&self->emulator->world, &self->emulator->motors, side);
}

/* Only a motor that runs on into a switch trips it, so a machine whose travel leaves out zero can still set off. */
static void place_motor (SwarfEmulatedMotion *self, guint motor, gint64 steps) {
  gint64 before = self->emulator->motors.motor[motor];
  self->emulator->motors.motor[motor] = steps;
  if (steps != before && (get_limits (self, steps > before ? 1 : -1) >> motor & 1) != 0)
    self->is_on_limit = TRUE;
}

static void run_moves (SwarfEmulatedMotion *self) {
  run_ramps (self);
  while (self->done_mm >= get_move (self, 0)->length_mm && self->moves->len > 1 && !self->is_braking)
    join_next_move (self);
  const SwarfEmulatedMove *move = get_move (self, 0);
  double share_done = fmin (1.0, self->done_mm / move->length_mm);
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    if (move->share[i] != 0.0 || self->emulator->motors.motor[i] != move->from.motor[i])
      place_motor (self, i,
                   move->from.motor[i] + llround (share_done * (double)(move->to.motor[i] - move->from.motor[i])));
  if (share_done == 1.0) {
    g_array_remove_index (self->moves, 0);
    come_to_rest (self);
  }
}

/* Returns whether the motor is home. The card's direction is the profile's, whatever has become of the switch. */
static gboolean search (SwarfEmulatedMotion *self, guint motor) {
  const SwarfAxisProfile *axis = &self->axes[motor];
  SwarfEmulatedSearch *own = &self->searches[motor];
  const double speeds[] = { axis->homing.speed, -axis->homing.speed / 4.0, axis->homing.slow_speed };
  gboolean is_tripped =
      (swarf_world_get_home_switches (&self->emulator->world, &self->emulator->motors) >> motor & 1) != 0;
  if (is_tripped == (own->leg != 1) && ++own->leg == G_N_ELEMENTS (speeds))
    return TRUE;

  double side = axis->homing.goes_up != axis->reversed ? 1.0 : -1.0;
  double aim = side * CLAMP (speeds[own->leg], -axis->max_velocity, axis->max_velocity) * axis->steps_per_unit;
  double max_change = axis->max_acceleration * axis->steps_per_unit * TICK_S;
  own->steps_per_s += CLAMP (aim - own->steps_per_s, -max_change, max_change);
  /* On the last leg, the switch is looked at after every step. */
  own->steps += own->leg == 2 ? side * fmin (side * own->steps_per_s * TICK_S, 1.0) : own->steps_per_s * TICK_S;
  place_motor (self, motor, llround (own->steps));
  return FALSE;
}

guint swarf_emulated_motion_tick (SwarfEmulatedMotion *self) {
  guint homed = 0;
  if (self->is_on_limit)
    self->is_on_limit = (get_limits (self, 1) | get_limits (self, -1)) != 0;
  if (self->moves->len > 0 && self->emulator->time_us >= self->starts_us)
    run_moves (self);
  for (guint i = 0; self->homing_motors >> i != 0; i++)
    if ((self->homing_motors >> i & 1) != 0 && search (self, i))
      homed |= 1U << i;
  self->homing_motors &= ~homed;
  return homed;
}
