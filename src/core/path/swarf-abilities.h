/* swarf-abilities.h: what a job may need of a device, beyond axes. */
#pragma once

typedef enum {
  SWARF_CAN_SPINDLE = 1 << 0,
  SWARF_CAN_REVERSE_SPINDLE = 1 << 1,
  SWARF_CAN_FLOOD = 1 << 2,
  SWARF_CAN_MIST = 1 << 3,
  SWARF_CAN_SYNC_SPINDLE = 1 << 4,
  SWARF_CAN_HOME = 1 << 5,
  SWARF_CAN_SWITCH_OUTPUTS = 1 << 6, /* The numbered ones, digital and analogue. */
  SWARF_CAN_READ_INPUTS = 1 << 7,
  SWARF_CAN_FIRE_BEAM = 1 << 8,
  SWARF_CAN_SWITCH_DRIVES = 1 << 9,
  SWARF_CAN_SET_ACCELERATION = 1 << 10,
  SWARF_CAN_PROBE = 1 << 11,
  SWARF_CAN_READ_HOME_SWITCHES = 1 << 12,
  SWARF_CAN_READ_HANDWHEEL = 1 << 13,
  SWARF_CAN_TRIM_SPINDLE = 1 << 16,  /* Changes its speed while the axes move. */
  SWARF_CAN_SENSE_SPINDLE = 1 << 17, /* Reports the pulses of the profile's sensor. Only a timed device can. */
  SWARF_CAN_STEP_SPINDLE = 1 << 18,  /* On the output that the profile names. */
  /* For the profile's heaters and fan. No driver has these: swarf_signal_map_extend () finds them. */
  SWARF_CAN_SENSE_HEAT = 1 << 27,
  SWARF_CAN_SWITCH_HEAT = 1 << 28,
  SWARF_CAN_PACE_HEAT = 1 << 29, /* Its outputs follow within moments, whatever the axes do. */
} SwarfAbilities;
