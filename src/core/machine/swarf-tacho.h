/* swarf-tacho.h: makes a speed and an angle of the pulses of a spindle's sensor. Angles are in turns. */
#pragma once

#include "core/machine/swarf-device.h"
#include "core/motion/swarf-stride.h"

#define SWARF_TACHO_N_PULSES 512

typedef struct {
  SwarfSensorSettings settings;
  gint64 now_us;
  double rpm;          /* Averaged. Below 0 if an encoder turns anticlockwise. */
  double most_rpm;     /* The same, but it only tends to 0: all that the wait for the next pulse proves. */
  gboolean is_overdue; /* The next pulse is well past its time. */

  /* Private: a ring of pulses, thinned out, whose newest is always the last that came. */
  SwarfSpindlePulse pulses[SWARF_TACHO_N_PULSES];
  guint64 n_pulses;
} SwarfTacho;

void swarf_tacho_poll (SwarfTacho *self, SwarfSpindlePulse pulse, gint64 now_us);
/* The spindle's angle, speed and acceleration at a moment a little ahead. Not averaged. */
SwarfMotion swarf_tacho_predict (const SwarfTacho *self, gint64 at_us);
