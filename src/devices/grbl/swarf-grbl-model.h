/* swarf-grbl-model.h: how long a Grbl board takes over a job. */
#pragma once

#include "core/motion/swarf-card-model.h"

extern const SwarfCardModel swarf_grbl_model;
