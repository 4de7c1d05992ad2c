/* The feeder of a timed device: samples of the planner's motion. */
#include "core/machine/swarf-feeder.h"
#include "core/motion/swarf-planner.h"

typedef struct {
  SwarfFeeder feeder;
  SwarfPlanner *planner;
  double left_s; /* Of the period under way. */
} TimedFeeder;

static void push (SwarfFeeder *feeder, const SwarfOp *op) {
  swarf_planner_push (((TimedFeeder *)feeder)->planner, op);
}

static void flush (SwarfFeeder *feeder) {
  swarf_planner_flush (((TimedFeeder *)feeder)->planner);
}

static SwarfFeed feed (SwarfFeeder *feeder, SwarfOp *event) {
  static const SwarfFeed results[] = {
    [SWARF_PLAN_MOVED] = SWARF_FEED_WORKED, [SWARF_PLAN_HUNGRY] = SWARF_FEED_HUNGRY,
    [SWARF_PLAN_EVENT] = SWARF_FEED_EVENT,  [SWARF_PLAN_HELD] = SWARF_FEED_HELD,
    [SWARF_PLAN_EMPTY] = SWARF_FEED_EMPTY,
  };
  TimedFeeder *self = (TimedFeeder *)feeder;
  /* A device cannot wait for a plan at speed, so the work is done ahead: before setting off, and whenever it is full.
   */
  gboolean is_full = !swarf_rig_has_room (feeder->rig);
  if (is_full || (feeder->rig->device->status.at_rest && !swarf_planner_is_moving (self->planner))) {
    SwarfPrepared prepared = swarf_planner_prepare (self->planner);
    if (prepared != SWARF_PREPARED_ALL)
      return prepared == SWARF_PREPARED_HUNGRY ? SWARF_FEED_HUNGRY : SWARF_FEED_WORKED;
  }
  if (is_full)
    return SWARF_FEED_FULL;
  SwarfPlan plan = swarf_planner_advance (self->planner, &self->left_s, event);
  if (plan == SWARF_PLAN_HUNGRY || (plan == SWARF_PLAN_EVENT && !swarf_op_needs_rest (event)))
    return results[plan];

  /* The period is over, or the motion has come to rest inside it. */
  SwarfPlanPoint point = swarf_planner_get_point (self->planner);
  if (plan == SWARF_PLAN_MOVED || !swarf_point_equal (&point.position, &feeder->rig->commanded) ||
      !swarf_point_equal (&point.slack, &feeder->rig->slack)) {
    swarf_switchboard_move (&feeder->rig->switchboard, point.block);
    swarf_rig_send_sample (feeder->rig, &point.position, &point.slack);
    feeder->place = point.place;
    feeder->block = point.block;
  }
  self->left_s = feeder->rig->device->info.sample_period_s;
  return results[plan];
}

static void set_pace (SwarfFeeder *feeder, gboolean hold, double feed_factor, double rapid_factor) {
  TimedFeeder *self = (TimedFeeder *)feeder;
  swarf_planner_set_overrides (self->planner, feed_factor, rapid_factor);
  swarf_planner_set_hold (self->planner, hold);
}

/* The hold was the planner's own, and the device has played all that it was sent. */
static void drop (SwarfFeeder *feeder) {
}

static void free_feeder (SwarfFeeder *feeder) {
  swarf_planner_free (((TimedFeeder *)feeder)->planner);
  g_free (feeder);
}

SwarfFeeder *swarf_timed_feeder_new (SwarfRig *rig, const SwarfRestraints *restraints) {
  static const SwarfFeederClass class = { push, flush, feed, set_pace, drop, free_feeder };
  g_autoptr (SwarfProfile) profile = swarf_restraints_dup_profile (restraints, rig->profile);
  for (int axis = 0; axis < SWARF_N_AXES && rig->caution != SWARF_CAUTION_NONE; axis++)
    profile->axes[axis].max_velocity *= profile->safe_speed_factor;
  TimedFeeder *self = g_new (TimedFeeder, 1);
  *self = (TimedFeeder){
    { &class, rig },
    swarf_planner_new (profile, &rig->commanded),
    rig->device->info.sample_period_s,
  };
  swarf_rig_take_stock (rig);
  swarf_planner_set_slack (self->planner, &rig->slack);
  return &self->feeder;
}
