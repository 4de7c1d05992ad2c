#include "core/path/swarf-guard.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/path/swarf-tool-area.h"
#include "core/profile/swarf-display.h"
#include "core/profile/swarf-printer.h"

/* A move to the very edge must survive the rounding of offsets and inches. */
#define TRAVEL_SLACK 1e-6

static const struct {
  SwarfAbilities ability;
  const char *refusal;
} refusals[] = {
  { SWARF_CAN_SENSE_HEAT, N_ ("This device lacks the analogue inputs of the printer’s temperature sensors") },
  { SWARF_CAN_SWITCH_HEAT, N_ ("This device lacks the outputs of the printer’s heaters and fan") },
  { SWARF_CAN_PACE_HEAT, N_ ("This device switches its outputs only between moves, so it cannot control a heater") },
  { SWARF_CAN_SPINDLE, N_ ("This device cannot switch a spindle") },
  { SWARF_CAN_REVERSE_SPINDLE, N_ ("This device cannot turn the spindle backwards (M4)") },
  { SWARF_CAN_SYNC_SPINDLE, N_ ("This device cannot keep a move in step with the spindle, as a thread needs") },
  { SWARF_CAN_FLOOD, N_ ("This device has no output for flood coolant (M8)") },
  { SWARF_CAN_MIST, N_ ("This device has no output for mist coolant (M7)") },
  { SWARF_CAN_PROBE, N_ ("This device has no probe") },
  { SWARF_CAN_HOME, N_ ("This device has no home switches that Swarf can use. Home the machine by hand") },
  { SWARF_CAN_READ_HOME_SWITCHES, N_ ("This device does not report its home switches") },
  { SWARF_CAN_SWITCH_OUTPUTS, N_ ("This device has no numbered outputs") },
  { SWARF_CAN_READ_INPUTS, N_ ("This device has no numbered inputs") },
  { SWARF_CAN_FIRE_BEAM, N_ ("This device cannot switch a laser in motion (M10, M11)") },
  { SWARF_CAN_SWITCH_DRIVES, N_ ("This device cannot switch its drives off (M81)") },
  { SWARF_CAN_SET_ACCELERATION, N_ ("This device makes its own ramps, so a program cannot set their acceleration") },
};

static const SwarfAbilities signal_needs[] = {
  [SWARF_SIGNAL_DIGITAL_OUT] = SWARF_CAN_SWITCH_OUTPUTS,
  [SWARF_SIGNAL_ANALOG_OUT] = SWARF_CAN_SWITCH_OUTPUTS,
  [SWARF_SIGNAL_BEAM] = SWARF_CAN_FIRE_BEAM,
  [SWARF_SIGNAL_BEAM_OUT] = SWARF_CAN_FIRE_BEAM,
  [SWARF_SIGNAL_DIGITAL_IN] = SWARF_CAN_READ_INPUTS,
  [SWARF_SIGNAL_ANALOG_IN] = SWARF_CAN_READ_INPUTS,
  [SWARF_SIGNAL_HOME_SWITCH] = SWARF_CAN_READ_HOME_SWITCHES,
  [SWARF_SIGNAL_PROBE] = SWARF_CAN_PROBE,
};

/* Drives that cannot be switched are always on. */
static SwarfAbilities get_switching_needs (const SwarfSwitching *switching) {
  if (switching->signal.kind == SWARF_SIGNAL_HEAT)
    return switching->value != 0.0 ? SWARF_CAN_SENSE_HEAT | SWARF_CAN_SWITCH_HEAT | SWARF_CAN_PACE_HEAT : 0;
  if (switching->signal.kind == SWARF_SIGNAL_DRIVES)
    return switching->value == 0.0 ? SWARF_CAN_SWITCH_DRIVES : 0;
  return signal_needs[switching->signal.kind];
}

static SwarfAbilities get_restraint_needs (const SwarfRestraints *restraints) {
  return (restraints->home_is_estop ? SWARF_CAN_READ_HOME_SWITCHES : 0) |
         (swarf_point_equal (&restraints->acceleration, &(SwarfPoint){ 0 }) ? 0 : SWARF_CAN_SET_ACCELERATION);
}

static SwarfAbilities get_needs (const SwarfOp *op) {
  if (op->kind == SWARF_OP_MOVE)
    return (op->move.seek != SWARF_SEEK_NOTHING ? SWARF_CAN_PROBE : 0) |
           (op->move.pitch_mm > 0.0 ? SWARF_CAN_SYNC_SPINDLE : 0);
  if (op->kind == SWARF_OP_SPINDLE && op->spindle.direction != SWARF_SPINDLE_OFF)
    return SWARF_CAN_SPINDLE | (op->spindle.direction == SWARF_SPINDLE_ANTICLOCKWISE ? SWARF_CAN_REVERSE_SPINDLE : 0);
  if (op->kind == SWARF_OP_COOLANT)
    return (op->coolant.flood ? SWARF_CAN_FLOOD : 0) | (op->coolant.mist ? SWARF_CAN_MIST : 0);
  if (op->kind == SWARF_OP_SWITCH)
    return get_switching_needs (&op->switching);
  if (op->kind == SWARF_OP_QUESTION && op->question->kind == SWARF_QUESTION_PROBE)
    return SWARF_CAN_PROBE;
  if (op->kind == SWARF_OP_QUESTION && op->question->kind == SWARF_QUESTION_SIGNAL)
    return signal_needs[op->question->signal.kind];
  if (op->kind == SWARF_OP_STATE)
    return get_restraint_needs (&op->modes.restraints);
  return op->kind == SWARF_OP_HOME ? SWARF_CAN_HOME : 0;
}

gboolean swarf_guard_check_abilities (const SwarfOp *op, SwarfAbilities missing, GError **error) {
  SwarfAbilities lacking = get_needs (op) & missing;
  for (gsize i = 0; lacking != 0 && i < G_N_ELEMENTS (refusals); i++)
    if (lacking & refusals[i].ability)
      return swarf_fail (error, SWARF_ERROR_PROGRAM, "%s", _ (refusals[i].refusal));
  return TRUE;
}

static gboolean check_pin (const SwarfOp *op, const SwarfPins *missing, GError **error) {
  SwarfSignal signal;
  if (op->kind == SWARF_OP_SWITCH)
    signal = op->switching.signal;
  else if (op->kind == SWARF_OP_QUESTION && op->question->kind == SWARF_QUESTION_SIGNAL)
    signal = op->question->signal;
  else
    return TRUE;
  guint64 pin = G_GUINT64_CONSTANT (1) << signal.number % SWARF_N_DIGITAL;
  if ((signal.kind == SWARF_SIGNAL_DIGITAL_OUT || signal.kind == SWARF_SIGNAL_BEAM_OUT) && (missing->digital_out & pin))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("This device has no free output %u"), signal.number);
  if (signal.kind == SWARF_SIGNAL_DIGITAL_IN && (missing->digital_in & pin))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("This device has no input %u"), signal.number);
  if (signal.kind == SWARF_SIGNAL_ANALOG_OUT && (missing->analog_out & pin))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("This device has no analogue output %u"), signal.number);
  if (signal.kind == SWARF_SIGNAL_ANALOG_IN && (missing->analog_in & pin))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("This device has no analogue input %u"), signal.number);
  return TRUE;
}

static gboolean refuse_travel (const SwarfProfile *profile, int axis, double reached, double limit, GError **error) {
  return swarf_fail (error, SWARF_ERROR_PROGRAM,
                     _ ("The move takes %c to machine position %s, past the end of its travel at %s"),
                     SWARF_AXIS_LETTERS[axis], swarf_display_quote (profile, axis, reached, 4, SWARF_QUOTE_BARE).text,
                     swarf_display_quote (profile, axis, limit, 4, SWARF_QUOTE_BARE).text);
}

gboolean swarf_guard_check_travel (const SwarfMove *move, const SwarfProfile *profile, GError **error) {
  SwarfPoint min = move->from;
  SwarfPoint max = move->from;
  swarf_move_extend_box (move, &min, &max);
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    const SwarfAxisProfile *limits = &profile->axes[axis];
    double start = move->from.axis[axis];
    if (!limits->enabled && !(max.axis[axis] - min.axis[axis] <= TRAVEL_SLACK))
      return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The move needs the %c axis, which this machine lacks"),
                         SWARF_AXIS_LETTERS[axis]);
    if (limits->enabled && limits->role == SWARF_ROLE_EXTRUDER && isfinite (move->to.axis[axis]))
      continue;
    /* Written so that NaN fails too. */
    if (!(min.axis[axis] >= MIN (limits->min, start) - TRAVEL_SLACK))
      return refuse_travel (profile, axis, min.axis[axis], limits->min, error);
    if (!(max.axis[axis] <= MAX (limits->max, start) + TRAVEL_SLACK))
      return refuse_travel (profile, axis, max.axis[axis], limits->max, error);
  }
  return TRUE;
}

gboolean swarf_guard_check_drives (gboolean are_off, GError **error) {
  return !are_off ||
         swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("Nothing can move while the drives are off. M80 switches them on"));
}

gboolean swarf_guard_check_clamp (gboolean is_clamped, guint axes, GError **error) {
  return !is_clamped || (axes >> SWARF_AXIS_A & 1) == 0 ||
         swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("A is clamped, so it cannot move. M27 releases it"));
}

/* A motor stands up to half a step from where it was sent, and going there again is no move. */
static gboolean check_clamp (SwarfGuard *self, const SwarfOp *op, GError **error) {
  if (op->kind != SWARF_OP_MOVE)
    return swarf_guard_check_clamp (TRUE, op->kind == SWARF_OP_HOME ? op->homed_axes : 0, error);
  if (isnan (self->clamped_deg))
    self->clamped_deg = op->move.from.axis[SWARF_AXIS_A];
  double turn_deg = fabs (op->move.to.axis[SWARF_AXIS_A] - self->clamped_deg);
  gboolean turns = turn_deg > 0.5 / self->profile->axes[SWARF_AXIS_A].steps_per_unit + TRAVEL_SLACK;
  return swarf_guard_check_clamp (TRUE, (guint)turns << SWARF_AXIS_A, error);
}

static gboolean check_move (const SwarfGuard *self, const SwarfMove *move, GError **error) {
  gboolean skips_travel = self->is_preview && self->restraints.skips_travel_check;
  return (skips_travel || swarf_guard_check_travel (move, self->profile, error)) &&
         (self->restraints.enters_tool_area || move->serves_tool || swarf_tool_area_check (self->profile, move, error));
}

/* The move may be wrong only because the probe's result was a guess. */
static gboolean refuse_move (const SwarfGuard *self, const GError *cause, GError **error) {
  if (!self->is_preview || self->probe_line == 0)
    return swarf_fail (error, cause->code, "%s", cause->message);
  return swarf_fail (error, cause->code,
                     _ ("%s. The check takes the probe of line %u to the end of its move: skip what needs the true "
                        "result while #5397 is 1"),
                     cause->message, self->probe_line);
}

/* A macro that runs before the position is trusted knows no travel for an axis until it has homed it. */
static gboolean check_doubt (SwarfGuard *self, const SwarfOp *op, GError **error) {
  if (op->kind == SWARF_OP_HOME)
    self->doubted_axes &= ~(op->homed_axes & swarf_profile_get_switched_axes (self->profile));
  if (op->kind == SWARF_OP_SPINDLE && op->spindle.direction != SWARF_SPINDLE_OFF)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("A macro cannot start the spindle until the machine is homed"));
  if (op->kind != SWARF_OP_MOVE)
    return TRUE;
  SwarfPoint min = op->move.from, max = op->move.from;
  swarf_move_extend_box (&op->move, &min, &max);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if ((self->doubted_axes >> axis & 1) && max.axis[axis] - min.axis[axis] > TRAVEL_SLACK)
      return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("A macro cannot move %c until that is homed"),
                         SWARF_AXIS_LETTERS[axis]);
  return TRUE;
}

/* Only a sensor can show that the nozzle is hot enough. */
static gboolean check_extrusion (const SwarfGuard *self, const SwarfOp *op, GError **error) {
  if (!swarf_op_extrudes (op, self->profile) || self->profile->printer.least_extrusion_c == 0.0)
    return TRUE;
  SwarfOp heating = { SWARF_OP_SWITCH, .switching = { { SWARF_SIGNAL_HEAT }, 1.0 } };
  return swarf_printer_check_value (self->profile, SWARF_HEAT_NOZZLE, 1.0, 0.0, SWARF_ERROR_PROGRAM, error) &&
         swarf_guard_check_abilities (&heating, self->missing, error);
}

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfGuard *self = (SwarfGuard *)sink;
  if (!swarf_guard_check_abilities (op, self->missing, error) || !check_pin (op, &self->missing_pins, error))
    return FALSE;
  if ((self->doubted_axes != 0 && !check_doubt (self, op, error)) ||
      (self->a_is_clamped && !check_clamp (self, op, error)))
    return FALSE;
  if (op->kind == SWARF_OP_MOVE) {
    g_autoptr (GError) cause = NULL;
    if (!swarf_guard_check_drives (self->drives_are_off, error) || !check_extrusion (self, op, error))
      return FALSE;
    if (!check_move (self, &op->move, &cause))
      return refuse_move (self, cause, error);
    if (op->move.seek != SWARF_SEEK_NOTHING)
      self->probe_line = op->place.line;
  } else if (op->kind == SWARF_OP_STATE) {
    self->restraints = op->modes.restraints;
    self->a_is_clamped = op->work->clamp.is_on;
    self->clamped_deg = self->a_is_clamped ? self->clamped_deg : NAN;
  } else if (op->kind == SWARF_OP_SWITCH && op->switching.signal.kind == SWARF_SIGNAL_DRIVES) {
    self->drives_are_off = op->switching.value == 0.0;
  }
  return swarf_sink_push (self->next, op, error);
}

void swarf_guard_init (SwarfGuard *self) {
  self->sink.push = push;
  self->clamped_deg = NAN;
}
