/* swarf-dro.h: the digital readout: a row for each axis in use. Its action "dro.touch-off", of an axis letter,
 * opens the popover for touching that axis off. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-status.h"

#define SWARF_TYPE_DRO (swarf_dro_get_type ())
G_DECLARE_FINAL_TYPE (SwarfDro, swarf_dro, SWARF, DRO, AdwBin)

void swarf_dro_show_status (SwarfDro *self, const SwarfStatus *status);
