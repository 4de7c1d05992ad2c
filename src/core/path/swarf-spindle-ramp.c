#include "core/path/swarf-spindle-ramp.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "core/profile/swarf-spindle-speed.h"

static double get_signed_rpm (const SwarfSpindleRamp *self, SwarfSpindle spindle) {
  spindle.rpm = swarf_spindle_fit_rpm (self->profile, spindle.rpm);
  return swarf_spindle_get_signed_rpm (spindle);
}

static gboolean warn_if_out_of_range (SwarfSpindleRamp *self, const SwarfOp *op, GError **error) {
  double rpm = swarf_spindle_fit_rpm (self->profile, op->spindle.rpm);
  gboolean is_too_fast = op->spindle.rpm > rpm;
  gboolean *has_warned = is_too_fast ? &self->has_warned_of_top : &self->has_warned_of_lowest;
  if (*has_warned || op->spindle.direction == SWARF_SPINDLE_OFF || op->spindle.rpm == rpm)
    return TRUE;
  *has_warned = TRUE;
  g_autofree char *text = g_strdup_printf (
      is_too_fast ? _ ("The spindle cannot reach %s rpm, and will turn at its top speed of %s")
                  : _ ("The spindle cannot go as low as %s rpm, and will turn at its lowest speed of %s"),
      swarf_number_short (op->spindle.rpm, 1).text, swarf_number_short (rpm, 1).text);
  SwarfOp warning = { SWARF_OP_MESSAGE, op->place, op->block, .text = text, .severity = SWARF_SEVERITY_WARNING };
  return swarf_sink_push (self->next, &warning, error);
}

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfSpindleRamp *self = (SwarfSpindleRamp *)sink;
  if (op->kind != SWARF_OP_SPINDLE)
    return swarf_sink_push (self->next, op, error);
  if (!warn_if_out_of_range (self, op, error) || !swarf_sink_push (self->next, op, error))
    return FALSE;
  double ramp_s = swarf_spindle_get_ramp_s (self->profile, get_signed_rpm (self, self->spindle),
                                            get_signed_rpm (self, op->spindle));
  self->spindle = op->spindle;
  SwarfOp wait = { SWARF_OP_DWELL, op->place, op->block, .dwell = { ramp_s, TRUE } };
  return wait.dwell.time_s == 0.0 || op->spindle_is_trimmed || swarf_sink_push (self->next, &wait, error);
}

void swarf_spindle_ramp_init (SwarfSpindleRamp *self, const SwarfProfile *profile, SwarfSpindle spindle,
                              SwarfSink *next) {
  *self = (SwarfSpindleRamp){ { push }, next, profile, spindle };
}
