#include "core/machine/swarf-tacho.h"

#include <math.h>

/* So that the ring spans the longest averaging, and the rounding of the times is no acceleration. */
#define SPACING_US 10000
/* A spindle has stopped when so many pulses that its last motion promised have failed to come. */
#define MAX_MISSED_PULSES 2.0

/* 0 is the newest. */
static const SwarfSpindlePulse *get_pulse (const SwarfTacho *self, guint age) {
  return &self->pulses[(self->n_pulses - 1 - age) % SWARF_TACHO_N_PULSES];
}

static double get_seconds (gint64 from_us, gint64 to_us) {
  return (double)(to_us - from_us) / G_USEC_PER_SEC;
}

static double get_pulses_per_s (const SwarfSpindlePulse *from, const SwarfSpindlePulse *to) {
  return (double)(to->edge - from->edge) / get_seconds (from->at_us, to->at_us);
}

static void add (SwarfTacho *self, SwarfSpindlePulse pulse) {
  if (self->n_pulses < 2 || get_pulse (self, 0)->at_us - get_pulse (self, 1)->at_us >= SPACING_US)
    self->n_pulses++;
  self->pulses[(self->n_pulses - 1) % SWARF_TACHO_N_PULSES] = pulse;
}

/* A pulse that has not come for the time t shows that the speed is below one pulse in t. */
static void measure (SwarfTacho *self) {
  const SwarfSpindlePulse *last = get_pulse (self, 0);
  guint age = 1;
  while (age + 1 < MIN (self->n_pulses, SWARF_TACHO_N_PULSES) &&
         get_seconds (get_pulse (self, age + 1)->at_us, last->at_us) <= self->settings.averaging_s)
    age++;
  double pulses_per_s = get_pulses_per_s (get_pulse (self, age), last);
  double n_due = fabs (pulses_per_s) * get_seconds (last->at_us, self->now_us);
  self->is_overdue = n_due > 1.0 / self->settings.stall_factor || n_due > MAX_MISSED_PULSES;
  self->most_rpm = SWARF_SECONDS_PER_MINUTE * pulses_per_s / fmax (n_due, 1.0) / self->settings.pulses_per_turn;
  self->rpm = n_due > 2.0 * MAX_MISSED_PULSES ? 0.0 : self->most_rpm;
}

void swarf_tacho_poll (SwarfTacho *self, SwarfSpindlePulse pulse, gint64 now_us) {
  self->now_us = now_us;
  if (pulse.at_us > (self->n_pulses > 0 ? get_pulse (self, 0)->at_us : 0))
    add (self, pulse);
  if (self->n_pulses >= 2)
    measure (self);
}

/* The parabola through three pulses, from the last. It counts pulses. */
static SwarfStride fit (const SwarfTacho *self) {
  guint age = get_pulse (self, 0)->at_us - get_pulse (self, 1)->at_us >= SPACING_US ? 1 : 2;
  const SwarfSpindlePulse *last = get_pulse (self, 0), *middle = get_pulse (self, age);
  const SwarfSpindlePulse *first = get_pulse (self, age + 1);
  double speed = get_pulses_per_s (middle, last);
  double bend = (speed - get_pulses_per_s (first, middle)) / get_seconds (first->at_us, last->at_us);
  return (SwarfStride){ { 0.0, speed + bend * get_seconds (middle->at_us, last->at_us), 2.0 * bend } };
}

static gboolean has_stopped (const SwarfStride *parabola, double since_s) {
  double turning_s = -parabola->start.velocity / parabola->start.acceleration;
  double farthest_s = turning_s > 0.0 && turning_s < since_s ? turning_s : since_s;
  return fmax (fabs (swarf_stride_get_motion (parabola, since_s).position),
               fabs (swarf_stride_get_motion (parabola, farthest_s).position)) > MAX_MISSED_PULSES;
}

SwarfMotion swarf_tacho_predict (const SwarfTacho *self, gint64 at_us) {
  if (self->n_pulses < 4)
    return (SwarfMotion){ 0 };
  const SwarfSpindlePulse *last = get_pulse (self, 0);
  SwarfStride parabola = fit (self);
  SwarfMotion motion = { 0 };
  if (!has_stopped (&parabola, get_seconds (last->at_us, self->now_us)))
    motion = swarf_stride_get_motion (&parabola, get_seconds (last->at_us, at_us));
  double per_turn = self->settings.pulses_per_turn;
  return (SwarfMotion){ ((double)last->edge + motion.position) / per_turn, motion.velocity / per_turn,
                        motion.acceleration / per_turn };
}
