/* swarf-patched-device.h: puts the profile's motors on the card's outputs, for every card alike. A driver or an
 * emulator gets a profile in which the axis on its first output is X, and so never learns of ports. */
#pragma once

#include "devices/card/swarf-card.h"

/* As the card's `new_driver`. If no motor has moved, it is the driver itself. */
SwarfDevice *swarf_card_create_device (const SwarfCard *card, SwarfTransport *transport, const SwarfProfile *profile,
                                       GError **error);
/* As its `new_emulator`. */
SwarfEmulator *swarf_card_create_emulator (const SwarfCard *card, const SwarfProfile *profile);
