#include "core/path/swarf-spindle-ramp.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-number.h"

/* From -1 to 1. */
static double get_share_of_top_speed (const SwarfSpindleRamp *self, SwarfSpindle spindle) {
  static const double signs[] = { [SWARF_SPINDLE_CLOCKWISE] = 1.0, [SWARF_SPINDLE_ANTICLOCKWISE] = -1.0 };
  return signs[spindle.direction] * MIN (spindle.rpm / self->profile->spindle_max_rpm, 1.0);
}

static gboolean warn_if_too_fast (SwarfSpindleRamp *self, const SwarfOp *op, GError **error) {
  double max_rpm = self->profile->spindle_max_rpm;
  if (self->has_warned || op->spindle.direction == SWARF_SPINDLE_OFF || op->spindle.rpm <= max_rpm)
    return TRUE;
  self->has_warned = TRUE;
  g_autofree char *text =
      g_strdup_printf (_ ("The spindle cannot reach %s rpm, and will turn at its top speed of %s"),
                       swarf_number_short (op->spindle.rpm, 1).text, swarf_number_short (max_rpm, 1).text);
  SwarfOp warning = { SWARF_OP_MESSAGE, op->place, op->block, .text = text, .severity = SWARF_SEVERITY_WARNING };
  return swarf_sink_push (self->next, &warning, error);
}

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfSpindleRamp *self = (SwarfSpindleRamp *)sink;
  if (op->kind != SWARF_OP_SPINDLE)
    return swarf_sink_push (self->next, op, error);
  if (!warn_if_too_fast (self, op, error) || !swarf_sink_push (self->next, op, error))
    return FALSE;
  double change = get_share_of_top_speed (self, op->spindle) - get_share_of_top_speed (self, self->spindle);
  self->spindle = op->spindle;
  SwarfOp wait = { SWARF_OP_DWELL, op->place, op->block,
                   .dwell = { fabs (change) * self->profile->spindle_ramp_s, TRUE } };
  return wait.dwell.time_s == 0.0 || op->spindle_is_trimmed || swarf_sink_push (self->next, &wait, error);
}

void swarf_spindle_ramp_init (SwarfSpindleRamp *self, const SwarfProfile *profile, SwarfSpindle spindle,
                              SwarfSink *next) {
  *self = (SwarfSpindleRamp){ { push }, next, profile, spindle };
}
