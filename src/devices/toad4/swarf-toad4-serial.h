/* swarf-toad4-serial.h: the dialogue with firmware 1.5: one request at a time, each with one reply. */
#pragma once

#include "devices/toad4/swarf-toad4-driver.h"

extern const SwarfToad4Protocol swarf_toad4_serial_protocol;
