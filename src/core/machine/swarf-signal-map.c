#include "core/machine/swarf-signal-map.h"

#include "core/profile/swarf-printer.h"
#include "core/profile/swarf-wiring.h"

static const SwarfAbilities abilities[SWARF_N_MAPPED] = {
  [SWARF_MAPPED_SPINDLE] = SWARF_CAN_SPINDLE,      [SWARF_MAPPED_REVERSE] = SWARF_CAN_REVERSE_SPINDLE,
  [SWARF_MAPPED_FLOOD] = SWARF_CAN_FLOOD,          [SWARF_MAPPED_MIST] = SWARF_CAN_MIST,
  [SWARF_MAPPED_DRIVES] = SWARF_CAN_SWITCH_DRIVES, [SWARF_MAPPED_BEAM] = SWARF_CAN_FIRE_BEAM,
};

guint64 swarf_signal_map_get_free_pins (const SwarfDeviceInfo *device) {
  return device->abilities & SWARF_CAN_SWITCH_OUTPUTS ? ~device->missing_pins.digital_out : 0;
}

static SwarfAbilities find_heat_abilities (const SwarfProfile *profile, const SwarfDeviceInfo *device) {
  guint64 inputs = device->abilities & SWARF_CAN_READ_INPUTS ? ~device->missing_pins.analog_in : 0;
  guint64 outputs = device->abilities & SWARF_CAN_SWITCH_OUTPUTS ? ~device->missing_pins.analog_out : 0;
  gboolean can_switch = (swarf_printer_get_analog_outputs (profile) & ~outputs) == 0 &&
                        (swarf_printer_get_digital_outputs (profile) & ~swarf_signal_map_get_free_pins (device)) == 0;
  return ((swarf_printer_get_analog_inputs (profile) & ~inputs) == 0 ? SWARF_CAN_SENSE_HEAT : 0) |
         (can_switch ? SWARF_CAN_SWITCH_HEAT : 0) | (device->intake == SWARF_INTAKE_TIMED ? SWARF_CAN_PACE_HEAT : 0);
}

SwarfDeviceInfo swarf_signal_map_extend (const SwarfProfile *profile, const SwarfDeviceInfo *device) {
  SwarfDeviceInfo info = *device;
  for (int i = 0; i < SWARF_N_MAPPED && !device->is_mapped; i++) {
    guint64 pin = swarf_wired_pin_get_bit (profile->signal_map.outputs[i]);
    if (pin & swarf_signal_map_get_free_pins (device))
      info.abilities |= abilities[i];
    else if (pin != 0)
      info.abilities &= ~abilities[i];
  }
  info.missing_pins.digital_out |= swarf_wiring_get_outputs (profile);
  if (!device->is_mapped && swarf_printer_is_used (profile))
    info.abilities |= find_heat_abilities (profile, device);
  info.missing_pins.analog_out |= swarf_printer_get_analog_outputs (profile);
  info.is_mapped = TRUE;
  return info;
}

guint64 swarf_signal_map_get_missing (const SwarfProfile *profile, const SwarfDeviceInfo *device) {
  return swarf_wiring_get_outputs (profile) & ~swarf_signal_map_get_free_pins (device);
}

static gboolean is_only_mapped (const SwarfSignalMap *self, const SwarfDeviceInfo *device, SwarfMapped signal) {
  return self->outputs[signal].level != SWARF_PIN_NONE && (device->abilities & abilities[signal]) == 0;
}

SwarfSwitches swarf_signal_map_get_switches (const SwarfSignalMap *self, const SwarfDeviceInfo *device,
                                             SwarfSwitches switches, const SwarfOutputs *outputs) {
  const gboolean is_on[SWARF_N_MAPPED] = {
    [SWARF_MAPPED_SPINDLE] = outputs->spindle.direction != SWARF_SPINDLE_OFF,
    [SWARF_MAPPED_REVERSE] = outputs->spindle.direction == SWARF_SPINDLE_ANTICLOCKWISE,
    [SWARF_MAPPED_FLOOD] = outputs->coolant.flood,
    [SWARF_MAPPED_MIST] = outputs->coolant.mist,
    [SWARF_MAPPED_DRIVES] = !switches.drives_are_off,
    [SWARF_MAPPED_BEAM] = switches.beam,
  };
  for (int i = 0; i < SWARF_N_MAPPED; i++)
    switches.digital |=
        swarf_wired_pin_get_level (self->outputs[i], is_on[i]) & swarf_signal_map_get_free_pins (device);
  switches.drives_are_off = switches.drives_are_off && !is_only_mapped (self, device, SWARF_MAPPED_DRIVES);
  switches.beam = switches.beam && !is_only_mapped (self, device, SWARF_MAPPED_BEAM);
  return switches;
}

SwarfOutputs swarf_signal_map_get_outputs (const SwarfSignalMap *self, const SwarfDeviceInfo *device,
                                           SwarfOutputs outputs) {
  if (is_only_mapped (self, device, SWARF_MAPPED_SPINDLE))
    outputs.spindle = (SwarfSpindle){ 0 };
  if (is_only_mapped (self, device, SWARF_MAPPED_REVERSE) && outputs.spindle.direction != SWARF_SPINDLE_OFF)
    outputs.spindle.direction = SWARF_SPINDLE_CLOCKWISE;
  outputs.coolant.flood = outputs.coolant.flood && !is_only_mapped (self, device, SWARF_MAPPED_FLOOD);
  outputs.coolant.mist = outputs.coolant.mist && !is_only_mapped (self, device, SWARF_MAPPED_MIST);
  return outputs;
}
