/* swarf-conqueror-settings.h: the part of a profile that only a Conqueror card uses. */
#pragma once

#include <glib.h>

#define SWARF_CONQUEROR_N_KEY_CODES 15 /* The sixteenth means that no key is down. */

typedef enum {
  SWARF_CONQUEROR_STANDARD,
  SWARF_CONQUEROR_M100,
  SWARF_CONQUEROR_M401,
  SWARF_CONQUEROR_M401_MM,
} SwarfConquerorModel;

typedef enum {
  SWARF_CONQUEROR_ORDER_UNKNOWN,
  SWARF_CONQUEROR_BIG_ENDIAN,
  SWARF_CONQUEROR_LITTLE_ENDIAN,
} SwarfConquerorOrder;

typedef struct {
  SwarfConquerorModel model;
  gboolean checks_echo, uses_binary;
  SwarfConquerorOrder byte_order;
  gboolean has_encoders, has_spindle_sync, limits_trip_high;
  int first_relay;
  char *jog_keys;
} SwarfConquerorSettings;

/* Reads `jog_keys` into a SWARF_KEY_ bit, or 0, for each key code. Fails with SWARF_ERROR_USAGE. */
gboolean swarf_conqueror_settings_read_keys (const SwarfConquerorSettings *self,
                                             guint keys[SWARF_CONQUEROR_N_KEY_CODES], GError **error);
