/* swarf-wording.h: how a machine stands, in the operator's words. Each returns new plain text. */
#pragma once

#include "core/machine/swarf-status.h"

/* "X12.500 Z-2.000", or "X0.4921″ Z-0.0787″". Both masks have a bit for each axis. */
char *swarf_word_point (const SwarfPoint *point, guint axes, guint inch_axes);
char *swarf_word_spindle (SwarfSpindle spindle);
char *swarf_word_coolant (SwarfCoolant coolant);
/* The one in the spindle, with its description. */
char *swarf_word_tool (const SwarfWorkState *work);
/* "G54 G92 G43 Z12.000" */
char *swarf_word_offsets (const SwarfWorkState *work, guint inch_axes);
/* The modes in force, as G-code: "T2 F600 S12000  G17 G21 G90 G94 G64 G54 G49". */
char *swarf_word_modes (const SwarfStatus *status);
