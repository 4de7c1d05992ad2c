#include "devices/grbl/swarf-grbl-card.h"

#include <glib/gi18n-lib.h>

#include "devices/grbl/swarf-grbl-codec.h"
#include "devices/grbl/swarf-grbl-driver.h"
#include "devices/grbl/swarf-grbl-emulator.h"

static SwarfWiring get_wiring (const SwarfProfile *profile, const char *port) {
  return (SwarfWiring){ .baud = (guint)profile->grbl.baud };
}

/* A board that restarts as its port opens misses the poll, but then sends its banner. */
static gboolean recognises (const guint8 *bytes, gsize n_bytes) {
  g_autofree char *text = g_utf8_make_valid (n_bytes > 0 ? (const char *)bytes : "", (gssize)n_bytes);
  g_auto (GStrv) lines = g_strsplit_set (text, "\r\n", -1);
  for (char **line = lines; *line != NULL; line++) {
    SwarfGrblMessageKind kind = swarf_grbl_decode (*line).kind;
    if (kind == SWARF_GRBL_REPORT || kind == SWARF_GRBL_BANNER)
      return TRUE;
  }
  return FALSE;
}

static const SwarfGreeting greeting = { (const guint[]){ 115200, 0 }, "?", 1, .recognises = recognises };

const SwarfCard swarf_grbl_card = {
  "grbl", N_ ("Grbl"), get_wiring, swarf_grbl_driver_new, swarf_grbl_emulator_new, .greeting = &greeting,
};
