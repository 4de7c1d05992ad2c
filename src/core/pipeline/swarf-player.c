#include "core/pipeline/swarf-player.h"

#include <math.h>

#define UNWATCHED_PERIOD_S 3600.0

struct _SwarfPlayer {
  SwarfSink sink;
  SwarfProfile *profile;
  SwarfPoint acceleration; /* As in SwarfRestraints. */
  SwarfPlanner *planner;
  SwarfStopwatch *stopwatch; /* Or NULL. */
  double period_s;
  double n_periods; /* Time is counted in whole periods, so that it does not drift. */
  double left_s;    /* Of the period under way. */
  SwarfPlayerFunc func;
  gpointer user_data;
};

static void begin_period (SwarfPlayer *self) {
  self->left_s = self->period_s;
  if (self->func != NULL) {
    SwarfPlanPoint point = swarf_planner_get_point (self->planner);
    self->func (self->n_periods * self->period_s, &point, self->user_data);
  }
}

static void end_period (SwarfPlayer *self) {
  self->n_periods++;
  begin_period (self);
}

static void stand (SwarfPlayer *self, double time_s) {
  if (self->func == NULL) {
    self->n_periods += floor (time_s / self->period_s);
    time_s = fmod (time_s, self->period_s);
  }
  while (time_s >= self->left_s) {
    time_s -= self->left_s;
    end_period (self);
  }
  self->left_s -= time_s;
}

/* Until the planner is hungry or empty. */
static void play (SwarfPlayer *self) {
  for (;;) {
    SwarfOp event;
    SwarfPlan plan = swarf_planner_advance (self->planner, &self->left_s, &event);
    if (plan == SWARF_PLAN_MOVED) {
      end_period (self);
    } else if (plan == SWARF_PLAN_EVENT) {
      if (event.kind == SWARF_OP_DWELL)
        stand (self, event.dwell.time_s);
      swarf_op_clear (&event);
    } else {
      return;
    }
  }
}

static void come_to_rest (SwarfPlayer *self) {
  swarf_planner_flush (self->planner);
  play (self);
}

static void change_acceleration (SwarfPlayer *self, const SwarfRestraints *restraints) {
  come_to_rest (self);
  g_autoptr (SwarfProfile) profile = swarf_restraints_dup_profile (restraints, self->profile);
  SwarfPlanPoint point = swarf_planner_get_point (self->planner);
  swarf_planner_free (self->planner);
  self->planner = swarf_planner_new (profile, &point.position);
  swarf_planner_set_slack (self->planner, &point.slack);
  self->acceleration = restraints->acceleration;
  swarf_planner_set_stopwatch (self->planner, self->stopwatch);
  if (self->stopwatch != NULL)
    swarf_stopwatch_pass_all (self->stopwatch);
}

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfPlayer *self = (SwarfPlayer *)sink;
  if (op->kind == SWARF_OP_STATE && !swarf_point_equal (&op->modes.restraints.acceleration, &self->acceleration))
    change_acceleration (self, &op->modes.restraints);
  if (swarf_op_is_question (op))
    come_to_rest (self);
  swarf_planner_push (self->planner, op);
  if (swarf_op_is_question (op))
    swarf_planner_flush (self->planner);
  play (self);
  return TRUE;
}

SwarfPlayer *swarf_player_new (const SwarfProfile *profile, const SwarfPoint *start) {
  SwarfPlayer *self = g_new0 (SwarfPlayer, 1);
  self->sink.push = push;
  self->profile = swarf_profile_copy (profile);
  self->planner = swarf_planner_new (profile, start);
  self->period_s = self->left_s = UNWATCHED_PERIOD_S;
  return self;
}

void swarf_player_free (SwarfPlayer *self) {
  swarf_planner_free (self->planner);
  swarf_profile_unref (self->profile);
  g_free (self);
}

void swarf_player_watch (SwarfPlayer *self, double period_s, SwarfPlayerFunc func, gpointer user_data) {
  self->period_s = period_s;
  self->func = func;
  self->user_data = user_data;
  begin_period (self);
}

void swarf_player_set_stopwatch (SwarfPlayer *self, SwarfStopwatch *stopwatch) {
  self->stopwatch = stopwatch;
  swarf_planner_set_stopwatch (self->planner, stopwatch);
}

SwarfSink *swarf_player_get_sink (SwarfPlayer *self) {
  return &self->sink;
}

double swarf_player_finish (SwarfPlayer *self) {
  come_to_rest (self);
  double time_s = (self->n_periods + 1.0) * self->period_s - self->left_s;
  if (self->left_s < self->period_s || self->n_periods == 0.0)
    end_period (self);
  return time_s;
}
