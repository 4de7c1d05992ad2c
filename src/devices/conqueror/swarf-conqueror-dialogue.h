/* swarf-conqueror-dialogue.h: all that crosses the cable to a Conqueror card, one exchange at a time.
 *
 * It keeps asking for the card's state, within the card's rate, and hands on only replies that are newer than
 * everything sent. Replies carry no number, so a late one could pass for the answer to a later query and show a full
 * buffer as free. After anything odd, a query with a reply of another shape is therefore sent as a marker, and all
 * before it ignored.
 *
 * Commands have no checksum, but the card runs a line only at its carriage return. So the line goes first with the echo
 * on, and the carriage return only once the echo has matched. No query is made meanwhile, as the echo would spoil it.
 */
#pragma once

#include "core/machine/swarf-device.h"
#include "devices/conqueror/swarf-conqueror-reader.h"
#include "devices/transport/swarf-transport.h"

typedef enum {
  SWARF_CONQUEROR_HEARD_NOTHING,
  SWARF_CONQUEROR_HEARD_REPORT, /* The moment to offer a line: the next report will show its effect. */
  /* Each line that is offered ends in one of these four, unless it is interrupted. */
  SWARF_CONQUEROR_HEARD_LINE_SENT,
  SWARF_CONQUEROR_HEARD_LINE_DAMAGED, /* It was not run, and lies in the card's buffer until an Esc. */
  SWARF_CONQUEROR_HEARD_LINE_STALE,   /* The same, as the host was frozen, and the operator may no longer want it. */
  SWARF_CONQUEROR_HEARD_LINE_CUT,     /* The damage may have made a carriage return, so a part of it may be running. */
  SWARF_CONQUEROR_HEARD_TEXT,         /* In `text`: what the card said to a line that has a reply. */
  SWARF_CONQUEROR_HEARD_SILENCE,      /* No report for too long. Comes again after each query that fails. */
  SWARF_CONQUEROR_HEARD_FAILURE,      /* With an error. The transport has closed. */
} SwarfConquerorHeard;

typedef enum {
  SWARF_CONQUEROR_AWAITS_NOTHING,
  SWARF_CONQUEROR_AWAITS_MARKER,
  SWARF_CONQUEROR_AWAITS_REPLY,
  SWARF_CONQUEROR_AWAITS_ECHO,
  SWARF_CONQUEROR_AWAITS_TEXT,
} SwarfConquerorAwaits;

typedef struct {
  SwarfTransport *transport;
  SwarfConquerorReader reader;
  gboolean checks_echo; /* For the owner to set. */
  gint64 asked_us;      /* When the last query went out: the time that a report tells of. */
  SwarfConquerorReport report;
  char *text;

  /* Private. */
  SwarfDevice *device;
  gint64 query_period_us;
  GByteArray *received;
  SwarfConquerorAwaits awaits;
  gint64 now_us, awaited_since_us, heard_us, next_query_us;
  gboolean needs_marker, wants_text;
  char *line;         /* As it must be echoed. */
  guint n_unanswered; /* Queries since the last good reply. */
  gint64 unanswered_since_us;
} SwarfConquerorDialogue;

/* Takes over the transport, and logs to the device. */
void swarf_conqueror_dialogue_init (SwarfConquerorDialogue *self, SwarfDevice *device, SwarfTransport *transport,
                                    const SwarfProfile *profile);
void swarf_conqueror_dialogue_clear (SwarfConquerorDialogue *self);

/* Opens the transport anew. */
void swarf_conqueror_dialogue_open (SwarfConquerorDialogue *self);
/* Call it until it hears nothing. */
SwarfConquerorHeard swarf_conqueror_dialogue_listen (SwarfConquerorDialogue *self, gint64 now_us, GError **error);
/* Only right after a report. The line has no carriage return. */
void swarf_conqueror_dialogue_offer (SwarfConquerorDialogue *self, const char *line, gboolean has_reply);
/* Queues bytes as they are, unchecked. Whatever was awaited is then out of date, and is dropped. */
void swarf_conqueror_dialogue_interrupt (SwarfConquerorDialogue *self, const char *text);
/* Makes sure that the next report is a fresh one, even if replies have slipped out of step. */
void swarf_conqueror_dialogue_resynchronise (SwarfConquerorDialogue *self);
/* Adds a query if one is due, and writes out all that is queued. */
gboolean swarf_conqueror_dialogue_ask (SwarfConquerorDialogue *self, GError **error);
