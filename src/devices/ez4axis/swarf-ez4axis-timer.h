/* swarf-ez4axis-timer.h: the time that the card's ramps and the dialogue on its bus take. */
#pragma once

#include "core/motion/swarf-card-model.h"

extern const SwarfCardModel swarf_ez4axis_model;
