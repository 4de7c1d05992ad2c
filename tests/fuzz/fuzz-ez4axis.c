/* Any bytes from an EZ4AXIS: through the codec, and then into a working driver in place of some of the replies. */
#include "devices/ez4axis/swarf-ez4axis-card.h"
#include "devices/ez4axis/swarf-ez4axis-codec.h"
#include "devices/transport/swarf-emulator-link.h"

#define RUN_MS 1500

int LLVMFuzzerTestOneInput (const guint8 *bytes, size_t n_bytes);

typedef struct {
  const guint8 *next, *end;
} Script;

static void decode_all (SwarfEz4axisFraming framing, const guint8 *bytes, gsize n_bytes) {
  SwarfEz4axisReply reply;
  gsize n_used = 0;
  for (; swarf_ez4axis_decode (framing, bytes, n_bytes, &reply, &n_used); bytes += n_used, n_bytes -= n_used) {
    g_assert (n_used > 0 && n_used <= n_bytes && g_str_is_ascii (reply.text));
    swarf_ez4axis_parse_version (reply.text);
  }
  g_assert (n_used <= n_bytes && n_bytes - n_used <= SWARF_EZ4AXIS_MAX_FRAME);
}

/* An even byte lets a reply pass. An odd one gives the length of what takes its place. */
static void tap (SwarfWireDirection direction, GByteArray *message, gpointer data) {
  Script *script = data;
  if (direction != SWARF_WIRE_TO_HOST || script->next == script->end)
    return;
  guint choice = *script->next++, n_bytes = MIN (choice / 2, (guint)(script->end - script->next));
  if (choice % 2 == 0)
    return;
  g_byte_array_set_size (message, 0);
  g_byte_array_append (message, script->next, n_bytes);
  script->next += n_bytes;
}

static void drive (guint8 choice, Script script) {
  g_autoptr (SwarfProfile) profile = swarf_profile_new ();
  profile->ez4axis.framing = choice & 1 ? SWARF_EZ4AXIS_DT : SWARF_EZ4AXIS_OEM;
  profile->ez4axis.limit_level = SWARF_SWITCH_LOW;
  profile->ez4axis.encoders[0].mode = (choice >> 1) & 3;
  g_autoptr (SwarfEmulator) emulator = swarf_ez4axis_card.new_emulator (profile);
  g_autoptr (SwarfDevice) device = swarf_ez4axis_card.new_driver (swarf_emulator_link_new (emulator), profile, NULL);
  emulator->tap = tap;
  emulator->tap_data = &script;
  SwarfCardMove move = { .time_s = 0.3, .min_time_s = 0.1, .kind = SWARF_MOVE_FEED, .stops = TRUE };
  for (gint64 ms = 0; ms < RUN_MS; ms++) {
    device->class->poll (device, ms * 1000);
    if (device->status.link == SWARF_LINK_READY && device->status.at_rest && device->class->get_room (device) > 0) {
      move.tag++;
      move.steps = device->status.position;
      move.steps.motor[0] += 900;
      move.steps.motor[2] -= 70;
      device->class->send_move (device, &move);
    }
    g_assert ((device->status.link == SWARF_LINK_FAULT) == (device->status.fault != NULL));
  }
}

int LLVMFuzzerTestOneInput (const guint8 *bytes, size_t n_bytes) {
  decode_all (SWARF_EZ4AXIS_OEM, bytes, n_bytes);
  decode_all (SWARF_EZ4AXIS_DT, bytes, n_bytes);
  swarf_ez4axis_card.greeting->recognises (bytes, n_bytes);
  if (n_bytes > 0)
    drive (bytes[0], (Script){ bytes + 1, bytes + n_bytes });
  return 0;
}
