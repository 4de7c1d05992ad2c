/* swarf-home-row.h: whether one axis is homed, and the two ways to home it. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-status.h"

#define SWARF_TYPE_HOME_ROW (swarf_home_row_get_type ())
G_DECLARE_FINAL_TYPE (SwarfHomeRow, swarf_home_row, SWARF, HOME_ROW, GtkBox)

SwarfHomeRow *swarf_home_row_new (SwarfAxis axis);
void swarf_home_row_show_status (SwarfHomeRow *self, const SwarfStatus *status);
