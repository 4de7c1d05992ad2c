#include "devices/conqueror/swarf-conqueror-card.h"

#include <glib/gi18n-lib.h>

#include "devices/conqueror/swarf-conqueror-codec.h"
#include "devices/conqueror/swarf-conqueror-driver.h"
#include "devices/conqueror/swarf-conqueror-emulator.h"

static SwarfWiring get_wiring (const SwarfProfile *profile, const char *port) {
  return (SwarfWiring){ .baud = SWARF_CONQUEROR_BAUD };
}

const SwarfCard swarf_conqueror_card = {
  "conqueror", N_ ("Conqueror"), get_wiring, swarf_conqueror_driver_new, swarf_conqueror_emulator_new,
};
