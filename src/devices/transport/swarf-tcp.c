#include "devices/transport/swarf-tcp.h"

#include <gio/gio.h>
#include <gio/gnetworking.h>
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

#define CONNECT_TIMEOUT_US 5000000

typedef struct {
  SwarfTransport transport;
  GMainContext *context; /* Our own, so that connecting needs no main loop. NULL until the first attempt to open. */
  GCancellable *attempt; /* NULL once GIO has answered. */
  gint64 give_up_us;
  GSocketConnection *connection;
  GError *failure;
} SwarfTcp;

static GSocketConnectable *parse_port (const char *port) {
  if (!g_str_has_prefix (port, SWARF_TCP_PREFIX))
    return NULL;
  g_autoptr (GSocketConnectable) address = g_network_address_parse (port + strlen (SWARF_TCP_PREFIX), 0, NULL);
  if (address == NULL || g_network_address_get_port (G_NETWORK_ADDRESS (address)) == 0 ||
      *g_network_address_get_hostname (G_NETWORK_ADDRESS (address)) == '\0')
    return NULL;
  return g_steal_pointer (&address);
}

gboolean swarf_tcp_check_port (const char *port, GError **error) {
  g_autoptr (GSocketConnectable) address = parse_port (port);
  return address != NULL ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is not a network address of the form tcp://HOST:PORT"), port);
}

static void on_connected (GObject *client, GAsyncResult *result, gpointer data) {
  SwarfTcp *self = data;
  self->connection = g_socket_client_connect_finish (G_SOCKET_CLIENT (client), result, &self->failure);
  g_clear_object (&self->attempt);
}

static void begin_attempt (SwarfTcp *self, gint64 now_us) {
  g_autoptr (GSocketConnectable) address = parse_port (self->transport.name);
  g_autoptr (GSocketClient) client = g_socket_client_new ();
  g_socket_client_set_enable_proxy (client, FALSE);
  self->context = g_main_context_new ();
  self->attempt = g_cancellable_new ();
  self->give_up_us = now_us + CONNECT_TIMEOUT_US;
  g_main_context_push_thread_default (self->context);
  g_socket_client_connect_async (client, address, self->attempt, on_connected, self);
  g_main_context_pop_thread_default (self->context);
}

static gboolean iterate (SwarfTcp *self, gboolean may_block) {
  g_main_context_push_thread_default (self->context);
  gboolean did_work = g_main_context_iteration (self->context, may_block);
  g_main_context_pop_thread_default (self->context);
  return did_work;
}

static GSocket *get_socket (SwarfTransport *transport) {
  return g_socket_connection_get_socket (((SwarfTcp *)transport)->connection);
}

static SwarfTransportState tcp_open (SwarfTransport *transport, gint64 now_us, GError **error) {
  SwarfTcp *self = (SwarfTcp *)transport;
  if (self->context == NULL)
    begin_attempt (self, now_us);
  while (iterate (self, FALSE))
    continue;
  if (self->attempt != NULL && now_us < self->give_up_us)
    return SWARF_TRANSPORT_OPENING;

  /* Without TCP_NODELAY, a query would wait for the command before it to be acknowledged. */
  if (self->connection != NULL &&
      g_socket_set_option (get_socket (transport), IPPROTO_TCP, TCP_NODELAY, TRUE, &self->failure))
    return SWARF_TRANSPORT_OPEN;
  swarf_fail (error, SWARF_ERROR_DEVICE, _ ("%s cannot be reached (%s). Check the address and the card’s power"),
              transport->name, self->failure != NULL ? self->failure->message : _ ("no answer"));
  return SWARF_TRANSPORT_CLOSED;
}

static gssize check_failure (SwarfTransport *transport, const GError *failure, GError **error) {
  if (g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK))
    return 0;
  return swarf_transport_fail_lost (transport, failure != NULL ? failure->message : NULL, error);
}

static gssize tcp_read (SwarfTransport *transport, gint64 now_us, guint8 *bytes, gsize n_bytes, GError **error) {
  g_autoptr (GError) failure = NULL;
  gssize n_read =
      g_socket_receive_with_blocking (get_socket (transport), (char *)bytes, n_bytes, FALSE, NULL, &failure);
  return n_read > 0 ? n_read : check_failure (transport, failure, error);
}

static gssize tcp_write (SwarfTransport *transport, const guint8 *bytes, gsize n_bytes, GError **error) {
  g_autoptr (GError) failure = NULL;
  gssize n_written =
      g_socket_send_with_blocking (get_socket (transport), (const char *)bytes, n_bytes, FALSE, NULL, &failure);
  return n_written >= 0 ? n_written : check_failure (transport, failure, error);
}

static void tcp_close (SwarfTransport *transport) {
  SwarfTcp *self = (SwarfTcp *)transport;
  if (self->context == NULL)
    return;
  /* GIO answers a cancelled attempt at once, without waiting for the network. */
  if (self->attempt != NULL)
    g_cancellable_cancel (self->attempt);
  while (iterate (self, self->attempt != NULL) || self->attempt != NULL)
    continue;
  if (self->connection != NULL)
    g_io_stream_close (G_IO_STREAM (self->connection), NULL, NULL);
  g_clear_object (&self->connection);
  g_clear_error (&self->failure);
  g_clear_pointer (&self->context, g_main_context_unref);
}

static const SwarfTransportClass tcp_class = { tcp_open, tcp_read, tcp_write, tcp_close };

SwarfTransport *swarf_tcp_new (const char *port) {
  return swarf_transport_alloc (&tcp_class, sizeof (SwarfTcp), port);
}
