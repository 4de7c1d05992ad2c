/* swarf-presets.h: cautious settings for common kinds of machine, to start a new profile from. */
#pragma once

#include "core/profile/swarf-profile.h"

typedef struct {
  const char *label, *help; /* Marked with N_(). */
  const char *text;
} SwarfPreset;

#define SWARF_N_PRESETS 6
extern const SwarfPreset swarf_presets[SWARF_N_PRESETS];

/* Named after the preset, and on the simulator. */
SwarfProfile *swarf_preset_dup_profile (const SwarfPreset *self);
