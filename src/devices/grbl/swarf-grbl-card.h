/* swarf-grbl-card.h: boards that run Grbl 1.1, grblHAL or FluidNC. */
#pragma once

#include "devices/card/swarf-card.h"

extern const SwarfCard swarf_grbl_card;
