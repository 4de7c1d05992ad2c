#include "devices/ez4axis/swarf-ez4axis-card.h"

#include <glib/gi18n-lib.h>

#include "devices/ez4axis/swarf-ez4axis-codec.h"
#include "devices/ez4axis/swarf-ez4axis-driver.h"
#include "devices/ez4axis/swarf-ez4axis-emulator.h"

#define QUERY "/1&\r"

static SwarfWiring get_wiring (const SwarfProfile *profile, const char *port) {
  return (SwarfWiring){ .baud = swarf_ez4axis_bauds[profile->ez4axis.baud_index] };
}

static gboolean recognises (const guint8 *bytes, gsize n_bytes) {
  SwarfEz4axisReply reply;
  gsize n_used = 0;
  for (; swarf_ez4axis_decode (SWARF_EZ4AXIS_DT, bytes, n_bytes, &reply, &n_used); bytes += n_used, n_bytes -= n_used)
    if (swarf_ez4axis_parse_version (reply.text) > 0)
      return TRUE;
  return FALSE;
}

/* The rate at power-up, and the one that Swarf leaves it at by default. */
static const guint usual_bauds[] = { 9600, 115200, 0 };
static const SwarfGreeting greeting = { usual_bauds, QUERY, sizeof QUERY - 1, .recognises = recognises };

const SwarfCard swarf_ez4axis_card = {
  "ez4axis",
  N_ ("AllMotion EZ4AXIS"),
  get_wiring,
  swarf_ez4axis_driver_new,
  swarf_ez4axis_emulator_new,
  .greeting = &greeting,
};
