/* swarf-grbl-link.h: the conversation with a board: lines counted against its buffer, polls, and where the last
 * report put the machine. It judges nothing. */
#pragma once

#include "core/machine/swarf-device.h"
#include "devices/grbl/swarf-grbl-board.h"
#include "devices/grbl/swarf-grbl-codec.h"
#include "devices/transport/swarf-transport.h"

/* Grbl asks for no more than ten polls a second. */
#define SWARF_GRBL_POLL_US 102000

typedef struct {
  SwarfDevice *device; /* For the console. */
  SwarfTransport *transport;
  SwarfGrblBoard board;
  gint64 now_us;

  GQueue unanswered; /* Of char *: lines, oldest first. */
  gsize n_unanswered_bytes;
  char *answered; /* The line that the last ok or error was for; NULL if there was none. */
  GString *text;  /* The lines that were neither an answer nor a report, until the owner empties it. */

  SwarfGrblReport report; /* The last. */
  char *report_line;
  SwarfPoint position_mm; /* In machine coordinates. */
  gboolean has_position;
  /* How many reports in a row have shown one state and position, since anything else was sent or answered. */
  guint n_alike;
  guint n_silent_polls;

  /* Private. */
  GByteArray *received;
  SwarfPoint offset;
  gboolean has_offset;
  gint64 poll_due_us;
  guint n_polls; /* Since anything else was sent. */
} SwarfGrblLink;

/* Takes over the transport. */
void swarf_grbl_link_init (SwarfGrblLink *self, SwarfDevice *device, SwarfTransport *transport);
void swarf_grbl_link_clear (SwarfGrblLink *self);
void swarf_grbl_link_open (SwarfGrblLink *self);

gboolean swarf_grbl_link_receive (SwarfGrblLink *self, gint64 now_us, GError **error);
/* Takes the next whole line that has arrived, if there is one. */
gboolean swarf_grbl_link_next (SwarfGrblLink *self, SwarfGrblMessage *message);
SwarfPoint swarf_grbl_link_to_mm (const SwarfGrblLink *self, SwarfPoint reported);

gboolean swarf_grbl_link_has_room (const SwarfGrblLink *self, const char *line);
void swarf_grbl_link_send (SwarfGrblLink *self, const char *line);
void swarf_grbl_link_send_realtime (SwarfGrblLink *self, SwarfGrblRealtime byte);
void swarf_grbl_link_poll_if_due (SwarfGrblLink *self);
/* Has the next poll go out at once. */
void swarf_grbl_link_hurry (SwarfGrblLink *self);
/* Expects no answer to what was sent. */
void swarf_grbl_link_forget (SwarfGrblLink *self);
/* The same, and waits to be told the work offset again. */
void swarf_grbl_link_start_over (SwarfGrblLink *self);

static inline gboolean swarf_grbl_link_is_answered (const SwarfGrblLink *self) {
  return self->unanswered.length == 0;
}
