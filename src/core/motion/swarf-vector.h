/* swarf-vector.h: arithmetic on points. In a length, a degree counts as a millimetre. */
#pragma once

#include <math.h>

#include "core/base/swarf-point.h"

/* a + factor b */
static inline SwarfPoint swarf_vector_add (const SwarfPoint *a, double factor, const SwarfPoint *b) {
  SwarfPoint sum;
  for (int i = 0; i < SWARF_N_AXES; i++)
    sum.axis[i] = a->axis[i] + factor * b->axis[i];
  return sum;
}

/* (to - from) / run */
static inline SwarfPoint swarf_vector_slope (const SwarfPoint *from, const SwarfPoint *to, double run) {
  SwarfPoint slope;
  double factor = 1.0 / run;
  for (int i = 0; i < SWARF_N_AXES; i++)
    slope.axis[i] = (to->axis[i] - from->axis[i]) * factor;
  return slope;
}

static inline double swarf_vector_square (const SwarfPoint *self) {
  double square = 0.0;
  for (int i = 0; i < SWARF_N_AXES; i++)
    square += self->axis[i] * self->axis[i];
  return square;
}

static inline double swarf_vector_distance (const SwarfPoint *a, const SwarfPoint *b) {
  SwarfPoint step = swarf_vector_add (b, -1.0, a);
  return sqrt (swarf_vector_square (&step));
}

/* In XYZ. */
static inline double swarf_vector_length_mm (const SwarfPoint *self) {
  return sqrt (self->axis[0] * self->axis[0] + self->axis[1] * self->axis[1] + self->axis[2] * self->axis[2]);
}
