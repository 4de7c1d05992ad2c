/* swarf-grbl-emulator.h: plays a board with the firmware that the profile names. It is strict about what a host sends,
 * and shares no code with the driver. */
#pragma once

#include "devices/emulator/swarf-emulator.h"

SwarfEmulator *swarf_grbl_emulator_new (const SwarfProfile *profile);
