/* swarf-cutting-data.h: the sums that tie a milling cutter's speed and feed to what its teeth do. */
#pragma once

#include <glib.h>

typedef struct {
  double diameter_mm, n_teeth;
  double rpm, surface_mm_s;  /* The second is that of the cutting edge: pi d n. */
  double feed_mm_s, chip_mm; /* The second is the feed for each tooth: f / (n z). */
} SwarfCuttingData;

/* Each works out one of a pair from the other. */
static inline double swarf_cutting_data_get_surface_mm_s (const SwarfCuttingData *self) {
  return G_PI * self->diameter_mm * self->rpm / 60.0;
}

static inline double swarf_cutting_data_get_rpm (const SwarfCuttingData *self) {
  return 60.0 * self->surface_mm_s / (G_PI * self->diameter_mm);
}

static inline double swarf_cutting_data_get_feed_mm_s (const SwarfCuttingData *self) {
  return self->chip_mm * self->n_teeth * self->rpm / 60.0;
}

static inline double swarf_cutting_data_get_chip_mm (const SwarfCuttingData *self) {
  return 60.0 * self->feed_mm_s / (self->n_teeth * self->rpm);
}
