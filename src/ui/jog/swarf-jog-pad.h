/* swarf-jog-pad.h: buttons that jog for as long as they are pressed, and the choice of step and speed.
 * It uses the actions of swarf-jog-actions.h. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-status.h"

#define SWARF_TYPE_JOG_PAD (swarf_jog_pad_get_type ())
G_DECLARE_FINAL_TYPE (SwarfJogPad, swarf_jog_pad, SWARF, JOG_PAD, AdwBin)

#define SWARF_N_JOG_STEPS 5
/* Those that it has buttons for, rising from 0, in the units on show. */
const double *swarf_jog_pad_get_steps (gboolean in_inches);

typedef struct {
  double share; /* Of each axis's top speed, unless it crawls. */
  gboolean crawls;
  SwarfPoint speeds; /* What that comes to now. */
  double step;
  int selected_axis; /* Or -1. */
  gboolean keys_jog, is_shifted;
} SwarfJogPadView;

void swarf_jog_pad_show (SwarfJogPad *self, const SwarfStatus *status, const SwarfJogPadView *view);
