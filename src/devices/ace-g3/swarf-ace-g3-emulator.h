/* swarf-ace-g3-emulator.h: an ACE-G3 as its manual describes it, but for G2 and G3. It shares no code with the driver.
 */
#pragma once

#include "devices/emulator/swarf-emulator.h"

#define SWARF_ACE_G3_MAX_MOTIONS 64

/* What the manual leaves open, and what the mechanics may do. Tests may change these at any time. */
typedef struct {
  guint n_motions;           /* The depth of the motion queue, from 1. */
  gboolean idles_when_empty; /* A buffer that has run empty needs M401 again. */
  gboolean truncates;        /* A coordinate is not rounded to a step. */
  guint n_decimals;          /* Of the numbers in replies. */
  double clock_factor;       /* How fast its clock runs. */
  guint stalled_motors;      /* A bit for each that ignores its pulses. */
} SwarfAceG3Traits;

SwarfEmulator *swarf_ace_g3_emulator_new (const SwarfProfile *profile);
SwarfAceG3Traits *swarf_ace_g3_emulator_get_traits (SwarfEmulator *emulator);
/* Lends what M301 to M310 are at power-up. */
double *swarf_ace_g3_emulator_get_flash (SwarfEmulator *emulator, int code);
