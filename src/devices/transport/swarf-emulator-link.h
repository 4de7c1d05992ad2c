/* swarf-emulator-link.h: joins a driver to an emulator in the same process, so that both run in simulated time. */
#pragma once

#include "devices/emulator/swarf-emulator.h"
#include "devices/transport/swarf-transport.h"

/* Each receive advances the emulator to its time. Borrows the emulator, which must outlive the transport. */
SwarfTransport *swarf_emulator_link_new (SwarfEmulator *emulator);
