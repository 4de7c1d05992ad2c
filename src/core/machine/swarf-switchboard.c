#include "core/machine/swarf-switchboard.h"

static void note_clearing (SwarfSwitchboard *self) {
  self->mapped = (SwarfSwitches){ 0 };
  self->is_cleared = TRUE;
  self->has_dropped_drives = self->map.outputs[SWARF_MAPPED_DRIVES].level == SWARF_PIN_HIGH;
}

void swarf_switchboard_init (SwarfSwitchboard *self, SwarfDevice *device, const SwarfSignalMap *map) {
  *self = (SwarfSwitchboard){ device, .map = *map };
  note_clearing (self);
}

static void send_mapped (SwarfSwitchboard *self) {
  SwarfSwitches mapped = swarf_signal_map_get_switches (&self->map, &self->device->info, self->sent, &self->outputs);
  mapped.digital |= self->own.digital & swarf_signal_map_get_free_pins (&self->device->info);
  for (int i = 0; i < SWARF_N_ANALOG; i++)
    if (self->own.analog[i] != 0.0 && (self->device->info.missing_pins.analog_out >> i & 1) == 0)
      mapped.analog[i] = self->own.analog[i];
  if (swarf_switches_equal (&mapped, &self->mapped))
    return;
  self->mapped = mapped;
  self->device->class->send_switches (self->device, &mapped);
}

void swarf_switchboard_follow_device (SwarfSwitchboard *self, gboolean was_ready) {
  const SwarfDeviceStatus *status = &self->device->status;
  if (!was_ready)
    note_clearing (self);
  if (!self->is_cleared || status->link != SWARF_LINK_READY || !status->at_rest)
    return;
  self->is_cleared = FALSE;
  send_mapped (self);
}

void swarf_switchboard_send_outputs (SwarfSwitchboard *self, const SwarfOutputs *outputs) {
  SwarfOutputs own = swarf_signal_map_get_outputs (&self->map, &self->device->info, *outputs);
  self->outputs = *outputs;
  send_mapped (self);
  self->device->class->set_outputs (self->device, &own);
}

void swarf_switchboard_send_own (SwarfSwitchboard *self, const SwarfSwitches *own) {
  if (swarf_switches_equal (own, &self->own))
    return;
  self->own = *own;
  if (!self->is_cleared && (self->device->info.abilities & SWARF_CAN_SWITCH_OUTPUTS) != 0)
    send_mapped (self);
}

static void clear_marked (SwarfSwitches *switches, const SwarfSwitches *marks) {
  switches->digital &= ~marks->digital;
  switches->beam = switches->beam && !marks->beam;
  for (int i = 0; i < SWARF_N_ANALOG; i++)
    if (marks->analog[i] != 0.0)
      switches->analog[i] = 0.0;
}

static void send_changes (SwarfSwitchboard *self) {
  SwarfSwitches switches = self->wanted;
  if (!self->is_moving)
    clear_marked (&switches, &self->beams);
  if (swarf_switches_equal (&switches, &self->sent))
    return;
  self->sent = switches;
  send_mapped (self);
}

/* A mark, once set, stays until the output is switched at rest: it must outlast a change that is still to come. */
void swarf_switchboard_switch (SwarfSwitchboard *self, const SwarfSwitching *switching, guint64 block) {
  SwarfSignal signal = switching->signal;
  gboolean is_beam = signal.kind == SWARF_SIGNAL_BEAM || signal.kind == SWARF_SIGNAL_BEAM_OUT;
  swarf_switches_set (&self->next, signal, switching->value);
  swarf_switches_set (&self->tied, signal, switching->with_motion);
  if (is_beam || !switching->with_motion)
    swarf_switches_set (&self->beams, signal, is_beam);
  if (switching->with_motion) {
    self->next_block = block;
    self->has_next = TRUE;
  } else {
    swarf_switches_set (&self->wanted, signal, switching->value);
    send_changes (self);
  }
}

void swarf_switchboard_move (SwarfSwitchboard *self, guint64 block) {
  gboolean is_due = self->has_next && block >= self->next_block;
  if (is_due) {
    self->wanted = self->next;
    self->has_next = FALSE;
  }
  if (is_due || !self->is_moving) {
    self->is_moving = TRUE;
    send_changes (self);
  }
}

void swarf_switchboard_rest (SwarfSwitchboard *self) {
  if (!self->is_moving)
    return;
  self->is_moving = FALSE;
  send_changes (self);
}

void swarf_switchboard_keep_only (SwarfSwitchboard *self, guint64 digital) {
  self->wanted = (SwarfSwitches){ self->wanted.digital & digital, .drives_are_off = self->wanted.drives_are_off };
  swarf_switchboard_switch_off (self, FALSE);
}

void swarf_switchboard_switch_off (SwarfSwitchboard *self, gboolean all) {
  if (all)
    self->wanted = (SwarfSwitches){ .drives_are_off = self->wanted.drives_are_off };
  clear_marked (&self->wanted, &self->tied);
  self->next = self->wanted;
  self->has_next = FALSE;
  send_changes (self);
}
