/* swarf-conqueror-model.h: what planning and the estimate know of a Conqueror card. */
#pragma once

#include "core/motion/swarf-card-model.h"

const SwarfCardModel *swarf_conqueror_model_get (const SwarfProfile *profile);
