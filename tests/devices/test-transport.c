/* The transports, on pseudo-terminals and sockets of the test's own. It runs twice: the second time under
 * serial-port-shim.c, so that the same terminals are opened through libserialport. */
#include <gio/gio.h>
#include <glib/gstdio.h>
#include <termios.h>
#include <unistd.h>

#include "core/base/swarf-error.h"
#include "devices/emulator/swarf-pty.h"
#include "devices/swarf-devices.h"
#include "devices/transport/swarf-serial.h"
#include "devices/transport/swarf-tcp.h"
#include "support/swarf-test-support.h"

#define N_BYTE_VALUES 256

static SwarfPty *create_pty (void) {
  g_autoptr (GError) error = NULL;
  SwarfPty *pty = swarf_pty_new (&error);
  g_assert_no_error (error);
  return pty;
}

static gboolean open_transport (SwarfTransport *transport, GError **error) {
  g_autoptr (GByteArray) received = g_byte_array_new ();
  swarf_transport_open (transport);
  while (transport->state == SWARF_TRANSPORT_OPENING && swarf_transport_receive (transport, 0, received, error))
    g_thread_yield ();
  return transport->state == SWARF_TRANSPORT_OPEN;
}

static void assert_cannot_open (SwarfTransport *transport, const char *cause) {
  g_autoptr (GError) error = NULL;
  g_assert_false (open_transport (transport, &error));
  g_assert_error (error, SWARF_ERROR, SWARF_ERROR_DEVICE);
  swarf_assert_contains (error->message, cause);
  swarf_assert_contains (error->message, transport->name);
}

/* Carriage returns, XON, XOFF and Ctrl-C among them: a terminal that is not raw would act on those. */
static void assert_carries_all_bytes (SwarfTransport *transport, int far_fd) {
  guint8 sent[N_BYTE_VALUES], arrived[N_BYTE_VALUES];
  for (guint i = 0; i < N_BYTE_VALUES; i++)
    sent[i] = (guint8)i;
  swarf_transport_send (transport, sent, sizeof sent);
  g_assert_true (swarf_transport_flush (transport, NULL));
  for (gsize n_arrived = 0; n_arrived < sizeof arrived;) {
    g_poll (&(GPollFD){ far_fd, G_IO_IN, 0 }, 1, -1);
    gssize n_read = read (far_fd, arrived + n_arrived, sizeof arrived - n_arrived);
    g_assert_cmpint (n_read, >, 0);
    n_arrived += n_read;
  }
  g_assert_cmpmem (arrived, sizeof arrived, sent, sizeof sent);

  g_autoptr (GByteArray) received = g_byte_array_new ();
  g_assert_cmpint (write (far_fd, sent, sizeof sent), ==, sizeof sent);
  while (received->len < sizeof sent)
    g_assert_true (swarf_transport_receive (transport, 0, received, NULL));
  g_assert_cmpmem (received->data, received->len, sent, sizeof sent);
}

static void wait_for_loss (SwarfTransport *transport) {
  g_autoptr (GByteArray) received = g_byte_array_new ();
  g_autoptr (GError) error = NULL;
  while (swarf_transport_receive (transport, 0, received, &error))
    g_thread_yield ();
  swarf_assert_contains (error->message, "was lost");
  g_assert_cmpint (transport->state, ==, SWARF_TRANSPORT_CLOSED);
}

static void test_serial_carries_and_vanishes (void) {
  g_autoptr (SwarfPty) pty = create_pty ();
  struct termios settings;
  g_assert_no_errno (tcgetattr (pty->held_fd, &settings));
  settings.c_iflag |= IXON | IXOFF | ICRNL;
  settings.c_oflag |= OPOST | ONLCR;
  settings.c_lflag |= ICANON | ECHO | ISIG;
  g_assert_no_errno (tcsetattr (pty->held_fd, TCSANOW, &settings));

  g_autoptr (SwarfTransport) transport = swarf_serial_new (pty->path, 115200);
  g_assert_true (open_transport (transport, NULL));
  assert_carries_all_bytes (transport, pty->card_fd);

  /* Only libserialport sets the speed, so this shows which way the port was opened. */
  g_assert_no_errno (tcgetattr (pty->held_fd, &settings));
  g_assert_cmpint (cfgetospeed (&settings) == B115200, ==, g_getenv ("SWARF_TEST_SERIAL_SHIM") != NULL);
  g_clear_pointer (&pty, swarf_pty_free);
  wait_for_loss (transport);
}

static void test_serial_busy (void) {
  g_autoptr (SwarfPty) pty = create_pty ();
  g_autoptr (SwarfTransport) first = swarf_serial_new (pty->path, 115200);
  g_autoptr (SwarfTransport) second = swarf_serial_new (pty->path, 115200);
  g_assert_true (open_transport (first, NULL));
  assert_cannot_open (second, "is busy");
  assert_carries_all_bytes (first, pty->card_fd);
  swarf_transport_close (first);
  g_assert_true (open_transport (second, NULL));
}

static void test_serial_follows_link (void) {
  g_autofree char *path = swarf_test_write_file ("port", "", 0);
  g_autoptr (SwarfTransport) transport = swarf_serial_new (path, 115200);
  assert_cannot_open (transport, "not a serial port");
  g_assert_no_errno (g_unlink (path));
  assert_cannot_open (transport, "There is no port");

  g_autoptr (SwarfPty) pty = create_pty ();
  g_assert_no_errno (symlink (pty->path, path));
  g_assert_true (open_transport (transport, NULL));
  assert_carries_all_bytes (transport, pty->card_fd);
  g_assert_no_errno (g_unlink (path));
}

/* Simulated time goes on by a millisecond each turn, while the bytes really cross the terminal. */
static void run_until_at_rest (SwarfDevice *device, SwarfPty *pty, SwarfEmulator *emulator, gint64 *now_us) {
  do {
    *now_us += G_TIME_SPAN_MILLISECOND;
    device->class->poll (device, *now_us);
    g_poll (&(GPollFD){ pty->card_fd, G_IO_IN, 0 }, 1, 1);
    g_assert_true (swarf_pty_serve (pty, emulator, *now_us, NULL));
    g_assert_cmpstr (device->status.fault, ==, NULL);
  } while (!device->status.at_rest);
}

static void test_serial_drives_card (void) {
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (NULL);
  g_autoptr (SwarfPty) pty = create_pty ();
  g_autofree char *spec = g_strconcat ("conqueror:", pty->path, NULL);
  g_autoptr (SwarfEmulator) emulator = swarf_devices_create_emulator ("conqueror", profile, NULL);
  g_autoptr (SwarfDevice) device = swarf_devices_create (spec, profile, NULL);
  const SwarfCardMove move = { 1, { { 2000, -400, 7 } }, 0.1, 0.04, SWARF_MOVE_FEED, .stops = TRUE };
  gint64 now_us = 0;
  run_until_at_rest (device, pty, emulator, &now_us);
  device->class->send_move (device, &move);
  run_until_at_rest (device, pty, emulator, &now_us);
  g_assert_cmpmem (&emulator->motors, sizeof (SwarfSteps), &move.steps, sizeof (SwarfSteps));
  g_assert_cmpuint (emulator->violations->len, ==, 0);
}

/* Bound to a free port of the loopback interface, and not yet listening. */
static GSocket *create_server (SwarfTransport **transport) {
  GSocket *server = g_socket_new (G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, NULL);
  g_autoptr (GSocketAddress) any_port = g_inet_socket_address_new_from_string ("127.0.0.1", 0);
  g_assert_true (g_socket_bind (server, any_port, FALSE, NULL));
  g_autoptr (GSocketAddress) bound = g_socket_get_local_address (server, NULL);
  g_autofree char *port =
      g_strdup_printf ("tcp://127.0.0.1:%u", g_inet_socket_address_get_port (G_INET_SOCKET_ADDRESS (bound)));
  g_assert_true (swarf_tcp_check_port (port, NULL));
  *transport = swarf_tcp_new (port);
  return server;
}

static void test_tcp (void) {
  g_autoptr (SwarfTransport) transport = NULL;
  g_autoptr (GSocket) server = create_server (&transport);
  assert_cannot_open (transport, "cannot be reached");
  g_assert_true (g_socket_listen (server, NULL));
  for (guint attempt = 0; attempt < 2; attempt++) {
    g_assert_true (open_transport (transport, NULL));
    g_autoptr (GSocket) card = g_socket_accept (server, NULL, NULL);
    assert_carries_all_bytes (transport, g_socket_get_fd (card));
    g_socket_close (card, NULL);
    wait_for_loss (transport);
  }
}

static void test_tcp_addresses (void) {
  static const char *const bad[] = { "tcp://", "tcp://card", "tcp://:23", "tcp://card:0", "tcp://card:65536" };
  for (gsize i = 0; i < G_N_ELEMENTS (bad); i++)
    g_assert_false (swarf_tcp_check_port (bad[i], NULL));
  g_assert_true (swarf_tcp_check_port ("tcp://card:23", NULL));
  g_assert_true (swarf_tcp_check_port ("tcp://[::1]:23", NULL));
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/transport/serial/carries-and-vanishes", test_serial_carries_and_vanishes);
  g_test_add_func ("/transport/serial/busy", test_serial_busy);
  g_test_add_func ("/transport/serial/follows-link", test_serial_follows_link);
  g_test_add_func ("/transport/serial/drives-card", test_serial_drives_card);
  g_test_add_func ("/transport/tcp/connects-and-reconnects", test_tcp);
  g_test_add_func ("/transport/tcp/addresses", test_tcp_addresses);
  return g_test_run ();
}
