/* The motors, the spindle, and the wires to the machine. */
#include <math.h>

#include "devices/ace-g3/swarf-ace-g3-emulator-private.h"

/* Wires */

guint swarf_ace_g3_get_switches (const SwarfAceG3 *self, int axis) {
  const SwarfEmulator *emulator = &self->emulator;
  const SwarfWorldMotor *own = &emulator->world.motor[axis];
  guint limits = (swarf_emulator_get_limits (emulator, -1) >> axis & 1) * MINUS_LIMIT |
                 (swarf_emulator_get_limits (emulator, 1) >> axis & 1) * PLUS_LIMIT;
  gboolean is_home = (swarf_world_get_home_switches (&emulator->world, &emulator->motors) >> axis & 1) != 0;
  if (self->wiring.homes_on_limits && is_home)
    limits |= own->home_side > 0 ? PLUS_LIMIT : MINUS_LIMIT;
  if (((guint)get_parameter (self, M_LIMIT_POLARITY) >> axis & 1) != 0)
    limits ^= MINUS_LIMIT | PLUS_LIMIT;
  /* An open input is high. A polarity of 0 is taken to make a low one active. */
  gboolean is_high = self->wiring.homes_on_limits || !is_home != !!own->trips_high;
  gboolean is_active_high = ((guint)get_parameter (self, M_HOME_POLARITY) >> axis & 1) != 0;
  return limits | (is_high == is_active_high ? HOME_INPUT : 0);
}

void swarf_ace_g3_show_outputs (SwarfAceG3 *self) {
  const SwarfAceG3Settings *wiring = &self->wiring;
  const SwarfAceG3Memory *ram = &self->ram;
  /* By the number of the output. There is no output 0. */
  guint wires = ram->pins << 1;
  gboolean has_power = wiring->spindle_output == 0 || (wires >> wiring->spindle_output & 1) != 0;
  self->emulator.outputs = (SwarfOutputs){
    .spindle = has_power ? (SwarfSpindle){ ram->direction, ram->wanted_rpm } : (SwarfSpindle){ 0 },
    .coolant = { .mist = (wires >> wiring->mist_output & 1) != 0, .flood = (wires >> wiring->flood_output & 1) != 0 },
  };
  self->emulator.switches.digital =
      wires & ~(1U << wiring->mist_output | 1U << wiring->flood_output | 1U << wiring->spindle_output);
}

static void pulse (SwarfAceG3 *self, int axis, gint64 n_steps) {
  gboolean is_reversed = ((guint)get_parameter (self, M_DIRECTION_POLARITY) >> axis & 1) != 0;
  self->ram.counts[axis] += n_steps;
  if ((self->traits.stalled_motors >> axis & 1) == 0)
    self->emulator.motors.motor[axis] += is_reversed ? -n_steps : n_steps;
}

/* Stopping */

void swarf_ace_g3_halt (SwarfAceG3 *self) {
  SwarfAceG3Memory *ram = &self->ram;
  ram->n_motions = 0;
  ram->done_s = 0.0;
  memset (ram->gone, 0, sizeof ram->gone);
  memset (ram->searches, 0, sizeof ram->searches);
}

void swarf_ace_g3_raise (SwarfAceG3 *self, const char *error) {
  self->ram.state = STATE_ERROR;
  self->ram.error = error;
}

static guint get_limit_bit (gint64 way) {
  return way > 0 ? PLUS_LIMIT : way < 0 ? MINUS_LIMIT : 0;
}

/* The manual does not say what a limit does. Here it stops all dead, unless the axis is on its way off it. */
static void check_limits (SwarfAceG3 *self) {
  static const char *const errors[] = { "Hard limit on X", "Hard limit on Y", "Hard limit on Z" };
  for (int axis = 0; axis < N_AXES && self->ram.n_motions > 0; axis++) {
    guint ahead = get_limit_bit (self->ram.motions[0].way[axis]);
    if (ahead != 0 && (swarf_ace_g3_get_switches (self, axis) & ahead) != 0) {
      swarf_ace_g3_halt (self);
      swarf_ace_g3_raise (self, errors[axis]);
    }
  }
}

/* Moves */

/* How much of its way a trapezoid has gone. */
static double get_share (const SwarfAceG3Motion *motion, double done_s) {
  double ramp_s = motion->ramp_s, left_s = motion->time_s + ramp_s - done_s;
  if (done_s < ramp_s)
    return done_s * done_s / (2 * ramp_s * motion->time_s);
  if (left_s < ramp_s && ramp_s > 0.0)
    return 1.0 - left_s * left_s / (2 * ramp_s * motion->time_s);
  return (done_s - ramp_s / 2) / motion->time_s;
}

static void move (SwarfAceG3 *self, double *left_s) {
  SwarfAceG3Memory *ram = &self->ram;
  const SwarfAceG3Motion *motion = &ram->motions[0];
  double to_go_s = motion->time_s + motion->ramp_s - ram->done_s;
  gboolean ends = to_go_s <= *left_s;
  ram->done_s += fmin (to_go_s, *left_s);
  *left_s -= fmin (to_go_s, *left_s);
  double share = ends ? 1.0 : get_share (motion, ram->done_s);
  for (int axis = 0; axis < N_AXES; axis++) {
    gint64 gone = llround (share * (double)motion->way[axis]);
    pulse (self, axis, gone - ram->gone[axis]);
    ram->gone[axis] = ends ? 0 : gone;
  }
  if (ends) {
    ram->done_s = 0.0;
    memmove (ram->motions, ram->motions + 1, --ram->n_motions * sizeof *motion);
  }
}

/* Homing. It always ends on the switch's edge, going the way that it was told. From on the switch, or from the limit
 * beyond it, it first goes back until it is clear. */
static void search (SwarfAceG3 *self, int axis, double time_s) {
  SwarfAceG3Memory *ram = &self->ram;
  SwarfAceG3Search *own = &ram->searches[axis];
  guint limit = get_limit_bit (own->side);
  guint wanted = get_parameter (self, M_HOMING_MODE + axis) == 0 ? limit : HOME_INPUT;
  own->owed_steps += own->steps_per_s * time_s;
  while (own->side != 0 && own->owed_steps >= 1.0) {
    own->owed_steps -= 1.0;
    guint switches = swarf_ace_g3_get_switches (self, axis);
    if (own->is_backing && (switches & get_limit_bit (-own->side)) != 0) {
      swarf_ace_g3_halt (self);
      swarf_ace_g3_raise (self, "Home not found");
      return;
    }
    own->has_met_switch |= (switches & wanted) != 0;
    if ((switches & (wanted | limit)) != 0)
      own->is_backing = TRUE;
    else if (own->has_met_switch)
      own->is_backing = own->has_met_switch = FALSE;
    pulse (self, axis, own->is_backing ? -own->side : own->side);
    if (!own->is_backing && (swarf_ace_g3_get_switches (self, axis) & wanted) != 0) {
      own->side = 0;
      ram->counts[axis] = ram->target_steps[axis] = 0;
      ram->target[axis] = 0.0;
    }
  }
}

guint swarf_ace_g3_get_axis_state (const SwarfAceG3 *self, int axis) {
  enum {
    IDLE,
    ACCELERATING,
    STEADY,
    BRAKING
  };
  const SwarfAceG3Memory *ram = &self->ram;
  const SwarfAceG3Motion *motion = &ram->motions[0];
  if (ram->searches[axis].side != 0)
    return STEADY;
  if (ram->n_motions == 0 || motion->way[axis] == 0)
    return IDLE;
  return ram->done_s < motion->ramp_s ? ACCELERATING : ram->done_s > motion->time_s ? BRAKING : STEADY;
}

void swarf_ace_g3_tick (SwarfEmulator *emulator) {
  SwarfAceG3 *self = (SwarfAceG3 *)emulator;
  SwarfAceG3Memory *ram = &self->ram;
  double time_s = self->traits.clock_factor * SWARF_EMULATOR_TICK_US / G_USEC_PER_SEC, left_s = time_s;
  double change_rpm = ram->rpm_per_s * time_s;
  ram->rpm = CLAMP (ram->wanted_rpm, ram->rpm - change_rpm, ram->rpm + change_rpm);
  for (int axis = 0; axis < N_AXES; axis++)
    if (ram->searches[axis].side != 0)
      search (self, axis, time_s);
  for (;;) {
    swarf_ace_g3_execute (self, &left_s);
    if (left_s > 0.0)
      check_limits (self);
    if (left_s <= 0.0 || ram->n_motions == 0)
      return;
    move (self, &left_s);
  }
}
