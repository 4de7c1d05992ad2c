/* swarf-devices.h: the table of cards, and the way from a SPEC such as "conqueror:/dev/ttyUSB0" to a device. */
#pragma once

#include "devices/ports/swarf-port.h"

/* The simulator comes first. NULL past the last. */
const SwarfCard *swarf_devices_get_card (guint index);
/* The card that the port's USB ids stand for, or NULL. */
const SwarfCard *swarf_devices_find_owner (const SwarfPort *port);
/* Splits "sim" or "CARD:PORT". *port points into `spec`, or is NULL. Fails with SWARF_ERROR_USAGE. */
const SwarfCard *swarf_devices_parse_spec (const char *spec, const char **port, GError **error);
/* Fails only on a bad SPEC, or a profile that the card cannot drive. It does no I/O: the port is opened by the first
 * poll, on the worker thread, and a failure there is the device's fault. */
SwarfDevice *swarf_devices_create (const char *spec, SwarfProfile *profile, GError **error);
/* The emulator of the card with that id, with the profile's motors. Fails with SWARF_ERROR_USAGE. */
SwarfEmulator *swarf_devices_create_emulator (const char *id, const SwarfProfile *profile, GError **error);
