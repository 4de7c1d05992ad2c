/* swarf-ace-g3-dialogue.h: pairs replies with commands, one at a time, though reports may be lost, late or doubled.
 *
 * Replies come in order. So once a command has its answer, only more replies of that same shape can still be on their
 * way. If the next command expects another shape, the first reply that has it is truly its own. */
#pragma once

#include "core/machine/swarf-device.h"
#include "devices/ace-g3/swarf-ace-g3-codec.h"
#include "devices/transport/swarf-transport.h"

typedef enum {
  SWARF_ACE_REPEATABLE, /* It does no harm twice, so it is sent until it is answered. */
  SWARF_ACE_POLL,       /* The same, and routine. */
  SWARF_ACE_LINE,       /* For the buffer. With no answer it is in doubt, and the head pointer must tell. */
  SWARF_ACE_ONCE,       /* It is never sent again, and may take its time. */
} SwarfAceKind;

typedef struct {
  SwarfAceCommand command;
  SwarfAceShape shapes; /* That answer it, beside an error. */
  SwarfAceKind kind;
} SwarfAceQuestion;

typedef enum {
  SWARF_ACE_HEARD_NOTHING,
  SWARF_ACE_HEARD_ANSWER,
  SWARF_ACE_HEARD_TIMEOUT, /* Of a question that is not repeated. */
  SWARF_ACE_HEARD_SILENCE, /* For so long that the card is lost. */
} SwarfAceHeard;

typedef struct {
  SwarfDevice *device; /* Borrowed, for its log. */
  SwarfTransport *transport;
  GByteArray *received;

  gboolean is_waiting;
  SwarfAceQuestion question;
  gint64 asked_us, repeated_us;
  SwarfAceShape stale;     /* What may still come in reply to earlier commands. */
  gboolean heard_stray_ok; /* A line may have arrived twice. The caller clears this. */
  guint n_unanswered;      /* Reports sent since the last answer. */
  gint64 unanswered_us;    /* When the first of them was. */
} SwarfAceDialogue;

/* Takes over the transport. */
void swarf_ace_dialogue_init (SwarfAceDialogue *self, SwarfDevice *device, SwarfTransport *transport);
void swarf_ace_dialogue_clear (SwarfAceDialogue *self);
/* Opens the port anew. */
void swarf_ace_dialogue_open (SwarfAceDialogue *self);
/* Whether an answer to it could not be mistaken for an earlier one. If not, ask something else first. */
gboolean swarf_ace_dialogue_may_ask (const SwarfAceDialogue *self, const SwarfAceQuestion *question);
void swarf_ace_dialogue_ask (SwarfAceDialogue *self, const SwarfAceQuestion *question, gint64 now_us);
/* For an emergency: drops the question, and sends a command with no wait for its OK. */
void swarf_ace_dialogue_shout (SwarfAceDialogue *self, SwarfAceCommand command);
/* Goes through what is in `received`. */
SwarfAceHeard swarf_ace_dialogue_listen (SwarfAceDialogue *self, gint64 now_us, SwarfAceReply *answer);
