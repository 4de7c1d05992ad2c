/* swarf-switchboard.h: decides when the outputs that a program switches get to the device. One that is tied to motion
 * waits for the next move of a job, and a beam burns only while that motion lasts. */
#pragma once

#include "core/machine/swarf-device.h"

typedef struct {
  SwarfDevice *device;
  SwarfSwitches sent;
  SwarfSwitches wanted; /* While the axes move. */
  SwarfSwitches next;   /* From the first move of `next_block` on. */
  guint64 next_block;
  gboolean is_moving, has_next;
  SwarfSwitches tied;  /* Not 0 for each output that was last switched with motion. */
  SwarfSwitches beams; /* The same for each that fires a laser. */
} SwarfSwitchboard;

/* Borrows the device. Also forgets all, for a device that has switched everything off itself. */
void swarf_switchboard_init (SwarfSwitchboard *self, SwarfDevice *device);

/* These three are called in step with what is sent to the device, which carries them out in that order. */
void swarf_switchboard_switch (SwarfSwitchboard *self, const SwarfSwitching *switching, guint64 block);
/* Before each sample or move of a job. */
void swarf_switchboard_move (SwarfSwitchboard *self, guint64 block);
/* After the last one before a rest. */
void swarf_switchboard_rest (SwarfSwitchboard *self);

/* Switches off those that are tied to motion or, with `all`, every output. The drives stay as they are. */
void swarf_switchboard_switch_off (SwarfSwitchboard *self, gboolean all);
