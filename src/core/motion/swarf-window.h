/* swarf-window.h: the cells ahead of the tool and what the operator wants: all that the timing works from. */
#pragma once

#include "core/motion/swarf-cell.h"
#include "core/motion/swarf-stride.h"

/* If braking takes more cells than this, the tool goes slower instead. */
#define SWARF_WINDOW_MAX_CELLS 16384

typedef struct {
  SwarfRing cells;    /* The tool is in the first. */
  SwarfMotion motion; /* From the start of that cell. */
  const SwarfLimits *limits;
  double factors[SWARF_N_OVERRIDES];
  gboolean hold;
  gboolean is_starved; /* More cells are not to be had in time. */
} SwarfWindow;

/* A stride inside one cell. Its position is the distance into the cell. */
typedef struct {
  SwarfStride stride;
  SwarfMotion end; /* Free of rounding where it matters: at rest, at a set speed, at the end of the cell. */
  gboolean leaves_cell;
  double top_speed; /* Set by swarf_steer (). */
} SwarfStep;

typedef enum {
  SWARF_TIMING_STEP,
  SWARF_TIMING_SHORT, /* It needs more cells. */
  SWARF_TIMING_HELD,
} SwarfTiming;

static inline SwarfCell *swarf_window_get_cell (const SwarfWindow *self, gint64 index) {
  return swarf_ring_get (&self->cells, index);
}

static inline double swarf_window_get_wanted_speed (const SwarfWindow *self, const SwarfCell *cell) {
  return cell->programmed_speed * self->factors[cell->override];
}

/* Whether the timing may ask for more cells. If not, it must be ready to stop at the end of the last. */
static inline gboolean swarf_window_can_grow (const SwarfWindow *self) {
  return !self->hold && !self->is_starved && swarf_ring_count (&self->cells) < SWARF_WINDOW_MAX_CELLS;
}
