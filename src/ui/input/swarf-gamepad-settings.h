/* swarf-gamepad-settings.h: how gamepads and joysticks jog: the group [gamepad] of keys.ini. */
#pragma once

#include "core/profile/swarf-stored-file.h"
#include "ui/input/swarf-pad-controls.h"
#include "ui/jog/swarf-jog-layout.h"

#define SWARF_MIN_DEAD_ZONE 0.05
#define SWARF_MAX_DEAD_ZONE 0.6
#define SWARF_MAX_SILENCE_S 60.0

typedef struct {
  guint code; /* Or SWARF_PAD_NONE. */
  gboolean is_inverted;
} SwarfStickChoice;

typedef struct {
  gboolean is_on;
  double dead_zone;    /* Of a stick's way from the middle to its stop. */
  guint enable_button; /* Or SWARF_PAD_NONE. */
  double silence_s;    /* A gamepad that says nothing for this long may be out of reach. 0: no limit. */
  SwarfStickChoice sticks[SWARF_N_WAYS];
} SwarfGamepadSettings;

SwarfGamepadSettings swarf_gamepad_settings_get_defaults (void);
gboolean swarf_gamepad_settings_read (SwarfGamepadSettings *self, const SwarfStoredFile *file, GError **error);
void swarf_gamepad_settings_write (const SwarfGamepadSettings *self, GKeyFile *keys);
gboolean swarf_gamepad_settings_has_key (const char *group, const char *key);
/* Takes the stick from any other way, as one stick moves one axis. */
void swarf_gamepad_settings_choose_stick (SwarfGamepadSettings *self, SwarfJogWay way, SwarfStickChoice choice);
