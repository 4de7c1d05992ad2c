/* swarf-pty.h: a pseudo-terminal that stands in for a card's serial port. Clients may come and go. */
#pragma once

#include "devices/emulator/swarf-emulator.h"

typedef struct {
  char *path;  /* For clients to open. */
  int card_fd; /* The card's end. It never blocks. */
  int held_fd; /* The clients' end, held open so that the last of them to leave does not hang it up. */
} SwarfPty;

/* Fails with SWARF_ERROR_DEVICE. */
SwarfPty *swarf_pty_new (GError **error);
/* Its clients see an unplugged port. */
void swarf_pty_free (SwarfPty *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfPty, swarf_pty_free)

/* Advances the emulator to `now_us` and passes bytes both ways. As on a cable, what nobody reads is lost in the end. */
gboolean swarf_pty_serve (SwarfPty *self, SwarfEmulator *emulator, gint64 now_us, GError **error);
