/* swarf-conqueror-card.h: the cards of Conqueror Design and Engineering. */
#pragma once

#include "devices/card/swarf-card.h"

extern const SwarfCard swarf_conqueror_card;
