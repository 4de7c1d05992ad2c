#include "core/profile/swarf-motors.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/profile/swarf-roles.h"

/* Both choices count from 1, after "none". In a renamed profile they go on, round all six axes. */
static int get_tandem_motor (const SwarfAxisProfile *axis) {
  return axis->enabled && axis->tandem_motor > 0 ? (SWARF_AXIS_A + axis->tandem_motor - 1) % SWARF_N_AXES : -1;
}

int swarf_motors_get_second (const SwarfProfile *profile, int axis) {
  for (int motor = 0; motor < SWARF_N_AXES; motor++)
    if (motor != axis && swarf_motors_get_axis (profile, motor) == axis)
      return motor;
  return -1;
}

int swarf_motors_get_cross_axis (const SwarfProfile *profile, int axis) {
  const SwarfAxisProfile *own = &profile->axes[axis];
  return own->cross_axis > 0 && own->cross_file[0] != '\0' ? own->cross_axis - 1 : axis;
}

int swarf_motors_get_axis (const SwarfProfile *profile, int motor) {
  if (profile->axes[motor].enabled)
    return motor;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (get_tandem_motor (&profile->axes[axis]) == motor)
      return axis;
  return -1;
}

int swarf_motors_get_port (const SwarfProfile *profile, int motor) {
  int axis = swarf_motors_get_axis (profile, motor);
  if (axis < 0)
    return -1;
  int choice = axis == motor ? profile->axes[axis].port : profile->axes[axis].tandem_port;
  return choice > 0 ? choice - 1 : motor;
}

double swarf_motors_get_jog_speed (const SwarfProfile *profile, int axis) {
  const SwarfAxisProfile *own = &profile->axes[axis];
  return own->jog_speed > 0.0 ? fmin (own->jog_speed, own->max_velocity) : own->max_velocity;
}

static char *dup_motor_name (const SwarfProfile *profile, int motor) {
  int axis = swarf_motors_get_axis (profile, motor);
  return g_strdup_printf (axis == motor ? _ ("axis %c") : _ ("the second motor of %c"), SWARF_AXIS_LETTERS[axis]);
}

/* Of two that share an output, the blame goes to one that was moved there. */
static gboolean check_port (const SwarfProfile *profile, int motor, GError **error) {
  int port = motor >= 0 ? swarf_motors_get_port (profile, motor) : -1;
  for (int other = 0; other < SWARF_N_AXES && port >= 0 && port != motor; other++) {
    if (other == motor || swarf_motors_get_port (profile, other) != port)
      continue;
    g_autofree char *first = dup_motor_name (profile, MIN (motor, other));
    g_autofree char *second = dup_motor_name (profile, MAX (motor, other));
    /* Translators: each %s is such as "axis X". */
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("The card’s output %c cannot drive both %s and %s. Move one of them"),
                       SWARF_AXIS_LETTERS[port], first, second);
  }
  return TRUE;
}

static gboolean check_tandem (const SwarfProfile *profile, int axis, GError **error) {
  int motor = get_tandem_motor (&profile->axes[axis]);
  if (motor < 0 || (motor != axis && swarf_motors_get_axis (profile, motor) == axis))
    return TRUE;
  return swarf_fail (error, SWARF_ERROR_USAGE,
                     _ ("Motor %c cannot be the second motor of %c, as it drives axis %c. Choose a free motor"),
                     SWARF_AXIS_LETTERS[motor], SWARF_AXIS_LETTERS[axis],
                     SWARF_AXIS_LETTERS[swarf_motors_get_axis (profile, motor)]);
}

static gboolean check_cross_axis (const SwarfProfile *profile, int axis, GError **error) {
  int other = swarf_motors_get_cross_axis (profile, axis);
  if (!profile->axes[axis].enabled || profile->axes[axis].cross_file[0] == '\0' ||
      (other != axis && profile->axes[other].enabled))
    return TRUE;
  return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The cross table of %c needs another axis in use as its cross axis"),
                     SWARF_AXIS_LETTERS[axis]);
}

gboolean swarf_motors_check (const SwarfProfile *profile, int *axis, const char **key, GError **error) {
  *key = "role";
  if (!swarf_roles_check (profile, axis, error))
    return FALSE;
  for (*axis = 0; *axis < SWARF_N_AXES; ++*axis) {
    *key = "tandem-motor";
    if (!check_tandem (profile, *axis, error))
      return FALSE;
    *key = "port";
    if (!check_port (profile, profile->axes[*axis].enabled ? *axis : -1, error))
      return FALSE;
    *key = "tandem-port";
    if (!check_port (profile, get_tandem_motor (&profile->axes[*axis]), error))
      return FALSE;
    *key = "cross-table";
    if (!check_cross_axis (profile, *axis, error))
      return FALSE;
  }
  return TRUE;
}

SwarfProfile *swarf_motors_dup_card_profile (const SwarfProfile *profile) {
  SwarfProfile *copy = swarf_profile_copy (profile);
  for (int motor = 0; motor < SWARF_N_AXES; motor++) {
    SwarfAxisProfile *own = &copy->axes[motor];
    int axis = swarf_motors_get_axis (profile, motor);
    g_clear_pointer (&own->pitch, swarf_correction_unref);
    g_clear_pointer (&own->cross, swarf_correction_unref);
    if (axis < 0)
      continue;
    const SwarfAxisProfile *driven = &profile->axes[axis];
    *own = (SwarfAxisProfile){ .enabled = TRUE,
                               .role = driven->role,
                               .reversed = axis == motor ? driven->reversed : driven->tandem_reversed,
                               .steps_per_unit = driven->steps_per_unit,
                               .min = driven->min,
                               .max = driven->max,
                               .max_velocity = driven->max_velocity,
                               .max_acceleration = driven->max_acceleration,
                               .max_jerk = driven->max_jerk,
                               .homing = driven->homing,
                               .pitch_file = own->pitch_file,
                               .cross_file = own->cross_file };
  }
  return copy;
}

SwarfProfile *swarf_motors_dup_renamed_profile (const SwarfProfile *profile, const int places[SWARF_N_AXES]) {
  SwarfProfile *copy = swarf_profile_copy (profile);
  SwarfAxisProfile axes[SWARF_N_AXES];
  memcpy (axes, copy->axes, sizeof axes);
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    SwarfAxisProfile *moved = &copy->axes[places[axis]];
    int second = get_tandem_motor (&axes[axis]);
    *moved = axes[axis];
    moved->port = moved->tandem_port = 0;
    moved->tandem_motor = second >= 0 ? (places[second] + SWARF_N_AXES - SWARF_AXIS_A) % SWARF_N_AXES + 1 : 0;
    moved->cross_axis = moved->cross_axis > 0 ? places[moved->cross_axis - 1] + 1 : 0;
  }
  return copy;
}

typedef struct {
  double velocity, acceleration, jerk;
} Load;

/* A motor that follows the table c of an axis's position has the velocity c' v, the acceleration c' a + c'' v² and the
 * jerk c' j + 3 c'' v a + c''' v³ from it. */
static void add_load (Load *load, const SwarfCorrection *table, const SwarfAxisProfile *axis) {
  SwarfCorrectionBounds c = swarf_correction_get_bounds (table);
  double v = axis->max_velocity, a = axis->max_acceleration;
  double j = axis->max_jerk > 0.0 ? axis->max_jerk : a / SWARF_SHORTEST_RAMP_S;
  load->velocity += c.slope * v;
  load->acceleration += c.slope * a + c.bend * v * v;
  load->jerk += c.slope * j + 3.0 * c.bend * v * a + c.twist * v * v * v;
}

/* Playing a motion at the pace k scales every velocity by k, acceleration by k² and jerk by k³. */
static double get_pace (const SwarfAxisProfile *axis, const SwarfAxisProfile *cross_axis) {
  Load load = { axis->max_velocity, axis->max_acceleration, axis->max_jerk };
  add_load (&load, axis->pitch, axis);
  add_load (&load, axis->cross, cross_axis);
  double pace = fmin (axis->max_velocity / load.velocity, sqrt (axis->max_acceleration / load.acceleration));
  return axis->max_jerk > 0.0 ? fmin (pace, cbrt (axis->max_jerk / load.jerk)) : pace;
}

SwarfProfile *swarf_motors_dup_planning_profile (const SwarfProfile *profile) {
  double paces[SWARF_N_AXES] = { 1.0, 1.0, 1.0, 1.0, 1.0, 1.0 };
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    int other = swarf_motors_get_cross_axis (profile, axis);
    double pace = get_pace (&profile->axes[axis], &profile->axes[other]);
    paces[axis] = fmin (paces[axis], pace);
    paces[other] = fmin (paces[other], pace);
  }
  SwarfProfile *copy = swarf_profile_copy (profile);
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    copy->axes[axis].max_velocity *= paces[axis];
    copy->axes[axis].max_acceleration *= paces[axis] * paces[axis];
    copy->axes[axis].max_jerk *= paces[axis] * paces[axis] * paces[axis];
  }
  return copy;
}
