/* swarf-winding.h: which of the angles that face one way a knife's axis takes, so that it stays in its range. */
#pragma once

#include "core/profile/swarf-profile.h"

/* Moves that meet at less than this were tangent before their numbers were rounded. */
#define SWARF_TANGENT_DEG 0.1

/* At least a whole turn. */
typedef struct {
  double min_deg, max_deg;
  double rest_deg; /* At which the cables are slack. */
} SwarfWinding;

/* `axes` has a bit for each that is steered. With 0 turns, only their travel counts. */
SwarfWinding swarf_winding_init (const SwarfProfile *profile, guint axes, guint n_turns);
/* The angle at which to start a move that heads that way and then turns by `sweep_deg`. It is the nearest to `now_deg`
 * if there is room from there; or else the nearest to rest that has room; or else the one with the most. */
double swarf_winding_choose (const SwarfWinding *self, double now_deg, double heading_deg, double sweep_deg);
/* The share of such a move that there is room for. */
double swarf_winding_get_share (const SwarfWinding *self, double start_deg, double sweep_deg);
