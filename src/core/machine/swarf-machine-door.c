/* The door. Opening it slows the rig and bars the spindle. The bar becomes a plain “off” once no job needs to remember
 * its speed that way, so closing the door starts nothing and speeds nothing up. */
#include <glib/gi18n-lib.h>

#include "core/machine/swarf-machine-private.h"

gboolean swarf_machine_door_slows (const SwarfMachine *self) {
  return self->status.profile->safety.door_rule == SWARF_DOOR_SLOWS &&
         self->rig->device->info.intake == SWARF_INTAKE_TIMED;
}

/* No plan has been made that could outlast a change of the limits. */
static gboolean has_no_plan (const SwarfMachine *self) {
  return self->run == NULL || (self->recess != NULL && swarf_recess_get_aside (self->recess) == NULL);
}

static void take_opening (SwarfMachine *self) {
  if (self->status.state == SWARF_STATE_RUNNING || self->status.outputs.spindle.direction != SWARF_SPINDLE_OFF)
    swarf_machine_post (self, SWARF_SEVERITY_WARNING, _ ("The door has opened. Nothing starts again when it closes"));
  self->press_is_live = FALSE;
  swarf_machine_disarm_handwheel (self);
  if (self->jog != NULL)
    swarf_jog_brake (self->jog);
}

/* A lift would be a move with the door open and the spindle stopped. */
static void hold (SwarfMachine *self) {
  swarf_machine_update_status (self);
  if (swarf_status_accepts (&self->status, SWARF_REQUEST_HOLD, NULL))
    swarf_machine_take (self, &(SwarfRequest){ SWARF_REQUEST_HOLD });
  self->wants_lift = FALSE;
}

static gboolean cuts_threads (const SwarfMachine *self) {
  if (self->run == NULL || self->status.state != SWARF_STATE_RUNNING || self->status.is_stopping)
    return FALSE;
  return swarf_run_has_threads (swarf_machine_get_active_run (self)) ||
         (self->status.aside != SWARF_ASIDE_TYPED && swarf_run_has_threads (self->run));
}

void swarf_machine_watch_door (SwarfMachine *self, gboolean is_open) {
  SwarfSafety *safety = &self->status.safety;
  SwarfRig *rig = self->rig;
  gboolean refuses = is_open && !swarf_machine_door_slows (self);
  if (is_open && !safety->door_is_open)
    take_opening (self);
  /* The macro of a reset starts with no request that could be refused. */
  if ((is_open && !safety->door_is_open) || (refuses && !has_no_plan (self)))
    swarf_rig_set_caution (rig, SWARF_CAUTION_BARRED, 0.0);
  if (rig->caution == SWARF_CAUTION_SLOW && cuts_threads (self)) {
    swarf_machine_post (self, SWARF_SEVERITY_ERROR, _ ("A job with threads cannot run slowly. Close the door"));
    swarf_rig_set_caution (rig, SWARF_CAUTION_BARRED, 0.0);
  }
  if (rig->caution == SWARF_CAUTION_BARRED)
    hold (self);
  gboolean needs_new_plan = rig->caution == SWARF_CAUTION_BARRED || (rig->caution == SWARF_CAUTION_SLOW && !is_open);
  if (needs_new_plan && self->run != NULL && self->recess == NULL && !self->is_parking && !self->wants_lift &&
      swarf_run_can_step_aside (self->run))
    swarf_machine_borrow (self);
  if (rig->caution == SWARF_CAUTION_BARRED && has_no_plan (self)) {
    swarf_rig_set_outputs (rig, (SwarfOutputs){ .coolant = rig->outputs.coolant });
    swarf_rig_set_caution (rig, SWARF_CAUTION_SLOW, 0.0);
  }
  if (rig->caution == SWARF_CAUTION_SLOW && !is_open && has_no_plan (self) && self->jog == NULL &&
      self->homer == NULL && rig->outputs.spindle.direction == SWARF_SPINDLE_OFF)
    swarf_rig_set_caution (rig, SWARF_CAUTION_NONE, 0.0);
  safety->door_is_open = is_open;
  safety->door_bars = refuses || (is_open && rig->caution == SWARF_CAUTION_BARRED);
}

void swarf_machine_pass_door (SwarfMachine *self, SwarfRequestKind kind) {
  if (self->status.safety.door_is_open || !(swarf_safety_is_start (kind) || kind == SWARF_REQUEST_SPINDLE))
    return;
  SwarfRun *run = swarf_machine_get_active_run (self);
  swarf_rig_set_caution (self->rig, SWARF_CAUTION_NONE, run != NULL ? swarf_run_get_spindle_wait_s (run) : 0.0);
}
