/* swarf-state-sign.h: the machine's state and whether it is real, in words, shape and colour. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-status.h"

#define SWARF_TYPE_STATE_SIGN (swarf_state_sign_get_type ())
G_DECLARE_FINAL_TYPE (SwarfStateSign, swarf_state_sign, SWARF, STATE_SIGN, AdwBin)

void swarf_state_sign_show_status (SwarfStateSign *self, const SwarfStatus *status);
