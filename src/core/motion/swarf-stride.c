#include "core/motion/swarf-stride.h"

#include <math.h>

#define MAX_ROUNDS 100

/* Newton's method from the answer without jerk, falling back on halving when it leaves the bracket. */
double swarf_stride_find_time (const SwarfStride *self, double position) {
  SwarfStride from_zero = *self;
  from_zero.start.position = 0.0;
  double run = position - self->start.position, speed = self->start.velocity;
  if (run <= 0.0)
    return 0.0;
  double early_s = 0.0, late_s = self->time_s;
  double time_s = 2.0 * run / (speed + sqrt (fabs (speed * speed + 2.0 * self->start.acceleration * run)));
  for (int round = 0; round < MAX_ROUNDS; round++) {
    if (!(time_s > early_s && time_s <= late_s))
      time_s = 0.5 * (early_s + late_s);
    SwarfMotion motion = swarf_stride_get_motion (&from_zero, time_s);
    double miss = motion.position - run;
    if (fabs (miss) <= 1e-14 * run + 1e-13)
      return time_s;
    *(miss < 0.0 ? &early_s : &late_s) = time_s;
    time_s -= miss / motion.velocity;
  }
  return late_s;
}
