#include "devices/conqueror/swarf-conqueror-card.h"

#include <glib/gi18n-lib.h>

#include "devices/conqueror/swarf-conqueror-codec.h"
#include "devices/conqueror/swarf-conqueror-driver.h"
#include "devices/conqueror/swarf-conqueror-emulator.h"
#include "devices/conqueror/swarf-conqueror-variant.h"

static SwarfWiring get_wiring (const SwarfProfile *profile, const char *port) {
  return (SwarfWiring){ .baud = swarf_conqueror_variant_get (profile)->baud };
}

static gboolean recognises (const guint8 *bytes, gsize n_bytes) {
  SwarfConquerorReport report;
  for (gsize at = 0, n_used = 1; at < n_bytes && n_used > 0; at += n_used)
    if (swarf_conqueror_decode (bytes + at, n_bytes - at, &report, &n_used) == SWARF_CONQUEROR_POSITION_REPLY)
      return TRUE;
  return FALSE;
}

/* Of the five queries, only this is not a control character, which another card might take for the start of a frame. */
static const SwarfGreeting greeting = {
  .bauds = (const guint[]){ 115200, 38400, 0 },
  .query = SWARF_CONQUEROR_ASK_POSITION,
  .n_query_bytes = sizeof SWARF_CONQUEROR_ASK_POSITION - 1,
  .recognises = recognises,
};

const SwarfCard swarf_conqueror_card = {
  .id = "conqueror",
  .label = N_ ("Conqueror"),
  .get_wiring = get_wiring,
  .new_driver = swarf_conqueror_driver_new,
  .new_emulator = swarf_conqueror_emulator_new,
  .greeting = &greeting,
};
