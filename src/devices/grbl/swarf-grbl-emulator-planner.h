/* swarf-grbl-emulator-planner.h: the emulated board's look-ahead, and the motion that comes of it. */
#pragma once

#include "core/motion/swarf-joints.h"

#define SWARF_GRBL_PLANNER_MAX_BLOCKS 100

typedef struct {
  SwarfSteps to;
  double feed_mm_s; /* INFINITY for a rapid. */
  gboolean ignores_override;
  double power;

  /* The planner fills these in. */
  SwarfSteps from;
  SwarfPoint heading;
  double length_mm, top_mm_s, acceleration_mm_s2, corner_mm_s;
} SwarfGrblBlock;

typedef struct {
  SwarfPoint steps_per_mm, top_mm_s, acceleration_mm_s2;
  double junction_deviation_mm;
  int feed_percent, rapid_percent;

  SwarfGrblBlock blocks[SWARF_GRBL_PLANNER_MAX_BLOCKS]; /* A ring. */
  guint first, n_blocks;
  SwarfSteps counts;
  double done_mm, speed_mm_s;
  double exit_mm_s; /* Of the first block; below 0 when it must be worked out again. */
} SwarfGrblPlanner;

/* Leaves out a block of no steps. */
void swarf_grbl_planner_add (SwarfGrblPlanner *self, SwarfGrblBlock block);
/* Stops dead, and forgets all blocks. */
void swarf_grbl_planner_empty (SwarfGrblPlanner *self);
void swarf_grbl_planner_run (SwarfGrblPlanner *self, double time_s, gboolean brakes);
