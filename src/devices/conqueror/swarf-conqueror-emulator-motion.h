/* swarf-conqueror-emulator-motion.h: the emulated card's motors, with its ramps and its queue of moves. */
#pragma once

#include "devices/emulator/swarf-emulator.h"

typedef struct {
  SwarfSteps from, to;
  /* Along the axis that goes furthest, as the card measures a move. */
  double length_mm, feed_mm_s, acceleration_mm_s2;
  double share[SWARF_N_MOTORS]; /* Each axis's signed distance, divided by that length. */
} SwarfEmulatedMove;

/* A motor that homes runs onto its switch, backs off it, and creeps up to its edge. */
typedef struct {
  guint leg;
  double steps, steps_per_s;
} SwarfEmulatedSearch;

typedef struct {
  SwarfEmulator *emulator; /* Whose motors these are. */
  SwarfAxisProfile axes[SWARF_N_MOTORS];
  GArray *moves; /* The one under way, and those that wait behind it. */
  double done_mm, speed_mm_s;
  gboolean is_braking;
  double heading[SWARF_N_MOTORS]; /* Signed as each motor has turned since all were at rest. */
  gint64 starts_us;               /* No move goes on before it. */
  guint homing_motors;
  SwarfEmulatedSearch searches[SWARF_N_MOTORS];
  gboolean is_on_limit; /* From running into a limit switch until none is tripped. */
} SwarfEmulatedMotion;

void swarf_emulated_motion_init (SwarfEmulatedMotion *self, SwarfEmulator *emulator, const SwarfProfile *profile,
                                 double max_steps_per_s);
void swarf_emulated_motion_clear (SwarfEmulatedMotion *self);

/* Where the motors will be after all moves. */
SwarfSteps swarf_emulated_motion_get_end (const SwarfEmulatedMotion *self);
/* A feed of INFINITY is a rapid. */
void swarf_emulated_motion_add (SwarfEmulatedMotion *self, const SwarfSteps *to, double feed_mm_s);
/* Holds back the move that was added from rest until the spindle, which turns in `turn_s`, is at its mark. */
void swarf_emulated_motion_wait_for_mark (SwarfEmulatedMotion *self, double turn_s);
void swarf_emulated_motion_home (SwarfEmulatedMotion *self, guint motor);
gboolean swarf_emulated_motion_is_busy (const SwarfEmulatedMotion *self);
/* Stops dead and drops all moves. */
void swarf_emulated_motion_halt (SwarfEmulatedMotion *self);
/* Moves for one tick of the emulator. Returns a bit for each motor that has just found its home. */
guint swarf_emulated_motion_tick (SwarfEmulatedMotion *self);
