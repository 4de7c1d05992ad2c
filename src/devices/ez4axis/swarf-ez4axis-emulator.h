/* swarf-ez4axis-emulator.h: plays a bus with one or two EZ4AXIS boards, as their user guide describes them. It shares
 * no code with the driver. */
#pragma once

#include "devices/emulator/swarf-emulator.h"

typedef struct {
  const char *identity;      /* The reply to &. */
  gboolean shows_only_run;   /* $ shows a string only once it has run. */
  gboolean adds_trailer;     /* Each reply is followed by FF, and in OEM framing by CR and LF too. */
  guint jammed_motors;       /* A bit for each that takes its steps and does not turn. */
  guint boards_deaf_to_bank; /* A bit for each. */
} SwarfEz4axisQuirks;

SwarfEmulator *swarf_ez4axis_emulator_new (const SwarfProfile *profile);
/* For the owner to change. */
SwarfEz4axisQuirks *swarf_ez4axis_emulator_get_quirks (SwarfEmulator *emulator);
/* Turns a motor behind the card's back. */
void swarf_ez4axis_emulator_slip (SwarfEmulator *emulator, guint motor, gint64 n_steps);
