/* Any bytes as a Conqueror card's replies: to each decoder, and to the driver, as damage to its emulator's own. */
#include "devices/conqueror/swarf-conqueror-card.h"
#include "devices/conqueror/swarf-conqueror-codec.h"
#include "devices/transport/swarf-emulator-link.h"

#define N_POLLS 600

int LLVMFuzzerTestOneInput (const guint8 *bytes, size_t n_bytes);

typedef struct {
  const guint8 *next, *end;
} Damage;

static void decode (const guint8 *bytes, gsize n_bytes) {
  SwarfConquerorReport report;
  gsize n_used = 0;
  SwarfConquerorDecode reply = swarf_conqueror_decode (bytes, n_bytes, &report, &n_used);
  g_assert (n_used <= n_bytes && (n_used == 0) == (reply == SWARF_CONQUEROR_NEED_MORE));
  if (swarf_conqueror_decode_packet (bytes, n_bytes, TRUE, &report))
    g_assert (report.n_motors <= SWARF_N_MOTORS);
  g_autofree char *text = swarf_conqueror_decode_text (bytes, n_bytes);
  g_assert (g_str_is_ascii (text));
  g_free (swarf_conqueror_decode_parameter (text));
  swarf_conqueror_card.greeting->recognises (bytes, n_bytes);
}

/* For each reply, a byte below 128 leaves it alone, and any other says how many bytes take its place. */
static void replace_reply (SwarfWireDirection direction, GByteArray *reply, gpointer data) {
  Damage *damage = data;
  if (direction != SWARF_WIRE_TO_HOST || damage->next == damage->end || *damage->next++ < 128)
    return;
  guint n_bytes = (guint)MIN (damage->next[-1] - 128, damage->end - damage->next);
  g_byte_array_append (g_byte_array_set_size (reply, 0), damage->next, n_bytes);
  damage->next += n_bytes;
}

static void drive (const guint8 *bytes, gsize n_bytes) {
  g_autoptr (SwarfProfile) profile = swarf_profile_new ();
  profile->conqueror.uses_binary = (bytes[0] & 1) != 0;
  profile->conqueror.checks_echo = (bytes[0] & 2) != 0;
  profile->conqueror.has_encoders = (bytes[0] & 4) != 0;
  g_autoptr (SwarfEmulator) emulator = swarf_conqueror_card.new_emulator (profile);
  g_autoptr (SwarfDevice) device = swarf_conqueror_card.new_driver (swarf_emulator_link_new (emulator), profile, NULL);
  Damage damage = { bytes + 1, bytes + n_bytes };
  emulator->tap = replace_reply;
  emulator->tap_data = &damage;

  guint64 tag = 0;
  for (gint64 i = 0; i < N_POLLS; i++) {
    device->class->poll (device, i * 2000);
    if (device->status.link == SWARF_LINK_FAULT) {
      device->class->reset (device);
    } else if (device->status.link == SWARF_LINK_READY && device->status.at_rest && ++tag % 2 == 0) {
      device->class->start_task (device, SWARF_TASK_SET_PARAMETER, "P1=2");
    } else if (device->status.link == SWARF_LINK_READY && device->status.at_rest) {
      SwarfCardMove move = { tag, device->status.position, 0.1, 0.1, SWARF_MOVE_FEED, .stops = TRUE };
      move.steps.motor[0] += 100;
      device->class->send_move (device, &move);
    }
  }
  emulator->tap = NULL;
}

int LLVMFuzzerTestOneInput (const guint8 *bytes, size_t n_bytes) {
  decode (bytes, n_bytes);
  if (n_bytes > 0)
    drive (bytes, n_bytes);
  return 0;
}
