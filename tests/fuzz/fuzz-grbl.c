/* Gives a Grbl driver arbitrary bytes from its board, in the midst of a job, and the parsers the same as text. */
#include "devices/grbl/swarf-grbl-board.h"
#include "devices/grbl/swarf-grbl-card.h"

#define TICK_US 20000
#define CHUNK_BYTES 24

typedef struct {
  SwarfTransport transport;
  const guint8 *bytes;
  gsize n_bytes;
  gint64 read_us;
} Script;

int LLVMFuzzerTestOneInput (const guint8 *bytes, gsize n_bytes);

static SwarfTransportState open_script (SwarfTransport *transport, gint64 now_us, GError **error) {
  return SWARF_TRANSPORT_OPEN;
}

static gssize read_script (SwarfTransport *transport, gint64 now_us, guint8 *bytes, gsize n_bytes, GError **error) {
  Script *self = (Script *)transport;
  gsize n_read = MIN (self->n_bytes, now_us > self->read_us ? MIN (n_bytes, CHUNK_BYTES) : 0);
  if (n_read == 0)
    return 0;
  memcpy (bytes, self->bytes, n_read);
  self->bytes += n_read;
  self->n_bytes -= n_read;
  self->read_us = now_us;
  return (gssize)n_read;
}

static gssize write_script (SwarfTransport *transport, const guint8 *bytes, gsize n_bytes, GError **error) {
  return (gssize)n_bytes;
}

static void play (Script *script, SwarfDevice *device, const void *bytes, gsize n_bytes) {
  script->bytes = bytes;
  script->n_bytes = n_bytes;
  for (gsize i = 0; i < n_bytes / CHUNK_BYTES + 6; i++) {
    script->read_us += TICK_US;
    device->class->poll (device, script->read_us + 1);
  }
}

static void drive (const guint8 *bytes, gsize n_bytes) {
  static const SwarfTransportClass class = { open_script, read_script, write_script };
  static const char *const greeting[] = { "Grbl 1.1h\n", "ok\nok\n", "ok\nok\n", "<Idle|MPos:0,0,0>\n",
                                          "<Idle|MPos:0,0,0>\n" };
  g_autoptr (SwarfProfile) profile = swarf_profile_new ();
  Script *script = swarf_transport_alloc (&class, sizeof (Script), "script");
  g_autoptr (SwarfDevice) device = swarf_grbl_card.new_driver (&script->transport, profile, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (greeting); i++)
    play (script, device, greeting[i], strlen (greeting[i]));
  g_assert (device->status.link == SWARF_LINK_READY);

  guint8 choice = n_bytes > 0 ? bytes[0] : 0;
  SwarfCardMove move = { 1, { { 4000, 400 } }, 1.0, 0.2, SWARF_MOVE_FEED, .stops = TRUE, .is_jog = choice & 1 };
  device->class->watch_probe (device, choice & 2 ? SWARF_SEEK_TOUCH : SWARF_SEEK_NOTHING);
  if (choice & 4)
    device->class->start_task (device, choice & 1 ? SWARF_TASK_PROFILE : SWARF_TASK_SET_PARAMETER, "$1=2");
  else
    device->class->send_move (device, &move);
  play (script, device, bytes, n_bytes / 2);
  device->class->set_hold (device, (choice & 8) != 0);
  play (script, device, bytes + n_bytes / 2, n_bytes - n_bytes / 2);
}

int LLVMFuzzerTestOneInput (const guint8 *bytes, gsize n_bytes) {
  g_autofree char *text = g_strndup ((const char *)bytes, n_bytes);
  SwarfGrblBoard board = swarf_grbl_board_parse (text);
  g_free (swarf_grbl_board_dup_identity (&board));
  g_free (swarf_grbl_board_dup_profile_text (&board, SWARF_N_AXES));
  g_free (swarf_grbl_dup_parameters (text));
  swarf_grbl_card.greeting->recognises (bytes, n_bytes);
  drive (bytes, n_bytes);
  return 0;
}
