#include "devices/emulator/swarf-pty.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

#include "core/base/swarf-error.h"

#define CHUNK_BYTES 256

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
  *self = (SwarfPty){ .card_fd = -1, .held_fd = -1 };
  return open_ends (self) || fail (error) ? g_steal_pointer (&self) : NULL;
}

void swarf_pty_free (SwarfPty *self) {
  if (self->held_fd >= 0)
    close (self->held_fd);
  if (self->card_fd >= 0)
    close (self->card_fd);
  g_free (self->path);
  g_free (self);
}

static gboolean check_transfer (gssize n_bytes, GError **error) {
  return n_bytes >= 0 || errno == EAGAIN || errno == EINTR || fail (error);
}

gboolean swarf_pty_serve (SwarfPty *self, SwarfEmulator *emulator, gint64 now_us, GError **error) {
  guint8 bytes[CHUNK_BYTES];
  swarf_emulator_advance (emulator, now_us);
  gsize n_replied = swarf_emulator_read (emulator, bytes, sizeof bytes);
  if (n_replied > 0 && !check_transfer (write (self->card_fd, bytes, n_replied), error))
    return FALSE;

  gssize n_read = read (self->card_fd, bytes, sizeof bytes);
  if (n_read > 0)
    swarf_emulator_write (emulator, bytes, n_read);
  return check_transfer (n_read, error);
}
