/* swarf-steer.h: one step towards a speed, with every axis inside its velocity, acceleration and jerk. It sees no
 * further than that step, so it can run into a place where no step is left: swarf-scout.h looks ahead. */
#pragma once

#include "core/motion/swarf-window.h"

typedef struct {
  double speed;
  double effort; /* The share of the acceleration to use, up to 1. */
  double tick_s; /* How long a step is, unless its cell ends or nothing would change. */
} SwarfAim;

/* Returns FALSE if it finds no step inside the limits. */
gboolean swarf_steer (const SwarfCell *cell, SwarfMotion from, const SwarfAim *aim, SwarfStep *step);
