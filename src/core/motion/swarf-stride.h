/* swarf-stride.h: a stretch of time in which one coordinate moves with constant jerk. All motion is made of these. */
#pragma once

typedef struct {
  double position, velocity, acceleration;
} SwarfMotion;

typedef struct {
  SwarfMotion start;
  double jerk;
  double time_s;
} SwarfStride;

static inline SwarfMotion swarf_stride_get_motion (const SwarfStride *self, double time_s) {
  const SwarfMotion *start = &self->start;
  double gain = self->jerk * time_s;
  return (SwarfMotion){
    .position = start->position + time_s * (start->velocity + time_s * (0.5 * start->acceleration + gain * (1.0 / 6))),
    .velocity = start->velocity + time_s * (start->acceleration + 0.5 * gain),
    .acceleration = start->acceleration + gain,
  };
}

static inline SwarfMotion swarf_stride_get_end (const SwarfStride *self) {
  return swarf_stride_get_motion (self, self->time_s);
}

/* When a stride that goes forward gets to a position between its ends. */
double swarf_stride_find_time (const SwarfStride *self, double position);
