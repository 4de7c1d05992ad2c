/* swarf-backlash.h: follows a path, and says where a motor must cross its backlash before the tool can go on. */
#pragma once

#include "core/motion/swarf-joints.h"
#include "core/path/swarf-move.h"

typedef struct {
  const SwarfJoints *joints;
  SwarfPoint slack;  /* As in swarf-joints.h. */
  SwarfPoint pushed; /* The joint positions that the motors have pushed their axes to. */
} SwarfBacklash;

/* Borrows the joints. */
void swarf_backlash_init (SwarfBacklash *self, const SwarfJoints *joints, const SwarfPoint *start,
                          const SwarfPoint *slack);
/* The next share of a move after `share` at which a motor with backlash may turn back, or 1. */
double swarf_backlash_find_turn (const SwarfBacklash *self, const SwarfMove *move, double share);
/* Goes on to `to` with no turn on the way. Returns whether the slack has changed, and so must be taken up first.
 * Going back by less than half a step does not count, so the rounding in a program causes none. */
gboolean swarf_backlash_go (SwarfBacklash *self, const SwarfPoint *to);
