/* swarf-frame.h: the one place where programmed coordinates become machine coordinates. Both are in mm and degrees. */
#pragma once

#include "core/profile/swarf-work-state.h"

/* What adding and taking away an offset can leave over, in mm or degrees. It is not a move. */
#define SWARF_ROUNDING_NOISE 1e-9

typedef struct {
  SwarfPoint zero;  /* Where the programmed origin is on the machine, with every offset in it. */
  SwarfPoint scale; /* Negative where it mirrors. */
  gboolean is_turned;
  double directions[3][3]; /* Of X, Y and Z after the rotations: unit vectors in machine coordinates. */
} SwarfFrame;

/* Values for some of the axes. */
typedef struct {
  guint given;       /* A bit for each axis. */
  SwarfPoint values; /* 0 on the others. */
} SwarfCoordinates;

/* That of G53. */
#define SWARF_FRAME_MACHINE                                                                                            \
  ((SwarfFrame){ .scale = { { 1, 1, 1, 1, 1, 1 } }, .directions = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } })

static inline gboolean swarf_coordinates_has (const SwarfCoordinates *self, SwarfAxis axis) {
  return (self->given & (1U << axis)) != 0;
}

/* Puts the values that are given into a point. */
void swarf_coordinates_apply (const SwarfCoordinates *self, SwarfPoint *point);

SwarfFrame swarf_frame_from_work_state (const SwarfWorkState *work);
/* A programmed direction or distance as the machine sees it: scaled, mirrored and turned. */
SwarfPoint swarf_frame_turn (const SwarfFrame *self, SwarfPoint step);
SwarfPoint swarf_frame_to_programmed (const SwarfFrame *self, SwarfPoint point);
/* The machine point that coordinates name, seen from the machine point `from`. An axis that they do not move keeps
 * exactly its value. */
SwarfPoint swarf_frame_locate (const SwarfFrame *self, const SwarfPoint *from, const SwarfCoordinates *coordinates,
                               gboolean incremental);

/* These three are of the plane that is square to the programmed axis `normal`. */
/* A unit vector in machine coordinates: that axis turned, but neither scaled nor mirrored. */
SwarfPoint swarf_frame_get_normal (const SwarfFrame *self, SwarfAxis normal);
/* Whether, seen from that vector, clockwise and anticlockwise change places, and so do left and right. */
gboolean swarf_frame_mirrors_plane (const SwarfFrame *self, SwarfAxis normal);
/* The factor of every length in the plane, or 0 if its two axes are scaled unequally. */
double swarf_frame_get_plane_scale (const SwarfFrame *self, SwarfAxis normal);
