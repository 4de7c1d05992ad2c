/* swarf-heat.h: the heaters and the fan of a printer at one moment, with their recent past. A plain value; all zeros is
 * all off. swarf-machine-heat.c keeps it going. */
#pragma once

#include "core/machine/swarf-heater.h"
#include "core/profile/swarf-printer.h"

#define SWARF_HEAT_N_SAMPLES 300
#define SWARF_HEAT_SAMPLE_S 1.0

/* In tenths of a degree, as each snapshot copies them all. 0 where there is none. */
typedef struct {
  gint16 measured[SWARF_N_HEATERS], target[SWARF_N_HEATERS];
} SwarfHeatSample;

typedef struct {
  SwarfHeater heaters[SWARF_N_HEATERS];
  double fan_percent;
  double nozzle_limit_c; /* Of M143; 0 for none. */
  const char *fault;     /* Static and translated: why all is cut off, until a reset. */
  gboolean is_hot;       /* The nozzle has come to its target, and has been hot enough to extrude ever since. */
  guint n_samples;       /* So far. Sample n is at n % SWARF_HEAT_N_SAMPLES. */
  SwarfHeatSample samples[SWARF_HEAT_N_SAMPLES];
} SwarfHeat;

void swarf_heat_set (SwarfHeat *self, SwarfHeatItem item, double value);
/* The heaters and the fan. */
void swarf_heat_switch_off (SwarfHeat *self);
/* Whether a wait for a heater is over: at once if it has no target. */
gboolean swarf_heat_has_warmed (const SwarfHeat *self, const SwarfProfile *profile, SwarfHeatItem heater,
                                gboolean must_cool);
gboolean swarf_heat_may_extrude (const SwarfHeat *self, const SwarfProfile *profile);
/* Fails with the reason why the extruder must stand. */
gboolean swarf_heat_refuse_cold (const SwarfProfile *profile, GError **error);
