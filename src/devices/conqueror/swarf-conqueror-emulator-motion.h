/* swarf-conqueror-emulator-motion.h: the emulated card's motors, with its ramps and its queue of moves. */
#pragma once

#include "devices/emulator/swarf-emulator.h"

#define SWARF_EMULATED_N_MOTORS 4

typedef struct {
  SwarfSteps from, to;
  /* Along the axis that goes furthest, as the card measures a move. */
  double length_mm, feed_mm_s, acceleration_mm_s2;
  double share[SWARF_EMULATED_N_MOTORS]; /* Each axis's signed distance, divided by that length. */
} SwarfEmulatedMove;

typedef struct {
  SwarfEmulator *emulator; /* Whose motors these are. */
  SwarfAxisProfile axes[SWARF_EMULATED_N_MOTORS];
  GArray *moves; /* The one under way, and those that wait behind it. */
  double done_mm, speed_mm_s;
  gboolean is_braking;
  double heading[SWARF_EMULATED_N_MOTORS]; /* Signed as each motor has turned since all were at rest. */
} SwarfEmulatedMotion;

void swarf_emulated_motion_init (SwarfEmulatedMotion *self, SwarfEmulator *emulator, const SwarfProfile *profile);
void swarf_emulated_motion_clear (SwarfEmulatedMotion *self);

/* Where the motors will be after all moves. */
SwarfSteps swarf_emulated_motion_get_end (const SwarfEmulatedMotion *self);
/* A feed of INFINITY is a rapid. */
void swarf_emulated_motion_add (SwarfEmulatedMotion *self, const SwarfSteps *to, double feed_mm_s);
/* Stops dead and drops all moves. */
void swarf_emulated_motion_halt (SwarfEmulatedMotion *self);
/* Moves for one tick of the emulator, and trips its limit if an axis runs into a switch. */
void swarf_emulated_motion_tick (SwarfEmulatedMotion *self);
