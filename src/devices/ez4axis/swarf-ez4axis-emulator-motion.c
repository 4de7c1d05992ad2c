/* The motors of an emulated board, and the switches and encoders that they work. */
#include <math.h>

#include "devices/ez4axis/swarf-ez4axis-emulator-board.h"

#define TICK_S (SWARF_EMULATOR_TICK_US / 1e6)
#define MODE_LIMITS 2
#define MODE_CORRECTION 8
#define MODE_REPORT 16
#define HOME_TO_INDEX 2
#define SUPPLY_V 3.3

/* Inputs */

static int get_direction (const SwarfEzAxis *axis) {
  return axis->F != 0 ? -1 : 1;
}

/* The home switch is wired to the lower input, whichever end of the travel it is at. An open input is pulled up. */
gint64 swarf_ez_board_read_switch (const SwarfEzBoard *self, guint axis, int end) {
  const SwarfEzWiring *wiring = &self->wiring[axis];
  const SwarfEmulator *emulator = self->emulator;
  if (wiring->level == SWARF_SWITCH_NONE)
    return SWARF_EZ_FULL_SCALE;
  int home_side = emulator->world.motor[wiring->motor].home_side, lower_side = home_side > 0 ? 1 : -1;
  guint tripped = 0;
  if (wiring->has_limits)
    tripped = swarf_emulator_get_limits (emulator, end == SWARF_EZ_LOWER ? lower_side : -lower_side);
  if (end == SWARF_EZ_LOWER)
    tripped |= swarf_world_get_home_switches (&emulator->world, &emulator->motors);
  return ((tripped >> wiring->motor) & 1) == (wiring->level == SWARF_SWITCH_HIGH) ? SWARF_EZ_FULL_SCALE : 0;
}

gint64 swarf_ez_board_read_input (const SwarfEzBoard *self, guint input) {
  const SwarfInputs *inputs = &self->emulator->world.inputs;
  guint number = self->index * 4 + input + 1;
  if ((int)input == self->estop_input)
    return swarf_emulator_has_fault (self->emulator, SWARF_EMULATOR_ESTOP) == self->estop_is_high ? SWARF_EZ_FULL_SCALE
                                                                                                  : 0;
  double volts = (inputs->digital >> number) & 1 ? SUPPLY_V : CLAMP (inputs->analog[number], 0.0, SUPPLY_V);
  return llround (volts / SUPPLY_V * SWARF_EZ_FULL_SCALE);
}

static gboolean is_tripped (const SwarfEzBoard *self, guint index, int end) {
  const SwarfEzAxis *axis = &self->state.axes[index];
  return (swarf_ez_board_read_switch (self, index, end) > axis->thresholds[end]) == (axis->f == 0);
}

/* Starting and stopping */

gboolean swarf_ez_board_is_moving (const SwarfEzBoard *self) {
  const SwarfEzAxis *axes = self->state.axes;
  return axes[0].is_moving || axes[1].is_moving || axes[2].is_moving || axes[3].is_moving;
}

/* V is in the encoder's counts, but L stays in microsteps. */
static double get_acceleration (const SwarfEzAxis *axis) {
  return (double)axis->L * 100000000.0 / 65536.0 * 1000.0 / (double)axis->aE;
}

void swarf_ez_board_go (SwarfEzBoard *self, guint index, double target) {
  SwarfEzAxis *axis = &self->state.axes[index];
  const SwarfEzWiring *wiring = &self->wiring[index];
  if (!axis->is_moving && target == axis->place)
    return;
  axis->target = target;
  axis->is_moving = TRUE;
  if (wiring->motor >= 0 && ((double)axis->V > wiring->max_v || get_acceleration (axis) > wiring->max_acceleration))
    swarf_emulator_add_violation (self->emulator, "V%d with L%d is more than motor %d can follow", (int)axis->V,
                                  (int)axis->L, wiring->motor);
}

static double get_time_s (const SwarfEzAxis *axis) {
  double distance = fabs (axis->target - axis->place), acceleration = get_acceleration (axis);
  double top = fmin ((double)axis->V, sqrt (acceleration * distance));
  return distance / top + top / acceleration;
}

/* The axis that needs longer keeps its own ramps, and the other is slowed to its pace. */
void swarf_ez_board_interpolate (SwarfEzBoard *self) {
  SwarfEzState *state = &self->state;
  if (!state->axes[0].is_moving || !state->axes[1].is_moving)
    return;
  state->leader = get_time_s (&state->axes[1]) > get_time_s (&state->axes[0]);
  state->starts[0] = state->axes[0].place;
  state->starts[1] = state->axes[1].place;
}

void swarf_ez_board_home (SwarfEzBoard *self, guint index, gint64 max_steps) {
  SwarfEzAxis *axis = &self->state.axes[index];
  if (axis->n & MODE_LIMITS)
    swarf_emulator_add_violation (self->emulator, "Homing with the limits on");
  gboolean backs_out = axis->N != HOME_TO_INDEX && is_tripped (self, index, SWARF_EZ_LOWER);
  axis->homing = backs_out ? SWARF_EZ_BACKING_OUT : SWARF_EZ_SEARCHING;
  axis->search_steps = max_steps;
  swarf_ez_board_go (self, index, axis->place + (double)(backs_out ? max_steps : -max_steps));
}

static void stop_dead (SwarfEzAxis *axis) {
  axis->place = (double)axis->count;
  axis->speed = 0.0;
  axis->is_moving = FALSE;
  axis->homing = SWARF_EZ_NOT_HOMING;
}

void swarf_ez_board_terminate (SwarfEzBoard *self) {
  for (guint i = 0; i < SWARF_EZ_N_AXES; i++)
    stop_dead (&self->state.axes[i]);
  self->state.next = NULL;
  self->state.leader = -1;
}

static void brake (SwarfEzAxis *axis) {
  double distance = axis->speed * axis->speed / (2.0 * get_acceleration (axis));
  double stop = axis->speed > 0.0 ? ceil (axis->place + distance) : floor (axis->place - distance);
  if (axis->speed == 0.0)
    stop_dead (axis);
  else if ((axis->target - stop) * axis->speed > 0.0)
    axis->target = stop;
}

/* Moving */

/* Braking by u = a·dt each tick, a speed v needs v²/2a + v·dt/2 to stop; `safe` solves that for v. */
static void ramp (SwarfEzAxis *axis) {
  double distance = fabs (axis->target - axis->place), way = axis->target >= axis->place ? 1.0 : -1.0;
  double acceleration = get_acceleration (axis), change = acceleration * TICK_S, speed = axis->speed * way;
  double safe = sqrt (change * change / 4.0 + 2.0 * acceleration * distance) - change / 2.0;
  speed = fmax (fmin (fmin ((double)axis->V, safe), speed + change), speed - 1.5 * change);
  if (speed * TICK_S >= distance && speed <= 3.0 * change) {
    axis->place = axis->target;
    axis->speed = 0.0;
    axis->is_moving = FALSE;
    return;
  }
  axis->speed = speed * way;
  axis->place += axis->speed * TICK_S;
}

static void follow_leader (SwarfEzState *state, guint index) {
  const SwarfEzAxis *leader = &state->axes[state->leader];
  SwarfEzAxis *axis = &state->axes[index];
  double ratio = (axis->target - state->starts[index]) / (leader->target - state->starts[state->leader]);
  axis->place = state->starts[index] + ratio * (leader->place - state->starts[state->leader]);
  axis->speed = ratio * leader->speed;
  axis->is_moving = leader->is_moving;
  if (!leader->is_moving)
    axis->place = axis->target;
}

static gboolean is_at_home (const SwarfEzBoard *self, guint index) {
  const SwarfEzWiring *wiring = &self->wiring[index];
  if (self->state.axes[index].N != HOME_TO_INDEX)
    return is_tripped (self, index, SWARF_EZ_LOWER);
  if (wiring->index_counts == 0)
    return FALSE;
  /* The encoder is mounted with an index a third of a turn from the switch. */
  const SwarfEmulator *emulator = self->emulator;
  gint64 from_switch = emulator->motors.motor[wiring->motor] - emulator->world.motor[wiring->motor].home_steps;
  return (from_switch - wiring->index_counts / 3) % wiring->index_counts == 0;
}

static void watch_home (SwarfEzBoard *self, guint index) {
  SwarfEzAxis *axis = &self->state.axes[index];
  if (axis->homing == SWARF_EZ_BACKING_OUT && !is_at_home (self, index)) {
    axis->homing = SWARF_EZ_SEARCHING;
    axis->target = (double)(axis->count - axis->search_steps);
    axis->is_moving = TRUE;
  } else if (axis->homing == SWARF_EZ_SEARCHING && axis->speed <= 0.0 && is_at_home (self, index)) {
    axis->homing = SWARF_EZ_NOT_HOMING;
    axis->place -= (double)axis->count;
    axis->target -= (double)axis->count;
    axis->count = axis->encoder = 0;
    if (axis->is_moving)
      brake (axis);
  }
}

static void take_steps (SwarfEzBoard *self, guint index) {
  SwarfEzAxis *axis = &self->state.axes[index];
  int motor = self->wiring[index].motor;
  gboolean turns = motor >= 0 && (self->quirks->jammed_motors & (1U << motor)) == 0;
  for (gint64 n_steps; (n_steps = llround (axis->place) - axis->count) != 0;) {
    /* An edge is found to the step. */
    if (axis->homing != SWARF_EZ_NOT_HOMING)
      n_steps = CLAMP (n_steps, -1, 1);
    axis->count += n_steps;
    if (turns) {
      self->emulator->motors.motor[motor] += n_steps * get_direction (axis);
      axis->encoder += self->wiring[index].has_encoder ? n_steps * get_direction (axis) : 0;
    }
    if (axis->homing != SWARF_EZ_NOT_HOMING)
      watch_home (self, index);
  }
  if (axis->homing != SWARF_EZ_NOT_HOMING && !axis->is_moving) {
    swarf_ez_board_terminate (self);
    self->state.error = SWARF_EZ_INIT_ERROR;
  }
}

static void watch_encoder (SwarfEzBoard *self, SwarfEzAxis *axis) {
  if ((axis->n & (MODE_CORRECTION | MODE_REPORT)) == 0 || ABS (axis->count - axis->encoder) <= axis->aC)
    return;
  if ((axis->n & MODE_CORRECTION) == 0 || axis->n_retries++ >= axis->au) {
    axis->n &= ~MODE_CORRECTION;
    swarf_ez_board_terminate (self);
    self->state.error = SWARF_EZ_OVERLOAD;
    return;
  }
  if (!axis->is_moving)
    axis->target = axis->place;
  swarf_ez_axis_set_count (axis, axis->encoder);
  axis->speed = 0.0;
  axis->is_moving = TRUE;
  self->state.leader = -1;
}

static void watch_limits (SwarfEzBoard *self, guint index) {
  SwarfEzAxis *axis = &self->state.axes[index];
  int end = axis->target > axis->place ? SWARF_EZ_UPPER : SWARF_EZ_LOWER;
  if (!axis->is_moving || (axis->n & MODE_LIMITS) == 0 || !is_tripped (self, index, end))
    return;
  self->state.leader = -1;
  brake (axis);
}

void swarf_ez_board_move_motors (SwarfEzBoard *self) {
  SwarfEzState *state = &self->state;
  for (guint i = 0; i < 2; i++)
    watch_encoder (self, &state->axes[i]);
  if (!swarf_ez_board_is_moving (self))
    return;
  for (guint i = 0; i < SWARF_EZ_N_AXES; i++)
    watch_limits (self, i);
  int follower = state->leader >= 0 ? 1 - state->leader : -1;
  for (int i = 0; i < SWARF_EZ_N_AXES; i++)
    if (state->axes[i].is_moving && i != follower)
      ramp (&state->axes[i]);
  if (follower >= 0)
    follow_leader (state, (guint)follower);
  if (follower >= 0 && !state->axes[follower].is_moving)
    state->leader = -1;
  for (guint i = 0; i < SWARF_EZ_N_AXES; i++)
    take_steps (self, i);
}
