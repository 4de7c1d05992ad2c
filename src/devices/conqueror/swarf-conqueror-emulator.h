/* swarf-conqueror-emulator.h: a Conqueror card with four axes that takes millimetres, by the strictest reading of its
 * manual. It shares no code with the codec or the driver, so that it does not share their mistakes. */
#pragma once

#include "devices/emulator/swarf-emulator.h"

/* Just switched on, with its motors at step 0. It has the profile's steps, speeds and accelerations, and limit switches
 * 1 mm beyond the travel. */
SwarfEmulator *swarf_conqueror_emulator_new (const SwarfProfile *profile);
/* How many moves wait in queued mode, beside the line in the buffer. It starts at 1, the least that any card has. */
void swarf_conqueror_emulator_set_queue_length (SwarfEmulator *emulator, guint n_moves);
