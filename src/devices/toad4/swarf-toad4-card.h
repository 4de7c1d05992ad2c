/* swarf-toad4-card.h: SpareTimeLabs' TOAD4, TOAD4+ and TOAD5. */
#pragma once

#include "devices/card/swarf-card.h"

extern const SwarfCard swarf_toad4_card;
