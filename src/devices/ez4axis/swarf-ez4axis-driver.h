/* swarf-ez4axis-driver.h: drives one or two AllMotion EZ4AXIS boards on a bus. */
#pragma once

#include "core/machine/swarf-device.h"
#include "devices/transport/swarf-transport.h"

/* As SwarfCard's new_driver (). */
SwarfDevice *swarf_ez4axis_driver_new (SwarfTransport *transport, const SwarfProfile *profile, GError **error);
