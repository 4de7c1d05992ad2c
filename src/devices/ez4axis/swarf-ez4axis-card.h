/* swarf-ez4axis-card.h: AllMotion's EZ4AXIS stepper controller. */
#pragma once

#include "devices/card/swarf-card.h"

extern const SwarfCard swarf_ez4axis_card;
