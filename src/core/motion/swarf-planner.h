/* swarf-planner.h: says where the tool is at each moment. It fixes the shape of the path, smoothed inside the
 * tolerance, and then its timing, inside every axis's limits. Hold and overrides change only the timing.
 * It holds a bounded window of the job, and can always stop inside it. No I/O, no clock; one thread at a time. */
#pragma once

#include "core/motion/swarf-stopwatch.h"
#include "core/path/swarf-op.h"
#include "core/profile/swarf-profile.h"

typedef enum {
  SWARF_PLAN_MOVED,  /* All the time was used. */
  SWARF_PLAN_HUNGRY, /* It wants to see further before it goes on: push an operation, or flush. */
  SWARF_PLAN_EVENT,  /* It reached an operation that is not a move; at rest, if swarf_op_needs_rest (). */
  SWARF_PLAN_HELD,   /* At rest, because of a hold or an override of zero. */
  SWARF_PLAN_EMPTY,  /* Flushed, and at rest at the end of all that was pushed. */
} SwarfPlan;

typedef enum {
  SWARF_PREPARED_SOME,
  SWARF_PREPARED_HUNGRY, /* Push an operation, or flush. */
  SWARF_PREPARED_ALL,
} SwarfPrepared;

typedef struct {
  SwarfPoint position;
  double speed_mm_s; /* In XYZ. */
  SwarfPlace place;  /* Of the move under way, or the last. */
  guint64 block;
  SwarfPoint slack; /* As in swarf-joints.h. It changes only while the tool stands. */
} SwarfPlanPoint;

typedef struct _SwarfPlanner SwarfPlanner;

/* At rest at `start`. Copies what it needs of the profile. */
SwarfPlanner *swarf_planner_new (const SwarfProfile *profile, const SwarfPoint *start);
/* Before anything is pushed: where the motors stand in their backlash, if that is not 0. */
void swarf_planner_set_slack (SwarfPlanner *self, const SwarfPoint *slack);
/* Before anything is pushed, and not with holds or overrides. It is borrowed. */
void swarf_planner_set_stopwatch (SwarfPlanner *self, SwarfStopwatch *stopwatch);
void swarf_planner_free (SwarfPlanner *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfPlanner, swarf_planner_free)

/* Copies any operation, at any time. Memory stays bounded if the caller pushes only when it is hungry. */
void swarf_planner_push (SwarfPlanner *self, const SwarfOp *op);
/* Nothing more is coming for now: go on, and stop at the end of what there is. Pushing may start again later. */
void swarf_planner_flush (SwarfPlanner *self);

/* Goes on by up to *time_s, and takes from it the time used. Only MOVED uses all of it. An event takes no time: a
 * dwell is the caller's to wait. The path and its timing do not depend on how the time is cut up, and a long time costs
 * no more than the planning, so an estimate asks for hours at once. On EVENT the caller owns *event and clears it. */
SwarfPlan swarf_planner_advance (SwarfPlanner *self, double *time_s, SwarfOp *event);
SwarfPlanPoint swarf_planner_get_point (const SwarfPlanner *self);

/* For a device that cannot wait: does a little of the work ahead, until the window is full. From the first call on,
 * the planner is never hungry while the tool moves. It makes do with what it has, and brakes if it must. */
SwarfPrepared swarf_planner_prepare (SwarfPlanner *self);
gboolean swarf_planner_is_moving (const SwarfPlanner *self);

/* Brakes to rest on the path, or sets off again. No event that needs rest is given out while held. */
void swarf_planner_set_hold (SwarfPlanner *self, gboolean hold);
/* 1 is as programmed. The feed may be 0 to 3, and rapids 0 to 1. */
void swarf_planner_set_overrides (SwarfPlanner *self, double feed_factor, double rapid_factor);
