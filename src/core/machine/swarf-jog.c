#include "core/machine/swarf-jog.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/machine/swarf-fence.h"
#include "core/machine/swarf-heat.h"
#include "core/motion/swarf-backlash.h"
#include "core/motion/swarf-chorder.h"
#include "core/motion/swarf-jogger.h"
#include "core/path/swarf-guard.h"
#include "core/profile/swarf-motors.h"

struct _SwarfJog {
  SwarfRig *rig;
  gboolean is_trusted;
  gboolean is_by_hand;
  gboolean has_begun;
  gboolean was_steered; /* Then it is unknown where it will stop, so no step can be measured from there. */
  SwarfPoint velocity;  /* As it was last steered. */
  SwarfPoint target;
  SwarfPoint speed; /* 0 for an axis that is to stand. */
  gboolean is_fenced, a_is_clamped;
  SwarfPoint goal, pace; /* The target and the speed, as far as the tool-change area allows them now. */

  SwarfJogger *jogger; /* For a timed device. */

  /* For a card that takes moves, a jog is a series of straight legs. */
  guint64 leg_tag; /* 0 between legs. */
  gboolean is_cutting_leg_short;
};

static void make_jogger (SwarfJog *self, const SwarfProfile *profile) {
  self->jogger = swarf_jogger_new (profile, &self->rig->commanded);
  swarf_jogger_set_backlash (self->jogger, self->rig->joints.backlash, &self->rig->slack);
}

SwarfJog *swarf_jog_new (SwarfRig *rig, gboolean is_trusted) {
  SwarfJog *self = g_new0 (SwarfJog, 1);
  self->rig = rig;
  self->is_trusted = is_trusted;
  self->target = rig->commanded = swarf_rig_get_position (rig);
  swarf_rig_take_stock (rig);
  if (rig->device->info.intake == SWARF_INTAKE_TIMED)
    make_jogger (self, rig->profile);
  return self;
}

void swarf_jog_heed_clamp (SwarfJog *self) {
  self->a_is_clamped = TRUE;
}

void swarf_jog_heed_tool_area (SwarfJog *self) {
  self->is_fenced = self->is_trusted && self->rig->profile->tool_area.enabled;
}

void swarf_jog_give_to_operator (SwarfJog *self, double acceleration_factor) {
  self->is_by_hand = TRUE;
  if (self->jogger == NULL)
    return;
  g_autoptr (SwarfProfile) soft = swarf_profile_copy (self->rig->profile);
  for (SwarfAxisProfile *axis = soft->axes; axis < soft->axes + SWARF_N_AXES; axis++) {
    axis->max_acceleration *= acceleration_factor;
    if (axis->jog_acceleration > 0.0)
      axis->max_acceleration = fmin (axis->max_acceleration, axis->jog_acceleration);
  }
  swarf_jogger_free (self->jogger);
  make_jogger (self, soft);
}

void swarf_jog_free (SwarfJog *self) {
  g_clear_pointer (&self->jogger, swarf_jogger_free);
  g_free (self);
}

/* Where to go */

static double limit_speed (const SwarfJog *self, int axis, double speed) {
  const SwarfProfile *profile = self->rig->profile;
  gboolean is_free = self->is_trusted && self->rig->caution == SWARF_CAUTION_NONE;
  if (self->is_by_hand)
    speed = fmin (speed, swarf_motors_get_jog_speed (profile, axis));
  return fmin (speed, profile->axes[axis].max_velocity * (is_free ? 1.0 : profile->safe_speed_factor));
}

static void aim (SwarfJog *self, int axis, double target, double speed) {
  self->target.axis[axis] = target;
  self->speed.axis[axis] = limit_speed (self, axis, speed);
}

/* A card's legs each start from rest. */
static SwarfPoint get_rest (const SwarfJog *self) {
  return self->jogger != NULL ? swarf_jogger_get_rest (self->jogger) : swarf_rig_get_position (self->rig);
}

static void follow_aim (SwarfJog *self) {
  SwarfPoint goal = self->target, pace = self->speed;
  if (self->is_fenced) {
    SwarfPoint rest = get_rest (self);
    SwarfPoint position = self->jogger != NULL ? swarf_jogger_get_position (self->jogger) : rest;
    swarf_fence_hold_back (self->rig->profile, &position, &rest, &goal, &pace);
  }
  for (int axis = 0; axis < SWARF_N_AXES && self->jogger != NULL; axis++) {
    if (goal.axis[axis] == self->goal.axis[axis] && pace.axis[axis] == self->pace.axis[axis])
      continue;
    if (pace.axis[axis] > 0.0)
      swarf_jogger_go (self->jogger, axis, goal.axis[axis], pace.axis[axis]);
    else
      swarf_jogger_brake (self->jogger, axis);
  }
  self->goal = goal;
  self->pace = pace;
}

static void cut_leg_short (SwarfJog *self) {
  if (self->leg_tag == 0 || self->is_cutting_leg_short)
    return;
  self->is_cutting_leg_short = TRUE;
  self->rig->device->class->set_hold (self->rig->device, TRUE);
}

static gboolean check_axis (const SwarfJog *self, int axis, double amount, GError **error) {
  if (!isfinite (amount))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("A jog needs a finite speed and distance"));
  if (amount != 0.0 && axis == swarf_roles_find_axis (self->rig->profile, SWARF_ROLE_EXTRUDER) &&
      !self->rig->may_extrude)
    return swarf_heat_refuse_cold (self->rig->profile, error);
  return amount == 0.0 || (swarf_profile_check_axis (self->rig->profile, axis, SWARF_ERROR_USAGE, error) &&
                           swarf_guard_check_clamp (self->a_is_clamped, 1U << axis, error));
}

/* A home switch that is an emergency stop is a limit switch. */
static gboolean heads_into_switch (const SwarfJog *self, int axis, double direction) {
  const SwarfRig *rig = self->rig;
  if (!rig->profile->home_is_estop || direction * (rig->profile->axes[axis].homing.goes_up ? 1.0 : -1.0) <= 0.0)
    return FALSE;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    if (rig->joints.axis[motor] == axis && (swarf_rig_get_tripped_motors (rig) >> motor & 1))
      return TRUE;
  return FALSE;
}

/* How far an axis may go that way. One that is beyond its travel may come back, but not go further. */
static double get_edge (const SwarfJog *self, int axis, double position, double direction) {
  const SwarfAxisProfile *limits = &self->rig->profile->axes[axis];
  if (heads_into_switch (self, axis, direction))
    return position;
  if (!self->is_trusted || limits->role == SWARF_ROLE_EXTRUDER)
    return position + copysign (limits->max - limits->min, direction);
  return direction > 0.0 ? fmax (limits->max, position) : fmin (limits->min, position);
}

/* How far a step from the end of those under way gets before the tool-change area. */
static double fence_step (const SwarfJog *self, int axis, double end) {
  SwarfPoint to = self->target, speed = { 0 };
  to.axis[axis] = end;
  speed.axis[axis] = 1.0;
  if (self->is_fenced)
    swarf_fence_hold_back (self->rig->profile, &self->target, &self->target, &to, &speed);
  return speed.axis[axis] > 0.0 ? to.axis[axis] : self->target.axis[axis];
}

static gboolean refuse_edge (const SwarfJog *self, int axis, double direction, GError **error) {
  if (heads_into_switch (self, axis, direction))
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("%c stands on its home switch. Jog away from it"),
                       SWARF_AXIS_LETTERS[axis]);
  return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("%c is at the end of its travel"), SWARF_AXIS_LETTERS[axis]);
}

static gboolean refuse_area (int axis, GError **error) {
  return swarf_fail (error, SWARF_ERROR_REFUSED,
                     _ ("That takes %c into the tool-change area. To go there, switch its guard off"),
                     SWARF_AXIS_LETTERS[axis]);
}

gboolean swarf_jog_steer (SwarfJog *self, const SwarfPoint *velocity, GError **error) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (!check_axis (self, axis, velocity->axis[axis], error))
      return FALSE;
  if (self->was_steered && swarf_point_equal (velocity, &self->velocity))
    return TRUE;
  self->was_steered = TRUE;
  self->velocity = *velocity;
  cut_leg_short (self);

  SwarfPoint position = swarf_rig_get_position (self->rig);
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double edge = get_edge (self, axis, position.axis[axis], velocity->axis[axis]);
    aim (self, axis, edge, edge != position.axis[axis] ? fabs (velocity->axis[axis]) : 0.0);
  }
  follow_aim (self);
  for (int axis = 0; axis < SWARF_N_AXES && swarf_point_equal (&self->pace, &(SwarfPoint){ 0 }); axis++)
    if (velocity->axis[axis] != 0.0)
      return self->speed.axis[axis] > 0.0 ? refuse_area (axis, error)
                                          : refuse_edge (self, axis, velocity->axis[axis], error);
  return TRUE;
}

gboolean swarf_jog_step (SwarfJog *self, SwarfAxis axis, double distance, double speed, GError **error) {
  g_return_val_if_fail (axis < SWARF_N_AXES, FALSE);
  const SwarfAxisProfile *limits = &self->rig->profile->axes[axis];
  if (!check_axis (self, axis, distance, error) || !check_axis (self, axis, speed, error))
    return FALSE;
  if (speed <= 0.0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("A jog needs a speed above zero"));
  if (self->was_steered)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("A step cannot be made until the machine stands still"));
  SwarfMove step = { .from = self->target, .to = self->target };
  step.to.axis[axis] += distance;
  if (self->is_trusted && !swarf_guard_check_travel (&step, self->rig->profile, error))
    return FALSE;
  if (fabs (distance) > limits->max - limits->min)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The step is longer than the travel of %c"),
                       SWARF_AXIS_LETTERS[axis]);
  if (heads_into_switch (self, axis, distance))
    return refuse_edge (self, axis, distance, error);
  if (fence_step (self, axis, step.to.axis[axis]) != step.to.axis[axis])
    return refuse_area (axis, error);
  aim (self, axis, step.to.axis[axis], speed);
  follow_aim (self);
  return TRUE;
}

gboolean swarf_jog_nudge (SwarfJog *self, const SwarfNudge *nudge, GError **error) {
  int axis = nudge->axis;
  if (!swarf_guard_check_clamp (self->a_is_clamped, 1U << axis, error))
    return FALSE;
  if (self->was_steered)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("A step cannot be made until the machine stands still"));
  /* As distances from the present target, the way that the nudge goes. */
  double from = self->target.axis[axis], sign = copysign (1.0, nudge->distance), wanted = fabs (nudge->distance);
  double edge = get_edge (self, axis, from, sign);
  double to_lead =
      sign * (get_rest (self).axis[axis] - from) + limit_speed (self, axis, nudge->speed) * nudge->max_lead_s;
  double length = CLAMP (to_lead, 0.0, wanted);
  gboolean meets_edge = length > sign * (edge - from);
  double end = meets_edge ? edge : from + sign * length;
  double fenced_end = fence_step (self, axis, end);
  aim (self, axis, fenced_end, nudge->speed);
  follow_aim (self);
  if (fenced_end != end)
    return refuse_area (axis, error);
  if (meets_edge)
    return refuse_edge (self, axis, sign, error);
  return length == wanted || !nudge->tells_of_lag ||
         swarf_fail (error, SWARF_ERROR_REFUSED, _ ("%c cannot keep up with the handwheel, and leaves some turns out"),
                     SWARF_AXIS_LETTERS[axis]);
}

void swarf_jog_aim (SwarfJog *self, SwarfAxis axis, double target, double speed) {
  self->is_trusted = TRUE;
  self->was_steered |= speed == 0.0;
  cut_leg_short (self);
  aim (self, axis, target, speed);
  follow_aim (self);
}

void swarf_jog_brake (SwarfJog *self) {
  if (swarf_point_equal (&self->speed, &(SwarfPoint){ 0 }) && self->was_steered)
    return;
  self->was_steered = FALSE;
  swarf_jog_steer (self, &(SwarfPoint){ 0 }, NULL);
}

/* A timed device */

/* A step back, asked for at speed, is passed before the axis can stop. Returns whether any axis has yet to return. */
static gboolean return_to_passed_steps (SwarfJog *self, const SwarfPoint *position) {
  gboolean returns = FALSE;
  for (int axis = 0; axis < SWARF_N_AXES && !self->was_steered; axis++) {
    if (self->pace.axis[axis] > 0.0 && position->axis[axis] != self->goal.axis[axis]) {
      swarf_jogger_go (self->jogger, axis, self->goal.axis[axis], self->pace.axis[axis]);
      returns = TRUE;
    }
  }
  return returns;
}

static gboolean send_samples (SwarfJog *self) {
  SwarfRig *rig = self->rig;
  while (swarf_rig_has_room (rig)) {
    if (self->is_fenced)
      follow_aim (self);
    gboolean goes_on = swarf_jogger_advance (self->jogger, rig->device->info.sample_period_s);
    SwarfPoint position = swarf_jogger_get_position (self->jogger);
    SwarfPoint slack = swarf_jogger_get_slack (self->jogger);
    if (goes_on || !swarf_point_equal (&position, &rig->commanded) || !swarf_point_equal (&slack, &rig->slack))
      swarf_rig_send_sample (rig, &position, &slack);
    if (!goes_on)
      return return_to_passed_steps (self, &position) || !rig->device->status.at_rest;
  }
  return TRUE;
}

/* A card that takes moves */

static gboolean is_on_target (const SwarfJog *self, const SwarfPoint *position, int axis) {
  SwarfPoint target = *position;
  target.axis[axis] = self->goal.axis[axis];
  const SwarfJoints *joints = &self->rig->joints;
  return swarf_joints_to_steps (joints, position, NULL).motor[axis] ==
         swarf_joints_to_steps (joints, &target, NULL).motor[axis];
}

/* Returns FALSE if there is none on the way to `end`. */
static gboolean take_up_backlash (SwarfJog *self, const SwarfPoint *end) {
  SwarfRig *rig = self->rig;
  SwarfBacklash backlash;
  swarf_backlash_init (&backlash, &rig->joints, &rig->commanded, &rig->slack);
  if (!swarf_backlash_go (&backlash, end))
    return FALSE;
  swarf_rig_send_move (rig, &rig->commanded, &backlash.slack,
                       swarf_chord_make_take_up (rig->profile, &rig->joints, &rig->slack, &backlash.slack));
  self->leg_tag = rig->last_tag;
  return TRUE;
}

/* A leg lasts until the first axis reaches its goal. Returns FALSE if all are there. */
static gboolean send_leg (SwarfJog *self) {
  SwarfRig *rig = self->rig;
  SwarfPoint start = rig->commanded = swarf_rig_get_position (rig);
  swarf_rig_take_stock (rig);
  follow_aim (self);
  double times_s[SWARF_N_AXES] = { 0 };
  double leg_s = INFINITY;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    if (self->pace.axis[axis] == 0.0)
      continue;
    if (!is_on_target (self, &start, axis)) {
      times_s[axis] = fabs (self->goal.axis[axis] - start.axis[axis]) / self->pace.axis[axis];
      leg_s = fmin (leg_s, times_s[axis]);
    }
  }
  SwarfPoint end = start;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    if (times_s[axis] > leg_s)
      end.axis[axis] += (self->goal.axis[axis] - start.axis[axis]) * leg_s / times_s[axis];
    else if (self->pace.axis[axis] > 0.0)
      end.axis[axis] = self->goal.axis[axis];
  }
  SwarfSteps from = swarf_joints_to_steps (&rig->joints, &start, NULL),
             to = swarf_joints_to_steps (&rig->joints, &end, NULL);
  double min_time_s = swarf_chord_get_min_time_s (rig->profile, &rig->joints, &from, &to);
  if (isinf (leg_s) || min_time_s == 0.0) {
    rig->commanded = end;
    return !isinf (leg_s);
  }
  if (take_up_backlash (self, &end))
    return TRUE;
  swarf_rig_send_move (rig, &end, &rig->slack,
                       (SwarfCardMove){ .time_s = fmax (leg_s, min_time_s),
                                        .min_time_s = min_time_s,
                                        .kind = SWARF_MOVE_FEED,
                                        .ignores_override = TRUE,
                                        .stops = TRUE,
                                        .is_jog = TRUE });
  self->leg_tag = rig->last_tag;
  return TRUE;
}

static gboolean send_legs (SwarfJog *self) {
  SwarfDevice *device = self->rig->device;
  if (!device->status.at_rest)
    return TRUE;
  if (self->is_cutting_leg_short) {
    device->class->drop_moves (device);
    self->is_cutting_leg_short = FALSE;
    self->leg_tag = 0;
    return TRUE;
  }
  if (device->status.finished_tag < self->leg_tag || !swarf_rig_has_room (self->rig))
    return TRUE;
  self->leg_tag = 0;
  return send_leg (self);
}

gboolean swarf_jog_tick (SwarfJog *self) {
  self->has_begun |= swarf_rig_is_settled (self->rig);
  if (!self->has_begun)
    return TRUE;
  return self->jogger != NULL ? send_samples (self) : send_legs (self);
}
