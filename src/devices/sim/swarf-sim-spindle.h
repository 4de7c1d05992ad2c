/* swarf-sim-spindle.h: the simulator's spindle, with its inertia, its drift and its sensor. All zeros stands still. */
#pragma once

#include "core/machine/swarf-device.h"
#include "devices/sim/swarf-workshop.h"

typedef struct {
  double rpm, turns; /* As they truly are. Clockwise is positive. */
  SwarfSpindlePulse pulse;

  /* Private. */
  double driven_rpm; /* Before the drift. */
  gint64 count, now_us;
} SwarfSimSpindle;

/* `order` is what the device was told, which has been through the PWM table. */
void swarf_sim_spindle_advance (SwarfSimSpindle *self, const SwarfProfile *profile, const SwarfWorkshop *workshop,
                                SwarfSpindle order, gint64 now_us);
/* A stepper stops dead; any other spindle runs down. */
void swarf_sim_spindle_abort (SwarfSimSpindle *self, const SwarfProfile *profile);
/* What a stepper spindle has been sent. */
gint64 swarf_sim_spindle_count_steps (const SwarfSimSpindle *self, const SwarfProfile *profile);
SwarfAbilities swarf_sim_spindle_get_abilities (const SwarfProfile *profile);
