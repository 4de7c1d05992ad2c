/* A run waits for a printer's nozzle: the extruder never turns while that is cold. */
#include "core/machine/swarf-run-private.h"

static gboolean extrudes (const SwarfRun *self, const SwarfOp *op) {
  return op != NULL && swarf_op_extrudes (op, self->job.profile);
}

static gboolean is_cold (const SwarfRun *self) {
  return !swarf_heat_may_extrude (&self->status->heat, self->job.profile);
}

static gboolean has_drained (const SwarfRun *self) {
  return self->last_feed == SWARF_FEED_EMPTY && self->marks.length == 0;
}

/* A restart skips the waits of the lines before it, and a cold nozzle must not come down on the print. */
gboolean swarf_run_admits (SwarfRun *self, const SwarfOp *op) {
  const SwarfHeat *heat = &self->status->heat;
  if (op->kind != SWARF_OP_MOVE || !swarf_printer_is_used (self->job.profile))
    return TRUE;
  if (self->job.restart.line != 0 && !self->has_warmed) {
    self->has_warmed = has_drained (self) && swarf_heat_has_warmed (heat, self->job.profile, SWARF_HEAT_BED, FALSE) &&
                       swarf_heat_has_warmed (heat, self->job.profile, SWARF_HEAT_NOZZLE, FALSE);
    if (!self->has_warmed)
      return FALSE;
  }
  if (!extrudes (self, op))
    return TRUE;
  if (is_cold (self))
    return FALSE;
  self->extruding_block = op->block;
  return TRUE;
}

gboolean swarf_run_watch_nozzle (SwarfRun *self) {
  if (!swarf_printer_is_used (self->job.profile) || !is_cold (self) || self->status->is_stopping ||
      self->is_breaking_off)
    return FALSE;
  gboolean is_planned = self->extruding_block != 0 && self->extruding_block >= self->block && !has_drained (self);
  gboolean is_next = has_drained (self) && extrudes (self, swarf_tape_peek (&self->tape));
  gboolean will_warm =
      self->status->heat.heaters[SWARF_HEAT_NOZZLE].target_c >= self->job.profile->printer.least_extrusion_c;
  if ((is_planned || is_next) && !will_warm && !self->is_held) {
    g_autoptr (GError) error = NULL;
    swarf_heat_refuse_cold (self->job.profile, &error);
    SwarfPlace place = is_next ? swarf_tape_peek (&self->tape)->place : self->place;
    g_queue_push_tail (self->messages, swarf_diagnostic_new (SWARF_SEVERITY_ERROR, place, error->message));
    /* A print can be saved by heating and resuming. */
    if (self->job.is_mdi)
      swarf_run_break_off (self);
    else
      swarf_run_set_hold (self, TRUE);
  }
  return is_planned;
}
