#include "devices/transport/swarf-serial.h"

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <poll.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

typedef struct {
  SwarfTransport transport;
  struct sp_port *port; /* NULL for a pseudo-terminal, which libserialport cannot open. */
  int fd;               /* The port's own, if there is a port. */
  char path[];
} SwarfSerial;

/* The steps of opening return FALSE with errno set. */

static gboolean lock (int fd) {
  return flock (fd, LOCK_EX | LOCK_NB) == 0;
}

static gboolean succeeded (enum sp_return result) {
  if (result != SP_OK && result != SP_ERR_FAIL)
    errno = EINVAL;
  return result == SP_OK;
}

static gboolean make_raw (int fd) {
  struct termios settings;
  if (tcgetattr (fd, &settings) != 0)
    return FALSE;
  cfmakeraw (&settings);
  return tcsetattr (fd, TCSANOW, &settings) == 0 && tcflush (fd, TCIFLUSH) == 0;
}

/* Replaces the plain descriptor. Later versions of libserialport take the lock themselves, so it is handed over. */
static gboolean open_through_library (SwarfSerial *self, struct sp_port *port) {
  if (flock (self->fd, LOCK_UN) != 0 || !succeeded (sp_open (port, SP_MODE_READ_WRITE))) {
    int code = errno;
    sp_free_port (port);
    errno = code;
    return FALSE;
  }
  self->port = port;
  close (self->fd);
  return succeeded (sp_get_port_handle (port, &self->fd)) && lock (self->fd) &&
         fcntl (self->fd, F_SETFD, FD_CLOEXEC) == 0 && succeeded (sp_set_baudrate (port, (int)self->transport.baud)) &&
         succeeded (sp_set_bits (port, 8)) && succeeded (sp_set_parity (port, SP_PARITY_NONE)) &&
         succeeded (sp_set_stopbits (port, 1)) && succeeded (sp_set_flowcontrol (port, SP_FLOWCONTROL_NONE)) &&
         succeeded (sp_flush (port, SP_BUF_INPUT));
}

/* A plain open comes first: it tells why a port cannot be had, and leaves the settings of a busy one alone. */
static gboolean open_port (SwarfSerial *self) {
  char real_path[PATH_MAX];
  self->fd = -1;
  if (realpath (self->path, real_path) == NULL)
    return FALSE;
  self->fd = open (real_path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (self->fd < 0 || !isatty (self->fd) || !lock (self->fd))
    return FALSE;

  struct sp_port *port = NULL;
  if (sp_get_port_by_name (real_path, &port) == SP_OK)
    return open_through_library (self, port);
  errno = ENOTTY;
  return g_str_has_prefix (real_path, "/dev/pts/") && make_raw (self->fd);
}

static SwarfTransportState serial_open (SwarfTransport *transport, gint64 now_us, GError **error) {
  SwarfSerial *self = (SwarfSerial *)transport;
  return open_port (self) || swarf_transport_fail_to_open (transport, errno, error) ? SWARF_TRANSPORT_OPEN
                                                                                    : SWARF_TRANSPORT_CLOSED;
}

static gssize check_transfer (SwarfTransport *transport, gssize n_bytes, GError **error) {
  if (n_bytes >= 0)
    return n_bytes;
  return errno == EAGAIN || errno == EINTR ? 0 : swarf_transport_fail_lost (transport, g_strerror (errno), error);
}

static gssize serial_read (SwarfTransport *transport, gint64 now_us, guint8 *bytes, gsize n_bytes, GError **error) {
  SwarfSerial *self = (SwarfSerial *)transport;
  /* An unplugged port reads as empty, just like a quiet one. */
  struct pollfd events = { .fd = self->fd };
  if (poll (&events, 1, 0) > 0)
    return swarf_transport_fail_lost (transport, NULL, error);
  return check_transfer (
      transport,
      self->port != NULL ? sp_nonblocking_read (self->port, bytes, n_bytes) : read (self->fd, bytes, n_bytes), error);
}

static gssize serial_write (SwarfTransport *transport, const guint8 *bytes, gsize n_bytes, GError **error) {
  SwarfSerial *self = (SwarfSerial *)transport;
  return check_transfer (
      transport,
      self->port != NULL ? sp_nonblocking_write (self->port, bytes, n_bytes) : write (self->fd, bytes, n_bytes), error);
}

static void serial_close (SwarfTransport *transport) {
  SwarfSerial *self = (SwarfSerial *)transport;
  if (self->port != NULL)
    sp_close (self->port);
  else if (self->fd >= 0)
    close (self->fd);
  g_clear_pointer (&self->port, sp_free_port);
  self->fd = -1;
}

static const SwarfTransportClass serial_class = { serial_open, serial_read, serial_write, serial_close };

SwarfTransport *swarf_serial_new (const char *path, guint baud) {
  gsize n_path_bytes = strlen (path) + 1;
  SwarfSerial *self = swarf_transport_alloc (&serial_class, sizeof (SwarfSerial) + n_path_bytes, path);
  memcpy (self->path, path, n_path_bytes);
  self->transport.baud = baud;
  self->fd = -1;
  return &self->transport;
}
