/* swarf-grbl-settings.h: the part of a profile that only a Grbl board uses. */
#pragma once

#include <glib.h>

typedef enum {
  SWARF_GRBL_CLASSIC,
  SWARF_GRBL_HAL,
  SWARF_GRBL_FLUIDNC,
} SwarfGrblFirmware;

/* What lets a laser burn during a feed move. */
typedef enum {
  SWARF_GRBL_LASER_NONE,
  SWARF_GRBL_LASER_BY_SPINDLE,
  SWARF_GRBL_LASER_BY_BEAM,
} SwarfGrblLaser;

typedef struct {
  int baud;
  double reply_timeout_s;
  SwarfGrblLaser laser;
  gboolean has_buttons;
  SwarfGrblFirmware firmware;
  double junction_deviation_mm;
} SwarfGrblSettings;
