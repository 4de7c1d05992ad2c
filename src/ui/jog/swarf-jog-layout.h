/* swarf-jog-layout.h: which axis the arrow keys, the pad and the sticks move, as the operator faces the machine. */
#pragma once

#include "core/profile/swarf-profile.h"

typedef enum {
  SWARF_WAY_RIGHT,
  SWARF_WAY_AWAY,
  SWARF_WAY_UP,
  SWARF_WAY_A,
  SWARF_WAY_B,
  SWARF_WAY_C,
  SWARF_N_WAYS,
} SwarfJogWay;

typedef struct {
  SwarfAxis axis;
  int sign;
} SwarfJogDirection;

/* A sign of -1 gives the opposite of the way. */
SwarfJogDirection swarf_jog_layout_get (const SwarfProfile *profile, SwarfJogWay way, int sign);
/* "left", "right", "towards", "away", "down" and "up" follow the layout; "X+" and its like never do. */
gboolean swarf_jog_layout_parse (const SwarfProfile *profile, const char *name, SwarfJogDirection *direction);
