/* Any lines as replies. Each goes through the codec, and then takes the place of one reply of the emulator while the
 * driver connects, moves, homes and does a task. A line's first byte says how many true replies come before it. */
#include "devices/ace-g3/swarf-ace-g3-card.h"
#include "devices/ace-g3/swarf-ace-g3-codec.h"
#include "devices/transport/swarf-emulator-link.h"

#define N_POLLS 1500

int LLVMFuzzerTestOneInput (const guint8 *bytes, size_t n_bytes);

typedef struct {
  SwarfTransport transport;
  SwarfTransport *link;
  const guint8 *at, *end;
  guint n_true;
} Liar;

static void tell_lie (Liar *self, guint8 *report) {
  memset (report, 0, SWARF_ACE_REPORT_BYTES);
  self->at++;
  for (gsize i = 0; self->at < self->end && *self->at++ != '\n' && i < SWARF_ACE_REPORT_BYTES; i++)
    report[i] = self->at[-1];
  SwarfAceReply reply = swarf_ace_decode (report);
  SwarfAceBuffer buffer;
  g_assert (g_str_is_ascii (reply.text));
  g_assert (!swarf_ace_decode_buffer (&reply, &buffer) || buffer.head - 1 < SWARF_ACE_BUFFER_LINES);
  self->n_true = 0;
}

static SwarfTransportState liar_open (SwarfTransport *transport, gint64 now_us, GError **error) {
  return SWARF_TRANSPORT_OPEN;
}

static gssize liar_read (SwarfTransport *transport, gint64 now_us, guint8 *bytes, gsize n_bytes, GError **error) {
  Liar *self = (Liar *)transport;
  gssize n_read = self->link->class->read (self->link, now_us, bytes, SWARF_ACE_REPORT_BYTES, error);
  if (n_read > 0 && self->at < self->end && self->n_true++ >= *self->at)
    tell_lie (self, bytes);
  return n_read;
}

static gssize liar_write (SwarfTransport *transport, const guint8 *bytes, gsize n_bytes, GError **error) {
  SwarfTransport *link = ((Liar *)transport)->link;
  return link->class->write (link, bytes, n_bytes, error);
}

static void give_work (SwarfDevice *device, guint turn, guint64 *tag) {
  SwarfSample sample = { .steps = device->status.position };
  switch (turn % 5) {
  case 0:
    for (gint64 i = 0; i < 12 && device->class->get_room (device) > 0; i++) {
      sample.tag = ++*tag;
      sample.steps.motor[0] += 15 * MIN (i, 11 - i);
      device->class->send_sample (device, &sample);
    }
    break;
  case 1:
    device->class->set_outputs (device, &(SwarfOutputs){ { SWARF_SPINDLE_CLOCKWISE, 100.0 * turn } });
    break;
  case 2:
    device->class->home (device, &(SwarfHomeOrder){ 1, { { -1, 40000, 10000, 9000 } } });
    break;
  default:
    device->class->start_task (device, turn % 5 == 3 ? SWARF_TASK_SEND : SWARF_TASK_PARAMETERS, "M291");
  }
}

int LLVMFuzzerTestOneInput (const guint8 *bytes, size_t n_bytes) {
  static const SwarfTransportClass class = { liar_open, liar_read, liar_write };
  g_autoptr (SwarfProfile) profile =
      swarf_profile_parse ("[machine]\nformat=1\n[axis.x]\nhome-switch=low\n[ace-g3]\nencoder-x=2\n", "fuzz.ini", NULL);
  g_autoptr (SwarfEmulator) emulator = swarf_ace_g3_card.new_emulator (profile);
  g_autoptr (SwarfTransport) link = swarf_emulator_link_new (emulator);
  Liar *liar = swarf_transport_alloc (&class, sizeof (Liar), "fuzz");
  liar->link = link;
  liar->at = bytes;
  liar->end = n_bytes > 0 ? bytes + n_bytes : bytes;
  SwarfJoints joints;
  swarf_joints_init (&joints, profile);
  g_autoptr (SwarfDevice) device = swarf_ace_g3_card.new_driver (&liar->transport, profile, NULL);
  device->joints = &joints;
  guint turn = 0;
  guint64 tag = 0;
  for (gint64 i = 0; i < N_POLLS; i++) {
    device->class->poll (device, i * 1000);
    g_assert (device->status.finished_tag <= tag);
    if (device->status.link == SWARF_LINK_FAULT)
      device->class->reset (device);
    else if (device->status.at_rest)
      give_work (device, turn++, &tag);
  }
  return 0;
}
