/* swarf-signal-map.h: puts the spindle, the coolant, the drives and the beam on the numbered outputs that a profile
 * names. A device's own outputs for them go on working beside those. */
#pragma once

#include "core/machine/swarf-device.h"

/* The device as programs and the operator find it: it can do what is mapped, and no wired output is free.
 * It loses what is mapped to an output that it lacks. Applying it again changes nothing. */
SwarfDeviceInfo swarf_signal_map_extend (const SwarfProfile *profile, const SwarfDeviceInfo *device);

/* The rest take the device's own info. */
/* A bit for each numbered output that it has. */
guint64 swarf_signal_map_get_free_pins (const SwarfDeviceInfo *device);
/* A bit for each output that the profile names and the device lacks. */
guint64 swarf_signal_map_get_missing (const SwarfProfile *profile, const SwarfDeviceInfo *device);
/* What the device is to be sent. */
SwarfSwitches swarf_signal_map_get_switches (const SwarfSignalMap *self, const SwarfDeviceInfo *device,
                                             SwarfSwitches switches, const SwarfOutputs *outputs);
SwarfOutputs swarf_signal_map_get_outputs (const SwarfSignalMap *self, const SwarfDeviceInfo *device,
                                           SwarfOutputs outputs);
