/* swarf-hand-settings.h: the controls on the machine itself, as parts of a profile. */
#pragma once

#include <glib.h>

typedef struct {
  int counts_per_turn;
  double turn_distance; /* At ×1, in mm or degrees. */
  gboolean reversed;
  double speed_factor, acceleration_factor;
  int first_velocity_gear; /* Counts the multipliers from the finest. */
} SwarfHandwheelSettings;

typedef enum {
  SWARF_BUTTON_NONE,
  SWARF_BUTTON_RUN,
  SWARF_BUTTON_HOLD,
  SWARF_BUTTON_STOP,
} SwarfButton;

/* The level of an input while its switch is tripped. */
typedef enum {
  SWARF_SWITCH_NONE,
  SWARF_SWITCH_LOW,
  SWARF_SWITCH_HIGH,
} SwarfSwitchLevel;

typedef struct {
  SwarfSwitchLevel level;
  int number;
} SwarfButtonInput;

#define SWARF_N_PANEL_BUTTONS 2

typedef struct {
  SwarfButtonInput run, pause;
  SwarfButton buttons[SWARF_N_PANEL_BUTTONS]; /* What the card's function keys do. */
  double jog_speed_factor;
} SwarfPanelSettings;
