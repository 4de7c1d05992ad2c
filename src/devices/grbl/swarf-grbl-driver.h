/* swarf-grbl-driver.h: drives a board that runs Grbl 1.1, grblHAL or FluidNC. */
#pragma once

#include "core/machine/swarf-device.h"
#include "devices/transport/swarf-transport.h"

/* As SwarfCard's `new_driver`. */
SwarfDevice *swarf_grbl_driver_new (SwarfTransport *transport, const SwarfProfile *profile, GError **error);
