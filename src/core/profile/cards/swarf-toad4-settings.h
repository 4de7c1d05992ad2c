/* swarf-toad4-settings.h: the part of a profile that only a TOAD4 uses. */
#pragma once

#include <glib.h>

/* Of the TOAD5. Other boards have four. */
#define SWARF_TOAD4_MAX_MOTORS 5

typedef enum {
  SWARF_TOAD4_FIRMWARE_AUTO,
  SWARF_TOAD4_FIRMWARE_SERIAL, /* 1.5 */
  SWARF_TOAD4_FIRMWARE_HID,    /* 2.0 */
} SwarfToad4Firmware;

typedef enum {
  SWARF_TOAD4_CURRENT_HIGH,
  SWARF_TOAD4_CURRENT_LOW,
  SWARF_TOAD4_CURRENT_AUTO_HOLD,
  SWARF_TOAD4_CURRENT_AUTO_OFF,
} SwarfToad4Current;

typedef enum {
  SWARF_TOAD4_INPUT_NONE,
  SWARF_TOAD4_INPUT_HOME, /* Of the first motor. Those of the others follow. */
  SWARF_TOAD4_INPUT_PROBE = SWARF_TOAD4_INPUT_HOME + SWARF_TOAD4_MAX_MOTORS,
} SwarfToad4Input;

typedef struct {
  SwarfToad4Firmware firmware;
  SwarfToad4Current current[SWARF_TOAD4_MAX_MOTORS];
  int probe_level; /* SwarfSwitchLevel */
  gboolean home_is_limit;
  SwarfToad4Input estop_input;
  gboolean estop_is_high;
  double spindle_min_rpm;
  gboolean has_torch;
} SwarfToad4Settings;
