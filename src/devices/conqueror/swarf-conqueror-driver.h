/* swarf-conqueror-driver.h: drives Conqueror Design's cards. docs/cards/conqueror.md says what it assumes of them. */
#pragma once

#include "core/machine/swarf-device.h"
#include "devices/transport/swarf-transport.h"

/* Takes over the transport, even if it fails: with SWARF_ERROR_USAGE, for a machine that the card cannot drive. */
SwarfDevice *swarf_conqueror_driver_new (SwarfTransport *transport, const SwarfProfile *profile, GError **error);
