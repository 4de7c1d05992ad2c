/* swarf-conqueror-emulator.h: a Conqueror card, by the strictest reading of its manual. It shares no code with the
 * codec or the driver, so that it does not share their mistakes. */
#pragma once

#include "devices/emulator/swarf-emulator.h"

/* What the manual leaves open, or says differs from card to card. */
typedef struct {
  guint queue_length; /* Moves that wait in queued mode, beside the line in the buffer. At first 1, the least. */
  gboolean is_big_endian;
  guint n_wide_bytes; /* Of the reply to Ctrl-P: 26 or 59, or 0 on a card with four axes. */
  guint override_percent;
  guint first_relay;
  gboolean limits_trip_high;
  gboolean lacks_binary, lacks_echo, lacks_homing, lacks_spindle_sync, lacks_memory;
} SwarfConquerorFirmware;

/* Just switched on, with its motors at step 0. It is the model that the profile names, with the profile's steps, speeds
 * and accelerations, and with no more axes and options than the profile needs. */
SwarfEmulator *swarf_conqueror_emulator_new (const SwarfProfile *profile);
/* For a test to change. */
SwarfConquerorFirmware *swarf_conqueror_emulator_get_firmware (SwarfEmulator *emulator);
