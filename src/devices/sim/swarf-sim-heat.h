/* swarf-sim-heat.h: the simulator's nozzle and bed. Each is one mass that loses heat to the room, with a sensor that
 * lags behind it. A plain value; all zeros is at the room's temperature. */
#pragma once

#include "devices/sim/swarf-workshop.h"

#define SWARF_SIM_ROOM_C 20.0

typedef struct {
  double body_k[SWARF_N_HEATERS], sensor_k[SWARF_N_HEATERS]; /* Above the room. */
  gint64 at_us;
} SwarfSimHeat;

/* With the outputs as they have been since the last call. Adds the sensors' readings to the inputs. */
void swarf_sim_heat_advance (SwarfSimHeat *self, const SwarfProfile *profile, const SwarfWorkshop *workshop,
                             const SwarfSwitches *switches, gint64 now_us, SwarfInputs *inputs);
