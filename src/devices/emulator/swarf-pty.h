/* swarf-pty.h: a pseudo-terminal that stands in for a card's serial port, or carries its HID reports in the frames
 * of swarf-hid-frame.h. Clients may come and go. */
#pragma once

#include "devices/emulator/swarf-emulator.h"

typedef struct {
  char *path;  /* For clients to open. */
  int card_fd; /* The card's end. It never blocks. */
  int held_fd; /* The clients' end, held open so that the last of them to leave does not hang it up. */

  /* Private. */
  int watch_fd; /* Tells of each opening and closing; -1 if the system has no watch to spare. */
  guint n_clients;
  gboolean has_served;
  gint64 served_us;
  GByteArray *to_host, *to_card;
} SwarfPty;

/* Fails with SWARF_ERROR_DEVICE. */
SwarfPty *swarf_pty_new (GError **error);
/* Its clients see an unplugged port. */
void swarf_pty_free (SwarfPty *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfPty, swarf_pty_free)

/* Advances the emulator to `now_us` and passes bytes both ways. As on a cable, what nobody reads is lost in the end. */
gboolean swarf_pty_serve (SwarfPty *self, SwarfEmulator *emulator, gint64 now_us, GError **error);
