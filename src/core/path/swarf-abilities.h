/* swarf-abilities.h: what a job may need of a device, beyond axes. */
#pragma once

typedef enum {
  SWARF_CAN_SPINDLE = 1 << 0,
  SWARF_CAN_REVERSE_SPINDLE = 1 << 1,
  SWARF_CAN_FLOOD = 1 << 2,
  SWARF_CAN_MIST = 1 << 3,
  SWARF_CAN_SYNC_SPINDLE = 1 << 4,
  SWARF_CAN_TRIM_SPINDLE = 1 << 16, /* Changes its speed while the axes move. */
} SwarfAbilities;
