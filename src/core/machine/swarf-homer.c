#include "core/machine/swarf-homer.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-number.h"
#include "core/machine/swarf-jog.h"
#include "core/profile/swarf-roles.h"

/* In mm or degrees: how far a search goes beyond the whole travel, how far a switch may stay tripped on the way back,
 * and how far one side of a gantry may run on after the other has found its switch. */
#define SEARCH_MARGIN 10.0
#define MAX_HYSTERESIS 5.0
#define MAX_SKEW 10.0
/* An axis with endless travel meets its switch within a turn. */
#define MAX_ROTARY_SEARCH 720.0
/* How far a motor test goes at its full speed. */
#define TRIAL_CRUISE 25.0

typedef enum {
  PHASE_NEXT,    /* At rest between axes. */
  PHASE_CARD,    /* The card homes by itself. */
  PHASE_SEEK,    /* Fast, until the switch trips. */
  PHASE_RELEASE, /* Slowly back, until it lets go. That is its edge. */
  PHASE_PARK,
  PHASE_TRIAL, /* Of a motor test. */
} Phase;

struct _SwarfHomer {
  SwarfRig *rig;
  SwarfStatus *status;
  guint axes_left;
  gboolean is_stopping;
  char *failure;

  /* Below, the motors are parted, so each has a position of its own. */
  Phase phase;
  guint axes, motors; /* Under way. */
  guint waiting;      /* The motors whose switches have yet to change in this phase. */
  int axis[SWARF_N_MOTORS];
  SwarfPoint edge;        /* Where each switch last changed. */
  SwarfPoint beside_edge; /* Where all motors were when any did. */
  SwarfJog *jog;

  SwarfMotorTest test; /* Its speed is 0 if this is none. */
  gboolean has_tried;
  SwarfPoint first_edge;
};

#define FOR_EACH_MOTOR(motor, motors)                                                                                  \
  for (int (motor) = 0; (motor) < SWARF_N_MOTORS; (motor)++)                                                           \
    if ((motors) >> (motor)&1)

static const SwarfHoming *get_homing (const SwarfHomer *self, int motor) {
  return &self->rig->profile->axes[motor].homing;
}

static double get_side (const SwarfHomer *self, int motor) {
  return get_homing (self, motor)->goes_up ? 1.0 : -1.0;
}

static double get_search_length (const SwarfHomer *self, int motor) {
  const SwarfAxisProfile *axis = &self->rig->profile->axes[motor];
  double length = axis->max - axis->min + axis->homing.pull_off + SEARCH_MARGIN;
  return swarf_roles_is_linear (self->rig->profile, motor) ? length : fmin (length, MAX_ROTARY_SEARCH);
}

static void begin_phase (SwarfHomer *self, Phase phase) {
  g_clear_pointer (&self->jog, swarf_jog_free);
  self->phase = phase;
  self->waiting = phase == PHASE_PARK ? 0 : self->motors;
  self->jog = swarf_jog_new (self->rig, FALSE);
  FOR_EACH_MOTOR (motor, self->motors) {
    const SwarfHoming *homing = get_homing (self, motor);
    double side = get_side (self, motor), edge = self->edge.axis[motor];
    if (phase == PHASE_SEEK)
      swarf_jog_aim (self->jog, motor, edge + side * get_search_length (self, motor), homing->speed);
    else if (phase == PHASE_RELEASE)
      swarf_jog_aim (self->jog, motor, edge - side * MAX_HYSTERESIS, homing->slow_speed);
    else
      swarf_jog_aim (self->jog, motor, edge - side * homing->pull_off, homing->speed);
  }
}

static void order_card (SwarfHomer *self) {
  SwarfHomeOrder order = { self->motors };
  FOR_EACH_MOTOR (motor, self->motors) {
    const SwarfAxisProfile *axis = &self->rig->profile->axes[motor];
    order.motor[motor].side = axis->homing.goes_up != axis->reversed ? 1 : -1;
    order.motor[motor].fast_steps_per_s = fmin (axis->homing.speed, axis->max_velocity) * axis->steps_per_unit;
    order.motor[motor].slow_steps_per_s = fmin (axis->homing.slow_speed, axis->max_velocity) * axis->steps_per_unit;
    order.motor[motor].max_steps = llround (get_search_length (self, motor) * axis->steps_per_unit);
  }
  self->phase = PHASE_CARD;
  /* The counts may jump, so whatever breaks this off leaves them meaningless. */
  swarf_status_lose_position (self->status, self->axes);
  self->rig->device->class->home (self->rig->device, &order);
}

static void begin_axes (SwarfHomer *self) {
  SwarfRig *rig = self->rig;
  self->axes = rig->device->info.homes_all_at_once
                   ? swarf_profile_get_switched_axes (rig->profile)
                   : 1U << swarf_profile_find_first_homed (rig->profile, self->axes_left);
  self->axes_left &= ~self->axes;
  self->status->homing_axes = self->axes;
  self->motors = 0;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++) {
    self->axis[motor] = rig->joints.axis[motor];
    if (rig->joints.steps_per_unit[motor] != 0.0 && (self->axes >> self->axis[motor] & 1))
      self->motors |= 1U << motor;
  }
  swarf_rig_part_motors (rig);
  self->edge = rig->commanded;
  if (rig->device->class->home != NULL)
    order_card (self);
  else
    begin_phase (self, PHASE_SEEK);
}

static char get_letter (const SwarfHomer *self, guint motors) {
  return SWARF_AXIS_LETTERS[self->axis[g_bit_nth_lsf (motors, -1)]];
}

static gboolean is_skewed (const SwarfHomer *self, const SwarfPoint *position) {
  FOR_EACH_MOTOR (motor, self->waiting != self->motors ? self->waiting : 0) {
    if (fabs (position->axis[motor] - self->beside_edge.axis[motor]) > MAX_SKEW)
      return TRUE;
  }
  return FALSE;
}

static void watch_switches (SwarfHomer *self) {
  guint tripped = self->rig->device->status.inputs.home_switches;
  guint changed = self->waiting & (self->phase == PHASE_SEEK ? tripped : ~tripped);
  SwarfPoint position = swarf_rig_get_position (self->rig);
  FOR_EACH_MOTOR (motor, changed) {
    self->edge.axis[motor] = position.axis[motor];
    self->beside_edge = position;
    swarf_jog_aim (self->jog, motor, 0.0, 0.0);
  }
  self->waiting &= ~changed;
  if (self->failure != NULL || !is_skewed (self, &position))
    return;
  self->failure = g_strdup_printf (_ ("Only one of the two motors of %c has found its home switch. Check both switches "
                                      "and that the gantry is square"),
                                   get_letter (self, self->waiting));
  swarf_jog_brake (self->jog);
}

static char *dup_miss (const SwarfHomer *self) {
  char letter = get_letter (self, self->waiting);
  if (self->phase == PHASE_SEEK)
    return g_strdup_printf (_ ("%c has not found its home switch. Check the switch, and the side that it is on"),
                            letter);
  return g_strdup_printf (_ ("The home switch of %c stays tripped. Check the switch, and its level in the settings"),
                          letter);
}

static double get_trial_length (const SwarfMotorTest *test) {
  return TRIAL_CRUISE + test->speed * test->speed / test->acceleration;
}

/* The profile of the parted motors is the rig's own copy. */
static void set_limits (SwarfHomer *self, double speed, double acceleration) {
  FOR_EACH_MOTOR (motor, self->motors) {
    self->rig->profile->axes[motor].max_velocity = speed;
    self->rig->profile->axes[motor].max_acceleration = acceleration;
  }
}

static void begin_trial (SwarfHomer *self) {
  self->first_edge = self->edge;
  self->has_tried = TRUE;
  self->phase = PHASE_TRIAL;
  swarf_status_lose_position (self->status, self->axes);
  g_clear_pointer (&self->jog, swarf_jog_free);
  set_limits (self, self->test.speed, self->test.acceleration);
  self->jog = swarf_jog_new (self->rig, FALSE);
  FOR_EACH_MOTOR (motor, self->motors) {
    double length = get_homing (self, motor)->pull_off + get_trial_length (&self->test);
    swarf_jog_aim (self->jog, motor, self->edge.axis[motor] - get_side (self, motor) * length, self->test.speed);
  }
}

static void end_trial (SwarfHomer *self) {
  const SwarfAxisProfile *axis = &self->rig->joined_profile->axes[self->test.axis];
  set_limits (self, axis->max_velocity, axis->max_acceleration);
  self->edge = self->rig->commanded;
  begin_phase (self, PHASE_SEEK);
}

/* A motor that lost steps on the way out is back at its switch before its count is. */
static void report_trial (SwarfHomer *self) {
  double worst = 0.0;
  FOR_EACH_MOTOR (motor, self->motors) {
    double lost = get_side (self, motor) * (self->first_edge.axis[motor] - self->edge.axis[motor]);
    worst = fabs (lost) > fabs (worst) ? lost : worst;
  }
  self->status->motor_test.lost_distance = worst;
  self->status->motor_test.number++;
}

/* The rig is at rest. */
static void end_phase (SwarfHomer *self) {
  SwarfRig *rig = self->rig;
  if (self->phase == PHASE_NEXT) {
    begin_axes (self);
  } else if (self->phase == PHASE_CARD) {
    self->edge = swarf_joints_to_position (&rig->joints, &rig->device->status.home_steps);
    begin_phase (self, PHASE_PARK);
  } else if (self->phase == PHASE_PARK && self->test.speed > 0.0 && !self->has_tried) {
    begin_trial (self);
  } else if (self->phase == PHASE_TRIAL) {
    end_trial (self);
  } else if (self->phase == PHASE_PARK) {
    if (self->has_tried)
      report_trial (self);
    g_clear_pointer (&self->jog, swarf_jog_free);
    swarf_rig_join_motors (rig);
    swarf_homer_declare (rig, self->status, self->axes);
    FOR_EACH_MOTOR (motor, self->motors) {
      self->status->skew.axis[self->axis[motor]] = 0.0;
    }
    self->phase = PHASE_NEXT;
  } else if (self->waiting != 0) {
    self->failure = dup_miss (self);
  } else {
    begin_phase (self, self->phase + 1);
  }
}

SwarfOutcome swarf_homer_tick (SwarfHomer *self) {
  if (self->jog != NULL && self->waiting != 0)
    watch_switches (self);
  if (self->jog != NULL ? swarf_jog_tick (self->jog) : !swarf_rig_is_settled (self->rig))
    return SWARF_OUTCOME_NONE;
  if (self->is_stopping)
    return SWARF_OUTCOME_STOPPED;
  if (self->failure != NULL) {
    /* It may have run into the end of the machine. */
    swarf_status_lose_position (self->status, self->axes);
    return SWARF_OUTCOME_FAILED;
  }
  if (self->phase == PHASE_NEXT && self->axes_left == 0)
    return SWARF_OUTCOME_FINISHED;
  end_phase (self);
  return SWARF_OUTCOME_NONE;
}

void swarf_homer_stop (SwarfHomer *self) {
  if (self->jog != NULL)
    swarf_jog_brake (self->jog);
  else if (self->phase == PHASE_CARD && !self->is_stopping)
    swarf_rig_abort (self->rig);
  self->is_stopping = TRUE;
}

const char *swarf_homer_get_failure (const SwarfHomer *self) {
  return self->failure;
}

SwarfHomer *swarf_homer_new (SwarfRig *rig, SwarfStatus *status, guint axes) {
  SwarfHomer *self = g_new (SwarfHomer, 1);
  *self = (SwarfHomer){ rig, status, axes & swarf_profile_get_switched_axes (rig->profile) };
  rig->device->is_homing = TRUE;
  return self;
}

static gboolean check_test (const SwarfRig *rig, const SwarfMotorTest *test, GError **error) {
  const SwarfAxisProfile *axis = &rig->profile->axes[test->axis];
  const SwarfDeviceInfo *device = &rig->device->info;
  double room = axis->homing.goes_up ? axis->homing.position - axis->min : axis->max - axis->homing.position;
  double top_speed = swarf_card_model_get_top_speed (device->model, axis);
  if (rig->device->class->home != NULL || device->intake != SWARF_INTAKE_TIMED ||
      (device->abilities & SWARF_CAN_HOME) == 0)
    return swarf_fail (error, SWARF_ERROR_REFUSED,
                       _ ("The motor test needs a device whose homing and ramps Swarf makes itself"));
  if ((swarf_profile_get_switched_axes (rig->profile) >> test->axis & 1) == 0)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The motor test needs a home switch on %c"),
                       SWARF_AXIS_LETTERS[test->axis]);
  if (!(test->speed > 0.0 && test->acceleration > 0.0 && isfinite (test->acceleration)))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The motor test needs a speed and an acceleration above zero"));
  if (test->speed > top_speed)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The card’s step rate holds %c to a top speed of %s a second"),
                       SWARF_AXIS_LETTERS[test->axis], swarf_number_short (top_speed, 1).text);
  return get_trial_length (test) <= room ||
         swarf_fail (error, SWARF_ERROR_USAGE,
                     _ ("The travel of %c is too short to reach that speed at that acceleration"),
                     SWARF_AXIS_LETTERS[test->axis]);
}

SwarfHomer *swarf_homer_new_test (SwarfRig *rig, SwarfStatus *status, const SwarfMotorTest *test, GError **error) {
  g_return_val_if_fail (test->axis < SWARF_N_AXES, NULL);
  if (!check_test (rig, test, error))
    return NULL;
  SwarfHomer *self = swarf_homer_new (rig, status, 1U << test->axis);
  self->test = *test;
  return self;
}

void swarf_homer_free (SwarfHomer *self) {
  self->rig->device->is_homing = FALSE;
  self->status->homing_axes = 0;
  g_clear_pointer (&self->jog, swarf_jog_free);
  swarf_rig_join_motors (self->rig);
  g_free (self->failure);
  g_free (self);
}

void swarf_homer_declare (SwarfRig *rig, SwarfStatus *status, guint axes) {
  axes &= swarf_profile_get_axes (rig->profile);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (axes >> axis & 1)
      swarf_rig_set_home (rig, axis);
  swarf_status_store_zeros (status, &rig->joints.zero);
  swarf_status_find_position (status, axes);
  status->homed_axes |= axes;
}
