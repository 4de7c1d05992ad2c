#include "devices/transport/swarf-hid.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <hidapi.h>
#include <linux/hidraw.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "core/base/swarf-error.h"
#include "devices/transport/swarf-hid-layout.h"

#define MAX_QUEUED_BYTES (64 * SWARF_HID_REPORT_BYTES)
/* The last reports switch the outputs off, and the process may end straight after. */
#define FAREWELL_US 1000000

/* One opening of the device, shared by the transport and its thread. */
typedef struct {
  char *path;
  /* The thread's until `is_open`, and again from `is_closing`. Each thread has a handle, as hidapi's are not safe to
   * share. */
  int lock_fd;
  hid_device *reader, *writer;
  SwarfHidLayout layout;

  GMutex mutex;
  GCond changed;
  GByteArray *queue;
  gboolean is_open, is_closing, has_ended;
  int failure; /* An errno, or 0. */
} Session;

typedef struct {
  SwarfTransport transport;
  char *path;
  Session *session; /* Outlasts a closing, until its thread has let go of the device. */
} SwarfHid;

static void clear_session (gpointer data) {
  Session *self = data;
  g_mutex_clear (&self->mutex);
  g_cond_clear (&self->changed);
  g_byte_array_unref (self->queue);
  g_free (self->path);
}

static void release_session (Session *self) {
  g_atomic_rc_box_release_full (self, clear_session);
}

/* ---- The thread ---- */

static int get_failure (void) {
  return errno != 0 ? errno : EIO;
}

/* A plain open comes first: it tells why a device cannot be had, takes the lock, and gives the descriptor, which hidapi
 * 0.13 keeps to itself. Returns an errno. */
static int open_device (Session *self) {
  static GMutex library_mutex;
  struct hidraw_report_descriptor descriptor = { 0 };
  self->lock_fd = open (self->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (self->lock_fd < 0)
    return errno;
  if (ioctl (self->lock_fd, HIDIOCGRDESCSIZE, &descriptor.size) != 0)
    return errno == EINVAL ? ENOTTY : errno;
  if (flock (self->lock_fd, LOCK_EX | LOCK_NB) != 0)
    return errno;
  gboolean is_described = ioctl (self->lock_fd, HIDIOCGRDESC, &descriptor) == 0;
  self->layout =
      swarf_hid_layout_parse (descriptor.value, is_described ? MIN (descriptor.size, sizeof descriptor.value) : 0);

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&library_mutex);
  self->writer = hid_open_path (self->path);
  self->reader = self->writer != NULL ? hid_open_path (self->path) : NULL;
  return self->reader != NULL ? 0 : get_failure ();
}

static void close_device (Session *self) {
  g_clear_pointer (&self->reader, hid_close);
  g_clear_pointer (&self->writer, hid_close);
  if (self->lock_fd >= 0)
    close (self->lock_fd);
}

/* Called with the mutex, which it lets go of meanwhile. */
static void write_first (Session *self) {
  guint8 report[1 + SWARF_HID_MAX_REPORT_BYTES] = { self->layout.output.id };
  memcpy (report + 1, self->queue->data, SWARF_HID_REPORT_BYTES);
  g_byte_array_remove_range (self->queue, 0, SWARF_HID_REPORT_BYTES);
  g_mutex_unlock (&self->mutex);
  int failure = hid_write (self->writer, report, 1 + self->layout.output.n_bytes) < 0 ? get_failure () : 0;
  g_mutex_lock (&self->mutex);
  self->failure = failure;
}

static gpointer run_session (gpointer data) {
  Session *self = data;
  int failure = open_device (self);
  g_mutex_lock (&self->mutex);
  self->failure = failure;
  self->is_open = failure == 0;
  for (;;) {
    if (self->failure == 0 && self->queue->len > 0)
      write_first (self);
    else if (!self->is_closing)
      g_cond_wait (&self->changed, &self->mutex);
    else
      break;
  }
  g_mutex_unlock (&self->mutex);

  close_device (self);
  g_mutex_lock (&self->mutex);
  self->has_ended = TRUE;
  g_cond_signal (&self->changed);
  g_mutex_unlock (&self->mutex);
  release_session (self);
  return NULL;
}

/* ---- The transport ---- */

static Session *start_session (const char *path) {
  Session *self = g_atomic_rc_box_new0 (Session);
  self->path = g_strdup (path);
  self->queue = g_byte_array_new ();
  g_mutex_init (&self->mutex);
  g_cond_init (&self->changed);
  g_thread_unref (g_thread_new ("swarf-hid", run_session, g_atomic_rc_box_acquire (self)));
  return self;
}

static gboolean has_ended (Session *session) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&session->mutex);
  return session->has_ended;
}

static SwarfTransportState transport_open (SwarfTransport *transport, gint64 now_us, GError **error) {
  SwarfHid *self = (SwarfHid *)transport;
  if (self->session != NULL && has_ended (self->session))
    g_clear_pointer (&self->session, release_session);
  if (self->session == NULL)
    self->session = start_session (self->path);

  Session *session = self->session;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&session->mutex);
  if (session->is_closing || (!session->is_open && session->failure == 0))
    return SWARF_TRANSPORT_OPENING;
  if (session->is_open)
    return SWARF_TRANSPORT_OPEN;
  swarf_transport_fail_to_open (transport, session->failure, error);
  return SWARF_TRANSPORT_CLOSED;
}

static gboolean check_writes (SwarfHid *self, GError **error) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->session->mutex);
  if (self->session->failure != 0)
    swarf_transport_fail_lost (&self->transport, g_strerror (self->session->failure), error);
  return self->session->failure == 0;
}

static gssize transport_read (SwarfTransport *transport, gint64 now_us, guint8 *bytes, gsize n_bytes, GError **error) {
  SwarfHid *self = (SwarfHid *)transport;
  const SwarfHidReport *input = &self->session->layout.input;
  guint n_id_bytes = input->id != 0 ? 1 : 0;
  gsize n_taken = 0;
  if (!check_writes (self, error))
    return -1;
  for (gsize i = 0; i < n_bytes / SWARF_HID_REPORT_BYTES; i++) {
    guint8 report[1 + SWARF_HID_MAX_REPORT_BYTES] = { 0 };
    errno = 0;
    int n_read = hid_read_timeout (self->session->reader, report, n_id_bytes + input->n_bytes, 0);
    if (n_read < 0 && errno != EINTR)
      return swarf_transport_fail_lost (transport, NULL, error);
    if (n_read <= 0)
      break;
    if (input->id == 0 || report[0] == input->id) {
      memcpy (bytes + n_taken, report + n_id_bytes, SWARF_HID_REPORT_BYTES);
      n_taken += SWARF_HID_REPORT_BYTES;
    }
  }
  return (gssize)n_taken;
}

/* A command that was cut short could mean another move. */
static gboolean check_fit (SwarfHid *self, const guint8 *reports, gsize n_bytes, GError **error) {
  guint n_report_bytes = self->session->layout.output.n_bytes;
  for (gsize i = 0; i < n_bytes; i++)
    if (reports[i] != 0 && i % SWARF_HID_REPORT_BYTES >= n_report_bytes)
      return swarf_fail (error, SWARF_ERROR_DEVICE,
                         _ ("The reports of %s are too short for this card’s commands. Check the choice of card and "
                            "port"),
                         self->transport.name);
  return TRUE;
}

static gssize transport_write (SwarfTransport *transport, const guint8 *bytes, gsize n_bytes, GError **error) {
  SwarfHid *self = (SwarfHid *)transport;
  Session *session = self->session;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&session->mutex);
  guint n_taken = (guint)MIN (n_bytes - n_bytes % SWARF_HID_REPORT_BYTES, MAX_QUEUED_BYTES - session->queue->len);
  if (!check_fit (self, bytes, n_taken, error))
    return -1;
  g_byte_array_append (session->queue, bytes, n_taken);
  g_cond_signal (&session->changed);
  return n_taken;
}

static void transport_close (SwarfTransport *transport) {
  Session *session = ((SwarfHid *)transport)->session;
  if (session == NULL)
    return;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&session->mutex);
  session->is_closing = TRUE;
  g_cond_signal (&session->changed);
}

static void wait_for_end (Session *session) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&session->mutex);
  gint64 give_up_us = g_get_monotonic_time () + FAREWELL_US;
  while (!session->has_ended && g_cond_wait_until (&session->changed, &session->mutex, give_up_us))
    continue;
}

static void transport_clear (SwarfTransport *transport) {
  SwarfHid *self = (SwarfHid *)transport;
  if (self->session != NULL)
    wait_for_end (self->session);
  g_clear_pointer (&self->session, release_session);
  g_free (self->path);
}

static const SwarfTransportClass hid_class = {
  transport_open, transport_read, transport_write, transport_close, transport_clear,
};

SwarfTransport *swarf_hid_new (const char *path) {
  SwarfHid *self = swarf_transport_alloc (&hid_class, sizeof (SwarfHid), path);
  self->transport.is_hid = TRUE;
  self->path = g_strdup (path);
  return &self->transport;
}
