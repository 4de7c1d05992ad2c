/* swarf-ace-g3-card.h: the Arcus ACE-G3, a three-axis USB HID card that runs a buffer of its own G-code. */
#pragma once

#include "devices/card/swarf-card.h"

extern const SwarfCard swarf_ace_g3_card;
