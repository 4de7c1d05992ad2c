#include "devices/emulator/swarf-pty.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <termios.h>
#include <unistd.h>

#include "core/base/swarf-error.h"
#include "devices/transport/swarf-hid-frame.h"

#define CHUNK_BYTES 4096
/* What waits here, beyond the terminal's own buffer, for a client that does not read. */
#define MAX_UNREAD_BYTES 4096
/* After a stall the card catches up in steps of this, so that no reports are lost to a client that does read. */
#define MAX_STEP_US 16000

static gboolean fail (GError **error) {
  const char *reason = g_strerror (errno);
  return swarf_fail (error, SWARF_ERROR_DEVICE, _ ("The emulator’s pseudo-terminal failed: %s"), reason);
}

static gboolean open_ends (SwarfPty *self) {
  char path[PATH_MAX];
  self->card_fd = posix_openpt (O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (self->card_fd < 0 || grantpt (self->card_fd) != 0 || unlockpt (self->card_fd) != 0 ||
      ptsname_r (self->card_fd, path, sizeof path) != 0)
    return FALSE;
  self->path = g_strdup (path);
  self->held_fd = open (path, O_RDWR | O_NOCTTY | O_CLOEXEC);

  /* A terminal that is not raw would echo the card's replies back to it. */
  struct termios settings;
  if (self->held_fd < 0 || tcgetattr (self->held_fd, &settings) != 0)
    return FALSE;
  cfmakeraw (&settings);
  return tcsetattr (self->held_fd, TCSANOW, &settings) == 0;
}

SwarfPty *swarf_pty_new (GError **error) {
  g_autoptr (SwarfPty) self = g_new (SwarfPty, 1);
  *self = (SwarfPty){ .card_fd = -1, .held_fd = -1, .watch_fd = inotify_init1 (IN_NONBLOCK | IN_CLOEXEC) };
  self->to_host = g_byte_array_new ();
  self->to_card = g_byte_array_new ();
  if (!open_ends (self) && !fail (error))
    return NULL;
  if (self->watch_fd >= 0)
    inotify_add_watch (self->watch_fd, self->path, IN_OPEN | IN_CLOSE);
  return g_steal_pointer (&self);
}

void swarf_pty_free (SwarfPty *self) {
  if (self->held_fd >= 0)
    close (self->held_fd);
  if (self->card_fd >= 0)
    close (self->card_fd);
  if (self->watch_fd >= 0)
    close (self->watch_fd);
  g_byte_array_unref (self->to_host);
  g_byte_array_unref (self->to_card);
  g_free (self->path);
  g_free (self);
}

static gboolean check_transfer (gssize n_bytes, GError **error) {
  return n_bytes >= 0 || errno == EAGAIN || errno == EINTR || fail (error);
}

/* As with a real port, only the first of several clients is noticed by the card. */
static gboolean was_opened (SwarfPty *self) {
  gboolean is_fresh = FALSE;
  struct inotify_event event;
  while (self->watch_fd >= 0 && read (self->watch_fd, &event, sizeof event) == sizeof event) {
    if ((event.mask & IN_OPEN) != 0)
      is_fresh |= self->n_clients++ == 0;
    else if (self->n_clients > 0)
      self->n_clients--;
  }
  return is_fresh;
}

static gboolean pass_to_host (SwarfPty *self, SwarfEmulator *emulator, GError **error) {
  guint8 bytes[SWARF_HID_REPORT_BYTES];
  for (gsize n_read; (n_read = swarf_emulator_read (emulator, bytes, sizeof bytes)) > 0;) {
    if (self->to_host->len >= MAX_UNREAD_BYTES)
      continue;
    if (emulator->is_hid)
      swarf_hid_frame_append (self->to_host, bytes);
    else
      g_byte_array_append (self->to_host, bytes, (guint)n_read);
  }
  gssize n_written = self->to_host->len > 0 ? write (self->card_fd, self->to_host->data, self->to_host->len) : 0;
  if (n_written > 0)
    g_byte_array_remove_range (self->to_host, 0, (guint)n_written);
  return check_transfer (n_written, error);
}

static void pass_to_card (SwarfPty *self, SwarfEmulator *emulator, const guint8 *bytes, gsize n_bytes) {
  if (!emulator->is_hid) {
    swarf_emulator_write (emulator, bytes, n_bytes);
    return;
  }
  guint8 report[SWARF_HID_REPORT_BYTES];
  g_byte_array_append (self->to_card, bytes, (guint)n_bytes);
  while (swarf_hid_frame_take (self->to_card, report))
    swarf_emulator_write (emulator, report, sizeof report);
}

gboolean swarf_pty_serve (SwarfPty *self, SwarfEmulator *emulator, gint64 now_us, GError **error) {
  /* Bytes are read before the watch, so that a client's first never reach the card ahead of its opening. */
  guint8 bytes[CHUNK_BYTES];
  gssize n_read = read (self->card_fd, bytes, sizeof bytes);
  if (!check_transfer (n_read, error))
    return FALSE;
  if (was_opened (self)) {
    swarf_emulator_advance (emulator, now_us);
    g_byte_array_set_size (self->to_host, 0);
    tcflush (self->held_fd, TCIFLUSH);
    swarf_emulator_open (emulator, 0);
  }

  do {
    self->served_us = self->has_served ? MIN (self->served_us + MAX_STEP_US, now_us) : now_us;
    self->has_served = TRUE;
    swarf_emulator_advance (emulator, self->served_us);
    if (!pass_to_host (self, emulator, error))
      return FALSE;
  } while (self->served_us < now_us);

  if (n_read > 0)
    pass_to_card (self, emulator, bytes, n_read);
  return TRUE;
}
