#include "devices/ez4axis/swarf-ez4axis-layout.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/profile/swarf-motors.h"

#define MODE_LIMITS 2U
#define MODE_CORRECTION 8U
#define MODE_OVERLOAD_REPORT 16U

/* The home switch shares its input with the lower limit, so it is a limit too unless jobs may pass over it. */
static SwarfEz4axisEnds find_limits (const SwarfAxisProfile *axis) {
  const SwarfHoming *homing = &axis->homing;
  gboolean is_passed = homing->goes_up ? homing->position + homing->pull_off <= axis->max
                                       : homing->position - homing->pull_off >= axis->min;
  return SWARF_EZ4AXIS_UPPER | (homing->level != SWARF_SWITCH_NONE && is_passed ? 0 : SWARF_EZ4AXIS_LOWER);
}

static SwarfEz4axisMotor make_motor (const SwarfEz4axisSettings *settings, const SwarfAxisProfile *axis, guint index) {
  SwarfEz4axisMotor motor = { .steps_per_unit = axis->steps_per_unit, .microsteps_per_step = 1.0 };
  if (index < SWARF_EZ4AXIS_N_ENCODERS && settings->encoders[index].mode != SWARF_EZ4AXIS_NO_ENCODER) {
    motor.encoder = settings->encoders[index];
    motor.microsteps_per_step = round (motor.encoder.microsteps_per_count * 1000.0) / 1000.0;
  }
  motor.has_home = axis->homing.level != SWARF_SWITCH_NONE;
  motor.sign = motor.has_home && axis->homing.goes_up != axis->reversed ? -1 : 1;
  motor.level = motor.has_home ? axis->homing.level : (SwarfSwitchLevel)settings->limit_level;
  motor.limits = settings->limit_level != SWARF_SWITCH_NONE ? find_limits (axis) : 0;
  motor.brakes_at_limits = settings->card_brakes_at_limits && (motor.limits & SWARF_EZ4AXIS_LOWER);

  /* With an encoder, V is in its counts, but L stays in microsteps. */
  double top_v = fmin (axis->max_velocity * axis->steps_per_unit, SWARF_EZ4AXIS_MAX_V / motor.microsteps_per_step);
  double top_l = axis->max_acceleration * axis->steps_per_unit * motor.microsteps_per_step / SWARF_EZ4AXIS_L_UNIT;
  motor.max_v = (gint64)fmax (top_v + 1e-6, 1.0);
  motor.max_l = (gint64)fmin (top_l, SWARF_EZ4AXIS_MAX_L);
  return motor;
}

void swarf_ez4axis_layout_init (SwarfEz4axisLayout *self, const SwarfProfile *profile) {
  const SwarfEz4axisSettings *settings = &profile->ez4axis;
  *self = (SwarfEz4axisLayout){
    .settings = *settings,
    .n_boards = settings->has_second_board ? 2 : 1,
    .boards = { settings->address, settings->second_address },
    .tolerance_mm = profile->path_tolerance_mm / 4.0,
  };
  g_autoptr (SwarfProfile) motors = swarf_motors_dup_card_profile (profile);
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    if (!motors->axes[i].enabled)
      continue;
    self->motors[i] = make_motor (settings, &motors->axes[i], i);
    self->n_boards = MAX (self->n_boards, swarf_ez4axis_get_board (i) + 1);
  }
}

static gboolean check_motor (const SwarfEz4axisLayout *self, const SwarfProfile *profile, guint index, GError **error) {
  const SwarfEz4axisMotor *motor = &self->motors[index];
  int axis = swarf_motors_get_axis (profile, (int)index);
  if (axis < 0)
    return TRUE;
  char letter = SWARF_AXIS_LETTERS[axis];
  gboolean has_encoder = motor->encoder.mode != SWARF_EZ4AXIS_NO_ENCODER;
  if (swarf_ez4axis_get_board ((guint)axis) != swarf_ez4axis_get_board (index))
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("Two EZ4AXIS boards cannot keep the two motors of %c in step. Put both on one board"),
                       letter);
  if (motor->max_l < 1)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("The acceleration of %c is below the 1526 microsteps/s² that are the EZ4AXIS card’s least"),
                       letter);
  if (has_encoder && motor->sign < 0)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("With an encoder, the EZ4AXIS card homes %c only towards its motor’s low counts. Swap the "
                          "wires of one winding and the encoder’s A and B, and change “reversed”"),
                       letter);
  if (index < SWARF_EZ4AXIS_N_ENCODERS && self->settings.encoders[index].index_counts > 0 &&
      !(has_encoder && motor->has_home))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("To home to an index, %c needs an encoder and a home switch"),
                       letter);
  return TRUE;
}

static const char *find_wiring_fault (const SwarfEz4axisLayout *self) {
  const SwarfEz4axisSettings *settings = &self->settings;
  int last_output = MAX (settings->spindle_output, settings->coolant_output);
  if (self->n_boards > 1 && settings->address == settings->second_address)
    return _ ("The two EZ4AXIS boards need different addresses");
  if (self->n_boards > 1 && settings->framing == SWARF_EZ4AXIS_DT)
    return _ ("Two EZ4AXIS boards need OEM framing: in DT, a damaged address would start the wrong one");
  if (self->n_boards == 1 &&
      (last_output > SWARF_EZ4AXIS_BOARD_OUTPUTS || settings->estop_input > SWARF_EZ4AXIS_N_INPUTS))
    return _ ("One EZ4AXIS board has two outputs and four inputs. For more, switch “second-board” on");
  if (last_output > 0 && settings->spindle_output == settings->coolant_output)
    return _ ("The spindle and the coolant need different outputs of the EZ4AXIS card");
  return NULL;
}

gboolean swarf_ez4axis_layout_check (const SwarfEz4axisLayout *self, const SwarfProfile *profile, GError **error) {
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    if (!check_motor (self, profile, i, error))
      return FALSE;
  const char *fault = find_wiring_fault (self);
  return fault == NULL || swarf_fail (error, SWARF_ERROR_USAGE, "%s", fault);
}

gboolean swarf_ez4axis_layout_has_bank (const SwarfEz4axisLayout *self) {
  return swarf_ez4axis_encode_bank (self->boards[0]) == swarf_ez4axis_encode_bank (self->boards[1]);
}

guint swarf_ez4axis_motor_get_modes (const SwarfEz4axisMotor *self) {
  return (self->brakes_at_limits ? MODE_LIMITS : 0) |
         (self->encoder.mode == SWARF_EZ4AXIS_ENCODER_CORRECTS ? MODE_CORRECTION : 0) |
         (self->encoder.mode == SWARF_EZ4AXIS_ENCODER_REPORTS ? MODE_OVERLOAD_REPORT : 0);
}
