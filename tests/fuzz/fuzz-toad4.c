/* Anything that a TOAD4 may say: to the codecs, and mixed into the replies of an emulator to a busy driver. The first
 * byte chooses the firmware and when the mixing starts. */
#include <stdint.h>

#include "devices/toad4/swarf-toad4-card.h"
#include "devices/toad4/swarf-toad4-serial-codec.h"
#include "devices/transport/swarf-emulator-link.h"

#define N_POLLS 400

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

typedef struct {
  SwarfTransport transport;
  SwarfTransport *link;
  const uint8_t *data;
  size_t size;
  gint64 start_us;
} Mixer;

static SwarfTransportState mixer_open (SwarfTransport *transport, gint64 now_us, GError **error) {
  return SWARF_TRANSPORT_OPEN;
}

/* Each three bytes of input give a place in what was read, and a change to it and to the last byte, which may keep a
 * checksum right. */
static gssize mixer_read (SwarfTransport *transport, gint64 now_us, guint8 *bytes, gsize n_bytes, GError **error) {
  Mixer *self = (Mixer *)transport;
  gssize n_read = self->link->class->read (self->link, now_us, bytes, n_bytes, error);
  if (n_read > 0 && now_us >= self->start_us && self->size >= 3) {
    bytes[self->data[0] % n_read] += self->data[1];
    bytes[n_read - 1] += self->data[2];
    self->data += 3;
    self->size -= 3;
  }
  return n_read;
}

static gssize mixer_write (SwarfTransport *transport, const guint8 *bytes, gsize n_bytes, GError **error) {
  SwarfTransport *link = ((Mixer *)transport)->link;
  return link->class->write (link, bytes, n_bytes, error);
}

static void try_codec (const uint8_t *data, size_t size) {
  SwarfToad4Request request;
  swarf_toad4_card.greeting->recognises (data, size);
  if (swarf_toad4_request_parse (&request, data, size / 4) && request.n_reply_bytes <= size)
    swarf_toad4_reply_decode (&request, data + size - request.n_reply_bytes);
}

static void drive (SwarfDevice *device) {
  SwarfSample sample = { 0 };
  for (gint64 ms = 0; ms < N_POLLS; ms++) {
    device->class->poll (device, 1000 * ms);
    if (device->status.link == SWARF_LINK_FAULT && ms % 64 == 0)
      device->class->reset (device);
    if (device->status.at_rest) {
      sample.steps = device->status.position;
      device->class->watch_probe (device, SWARF_SEEK_TOUCH);
    }
    while (device->class->get_room (device) > 0) {
      sample.steps.motor[SWARF_AXIS_Z] -= (gint64)(++sample.tag % 8 * 7);
      device->class->send_sample (device, &sample);
    }
  }
}

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size) {
  static const SwarfTransportClass class = { mixer_open, mixer_read, mixer_write };
  if (size == 0)
    return 0;
  try_codec (data, size);
  g_autoptr (SwarfProfile) profile = swarf_profile_new ();
  profile->toad4.firmware = data[0] & 1 ? SWARF_TOAD4_FIRMWARE_HID : SWARF_TOAD4_FIRMWARE_SERIAL;
  profile->simulated_surface_mm = -1.0;
  g_autoptr (SwarfEmulator) emulator = swarf_toad4_card.new_emulator (profile);
  g_autoptr (SwarfTransport) link = swarf_emulator_link_new (emulator);
  Mixer *mixer = swarf_transport_alloc (&class, sizeof (Mixer), "fuzz");
  *mixer = (Mixer){ mixer->transport, link, data + 1, size - 1, (gint64)(data[0] >> 1) * 2000 };
  mixer->transport.is_hid = link->is_hid;
  g_autoptr (SwarfDevice) device = swarf_toad4_card.new_driver (&mixer->transport, profile, NULL);
  drive (device);
  return 0;
}
