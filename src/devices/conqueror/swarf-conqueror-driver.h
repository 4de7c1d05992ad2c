/* swarf-conqueror-driver.h: drives those of Conqueror Design's cards that take millimetres, on up to four axes.
 * docs/cards/conqueror.md says what it assumes of them. */
#pragma once

#include "core/machine/swarf-device.h"
#include "devices/transport/swarf-transport.h"

/* Takes over the transport, even if it fails: with SWARF_ERROR_USAGE, for a machine that the card cannot drive. */
SwarfDevice *swarf_conqueror_driver_new (SwarfTransport *transport, const SwarfProfile *profile, GError **error);
