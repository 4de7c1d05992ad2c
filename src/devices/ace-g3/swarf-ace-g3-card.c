#include "devices/ace-g3/swarf-ace-g3-card.h"

#include <glib/gi18n-lib.h>

#include "devices/ace-g3/swarf-ace-g3-driver.h"
#include "devices/ace-g3/swarf-ace-g3-emulator.h"

static SwarfWiring get_wiring (const SwarfProfile *profile, const char *port) {
  return (SwarfWiring){ .is_hid = TRUE };
}

/* Its USB ids are not published, so the operator picks the device and the driver confirms it. */
const SwarfCard swarf_ace_g3_card = {
  "ace-g3", N_ ("Arcus ACE-G3"), get_wiring, swarf_ace_g3_driver_new, swarf_ace_g3_emulator_new,
};
