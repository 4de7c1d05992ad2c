#include "core/motion/swarf-jogger.h"

#include <math.h>

#include "core/motion/swarf-ramp.h"
#include "core/profile/swarf-motors.h"

/* Places this close, in mm or degrees, differ only by rounding. */
#define SAME_PLACE 1e-9

typedef struct {
  SwarfAxisProfile limits;
  SwarfRamp ramp; /* Of the motor, which is below the axis by up to the backlash. */
  double elapsed_s;
  double position, backlash;
  double motor_target;
  double target, speed; /* Of the request under way. The speed is 0 while it brakes. */
} Axis;

struct _SwarfJogger {
  Axis axes[SWARF_N_AXES];
};

SwarfJogger *swarf_jogger_new (const SwarfProfile *profile, const SwarfPoint *start) {
  SwarfJogger *self = g_new0 (SwarfJogger, 1);
  g_autoptr (SwarfProfile) slowed = swarf_motors_dup_planning_profile (profile);
  for (int i = 0; i < SWARF_N_AXES; i++) {
    const SwarfAxisProfile *axis = &slowed->axes[i];
    self->axes[i] = (Axis){
      .limits = { .max_velocity = axis->max_velocity,
                  .max_acceleration = axis->max_acceleration,
                  .max_jerk = axis->max_jerk },
      .ramp.end.position = start->axis[i],
      .position = start->axis[i],
    };
  }
  return self;
}

void swarf_jogger_set_backlash (SwarfJogger *self, const double backlash[SWARF_N_AXES], const SwarfPoint *slack) {
  for (int i = 0; i < SWARF_N_AXES; i++) {
    self->axes[i].backlash = backlash[i];
    self->axes[i].ramp.end.position = self->axes[i].position + slack->axis[i];
  }
}

void swarf_jogger_free (SwarfJogger *self) {
  g_free (self);
}

static gboolean is_moving (const Axis *axis) {
  return axis->elapsed_s < axis->ramp.time_s;
}

static SwarfMotion get_motion (const Axis *axis) {
  return swarf_ramp_get_motion (&axis->ramp, axis->elapsed_s);
}

static void follow (Axis *axis, SwarfRamp ramp) {
  axis->ramp = ramp;
  axis->elapsed_s = 0.0;
}

/* If it is already on its last slope, it stays on it and so ends exactly where it was going to. */
static void stop (Axis *axis) {
  SwarfRamp ramp = swarf_ramp_to_rest (&axis->limits, get_motion (axis));
  if (fabs (ramp.end.position - axis->ramp.end.position) <= SAME_PLACE)
    ramp.end = axis->ramp.end;
  follow (axis, ramp);
}

void swarf_jogger_go (SwarfJogger *self, SwarfAxis axis, double target, double speed) {
  g_return_if_fail (axis < SWARF_N_AXES && isfinite (target) && speed > 0.0);
  Axis *jog = &self->axes[axis];
  gboolean same_target = is_moving (jog) && jog->speed > 0.0 && target == jog->target;
  gboolean is_passing_it = same_target && jog->ramp.end.position != jog->motor_target;
  if (is_passing_it || (same_target && speed == jog->speed))
    return;
  jog->target = target;
  jog->speed = speed;

  SwarfMotion now = get_motion (jog);
  if (!same_target && target != jog->position)
    jog->motor_target = target > jog->position ? target : target - jog->backlash;
  else if (!same_target)
    jog->motor_target = now.position;
  target = jog->motor_target;
  double rest = swarf_ramp_to_rest (&jog->limits, now).end.position;
  if (fabs (rest - target) <= SAME_PLACE) {
    stop (jog);
    jog->ramp.end.position = target;
  } else if (!same_target && (target - now.position) * (rest - target) >= 0.0) {
    stop (jog);
  } else {
    follow (jog, swarf_ramp_to_target (&jog->limits, now, target, fmin (speed, jog->limits.max_velocity)));
  }
}

void swarf_jogger_brake (SwarfJogger *self, SwarfAxis axis) {
  g_return_if_fail (axis < SWARF_N_AXES);
  Axis *jog = &self->axes[axis];
  if (is_moving (jog) && jog->speed > 0.0)
    stop (jog);
  jog->speed = 0.0;
}

static void push_axis (Axis *axis) {
  double motor = get_motion (axis).position;
  double lowest = motor, highest = motor + axis->backlash;
  /* Taking the backlash off and adding it again must not miss the target, even by rounding. */
  if (motor == axis->target - axis->backlash)
    highest = axis->target;
  axis->position = CLAMP (axis->position, lowest, highest);
}

gboolean swarf_jogger_advance (SwarfJogger *self, double time_s) {
  gboolean moving = FALSE;
  for (int i = 0; i < SWARF_N_AXES; i++) {
    self->axes[i].elapsed_s += time_s;
    push_axis (&self->axes[i]);
    moving |= is_moving (&self->axes[i]);
  }
  return moving;
}

SwarfPoint swarf_jogger_get_position (const SwarfJogger *self) {
  SwarfPoint position;
  for (int i = 0; i < SWARF_N_AXES; i++)
    position.axis[i] = self->axes[i].position;
  return position;
}

SwarfPoint swarf_jogger_get_rest (const SwarfJogger *self) {
  SwarfPoint rest = swarf_jogger_get_position (self);
  for (int i = 0; i < SWARF_N_AXES; i++) {
    const Axis *axis = &self->axes[i];
    if (!is_moving (axis))
      continue;
    double motor = swarf_ramp_to_rest (&axis->limits, get_motion (axis)).end.position;
    rest.axis[i] = CLAMP (axis->position, motor, motor + axis->backlash);
  }
  return rest;
}

SwarfPoint swarf_jogger_get_slack (const SwarfJogger *self) {
  SwarfPoint slack;
  for (int i = 0; i < SWARF_N_AXES; i++)
    slack.axis[i] = get_motion (&self->axes[i]).position - self->axes[i].position;
  return slack;
}
