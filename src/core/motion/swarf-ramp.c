#include "core/motion/swarf-ramp.h"

#include <math.h>

#define N_BISECTIONS 60

static void append (SwarfRamp *self, double jerk, double time_s) {
  if (time_s <= 0.0)
    return;
  SwarfStride *stride = &self->strides[self->n_strides++];
  *stride = (SwarfStride){ .start = self->end, .jerk = jerk, .time_s = time_s };
  self->end = swarf_stride_get_end (stride);
  self->time_s += time_s;
}

/* The acceleration goes to a peak, stays there and falls to 0. At jerk j, going from a to the peak p and on to 0
 * gains (2p² - a²) / 2j of speed. */
static void append_s_curve (SwarfRamp *self, const SwarfAxisProfile *limits, double velocity) {
  double jerk = limits->max_jerk;
  double coasting = self->end.velocity + self->end.acceleration * fabs (self->end.acceleration) / (2.0 * jerk);
  double sign = velocity >= coasting ? 1.0 : -1.0;
  double gain = sign * (velocity - self->end.velocity);
  double initial = sign * self->end.acceleration;
  double peak = fmin (sqrt (fmax (jerk * gain + 0.5 * initial * initial, 0.0)), limits->max_acceleration);

  append (self, sign * jerk, (peak - initial) / jerk);
  if (peak == limits->max_acceleration)
    append (self, 0.0, (gain - (peak * peak - 0.5 * initial * initial) / jerk) / peak);
  append (self, -sign * jerk, peak / jerk);
}

static void append_change (SwarfRamp *self, const SwarfAxisProfile *limits, double velocity) {
  if (limits->max_jerk > 0.0) {
    append_s_curve (self, limits, velocity);
  } else {
    double gain = velocity - self->end.velocity;
    self->end.acceleration = copysign (limits->max_acceleration, gain);
    append (self, 0.0, fabs (gain) / limits->max_acceleration);
  }
  self->end.velocity = velocity;
  self->end.acceleration = 0.0;
}

static SwarfRamp cruise_and_stop (const SwarfAxisProfile *limits, SwarfMotion from, double velocity, double cruise_s) {
  SwarfRamp ramp = { .end = from };
  append_change (&ramp, limits, velocity);
  append (&ramp, 0.0, cruise_s);
  append_change (&ramp, limits, 0.0);
  return ramp;
}

SwarfRamp swarf_ramp_to_rest (const SwarfAxisProfile *limits, SwarfMotion from) {
  return cruise_and_stop (limits, from, 0.0, 0.0);
}

/* How long it must cruise at `velocity` to end on the target. Below 0, it overshoots without cruising. */
static double get_cruise_s (const SwarfAxisProfile *limits, SwarfMotion from, double target, double velocity) {
  return (target - cruise_and_stop (limits, from, velocity, 0.0).end.position) / velocity;
}

SwarfRamp swarf_ramp_to_target (const SwarfAxisProfile *limits, SwarfMotion from, double target, double speed) {
  double velocity = copysign (speed, target - swarf_ramp_to_rest (limits, from).end.position);
  if (get_cruise_s (limits, from, target, velocity) < 0.0) {
    double too_fast = velocity;
    velocity = 0.0;
    for (int i = 0; i < N_BISECTIONS; i++) {
      double middle = 0.5 * (velocity + too_fast);
      *(get_cruise_s (limits, from, target, middle) < 0.0 ? &too_fast : &velocity) = middle;
    }
  }
  double cruise_s = fabs (velocity) == speed ? get_cruise_s (limits, from, target, velocity) : 0.0;
  SwarfRamp ramp = cruise_and_stop (limits, from, velocity, cruise_s);
  ramp.end.position = target;
  return ramp;
}

SwarfMotion swarf_ramp_get_motion (const SwarfRamp *self, double time_s) {
  if (time_s >= self->time_s)
    return self->end;
  for (guint i = 0; i < self->n_strides; i++) {
    if (time_s < self->strides[i].time_s)
      return swarf_stride_get_motion (&self->strides[i], time_s);
    time_s -= self->strides[i].time_s;
  }
  return self->end;
}
