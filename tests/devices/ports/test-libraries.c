/* A job on each card's emulator, through the real hidapi or libserialport. The bytes really cross, but simulated time
 * waits for them, so the load of the computer changes nothing. */
#include <termios.h>
#include <unistd.h>

#include "core/machine/swarf-machine.h"
#include "devices/emulator/swarf-pty.h"
#include "devices/ports/swarf-fake-usb.h"
#include "devices/swarf-devices.h"
#include "support/swarf-test-support.h"

#define PROGRAM "G21 G90\nG1 X4 Y-2 Z-0.5 F1200\nG2 X6 I1\nM2\n"
#define LONGEST_US (30 * G_TIME_SPAN_SECOND)
#define CHUNK_BYTES 1024

/* Stands between the driver and the real transport, and plays the card at the far end of that. */
typedef struct {
  SwarfTransport transport;
  SwarfTransport *real;
  SwarfEmulator *emulator;
  int card_fd;
} Lockstep;

static void receive (Lockstep *self, GByteArray *received) {
  g_autoptr (GError) error = NULL;
  swarf_transport_receive (self->real, 0, received, &error);
  g_assert_no_error (error);
  g_thread_yield ();
}

static SwarfTransportState lockstep_open (SwarfTransport *transport, gint64 now_us, GError **error) {
  Lockstep *self = (Lockstep *)transport;
  g_autoptr (GByteArray) received = g_byte_array_new ();
  self->real->baud = transport->baud;
  swarf_transport_open (self->real);
  while (self->real->state != SWARF_TRANSPORT_OPEN)
    receive (self, received);
  swarf_emulator_open (self->emulator, transport->baud);
  return SWARF_TRANSPORT_OPEN;
}

static gssize lockstep_read (SwarfTransport *transport, gint64 now_us, guint8 *bytes, gsize n_bytes, GError **error) {
  Lockstep *self = (Lockstep *)transport;
  g_autoptr (GByteArray) received = g_byte_array_new ();
  guint8 reply[CHUNK_BYTES];
  swarf_emulator_advance (self->emulator, now_us);
  gsize n_replied = swarf_emulator_read (self->emulator, reply, sizeof reply);
  if (n_replied == 0)
    return 0;
  g_assert_cmpint (write (self->card_fd, reply, n_replied), ==, n_replied);
  while (received->len < n_replied)
    receive (self, received);
  memcpy (bytes, received->data, received->len);
  return received->len;
}

/* On hidraw each report comes after its id. */
static gssize lockstep_write (SwarfTransport *transport, const guint8 *bytes, gsize n_bytes, GError **error) {
  Lockstep *self = (Lockstep *)transport;
  gsize n_message_bytes = transport->is_hid ? SWARF_HID_REPORT_BYTES : 1, n_id_bytes = transport->is_hid ? 1 : 0;
  gsize n_taken = MIN (n_bytes, CHUNK_BYTES);
  swarf_transport_send (self->real, bytes, n_taken);
  g_assert_true (swarf_transport_flush (self->real, NULL));
  for (gsize i = 0; i < n_taken; i += n_message_bytes) {
    guint8 message[1 + SWARF_HID_REPORT_BYTES];
    swarf_fake_usb_read (self->card_fd, message, n_id_bytes + n_message_bytes);
    swarf_emulator_write (self->emulator, message + n_id_bytes, n_message_bytes);
  }
  return (gssize)n_taken;
}

static void lockstep_clear (SwarfTransport *transport) {
  swarf_transport_free (((Lockstep *)transport)->real);
}

static void tick_until_idle (SwarfMachine *machine, gint64 *now_us) {
  do {
    *now_us += G_TIME_SPAN_MILLISECOND;
    swarf_machine_tick (machine, *now_us);
    g_assert_cmpstr (swarf_machine_get_status (machine)->alarm, ==, NULL);
    g_assert_cmpint (*now_us, <, LONGEST_US);
  } while (swarf_machine_get_status (machine)->state != SWARF_STATE_IDLE);
}

static void run_job (const SwarfCard *card, SwarfProfile *profile, const char *port, int card_fd) {
  static const SwarfTransportClass class = { lockstep_open, lockstep_read, lockstep_write, NULL, lockstep_clear };
  g_autoptr (SwarfEmulator) emulator = card->new_emulator (profile);
  Lockstep *link = swarf_transport_alloc (&class, sizeof (Lockstep), port);
  link->real = swarf_port_create_transport (port, card->get_wiring (profile, port));
  link->emulator = emulator;
  link->card_fd = card_fd;
  link->transport.is_hid = link->real->is_hid;
  link->transport.baud = link->real->baud;

  g_autoptr (SwarfMachine) machine = swarf_machine_new ();
  gint64 now_us = 0;
  swarf_machine_request (
      machine,
      &(SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { card->new_driver (&link->transport, profile, NULL),
                                                           swarf_profile_ref (profile), swarf_work_state_new () } });
  tick_until_idle (machine, &now_us);
  swarf_machine_request (machine, &(SwarfRequest){ SWARF_REQUEST_CONFIRM_POSITION });
  swarf_machine_request (machine,
                         &(SwarfRequest){ SWARF_REQUEST_RUN, .program = { swarf_source_new ("job", PROGRAM) } });
  tick_until_idle (machine, &now_us);
  g_assert_cmpint (swarf_machine_get_status (machine)->outcome, ==, SWARF_OUTCOME_FINISHED);
  const SwarfSteps end = { { 6L * 400, -2L * 400, -200 } };
  g_assert_cmpmem (&emulator->motors, sizeof end, &end, sizeof end);
  g_assert_cmpuint (emulator->violations->len, ==, 0);
}

static SwarfProfile *create_profile (gboolean is_hid) {
  return swarf_test_profile_new (is_hid ? "[toad4]\nfirmware=2.0\n" : NULL);
}

static void test_hidapi (gconstpointer card) {
  static const guint8 descriptor[] = { 0x06, 0x00, 0xFF, 0x09, 0x01, 0xA1, 0x01, 0x75,
                                       0x08, 0x95, 0x40, 0x81, 0x02, 0x91, 0x02, 0xC0 };
  static const SwarfFakeUsbModel model = { "hidraw0", 1, 1, "", "", "", NULL, descriptor, sizeof descriptor };
  g_autoptr (SwarfProfile) profile = create_profile (TRUE);
  g_autoptr (UMockdevTestbed) testbed = umockdev_testbed_new ();
  g_autoptr (SwarfFakeUsb) usb = swarf_fake_usb_plug (testbed, &model);
  run_job (card, profile, usb->node_path, usb->card_fd);
}

static void test_libserialport (gconstpointer card) {
  g_autoptr (SwarfProfile) profile = create_profile (FALSE);
  g_autoptr (SwarfPty) pty = swarf_pty_new (NULL);
  struct termios settings;
  g_assert_no_errno (tcgetattr (pty->held_fd, &settings));
  g_assert_no_errno (cfsetspeed (&settings, B50));
  g_assert_no_errno (tcsetattr (pty->held_fd, TCSANOW, &settings));
  run_job (card, profile, pty->path, pty->card_fd);

  /* Only libserialport sets the speed. */
  g_assert_no_errno (tcgetattr (pty->held_fd, &settings));
  g_assert_cmpint (cfgetospeed (&settings), !=, B50);
}

/* The two libraries need different stand-ins preloaded, so each has a run of its own. */
int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  gboolean is_hid = g_getenv ("SWARF_TEST_SERIAL_SHIM") == NULL;
  g_autoptr (SwarfProfile) profile = create_profile (is_hid);
  for (guint i = 0; swarf_devices_get_card (i) != NULL; i++) {
    const SwarfCard *card = swarf_devices_get_card (i);
    g_autofree char *path = g_strdup_printf ("/%s/%s", is_hid ? "hidapi" : "libserialport", card->id);
    if (swarf_card_needs_port (card) && card->get_wiring (profile, NULL).is_hid == is_hid)
      g_test_add_data_func (path, card, is_hid ? test_hidapi : test_libserialport);
  }
  return g_test_run ();
}
