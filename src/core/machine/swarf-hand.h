/* swarf-hand.h: what the status shows of the handwheel and of the other ways to move the machine by hand. */
#pragma once

#include "core/profile/swarf-profile.h"

#define SWARF_N_GEARS 4
#define SWARF_DEFAULT_GEAR 1
/* In mm or degrees: how far one motor of a gantry may be taken from the other, in one step and in all. */
#define SWARF_MAX_MOTOR_STEP 1.0
#define SWARF_MAX_SKEW 10.0

typedef enum {
  SWARF_WHEEL_OFF,
  SWARF_WHEEL_AXIS, /* Armed. */
  SWARF_WHEEL_FEED, /* It sets the feed override. */
} SwarfWheelUse;

typedef struct {
  SwarfWheelUse use;
  SwarfAxis axis;
  guint gear;           /* Which multiplier, from the finest. */
  guint velocity_gears; /* A bit for each that is in velocity mode. */
} SwarfHandwheel;

/* 0.1, 1, 10 or 100. */
double swarf_gear_get_multiplier (guint gear);
gboolean swarf_handwheel_is_in_velocity_mode (const SwarfHandwheel *self);
/* How far a turn moves the axis, in mm or degrees. */
double swarf_handwheel_get_turn_distance (const SwarfHandwheel *self, const SwarfProfile *profile);
