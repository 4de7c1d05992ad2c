/* The tool's place is the lead at an angle of the pass's own, which chases the spindle's within the axes' limits. */
#include "core/machine/swarf-pass.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/motion/swarf-backlash.h"
#include "core/motion/swarf-lead.h"
#include "core/motion/swarf-ramp.h"
#include "core/motion/swarf-vector.h"
#include "core/path/swarf-restraints.h"
#include "core/profile/swarf-motors.h"
#include "core/profile/swarf-spindle-speed.h"

#define MAX_QUEUED_S 0.03
#define LEAST_QUEUED_SAMPLES 3.0
/* How much faster than its set speed the spindle may get in a pass. */
#define HEADROOM 1.15
/* Each axis's limits are shared among the backlash, the chase and the corners. A tap asks more of the chase. */
#define SLACK_SHARE 0.1
#define THREAD_CHASE_SHARE 0.3
#define TAP_CHASE_SHARE 0.5
#define CHASE_RAD_S 40.0
#define MAX_CHASE_RAD_PER_SAMPLE 0.4
#define LEAST_TURNS 1e-9
#define MAX_ERROR_TURNS 0.25
/* How far past its depth a tap follows a spindle that is slower to stop than the profile says. */
#define MAX_OVERRUN_TURNS 1.0

typedef enum {
  TAP_NONE,
  TAP_IN,
  TAP_TURNING, /* The spindle is off. */
  TAP_OUT,
} TapPhase;

typedef struct {
  TapPhase phase;
  double bottom_turns;
  double dwell_s;
  SwarfSpindle way_out;
  SwarfLead lead_out; /* The same line from where the tap comes out, which may be above where it went in. */
  double out_turns;   /* The angle of the pass at which that starts. */
} Tap;

struct _SwarfPass {
  SwarfRig *rig;
  SwarfProfile *profile;
  SwarfPassState state;
  double period_s;

  SwarfLead lead;
  GArray *op_turns;        /* double: where each operation comes. */
  SwarfAxisProfile limits; /* Of the angle. */
  double chase_share;
  Tap tap;

  gboolean is_locked;
  double sign, zero_turns; /* The angle of the pass is sign × the spindle's, less this. */
  SwarfMotion angle;

  gboolean is_stopping, is_braking;
  SwarfRamp brake;
  double braked_s;

  SwarfBacklash backlash;
  SwarfRamp take_ups[SWARF_N_AXES];
  double taken_up_s;
};

/* Laying it out */

static double count_turns (const SwarfMove *move) {
  return fmax (swarf_move_get_length_mm (move) / move->pitch_mm, LEAST_TURNS);
}

static void lay_thread (SwarfPass *self, const GArray *ops) {
  for (guint i = 0; i < ops->len; i++) {
    const SwarfOp *op = &g_array_index (ops, SwarfOp, i);
    g_array_append_val (self->op_turns, self->lead.end_turns);
    if (op->kind == SWARF_OP_MOVE)
      swarf_lead_add (&self->lead, &op->move.to, count_turns (&op->move));
  }
}

static void fail (SwarfPass *self, const char *cause) {
  if (!self->is_stopping && self->rig->speed_watch.fault == NULL)
    self->rig->speed_watch.fault = cause;
  self->is_stopping = TRUE;
}

static void round_lead (const SwarfPass *self, SwarfLead *lead) {
  swarf_lead_round (lead, self->profile, self->limits.max_velocity, 1.0 - SLACK_SHARE - self->chase_share);
}

/* The lead goes on past the depth, so that its last ramp is clear of the hole. The guard has seen only the depth. */
static void add_overrun (SwarfPass *self, const SwarfMove *in) {
  SwarfPoint slope = swarf_vector_slope (&in->from, &in->to, self->tap.bottom_turns);
  double turns = MAX_OVERRUN_TURNS + self->lead.reach_turns;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    const SwarfAxisProfile *own = &self->profile->axes[axis];
    if (slope.axis[axis] != 0.0)
      turns = fmin (turns, ((slope.axis[axis] > 0.0 ? own->max : own->min) - in->to.axis[axis]) / slope.axis[axis]);
  }
  if (turns < self->lead.reach_turns) {
    fail (self, _ ("The tap ends too near the end of the travel to brake there. Reset, and move the work"));
    return;
  }
  SwarfPoint end = swarf_vector_add (&in->to, turns, &slope);
  swarf_lead_add (&self->lead, &end, turns);
  swarf_lead_add (&self->tap.lead_out, &end, self->lead.end_turns - self->tap.out_turns);
  round_lead (self, &self->tap.lead_out);
}

static void lay_tap (SwarfPass *self, const GArray *ops) {
  Tap *tap = &self->tap;
  const SwarfMove *in = &g_array_index (ops, SwarfOp, 0).move, *out = &g_array_index (ops, SwarfOp, ops->len - 1).move;
  *tap = (Tap){ TAP_IN, count_turns (in), .out_turns = count_turns (in) - count_turns (out) };
  for (guint i = 1; i < ops->len; i++) {
    const SwarfOp *op = &g_array_index (ops, SwarfOp, i);
    if (op->kind == SWARF_OP_SPINDLE)
      tap->way_out = op->spindle;
    else if (op->kind == SWARF_OP_DWELL && !op->dwell.for_spindle)
      tap->dwell_s += op->dwell.time_s;
  }
  swarf_lead_add (&self->lead, &in->to, tap->bottom_turns);
  swarf_lead_init (&tap->lead_out, &out->to);
}

static double get_top_turns_per_s (const SwarfPass *self, const GArray *ops) {
  double turns_per_s = 0.0;
  for (guint i = 0; i < ops->len; i++) {
    const SwarfOp *op = &g_array_index (ops, SwarfOp, i);
    if (op->kind == SWARF_OP_MOVE)
      turns_per_s = fmax (turns_per_s, op->move.feed / op->move.pitch_mm);
  }
  return turns_per_s * fmax (HEADROOM, 1.0 + self->profile->spindle.sensor.tolerance);
}

static SwarfAxisProfile share_limits (SwarfAxisProfile limits, double share) {
  limits.max_acceleration *= share;
  limits.max_jerk *= share;
  return limits;
}

static void begin_take_up (SwarfPass *self) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    SwarfAxisProfile limits = share_limits (self->profile->axes[axis], SLACK_SHARE);
    SwarfMotion now = swarf_ramp_get_motion (&self->take_ups[axis], self->taken_up_s);
    double slack = self->backlash.slack.axis[axis];
    self->take_ups[axis] = now.position == slack && now.velocity == 0.0
                               ? (SwarfRamp){ .end = now }
                               : swarf_ramp_to_target (&limits, now, slack, SLACK_SHARE * limits.max_velocity);
  }
  self->taken_up_s = 0.0;
}

static gboolean is_taking_up (const SwarfPass *self) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (self->taken_up_s < self->take_ups[axis].time_s)
      return TRUE;
  return FALSE;
}

/* Before the pass, each motor goes to the side of its backlash that it will push from. */
static void prepare_backlash (SwarfPass *self) {
  SwarfRig *rig = self->rig;
  SwarfPoint ways = swarf_lead_get_first_ways (&self->lead);
  swarf_backlash_init (&self->backlash, &rig->joints, &rig->commanded, &rig->slack);
  swarf_backlash_go (&self->backlash, &ways);
  SwarfPoint slack = self->backlash.slack;
  swarf_backlash_init (&self->backlash, &rig->joints, &rig->commanded, &slack);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    self->take_ups[axis].end.position = rig->slack.axis[axis];
  begin_take_up (self);
}

SwarfPass *swarf_pass_new (SwarfRig *rig, const SwarfRestraints *restraints, const GArray *ops) {
  g_autoptr (SwarfProfile) restrained = swarf_restraints_dup_profile (restraints, rig->profile);
  gboolean is_tap = g_array_index (ops, SwarfOp, 0).move.tap == SWARF_TAP_IN;
  SwarfPass *self = g_new0 (SwarfPass, 1);
  self->rig = rig;
  self->profile = swarf_motors_dup_planning_profile (restrained);
  self->period_s = rig->device->info.sample_period_s;
  self->op_turns = g_array_new (FALSE, FALSE, sizeof (double));
  self->chase_share = is_tap ? TAP_CHASE_SHARE : THREAD_CHASE_SHARE;
  swarf_lead_init (&self->lead, &rig->commanded);
  (is_tap ? lay_tap : lay_thread) (self, ops);
  self->limits = swarf_lead_get_limits (&self->lead, self->profile);
  self->limits.max_velocity = fmin (self->limits.max_velocity, get_top_turns_per_s (self, ops));
  round_lead (self, &self->lead);
  if (is_tap)
    add_overrun (self, &g_array_index (ops, SwarfOp, 0).move);
  prepare_backlash (self);
  return self;
}

void swarf_pass_free (SwarfPass *self) {
  swarf_lead_clear (&self->lead);
  swarf_lead_clear (&self->tap.lead_out);
  g_array_unref (self->op_turns);
  swarf_profile_unref (self->profile);
  g_free (self);
}

/* Following the spindle */

static double get_queued_s (const SwarfPass *self) {
  return (double)(self->rig->device->status.queued_until_us - self->rig->speed_watch.tacho.now_us) / G_USEC_PER_SEC;
}

/* At the moment up to which the device has its samples. */
static SwarfMotion predict (const SwarfPass *self) {
  SwarfMotion spindle = swarf_tacho_predict (&self->rig->speed_watch.tacho, self->rig->device->status.queued_until_us);
  SwarfMotion angle = { self->sign * spindle.position - self->zero_turns, self->sign * spindle.velocity,
                        self->sign * spindle.acceleration };
  /* A spindle that is off stays where it stops. */
  if (self->tap.phase == TAP_TURNING && angle.velocity < 0.0 && angle.acceleration < 0.0)
    return (SwarfMotion){ angle.position - angle.velocity * angle.velocity / (2.0 * angle.acceleration) };
  return angle;
}

/* The pass starts on a whole turn: the first that leaves room for its ramp. */
static void lock (SwarfPass *self) {
  self->sign = swarf_speed_watch_get_sign (&self->rig->speed_watch);
  self->zero_turns = ceil (predict (self).position + self->lead.reach_turns);
  self->angle = predict (self);
  self->is_locked = TRUE;
}

/* A critically damped servo, no stiffer than its samples and a jerk limit let it be. */
static void chase (SwarfPass *self) {
  SwarfAxisProfile limits = share_limits (self->limits, self->chase_share);
  SwarfMotion target = predict (self), *angle = &self->angle;
  double error_turns = target.position - angle->position, most_change = INFINITY;
  double rad_s = fmin (CHASE_RAD_S, MAX_CHASE_RAD_PER_SAMPLE / self->period_s);
  if (limits.max_jerk > 0.0) {
    rad_s = fmin (rad_s, limits.max_jerk / limits.max_acceleration);
    most_change = limits.max_jerk * self->period_s;
  }
  double wanted = target.acceleration + rad_s * (2.0 * (target.velocity - angle->velocity) + rad_s * error_turns);
  wanted = CLAMP (wanted, 0.5 * rad_s * (-limits.max_velocity - angle->velocity),
                  0.5 * rad_s * (limits.max_velocity - angle->velocity));
  wanted = CLAMP (wanted, -limits.max_acceleration, limits.max_acceleration);
  angle->acceleration += CLAMP (wanted - angle->acceleration, -most_change, most_change);
  *angle = swarf_stride_get_motion (&(SwarfStride){ *angle }, self->period_s);
  if (fabs (error_turns) > MAX_ERROR_TURNS)
    fail (self, _ ("The tool has fallen out of step with the spindle. Check the spindle and its sensor, then reset"));
}

/* The lead that the tool is on, and the angle of the pass at which that starts. */
static const SwarfLead *get_lead (const SwarfPass *self, double *start_turns) {
  *start_turns = self->tap.phase == TAP_OUT ? self->tap.out_turns : 0.0;
  return self->tap.phase == TAP_OUT ? &self->tap.lead_out : &self->lead;
}

/* Where no corner needs its share of the limits, the brake has that too. */
static void begin_braking (SwarfPass *self) {
  double start_turns;
  const SwarfLead *lead = get_lead (self, &start_turns);
  SwarfAxisProfile hard = share_limits (self->limits, 1.0 - SLACK_SHARE);
  SwarfAxisProfile gentle = share_limits (self->limits, self->chase_share);
  self->brake = swarf_ramp_to_rest (&hard, self->angle);
  if (!swarf_lead_is_straight (lead, self->angle.position - start_turns, self->brake.end.position - start_turns))
    self->brake = swarf_ramp_to_rest (&gentle, self->angle);
  self->is_braking = TRUE;
}

/* Tapping */

/* A spindle that slows from the speed w at the rate a makes w² / 2a more turns. */
static gboolean is_near_bottom (const SwarfPass *self) {
  double speed = self->angle.velocity, rate = swarf_spindle_get_down_rpm_s (self->profile) / SWARF_SECONDS_PER_MINUTE;
  return self->angle.position - speed * get_queued_s (self) + speed * speed / (2.0 * rate) >= self->tap.bottom_turns;
}

static gboolean spindle_stands (const SwarfPass *self) {
  const SwarfSpeedWatch *watch = &self->rig->speed_watch;
  return !swarf_speed_watch_is_ramping (watch) && watch->tacho.rpm == 0.0;
}

/* The two leads are one line only beyond their first ramps. */
static void turn_back (SwarfPass *self) {
  Tap *tap = &self->tap;
  if (tap->out_turns != 0.0 && self->angle.position < self->lead.reach_turns + fmax (tap->out_turns, 0.0)) {
    fail (self, _ ("The tap is too short for its speed. Reset, and lower the speed or raise R"));
    return;
  }
  swarf_rig_steer_spindle (self->rig, tap->way_out);
  tap->phase = TAP_OUT;
}

static void steer_tap (SwarfPass *self) {
  Tap *tap = &self->tap;
  if (self->angle.position > self->lead.end_turns - self->lead.reach_turns)
    fail (self, _ ("The spindle did not stop in time at the bottom of the tap. Check its ramp-down time, then reset"));
  if (tap->phase == TAP_OUT && spindle_stands (self))
    fail (self, _ ("The spindle did not turn back in the tap. Check the spindle and its sensor, then reset"));
  if (self->rig->speed_watch.set_rpm != 0.0 && (self->is_stopping || (tap->phase == TAP_IN && is_near_bottom (self)))) {
    swarf_rig_steer_spindle (self->rig, (SwarfSpindle){ SWARF_SPINDLE_OFF });
    tap->phase = MAX (tap->phase, TAP_TURNING);
  } else if (tap->phase == TAP_TURNING && !self->is_stopping && spindle_stands (self) &&
             (tap->dwell_s -= self->period_s) < 0.0) {
    turn_back (self);
  }
}

/* Advancing */

static gboolean is_at_end (const SwarfPass *self) {
  if (self->tap.phase == TAP_OUT)
    return self->angle.position <= self->tap.out_turns - self->tap.lead_out.reach_turns;
  return self->angle.position >= self->lead.end_turns + self->lead.reach_turns;
}

static void cut (SwarfPass *self) {
  if (self->tap.phase != TAP_NONE && !is_at_end (self))
    steer_tap (self);
  if (self->is_stopping && !self->is_braking && (self->tap.phase == TAP_NONE || spindle_stands (self)))
    begin_braking (self);
  if (self->is_braking)
    self->angle = swarf_ramp_get_motion (&self->brake, self->braked_s += self->period_s);
  else if (!is_at_end (self))
    chase (self);
  if (is_taking_up (self))
    return;
  if (self->is_stopping && (is_at_end (self) || (self->is_braking && self->braked_s >= self->brake.time_s)))
    self->state = SWARF_PASS_BROKEN;
  else if (is_at_end (self) && (self->tap.phase == TAP_NONE || self->tap.phase == TAP_OUT))
    self->state = SWARF_PASS_DONE;
}

/* The tool still stands, so the angle may jump. */
static void await_spindle (SwarfPass *self) {
  const SwarfSpeedWatch *watch = &self->rig->speed_watch;
  if (watch->set_rpm == 0.0)
    fail (self, _ ("The move follows the spindle, which is not turning. Reset, and start again"));
  if (self->is_stopping && !is_taking_up (self))
    self->state = SWARF_PASS_BROKEN;
  if (self->is_stopping || is_taking_up (self) || swarf_speed_watch_is_ramping (watch))
    return;
  if (!self->is_locked)
    lock (self);
  self->angle = predict (self);
  if (self->angle.position + 2.0 * self->angle.velocity * self->period_s < -self->lead.reach_turns)
    return;
  /* Too late for this turn, or a late pulse has moved the angle on: the tool would jump. */
  if (self->angle.position > -self->lead.reach_turns) {
    self->zero_turns += 1.0;
  } else if (self->angle.velocity > self->limits.max_velocity) {
    fail (self, _ ("The spindle turns too fast for the axes to keep this pitch. Reset, and lower the speed"));
  } else {
    self->angle.acceleration = 0.0;
    self->state = SWARF_PASS_CUTTING;
  }
}

static void send_sample (SwarfPass *self, gboolean moves) {
  double start_turns;
  const SwarfLead *lead = get_lead (self, &start_turns);
  SwarfPoint slack,
      position = moves ? swarf_lead_get_point (lead, self->angle.position - start_turns) : self->rig->commanded;
  self->taken_up_s += self->period_s;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    slack.axis[axis] = swarf_ramp_get_motion (&self->take_ups[axis], self->taken_up_s).position;
  swarf_rig_send_sample (self->rig, &position, &slack);
  if (swarf_backlash_go (&self->backlash, &position))
    begin_take_up (self);
}

SwarfPassState swarf_pass_advance (SwarfPass *self, gboolean stops) {
  self->is_stopping |= stops;
  if (self->state == SWARF_PASS_WAITING)
    await_spindle (self);
  gboolean moves = self->state == SWARF_PASS_CUTTING;
  if (moves && self->rig->caution != SWARF_CAUTION_NONE)
    fail (self, _ ("The door has opened in a thread, which cannot be taken up again. Close it, then reset"));
  if (moves)
    cut (self);
  send_sample (self, moves);
  return self->state;
}

gboolean swarf_pass_is_due (const SwarfPass *self) {
  return swarf_rig_has_room (self->rig) &&
         get_queued_s (self) < fmax (MAX_QUEUED_S, LEAST_QUEUED_SAMPLES * self->period_s);
}

gboolean swarf_pass_can_be_dropped (const SwarfPass *self) {
  return self->state == SWARF_PASS_WAITING && !is_taking_up (self);
}

gboolean swarf_pass_has_reached (const SwarfPass *self, guint index) {
  if (self->state == SWARF_PASS_WAITING || self->state == SWARF_PASS_DONE)
    return self->state == SWARF_PASS_DONE;
  if (index == 0)
    return self->is_locked && self->angle.position > -self->lead.reach_turns;
  return self->tap.phase != TAP_NONE ? self->tap.phase == TAP_OUT
                                     : self->angle.position >= g_array_index (self->op_turns, double, index);
}
