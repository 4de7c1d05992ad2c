/* swarf-switchboard.h: decides when the outputs that a program switches get to the device. One that is tied to motion
 * waits for the next move of a job, and a beam burns only while that motion lasts. */
#pragma once

#include "core/machine/swarf-signal-map.h"

typedef struct {
  SwarfDevice *device;
  SwarfSwitches sent;
  SwarfSwitches wanted; /* While the axes move. */
  SwarfSwitches next;   /* From the first move of `next_block` on. */
  guint64 next_block;
  gboolean is_moving, has_next;
  SwarfSwitches tied;  /* Not 0 for each output that was last switched with motion. */
  SwarfSwitches beams; /* The same for each that fires a laser. */

  SwarfSignalMap map;
  SwarfOutputs outputs;
  SwarfSwitches own;           /* See swarf-attendants.h. */
  SwarfSwitches mapped;        /* `sent`, `outputs` and `own` as the device has them. */
  gboolean is_cleared;         /* The device has put every output low, which may not be what the map means by off. */
  gboolean has_dropped_drives; /* By that. The machine clears this. */
} SwarfSwitchboard;

/* Borrows the device. Also forgets all, for a device that has switched everything off itself. */
void swarf_switchboard_init (SwarfSwitchboard *self, SwarfDevice *device, const SwarfSignalMap *map);
/* After each poll. A device that was not ready before it has put every output low. */
void swarf_switchboard_follow_device (SwarfSwitchboard *self, gboolean was_ready);
/* Sends the spindle and the coolant, to the device's own outputs and those of the map. */
void swarf_switchboard_send_outputs (SwarfSwitchboard *self, const SwarfOutputs *outputs);

/* Levels, which are added to those of the program. A device acts on them once it has made the moves that it holds. */
void swarf_switchboard_send_own (SwarfSwitchboard *self, const SwarfSwitches *own);

/* These three are called in step with what is sent to the device, which carries them out in that order. */
void swarf_switchboard_switch (SwarfSwitchboard *self, const SwarfSwitching *switching, guint64 block);
/* Before each sample or move of a job. */
void swarf_switchboard_move (SwarfSwitchboard *self, guint64 block);
/* After the last one before a rest. */
void swarf_switchboard_rest (SwarfSwitchboard *self);

/* Switches off those that are tied to motion or, with `all`, every output. The drives stay as they are. */
void swarf_switchboard_switch_off (SwarfSwitchboard *self, gboolean all);
/* As with `all`, but those digital outputs, a bit for each, stay as they are too. */
void swarf_switchboard_keep_only (SwarfSwitchboard *self, guint64 digital);
