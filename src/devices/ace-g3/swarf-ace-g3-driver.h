/* swarf-ace-g3-driver.h: drives an ACE-G3 as a timed device. */
#pragma once

#include "core/machine/swarf-device.h"
#include "devices/transport/swarf-transport.h"

/* As SwarfCard's new_driver. */
SwarfDevice *swarf_ace_g3_driver_new (SwarfTransport *transport, const SwarfProfile *profile, GError **error);
