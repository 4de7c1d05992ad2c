/* swarf-testbed.h: runs a job through the planner, records it, and judges the record with none of the planner's code.
 */
#pragma once

#include "core/motion/swarf-planner.h"

#define SWARF_TESTBED_JERK "[axis.x]\nmax-jerk=50000\n[axis.y]\nmax-jerk=50000\n[axis.z]\nmax-jerk=30000\n"

typedef struct {
  SwarfOp op;
  double time_s;
  SwarfPlanPoint point;
} SwarfTestbedEvent;

typedef struct {
  SwarfProfile *profile;
  SwarfPlanner *planner;
  GArray *ops;    /* SwarfOp. The block of each is its index plus 1. */
  SwarfMove next; /* What the next move is made from. Its start is the end of the job. */
  guint n_pushed;
  double period_s;
  double time_s;     /* Spent moving or held. */
  GArray *samples;   /* SwarfPlanPoint, one a period from time 0. */
  GArray *events;    /* SwarfTestbedEvent */
  SwarfPlan outcome; /* Of the last period. */
} SwarfTestbed;

/* At zero, on the profile that swarf_test_profile_new () makes of `more`. Moves are G64 at 100 mm/s. */
SwarfTestbed *swarf_testbed_new (const char *more);
void swarf_testbed_free (SwarfTestbed *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfTestbed, swarf_testbed_free)

void swarf_testbed_add_line (SwarfTestbed *self, SwarfPoint to);
void swarf_testbed_add_arc (SwarfTestbed *self, SwarfPoint to, const double centre[3], const double normal[3],
                            guint turns);
void swarf_testbed_add_event (SwarfTestbed *self, SwarfOpKind kind);

/* Plays one period. It feeds a hungry planner, and flushes when the job is all pushed. */
void swarf_testbed_tick (SwarfTestbed *self);
void swarf_testbed_play_for (SwarfTestbed *self, double time_s);
void swarf_testbed_play_to_end (SwarfTestbed *self);
SwarfPlanPoint swarf_testbed_get_sample (const SwarfTestbed *self, guint index);

/* Every axis's velocity, acceleration and jerk, by finite differences, from rest to rest. */
void swarf_testbed_assert_limits (const SwarfTestbed *self);
/* The record follows the job in order within the tolerance, misses none of it, and ends on its end. */
void swarf_testbed_assert_path (const SwarfTestbed *self, double tolerance_mm);
/* From one sample on, no move goes faster than its feed times `factor`. */
void swarf_testbed_assert_feed (const SwarfTestbed *self, guint first, double factor);
