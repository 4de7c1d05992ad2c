/* swarf-lead.h: the path of a thread as a function of the spindle's angle, in turns from its start.
 *
 * The programmed path is straight pieces, with a standstill before and after. The lead is its moving average over a
 * little of the angle, taken twice. That makes the ramps and rounds the corners, never overshoots, and leaves every
 * straight part exactly where it was: so the thread lies alike whatever the speed and the length of the ramps. */
#pragma once

#include "core/path/swarf-move.h"
#include "core/profile/swarf-profile.h"

typedef struct {
  GArray *corners; /* Private. */
  double end_turns;
  double reach_turns;   /* How far to either side of a corner the rounding goes. */
  double half_turns[2]; /* Of the two averages. */
} SwarfLead;

void swarf_lead_init (SwarfLead *self, const SwarfPoint *start);
void swarf_lead_clear (SwarfLead *self);
/* Goes straight on to a point in so many turns, above 0. */
void swarf_lead_add (SwarfLead *self, const SwarfPoint *to, double turns);
/* Once all is added. At up to that speed, the corners then take at most `share` of each axis's acceleration and jerk.
 */
void swarf_lead_round (SwarfLead *self, const SwarfProfile *profile, double turns_per_s, double share);

SwarfPoint swarf_lead_get_point (const SwarfLead *self, double turns);
/* Whether no rounding lies between two angles. */
gboolean swarf_lead_is_straight (const SwarfLead *self, double from_turns, double to_turns);
/* The limits of the angle, as if it were an axis, that keep every axis within its own. */
SwarfAxisProfile swarf_lead_get_limits (const SwarfLead *self, const SwarfProfile *profile);
/* The start, with each axis where its first movement leads. */
SwarfPoint swarf_lead_get_first_ways (const SwarfLead *self);
