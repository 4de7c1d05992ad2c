#include "devices/toad4/swarf-toad4-card.h"

#include <glib/gi18n-lib.h>

#include "devices/toad4/swarf-toad4-emulator.h"
#include "devices/toad4/swarf-toad4-hid.h"
#include "devices/toad4/swarf-toad4-serial-codec.h"
#include "devices/toad4/swarf-toad4-serial.h"

#define VERSION_QUERY "\x82\x88\xDD"

/* The port may be a link, such as one that udev makes. */
static gboolean is_hidraw (const char *port) {
  char target[PATH_MAX];
  return port != NULL && g_str_has_prefix (realpath (port, target) != NULL ? target : port, "/dev/hidraw");
}

static SwarfWiring get_wiring (const SwarfProfile *profile, const char *port) {
  SwarfToad4Firmware firmware = profile->toad4.firmware;
  gboolean is_hid = firmware == SWARF_TOAD4_FIRMWARE_AUTO ? is_hidraw (port) : firmware == SWARF_TOAD4_FIRMWARE_HID;
  return (SwarfWiring){ is_hid, SWARF_TOAD4_BAUD };
}

static SwarfDevice *new_driver (SwarfTransport *transport, const SwarfProfile *profile, GError **error) {
  return swarf_toad4_driver_new (transport->is_hid ? &swarf_toad4_hid_protocol : &swarf_toad4_serial_protocol,
                                 transport, profile, error);
}

static SwarfEmulator *new_emulator (const SwarfProfile *profile) {
  return get_wiring (profile, NULL).is_hid ? swarf_toad4_hid_emulator_new (profile)
                                           : swarf_toad4_serial_emulator_new (profile);
}

static gboolean recognises (const guint8 *bytes, gsize n_bytes) {
  SwarfToad4Request request = { 0 };
  swarf_toad4_request_add (&request, SWARF_TOAD4_GET_VERSION, 0, NULL);
  for (gsize i = 0; i < n_bytes; i++) {
    guint n_payload_bytes = 0;
    if (swarf_toad4_find_frame (bytes + i, n_bytes - i, &n_payload_bytes) != SWARF_TOAD4_FRAME_WHOLE ||
        n_payload_bytes != request.n_reply_bytes)
      continue;
    SwarfToad4Reply reply = swarf_toad4_reply_decode (&request, bytes + i + 1);
    if (swarf_toad4_version_parse (reply.version, &(SwarfToad4Version){ 0 }))
      return TRUE;
  }
  return FALSE;
}

const SwarfCard swarf_toad4_card = {
  .id = "toad4",
  .label = N_ ("TOAD4"),
  .get_wiring = get_wiring,
  .new_driver = new_driver,
  .new_emulator = new_emulator,
  .usb_ids = (const SwarfUsbId[]){ { 0x0408, 0x000A }, { 0x1D50, 0x6020 }, { 0 } },
  /* Its first byte is a real-time command to grblHAL. */
  .greeting = &(const SwarfGreeting){ (const guint[]){ SWARF_TOAD4_BAUD, 0 }, VERSION_QUERY, sizeof VERSION_QUERY - 1,
                                      TRUE, recognises },
};
