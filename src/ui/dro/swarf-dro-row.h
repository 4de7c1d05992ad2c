/* swarf-dro-row.h: one axis of the readout, with its ways to set the work position. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-status.h"

#define SWARF_TYPE_DRO_ROW (swarf_dro_row_get_type ())
G_DECLARE_FINAL_TYPE (SwarfDroRow, swarf_dro_row, SWARF, DRO_ROW, AdwBin)

SwarfDroRow *swarf_dro_row_new (SwarfAxis axis);
void swarf_dro_row_show_status (SwarfDroRow *self, const SwarfStatus *status);
