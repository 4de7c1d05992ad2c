#include "core/path/swarf-guard.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"

/* A move to the very edge must survive the rounding of offsets and inches. */
#define TRAVEL_SLACK 1e-6

static const struct {
  SwarfAbilities ability;
  const char *refusal;
} refusals[] = {
  { SWARF_CAN_SPINDLE, N_ ("This device cannot switch a spindle") },
  { SWARF_CAN_REVERSE_SPINDLE, N_ ("This device cannot turn the spindle backwards (M4)") },
  { SWARF_CAN_SYNC_SPINDLE, N_ ("This device cannot keep a move in step with the spindle, as a thread needs") },
  { SWARF_CAN_FLOOD, N_ ("This device has no output for flood coolant (M8)") },
  { SWARF_CAN_MIST, N_ ("This device has no output for mist coolant (M7)") },
};

static SwarfAbilities get_needs (const SwarfOp *op) {
  if (op->kind == SWARF_OP_SPINDLE && op->spindle.direction != SWARF_SPINDLE_OFF)
    return SWARF_CAN_SPINDLE | (op->spindle.direction == SWARF_SPINDLE_ANTICLOCKWISE ? SWARF_CAN_REVERSE_SPINDLE : 0);
  if (op->kind == SWARF_OP_MOVE && op->move.pitch_mm > 0.0)
    return SWARF_CAN_SYNC_SPINDLE;
  if (op->kind == SWARF_OP_COOLANT)
    return (op->coolant.flood ? SWARF_CAN_FLOOD : 0) | (op->coolant.mist ? SWARF_CAN_MIST : 0);
  return 0;
}

gboolean swarf_guard_check_abilities (const SwarfOp *op, SwarfAbilities missing, GError **error) {
  SwarfAbilities lacking = get_needs (op) & missing;
  for (gsize i = 0; lacking != 0 && i < G_N_ELEMENTS (refusals); i++)
    if (lacking & refusals[i].ability)
      return swarf_fail (error, SWARF_ERROR_PROGRAM, "%s", _ (refusals[i].refusal));
  return TRUE;
}

static gboolean refuse_travel (int axis, double reached, double limit, GError **error) {
  return swarf_fail (
      error, SWARF_ERROR_PROGRAM, _ ("The move takes %c to machine position %s, past the end of its travel at %s"),
      SWARF_AXIS_LETTERS[axis], swarf_number_short (reached, 4).text, swarf_number_short (limit, 4).text);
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
    /* Written so that NaN fails too. */
    if (!(min.axis[axis] >= MIN (limits->min, start) - TRAVEL_SLACK))
      return refuse_travel (axis, min.axis[axis], limits->min, error);
    if (!(max.axis[axis] <= MAX (limits->max, start) + TRAVEL_SLACK))
      return refuse_travel (axis, max.axis[axis], limits->max, error);
  }
  return TRUE;
}

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfGuard *self = (SwarfGuard *)sink;
  if (op->kind == SWARF_OP_MOVE && !swarf_guard_check_travel (&op->move, self->profile, error))
    return FALSE;
  return swarf_guard_check_abilities (op, self->missing, error) && swarf_sink_push (self->next, op, error);
}

void swarf_guard_init (SwarfGuard *self, const SwarfProfile *profile, SwarfAbilities missing, SwarfSink *next) {
  *self = (SwarfGuard){ { push }, next, profile, missing };
}
