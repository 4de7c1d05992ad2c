/* swarf-signal-map.h: puts the spindle, the coolant, the drives and the beam on the numbered outputs that a profile
 * names. A device's own outputs for them go on working beside those. */
#pragma once

#include "core/machine/swarf-device.h"

/* The device as programs and the operator find it: it can do what is mapped, and those outputs are no longer free.
 * It loses what is mapped to an output that it lacks. Applying it again changes nothing. */
SwarfDeviceInfo swarf_signal_map_extend (const SwarfSignalMap *self, const SwarfDeviceInfo *device);

/* The rest take the device's own info. */
/* A bit for each output that the map names and the device lacks. */
guint64 swarf_signal_map_get_missing (const SwarfSignalMap *self, const SwarfDeviceInfo *device);
/* What the device is to be sent. */
SwarfSwitches swarf_signal_map_get_switches (const SwarfSignalMap *self, const SwarfDeviceInfo *device,
                                             SwarfSwitches switches, const SwarfOutputs *outputs);
SwarfOutputs swarf_signal_map_get_outputs (const SwarfSignalMap *self, const SwarfDeviceInfo *device,
                                           SwarfOutputs outputs);
