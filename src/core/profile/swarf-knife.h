/* swarf-knife.h: a tangential knife: its settings in the profile, and what its commands have made of it. */
#pragma once

#include "core/base/swarf-point.h"

#define SWARF_TURN_DEG 360.0
#define SWARF_MAX_KNIFE_TURNS 1000
#define SWARF_MAX_KNIFE_LIFT_MM 1000.0

typedef struct {
  double lift_deg, lift_mm;
  double blend_deg, blend_mm;
  int n_rewind_turns; /* 0: only the travel limits it. */
} SwarfKnifeSettings;

typedef enum {
  SWARF_BLADE_STRAIGHT,
  SWARF_BLADE_LEFT, /* At 45 degrees, and it goes in from that side of the cut. */
  SWARF_BLADE_RIGHT,
} SwarfBlade;

/* Part of the work state. All zeros is a straight knife that is off. */
typedef struct {
  gboolean is_on;
  guint axes; /* A bit for each that is steered; 0 stands for the last that has the role. */
  SwarfBlade blade;
  guint n_rewind_turns; /* For this and the next, 0 stands for the profile's. */
  double lift_mm;
  double low_mm, high_mm; /* Of a bent blade, in work coordinates. */
} SwarfKnife;

gboolean swarf_knife_equal (const SwarfKnife *a, const SwarfKnife *b);
double swarf_knife_get_lift_mm (const SwarfKnife *self, const SwarfKnifeSettings *settings);
guint swarf_knife_get_rewind_turns (const SwarfKnife *self, const SwarfKnifeSettings *settings);
/* Those that it steers while it is on, of a machine's knife axes. Both are a bit for each. */
guint swarf_knife_choose_axes (const SwarfKnife *self, guint knife_axes);
