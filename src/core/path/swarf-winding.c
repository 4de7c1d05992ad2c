#include "core/path/swarf-winding.h"

#include <math.h>

/* Above the noise in an angle, and below the guard's own slack. */
#define SLACK_DEG 1e-7

SwarfWinding swarf_winding_init (const SwarfProfile *profile, guint axes, guint n_turns) {
  SwarfWinding self = { -INFINITY, INFINITY };
  for (int axis = -1; (axis = g_bit_nth_lsf (axes, axis)) >= 0;) {
    self.min_deg = fmax (self.min_deg, profile->axes[axis].min);
    self.max_deg = fmin (self.max_deg, profile->axes[axis].max);
  }
  self.rest_deg = CLAMP (0.0, self.min_deg, self.max_deg);
  if (n_turns > 0) {
    self.min_deg = fmax (self.min_deg, self.rest_deg - n_turns * SWARF_TURN_DEG);
    self.max_deg = fmin (self.max_deg, self.rest_deg + n_turns * SWARF_TURN_DEG);
  }
  return self;
}

static double find_nearest (double heading_deg, double to_deg) {
  return heading_deg + SWARF_TURN_DEG * round ((to_deg - heading_deg) / SWARF_TURN_DEG);
}

static double find_lowest (double heading_deg, double from_deg) {
  return heading_deg + SWARF_TURN_DEG * ceil ((from_deg - SLACK_DEG - heading_deg) / SWARF_TURN_DEG);
}

static double find_highest (double heading_deg, double to_deg) {
  return heading_deg + SWARF_TURN_DEG * floor ((to_deg + SLACK_DEG - heading_deg) / SWARF_TURN_DEG);
}

double swarf_winding_choose (const SwarfWinding *self, double now_deg, double heading_deg, double sweep_deg) {
  double nearest_deg = find_nearest (heading_deg, now_deg);
  double inside_deg = CLAMP (nearest_deg, self->min_deg, self->max_deg);
  /* Rounding must not send a line along the end of the range round a whole turn. */
  if (sweep_deg == 0.0 && fabs (inside_deg - nearest_deg) <= SWARF_TANGENT_DEG)
    return inside_deg;
  double lowest_deg = find_lowest (heading_deg, self->min_deg - fmin (sweep_deg, 0.0));
  double highest_deg = find_highest (heading_deg, self->max_deg - fmax (sweep_deg, 0.0));
  if (lowest_deg > highest_deg)
    return sweep_deg > 0.0 ? lowest_deg : highest_deg;
  if (nearest_deg >= lowest_deg && nearest_deg <= highest_deg)
    return nearest_deg;
  return fmin (fmax (find_nearest (heading_deg, self->rest_deg), lowest_deg), highest_deg);
}

double swarf_winding_get_share (const SwarfWinding *self, double start_deg, double sweep_deg) {
  double room_deg = sweep_deg > 0.0 ? self->max_deg - start_deg : start_deg - self->min_deg;
  return sweep_deg == 0.0 || fabs (sweep_deg) <= room_deg + 2.0 * SLACK_DEG ? 1.0 : room_deg / fabs (sweep_deg);
}
