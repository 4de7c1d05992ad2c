/* What has power: the machine as a whole, its drives and its numbered outputs; and the switches that cut it. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/machine/swarf-machine-private.h"
#include "core/path/swarf-guard.h"
#include "core/profile/swarf-motors.h"

/* A switch bounces as it opens. */
#define CLEAR_AFTER_US 100000

static gboolean can_switch_drives (const SwarfMachine *self) {
  return self->is_ready && (self->status.device.abilities & SWARF_CAN_SWITCH_DRIVES) != 0;
}

static void switch_drives (SwarfMachine *self, gboolean is_on) {
  swarf_switchboard_switch (&self->rig->switchboard, &(SwarfSwitching){ { SWARF_SIGNAL_DRIVES }, is_on }, 0);
  if (!is_on && !self->status.profile->holds_without_drives)
    swarf_status_lose_position (&self->status, SWARF_ALL_AXES);
}

gboolean swarf_machine_on_drives (SwarfMachine *self, SwarfRequest *request, GError **error) {
  SwarfOp op = { SWARF_OP_SWITCH, .switching = { { SWARF_SIGNAL_DRIVES }, request->is_on } };
  if (!swarf_guard_check_abilities (&op, ~self->status.device.abilities, error))
    return FALSE;
  if (!request->is_on && self->status.outputs.spindle.direction != SWARF_SPINDLE_OFF)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Stop the spindle first: with no drives, Z may drop"));
  if (can_switch_drives (self))
    switch_drives (self, request->is_on);
  return TRUE;
}

gboolean swarf_machine_on_switch_on (SwarfMachine *self, SwarfRequest *request, GError **error) {
  self->status.is_switched_off = FALSE;
  if (can_switch_drives (self))
    switch_drives (self, TRUE);
  return TRUE;
}

gboolean swarf_machine_on_switch_off (SwarfMachine *self, SwarfRequest *request, GError **error) {
  self->status.is_switched_off = TRUE;
  swarf_machine_take (self, &(SwarfRequest){ SWARF_REQUEST_STOP });
  return TRUE;
}

/* The drives must brake the axes first. A reset or a new connection switches them on, so this never ends. */
void swarf_machine_tick_power (SwarfMachine *self) {
  if (!self->status.is_switched_off || self->status.state != SWARF_STATE_OFF || !self->is_ready ||
      !swarf_rig_is_settled (self->rig))
    return;
  swarf_switchboard_switch_off (&self->rig->switchboard, TRUE);
  if (can_switch_drives (self) && !self->rig->switchboard.sent.drives_are_off)
    switch_drives (self, FALSE);
}

gboolean swarf_machine_on_output (SwarfMachine *self, SwarfRequest *request, GError **error) {
  guint number = request->output.number;
  SwarfOp op = { SWARF_OP_SWITCH, .switching = { { SWARF_SIGNAL_DIGITAL_OUT, number }, request->output.is_on } };
  if (!swarf_guard_check_abilities (&op, ~self->status.device.abilities, error))
    return FALSE;
  if (number >= SWARF_N_DIGITAL || (self->status.device.missing_pins.digital_out >> number & 1))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("This device has no free output %u"), number);
  if (self->rig->switchboard.beams.digital >> number & 1)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Output %u fires the laser, so only a program may switch it"),
                       number);
  swarf_machine_borrow (self);
  swarf_switchboard_switch (&self->rig->switchboard, &op.switching, 0);
  return TRUE;
}

/* An axis that stands on its switch after the reset must be able to leave it, so only a switch that closes counts. */
char *swarf_machine_watch_switches (SwarfMachine *self) {
  SwarfSwitchWatch *watch = &self->switch_watch;
  const SwarfRig *rig = self->rig;
  if (!rig->profile->home_is_estop)
    return NULL;
  gboolean is_no_fault = !self->is_ready || rig->device->is_homing || rig->switchboard.sent.drives_are_off;
  char *cause = NULL;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++) {
    guint bit = 1U << motor;
    if (swarf_rig_get_tripped_motors (rig) & bit) {
      if (!is_no_fault && !(watch->excused_motors & bit) && cause == NULL)
        cause = g_strdup_printf (_ ("%c has run into its home switch. Reset, jog away from it, and home the machine"),
                                 SWARF_AXIS_LETTERS[swarf_motors_get_axis (self->status.profile, motor)]);
      watch->excused_motors |= bit;
      watch->closed_us[motor] = self->now_us;
    } else if (self->is_ready && self->now_us - watch->closed_us[motor] >= CLEAR_AFTER_US) {
      watch->excused_motors &= ~bit;
    }
  }
  return cause;
}
