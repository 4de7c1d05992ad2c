/* swarf-conqueror-dialogue.h: keeps asking a Conqueror card for its state, one query at a time and within its rate,
 * and hands on only replies that are newer than everything sent.
 *
 * Replies carry no number, so a late one could pass for the answer to a later query and show a full buffer as free.
 * After anything odd, a query with a reply of another shape is therefore sent as a marker, and all before it ignored.
 */
#pragma once

#include "devices/conqueror/swarf-conqueror-codec.h"
#include "devices/transport/swarf-transport.h"

typedef enum {
  SWARF_CONQUEROR_HEARD_NOTHING,
  SWARF_CONQUEROR_HEARD_REPORT,  /* The moment to send a line: the next report will show its effect. */
  SWARF_CONQUEROR_HEARD_SILENCE, /* No report for too long. Comes again after each query that fails. */
  SWARF_CONQUEROR_HEARD_FAILURE, /* With an error. The transport has closed. */
} SwarfConquerorHeard;

typedef struct {
  SwarfTransport *transport;
  gint64 asked_us; /* When the last query went out: the time that a report tells of. */

  /* Private. */
  GByteArray *received;
  gboolean is_waiting, needs_marker, asked_for_marker;
  gint64 next_query_us;
  guint n_unanswered; /* Queries since the last report. */
  gint64 unanswered_since_us;
} SwarfConquerorDialogue;

/* Takes over the transport. */
void swarf_conqueror_dialogue_init (SwarfConquerorDialogue *self, SwarfTransport *transport);
void swarf_conqueror_dialogue_clear (SwarfConquerorDialogue *self);

/* Opens the transport anew. */
void swarf_conqueror_dialogue_open (SwarfConquerorDialogue *self);
SwarfConquerorHeard swarf_conqueror_dialogue_listen (SwarfConquerorDialogue *self, gint64 now_us,
                                                     SwarfConquerorReport *report, GError **error);
/* Queues text. A reply that is already on its way is then out of date, and is dropped. */
void swarf_conqueror_dialogue_say (SwarfConquerorDialogue *self, const char *text);
/* Makes sure that the next report is a fresh one, even if replies have slipped out of step. */
void swarf_conqueror_dialogue_resynchronise (SwarfConquerorDialogue *self);
/* Adds a query if one is due, and writes out all that was said. */
gboolean swarf_conqueror_dialogue_ask (SwarfConquerorDialogue *self, gint64 now_us, GError **error);
