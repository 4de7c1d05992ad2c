/* swarf-frame.h: the one place where programmed coordinates become machine coordinates. Both are in mm and degrees. */
#pragma once

#include "core/profile/swarf-work-state.h"

/* What adding and taking away an offset can leave over, in mm or degrees. It is not a move. */
#define SWARF_ROUNDING_NOISE 1e-9

typedef struct {
  SwarfPoint zero; /* Where the programmed origin is on the machine, with every offset in it. */
  double cos_rotation, sin_rotation;
} SwarfFrame;

/* Values for some of the axes. */
typedef struct {
  guint given;       /* A bit for each axis. */
  SwarfPoint values; /* 0 on the others. */
} SwarfCoordinates;

/* That of G53. */
#define SWARF_FRAME_MACHINE ((SwarfFrame){ .cos_rotation = 1.0 })

static inline gboolean swarf_coordinates_has (const SwarfCoordinates *self, SwarfAxis axis) {
  return (self->given & (1U << axis)) != 0;
}

SwarfFrame swarf_frame_from_work_state (const SwarfWorkState *work);
/* A programmed direction or distance as the machine sees it. */
SwarfPoint swarf_frame_turn (const SwarfFrame *self, SwarfPoint step);
SwarfPoint swarf_frame_to_programmed (const SwarfFrame *self, SwarfPoint point);
/* The machine point that coordinates name, seen from the machine point `from`. An axis that they do not move keeps
 * exactly its value. */
SwarfPoint swarf_frame_locate (const SwarfFrame *self, const SwarfPoint *from, const SwarfCoordinates *coordinates,
                               gboolean incremental);
