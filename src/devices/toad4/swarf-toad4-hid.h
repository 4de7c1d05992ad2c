/* swarf-toad4-hid.h: the dialogue with firmware 2.0, which reports its state each millisecond, unasked. */
#pragma once

#include "devices/toad4/swarf-toad4-driver.h"

extern const SwarfToad4Protocol swarf_toad4_hid_protocol;
