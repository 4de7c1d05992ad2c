/* swarf-outputs-bar.h: the overrides, the spindle and the coolant. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-status.h"

#define SWARF_TYPE_OUTPUTS_BAR (swarf_outputs_bar_get_type ())
G_DECLARE_FINAL_TYPE (SwarfOutputsBar, swarf_outputs_bar, SWARF, OUTPUTS_BAR, AdwBin)

void swarf_outputs_bar_show_status (SwarfOutputsBar *self, const SwarfStatus *status);
/* The spindle speed as the operator has typed it. */
const char *swarf_outputs_bar_get_rpm_text (SwarfOutputsBar *self);
